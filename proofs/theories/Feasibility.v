(** Deciding whether a schedule is feasible, and whether deadlines are admissible.

    The pieces are grouped by job and by machine, and each group is sorted by start. Then each rule
    compares a piece with the next in its group, so N pieces take about N log N steps. *)

From Unitshop Require Export Normal.

Definition well_placedb (I : instance) (p : piece) : bool :=
  between 1 (jobs I) (job p) && between 1 (machines I) (machine p) && (0 <=? start p) && negb (qle (stop p) (start p)).

(** Each piece stops before the next starts. *)
Definition in_turnb : schedule -> bool := all_neighbours (fun p q => qle (stop p) (start q)).

(** The pieces sorted by start. Most files list a job's pieces so already. *)
Definition in_time_order (s : schedule) : schedule := if in_turnb s then s else sort start s.

Definition work_isb (d : Q) (s : schedule) : bool := balanced qadd 0 (fun p => qsub (stop p) (start p)) s ==? d.

(** In the next definitions, [s] holds pieces of one job, in turn. So the first has the earliest start. *)
Definition unbrokenb (d : Q) (s : schedule) : bool :=
  match s with
  | [] => true
  | p :: _ => let latest := qadd (start p) d in forallb (fun q => (machine q =? machine p) && qle (stop q) latest) s
  end.

(** [q] goes on where [p] stops, or else both ends of the break are at integers. *)
Definition joinsb (p q : piece) : bool :=
  (machine q =? machine p) && (stop p ==? start q) || is_integerb (stop p) && is_integerb (start q).

Definition job_rulesb (I : instance) (s : schedule) : bool :=
  match shop I with
  | Open =>
      let on := grouped (machines I) machine s in
      let is_operation own := work_isb 1 own && (negb (integer_times I) || unbrokenb 1 own) in
      forallb (fun k => is_operation (get on k)) (range 1 (machines I))
  | Parallel =>
      work_isb (machines I) s &&
      match preemption I with
      | Never => unbrokenb (machines I) s
      | AtIntegers => all_neighbours joinsb s
      | Anywhere => true
      end
  end.

Definition feasibleb (I : instance) (s : schedule) : bool :=
  forallb (well_placedb I) s &&
  (let on := grouped (machines I) machine s in
   forallb (fun k => in_turnb (in_time_order (get on k))) (range 1 (machines I))) &&
  (let pieces := grouped (jobs I) job s in
   forallb (fun j => let own := in_time_order (get pieces j) in in_turnb own && job_rulesb I own) (range 1 (jobs I))).

(** The completion time of every job. *)
Definition completions (n : nat) : schedule -> table Q := tally n job (fun p => Qmax (stop p)) 0.

Definition admissibleb (I : instance) (D : nat -> Q) : bool :=
  let x := numbered (mapped (rounded I D) (order_by (jobs I) (rounded I D))) 0 in
  P1b (jobs I) (machines I) (get x) &&
  (negb (whole_jobs I) || forallb (fun i => block (machines I) i <=? get x i) (range 1 (jobs I))).

Lemma get_completions n s j : get (completions n s) j = completion s j.
Proof. unfold completions, completion, of_job. rewrite get_tally. induction (filter _ s); cbn; congruence. Qed.

Lemma forallb_iff {A} (test : A -> bool) (P : A -> Prop) l :
  (forall a, test a = true <-> P a) -> forallb test l = true <-> forall a, In a l -> P a.
Proof. intros E. rewrite forallb_forall. now setoid_rewrite E. Qed.

Lemma well_placedb_iff I p : well_placedb I p = true <-> well_placed I p.
Proof.
  unfold well_placedb, well_placed.
  rewrite qle_eq, !andb_true_iff, !between_iff, !in_upto, negb_true_iff, Qleb_false, Qle_bool_iff. tauto.
Qed.

Lemma work_isb_iff d s : work_isb d s = true <-> work s == d.
Proof.
  unfold work_isb. rewrite Qeq_bool_iff, <- (Qred_correct (balanced _ _ _ _)).
  fold (add_up (fun p => qsub (stop p) (start p)) s).
  rewrite add_up_sum, (sum_ext _ (fun p => stop p - start p)); [easy|].
  intros. apply qsub_eq.
Qed.

(** * Overlaps *)

Definition apart (p q : piece) : Prop := stop p <= start q \/ stop q <= start p.
Definition lasting (s : schedule) : Prop := forall p, In p s -> start p < stop p.
Definition in_turn : schedule -> Prop := ForallOrdPairs (fun p q => stop p <= start q).

Lemma in_turnb_iff s : lasting s -> in_turnb s = true <-> in_turn s.
Proof.
  unfold in_turn. induction s as [|p [|q s] IH]; [repeat constructor..|]. intros Long.
  change (in_turnb (p :: q :: s)) with (qle (stop p) (start q) && in_turnb (q :: s)).
  rewrite andb_true_iff, qle_eq, Qle_bool_iff, IH, (pairs_cons _ p) by (intros r ?; apply Long; now right).
  split; intros [First Rest]; split; auto with datatypes. apply pairs_cons in Rest as [Later _].
  assert (start q < stop q) by auto with datatypes. intros r [<-|?%Later]; lra.
Qed.

Lemma in_time_order_permutation s : Permutation (in_time_order s) s.
Proof. unfold in_time_order. destruct (in_turnb s); [easy|apply sort_permutation]. Qed.

Lemma lasting_sorted s : lasting s -> lasting (in_time_order s).
Proof. intros Long p. rewrite in_time_order_permutation. apply Long. Qed.

Lemma sorted_in_turn s : lasting s -> in_turnb (in_time_order s) = true <-> ForallOrdPairs apart s.
Proof.
  intros Long%lasting_sorted. pose proof (in_time_order_permutation s) as Same.
  assert (Symmetric : forall p q, apart p q -> apart q p) by (unfold apart; tauto). split.
  - intros Turn%in_turnb_iff; [|easy].
    apply (pairs_permutation _ _ _ Symmetric Same), (pairs_combine _ _ _ _ Turn Turn).
    now left.
  - intros Apart%(pairs_permutation _ _ _ Symmetric (Permutation_sym Same)). unfold in_time_order in *.
    destruct (in_turnb s) eqn:Already; [easy|]. apply in_turnb_iff; [easy|].
    apply (pairs_combine _ _ _ _ Apart (sort_sorted start s)). intros p q _ ?%Long []; lra.
Qed.

(** Pieces with one key are apart when the pieces of each key are. *)
Lemma apart_by_key (key : piece -> nat) keys s : (forall p, In p s -> In (key p) keys) ->
  (forall k, In k keys -> ForallOrdPairs apart (filter (fun p => key p =? k) s)) ->
  ForallOrdPairs (fun p q => key p = key q -> apart p q) s.
Proof.
  induction s as [|p s IH]; [constructor|]. cbn [filter]. intros Keys All. apply pairs_cons. split.
  - intros q Hq Same. specialize (All _ (Keys p (in_eq _ _))). rewrite Nat.eqb_refl, pairs_cons in All.
    apply All, filter_In. now rewrite Same, Nat.eqb_refl.
  - apply IH; [auto with datatypes|]. intros k K%All. destruct (key p =? k); [now apply pairs_cons in K|easy].
Qed.

(** * The rules for one job *)

Lemma unbrokenb_iff d s : lasting s -> in_turn s -> unbrokenb d s = true <-> unbroken d s.
Proof.
  destruct s as [|first s]; [now split|]. intros Long [Later _]%pairs_cons. unfold unbrokenb. rewrite forallb_forall.
  setoid_rewrite andb_true_iff. setoid_rewrite Nat.eqb_eq. setoid_rewrite qle_eq. setoid_rewrite Qle_bool_iff.
  setoid_rewrite qadd_eq. pose proof (Long first (in_eq _ _)). split.
  - intros All p q Hp []%All. destruct (All p Hp). split; [congruence|]. destruct Hp as [<-|?%Later]; lra.
  - intros All q []%(All first); [|now left]. split; [easy|lra].
Qed.

Lemma joinsb_iff p q : joinsb p q = true <->
  machine q = machine p /\ stop p == start q \/ is_integer (stop p) /\ is_integer (start q).
Proof. unfold joinsb. now rewrite orb_true_iff, !andb_true_iff, Nat.eqb_eq, Qeq_bool_iff, !is_integerb_iff. Qed.

Lemma in_turn_around before p after : in_turn (before ++ p :: after) ->
  (forall q, In q before -> stop q <= start p) /\ (forall q, In q after -> stop p <= start q).
Proof.
  induction before as [|r before IH]; intros [Later Rest]%pairs_cons; [easy|]. destruct (IH Rest).
  split; [intros q [<-|]; [apply Later, in_elt|auto]|easy].
Qed.

Lemma breaks_iff s : lasting s -> in_turn s -> all_neighbours joinsb s = true <-> breaks_at_integers s.
Proof.
  intros Long Turn. rewrite all_neighbours_iff. setoid_rewrite joinsb_iff. split.
  - intros Joins p Hp. pose proof (Long p Hp). apply in_split in Hp as (before & after & ->).
    apply in_turn_around in Turn as [Earlier Later]. split.
    + destruct before as [|q before _] using rev_ind; [right; left; intros q [<-|?%Later]; lra|].
      destruct (Joins before q p after) as [[]|[]]; [now rewrite <- app_assoc| |now left].
      do 2 right. exists q. split; [rewrite <- app_assoc; apply in_elt|easy].
    + destruct after as [|q after]; [right; left; intros q [?%Earlier|[<-|[]]]%in_app_or; lra|].
      destruct (Joins before p q after) as [[]|[]]; [easy| |now left].
      do 2 right. exists q. repeat split; auto with datatypes. lra.
  - intros Breaks before p q after E.
    assert (In p s /\ In q s) as [Hp Hq] by (subst; auto with datatypes). pose proof (Long p Hp).
    pose proof (Long q Hq).
    assert (Order : stop p <= start q /\ forall r, In r s -> r = p \/ r = q \/ stop r <= start p \/ stop q <= start r).
    { subst. destruct (in_turn_around _ _ _ Turn) as [Earlier Next]. split; [auto with datatypes|].
      destruct (in_turn_around (before ++ [p]) q after) as [_ Later]; [now rewrite <- app_assoc|].
      intros r [|[|[|]]]%in_app_or; auto. }
    destruct Order as [Next Others]. destruct (Breaks p Hp) as [_ [Stop|[Last|(r & Hr & ? & ?)]]].
    + destruct (Breaks q Hq) as [[|[First|(r & Hr & ? & ?)]] _]; [now right|specialize (First p Hp); lra|].
      pose proof (Long r Hr). destruct (Others r Hr) as [->|[->|[|]]]; [now left|lra..].
    + specialize (Last q Hq). lra.
    + pose proof (Long r Hr). destruct (Others r Hr) as [->|[->|[|]]]; [lra|now left|lra..].
Qed.

Definition job_rules (I : instance) (s : schedule) : Prop := fully_processed I s /\ keeps_preemption I s.

Lemma job_rulesb_iff I s : lasting s -> in_turn s -> job_rulesb I s = true <-> job_rules I s.
Proof.
  intros Long Turn. unfold job_rulesb, job_rules, fully_processed, keeps_preemption, integer_times. destruct (shop I).
  - assert (Unbroken : forall k, unbrokenb 1 (on_machine k s) = true <-> unbroken 1 (on_machine k s)).
    { intros. apply unbrokenb_iff; [intros p []%in_on_machine; auto|now apply pairs_filter]. }
    rewrite range_upto, forallb_forall. setoid_rewrite get_grouped. setoid_rewrite andb_true_iff.
    setoid_rewrite work_isb_iff. destruct (preemption I); cbn [negb orb]; try setoid_rewrite Unbroken; firstorder.
  - rewrite andb_true_iff, work_isb_iff. destruct (preemption I); rewrite ?unbrokenb_iff, ?breaks_iff by easy; tauto.
Qed.

Lemma filter_permutation {A} (test : A -> bool) l l' : Permutation l l' -> Permutation (filter test l) (filter test l').
Proof. induction 1; cbn; repeat destruct (test _); eauto using Permutation. Qed.

Lemma job_rules_permutation I s s' : Permutation s s' -> job_rules I s -> job_rules I s'.
Proof.
  intros Same. assert (On : forall k, Permutation (on_machine k s) (on_machine k s'))
    by (intros; now apply filter_permutation).
  unfold job_rules, fully_processed, keeps_preemption, unbroken, breaks_at_integers, work. intros [Full Kept]. split.
  - destruct (shop I); intros; [rewrite <- (sum_permutation _ _ _ (On _))|rewrite <- (sum_permutation _ _ _ Same)];
      auto.
  - destruct (shop I), (preemption I); try easy; (setoid_rewrite <- On || setoid_rewrite <- Same); apply Kept.
Qed.

Theorem feasibleb_iff I s : feasibleb I s = true <-> feasible I s.
Proof.
  unfold feasibleb. rewrite !andb_true_iff, (forallb_iff _ _ _ (well_placedb_iff I)), !forallb_forall, !range_upto.
  setoid_rewrite get_grouped. setoid_rewrite andb_true_iff.
  enough (Placed : (forall p, In p s -> well_placed I p) ->
    (forall k, In k (upto (machines I)) -> in_turnb (in_time_order (on_machine k s)) = true) /\
    (forall j, In j (upto (jobs I)) ->
       in_turnb (in_time_order (of_job j s)) = true /\ job_rulesb I (in_time_order (of_job j s)) = true) <->
    feasible I s).
  { split; [intros [[]]; now apply Placed|]. intros F. pose proof (all_placed _ _ F).
    unfold on_machine, of_job in *. tauto. }
  intros Placed. assert (Long : forall test, lasting (filter test s)) by (intros test p []%filter_In; now apply Placed).
  assert (Rules : forall j, in_turnb (in_time_order (of_job j s)) = true ->
                    job_rulesb I (in_time_order (of_job j s)) = true <-> job_rules I (of_job j s)).
  { intros j Turn%in_turnb_iff; [|apply lasting_sorted, Long].
    rewrite job_rulesb_iff; [|apply lasting_sorted, Long|easy].
    split; apply job_rules_permutation; now rewrite in_time_order_permutation. }
  split.
  - intros [Machines Jobs]. split; [easy| |intros j []%Jobs; now apply Rules..].
    eapply pairs_combine; [apply (apart_by_key job (upto (jobs I)))|apply (apart_by_key machine (upto (machines I)))|];
      try apply Placed; [intros j []%Jobs|intros k ?%Machines|unfold no_clash, apart; tauto]; now apply sorted_in_turn.
  - intros F. split; [intros k _; apply sorted_in_turn, (machine_disjoint F); apply Long|]. intros j J.
    assert (in_turnb (in_time_order (of_job j s)) = true) by (apply sorted_in_turn, (job_disjoint F); apply Long).
    split; [easy|]. apply Rules; [easy|]. split; now apply F.
Qed.

(** * Deadlines *)

Lemma P1_ext n m x y : (forall i, In i (upto n) -> x i = y i) -> P1 n m x -> P1 n m y.
Proof.
  intros E [Sorted Least Windows]. split; [intros i k **|intros i Hi|intros mu Mu]; rewrite <- ?E by index; auto.
  eapply Qle_trans; [now apply Windows|]. apply sum_le. intros. rewrite E by index. lra.
Qed.

Theorem admissibleb_iff I D : admissibleb I D = true <-> admissible I D.
Proof.
  unfold admissibleb, admissible. rewrite andb_true_iff, P1b_iff, orb_true_iff, forallb_forall, range_upto.
  setoid_rewrite Qle_bool_iff. set (x := get _).
  assert (E : forall i, In i (upto (jobs I)) -> x i = in_order (jobs I) (rounded I D) i).
  { intros i Hi. unfold x. rewrite get_numbered, mapped_map, (nth_indep _ 0 (rounded I D O)); [apply map_nth|].
    rewrite map_length, (order_length (order_by_is_order _ _)). index. }
  split; intros [P Blocks]; (split; [revert P; apply P1_ext; intros; now rewrite E|]).
  - intros Whole i Hi. rewrite <- E by easy. rewrite Whole in Blocks. destruct Blocks; [easy|auto].
  - destruct (whole_jobs I); [right|now left]. intros i Hi. rewrite E; auto.
Qed.
