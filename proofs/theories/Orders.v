(** Sorting, orders of jobs, and assignments of jobs to places. *)

From Unitshop Require Export Sums Table.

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
    intros u u' l l' [P L] [P' L']. destruct (merge_spec l l' [] L L') as (r & -> & ?). now rewrite map_app, <- P, <- P'.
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

(** * Permutations of 1, ..., n *)

Definition permutes (n : nat) (p : nat -> nat) : Prop := Permutation (map p (upto n)) (upto n).

Lemma permutes_range n p j : permutes n p -> In j (upto n) -> In (p j) (upto n).
Proof. intros P J. eapply Permutation_in; [apply P|now apply in_map]. Qed.

Lemma permutes_intro n p : (forall i, In i (upto n) -> exists j, p j = i /\ In j (upto n)) -> permutes n p.
Proof.
  intros Onto. apply Permutation_sym, NoDup_Permutation_bis; [apply seq_NoDup|now rewrite map_length|].
  intros i Hi. now apply in_map_iff, Onto.
Qed.

Lemma permutes_injective n p a b : permutes n p -> In a (upto n) -> In b (upto n) -> p a = p b -> a = b.
Proof.
  intros P. pose proof (Permutation_NoDup (Permutation_sym P) (seq_NoDup n 1)) as N. clear P.
  induction (upto n) as [|c l IH]; [easy|]. apply NoDup_cons_iff in N as [Fresh N].
  intros [->|Ha] [->|Hb] E; auto; destruct Fresh; [rewrite E|rewrite <- E]; now apply in_map.
Qed.

Lemma permutes_compose n p q : permutes n p -> permutes n q -> permutes n (fun j => p (q j)).
Proof. unfold permutes. intros P Q. now rewrite <- map_map, Q. Qed.

Lemma sum_permuted n p f : permutes n p -> sum (fun j => f (p j)) (upto n) == sum f (upto n).
Proof. intros P. rewrite <- sum_map. now apply sum_permutation. Qed.

(** * Orders: lists that hold every job once, first place first *)

Definition is_order (n : nat) (order : list nat) : Prop := Permutation order (upto n).

Definition is_orderb (n : nat) (order : list nat) : bool :=
  (size order =? n) && forallb (between 1 n) order &&
  forallb (get (tally n (fun j => j) (fun _ _ => true) false order)) (range 1 n).

Definition job_in (order : list nat) (i : nat) : nat := nth (i - 1) order O.

Fixpoint place_in (order : list nat) (j : nat) : nat :=
  match order with [] => O | a :: rest => if a =? j then 1 else S (place_in rest j) end.

Lemma is_orderb_sound n order : is_orderb n order = true -> is_order n order.
Proof.
  unfold is_orderb. rewrite size_length, range_upto. intros [[Length _]%andb_true_iff All]%andb_true_iff. tests.
  apply Permutation_sym, NoDup_Permutation_bis; [apply seq_NoDup|unfold upto; rewrite seq_length; lia|].
  intros j J. eapply forallb_forall in All; [|apply J]. rewrite get_tally in All.
  destruct (filter _ order) as [|k ?] eqn:Found; [easy|].
  assert (In k (filter (fun a => a =? j) order)) as []%filter_In by (rewrite Found; now left). tests. now subst.
Qed.

Section Order.
  Context {n : nat} {order : list nat} (Order : is_order n order).

  Lemma order_length : length order = n.
  Proof. rewrite (Permutation_length Order). apply seq_length. Qed.

  Lemma job_in_place j : In j (upto n) -> job_in order (place_in order j) = j /\ In (place_in order j) (upto n).
  Proof.
    intros J%(Permutation_in _ (Permutation_sym Order)). rewrite in_upto, <- order_length.
    clear Order. unfold job_in. induction order as [|a rest IH]; [easy|]. cbn [place_in length].
    destruct (Nat.eqb_spec a j); [cbn; lia|]. destruct J as [|[E L]%IH]; [easy|]. split; [|lia].
    now replace (S (place_in rest j) - 1)%nat with (S (place_in rest j - 1)) by lia.
  Qed.

  Lemma job_in_permutes : permutes n (job_in order).
  Proof. apply permutes_intro. eauto using job_in_place. Qed.

  Lemma job_in_range i : In i (upto n) -> In (job_in order i) (upto n).
  Proof. apply permutes_range, job_in_permutes. Qed.

  Lemma place_in_job i : In i (upto n) -> place_in order (job_in order i) = i.
  Proof.
    intros Hi. destruct (job_in_place _ (job_in_range i Hi)). eauto using permutes_injective, job_in_permutes.
  Qed.

  Lemma place_in_permutes : permutes n (place_in order).
  Proof. apply permutes_intro. eauto using place_in_job, job_in_range. Qed.
End Order.
