(** Finite sums, prefix sums and minima. *)

From Unitshop Require Export Fractions.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (l : list A).

  Lemma sum_nil f : sum f [] == 0.
  Proof. reflexivity. Qed.

  Lemma sum_cons f a l : sum f (a :: l) == f a + sum f l.
  Proof. apply Qred_correct. Qed.

  Ltac along l := induction l; cbn [app filter length]; rewrite ?sum_cons, ?sum_nil.

  Lemma sum_app f l l' : sum f (l ++ l') == sum f l + sum f l'.
  Proof. along l; lra. Qed.

  Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
  Proof. along l; intros L; [lra|]. apply Qplus_le_compat; auto with datatypes. Qed.

  Lemma sum_ext f g l : (forall a, In a l -> f a == g a) -> sum f l == sum g l.
  Proof. intros E. apply Qle_antisym; apply sum_le; intros a Ha; specialize (E a Ha); lra. Qed.

  Lemma sum_add f g l : sum (fun a => f a + g a) l == sum f l + sum g l.
  Proof. along l; lra. Qed.

  Lemma sum_sub f g l : sum (fun a => f a - g a) l == sum f l - sum g l.
  Proof. along l; lra. Qed.

  Lemma sum_scale k f l : sum (fun a => k * f a) l == k * sum f l.
  Proof. along l; lra. Qed.

  Lemma sum_const k l : sum (fun _ => k) l == length l * k.
  Proof. along l; rewrite ?nat_S, ?nat_0; lra. Qed.

  Lemma sum_zero f l : (forall a, In a l -> f a == 0) -> sum f l == 0.
  Proof. intros E. rewrite (sum_ext _ _ _ E), sum_const. ring. Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros L. apply sum_le in L. rewrite sum_const in L. lra. Qed.

  Lemma sum_filter f (test : A -> bool) l : sum f (filter test l) == sum (fun a => if test a then f a else 0) l.
  Proof. along l; [lra|]. destruct (test a); rewrite ?sum_cons; lra. Qed.

  Lemma sum_permutation f l l' : Permutation l l' -> sum f l == sum f l'.
  Proof. induction 1; rewrite ?sum_cons; lra. Qed.

  Lemma sum_integer f l : (forall a, In a l -> is_integer (f a)) -> is_integer (sum f l).
  Proof.
    induction l; intros L; [apply (integer_nat 0)|].
    destruct (integer_add (f a) (sum f l)) as [z E]; auto with datatypes. exists z. now rewrite sum_cons.
  Qed.
End Sums.

Lemma sum_map {A B} (h : A -> B) f l : sum f (map h l) == sum (fun a => f (h a)) l.
Proof. induction l; cbn [map]; [reflexivity|]. rewrite !sum_cons. lra. Qed.

Lemma sum_swap {A B} (f : A -> B -> Q) l l' :
  sum (fun a => sum (f a) l') l == sum (fun b => sum (fun a => f a b) l) l'.
Proof.
  induction l; [now rewrite sum_nil, sum_zero|].
  rewrite sum_cons, IHl, <- sum_add. apply sum_ext. intros. now rewrite sum_cons.
Qed.

Lemma sum_upto_const k n : sum (fun _ => k) (upto n) == n * k.
Proof. unfold upto. now rewrite sum_const, seq_length. Qed.

Lemma sum_single (f : nat -> Q) k n : In k (upto n) -> sum (fun i => if k =? i then f i else 0) (upto n) == f k.
Proof.
  intros K. pose proof (seq_NoDup n 1 : NoDup (upto n)) as N. induction N as [|i l Fresh]; [easy|].
  rewrite sum_cons. destruct (Nat.eqb_spec k i) as [->|].
  - rewrite sum_zero; [ring|]. intros. cases; now subst.
  - destruct K; [congruence|]. rewrite IHN by easy. ring.
Qed.

(** A sum may be taken group by group. *)
Lemma sum_by_key {A} (key : A -> nat) f l n : (forall a, In a l -> In (key a) (upto n)) ->
  sum (fun k => sum f (filter (fun a => key a =? k) l)) (upto n) == sum f l.
Proof.
  intros K. erewrite sum_ext by (intros; apply sum_filter).
  rewrite sum_swap. apply sum_ext. intros a Ha. now apply (sum_single (fun _ => f a)), K.
Qed.

(** * Sums as the checker takes them *)

Definition add_up {A} (f : A -> Q) (l : list A) : Q := Qred (balanced qadd 0 f l).

(** Both sides are in lowest terms, so they are the same fraction and not just equal in value. *)
Lemma add_up_sum {A} (f : A -> Q) l : add_up f l = sum f l.
Proof.
  transitivity (Qred (sum f l)); [|destruct l; [easy|apply Qred_complete, Qred_correct]].
  apply Qred_complete, (balanced_induction _ _ _ (fun l b => b == sum f l)); intros;
    rewrite ?qadd_eq, ?sum_app, ?sum_cons, ?sum_nil; lra.
Qed.

(** * Prefix sums *)

Definition prefix (x : nat -> Q) (k : nat) : Q := sum x (upto k).

Lemma prefix_0 x : prefix x 0 == 0.
Proof. reflexivity. Qed.

Lemma prefix_S x k : prefix x (S k) == prefix x k + x (S k).
Proof. unfold prefix, upto. rewrite seq_S, sum_app, sum_cons, sum_nil. cbn [plus]. ring. Qed.

Lemma prefix_diff x a b : (a <= b)%nat -> prefix x b - prefix x a == sum x (seq (S a) (b - a)).
Proof.
  intros. unfold prefix, upto. replace b with (a + (b - a))%nat at 1 by lia.
  rewrite seq_app, sum_app. cbn [plus]. ring.
Qed.

Lemma prefix_le x y a b : (a <= b)%nat -> (forall i, (a < i <= b)%nat -> x i <= y i) ->
  prefix x b - prefix x a <= prefix y b - prefix y a.
Proof. intros L B. rewrite !prefix_diff by easy. apply sum_le. intros. apply B. index. Qed.

Lemma prefix_at_least x (a b : nat) t : (a <= b)%nat -> (forall i, (a < i <= b)%nat -> t <= x i) ->
  (b - a) * t <= prefix x b - prefix x a.
Proof. intros L B. apply (prefix_le _ _ _ _ L) in B. unfold prefix in *. rewrite !sum_upto_const in B. lra. Qed.

Lemma prefix_at_most x (a b : nat) t : (a <= b)%nat -> (forall i, (a < i <= b)%nat -> x i <= t) ->
  prefix x b - prefix x a <= (b - a) * t.
Proof. intros L B. apply (prefix_le _ _ _ _ L) in B. unfold prefix in *. rewrite !sum_upto_const in B. lra. Qed.

(** * Minima, where [None] stands for infinity *)

Definition below (bound : option Q) (z : Q) : Prop := match bound with Some b => b <= z | None => False end.

Definition lesser (a b : option Q) : option Q :=
  match a, b with Some x, Some y => Some (Qmin x y) | None, c | c, None => c end.

Definition minimum {A} (f : A -> option Q) (l : list A) : option Q :=
  fold_left (fun least a => lesser (f a) least) l None.

Definition shift (d : Q) (bound : option Q) : option Q := option_map (fun b => Qred (b + d)) bound.

Definition total {A} (f : A -> option Q) : list A -> option Q :=
  balanced (fun a b => match a, b with Some x, Some y => Some (qadd x y) | _, _ => None end) (Some 0) f.

Lemma below_le bound y z : below bound y -> y <= z -> below bound z.
Proof. destruct bound; cbn; lra. Qed.

Lemma below_lesser a b z : below a z \/ below b z -> below (lesser a b) z.
Proof. destruct a, b; cbn; extremes; intuition lra. Qed.

Lemma below_minimum {A} (f : A -> option Q) l a z : In a l -> below (f a) z -> below (minimum f l) z.
Proof.
  unfold minimum. induction l using rev_ind; [easy|]. rewrite fold_left_app.
  intros [|[->|[]]]%in_app_or B; apply below_lesser; auto.
Qed.

Lemma below_shift d bound y z : below bound y -> y + d <= z -> below (shift d bound) z.
Proof. destruct bound; [|easy]. cbn [shift option_map below]. rewrite Qred_correct. lra. Qed.

Lemma below_total {A} (f : A -> option Q) g l :
  (forall a, In a l -> below (f a) (g a)) -> below (total f l) (sum g l).
Proof.
  apply (balanced_induction _ _ _ (fun l b => (forall a, In a l -> below (f a) (g a)) -> below b (sum g l))); clear l.
  - intros _. apply Qle_refl.
  - intros a B. apply below_le with (g a); [apply B; now left|]. rewrite sum_cons, sum_nil. lra.
  - intros l l' b b' Left Right B.
    assert (below b (sum g l) /\ below b' (sum g l')) as [] by auto 6 with datatypes.
    destruct b, b'; try easy. cbn [below] in *. rewrite qadd_eq, sum_app. lra.
Qed.
