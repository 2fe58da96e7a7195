(** Sorting, orders of jobs, and assignments of jobs to places. *)

From Unitshop Require Export Sums.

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

(** * Insertion sort *)

Section Sort.
  Context {A : Type} (key : A -> Q).

  Fixpoint insert (a : A) (l : list A) : list A :=
    match l with [] => [a] | b :: rest => if key a <=? key b then a :: l else b :: insert a rest end.

  Definition sort : list A -> list A := fold_right insert [].

  Lemma insert_permutation a l : Permutation (insert a l) (a :: l).
  Proof. induction l; cbn; cases; try easy. rewrite IHl. constructor. Qed.

  Lemma sort_permutation l : Permutation (sort l) l.
  Proof. induction l; cbn; [easy|]. rewrite insert_permutation. now constructor. Qed.

  Lemma sort_sorted l : ForallOrdPairs (fun a b => key a <= key b) (sort l).
  Proof.
    induction l as [|a l Sorted]; [constructor|]. cbn. fold (sort l).
    induction (sort l) as [|b rest IH]; [repeat constructor|].
    pose proof Sorted as [Head Tail]%pairs_cons. cbn. cases; apply pairs_cons; split; auto.
    - intros c [<-|C%Head]; lra.
    - intros c. rewrite insert_permutation. intros [<-|C%Head]; lra.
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
  (length order =? n) && forallb (fun j => existsb (Nat.eqb j) order) (upto n).

Definition job_in (order : list nat) (i : nat) : nat := nth (i - 1) order O.

Fixpoint place_in (order : list nat) (j : nat) : nat :=
  match order with [] => O | a :: rest => if a =? j then 1 else S (place_in rest j) end.

Lemma is_orderb_sound n order : is_orderb n order = true -> is_order n order.
Proof.
  unfold is_orderb. intros [Length All]%andb_true_iff. tests.
  apply Permutation_sym, NoDup_Permutation_bis; [apply seq_NoDup|unfold upto; rewrite seq_length; lia|].
  intros j J. eapply forallb_forall, existsb_exists in All as (? & ? & ?); [|apply J]. tests. now subst.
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
