(** Section 3.1 of the paper: dense schedules, in which no machine idles while a job waits for it.

    Every schedule has a dense one that is no worse: cut time into slots, and move pieces to earlier slots
    until none can move. But Theorem 3 does not hold for every dense schedule, as the paper says it does.
    It holds for undominated points, by [undominated_bounds]. *)

From Unitshop Require Export Realisable Examples.

Definition busy (s : schedule) (t : Q) : Prop := exists p, In p s /\ start p <= t /\ t < stop p.

(** In the open shop a piece of work waits for its own machine, and on parallel machines for any. *)
Definition can_run (I : instance) (p : piece) (k : nat) : bool :=
  match shop I with Open => machine p =? k | Parallel => true end.

Definition dense (I : instance) (s : schedule) : Prop :=
  forall p k t, In p s -> In k (upto (machines I)) -> can_run I p k = true -> 0 <= t -> t < start p ->
    busy (on_machine k s) t \/ busy (of_job (job p) s) t.

Section Dense.
  Variables (I : instance) (h : Q).
  Notation n := (jobs I).
  Notation m := (machines I).
  Hypothesis H : 0 < h.

  (** Machine [k] or the job of [p] is in use in slot [u]. *)
  Definition taken (s : schedule) (p : piece) (k u : nat) : bool :=
    existsb (fun q => ((machine q =? k) || (job q =? job p)) && (start q ==? u * h)) s.

  Definition can_advance (s : schedule) : bool :=
    existsb (fun p => existsb (fun k =>
      can_run I p k && existsb (fun u => negb (taken s p k u)) (seq 0 (to_nat (start p / h)))) (upto m)) s.

  Lemma slots_before (u v : nat) : u * h < v * h + h -> (u <= v)%nat.
  Proof. intros L. destruct (le_lt_dec u v) as [|?%nat_lt]; [easy|nra]. Qed.

  Lemma slot_number t (v : nat) : t == v * h -> to_nat (t / h) = v.
  Proof.
    intros E. pose proof (nat_nonneg v). pose proof (slot_of_time t h ltac:(nra) H).
    apply Nat.le_antisymm; apply slots_before; lra.
  Qed.

  Lemma stuck_is_dense s : slotted h s -> can_advance s = false -> dense I s.
  Proof.
    intros Slots Stuck p k t Hp K Runs T Before. destruct (slot_of_time t h T H) as [From To].
    set (u := to_nat (t / h)) in *. destruct (taken s p k u) eqn:Taken.
    - apply existsb_exists in Taken as (q & Hq & [Uses%orb_true_iff Start]%andb_true_iff). tests.
      destruct (Slots q Hq) as (v & ? & ?).
      destruct Uses; tests; [left|right]; exists q; rewrite ?in_on_machine, ?in_of_job; split; easy || lra.
    - apply not_true_iff_false in Stuck. destruct Stuck. apply existsb_exists. exists p. split; [easy|].
      apply existsb_exists. exists k. split; [easy|]. rewrite Runs. apply existsb_exists. exists u.
      rewrite Taken. split; [|easy]. destruct (Slots p Hp) as (v & Start & _). rewrite (slot_number _ v Start).
      apply in_seq. split; [lia|]. apply (slots_before (S u) v). rewrite nat_S. lra.
  Qed.

  Hypothesis Broken : whole_jobs I = false.
  Hypothesis Unit : integer_times I = true -> h == 1.

  Lemma advance s : feasible I s -> slotted h s -> can_advance s = true ->
    exists r, feasible I r /\ slotted h r /\ sum start r + h <= sum start s /\
      forall j, completion r j <= completion s j.
  Proof.
    intros F Slots (p & Hp & (k & K & [Runs Free]%andb_true_iff)%existsb_exists)%existsb_exists.
    apply existsb_exists in Free as (u & U & Free%negb_true_iff%not_true_iff_false).
    destruct (Slots p Hp) as (v & Start & Stop). rewrite (slot_number _ v Start) in U.
    assert (Earlier : u * h + h <= start p) by (pose proof (nat_lt u v ltac:(index)); nra).
    assert (exists rest, Permutation s (p :: rest)) as [rest Same].
    { apply in_split in Hp as (a & b & ->). exists (a ++ b). now rewrite Permutation_middle. }
    assert (Old : forall q, In q rest -> In q s) by (intros; rewrite Same; now right).
    pose (p' := {| job := job p; machine := k; start := u * h; stop := u * h + h |}).
    assert (Slots' : slotted h (p' :: rest)) by (intros q [<-|]; [now exists u|auto]).
    assert (Processed : forall j, In j (upto n) -> fully_processed I (of_job j (p' :: rest))).
    { intros j Full%(all_processed _ _ F). revert Full Runs.
      unfold fully_processed, can_run, work, on_machine, of_job. destruct (shop I); intros Full Runs; tests.
      1: intros i Hi; specialize (Full i Hi).
      all: rewrite <- Full, !sum_filter, (sum_permutation _ _ _ Same), !sum_cons; cbn [p' job machine start stop];
        cases; lia || lra. }
    exists (p' :: rest). split; [split|split; [easy|split]].
    - intros q [<-|?%Old]; [|now apply F]. pose proof (nat_nonneg u). unfold well_placed.
      cbn [p' job machine start stop].
      split; [now apply F|]. split; [easy|]. split; nra.
    - apply pairs_cons. split.
      + intros q Hq%Old Uses. destruct (Slots q Hq) as (w & ? & ?). cbn [p' job machine start stop] in *.
        destruct (lt_eq_lt_dec u w) as [[?%nat_lt| <-]|?%nat_lt]; [left; nra| |right; nra].
        destruct Free. apply existsb_exists. exists q. split; [easy|].
        rewrite andb_true_iff, orb_true_iff, !Nat.eqb_eq, Qeq_bool_iff. split; [lia|easy].
      + apply (pairs_permutation no_clash) in Same; [now apply pairs_cons in Same| |apply F].
        unfold no_clash. intros a b Apart Uses. apply or_comm, Apart. lia.
    - easy.
    - intros j J. apply (slots_keep_preemption I h); auto. intros q []%in_of_job. auto.
    - rewrite (sum_permutation _ _ _ Same), !sum_cons. cbn [p' start]. lra.
    - intros j. destruct (completion_spec s j) as [? Last]. apply latest_spec. split; [easy|].
      intros q [[<-|?%Old] Job]%in_of_job; [|now apply Last, in_of_job].
      specialize (Last p ltac:(now apply in_of_job)). cbn [p' stop]. lra.
  Qed.

  Lemma advance_until_dense s : feasible I s -> slotted h s -> exists r, meets I r (completion s) /\ dense I r.
  Proof.
    destruct (enough_steps (sum start s) h H) as [k Fuel]. revert s Fuel. induction k as [|k IH]; intros s Fuel F Slots.
    - assert (0 <= sum start s) by (apply sum_nonneg; apply F). rewrite nat_0 in Fuel. lra.
    - destruct (can_advance s) eqn:Can; [|exists s; split; [split; [easy|intros; lra]|now apply stuck_is_dense]].
      apply advance in Can as (r & R & ? & ? & Sooner); [|easy..]. rewrite nat_S in Fuel.
      destruct (IH r) as (d & [? Early] & ?); [lra|easy..|]. exists d. split; [split|]; try easy.
      intros j ?%Early. specialize (Sooner j). lra.
  Qed.
End Dense.

Theorem dense_schedules_suffice I s : (1 <= machines I)%nat -> whole_jobs I = false -> feasible I s ->
  exists r, meets I r (completion s) /\ dense I r.
Proof.
  intros M Broken (g & [G Early] & Grid)%onto_grid; [|easy].
  destruct (slotted_schedule I M _ Broken (feasible_load_rule G) Grid) as (t & h & [T Earlier] & Slots & H & Unit & _).
  destruct (advance_until_dense I h H Broken Unit t T Slots) as (r & [R Earliest] & Dense).
  exists r. split; [split|]; try easy. intros j J. generalize (Early j J), (Earlier j J), (Earliest j J). lra.
Qed.

(** Four jobs take turns on two machines, which never idle. The first completes at 3, and Theorem 3 says 2. *)
Definition taking_turns : schedule :=
  [run 1 1 0 1; run 2 2 0 1; run 3 1 1 2; run 4 2 1 2; run 1 2 2 3; run 2 1 2 3; run 3 2 3 4; run 4 1 3 4].

Theorem dense_is_not_enough kind rule : let I := problem 2 kind rule Completion [1; 1; 1; 1] [] in
  whole_jobs I = false ->
  feasible I taking_turns /\ dense I taking_turns /\ hi 2 1 < in_order 4 (completion taking_turns) 1.
Proof.
  intros I Broken. split; [apply feasibleb_iff; now destruct kind, rule|]. split; [|easy].
  apply (stuck_is_dense I 1); [easy| |now destruct kind].
  intros p Hp. exists (to_nat (start p)). now repeat destruct Hp as [<-|Hp].
Qed.
