(** The certificate [windows]: multipliers for the windows, and for each place an anchor through
    which two lines pass below its convex cost. *)

From Unitshop Require Export CostTests Multipliers.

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

  (** The slopes of the two lines through the anchor [c], for the cost [w] times [s]. *)
  Definition slope_before (w : Q) (s : shape) (c : Q) : Q :=
    w * if integer_times I then shape_at s c - shape_at s (c - 1) else left_slope s c.

  Definition slope_after (w : Q) (s : shape) (c : Q) : Q :=
    w * if integer_times I then shape_at s (c + 1) - shape_at s c else right_slope s c.

  Definition anchor_fits (i : nat) (c : Q) : bool :=
    (lo m i <=? c) && (c <=? hi m i) && (negb (integer_times I) || is_integerb c).

  (** max(a - b, 0) times [room]. At an optimum it is 0. *)
  Definition overshoot (a b room : Q) : Q := if (room ==? 0) || qle a b then 0 else (a - b) * room.

  (** A bound on f(x) - rate x over the times of place [i], for the cost f = [w] times [s] anchored at [c]. *)
  Definition place_bound (i : nat) (w : Q) (s : shape) (c rate : Q) : Q :=
    qsub (w * shape_at s c) (rate * c)
    - overshoot (slope_before w s c) rate (c - lo m i) - overshoot rate (slope_after w s c) (hi m i - c).

  Definition windows_bound (order : list nat) (anchors values : list Q) : option Q :=
    let common := common_shape I in
    let value := numbered values 0 in
    let l := mapped (fun k => ((m + k)%nat, get value k)) (range 1 (size values)) in
    let anchor := numbered anchors 0 in
    if agreeableb I common order && convexb I common && (size values =? n - m) && well_formed (S m) n l &&
       (size anchors =? n) && forallb (fun i => anchor_fits i (get anchor i)) (range 1 n)
    then
      let job_at := numbered order O in
      let covers := band (horizon I) m l in
      Some (weigh_up (fun mu => mu * m) l
            + add_up (fun i => let j := get job_at i in
                               place_bound i (weight I j) (shape_of I common j) (get anchor i) (get covers (hi m i)))
                     (range 1 n))
    else None.

  Lemma overshoot_covers a b room used : 0 <= used -> used <= room -> (a - b) * used <= overshoot a b room.
  Proof.
    intros. unfold overshoot. rewrite qle_eq. destruct (room ==? 0) eqn:Zero; cbn [orb]; [tests|cases; nra].
    setoid_replace used with 0; lra.
  Qed.

  Lemma place_bound_below x i w s c rate : normal I x -> In i (upto n) -> anchor_fits i c = true ->
    tangents m (horizon I) (fun c => w * shape_at s c) (fun c => w * left_slope s c) (fun c => w * right_slope s c) ->
    place_bound i w s c rate <= w * shape_at s (x i) - rate * x i.
  Proof.
    intros N Hi [[Low High]%andb_true_iff Whole]%andb_true_iff Tangents. tests.
    set (f c := w * shape_at s c) in Tangents.
    assert (P : Proper (Qeq ==> Qeq) f) by (unfold f; now intros ? ? ->).
    pose proof (normal_horizon I x i N Hi) as X. destruct (normal_range I x N i Hi).
    assert (C : m <= c /\ c <= horizon I).
    { enough (m <= lo m i /\ hi m i <= horizon I) by lra. split; apply nat_le; unfold lo, hi, horizon; index. }
    assert (Lines : (x i < c -> f c - f (x i) <= slope_before w s c * (c - x i)) /\
                    (c < x i -> slope_after w s c * (x i - c) <= f (x i) - f c)).
    { unfold slope_before, slope_after. destruct (integer_times I) eqn:Integer; [|split; intros; now apply Tangents].
      destruct (unit_chords m (horizon I) f c (x i) P (tangents_convex _ _ _ _ _ P Tangents)) as [Before After];
        [now apply is_integerb_iff|now apply N|easy..|].
      unfold f in *. split; [intros ?%Before|intros ?%After]; lra. }
    unfold place_bound, f in *. rewrite qsub_eq. destruct Lines as [Before After].
    pose proof (overshoot_covers (slope_before w s c) rate (c - lo m i)) as Early.
    pose proof (overshoot_covers rate (slope_after w s c) (hi m i - c)) as Late.
    pose proof (Early 0 ltac:(lra) ltac:(lra)). pose proof (Late 0 ltac:(lra) ltac:(lra)).
    destruct (Q_dec (x i) c) as [[L|L]|E]; [| |rewrite E; lra].
    - specialize (Before L). specialize (Early (c - x i) ltac:(lra) ltac:(lra)). lra.
    - specialize (After L). specialize (Late (x i - c) ltac:(lra) ltac:(lra)). lra.
  Qed.

  Theorem windows_bound_sound order anchors values b : valid I ->
    windows_bound order anchors values = Some b -> bounds_normal_points I b.
  Proof.
    intros V. pose proof (some_machine I V) as M. unfold windows_bound. set (l := mapped _ _).
    destruct (_ && _) eqn:Test; [|easy]. rewrite weigh_up_weigh, add_up_sum, range_upto in *. intros [= <-].
    rewrite !andb_true_iff, forallb_forall in Test. destruct Test as (((((Agree & Convex) & _) & Formed) & _) & Fits).
    apply (bound_in_order I V _ _ Agree). intros x N. apply agreeableb_sound in Agree as [Order _]; [|easy].
    eapply Qle_trans; [apply Qplus_le_l, (window_duality n m l x M Formed), N|].
    rewrite <- sum_add. apply sum_le. intros i Hi. pose proof (job_in_range Order i Hi) as J.
    rewrite (get_numbered order), <- (band_cover (horizon I)), cost_at_correct by easy. fold (job_in order i).
    pose proof (place_bound_below x i _ _ _ (get (band (horizon I) m l) (hi m i)) N Hi (Fits i Hi)
      (convexb_sound I _ Convex J)).
    unfold cost_at. lra.
  Qed.
End Certificate.
