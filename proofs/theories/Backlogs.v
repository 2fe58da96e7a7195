(** Dynamic programming over backlogs, for any charges.

    On k + 1 machines, step s chooses the backlog at time s + k. It is at most one more than the backlog before and
    at most k, and with the k before it must reach the sum [needed]. A state is the last k backlogs, latest first, and
    an estimate. Recursion.v says what all this has to do with schedules. *)

From Unitshop Require Export Sums Table.

Definition backlog_state : Type := list nat * Q.

Definition most_states : Z := 500000.
Definition too_many (l : list backlog_state) : bool := Z.ltb most_states (Z.of_nat (size l)).

(** The states come in such an order that equal ones are neighbours. Soundness does not depend on that. *)
Definition push_state (past : list nat) (v : Q) (l : list backlog_state) : list backlog_state :=
  match l with
  | (other, w) :: rest =>
      if list_eq_dec Nat.eq_dec past other then if qle w v then l else (past, v) :: rest else (past, v) :: l
  | [] => [(past, v)]
  end.

Definition has_state (past : list nat) (z : Q) (l : list backlog_state) : Prop := exists v, In (past, v) l /\ v <= z.

Lemma push_keeps past z other w l : has_state past z l -> has_state past z (push_state other w l).
Proof.
  intros (v & Here & L). destruct l as [|[first u] rest]; [easy|]. cbn [push_state]. rewrite qle_eq.
  destruct (list_eq_dec _ _ _) as [->|]; [cases|]; try (exists v; split; [auto with datatypes|easy]; fail).
  destruct Here as [[= -> ->]|]; [exists w; split; [now left|lra]|exists v; split; [now right|easy]].
Qed.

Lemma push_has past z v l : v <= z -> has_state past z (push_state past v l).
Proof.
  intros L. destruct l as [|[first u] rest]; cbn [push_state]; [|rewrite qle_eq; destruct (list_eq_dec _ _ _) as [->|]];
    cases; eexists; (split; [now left|lra]).
Qed.

(** A property that every step of a loop keeps, and that one step brings about. *)
Lemma fold_reaches {A B} (P : B -> Prop) (step : B -> A -> B) a l :
  (forall b x, P b -> P (step b x)) -> (forall b, P (step b a)) -> In a l -> forall b, P (fold_left step l b).
Proof.
  intros Keeps Reaches. induction l as [|x l IH] using rev_ind; [easy|]. intros Here b. rewrite fold_left_app.
  apply in_app_or in Here as [|[->|[]]]; cbn; auto.
Qed.

Lemma fold_keeps {A B} (P : B -> Prop) (step : B -> A -> B) l :
  (forall b x, P b -> P (step b x)) -> forall b, P b -> P (fold_left step l b).
Proof. intros Keeps. induction l; cbn; auto. Qed.

(** b(s) + ... + b(s + count - 1) *)
Definition run_sum (b : nat -> nat) (s count : nat) : nat := list_sum (map b (seq s count)).

Lemma run_sum_first b s count : run_sum b s (S count) = (b s + run_sum b (S s) count)%nat.
Proof. reflexivity. Qed.

Lemma run_sum_last b s count : run_sum b s (S count) = (run_sum b s count + b (s + count))%nat.
Proof. unfold run_sum. rewrite seq_S, map_app, list_sum_app. cbn. lia. Qed.

Lemma run_sum_sum b count : forall s, run_sum b s count == sum (fun t => b t) (seq s count).
Proof. induction count as [|c IH]; intros; [easy|]. rewrite run_sum_first, nat_add, IH. cbn [seq].
       now rewrite sum_cons. Qed.

Section Sweep.
  Variables (n k needed : nat).
  (** For each step: the charge for a backlog, the price of the sum's slack, and whether the backlog must grow. *)
  Variables (charge : nat -> nat -> Q) (rate : nat -> Q) (free : nat -> bool).
  Variable under : option Q.

  Definition grown (b : nat) : nat := Nat.min (S b) k.

  (** * The least charges to come *)

  Definition look_back (s : nat) (later : table Q) : table Q :=
    let both b := qadd (charge s b) (get later b) in
    if free s then tabulate k (fun p => both (grown p))
    else let least := scan k (fun b before => Qmin before (both b)) (both O) in Rule (fun p => get least (grown p)).

  (** Entry [i] is for the last [i] steps, and is indexed by the backlog before them. *)
  Definition prospects : table (table Q) := scan n (fun i => look_back (S n - i)) (Rule (fun _ => 0)).

  Lemma get_prospects i : get prospects i = iterate (fun i => look_back (S n - i)) (Rule (fun _ => 0)) i.
  Proof. apply (scan_induction (fun i t => t = iterate _ _ i)); [easy|now intros ? ? ->]. Qed.

  Lemma look_back_le s later p b : (b <= grown p)%nat -> (free s = true -> b = grown p) ->
    get (look_back s later) p <= charge s b + get later b.
  Proof.
    unfold look_back. intros L Forced. destruct (free s); [rewrite get_tabulate, <- Forced, qadd_eq by easy; lra|].
    cbn [get]. revert L. generalize (grown p). intros top.
    apply (scan_induction (fun i v => (b <= i)%nat -> v <= charge s b + get later b)).
    - intros ->%Nat.le_0_r. rewrite qadd_eq. lra.
    - intros i v IH L. destruct (Nat.eq_dec b (S i)) as [<-|]; [rewrite <- qadd_eq; apply Q.le_min_r|].
      eapply Qle_trans; [apply Q.le_min_l|apply IH; lia].
  Qed.

  (** * One step *)

  (** Every sum is reached if [b] comes next, and grows as fast as it can from then on. *)
  Fixpoint goes_on (oldest_first : list nat) (total b : nat) : bool :=
    match oldest_first with
    | [] => true
    | oldest :: rest => (needed <=? total + b)%nat && goes_on rest (total + b - oldest) (grown b)
    end.

  Definition hopeless (v : Q) : bool := match under with Some u => qle u v | None => false end.

  Definition offer (forced : bool) (b : nat) (added : Q) (l : list backlog_state) (st : backlog_state) :=
    let (past, base) := st in
    let v := qadd base added in
    if hopeless v then l else
    if forced || (b <=? S (hd O past))%nat && goes_on (rev' past) (list_sum past) b
    then push_state (removelast (b :: past)) v l else l.

  Definition next_states (s : nat) (now later : table Q) (states : list backlog_state) : list backlog_state :=
    let price := rate s in
    let rebase (st : backlog_state) :=
      (fst st, qadd (qsub (snd st) (get now (hd O (fst st)))) (price * qsub (list_sum (fst st)) needed)) in
    let based := mapped rebase states in
    let added := tabulate k (fun b => qadd (qadd (charge s b) (get later b)) (price * b)) in
    if free s then fold_left (fun l st => let b := grown (hd O (fst st)) in offer true b (get added b) l st) based []
    else fold_left (fun l b => if too_many l then l else fold_left (offer false b (get added b)) based l)
           (range 0 k) [].

  Definition sweep_steps (ahead : table (table Q)) (first : list backlog_state) (steps : list nat) :=
    fold_left (fun states s =>
      match states with
      | Some l => let next := next_states s (get ahead (S n - s)) (get ahead (n - s)) l in
                  if too_many next then None else Some next
      | None => None
      end) steps (Some first).

  (** The least total, but at most [under]. [None] if there are too many states. The backlog at time t <= k is t. *)
  Definition sweep (origin : Q) : option Q :=
    let ahead := prospects in
    match sweep_steps ahead [(rev (upto k), qadd origin (get (get ahead n) k))] (range 1 n) with
    | Some states => lesser under (minimum (fun st => Some (snd st)) states)
    | None => None
    end.

  Lemma offer_keeps past z forced b added l st : has_state past z l -> has_state past z (offer forced b added l st).
  Proof. destruct st. cbn [offer]. destruct (hopeless _); [easy|]. destruct (_ || _); auto using push_keeps. Qed.

  (** * Soundness *)

  Variables (b : nat -> nat) (origin : Q).
  Hypothesis K : (1 <= k)%nat.
  Hypothesis Start : forall t, (t <= k)%nat -> b t = t.
  Hypothesis Grows : forall t, (b (S t) <= grown (b t))%nat.
  Hypothesis Forced : forall s, free (S s) = true -> b (S s + k) = grown (b (s + k)).
  Hypothesis Sums : forall s, (needed <= run_sum b s (S k))%nat.
  Hypothesis Rates : forall s, 0 <= rate s.

  Definition incurred (s : nat) : Q := charge s (b (s + k)) + rate s * (run_sum b s (S k) - needed).

  Let past (s : nat) : list nat := rev (map b (seq (S s) k)).
  Let estimate (s : nat) : Q := origin + prefix incurred s + get (get prospects (n - s)) (b (s + k)).

  Lemma past_latest s : hd O (past s) = b (s + k).
  Proof. unfold past. destruct k as [|j]; [lia|]. rewrite seq_S, map_app, rev_app_distr. cbn. f_equal. lia. Qed.

  Lemma past_next s : removelast (b (S s + k) :: past s) = past (S s).
  Proof.
    unfold past. rewrite <- rev_unit. change [b (S s + k)] with (map b [S s + k]%nat). rewrite <- map_app, <- seq_S.
    apply removelast_last.
  Qed.

  Lemma past_sum s : list_sum (past s) = run_sum b (S s) k.
  Proof. apply Permutation_list_sum, Permutation_sym, Permutation_rev. Qed.

  Lemma goes_on_true count : forall s total next, (run_sum b s k <= total)%nat -> (b (s + k) <= next)%nat ->
    goes_on (map b (seq s count)) total next = true.
  Proof.
    induction count as [|count IH]; intros s total next Total Next; [easy|]. cbn [seq map goes_on].
    pose proof (Sums s). pose proof (run_sum_first b s k). pose proof (run_sum_last b s k).
    rewrite IH; [cases; easy || lia|lia|]. pose proof (Grows (s + k)). unfold grown in *. cbn [plus]. lia.
  Qed.

  Lemma estimate_rises s : (s < n)%nat -> estimate s <= estimate (S s).
  Proof.
    intros L. unfold estimate. rewrite prefix_S. replace (n - s)%nat with (S (n - S s)) by lia.
    rewrite (get_prospects (S _)). cbn [iterate]. rewrite <- get_prospects.
    replace (S n - S (n - S s))%nat with (S s) by lia.
    pose proof (look_back_le (S s) (get prospects (n - S s)) _ _ (Grows (s + k)) (Forced s)) as Least.
    pose proof (nat_le _ _ (Sums (S s))). pose proof (Rates (S s)). unfold incurred at 3. cbn [plus] in *. nra.
  Qed.

  Lemma estimate_last : estimate n == origin + prefix incurred n.
  Proof. unfold estimate. rewrite Nat.sub_diag, get_prospects. cbn [iterate get]. ring. Qed.

  Lemma estimate_le s : (s <= n)%nat -> estimate s <= estimate n.
  Proof.
    intros L. enough (All : forall j, (s <= j)%nat -> (j <= n)%nat -> estimate s <= estimate j) by auto.
    induction 1 as [|j ? IH]; intros; [lra|]. eapply Qle_trans; [apply IH|apply estimate_rises]; lia.
  Qed.

  Lemma next_states_have s l : (s < n)%nat -> ~ below under (estimate n) -> has_state (past s) (estimate s) l ->
    let next := next_states (S s) (get prospects (n - s)) (get prospects (n - S s)) l in
    too_many next = true \/ has_state (past (S s)) (estimate (S s)) next.
  Proof.
    intros L Hope (v & Here & V). unfold next_states. cbv zeta. rewrite mapped_map. set (added := tabulate _ _).
    set (rebase := fun st : backlog_state => _). apply (in_map rebase) in Here.
    assert (Offer : forall forced l, has_state (past (S s)) (estimate (S s))
                                       (offer forced (b (S s + k)) (get added (b (S s + k))) l (rebase (past s, v)))).
    { intros forced rest. unfold rebase, offer. cbn [fst snd]. set (w := qadd _ _).
      assert (W : w <= estimate (S s)).
      { unfold w, added, estimate in *. rewrite get_tabulate, past_latest, past_sum, prefix_S. plain.
        unfold incurred at 2. rewrite run_sum_last, nat_add. lra. }
      replace (hopeless w) with false.
      2:{ pose proof (estimate_le (S s) L). unfold hopeless. destruct under; [|easy]. rewrite qle_eq. cases; [|easy].
          destruct Hope. cbn [below]. lra. }
      unfold rev'. rewrite <- rev_alt, past_latest, past_sum, past_next. unfold past at 2.
      rewrite rev_involutive, goes_on_true, (proj2 (Nat.leb_le _ _)), orb_true_r by
        (pose proof (Grows (s + k)); unfold grown in *; cbn [plus]; lia).
      now apply push_has. }
    destruct (free (S s)) eqn:Free.
    - right. apply fold_reaches with (3 := Here); [intros; now apply offer_keeps|].
      intros rest. cbn [rebase fst]. rewrite past_latest, <- Forced by easy. apply Offer.
    - apply (fold_reaches (fun l => too_many l = true \/ has_state _ _ l)) with (a := b (S s + k)).
      + intros rest x. destruct (too_many rest) eqn:Many; [now left|]. intros [|]; [easy|right].
        apply fold_keeps; [intros; now apply offer_keeps|easy].
      + intros rest. destruct (too_many rest) eqn:Many; [now left|right].
        apply fold_reaches with (3 := Here); [intros; now apply offer_keeps|apply Offer].
      + pose proof (Grows (s + k)). unfold grown in *. cbn [plus]. index.
  Qed.

  Theorem sweep_sound bound : sweep origin = Some bound -> bound <= origin + prefix incurred n.
  Proof.
    unfold sweep. rewrite range_upto, <- estimate_last. set (first := [_]).
    destruct (sweep_steps _ _ _) as [states|] eqn:Run; [|easy]. intros Bound.
    change (below (Some bound) (estimate n)). rewrite <- Bound. apply below_lesser.
    assert (below under (estimate n) \/ ~ below under (estimate n)) as [|Hope]; [|now left|right].
    { destruct under as [u|]; cbn [below]; [|tauto]. destruct (Qlt_le_dec (estimate n) u); [right; lra|now left]. }
    enough (All : forall s l, (s <= n)%nat -> sweep_steps prospects first (upto s) = Some l ->
                    has_state (past s) (estimate s) l).
    { destruct (All n states (le_n _) Run) as (v & Here & V). now apply below_minimum with (1 := Here). }
    induction s as [|s IH]; intros l L.
    - intros [= <-]. eexists. split; [left; f_equal|].
      + unfold past. f_equal. rewrite <- (map_id (upto k)). apply map_ext_in. intros. symmetry. apply Start. index.
      + unfold estimate. rewrite qadd_eq, prefix_0, Nat.sub_0_r, (Start (0 + k)) by lia. cbn [plus]. lra.
    - unfold upto, sweep_steps in *. rewrite seq_S, fold_left_app.
      destruct (fold_left _ (seq 1 s) _) as [before|]; [|easy].
      cbn [fold_left plus Nat.sub].
      destruct (next_states_have s before L Hope) as [->|Has]; [apply IH; [lia|easy]|easy|].
      destruct (too_many _); [easy|]. now intros [= <-].
  Qed.
End Sweep.
