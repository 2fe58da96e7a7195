(** A [load-tree] whose one leaf says [recursion]: the optimum for an agreeable order, by dynamic programming.

    The backlog at time t is t less the number of jobs complete by t. The backlogs of a normal point obey the rules
    of Backlogs.v, and its cost is a constant and the cost of waiting for each backlog. *)

From Unitshop Require Export Backlogs LoadTrees.

Definition most_recursion_machines : nat := 100.
Definition most_priced_operations : Z := 10000000.

(** 0 + 1 + ... + k *)
Definition triangle (k : nat) : nat := run_sum (fun t => t) 0 (S k).

Section Places.
  (** There are k + 1 machines, and place [i] costs [f i t] if it completes at [t]. *)
  Variables (n k : nat) (f : nat -> nat -> Q).

  (** Entry [b] is the cost of the places t - b + 1, ..., t waiting from t to t + 1. *)
  Definition waiting (t : nat) : table Q :=
    scan k (fun b before => let i := (S t - b)%nat in
                            if between 1 n i then qadd before (qsub (f i (S t)) (f i t)) else before) 0.

  Definition places_bound (load : multipliers) (under : option Q) : option Q :=
    let waits := tabulate n (fun s => waiting (s + k)) in
    let rates := spread n load in
    let covers := band (n + k) (S k) load in
    let needed := triangle k in
    sweep n k needed (fun s b => qsub (get (get waits s) b) (get covers (s + k) * b)) (get rates)
      (fun s => get (get waits s) k ==? 0) under
      (Qred (add_up (fun i => f i (lo (S k) i) + get rates i * needed) (range 1 n)
             - add_up (fun t => get covers t * t) (range 1 k))).

  Definition waits_of (test : nat -> bool) (t : nat) : Q :=
    sum (fun i => if (i <=? t)%nat && test i then f i (S t) - f i t else 0) (upto n).

  Lemma get_waiting t b : get (waiting t) b == waits_of (fun i => (t <? i + b)%nat) t.
  Proof.
    unfold waits_of. apply (scan_induction (fun b v => v == sum (fun i => if _ && (t <? i + b)%nat then _ else 0) _)).
    - rewrite sum_zero; [easy|]. intros. cases; easy || lia.
    - clear b. intros b v E. cbv zeta. destruct (between _ _ _) eqn:Place.
      + plain. rewrite E, <- (sum_single (fun i => f i (S t) - f i t) (S t - S b) n), <- sum_add by index.
        apply sum_ext. intros. cases; index || ring.
      + rewrite E. apply sum_ext. intros i Hi. revert Place. unfold between. cases; easy || index.
  Qed.

  Variable C : nat -> nat.
  Hypothesis K : (1 <= k)%nat.
  Hypothesis Rises : forall i t, In i (upto n) -> (k < t)%nat -> f i t <= f i (S t).
  Hypothesis Sorted : forall i j, (1 <= i -> i <= j <= n -> C i <= C j)%nat.
  Hypothesis Range : forall i, In i (upto n) -> (lo (S k) i <= C i <= i + k)%nat.
  Hypothesis Load : load_rule n (S k) C.

  (** * The backlogs of the point *)

  Fixpoint done_among (j t : nat) : nat :=
    match j with O => O | S i => (done_among i t + if (C j <=? t)%nat then 1 else 0)%nat end.
  Notation done := (done_among n).

  Lemma done_among_spec t j : (j <= n)%nat ->
    (done_among j t <= j /\ forall i, 1 <= i <= j -> i <= done_among j t <-> C i <= t)%nat.
  Proof.
    induction j as [|j IH]; intros L; cbn [done_among]; [split; intros; lia|].
    destruct IH as [Most Spec]; [lia|].
    split; [cases; lia|]. intros i Hi. pose proof (Spec i). pose proof (Spec j).
    pose proof (Sorted j (S j)). pose proof (Sorted i (S j)). pose proof (Sorted (S j) i). cases; lia.
  Qed.

  Lemma done_facts t : (done t <= n /\ done t <= t /\ done t <= done (S t) /\ (t <= k -> done t = O) /\
                        (t <= n + k -> t <= done t + k))%nat.
  Proof.
    destruct (done_among_spec t n (le_n _)) as [Most Spec], (done_among_spec (S t) n (le_n _)) as [_ Later].
    pose proof (Spec (done t)). pose proof (Later (done t)). pose proof (Spec (t - k)%nat).
    pose proof (Range (done t)) as Low. pose proof (Range (t - k)) as High. rewrite in_upto in Low, High.
    unfold lo in *. clear Spec Later Range Sorted Rises. lia.
  Qed.

  Lemma owed_by_times s c count :
    owed count (s : nat) (c : nat) == sum (fun t => if (c <=? t)%nat then 1 else 0) (seq s count).
  Proof.
    induction count as [|j IH]; [unfold owed; cbn [seq sum fold_right]; pose proof nat_0; extremes; lra|].
    rewrite seq_S, sum_app, sum_cons, sum_nil, <- IH. unfold owed. rewrite nat_S. pose proof (nat_nonneg j).
    destruct (Nat.leb_spec c (s + j)) as [L%nat_le|L%nat_lt]; rewrite nat_add in L; extremes; lra.
  Qed.

  Lemma done_load s : (run_sum done s (S k) <= S k * s)%nat.
  Proof.
    apply nat_le_iff. rewrite run_sum_sum, nat_mul. eapply Qle_trans; [|apply (Load s), nat_nonneg].
    rewrite (sum_ext _ _ (upto n) (fun i _ => owed_by_times s (C i) (S k))), sum_swap. apply sum_le. intros t _.
    generalize n. intros j. change (done_among j t <= prefix (fun i => if (C i <=? t)%nat then 1 else 0) j).
    induction j; cbn [done_among]; [easy|]. rewrite prefix_S, nat_add. apply Qplus_le_compat; [easy|now cases].
  Qed.

  Definition backlog (t : nat) : nat := Nat.min (t - done t) k.

  Lemma backlog_sums s : (triangle k <= run_sum backlog s (S k))%nat.
  Proof.
    assert (Early : forall s, (s <= n)%nat -> (triangle k <= run_sum backlog s (S k))%nat).
    { clear s. intros s L. pose proof (done_load s). unfold triangle.
      enough (All : forall j, (j <= S k ->
                j * s + run_sum (fun t => t) 0 j <= run_sum backlog s j + run_sum done s j)%nat)
        by (specialize (All _ (le_n _)); lia).
      induction j as [|j IH]; intros; [easy|]. rewrite !run_sum_last. pose proof (done_facts (s + j)).
      unfold backlog at 2. lia. }
    induction s as [|s IH]; [apply Early; lia|]. destruct (le_lt_dec (S s) n); [now apply Early|].
    rewrite run_sum_first in IH. rewrite run_sum_last. pose proof (done_facts (S s + k)).
    unfold backlog at 1 in IH. unfold backlog at 2. lia.
  Qed.

  (** * Where waiting is free, the backlog may as well grow *)

  Let free (s : nat) : bool := get (get (tabulate n (fun s => waiting (s + k))) s) k ==? 0.

  Fixpoint idle (t : nat) : nat :=
    match t with O => O | S u => if (k <=? u)%nat && free (t - k) then grown k (idle u) else backlog t end.

  Lemma idle_facts t : (backlog t <= idle t <= k /\ idle (S t) <= grown k (idle t) /\ (t <= k -> idle t = t))%nat.
  Proof.
    assert (Grows : forall t, (backlog (S t) <= grown k (backlog t))%nat).
    { intros u. pose proof (done_facts u). unfold backlog, grown. lia. }
    assert (Above : forall t, (backlog t <= idle t <= k)%nat).
    { intros u. induction u as [|u IH]; cbn [idle]; [unfold backlog; lia|]. specialize (Grows u).
      destruct (_ && _); [unfold grown in *|unfold backlog]; lia. }
    split; [easy|]. split.
    - cbn [idle]. destruct (_ && _); [easy|]. specialize (Grows t). specialize (Above t). unfold grown in *. lia.
    - intros L. destruct t; [easy|]. cbn [idle]. cases; [lia|]. pose proof (done_facts (S t)). unfold backlog. lia.
  Qed.

  Lemma waits_le test other t : (k < t)%nat -> (forall i, In i (upto n) -> test i = true -> other i = true) ->
    waits_of test t <= waits_of other t.
  Proof.
    intros T Implies. apply sum_le. intros i Hi. specialize (Implies i Hi). specialize (Rises i t Hi T).
    destruct (i <=? t)%nat, (test i), (other i); cbn [andb]; lra || now discriminate Implies.
  Qed.

  Lemma idle_waits s : In s (upto n) ->
    get (waiting (s + k)) (idle (s + k)) <= waits_of (fun i => (s + k <? C i)%nat) (s + k).
  Proof.
    intros Step. destruct s as [|s]; [index|]. pose proof (idle_facts (S s + k)) as [[_ Most] _]. revert Most.
    cbn [plus idle]. replace (S (s + k) - k)%nat with (S s) by lia. destruct (_ && _) eqn:Free; intros Most.
    - unfold free in Free. rewrite get_tabulate in Free. apply andb_true_iff in Free as [_ Zero%Qeq_bool_iff].
      cbn [plus] in Zero. apply Qle_trans with (get (waiting (S (s + k))) k).
      + rewrite !get_waiting. apply waits_le; [lia|]. intros i _. rewrite !Nat.ltb_lt. lia.
      + rewrite Zero. eapply Qle_trans; [|apply (waits_le (fun _ => false)); easy || lia].
        apply sum_nonneg. intros. now rewrite andb_false_r.
    - rewrite get_waiting. apply waits_le; [lia|]. intros i Hi. rewrite !Nat.ltb_lt. unfold backlog.
      pose proof (proj2 (done_among_spec (S (s + k)) n (le_n _)) i). pose proof (done_facts (S (s + k))). index.
  Qed.

  Lemma cost_by_waits : sum (fun i => f i (C i)) (upto n) ==
    sum (fun i => f i (lo (S k) i)) (upto n) + sum (fun s => waits_of (fun i => (s + k <? C i)%nat) (s + k)) (upto n).
  Proof.
    unfold waits_of. rewrite sum_swap, <- sum_add. apply sum_ext. intros i Hi. specialize (Range i Hi).
    set (wait := fun s => if _ : bool then _ else 0).
    enough (All : forall j, f i (Nat.max (lo (S k) i) (Nat.min (S j + k) (C i))) == f i (lo (S k) i) + prefix wait j).
    { fold (prefix wait n). rewrite <- All. now replace (Nat.max _ _) with (C i) by index. }
    unfold lo in *. induction j as [|j IH].
    - rewrite prefix_0. replace (Nat.max _ (Nat.min _ _)) with (Nat.max i (S k)) by lia. ring.
    - rewrite prefix_S, Qplus_assoc, <- IH. unfold wait. cases.
      + replace (Nat.max _ (Nat.min (S (S j) + k) _)) with (S (S j + k)) by lia.
        replace (Nat.max _ (Nat.min _ _)) with (S j + k)%nat by lia. ring.
      + rewrite !Nat.min_r by lia. ring.
      + rewrite !(Nat.max_l (Nat.max _ _)) by lia. ring.
      + rewrite !(Nat.max_l (Nat.max _ _)) by lia. ring.
  Qed.

  (** * The multipliers cancel *)

  Lemma covers_cancel load (b : nat -> nat) : well_formed 1 n load = true ->
    let paid t := get (band (n + k) (S k) load) t * b t in
    sum (fun s => get (spread n load) s * run_sum b s (S k)) (upto n) ==
    sum paid (upto k) + sum (fun s => paid (s + k)%nat) (upto n).
  Proof.
    intros Formed paid. transitivity (prefix paid (n + k)).
    - unfold prefix, paid.
      rewrite (sum_ext _ (fun s => gather (fun u => u =? s) load * run_sum b s (S k)) (upto n))
        by (intros; now rewrite get_spread).
      rewrite (sum_ext _ (fun t => gather (fun s => between s (hi (S k) s) t) load * b t) (upto (n + k)))
        by (intros; now rewrite get_band by lia).
      rewrite (sum_gather_at n load (fun s => run_sum b s (S k))) by easy.
      rewrite (sum_gather (fun t s => between s (hi (S k) s) t) (fun t => b t)).
      apply (weigh_eq _ _ _ _ _ Formed). intros s Step. rewrite run_sum_sum. unfold upto, between, hi.
      replace (n + k)%nat with (s - 1 + (S k + (n - s)))%nat by lia.
      rewrite (seq_app (s - 1)), (seq_app (S k)), !sum_app.
      replace (1 + (s - 1))%nat with s by lia.
      rewrite (sum_zero _ (seq 1 _)), (sum_zero _ (seq (s + _) _)) by (intros; cases; easy || index).
      rewrite Qplus_0_l, Qplus_0_r. apply sum_ext. intros. cases; easy || index.
    - clearbody paid. generalize n. intros j. fold (prefix paid k) (prefix (fun s => paid (s + k)%nat) j).
      induction j as [|j IH]; cbn [plus]; rewrite ?prefix_0, ?prefix_S, ?IH; cbn [plus]; ring.
  Qed.

  Theorem places_bound_sound load under bound : well_formed 1 n load = true ->
    places_bound load under = Some bound -> bound <= sum (fun i => f i (C i)) (upto n).
  Proof.
    intros Formed Bound. apply sweep_sound with (b := idle) in Bound; try easy; try apply idle_facts.
    - eapply Qle_trans; [apply Bound|]. rewrite Qred_correct, !add_up_sum, !range_upto, cost_by_waits, sum_add.
      pose proof (covers_cancel load idle Formed) as Cancel. cbv zeta in Cancel.
      pose proof (sum_le _ _ _ idle_waits) as Waits.
      rewrite (sum_ext _ (fun t => get (band (n + k) (S k) load) t * t) (upto k)) in Cancel
        by (intros t T; now rewrite (proj2 (proj2 (idle_facts t))) by index).
      unfold prefix. rewrite (sum_ext (incurred _ _ _ _ _)
        (fun s => get (waiting (s + k)) (idle (s + k)) - get (band (n + k) (S k) load) (s + k) * idle (s + k)
                  + get (spread n load) s * run_sum idle s (S k) - get (spread n load) s * triangle k)).
      + rewrite sum_sub, sum_add, sum_sub. lra.
      + intros. unfold incurred. rewrite get_tabulate, qsub_eq. ring.
    - intros s Free. cbn [plus idle]. replace (S (s + k) - k)%nat with (S s) by lia. unfold free. rewrite Free.
      cases; easy || lia.
    - intros s. eapply Nat.le_trans; [apply (backlog_sums s)|]. apply nat_le_iff. rewrite !run_sum_sum.
      apply sum_le. intros. apply nat_le, idle_facts.
    - intros s. rewrite get_spread. apply sum_nonneg. intros e [E _]%filter_In.
      eapply forallb_forall in Formed; [|apply E]. now tests.
  Qed.
End Places.

Section Certificate.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).

  (** All numbers are multiplied by [d], which makes integers of the multipliers and of any unit. *)
  Definition recursion_bound (unit under : option Q) (order : list nat) (load : multipliers) : option Q :=
    let common := common_shape I in
    let d := clearing (match unit with Some u => (O, u) :: load | None => load end) in
    let prices := scale_all d load in
    with_unit I common unit
      (if between 2 most_recursion_machines m && well_formed 1 n prices && agreeableb I common order &&
          match load with [] => true | _ => Z.leb (Z.of_nat (n * m)) most_priced_operations end
       then
         let job_at := numbered order O in
         let costs := tabulate n (fun i => let j := get job_at i in (d * weight I j, shape_of I common j)) in
         option_map (fun b => Qred (b / d))
           (places_bound n (m - 1) (fun i t => let (w, s) := get costs i in Qred (w * shape_at s t)) prices
              (option_map (fun u => Qred (d * u)) under))
       else None).

  Theorem recursion_bound_sound unit under order load b :
    valid I -> recursion_bound unit under order load = Some b -> bounds_normal_points I b.
  Proof.
    intros V. unfold recursion_bound. set (d := clearing _). assert (D : 0 < d) by apply clearing_positive.
    apply with_unit_sound. clear b. intros b Integer. destruct (_ && _) eqn:Test; [|easy].
    apply andb_true_iff in Test as [[[M%between_iff Formed]%andb_true_iff Agree]%andb_true_iff _].
    set (f := fun i t : nat => _). destruct (places_bound _ _ _ _ _) as [raw|] eqn:Bound; [|easy].
    cbn [option_map]. intros E.
    assert (B : b == raw / d) by (rewrite <- (Qred_correct (raw / d)); now f_equal; congruence).
    apply (bound_in_order I V _ _ Agree). intros x N. apply agreeableb_sound in Agree as [Order _]; [|easy].
    assert (F : forall i t, f i t == d * job_cost I (job_in order i) t).
    { intros. unfold f. rewrite get_tabulate, get_numbered, Qred_correct, cost_at_correct. unfold cost_at, job_in.
      ring. }
    pose (C i := to_nat (x i)).
    assert (Same : forall i, In i (upto n) -> C i == x i) by (intros; now apply (normal_whole I)).
    assert (Machines : S (m - 1) = m) by lia. apply places_bound_sound with (C := C) in Bound; [| lia| | | | |easy].
    - rewrite B. apply Qle_shift_div_r; [easy|]. rewrite Qmult_comm, <- sum_scale.
      apply (Qle_trans _ _ _ Bound), sum_le.
      intros i Hi. rewrite F, Same by easy. lra.
    - intros i t Hi T. rewrite !F. apply Qmult_le_l; [easy|].
      apply V; [now apply (job_in_range Order)|apply nat_le; lia..].
    - intros i j ? ?. apply nat_le_iff. rewrite !Same by index. now apply N.
    - intros i Hi. rewrite Machines. replace (i + (m - 1))%nat with (hi m i) by (unfold hi; lia).
      rewrite !nat_le_iff, Same by easy. now apply N.
    - rewrite Machines. intros t T.
      refine (Qle_trans _ _ _ _ (P1_load_rule (some_machine I V) x (normal_P1 I x N) t T)). apply sum_le.
      intros i Equal%Same. unfold owed. rewrite Equal. lra.
  Qed.
End Certificate.
