(** Which vectors are exactly the completion times of a schedule: those that lie in P1 once sorted, and
    in which no time occurs more than m times. This is the test of [realisability_violation].

    The test does not depend on the shop, which gives Result A. The vectors that pass it are dense in P1,
    which gives Theorem 1(3). *)

From Unitshop Require Export Deadlines.

Definition completes_at (I : instance) (s : schedule) (C : nat -> Q) : Prop :=
  feasible I s /\ forall j, In j (upto (jobs I)) -> completion s j == C j.

Definition realisable (I : instance) (C : nat -> Q) : Prop := exists s, completes_at I s C.

(** In a sorted vector, this says that no time occurs more than m times. *)
Definition untied (n m : nat) (x : nat -> Q) : Prop := forall i, (m < i <= n)%nat -> x (i - m)%nat < x i.

Definition realisableb (n m : nat) (C : nat -> Q) : bool :=
  let x := in_order n C in P1b n m x && forallb (fun i => negb (x i ==? x (i - m)%nat)) (range (S m) n).

Lemma ties_sum n C t : ties n C t == prefix (fun j => if C j ==? t then 1 else 0) n.
Proof. apply how_many_sum. Qed.

Lemma untied_iff_few_ties n m x : sorted n x -> untied n m x <-> forall t, ties n x t <= m.
Proof.
  intros Sorted. setoid_rewrite ties_sum. pose (tie t j := if x j ==? t then 1 else 0).
  change (untied n m x <-> forall t, prefix (tie t) n <= m).
  assert (Tie : forall t j, x j == t /\ tie t j == 1 \/ ~ x j == t /\ tie t j == 0).
  { intros t j. unfold tie. destruct (_ ==? _) eqn:E; [left; now tests|right; now apply Qeq_bool_neq in E]. }
  assert (Bit : forall t j, 0 <= tie t j /\ tie t j <= 1) by (intros t j; destruct (Tie t j); lra). split.
  - intros Untied t. enough (All : forall k, (k <= n)%nat -> prefix (tie t) k <= m) by now apply All.
    induction k as [|k IH]; intros K; [apply nat_nonneg|].
    destruct (Tie t (S k)) as [[Equal _]|[_ Zero]]; [|rewrite prefix_S, Zero, Qplus_0_r; apply IH; lia].
    pose proof (prefix_at_most (tie t) (S k - m) (S k) 1 ltac:(lia) (fun i _ => proj2 (Bit t i))) as Last.
    assert (Before : prefix (tie t) (S k - m) == 0).
    { apply sum_zero. intros i Hi. specialize (Untied (S k) ltac:(index)).
      specialize (Sorted i (S k - m)%nat ltac:(index) ltac:(index)). destruct (Tie t i); lra. }
    pose proof (nat_le (S k) (S k - m + m) ltac:(lia)) as Short. rewrite nat_add in Short. lra.
  - intros Few i Hi. apply Qnot_le_lt. intros Same. specialize (Few (x i)). pose (a := (i - S m)%nat).
    assert (Run : (i - a) * 1 <= prefix (tie (x i)) i - prefix (tie (x i)) a).
    { apply prefix_at_least; [lia|]. intros k K. pose proof (Sorted k i ltac:(lia) ltac:(lia)).
      pose proof (Sorted (i - m)%nat k ltac:(lia) ltac:(lia)). destruct (Tie (x i) k) as [|[[]]]; lra. }
    pose proof (prefix_at_least (tie (x i)) i n 0 ltac:(lia) (fun k _ => proj1 (Bit _ k))).
    assert (0 <= prefix (tie (x i)) a) by (apply sum_nonneg; intros; apply Bit).
    assert (a == i - (m + 1)) by (unfold a; now rewrite nat_sub, nat_S by lia). lra.
Qed.

Lemma realisableb_iff n m C :
  realisableb n m C = true <-> P1 n m (in_order n C) /\ untied n m (in_order n C).
Proof.
  unfold realisableb. rewrite andb_true_iff, P1b_iff, forallb_forall. setoid_rewrite negb_true_iff.
  split; intros [P Test]; (split; [easy|]); intros i Hi.
  - specialize (Test i ltac:(index)). apply Qeq_bool_neq in Test.
    destruct (Qle_lt_or_eq _ _ (in_order_sorted n C (i - m)%nat i ltac:(lia) ltac:(lia))); [easy|now destruct Test].
  - specialize (Test i ltac:(index)). apply not_true_iff_false. rewrite Qeq_bool_iff. lra.
Qed.

(** The test, without sorting. *)
Lemma realisableb_unsorted n m C : (1 <= m)%nat ->
  realisableb n m C = true <-> load_rule n m C /\ forall t, ties n C t <= m.
Proof.
  intros M. rewrite realisableb_iff, <- load_rule_iff_P1, untied_iff_few_ties by (easy || apply in_order_sorted).
  assert (Same : forall t, ties n (in_order n C) t == ties n C t).
  { intros t. rewrite !ties_sum. apply (sum_in_order n C (fun c => if c ==? t then 1 else 0)). }
  now setoid_rewrite Same.
Qed.

Lemma last_piece s j : 0 < completion s j -> exists p, In p (of_job j s) /\ stop p == completion s j.
Proof.
  unfold completion. induction (of_job j s) as [|p rest IH]; cbn [map fold_right]; [lra|].
  destruct (Q.max_spec (stop p) (fold_right Qmax 0 (map stop rest))) as [[_ E]|[_ E]]; setoid_rewrite E.
  - intros (q & ? & ?)%IH. exists q. auto with datatypes.
  - exists p. split; [now left|easy].
Qed.

Section Realisable.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).
  Hypothesis M : (1 <= m)%nat.

  Lemma completion_positive s j : feasible I s -> In j (upto n) -> 0 < completion s j.
  Proof.
    intros F J. pose proof (nat_positive m M).
    pose proof (P1_least_job n m (completion s) j (proj1 (feasible_in_polyhedra I s M F)) J). lra.
  Qed.

  (** Each job that completes at t has a piece that stops then, and each machine has at most one such piece. *)
  Lemma few_ties s t : feasible I s -> ties n (completion s) t <= m.
  Proof.
    intros F. pose (stops p := if stop p ==? t then 1 else 0).
    assert (Nonneg : forall l, 0 <= sum stops l)
      by (intros; apply sum_nonneg; intros; unfold stops; now destruct (_ ==? _)).
    apply Qle_trans with (sum (fun j => sum stops (of_job j s)) (upto n)).
    - rewrite ties_sum. apply sum_le. intros j J. destruct (_ ==? t) eqn:Tie; [tests|easy].
      destruct (last_piece s j (completion_positive s j F J)) as (p & (a & b & ->)%in_split & Stop).
      rewrite sum_app, sum_cons. unfold stops at 2. rewrite Stop, Tie, Qeq_bool_refl.
      generalize (Nonneg a), (Nonneg b). lra.
    - unfold of_job. rewrite sum_by_key, <- (sum_by_key machine _ _ m) by apply F.
      rewrite <- (Qmult_1_r m), <- sum_upto_const. apply sum_le. intros k _. fold (on_machine k s).
      generalize (machine_disjoint F k). apply (disjoint_induction (fun l => sum stops l <= 1)); [|easy|].
      + intros a b Same. now rewrite (sum_permutation _ _ _ Same).
      + intros p rest _ Later _ IH. rewrite sum_cons. unfold stops at 1. destruct (_ ==? t) eqn:Stop; [tests|lra].
        rewrite sum_zero; [lra|]. intros q []%Later. unfold stops. destruct (_ ==? t) eqn:?; [tests; lra|easy].
  Qed.

  (** In all five problems, a schedule's completion times pass the test. *)
  Theorem realisable_passes C : realisable I C -> realisableb n m C = true.
  Proof.
    intros (s & F & Same). apply realisableb_unsorted; [easy|]. split; intros t.
    - intros T. eapply Qle_trans; [|now apply (feasible_load_rule F)]. apply sum_le. intros j J. unfold owed.
      rewrite (Same j J). lra.
    - eapply Qle_trans; [|apply (few_ties s t F)]. rewrite !ties_sum. apply sum_le. intros j J. rewrite (Same j J). lra.
  Qed.

  Hypothesis Broken : whole_jobs I = false.

  (** The test is exact: for any vector with free preemption, and for an integer vector in the open shop
      without preemption and on parallel machines with preemption at integer times. *)
  Theorem realisability_test C : on_grid (integer_times I) n C -> realisableb n m C = true <-> realisable I C.
  Proof.
    intros Grid. split; [|apply realisable_passes]. intros [Load Few]%realisableb_unsorted; [|easy].
    destruct (slotted_schedule I M C) as (s & h & [F _] & _ & _ & _ & Exact); [easy..|].
    exists s. split; [easy|]. intros j J. now apply Exact, nat_le_iff.
  Qed.

  (** The jobs may take the places of a sorted vector in any order. *)
  Lemma untied_realisable x place : P1 n m x -> untied n m x -> on_grid (integer_times I) n x -> permutes n place ->
    realisable I (fun j => x (place j)).
  Proof.
    intros P Untied Grid Place. apply realisability_test; [intros W j J; now apply Grid, permutes_range|].
    apply realisableb_unsorted; [easy|]. split; intros t.
    - rewrite (sum_permuted n place (fun i => owed m t (x i)) Place). now apply P1_load_rule.
    - rewrite ties_sum. unfold prefix. rewrite (sum_permuted n place (fun i => if x i ==? t then 1 else 0) Place).
      rewrite <- (ties_sum n x t). apply untied_iff_few_ties; [apply P|easy].
  Qed.

  (** A schedule whose times are all on the grid, and which completes no job later. *)
  Lemma onto_grid s : feasible I s -> exists r, meets I r (completion s) /\ on_grid (integer_times I) n (completion r).
  Proof.
    intros F. destruct (integer_times I) eqn:Integer; [|exists s; split; [split; [|intros; lra]|]; easy].
    pose proof (round_down_feasible I s Integer F) as R. exists (round_down s). split; [split; [easy|]|]; intros.
    - eapply Qle_trans; [apply round_down_completion|apply floor_bounds].
    - intros _ j J. destruct (last_piece _ j (completion_positive _ j R J)) as (r & [Hr _]%in_of_job & Stop).
      apply in_round_down in Hr as (p & -> & _). exists (Qfloor (stop p)). now rewrite <- Stop.
  Qed.

  Lemma untied_point_below x : P1 n m x -> on_grid (integer_times I) n x ->
    exists z, P1 n m z /\ untied n m z /\ on_grid (integer_times I) n z /\ forall i, In i (upto n) -> z i <= x i.
  Proof.
    intros P Grid. destruct (point_is_met I x) as (s & (r & [R Earlier] & Whole)%onto_grid & Early); [easy..|].
    exists (in_order n (completion r)).
    destruct (proj1 (realisableb_iff _ _ _) (realisable_passes (completion r) ltac:(now exists r))).
    do 2 (split; [easy|]). split.
    - intros W i Hi. apply Whole; [easy|]. now apply (job_in_range (order_by_is_order _ _)).
    - intros i. apply in_order_below; [apply P|]. intros j J. eapply Qle_trans; eauto.
  Qed.

  Lemma identity_permutes : permutes n (fun j => j).
  Proof. unfold permutes. now rewrite map_id. Qed.

  (** Theorems 1(1) and 2(1), as printed: the better point is itself in P1. *)
  Theorem non_worse_point x : P1 n m x -> on_grid (integer_times I) n x ->
    exists z, P1 n m z /\ on_grid (integer_times I) n z /\ realisable I z /\ forall i, In i (upto n) -> z i <= x i.
  Proof.
    intros P (z & ? & ? & ? & ?)%untied_point_below; [|easy]. exists z. do 2 (split; [easy|]). split; [|easy].
    now apply (untied_realisable z (fun j => j)), identity_permutes.
  Qed.

  (** Theorem 1(3), with the jobs in any order and none of them late. Going a short way from [x] toward
      a realisable point below it breaks all the ties. *)
  Theorem schedules_approximate x place epsilon : preemption I = Anywhere -> P1 n m x -> permutes n place ->
    0 < epsilon ->
    exists s, feasible I s /\
      forall j, In j (upto n) -> x (place j) - epsilon <= completion s j /\ completion s j <= x (place j).
  Proof.
    intros Free P Place Small. assert (Grid : forall y, on_grid (integer_times I) n y).
    { unfold integer_times. now rewrite Free. }
    destruct (untied_point_below x P (Grid x)) as (z & Pz & Untied & _ & Below).
    pose (top := Qmax (x n) epsilon). assert (Top : x n <= top /\ epsilon <= top) by (unfold top; extremes; lra).
    destruct (chord epsilon top) as [d Step]; [lra|]. assert (D : 0 < d /\ d <= 1) by (split; nra).
    assert (Mix : forall a b a' b', a <= a' -> b <= b' -> (1 - d) * a + d * b <= (1 - d) * a' + d * b')
      by (intros; nra).
    destruct (untied_realisable (fun i => (1 - d) * x i + d * z i) place) as (s & F & Exact); [split| |easy..|].
    - intros i k Hi K. apply Mix; [now apply P|now apply Pz].
    - intros i Hi. pose proof (Mix _ _ _ _ (P1_least _ _ _ P i Hi) (P1_least _ _ _ Pz i Hi)). lra.
    - intros mu Mu. pose proof (Mix _ _ _ _ (P1_windows _ _ _ P mu Mu) (P1_windows _ _ _ Pz mu Mu)).
      unfold window in *. rewrite sum_add, !sum_scale. lra.
    - intros i Hi. specialize (Untied i Hi). pose proof (P1_sorted _ _ _ P (i - m)%nat i ltac:(lia) ltac:(lia)) as Rise.
      clear - Untied Rise D. nra.
    - exists s. split; [easy|]. intros j J. rewrite (Exact j J). apply (permutes_range n place _ Place) in J.
      pose proof (Below _ J) as Lower. pose proof (P1_least _ _ _ Pz _ J). pose proof (nat_nonneg m).
      pose proof (P1_sorted _ _ _ P (place j) n ltac:(index) ltac:(index)).
      assert (Gap : x (place j) - z (place j) <= top) by lra. clear - Lower Gap D Step. split; nra.
  Qed.
End Realisable.

(** * Result A *)

Definition as_problem (I : instance) (kind : shop_type) (rule : preemption_type) : instance :=
  {| jobs := jobs I; machines := machines I; shop := kind; preemption := rule;
     objective := objective I; weight := weight I; due := due I |}.

(** With free preemption, the open shop and parallel machines have the same completion times. *)
Theorem result_A I C : (1 <= machines I)%nat ->
  realisable (as_problem I Open Anywhere) C <-> realisable (as_problem I Parallel Anywhere) C.
Proof. intros M. now rewrite <- !realisability_test. Qed.

(** So have the open shop without preemption and parallel machines with preemption at integer times, where
    those times are integers. [onto_grid] shows that other times gain nothing. *)
Theorem result_A_integer I C : (1 <= machines I)%nat -> (forall j, In j (upto (jobs I)) -> is_integer (C j)) ->
  realisable (as_problem I Open Never) C <-> realisable (as_problem I Parallel AtIntegers) C.
Proof. intros M Whole. now rewrite <- !realisability_test by (easy || now intros _). Qed.
