(** Each job can make do with its first n + m - 1 open periods.

    If a job takes a later one, give it m of those in which a place is free. There are so many, since the other jobs
    fill at most n - 1 periods. Jobs that may not be interrupted need one period each, of length m. The periods that
    result need not be those of an allowed schedule: all that is claimed is that no job ends later than it did. *)

From Unitshop Require Export Periods Deadlines Counting.

Definition bit (b : bool) : Q := if b then 1 else 0.
Definition is_listed (t : nat) : list nat -> bool := existsb (Nat.eqb t).

Lemma is_listed_spec t l : BoolSpec (In t l) (~ In t l) (is_listed t l).
Proof.
  induction l as [|a l IH]; [now constructor|]. cbn. destruct (Nat.eqb_spec t a); [constructor; auto|].
  destruct IH; constructor; intuition.
Qed.

Lemma bit_range b : 0 <= bit b <= 1.
Proof. destruct b; cbn; lra. Qed.

Lemma count_listed l own : NoDup l -> sum (fun t => bit (is_listed t own)) l <= length own.
Proof.
  intros N. unfold bit. rewrite <- how_many_sum. apply nat_le, NoDup_incl_length; [now apply NoDup_filter|].
  intros t [_ T]%filter_In. now destruct (is_listed_spec t own).
Qed.

Lemma count_all_listed l own : NoDup own -> incl own l -> length own <= sum (fun t => bit (is_listed t own)) l.
Proof.
  intros N Within. unfold bit. rewrite <- how_many_sum. apply nat_le, NoDup_incl_length; [easy|].
  intros t T. apply filter_In. split; [auto|]. now destruct (is_listed_spec t own).
Qed.

Notation increasing := (ForallOrdPairs lt).

Lemma increasing_NoDup l : increasing l -> NoDup l.
Proof. induction l; [constructor|]. intros [Least ?]%pairs_cons. constructor; [intros ?%Least; lia|auto]. Qed.

Lemma increasing_seq count : forall first, increasing (seq first count).
Proof. induction count; intros; [constructor|]. apply pairs_cons. split; [intros ? ?%in_seq; lia|easy]. Qed.

(** * The first open periods *)

Section Open.
  (** Any order of [closed] is sound. In the order of their starts, no closed period is listed. *)
  Variables (closed : list (Q * Q)) (last : option Q).

  Definition next_open : nat -> nat :=
    fold_left (fun (t : nat) '(a, b) => if (a <? t) && (t <=? b) then Nat.max t (S (to_nat b)) else t) closed.

  Fixpoint open_from (count first : nat) : list nat :=
    match count with
    | O => []
    | S fewer => let t := next_open first in if if_given last (Qle_bool t) then t :: open_from fewer (S t) else []
    end.

  Lemma next_open_later : forall t, (t <= next_open t)%nat.
  Proof.
    unfold next_open. induction closed as [|[a b] l IH]; intros t; [easy|]. cbn [fold_left].
    etransitivity; [|apply IH]. destruct (_ && _); lia.
  Qed.

  Lemma next_open_first (u : nat) : (forall a b, In (a, b) closed -> u <= a \/ b < u) ->
    forall t, (t <= u -> next_open t <= u)%nat.
  Proof.
    unfold next_open. induction closed as [|[a b] l IH]; intros Open t T; [easy|]. cbn [fold_left].
    apply IH; [auto with datatypes|]. destruct (_ && _) eqn:Inside; [tests|easy]. pose proof (nat_le _ _ T).
    destruct (Open a b (in_eq _ _)); [lra|]. pose proof (nat_nonneg t).
    enough (~ (u <= to_nat b)%nat) by lia. rewrite nat_le_iff. unfold to_nat, Q_of_nat at 2.
    rewrite Z2Nat.id by (apply (Qfloor_resp_le 0); lra). pose proof (Qfloor_le b). lra.
  Qed.

  Lemma open_from_increasing count : forall first,
    increasing (open_from count first) /\ forall t, In t (open_from count first) -> (first <= t)%nat.
  Proof.
    induction count as [|count IH]; intros; cbn [open_from]; cbv zeta; [split; [constructor|easy]|].
    destruct (if_given _ _); [|split; [constructor|easy]]. destruct (IH (S (next_open first))) as [? Later].
    pose proof (next_open_later first). split; [now apply pairs_cons|]. intros t [<-|?%Later]; lia.
  Qed.

  Lemma open_from_complete (u : nat) : (forall d, last = Some d -> u <= d) ->
    (forall a b, In (a, b) closed -> u <= a \/ b < u) -> forall count first, (first <= u)%nat ->
    let l := open_from count first in In u l \/ length l = count /\ forall t, In t l -> (t <= u)%nat.
  Proof.
    intros Last Open. induction count as [|count IH]; intros first Next%next_open_first; try easy; [now right|].
    cbn [open_from]. cbv zeta. replace (if_given last _) with true.
    2:{ symmetry. apply if_given_iff. intros d ?%Last. apply Qle_bool_iff. apply nat_le in Next. lra. }
    destruct (Nat.eq_dec (next_open first) u); [now do 2 left|].
    destruct (IH (S (next_open first))) as [|[Length Before]]; [lia|now left; right|right].
    split; [cbn; now f_equal|]. intros t [<-|]; auto.
  Qed.
End Open.

(** * Plans *)

Section Plans.
  Variable D : day.
  Notation n := (jobs D).
  Notation m := (machines D).

  Definition periods_needed : nat := if whole_jobs D then 1%nat else m.
  Definition early_periods (j : nat) : list nat :=
    if whole_jobs D then mapped (fun k => m * k)%nat (range 1 (block_number m n))
    else let h := hours_of D j in
         open_from (sort fst (rev_append (away h) (breaks D))) (deadline h) (horizon D) 1.

  Definition crowd (own : nat -> list nat) (t : nat) : Q := sum (fun j => bit (is_listed t (own j))) (upto n).

  (** Job [j] takes the periods [own j], all of which are [usable] and over by [C j]. *)
  Record plan (usable : nat -> nat -> Prop) (C : nat -> Q) (own : nat -> list nat) : Prop := {
    plan_job : forall j, In j (upto n) ->
      NoDup (own j) /\ length (own j) = periods_needed /\ forall t, In t (own j) -> usable j t /\ t <= C j;
    plan_places : forall t, crowd own t <= m }.

  Definition is_early (j t : nat) : Prop := In t (early_periods j).

  Hypothesis M : (1 <= m)%nat.

  Lemma early_periods_increase j : increasing (early_periods j).
  Proof.
    unfold early_periods. destruct (whole_jobs D); [|apply open_from_increasing].
    rewrite mapped_map, range_seq. apply (pairs_map lt); [nia|apply increasing_seq].
  Qed.

  Lemma plan_weaken (usable usable' : nat -> nat -> Prop) C own :
    plan usable C own -> (forall j t, In j (upto n) -> In t (own j) -> usable j t -> usable' j t) -> plan usable' C own.
  Proof.
    intros [Each Places] Weaker. split; [|easy]. intros j J. destruct (Each j J) as (? & ? & All).
    do 2 (split; [easy|]). intros t T. destruct (All t T). auto.
  Qed.

  Lemma whole_jobs_plan s : whole_jobs D = true -> feasible D s -> exists own, plan is_early (completion s) own.
  Proof.
    intros Whole F. destruct (met_admissible D s (completion s) M) as [_ Blocks]; [split; [easy|intros; lra]|].
    set (C := rounded D (completion s)) in *. pose proof (order_by_is_order n C) as Order.
    set (place := place_in (order_by n C)). exists (fun j => [block m (place j)]). split.
    - intros j [Back Place]%(job_in_place Order). unfold periods_needed, is_early, early_periods. rewrite Whole.
      split; [repeat constructor; easy|]. split; [easy|]. intros t [<-|[]]. split.
      + rewrite mapped_map. apply (in_map (fun k => m * k)%nat), in_range. apply in_upto in Place.
        split; [now apply block_number_positive|now apply block_number_le].
      + eapply Qle_trans; [now apply Blocks|]. unfold in_order, place. rewrite Back. unfold C, rounded.
        destruct (integer_times D); [apply floor_bounds|lra].
    - intros t. unfold crowd.
      rewrite (sum_permuted n place (fun i => bit (is_listed t [block m i])) (place_in_permutes Order)).
      pose proof (count_listed (upto n) (seq (S t - m) m) (seq_NoDup _ _)) as Few. rewrite seq_length in Few.
      eapply Qle_trans; [|exact Few].
      apply sum_le. intros i Hi. destruct (is_listed_spec t [block m i]) as [[<-|[]]|]; [|apply bit_range].
      destruct (is_listed_spec i (seq (S (block m i) - m) m)) as [|[]]; [easy|].
      pose proof (block_bounds M i). unfold hi in *. index.
  Qed.

  Section Interrupted.
    Hypothesis Interrupted : whole_jobs D = false.

    Definition is_open (j t : nat) : Prop := (1 <= t)%nat /\ open_period D j t.

    Lemma open_plan s : integer_times D = true -> allowed D s -> exists own, plan is_open (completion s) own.
    Proof.
      intros Integer Allowed. destruct (allowed_period_plan D s Integer Allowed M) as (takes & C & Plan & Early).
      pose proof (takes_open _ _ _ Plan) as Open. pose (taken j t := takes j t ==? 1).
      assert (Bit : forall j t, bit (taken j t) == takes j t).
      { intros. unfold taken. destruct (Open j t) as [E|[E _]]; now rewrite (Qeqb_comp _ _ E 1 1), E. }
      exists (fun j => filter (taken j) (upto (C j))). split.
      - intros j J. split; [apply NoDup_filter, seq_NoDup|]. split.
        + unfold periods_needed. rewrite Interrupted. fold (how_many (taken j) (upto (C j))).
          enough (how_many (taken j) (upto (C j)) == m) by (apply Nat.le_antisymm; apply nat_le_iff; lra).
          rewrite how_many_sum, <- (takes_all _ _ _ Plan j J). apply sum_ext. intros. apply Bit.
        + intros t [[? ?%nat_le]%in_upto Taken%Qeq_bool_iff]%filter_In. specialize (Early j).
          destruct (Open j t) as [|[]]; [lra|]. split; [easy|lra].
      - intros [|t].
        + unfold crowd. rewrite sum_zero; [apply nat_nonneg|]. intros j _.
          destruct (is_listed_spec 0 (filter (taken j) (upto (C j)))) as [[? _]%filter_In|]; [index|easy].
        + eapply Qle_trans; [|apply (takes_places _ _ _ Plan (S t)); lia]. apply sum_le. intros j _. rewrite <- Bit.
          destruct (is_listed_spec (S t) (filter (taken j) (upto (C j)))) as [[_ ->]%filter_In|];
            [easy|apply bit_range].
    Qed.

    (** The number of jobs other than [j] in period [t]. *)
    Let others (own : nat -> list nat) (j t : nat) : nat :=
      how_many (fun i => negb (i =? j) && is_listed t (own i)) (upto n).

    Lemma crowd_with own j l t : In j (upto n) ->
      crowd (fun i => if i =? j then l else own i) t == others own j t + bit (is_listed t l).
    Proof.
      intros J. unfold others. rewrite how_many_sum, <- (sum_single (fun _ => bit (is_listed t l)) j n J), <- sum_add.
      apply sum_ext. intros i _. unfold bit. cases; try lia; ring.
    Qed.

    Lemma enough_room usable C own j l : plan usable C own -> In j (upto n) -> NoDup l -> length l = horizon D ->
      (m <= length (filter (fun t => others own j t <? m) l))%nat.
    Proof.
      intros Plan J N Length. set (free := fun t => (others own j t <? m)%nat).
      assert (Work : sum (others own j) l + m <= n * m).
      { unfold others. erewrite sum_ext by (intros; apply how_many_sum).
        rewrite sum_swap, <- sum_upto_const, <- (sum_single (fun _ => m) j n J), <- sum_add at 1. apply sum_le.
        intros i (_ & Count & _)%(plan_job _ _ _ Plan). unfold periods_needed in Count. rewrite Interrupted in Count.
        pose proof (count_listed l (own i) N) as Few. rewrite Count in Few. unfold bit in Few.
        cases; try lia; [rewrite sum_zero by easy|]; lra. }
      assert (Full : m * (length l - how_many free l) <= sum (others own j) l).
      { rewrite how_many_sum, <- (Qmult_1_r (length l)), <- sum_const, <- sum_sub, <- sum_scale. apply sum_le.
        intros t _. unfold free. pose proof (nat_nonneg (others own j t)).
        destruct (Nat.ltb_spec (others own j t) m) as [|?%nat_le]; lra. }
      apply nat_le_iff. fold (how_many free l). rewrite Length in Full. unfold horizon in Full.
      rewrite nat_sub, nat_add in Full by lia. change (Q_of_nat 1) with 1 in Full. pose proof (nat_positive _ M). nra.
    Qed.

    Let early_up_to (k j t : nat) : Prop := if (j <=? k)%nat then is_early j t else is_open j t.

    Lemma one_more_early k C own : (S k <= n)%nat -> plan (early_up_to k) C own ->
      exists new, plan (early_up_to (S k)) C new.
    Proof.
      intros K Plan. assert (J : In (S k) (upto n)) by index. set (l := early_periods (S k)).
      assert (Keeps : forall j t, j <> S k -> early_up_to k j t -> early_up_to (S k) j t)
        by (intros j t; unfold early_up_to; cases; easy || lia).
      destruct (Forall_Exists_dec _ (fun t => in_dec Nat.eq_dec t l) (own (S k))) as [All|(u & U & Late)%Exists_exists].
      { exists own. apply (plan_weaken _ _ _ _ Plan). intros j t _ T. destruct (Nat.eq_dec j (S k)) as [->|]; [|auto].
        intros _. unfold early_up_to. rewrite Nat.leb_refl. rewrite Forall_forall in All. now apply All. }
      apply (plan_job _ _ _ Plan _ J) in U as [Open Over]. revert Open. unfold early_up_to at 1.
      destruct (Nat.leb_spec (S k) k); [lia|]. intros (First & Last & Open).
      assert (In u l \/ length l = horizon D /\ forall t, In t l -> (t <= u)%nat) as [|[Length Before]]; [|easy|].
      { unfold l, early_periods. rewrite Interrupted. apply open_from_complete; [easy| |easy]. intros a b.
        rewrite sort_permutation, rev_append_rev, <- Permutation_rev. apply Open. }
      pose proof (increasing_NoDup l (early_periods_increase _)) as N.
      pose proof (enough_room _ _ _ _ l Plan J N Length) as Room. set (free := filter _ l) in Room.
      assert (Free : forall t, In t (firstn m free) -> In t l /\ (others own (S k) t <? m)%nat = true).
      { intros t T. apply (filter_In (fun t => (others own (S k) t <? m)%nat)). fold free.
        rewrite <- (firstn_skipn m free). auto with datatypes. }
      exists (fun i => if i =? S k then firstn m free else own i). split.
      - intros j (? & ? & Each)%(plan_job _ _ _ Plan). destruct (Nat.eqb_spec j (S k)) as [->|].
        2:{ do 2 (split; [easy|]). intros t []%Each. auto. }
        split; [|split].
        + assert (Distinct : NoDup free) by now apply NoDup_filter. rewrite <- (firstn_skipn m free) in Distinct.
          induction (skipn m free); [now rewrite app_nil_r in Distinct|eauto using NoDup_remove_1].
        + unfold periods_needed. rewrite Interrupted. now apply firstn_length_le.
        + intros t [T _]%Free. unfold early_up_to. rewrite Nat.leb_refl. split; [easy|]. apply Before, nat_le in T. lra.
      - intros t. rewrite crowd_with by easy.
        destruct (is_listed_spec t (firstn m free)) as [[_ ?%Nat.ltb_lt%nat_lt]%Free|]; [easy|]. cbn [bit].
        eapply Qle_trans; [|apply (plan_places _ _ _ Plan t)]. unfold others. rewrite how_many_sum, Qplus_0_r.
        apply sum_le. intros i _. cases; [apply bit_range|apply Qle_refl].
    Qed.

    Lemma interrupted_plan s : integer_times D = true -> allowed D s -> exists own, plan is_early (completion s) own.
    Proof.
      intros Integer Allowed.
      assert (All : forall k, (k <= n)%nat -> exists own, plan (early_up_to k) (completion s) own).
      { induction k as [|k IH]; intros K; [|destruct IH; [lia|eauto using one_more_early]].
        destruct (open_plan s Integer Allowed) as [own Plan]. exists own. apply (plan_weaken _ _ _ _ Plan).
        intros j t J _. unfold early_up_to. cases; [index|easy]. }
      destruct (All n (le_n _)) as [own Plan]. exists own. apply (plan_weaken _ _ _ _ Plan).
      intros j t J _. unfold early_up_to. cases; [easy|index].
    Qed.
  End Interrupted.

  Theorem early_plan s : integer_times D = true -> allowed D s -> exists own, plan is_early (completion s) own.
  Proof.
    intros Integer Allowed. destruct (whole_jobs D) eqn:Whole; [apply whole_jobs_plan, Allowed; easy|].
    now apply interrupted_plan.
  Qed.
End Plans.
