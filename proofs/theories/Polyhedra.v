(** The polyhedra P1 and P2 of the paper. A sorted vector lies in P1 exactly when it obeys the
    load rule, and P1 lies in P2. *)

From Unitshop Require Export Load.

(** The bounds of Theorem 3 on place [i]. *)
Definition lo (m i : nat) : nat := Nat.max i m.
Definition hi (m i : nat) : nat := i + m - 1.

(** x[mu-m+1] + ... + x[mu] *)
Definition window (m : nat) (x : nat -> Q) (mu : nat) : Q := sum x (seq (S (mu - m)) m).

Definition sorted (n : nat) (x : nat -> Q) : Prop := forall i k, (1 <= i)%nat -> (i <= k <= n)%nat -> x i <= x k.

Definition windows_hold (n m : nat) (x : nat -> Q) : Prop :=
  forall mu : nat, (m < mu <= n)%nat -> mu * m <= window m x mu.

Record P1 (n m : nat) (x : nat -> Q) : Prop := {
  P1_sorted : sorted n x;
  P1_least : forall i, In i (upto n) -> m <= x i;
  P1_windows : windows_hold n m x }.

Definition P2 (n m : nat) (x : nat -> Q) : Prop := (forall i, In i (upto n) -> lo m i <= x i) /\ windows_hold n m x.

Lemma window_prefix m x mu : (m <= mu)%nat -> window m x mu == prefix x mu - prefix x (mu - m).
Proof. intros. rewrite prefix_diff by lia. now replace (mu - (mu - m))%nat with m by lia. Qed.

Lemma window_le m x y mu : (m <= mu)%nat -> (forall i, (mu - m < i <= mu)%nat -> x i <= y i) ->
  window m x mu <= window m y mu.
Proof. intros L B. apply sum_le. intros. apply B. index. Qed.

Lemma window_const m t mu : window m (fun _ => t) mu == m * t.
Proof. unfold window. now rewrite sum_const, seq_length. Qed.

Lemma window_sub m x y mu : window m (fun i => x i - y i) mu == window m x mu - window m y mu.
Proof. apply sum_sub. Qed.

Lemma sorted_by_steps n x : (forall i, (1 <= i < n)%nat -> x i <= x (S i)) -> sorted n x.
Proof.
  intros Step i k Hi [L N]. induction L; [lra|]. eapply Qle_trans; [apply IHL|apply Step]; lia.
Qed.

Section Polyhedra.
  Context {n m : nat} (M : (1 <= m)%nat).

  Theorem P1_in_P2 x : P1 n m x -> P2 n m x.
  Proof.
    intros [Sorted Least Windows]. split; [|easy]. intros i Hi. unfold lo.
    destruct (Nat.max_spec_le i m) as [[_ ->]|[L ->]]; [auto|]. destruct (Nat.eq_dec i m) as [->|]; [auto|].
    assert (W : window m x i <= window m (fun _ => x i) i) by (apply window_le; [easy|]; intros; apply Sorted; index).
    rewrite window_const in W. specialize (Windows i ltac:(index)). pose proof (nat_positive m M). nra.
  Qed.

  Theorem load_rule_P1 x : sorted n x -> load_rule n m x -> P1 n m x.
  Proof.
    intros Sorted Load. pose proof (nat_positive m M).
    assert (Part : forall t k, 0 <= t -> (k <= n)%nat -> prefix (fun i => owed m t (x i)) k <= m * t).
    { intros t k T K. specialize (Load t T). fold (prefix (fun i => owed m t (x i)) n) in Load.
      pose proof (prefix_at_least (fun i => owed m t (x i)) k n 0 K (fun _ _ => Q.le_max_l _ _)). lra. }
    assert (Least : forall i, In i (upto n) -> m <= x i).
    { intros i Hi. specialize (Part 0 1%nat (Qle_refl _) ltac:(index)). rewrite prefix_S, prefix_0 in Part.
      specialize (Sorted 1%nat i (le_n _) ltac:(index)). revert Part. unfold owed. extremes; lra. }
    split; [easy..|]. intros mu Mu. pose (t := x (mu - m)%nat). pose (y := fun i => owed m t (x i)).
    assert (T : m <= t) by (apply Least; index). specialize (Part t mu ltac:(lra) ltac:(lia)). fold y in Part.
    assert (Done : ((mu - m)%nat - O) * m <= prefix y (mu - m) - prefix y 0).
    { apply prefix_at_least; [lia|]. intros i Hi. assert (x i <= t) by (apply Sorted; lia).
      unfold y, owed. extremes; lra. }
    assert (Begun : window m (fun i => t + m - x i) mu <= window m y mu).
    { apply window_le; [lia|]. intros i Hi. assert (t <= x i) by (apply Sorted; lia). unfold y, owed. extremes; lra. }
    rewrite window_sub, window_const, (window_prefix m y) in Begun by lia.
    rewrite nat_sub, nat_0, prefix_0 in Done by lia. lra.
  Qed.

  Theorem P1_load_rule x : P1 n m x -> load_rule n m x.
  Proof.
    intros [Sorted Least Windows] t T. pose proof (nat_positive m M). pose (y := fun i => owed m t (x i)).
    enough (All : forall k, (k <= n)%nat -> prefix y k <= m * t) by now apply All.
    induction k as [|k IH]; intros K; [rewrite prefix_0; nra|].
    destruct (Qlt_le_dec (t + m) (x (S k))) as [Late|Early].
    { rewrite prefix_S. specialize (IH ltac:(lia)). unfold y at 2. unfold owed. extremes; lra. }
    destruct (le_lt_dec (S k) m) as [Few%nat_le|Many].
    - assert (Each : prefix y (S k) - prefix y 0 <= (S k - O) * t).
      { apply prefix_at_most; [lia|]. intros i Hi. specialize (Least i ltac:(index)). unfold y, owed. extremes; lra. }
      rewrite prefix_0, nat_0 in Each. nra.
    - assert (Done : prefix y (S k - m) - prefix y 0 <= ((S k - m)%nat - O) * m).
      { apply prefix_at_most; [lia|]. intros. unfold y, owed. extremes; lra. }
      assert (Begun : window m y (S k) <= window m (fun i => t + m - x i) (S k)).
      { apply window_le; [lia|]. intros i Hi. assert (x i <= x (S k)) by (apply Sorted; lia).
        unfold y, owed. extremes; lra. }
      rewrite window_sub, window_const, (window_prefix m y) in Begun by lia.
      rewrite nat_sub, nat_0, prefix_0 in Done by lia. specialize (Windows (S k) ltac:(lia)). lra.
  Qed.
End Polyhedra.

(** * Sorting a vector *)

Definition order_by (n : nat) (C : nat -> Q) : list nat := sort C (range 1 n).

(** The [i]-th smallest of C[1], ..., C[n]. *)
Definition in_order (n : nat) (C : nat -> Q) (i : nat) : Q := C (job_in (order_by n C) i).

Lemma order_by_is_order n C : is_order n (order_by n C).
Proof. unfold order_by. rewrite range_upto. apply sort_permutation. Qed.

Lemma in_order_sorted n C : sorted n (in_order n C).
Proof.
  apply sorted_by_steps. intros i Hi. apply (pairs_nth _ _ _ (sort_sorted C (range 1 n))).
  fold (order_by n C). rewrite (order_length (order_by_is_order n C)). lia.
Qed.

Lemma sum_in_order n C (g : Q -> Q) : sum (fun i => g (in_order n C i)) (upto n) == sum (fun j => g (C j)) (upto n).
Proof. apply (sum_permuted n _ (fun j => g (C j))), job_in_permutes, order_by_is_order. Qed.

(** A vector, in any order, obeys the load rule exactly when it lies in P1 once sorted. *)
Theorem load_rule_iff_P1 n m C : (1 <= m)%nat -> load_rule n m C <-> P1 n m (in_order n C).
Proof.
  intros M. split.
  - intros Load. apply (load_rule_P1 M); [apply in_order_sorted|]. intros t T. rewrite sum_in_order. auto.
  - intros Load%(P1_load_rule M) t T. rewrite <- sum_in_order. auto.
Qed.

(** Result B of the paper, from schedules to the polyhedra. *)
Theorem feasible_in_polyhedra I s : (1 <= machines I)%nat -> feasible I s ->
  let x := in_order (jobs I) (completion s) in P1 (jobs I) (machines I) x /\ P2 (jobs I) (machines I) x.
Proof. intros M P%feasible_load_rule%load_rule_iff_P1; [|easy]. split; [|apply P1_in_P2]; easy. Qed.

(** * Deciding membership *)

(** The sum of each window, from the one before it: one place enters, and one leaves. *)
Definition window_sums (n m : nat) (x : nat -> Q) : table Q :=
  scan n (fun i before => qadd before (if (i <=? m)%nat then x i else qsub (x i) (x (i - m)%nat))) 0.

Lemma get_window_sums n m x mu : (m <= mu)%nat -> get (window_sums n m x) mu == window m x mu.
Proof.
  intros L. rewrite window_prefix by easy. clear L. unfold window_sums.
  apply (scan_induction (fun i s => s == prefix x i - prefix x (i - m))); [easy|]. intros i s E. cases; plain.
  - replace (S i - m)%nat with (i - m)%nat by lia. rewrite prefix_S. lra.
  - replace (S i - m)%nat with (S (i - m)) by lia. rewrite !prefix_S. lra.
Qed.

Definition windows_holdb (n m : nat) (x : nat -> Q) : bool :=
  let sums := window_sums n m x in forallb (fun mu : nat => mu * m <=? get sums mu) (range (S m) n).

Definition P1b (n m : nat) (x : nat -> Q) : bool :=
  forallb (fun i => x i <=? x (S i)) (range 1 (n - 1)) && forallb (fun i => m <=? x i) (range 1 n) &&
  windows_holdb n m x.

Definition P2b (n m : nat) (x : nat -> Q) : bool := forallb (fun i => lo m i <=? x i) (upto n) && windows_holdb n m x.

Lemma windows_holdb_iff n m x : windows_holdb n m x = true <-> windows_hold n m x.
Proof.
  unfold windows_holdb. rewrite forallb_forall. setoid_rewrite Qle_bool_iff.
  split; intros W mu Mu; [rewrite <- (get_window_sums n) by lia|rewrite get_window_sums by index]; apply W; index.
Qed.

Lemma P1b_iff n m x : P1b n m x = true <-> P1 n m x.
Proof.
  unfold P1b. rewrite !range_upto, !andb_true_iff, windows_holdb_iff, !forallb_forall. setoid_rewrite Qle_bool_iff.
  split.
  - intros [[Steps ?] ?]. split; [|easy..]. apply sorted_by_steps. intros. apply Steps. index.
  - intros [Sorted ? ?]. repeat split; [|easy..]. intros. apply Sorted; index.
Qed.

Lemma P2b_iff n m x : P2b n m x = true <-> P2 n m x.
Proof. unfold P2b. rewrite andb_true_iff, windows_holdb_iff, forallb_forall. now setoid_rewrite Qle_bool_iff. Qed.
