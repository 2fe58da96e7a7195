(** The load rule: the work that must be done by time t is at most mt.

    A job that completes at c has done all but c - t of its m units by time t. *)

From Unitshop Require Export Intervals.

Definition owed (m : nat) (t c : Q) : Q := Qmax 0 (Qmin (t + m - c) m).

Definition load_rule (n m : nat) (C : nat -> Q) : Prop :=
  forall t, 0 <= t -> sum (fun j => owed m t (C j)) (upto n) <= m * t.

Lemma in_of_job j s p : In p (of_job j s) <-> In p s /\ job p = j.
Proof. unfold of_job. now rewrite filter_In, Nat.eqb_eq. Qed.

Lemma in_on_machine k s p : In p (on_machine k s) <-> In p s /\ machine p = k.
Proof. unfold on_machine. now rewrite filter_In, Nat.eqb_eq. Qed.

Lemma disjoint_filter test s : disjoint s -> disjoint (filter test s).
Proof. intros []. split; [intros p []%filter_In; auto|now apply pairs_filter]. Qed.

Lemma latest_spec (s : schedule) t :
  fold_right Qmax 0 (map stop s) <= t <-> 0 <= t /\ forall p, In p s -> stop p <= t.
Proof. induction s; cbn; [tauto|]. rewrite Q.max_lub_iff, IHs. intuition (subst; auto). Qed.

Lemma completion_spec s j : 0 <= completion s j /\ forall p, In p (of_job j s) -> stop p <= completion s j.
Proof. apply latest_spec, Qle_refl. Qed.

Section Feasible.
  Context {I : instance} {s : schedule} (F : feasible I s).
  Notation n := (jobs I).
  Notation m := (machines I).

  Lemma clashing_disjoint test :
    (forall p q, test p = true -> test q = true -> job p = job q \/ machine p = machine q) -> disjoint (filter test s).
  Proof.
    intros Share. split; [intros p []%filter_In; now apply F|].
    pose proof (pairs_filter _ test _ (no_overlap _ _ F)) as Apart. apply (pairs_combine _ _ _ _ Apart Apart).
    intros p q []%filter_In []%filter_In. auto.
  Qed.

  Lemma job_disjoint j : disjoint (of_job j s).
  Proof. apply clashing_disjoint. intros. tests. lia. Qed.

  Lemma machine_disjoint k : disjoint (on_machine k s).
  Proof. apply clashing_disjoint. intros. tests. lia. Qed.

  Lemma job_work j : In j (upto n) -> work (of_job j s) == m.
  Proof.
    intros Full%(all_processed _ _ F). unfold fully_processed in Full. destruct (shop I); [|easy].
    unfold work. rewrite <- (sum_by_key machine _ _ m) by (intros p []%in_of_job; now apply F).
    rewrite (sum_ext _ _ _ Full), sum_upto_const. ring.
  Qed.

  (** By a clock that stops at [t], the jobs together measure no more than the m machines do. *)
  Lemma capacity g t : clock g -> (forall u, g u <= g t) ->
    sum (fun j => measure g (of_job j s)) (upto n) <= m * (g t - g 0).
  Proof.
    intros G Stops. unfold measure, of_job. rewrite sum_by_key by apply F.
    rewrite <- (sum_by_key machine _ _ m), <- sum_upto_const by apply F. apply sum_le. intros k _.
    pose (b := fold_right Qmax 0 (map stop s)). destruct (proj1 (latest_spec s b) (Qle_refl _)) as [B Last].
    eapply Qle_trans; [apply (measure_within g _ G (machine_disjoint k) 0 b B)|specialize (Stops b); lra].
    intros p []%in_on_machine. split; [now apply F|auto].
  Qed.

  Lemma work_before j t : In j (upto n) -> owed m t (completion s j) <= measure (fun u => Qmin u t) (of_job j s).
  Proof.
    intros J. destruct (completion_spec s j) as [Nonneg Last].
    assert (Split : measure (fun u => Qmin u t) (of_job j s) + measure (fun u => Qmax u t) (of_job j s) == m).
    { rewrite <- (job_work j J). unfold measure. rewrite <- sum_add. apply sum_ext. intros. extremes; lra. }
    assert (After : measure (fun u => Qmax u t) (of_job j s) <= Qmax (completion s j) t - Qmax 0 t).
    { apply (measure_within (fun u => Qmax u t)); [intros ? ? ?; extremes; lra|apply job_disjoint|easy|].
      intros p Hp. split; [|auto]. apply in_of_job in Hp. now apply F. }
    assert (0 <= measure (fun u => Qmin u t) (of_job j s)).
    { apply sum_nonneg. intros p ?%job_disjoint. extremes; lra. }
    revert After. unfold owed. extremes; lra.
  Qed.

  (** The completion times of a feasible schedule, of any of the five problems, obey the load rule. *)
  Theorem feasible_load_rule : load_rule n m (completion s).
  Proof.
    intros t T. eapply Qle_trans; [apply sum_le; intros j J; now apply work_before|].
    eapply Qle_trans; [apply (capacity (fun u => Qmin u t) t); unfold clock; intros; extremes; lra|].
    rewrite Q.min_id, Q.min_l by easy. lra.
  Qed.
End Feasible.
