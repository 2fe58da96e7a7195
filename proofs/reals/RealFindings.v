(** The reports of the checker for F5 and F6 are true in the sense of Reports.v. *)

From Unitshop Require Export Spec Findings RealMain.

Local Open Scope R_scope.

Section Findings.
  Variables (tolerance : Q) (problem v : json) (f : exponential).
  Notation D := (quick_day problem).
  Notation sol := (solution_in problem v (own_schedule problem v)).
  Notation K := (real_costs problem f).
  Notation cost := (offered_cost K problem v).
  Hypotheses (Positive : (0 <= tolerance)%Q) (Form : is_solution v = true) (Times : has_times v = true).
  Hypothesis Open : always_open D = true.

  Ltac in_reals := cbn [no_more of_Q multiple are_rounded real_costs] in *.

  Lemma real_priced C C' : (forall j, C j = C' j) -> real_price D f C = cost_by K C'.
  Proof.
    intros Same. apply real_sum_ext. intros j _. unfold real_job_cost. now rewrite quick_weight, quick_due, Same.
  Qed.

  Lemma real_bound_below a b : real_lower_bound D f b -> a <= b -> is_bound K problem a.
  Proof.
    intros Bound L s [?%Bound _]%quick_allowed. rewrite <- (real_priced (completion s)) by easy. in_reals.
    unfold real_cost in *. linear.
  Qed.

  Section Certified.
    Variables z b : exp_sum.
    Hypotheses (Cost : value_of z = cost) (Bound : real_lower_bound D f (value_of b)).

    Lemma reached_is_bound : at_most z b = Yes -> is_bound K problem cost.
    Proof. intros ?%at_most_yes. rewrite <- Cost. now apply (real_bound_below _ _ Bound). Qed.

    Lemma real_near_is_within t : is_near (at_most z b) t z b = Yes -> is_within K problem v t.
    Proof.
      unfold is_near. destruct (at_most z b) eqn:Reached; [left; now apply reached_is_bound|..];
        destruct (at_most z (scaled _ b)) eqn:Near; try easy; intros _; right; exists (value_of b);
        (split; [apply (real_bound_below _ _ Bound), Rle_refl|]); rewrite <- Cost; in_reals;
        rewrite <- value_scaled; now apply at_most_yes.
    Qed.

    Lemma real_accepted_claims : is_attained K problem v ->
      exponential_claims D tolerance sol z (Some b) (at_most z b) = Yes -> claims_are_true K tolerance problem v.
    Proof.
      destruct (status_claim problem v) as (Best & Near & Denies).
      intros Attained [Completion [Objective [Lower Status]%both_yes]%both_yes]%both_yes.
      cbn [solution_in stated_objective stated_bound] in Objective, Lower. unfold optional in Objective, Lower. split.
      - intros Stated. rewrite Stated in Objective. split; [easy|]. revert Objective.
        unfold is_cost, if_stated, objective_holds.
        rewrite <- Cost. in_reals. destruct (as_rational z) eqn:Exact.
        + destruct (_ ==? _) eqn:Equal; [|easy]. tests. rewrite (as_rational_exact _ _ Exact), Equal. linear.
        + intros [Above%at_most_yes Below%at_most_yes]%both_yes. rewrite value_constant, value_scaled in *. auto.
      - intros Stated. rewrite Stated in Lower. apply at_most_yes in Lower. rewrite value_constant in Lower.
        now apply (real_bound_below _ _ Bound).
      - apply completion_claim. now destruct (completion_holds _ _).
      - intros Said%Best. rewrite Said in Status. now apply reached_is_bound.
      - intros Said%Near. rewrite Said in Status. rewrite (tolerance_claim _ problem) by easy. revert Status.
        cbn [if_stated].
        cases; [|easy]. auto using real_near_is_within.
      - intros Said%Denies. now rewrite Said in Status.
    Qed.
  End Certified.

  Theorem real_findings values : true_findings tolerance problem v K (check_exponential D f tolerance sol values).
  Proof.
    generalize (real_reported_bound_holds D f tolerance sol values). unfold check_exponential.
    destruct (exponential_validb D f) eqn:Valid; [|now split]. pose proof (some_machines _ _ Valid) as M.
    assert (Same : possible_on D (answer_of sol) = possible D (answer_of sol)).
    { destruct (answer_of sol); [|easy]. cbn [possible_on]. unfold allowedb. rewrite Open. apply andb_true_r. }
    destruct (possible D _); cbn [negb].
    2:{ intros _. apply bare_findings. intros ? ? [= <- <-]. constructor. intros. now apply nothing_carried_out. }
    destruct (forallb _ _); [cbn [negb]|now split]. cbv zeta. set (z := price_terms _ _ _). intros Bound.
    assert (Cost : value_of z = cost) by (unfold z; rewrite value_price_terms; apply real_priced, finishes_offered).
    assert (Attained : is_attained K problem v).
    { apply attained_if; try easy; [now destruct (answer_of sol)|apply Rle_refl|]. intros s times [_ Early].
      rewrite <- (real_priced (completion s)), <- (real_priced times) by easy. now apply real_price_rises. }
    clearbody z. split; cbn [verdict_of cost_of].
    - clear Bound. intros name code. unfold exponential_verdict.
      destruct (match certificate_of sol with Some _ => _ | None => _ end) as [b| |] eqn:Found;
        try destruct (exponential_claims _ _ _ _ _ _) eqn:Claims; try (intros [= <- <-]; now constructor).
      assert (Bound : real_lower_bound D f (value_of b)).
      { destruct (certificate_of sol) as [c|]; [|easy]. now apply (exponential_bound_sound D f Valid c values). }
      apply real_accepted_claims in Claims; [|easy..].
      pose proof (real_near_is_within z b Cost Bound tolerance). pose proof (reached_is_bound z b Cost Bound).
      destruct (at_most z b); [|destruct (is_near _ _ _ _)..]; intros [= <- <-]; constructor; auto.
    - intros c q [Above Near]%rounded_up_near Equal%Qeq_eqR. split; [easy|]. unfold is_cost. rewrite <- Cost. in_reals.
      rewrite Equal. split; [easy|]. destruct Near as [|Near]; [now left|right]. revert Near.
      rewrite Q2R_plus, Q2R_minus, Q2R_1. intros. repeat split; linear.
    - intros b q ?%Bound Equal%Qeq_eqR. apply (real_bound_below _ (Q2R b)); [easy|]. in_reals. linear.
  Qed.
End Findings.
