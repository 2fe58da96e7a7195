(** Deciding that every cost is a multiple of a unit at every integer time from m on. With availability
    there is no last time, so Units.v does not suffice.

    Differences lower the degree of a polynomial. So one of degree d that is an integer at d + 1
    integers in a row is an integer at all later ones. *)

From Unitshop Require Export Units.

(** The [k]-th differences of [g] are 0. *)
Fixpoint degree_under (k : nat) (g : nat -> Q) : Prop :=
  match k with O => forall t, g t == 0 | S k => degree_under k (fun t => g (S t) - g t) end.

Lemma degree_combine k : forall a b f g h, (forall t, h t == a * f t + b * g t) ->
  degree_under k f -> degree_under k g -> degree_under k h.
Proof.
  induction k as [|k IH]; cbn [degree_under]; intros a b f g h E F G.
  - intros t. rewrite E, F, G. ring.
  - refine (IH a b _ _ _ _ F G). intros. rewrite !E. ring.
Qed.

Lemma degree_constant k : forall a g, (forall t, g t == a) -> degree_under (S k) g.
Proof.
  induction k as [|k IH]; intros a g E; [|apply (IH 0)]; intros t; rewrite !E; ring.
Qed.

Lemma degree_times k : forall a g, degree_under k g -> degree_under (S k) (fun t => (a + t) * g t).
Proof.
  induction k as [|k IH]; intros a g G; [apply (degree_constant 0 0); intros; rewrite (G t); ring|].
  refine (degree_combine (S k) 1 1 _ _ _ _ (IH (a + 1) _ G) G). intros. cbv beta. rewrite nat_S. ring.
Qed.

Lemma degree_polynomial p a : forall r, degree_under (length p) (fun t => r * polynomial_at p (a + t)).
Proof.
  induction p as [|c p IH]; intros r; [intros t; cbn; ring|].
  refine (degree_combine (S _) 1 1 _ _ _ _ (degree_constant _ (r * c) (fun _ => r * c) (fun _ => Qeq_refl _))
            (degree_times _ a _ (IH r))).
  intros. rewrite polynomial_cons. ring.
Qed.

Lemma integer_equal x y : x == y -> is_integer x -> is_integer y.
Proof. intros E [z Z]. exists z. now rewrite <- E. Qed.

Lemma first_values_decide k : forall g, degree_under k g -> (forall t, (t < k)%nat -> is_integer (g t)) ->
  forall t, is_integer (g t).
Proof.
  induction k as [|k IH]; intros g G First t; [exists 0%Z; apply G|]. induction t; [apply First; lia|].
  apply (integer_equal (g t + (g (S t) - g t))); [ring|]. apply integer_add; [easy|]. apply (IH _ G).
  intros. apply integer_sub; apply First; lia.
Qed.

(** [r] times [f] is an integer at every integer after [u]. *)
Fixpoint whole_after (r : Q) (f : curve) (u : Q) : bool :=
  match f with
  | Last p => whole_on r (u, u + 3, p)
  | Until b p rest => whole_on r (u, b, p) && whole_after r rest (Qmax u b)
  end.

Lemma whole_after_sound r f t : is_integer t -> forall u, whole_after r f u = true -> u < t ->
  is_integer (r * curve_at f t).
Proof.
  intros T. induction f as [p|b p rest IH]; cbn [whole_after curve_at]; intros u Test U.
  - apply (whole_on_sound r u t); [|easy|easy|lra]. revert Test. unfold whole_on. rewrite !forallb_forall.
    intros All k K. specialize (All k K). assert (k <= 2) by (apply (nat_le k 2); cbn in K; lia).
    pose proof (floor_bounds u). revert All. cbv zeta. cases; easy || lra.
  - apply andb_true_iff in Test as [Here Later]. cases; [now apply (whole_on_sound r u b)|].
    apply (IH _ Later). extremes; lra.
Qed.

Section Units.
  Variable I : instance.
  Notation m := (machines I).

  Definition shape_fits (s : shape) (r : Q) : bool :=
    match s with
    | Piecewise f => whole_after r (whole f) (m - 1)
    | Powers p => forallb (fun k : nat => is_integerb (r * polynomial_at p (m + k))) (range 0 (size p))
    end.

  Definition unit_always_fits (common : option shape) (unit : Q) : bool :=
    (0 <? unit) && forallb (fun j => shape_fits (shape_of I common j) (weight I j / unit)) (range 1 (jobs I)).

  Theorem unit_always_fits_sound unit : unit_always_fits (common_shape I) unit = true ->
    0 < unit /\ forall j (t : nat), In j (upto (jobs I)) -> (m <= t)%nat -> is_integer (/ unit * job_cost I j t).
  Proof.
    intros [U All]%andb_true_iff. tests. split; [easy|]. intros j t J T.
    rewrite range_upto, forallb_forall in All. specialize (All j J).
    apply (integer_equal (weight I j / unit * shape_at (shape_of I (common_shape I) j) t)).
    { rewrite cost_at_correct. unfold cost_at, Qdiv. ring. }
    destruct (shape_of I _ j) as [f|p]; cbn [shape_fits] in All.
    - rewrite shape_at_whole. apply (whole_after_sound _ _ _ (integer_nat t) _ All). apply nat_le in T. lra.
    - apply (integer_equal (weight I j / unit * polynomial_at p (m + (t - m)%nat))).
      { cbn [shape_at]. apply Qmult_comp; [easy|]. apply polynomial_at_proper. rewrite nat_sub by easy. ring. }
      apply (first_values_decide _ _ (degree_polynomial p m _)). rewrite forallb_forall, size_length in All.
      intros k K. apply is_integerb_iff, All. index.
  Qed.
End Units.
