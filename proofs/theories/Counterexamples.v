(** Where the paper does not hold as printed, and where preemption matters. *)

From Unitshop Require Export Examples.

Definition optimum (I : instance) (z : Q) : Prop := exists s, optimal I s /\ cost I s == z.

Lemma optimum_by times c I z : verdict_of (check (any_time I) 0 (certified (Deadlines times) c)) = Optimal ->
  price I (time_of times) == z -> optimum I z.
Proof.
  intros Verdict Price. apply (optimal_deadlines _ _ _ times) in Verdict as [[s Met] All]; [|easy].
  exists s. rewrite <- Price. destruct (All s Met). split; [|easy].
  now apply (plain_day_is_its_instance (any_time I) (any_time_open I) eq_refl).
Qed.

(** * A point of P2 need not be a schedule, even an optimal one *)

Definition unsorted : nat -> Q := time_of [4; 4; 4; 4; 8; 9; 7].

Lemma P2_rules x : P2 7 4 x ->
  4 <= x 1%nat /\ 4 <= x 2%nat /\ 4 <= x 3%nat /\ 4 <= x 4%nat /\ 5 <= x 5%nat /\ 6 <= x 6%nat /\ 7 <= x 7%nat /\
  20 <= window 4 x 5 /\ 24 <= window 4 x 6 /\ 28 <= window 4 x 7.
Proof.
  intros [Low Windows]. repeat split; (eapply Qle_trans; [|apply Low + apply Windows; index]); now apply Qle_bool_iff.
Qed.

Theorem P2_optimum_is_no_schedule :
  P2 7 4 unsorted /\ (forall i, In i (upto 7) -> unsorted i <= hi 4 i) /\
  (forall x, P2 7 4 x -> sum unsorted (upto 7) <= sum x (upto 7)) /\
  forall I s, jobs I = 7%nat -> machines I = 4%nat -> ~ meets I s unsorted.
Proof.
  split; [now apply P2b_iff|]. repeat split.
  - intros i Hi. apply Qle_bool_iff. revert i Hi. now apply forallb_forall.
  - intros x Rules%P2_rules. change (sum unsorted (upto 7)) with 40. revert Rules. unfold window, upto.
    cbn [seq Nat.sub]. rewrite !sum_cons, !sum_nil. lra.
  - intros [n m shop preemption ? ? ?] s. cbn [jobs machines]. intros -> -> [P%P1b_iff _]%met_admissible; [|cbn; lia].
    destruct preemption; vm_compute in P; discriminate.
Qed.

(** * P2 can have a lower minimum than any schedule: with f(C) = min(C, 8), 39 against 40 *)

Definition levels_off := problem 4 Open Anywhere (PiecewiseLinear (0, 0) (8, 8) [(9, 8)]) [1; 1; 1; 1; 1; 1; 1] [].

Theorem P2_undercuts_schedules : P2 7 4 unsorted /\ price levels_off unsorted == 39 /\ optimum levels_off 40.
Proof.
  split; [now apply P2b_iff|]. split; [easy|]. now apply (optimum_by [4; 4; 4; 4; 8; 8; 8] (Block (upto 7))).
Qed.

(** * Lemma 1 fails for F4 when due dates differ: the order by weight costs 3, and the optimum is 0 *)

Definition due_dates_differ := problem 2 Open Never SquaredTardiness [3; 2; 1] [4; 2; 2].

Theorem weight_order_fails :
  (forall x, P1 3 2 x -> is_integer (x 2%nat) -> 3 <= price due_dates_differ x) /\ optimum due_dates_differ 0.
Proof.
  split.
  - intros x [_ _ Windows] Whole. assert (W : 6 <= window 2 x 3) by (apply (Windows 3%nat); lia).
    assert (Gap : x 2%nat <= 2 \/ 3 <= x 2%nat).
    { destruct (Qlt_le_dec (x 2%nat) 3); [left|now right]. apply integer_gap; [easy|apply (integer_nat 2)|lra]. }
    revert W. unfold price, window, upto, job_cost. cbn -[sum Qmult Qminus Qmax]. rewrite !sum_cons, !sum_nil.
    cbn -[Qplus Qmult Qminus Qmax]. unfold time_of. cbn [nth Nat.sub].
    generalize (Qmax (x 1%nat - 4) 0), (Q.le_max_l (x 2%nat - 2) 0), (Q.le_max_l (x 3%nat - 2) 0).
    generalize (Qmax (x 2%nat - 2) 0), (Qmax (x 3%nat - 2) 0). intros b c a B C W. assert (0 <= a * a) by nra.
    assert (0 <= b * b) by nra. assert (0 <= (b - 1) * (b - 1)) by (generalize (b - 1); intros; nra).
    assert (0 <= (c - 1) * (c - 1)) by (generalize (c - 1); intros; nra). destruct Gap; nra.
  - now apply (optimum_by [4; 2; 2] (LoadTree None [Leaf {| load := []; most := []; least := [] |}])).
Qed.

(** * Preemption *)

Theorem preemption_helps : optimum (squares Never) 56 /\ optimum (squares Anywhere) (276 # 5).
Proof.
  split; [exists in_blocks|exists interleaved]; split; auto using integer_windows_accepted, free_windows_accepted; easy.
Qed.

Theorem fractions_need_free_preemption preemption :
  (exists s, meets (squares preemption) s (time_of [2; 12 # 5; 18 # 5])) <-> preemption = Anywhere.
Proof. rewrite <- admissible_iff_met, <- admissibleb_iff by (cbn; lia). destruct preemption; now vm_compute. Qed.

Theorem two_heavy_jobs : optimum (problem 5 Open Anywhere SquaredCompletion [22; 2; 1; 1; 1; 1; 1; 1; 1] []) 1055.
Proof.
  pose (times := [5; 5; 5; 5; 9; 9; 9; 9; 9]). now apply (optimum_by times (Windows (upto 9) times [0; 0; 0; 18])).
Qed.
