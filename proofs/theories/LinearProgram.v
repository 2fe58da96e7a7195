(** Section 4.1 of the paper: for convex costs, the linear program (16) has the optimum of the integer problem.

    Its variable y[i][k] is how much place i takes of its k-th unit of time after max(i, m). An integer point
    takes whole units from the first on. Any other choice costs at least the straight line between the two
    nearest such points, since the units get dearer, and rounding in P2 loses nothing against those lines. *)

From Unitshop Require Export Reductions Integrality.

Definition first_units (c k : nat) : Q := if (k <=? c)%nat then 1 else 0.

Lemma first_units_cost (g : nat -> Q) c count :
  prefix (fun k => (g k - g (k - 1)%nat) * first_units c k) count == g (Nat.min count c) - g O.
Proof.
  induction count as [|k IH]; [rewrite prefix_0; cbn [Nat.min]; ring|]. rewrite prefix_S, IH. unfold first_units.
  replace (S k - 1)%nat with k by lia. cases; [rewrite !Nat.min_l by lia|rewrite !Nat.min_r by lia]; ring.
Qed.

Lemma first_units_count (c count : nat) : (c <= count)%nat -> prefix (first_units c) count == c.
Proof.
  intros C. pose proof (first_units_cost Q_of_nat c count) as Sum. rewrite Nat.min_r, nat_0 in Sum by easy.
  transitivity (c - 0); [rewrite <- Sum|ring]. apply sum_ext. intros k K. rewrite nat_sub, nat_S, nat_0 by index. ring.
Qed.

Section LinearProgram.
  Variables (n m : nat) (f : nat -> Q -> Q).
  Hypothesis M : (1 <= m)%nat.
  Hypothesis Respects : forall i, Proper (Qeq ==> Qeq) (f i).
  Hypothesis Convex : forall i, In i (upto n) -> convex_on (lo m i) (hi m i) (f i).

  Let at_unit i k : Q := f i (lo m i + k)%nat.

  (** The paper's coefficient of y[i][k], with the weight in it. *)
  Definition xi (i k : nat) : Q := at_unit i k - at_unit i (k - 1).

  Definition lp_point (y : nat -> nat -> Q) (i : nat) : Q := lo m i + prefix (y i) (beta m i).
  Definition lp_feasible (y : nat -> nat -> Q) : Prop :=
    (forall i k, 0 <= y i k /\ y i k <= 1) /\ windows_hold n m (lp_point y).

  (** The objective of (16), with the constant that the paper leaves out. *)
  Definition lp_cost (y : nat -> nat -> Q) : Q :=
    sum (fun i => at_unit i 0 + prefix (fun k => xi i k * y i k) (beta m i)) (upto n).

  Definition integer_point (x : nat -> Q) : Prop :=
    P2 n m x /\ forall i, In i (upto n) -> is_integer (x i) /\ x i <= hi m i.

  Lemma units_of x i : integer_point x -> In i (upto n) ->
    let c := to_nat (x i - lo m i) in c == x i - lo m i /\ (c <= beta m i)%nat /\ f i (x i) == at_unit i c.
  Proof.
    intros [[Low _] Range] Hi c. destruct (Range i Hi) as [Whole Top]. specialize (Low i Hi).
    assert (E : c == x i - lo m i) by (apply to_nat_exact; [auto using integer_sub, integer_nat|lra]).
    rewrite <- beta_fills, nat_add in Top by index. split; [easy|]. split; [apply nat_le_iff; lra|].
    apply Respects. rewrite nat_add. lra.
  Qed.

  Theorem integer_point_in_program x : integer_point x ->
    exists y, lp_feasible y /\ lp_cost y == sum (fun i => f i (x i)) (upto n).
  Proof.
    intros X. exists (fun i => first_units (to_nat (x i - lo m i))). split; [split|].
    - intros. unfold first_units. cases; lra.
    - intros mu Mu. eapply Qle_trans; [now apply X|]. apply window_le; [lia|]. intros i Hi.
      destruct (units_of x i X ltac:(index)) as (? & ? & _). unfold lp_point. rewrite first_units_count by easy. lra.
    - apply sum_ext. intros i Hi. destruct (units_of x i X Hi) as (_ & ? & ->). unfold xi.
      rewrite (first_units_cost (at_unit i)), Nat.min_r by easy. ring.
  Qed.

  Lemma units_get_dearer i k l : In i (upto n) -> (1 <= k <= l)%nat -> (l <= beta m i)%nat -> xi i k <= xi i l.
  Proof.
    intros Hi K L. pose proof (beta_fills m i M ltac:(index)).
    assert (Unit : forall u, (1 <= u)%nat -> (lo m i + u)%nat - (lo m i + (u - 1))%nat == 1).
    { intros u U. replace (lo m i + u)%nat with (S (lo m i + (u - 1))) by lia. rewrite nat_S. ring. }
    pose proof (Unit k ltac:(lia)) as Uk. pose proof (Unit l ltac:(lia)) as Ul.
    rewrite <- (Qmult_1_r (xi i k)), <- Ul.
    apply (Convex i Hi _ (lo m i + (k - 1))%nat (lo m i + k)%nat); try (apply nat_le; lia); try lra.
    rewrite Uk, Qmult_1_r. apply Qle_refl.
  Qed.

  (** [t] is the unit that lies between [c] and its neighbour. *)
  Lemma above_the_line i (y : nat -> Q) (c t : nat) : In i (upto n) -> (forall k, 0 <= y k /\ y k <= 1) ->
    (c <= t <= S c)%nat -> (t <= beta m i)%nat -> (1 <= beta m i -> 1 <= t)%nat ->
    at_unit i c + xi i t * (prefix y (beta m i) - c) <= at_unit i 0 + prefix (fun k => xi i k * y k) (beta m i).
  Proof.
    intros Hi Y C T Some. pose proof (first_units_cost (at_unit i) c (beta m i)) as Cost.
    rewrite Nat.min_r in Cost by lia.
    rewrite <- (first_units_count c (beta m i)) at 1 by lia. unfold prefix in *.
    enough (L : sum (fun k => xi i t * (y k - first_units c k)) (upto (beta m i)) <=
                sum (fun k => xi i k * y k - (at_unit i k - at_unit i (k - 1)) * first_units c k) (upto (beta m i)))
      by (rewrite sum_scale, !sum_sub in L; lra).
    apply sum_le. intros k K. fold (xi i k). specialize (Y k). unfold first_units. cases.
    - pose proof (units_get_dearer i k t Hi ltac:(index) T) as L. clear - L Y. nra.
    - pose proof (units_get_dearer i t k Hi ltac:(index) ltac:(index)) as L. clear - L Y. nra.
  Qed.

  Theorem program_gives_integer_point y : lp_feasible y ->
    exists x, integer_point x /\ sum (fun i => f i (x i)) (upto n) <= lp_cost y.
  Proof.
    intros [Y Windows]. pose (total i := prefix (y i) (beta m i)).
    assert (Total : forall i, 0 <= total i /\ total i <= beta m i).
    { intros i. split; [apply sum_nonneg; intros; apply Y|]. rewrite <- (Qmult_1_r (beta m i)), <- sum_upto_const.
      apply sum_le. intros. apply Y. }
    pose (unit i := Nat.min (S (to_nat (total i / 1))) (beta m i)).
    destruct (integer_point_as_good n m (lp_point y) (fun i => xi i (unit i))) as (x & P & Whole & Near & Cheaper).
    { split; [|easy]. intros i _. specialize (Total i). unfold lp_point, total in *. lra. }
    assert (X : integer_point x).
    { split; [easy|]. intros i Hi. split; [easy|]. apply Near; [easy|apply integer_nat|].
      rewrite <- beta_fills, nat_add by index. specialize (Total i). unfold lp_point, total in *. lra. }
    exists x. split; [easy|].
    enough (L : sum (fun i => f i (x i) + (xi i (unit i) * lp_point y i - xi i (unit i) * x i)) (upto n) <= lp_cost y)
      by (rewrite sum_add, sum_sub in L; lra).
    apply sum_le. intros i Hi. destruct (units_of x i X Hi) as (E & Within & ->). set (c := to_nat (x i - lo m i)) in *.
    pose proof (slot_of_time (total i) 1 (proj1 (Total i)) eq_refl) as Floor. set (u := to_nat (total i / 1)) in *.
    assert (u <= c)%nat.
    { apply nat_le_iff. destruct (Near i (lo m i + u)%nat Hi (integer_nat _)) as [L _].
      rewrite nat_add in L. unfold lp_point, total in *. lra. }
    assert (c <= S u)%nat.
    { apply nat_le_iff. destruct (Near i (lo m i + S u)%nat Hi (integer_nat _)) as [_ L].
      rewrite nat_add, nat_S in *. unfold lp_point, total in *. lra. }
    eapply Qle_trans; [|apply (above_the_line i (y i) c (unit i) Hi (Y i)); unfold unit; fold u; lia].
    rewrite E. unfold lp_point. lra.
  Qed.
End LinearProgram.
