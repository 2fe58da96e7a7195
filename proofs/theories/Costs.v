(** Every job's cost is its weight times a shape: a piecewise quadratic, or a polynomial of degree 3 or
    more. If all jobs have the same shape, the checker prepares it once. *)

From Unitshop Require Export Normal IndexedCurves Polynomials.

Inductive shape := Piecewise (f : indexed_curve) | Powers (p : list Q).

Definition shape_at (s : shape) (c : Q) : Q :=
  match s with Piecewise f => curve_at (rest_from f c) c | Powers p => polynomial_at p c end.

Definition left_slope (s : shape) (c : Q) : Q :=
  match s with Piecewise f => slope_at (left_piece (rest_from f c) c) c | Powers p => derivative_at p c end.

Definition right_slope (s : shape) (c : Q) : Q :=
  match s with Piecewise f => slope_at (right_piece (rest_from f c) c) c | Powers p => derivative_at p c end.

Lemma shape_at_whole f c : shape_at (Piecewise f) c = curve_at (whole f) c.
Proof. cbn [shape_at]. now rewrite !curve_at_piece, left_piece_from by lra. Qed.

Global Instance shape_at_proper s : Proper (Qeq ==> Qeq) (shape_at s).
Proof. destruct s; [|apply _]. intros x y E. now rewrite !shape_at_whole, E. Qed.

(** * The shape of each objective *)

Definition affine (a b : Q) : quadratic := {| a0 := a; a1 := b; a2 := 0 |}.
Definition square_from (d : Q) : quadratic := {| a0 := d * d; a1 := - (d + d); a2 := 1 |}.

Definition line (u v : Q * Q) : quadratic :=
  let s := Qred ((snd v - snd u) / (fst v - fst u)) in affine (Qred (snd u - s * fst u)) s.

Fixpoint polyline (u v : Q * Q) (more : list (Q * Q)) (done : list (Q * quadratic)) : curve :=
  match more with [] => attach done (Last (line u v)) | w :: rest => polyline v w rest ((fst v, line u v) :: done) end.

Definition high_degree (I : instance) : bool :=
  match objective I with Polynomial p => negb (forallb (fun a => a ==? 0) (skipn 3 p)) | _ => false end.

(** The cost of job [j] without its weight, unless the degree is high. *)
Definition curve_of (I : instance) (j : nat) : curve :=
  let zero_until f := let d := due I j in Until d (affine 0 0) (Last (f d)) in
  match objective I with
  | Completion => Last (affine 0 1)
  | SquaredCompletion => Last (square_from 0)
  | SquaredWaiting => Last (square_from (machines I))
  | SquaredTardiness => zero_until square_from
  | Tardiness => zero_until (fun d => affine (- d) 1)
  | LateJobs => zero_until (fun _ => affine 1 0)
  | Polynomial p => Last {| a0 := nth 0 p 0; a1 := nth 1 p 0; a2 := nth 2 p 0 |}
  | PiecewiseLinear u v more => polyline u v more []
  | Custom curves => curves j
  | CustomForAll f => f
  end.

(** The shape of every job, if they have the same. *)
Definition common_shape (I : instance) : option shape :=
  match objective I with
  | SquaredTardiness | Tardiness | LateJobs | Custom _ => None
  | Polynomial p => Some (if high_degree I then Powers p else Piecewise (unindexed (curve_of I 1)))
  | _ => Some (Piecewise (indexed (horizon I) (curve_of I 1)))
  end.

(** Here and in other files, the argument [common] is [common_shape I], which the caller computes once. *)
Definition shape_of (I : instance) (common : option shape) (j : nat) : shape :=
  match common with Some s => s | None => Piecewise (unindexed (curve_of I j)) end.

Definition cost_at (I : instance) (common : option shape) (j : nat) (c : Q) : Q :=
  weight I j * shape_at (shape_of I common j) c.

Lemma polyline_at u v more c : curve_at (polyline u v more []) c == interpolate u v more c.
Proof.
  assert (forall u v, quadratic_at (line u v) c == line_at u v c).
  { intros. unfold quadratic_at, line_at. cbn [line affine a0 a1 a2]. rewrite !Qred_correct. ring. }
  enough (All : forall done, exists f, polyline u v more done = attach done f /\ curve_at f c == interpolate u v more c)
    by now destruct (All []) as (f & -> & ?).
  revert u v. induction more as [|w more IH]; intros; cbn [polyline]; [|edestruct IH as (f & -> & ?)];
    (eexists; split; [cbn [attach]; reflexivity|]); cbn [curve_at interpolate]; cases; auto.
Qed.

Lemma curve_of_correct I j c : high_degree I = false -> job_cost I j c == weight I j * curve_at (curve_of I j) c.
Proof.
  unfold high_degree, job_cost, curve_of. intros Low. apply Qmult_comp; [easy|].
  destruct (objective I) as [| | | | | |p| | |]; rewrite ?polyline_at; try easy; cbn [curve_at]; unfold quadratic_at;
    cbn [affine square_from a0 a1 a2]; [cases; extremes; nra..|].
  apply negb_false_iff, (polynomial_zero _ c) in Low.
  destruct p as [|? [|? [|? rest]]]; cbn [skipn nth] in *; rewrite ?polynomial_cons, Low; ring.
Qed.

Global Instance job_cost_proper I j : Proper (Qeq ==> Qeq) (job_cost I j).
Proof.
  intros x y E. destruct (high_degree I) eqn:High; [|now rewrite !curve_of_correct, E].
  unfold high_degree, job_cost in *. destruct (objective I); try easy. now rewrite E.
Qed.

Theorem cost_at_correct I j c : job_cost I j c == cost_at I (common_shape I) j c.
Proof.
  generalize (curve_of_correct I j c). unfold cost_at, common_shape, high_degree.
  destruct (objective I) eqn:Kind; try destruct (forallb _ _); cbn [negb shape_of];
    rewrite ?shape_at_whole, ?whole_indexed; cbn [whole unindexed]; unfold curve_of; rewrite ?Kind; auto.
  unfold job_cost. now rewrite Kind.
Qed.
