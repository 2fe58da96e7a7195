(** Deciding whether a schedule is allowed on a day, and what it costs there.

    A day that states no availability, no limit on waiting and no maximum means just what its instance does. *)

From Unitshop Require Export Feasibility CostTests Lookup.

(** * Closed times *)

(** Intervals in the order of their starts, to be searched by their ends. *)
Definition interval_lookup (l : list (Q * Q)) : lookup (Q * Q) := lookup_by snd (sort fst l).

(** Of the intervals that end after a piece starts, the one that starts first decides. *)
Definition clear_of (closed : lookup (Q * Q)) (p : piece) : bool :=
  match first_passing (fun b => negb (qle b (start p))) closed with Some (a, _) => qle (stop p) a | None => true end.

Lemma clear_of_iff l p :
  clear_of (interval_lookup l) p = true <-> forall a b, In (a, b) l -> stop p <= a \/ b <= start p.
Proof.
  unfold clear_of, interval_lookup. rewrite first_passing_finds by apply above_upward.
  setoid_rewrite <- (sort_permutation fst l) at 2. pose proof (sort_sorted fst l) as Sorted.
  induction (sort fst l) as [|[u v] rest IH]; [easy|]. apply pairs_cons in Sorted as [First Rest].
  cbn [find snd]. rewrite qle_eq. destruct (Qleb_spec v (start p)); cbn [negb].
  - rewrite IH by easy. split; [intros All a b [[= <- <-]|]|]; auto with datatypes.
  - rewrite qle_eq, Qle_bool_iff. split; [|intros All; destruct (All u v (in_eq _ _)); lra].
    intros Before a b [[= <- <-]|Later%First]; left; cbn [fst] in *; lra.
Qed.

Definition if_given {A} (claim : option A) (test : A -> bool) : bool :=
  match claim with Some a => test a | None => true end.

Lemma if_given_iff {A} (claim : option A) test : if_given claim test = true <-> forall a, claim = Some a ->
  test a = true.
Proof. destruct claim; cbn; [|easy]. split; [now intros ? ? [= <-]|auto]. Qed.

Section Day.
  Variable D : day.
  Notation n := (jobs D).
  Notation m := (machines D).

  (** * Schedules *)

  (** No schedule is ruled out. What is over by time 0 rules out nothing. *)
  Definition always_open : bool :=
    let are_over := forallb (fun closed : Q * Q => snd closed <=? 0) in
    if_given (max_wait D) (fun _ => false) && are_over (breaks D) &&
    forallb (fun j => let h := hours_of D j in
                      if_given (release h) (fun t => t <=? 0) && if_given (deadline h) (fun _ => false) &&
                      are_over (absences h)) (range 1 n).

  Definition all_availableb (s : schedule) : bool :=
    let paused := interval_lookup (breaks D) in
    let absent := tabulate n (fun j => interval_lookup (absences (hours_of D j))) in
    forallb (fun p => let h := hours_of D (job p) in
                      if_given (release h) (fun t => qle t (start p)) && if_given (deadline h) (qle (stop p)) &&
                      clear_of (get absent (job p)) p && clear_of paused p) s.

  Definition all_wait_littleb (s : schedule) : bool :=
    if_given (max_wait D) (fun w =>
      let (C, longest) := (completions n s, m + w) in
      forallb (fun p => qle (qsub (get C (job p)) (start p)) longest) s).

  Definition allowedb (s : schedule) : bool := feasibleb D s && (always_open || all_availableb s && all_wait_littleb s).

  Lemma all_wait_littleb_iff s : all_wait_littleb s = true <-> forall p, In p s -> waits_little D s p.
  Proof.
    unfold all_wait_littleb, waits_little. destruct (max_wait D) as [w|]; [|easy]. apply forallb_iff. intros p.
    rewrite qle_eq, Qle_bool_iff, qsub_eq, get_completions. split; [now intros ? ? [= <-]|auto].
  Qed.

  Lemma all_availableb_iff s : all_availableb s = true <-> forall p, In p s -> available D p.
  Proof.
    apply forallb_iff. intros p. unfold available. cbv zeta.
    rewrite get_tabulate, !andb_true_iff, !if_given_iff, !clear_of_iff.
    setoid_rewrite qle_eq. setoid_rewrite Qle_bool_iff. setoid_rewrite in_app_iff. split.
    - intros [[[] ?] ?]. repeat split; auto. intros a b []; auto.
    - intros (? & ? & ?). auto 6.
  Qed.

  Lemma always_open_allowed s : always_open = true -> allowed D s <-> feasible D s.
  Proof.
    unfold always_open, allowed, available, waits_little. cbv zeta. destruct (max_wait D); [easy|].
    cbn [if_given andb]. rewrite andb_true_iff, range_upto, !forallb_forall.
    intros [Breaks All]. split; [easy|]. intros F. split; [easy|]. intros p (J%All & _ & Start & _)%F.
    rewrite !andb_true_iff, !if_given_iff, forallb_forall in J. destruct J as [[Release Deadline] Absences].
    split; [|easy]. repeat split; [intros t ?%Release; tests; lra|now intros t ?%Deadline|].
    intros a b [Over%Absences|Over%Breaks]%in_app_or; cbn [snd] in Over; tests; lra.
  Qed.

  Theorem allowedb_iff s : allowedb s = true <-> allowed D s.
  Proof.
    unfold allowedb. rewrite andb_true_iff, feasibleb_iff. destruct always_open eqn:Open; cbn [orb].
    - rewrite always_open_allowed; tauto.
    - rewrite andb_true_iff, all_availableb_iff, all_wait_littleb_iff. unfold allowed.
      split; intros [F All]; (split; [easy|]); [split|split; intros]; now apply All.
  Qed.

  (** * Costs *)

  Definition scale_of (kind : maximum) : Q := match kind with Makespan scale | MaxLateness scale => scale end.

  (** What job [j] brings to a maximum if it completes at [c]. *)
  Definition brought (kind : maximum) (j : nat) (c : Q) : Q :=
    match kind with Makespan scale => scale * c | MaxLateness scale => scale * (c - due D j) end.

  Definition valid_dayb : bool :=
    validb D && if_given (maximum_of D) (fun kind => (1 <=? n)%nat && (0 <=? scale_of kind)).

  Record valid_day : Prop := {
    valid_instance :> valid D;
    valid_maximum : forall kind, maximum_of D = Some kind -> (1 <= n)%nat /\ 0 <= scale_of kind }.

  Lemma valid_dayb_sound : valid_dayb = true -> valid_day.
  Proof.
    intros [V%validb_sound All]%andb_true_iff. split; [easy|]. intros kind Kind. rewrite Kind in All.
    cbn [if_given] in All.
    now tests.
  Qed.

  Lemma day_price_terms C : day_price D C =
    match maximum_of D with Some kind => greatest (fun j => brought kind j (C j)) n | None => price D C end.
  Proof. unfold day_price. now destruct (maximum_of D) as [[]|]. Qed.

  Lemma greatest_le f k z : greatest f k <= z <-> f 1%nat <= z /\ forall j, In j (upto k) -> f j <= z.
  Proof.
    unfold greatest. induction (upto k); cbn; [tauto|]. rewrite Q.max_lub_iff, IHl. intuition (subst; auto).
  Qed.

  Lemma below_greatest f k j : In j (upto k) -> f j <= greatest f k.
  Proof. apply (greatest_le f k), Qle_refl. Qed.

  Lemma brought_rises kind j x y : 0 <= scale_of kind -> x <= y -> brought kind j x <= brought kind j y.
  Proof. destruct kind; cbn [scale_of brought]; nra. Qed.

  Theorem day_price_rises C C' : valid_day -> (forall j, In j (upto n) -> m <= C j /\ C j <= C' j) ->
    day_price D C <= day_price D C'.
  Proof.
    intros [[_ Rise] Maximum] Early. rewrite !day_price_terms. destruct (maximum_of D) as [kind|].
    - destruct (Maximum kind eq_refl) as [Some Scale].
      enough (forall j, In j (upto n) -> brought kind j (C j) <= greatest (fun j => brought kind j (C' j)) n) as All
        by (apply greatest_le; split; [apply All; index|easy]).
      intros j J. eapply Qle_trans; [|now apply (below_greatest _ _ j)]. apply brought_rises; [easy|now apply Early].
    - apply sum_le. intros j J. apply Rise; now try apply Early.
  Qed.

  (** [day_price], as the checker computes it. *)
  Definition price_up (C : nat -> Q) : Q :=
    match maximum_of D with
    | Some kind => Qred (fold_back Qmax (brought kind 1 (C 1%nat)) (mapped (fun j => brought kind j (C j)) (range 1 n)))
    | None => let common := common_shape D in add_up (fun j => cost_at D common j (C j)) (range 1 n)
    end.

  Lemma price_up_correct C C' : (forall j, C j = C' j) -> price_up C == day_price D C'.
  Proof.
    intros Same. unfold price_up. rewrite day_price_terms, range_upto. destruct (maximum_of D) as [kind|].
    - rewrite Qred_correct, fold_back_right, mapped_map, Same. unfold greatest.
      erewrite map_ext; [reflexivity|]. intros. cbv beta. now rewrite Same.
    - cbv zeta. rewrite add_up_sum. apply sum_ext. intros. now rewrite Same, cost_at_correct.
  Qed.

  (** * A day that states nothing more than its instance *)

  Theorem plain_day_is_its_instance : always_open = true -> maximum_of D = None ->
    (forall s, allowed D s <-> feasible D s) /\ (forall s, day_cost D s = cost D s) /\
    (forall b, day_bound D b <-> lower_bound D b) /\ (forall s, day_optimal D s <-> optimal D s) /\
    (forall s times, day_meets D s times <-> meets D s times).
  Proof.
    intros Open Sum. pose proof (fun s => always_open_allowed s Open) as Same.
    unfold day_optimal, optimal, day_meets, meets, day_bound, lower_bound, day_cost, day_price, cost. rewrite Sum.
    clear Open Sum. setoid_rewrite Same. intuition.
  Qed.
End Day.

Definition any_time (I : instance) : day :=
  {| instance_of := I; hours_of := fun _ => Build_hours None None []; breaks := []; maximum_of := None;
     max_wait := None |}.

Lemma any_time_open I : always_open (any_time I) = true.
Proof. now apply forallb_forall. Qed.
