(** A job's cheapest choice when each of the keys a, ..., b carries a price: the least cost plus price.

    Costs never fall, so no key in a stretch beats the cost at a key before the stretch plus the least
    price in it. The prices stand in a search tree whose nodes know their least price, and the search
    skips each subtree that cannot beat the best choice so far. All jobs share the tree. *)

From Unitshop Require Export Sums.

Inductive price_tree :=
| NoPrice
| Prices (lowest : Q) (earlier : price_tree) (key : nat) (charge : Q) (later : price_tree).

Definition lowest_with (t : price_tree) (v : Q) : Q :=
  match t with NoPrice => v | Prices lowest _ _ _ _ => if qle lowest v then lowest else v end.

Fixpoint grow_prices (p : nat -> Q) (fuel first count : nat) : price_tree :=
  match fuel with
  | O => NoPrice
  | S fuel =>
      if count =? 0 then NoPrice else
      let half := (count / 2)%nat in
      let key := (first + half)%nat in
      let earlier := grow_prices p fuel first half in
      let later := grow_prices p fuel (S key) (count - half - 1) in
      let charge := p key in
      Prices (lowest_with earlier (lowest_with later charge)) earlier key charge later
  end.

(** The prices [p a], ..., [p b]. *)
Definition price_list (p : nat -> Q) (a b : nat) : price_tree := grow_prices p (S b - a) a (S b - a).

(** The search for key [i] finds the price [v], and no node on its way claims a higher least price. *)
Fixpoint offers (t : price_tree) (i : nat) (v : Q) : Prop :=
  match t with
  | NoPrice => False
  | Prices lowest earlier key charge later =>
      lowest <= v /\ (i = key /\ charge = v \/ (i < key)%nat /\ offers earlier i v \/ (key < i)%nat /\ offers later i v)
  end.

Lemma lowest_with_le t i v w : w <= v \/ offers t i v -> lowest_with t w <= v.
Proof. destruct t; cbn [lowest_with offers]; [tauto|]. rewrite qle_eq. cases; intros [|[]]; lra. Qed.

Lemma price_list_offers p a b i : (a <= i <= b)%nat -> offers (price_list p a b) i (p i).
Proof.
  enough (forall fuel first count, (count <= fuel /\ first <= i < first + count)%nat ->
            offers (grow_prices p fuel first count) i (p i)) as All by (intros; apply All; lia).
  induction fuel as [|fuel IH]; intros first count Inside; [lia|]. cbn [grow_prices]. cases; [lia|].
  pose proof (Nat.div_lt count 2). set (half := (count / 2)%nat) in *. cbn [offers].
  pose proof (IH first half) as Earlier. pose proof (IH (S (first + half)) (count - half - 1)%nat) as Later.
  destruct (lt_eq_lt_dec i (first + half)) as [[| <-]|];
    [specialize (Earlier ltac:(lia))| |specialize (Later ltac:(lia))];
    (split; [|tauto]); apply (lowest_with_le _ i); auto; left; apply (lowest_with_le _ i); auto using Qle_refl.
Qed.

Section Search.
  (** [cost k] plus the price of [k] is an estimate from below. Given it, [exact k] is the true value of that choice. *)
  Variables (cost : nat -> Q) (exact : nat -> Q -> option Q) (a b : nat).

  Definition cannot_beat (best : option Q) (estimate : Q) : bool :=
    match best with Some z => z <=? estimate | None => false end.

  Definition looks_cheaper (before : Q) (t : price_tree) (before' : Q) (t' : price_tree) : bool :=
    match t, t' with Prices v _ _ _ _, Prices v' _ _ _ _ => before + v <=? before' + v' | _, _ => true end.

  (** [before] is the cost at some key that is not after those of [t] in a, ..., b. *)
  Fixpoint descend (t : price_tree) (before : Q) (best : option Q) : option Q :=
    match t with
    | NoPrice => best
    | Prices lowest earlier key charge later =>
        if cannot_beat best (before + lowest) then best
        else if (key <? a)%nat then descend later before best
        else if (b <? key)%nat then descend earlier before best
        else
          let here := cost key in
          let estimate := here + charge in
          let best := if cannot_beat best estimate then best else lesser best (exact key estimate) in
          if looks_cheaper before earlier here later then descend later here (descend earlier before best)
          else descend earlier before (descend later here best)
    end.

  Definition cheapest (t : price_tree) : option Q := descend t (cost a) None.

  Lemma cannot_beat_below best estimate z : cannot_beat best estimate = true -> estimate <= z -> below best z.
  Proof. destruct best; [|easy]. cbn. intros. tests. lra. Qed.

  Lemma descend_keeps z t : forall before best, below best z -> below (descend t before best) z.
  Proof.
    induction t; intros; cbn [descend]; [easy|].
    repeat match goal with |- context [if ?test then _ else _] => destruct test end; auto using below_lesser.
  Qed.

  Theorem cheapest_below t i v z :
    offers t i v -> (a <= i <= b)%nat -> (forall k, (a <= k <= i)%nat -> cost k <= cost i) ->
    cost i + v <= z -> below (exact i (cost i + v)) z -> below (cheapest t) z.
  Proof.
    intros Offer Inside Rises Estimate Exact. unfold cheapest. generalize (Rises a ltac:(lia)).
    generalize (cost a), (@None Q).
    induction t as [|lowest earlier Earlier key charge later Later]; [easy|]. destruct Offer as [Lowest Where].
    intros before best Before. cbn [descend].
    destruct (cannot_beat best _) eqn:Skip; [apply (cannot_beat_below _ _ _ Skip); lra|]. clear Skip.
    destruct Where as [[<- ->]|[[? Offer]|[? Offer]]]; cases; try lia; auto;
      try pose proof (Rises key ltac:(lia)); destruct (looks_cheaper _ _ _ _); auto using descend_keeps;
      do 2 apply descend_keeps; destruct (cannot_beat _ _) eqn:Skip; eauto using cannot_beat_below, below_lesser.
  Qed.
End Search.

(** The least cost plus price, when the estimate is the true value. *)
Definition cheapest_sum (cost : nat -> Q) : nat -> nat -> price_tree -> option Q := cheapest cost (fun _ => Some).
