(** The reports of Checker.v are true in the sense of Reports.v. What does not depend on the costs comes first, since
    reals/RealFindings.v needs it too. *)

From Unitshop Require Export Reading Reports Main.
Local Open Scope string_scope.

(** A verdict's name and exit code. *)
Definition announced (v : verdict) : option (string * nat) :=
  match v with
  | Optimal => Some ("optimal", 0) | WithinTolerance => Some ("within-tolerance", 0)
  | ProvedInfeasible => Some ("proved-infeasible", 0) | Infeasible => Some ("infeasible", 1)
  | FalseClaim => Some ("false-claim", 1) | Unproved => Some ("unproved", 4) | InvalidInstance => None
  end%nat.

Local Close Scope string_scope.

Section Findings.
  Variables (tolerance : Q) (problem v : json).
  Notation D := (quick_day problem).
  Notation sol := (solution_in problem v (own_schedule problem v)).

  Lemma time_of_stated j :
    time_of (list_in (time problem (unit_in problem)) v@"completion") j = stated_time problem v j.
  Proof.
    unfold time_of, list_in, stated_time, item_at. rewrite mapped_map, <- (map_nth (time _ _)). f_equal.
    unfold time, Files.in_operations. destruct (_ ==? 1); [easy|]. apply (Qred_complete 0). cbn. unfold Qdiv. ring.
  Qed.

  Lemma finishes_offered j : get (finishes D (answer_of sol)) j =
    (if is_null v@"schedule" then stated_time problem v else completion (own_schedule problem v)) j.
  Proof. rewrite get_finishes. cbn [solution_in answer_of]. destruct (is_null _); [apply time_of_stated|easy]. Qed.

  Lemma carries_out_iff s : has_times v = true -> carries_out problem v s <->
    allowed D s /\ match answer_of sol with
                   | Schedule own _ => s = own
                   | Deadlines times => List.length times = jobs D /\ meets D s (time_of times)
                   end.
  Proof.
    unfold has_times, carries_out, for_each_job, meets. cbn [solution_in answer_of]. rewrite <- quick_allowed.
    destruct (is_null v@"schedule"); [|easy]. intros Times%negb_true_iff. setoid_rewrite time_of_stated.
    unfold list_in. rewrite mapped_map, map_length. unfold allowed. change (jobs (day_in _ _)) with (jobs D). tauto.
  Qed.

  Lemma nothing_carried_out s : has_times v = true -> (1 <= machines D)%nat -> possible_on D (answer_of sol) = false ->
    ~ carries_out problem v s.
  Proof.
    intros Times M No%not_true_iff_false [Allowed Fits]%carries_out_iff; [|easy]. apply No. destruct (answer_of sol).
    - subst. now apply allowedb_iff.
    - apply possible_deadlines; [easy|]. destruct Fits. eauto.
  Qed.

  Lemma completion_claim : completion_holds D (answer_of sol) = true <->
    (is_null v@"schedule" = false -> is_null v@"completion" = false ->
     for_each_job problem v (fun j => stated_time problem v j == completion (own_schedule problem v) j)).
  Proof.
    cbn [solution_in answer_of]. unfold optional. destruct (is_null v@"schedule"), (is_null v@"completion"); try easy.
    cbn [completion_holds finishes]. rewrite andb_true_iff, Nat.eqb_eq, size_length, forallb_forall, range_upto.
    setoid_rewrite Qeq_bool_iff. setoid_rewrite get_completions. setoid_rewrite get_numbered.
    pose proof time_of_stated as Same. unfold time_of in Same. setoid_rewrite Same.
    unfold list_in, for_each_job. rewrite mapped_map, map_length. change (jobs (day_in _ _)) with (jobs D). tauto.
  Qed.

  Lemma status_claim : let said := text v@"status" in
    (said = "optimal"%string <-> stated_status sol = Some SaidOptimal) /\
    (said = "within-tolerance"%string <-> stated_status sol = Some SaidWithinTolerance) /\
    (said = "infeasible"%string <-> stated_status sol = Some SaidInfeasible).
  Proof.
    cbn [solution_in stated_status]. unfold optional, status_in, is_one_of, among.
    destruct v@"status" as [| | | |said ?| |]; try easy. cbn [is_null text existsb].
    now repeat match goal with
               | |- context [String.eqb said ?w] => destruct (String.eqb_spec said w) as [->|]; [easy|]
               end.
  Qed.

  Lemma tolerance_claim : is_solution v = true ->
    number_or tolerance v@"tolerance" = match stated_tolerance sol with Some t => t | None => tolerance end.
  Proof.
    intros Form. assert (Known : is_null v@"tolerance" || is_number v@"tolerance" = true).
    { revert Form. unfold is_solution, object_of, member. destruct v; try easy. cbn [members].
      induction l as [|[key t] l IH]; [easy|]. cbn [known_once find fst].
      intros [[Known _]%andb_true_iff Rest]%andb_true_iff.
      destruct (String.eqb_spec key "tolerance") as [->|]; [|auto]. cbn [snd].
      now rewrite <- Known, <- (orb_false_r (_ || _)). }
    cbn [solution_in stated_tolerance]. now destruct v@"tolerance" as [| | | |? []| |].
  Qed.

  Lemma no_certificate : members v@"certificate" = [] -> certificate_of sol = None.
  Proof.
    cbn [solution_in certificate_of]. destruct v@"certificate"; try easy. cbn [members]. now intros ->.
  Qed.

  Context {V : Type} (K : costs V).

  (** A printed number need only equal the checker's. *)
  Record true_findings (r : report) : Prop := {
    found_verdict : forall name code, announced (verdict_of r) = Some (name, code) ->
      true_verdict K tolerance problem v name code;
    found_cost : forall c q, cost_of r = Some c -> q == c -> true_cost K problem v q;
    found_bound : forall b q, bound_of r = Some b -> q == b -> is_bound K problem (of_Q K q) }.

  Lemma bare_findings verdict :
    (forall name code, announced verdict = Some (name, code) -> true_verdict K tolerance problem v name code) ->
    true_findings (bare verdict).
  Proof. now split. Qed.

  Lemma attained_if : has_times v = true -> (1 <= machines D)%nat ->
    possible_on D (answer_of sol) = true -> decided D (answer_of sol) = true -> (forall z, no_more K z z) ->
    (forall s times, meets D s times -> no_more K (cost_by K (completion s)) (cost_by K times)) ->
      is_attained K problem v.
  Proof.
    intros Times M Possible Decided Reflexive Rises. split.
    - setoid_rewrite (carries_out_iff _ Times). destruct (answer_of sol) as [s ?|times].
      + exists s. split; [now apply allowedb_iff|easy].
      + apply possible_deadlines in Possible as (? & s & Met); [|easy]. exists s. split; [|easy].
        apply always_open_allowed, Met. exact Decided.
    - unfold carries_out, offered_cost. intros s [[Feasible _]%quick_allowed Fits].
      destruct (is_null v@"schedule"); [|now subst]. apply Rises. split; [easy|apply Fits].
  Qed.

  Theorem denial_findings : has_times v = false -> text v@"status" = "infeasible"%string ->
    true_findings (bare (check_denial D sol)).
  Proof.
    intros [Unscheduled Untimed]%negb_false_iff%andb_true_iff Denies. apply bare_findings. intros name code.
    pose proof (no_schedule D sol) as None. revert None. unfold check_denial. destruct (valid_dayb D); [|easy].
    cbn [solution_in stated_objective]. unfold optional. destruct (is_null v@"objective") eqn:Objective.
    - destruct (certificate_of _) eqn:Certificate; [destruct (proved_on _ _) as [[]|]|]; intros None [= <- <-];
        constructor; try (intros _ ?%no_certificate; congruence).
      + setoid_rewrite <- quick_allowed. auto.
      + specialize (None eq_refl). setoid_rewrite quick_allowed in None.
        split; try congruence; try (now rewrite Denies). now intros _ s ?%None.
    - intros _ [= <- <-]. constructor. intros _ _ [Claim]. destruct (Claim Objective) as [[(s & _ & Fits) _] _].
      rewrite Unscheduled, Untimed in Fits. easy.
  Qed.
End Findings.

Section Rational.
  Variables (tolerance : Q) (problem v : json).
  Notation D := (quick_day problem).
  Notation sol := (solution_in problem v (own_schedule problem v)).
  Notation K := (rational_costs problem).
  Notation z := (value D (answer_of sol)).
  Hypotheses (Positive : 0 <= tolerance) (Form : is_solution v = true) (Times : has_times v = true).

  Lemma cost_offered : z == offered_cost K problem v.
  Proof.
    unfold offered_cost. cbn [cost_by rational_costs]. rewrite <- quick_price. apply price_up_correct, finishes_offered.
  Qed.

  Lemma bound_below a b : day_bound D b -> a <= b -> is_bound K problem a.
  Proof.
    intros Bound L s ?%quick_allowed%Bound. cbn [no_more cost_by rational_costs]. rewrite <- quick_price.
    unfold day_cost in *. lra.
  Qed.

  Lemma near_is_within t b : day_bound D b -> z == b \/ near D t z b = true -> is_within K problem v t.
  Proof.
    pose proof cost_offered. unfold near. intros Bound [Equal|Near]; [left; apply (bound_below _ b); [easy|lra]|].
    tests. right. exists b. split; [apply (bound_below _ b); [easy|lra]|]. cbn [no_more multiple rational_costs]. lra.
  Qed.

  Lemma accepted_claims b : is_attained K problem v -> day_bound D b -> claims_hold D tolerance sol z (Some b) = true ->
    claims_are_true K tolerance problem v.
  Proof.
    pose proof cost_offered as Cost. destruct (status_claim problem v) as (Best & Near & Denies).
    intros Attained Bound. unfold claims_hold. rewrite !andb_true_iff.
    intros (((((Completion & _) & Objective) & Lower) & Sign) & Status).
    cbn [solution_in stated_objective stated_bound] in Objective, Lower. unfold optional in Objective, Lower. split.
    - intros Stated. rewrite Stated in Objective. apply Qeq_bool_iff in Objective. split; [easy|left].
      cbn [no_more of_Q rational_costs]. lra.
    - intros Stated. rewrite Stated in Lower. now apply (bound_below _ b), Qle_bool_iff.
    - now apply completion_claim.
    - intros Said%Best. rewrite Said in Status. apply Qeq_bool_iff in Status. apply (bound_below _ b); [easy|lra].
    - intros Said%Near. rewrite Said in Sign, Status. rewrite (tolerance_claim _ problem) by easy. split.
      + destruct (stated_tolerance sol); [now apply Qle_bool_iff|exact Positive].
      + apply (near_is_within _ b); [easy|]. apply orb_true_iff in Status as [?%Qeq_bool_iff|]; auto.
    - intros Said%Denies. now rewrite Said in Sign.
  Qed.

  Lemma true_claims_pass : is_attained K problem v -> certificate_of sol = None ->
    claims_are_true K tolerance problem v -> claims_hold D tolerance sol z None = true.
  Proof.
    pose proof cost_offered as Cost. destruct (status_claim problem v) as (_ & Near & Denies).
    intros [[s Carried] Cheaper] Absent [Objective Lower Completion _ Within Denial]. specialize (Cheaper s Carried).
    destruct Carried as [Allowed _]. unfold claims_hold. rewrite Absent, !andb_true_iff. repeat split.
    - now apply completion_claim.
    - cbn [solution_in stated_objective]. unfold optional. destruct (is_null v@"objective"); [easy|].
      destruct Objective as [_ [Equal|[]]]; try easy. cbn [no_more of_Q rational_costs] in Equal. apply Qeq_bool_iff.
      lra.
    - cbn [solution_in stated_bound]. unfold optional. destruct (is_null v@"lower_bound"); [easy|].
      specialize (Lower eq_refl s Allowed). cbn [no_more of_Q rational_costs] in Lower, Cheaper. apply Qle_bool_iff.
      lra.
    - rewrite (tolerance_claim _ problem) in Within by easy. destruct (stated_status sol) as [[]|]; try easy.
      + destruct (stated_tolerance sol); [|easy]. now apply Qle_bool_iff, Within, Near.
      + now apply Denial in Allowed; [|apply Denies].
    - now destruct (stated_status sol).
  Qed.

  Theorem rational_findings : true_findings tolerance problem v K (check D tolerance sol).
  Proof.
    pose proof cost_offered as Cost. generalize (reported_bound_holds D tolerance sol). unfold check.
    destruct (valid_dayb D) eqn:Valid; [|now split]. apply valid_dayb_sound in Valid.
    assert (M : (1 <= machines D)%nat) by apply Valid. destruct (possible_on D _) eqn:Possible.
    2:{ intros _. apply bare_findings. intros ? ? [= <- <-]. constructor. intros. now apply nothing_carried_out. }
    destruct (decided D _) eqn:Decided; [|now split]. cbv zeta. cbn [bound_of]. intros Bound.
    assert (Attained : is_attained K problem v).
    { apply attained_if; try easy; [apply Qle_refl|]. intros. cbn [no_more cost_by rational_costs].
      rewrite <- !quick_price. now apply day_meets_costs_less. }
    split; cbn [verdict_of cost_of bound_of].
    - intros name code. destruct (claims_hold _ _ _ _ _) eqn:Claims.
      + unfold grade. destruct (certified_bound D sol) as [b|]; [|intros [= <- <-]; constructor].
        specialize (Bound b eq_refl). apply accepted_claims in Claims; [|easy..].
        destruct (z ==? b) eqn:Equal; [|destruct (near _ _ _ _) eqn:Near]; intros [= <- <-]; constructor;
          eauto using near_is_within.
        tests. apply (bound_below _ b); [easy|lra].
      + intros [= <- <-]. constructor. intros _ Absent%(no_certificate problem) Pass%true_claims_pass; [|easy..].
        unfold certified_bound in Claims. rewrite Absent in Claims. exact (eq_true_false_abs _ Pass Claims).
    - remember z as c. intros ? q [= <-] Equal. split; [easy|]. split; [|left]; cbn [no_more of_Q rational_costs]; lra.
    - intros b q ?%Bound Equal. apply (bound_below _ b); [easy|]. cbn [of_Q rational_costs]. lra.
  Qed.
End Rational.
