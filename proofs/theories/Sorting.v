(** Merge sort by a rational key, and the facts about pairs of items that say what sorted means. *)

From Unitshop Require Export Fractions.

(** * Properties of all pairs of a list *)

Section Pairs.
  Context {A : Type} (R : A -> A -> Prop).

  Lemma pairs_cons a l : ForallOrdPairs R (a :: l) <-> (forall b, In b l -> R a b) /\ ForallOrdPairs R l.
  Proof. rewrite <- Forall_forall. split; [now inversion 1|now constructor]. Qed.

  Lemma pairs_filter test l : ForallOrdPairs R l -> ForallOrdPairs R (filter test l).
  Proof.
    induction l as [|a l IH]; [easy|]. intros [Head Tail]%pairs_cons. cbn. destruct (test a); [|auto].
    apply pairs_cons. split; [|auto]. intros b []%filter_In. auto.
  Qed.

  Lemma pairs_permutation l l' : (forall a b, R a b -> R b a) ->
    Permutation l l' -> ForallOrdPairs R l -> ForallOrdPairs R l'.
  Proof.
    intros Symmetric. induction 1 as [|a l l' P| |]; rewrite ?pairs_cons; auto.
    - intros []. split; [|auto]. intros b. rewrite <- P. auto.
    - cbn. intuition (subst; auto).
  Qed.

  Lemma pairs_nth l d : ForallOrdPairs R l -> forall i k, (i < k < length l)%nat -> R (nth i l d) (nth k l d).
  Proof.
    induction l as [|a l IH]; [cbn; lia|]. intros [Head Tail]%pairs_cons [|i] [|k] L; cbn in *; try lia.
    - apply Head, nth_In. lia.
    - apply IH; [easy|lia].
  Qed.
End Pairs.

Lemma pairs_map {A B} (R : A -> A -> Prop) (R' : B -> B -> Prop) h l :
  (forall a b, R a b -> R' (h a) (h b)) -> ForallOrdPairs R l -> ForallOrdPairs R' (map h l).
Proof.
  intros Step. induction l; [constructor|]. cbn. rewrite !pairs_cons. intros []. split; [|auto].
  intros ? (b & <- & ?)%in_map_iff. auto.
Qed.

Lemma pairs_combine {A} (R R' R'' : A -> A -> Prop) l :
  ForallOrdPairs R l -> ForallOrdPairs R' l ->
  (forall a b, In a l -> In b l -> R a b -> R' a b -> R'' a b) -> ForallOrdPairs R'' l.
Proof. induction l; [constructor|]. rewrite !pairs_cons. intuition auto with datatypes. Qed.

(** * Merge sort *)

(** An item with its key. The key's two parts stand in the record itself, which halves the reads from far memory. *)
Record keyed (A : Type) := { key_above : Z; key_below : positive; item : A }.
Arguments key_above {A}.
Arguments key_below {A}.
Arguments item {A}.

Section Sort.
  Context {A : Type}.
  Implicit Types (l done : list (keyed A)).

  Definition with_key (key : A -> Q) (a : A) : keyed A :=
    let k := key a in {| key_above := Qnum k; key_below := Qden k; item := a |}.

  Notation key_of a := (key_above a # key_below a).

  (** [done] holds the output so far, last item first. *)
  Fixpoint merge l : list (keyed A) -> list (keyed A) -> list (keyed A) :=
    match l with
    | [] => fun l' done => rev_append done l'
    | a :: rest =>
        fix along l' done :=
          match l' with
          | [] => rev_append done l
          | b :: rest' => if qle (key_of a) (key_of b) then merge rest l' (a :: done) else along rest' (b :: done)
          end
    end.

  Definition sort (key : A -> Q) (items : list A) : list A :=
    mapped item (balanced (fun l l' => merge l l' []) [] (fun a => [with_key key a]) items).

  Let ascending := ForallOrdPairs (fun a b : keyed A => key_of a <= key_of b).

  Lemma merge_spec l : forall l' done, ascending l -> ascending l' ->
    exists r, merge l l' done = rev_append done r /\ Permutation r (l ++ l') /\ ascending r.
  Proof.
    induction l as [|a l IH]; [intros l'; now exists l'|]. induction l' as [|b l' IH']; intros done L L'.
    { exists (a :: l). now rewrite app_nil_r. }
    pose proof L as [Least Rest]%pairs_cons. pose proof L' as [Least' Rest']%pairs_cons.
    cbn [merge] in *. rewrite qle_eq. cases.
    - destruct (IH (b :: l') (a :: done)) as (r & -> & P & R); [easy..|]. exists (a :: r).
      repeat split; [now constructor|]. apply pairs_cons. split; [|easy].
      intros c. rewrite P, in_app_iff. intros [?%Least|[<-|?%Least']]; lra.
    - destruct (IH' (b :: done)) as (r & -> & P & R); [easy..|]. exists (b :: r).
      repeat split; [now apply Permutation_cons_app|]. apply pairs_cons. split; [|easy].
      intros c. rewrite P, in_app_iff. intros [[<-|?%Least]|?%Least']; lra.
  Qed.

  Lemma sort_spec key items :
    exists r, sort key items = map item r /\ Permutation r (map (with_key key) items) /\ ascending r.
  Proof.
    eexists. split; [apply mapped_map|].
    apply (balanced_induction _ _ _ (fun items r => Permutation r (map (with_key key) items) /\ ascending r));
      [repeat constructor..|].
    intros u u' l l' [P L] [P' L']. destruct (merge_spec l l' [] L L') as (r & -> & ?).
    now rewrite map_app, <- P, <- P'.
  Qed.

  Lemma sort_permutation key items : Permutation (sort key items) items.
  Proof. destruct (sort_spec key items) as (r & -> & P & _). now rewrite P, map_map, map_id. Qed.

  Lemma sort_sorted key items : ForallOrdPairs (fun a b => key a <= key b) (sort key items).
  Proof.
    destruct (sort_spec key items) as (r & -> & P & R).
    apply (pairs_map (fun a b => key (item a) <= key (item b))); [easy|]. apply (pairs_combine _ _ _ _ R R).
    intros a b. rewrite P. now intros (? & <- & _)%in_map_iff (? & <- & _)%in_map_iff.
  Qed.
End Sort.
