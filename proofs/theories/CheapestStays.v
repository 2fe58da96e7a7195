(** The least that one job can pay in a leaf of a period tree, if its periods must lie among [stay] in a row.

    A job that completes in period c or later then takes no period up to c - stay. So the periods of completion are
    divided into runs, and each run is searched as if there were no limit, from the first period that its beginning
    allows. That is a bound however the runs are chosen.

    It is also exact. Most runs are single periods. But once m open periods in a row are charged alike, the rest of
    their stretch offers nothing cheaper, and up to period [stay] the limit rules nothing out. *)

From Unitshop Require Export CheapestPeriods.

Section Search.
  (** As in CheapestPeriods.v. *)
  Variables (m : nat) (too_late : nat -> bool) (closed_until : nat -> option nat).
  Variables (cost : nat -> Q) (price_at count_at : nat -> Q * option nat) (refund : Q).
  Variables stay all_fuel : nat.

  (** Local names keep extraction from passing the variables above to each step of the loop below. *)
  Let within (t : nat) (last : option nat) : option Q :=
    let past_run c := match last with Some e => (e <? c)%nat | None => false end in
    cheapest_periods m t (fun c => past_run c || too_late c) closed_until cost price_at count_at refund all_fuel
      (S t - stay).
  Let lowest_at (c : nat) : Q := qsub (cost c) refund.
  Let stretch_end (c : nat) : option nat := sooner (snd (price_at c)) (snd (count_at c)).

  (** The completions up to [t] have been seen. The last [alike] periods were open, and charged as the next one is. *)
  Fixpoint cheapest_runs (fuel t alike : nat) (least : option Q) : option Q :=
    let c := S t in
    if too_late c then least else
    match fuel with
    | O => lesser least (Some (lowest_at c))
    | S fuel =>
        if match least with Some x => qle x (lowest_at c) | None => false end then least else
        match closed_until c with
        | Some last => cheapest_runs fuel last 0 least
        | None =>
            let flat := stretch_end c in
            let last := if (c <? stay)%nat then Some stay else if (m <=? S alike)%nat then flat else Some c in
            let least := lesser least (within t last) in
            let goes_on e := (e =? c) && match flat with Some f => (c <? f)%nat | None => true end in
            match last with
            | Some e => cheapest_runs fuel e (if goes_on e then S alike else O) least
            | None => least
            end
        end
    end.

  (** For a job that completes after period [after]. *)
  Definition cheapest_stay (after : nat) : option Q := cheapest_runs all_fuel after 0 None.

  Variables (price counted takes : nat -> Q) (C : nat).
  Hypothesis Prices : describes price_at price.
  Hypothesis Counts : describes count_at counted.
  Hypothesis Price : forall t, 0 <= price t.
  Hypothesis Refund : - refund <= counted C.
  Hypothesis Takes : forall t, takes t == 0 \/ takes t == 1.
  Hypothesis Last : takes C == 1.
  Hypothesis All : prefix takes C == m.
  Hypothesis InTime : forall c, (c <= C)%nat -> too_late c = false.
  Hypothesis Rises : forall c, (c <= C)%nat -> cost c <= cost C.
  Hypothesis Closed : forall c last, closed_until c = Some last ->
    (c <= last)%nat /\ forall t, (c <= t <= last)%nat -> takes t == 0.
  Hypothesis Near : forall t, takes t == 1 -> (C < t + stay)%nat.

  Let really_paid : Q := cost C + counted C + prefix (fun t => price t * takes t) C.

  Lemma run_below t last : (t < C)%nat -> reaches last C -> below (within t last) really_paid.
  Proof.
    intros Early Inside. apply cheapest_periods_below; try assumption.
    - intros c Before. rewrite InTime by easy. destruct last; [cbn in Inside|easy]. cases; [lia|easy].
    - intros i Idle. destruct (Takes i) as [|?%Near]; [easy|lia].
  Qed.

  Lemma cheapest_runs_below fuel : forall t alike least, below least really_paid \/ (t < C)%nat ->
    below (cheapest_runs fuel t alike least) really_paid.
  Proof.
    assert (Lowest : forall c, (c <= C)%nat -> lowest_at c <= really_paid).
    { intros c ?%Rises. unfold lowest_at, really_paid. plain.
      enough (0 <= prefix (fun t => price t * takes t) C) by lra.
      apply sum_nonneg. intros t _. pose proof (Price t). destruct (Takes t) as [-> | ->]; lra. }
    induction fuel as [|fuel IH]; intros t alike least [Found|Early]; cbn [cheapest_runs].
    - destruct (too_late _); auto using below_lesser.
    - rewrite InTime by easy. apply below_lesser. right. now apply Lowest.
    - destruct (too_late _); [easy|]. destruct (match least with Some _ => _ | _ => _ end); [easy|].
      destruct (closed_until _); [auto|]. destruct (if (_ <? stay)%nat then _ else _); auto using below_lesser.
    - rewrite InTime by easy. destruct (match least with Some _ => _ | _ => _ end) eqn:Reached.
      { destruct least; [|easy]. rewrite qle_eq in Reached. tests. specialize (Lowest (S t) Early). cbn [below]. lra. }
      destruct (closed_until _) as [last|] eqn:Shut.
      { apply Closed in Shut as [Later Idle]. apply IH. right.
        apply Nat.nle_gt. intros Inside. specialize (Idle C ltac:(lia)). lra. }
      destruct (if (_ <? stay)%nat then _ else _) as [e|]; [apply IH; destruct (le_lt_dec C e); [left|now right]|];
        apply below_lesser; right; now apply run_below.
  Qed.

  Theorem cheapest_stay_below after : (after < C)%nat ->
    below (cheapest_stay after) (cost C + counted C + prefix (fun t => price t * takes t) C).
  Proof. intros. apply cheapest_runs_below. now right. Qed.
End Search.

(** With [stay], or without any limit. *)
Definition cheapest_choice (stay : option nat) m after too_late closed_until cost price_at count_at refund fuel :=
  match stay with
  | Some k => cheapest_stay m too_late closed_until cost price_at count_at refund k fuel after
  | None => cheapest_periods m after too_late closed_until cost price_at count_at refund fuel 0
  end.

Theorem cheapest_choice_below stay m after too_late closed_until cost price_at count_at refund fuel
    (price counted takes : nat -> Q) C :
  describes price_at price -> describes count_at counted -> (forall t, 0 <= price t) -> - refund <= counted C ->
  (forall t, takes t == 0 \/ takes t == 1) -> takes C == 1 -> prefix takes C == (m : nat) -> (after < C)%nat ->
  (forall c, (c <= C)%nat -> too_late c = false) -> (forall c, (c <= C)%nat -> cost c <= cost C) ->
  (forall c last, closed_until c = Some last -> (c <= last)%nat /\ forall t, (c <= t <= last)%nat -> takes t == 0) ->
  (forall t k, stay = Some k -> takes t == 1 -> (C < t + k)%nat) ->
  below (cheapest_choice stay m after too_late closed_until cost price_at count_at refund fuel)
        (cost C + counted C + prefix (fun t => price t * takes t) C).
Proof.
  intros. destruct stay; [apply cheapest_stay_below|apply cheapest_periods_below]; auto. lia.
Qed.
