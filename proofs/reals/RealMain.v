(** What the reports of the checker for F5 and F6 mean. These are the theorems of Main.v, for the real
    costs of RealProblem.v. *)

From Unitshop Require Export Main ExponentialChecker ExponentialBounds.

Local Open Scope R_scope.

Lemma exponential_verdict_sound I tolerance sol z bound :
  match exponential_verdict I tolerance sol z bound, bound with
  | Optimal, Some b => value_of z <= value_of b
  | WithinTolerance, Some b => value_of z - value_of b <= Q2R tolerance * value_of b
  | (FalseClaim | Unproved), _ => True
  | _, _ => False
  end.
Proof.
  unfold exponential_verdict, is_near. destruct (exponential_claims _ _ _ _ _ _), bound as [b|]; try easy.
  destruct (at_most z b) eqn:Reached; [now apply at_most_yes|..];
    destruct (at_most z (scaled _ b)) eqn:Near; try easy; apply at_most_yes in Near; cbn [either]; to_reals; linear.
Qed.

Section Main.
  Variables (I : instance) (f : exponential) (tolerance : Q) (sol : solution) (values : list (list (Q * Q))).
  Let result := check_exponential I f tolerance sol values.

  Theorem real_reported_bound_holds b : bound_of result = Some b -> real_lower_bound I f (Q2R b).
  Proof.
    unfold result, check_exponential. destruct (exponential_validb I f) eqn:V; [|easy].
    destruct (possible I _); [|easy]. destruct (forallb _ _); [|easy]. destruct (certificate_of sol) as [c|]; [|easy].
    destruct (exponential_bound I f c values) as [v| |] eqn:Found; [|easy..]. intros [= <-] s F.
    eapply Rle_trans; [apply rounded_down_le|now apply (exponential_bound_sound I f V c values)].
  Qed.

  Lemma real_accepted v : verdict_of result = v -> v = Optimal \/ v = WithinTolerance ->
    let z := real_price I f match answer_of sol with Schedule s _ => completion s | Deadlines t => time_of t end in
    exponential_validb I f = true /\ possible I (answer_of sol) = true /\
    exists b, real_lower_bound I f b /\ match v with Optimal => z <= b | _ => z - b <= Q2R tolerance * b end.
  Proof.
    intros <- Good z. revert Good. unfold result, check_exponential.
    destruct (exponential_validb I f) eqn:V; [|now intros []]. destruct (possible I _); [|now intros []].
    destruct (forallb _ _); [|now intros []]. cbn [negb verdict_of]. set (terms := price_terms _ _ _).
    assert (Z : value_of terms = z).
    { unfold terms. rewrite value_price_terms. apply real_sum_ext. intros.
      rewrite get_finishes. now destruct (answer_of sol). }
    pose proof (exponential_verdict_sound I tolerance sol terms) as Sound. rewrite Z in Sound.
    destruct (match certificate_of sol with Some _ => _ | None => _ end) as [b| |] eqn:Found; intros Good.
    - do 2 (split; [easy|]). exists (value_of b). specialize (Sound (Some b)). split.
      + destruct (certificate_of sol) as [c|]; [|easy]. now apply (exponential_bound_sound I f V c values).
      + now destruct Good as [E|E]; rewrite E in *.
    - now destruct Good.
    - specialize (Sound None). now destruct Good as [E|E]; rewrite E in Sound.
  Qed.

  Theorem real_optimal_schedule s stated : answer_of sol = Schedule s stated -> verdict_of result = Optimal ->
    feasible I s /\ forall other, feasible I other -> real_cost I f s <= real_cost I f other.
  Proof.
    intros Answer Verdict. destruct (real_accepted _ Verdict) as (_ & F & b & Bound & Reached); [auto|].
    rewrite Answer in *. split; [now apply feasibleb_iff|]. intros other ?%Bound. eauto using Rle_trans.
  Qed.

  Theorem real_nearly_optimal_schedule s stated :
    answer_of sol = Schedule s stated -> verdict_of result = WithinTolerance ->
    feasible I s /\ exists b, real_lower_bound I f b /\ real_cost I f s - b <= Q2R tolerance * b.
  Proof.
    intros Answer Verdict. destruct (real_accepted _ Verdict) as (_ & F & Near); [auto|]. rewrite Answer in *.
    split; [now apply feasibleb_iff|easy].
  Qed.

  Theorem real_optimal_deadlines times : answer_of sol = Deadlines times -> verdict_of result = Optimal ->
    (exists s, meets I s (time_of times)) /\
    forall s, meets I s (time_of times) -> real_optimal I f s /\ real_cost I f s = real_price I f (time_of times).
  Proof.
    intros Answer Verdict. destruct (real_accepted _ Verdict) as (V & Can & b & Bound & Reached); [auto|].
    rewrite Answer in *. split; [apply possible_deadlines; eauto using some_machines|]. intros s [F Early].
    apply (real_price_rises I f V) in Early. pose proof (Bound s F).
    split; [split; [easy|intros other ?%Bound]|]; unfold real_cost in *; linear.
  Qed.

  Theorem real_nearly_optimal_deadlines times :
    answer_of sol = Deadlines times -> verdict_of result = WithinTolerance ->
    (exists s, meets I s (time_of times)) /\
    (forall s, meets I s (time_of times) -> real_cost I f s <= real_price I f (time_of times)) /\
    exists b, real_lower_bound I f b /\ real_price I f (time_of times) - b <= Q2R tolerance * b.
  Proof.
    intros Answer Verdict. destruct (real_accepted _ Verdict) as (V & Can & Near); [auto|]. rewrite Answer in *.
    split; [apply possible_deadlines; eauto using some_machines|]. split; [|easy].
    intros s [_ Early]. now apply real_price_rises.
  Qed.

  Theorem real_infeasible_answer : verdict_of result = Infeasible ->
    match answer_of sol with
    | Schedule s _ => ~ feasible I s
    | Deadlines times => length times = jobs I -> forall s, ~ meets I s (time_of times)
    end.
  Proof.
    unfold result, check_exponential. destruct (exponential_validb I f) eqn:M; [|easy]. apply some_machines in M.
    destruct (possible I _) eqn:No.
    - destruct (forallb _ _); [|easy]. cbn [negb verdict_of]. intros Verdict. exfalso.
      destruct (match certificate_of sol with Some _ => _ | None => _ end); try easy;
        epose proof (exponential_verdict_sound _ _ _ _ _) as Sound; now rewrite Verdict in Sound.
    - intros _. apply not_true_iff_false in No. destruct (answer_of sol); [now rewrite <- feasibleb_iff|].
      intros Length s Met. apply No, possible_deadlines; eauto.
  Qed.
End Main.
