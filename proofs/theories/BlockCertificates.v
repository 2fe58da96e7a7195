(** The certificates [block] and [assignment]. *)

From Unitshop Require Export CostTests Concave Cheapest.

Section Certificates.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).

  Definition block_bound (order : list nat) : option Q :=
    let common := common_shape I in
    if agreeableb I common order && (block_times I || concaveb I common)
    then
      let job_at := numbered order O in
      Some (add_up (fun i => cost_at I common (get job_at i) (block m i)) (range 1 n))
    else None.

  Definition assignment_bound (prices : list Q) : option Q :=
    let blocks := block_number m n in
    if block_times I && (size prices =? blocks) && nonnegative prices
    then
      let common := common_shape I in
      let v := numbered prices 0 in
      let list := price_list (get v) 1 blocks in
      shift (- (m * add_up (get v) (range 1 blocks)))
        (total (fun j => let w := weight I j in let s := shape_of I common j in
                         cheapest_sum (fun k => w * shape_at s (m * k)%nat) 1 blocks list) (range 1 n))
    else None.

  Hypothesis Valid : valid I.
  Let M := some_machine I Valid.

  Lemma block_costs_less x i j : block_times I = true -> normal I x -> In i (upto n) -> In j (upto n) ->
    job_cost I j (block m i) <= job_cost I j (x i).
  Proof. intros Times N Hi J. apply Valid; [easy|apply nat_le, (block_at_least M); index|now apply N]. Qed.

  Theorem block_bound_sound order b : block_bound order = Some b -> bounds_normal_points I b.
  Proof.
    unfold block_bound. destruct (_ && _) eqn:Test; [|easy]. rewrite add_up_sum, range_upto. intros [= <-].
    apply andb_true_iff in Test as [Test Reason]. apply (bound_in_order I Valid _ _ Test). intros x N.
    apply agreeableb_sound in Test as [Order Agree]; [|easy].
    rewrite (sum_ext _ (fun i => job_cost I (job_in order i) (block m i)))
      by (intros i J%(job_in_range Order); now rewrite get_numbered, cost_at_correct).
    apply orb_true_iff in Reason as [Times|Concave].
    - apply sum_le. intros. apply block_costs_less; auto using (job_in_range Order).
    - apply (block_vector_is_best _ _ _ _ Agree); try easy; try apply Qle_refl;
        [| |apply N|intros; now apply normal_horizon].
      + intros i Hi%(job_in_range Order) u v ? ? _. now apply Valid.
      + intros i Hi%(job_in_range Order). now apply concaveb_sound.
  Qed.

  (** Each block has m places. *)
  Lemma prices_paid v :
    (forall k, 0 <= v k) -> prefix (fun i => v (block_number m i)) n <= m * prefix v (block_number m n).
  Proof.
    intros Nonneg. set (paid := fun i => v (block_number m i)).
    assert (Full : forall k, prefix paid (m * k) <= m * prefix v k).
    { induction k; [rewrite Nat.mul_0_r, !prefix_0; lra|].
      assert (Block : prefix paid (m * S k) - prefix paid (m * k) <= ((m * S k)%nat - (m * k)%nat) * v (S k)).
      { apply prefix_at_most; [lia|]. intros i Hi. unfold paid. rewrite (block_number_in M i k Hi). lra. }
      rewrite !nat_mul, nat_S in Block. rewrite prefix_S. lra. }
    specialize (Full (block_number m n)).
    pose proof (prefix_at_least paid n _ 0 (proj1 (block_bounds M n)) (fun _ _ => Nonneg _)). unfold block in *. lra.
  Qed.

  Theorem assignment_bound_sound prices b : assignment_bound prices = Some b -> bounds_normal_points I b.
  Proof.
    unfold assignment_bound. rewrite add_up_sum, !range_upto. set (v := get _). destruct (_ && _) eqn:Test; [|easy].
    apply andb_true_iff in Test as [[Times _]%andb_true_iff Nonneg]. intros Bound place x P N.
    change (below (Some b) (price I (fun j => x (place j)))). rewrite <- Bound.
    apply below_shift with (sum (fun j => job_cost I j (x (place j)) + v (block_number m (place j))) (upto n)).
    - apply below_total. intros j J. pose proof (permutes_range _ _ _ P J) as Place.
      set (k := block_number m (place j)).
      assert (K : (1 <= k <= block_number m n)%nat)
        by (split; [apply (block_number_positive M)|apply (block_number_le M)]; index).
      assert (Less : cost_at I (common_shape I) j (m * k)%nat + v k <= job_cost I j (x (place j)) + v k).
      { rewrite <- cost_at_correct. apply Qplus_le_l. now apply block_costs_less. }
      apply cheapest_below with k (v k); [now apply price_list_offers|easy| |easy..].
      intros. apply cost_at_rises; [easy..| |]; apply nat_le; nia.
    - rewrite sum_add, (sum_permuted n place (fun i => v (block_number m i)) P).
      enough (Paid : forall k, 0 <= v k) by (apply prices_paid in Paid; unfold price, prefix in *; lra).
      intros k. unfold v. rewrite get_numbered. destruct (nth_in_or_default (k - 1) prices 0) as [Price| ->]; [|lra].
      eapply forallb_forall in Nonneg; [|apply Price]. now tests.
  Qed.
End Certificates.
