(** What the checker's reports mean. Apart from the checker itself, every term is defined in Problem.v. *)

From Unitshop Require Export Checker Deadlines.

Section Main.
  Variables (I : instance) (tolerance : Q) (sol : solution).
  Let result := check I tolerance sol.

  (** Whatever the verdict, a reported bound holds for every feasible schedule. *)
  Theorem reported_bound_holds b : bound_of result = Some b -> lower_bound I b.
  Proof.
    unfold result, check. destruct (validb I) eqn:V; [|easy]. apply validb_sound in V.
    destruct (possible I _); [|easy]. destruct (certificate_of sol); [|easy].
    intros Bound. now apply bound_for_schedules, (proved_bound_normal I c).
  Qed.

  Lemma accepted v : verdict_of result = v -> v = Optimal \/ v = WithinTolerance ->
    let z := value I (answer_of sol) in
    valid I /\ possible I (answer_of sol) = true /\
    exists b, lower_bound I b /\ match v with Optimal => z == b | _ => z - b <= tolerance * b end.
  Proof.
    intros <-. generalize reported_bound_holds. unfold result, check.
    destruct (validb I) eqn:V; [|now intros _ []]. apply validb_sound in V. destruct (possible I _); [|now intros _ []].
    cbn [verdict_of bound_of]. destruct (claims_hold _ _ _ _ _); [|now intros _ []].
    destruct (match certificate_of sol with Some _ => _ | None => _ end) as [b|]; [|now intros _ []].
    intros Bound Good. do 2 (split; [easy|]). exists b. split; [auto|]. unfold grade, near in *.
    destruct (_ ==? b) eqn:Equal; [now tests|]. destruct (_ && _) eqn:Near; [now tests|now destruct Good].
  Qed.

  (** The top theorem: a schedule that is called optimal is feasible, and no feasible schedule costs less. *)
  Theorem optimal_schedule s stated : answer_of sol = Schedule s stated -> verdict_of result = Optimal ->
    feasible I s /\ forall other, feasible I other -> cost I s <= cost I other.
  Proof.
    intros Answer Verdict. destruct (accepted _ Verdict) as (_ & F & b & Bound & Equal); [auto|]. rewrite Answer in *.
    split; [now apply feasibleb_iff|]. rewrite value_correct in Equal. intros. rewrite Equal. auto.
  Qed.

  Theorem nearly_optimal_schedule s stated : answer_of sol = Schedule s stated -> verdict_of result = WithinTolerance ->
    feasible I s /\ exists b, lower_bound I b /\ cost I s - b <= tolerance * b.
  Proof.
    intros Answer Verdict. destruct (accepted _ Verdict) as (_ & F & Near); [auto|]. rewrite Answer in *.
    split; [now apply feasibleb_iff|now setoid_rewrite value_correct in Near].
  Qed.

  Lemma possible_deadlines times : (1 <= machines I)%nat ->
    possible I (Deadlines times) = true <-> length times = jobs I /\ exists s, meets I s (time_of times).
  Proof.
    intros M. cbn [possible].
    rewrite andb_true_iff, Nat.eqb_eq, size_length, admissibleb_iff, admissible_iff_met by easy.
    unfold meets. now setoid_rewrite get_finishes.
  Qed.

  Lemma meets_costs_less s D : valid I -> meets I s D -> cost I s <= price I D.
  Proof.
    intros [M Rise] [F Early]. apply sum_le. intros j J. apply Rise; auto.
    apply (P1_least_job (jobs I)); [now apply feasible_in_polyhedra|easy].
  Qed.

  (** Deadlines that are called optimal can be met, and every schedule that meets them is optimal at their price. *)
  Theorem optimal_deadlines times : answer_of sol = Deadlines times -> verdict_of result = Optimal ->
    (exists s, meets I s (time_of times)) /\
    forall s, meets I s (time_of times) -> optimal I s /\ cost I s == price I (time_of times).
  Proof.
    intros Answer Verdict. destruct (accepted _ Verdict) as (V & Can & b & Bound & Equal); [auto|].
    rewrite Answer, value_correct in *. split; [apply possible_deadlines; [apply V|easy]|]. intros s Met.
    pose proof (meets_costs_less _ _ V Met). pose proof (Bound s (proj1 Met)).
    split; [|lra]. split; [apply Met|]. intros other ?%Bound. lra.
  Qed.

  (** Deadlines that are called within tolerance can be met, and their price is near a lower bound.
      A schedule that meets them costs at most that price. *)
  Theorem nearly_optimal_deadlines times : answer_of sol = Deadlines times -> verdict_of result = WithinTolerance ->
    (exists s, meets I s (time_of times)) /\
    (forall s, meets I s (time_of times) -> cost I s <= price I (time_of times)) /\
    exists b, lower_bound I b /\ price I (time_of times) - b <= tolerance * b.
  Proof.
    intros Answer Verdict. destruct (accepted _ Verdict) as (V & Can & Near); [auto|]. rewrite Answer in *.
    setoid_rewrite value_correct in Near. split; [apply possible_deadlines; [apply V|easy]|auto using meets_costs_less].
  Qed.

  (** The verdict "infeasible" is never wrong either. *)
  Theorem infeasible_answer : verdict_of result = Infeasible ->
    match answer_of sol with
    | Schedule s _ => ~ feasible I s
    | Deadlines times => length times = jobs I -> forall s, ~ meets I s (time_of times)
    end.
  Proof.
    unfold result, check. destruct (validb I) eqn:V; [|easy]. apply validb_sound in V as [M _].
    destruct (possible I _) eqn:No.
    - cbn [verdict_of]. unfold grade.
      repeat (match goal with |- (match ?e with _ => _ end) = _ -> _ => destruct e end); easy.
    - intros _. apply not_true_iff_false in No. destruct (answer_of sol); [now rewrite <- feasibleb_iff|].
      intros Length s Met. apply No, possible_deadlines; eauto.
  Qed.
End Main.
