(** Facts and tactics for rationals: comparisons, naturals as rationals, and rounding down. *)

From Coq Require Export Qround Lia Lqa Bool Permutation.
From Unitshop Require Export Lists Optima.

Infix "<=?" := Qle_bool : Q_scope.
Infix "==?" := Qeq_bool (at level 70) : Q_scope.
Notation "a <? b" := (negb (Qle_bool b a)) : Q_scope.

Lemma Qleb_spec a b : BoolSpec (a <= b) (b < a) (a <=? b).
Proof.
  destruct (a <=? b) eqn:E; constructor; [now apply Qle_bool_iff|].
  apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma Qleb_false a b : (a <=? b) = false <-> b < a.
Proof. destruct (Qleb_spec a b); split; try easy; lra. Qed.

(** Turn true tests among the hypotheses into propositions. *)
Ltac tests := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_true_iff in H; destruct H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : (_ <=? _) = true |- _ => apply Qle_bool_iff in H
  | H : (_ <=? _) = false |- _ => apply Qleb_false in H
  | H : (_ ==? _) = true |- _ => apply Qeq_bool_iff in H
  | H : (_ <=? _)%nat = true |- _ => apply Nat.leb_le in H
  | H : (_ <? _)%nat = true |- _ => apply Nat.ltb_lt in H
  | H : (_ =? _)%nat = true |- _ => apply Nat.eqb_eq in H
  end.

(** Split on each comparison in the goal. *)
Ltac cases := repeat match goal with
  | |- context [?a <=? ?b] => destruct (Qleb_spec a b)
  | |- context [(?a <=? ?b)%nat] => destruct (Nat.leb_spec a b)
  | |- context [(?a <? ?b)%nat] => destruct (Nat.ltb_spec a b)
  | |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b)
  end; cbn [andb orb negb].

(** Split on each minimum and maximum. *)
Ltac extremes := repeat match goal with
  | |- context [Qmin ?a ?b] => generalize (Q.min_spec a b); generalize (Qmin a b); intros ? [[? ?]|[? ?]]
  | |- context [Qmax ?a ?b] => generalize (Q.max_spec a b); generalize (Qmax a b); intros ? [[? ?]|[? ?]]
  end.

(** * Naturals *)

Lemma nat_0 : O == 0.
Proof. reflexivity. Qed.

Lemma nat_add (a b : nat) : (a + b)%nat == a + b.
Proof. unfold Q_of_nat. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma nat_S (a : nat) : S a == a + 1.
Proof. now rewrite <- Nat.add_1_r, nat_add. Qed.

Lemma nat_mul (a b : nat) : (a * b)%nat == a * b.
Proof. unfold Q_of_nat. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma nat_sub (a b : nat) : (b <= a)%nat -> (a - b)%nat == a - b.
Proof. intros. replace a with (a - b + b)%nat at 2 by lia. rewrite nat_add. ring. Qed.

Lemma nat_le_iff (a b : nat) : (a <= b)%nat <-> a <= b.
Proof. unfold Q_of_nat. rewrite <- Zle_Qle. lia. Qed.

Lemma nat_le (a b : nat) : (a <= b)%nat -> a <= b.
Proof. apply nat_le_iff. Qed.

Lemma nat_lt (a b : nat) : (a < b)%nat -> a + 1 <= b.
Proof. rewrite <- nat_S. apply nat_le. Qed.

Lemma nat_nonneg (a : nat) : 0 <= a.
Proof. apply (nat_le 0). lia. Qed.

Lemma nat_positive (a : nat) : (1 <= a)%nat -> 1 <= a.
Proof. apply (nat_le 1). Qed.

Lemma in_upto i n : In i (upto n) <-> (1 <= i <= n)%nat.
Proof. unfold upto. rewrite in_seq. lia. Qed.

(** The list a, ..., b. The checker writes [range 1 n] for [upto n], because it needs no deep recursion. *)
Definition range (a b : nat) : list nat := seq_onto a (S b - a) [].
Definition between (a b i : nat) : bool := (a <=? i)%nat && (i <=? b)%nat.

Lemma range_seq a b : range a b = seq a (S b - a).
Proof. unfold range. now rewrite seq_onto_app, app_nil_r. Qed.

Lemma range_upto n : range 1 n = upto n.
Proof. rewrite range_seq. unfold upto. f_equal. lia. Qed.

Lemma in_range i a b : In i (range a b) <-> (a <= i <= b)%nat.
Proof. rewrite range_seq, in_seq. lia. Qed.

Lemma between_iff a b i : between a b i = true <-> (a <= i <= b)%nat.
Proof. unfold between. cases; lia. Qed.

(** Solve a goal about indices. *)
Ltac index := repeat match goal with
  | H : In _ (upto _) |- _ => apply in_upto in H
  | H : In _ (range _ _) |- _ => apply in_range in H
  | H : In _ (seq _ _) |- _ => apply in_seq in H
  | H : between _ _ _ = true |- _ => apply between_iff in H
  end; rewrite ?in_upto, ?in_range, ?in_seq; lia.

(** * Rounding down *)

Definition floor (t : Q) : Q := inject_Z (Qfloor t).
Definition is_integerb (t : Q) : bool := t ==? floor t.

Global Instance floor_proper : Proper (Qeq ==> Qeq) floor.
Proof. intros a b E. unfold floor. now rewrite E. Qed.

Lemma floor_bounds t : floor t <= t /\ t < floor t + 1.
Proof. split; [apply Qfloor_le|]. pose proof (Qlt_floor t) as L. now rewrite inject_Z_plus in L. Qed.

Lemma floor_le a b : a <= b -> floor a <= floor b.
Proof. intros. unfold floor. rewrite <- Zle_Qle. now apply Qfloor_resp_le. Qed.

Lemma integer_floor t : is_integer (floor t).
Proof. now exists (Qfloor t). Qed.

Lemma integer_nat (k : nat) : is_integer k.
Proof. now exists (Z.of_nat k). Qed.

Lemma integer_add a b : is_integer a -> is_integer b -> is_integer (a + b).
Proof. intros [x X] [y Y]. exists (x + y)%Z. now rewrite inject_Z_plus, X, Y. Qed.

Lemma integer_sub a b : is_integer a -> is_integer b -> is_integer (a - b).
Proof. intros A [y Y]. apply integer_add; [easy|]. exists (- y)%Z. now rewrite inject_Z_opp, Y. Qed.

Lemma integer_gap a b : is_integer a -> is_integer b -> a < b + 1 -> a <= b.
Proof.
  intros [x ->] [y ->]. change 1 with (inject_Z 1). rewrite <- inject_Z_plus, <- Zlt_Qlt, <- Zle_Qle. lia.
Qed.

Lemma floor_greatest k t : is_integer k -> k <= t -> k <= floor t.
Proof. intros K L. apply integer_gap; auto using integer_floor. pose proof (floor_bounds t). lra. Qed.

Lemma floor_integer t : is_integer t -> floor t == t.
Proof. intros T. apply Qle_antisym; [apply floor_bounds|apply floor_greatest; [easy|lra]]. Qed.

Lemma floor_shift t k : is_integer k -> floor (t + k) == floor t + k.
Proof.
  intros K. pose proof (floor_bounds t). pose proof (floor_bounds (t + k)).
  apply Qle_antisym; apply integer_gap; auto using integer_floor, integer_add; lra.
Qed.

Lemma is_integerb_iff t : is_integerb t = true <-> is_integer t.
Proof.
  unfold is_integerb. rewrite Qeq_bool_iff. split; intros T; [now exists (Qfloor t)|now rewrite floor_integer].
Qed.

Definition to_nat (t : Q) : nat := Z.to_nat (Qfloor t).

Lemma to_nat_exact t : is_integer t -> 0 <= t -> to_nat t == t.
Proof.
  intros T P. unfold to_nat, Q_of_nat. rewrite Z2Nat.id; [now apply floor_integer|].
  apply (Qfloor_resp_le 0), P.
Qed.
