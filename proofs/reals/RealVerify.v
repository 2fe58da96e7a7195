(** What a report of unitshop-verify means when the objective is F5 or F6. *)

From Unitshop Require Export Verify RealMain.

Local Open Scope R_scope.

Lemma judged_by_check_exponential tolerance problem solution f r : let I := instance_in problem (unit_in problem) in
  verify tolerance problem solution = Judged r -> exponential_in problem (unit_in problem) = Some f ->
  r = check_exponential I f (tolerance_in tolerance) (solution_in problem I solution)
        (exponential_multipliers solution).
Proof.
  cbv zeta. unfold verify. intros Outcome Irrational. rewrite Irrational in Outcome. revert Outcome. cbv zeta.
  repeat match goal with |- match ?e with _ => _ end = _ -> _ => destruct e; try discriminate end; congruence.
Qed.

Theorem verified_exponential_files tolerance problem solution f r :
  let unit := unit_in problem in
  let I := instance_in problem unit in
  let near z := exists b, real_lower_bound I f b /\ z - b <= Q2R (tolerance_in tolerance) * b in
  verify tolerance problem solution = Judged r -> exponential_in problem unit = Some f ->
  (forall b, bound_of r = Some b -> real_lower_bound I f (Q2R b)) /\
  match offer_in problem unit I solution, verdict_of r with
  | inl s, Optimal => real_optimal I f s
  | inl s, WithinTolerance => feasible I s /\ near (real_cost I f s)
  | inl s, Infeasible => ~ feasible I s
  | inr times, Optimal => (exists s, meets I s (time_of times)) /\
      forall s, meets I s (time_of times) -> real_optimal I f s /\ real_cost I f s = real_price I f (time_of times)
  | inr times, WithinTolerance => (exists s, meets I s (time_of times)) /\
      (forall s, meets I s (time_of times) -> real_cost I f s <= real_price I f (time_of times)) /\
      near (real_price I f (time_of times))
  | inr times, Infeasible => length times = jobs I -> forall s, ~ meets I s (time_of times)
  | _, _ => True
  end.
Proof.
  intros unit I near Outcome Irrational. rewrite (judged_by_check_exponential _ _ _ _ _ Outcome Irrational).
  fold unit I. split; [apply real_reported_bound_holds|]. set (sol := solution_in problem I solution).
  pose proof (real_infeasible_answer I f (tolerance_in tolerance) sol (exponential_multipliers solution)) as Unmet.
  assert (Answer : answer_of sol = _) by (unfold sol, solution_in; cbn [answer_of]; reflexivity). fold unit in Answer.
  clearbody sol I. cbv zeta in Unmet. rewrite Answer in Unmet.
  destruct (offer_in problem unit I solution), (verdict_of _) eqn:Verdict; try exact Logic.I; try now apply Unmet.
  - exact (real_optimal_schedule _ _ _ _ _ _ _ Answer Verdict).
  - exact (real_nearly_optimal_schedule _ _ _ _ _ _ _ Answer Verdict).
  - exact (real_optimal_deadlines _ _ _ _ _ _ Answer Verdict).
  - exact (real_nearly_optimal_deadlines _ _ _ _ _ _ Answer Verdict).
Qed.
