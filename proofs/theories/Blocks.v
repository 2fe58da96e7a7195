(** The block vector B[i] = m ceil(i/m). It lies in P1, has the least prefix sums there, and no
    schedule on parallel machines without preemption is ahead of it. *)

From Unitshop Require Export Polyhedra.

Definition block_number (m i : nat) : nat := (i + m - 1) / m.
Definition block (m i : nat) : nat := m * block_number m i.

(** By time [t] a machine has run at most floor(t/m) whole jobs. *)
Definition count (n : nat) (C : nat -> Q) (t : Q) : Q := sum (fun j => if C j <=? t then 1 else 0) (upto n).
Definition count_rule (n m : nat) (C : nat -> Q) : Prop := forall t, 0 <= t -> count n C t <= m * floor (t / m).

Section Blocks.
  Context {m : nat} (M : (1 <= m)%nat).

  Lemma block_bounds i : (i <= block m i <= hi m i)%nat.
  Proof.
    unfold block, block_number, hi.
    pose proof (Nat.div_mod (i + m - 1) m). pose proof (Nat.mod_upper_bound (i + m - 1) m). lia.
  Qed.

  Lemma block_least i k : (i <= m * k -> block_number m i <= k)%nat.
  Proof. pose proof (block_bounds i). unfold block, hi in *. nia. Qed.

  Lemma block_number_le i k : (i <= k -> block_number m i <= block_number m k)%nat.
  Proof. intros. apply Nat.div_le_mono; lia. Qed.

  Lemma block_number_positive i : (1 <= i -> 1 <= block_number m i)%nat.
  Proof. pose proof (block_bounds i). unfold block in *. nia. Qed.

  Lemma block_number_in i k : (m * k < i <= m * S k -> block_number m i = S k)%nat.
  Proof. pose proof (block_bounds i). unfold block, hi in *. nia. Qed.

  Lemma block_first i : (1 <= i <= m -> block m i = m)%nat.
  Proof. intros. unfold block. rewrite (block_number_in i 0); lia. Qed.

  Lemma block_at_least i : (1 <= i -> m <= block m i)%nat.
  Proof. intros ?%block_number_positive. unfold block. nia. Qed.

  Lemma block_shift i : block m (i + m) = (block m i + m)%nat.
  Proof.
    unfold block, block_number. replace (i + m + m - 1)%nat with (i + m - 1 + 1 * m)%nat by lia.
    rewrite Nat.div_add; lia.
  Qed.

  Lemma block_sorted n : sorted n (block m).
  Proof. intros i k _ L. now apply nat_le, Nat.mul_le_mono_l, block_number_le. Qed.

  Lemma block_window (mu : nat) : (m <= mu)%nat -> window m (block m) mu == mu * m.
  Proof.
    induction 1 as [|mu L IH].
    - rewrite <- (window_const m m m). apply sum_ext. intros. now rewrite block_first by index.
    - rewrite window_prefix in * by lia. replace (S mu - m)%nat with (S (mu - m)) by lia. rewrite !prefix_S.
      replace (block m (S mu)) with (block m (S (mu - m) + m)) by (f_equal; lia).
      rewrite block_shift, nat_add, nat_S. lra.
  Qed.

  Theorem block_in_P1 n : P1 n m (block m).
  Proof.
    split; [apply block_sorted|intros; apply nat_le, block_at_least; index|].
    intros mu Mu. rewrite block_window by lia. lra.
  Qed.

  Theorem block_prefix_least n x : P1 n m x -> forall k, (k <= n)%nat -> prefix (block m) k <= prefix x k.
  Proof.
    intros [_ Least Windows] k. induction k as [k IH] using lt_wf_ind. intros K. destruct (le_lt_dec k m).
    - apply sum_le. intros. rewrite block_first by index. apply Least. index.
    - specialize (IH (k - m)%nat ltac:(lia) ltac:(lia)). specialize (Windows k ltac:(lia)).
      pose proof (block_window k ltac:(lia)). rewrite window_prefix in * by lia. lra.
  Qed.

  Lemma count_rule_blocks n C : count_rule n m C ->
    forall i, In i (upto n) -> 0 <= in_order n C i -> block m i <= in_order n C i.
  Proof.
    intros Rule i Hi T. set (t := in_order n C i) in *. specialize (Rule t T). pose proof (nat_positive m M).
    unfold count in Rule. rewrite <- (sum_in_order n C (fun c => if c <=? t then 1 else 0)) in Rule.
    set (y := fun k => if in_order n C k <=? t then 1 else 0) in Rule. fold (prefix y n) in Rule.
    assert (Done : (i - O) * 1 <= prefix y i - prefix y 0).
    { apply prefix_at_least; [lia|]. intros k K. assert (in_order n C k <= t) by (apply in_order_sorted; index).
      unfold y. cases; lra. }
    assert (Rest : (n - i) * 0 <= prefix y n - prefix y i).
    { apply prefix_at_least; [index|]. intros. unfold y. cases; lra. }
    rewrite nat_0, prefix_0 in Done. pose proof (nat_nonneg i).
    assert (Whole : to_nat (floor (t / m)) == floor (t / m)) by (apply to_nat_exact; [apply integer_floor|nra]).
    assert (L : (i <= m * to_nat (floor (t / m)))%nat) by (apply nat_le_iff; rewrite nat_mul, Whole; lra).
    apply block_least, nat_le in L. unfold block. rewrite nat_mul.
    pose proof (floor_bounds (t / m)). assert (m * (t / m) == t) by (field; lra). nra.
  Qed.
End Blocks.

Definition whole_jobs (I : instance) : bool :=
  match shop I, preemption I with Parallel, Never => true | _, _ => false end.

Theorem whole_jobs_count_rule I s : (1 <= machines I)%nat -> whole_jobs I = true -> feasible I s ->
  count_rule (jobs I) (machines I) (completion s).
Proof.
  intros M%nat_positive Whole F t T. set (m := Q_of_nat (machines I)) in *. pose (g := fun u => floor (u / m)).
  assert (G : clock g).
  { intros a b L. apply floor_le, Qmult_le_compat_r; [easy|]. apply Qinv_le_0_compat. lra. }
  assert (Cap := capacity F (fun u => g (Qmin u t)) t). cbv beta in Cap. fold m in Cap.
  rewrite (clock_proper g (Qmin t t) t G), (clock_proper g (Qmin 0 t) 0 G) in Cap by (extremes; lra).
  assert (Zero : g 0 == 0) by (unfold g, Qdiv; now rewrite Qmult_0_l). rewrite Zero in Cap.
  eapply Qle_trans; [|eapply Qle_trans; [apply Cap|unfold g; lra]]; [|unfold clock; intros; apply G; extremes; lra..].
  apply sum_le. intros j J. pose proof (job_disjoint F j) as Apart. cases.
  - assert (U : unbroken m (of_job j s)).
    { generalize (preemption_kept _ _ F j J). unfold whole_jobs, keeps_preemption in *.
      now destruct (shop I), (preemption I). }
    destruct (measure_unbroken g m _ G Apart U (job_work F j J)) as [a E].
    assert (One : g (a + m) == g a + 1).
    { unfold g. rewrite <- floor_shift by apply (integer_nat 1). apply floor_proper. field. lra. }
    apply Qle_trans with (measure g (of_job j s)); [lra|]. apply sum_le. intros p Hp.
    pose proof (proj1 Apart p Hp). apply completion_spec in Hp.
    rewrite (clock_proper g (Qmin (stop p) t) (stop p)), (clock_proper g (Qmin (start p) t) (start p));
      solve [easy|extremes; lra].
  - apply sum_nonneg. intros p ?%Apart. apply -> Qle_minus_iff. apply G. extremes; lra.
Qed.
