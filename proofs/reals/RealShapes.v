(** Section 1 of the paper: F6 is convex and F5 is concave. At a mean of two times, F6 costs at most
    that mean of their costs, and F5 at least. *)

From Unitshop Require Export RealInequalities.

Local Open Scope R_scope.

Lemma exp_below_chord t a b : 0 <= t <= 1 -> exp (t * a + (1 - t) * b) <= t * exp a + (1 - t) * exp b.
Proof.
  intros T. pose proof (exp_tangent (t * a + (1 - t) * b) a) as A.
  pose proof (exp_tangent (t * a + (1 - t) * b) b) as B.
  apply (Rmult_le_compat_l t) in A; [|linear]. apply (Rmult_le_compat_l (1 - t)) in B; linear.
Qed.

Theorem exponential_shapes I f j (t x y : Q) : (0 <= weight I j)%Q -> (0 <= t)%Q -> (t <= 1)%Q ->
  let at_mean := real_job_cost I f j (t * x + (1 - t) * y) in
  let mean := Q2R t * real_job_cost I f j x + (1 - Q2R t) * real_job_cost I f j y in
  match f with Discounted _ => mean <= at_mean | ExponentialLateness _ => at_mean <= mean end.
Proof.
  intros W%Qle_Rle Low%Qle_Rle High%Qle_Rle. rewrite Q2R_0, Q2R_1 in *.
  assert (Chord : forall a b c : Q, (c == t * a + (1 - t) * b)%Q ->
            Q2R (weight I j) * exp (Q2R c) <= Q2R (weight I j) * (Q2R t * exp (Q2R a) + (1 - Q2R t) * exp (Q2R b))).
  { intros a b c ->%Qeq_eqR. rewrite Q2R_plus, !Q2R_mult, Q2R_minus, Q2R_1.
    now apply Rmult_le_compat_l, exp_below_chord. }
  unfold real_job_cost. destruct f as [r|a]; cbv zeta.
  - specialize (Chord (- r * x)%Q (- r * y)%Q (- r * (t * x + (1 - t) * y))%Q ltac:(ring)). linear.
  - specialize (Chord (a * (x - due I j))%Q (a * (y - due I j))%Q (a * (t * x + (1 - t) * y - due I j))%Q ltac:(ring)).
    linear.
Qed.
