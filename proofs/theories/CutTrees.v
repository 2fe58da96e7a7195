(** A [load-tree] with cuts or with multipliers for the pace rule.

    Every rule is a row: each job has a share, which depends on its completion time, and the shares add up to at most
    a limit. A cut combines rows, adds a shift to each share, and rounds all shares and the limit down. *)

From Unitshop Require Export LoadTrees Steps.

Record load_cut := {
  cut_load : multipliers; cut_pace : multipliers; cut_cuts : multipliers; cut_shift : Q; cut_shifts : multipliers }.
Record cut_leaf := { plain_part : load_leaf; leaf_pace : multipliers; leaf_cuts : multipliers }.

Definition row : Type := family * Q.
Definition no_row : row := ({| group_of := Rule (fun _ => O); steps_of := fun _ => [] |}, 0).

Section Certificate.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).
  Notation H := (horizon I).

  (** The shares of the load rule at [t], and [sign] for being complete by [t]. *)
  Definition load_steps (t : nat) : steps := (O, m : Q) :: mapped (fun u => (u, -1)) (seq_onto (S t) m []).
  Definition count_steps (sign : Q) (t : nat) : steps := [(O, sign); (S t, - sign)].

  (** Multipliers for load rules, for pace rules, and for the first [known] of [rows]. *)
  Definition rules_ok (known : nat) (loads paces cuts : multipliers) : bool :=
    well_formed 0 n loads && well_formed m H paces && well_formed 1 known cuts.
  Definition rule_steps (loads paces : multipliers) : steps :=
    add_steps (mixed load_steps loads) (mixed (count_steps (-1)) paces).
  Definition cut_parts (rows : table row) : multipliers -> list (family * Q) :=
    mapped (fun e => (fst (get rows (fst e)), snd e)).
  Definition rule_limit (rows : table row) (loads paces cuts : multipliers) : Q :=
    weigh_up (fun t => m * t) loads + weigh_up (fun t => - (t - m + 1)) paces
    + weigh_up (fun k => snd (get rows k)) cuts.

  (** In a cut and in a leaf, all numbers are multiplied by [d] to make them integers. *)
  Definition cut_row (rows : table row) (known : nat) (c : load_cut) : option row :=
    let d := clearing ((O, cut_shift c) :: joined [cut_load c; cut_pace c; cut_cuts c; cut_shifts c]) in
    let '(loads, paces, cuts) := (scale_all d (cut_load c), scale_all d (cut_pace c), scale_all d (cut_cuts c)) in
    if rules_ok known loads paces cuts && forallb (fun e => between 1 n (fst e)) (cut_shifts c) then
      let (for_all, shifts) := (Qred (d * cut_shift c), spread n (scale_all d (cut_shifts c))) in
      let own j := qadd for_all (get shifts j) in
      Some (blend n (round_steps d) own (rule_steps loads paces) (cut_parts rows cuts),
            floor ((rule_limit rows loads paces cuts + add_up own (range 1 n)) / d))
    else None.

  Fixpoint cut_rows (rows : table row) (known : nat) (cuts : list load_cut) : option (table row) :=
    match cuts with
    | [] => Some rows
    | c :: rest =>
        match cut_row rows known c with Some r => cut_rows (set rows (S known) r) (S known) rest | None => None end
    end.

  Definition leaf_scale (l : cut_leaf) : Q :=
    clearing (joined [load (plain_part l); most (plain_part l); least (plain_part l); leaf_pace l; leaf_cuts l]).

  Definition cut_leaf_ok (known : nat) (l : cut_leaf) : bool :=
    let up := scale_all (leaf_scale l) in
    rules_ok known (up (load (plain_part l))) (up (leaf_pace l)) (up (leaf_cuts l)) &&
    well_formed m H (up (most (plain_part l))) && well_formed m H (up (least (plain_part l))).

  Definition cut_leaf_bound (common : option shape) (rows : table row) (c : load_case) (l : cut_leaf) : option Q :=
    let d := leaf_scale l in
    let '(loads, paces, cuts) :=
      (scale_all d (load (plain_part l)), scale_all d (leaf_pace l), scale_all d (leaf_cuts l)) in
    let (above, under) := (scale_all d (most (plain_part l)), scale_all d (least (plain_part l))) in
    let for_all :=
      add_steps (rule_steps loads paces) (add_steps (mixed (count_steps 1) above) (mixed (count_steps (-1)) under)) in
    let charged := blend n (fun s => s) (fun _ => 0) for_all (cut_parts rows cuts) in
    let limit := rule_limit rows loads paces cuts + weigh_up (fun t => snd (get (counts c) t)) above
                 + weigh_up (fun t => - fst (get (counts c) t)) under in
    option_map (fun paid => Qred ((paid - limit) / d))
      (total (fun j => let w := d * weight I j in let s := shape_of I common j in let (a, b) := get (times c) j in
                       lowest_sum (fun t => w * shape_at s t) (Nat.max a m) b 0 (share charged j) None) (range 1 n)).

  Definition cut_tree_bound (unit : option Q) (cuts : list load_cut) (nodes : list (node load_split cut_leaf)) :=
    let common := common_shape I in
    let known := size cuts in
    with_unit I common unit
      match cut_rows (tabulate known (fun _ => no_row)) O cuts with
      | Some rows => tree_bound (load_divide I) (cut_leaf_ok known) (cut_leaf_bound common rows) (load_root I) nodes
      | None => None
      end.

  Lemma step_at_load_steps (t c : nat) : step_at (load_steps t) c == owed m t c.
  Proof.
    unfold load_steps, owed. rewrite mapped_map, seq_onto_app, app_nil_r. cbn [step_at Nat.leb].
    generalize m. intros j. revert t.
    induction j as [|j IH]; intros t; cbn [seq map step_at]; [rewrite nat_0; extremes; lra|].
    specialize (IH (S t)). revert IH. rewrite !nat_S. pose proof (nat_nonneg j).
    destruct (Nat.leb_spec (S t) c) as [L%nat_lt|L%le_S_n%nat_le]; extremes; lra.
  Qed.

  Section Point.
    Variable C : nat -> nat.
    Hypothesis Whole : whole_point I C.

    Definition used_up (shares : nat -> steps) : Q := sum (fun j => step_at (shares j) (C j)) (upto n).
    Definition obeyed (r : row) : Prop := used_up (share (fst r)) <= snd r.

    Lemma used_up_count sign (t : nat) : used_up (fun _ => count_steps sign t) == sign * count n C t.
    Proof.
      unfold count. rewrite <- sum_scale. apply sum_ext. intros j _. cbn [count_steps step_at].
      change (0 <=? _)%nat with true.
      destruct (Nat.leb_spec (S t) (C j)) as [L%nat_lt|L%le_S_n%nat_le]; cases; lra.
    Qed.

    Lemma used_up_add l r : used_up (fun _ => add_steps l r) == used_up (fun _ => l) + used_up (fun _ => r).
    Proof. unfold used_up. rewrite <- sum_add. apply sum_ext. intros. apply step_at_add. Qed.

    Lemma used_up_mix a b l part limit : well_formed a b l = true ->
      (forall t, (a <= t <= b)%nat -> used_up (fun _ => part t) <= limit t) ->
      used_up (fun _ => mixed part l) <= weigh_up limit l.
    Proof.
      intros Formed Each. rewrite weigh_up_weigh. refine (Qle_trans _ _ _ _ (weigh_le _ _ _ _ _ Formed Each)).
      unfold used_up.
      rewrite <- (sum_weigh (fun j t => step_at (part t) (C j))). apply sum_le. intros.
      now rewrite step_at_mix; apply Qle_refl.
    Qed.

    Definition cut_shares (rows : table row) (cuts : multipliers) (j : nat) : Q :=
      sum (fun e => snd e * step_at (share (fst e) j) (C j)) (cut_parts rows cuts).

    (** A nonnegative combination of rows is a row. *)
    Lemma rules_obeyed rows known loads paces cuts : (forall k, obeyed (get rows k)) ->
      rules_ok known loads paces cuts = true ->
      used_up (fun _ => rule_steps loads paces)
      + sum (cut_shares rows cuts) (upto n) <= rule_limit rows loads paces cuts.
    Proof.
      intros Rows [[Loads Paces]%andb_true_iff Cuts]%andb_true_iff. unfold rule_steps, rule_limit. rewrite used_up_add.
      repeat apply Qplus_le_compat.
      - apply (used_up_mix _ _ _ _ _ Loads). intros t _.
        refine (Qle_trans _ _ _ _ (whole_load I C Whole t (nat_nonneg t))).
        apply sum_le. intros. rewrite step_at_load_steps. lra.
      - apply (used_up_mix _ _ _ _ _ Paces). intros t T%in_range%(whole_pace I C Whole). rewrite used_up_count. lra.
      - rewrite weigh_up_weigh. refine (Qle_trans _ _ _ _ (weigh_le _ _ _ _ _ Cuts (fun k _ => Rows k))).
        unfold used_up.
        rewrite <- (sum_weigh (fun j k => step_at (share (fst (get rows k)) j) (C j))). apply sum_le. intros j _.
        unfold cut_shares, cut_parts. rewrite mapped_map, sum_map. apply Qle_refl.
    Qed.

    (** Soundness of a cut. *)
    Theorem cut_obeyed rows known c r : (forall k, obeyed (get rows k)) -> cut_row rows known c = Some r -> obeyed r.
    Proof.
      intros Rows. unfold cut_row. set (d := clearing _). assert (D : 0 < d) by apply clearing_positive. clearbody d.
      destruct (rules_ok _ _ _ _) eqn:Ok; [|easy]. destruct (forallb _ _); [|easy]. cbn [andb].
      apply (rules_obeyed rows _ _ _ _ Rows) in Ok. set (own := fun j => qadd _ _). set (F := blend _ _ _ _ _).
      rewrite add_up_sum, range_upto. set (limit := floor _). intros [= <-]. unfold obeyed. cbn [fst snd].
      set (common := rule_steps _ _) in *. set (cuts := scale_all d (cut_cuts c)) in *.
      pose (raw j := own j + step_at common (C j) + cut_shares rows cuts j).
      unfold used_up. rewrite (sum_ext _ (fun j => floor (raw j / d))).
      2:{ intros j _. destruct (share_blend n (round_steps d) own common (cut_parts rows cuts) j)
            as (s & E & Level).
          unfold F. now rewrite E, step_at_round, Level. }
      apply floor_greatest; [apply sum_integer; intros; apply integer_floor|]. apply Qle_shift_div_l; [easy|].
      rewrite Qmult_comm, <- sum_scale. apply Qle_trans with (sum raw (upto n)).
      - apply sum_le. intros j _. pose proof (floor_bounds (raw j / d)).
        assert (d * (raw j / d) == raw j) by (field; lra). nra.
      - unfold raw, used_up in *. rewrite !sum_add. lra.
    Qed.

    Lemma cuts_obeyed cuts : forall rows known all, (forall k, obeyed (get rows k)) ->
      cut_rows rows known cuts = Some all -> forall k, obeyed (get all k).
    Proof.
      induction cuts as [|c cuts IH]; cbn [cut_rows]; intros rows known all Rows; [now intros [= <-]|].
      destruct (cut_row rows known c) eqn:Row; [|easy]. apply IH. intros k. rewrite get_set.
      destruct (_ =? _); eauto using cut_obeyed.
    Qed.

    Lemma cut_leaf_below rows known c l : valid I -> (forall k, obeyed (get rows k)) -> load_holds I C c ->
      cut_leaf_ok known l = true -> below (cut_leaf_bound (common_shape I) rows c l) (price I C).
    Proof.
      intros V Rows [Times Counts]. unfold cut_leaf_ok, cut_leaf_bound.
      assert (D : 0 < leaf_scale l) by apply clearing_positive. revert D. generalize (leaf_scale l). intros d D.
      intros [[Ok%(rules_obeyed rows _ _ _ _ Rows) Most]%andb_true_iff Least]%andb_true_iff.
      apply used_up_mix with (part := count_steps 1) (limit := fun t => snd (get (counts c) t)) in Most.
      2:{ intros t T%in_range%Counts. rewrite used_up_count. lra. }
      apply used_up_mix with (part := count_steps (-1)) (limit := fun t => - fst (get (counts c) t)) in Least.
      2:{ intros t T%in_range%Counts. rewrite used_up_count. lra. }
      set (common := add_steps _ _). set (cuts := scale_all d (leaf_cuts l)) in *. set (paid := total _ _).
      assert (Paid : below paid
                (sum (fun j => d * job_cost I j (C j) + step_at common (C j) + cut_shares rows cuts j) (upto n))).
      { unfold paid. rewrite range_upto. apply below_total. intros j J. specialize (Times j J).
        pose proof (whole_inside I C Whole j J). destruct (get (times c) j) as [a b]. cbn [fst snd] in Times.
        rewrite <- !nat_le_iff in Times. apply lowest_sum_below with (C j); [index| |].
        - intros t T. rewrite <- !Qmult_assoc. apply Qmult_le_l; [easy|].
          apply (cost_at_rises I V); [easy|apply nat_le; lia..].
        - destruct (share_blend n (fun s => s) (fun _ => 0) common (cut_parts rows cuts) j) as (s & -> & ->).
          rewrite cost_at_correct. unfold cost_at, cut_shares. lra. }
      destruct paid as [paid|]; [|easy]. cbn [option_map below] in *. rewrite Qred_correct.
      apply Qle_shift_div_r; [easy|].
      rewrite !sum_add, sum_scale in Paid. fold (used_up (fun _ => common)) in Paid. unfold common in Paid.
      rewrite 2 used_up_add in Paid. unfold price. lra.
    Qed.
  End Point.

  Theorem cut_tree_bound_sound unit cuts nodes b :
    valid I -> cut_tree_bound unit cuts nodes = Some b -> bounds_normal_points I b.
  Proof.
    intros V. apply with_unit_sound. intros raw Integer. destruct (cut_rows _ _ _) as [rows|] eqn:Rows; [|easy].
    intros Bound. apply bound_by_whole_points; [easy..|]. intros C Whole.
    apply (tree_bound_sound _ _ _ (load_holds I C)) with (4 := Bound).
    - apply load_divide_covers.
    - intros c l. apply cut_leaf_below; [easy..|]. apply cuts_obeyed with (3 := Rows); [easy|].
      intros k. rewrite get_tabulate. unfold obeyed, used_up. now rewrite sum_zero.
    - apply load_root_holds, Whole.
  Qed.
End Certificate.
