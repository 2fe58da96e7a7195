(** The paper's chain of reductions: from schedules to problem (3) over P1, for convex costs on to
    problems (13) and (14) over P2, and for concave costs to the block vector.

    Two problems have the same optimum when they have the same lower bounds. *)

From Unitshop Require Export Realisable ConvexOverP2 Concave Main.

Section Reductions.
  Variables (I : instance) (order : list nat).
  Notation n := (jobs I).
  Notation m := (machines I).
  Notation f := (fun i => job_cost I (job_in order i)).
  Hypothesis V : valid I.
  Hypothesis Order : is_order n order.
  Hypothesis Agree : agreeable n m (horizon I) f.

  (** The cost when the job in place [i] of the order completes at [x i]. *)
  Definition price_in_order (x : nat -> Q) : Q := sum (fun i => job_cost I (job_in order i) (x i)) (upto n).

  Lemma price_by_place x : price I (fun j => x (place_in order j)) == price_in_order x.
  Proof.
    unfold price. rewrite <- (sum_permuted n _ _ (job_in_permutes Order)). apply sum_ext. intros i Hi.
    now rewrite (place_in_job Order i Hi).
  Qed.

  Lemma bound_from_normal_points b : (forall x, normal I x -> b <= price_in_order x) -> lower_bound I b.
  Proof.
    intros Bound. apply bound_for_schedules; [easy|]. intros place x P N. eapply Qle_trans; [apply (Bound x N)|].
    apply (agreeable_order_is_best _ m (horizon I) (job_cost I) x); auto using normal_horizon. apply N.
  Qed.

  Lemma point_gives_schedule x : whole_jobs I = false -> P1 n m x -> on_grid (integer_times I) n x ->
    exists s, feasible I s /\ cost I s <= price_in_order x.
  Proof.
    intros Broken P Grid. pose proof (some_machine _ V) as M. pose proof (place_in_permutes Order) as Place.
    destruct (untied_point_below I M Broken x P Grid) as (z & Pz & Untied & Whole & Below).
    destruct (untied_realisable I M Broken z _ Pz Untied Whole Place) as (s & F & Exact). exists s. split; [easy|].
    rewrite <- price_by_place. apply meets_costs_less; [easy|]. split; [easy|]. intros j J. rewrite (Exact j J).
    now apply Below, permutes_range.
  Qed.

  (** Problem (3), over the integer points unless preemption is free. *)
  Theorem reduction_to_P1 b : whole_jobs I = false ->
    lower_bound I b <-> forall x, P1 n m x -> on_grid (integer_times I) n x -> b <= price_in_order x.
  Proof.
    intros Broken. split.
    - intros Bound x P Grid. destruct (point_gives_schedule x) as (s & ?%Bound & ?); easy || lra.
    - intros Bound. apply bound_from_normal_points. intros x N. apply Bound; [apply N|]. intros W i _. now apply N.
  Qed.

  Lemma hi_within_horizon i : In i (upto n) -> hi m i <= horizon I.
  Proof. intros. apply nat_le. unfold hi, horizon. index. Qed.

  (** Problem (13) with the bounds of Theorem 3. [shifted_windows] writes it as problem (14). *)
  Theorem reduction_to_P2 b : whole_jobs I = false -> (forall i, In i (upto n) -> convex_on m (horizon I) (f i)) ->
    lower_bound I b <->
    forall x, P2 n m x -> on_grid (integer_times I) n x -> (forall i, In i (upto n) -> x i <= hi m i) ->
      b <= price_in_order x.
  Proof.
    intros Broken Convex. pose proof (some_machine _ V) as M. split.
    - rewrite reduction_to_P1 by easy. intros Bound x P Grid Top.
      destruct (convex_P2_to_P1 n m _ f M Agree Convex _ x P Grid) as (y & Py & Whole & Cheaper).
      + intros i Hi. eapply Qle_trans; auto using hi_within_horizon.
      + eapply Qle_trans; [now apply (Bound y)|apply Cheaper].
    - intros Bound. apply bound_from_normal_points. intros x N.
      apply Bound; [now apply P1_in_P2, N|intros W i _|intros]; now apply N.
  Qed.

  (** Section 4.3, for all five problems. *)
  Theorem block_vector_is_optimal : (forall i, In i (upto n) -> concave_on m (horizon I) (f i)) ->
    exists s, optimal I s /\ cost I s == price_in_order (block m).
  Proof.
    intros Concave. pose proof (some_machine _ V) as M.
    assert (Bound : lower_bound I (price_in_order (block m))).
    { apply bound_from_normal_points. intros x N.
      apply (block_vector_is_best n m (horizon I) f Agree); try easy; try apply Qle_refl; [|apply N|].
      - intros i Hi u v U L _. apply V; [now apply job_in_range|easy..].
      - intros. now apply normal_horizon. }
    assert (exists s, feasible I s /\ cost I s <= price_in_order (block m)) as (s & F & Cheap).
    { destruct (whole_jobs I) eqn:Whole.
      - destruct (block_schedule I M _ Whole (place_in_permutes Order)) as [s Met]. exists s. split; [apply Met|].
        rewrite <- price_by_place. now apply meets_costs_less.
      - apply point_gives_schedule; [easy|now apply block_in_P1|]. intros _ i _. apply integer_nat. }
    pose proof (Bound s F). exists s. split; [split; [easy|intros r ?%Bound]|]; lra.
  Qed.
End Reductions.

(** * Problem (14): the same constraints on x[i] = C[i] - max(i, m) *)

Definition beta (m i : nat) : nat := Nat.min i m - 1.
Definition demand (m mu : nat) : Q :=
  if (mu <? 2 * m)%nat then (mu - m) * (3 * m - mu - 1) * (1 # 2) else m * (m - 1) * (1 # 2).

Lemma beta_fills m i : (1 <= m -> 1 <= i -> lo m i + beta m i = hi m i)%nat.
Proof. unfold lo, hi, beta. lia. Qed.

Lemma prefix_of_lo (m k : nat) :
  prefix (lo m) k == if (k <=? m)%nat then k * m else m * m + (k - m) * (k + m + 1) * (1 # 2).
Proof.
  induction k as [|k IH]; [cbn [Nat.leb]; rewrite prefix_0, nat_0; ring|]. rewrite prefix_S, IH. unfold lo.
  cases; try lia; [rewrite Nat.max_r by lia|rewrite Nat.max_l by lia; replace m with k by lia|rewrite Nat.max_l by lia];
    rewrite !nat_S; ring.
Qed.

Theorem shifted_windows (m mu : nat) C : (m < mu)%nat ->
  (mu * m <= window m C mu <-> demand m mu <= window m (fun i => C i - lo m i) mu) /\
    demand m mu <= m * (m - 1) * (1 # 2).
Proof.
  intros Mu. split.
  - enough (window m (lo m) mu == mu * m - demand m mu) by (rewrite window_sub; split; lra).
    rewrite window_prefix, !prefix_of_lo by lia. unfold demand. cases; try lia; rewrite ?nat_sub by lia; try ring.
    replace mu with (m + m)%nat by lia. rewrite nat_add. ring.
  - unfold demand. destruct (Nat.ltb_spec mu (2 * m)); [|lra]. pose proof (nat_lt mu (m + m) ltac:(lia)) as Short.
    rewrite nat_add in Short. assert (0 <= (m + m - mu) * (m + m - mu - 1)) by (apply Qmult_le_0_compat; lra). lra.
Qed.
