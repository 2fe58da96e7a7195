(** The real number that a sum of exponentials stands for. The operations of ExpSums.v do to it what
    their names say, and a comparison that is not [Unknown] is right. *)

From Unitshop Require Export ExpSums BallsEnclose.

Local Open Scope R_scope.

Definition value_of : exp_sum -> R := real_sum (fun t => Q2R (fst t) * exp (Q2R (snd t))).

Lemma value_nil : value_of [] = 0.
Proof. reflexivity. Qed.

Lemma value_cons a x v : value_of ((a, x) :: v) = Q2R a * exp (Q2R x) + value_of v.
Proof. reflexivity. Qed.

Lemma value_app u v : value_of (u ++ v) = value_of u + value_of v.
Proof. apply real_sum_app. Qed.

Lemma value_rev_append u v : value_of (rev_append u v) = value_of u + value_of v.
Proof. rewrite rev_append_rev, value_app. f_equal. symmetry. apply real_sum_permutation, Permutation_rev. Qed.

Lemma value_term a x : value_of (term a x) = Q2R a * exp (Q2R x).
Proof. unfold term. destruct (a ==? 0) eqn:Zero; [tests; rewrite Zero, Q2R_0|]; cbn; ring. Qed.

Lemma value_constant a : value_of (constant a) = Q2R a.
Proof. unfold constant. rewrite value_term, Q2R_0, exp_0. ring. Qed.

Lemma value_merge u : forall v done, value_of (merge_terms u v done) = value_of u + value_of v + value_of done.
Proof.
  induction u as [|[a x] u IH]; [|induction v as [|[b y] v IH']]; intros; cbn [merge_terms] in *;
    rewrite ?value_rev_append, ?value_nil; [ring..|].
  destruct (Qcompare_spec x y) as [E| |]; rewrite ?IH, ?IH', ?value_app, ?value_term, !value_cons; [|ring..].
  rewrite qadd_eq, Q2R_plus, E. ring.
Qed.

Lemma value_added u v : value_of (added u v) = value_of u + value_of v.
Proof. unfold added. rewrite value_merge, value_nil. ring. Qed.

Lemma value_scaled k v : value_of (scaled k v) = Q2R k * value_of v.
Proof.
  unfold scaled. destruct (k ==? 0) eqn:Zero; [tests; rewrite Zero, Q2R_0; cbn; ring|]. unfold value_of.
  rewrite mapped_map, real_sum_map, <- real_sum_scale. apply real_sum_ext. intros.
  cbn [fst snd]. rewrite Q2R_mult. ring.
Qed.

Lemma value_difference u v : value_of (difference u v) = value_of u - value_of v.
Proof. unfold difference. rewrite value_added, value_scaled, (Q2R_Z (-1) : Q2R (-1) = -1). ring. Qed.

Lemma value_add_all {A} (g : A -> exp_sum) l : value_of (add_all g l) = real_sum (fun a => value_of (g a)) l.
Proof.
  apply (balanced_induction _ _ _ (fun l v => value_of v = real_sum (fun a => value_of (g a)) l)); intros;
    rewrite ?value_added, ?real_sum_app, ?real_sum_cons, ?real_sum_nil, ?value_nil; linear.
Qed.

Global Hint Rewrite value_nil value_constant value_added value_scaled value_difference : to_reals.

(** * Enclosures *)

Definition encloses_factor (r : ball * Q) (z : R) : Prop := exists y, encloses (fst r) y /\ z = y * exp (Q2R (snd r)).

Lemma horner_encloses effort v : forall b top y,
  encloses b y -> encloses_factor (horner effort b top v) (y * exp (Q2R top) + value_of v).
Proof.
  induction v as [|[a x] v IH]; intros b top y Y; cbn [horner]; [exists y; split; [easy|cbn; ring]|].
  replace (_ + _) with ((y * exp (Q2R (qsub top x)) + Q2R a) * exp (Q2R x) + value_of v).
  - auto using ball_plus_encloses, ball_times_encloses, ball_exp_encloses, ball_of_encloses.
  - replace (Q2R top) with (Q2R (qsub top x) + Q2R x) by (rewrite qsub_eq, Q2R_minus; ring).
    rewrite value_cons, exp_plus. ring.
Qed.

Lemma factored_encloses v effort : encloses_factor (factored v effort) (value_of v).
Proof.
  destruct v as [|[a x] v]; [|apply horner_encloses, ball_of_encloses].
  exists 0. split; [exists 0|]; cbn; linear.
Qed.

Lemma first_good_is_attempt good attempt greater :
  forall effort, exists chosen, first_good good attempt effort greater = attempt chosen.
Proof. induction greater; intros; cbn [first_good]; [|destruct (good _)]; eauto. Qed.

(** * Comparisons *)

Lemma both_yes a b : both a b = Yes -> a = Yes /\ b = Yes.
Proof. now destruct a, b. Qed.

Lemma for_each_yes {A} (test : A -> truth) l : for_each test l = Yes -> forall a, In a l -> test a = Yes.
Proof. unfold for_each. rewrite fold_back_right. induction l; [easy|]. intros []%both_yes ? [<-|]; auto. Qed.

Theorem is_nonneg_sound v : match is_nonneg v with Yes => 0 <= value_of v | No => value_of v < 0 | Unknown => True end.
Proof.
  unfold is_nonneg. edestruct first_good_is_attempt as [effort ->].
  destruct (factored_encloses v effort) as (? & (y & -> & Y) & ->). destruct (factored v effort) as [b top].
  cbn [fst snd] in *. rewrite Rmult_assoc.
  pose proof (Rmult_lt_0_compat _ _ (two_to_positive (power b)) (exp_pos (Q2R top))). unfold ball_nonneg.
  destruct (Z.leb_spec (radius b) (centre b)) as [?%IZR_le|_]; [nonlinear|].
  destruct (Z.leb_spec 0 (centre b + radius b)) as [|Negative%IZR_lt]; [easy|]. rewrite plus_IZR in Negative. nonlinear.
Qed.

Lemma is_nonneg_yes v : is_nonneg v = Yes -> 0 <= value_of v.
Proof. intros E. generalize (is_nonneg_sound v). now rewrite E. Qed.

Lemma at_most_yes u v : at_most u v = Yes -> value_of u <= value_of v.
Proof. intros L%is_nonneg_yes. rewrite value_difference in L. linear. Qed.

Lemma as_rational_exact v q : as_rational v = Some q -> value_of v = Q2R q.
Proof.
  destruct v as [|[a x] [|]]; cbn [as_rational]; [|destruct (x ==? 0) eqn:Zero|]; intros [= <-]; tests.
  - now rewrite Q2R_0.
  - rewrite value_cons, value_nil, Zero, Q2R_0, exp_0. linear.
Qed.

Lemma best_enclosure v good effort greater : encloses (first_good good (enclosure v) effort greater) (value_of v).
Proof.
  edestruct first_good_is_attempt as [chosen ->]. unfold enclosure.
  destruct (factored_encloses v chosen) as (y & Y & ->). destruct (factored v chosen).
  auto using ball_times_encloses, ball_exp_encloses.
Qed.

Theorem rounded_down_le v : Q2R (rounded_down v) <= value_of v.
Proof.
  unfold rounded_down. rewrite Q2R_red. destruct (as_rational v) as [q|] eqn:Exact.
  - rewrite (as_rational_exact _ _ Exact). apply Rle_refl.
  - apply decimal_below_le, best_enclosure.
Qed.

Theorem rounded_up_near v q : rounded_up v = Some q ->
  value_of v <= Q2R q /\ (Q2R q <= value_of v \/ Q2R q <= Q2R (1 + (1 # 10 ^ 37)) * value_of v).
Proof.
  unfold rounded_up. destruct (as_rational v) as [exact|] eqn:Exact.
  { remember (Qred _) as r eqn:E. intros [= <-]. rewrite E, Q2R_red, (as_rational_exact _ _ Exact). linear. }
  generalize (best_enclosure v is_tight 14 greater_efforts).
  generalize (first_good is_tight (enclosure v) 14 greater_efforts).
  intros b Inside. cbv zeta. assert (Factor : (0 <= 1 + (1 # 10 ^ 37))%Q) by easy. revert Factor.
  generalize (1 + (1 # 10 ^ 37))%Q. intros factor Factor. destruct (Qle_bool _ _) eqn:Near; [|easy].
  remember (Qred _) as r eqn:E. intros [= <-]. subst r.
  pose proof (lower_end_le _ _ Inside). pose proof (decimal_below_le _ _ (negated_encloses _ _ Inside)).
  tests. to_reals. split; [linear|right; nonlinear].
Qed.
