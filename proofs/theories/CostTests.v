(** Deciding the properties of costs that certificates need, on the interval from m to the horizon.

    A positive weight changes none of them, so they are decided for the shapes, and for a common shape once. *)

From Unitshop Require Export Costs Exchange CurveShapes.

Section Tests.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).
  Notation H := (horizon I).

  (** Each job has the weight 0, or a positive weight and a shape that passes [test]. *)
  Definition every_shape (common : option shape) (test : shape -> bool) : bool :=
    let known := option_map test common in
    forallb (fun j => let w := weight I j in
                      if 0 <? w then match known with Some passes => passes | None => test (shape_of I common j) end
                      else w ==? 0) (range 1 n).

  Definition validb : bool :=
    (1 <=? m)%nat && match objective I with Polynomial p => nonnegative p | _ => true end &&
    every_shape (common_shape I)
      (fun s => match s with Piecewise f => curve_rises_fromb m (whole f) | Powers p => nonnegative p end).

  Definition convexb (common : option shape) : bool :=
    every_shape common
      (fun s => match s with Piecewise f => curve_convexb m H (whole f) | Powers p => nonnegative p end).

  Definition concaveb (common : option shape) : bool :=
    let negated := weighted_difference 0 1 (Last (affine 0 0)) in
    every_shape common
      (fun s => match s with Piecewise f => curve_convexb m H (negated (whole f)) | Powers _ => (H <=? m)%nat end).

  (** With a common shape, the heavier job may precede the lighter. *)
  Definition may_precedeb (common : option shape) (a b : nat) : bool :=
    let v := weight I a in
    let w := weight I b in
    (if common then (v ==? w) || (0 <? v) && (w <=? v) else false) ||
    match shape_of I common a, shape_of I common b with
    | Piecewise f, Piecewise g => curve_risesb m H (weighted_difference v w (whole f) (whole g))
    | _, _ => false
    end.

  Definition agreeableb (common : option shape) (order : list nat) : bool :=
    is_orderb n order && all_neighbours (may_precedeb common) order.

  Notation common := (common_shape I).

  Lemma every_shape_sound test j : every_shape common test = true -> In j (upto n) ->
    weight I j == 0 \/ 0 < weight I j /\ test (shape_of I common j) = true.
  Proof.
    unfold every_shape. rewrite range_upto, forallb_forall. intros All J%All. revert J.
    cases; intros; [left; now tests|right; now destruct common].
  Qed.

  Theorem validb_sound : validb = true -> valid I.
  Proof.
    intros [[M _]%andb_true_iff All]%andb_true_iff. tests. split; [easy|]. intros j J x y X L.
    rewrite !cost_at_correct. unfold cost_at. destruct (every_shape_sound _ j All J) as [->|[W Rises]]; [lra|].
    apply Qmult_le_l; [easy|]. destruct (shape_of I common j).
    - rewrite !shape_at_whole. now apply (curve_rises_fromb_sound m).
    - apply (polynomial_rises _ m); auto using nat_nonneg.
  Qed.

  Theorem convexb_sound j : convexb common = true -> In j (upto n) ->
    let w := weight I j in let s := shape_of I common j in
    tangents m H (fun c => w * shape_at s c) (fun c => w * left_slope s c) (fun c => w * right_slope s c).
  Proof.
    intros All J. apply tangents_scale. destruct (every_shape_sound _ j All J) as [|[W Convex]]; [now left|right].
    split; [easy|]. destruct (shape_of I common j); [|apply polynomial_tangents; auto using nat_nonneg].
    apply curve_convexb_sound in Convex as [].
    split; intros; rewrite ?shape_at_whole; cbn [left_slope right_slope];
      rewrite ?left_piece_from, ?right_piece_from by lra; auto.
  Qed.

  Theorem concaveb_sound j : concaveb common = true -> In j (upto n) -> concave_on m H (job_cost I j).
  Proof.
    intros All J. apply (convex_ext _ _ (fun c => weight I j * - shape_at (shape_of I common j) c)).
    { intros c. rewrite cost_at_correct. unfold cost_at. ring. }
    destruct (every_shape_sound _ j All J) as [Zero|[W Concave]].
    { intros s u v u' v'. rewrite Zero. intros. assert (s <= 0) by nra. nra. }
    destruct (shape_of I common j); [|apply Nat.leb_le, nat_le in Concave; intros s u v u' v' **; lra].
    apply curve_convexb_sound in Concave. eapply convex_ext; cycle 1.
    - eapply tangents_convex; [|apply tangents_scale; right; split; [apply W|apply Concave]]. now intros ? ? ->.
    - intros c. cbv beta. rewrite weighted_difference_at, shape_at_whole. ring.
  Qed.

  Hypothesis Valid : valid I.

  Theorem may_precedeb_sound a b : In a (upto n) -> In b (upto n) -> may_precedeb common a b = true ->
    may_precede m H (job_cost I a) (job_cost I b).
  Proof.
    intros A B Test x y X L Y. generalize (costs_rise I Valid a A x y X L). rewrite !cost_at_correct.
    unfold cost_at. apply orb_true_iff in Test as [Test|Test].
    - destruct common as [s|]; [|easy]. cbn [shape_of].
      apply orb_true_iff in Test as [Same|]; tests; [rewrite Same; lra|].
      intros Rises%Qmult_le_l; [nra|easy].
    - intros _. destruct (shape_of I common a), (shape_of I common b); try easy.
      rewrite !shape_at_whole, <- !weighted_difference_at. now apply (curve_risesb_sound _ _ _ Test).
  Qed.

  Theorem agreeableb_sound order : agreeableb common order = true ->
    is_order n order /\ agreeable n m H (fun i => job_cost I (job_in order i)).
  Proof.
    intros [Order%is_orderb_sound All]%andb_true_iff. split; [easy|]. intros i Hi.
    apply may_precedeb_sound; [apply (job_in_range Order); index..|]. unfold job_in.
    replace (S i - 1)%nat with (S (i - 1)) by index. apply all_neighbours_nth; [easy|]. rewrite (order_length Order).
    index.
  Qed.

  (** With an agreeable order, only that order needs a bound. *)
  Theorem bound_in_order order b : agreeableb common order = true ->
    (forall x, normal I x -> b <= sum (fun i => job_cost I (job_in order i) (x i)) (upto n)) ->
    bounds_normal_points I b.
  Proof.
    intros [Order Agree]%agreeableb_sound Bound place x P N. eapply Qle_trans; [apply (Bound x N)|].
    apply (agreeable_order_is_best _ m H (job_cost I) x); auto using normal_horizon. apply N.
  Qed.

  Lemma cost_at_rises j x y : In j (upto n) -> m <= x -> x <= y -> cost_at I common j x <= cost_at I common j y.
  Proof. intros J. rewrite <- !cost_at_correct. now apply Valid. Qed.
End Tests.
