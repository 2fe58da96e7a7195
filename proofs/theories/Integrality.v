(** Section 3.2 of the paper: P2 is integral.

    Add the same shift to every prefix sum of x, and round each down. The differences are an integer
    vector. A sum over consecutive places moves to an integer next to it, so that vector is in P2 if x is.
    If K is a common denominator, x is the mean of the vectors for the shifts 0, 1/K, ..., (K-1)/K. *)

From Unitshop Require Export Deadlines.

(** x[a+1] + ... + x[b] *)
Definition stretch (x : nat -> Q) (a b : nat) : Q := prefix x b - prefix x a.

Lemma stretch_one x i : (1 <= i)%nat -> stretch x (i - 1) i == x i.
Proof. intros. unfold stretch. replace i with (S (i - 1)) at 1 3 by lia. rewrite prefix_S. ring. Qed.

(** Every inequality of P2 bounds such a sum by an integer. *)
Lemma P2_by_stretches n m x y : P2 n m x ->
  (forall a b c : nat, c <= stretch x a b -> (a <= b <= n)%nat -> c <= stretch y a b) -> P2 n m y.
Proof.
  intros [Low Windows] Keeps. split.
  - intros i Hi. rewrite <- (stretch_one y) by index. apply Keeps; [|index]. rewrite stretch_one by index. auto.
  - intros mu Mu. specialize (Windows mu Mu). rewrite window_prefix, <- nat_mul in * by lia. apply Keeps; [easy|lia].
Qed.

Definition rounding (x : nat -> Q) (shift : Q) (i : nat) : Q :=
  floor (prefix x i + shift) - floor (prefix x (i - 1) + shift).

Lemma rounding_integer x shift i : is_integer (rounding x shift i).
Proof. apply integer_sub; apply integer_floor. Qed.

Lemma rounding_stretch x shift a b :
  stretch (rounding x shift) a b == floor (prefix x b + shift) - floor (prefix x a + shift).
Proof.
  enough (All : forall k, prefix (rounding x shift) k == floor (prefix x k + shift) - floor (prefix x 0 + shift))
    by (unfold stretch; rewrite !All; ring).
  induction k as [|k IH]; [rewrite prefix_0 at 1; ring|]. rewrite prefix_S at 1. rewrite IH. unfold rounding.
  replace (S k - 1)%nat with k by lia. ring.
Qed.

Lemma rounding_near x shift a b :
  stretch x a b - 1 < stretch (rounding x shift) a b /\ stretch (rounding x shift) a b < stretch x a b + 1.
Proof.
  rewrite rounding_stretch. unfold stretch.
  pose proof (floor_bounds (prefix x a + shift)). pose proof (floor_bounds (prefix x b + shift)). lra.
Qed.

Lemma rounding_keeps x shift a b c : is_integer c ->
  (c <= stretch x a b -> c <= stretch (rounding x shift) a b) /\
  (stretch x a b <= c -> stretch (rounding x shift) a b <= c).
Proof.
  intros C. pose proof (rounding_near x shift a b).
  assert (is_integer (stretch (rounding x shift) a b)).
  { apply integer_sub; apply sum_integer; intros; apply rounding_integer. }
  split; intros; apply integer_gap; easy || lra.
Qed.

Lemma rounding_keeps_place x shift i c : (1 <= i)%nat -> is_integer c ->
  (c <= x i -> c <= rounding x shift i) /\ (x i <= c -> rounding x shift i <= c).
Proof. intros Hi C. generalize (rounding_keeps x shift (i - 1) i c C). now rewrite !stretch_one. Qed.

Lemma rounding_in_P2 n m x shift : P2 n m x -> P2 n m (rounding x shift).
Proof.
  intros P. apply (P2_by_stretches _ _ _ _ P). intros a b c L _. now apply rounding_keeps; [apply integer_nat|].
Qed.

(** Hermite's identity. Raising t by h brings in one term and drops another, which is 1 lower. *)
Lemma floors_add_up (K : nat) h (a : nat) : K * h == 1 -> prefix (fun r => floor (a * h + (r - 1) * h)) K == a.
Proof.
  intros Length. pose proof (nat_nonneg K). assert (0 < h) by nra. induction a as [|a IH].
  - apply sum_zero. intros r R. pose proof (nat_positive r ltac:(index)). pose proof (nat_le r K ltac:(index)).
    rewrite nat_0. pose proof (floor_bounds (0 * h + (r - 1) * h)).
    apply Qle_antisym; apply integer_gap; auto using integer_floor; try apply (integer_nat 0); nra.
  - assert (Step : forall k, prefix (fun r => floor (S a * h + (r - 1) * h)) k ==
                             prefix (fun r => floor (a * h + (r - 1) * h)) k + floor (a * h + k * h) - floor (a * h)).
    { induction k as [|k IHk]; [rewrite !prefix_0, nat_0, Qmult_0_l, Qplus_0_r; ring|]. rewrite !prefix_S, IHk, !nat_S.
      setoid_replace ((a + 1) * h + (k + 1 - 1) * h) with (a * h + (k + 1) * h) by ring.
      setoid_replace (k + 1 - 1) with (Q_of_nat k) by ring. ring. }
    rewrite Step, IH, Length, floor_shift, nat_S by apply (integer_nat 1). ring.
Qed.

Lemma mean_of_roundings n x : (forall i, In i (upto n) -> 0 <= x i) ->
  exists (K : nat) (shift : nat -> Q), 1 <= K /\
    forall i, In i (upto n) -> sum (fun r => rounding x (shift r) i) (upto K) == K * x i.
Proof.
  intros Nonneg. destruct (common_denominator (prefix x) (range 0 n)) as (K & Positive & Multiple).
  exists K, (fun r : nat => (r - 1) * / K). split; [easy|].
  assert (All : forall k, (k <= n)%nat ->
            sum (fun r : nat => floor (prefix x k + (r - 1) * / K)) (upto K) == K * prefix x k).
  { intros k Hk. assert (0 <= prefix x k) by (apply sum_nonneg; intros; apply Nonneg; index).
    pose proof (to_nat_exact _ (Multiple k ltac:(index)) ltac:(nra)) as Exact.
    rewrite <- Exact, <- (floors_add_up K (/ K) (to_nat _)) by (field; lra). apply sum_ext. intros r _.
    apply floor_proper. rewrite Exact. field. lra. }
  intros i Hi. unfold rounding. rewrite sum_sub, !All, <- (stretch_one x i) by index. unfold stretch. ring.
Qed.

(** Each point of P2 is the mean of some integer points of P2. *)
Theorem P2_integral n m x : P2 n m x ->
  exists (K : nat) (y : nat -> nat -> Q), 1 <= K /\ (forall r, P2 n m (y r) /\ forall i, is_integer (y r i)) /\
    forall i, In i (upto n) -> sum (fun r => y r i) (upto K) == K * x i.
Proof.
  intros P. destruct (mean_of_roundings n x) as (K & shift & Positive & Mean).
  { intros i Low%P. pose proof (nat_nonneg (lo m i)). lra. }
  exists K, (fun r => rounding x (shift r)). auto using rounding_in_P2, rounding_integer.
Qed.

(** A vertex is a point that cannot move both ways along any line. *)
Definition vertex (n : nat) (P : (nat -> Q) -> Prop) (x : nat -> Q) : Prop :=
  P x /\ forall d, P (fun i => x i + d i) -> P (fun i => x i - d i) -> forall i, In i (upto n) -> d i == 0.

Theorem P2_vertices_are_integer n m x : vertex n (P2 n m) x -> forall i, In i (upto n) -> is_integer (x i).
Proof.
  intros [P Stuck] i Hi. destruct (common_denominator (prefix x) (range 0 n)) as (K & Positive & Multiple).
  destruct (chord 1 K) as [h Length]; [lra|]. assert (0 < h /\ h <= 1) as [] by (split; nra).
  (* An inequality that is tight at x is tight at its rounding, and any other has a slack of h or more. *)
  assert (Both : forall e y, - h <= e /\ e <= h -> (forall k, y k == x k + e * (rounding x 0 k - x k)) -> P2 n m y).
  { intros e y E Y. apply (P2_by_stretches _ _ _ _ P). intros a b c Holds Range.
    assert (Moved : stretch y a b == stretch x a b + e * (stretch (rounding x 0) a b - stretch x a b)).
    { unfold stretch, prefix. rewrite !(sum_ext y _ _ (fun k _ => Y k)), !sum_add, !sum_scale, !sum_sub. ring. }
    rewrite Moved. destruct (Qlt_le_dec c (stretch x a b)) as [Slack|Tight].
    - assert (Whole : K * c + 1 <= K * prefix x b - K * prefix x a).
      { apply integer_gap; [|apply integer_sub; apply Multiple; index|].
        2: unfold stretch in Slack; clear - Slack Positive; nra.
        exists (Z.of_nat (S (K * c))). fold (Q_of_nat (S (K * c))). now rewrite nat_S, nat_mul. }
      assert (Room : c + h <= stretch x a b).
      { apply (Qmult_le_l _ _ K); [lra|]. unfold stretch. lra. }
      pose proof (rounding_near x 0 a b) as Near. clear - Room Near E. destruct (Qlt_le_dec e 0); nra.
    - destruct (rounding_keeps x 0 a b c (integer_nat c)) as [Above Under].
      setoid_replace (stretch (rounding x 0) a b - stretch x a b) with 0 by (apply Qle_antisym; intuition lra). lra. }
  assert (Zero : h * (rounding x 0 i - x i) == 0).
  { apply (Stuck (fun k => h * (rounding x 0 k - x k))); [apply (Both h)|apply (Both (- h))|easy]; intros; lra. }
  destruct (rounding_integer x 0 i) as [z Z]. exists z. rewrite <- Z. apply Qmult_integral in Zero as []; lra.
Qed.

(** Some number of a list is no more than its mean. *)
Lemma below_mean (f : nat -> Q) (K : nat) : exists r, K * f r <= sum f (upto K).
Proof.
  change (exists r, K * f r <= prefix f K). induction K as [|K [r IH]]; [exists O; rewrite prefix_0, nat_0; lra|].
  pose proof (nat_nonneg K).
  destruct (Qlt_le_dec (f r) (f (S K))); [exists r|exists (S K)]; rewrite prefix_S, nat_S; nra.
Qed.

(** For any linear cost, some rounding of x is an integer point that costs no more. *)
Theorem integer_point_as_good n m x (slope : nat -> Q) : P2 n m x ->
  exists y, P2 n m y /\ (forall i, is_integer (y i)) /\
    (forall i c, In i (upto n) -> is_integer c -> (c <= x i -> c <= y i) /\ (x i <= c -> y i <= c)) /\
    sum (fun i => slope i * y i) (upto n) <= sum (fun i => slope i * x i) (upto n).
Proof.
  intros P. destruct (mean_of_roundings n x) as (K & shift & Positive & Mean).
  { intros i Low%P. pose proof (nat_nonneg (lo m i)). lra. }
  destruct (below_mean (fun r => sum (fun i => slope i * rounding x (shift r) i) (upto n)) K) as [r Least].
  exists (rounding x (shift r)). split; [now apply rounding_in_P2|]. split; [apply rounding_integer|]. split.
  - intros. apply rounding_keeps_place; [index|easy].
  - apply (Qmult_le_l _ _ K); [lra|]. eapply Qle_trans; [apply Least|]. rewrite sum_swap, <- sum_scale.
    apply sum_le. intros i Hi. rewrite sum_scale, (Mean i Hi). lra.
Qed.
