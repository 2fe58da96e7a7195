(** Tables: functions on the naturals whose values are kept in a search tree, so that the
    extracted checker computes each of them once.

    A table is balanced over the keys 1, ..., n for which it was made, and there [get] and [set] take
    log n steps. Other keys give the right value too, but slowly. *)

From Unitshop Require Export Numbers.

Section Table.
  Context {A : Type}.

  Inductive table := Rule (f : nat -> A) | Entry (smaller : table) (key : nat) (value : A) (larger : table).

  Fixpoint get (t : table) (i : nat) : A :=
    match t with
    | Rule f => f i
    | Entry l k v r => match (i ?= k)%nat with Eq => v | Lt => get l i | Gt => get r i end
    end.

  Fixpoint set (t : table) (i : nat) (a : A) : table :=
    match t with
    | Rule _ => Entry t i a t
    | Entry l k v r =>
        match (i ?= k)%nat with Eq => Entry l k a r | Lt => Entry (set l i a) k v r | Gt => Entry l k v (set r i a) end
    end.

  Fixpoint build (f : nat -> A) (fuel first count : nat) : table :=
    match fuel with
    | O => Rule f
    | S fuel =>
        if count =? 0 then Rule f else
        let half := (count / 2)%nat in
        let key := (first + half)%nat in
        Entry (build f fuel first half) key (f key) (build f fuel (S key) (count - half - 1))
    end.

  (** [f], with its values at 1, ..., n computed now. *)
  Definition tabulate (n : nat) (f : nat -> A) : table := build f n 1 n.

  Lemma get_tabulate n f i : get (tabulate n f) i = f i.
  Proof.
    enough (forall fuel first count, get (build f fuel first count) i = f i) by (unfold tabulate; auto).
    induction fuel; intros; cbn [build]; [easy|]. destruct (count =? 0); cbn [get]; [easy|].
    destruct (Nat.compare_spec i (first + count / 2)); subst; auto.
  Qed.

  Lemma get_set t i a j : get (set t i a) j = if i =? j then a else get t j.
  Proof.
    induction t;
      repeat (cbn [set get]; match goal with |- context [(?u ?= ?v)%nat] => destruct (Nat.compare_spec u v) end);
      rewrite ?IHt1, ?IHt2; cases; easy || lia.
  Qed.
End Table.

Arguments table : clear implicits.

(** * Tables filled in one pass, each entry from the one before *)

Section Scan.
  Context {A B : Type} (view : B -> A) (next : nat -> B -> B).

  (** Makes the [count] entries after key [done], whose state is [b], and returns the last state too. *)
  Fixpoint fill (others : table A) (fuel done count : nat) (b : B) : table A * B :=
    match fuel with
    | O => (others, b)
    | S fuel =>
        if count =? 0 then (others, b) else
        let half := (count / 2)%nat in
        let key := S (done + half) in
        let (smaller, before) := fill others fuel done half b in
        let here := next key before in
        let (larger, last) := fill others fuel key (count - half - 1) here in
        (Entry smaller key (view here) larger, last)
    end.

  Lemma fill_spec (state : nat -> B) others : (forall i, next (S i) (state i) = state (S i)) ->
    (forall i, get others i = view (state i)) -> forall fuel done count, (count <= fuel)%nat ->
    exists t, fill others fuel done count (state done) = (t, state (done + count)%nat) /\
              forall i, get t i = view (state i).
  Proof.
    intros Next Others. induction fuel as [|fuel IH]; intros done count Enough; cbn [fill]; cases;
      try (exists others; split; [do 2 f_equal; lia|easy]).
    pose proof (Nat.div_lt count 2). set (half := (count / 2)%nat) in *.
    destruct (IH done half) as (smaller & -> & Smaller); [lia|]. rewrite Next.
    destruct (IH (S (done + half)) (count - half - 1)%nat) as (larger & -> & Larger); [lia|].
    eexists. split; [do 2 f_equal; lia|]. intros i. cbn [get].
    destruct (Nat.compare_spec i (S (done + half))); subst; auto.
  Qed.
End Scan.

Fixpoint iterate {A} (next : nat -> A -> A) (origin : A) (i : nat) : A :=
  match i with O => origin | S k => next i (iterate next origin k) end.

(** Entry 0 is [origin], and entry [i] is [next i] of the entry before. *)
Definition scan {A} (n : nat) (next : nat -> A -> A) (origin : A) : table A :=
  fst (fill (fun a => a) next (Rule (iterate next origin)) n 0 n origin).

Lemma scan_induction {A} (P : nat -> A -> Prop) n next origin :
  P O origin -> (forall i a, P i a -> P (S i) (next (S i) a)) -> forall i, P i (get (scan n next origin) i).
Proof.
  intros Origin Next i. unfold scan.
  destruct (fill_spec (fun a => a) next (iterate next origin) (Rule (iterate next origin))) with n O n as (t & E & Get);
    try easy.
  cbn [iterate] in E. rewrite E. cbn [fst]. rewrite Get. induction i; cbn [iterate]; auto.
Qed.

(** The items of a list, numbered from 1. *)
Definition numbered {A} (l : list A) (default : A) : table A :=
  let n := size l in
  fst (fill (hd default) (fun _ => @tl A) (Rule (fun i => nth (i - 1) l default)) n 0 n (hd default l :: l)).

Lemma get_numbered {A} (l : list A) default i : get (numbered l default) i = nth (i - 1) l default.
Proof.
  pose (state i := skipn i (hd default l :: l)).
  assert (View : forall i, nth (i - 1) l default = hd default (state i)).
  { intros [|k]; [now destruct l|]. unfold state. cbn [skipn Nat.sub]. rewrite Nat.sub_0_r. clear.
    revert l. induction k; intros []; cbn; auto. }
  destruct (fill_spec (hd default) (fun _ => @tl A) state (Rule (fun i => nth (i - 1) l default)))
    with (size l) O (size l) as (t & E & Get); try easy.
  - intros k. unfold state. generalize (hd default l :: l). induction k; intros []; try easy. apply IHk.
  - unfold numbered. cbn [state skipn] in E. rewrite E, View. apply Get.
Qed.

(** * Tables that sort a list by key *)

Section Tally.
  Context {A B : Type} (n : nat) (key : A -> nat) (step : A -> B -> B) (zero : B).

  (** A run of items with one key is common, so the entry [b] for the latest key [k] is kept outside the table. *)
  Definition tally_one (a : A) '((k, b, t) : nat * B * table B) : nat * B * table B :=
    let next := key a in if next =? k then (k, step a b, t) else (next, step a (get t next), set t k b).

  (** Entry [k] folds [step] over the items whose key is [k]. *)
  Definition tally (l : list A) : table B :=
    let '(k, b, t) := fold_back tally_one (1%nat, zero, tabulate n (fun _ => zero)) l in set t k b.

  Lemma get_tally l i : get (tally l) i = fold_right step zero (filter (fun a => key a =? i) l).
  Proof.
    unfold tally. rewrite fold_back_right. induction l as [|a l IH]; cbn [fold_right filter].
    - rewrite get_set, get_tabulate. now cases.
    - destruct (fold_right tally_one _ l) as [[k b] t]. revert IH. unfold tally_one.
      destruct (Nat.eqb_spec (key a) k); rewrite !get_set; cases; intros; cbn [fold_right]; congruence.
  Qed.
End Tally.

(** Entry [k] lists the items whose key is [k]. *)
Definition grouped {A} (n : nat) (key : A -> nat) : list A -> table (list A) := tally n key cons [].

Lemma get_grouped {A} n key (l : list A) k : get (grouped n key l) k = filter (fun a => key a =? k) l.
Proof. unfold grouped. rewrite get_tally. induction (filter _ l); cbn; congruence. Qed.
