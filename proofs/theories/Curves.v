(** Piecewise quadratic costs: their pieces, their difference, and their infimum over an interval. *)

From Unitshop Require Export Sums Shapes.

Definition slope_at (p : quadratic) (c : Q) : Q := a1 p + 2 * a2 p * c.

Global Instance quadratic_at_proper p : Proper (Qeq ==> Qeq) (quadratic_at p).
Proof. intros x y E. unfold quadratic_at. now rewrite E. Qed.

Global Instance slope_at_proper p : Proper (Qeq ==> Qeq) (slope_at p).
Proof. intros x y E. unfold slope_at. now rewrite E. Qed.

Global Instance curve_at_proper f : Proper (Qeq ==> Qeq) (curve_at f).
Proof. intros x y E. induction f; cbn [curve_at]; cases; try lra; now rewrite E. Qed.

(** * Arithmetic *)

(** A curve can have too many pieces for the stack, so it is built by collecting them in [done], last
    first, and then putting them before its [rest]. *)
Fixpoint attach (done : list (Q * quadratic)) (rest : curve) : curve :=
  match done with [] => rest | (b, p) :: earlier => attach earlier (Until b p rest) end.

Section Difference.
  Variables v w : Q.

  Definition mix (p q : quadratic) : quadratic :=
    {| a0 := qsub (v * a0 p) (w * a0 q); a1 := qsub (v * a1 p) (w * a1 q); a2 := qsub (v * a2 p) (w * a2 q) |}.

  Fixpoint mix_curves (f : curve) : curve -> list (Q * quadratic) -> curve :=
    fix along g done :=
      match f, g with
      | Last p, Last q => attach done (Last (mix p q))
      | Last p, Until c q g' => along g' ((c, mix p q) :: done)
      | Until b p f', Last q => mix_curves f' g ((b, mix p q) :: done)
      | Until b p f', Until c q g' =>
          if b <=? c then mix_curves f' g ((b, mix p q) :: done) else along g' ((c, mix p q) :: done)
      end.

  (** v f - w g *)
  Definition weighted_difference (f g : curve) : curve := mix_curves f g [].

  Lemma weighted_difference_at f g c : curve_at (weighted_difference f g) c == v * curve_at f c - w * curve_at g c.
  Proof.
    assert (forall p q, quadratic_at (mix p q) c == v * quadratic_at p c - w * quadratic_at q c).
    { intros. unfold quadratic_at. cbn [mix a0 a1 a2]. plain. ring. }
    enough (All : forall done, exists h, mix_curves f g done = attach done h /\
                                         curve_at h c == v * curve_at f c - w * curve_at g c)
      by (unfold weighted_difference; now destruct (All []) as (h & -> & ?)).
    revert g. induction f as [|b p f IHf]; induction g as [|b' q g IHg]; intros done; cbn [mix_curves] in *;
      try destruct (Qleb_spec b b');
      [|edestruct IHg as (h & -> & E)|edestruct IHf as (h & -> & E)..|edestruct IHg as (h & -> & E)];
      (eexists; split; [cbn [attach]; reflexivity|]); cbn [curve_at]; cases; rewrite ?E;
      cbn [curve_at]; cases; auto; lra.
  Qed.
End Difference.

(** * Pieces *)

Fixpoint breakpoints (f : curve) : list Q := match f with Last _ => [] | Until b _ rest => b :: breakpoints rest end.

(** The quadratics that hold at [c], and just after it. *)
Fixpoint left_piece (f : curve) (c : Q) : quadratic :=
  match f with Last p => p | Until b p rest => if c <=? b then p else left_piece rest c end.

Fixpoint right_piece (f : curve) (c : Q) : quadratic :=
  match f with Last p => p | Until b p rest => if c <? b then p else right_piece rest c end.

Fixpoint stretches_onto (f : curve) (a b : Q) (found : list (Q * Q * quadratic)) : list (Q * Q * quadratic) :=
  if b <=? a then found else
  match f with
  | Last p => (a, b, p) :: found
  | Until t p rest =>
      if t <=? a then stretches_onto rest a b found else stretches_onto rest t b ((a, Qmin t b, p) :: found)
  end.

(** The stretches (u, w] that make up (a, b], each with its quadratic, last first. *)
Definition stretches (f : curve) (a b : Q) : list (Q * Q * quadratic) := stretches_onto f a b [].

Definition smooth (f : curve) (x y : Q) : Prop := forall t, In t (breakpoints f) -> t <= x \/ y <= t.

Lemma curve_at_piece f c : curve_at f c = quadratic_at (left_piece f c) c.
Proof. induction f; cbn [curve_at left_piece]; now cases. Qed.

Lemma smooth_piece f x y : x < y -> smooth f x y -> right_piece f x = left_piece f y.
Proof.
  intros L. induction f as [|b p f IH]; [easy|]. intros Smooth. pose proof (Smooth b (in_eq _ _)).
  cbn [left_piece right_piece]. cases; try (easy || lra). apply IH. intros t T. apply Smooth. now right.
Qed.

Lemma stretch_of f b y : y <= b -> forall a, a < y ->
  exists u w, In (u, w, left_piece f y) (stretches f a b) /\ u < y /\ y <= w /\ In u (a :: breakpoints f).
Proof.
  assert (Kept : forall g a found s, In s found -> In s (stretches_onto g a b found)).
  { induction g; intros; cbn [stretches_onto]; cases; auto with datatypes. }
  intros B. unfold stretches. generalize (@nil (Q * Q * quadratic)).
  induction f as [p|t p f IH]; intros found a A; cbn [stretches_onto left_piece breakpoints]; cases; try lra.
  - exists a, b. cbn. auto.
  - exists a, (Qmin t b). repeat split; auto using Q.min_glb with datatypes.
  - destruct (IH found a A) as (u & w & ?). exists u, w. cbn [In] in *. tauto.
  - destruct (IH ((a, Qmin t b, p) :: found) t) as (u & w & ?); [easy|]. exists u, w. cbn [In] in *. tauto.
Qed.

(** A transitive relation that holds wherever [f] is smooth holds everywhere. *)
Lemma glue f a b (R : Q -> Q -> Prop) :
  (forall x y, a <= x -> x < y -> y <= b -> smooth f x y -> R x y) ->
  (forall x t y, a <= x -> x < t -> t < y -> y <= b -> R x t -> R t y -> R x y) ->
  forall x y, a <= x -> x < y -> y <= b -> R x y.
Proof.
  unfold smooth. intros Local Join. induction (breakpoints f) as [|t l IH]; [intros; now apply Local|].
  apply IH. intros x y A L B Smooth.
  assert (Part : forall u v, x <= u -> u < v -> v <= y -> t <= u \/ v <= t -> R u v).
  { intros. apply Local; try lra. intros t' [<-|?%Smooth]; lra. }
  destruct (Qlt_le_dec x t), (Qlt_le_dec t y); [apply (Join x t y)|..]; try apply Part; lra.
Qed.

(** * Infimum *)

Definition least_value (p : quadratic) (u w : Q) : Q :=
  if (slope_at p u <? 0) && (0 <? slope_at p w) then a0 p - a1 p * a1 p / (4 * a2 p)
  else Qmin (quadratic_at p u) (quadratic_at p w).

(** The infimum over (a, b] of the curve [f] with [change] applied to each of its pieces. *)
Definition infimum (change : quadratic -> quadratic) (f : curve) (a b : Q) : option Q :=
  minimum (fun '(u, w, p) => Some (least_value (change p) u w)) (stretches f a b).

Lemma quadratic_rise p x y : 2 * (quadratic_at p y - quadratic_at p x) == (slope_at p x + slope_at p y) * (y - x).
Proof. unfold quadratic_at, slope_at. ring. Qed.

Lemma least_value_below p u w c : u < c -> c <= w -> least_value p u w <= quadratic_at p c.
Proof.
  intros U W. unfold least_value. destruct (_ && _) eqn:Turns.
  - tests. assert (0 < a2 p) by (unfold slope_at in *; nra).
    assert (E : quadratic_at p c - (a0 p - a1 p * a1 p / (4 * a2 p)) == slope_at p c * slope_at p c / (4 * a2 p))
      by (unfold quadratic_at, slope_at; field; lra).
    apply Qle_minus_iff. unfold Qminus in E. rewrite E. apply Qle_shift_div_l; [lra|].
    generalize (slope_at p c). clear. intros. nra.
  - (* Otherwise it would fall before [c] and rise after it. *)
    apply Q.min_le_iff. destruct (Qlt_le_dec (quadratic_at p c) (quadratic_at p u)) as [Falls|]; [|auto].
    destruct (Qlt_le_dec (quadratic_at p c) (quadratic_at p w)) as [Rises|]; [|auto].
    assert (slope_at p u + slope_at p c < 0) by (pose proof (quadratic_rise p u c); nra).
    assert (0 < slope_at p c + slope_at p w) by (pose proof (quadratic_rise p c w); nra).
    clear Falls Rises. assert (0 < a2 p) by (unfold slope_at in *; nra).
    revert Turns. cases; try easy; unfold slope_at in *; nra.
Qed.

Theorem infimum_below change f a b c : a < c -> c <= b ->
  below (infimum change f a b) (quadratic_at (change (left_piece f c)) c).
Proof.
  intros A B. destruct (stretch_of f b c B a A) as (u & w & Stretch & U & W & _).
  apply (below_minimum _ _ _ _ Stretch). now apply least_value_below.
Qed.
