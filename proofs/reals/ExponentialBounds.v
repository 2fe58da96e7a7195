(** The bounds of ExponentialCertificates.v hold for every feasible schedule. *)

From Unitshop Require Export ExponentialCertificates Deadlines ExpSumValues RealInequalities.

Local Open Scope R_scope.

(** If the finding is a bound, that is at most [z]. *)
Definition finding_le (r : finding) (z : R) : Prop := forall b, r = Bound b -> value_of b <= z.

Lemma bound_le b z : value_of b <= z -> finding_le (Bound b) z.
Proof. now intros ? ? [= <-]. Qed.

Lemma finding_le_trans r y z : finding_le r y -> y <= z -> finding_le r z.
Proof. intros Y ? b ?%Y. linear. Qed.

Lemma add_findings_le a b y z : finding_le a y -> finding_le b z -> finding_le (add_findings a b) (y + z).
Proof. intros Y Z. destruct a, b; try easy. apply bound_le. rewrite value_added. apply Rplus_le_compat; auto. Qed.

Lemma all_findings_le {A} (r : A -> finding) g l :
  (forall a, In a l -> finding_le (r a) (g a)) -> finding_le (balanced add_findings (Bound []) r l) (real_sum g l).
Proof.
  apply (balanced_induction _ _ _
           (fun l b => (forall a, In a l -> finding_le (r a) (g a)) -> finding_le b (real_sum g l))).
  - intros _. apply bound_le, Rle_refl.
  - intros a Each. cbn. rewrite Rplus_0_r. apply Each. now left.
  - intros. rewrite real_sum_app. apply add_findings_le; auto 6 with datatypes.
Qed.

Lemma provided_le rule rest z : (rule = Yes -> finding_le rest z) -> finding_le (provided rule rest) z.
Proof. destruct rule, rest; try easy. cbn. auto. Qed.

(** The penalty covers any move of at most [room]. *)
Lemma penalty_le excess room move : 0 <= move <= Q2R room ->
  finding_le (penalty excess room) (- value_of excess * move).
Proof.
  intros Move. unfold penalty. pose proof (is_nonneg_sound excess).
  destruct (room ==? 0) eqn:None; [|destruct (is_nonneg excess); [..|easy]];
    apply bound_le; tests; to_reals; [|nonlinear..].
  replace move with 0; linear.
Qed.

Section Bounds.
  Variables (I : instance) (f : exponential).
  Notation n := (jobs I).
  Notation m := (machines I).
  Notation g := (Q2R (growth f)).
  Notation F := (real_job_cost I f).

  (** * Job [j] costs a constant plus [amplitude j] e^(g c) *)

  Definition amplitude (j : nat) : R := value_of (varying I f j 0).

  Lemma value_varying j c : value_of (varying I f j c) = amplitude j * exp (g * Q2R c).
  Proof.
    unfold amplitude, varying, exponent. rewrite !value_term, Rmult_assoc, <- exp_plus. do 2 f_equal.
    destruct f; to_reals; ring.
  Qed.

  Lemma value_cost_terms j c : value_of (cost_terms I f j c) = F j c.
  Proof.
    unfold cost_terms, varying, exponent, real_job_cost. rewrite value_added, value_constant, value_term.
    destruct f; cbn [base factor growth]; rewrite ?(Q2R_opp (weight I j)), ?Q2R_0; ring.
  Qed.

  Lemma value_price_terms C : value_of (price_terms I f C) = real_price I f C.
  Proof. unfold price_terms. rewrite value_add_all, range_upto. apply real_sum_ext. intros. apply value_cost_terms. Qed.

  Lemma cost_shape j c : F j c = Q2R (base I f j) + amplitude j * exp (g * Q2R c).
  Proof. rewrite <- value_cost_terms, <- value_varying. unfold cost_terms. now to_reals. Qed.

  Lemma amplitude_sign j : exists e, 0 < e /\ amplitude j = Q2R (factor I f j) * e.
  Proof. eexists. split; [|apply value_term]. apply exp_pos. Qed.

  Hypothesis Valid : exponential_validb I f = true.

  Lemma some_machines : (1 <= m)%nat.
  Proof. unfold exponential_validb in Valid. now tests. Qed.
  Let M := some_machines.

  Lemma steepness_nonneg j : In j (upto n) -> 0 <= g * amplitude j.
  Proof.
    intros J. destruct (andb_prop _ _ Valid) as [_ All]. rewrite range_upto, forallb_forall in All. apply All in J.
    destruct (amplitude_sign j) as (e & ? & ->). tests. to_reals. nonlinear.
  Qed.

  Lemma real_price_rises C D : (forall j, In j (upto n) -> (C j <= D j)%Q) -> real_price I f C <= real_price I f D.
  Proof.
    intros L. apply real_sum_le. intros j J. rewrite !cost_shape.
    auto using Rplus_le_compat_l, exponential_rises, steepness_nonneg, Qle_Rle.
  Qed.

  (** * It is enough to bound the normal points, with the jobs in the certificate's order *)

  Section InOrder.
    Variable order : list nat.
    Hypothesis Order : is_order n order.
    Hypothesis Steepest : steepest_first I f (numbered order O) = Yes.
    Notation job := (job_in order).

    Lemma steepness_falls i k : (1 <= i)%nat -> (i <= k <= n)%nat -> g * amplitude (job k) <= g * amplitude (job i).
    Proof.
      intros Hi [L K]. induction L as [|k L IH]; [linear|]. eapply Rle_trans; [|apply IH; lia].
      pose proof (at_most_yes _ _ (for_each_yes _ _ Steepest k ltac:(index))) as Step.
      unfold derivative_terms in Step. now rewrite !value_scaled, !get_numbered in Step.
    Qed.

    Lemma in_order_bounds_schedules b :
      (forall x, normal I x -> b <= real_sum (fun i => F (job i) (x i)) (upto n)) -> real_lower_bound I f b.
    Proof.
      intros Bound s Feasible.
      assert (N : admissible I (completion s)) by (apply (met_admissible I s _ M); split; [easy|intros; lra]).
      apply admissible_normal in N; [|easy]. set (C := rounded I (completion s)) in *. set (x := cap _ _) in *.
      pose proof (order_by_is_order n C) as Sorting. pose (place := place_in (order_by n C)).
      apply Rle_trans with (real_price I f (fun j => x (place j))).
      - eapply Rle_trans; [apply (Bound x N)|]. unfold real_price.
        rewrite <- (real_sum_permuted n job (fun j => F j (x (place j))) (job_in_permutes Order)).
        apply (own_places_are_best (fun i k => F (job i) (x k)) n) with (p := fun i => place (job i)).
        + intros a k last A K Last. rewrite !cost_shape. pose proof (steepness_falls a last ltac:(lia) ltac:(lia)).
          assert (Sorted : Q2R (x k) <= Q2R (x last)) by (apply Qle_Rle, N; lia).
          apply (exponential_rises (amplitude (job a) - amplitude (job last)) g) in Sorted; linear.
        + apply permutes_compose; [apply (place_in_permutes Sorting)|apply (job_in_permutes Order)].
      - apply real_price_rises. intros j [Back _]%(job_in_place Sorting).
        eapply Qle_trans; [apply cap_le|]. unfold in_order, place. rewrite Back. apply rounded_le.
    Qed.

    (** A concave cost is below its tangent at [x i], and these tangents flatten from place to place. *)
    Lemma concave_blocks x : normal I x -> (forall j, In j (upto n) -> amplitude j <= 0) ->
      real_sum (fun i => F (job i) (block m i)) (upto n) <= real_sum (fun i => F (job i) (x i)) (upto n).
    Proof.
      intros N Concave. pose (slope i := g * amplitude (job i) * exp (g * Q2R (x i))).
      assert (Parts : 0 <= real_sum (fun i => slope i * (Q2R (x i) - Q2R (block m i))) (upto n)).
      { apply falling_slopes.
        - intros i J%(job_in_range Order)%steepness_nonneg. apply Rmult_le_pos; [easy|apply Rlt_le, exp_pos].
        - intros i Hi. pose proof (steepness_falls i (S i) ltac:(lia) ltac:(lia)).
          specialize (Concave _ (job_in_range Order i ltac:(index))). pose proof (exp_pos (g * Q2R (x (S i)))).
          assert (Sorted : Q2R (x i) <= Q2R (x (S i))) by (apply Qle_Rle, N; lia).
          apply (exponential_rises (- (g * amplitude (job i))) g) in Sorted; unfold slope; nonlinear.
        - intros k K. rewrite real_sum_sub, <- !Q2R_sum.
          pose proof (Qle_Rle _ _ (block_prefix_least M n x (normal_P1 I x N) k K)). unfold prefix in *. linear. }
      assert (Tangents : real_sum (fun i => F (job i) (block m i) + slope i * (Q2R (x i) - Q2R (block m i))) (upto n) <=
                         real_sum (fun i => F (job i) (x i)) (upto n)).
      { apply real_sum_le. intros i J%(job_in_range Order)%Concave. rewrite !cost_shape. unfold slope.
        pose proof (above_tangent (- amplitude (job i)) g (Q2R (x i)) (Q2R (block m i)) ltac:(linear)). linear. }
      rewrite real_sum_add in Tangents. linear.
    Qed.
  End InOrder.

  Theorem exponential_block_sound order b : exponential_block I f order = Bound b -> real_lower_bound I f (value_of b).
  Proof.
    unfold exponential_block. destruct (_ && _) eqn:Test; [|easy].
    destruct (steepest_first _ _ _) eqn:Steepest; try easy. intros [= <-].
    apply andb_true_iff in Test as [Order%is_orderb_sound Reason].
    apply (in_order_bounds_schedules order Order Steepest). intros x N. rewrite value_add_all, range_upto in *.
    rewrite (real_sum_ext _ (fun i => F (job_in order i) (block m i)))
      by (intros; now rewrite value_cost_terms, get_numbered).
    apply orb_true_iff in Reason as [Times|Concave].
    - apply real_sum_le. intros i Hi. rewrite !cost_shape. apply Rplus_le_compat_l, exponential_rises.
      + now apply steepness_nonneg, (job_in_range Order).
      + now apply Qle_Rle, N.
    - apply concave_blocks; try easy. intros j J. eapply forallb_forall in Concave; [|apply J].
      destruct (amplitude_sign j) as (e & ? & ->). tests. to_reals. nonlinear.
  Qed.

  (** * The certificate [windows] *)

  (** A convex cost stays above its two lines through the anchor. *)
  Lemma above_lines j c x : 0 <= amplitude j -> (integer_times I = true -> is_integer c /\ is_integer x) ->
    ((x < c)%Q -> F j c + value_of (slope_terms_before I f j c) * (Q2R x - Q2R c) <= F j x) /\
    ((c < x)%Q -> F j c + value_of (slope_terms_after I f j c) * (Q2R x - Q2R c) <= F j x).
  Proof.
    intros Convex Whole. unfold slope_terms_before, slope_terms_after, derivative_terms. rewrite !cost_shape.
    pose proof (fun a b => above_tangent (amplitude j) g a b Convex) as Tangent. destruct (integer_times I).
    - destruct Whole as [C X]; [easy|]. pose proof (integer_nat 1 : is_integer 1).
      pose proof (fun step => above_chord _ _ (Q2R c) step (Q2R x) Tangent) as Chord.
      rewrite !value_difference, !value_varying, Q2R_minus, Q2R_plus, Q2R_1. split; intros L.
      + assert (x + 1 <= c)%Q by (apply integer_gap; auto using integer_add; lra). to_reals.
        specialize (Chord (-1) ltac:(linear) ltac:(linear)).
        replace (Q2R c + -1) with (Q2R c - 1) in Chord by ring. linear.
      + assert (c + 1 <= x)%Q by (apply integer_gap; auto using integer_add; lra). to_reals.
        specialize (Chord 1 ltac:(linear) ltac:(linear)). linear.
    - rewrite value_scaled, value_varying. specialize (Tangent (Q2R c) (Q2R x)). linear.
  Qed.

  Lemma place_finding_covers i j c rate down up :
    0 <= down <= Q2R c - Q2R (lo m i) -> 0 <= up <= Q2R (hi m i) - Q2R c ->
    finding_le (place_finding I f i j c rate)
      (F j c - value_of (slope_terms_before I f j c) * down + value_of (slope_terms_after I f j c) * up
       - (Q2R c - down + up) * value_of rate).
  Proof.
    rewrite <- !Q2R_minus. intros Down Up. eapply finding_le_trans.
    - apply add_findings_le; [apply bound_le, Rle_refl|]. apply add_findings_le; apply penalty_le; eassumption.
    - to_reals. rewrite value_cost_terms. linear.
  Qed.

  Lemma place_finding_le x i j c rate : normal I x -> In i (upto n) -> n = 1%nat \/ 0 <= amplitude j ->
    anchor_fits I i c = true -> finding_le (place_finding I f i j c rate) (F j (x i) - Q2R (x i) * value_of rate).
  Proof.
    intros N Hi Convex [[Low High]%andb_true_iff Whole]%andb_true_iff. tests. destruct (normal_range I x N i Hi).
    destruct (Qeq_dec (x i) c) as [E|Differ].
    { eapply finding_le_trans; [apply place_finding_covers with (down := 0) (up := 0)|];
        to_reals; rewrite ?cost_shape, ?E; linear. }
    destruct (above_lines j c (x i)) as [Before After].
    - destruct Convex as [One|]; [|easy]. replace (hi m i) with (lo m i) in * by (unfold lo, hi; index). lra.
    - intros Integer. rewrite Integer in Whole. split; [now apply is_integerb_iff|now apply N].
    - destruct (Q_dec (x i) c) as [[L|L]|]; [specialize (Before L)|specialize (After L)|easy]; eapply finding_le_trans.
      1: apply place_finding_covers with (down := Q2R c - Q2R (x i)) (up := 0).
      4: apply place_finding_covers with (down := 0) (up := Q2R (x i) - Q2R c).
      all: to_reals; linear.
  Qed.

  Theorem exponential_windows_sound order anchors values b :
    exponential_windows I f order anchors values = Bound b -> real_lower_bound I f (value_of b).
  Proof.
    unfold exponential_windows. set (lambda := multiplier _ _). destruct (_ && _) eqn:Test; [|easy].
    rewrite range_upto, !andb_true_iff, orb_true_iff, !forallb_forall in *.
    destruct Test as ((((Order%is_orderb_sound & Convex) & _) & _) & Fits).
    set (total := balanced _ _ _ _). destruct (both _ _) eqn:Rules, total eqn:Total; try easy. intros [= <-].
    apply both_yes in Rules as [Steepest Signs]. apply (in_order_bounds_schedules order Order Steepest). intros x N.
    pose (l mu := value_of (lambda mu)).
    assert (Outside : forall mu, ~ (m < mu <= n)%nat -> l mu = 0).
    { intros mu Mu. unfold l, lambda, multiplier, between. cases; easy || lia. }
    assert (Cover : forall i, value_of (get (covers I lambda) i) = real_cover n m l i).
    { apply (scan_induction (fun i v => value_of v = real_cover n m l i)); [now rewrite real_cover_0|].
      intros i v E. rewrite real_cover_S, value_added, value_difference, E by easy.
      now replace (S i - 1)%nat with i by lia. }
    eapply Rle_trans; [eapply all_findings_le; [|apply Total]|].
    - intros i Hi. apply add_findings_le; [apply bound_le, Req_le, value_scaled|].
      apply (place_finding_le x); auto. rewrite get_numbered. destruct Convex as [|Convex]; [left; now tests|right].
      specialize (Convex _ (job_in_range Order i Hi)). destruct (amplitude_sign (job_in order i)) as (e & ? & E).
      fold (job_in order i). tests. to_reals. nonlinear.
    - rewrite real_sum_add.
      rewrite (real_sum_ext (fun i => _ - _) (fun i => F (job_in order i) (x i) - Q2R (x i) * real_cover n m l i)),
        real_sum_sub by (intros; now rewrite Cover, get_numbered).
      pose proof (real_window_duality n m l M Outside x (fun mu Mu => is_nonneg_yes _ (for_each_yes _ _ Signs mu Mu))
                    ltac:(apply N)).
      unfold l in *. linear.
  Qed.

  Theorem exponential_bound_sound c values b :
    exponential_bound I f c values = Bound b -> real_lower_bound I f (value_of b).
  Proof. destruct c; try easy; [apply exponential_block_sound|apply exponential_windows_sound]. Qed.
End Bounds.
