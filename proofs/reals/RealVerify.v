(** What a report of unitshop-verify means when the objective is F5 or F6. *)

From Unitshop Require Export Verify RealMain.

Local Open Scope R_scope.

Theorem verified_exponential_files tolerance problem solution f r :
  let unit := unit_in problem in
  let I := instance_in problem unit in
  let near z := exists b, real_lower_bound I f b /\ z - b <= Q2R (tolerance_in tolerance) * b in
  verify tolerance problem solution = Judged r -> exponential_in problem unit = Some f ->
  (forall s, allowed (day_in problem unit) s <-> feasible I s) /\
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
  intros unit I near [Fits Report]%judged_by Irrational. unfold day_fits in Fits. fold unit in Fits, Report.
  rewrite Irrational in Fits, Report. set (D := day_in problem unit) in *. split.
  { intros s. apply (always_open_allowed D). destruct (always_open D); [easy|]. revert Fits. cbv zeta. cbn [andb].
    now repeat (destruct (_ && _); try easy). }
  clear Fits. change (instance_of D) with I in Report. set (sol := solution_in problem I solution) in *.
  assert (Answer : answer_of sol = _) by (unfold sol, solution_in; cbn [answer_of]; reflexivity). fold unit in Answer.
  clearbody sol I D. destruct Report as [-> | ->].
  { split; [easy|]. now destruct (offer_in _ _ _ _), (denial_verdicts D sol) as [<-|[<-|[<-|[<-|[]]]]]. }
  split; [apply real_reported_bound_holds|].
  pose proof (real_infeasible_answer I f (tolerance_in tolerance) sol (exponential_multipliers solution)) as Unmet.
  cbv zeta in Unmet. rewrite Answer in Unmet.
  destruct (offer_in problem unit I solution), (verdict_of _) eqn:Verdict; try exact Logic.I; try now apply Unmet.
  - exact (real_optimal_schedule _ _ _ _ _ _ _ Answer Verdict).
  - exact (real_nearly_optimal_schedule _ _ _ _ _ _ _ Answer Verdict).
  - exact (real_optimal_deadlines _ _ _ _ _ _ Answer Verdict).
  - exact (real_nearly_optimal_deadlines _ _ _ _ _ _ Answer Verdict).
Qed.
