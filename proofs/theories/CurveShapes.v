(** Deciding whether a piecewise quadratic is nondecreasing, or convex: test each stretch, and
    each breakpoint. *)

From Unitshop Require Export Curves.

(** [g], the value or the slope, does not drop at any breakpoint after [passed] that is [inside]. *)
Fixpoint never_drops (g : quadratic -> Q -> Q) (inside : Q -> bool) (passed : Q) (f : curve) : bool :=
  match f with
  | Last _ => true
  | Until t p rest =>
      if t <=? passed then never_drops g inside passed rest
      else (if inside t then g p t <=? g (right_piece rest t) t else true) && never_drops g inside t rest
  end.

Definition curve_risesb (a b : Q) (f : curve) : bool :=
  never_drops quadratic_at (fun t => (a <=? t) && (t <? b)) (a - 1) f &&
  forallb (fun '(u, w, p) => (0 <=? slope_at p u) && (0 <=? slope_at p w)) (stretches f a b).

Fixpoint last_breakpoint (a : Q) (f : curve) : Q :=
  match f with Last _ => a | Until b _ rest => last_breakpoint (Qmax a b) rest end.

Lemma last_breakpoint_after f t : forall a, t <= a \/ In t (breakpoints f) -> t <= last_breakpoint a f.
Proof.
  induction f as [|b p f IH]; cbn; [tauto|]. intros a Where. apply IH. rewrite Q.max_le_iff.
  destruct Where as [|[->|]]; auto using Qle_refl.
Qed.

(** Past every breakpoint, only the last quadratic matters. *)
Definition curve_rises_fromb (a : Q) (f : curve) : bool :=
  let far := last_breakpoint a f + 1 in
  curve_risesb a far f && (0 <=? a2 (left_piece f far)) && (0 <=? slope_at (left_piece f far) far).

Definition curve_convexb (a b : Q) (f : curve) : bool :=
  never_drops quadratic_at (fun t => (a <=? t) && (t <? b)) (a - 1) f &&
  never_drops (fun p t => - quadratic_at p t) (fun t => (a <=? t) && (t <? b)) (a - 1) f &&
  never_drops slope_at (fun t => (a <? t) && (t <? b)) (a - 1) f &&
  forallb (fun '(_, _, p) => 0 <=? a2 p) (stretches f a b).

Lemma right_piece_proper f x t : x == t -> right_piece f x = right_piece f t.
Proof. intros E. induction f; cbn [right_piece]; cases; easy || lra. Qed.

Lemma never_drops_sound g inside passed f x : never_drops g inside passed f = true -> passed < x ->
  (forall p t, x == t -> g p x == g p t) -> (forall t, x == t -> inside t = true) ->
  g (left_piece f x) x <= g (right_piece f x) x.
Proof.
  intros Test After Same Inside. revert passed Test After.
  induction f as [|t p f IH]; intros passed; cbn [never_drops left_piece right_piece]; [lra|].
  destruct (Qleb_spec t passed), (Qleb_spec x t), (Qleb_spec t x); cbn [negb]; intros Test After; try lra; tests; eauto.
  assert (E : x == t) by lra. rewrite Inside in * by easy. tests. now rewrite (right_piece_proper f x t E), !(Same _ t).
Qed.

Ltac at_joint Test x :=
  apply (never_drops_sound _ _ _ _ x) in Test; [|lra|now intros ? ? ->|intros; cases; easy || lra].

Theorem curve_risesb_sound a b f : curve_risesb a b f = true -> rising_on a b (curve_at f).
Proof.
  intros [Joints Stretches]%andb_true_iff x y A [L|E]%Qle_lt_or_eq B; [|rewrite E; lra].
  revert x y A L B. apply (glue f); [|intros; lra]. intros x y A L B Smooth.
  destruct (stretch_of f b y B a) as (u & w & Stretch & U & W & Start); [lra|].
  assert (u <= x) by (destruct Start as [<-|?%Smooth]; lra).
  eapply forallb_forall in Stretches; [|apply Stretch]. cbv beta iota in Stretches. tests.
  at_joint Joints x. rewrite (smooth_piece f x y) in Joints by easy. rewrite !curve_at_piece.
  set (p := left_piece f y) in *.
  assert (0 <= slope_at p x + slope_at p y)
    by (clear Joints; unfold slope_at in *; destruct (Qlt_le_dec (a2 p) 0); nra).
  pose proof (quadratic_rise p x y). nra.
Qed.

Theorem curve_rises_fromb_sound a f : curve_rises_fromb a f = true -> rising_from a (curve_at f).
Proof.
  unfold curve_rises_fromb. set (top := last_breakpoint a f).
  intros [[Near%curve_risesb_sound Bend]%andb_true_iff Slope]%andb_true_iff. tests.
  assert (Top : forall t, In t (breakpoints f) -> t <= top) by (intros; apply last_breakpoint_after; auto).
  assert (Far : forall x y, top + 1 <= x -> x <= y -> curve_at f x <= curve_at f y).
  { intros x y X Y. rewrite !curve_at_piece. rewrite <- !(smooth_piece f top) in * by (lra || (left; auto)).
    set (p := right_piece f top) in *. assert (0 <= slope_at p x + slope_at p y) by (unfold slope_at in *; nra).
    pose proof (quadratic_rise p x y). nra. }
  intros x y A L. destruct (Qlt_le_dec x (top + 1)), (Qlt_le_dec (top + 1) y); auto.
  apply Qle_trans with (curve_at f (top + 1)); [apply Near|apply Far]; lra.
Qed.

Theorem curve_convexb_sound a b f : curve_convexb a b f = true ->
  tangents a b (curve_at f) (fun c => slope_at (left_piece f c) c) (fun c => slope_at (right_piece f c) c).
Proof.
  intros [[[Up Down]%andb_true_iff Kinks]%andb_true_iff Stretches]%andb_true_iff.
  pose (left c := slope_at (left_piece f c) c). pose (right c := slope_at (right_piece f c) c).
  assert (Bend : forall y, a < y -> y < b -> left y <= right y) by (intros y ? ?; now at_joint Kinks y).
  enough (All : forall x y, a <= x -> x < y -> y <= b -> right x <= left y /\
            right x * (y - x) <= curve_at f y - curve_at f x /\ curve_at f y - curve_at f x <= left y * (y - x)).
  { split; [apply All..|easy]. }
  apply (glue f).
  - intros x y A L B Smooth. destruct (stretch_of f b y B a) as (u & w & Stretch & _); [lra|].
    eapply forallb_forall in Stretches; [|apply Stretch]. cbv beta iota in Stretches. tests.
    at_joint Up x. at_joint Down x. unfold left, right. rewrite (smooth_piece f x y) in * by easy.
    rewrite !curve_at_piece. set (p := left_piece f y) in *. pose proof (quadratic_rise p x y).
    assert (slope_at p x <= slope_at p y) by (clear - Stretches L; unfold slope_at; nra).
    assert (slope_at p x * (y - x) <= slope_at p y * (y - x)) by (apply Qmult_le_compat_r; lra). lra.
  - intros x t y A XT TY B (? & ? & ?) (? & ? & ?). specialize (Bend t ltac:(lra) ltac:(lra)).
    assert (right x * (y - t) <= right t * (y - t)) by (apply Qmult_le_compat_r; lra).
    assert (left t * (t - x) <= left y * (t - x)) by (apply Qmult_le_compat_r; lra). lra.
Qed.
