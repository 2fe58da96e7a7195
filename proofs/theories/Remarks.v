(** The paper's worked examples and passing remarks, each confirmed or refuted. *)

From Unitshop Require Export Realisable Integrality Examples.

(** * Section 1: F1 to F4 are convex, and F1 is concave too *)

Theorem paper_costs_are_convex I j a b : 0 <= weight I j ->
  In (objective I) [Completion; SquaredCompletion; SquaredWaiting; SquaredTardiness] -> convex_on a b (job_cost I j).
Proof.
  intros W Kind.
  (* Each is the weight times a function [g] that lies above its tangents, whose slopes are [g']. *)
  assert (Tangents : forall g g' : Q -> Q, (forall c, job_cost I j c == weight I j * g c) ->
            (forall x y, g' x * (y - x) <= g y - g x) -> convex_on a b (job_cost I j)).
  { intros g g' Cost Above. apply (tangents_convex _ _ _ (fun c => weight I j * g' c) (fun c => weight I j * g' c) _).
    split; [intros x y _ _ _; specialize (Above x y)|intros x y _ _ _; specialize (Above y x)|intros; lra];
      rewrite !Cost; nra. }
  assert (Square : forall x y, 0 <= (y - x) * (y - x)) by (intros x y; generalize (y - x); intros; nra).
  unfold job_cost at 1 in Tangents. destruct Kind as [Kind|[Kind|[Kind|[Kind|[]]]]]; rewrite <- Kind in Tangents.
  - apply (Tangents _ (fun _ => 1) (fun _ => Qeq_refl _)). intros. lra.
  - apply (Tangents _ (fun c => 2 * c) (fun _ => Qeq_refl _)). intros x y. specialize (Square x y). lra.
  - apply (Tangents _ (fun c => 2 * (c - machines I)) (fun _ => Qeq_refl _)). intros x y. specialize (Square x y). lra.
  - apply (Tangents _ (fun c => 2 * Qmax (c - due I j) 0) (fun _ => Qeq_refl _)). intros x y.
    generalize (Square (Qmax (x - due I j) 0) (Qmax (y - due I j) 0)). clear. extremes; nra.
Qed.

Theorem completion_is_concave I j a b : objective I = Completion -> concave_on a b (job_cost I j).
Proof.
  intros Kind s u v u' v'. unfold job_cost. rewrite Kind. intros _ UV _ _ UV' _ Slope.
  assert (s <= - weight I j) by nra. nra.
Qed.

(** * Section 2: three jobs on two machines *)

Theorem undominated_examples x : In x [time_of [2; 2; 4]; time_of [2; 3; 3]] ->
  P1 3 2 x /\ ~ dominated false 3 2 x /\ realisable (squares Never) x.
Proof.
  intros Which. assert (P : P1 3 2 x) by (apply P1b_iff; now destruct Which as [<-|[<-|[]]]).
  rewrite <- dominance_test, <- realisability_test; try easy; try (now destruct Which as [<-|[<-|[]]]); [cbn; lia|].
  intros _ i Hi. apply is_integerb_iff. revert i Hi. apply forallb_forall. now destruct Which as [<-|[<-|[]]].
Qed.

Lemma P1_of_three x : 2 <= x 1%nat -> x 1%nat <= x 2%nat -> x 2%nat <= x 3%nat -> 6 <= x 2%nat + x 3%nat -> P1 3 2 x.
Proof.
  intros. split.
  - apply sorted_by_steps. intros i Hi. now assert (i = 1 \/ i = 2)%nat as [->| ->] by lia.
  - change (Q_of_nat 2) with 2. intros i [<-|[<-|[<-|[]]]]; lra.
  - intros mu Mu. replace mu with 3%nat by lia. change (6 <= sum x [2; 3]%nat). rewrite !sum_cons, sum_nil. lra.
Qed.

(** The first of three jobs completes strictly before the last, in every schedule and so in every mean of
    sorted schedules. So P1 is the closure of their convex hull, and not the hull itself. Nor is every
    noninteger point of P1 a schedule. *)
Theorem P1_is_not_the_hull rule t : 3 <= t ->
  P1 3 2 (fun _ => t) /\ forall x, sorted 3 x -> realisable (squares rule) x -> x 1%nat < x 3%nat.
Proof.
  intros T. split; [apply P1_of_three; lra|]. intros x Sorted Passes%realisable_passes; [|cbn; lia].
  apply realisableb_unsorted in Passes as [_ Few]; [|cbn; lia]. apply untied_iff_few_ties in Few; [|easy].
  apply (Few 3%nat). cbn. lia.
Qed.

Theorem ties_can_be_broken epsilon : 0 < epsilon -> realisable (squares Anywhere) (time_of [3; 3; 3 + epsilon]).
Proof.
  intros Small. apply (untied_realisable (squares Anywhere)) with (x := time_of _) (place := fun j => j);
    [cbn; lia|easy| | |easy|apply identity_permutes].
  - apply P1_of_three; unfold time_of; cbn [nth Nat.sub]; lra.
  - intros i Hi. replace i with 3%nat by (cbn in Hi; lia). change (3 < 3 + epsilon). lra.
Qed.

(** * The integer form of Result A needs integer completion times

    A job may start at any time, and with these times the last operations of all three jobs would overlap. *)

Definition staggered : nat -> Q := time_of [3; 7 # 2; 7 # 2].

Lemma last_operation I s j : (1 <= machines I)%nat -> shop I = Open -> preemption I = Never -> feasible I s ->
  In j (upto (jobs I)) ->
  exists k, In k (upto (machines I)) /\ within (completion s j - 1) (completion s j) (on_machine k (of_job j s)).
Proof.
  intros M Shop Rule F J. destruct (last_piece s j (completion_positive I M s j F J)) as (p & Hp & Stop).
  assert (K : In (machine p) (upto (machines I))) by (apply in_of_job in Hp; now apply F).
  exists (machine p). split; [easy|]. intros q Hq. pose proof (preemption_kept _ _ F j J) as Unbroken.
  unfold keeps_preemption in Unbroken. rewrite Shop, Rule in Unbroken.
  destruct (Unbroken _ K q p Hq ltac:(now apply in_on_machine)). apply in_on_machine in Hq as [?%completion_spec _].
  lra.
Qed.

Theorem result_A_needs_integers :
  realisable (as_problem (squares Never) Parallel AtIntegers) staggered /\ ~ realisable (squares Never) staggered.
Proof.
  split.
  - exists [run 2 1 (1 # 2) 2; run 3 1 2 (7 # 2); run 3 2 (1 # 2) 1; run 1 2 1 3; run 2 2 3 (7 # 2)].
    split; [now apply feasibleb_iff|]. now intros j [<-|[<-|[<-|[]]]].
  - intros (s & F & Exact). pose (ticks t := Qmin (Qmax t 2) (7 # 2)).
    assert (Clock : clock ticks) by (intros a b L; apply Q.min_le_compat_r, Q.max_le_compat_r, L).
    (* Between 2 and 7/2 the machine of each job's last operation works on it for a whole unit. *)
    assert (Unit : forall j, In j (upto 3) ->
              exists k, In k (upto 2) /\ 1 <= measure ticks (on_machine k (of_job j s))).
    { intros j J. destruct (last_operation (squares Never) s j) as (k & K & Within); [cbn; lia|easy..|].
      exists k. split; [easy|]. rewrite <- (all_processed _ _ F j J k K). apply sum_le. intros p Hp.
      destruct (Within p Hp) as [From To]. rewrite (Exact j J) in From, To.
      apply in_on_machine in Hp as [[(_ & _ & _ & ?)%F _]%in_of_job _].
      assert (3 <= staggered j /\ staggered j <= 7 # 2) by now destruct J as [<-|[<-|[<-|[]]]].
      unfold ticks. rewrite !Q.max_l, !Q.min_l by lra. lra. }
    assert (Room : forall k, sum (fun j => measure ticks (on_machine k (of_job j s))) (upto 3) <= 3 # 2).
    { intros k. apply Qle_trans with (measure ticks (on_machine k s)).
      - unfold measure. rewrite <- (sum_by_key job _ (on_machine k s) 3) by (intros p []%in_on_machine; now apply F).
        apply sum_le. intros j _. unfold on_machine, of_job. rewrite !sum_filter. apply sum_le. intros. cases; lra.
      - destruct (proj1 (latest_spec s _) (Qle_refl _)) as [B Last].
        eapply Qle_trans; [apply (measure_within ticks _ Clock (machine_disjoint F k) 0 _ B)|].
        + intros p []%in_on_machine. split; [now apply F|auto].
        + change (ticks 0) with 2. unfold ticks. generalize (Qmax (fold_right Qmax 0 (map stop s)) 2). intros.
          extremes; lra. }
    assert (Nonneg : forall k j, 0 <= measure ticks (on_machine k (of_job j s))).
    { intros. apply sum_nonneg. intros p [[(_ & _ & _ & L%Qlt_le_weak%Clock)%F _]%in_of_job _]%in_on_machine. lra. }
    generalize (Room 1%nat), (Room 2%nat). unfold upto. cbn [seq]. rewrite !sum_cons, !sum_nil.
    generalize (Nonneg 1 1)%nat, (Nonneg 1 2)%nat, (Nonneg 1 3)%nat.
    generalize (Nonneg 2 1)%nat, (Nonneg 2 2)%nat, (Nonneg 2 3)%nat.
    destruct (Unit 1%nat ltac:(index)) as (? & [<-|[<-|[]]] & ?), (Unit 2%nat ltac:(index)) as (? & [<-|[<-|[]]] & ?),
      (Unit 3%nat ltac:(index)) as (? & [<-|[<-|[]]] & ?); lra.
Qed.

(** * Section 3.2 *)

Theorem P1_is_not_integral : let x := time_of [3; 3; 9 # 2; 9 # 2] in vertex 4 (P1 4 3) x /\ ~ is_integer (x 3%nat).
Proof.
  split; [|now rewrite <- is_integerb_iff]. split; [now apply P1b_iff|].
  assert (Rules : forall y, P1 4 3 y ->
            3 <= y 1%nat /\ y 1%nat <= y 2%nat /\ y 3%nat <= y 4%nat /\ 12 <= sum y [2; 3; 4]%nat).
  { intros y [Sorted Least Windows].
    repeat split; [apply Least|apply Sorted|apply Sorted|apply (Windows 4%nat)]; index. }
  intros d Up%Rules Down%Rules. rewrite !sum_cons, sum_nil in Up, Down. unfold time_of in *. cbn [nth Nat.sub] in *.
  intros i [<-|[<-|[<-|[<-|[]]]]]; lra.
Qed.

(** The convex hull of all schedules is not the union of P1, or of P2, over the orders. Two jobs on one machine
    can complete at (1, 2) and at (2, 1), and their mean (3/2, 3/2) lies in neither. *)
Theorem hull_is_not_the_union : let I := problem 1 Open Never Completion [1; 1] [] in
  realisable I (time_of [1; 2]) /\ realisable I (time_of [2; 1]) /\ ~ P1 2 1 (fun _ => 3 # 2) /\
    ~ P2 2 1 (fun _ => 3 # 2).
Proof.
  split; [exists [run 1 1 0 1; run 2 1 1 2]|split; [exists [run 2 1 0 1; run 1 1 1 2]|]].
  1,2: split; [now apply feasibleb_iff|now intros j [<-|[<-|[]]]].
  now rewrite <- P1b_iff, <- P2b_iff.
Qed.
