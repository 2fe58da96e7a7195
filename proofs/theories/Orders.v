(** Orders of jobs, and assignments of jobs to places. *)

From Unitshop Require Export Sums Table Sorting.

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
