(** The whole of unitshop-verify, from parsed JSON to a report, and what that report means. *)

From Unitshop Require Export Refusals Main ExponentialChecker.
Local Open Scope string_scope.

Inductive outcome := BadTolerance (cause : string) | BadInstance (cause : string) | BadSolution (cause : string)
| Judged (r : report).

Notation "'refuse' f 'as' bad ;; next" := (match f with Some cause => bad cause | None => next end)
  (at level 100, f at level 95, bad at level 0, right associativity).

(** [tolerance] is [Null] if none was given. *)
Definition verify (tolerance problem solution : json) : outcome :=
  refuse or_null a_positive_number tolerance as BadTolerance ;;
  refuse an_instance problem as BadInstance ;;
  let I := instance_in problem (unit_in problem) in
  refuse instance_fits problem I as BadInstance ;;
  refuse a_solution problem solution as BadSolution ;;
  match exponential_in problem (unit_in problem) with
  | Some f =>
      let r := check_exponential I f (tolerance_in tolerance) (solution_in problem I solution)
                 (exponential_multipliers solution) in
      match verdict_of r with
      | InvalidInstance => BadSolution "a job completes so late that its exponent is past the limit of 10000000"
      | _ => Judged r
      end
  | None => Judged (check I (tolerance_in tolerance) (solution_in problem I solution))
  end.

Lemma judged_by_check tolerance problem solution r : let I := instance_in problem (unit_in problem) in
  verify tolerance problem solution = Judged r -> exponential_in problem (unit_in problem) = None ->
  r = check I (tolerance_in tolerance) (solution_in problem I solution).
Proof.
  cbv zeta. unfold verify. intros Outcome Rational. rewrite Rational in Outcome. revert Outcome. cbv zeta.
  repeat match goal with |- match ?e with _ => _ end = _ -> _ => destruct e; try discriminate end. congruence.
Qed.

(** What a report on two files means, for every objective but F5 and F6. reals/RealVerify.v has those. *)
Theorem verified_files tolerance problem solution r :
  let unit := unit_in problem in
  let I := instance_in problem unit in
  let near z := exists b, lower_bound I b /\ z - b <= tolerance_in tolerance * b in
  let deadline times j := nth (j - 1) times 0 in
  verify tolerance problem solution = Judged r -> exponential_in problem unit = None ->
  (forall b, bound_of r = Some b -> lower_bound I b) /\
  match offer_in problem unit I solution, verdict_of r with
  | inl s, Optimal => optimal I s
  | inl s, WithinTolerance => feasible I s /\ near (cost I s)
  | inl s, Infeasible => ~ feasible I s
  | inr times, Optimal => (exists s, meets I s (deadline times)) /\
      forall s, meets I s (deadline times) -> optimal I s /\ cost I s == price I (deadline times)
  | inr times, WithinTolerance => (exists s, meets I s (deadline times)) /\
      (forall s, meets I s (deadline times) -> cost I s <= price I (deadline times)) /\ near (price I (deadline times))
  | inr times, Infeasible => length times = jobs I -> forall s, ~ meets I s (deadline times)
  | _, _ => True
  end.
Proof.
  intros unit I near deadline Outcome Rational. rewrite (judged_by_check _ _ _ _ Outcome Rational). fold unit I.
  split; [apply reported_bound_holds|]. set (sol := solution_in problem I solution).
  pose proof (infeasible_answer I (tolerance_in tolerance) sol) as Broken.
  assert (Answer : answer_of sol = _) by (unfold sol, solution_in; cbn [answer_of]; reflexivity). fold unit in Answer.
  clearbody sol I. cbv zeta in Broken. rewrite Answer in Broken.
  destruct (offer_in problem unit I solution), (verdict_of _) eqn:Verdict; try exact Logic.I; try now apply Broken.
  - exact (optimal_schedule _ _ _ _ _ Answer Verdict).
  - exact (nearly_optimal_schedule _ _ _ _ _ Answer Verdict).
  - exact (optimal_deadlines _ _ _ _ Answer Verdict).
  - exact (nearly_optimal_deadlines _ _ _ _ Answer Verdict).
Qed.
