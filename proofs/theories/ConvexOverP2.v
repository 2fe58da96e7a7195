(** For convex, agreeable costs, P2 has no lower minimum than P1. Sections 3.2 and 4 of the paper say so of
    all costs, which [P2_undercuts_schedules] refutes.

    Take the first place i of a point of P2 with x[i] > x[i+1]. The window that ends at i is slack, so a
    step of 1/K can move from x[i] to x[i+1], where K is a common denominator. That costs no more, and
    after enough steps the point is sorted. *)

From Unitshop Require Export Deadlines Exchange.

Lemma first_inversion n x : sorted n x \/ exists i, (1 <= i < n)%nat /\ sorted i x /\ x (S i) < x i.
Proof.
  induction n as [|n [Sorted|(i & ? & ?)]]; [left; intros ? ? ?; lia| |right; exists i; split; [lia|easy]].
  destruct (Nat.eq_dec n 0) as [->|]; [left; apply sorted_by_steps; lia|].
  destruct (Qlt_le_dec (x (S n)) (x n)); [right; exists n; split; [lia|easy]|left].
  apply sorted_by_steps. intros i Hi. destruct (Nat.eq_dec i n) as [->|]; [easy|]. apply Sorted; lia.
Qed.

Definition transfer (x : nat -> Q) (i : nat) (h : Q) (k : nat) : Q :=
  if i =? k then x k - h else if S i =? k then x k + h else x k.

Lemma transfer_prefix x i h k : (1 <= i)%nat -> prefix (transfer x i h) k == prefix x k - if k =? i then h else 0.
Proof.
  intros Hi. induction k as [|k IH]; [rewrite !prefix_0; cases; lia || ring|].
  rewrite !prefix_S, IH. unfold transfer. cases; lia || ring.
Qed.

Lemma transfer_sum (g : nat -> Q -> Q) n x i h : (1 <= i < n)%nat ->
  sum (fun k => g k (transfer x i h k)) (upto n) ==
  sum (fun k => g k (x k)) (upto n) + (g i (x i - h) - g i (x i)) + (g (S i) (x (S i) + h) - g (S i) (x (S i))).
Proof.
  intros Hi. rewrite <- (sum_single (fun k => g k (x k - h) - g k (x k)) i n) by index.
  rewrite <- (sum_single (fun k => g k (x k + h) - g k (x k)) (S i) n), <- !sum_add by index.
  apply sum_ext. intros k _. unfold transfer. cases; lia || ring.
Qed.

Section Sorting.
  Variables (n m : nat) (top : Q) (f : nat -> Q -> Q).
  Hypothesis M : (1 <= m)%nat.
  Hypothesis Agree : agreeable n m top f.
  Hypothesis Convex : forall i, In i (upto n) -> convex_on m top (f i).

  Notation value x := (sum (fun i => f i (x i)) (upto n)).

  Lemma P2_least x i : P2 n m x -> In i (upto n) -> m <= x i.
  Proof. intros P Low%P. eapply Qle_trans; [apply nat_le, Nat.le_max_r|apply Low]. Qed.

  Lemma slack_at_inversion x (i : nat) : P2 n m x -> (m < i < n)%nat -> sorted i x -> x (S i) < x i ->
    i * m < window m x i.
  Proof.
    intros P Hi Sorted Drop.
    assert (Holds : forall k : nat, (m <= k <= n)%nat -> k * m <= prefix x k - prefix x (k - m)).
    { intros k K. destruct (Nat.eq_dec k m) as [->|]; [|rewrite <- window_prefix by lia; apply P; lia].
      pose proof (prefix_at_least x 0 m m ltac:(lia) ltac:(intros; apply P2_least; [easy|index])) as First.
      rewrite Nat.sub_diag. rewrite nat_0 in First. lra. }
    rewrite window_prefix by lia. destruct i as [|k]; [lia|].
    generalize (Holds k ltac:(lia)), (Holds (S (S k)) ltac:(lia)),
      (Sorted (S (k - m)) (S (S (k - m))) ltac:(lia) ltac:(lia)).
    rewrite !Nat.sub_succ_l, !prefix_S, !nat_S by lia. lra.
  Qed.

  Section Step.
    Variables (K : nat) (h : Q).
    Hypothesis Length : K * h == 1.

    Record fine (x : nat -> Q) : Prop := {
      fine_P2 : P2 n m x;
      fine_top : forall i, In i (upto n) -> x i <= top;
      fine_grid : forall i, In i (upto n) -> is_integer (K * x i) }.

    Lemma step_positive : 0 < h /\ 0 < K.
    Proof. pose proof (nat_nonneg K). assert (0 < h) by nra. split; [easy|]. apply (Qmult_lt_r _ _ h); lra. Qed.

    Lemma whole_step a b : is_integer (K * a) -> is_integer (K * b) -> a < b -> a + h <= b.
    Proof.
      intros A B L. destruct step_positive as [_ Positive]. apply (Qmult_le_l _ _ K); [easy|].
      apply (Qmult_lt_l _ _ K) in L; [|easy].
      pose proof (integer_gap _ _ (integer_add _ _ A (integer_nat 1 : is_integer 1)) B). lra.
    Qed.

    Lemma transfer_step x i : fine x -> (1 <= i < n)%nat -> sorted i x -> x (S i) < x i ->
      fine (transfer x i h) /\ value (transfer x i h) <= value x.
    Proof.
      intros [P Top Grid] Hi Sorted Drop. destruct step_positive as [H _].
      pose proof (whole_step _ _ (Grid (S i) ltac:(index)) (Grid i ltac:(index)) Drop) as Gap.
      pose proof (Top i ltac:(index)). split; [split; [split|..]|].
      - intros k Low%P. unfold transfer. cases; subst; try lra. pose proof (proj1 P (S k) ltac:(index)).
        pose proof (nat_le (lo m k) (lo m (S k)) ltac:(unfold lo; lia)). lra.
      - intros mu Mu. pose proof (proj2 P mu Mu) as Holds. rewrite window_prefix, !transfer_prefix by lia.
        destruct (Nat.eqb_spec mu i) as [->|]; [|rewrite window_prefix in Holds by lia; cases; lra].
        assert (Room : i * m + h <= window m x i).
        { apply whole_step; [exists (Z.of_nat (K * (i * m))); now rewrite <- !nat_mul| |now apply slack_at_inversion].
          destruct (sum_integer (fun k => K * x k) (seq (S (i - m)) m)) as [z Z]; [intros; apply Grid; index|].
          exists z. now rewrite <- Z, sum_scale. }
        rewrite window_prefix in Room by lia. cases; lra.
      - intros k ?%Top. unfold transfer. cases; subst; lra.
      - intros k [z Z]%Grid. unfold transfer. cases; [exists (z + -1)%Z|exists (z + 1)%Z|now exists z];
          rewrite inject_Z_plus, <- Z; unfold inject_Z; lra.
      - rewrite transfer_sum by easy. pose proof (P2_least x (S i) P ltac:(index)).
        pose proof (Agree i Hi (x (S i)) (x (S i) + h) ltac:(lra) ltac:(lra) ltac:(lra)) as Steeper.
        cbv beta in Steeper.
        destruct (chord (f i (x (S i) + h) - f i (x (S i))) h H) as [s Slope].
        assert (s * (x i - (x i - h)) <= f i (x i) - f i (x i - h)); [|lra].
        apply (Convex i ltac:(index) s (x (S i)) (x (S i) + h)); lra.
    Qed.

    Lemma steps_sort x : fine x -> exists y, fine y /\ sorted n y /\ value y <= value x.
    Proof.
      pose (lead x := sum (fun i : nat => (n - i) * x i) (upto n)). destruct step_positive as [H Positive].
      assert (Nonneg : forall y, fine y -> 0 <= lead y).
      { intros y [P _ _]. apply sum_nonneg. intros i Hi. pose proof (P2_least y i P Hi). pose proof (nat_nonneg m).
        pose proof (nat_le i n ltac:(index)). apply Qmult_le_0_compat; lra. }
      intros Fine. destruct (enough_steps (lead x) h H) as [k Fuel]. revert x Fine Fuel.
      induction k as [|k IH]; intros x Fine Fuel; [specialize (Nonneg x Fine); rewrite nat_0 in Fuel; lra|].
      destruct (first_inversion n x) as [|(i & Hi & Sorted & Drop)]; [exists x; split; [|split]; easy || lra|].
      destruct (transfer_step x i) as [Fine' Cheaper]; [easy..|]. destruct (IH _ Fine') as (y & ? & ? & ?).
      - unfold lead in *. rewrite (transfer_sum (fun i c => (n - i) * c)) by easy. rewrite nat_S in *. lra.
      - exists y. do 2 (split; [easy|]). lra.
    Qed.
  End Step.

  Theorem convex_P2_to_P1 whole x : P2 n m x -> on_grid whole n x -> (forall i, In i (upto n) -> x i <= top) ->
    exists y, P1 n m y /\ on_grid whole n y /\ value y <= value x.
  Proof.
    intros P Grid Top. destruct (grid_denominator whole n x Grid) as (K & Positive & One & Multiple).
    destruct (steps_sort K (/ K) ltac:(field; lra) x) as (y & [Py _ Fine] & Sorted & Cheaper); [easy|].
    exists y. split; [split; [easy|intros; now apply P2_least|apply Py]|]. split; [|easy].
    intros ->%One i [z Z]%Fine. exists z. rewrite <- Z. symmetry. apply Qmult_1_l.
  Qed.
End Sorting.
