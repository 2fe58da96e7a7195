(** Every job's cost is a piecewise quadratic or a polynomial. In that form the checker decides
    the properties that certificates need, on the interval from m to the horizon. *)

From Unitshop Require Export Normal Exchange CurveShapes Polynomials Table.

Inductive form := Piecewise (f : curve) | Powers (p : list Q).

Definition form_at (f : form) : Q -> Q := match f with Piecewise f => curve_at f | Powers p => polynomial_at p end.

Global Instance form_at_proper f : Proper (Qeq ==> Qeq) (form_at f).
Proof. destruct f; apply _. Qed.

Definition affine (a b : Q) : quadratic := {| a0 := a; a1 := b; a2 := 0 |}.
Definition square_from (d : Q) : quadratic := {| a0 := d * d; a1 := - (2 * d); a2 := 1 |}.

Definition line (u v : Q * Q) : quadratic :=
  let s := (snd v - snd u) / (fst v - fst u) in affine (snd u - s * fst u) s.

Fixpoint polyline (u v : Q * Q) (more : list (Q * Q)) : curve :=
  match more with [] => Last (line u v) | w :: rest => Until (fst v) (line u v) (polyline v w rest) end.

Definition form_of (I : instance) (j : nat) : form :=
  let weighted f := Piecewise (scale (weight I j) f) in
  let d := due I j in
  match objective I with
  | Completion => weighted (Last (affine 0 1))
  | SquaredCompletion => weighted (Last (square_from 0))
  | SquaredWaiting => weighted (Last (square_from (machines I)))
  | SquaredTardiness => weighted (Until d (affine 0 0) (Last (square_from d)))
  | Tardiness => weighted (Until d (affine 0 0) (Last (affine (- d) 1)))
  | LateJobs => weighted (Until d (affine 0 0) (Last (affine 1 0)))
  | Polynomial p => Powers (map (Qmult (weight I j)) p)
  | PiecewiseLinear u v more => weighted (polyline u v more)
  | Custom curves => weighted (curves j)
  end.

Lemma polyline_at more c : forall u v, curve_at (polyline u v more) c == interpolate u v more c.
Proof.
  assert (forall u v, quadratic_at (line u v) c == line_at u v c).
  { intros. unfold quadratic_at, line_at. cbn [line affine a0 a1 a2]. ring. }
  induction more; intros; cbn [polyline curve_at interpolate]; cases; auto.
Qed.

Theorem form_of_correct I j c : job_cost I j c == form_at (form_of I j) c.
Proof.
  unfold job_cost, form_of. destruct (objective I); cbn [form_at];
    rewrite ?scale_at, ?polynomial_scale, ?polyline_at; try easy; apply Qmult_comp; try easy;
    cbn [curve_at]; unfold quadratic_at; cbn [affine square_from a0 a1 a2]; cases; extremes; nra.
Qed.

Global Instance job_cost_proper I j : Proper (Qeq ==> Qeq) (job_cost I j).
Proof. intros x y E. now rewrite !form_of_correct, E. Qed.

Definition left_slope (f : form) (c : Q) : Q :=
  match f with Piecewise f => slope_at (left_piece f c) c | Powers p => derivative_at p c end.

Definition right_slope (f : form) (c : Q) : Q :=
  match f with Piecewise f => slope_at (right_piece f c) c | Powers p => derivative_at p c end.

(** The cost as a curve, unless it is a polynomial of degree 3 or more. *)
Definition as_curve (f : form) : option curve :=
  match f with
  | Piecewise f => Some f
  | Powers p =>
      if forallb (fun a => a ==? 0) (skipn 3 p)
      then Some (Last {| a0 := nth 0 p 0; a1 := nth 1 p 0; a2 := nth 2 p 0 |}) else None
  end.

Lemma as_curve_correct f g c : as_curve f = Some g -> form_at f c == curve_at g c.
Proof.
  destruct f as [f|p]; cbn [as_curve]; [now intros [= ->]|].
  destruct (forallb _ _) eqn:Zero; [|easy]. intros [= <-]. apply (polynomial_zero _ c) in Zero.
  cbn [form_at curve_at]. unfold quadratic_at.
  destruct p as [|? [|? [|? rest]]]; cbn [skipn nth a0 a1 a2] in *; rewrite ?polynomial_cons, Zero; ring.
Qed.

Definition high_degree (I : instance) : bool :=
  match objective I with Polynomial p => negb (forallb (fun a => a ==? 0) (skipn 3 p)) | _ => false end.

Definition curve_of (I : instance) (j : nat) : curve :=
  match as_curve (form_of I j) with Some f => f | None => Last (affine 0 0) end.

Lemma curve_of_correct I j c : high_degree I = false -> job_cost I j c == curve_at (curve_of I j) c.
Proof.
  intros Low. rewrite form_of_correct. apply as_curve_correct. unfold curve_of, form_of, high_degree in *.
  destruct (objective I); try easy. cbn [as_curve]. rewrite skipn_map. apply negb_false_iff in Low.
  replace (forallb _ (map _ _)) with true; [easy|]. symmetry. rewrite forallb_forall in *.
  intros ? (a & <- & Zero%Low)%in_map_iff. tests. apply Qeq_bool_iff. rewrite Zero. ring.
Qed.

Section Decisions.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).
  Notation H := (horizon I).

  Definition validb : bool :=
    (1 <=? m)%nat &&
    forallb (fun j => match form_of I j with Piecewise f => curve_rises_fromb m f | Powers p => nonnegative p end)
            (upto n).

  Definition may_precedeb (a b : nat) : bool :=
    match form_of I a, form_of I b with
    | Piecewise f, Piecewise g => curve_risesb m H (subtract f g)
    | Powers p, Powers q => at_least (0 :: tl p) (0 :: tl q)
    | _, _ => false
    end.

  Definition agreeableb (order : list nat) : bool :=
    is_orderb n order && forallb (fun i => may_precedeb (job_in order i) (job_in order (S i))) (upto (n - 1)).

  Definition convexb (j : nat) : bool :=
    match form_of I j with Piecewise f => curve_convexb m H f | Powers p => nonnegative p end.

  Definition concaveb (j : nat) : bool :=
    match as_curve (form_of I j) with Some f => curve_convexb m H (scale (-1) f) | None => (H <=? m)%nat end.

  Theorem validb_sound : validb = true -> valid I.
  Proof.
    intros [M All]%andb_true_iff. tests. split; [easy|]. intros j J x y. rewrite !form_of_correct.
    eapply forallb_forall in All; [|apply J].
    destruct (form_of I j); [apply curve_rises_fromb_sound|apply polynomial_rises]; auto using nat_nonneg.
  Qed.

  Theorem may_precedeb_sound a b : may_precedeb a b = true -> may_precede m H (job_cost I a) (job_cost I b).
  Proof.
    unfold may_precedeb. intros Test x y X L Y. rewrite !form_of_correct.
    destruct (form_of I a) as [f|p], (form_of I b) as [g|q]; try easy; cbn [form_at].
    - rewrite <- !subtract_at. now apply (curve_risesb_sound _ _ _ Test).
    - pose proof (polynomial_may_precede _ _ m H Test (nat_nonneg m) x y X L Y) as Rise. cbv beta in Rise.
      destruct p, q; cbn [tl polynomial_at fold_right] in *; lra.
  Qed.

  Theorem agreeableb_sound order : agreeableb order = true ->
    is_order n order /\ agreeable n m H (fun i => job_cost I (job_in order i)).
  Proof.
    intros [Order%is_orderb_sound All]%andb_true_iff. split; [easy|]. intros i Hi.
    rewrite forallb_forall in All. apply may_precedeb_sound, All. index.
  Qed.

  Theorem convexb_sound j : convexb j = true ->
    tangents m H (job_cost I j) (left_slope (form_of I j)) (right_slope (form_of I j)).
  Proof.
    unfold convexb. intros Test. apply (tangents_ext _ _ _ _ _ _ (form_of_correct I j)).
    destruct (form_of I j); [now apply curve_convexb_sound|apply polynomial_tangents; auto using nat_nonneg].
  Qed.

  Theorem concaveb_sound j : concaveb j = true -> concave_on m H (job_cost I j).
  Proof.
    unfold concaveb. destruct (as_curve _) as [f|] eqn:Curve.
    - intros Convex%curve_convexb_sound%tangents_convex; [|apply _]. revert Convex. apply convex_ext.
      intros c. rewrite scale_at, form_of_correct, (as_curve_correct _ _ c Curve). ring.
    - intros ?%Nat.leb_le%nat_le s u v u' v' **. lra.
  Qed.
End Decisions.

(** With an agreeable order, only that order needs a bound. *)
Theorem bound_in_order I order b : agreeableb I order = true ->
  (forall x, normal I x -> b <= sum (fun i => job_cost I (job_in order i) (x i)) (upto (jobs I))) ->
  bounds_normal_points I b.
Proof.
  intros [Order Agree]%agreeableb_sound Bound place x P N. eapply Qle_trans; [apply (Bound x N)|].
  apply (agreeable_order_is_best _ (machines I) (horizon I) (job_cost I) x); auto using normal_horizon. apply N.
Qed.
