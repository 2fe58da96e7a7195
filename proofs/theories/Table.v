(** Tables: functions on the naturals whose values are kept in a search tree, so that the
    extracted checker computes each of them once. *)

From Unitshop Require Export Numbers.

Section Table.
  Context {A : Type}.

  Inductive table := Rule (f : nat -> A) | Entry (smaller : table) (key : nat) (value : A) (larger : table).

  Fixpoint get (t : table) (i : nat) : A :=
    match t with
    | Rule f => f i
    | Entry l k v r => if k =? i then v else if (i <? k)%nat then get l i else get r i
    end.

  Fixpoint set (t : table) (i : nat) (a : A) : table :=
    match t with
    | Rule _ => Entry t i a t
    | Entry l k v r =>
        if k =? i then Entry l k a r else if (i <? k)%nat then Entry (set l i a) k v r else Entry l k v (set r i a)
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
    induction fuel; intros; cbn [build]; [easy|]. destruct (count =? 0); cbn [get]; cases; auto.
  Qed.

  Lemma get_set t i a j : get (set t i a) j = if i =? j then a else get t j.
  Proof. induction t; cbn [set]; cases; cbn [get]; rewrite ?IHt1, ?IHt2; cases; easy || lia. Qed.
End Table.

Arguments table : clear implicits.
