(** Result B of the paper, for all five problems: deadlines can be met exactly when they pass the test.
    Theorems 1 and 2 follow: an undominated point of P1 is a schedule's vector of completion times. *)

From Unitshop Require Export Normal Timetable Dominance.

Lemma common_denominator (D : nat -> Q) l : exists K : nat, 1 <= K /\ forall j, In j l -> is_integer (K * D j).
Proof.
  induction l as [|i l (K & Positive & All)]; [now exists 1%nat|]. pose (d := Pos.to_nat (Qden (D i))).
  assert (Times : forall (k : nat) t u, is_integer t -> u == k * t -> is_integer u).
  { intros k t u [z Z] E. exists (Z.of_nat k * z)%Z. now rewrite inject_Z_mult, E, Z. }
  exists (d * K)%nat. split; [rewrite nat_mul; pose proof (nat_positive d ltac:(lia)); nra|]. intros j [<-|J%All].
  - apply (Times K (d * D i)); [|rewrite nat_mul; ring]. exists (Qnum (D i)). unfold d, Q_of_nat, Qeq.
    rewrite positive_nat_Z. cbn [Qmult inject_Z Qnum Qden]. lia.
  - apply (Times d _ _ J). rewrite nat_mul. ring.
Qed.

Lemma grid_denominator whole n D : on_grid whole n D ->
  exists K : nat, 1 <= K /\ (whole = true -> K = 1%nat) /\ forall j, In j (upto n) -> is_integer (K * D j).
Proof.
  intros Grid. destruct whole; [|destruct (common_denominator D (upto n)) as (K & ? & ?); now exists K].
  exists 1%nat. repeat split; [easy|]. intros j [z Z]%Grid; [|easy]. exists z. rewrite <- Z. apply Qmult_1_l.
Qed.

Lemma slot_of_time t h : 0 <= t -> 0 < h -> to_nat (t / h) * h <= t /\ t < to_nat (t / h) * h + h.
Proof.
  intros T H. assert (E : t / h * h == t) by (field; lra). pose proof (floor_bounds (t / h)) as Near.
  unfold to_nat, Q_of_nat. rewrite Z2Nat.id by (apply (Qfloor_resp_le 0); change (0 <= t / h); nra).
  fold (floor (t / h)). split; nra.
Qed.

Lemma enough_steps t h : 0 < h -> exists k : nat, t < k * h.
Proof.
  intros H. destruct (Qlt_le_dec t 0) as [|T]; [exists O; rewrite nat_0; lra|].
  exists (S (to_nat (t / h))). rewrite nat_S. pose proof (slot_of_time t h T H). lra.
Qed.

Lemma in_order_back n C j : In j (upto n) -> exists i, In i (upto n) /\ in_order n C i = C j.
Proof.
  intros [Back Place]%(job_in_place (order_by_is_order n C)). eexists. split; [apply Place|]. unfold in_order.
  now rewrite Back.
Qed.

Lemma P1_least_job n m C j : P1 n m (in_order n C) -> In j (upto n) -> m <= C j.
Proof. intros P (i & Hi & <-)%(in_order_back n C). now apply P. Qed.

Lemma rounded_le I D j : rounded I D j <= D j.
Proof. unfold rounded. destruct (integer_times I); [apply floor_bounds|lra]. Qed.

Section Deadlines.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).
  Hypothesis M : (1 <= m)%nat.

  Lemma meets_by_pieces s D : feasible I s -> (forall j, In j (upto n) -> 0 <= D j) ->
    (forall p, In p s -> stop p <= D (job p)) -> meets I s D.
  Proof.
    intros F Nonneg Early. split; [easy|]. intros j J. apply latest_spec. split; [auto|].
    intros p [? <-]%in_of_job. auto.
  Qed.

  Lemma block_schedule place :
    whole_jobs I = true -> permutes n place -> exists s, meets I s (fun j => block m (place j)).
  Proof.
    intros Whole P. pose (b j := block m (place j)). pose proof (nat_positive m M).
    assert (Kind : shop I = Parallel /\ preemption I = Never)
      by (unfold whole_jobs in Whole; now destruct (shop I), (preemption I)).
    assert (Bounds : forall j, In j (upto n) -> (m <= b j /\ place j <= b j < place j + m)%nat).
    { intros j J%(permutes_range n place _ P). pose proof (block_bounds M (place j)).
      pose proof (block_at_least M (place j)). unfold b, hi in *. index. }
    exists (map (fun j => {| job := j; machine := place j + m - b j; start := b j - m; stop := b j |}) (upto n)).
    apply meets_by_pieces; [split|intros; apply nat_nonneg|intros ? (j & <- & _)%in_map_iff; apply Qle_refl].
    - intros ? (j & <- & J)%in_map_iff. destruct (Bounds j J) as [?%nat_le ?]. unfold well_placed.
      cbn [job machine start stop]. repeat split; index || lra.
    - apply pairs_of_distinct; [apply seq_NoDup|]. intros j k J K Differ. unfold no_clash. cbn [job machine start stop].
      intros [|Same]; [easy|]. pose proof (Bounds j J). pose proof (Bounds k K).
      assert (place j <> place k) by (contradict Differ; now apply (permutes_injective n place)).
      assert (b j + m <= b k \/ b k + m <= b j)%nat as [L%nat_le|L%nat_le]; [|rewrite nat_add in L; lra..].
      unfold b, block in *.
      destruct (lt_eq_lt_dec (block_number m (place j)) (block_number m (place k))) as [[|]|]; nia.
    - intros j J. unfold fully_processed, work, of_job. rewrite (proj1 Kind), sum_filter, sum_map.
      etransitivity; [|apply (sum_single (fun _ => m) j n J)]. apply sum_ext. intros. cbn [job start stop].
      cases; lia || ring.
    - intros j J. unfold keeps_preemption. destruct Kind as [-> ->].
      intros ? ? [(u & <- & _)%in_map_iff U]%in_of_job [(v & <- & _)%in_map_iff V]%in_of_job.
      cbn [job machine start stop] in *. subst. split; [easy|lra].
  Qed.

  (** Slots of length 1 keep every rule on preemption, unless jobs must stay whole. *)
  Lemma slots_keep_preemption h s : whole_jobs I = false -> (integer_times I = true -> h == 1) ->
    slotted h s -> fully_processed I s -> keeps_preemption I s.
  Proof.
    unfold keeps_preemption, fully_processed, whole_jobs, integer_times. intros Broken Unit Slots Work.
    assert (Single : h == 1 -> forall k, work (on_machine k s) == 1 -> unbroken 1 (on_machine k s)).
    { intros One k. assert (Each : forall p, In p (on_machine k s) -> stop p - start p == 1).
      { intros p [(u & ? & ?)%Slots _]%in_on_machine. lra. }
      unfold work. rewrite (sum_ext _ _ _ Each), sum_const. destruct (on_machine k s) as [|p [|q rest]]; [easy|..].
      - intros _ ? ? [<-|[]] [<-|[]]. split; [easy|]. rewrite Each; [lra|now left].
      - cbn [length]. rewrite !nat_S. pose proof (nat_nonneg (length rest)). lra. }
    destruct (shop I), (preemption I); try easy; auto. intros p (u & Start & Stop)%Slots.
    rewrite Unit in Start, Stop by easy. split; left; [exists (Z.of_nat u)|exists (Z.of_nat (S u))].
    - fold (Q_of_nat u). lra.
    - fold (Q_of_nat (S u)). rewrite nat_S. lra.
  Qed.

  (** A job completes exactly at its deadline if at most m jobs share that deadline. *)
  Lemma slotted_schedule D : whole_jobs I = false -> load_rule n m D -> on_grid (integer_times I) n D ->
    exists s h, meets I s D /\ slotted h s /\ 0 < h /\ (integer_times I = true -> h == 1) /\
      forall j, In j (upto n) -> (ties n D (D j) <= m)%nat -> completion s j == D j.
  Proof.
    intros Broken Load Grid.
    pose proof (fun j => P1_least_job _ _ _ j (proj1 (load_rule_iff_P1 _ _ _ M) Load)) as Least.
    destruct (grid_denominator _ n D Grid) as (K & Positive & One & Multiple).
    destruct (open_shop_schedule n m K D (/ K)) as (s & Placed & Apart & Work & Early & Slots & Ends);
      [field; lra|easy..|].
    assert (Unit : integer_times I = true -> / K == 1) by now intros ->%One.
    assert (Processed : forall j, In j (upto n) -> fully_processed I (of_job j s)).
    { intros j J. unfold fully_processed. destruct (shop I); [auto|]. unfold work.
      rewrite <- (sum_by_key machine _ _ m) by (intros p []%in_of_job; now apply Placed).
      rewrite (sum_ext _ (fun _ => 1)), sum_upto_const; [ring|]. intros. now apply Work. }
    assert (Met : meets I s D).
    { apply meets_by_pieces; [split; [easy..|]|intros j ?%Least; pose proof (nat_nonneg m); lra|easy].
      intros j J. apply (slots_keep_preemption (/ K)); auto. intros p []%in_of_job. auto. }
    exists s, (/ K). do 2 (split; [easy|]). split; [apply Qinv_lt_0_compat; lra|]. split; [easy|].
    intros j J (p & Last%completion_spec & ?)%Ends; [|easy]. pose proof (proj2 Met j J). lra.
  Qed.

  Lemma rounded_on_grid D : on_grid (integer_times I) n (rounded I D).
  Proof. intros Integer j _. unfold rounded. rewrite Integer. apply integer_floor. Qed.

  Theorem admissible_iff_met D : admissible I D <-> exists s, meets I s D.
  Proof.
    split; [|intros [s Met]; now apply (met_admissible I s)]. intros [P Blocks].
    enough (exists s, meets I s (rounded I D)) as (s & F & Early).
    { exists s. split; [easy|]. intros j ?%Early. pose proof (rounded_le I D j). lra. }
    destruct (whole_jobs I) eqn:Whole.
    2: { destruct (slotted_schedule (rounded I D)) as (s & h & ? & _);
           [easy|now apply load_rule_iff_P1|apply rounded_on_grid|now exists s]. }
    pose proof (order_by_is_order n (rounded I D)) as Order.
    destruct (block_schedule _ Whole (place_in_permutes Order)) as (s & F & Early). exists s. split; [easy|].
    intros j J. destruct (job_in_place Order j J) as [Back Place%Blocks]; [|easy].
    unfold in_order in Place. rewrite Back in Place. specialize (Early j J). lra.
  Qed.
End Deadlines.

(** Sorting a vector that is below a sorted one leaves it below. *)
Lemma in_order_below n C x i :
  sorted n x -> (forall j, In j (upto n) -> C j <= x j) -> In i (upto n) -> in_order n C i <= x i.
Proof.
  intros Sorted Below Hi. pose proof (order_by_is_order n C) as Order.
  destruct (pigeonhole (upto i) (map (job_in (order_by n C)) (upto (i - 1)))) as (j & J & Later).
  { apply seq_NoDup. }
  { unfold upto. rewrite map_length, !seq_length. index. }
  destruct (job_in_place Order j ltac:(index)) as [Back Place].
  apply Qle_trans with (C j); [|apply Qle_trans with (x j); [apply Below|apply Sorted]; index].
  rewrite <- Back. apply (in_order_sorted n C); [index|]. split; [|index].
  apply Nat.nlt_ge. contradict Later. rewrite <- Back. apply in_map. index.
Qed.

Section Points.
  Variables (I : instance) (x : nat -> Q).
  Notation n := (jobs I).
  Notation m := (machines I).
  Hypothesis M : (1 <= m)%nat.
  Hypothesis Broken : whole_jobs I = false.
  Hypothesis P : P1 n m x.
  Hypothesis Grid : on_grid (integer_times I) n x.

  (** Theorems 1(1) and 2(1). *)
  Theorem point_is_met : exists s, meets I s x.
  Proof.
    apply admissible_iff_met; [easy|]. split; [|congruence]. apply load_rule_iff_P1; [easy|]. intros t T.
    eapply Qle_trans; [|now apply (P1_load_rule M x P)]. apply sum_le. intros j J. unfold rounded, owed.
    destruct (integer_times I); [rewrite floor_integer by auto|]; lra.
  Qed.

  (** Theorems 1(2) and 2(2). *)
  Theorem undominated_is_schedule : ~ dominated (integer_times I) n m x ->
    exists s, feasible I s /\ forall j, In j (upto n) -> completion s j == x j.
  Proof.
    intros Undominated. destruct point_is_met as (s & F & Early). exists s. split; [easy|]. intros j J.
    destruct (met_admissible I s (completion s) M) as [P' _]; [split; [easy|intros; lra]|].
    set (C := rounded I (completion s)) in *.
    assert (Below : forall k, In k (upto n) -> C k <= x k).
    { intros k ?%Early. pose proof (rounded_le I (completion s) k). unfold C. lra. }
    assert (Same : sum x (upto n) <= sum C (upto n)).
    { rewrite <- (sum_in_order n C (fun c => c)). apply sum_le. intros i Hi. apply Qnot_lt_le. intros Lower.
      apply Undominated. exists (in_order n C). split; [easy|]. repeat split; [| |now exists i].
      - intros Integer k _. unfold in_order, C, rounded. rewrite Integer. apply integer_floor.
      - intros. apply in_order_below; [apply P|easy..]. }
    assert (Gap : x j - C j <= sum (fun k => x k - C k) (upto n)).
    { rewrite <- (sum_single (fun k => x k - C k) j n J). apply sum_le. intros k ?%Below. cases; lra. }
    rewrite sum_sub in Gap. specialize (Early j J). pose proof (rounded_le I (completion s) j) as L. fold C in L. lra.
  Qed.
End Points.
