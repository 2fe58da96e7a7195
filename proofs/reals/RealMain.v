(** What the reports of the checker for F5 and F6 mean, for the real costs of RealProblem.v. RealFindings.v says
    it of the files, and of every verdict. *)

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
End Main.
