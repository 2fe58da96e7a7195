(** The certificate [load-tree]: a search over integer completion times and over how many jobs are
    complete by each time, with multipliers for the load rule at its leaves. *)

From Unitshop Require Export CostTests Multipliers Trees Cheapest Units.

Inductive load_split := OnTime (j : nat) (at_most : Q) | OnCount (t : nat) (at_most : Q).
Record load_leaf := { load : multipliers; most : multipliers; least : multipliers }.

(** A range of completion times for each job, and a range of counts for each time. *)
Record load_case := { times : table (nat * nat); counts : table (nat * nat) }.

Definition in_ranges (ranges : table (nat * nat)) (value : nat -> Q) (keys : list nat) : Prop :=
  forall k, In k keys -> fst (get ranges k) <= value k /\ value k <= snd (get ranges k).

(** Cut range [k] after [at_most], leaving neither part empty. *)
Definition cut (ranges : table (nat * nat)) (k : nat) (at_most : Q) : option (table (nat * nat) * table (nat * nat)) :=
  let (a, b) := get ranges k in
  if is_integerb at_most && (a <=? at_most) && (at_most <? b)
  then Some (set ranges k (a, to_nat at_most), set ranges k (S (to_nat at_most), b)) else None.

Lemma cut_covers ranges value keys k at_most first second : In k keys -> is_integer (value k) ->
  in_ranges ranges value keys -> cut ranges k at_most = Some (first, second) ->
  in_ranges first value keys \/ in_ranges second value keys.
Proof.
  unfold cut. intros K Whole Inside. pose proof (Inside k K) as Here. destruct (get ranges k) as [a b].
  destruct (_ && _) eqn:Test; [|easy]. intros [= <- <-]. cbn [fst snd] in Here.
  apply andb_true_iff in Test as [[At%is_integerb_iff Low]%andb_true_iff _]. tests.
  pose proof (to_nat_exact at_most At ltac:(pose proof (nat_nonneg a); lra)).
  destruct (Qlt_le_dec at_most (value k)); [right|left]; intros i Hi; rewrite get_set; cases; auto; subst;
    cbn [fst snd].
  - split; [|easy]. apply integer_gap; auto using integer_nat. rewrite nat_S. lra.
  - lra.
Qed.

(** * Making integers of multipliers, because they add without a gcd *)

(** The least positive integer that does it. *)
Definition clearing (l : multipliers) : Q :=
  Zpos (fold_left (fun d e => Pos.mul d (Qden (Qred ((Zpos d # 1) * snd e)))) l 1%positive) # 1.

Definition scale_all (d : Q) : multipliers -> multipliers := mapped (fun e => (fst e, Qred (d * snd e))).

Lemma clearing_positive l : 0 < clearing l.
Proof. reflexivity. Qed.

Section Certificate.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).
  Notation H := (horizon I).

  Definition load_root : load_case :=
    {| times := tabulate n (fun _ => (m, H)); counts := tabulate H (fun _ => (O, n)) |}.

  Definition load_divide (c : load_case) (s : load_split) : option (load_case * load_case) :=
    let both make := option_map (fun '(first, second) => (make first, make second)) in
    match s with
    | OnTime j at_most =>
        if between 1 n j then both (fun r => {| times := r; counts := counts c |}) (cut (times c) j at_most) else None
    | OnCount t at_most =>
        if between m H t then both (fun r => {| times := times c; counts := r |}) (cut (counts c) t at_most) else None
    end.

  Definition load_leaf_ok (l : load_leaf) : bool :=
    well_formed 0 n (load l) && well_formed m H (most l) && well_formed m H (least l).

  Definition penalty (l : load_leaf) (c : Q) : Q :=
    weigh_up (fun t => owed m t c) (load l)
    + weigh_up (fun t => if c <=? t then 1 else 0) (most l) - weigh_up (fun t => if c <=? t then 1 else 0) (least l).

  Definition allowance (c : load_case) (l : load_leaf) : Q :=
    weigh_up (fun t => m * t) (load l)
    + weigh_up (fun t => snd (get (counts c) t)) (most l) - weigh_up (fun t => fst (get (counts c) t)) (least l).

  (** The penalty at each integer time. Completing at t + 1, not t, takes one from the load at the m
      times up to t, and one from the count at t. *)
  Definition penalties (l : load_leaf) : table Q :=
    let loads := band H m (load l) in
    let above := spread H (most l) in
    let under := spread H (least l) in
    scan H (fun c before => let t := (c - 1)%nat in qsub before (qadd (get loads t) (qsub (get above t) (get under t))))
      (Qred (penalty l O)).

  Definition load_leaf_bound (common : option shape) (c : load_case) (l : load_leaf) : option Q :=
    let list := price_list (get (penalties l)) m H in
    shift (- allowance c l)
      (total (fun j => let w := weight I j in let s := shape_of I common j in let (a, b) := get (times c) j in
                       cheapest_sum (fun t => w * shape_at s t) (Nat.max a m) b list) (range 1 n)).

  (** What every load tree asks of the problem, and the rounding of its bound. *)
  Definition with_unit (common : option shape) (unit bound : option Q) : option Q :=
    if integer_times I then
      match unit with
      | None => bound
      | Some u => if unit_fits I common u then option_map (round_up_to u) bound else None
      end
    else None.

  Definition load_tree_bound (unit : option Q) (nodes : list (node load_split load_leaf)) : option Q :=
    let common := common_shape I in
    with_unit common unit (tree_bound load_divide load_leaf_ok (load_leaf_bound common) load_root nodes).

  Lemma weigh_step g h test l :
    (forall k, g k == h k - if test k : bool then 1 else 0) -> weigh g l == weigh h l - gather test l.
  Proof.
    intros Step. rewrite <- (Qmult_1_r (gather _ _)), gather_weigh. unfold weigh. rewrite <- sum_sub.
    apply sum_ext. intros. rewrite Step. ring.
  Qed.

  Lemma get_penalties l (t : nat) : (1 <= m)%nat -> get (penalties l) t == penalty l t.
  Proof.
    intros M. apply (scan_induction (fun (t : nat) p => p == penalty l t)); [apply Qred_correct|]. clear t.
    intros t p E.
    replace (S t - 1)%nat with t by lia. cbv zeta. plain. rewrite E, get_band, !get_spread by easy. unfold penalty.
    assert (Count : forall k : nat,
              (if S t <=? k then 1 else 0) == (if t <=? k then 1 else 0) - if k =? t then 1 else 0).
    { intros k. destruct (Qleb_spec (S t) k) as [A%nat_le_iff|A%Qlt_not_le],
                         (Qleb_spec t k) as [B%nat_le_iff|B%Qlt_not_le];
        rewrite <- ?nat_le_iff in *; cases; lia || lra. }
    rewrite !weigh_up_weigh, !(weigh_step _ _ _ _ Count).
    rewrite (weigh_step (fun k => owed m k (S t)) (fun k => owed m k t) (fun k => between k (hi m k) t)); [ring|].
    intros k. unfold owed, between, hi. rewrite nat_S. pose proof (nat_positive m M).
    assert ((k <= t /\ t < k + m \/ t < k \/ k + m <= t)%nat) as [[A B]|[A|A]] by lia; cases; try lia;
      (apply nat_le in A || apply nat_lt in A); try apply nat_lt in B; rewrite ?nat_add, ?nat_S in *; extremes; lra.
  Qed.

  Section Point.
    Variable C : nat -> nat.
    Hypothesis Load : load_rule n m C.
    Hypothesis Valid : valid I.
    Hypothesis Inside : forall j, In j (upto n) -> In (C j) (range m H).

    Definition load_holds (c : load_case) : Prop :=
      in_ranges (times c) C (upto n) /\ in_ranges (counts c) (count n C) (range m H).

    (** Soundness of load multipliers. *)
    Theorem load_duality c l : load_holds c -> load_leaf_ok l = true ->
      sum (fun j => penalty l (C j)) (upto n) <= allowance c l.
    Proof.
      intros [_ Counts] [[Loads Most]%andb_true_iff Least]%andb_true_iff. unfold penalty, allowance.
      rewrite sum_sub, sum_add, !sum_weigh_up, !weigh_up_weigh. repeat apply Qplus_le_compat; [| |apply Qopp_le_compat].
      - apply (weigh_le _ _ _ _ _ Loads). intros. apply Load, nat_nonneg.
      - apply (weigh_le _ _ _ _ _ Most). intros. apply Counts. index.
      - apply (weigh_le _ _ _ _ _ Least). intros. apply Counts. index.
    Qed.

    Lemma load_leaf_below c l : load_holds c -> load_leaf_ok l = true ->
      below (load_leaf_bound (common_shape I) c l) (price I C).
    Proof.
      intros Holds Ok. apply below_shift with (sum (fun j => job_cost I j (C j) + penalty l (C j)) (upto n)).
      - rewrite range_upto. apply below_total. intros j J. pose proof (proj1 Holds j J) as Range.
        apply Inside in J as Time.
        cbv zeta. destruct (get (times c) j) as [a b]. cbn [fst snd] in Range. rewrite <- !nat_le_iff in Range.
        assert (Same : cost_at I (common_shape I) j (C j) + get (penalties l) (C j)
                       <= job_cost I j (C j) + penalty l (C j)).
        { rewrite <- cost_at_correct, get_penalties by (easy || apply Valid). lra. }
        apply cheapest_below with (C j) (get (penalties l) (C j)); [apply price_list_offers; index|index| |easy..].
        intros. apply cost_at_rises; [easy..| |]; apply nat_le; lia.
      - pose proof (load_duality c l Holds Ok). rewrite sum_add. unfold price. lra.
    Qed.

    Lemma load_divide_covers c s first second : load_holds c -> load_divide c s = Some (first, second) ->
      load_holds first \/ load_holds second.
    Proof.
      intros [Times Counts]. unfold load_holds.
      destruct s; cbn [load_divide]; (destruct (between _ _ _) eqn:Key; [|easy]);
        (destruct (cut _ _ _) as [[]|] eqn:Cut; [|easy]); intros [= <- <-]; cbn [times counts].
      - eapply cut_covers in Cut; [| | |apply Times]; [tauto|index|apply integer_nat].
      - eapply cut_covers in Cut; [| | |apply Counts]; [tauto|index|].
        apply sum_integer. intros. cases; [apply (integer_nat 1)|apply (integer_nat 0)].
    Qed.

    Lemma load_root_holds : load_holds load_root.
    Proof.
      split; intros k K; cbn [load_root times counts]; rewrite get_tabulate; cbn [fst snd].
      - apply Inside in K. split; apply nat_le; index.
      - rewrite <- (Qmult_1_r n), <- sum_upto_const. split; [apply sum_nonneg|apply sum_le]; intros; cases; lra.
    Qed.
  End Point.

  Lemma normal_whole x i : integer_times I = true -> normal I x -> In i (upto n) -> to_nat (x i) == x i.
  Proof.
    intros Integer N Hi%(normal_horizon I x _ N). apply to_nat_exact; [now apply N|]. pose proof (nat_nonneg m). lra.
  Qed.

  (** What a normal point with integer times looks like job by job. *)
  Record whole_point (C : nat -> nat) : Prop := {
    whole_load : load_rule n m C;
    whole_inside : forall j, In j (upto n) -> In (C j) (range m H);
    whole_pace : forall t : nat, In t (range m H) -> t - m + 1 <= count n C t }.

  Lemma bound_by_whole_points b : valid I -> integer_times I = true ->
    (forall C, whole_point C -> b <= price I C) -> bounds_normal_points I b.
  Proof.
    intros V Integer Bound place x P N. pose (C j := to_nat (x (place j))).
    assert (Same : forall j, In j (upto n) -> C j == x (place j)).
    { intros. now apply normal_whole, permutes_range. }
    eapply Qle_trans; [apply (Bound C); split|apply sum_le; intros j ->%Same; lra].
    - intros t T. eapply Qle_trans; [|apply (P1_load_rule (some_machine I V) x (normal_P1 I x N) t T)].
      rewrite <- (sum_permuted n place (fun i => owed m t (x i)) P). apply sum_le.
      intros j E%Same. unfold owed. rewrite E. lra.
    - intros j J. apply in_range. rewrite !nat_le_iff, Same by easy. now apply normal_horizon, permutes_range.
    - intros t T%in_range. unfold count, C. set (done := fun i => if to_nat (x i) <=? t then 1 else 0).
      change (t - m + 1 <= sum (fun j => done (place j)) (upto n)). rewrite (sum_permuted n place done P).
      fold (prefix done n). pose proof (some_machine I V). unfold horizon in T.
      assert (Early : (S (t - m) - O) * 1 <= prefix done (S (t - m)) - prefix done 0).
      { apply prefix_at_least; [lia|]. intros i Hi. unfold done.
        destruct (Qleb_spec (to_nat (x i)) t) as [|Late]; [lra|].
        rewrite normal_whole in Late by (easy || index). pose proof (normal_range I x N i ltac:(index)).
        pose proof (nat_le (hi m i) t ltac:(unfold hi; lia)). lra. }
      assert (Rest : (n - S (t - m)) * 0 <= prefix done n - prefix done (S (t - m))).
      { apply prefix_at_least; [lia|]. intros. unfold done. cases; lra. }
      rewrite prefix_0, nat_0, nat_S, nat_sub in Early by lia. lra.
  Qed.

  Lemma with_unit_sound unit bound b :
    (forall raw, integer_times I = true -> bound = Some raw -> bounds_normal_points I raw) ->
    with_unit (common_shape I) unit bound = Some b -> bounds_normal_points I b.
  Proof.
    unfold with_unit. intros Raw. destruct (integer_times I) eqn:Integer; [|easy]. destruct unit as [u|]; [|auto].
    destruct (unit_fits I _ u) eqn:Fits; [|easy]. destruct bound as [raw|]; [|easy]. intros [= <-] place x P N.
    apply unit_fits_sound in Fits as [U All]. apply round_up_below; [easy| |now apply Raw].
    destruct (sum_integer (fun j => / u * job_cost I j (x (place j))) (upto n)) as [z Z].
    - intros j J. pose proof (permutes_range _ _ _ P J) as Place. pose proof (normal_whole x _ Integer N Place) as Same.
      destruct (All j (to_nat (x (place j))) J) as [z Z]; [|exists z; now rewrite <- Z, Same].
      apply in_range. rewrite !nat_le_iff, Same. now apply normal_horizon.
    - exists z. rewrite <- Z, sum_scale. apply Qmult_comm.
  Qed.

  Theorem load_tree_bound_sound unit nodes b :
    valid I -> load_tree_bound unit nodes = Some b -> bounds_normal_points I b.
  Proof.
    intros V. apply with_unit_sound. intros raw Integer Bound. apply bound_by_whole_points; [easy..|].
    intros C [Load Inside _]. apply (tree_bound_sound _ _ _ (load_holds C)) with (4 := Bound).
    - apply load_divide_covers.
    - now apply load_leaf_below.
    - now apply load_root_holds.
  Qed.
End Certificate.
