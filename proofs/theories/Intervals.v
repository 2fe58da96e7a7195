(** Pieces that do not overlap in time.

    The time in a set of pieces is measured by a nondecreasing clock [g]: the identity for their
    work, a minimum for their work before some time, [floor] for their work after rounding. *)

From Unitshop Require Export Orders.

Definition clock (g : Q -> Q) : Prop := forall a b, a <= b -> g a <= g b.
Definition measure (g : Q -> Q) : schedule -> Q := sum (fun p => g (stop p) - g (start p)).

Definition disjoint (s : schedule) : Prop :=
  (forall p, In p s -> start p < stop p) /\ ForallOrdPairs (fun p q => stop p <= start q \/ stop q <= start p) s.

Definition within (a b : Q) (s : schedule) : Prop := forall p, In p s -> a <= start p /\ stop p <= b.

Lemma clock_proper g a b : clock g -> a == b -> g a == g b.
Proof. intros G E. apply Qle_antisym; apply G; lra. Qed.

(** Disjoint pieces can be taken from the first to the last. *)
Lemma disjoint_induction (P : schedule -> Prop) :
  (forall s s', Permutation s s' -> P s -> P s') -> P [] ->
  (forall p s, start p < stop p -> (forall q, In q s -> stop p <= start q /\ start q < stop q) ->
     disjoint s -> P s -> P (p :: s)) ->
  forall s, disjoint s -> P s.
Proof.
  intros Reorder Empty Step s [Long Apart]. pose proof (sort_permutation start s) as Same.
  apply (Reorder _ _ Same). apply Permutation_sym in Same.
  apply (pairs_permutation _ _ (sort start s)) in Apart; [|tauto|easy].
  assert (Long' : forall p, In p (sort start s) -> start p < stop p) by (intros p; rewrite <- Same; auto).
  pose proof (sort_sorted start s) as Sorted. clear Same Long.
  induction (sort start s) as [|p rest IH]; [easy|].
  apply pairs_cons in Apart as [Apart ?], Sorted as [Sorted ?].
  apply Step; [| |split|]; auto with datatypes.
  intros q Hq. specialize (Sorted q Hq). specialize (Long' q (or_intror Hq)). destruct (Apart q Hq); lra.
Qed.

(** Disjoint pieces measure no more than an interval that holds them. *)
Lemma measure_within g s : clock g -> disjoint s -> forall a b, a <= b -> within a b s -> measure g s <= g b - g a.
Proof.
  intros G. revert s. refine (disjoint_induction _ _ _ _); unfold measure.
  - intros s s' P IH a b L W. rewrite <- (sum_permutation _ _ _ P). apply IH; [easy|]. intros p. rewrite P. auto.
  - intros a b L%G _. rewrite sum_nil. lra.
  - intros p s _ Later _ IH a b _ W. rewrite sum_cons. destruct (W p (in_eq _ _)) as [A%G B].
    enough (within (stop p) b s) as W'%IH by (easy || lra).
    intros q Hq. split; [now apply Later|apply W; now right].
Qed.

(** Disjoint pieces that fill an interval measure as much as it does. *)
Lemma measure_filled g s : clock g -> disjoint s ->
  forall a b, within a b s -> work s == b - a -> measure g s == g b - g a.
Proof.
  intros G. revert s. refine (disjoint_induction _ _ _ _); unfold work, measure.
  - intros s s' P IH a b W. rewrite <- !(sum_permutation _ _ _ P). apply IH. intros p. rewrite P. auto.
  - intros a b _. rewrite !sum_nil. intros. rewrite (clock_proper g a b); [ring|easy|lra].
  - intros p s _ Later D IH a b W. rewrite !sum_cons. intros Full. destruct (W p (in_eq _ _)) as [A B].
    assert (W' : within (stop p) b s) by (intros q Hq; split; [now apply Later|apply W; now right]).
    pose proof (measure_within (fun t => t) s (fun _ _ L => L) D _ _ B W') as Room. unfold measure in Room.
    rewrite (IH _ _ W'), (clock_proper g a (start p)); (easy || lra).
Qed.

Lemma first_piece (s : schedule) : s <> [] -> exists p, In p s /\ forall q, In q s -> start p <= start q.
Proof.
  intros Some. pose proof (sort_permutation start s) as P. pose proof (sort_sorted start s) as Sorted.
  destruct (sort start s) as [|p rest]; [now apply Permutation_nil in P|]. apply pairs_cons in Sorted as [Least _].
  exists p. split; [|intros q]; rewrite <- P; [now left|]. intros [->|]; [lra|auto].
Qed.

Lemma measure_unbroken g d s : clock g -> disjoint s -> unbroken d s -> work s == d ->
  exists a, measure g s == g (a + d) - g a.
Proof.
  intros G D U Full. enough (exists a, within a (a + d) s) as [a W].
  { exists a. apply measure_filled; (easy || lra). }
  destruct s as [|p0 rest]; [now exists 0|]. destruct (first_piece (p0 :: rest)) as (p & Hp & First); [easy|].
  exists (start p). intros q Hq. split; [auto|]. destruct (U p q Hp Hq). lra.
Qed.

(** There is idle time between [p] and [q], and no other piece. *)
Definition gap (s : schedule) (p q : piece) : Prop :=
  In p s /\ In q s /\ stop p < start q /\ forall r, In r s -> stop r <= stop p \/ start q <= start r.

(** If [h] is the same at both ends of every gap, its measure telescopes. *)
Lemma measure_telescopes h s : (forall a b, a == b -> h a == h b) -> disjoint s ->
  (forall p q, gap s p q -> h (stop p) == h (start q)) ->
  forall p, In p s -> (forall q, In q s -> start p <= start q) -> exists b, measure h s == h b - h (start p).
Proof.
  intros Proper. revert s. refine (disjoint_induction _ _ _ _); unfold measure; [|easy|].
  - intros s s' P IH Gaps p Hp First. destruct IH with p as [b E].
    + intros u v. unfold gap in *. setoid_rewrite P. apply Gaps.
    + now rewrite P.
    + now setoid_rewrite P.
    + exists b. now rewrite <- (sum_permutation _ _ _ P).
  - intros p s Long Later _ IH Gaps p' Hp' First'.
    assert (p' = p) as -> by (destruct Hp' as [|?%Later]; [easy|]; specialize (First' p (in_eq _ _)); lra).
    destruct s as [|q0 rest]; [exists (stop p); rewrite sum_cons, sum_nil; ring|].
    destruct (first_piece (q0 :: rest)) as (q & Hq & First); [easy|]. remember (q0 :: rest) as s eqn:Es. clear Es.
    destruct IH with q as [b E]; auto.
    { intros u v (Hu & Hv & Idle & Rest). apply Gaps. repeat split; auto with datatypes.
      intros r [<-|]; [left; apply Later in Hu; lra|auto]. }
    exists b. rewrite sum_cons, E. enough (h (stop p) == h (start q)) by lra.
    destruct (Qlt_le_dec (stop p) (start q)); [|apply Proper; apply Later in Hq; lra].
    apply Gaps. repeat split; auto with datatypes. intros r [<-|]; [left; lra|auto].
Qed.
