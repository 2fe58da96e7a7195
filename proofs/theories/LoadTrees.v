(** The certificate [load-tree]: a search over integer completion times and over how many jobs are
    complete by each time, with multipliers for the load rule at its leaves. *)

From Unitshop Require Export Costs Multipliers Trees.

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

Definition round_up_to (unit b : Q) : Q := - floor (- b / unit) * unit.

Lemma round_up_below unit b z : 0 < unit -> is_integer (z / unit) -> b <= z -> round_up_to unit b <= z.
Proof.
  intros U Multiple L. assert (Z : z / unit * unit == z) by (field; lra).
  assert (0 - z / unit <= floor (- b / unit)).
  { apply floor_greatest; [apply integer_sub; [apply (integer_nat 0)|easy]|]. apply Qle_shift_div_l; lra. }
  unfold round_up_to. nra.
Qed.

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
    weigh (fun t => owed m t c) (load l)
    + weigh (fun t => if c <=? t then 1 else 0) (most l) - weigh (fun t => if c <=? t then 1 else 0) (least l).

  Definition allowance (c : load_case) (l : load_leaf) : Q :=
    weigh (fun t => m * t) (load l)
    + weigh (fun t => snd (get (counts c) t)) (most l) - weigh (fun t => fst (get (counts c) t)) (least l).

  (** Every job's cost at every integer time. *)
  Definition cost_table : table (table Q) := tabulate n (fun j => tabulate H (fun t => Qred (job_cost I j t))).

  Definition load_leaf_bound (costs : table (table Q)) (c : load_case) (l : load_leaf) : option Q :=
    let p := tabulate H (fun t => Qred (penalty l t)) in
    shift (- allowance c l)
      (total (fun j => let f := get costs j in let (a, b) := get (times c) j in
                       minimum (fun t => Some (get f t + get p t)) (range a b)) (upto n)).

  Definition unit_fits (unit : Q) : bool :=
    (0 <? unit) && forallb (fun j => forallb (fun t : nat => is_integerb (job_cost I j t / unit)) (range m H)) (upto n).

  Definition load_tree_bound (unit : option Q) (nodes : list (node load_split load_leaf)) : option Q :=
    if integer_times I then
      let bound := tree_bound load_divide load_leaf_ok (load_leaf_bound cost_table) load_root nodes in
      match unit with
      | None => bound
      | Some u => if unit_fits u then option_map (round_up_to u) bound else None
      end
    else None.

  Section Point.
    Variable C : nat -> nat.
    Hypothesis Load : load_rule n m C.

    Definition load_holds (c : load_case) : Prop :=
      in_ranges (times c) C (upto n) /\ in_ranges (counts c) (count n C) (range m H).

    (** Soundness of load multipliers. *)
    Theorem load_duality c l : load_holds c -> load_leaf_ok l = true ->
      sum (fun j => penalty l (C j)) (upto n) <= allowance c l.
    Proof.
      intros [_ Counts] [[Loads Most]%andb_true_iff Least]%andb_true_iff. unfold penalty, allowance.
      rewrite sum_sub, sum_add, !sum_weigh. repeat apply Qplus_le_compat; [| |apply Qopp_le_compat].
      - apply (weigh_le _ _ _ _ _ Loads). intros. apply Load, nat_nonneg.
      - apply (weigh_le _ _ _ _ _ Most). intros. apply Counts. index.
      - apply (weigh_le _ _ _ _ _ Least). intros. apply Counts. index.
    Qed.

    Lemma load_leaf_below c l : load_holds c -> load_leaf_ok l = true ->
      below (load_leaf_bound cost_table c l) (price I C).
    Proof.
      intros Holds Ok. apply below_shift with (sum (fun j => job_cost I j (C j) + penalty l (C j)) (upto n)).
      - apply below_total. intros j J%Holds. cbv zeta. destruct (get (times c) j) as [a b].
        apply below_minimum with (C j); [apply in_range; now rewrite !nat_le_iff|].
        unfold cost_table, below. rewrite !get_tabulate, !Qred_correct. lra.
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

    Lemma load_tree_below unit nodes b : (forall j, In j (upto n) -> In (C j) (range m H)) ->
      load_tree_bound unit nodes = Some b -> b <= price I C.
    Proof.
      intros Inside. unfold load_tree_bound. destruct (integer_times I); [|easy].
      assert (Root : load_holds load_root).
      { split; intros k K; cbn [load_root times counts]; rewrite get_tabulate; cbn [fst snd].
        - apply Inside in K. split; apply nat_le; index.
        - rewrite <- (Qmult_1_r n), <- sum_upto_const. split; [apply sum_nonneg|apply sum_le]; intros; cases; lra. }
      pose proof (fun b => tree_bound_sound _ _ _ _ _ _ nodes b load_divide_covers load_leaf_below Root) as Tree.
      destruct unit as [u|]; [|apply Tree]. destruct (unit_fits u) eqn:Fits; [|easy].
      destruct (tree_bound _ _ _ _ _) as [raw|]; [|easy]. intros [= <-].
      apply andb_true_iff in Fits as [U All]. tests. apply round_up_below; auto.
      destruct (sum_integer (fun j => / u * job_cost I j (C j)) (upto n)) as [z Z].
      - intros j J. rewrite forallb_forall in All. specialize (All j J). rewrite forallb_forall in All.
        destruct (proj1 (is_integerb_iff _) (All _ (Inside j J))) as [z Z]. exists z. now rewrite Qmult_comm.
      - exists z. rewrite <- Z, sum_scale. apply Qmult_comm.
    Qed.
  End Point.

  Theorem load_tree_bound_sound unit nodes b :
    valid I -> load_tree_bound unit nodes = Some b -> bounds_normal_points I b.
  Proof.
    intros [M _] Bound place x P N. pose (C j := to_nat (x (place j))).
    assert (Integer : integer_times I = true) by (unfold load_tree_bound in Bound; now destruct (integer_times I)).
    assert (Inside := fun j J => normal_horizon I x _ N (permutes_range n place j P J)).
    assert (Same : forall j, In j (upto n) -> C j == x (place j)).
    { intros j ?%Inside. apply to_nat_exact; [now apply N|]. pose proof (nat_nonneg m). lra. }
    eapply Qle_trans; [apply (load_tree_below C) with (3 := Bound)|apply sum_le; intros j ->%Same; lra].
    - intros t T. eapply Qle_trans; [|apply (P1_load_rule M x (normal_P1 I x N) t T)].
      rewrite <- (sum_permuted n place (fun i => owed m t (x i)) P). apply sum_le.
      intros j E%Same. unfold owed. rewrite E. lra.
    - intros j J. apply in_range. rewrite !nat_le_iff, Same by easy. auto.
  Qed.
End Certificate.
