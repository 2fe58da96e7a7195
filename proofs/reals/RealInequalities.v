(** The inequalities behind the certificates, for real costs. Exchange.v, Concave.v and Multipliers.v
    have them for rational ones. *)

From Unitshop Require Export Exchange Multipliers RealSums.

Local Open Scope R_scope.

(** * The functions u e^(g c) *)

Lemma exp_tangent a b : exp a + exp a * (b - a) <= exp b.
Proof.
  replace b with (a + (b - a)) at 2 by ring. rewrite exp_plus.
  pose proof (exp_ineq1_le (b - a)). pose proof (exp_pos a). nonlinear.
Qed.

Lemma above_tangent u g c x : 0 <= u -> u * exp (g * c) + g * u * exp (g * c) * (x - c) <= u * exp (g * x).
Proof. pose proof (exp_tangent (g * c) (g * x)). nonlinear. Qed.

Lemma exponential_rises u g x y : 0 <= g * u -> x <= y -> u * exp (g * x) <= u * exp (g * y).
Proof.
  intros Rate L. pose proof (exp_pos (g * x)). pose proof (exp_pos (g * y)).
  assert (0 <= g * u * (y - x)) by nonlinear. destruct (Rle_or_lt 0 u) as [U|U].
  - pose proof (above_tangent u g x y U). nonlinear.
  - pose proof (above_tangent (- u) g y x ltac:(linear)). nonlinear.
Qed.

(** A function that is above its tangents is above the line through [c] and [c + step], beyond these. *)
Lemma above_chord (h h' : R -> R) c step x : (forall a b, h a + h' a * (b - a) <= h b) -> step * step = 1 ->
  1 <= step * (x - c) -> h c + (h (c + step) - h c) * (step * (x - c)) <= h x.
Proof.
  intros Tangent Unit Far. pose proof (Tangent (c + step) x). pose proof (Tangent (c + step) c).
  assert (step = 1 \/ step = -1) as [-> | ->] by nonlinear; nonlinear.
Qed.

(** * Agreeable orders *)

Lemma real_sum_permuted n p g : permutes n p -> real_sum (fun j => g (p j)) (upto n) = real_sum g (upto n).
Proof. intros P. rewrite <- real_sum_map. now apply real_sum_permutation. Qed.

Lemma real_sum_at g k n : In k (upto n) -> real_sum (fun i => if k =? i then g i else 0) (upto n) = g k.
Proof. intros K%in_upto%between_iff. now rewrite real_sum_single, K. Qed.

(** [h i k] is the cost of the [i]-th job in place [k]. Exchanging two jobs puts the last job in the
    last place at no cost, and the others follow by induction. *)
Theorem own_places_are_best (h : nat -> nat -> R) n :
  (forall a k last, (1 <= a <= last)%nat -> (1 <= k <= last)%nat -> (last <= n)%nat ->
     h a k + h last last <= h a last + h last k) ->
  forall p, permutes n p -> real_sum (fun i => h i i) (upto n) <= real_sum (fun i => h i (p i)) (upto n).
Proof.
  induction n as [|n IH]; intros Exchange p P; [apply Rle_refl|]. assert (Last : In (S n) (upto (S n))) by index.
  pose proof (Permutation_in _ (Permutation_sym P) Last) as (a & Holder & A)%in_map_iff.
  pose (q j := p (swap a (S n) j)). assert (Fixed : q (S n) = S n) by (unfold q, swap; cases; congruence).
  assert (Q : permutes n q).
  { pose proof (permutes_compose _ _ _ P (swap_permutes _ _ _ A Last) : permutes _ q) as Q. unfold permutes, upto in *.
    rewrite seq_S, map_app in Q. cbn [map Nat.add] in Q. rewrite Fixed in Q. now apply Permutation_app_inv_r in Q. }
  apply Rle_trans with (real_sum (fun i => h i (q i)) (upto (S n))).
  - rewrite !real_sum_upto, Fixed. apply Rplus_le_compat_r, IH; [|easy]. intros. apply Exchange; lia.
  - rewrite (real_sum_ext _ (fun i => h i (p i) + (if a =? i then h a (p (S n)) - h a (S n) else 0)
                                      + (if S n =? i then h (S n) (S n) - h (S n) (p (S n)) else 0))).
    + rewrite !real_sum_add, !(real_sum_at (fun _ => _)) by easy. pose proof (permutes_range _ _ _ P Last).
      specialize (Exchange a (p (S n)) (S n) ltac:(index) ltac:(index) (le_n _)). linear.
    + intros i _. unfold q, swap. cases; subst; rewrite ?Holder; ring.
Qed.

(** * Summation by parts *)

Theorem falling_slopes n (s d : nat -> R) : (forall i, In i (upto n) -> 0 <= s i) ->
  (forall i, (1 <= i < n)%nat -> s (S i) <= s i) -> (forall k, (k <= n)%nat -> 0 <= real_sum d (upto k)) ->
  0 <= real_sum (fun i => s i * d i) (upto n).
Proof.
  intros Nonneg Falls Ahead.
  assert (All : forall k, (k <= n)%nat -> s k * real_sum d (upto k) <= real_sum (fun i => s i * d i) (upto k)).
  { induction k as [|k IH]; intros K; [cbn; linear|]. rewrite !real_sum_upto. destruct k as [|k]; [cbn; linear|].
    specialize (IH ltac:(lia)). specialize (Falls (S k) ltac:(lia)). specialize (Ahead (S k) ltac:(lia)). nonlinear. }
  destruct n; [apply Rle_refl|]. eapply Rle_trans; [|now apply All].
  apply Rmult_le_pos; [apply Nonneg; index|now apply Ahead].
Qed.

(** * Multipliers of windows *)

Definition real_cover (n m : nat) (lambda : nat -> R) (i : nat) : R :=
  real_sum (fun mu => if between i (hi m i) mu then lambda mu else 0) (upto n).

Section Windows.
  Variables (n m : nat) (lambda : nat -> R).
  Hypothesis M : (1 <= m)%nat.
  Hypothesis Outside : forall mu, ~ (m < mu <= n)%nat -> lambda mu = 0.

  Lemma real_cover_0 : real_cover n m lambda 0 = 0.
  Proof. apply real_sum_zero. intros mu _. unfold between, hi. cases; try easy. apply Outside. lia. Qed.

  Lemma real_cover_S i : real_cover n m lambda (S i) = real_cover n m lambda i + (lambda (hi m (S i)) - lambda i).
  Proof.
    assert (At : forall k, lambda k = real_sum (fun mu => if k =? mu then lambda mu else 0) (upto n)).
    { intros k. rewrite real_sum_single. unfold between. cases; try easy; apply Outside; lia. }
    unfold real_cover. rewrite (At i), (At (hi m (S i))), <- real_sum_sub, <- real_sum_add. apply real_sum_ext.
    intros mu _. unfold between, hi. cases; lia || ring.
  Qed.

  Theorem real_window_duality x : (forall mu, In mu (upto n) -> 0 <= lambda mu) -> windows_hold n m x ->
    real_sum (fun mu : nat => Q2R (mu * m) * lambda mu) (upto n) <=
    real_sum (fun i => Q2R (x i) * real_cover n m lambda i) (upto n).
  Proof.
    intros Nonneg Windows. unfold real_cover.
    erewrite (real_sum_ext (fun i => _ * real_sum _ _)) by (intros; symmetry; apply real_sum_scale).
    rewrite real_sum_swap. apply real_sum_le. intros mu Mu. specialize (Nonneg mu Mu).
    rewrite (real_sum_ext _ (fun i => lambda mu * Q2R (cover m [(mu, 1%Q)] i * x i))), real_sum_scale, <- Q2R_sum.
    - destruct (le_lt_dec mu m); [rewrite Outside by lia; linear|].
      rewrite Rmult_comm. apply Rmult_le_compat_l, Qle_Rle; [easy|].
      eapply Qle_trans; [|apply window_duality; [easy| |easy]].
      + unfold weigh. rewrite sum_cons, sum_nil. cbn [fst snd]. lra.
      + unfold well_formed, between. cbn [forallb fst]. cases; easy || index.
    - intros i _. unfold cover, gather. rewrite sum_filter, sum_cons, sum_nil. cbn [fst snd].
      destruct (between _ _ _); to_reals; ring.
  Qed.
End Windows.
