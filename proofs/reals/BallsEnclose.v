(** Each operation of Balls.v gives a ball that holds the exact result. *)

From Coq Require Import Rseries SeqProp.
From Unitshop Require Export Balls RealSums.

Local Open Scope R_scope.

Definition two_to (e : Z) : R := powerRZ 2 e.

Definition encloses (b : ball) (x : R) : Prop :=
  exists y, x = y * two_to (power b) /\ IZR (centre b) - IZR (radius b) <= y <= IZR (centre b) + IZR (radius b).

Lemma two_to_positive e : 0 < two_to e.
Proof. apply powerRZ_lt. linear. Qed.

Lemma two_to_add a b : two_to (a + b) = two_to a * two_to b.
Proof. apply powerRZ_add. linear. Qed.

Lemma two_to_opp e : two_to (- e) * two_to e = 1.
Proof. now rewrite <- two_to_add, Z.add_opp_diag_l. Qed.

Lemma two_to_integer e : (0 <= e)%Z -> IZR (2 ^ e) = two_to e.
Proof. destruct e; [easy| |lia]. intros _. apply Zpower_pos_powerRZ. Qed.

Lemma quotient_bounds a b q : (0 < b)%Z -> q * IZR b = IZR a -> IZR (a / b) <= q < IZR (a / b) + 1.
Proof.
  intros B E. pose proof (IZR_le _ _ (Z.mul_div_le a b B)) as Low.
  pose proof (IZR_lt _ _ (Z.mul_succ_div_gt a b B)) as High. apply IZR_lt in B.
  rewrite mult_IZR, ?succ_IZR in *. nonlinear.
Qed.

Lemma shift_bounds a d : IZR (Z.shiftr a d) <= IZR a * two_to (- d) < IZR (Z.shiftr a d) + 1.
Proof.
  destruct (Z.le_ge_cases 0 d).
  - rewrite Z.shiftr_div_pow2 by easy. apply quotient_bounds; [lia|].
    rewrite two_to_integer, Rmult_assoc, two_to_opp by easy. ring.
  - rewrite Z.shiftr_mul_pow2, mult_IZR, two_to_integer by lia. linear.
Qed.

Lemma drop_bits_encloses d b x : encloses b x -> encloses (drop_bits d b) x.
Proof.
  intros (y & -> & Y). exists (y * two_to (- d)). cbn [drop_bits centre radius power]. split.
  - rewrite Rmult_assoc, <- two_to_add. do 2 f_equal. lia.
  - pose proof (shift_bounds (centre b) d). pose proof (shift_bounds (radius b) d).
    pose proof (two_to_positive (- d)). rewrite plus_IZR. nonlinear.
Qed.

Lemma ball_of_encloses bits q : encloses (ball_of bits q) (Q2R q).
Proof.
  unfold ball_of. generalize (Z.log2 (Z.abs (Qnum q)) - Z.log2 (Zpos (Qden q)) - bits)%Z. intros d.
  exists (Q2R q * two_to (- d)). cbn [centre radius power]. split; [rewrite Rmult_assoc, two_to_opp; ring|].
  assert (Den : 1 <= IZR (Zpos (Qden q))) by (apply IZR_le; lia).
  pose proof (shift_bounds (Qnum q) d) as Shift. set (a := Z.shiftr _ _) in *.
  pose proof (quotient_bounds a (Zpos (Qden q)) (IZR a / IZR (Zpos (Qden q))) eq_refl ltac:(field; linear)).
  assert (0 < / IZR (Zpos (Qden q)) <= 1).
  { split; [apply Rinv_0_lt_compat|rewrite <- Rinv_1; apply Rinv_le_contravar]; linear. }
  unfold Q2R, Rdiv in *. nonlinear.
Qed.

Lemma ball_plus_encloses bits a b x y : encloses a x -> encloses b y -> encloses (ball_plus bits a b) (x + y).
Proof.
  unfold ball_plus. generalize (Z.max (ball_size a + power a) (ball_size b + power b) - bits)%Z.
  intros e (u & -> & U)%(drop_bits_encloses (e - power a)) (v & -> & V)%(drop_bits_encloses (e - power b)).
  exists (u + v). split; [cbn [power drop_bits]; rewrite !Zplus_minus; ring|].
  cbn [centre radius]. rewrite !plus_IZR. linear.
Qed.

Lemma product_bounds a b u v : - a <= u <= a -> - b <= v <= b -> - (a * b) <= u * v <= a * b.
Proof. nonlinear. Qed.

Lemma abs_bounds a : - Rabs a <= a <= Rabs a.
Proof. unfold Rabs. destruct (Rcase_abs a); linear. Qed.

Lemma ball_times_encloses bits a b x y : encloses a x -> encloses b y -> encloses (ball_times bits a b) (x * y).
Proof.
  intros (u & -> & U) (v & -> & V). apply drop_bits_encloses. exists (u * v). cbn [centre radius power].
  split; [rewrite two_to_add; ring|]. rewrite !plus_IZR, !mult_IZR, plus_IZR, !abs_IZR.
  pose proof (product_bounds _ (IZR (radius b)) _ (v - IZR (centre b)) (abs_bounds (IZR (centre a))) ltac:(linear)).
  pose proof (abs_bounds (IZR (centre b))).
  pose proof (product_bounds (IZR (radius a)) (Rabs (IZR (centre b)) + IZR (radius b)) (u - IZR (centre a)) v
                ltac:(linear) ltac:(linear)).
  linear.
Qed.

(** * The exponential function *)

(** What [taylor] would give without rounding. *)
Fixpoint nested (y : R) (k : Z) (terms : nat) : R :=
  match terms with O => 1 | S terms => 1 + y / IZR k * nested y (k + 1) terms end.

Lemma nested_series y terms : nested y 1 terms = E1 y terms.
Proof.
  enough (All : forall k, E1 y k + / INR (fact k) * y ^ k * (nested y (Z.of_nat (S k)) terms - 1) = E1 y (k + terms)).
  { specialize (All O). cbn [Nat.add] in All. rewrite <- All. cbn. field. }
  induction terms as [|terms IH]; intros k; cbn [nested]; [rewrite Nat.add_0_r; ring|].
  rewrite <- Nat.add_succ_comm, <- IH, <- INR_IZR_INZ. replace (Z.of_nat (S k) + 1)%Z with (Z.of_nat (S (S k))) by lia.
  unfold E1. cbn [sum_f_R0]. rewrite fact_simpl, mult_INR. cbn [pow]. field. auto using INR_fact_neq_0, not_0_INR.
Qed.

Section Series.
  Variables (y small : R).
  Hypothesis Small : - small <= y <= small.
  Hypothesis Half : small <= 1 / 2.

  Lemma step_is_small k : (0 < k)%Z -> - small <= y / IZR k <= small.
  Proof.
    intros K. assert (1 <= IZR k) by (apply IZR_le; lia). assert (y / IZR k * IZR k = y) by (field; linear). nonlinear.
  Qed.

  Lemma nested_bounds terms : forall k, (0 < k)%Z -> 0 <= nested y k terms <= 2.
  Proof.
    induction terms as [|terms IH]; intros k K; cbn [nested]; [linear|].
    specialize (IH (k + 1)%Z ltac:(lia)). pose proof (step_is_small k K). nonlinear.
  Qed.

  (** Each step shrinks the error so far by the factor [small], and its division adds less than 1. *)
  Lemma taylor_error one a b more : 0 <= IZR one -> (0 < b)%Z -> y * IZR b = IZR a -> forall terms k, (0 < k)%Z ->
    let error := 2 + IZR one * small ^ terms in
    - error <= IZR one * nested y k (terms + more) - IZR (taylor one a b k terms) <= error.
  Proof.
    intros One B Y. induction terms as [|terms IH]; intros k K; cbn [taylor nested Nat.add pow].
    - pose proof (nested_bounds more k K). nonlinear.
    - specialize (IH (k + 1)%Z ltac:(lia)). set (t := taylor _ _ _ _ _) in *.
      pose proof (product_bounds _ _ _ _ (step_is_small k K) IH). rewrite plus_IZR.
      destruct (quotient_bounds (a * t) (b * k) (y / IZR k * IZR t)); [lia| |linear].
      rewrite !mult_IZR, <- Y. field. apply not_0_IZR. lia.
  Qed.
End Series.

Lemma limit_between u l low high first : Un_cv u l -> (forall k, low <= u (first + k)%nat <= high) -> low <= l <= high.
Proof.
  intros Limit Bounds. split; apply le_epsilon; intros eps [N Near]%Limit;
    specialize (Near (first + N)%nat ltac:(lia)); specialize (Bounds N); apply Rabs_def2 in Near; linear.
Qed.

Lemma taylor_encloses s a b y : (0 < b)%Z -> (Z.abs a * 2 ^ Zpos s <= b)%Z -> y * IZR b = IZR a ->
  let bits := bits_for s in
  encloses {| centre := taylor (Z.shiftl 1 bits) a b 1 (Z.to_nat (Zpos s)); radius := 3; power := - bits |} (exp y).
Proof.
  intros B Size Y bits. set (t := taylor _ _ _ _ _). exists (exp y * two_to bits). cbn [centre radius power].
  pose proof (two_to_opp bits) as Inverse.
  split; [rewrite Rmult_assoc, (Rmult_comm (two_to bits)), Inverse; ring|]. pose (small := two_to (- Zpos s)).
  assert (Small : - small <= y <= small /\ small <= 1 / 2).
  { apply IZR_le in Size. apply IZR_lt in B. rewrite mult_IZR, abs_IZR, two_to_integer in Size by lia.
    assert (Two : 2 <= two_to (Zpos s)).
    { rewrite <- two_to_integer by lia. apply IZR_le, (Z.pow_le_mono_r 2 1); lia. }
    pose proof (two_to_opp (Zpos s)). pose proof (two_to_positive (- Zpos s)). fold small in H, H0.
    pose proof (abs_bounds (IZR a)). assert (Rabs (IZR a) <= IZR b * small) by nonlinear. nonlinear. }
  assert (Power : forall k, small ^ k = two_to (- (Zpos s * Z.of_nat k))).
  { induction k as [|k IH]; [now rewrite Z.mul_0_r|]. cbn [pow]. rewrite IH. unfold small.
    rewrite <- two_to_add. f_equal. lia. }
  assert (One : IZR (Z.shiftl 1 bits) = two_to bits) by (rewrite Z.shiftl_1_l; now apply two_to_integer).
  apply (limit_between (fun k => E1 y k * two_to bits) _ _ _ (Z.to_nat (Zpos s))).
  - apply CV_mult; [apply E1_cvg|]. intros eps ?. exists O. intros. now rewrite R_dist_eq.
  - intros more. pose proof (two_to_positive bits).
    pose proof (taylor_error y small (proj1 Small) (proj2 Small) (Z.shiftl 1 bits) a b more ltac:(linear) B Y
                  (Z.to_nat (Zpos s)) 1 eq_refl) as Error.
    cbv zeta in Error. rewrite nested_series, One, Power, Z2Nat.id in Error by lia.
    fold t in Error. change (Zpos s * Zpos s)%Z with bits in Error. linear.
Qed.

Lemma squarings_encloses bits count : forall b y,
  encloses b (exp y) -> encloses (squarings bits count b) (exp (y * 2 ^ count)).
Proof.
  induction count as [|count IH]; intros b y Y; cbn [squarings pow]; [now rewrite Rmult_1_r|].
  replace (y * _) with ((y + y) * 2 ^ count) by ring. apply IH. rewrite exp_plus. now apply ball_times_encloses.
Qed.

Theorem ball_exp_encloses effort x : encloses (ball_exp effort x) (exp (Q2R x)).
Proof.
  unfold ball_exp. set (h := Z.max _ _). rewrite (Z.shiftl_mul_pow2 _ h) by lia.
  replace (Q2R x) with (Q2R x * two_to (- h) * 2 ^ Z.to_nat h)
    by (rewrite pow_powerRZ, Z2Nat.id, Rmult_assoc, (two_to_opp h : _ * powerRZ 2 h = 1) by lia; ring).
  apply squarings_encloses, taylor_encloses; [lia| |].
  - pose proof (Z.log2_nonneg (Z.abs (Qnum x))). pose proof (Z.log2_nonneg (Zpos (Qden x))).
    assert (Above : (Z.abs (Qnum x) <= 2 ^ (Z.log2 (Z.abs (Qnum x)) + 1))%Z).
    { destruct (Qnum x); [easy|..]; now apply Z.lt_le_incl, Z.log2_spec. }
    destruct (Z.log2_spec (Zpos (Qden x)) eq_refl) as [Below _].
    eapply Z.le_trans; [apply Z.mul_le_mono_nonneg_r, Above; lia|].
    eapply Z.le_trans; [|apply Z.mul_le_mono_nonneg_r, Below; lia].
    rewrite <- !Z.pow_add_r by lia. apply Z.pow_le_mono_r; lia.
  - rewrite mult_IZR, two_to_integer by lia. pose proof (two_to_opp h) as Inverse.
    transitivity (IZR (Qnum x) * (two_to (- h) * two_to h)); [unfold Q2R; now field|rewrite Inverse; ring].
Qed.

(** * Back to rationals *)

Lemma negated_encloses b x : encloses b x -> encloses (negated b) (- x).
Proof. intros (y & -> & Y). exists (- y). cbn [negated centre radius power]. rewrite opp_IZR. linear. Qed.

Lemma lower_end_le b x : encloses b x -> Q2R (lower_end b) <= x.
Proof.
  intros (y & -> & Y). unfold lower_end.
  rewrite Q2R_mult, Q2R_Z, minus_IZR, RMicromega.Q2RpowerRZ, (Q2R_Z 2 : Q2R 2 = 2) by now left.
  pose proof (two_to_positive (power b)). unfold two_to in *. nonlinear.
Qed.

Lemma decimal_below_le b x : encloses b x -> Q2R (decimal_below b) <= x.
Proof.
  intros Low%lower_end_le. refine (Rle_trans _ _ _ _ Low). unfold decimal_below. set (unit := (10 ^ _)%Q).
  assert (Positive : (0 < unit)%Q) by now apply Qpower.Qpower_0_lt. generalize (lower_end b). intros low.
  apply Qle_Rle. rewrite <- (Qmult_div_r low unit) at 3 by Lqa.lra. rewrite (Qmult_comm unit).
  apply Qmult_le_r; [easy|]. destruct (low / unit)%Q as [a d]. apply (Qfloor_le (a # d)).
Qed.
