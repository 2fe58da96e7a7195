(** Shapes of a cost on an interval: nondecreasing, convex, concave, and steeper than another. *)

From Unitshop Require Export Numbers.

Definition rising_on (a b : Q) (f : Q -> Q) : Prop := forall x y, a <= x -> x <= y -> y <= b -> f x <= f y.
Definition rising_from (a : Q) (f : Q -> Q) : Prop := forall x y, a <= x -> x <= y -> f x <= f y.

Definition may_precede (a b : Q) (f g : Q -> Q) : Prop := rising_on a b (fun c => f c - g c).

(** The slope of a chord never falls as its ends move right. *)
Definition convex_on (a b : Q) (f : Q -> Q) : Prop :=
  forall s u v u' v', a <= u -> u < v -> u <= u' -> v <= v' -> u' < v' -> v' <= b ->
    s * (v - u) <= f v - f u -> s * (v' - u') <= f v' - f u'.

Definition concave_on (a b : Q) (f : Q -> Q) : Prop := convex_on a b (fun c => - f c).

(** [f] stays above the line of slope [left c] before [c], and that of slope [right c] after it. *)
Record tangents (a b : Q) (f left right : Q -> Q) : Prop := {
  above_right : forall x y, a <= x -> x < y -> y <= b -> right x * (y - x) <= f y - f x;
  above_left : forall x y, a <= x -> x < y -> y <= b -> f y - f x <= left y * (y - x);
  bends_up : forall y, a < y -> y < b -> left y <= right y }.

Lemma chord (rise run : Q) : 0 < run -> exists s, s * run == rise.
Proof. exists (rise / run). field. lra. Qed.

Lemma tangents_scale a b w f left right : w == 0 \/ 0 < w /\ tangents a b f left right ->
  tangents a b (fun c => w * f c) (fun c => w * left c) (fun c => w * right c).
Proof.
  intros [Zero|[W [Right Left Bend]]]; [split; intros; rewrite Zero; lra|].
  split; [intros x y A L B; specialize (Right x y A L B)|intros x y A L B; specialize (Left x y A L B)|
          intros y A B; specialize (Bend y A B)]; nra.
Qed.

Lemma convex_ext a b f g : (forall c, g c == f c) -> convex_on a b f -> convex_on a b g.
Proof. intros E Convex s u v u' v'. rewrite !E. apply Convex. Qed.

Lemma tangents_convex a b f left right : Proper (Qeq ==> Qeq) f -> tangents a b f left right -> convex_on a b f.
Proof.
  intros P [Right Left Bend] s u v u' v' A UV UU VV UV' B Slope.
  assert (Longer : s * (v' - u) <= f v' - f u).
  { destruct (Qle_lt_or_eq _ _ VV) as [L| <-]; [|easy].
    specialize (Left u v A UV ltac:(lra)). specialize (Right v v' ltac:(lra) L B).
    specialize (Bend v ltac:(lra) ltac:(lra)). assert (s <= right v) by nra. nra. }
  destruct (Qle_lt_or_eq _ _ UU) as [L| <-]; [|easy].
  specialize (Left u u' A L ltac:(lra)). specialize (Right u' v' ltac:(lra) UV' B).
  specialize (Bend u' ltac:(lra) ltac:(lra)). destruct (Qlt_le_dec s (right u')); [nra|].
  assert (left u' * (u' - u) <= s * (u' - u)) by nra. lra.
Qed.
