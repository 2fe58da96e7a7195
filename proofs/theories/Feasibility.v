(** Deciding whether a schedule is feasible, and whether deadlines are admissible. *)

From Unitshop Require Export Normal Table.

Lemma forallb_iff {A} (test : A -> bool) (P : A -> Prop) l :
  (forall a, test a = true <-> P a) -> forallb test l = true <-> forall a, In a l -> P a.
Proof. intros E. rewrite forallb_forall. now setoid_rewrite E. Qed.

Fixpoint all_pairs {A} (test : A -> A -> bool) (l : list A) : bool :=
  match l with [] => true | a :: rest => forallb (test a) rest && all_pairs test rest end.

Definition well_placedb (I : instance) (p : piece) : bool :=
  between 1 (jobs I) (job p) && between 1 (machines I) (machine p) && (0 <=? start p) && (start p <? stop p).

Definition no_clashb (p q : piece) : bool :=
  if (job p =? job q) || (machine p =? machine q) then (stop p <=? start q) || (stop q <=? start p) else true.

Definition fully_processedb (I : instance) (s : schedule) : bool :=
  match shop I with
  | Open => forallb (fun k => work (on_machine k s) ==? 1) (upto (machines I))
  | Parallel => work s ==? machines I
  end.

Definition unbrokenb (d : Q) (s : schedule) : bool :=
  forallb (fun p => forallb (fun q => (machine p =? machine q) && (stop q - start p <=? d)) s) s.

Definition breaks_at_integersb (s : schedule) : bool :=
  forallb (fun p =>
    (is_integerb (start p) || (forallb (fun q => start p <=? start q) s ||
       existsb (fun q => (machine q =? machine p) && (stop q ==? start p)) s)) &&
    (is_integerb (stop p) || (forallb (fun q => stop q <=? stop p) s ||
       existsb (fun q => (machine q =? machine p) && (start q ==? stop p)) s))) s.

Definition keeps_preemptionb (I : instance) (s : schedule) : bool :=
  match shop I, preemption I with
  | _, Anywhere => true
  | Open, _ => forallb (fun k => unbrokenb 1 (on_machine k s)) (upto (machines I))
  | Parallel, Never => unbrokenb (machines I) s
  | Parallel, AtIntegers => breaks_at_integersb s
  end.

Definition feasibleb (I : instance) (s : schedule) : bool :=
  forallb (well_placedb I) s && all_pairs no_clashb s &&
  forallb (fun j => fully_processedb I (of_job j s)) (upto (jobs I)) &&
  forallb (fun j => keeps_preemptionb I (of_job j s)) (upto (jobs I)).

Definition admissibleb (I : instance) (D : nat -> Q) : bool :=
  let order := order_by (jobs I) (rounded I D) in
  let x := tabulate (jobs I) (fun i => rounded I D (job_in order i)) in
  P1b (jobs I) (machines I) (get x) &&
  (negb (whole_jobs I) || forallb (fun i => block (machines I) i <=? get x i) (upto (jobs I))).

Lemma well_placedb_iff I p : well_placedb I p = true <-> well_placed I p.
Proof.
  unfold well_placedb, well_placed.
  rewrite !andb_true_iff, !between_iff, !in_upto, negb_true_iff, Qleb_false, Qle_bool_iff. tauto.
Qed.

Lemma no_clashb_iff p q : no_clashb p q = true <-> no_clash p q.
Proof. unfold no_clashb, no_clash. cases; intuition (easy || lra). Qed.

Lemma no_overlap_iff s : all_pairs no_clashb s = true <-> ForallOrdPairs no_clash s.
Proof.
  induction s as [|p s IH]; [repeat constructor|]. cbn [all_pairs].
  now rewrite andb_true_iff, pairs_cons, IH, (forallb_iff _ _ _ (no_clashb_iff p)).
Qed.

Lemma fully_processedb_iff I s : fully_processedb I s = true <-> fully_processed I s.
Proof.
  unfold fully_processedb, fully_processed. destruct (shop I); [apply forallb_iff; intros|]; apply Qeq_bool_iff.
Qed.

Lemma unbrokenb_iff d s : unbrokenb d s = true <-> unbroken d s.
Proof.
  unfold unbrokenb, unbroken. repeat setoid_rewrite forallb_forall.
  setoid_rewrite andb_true_iff. setoid_rewrite Nat.eqb_eq. setoid_rewrite Qle_bool_iff. split; auto.
Qed.

Lemma breaks_at_integersb_iff s : breaks_at_integersb s = true <-> breaks_at_integers s.
Proof.
  apply forallb_iff. intros p. rewrite andb_true_iff, !orb_true_iff, !is_integerb_iff, !forallb_forall, !existsb_exists.
  setoid_rewrite andb_true_iff. setoid_rewrite Nat.eqb_eq. setoid_rewrite Qle_bool_iff. now setoid_rewrite Qeq_bool_iff.
Qed.

Lemma keeps_preemptionb_iff I s : keeps_preemptionb I s = true <-> keeps_preemption I s.
Proof.
  unfold keeps_preemptionb, keeps_preemption.
  destruct (shop I), (preemption I); try easy; auto using forallb_iff, unbrokenb_iff, breaks_at_integersb_iff.
Qed.

Theorem feasibleb_iff I s : feasibleb I s = true <-> feasible I s.
Proof.
  unfold feasibleb. rewrite !andb_true_iff, no_overlap_iff, (forallb_iff _ _ _ (well_placedb_iff I)).
  rewrite (forallb_iff _ _ _ (fun j => fully_processedb_iff I (of_job j s))).
  rewrite (forallb_iff _ _ _ (fun j => keeps_preemptionb_iff I (of_job j s))). split; [now split|now intros []].
Qed.

Lemma P1_ext n m x y : (forall i, x i = y i) -> P1 n m x -> P1 n m y.
Proof.
  intros E [Sorted Least Windows]. split; [intros i k|intros i|intros mu Mu]; rewrite <- ?E; auto.
  eapply Qle_trans; [now apply Windows|]. apply sum_le. intros. rewrite E. lra.
Qed.

Theorem admissibleb_iff I D : admissibleb I D = true <-> admissible I D.
Proof.
  unfold admissibleb, admissible. rewrite andb_true_iff, P1b_iff, orb_true_iff, forallb_forall.
  setoid_rewrite Qle_bool_iff. set (x := get _).
  assert (E : forall i, x i = in_order (jobs I) (rounded I D) i) by (intros; apply get_tabulate).
  split; intros [P Blocks]; (split; [revert P; now apply P1_ext|]).
  - intros Whole i. rewrite <- E. rewrite Whole in Blocks. destruct Blocks; [easy|auto].
  - destruct (whole_jobs I); [right|now left]. intros i. rewrite E. auto.
Qed.
