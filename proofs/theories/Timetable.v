(** An open-shop schedule for deadlines that obey the load rule and are multiples of 1/K.

    Cut each job into K rounds of m operations of length 1/K. Put them as late as they can go, level
    the slots, bring each job back to its last slot where ties allow, and colour the graph of rounds and
    slots with the machines. *)

From Unitshop Require Export Load Delaying Colouring.

(** How many of C[1], ..., C[n] equal [t]. *)
Definition ties (n : nat) (C : nat -> Q) (t : Q) : nat := how_many (fun j => C j ==? t) (upto n).

(** Time is cut into slots of length [h], and each piece fills one. *)
Definition slotted (h : Q) (s : schedule) : Prop :=
  forall p, In p s -> exists u : nat, start p == u * h /\ stop p == u * h + h.

Lemma sum_rounds (g : nat -> Q) m K :
  sum (fun c => sum (fun r => g (m * (c - 1) + r)%nat) (upto m)) (upto K) == prefix g (m * K).
Proof.
  induction K as [|K IH]; [now rewrite Nat.mul_0_r|].
  etransitivity; [apply prefix_S|]. unfold prefix at 1. rewrite IH. replace (S K - 1)%nat with K by lia.
  rewrite Nat.mul_succ_r. generalize (m * K)%nat. clear. intros a. fold (prefix (fun r => g (a + r)%nat) m).
  induction m as [|m IH]; [rewrite Nat.add_0_r, prefix_0; ring|].
  rewrite Nat.add_succ_r, !prefix_S, Nat.add_succ_r. lra.
Qed.

Lemma slots_reached a t k : prefix (fun i => if (a + i <=? t)%nat then 1 else 0) k == Nat.min k (t - a).
Proof.
  induction k as [|k IH]; [easy|]. rewrite prefix_S, IH. cases.
  - rewrite <- nat_S. now replace (S (Nat.min k (t - a))) with (Nat.min (S k) (t - a)) by lia.
  - replace (Nat.min (S k) (t - a)) with (Nat.min k (t - a)) by lia. ring.
Qed.

Section Timetable.
  Variables (n m K : nat) (D : nat -> Q) (h : Q).
  Hypothesis Length : K * h == 1.
  Hypothesis Load : load_rule n m D.
  Hypothesis Least : forall j, In j (upto n) -> m <= D j.
  Hypothesis Multiple : forall j, In j (upto n) -> is_integer (K * D j).

  (** An operation is a job, a round and a position in that round. Slot t ends at time t h. *)
  Notation operation := (nat * nat * nat)%type.
  Let operations : list operation := list_prod (list_prod (upto n) (upto K)) (upto m).
  Let owner (e : operation) := fst (fst e).
  Let last_slot j := to_nat (K * D j).
  Let late : operation -> nat := fun '(j, c, r) => (last_slot j - m * K + (m * (c - 1) + r))%nat.

  Lemma same_round (a b : nat * nat) : {a = b} + {a <> b}.
  Proof. repeat decide equality. Qed.

  Lemma same_operation (a b : operation) : {a = b} + {a <> b}.
  Proof. repeat decide equality. Qed.

  Lemma in_operations j c r : In (j, c, r) operations <-> In j (upto n) /\ In c (upto K) /\ In r (upto m).
  Proof. unfold operations. rewrite !in_prod_iff. tauto. Qed.

  Lemma operations_distinct : NoDup operations.
  Proof. repeat apply NoDup_prod; apply seq_NoDup. Qed.

  Lemma length_positive : 0 < h.
  Proof. pose proof (nat_nonneg K). nra. Qed.

  Lemma last_slot_exact j : In j (upto n) -> last_slot j == K * D j /\ (m * K <= last_slot j)%nat.
  Proof.
    intros J. pose proof (nat_nonneg K). pose proof (nat_nonneg m). pose proof (Least j J).
    assert (E : last_slot j == K * D j) by (apply to_nat_exact; [auto|nra]).
    split; [easy|]. apply nat_le_iff. rewrite nat_mul, E. nra.
  Qed.

  Lemma late_has_room (t : nat) : how_many (fun e => (late e <=? t)%nat) operations <= m * t.
  Proof.
    pose proof length_positive. pose proof (nat_nonneg t). pose proof (nat_nonneg K).
    assert (T : K * (t * h) == t) by (transitivity (t * (K * h)); [|rewrite Length]; ring).
    apply Qle_trans with (K * sum (fun j => owed m (t * h) (D j)) (upto n)).
    2: { specialize (Load (t * h) ltac:(nra)).
         apply Qle_trans with (m * (K * (t * h))); [clear T; nra|rewrite T; lra]. }
    unfold operations. rewrite how_many_sum, !sum_prod, <- sum_scale. apply sum_le. intros j [E Late]%last_slot_exact.
    unfold late. rewrite (sum_rounds (fun i => if (last_slot j - m * K + i <=? t)%nat then 1 else 0)), slots_reached.
    destruct (le_lt_dec t (last_slot j - m * K)).
    - replace (Nat.min _ _) with O by lia. apply Qmult_le_0_compat; [easy|apply Q.le_max_l].
    - generalize (nat_le _ _ (Nat.le_min_l (m * K) (t - (last_slot j - m * K)))),
                 (nat_le _ _ (Nat.le_min_r (m * K) (t - (last_slot j - m * K)))).
      rewrite !nat_sub, nat_mul, E by lia. generalize (Q_of_nat (Nat.min (m * K) (t - (last_slot j - m * K)))).
      intros q. rewrite <- T at 1. clear T Length E. unfold owed. generalize (t * h). intros u. extremes; nra.
  Qed.

  Record timetable (slot colour : operation -> nat) : Prop := {
    in_time : forall e, In e operations -> (1 <= slot e <= last_slot (owner e))%nat;
    on_a_machine : forall e, In e operations -> In (colour e) (upto m);
    job_apart : one_at_a_time owner operations slot;
    machine_apart : forall a b, In a operations -> In b operations -> slot a = slot b -> colour a = colour b -> a = b;
    round_apart : forall a b, In a operations -> In b operations -> fst a = fst b -> colour a = colour b -> a = b }.

  Lemma owner_in_range e : In e operations -> In (owner e) (upto n).
  Proof. destruct e as [[j c] r]. now intros ?%in_operations. Qed.

  Lemma operations_per_job j : In j (upto n) -> how_many (fun e => owner e =? j) operations == K * (m * 1).
  Proof.
    intros J. unfold operations. rewrite how_many_sum, !sum_prod, <- (sum_single (fun _ => K * (m * 1)) j n J).
    apply sum_ext. intros i _. cbn [owner fst]. rewrite (Nat.eqb_sym j i), !sum_upto_const. destruct (i =? j); ring.
  Qed.

  Lemma slots_exist : exists slot, fits m owner operations last_slot slot.
  Proof.
    destruct (levelling same_operation m owner operations operations_distinct late)
      as (slot & Single & Early & Zero & Level).
    { intros [[j c] r] [[j' c'] r'] (_ & ? & ?)%in_operations (_ & ? & ?)%in_operations. cbn. intros <- Same.
      rewrite in_upto in *. assert (c = c') by nia. subst. f_equal. lia. }
    { apply late_has_room. }
    exists slot. split; [easy| |easy]. intros e He. split.
    - destruct (slot e) eqn:Slot; [|lia]. apply length_zero_iff_nil in Zero.
      destruct (in_nil (a := e)). rewrite <- Zero. apply filter_In. now rewrite Slot.
    - specialize (Early e). destruct e as [[j c] r]. apply in_operations in He as ([_ ?]%last_slot_exact & ? & ?).
      rewrite in_upto in *. cbn in *. nia.
  Qed.

  Lemma ties_in_slots j : In j (upto n) -> how_many (fun k => last_slot k =? last_slot j) (upto n) = ties n D (D j).
  Proof.
    intros [Ej _]%last_slot_exact. unfold ties, how_many. f_equal. apply filter_ext_in. intros k [Ek _]%last_slot_exact.
    apply eq_true_iff_eq. rewrite Nat.eqb_eq, Qeq_bool_iff. pose proof length_positive. split.
    - intros Same. rewrite Same, Ej in Ek. apply (Qmult_inj_l _ _ K); [nra|easy].
    - intros Same. apply Nat.le_antisymm; apply nat_le_iff; rewrite Ej, Ek, Same; lra.
  Qed.

  Lemma timetable_exists : exists slot colour, timetable slot colour /\ forall e, In e operations ->
    (ties n D (D (owner e)) <= m)%nat -> runs_in owner operations slot (owner e) (last_slot (owner e)).
  Proof.
    destruct slots_exist as [early Fits].
    apply (delaying same_operation _ _ _ (upto n) _ operations_distinct owner_in_range)
      in Fits as (slot & [Single Time Level] & Ends).
    2: { intros a b A%owner_in_range%operations_per_job B%owner_in_range%operations_per_job. unfold how_many in *.
         apply Nat.le_antisymm; apply nat_le_iff; lra. }
    destruct (edge_colouring same_operation same_round (fun side e => if side then fst e else (slot e, O)) m operations)
      as (colour & Proper & Range).
    { intros [] v;
        [apply Nat.le_trans with (length (map (pair v) (upto m)))|eapply Nat.le_trans; [|apply (Level (fst v))]];
        try (apply NoDup_incl_length; [apply NoDup_filter, operations_distinct|intros [[j c] r] [He <-]%in_touching]).
      - apply in_map. now apply in_operations in He.
      - unfold upto. now rewrite map_length, seq_length.
      - apply filter_In. now rewrite Nat.eqb_eq. }
    exists slot, colour. split; [split; try easy|].
    - intros a b A B Same. apply (Proper false); congruence.
    - apply (Proper true).
    - intros e He. rewrite <- ties_in_slots by now apply owner_in_range. auto.
  Qed.

  Theorem open_shop_schedule : (1 <= m)%nat -> exists s,
    (forall p, In p s -> In (job p) (upto n) /\ In (machine p) (upto m) /\ 0 <= start p /\ start p < stop p) /\
    ForallOrdPairs no_clash s /\
    (forall j k, In j (upto n) -> In k (upto m) -> work (on_machine k (of_job j s)) == 1) /\
    (forall p, In p s -> stop p <= D (job p)) /\
    slotted h s /\
    (forall j, In j (upto n) -> (ties n D (D j) <= m)%nat -> exists p, In p (of_job j s) /\ stop p == D j).
  Proof.
    intros M. destruct timetable_exists as (slot & colour & [Time Range Jobs Machines Rounds] & Ends).
    pose proof length_positive.
    exists (map (fun e => {| job := owner e; machine := colour e; start := slot e * h - h; stop := slot e * h |})
                operations).
    assert (Owner : forall e, In e operations -> In (owner e) (upto n)) by apply owner_in_range.
    split; [|split; [|split; [|split; [|split]]]].
    - intros ? (e & <- & He)%in_map_iff. cbn [job machine start stop]. destruct (Time e He) as [?%nat_positive _].
      repeat split; auto; nra.
    - apply pairs_of_distinct; [apply operations_distinct|]. intros a b A B Differ. unfold no_clash.
      cbn [job machine start stop].
      destruct (lt_eq_lt_dec (slot a) (slot b)) as [[?%nat_lt|]|?%nat_lt];
        [left; nra|intros []; destruct Differ; auto|right; nra].
    - intros j k J Hk. unfold work, on_machine, of_job, operations. rewrite !sum_filter, sum_map, !sum_prod.
      cbn [job machine start stop owner fst]. rewrite <- Length, <- (sum_single (fun _ => K * h) j n J).
      apply sum_ext. intros i Hi. rewrite (Nat.eqb_sym j i).
      destruct (i =? j); [|apply sum_zero; intros; now apply sum_zero].
      rewrite <- sum_upto_const. apply sum_ext. intros c C.
      assert (P : permutes m (fun r => colour (i, c, r))).
      { apply injective_permutes; [intros; now apply Range, in_operations|].
        intros r r' R R' Same%Rounds; [congruence|now apply in_operations..|easy]. }
      etransitivity; [|apply (sum_single (fun _ => h) k m Hk)].
      rewrite <- (sum_permuted m _ (fun u => if k =? u then h else 0) P).
      apply sum_ext. intros. cases; lia || ring.
    - intros ? (e & <- & He)%in_map_iff. cbn [job stop]. destruct (Time e He) as [_ L%nat_le].
      destruct (last_slot_exact _ (Owner e He)) as [E _]. rewrite E in L.
      apply Qle_trans with (K * h * D (owner e)); [clear Length; nra|rewrite Length; lra].
    - intros ? (e & <- & He)%in_map_iff. exists (slot e - 1)%nat. cbn [start stop].
      rewrite nat_sub, nat_S, nat_0 by now apply Time. split; ring.
    - intros j J Few. destruct (Ends (j, 1, 1)%nat) as (e & He & Own & Last); [|easy|].
      { apply in_operations. assert (K <> O) by (intros Zero; rewrite Zero, nat_0 in Length; lra). index. }
      eexists. split; [apply in_of_job; split; [apply in_map, He|easy]|]. cbn [stop]. rewrite Last.
      cbn [owner fst]. rewrite (proj1 (last_slot_exact j J)). transitivity (K * h * D j); [|rewrite Length]; ring.
  Qed.
End Timetable.
