(** Deciding that every cost at every integer time is a multiple of a unit, so that a bound may be rounded up.

    A quadratic that is an integer at three integers in a row is one at all later integers. So three
    times from each piece of a curve are enough. *)

From Unitshop Require Export Costs.

Definition round_up_to (unit b : Q) : Q := - floor (- b / unit) * unit.

Lemma round_up_below unit b z : 0 < unit -> is_integer (z / unit) -> b <= z -> round_up_to unit b <= z.
Proof.
  intros U Multiple L. assert (Z : z / unit * unit == z) by (field; lra).
  assert (0 - z / unit <= floor (- b / unit)).
  { apply floor_greatest; [apply integer_sub; [apply (integer_nat 0)|easy]|]. apply Qle_shift_div_l; lra. }
  unfold round_up_to. nra.
Qed.

(** [r] times [p] is an integer at the first three integers of the stretch (u, w]. *)
Definition whole_on (r : Q) '((u, w, p) : Q * Q * quadratic) : bool :=
  forallb (fun k : nat => let t := floor u + 1 + k in (w <? t) || is_integerb (r * quadratic_at p t)) [0; 1; 2]%nat.

Lemma whole_on_sound r u w p t : whole_on r (u, w, p) = true -> is_integer t -> u < t -> t <= w ->
  is_integer (r * quadratic_at p t).
Proof.
  intros Test T U W. set (g (k : nat) := r * quadratic_at p (floor u + 1 + k)).
  assert (All : forall k : nat, floor u + 1 + k <= w -> is_integer (g k)).
  { induction k as [k IH] using lt_wf_ind. intros K. destruct (le_lt_dec k 2).
    - unfold whole_on in Test. rewrite forallb_forall in Test. generalize (Test k ltac:(cbn; lia)). cbv zeta.
      cases; [apply is_integerb_iff|lra].
    - destruct k as [|[|[|k]]]; try lia. rewrite !nat_S in K.
      destruct (IH k) as [x X], (IH (S k)) as [y Y], (IH (S (S k))) as [z Z]; rewrite ?nat_S; try (lia || lra).
      exists (x + 3 * (z + - y))%Z. rewrite inject_Z_plus, inject_Z_mult, inject_Z_plus, inject_Z_opp, <- X, <- Y, <- Z.
      unfold g, quadratic_at. rewrite !nat_S. change (inject_Z 3) with 3. ring. }
  assert (First : is_integer (floor u + 1)) by (apply integer_add; [apply integer_floor|apply (integer_nat 1)]).
  assert (floor u + 1 <= t) by (apply integer_gap; auto; pose proof (floor_bounds u); lra).
  assert (E : floor u + 1 + to_nat (t - (floor u + 1)) == t) by (rewrite to_nat_exact; auto using integer_sub; lra).
  destruct (All (to_nat (t - (floor u + 1)))) as [z Z]; [lra|]. exists z. unfold g in Z. now rewrite E in Z.
Qed.

Section Units.
  Variable I : instance.
  Notation m := (machines I).
  Notation H := (horizon I).

  Definition unit_fits (common : option shape) (unit : Q) : bool :=
    (0 <? unit) &&
    forallb (fun j => let r := weight I j / unit in
                      match shape_of I common j with
                      | Piecewise f => forallb (whole_on r) (stretches (whole f) (m - 1) H)
                      | Powers p => forallb (fun t : nat => is_integerb (r * polynomial_at p t)) (range m H)
                      end) (range 1 (jobs I)).

  Theorem unit_fits_sound unit : unit_fits (common_shape I) unit = true ->
    0 < unit /\ forall j (t : nat), In j (upto (jobs I)) -> In t (range m H) -> is_integer (/ unit * job_cost I j t).
  Proof.
    intros [U All]%andb_true_iff. tests. split; [easy|]. intros j t J T.
    rewrite range_upto, forallb_forall in All. specialize (All j J). cbv zeta in All.
    enough (is_integer (weight I j / unit * shape_at (shape_of I (common_shape I) j) t)) as [z Z].
    { exists z. rewrite <- Z, cost_at_correct by easy. unfold cost_at, Qdiv. ring. }
    destruct (shape_of I _ j); rewrite forallb_forall in All; [|now apply is_integerb_iff, All].
    apply in_range in T as [?%nat_le ?%nat_le]. rewrite shape_at_whole, curve_at_piece.
    destruct (stretch_of (whole f) (horizon I) t) with (a := m - 1) as (u & w & Stretch%All & ? & ? & _); [lra..|].
    apply (whole_on_sound _ u w); auto using integer_nat.
  Qed.
End Units.
