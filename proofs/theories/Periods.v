(** The fact that the period tree rests on: an allowed schedule gives each job m open periods, and
    each period at most m jobs.

    Period t runs from t - 1 to t. A job takes it if the job is being worked on just before time t.
    That is the schedule with every time rounded down, so no job completes later than it did. *)

From Coq Require Import Qround.
From Unitshop Require Export Days.

(** The times at which a job is closed, but for its deadline and the breaks. *)
Definition away (h : hours) : list (Q * Q) :=
  match release h with Some t => (0, t) :: absences h | None => absences h end.

Definition open_period (D : day) (j t : nat) : Prop :=
  (forall d, deadline (hours_of D j) = Some d -> t <= d) /\
  forall a b, In (a, b) (away (hours_of D j) ++ breaks D) -> t <= a \/ b < t.

(** The longest time from a job's first start to its completion, if there is a limit. *)
Definition longest_stay (D : day) : option Q :=
  if whole_jobs D then Some (machines D : Q) else option_map (fun w => machines D + w) (max_wait D).

(** The periods of one job lie among so many in a row. *)
Definition stay_periods (D : day) : option nat := option_map (fun d => Z.to_nat (Qceiling d)) (longest_stay D).

(** [takes j t] is 1 if job [j] takes period [t], and [C j] is the last period that it takes. *)
Record period_plan (D : day) (takes : nat -> nat -> Q) (C : nat -> nat) : Prop := {
  takes_open : forall j t, takes j t == 0 \/ takes j t == 1 /\ open_period D j t;
  takes_last : forall j, In j (upto (jobs D)) -> takes j (C j) == 1;
  takes_all : forall j, In j (upto (jobs D)) -> prefix (takes j) (C j) == machines D;
  takes_places : forall t, (1 <= t)%nat -> sum (fun j => takes j t) (upto (jobs D)) <= machines D;
  takes_near : forall j t k, In j (upto (jobs D)) -> stay_periods D = Some k -> takes j t == 1 -> (C j < t + k)%nat }.

Lemma period_plan_least D takes C j : period_plan D takes C -> In j (upto (jobs D)) -> (machines D <= C j)%nat.
Proof.
  intros T J. apply nat_le_iff. rewrite <- (takes_all _ _ _ T j J), <- (Qmult_1_r (C j)), <- sum_upto_const.
  apply sum_le. intros t _. destruct (takes_open _ _ _ T j t) as [|[]]; lra.
Qed.

(** A clock that ticks once, at time [t]. *)
Definition tick (t : nat) (u : Q) : Q := if t <=? u then 1 else 0.

Lemma tick_clock t : clock (tick t).
Proof. intros a b. unfold tick. cases; lra. Qed.

Lemma ticks_until x T : 0 <= x -> prefix (fun t => tick t x) T == Qmin T (floor x).
Proof.
  intros X. pose proof (floor_bounds x). induction T as [|T IH].
  - rewrite prefix_0, Q.min_l; [easy|]. now apply floor_greatest; [apply integer_nat|].
  - rewrite prefix_S, IH. unfold tick. pose proof (nat_S T). destruct (Qleb_spec (S T) x) as [L|].
    + apply floor_greatest in L; [extremes; lra|apply integer_nat].
    + assert (floor x <= T) by (apply integer_gap; auto using integer_floor, integer_nat; lra). extremes; lra.
Qed.

Lemma tick_measure t s : lasting s ->
  measure (tick t) s == 0 \/ 1 <= measure (tick t) s /\ exists p, In p s /\ start p < t /\ t <= stop p.
Proof.
  unfold measure. induction s as [|p s IH]; [now left|]. intros Long. rewrite sum_cons.
  pose proof (Long p (in_eq _ _)). set (rest := sum _ s) in *. unfold tick.
  destruct IH as [|(? & q & ? & ?)]; [intros q ?; apply Long; now right|..]; cases; try (left; lra); right;
    (split; [lra|]); eauto with datatypes.
Qed.

(** The last period up to [T] that is taken, or 0. *)
Fixpoint last_taken (takes : nat -> Q) (T : nat) : nat :=
  match T with O => O | S k => if takes T ==? 0 then last_taken takes k else T end.

Lemma last_taken_spec takes T : let c := last_taken takes T in
  (c <= T)%nat /\ prefix takes c == prefix takes T /\ (c = O \/ ~ takes c == 0).
Proof.
  induction T as [|T (Early & Same & Taken)]; cbn [last_taken]; [intuition easy|].
  destruct (takes (S T) ==? 0) eqn:Test; cbv zeta.
  - tests. rewrite prefix_S. repeat split; [lia|lra|easy].
  - apply Qeq_bool_neq in Test. intuition easy.
Qed.

Section Allowed.
  Variables (D : day) (s : schedule).
  Hypothesis Integer : integer_times D = true.
  Hypothesis Allowed : allowed D s.
  Let F := proj1 Allowed.
  Let takes j t := measure (tick t) (of_job j s).

  Lemma taken_is_open j t : takes j t == 0 \/ takes j t == 1 /\ open_period D j t.
  Proof.
    pose proof (job_disjoint F j) as Apart.
    destruct (tick_measure t _ (proj1 Apart)) as [|(Some & p & P & A & B)]; [now left|].
    right. split.
    - destruct (completion_spec s j) as [Nonneg Last]. apply Qle_antisym; [|easy].
      eapply Qle_trans; [apply (measure_within _ _ (tick_clock t) Apart _ _ Nonneg)|unfold tick; cases; lra].
      intros q Q. split; [apply in_of_job in Q; now apply F|auto].
    - apply in_of_job in P as [[(Release & Deadline & Closed) _]%Allowed <-]. split; [intros d ?%Deadline; lra|].
      assert (forall a b, In (a, b) (absences (hours_of D (job p)) ++ breaks D) -> t <= a \/ b < t)
        by (intros a b []%Closed; lra).
      unfold away. destruct (release _) as [r|]; [|easy]. intros a b [[= <- <-]|]; [|auto].
      specialize (Release r eq_refl). lra.
  Qed.

  Lemma taken_in_all j : In j (upto (jobs D)) -> prefix (takes j) (to_nat (completion s j)) == machines D.
  Proof.
    intros J. rewrite <- (job_work (round_down_feasible _ _ Integer F) j J), of_job_round_down.
    rewrite work_round_down by apply (job_disjoint F). unfold prefix, takes, measure. rewrite sum_swap.
    destruct (completion_spec s j) as [Nonneg Last]. set (T := to_nat _).
    assert (End : T == floor (completion s j)).
    { unfold T, to_nat, Q_of_nat. rewrite Z2Nat.id; [easy|]. now apply (Qfloor_resp_le 0). }
    apply sum_ext. intros p P. pose proof (floor_le _ _ (Last p P)). apply in_of_job in P as [(_ & _ & ? & Long)%F _].
    pose proof (floor_le _ _ (Qlt_le_weak _ _ Long)). rewrite sum_sub.
    fold (prefix (fun t => tick t (stop p)) T) (prefix (fun t => tick t (start p)) T).
    rewrite !ticks_until, !Q.min_r; lra.
  Qed.

  Lemma stay_is_short j d p : In j (upto (jobs D)) -> longest_stay D = Some d -> In p (of_job j s) ->
    completion s j - start p <= d.
  Proof.
    unfold longest_stay. intros J Stay P. pose proof (preemption_kept _ _ F j J) as Unbroken.
    pose proof P as [Listed <-]%in_of_job. destruct (whole_jobs D) eqn:Whole.
    2: { destruct (max_wait D) eqn:Limit; [|easy]. injection Stay as <-. now apply (proj2 Allowed). }
    unfold whole_jobs, keeps_preemption in *. destruct (shop D), (preemption D); try discriminate Whole.
    injection Stay as <-. enough (completion s (job p) <= start p + machines D) by lra.
    apply F in Listed as (_ & _ & Start & _). pose proof (nat_le _ _ (Nat.le_0_l (machines D))) as M.
    rewrite nat_0 in M.
    pose proof (fun q Q => proj2 (Unbroken p q P Q)) as Ends. unfold completion. clear - Start M Ends.
    induction (of_job _ s) as [|q l IH]; cbn [map fold_right]; [lra|].
    apply Q.max_lub; [specialize (Ends q (in_eq _ _)); lra|auto with datatypes].
  Qed.

  Lemma taken_near j t k (c : nat) : In j (upto (jobs D)) -> stay_periods D = Some k -> takes j t == 1 ->
    c <= completion s j -> (c < t + k)%nat.
  Proof.
    unfold stay_periods. intros J Stay Taken Early. destruct (longest_stay D) as [d|] eqn:Longest; [|easy].
    injection Stay as <-. unfold takes in Taken.
    destruct (tick_measure t _ (proj1 (job_disjoint F j))) as [|(_ & p & P & Before & _)]; [lra|].
    pose proof (stay_is_short j d p J Longest P). pose proof (Qle_ceiling d).
    assert (Less : c < t + inject_Z (Qceiling d)) by lra. unfold Q_of_nat in Less.
    rewrite <- inject_Z_plus, <- Zlt_Qlt in Less. lia.
  Qed.

  Theorem allowed_period_plan : (1 <= machines D)%nat ->
    exists takes C, period_plan D takes C /\ forall j, C j <= completion s j.
  Proof.
    intros M%nat_positive. exists takes, (fun j => last_taken (takes j) (to_nat (completion s j))).
    pose proof (fun j => last_taken_spec (takes j) (to_nat (completion s j))) as Spec. cbv zeta in Spec.
    assert (Early : forall j, last_taken (takes j) (to_nat (completion s j)) <= completion s j).
    { intros j. eapply Qle_trans; [apply nat_le, Spec|]. destruct (completion_spec s j) as [Nonneg _].
      unfold to_nat, Q_of_nat. rewrite Z2Nat.id; [apply Qfloor_le|now apply (Qfloor_resp_le 0)]. }
    split; [split|easy].
    - apply taken_is_open.
    - intros j All%taken_in_all. destruct (Spec j) as (_ & Same & [None|Taken]).
      + rewrite None, prefix_0 in Same. lra.
      + now destruct (taken_is_open j (last_taken (takes j) (to_nat (completion s j)))).
    - intros j <-%taken_in_all. apply Spec.
    - intros t T%nat_positive. eapply Qle_trans; [apply (capacity F (tick t) t (tick_clock t))|]; unfold tick; intros;
        cases; lra.
    - intros j t k J Stay Taken. now apply (taken_near j).
  Qed.
End Allowed.
