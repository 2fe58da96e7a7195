(** The certificate [period-tree]: a search over the periods in which jobs complete and over counts of
    the jobs that are complete, with prices for single periods at its leaves.

    Every job pays for the cheapest m open periods that it could take, and the price of all m places of
    each period is refunded. If the jobs must pay more than is refunded, the case has no schedule. *)

From Unitshop Require Export Periods PeriodCounts CheapestStays EndlessUnits Trees.

Inductive period_split := JobBy (j : nat) (at_most : Q) | CountBy (t : nat) (at_most : Q).
Record period_leaf := { for_periods : multipliers; for_most : multipliers; for_least : multipliers; crowded : bool }.

(** * Ranges, for keys that may be far apart *)

(** The least value, and the greatest if there is one. *)
Definition span := (nat * option nat)%type.

(** A key's binary digits are its path. A key that was never set has every value in its range. *)
Inductive spans := Unlimited | Branch (even : spans) (here : span) (odd : spans).

Definition parts (s : spans) : spans * span * spans :=
  match s with Unlimited => (Unlimited, (O, None), Unlimited) | Branch l x r => (l, x, r) end.

Fixpoint span_along (path : positive) (s : spans) : span :=
  match s with
  | Unlimited => (O, None)
  | Branch l x r => match path with xH => x | xO p => span_along p l | xI p => span_along p r end
  end.

Fixpoint set_along (path : positive) (s : spans) (y : span) : spans :=
  let '(l, x, r) := parts s in
  match path with xH => Branch l y r | xO p => Branch (set_along p l y) x r | xI p => Branch l x (set_along p r y) end.

Definition path_of (k : nat) : positive := Z.to_pos (Z.of_nat (S k)).
Definition span_at (s : spans) (k : nat) : span := span_along (path_of k) s.

Lemma span_set_along p : forall s y q, span_along q (set_along p s y) = if (p =? q)%positive then y else span_along q s.
Proof. induction p; intros [] y [q|q|]; cbn; rewrite ?IHp; try easy; now destruct q. Qed.

Definition in_spans (s : spans) (value : nat -> nat) : Prop :=
  forall k, (fst (span_at s k) <= value k)%nat /\ reaches (snd (span_at s k)) (value k).

(** Cuts range [k] after [at_most]. Either part may be empty. *)
Definition cut_span (s : spans) (k : nat) (at_most : Q) : option (spans * spans) :=
  if is_integerb at_most && nameable at_most then
    let (a, b) := span_at s k in
    let x := to_nat at_most in
    Some (set_along (path_of k) s (a, sooner b (Some x)), set_along (path_of k) s (Nat.max a (S x), b))
  else None.

Lemma cut_span_covers s value k at_most first second : in_spans s value ->
  cut_span s k at_most = Some (first, second) ->
  in_spans first value \/ in_spans second value.
Proof.
  unfold cut_span. intros Inside. pose proof (Inside k) as [Low High]. destruct (_ && _); [|easy].
  destruct (span_at s k) as [a b]. intros [= <- <-]. cbn [fst snd] in *.
  destruct (le_lt_dec (value k) (to_nat at_most)); [left|right]; intros i; unfold span_at; rewrite span_set_along;
    (destruct (Pos.eqb_spec (path_of k) (path_of i)) as [Same|]; [|apply Inside]);
    (assert (i = k) as -> by (unfold path_of in Same; lia)); cbn [fst snd]; rewrite ?reaches_sooner; intuition lia.
Qed.

Record period_case := { completes : spans; complete_by : spans }.

(** * Multipliers for periods *)

Lemma formed_le l g h : periods_formed l = true -> (forall t, (1 <= t)%nat -> g t <= h t) -> weigh g l <= weigh h l.
Proof.
  intros Formed L. apply sum_le. intros e E. eapply forallb_forall in Formed; [|apply E]. tests.
  specialize (L (fst e) ltac:(easy)). nra.
Qed.

Lemma gather_within l test : periods_formed l = true -> 0 <= gather test l /\ gather test l <= weigh (fun _ => 1) l.
Proof.
  intros Formed. rewrite <- (Qmult_1_r (gather _ _)), gather_weigh. split.
  - apply Qle_trans with (weigh (fun _ => 0) l); [unfold weigh; rewrite sum_zero; intros; lra|].
    apply formed_le; [easy|]. intros. destruct (test t); lra.
  - apply formed_le; [easy|]. intros. destruct (test t); lra.
Qed.

Definition price_of (l : period_leaf) (t : nat) : Q := gather (fun k => k =? t) (for_periods l).
Definition counted_at (l : period_leaf) (c : nat) : Q :=
  gather (fun k => c <=? k)%nat (for_most l) - gather (fun k => c <=? k)%nat (for_least l).

Definition price_rises (l : period_leaf) : multipliers :=
  fold_back (fun '(k, v) rest => ((k - 1)%nat, - v) :: (k, v) :: rest) [] (for_periods l).
Definition count_rises (l : period_leaf) : multipliers :=
  fold_back (fun '(k, v) rest => (k, - v) :: rest) (for_most l) (for_least l).

Lemma prices_described l : describes (stair_at (stair_lookup (price_rises l))) (price_of l).
Proof.
  apply stair_at_describes. intros t T. unfold price_of, price_rises. rewrite fold_back_right.
  induction (for_periods l) as [|[k v] rest IH]; [easy|]. cbn [fold_right]. rewrite !gather_cons, IH.
  cases; lia || ring.
Qed.

Lemma counts_described l : describes (stair_at (stair_lookup (count_rises l))) (counted_at l).
Proof.
  apply stair_at_describes. intros t _. unfold counted_at, count_rises. rewrite fold_back_right.
  induction (for_least l) as [|[k v] rest IH]; cbn [fold_right]; [change (gather _ []) with 0; ring|].
  rewrite !gather_cons, <- IH. cases; ring.
Qed.

(** By job: [l] with multipliers for that job's completion in the place of those for counts. *)
Definition job_leaves (k : counting) (l : period_leaf) : table period_leaf :=
  let most := by_job k (for_most l) in
  let least := by_job k (for_least l) in
  Rule (fun j => {| for_periods := for_periods l; for_most := get most j; for_least := get least j;
                    crowded := crowded l |}).

(** What such a leaf charges for each completion time, the most that it refunds, and how often the charge changes. *)
Definition charges_of (l : period_leaf) : (nat -> Q * option nat) * Q * nat :=
  (stair_at (stair_lookup (count_rises l)), weigh_up (fun _ => 1) (for_least l),
   (size (for_most l) + size (for_least l))%nat).

(** * Closed periods *)

(** If period [c] is inside an interval, the last period of that interval. *)
Definition closure (closed : lookup (Q * Q)) (c : nat) : option nat :=
  match first_passing (qle c) closed with Some (a, b) => if qle c a then None else Some (to_nat b) | None => None end.

Lemma closure_sound l c last : closure (interval_lookup l) c = Some last ->
  (c <= last)%nat /\ exists a b, In (a, b) l /\ a < c /\ last <= b.
Proof.
  unfold closure, interval_lookup. rewrite first_passing_finds by apply at_least_upward.
  destruct (find _ _) as [[a b]|] eqn:Found; [|easy]. apply find_some in Found as [Listed Ends].
  rewrite sort_permutation in Listed. rewrite qle_eq in *. cbn [snd] in Ends. tests. cases; [easy|]. intros [= <-].
  apply Qfloor_resp_le in Ends. unfold Q_of_nat in Ends. rewrite Qfloor_Z in Ends. unfold to_nat. split; [lia|].
  exists a, b. repeat split; [easy..|]. unfold Q_of_nat. rewrite Z2Nat.id by lia. apply Qfloor_le.
Qed.

Section Certificate.
  Variable D : day.
  (** With [Some b], the tree is about the schedules whose maximum is less than [b]. *)
  Variable under : option Q.
  Variable listed : list (list count_term).
  Notation n := (jobs D).
  Notation m := (machines D).

  Definition period_divide (k : counting) (c : period_case) (s : period_split) : option (period_case * period_case) :=
    let both make := option_map (fun '(first, second) => (make first, make second)) in
    match s with
    | JobBy j at_most =>
        if between 1 n j
        then both (fun r => {| completes := r; complete_by := complete_by c |}) (cut_span (completes c) j at_most)
        else None
    | CountBy t at_most =>
        if is_count k t
        then both (fun r => {| completes := completes c; complete_by := r |}) (cut_span (complete_by c) t at_most)
        else None
    end.

  Definition offered (k : counting) (c : period_case) (l : period_leaf) : Q :=
    weigh_up (fun _ => m) (for_periods l)
    + weigh_up (fun t => let top := top_of k t in
                         match snd (span_at (complete_by c) t) with Some x => Nat.min x top | None => top end)
        (for_most l)
    - weigh_up (fun t => fst (span_at (complete_by c) t)) (for_least l).

  (** What all leaves share: the shape of the costs, each job's closed times and the breaks, each with their number,
      and the counts. *)
  Record prepared := {
    shared_shape : option shape; away_of : table (lookup (Q * Q) * nat); paused : lookup (Q * Q) * nat;
    counted_by : counting }.

  Definition prepare : prepared :=
    let ready l := (interval_lookup l, size l) in
    {| shared_shape := common_shape D; away_of := tabulate n (fun j => ready (away (hours_of D j)));
       paused := ready (breaks D); counted_by := counting_of n listed |}.

  Definition too_late (j : nat) (last : option nat) : nat -> bool :=
    let due_by := deadline (hours_of D j) in
    let capped := match maximum_of D, under with
                  | Some kind, Some b => fun c : nat => qle b (brought D kind j c)
                  | _, _ => fun _ => false
                  end in
    fun c => negb (if_given last (Nat.leb c) && if_given due_by (qle c)) || capped c.

  (** The sum of what each job must pay at least, or [None] if some job cannot complete. *)
  Definition paid (p : prepared) (c : period_case) (l : period_leaf) : option Q :=
    let prices := stair_at (stair_lookup (price_rises l)) in
    let common := charges_of l in
    let own := job_leaves (counted_by p) l in
    let changes := (2 * size (for_periods l) + 2 + snd (paused p))%nat in
    let stay := stay_periods D in
    total (fun j =>
      let (first, last) := span_at (completes c) j in
      let '(counts, refund, steps) := if is_alike (counted_by p) then common else charges_of (get own j) in
      let (absent, absences) := get (away_of p) j in
      let closed t := match closure absent t with None => closure (fst (paused p)) t | found => found end in
      let w := weight D j in
      let s := shape_of D (shared_shape p) j in
      let cost t := if crowded l then 0 else w * shape_at s (Nat.max t m) in
      let fuel := (S m * S (changes + steps + absences))%nat in
      cheapest_choice stay m (first - 1) (too_late j last) closed cost prices counts refund fuel) (range 1 n).

  Definition is_sum : bool := if maximum_of D then false else true.

  (** [None] if the leaf breaks a rule, and [Some None] if its case is empty. *)
  Definition judge_period_leaf (p : prepared) (c : period_case) (l : period_leaf) : option (option Q) :=
    let all_counts := forallb (fun e => is_count (counted_by p) (fst e)) in
    if periods_formed (for_periods l) && periods_formed (for_most l) && periods_formed (for_least l) &&
       (all_counts (for_most l) && all_counts (for_least l) && (crowded l || is_sum)) then
      match shift (- offered (counted_by p) c l) (paid p c l) with
      | Some excess => if crowded l then if 0 <? excess then Some None else None else Some (Some excess)
      | None => Some None
      end
    else None.

  (** [None] if the tree breaks a rule, and [Some None] if it proves that there is no schedule. *)
  Definition period_tree_bound (unit : option Q) (nodes : list (node period_split period_leaf)) : option (option Q) :=
    let p := prepare in
    if terms_formed n listed && integer_times D && if_given under (fun _ => negb is_sum) &&
       if_given unit (fun u => is_sum && unit_always_fits D (shared_shape p) u) then
      option_map
        (fun least => lesser under match unit with Some u => option_map (round_up_to u) least | None => least end)
        (least_leaf (period_divide (counted_by p)) (judge_period_leaf p)
           {| completes := Unlimited; complete_by := Unlimited |} nodes)
    else None.

  Section Plan.
    Variables (takes : nat -> nat -> Q) (C : nat -> nat).
    Hypothesis Valid : valid_day D.
    Hypothesis T : period_plan D takes C.

    Hypothesis Terms : terms_formed n listed = true.

    Let counts := counting_of n listed.
    Let done_by : nat -> nat := count_value n listed C.
    Let period_holds (c : period_case) : Prop := in_spans (completes c) C /\ in_spans (complete_by c) done_by.
    Let charged (l : period_leaf) (j : nat) : Q :=
      counted_at (get (job_leaves counts l) j) (C j) + prefix (fun t => price_of l t * takes j t) (C j).

    (** Soundness of the prices of periods. *)
    Theorem period_duality c l : period_holds c -> periods_formed (for_periods l) = true ->
      periods_formed (for_most l) = true -> periods_formed (for_least l) = true ->
      sum (charged l) (upto n) <= offered counts c l.
    Proof.
      intros [_ Counts] Periods Most Least. unfold charged, offered, counted_at, counts.
      cbn [job_leaves get for_most for_least]. cbv zeta.
      rewrite sum_add, sum_sub, !(sum_counted _ _ Terms), !weigh_up_weigh. fold done_by.
      assert (sum (fun j => prefix (fun t => price_of l t * takes j t) (C j)) (upto n)
              <= weigh (fun _ => m) (for_periods l)).
      { eapply Qle_trans; [|apply (formed_le _ _ _ Periods (takes_places _ _ _ T))]. rewrite <- sum_weigh.
        apply sum_le. intros j _. unfold prefix, price_of. rewrite (sum_gather (fun t k => k =? t)).
        apply (formed_le _ _ _ Periods). intros t Positive.
        destruct (le_lt_dec t (C j)); [rewrite sum_single by index; lra|].
        rewrite sum_zero by (intros; cases; [index|easy]). destruct (takes_open _ _ _ T j t) as [|[]]; lra. }
      assert (weigh (fun t => fst (span_at (complete_by c) t)) (for_least l)
              <= weigh (fun t => done_by t) (for_least l))
        by (apply formed_le; [easy|]; intros; apply nat_le, Counts).
      set (upper := weigh _ (for_most l)) at 2. enough (weigh (fun t => done_by t) (for_most l) <= upper) by lra.
      apply formed_le; [easy|]. intros t _. pose proof (count_value_top n listed C t) as Top. fold done_by in Top.
      destruct (Counts t) as [_ High]. destruct (snd (span_at _ t)); apply nat_le; cbn in High; lia.
    Qed.

    Hypothesis Under : forall b, under = Some b -> day_price D C < b.

    Lemma in_time j last c : In j (upto n) -> reaches last (C j) -> (c <= C j)%nat -> too_late j last c = false.
    Proof.
      intros J Range Early. pose proof (nat_le _ _ Early). pose proof (takes_last _ _ _ T j J).
      destruct (takes_open _ _ _ T j (C j)) as [|(_ & Deadline & _)]; [lra|].
      apply orb_false_iff. split.
      - apply negb_false_iff, andb_true_iff. split; apply if_given_iff; intros t E.
        + subst. apply Nat.leb_le. cbn in Range. lia.
        + rewrite qle_eq. apply Deadline in E. apply Qle_bool_iff. lra.
      - pose proof (valid_maximum D Valid) as Scale. revert Under. rewrite day_price_terms.
        destruct (maximum_of D) as [kind|], under as [b|]; try easy. intros Less. specialize (Less b eq_refl).
        pose proof (below_greatest (fun j => brought D kind j (C j)) n j J).
        pose proof (brought_rises D kind j c (C j) (proj2 (Scale kind eq_refl))). cbv beta in *.
        rewrite qle_eq. apply Qleb_false. lra.
    Qed.

    Lemma closed_not_taken j l c last : incl l (away (hours_of D j) ++ breaks D) ->
      closure (interval_lookup l) c = Some last ->
      (c <= last)%nat /\ forall t, (c <= t <= last)%nat -> takes j t == 0.
    Proof.
      intros Part (Later & a & b & Listed%Part & A & B)%closure_sound. split; [easy|]. intros t [?%nat_le ?%nat_le].
      destruct (takes_open _ _ _ T j t) as [|(_ & _ & Open)]; [easy|]. apply Open in Listed. lra.
    Qed.

    Lemma paid_below c l : period_holds c -> periods_formed (for_periods l) = true ->
      periods_formed (for_most l) = true -> periods_formed (for_least l) = true ->
      below (paid prepare c l) (sum (fun j => (if crowded l then 0 else job_cost D j (C j)) + charged l j) (upto n)).
    Proof.
      intros [Times _] Periods Most Least. unfold paid. cbv zeta. rewrite range_upto. apply below_total. intros j J.
      destruct (Times j) as [Low High], (span_at _ j) as [first last].
      cbn [prepare away_of paused shared_shape counted_by fst snd] in *. fold counts.
      set (own := get (job_leaves counts l) j).
      replace (if is_alike counts then charges_of l else charges_of own) with (charges_of own).
      2:{ destruct (is_alike counts) eqn:Alike; [|easy]. unfold own, counts. cbn [job_leaves get].
          rewrite !alike_by_job by easy. now destruct l. }
      apply (by_job_formed _ _ Terms _ j) in Most, Least. unfold charges_of.
      change (periods_formed (for_most own) = true) in Most. change (periods_formed (for_least own) = true) in Least.
      rewrite get_tabulate. pose proof (period_plan_least _ _ _ j T J) as Enough. pose proof (some_machine D Valid).
      eapply below_le;
        [apply cheapest_choice_below
           with (price := price_of l) (counted := counted_at own) (takes := takes j) (C := C j)|].
      - apply prices_described.
      - apply counts_described.
      - intros. now apply gather_within.
      - rewrite weigh_up_weigh. unfold counted_at. pose proof (gather_within _ (fun k => C j <=? k)%nat Most).
        pose proof (gather_within _ (fun k => C j <=? k)%nat Least). lra.
      - intros t. destruct (takes_open _ _ _ T j t); tauto.
      - now apply T.
      - now apply T.
      - lia.
      - intros. now apply in_time.
      - intros t Early. destruct (crowded l); [lra|]. apply (cost_at_rises D Valid j); [easy|apply nat_le; lia..].
      - intros t e. destruct (closure (interval_lookup (away _)) t) eqn:Away; [rewrite <- Away|];
          apply closed_not_taken; auto with datatypes.
      - intros t k. now apply T.
      - unfold charged. cbv beta. fold own. rewrite Nat.max_l by easy. destruct (crowded l); [lra|].
        rewrite cost_at_correct. unfold cost_at. lra.
    Qed.

    Lemma period_leaf_below c l bound : period_holds c -> judge_period_leaf prepare c l = Some bound ->
      below bound (day_price D C).
    Proof.
      intros Holds. unfold judge_period_leaf. cbv zeta. change (counted_by prepare) with counts.
      destruct (_ && _) eqn:Ok; [|easy].
      apply andb_true_iff in Ok as [[[Periods Most]%andb_true_iff Least]%andb_true_iff [_ Kind]%andb_true_iff].
      assert (Excess : below (shift (- offered counts c l) (paid prepare c l)) (if crowded l then 0 else price D C)).
      { eapply below_shift; [now apply paid_below|]. pose proof (period_duality c l Holds Periods Most Least).
        rewrite sum_add. destruct (crowded l); [rewrite sum_const|unfold price]; lra. }
      destruct (shift _ _) as [excess|]; [|easy]. cbn [below] in Excess. destruct (crowded l); [cases; easy || lra|].
      intros [= <-]. unfold is_sum, day_price in *. now destruct (maximum_of D).
    Qed.

    Lemma period_divide_covers c s first second : period_holds c ->
      period_divide counts c s = Some (first, second) -> period_holds first \/ period_holds second.
    Proof.
      intros [Times Counts]. unfold period_holds.
      destruct s; cbn [period_divide]; [destruct (between _ _ _)|destruct (is_count _ _)]; try easy;
        (destruct (cut_span _ _ _) as [[]|] eqn:Cut; [|easy]); intros [= <- <-]; cbn [completes complete_by].
      - apply (cut_span_covers _ _ _ _ _ _ Times) in Cut. tauto.
      - apply (cut_span_covers _ _ _ _ _ _ Counts) in Cut. tauto.
    Qed.

    Lemma period_tree_below unit nodes bound : period_tree_bound unit nodes = Some bound -> below bound (day_price D C).
    Proof.
      unfold period_tree_bound. destruct (_ && _) eqn:Ok; [|easy]. apply andb_true_iff in Ok as [_ Fits].
      destruct (least_leaf _ _ _ _) as [least|] eqn:Found; [|easy]. intros [= <-]. apply below_lesser. right.
      apply (least_leaf_sound _ _ period_holds _ _ _ _ period_divide_covers period_leaf_below) in Found.
      2: split; intros k; unfold span_at; destruct (path_of k); cbn; lia.
      destruct unit as [u|], least as [b|]; try easy.
      apply andb_true_iff in Fits as [Sum [U All]%unit_always_fits_sound].
      apply round_up_below; [easy| |easy]. unfold is_sum, day_price in *. destruct (maximum_of D); [easy|].
      apply (integer_equal (sum (fun j => / u * job_cost D j (C j)) (upto n))); [rewrite sum_scale; apply Qmult_comm|].
      apply sum_integer. intros j J. now apply All, (period_plan_least _ _ _ j T).
    Qed.
  End Plan.

  (** A bound holds for every allowed schedule, and [None] for none. *)
  Theorem period_tree_bound_sound unit nodes bound s : valid_day D -> period_tree_bound unit nodes = Some bound ->
    allowed D s -> below bound (day_cost D s).
  Proof.
    intros V Bound Allowed. pose proof Bound as Form. unfold period_tree_bound in Form.
    destruct (terms_formed n listed) eqn:Terms; [|easy]. destruct (integer_times D) eqn:Integer; [|easy].
    destruct (allowed_period_plan D s Integer Allowed (some_machine D V)) as (takes & C & T & Early).
    apply below_le with (day_price D C).
    2: { apply day_price_rises; [easy|]. intros j J. split; [now apply nat_le, (period_plan_least _ _ _ j T)|easy]. }
    pose proof (fun Under => period_tree_below takes C V T Terms Under unit nodes bound Bound) as Leaves.
    destruct under as [b|]; [|now apply Leaves].
    destruct (Qlt_le_dec (day_price D C) b); [apply Leaves; now intros ? [= <-]|].
    destruct (_ && _); [|easy]. destruct (least_leaf _ _ _ _); [|easy]. cbn [option_map] in Form.
    apply (f_equal (fun o => match o with Some x => x | None => None end)) in Form. rewrite <- Form.
    apply below_lesser. now left.
  Qed.
End Certificate.
