(** The certificate [windows]: multipliers for the windows, and for each place an anchor through
    which two lines pass below its convex cost. *)

From Unitshop Require Export Costs Multipliers.

(** On the integers, a convex function stays above its two chords of length 1 at an integer. *)
Lemma unit_chords a b f c x : Proper (Qeq ==> Qeq) f -> convex_on a b f -> is_integer c -> is_integer x ->
  a <= c /\ c <= b -> a <= x /\ x <= b ->
  (x < c -> f c - f x <= (f c - f (c - 1)) * (c - x)) /\ (c < x -> (f (c + 1) - f c) * (x - c) <= f x - f c).
Proof.
  intros P Convex C X ? ?. pose proof (integer_nat 1 : is_integer 1). split; intros L.
  - assert (x <= c - 1) by (apply integer_gap; auto using integer_sub; lra).
    destruct (chord (f c - f x) (c - x)) as [s S]; [lra|].
    assert (s * (c - (c - 1)) <= f c - f (c - 1)) by (apply (Convex s x c); lra). nra.
  - assert (c + 1 <= x) by (apply integer_gap; auto using integer_add; lra). apply (Convex _ c (c + 1)); lra.
Qed.

Section Certificate.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).

  Definition slope_before (j : nat) (c : Q) : Q :=
    if integer_times I then job_cost I j c - job_cost I j (c - 1) else left_slope (form_of I j) c.

  Definition slope_after (j : nat) (c : Q) : Q :=
    if integer_times I then job_cost I j (c + 1) - job_cost I j c else right_slope (form_of I j) c.

  Definition anchor_fits (i : nat) (c : Q) : bool :=
    (lo m i <=? c) && (c <=? hi m i) && (negb (integer_times I) || is_integerb c).

  (** A bound on f(x) - rate x over the times of place [i], for job [j] anchored at [c]. *)
  Definition place_bound (i j : nat) (c rate : Q) : Q :=
    job_cost I j c - rate * c
    - Qmax (slope_before j c - rate) 0 * (c - lo m i) - Qmax (rate - slope_after j c) 0 * (hi m i - c).

  Definition windows_bound (order : list nat) (anchors values : list Q) : option Q :=
    let l := combine (range (S m) n) values in
    let anchor i := nth (i - 1) anchors 0 in
    if agreeableb I order && forallb (convexb I) (upto n) && (length values =? n - m) && well_formed (S m) n l &&
       (length anchors =? n) && forallb (fun i => anchor_fits i (anchor i)) (upto n)
    then Some (weigh (fun mu => mu * m) l
               + sum (fun i => place_bound i (job_in order i) (anchor i) (cover m l i)) (upto n))
    else None.

  Lemma place_bound_below x i j c rate : normal I x -> In i (upto n) -> convexb I j = true -> anchor_fits i c = true ->
    place_bound i j c rate <= job_cost I j (x i) - rate * x i.
  Proof.
    intros N Hi Tangents%convexb_sound [[Low High]%andb_true_iff Whole]%andb_true_iff. tests.
    pose proof (normal_horizon I x i N Hi) as X. destruct (normal_range I x N i Hi).
    assert (C : m <= c /\ c <= horizon I).
    { enough (m <= lo m i /\ hi m i <= horizon I) by lra. split; apply nat_le; unfold lo, hi, horizon; index. }
    assert (Lines : (x i < c -> job_cost I j c - job_cost I j (x i) <= slope_before j c * (c - x i)) /\
                    (c < x i -> slope_after j c * (x i - c) <= job_cost I j (x i) - job_cost I j c)).
    { unfold slope_before, slope_after. destruct (integer_times I) eqn:Integer.
      - apply (unit_chords m (horizon I)); [apply _|exact (tangents_convex _ _ _ _ _ _ Tangents)| | |easy..].
        + now apply is_integerb_iff.
        + now apply N.
      - split; intros; now apply Tangents. }
    unfold place_bound. destruct Lines as [Before After].
    generalize (Q.le_max_l (slope_before j c - rate) 0), (Q.le_max_r (slope_before j c - rate) 0),
               (Q.le_max_l (rate - slope_after j c) 0), (Q.le_max_r (rate - slope_after j c) 0).
    generalize (Qmax (slope_before j c - rate) 0), (Qmax (rate - slope_after j c) 0). clear X C. intros p q **.
    assert (0 <= p * (c - lo m i) /\ 0 <= q * (hi m i - c)) by (split; apply Qmult_le_0_compat; lra).
    destruct (Q_dec (x i) c) as [[L|L]|E];
      [specialize (Before L); clear After; nra|specialize (After L); clear Before; nra|].
    rewrite E. lra.
  Qed.

  Theorem windows_bound_sound order anchors values b : valid I ->
    windows_bound order anchors values = Some b -> bounds_normal_points I b.
  Proof.
    intros [M _]. unfold windows_bound. set (l := combine _ _). destruct (_ && _) eqn:Test; [|easy]. intros [= <-].
    rewrite !andb_true_iff, !forallb_forall in Test. destruct Test as (((((Agree & Convex) & _) & Formed) & _) & Fits).
    apply (bound_in_order _ _ _ Agree). intros x N. apply agreeableb_sound in Agree as [Order _].
    eapply Qle_trans; [apply Qplus_le_l, (window_duality n m l x M Formed), N|].
    rewrite <- sum_add. apply sum_le. intros i Hi.
    pose proof (place_bound_below x i _ _ (cover m l i) N Hi (Convex _ (job_in_range Order i Hi)) (Fits i Hi)). lra.
  Qed.
End Certificate.
