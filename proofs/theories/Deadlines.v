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

  Lemma preemptive_schedule D :
    whole_jobs I = false -> P1 n m (in_order n (rounded I D)) -> exists s, meets I s (rounded I D).
  Proof.
    intros Broken P. pose proof (fun j => P1_least_job _ _ _ j P) as Least.
    assert (exists K : nat, 1 <= K /\ (integer_times I = true -> K = 1%nat) /\
              forall j, In j (upto n) -> is_integer (K * rounded I D j)) as (K & Positive & One & Multiple).
    { unfold rounded.
      destruct (integer_times I); [|destruct (common_denominator D (upto n)) as (K & ? & ?); now exists K].
      exists 1%nat. repeat split; [easy|]. intros j _. exists (Qfloor (D j)). apply Qmult_1_l. }
    destruct (open_shop_schedule n m K (rounded I D) (/ K)) as (s & Placed & Apart & Work & Early & Units);
      [field; lra|now apply load_rule_iff_P1|easy..|].
    exists s. apply meets_by_pieces; [split; [easy..| |]|intros j ?%Least; pose proof (nat_nonneg m); lra|easy];
      intros j J.
    - unfold fully_processed. destruct (shop I); [auto|]. unfold work.
      rewrite <- (sum_by_key machine _ _ m) by (intros p []%in_of_job; now apply Placed).
      rewrite (sum_ext _ (fun _ => 1)), sum_upto_const; [ring|]. intros. now apply Work.
    - unfold keeps_preemption, whole_jobs, integer_times in *.
      destruct (shop I), (preemption I); try easy; specialize (Units (One eq_refl)).
      1,2: intros k _ p q [[Hp ?]%in_of_job ?]%in_on_machine [[Hq ?]%in_of_job ?]%in_on_machine;
        split; [|apply (Units p Hp)]; congruence.
      intros p [Hp _]%in_of_job. split; left; now apply Units.
  Qed.

  Theorem admissible_iff_met D : admissible I D <-> exists s, meets I s D.
  Proof.
    split; [|intros [s Met]; now apply (met_admissible I s)]. intros [P Blocks].
    enough (exists s, meets I s (rounded I D)) as (s & F & Early).
    { exists s. split; [easy|]. intros j ?%Early. pose proof (rounded_le I D j). lra. }
    destruct (whole_jobs I) eqn:Whole; [|now apply preemptive_schedule].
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
