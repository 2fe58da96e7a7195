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
  let D := day_in problem (unit_in problem) in
  refuse instance_fits problem D as BadInstance ;;
  refuse day_fits problem D as BadInstance ;;
  refuse a_solution problem solution as BadSolution ;;
  refuse answer_fits D solution as BadSolution ;;
  let sol := solution_in problem D solution in
  if negb (has_times solution) then Judged (bare (check_denial D sol)) else
  match exponential_in problem (unit_in problem) with
  | Some f =>
      let r := check_exponential D f (tolerance_in tolerance) sol (exponential_multipliers solution) in
      match verdict_of r with
      | InvalidInstance => BadSolution "a job completes so late that its exponent is past the limit of 10000000"
      | _ => Judged r
      end
  | None => Judged (check D (tolerance_in tolerance) sol)
  end.

(** Which checker a report comes from. *)
Lemma judged_by tolerance problem solution r :
  let D := day_in problem (unit_in problem) in
  let sol := solution_in problem D solution in
  verify tolerance problem solution = Judged r ->
  day_fits problem D = None /\
  (r = bare (check_denial D sol) \/
   r = match exponential_in problem (unit_in problem) with
       | Some f => check_exponential D f (tolerance_in tolerance) sol (exponential_multipliers solution)
       | None => check D (tolerance_in tolerance) sol
       end).
Proof.
  unfold verify. cbv zeta.
  repeat match goal with |- match ?e with _ => _ end = _ -> _ => destruct e; try discriminate end; intros [= <-]; auto.
Qed.

(** What a report on two files means, for every objective but F5 and F6. reals/RealVerify.v has those. *)
Theorem verified_files tolerance problem solution r :
  let unit := unit_in problem in
  let D := day_in problem unit in
  let near z := exists b, day_bound D b /\ z - b <= tolerance_in tolerance * b in
  verify tolerance problem solution = Judged r -> exponential_in problem unit = None ->
  (forall b, bound_of r = Some b -> day_bound D b) /\
  match offer_in problem unit D solution, verdict_of r with
  | inl s, Optimal => day_optimal D s
  | inl s, WithinTolerance => allowed D s /\ near (day_cost D s)
  | inl s, Infeasible => ~ allowed D s
  | inr times, Optimal => (exists s, day_meets D s (time_of times)) /\
      forall s, day_meets D s (time_of times) -> day_optimal D s /\ day_cost D s == day_price D (time_of times)
  | inr times, WithinTolerance => (exists s, day_meets D s (time_of times)) /\
      (forall s, day_meets D s (time_of times) -> day_cost D s <= day_price D (time_of times)) /\
      near (day_price D (time_of times))
  | inr times, Infeasible => length times = jobs D -> forall s, ~ day_meets D s (time_of times)
  | _, _ => True
  end.
Proof.
  intros unit D near [_ Report]%judged_by Rational. fold unit D in Report. rewrite Rational in Report.
  set (sol := solution_in problem D solution) in *.
  assert (Answer : answer_of sol = _) by (unfold sol, solution_in; cbn [answer_of]; reflexivity). fold unit in Answer.
  clearbody sol D. destruct Report as [-> | ->].
  { split; [easy|]. now destruct (offer_in _ _ _ _), (denial_verdicts D sol) as [<-|[<-|[<-|[<-|[]]]]]. }
  split; [apply reported_bound_holds|].
  pose proof (infeasible_answer D (tolerance_in tolerance) sol) as Broken. cbv zeta in Broken. rewrite Answer in Broken.
  destruct (offer_in problem unit D solution), (verdict_of _) eqn:Verdict; try exact Logic.I; try now apply Broken.
  - exact (optimal_schedule _ _ _ _ _ Answer Verdict).
  - exact (nearly_optimal_schedule _ _ _ _ _ Answer Verdict).
  - exact (optimal_deadlines _ _ _ _ Answer Verdict).
  - exact (nearly_optimal_deadlines _ _ _ _ Answer Verdict).
Qed.

(** The verdict "proved-infeasible", whatever the objective. *)
Theorem verified_infeasible tolerance problem solution r : verify tolerance problem solution = Judged r ->
  verdict_of r = ProvedInfeasible -> forall s, ~ allowed (day_in problem (unit_in problem)) s.
Proof.
  intros [_ [-> | ->]]%judged_by; [apply no_schedule|]. intros Verdict. exfalso. destruct (exponential_in _ _).
  - now apply exponential_never_denies in Verdict.
  - epose proof (verdict_means _ _ _) as Means. cbv zeta in Means. now rewrite Verdict in Means.
Qed.

(** A file with none of the keys for availability and no maximum states a day that is only its instance. So by
    [plain_day_is_its_instance] the theorems above speak of [feasible], [cost], [lower_bound], [optimal] and [meets]. *)
Theorem plain_file_is_a_plain_day problem unit : problem@"breaks" = Null ->
  (forall j, In j (items problem@"jobs") -> j@"release" = Null /\ j@"deadline" = Null /\ j@"unavailable" = Null) ->
  objective_is problem ["makespan"] = false -> objective_is problem ["max-lateness"] = false ->
  let D := day_in problem unit in
  instance_of D = instance_in problem unit /\ always_open D = true /\ maximum_of D = None.
Proof.
  intros Breaks Jobs Makespan Lateness. unfold always_open. cbn [day_in instance_of breaks hours_of maximum_of].
  rewrite Breaks, Makespan, Lateness. repeat split. apply forallb_forall. intros j _.
  rewrite get_numbered, mapped_map, map_nth.
  destruct (nth_in_or_default (j - 1) (items problem@"jobs") Null) as [Listed| ->]; [|easy].
  unfold hours_in. now destruct (Jobs _ Listed) as (-> & -> & ->).
Qed.
