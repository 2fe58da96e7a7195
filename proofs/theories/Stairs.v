(** Functions of the period that change at few times, however far apart those are.

    Such a function is a list of stairs. The stair (k, v) gives the value v to the periods up to k that
    no earlier stair covers, and after the last stair the value is 0. Neighbours of one height are merged. *)

From Unitshop Require Export Lookup Multipliers.

Definition stairs := list (nat * Q).

Fixpoint level (s : stairs) (t : nat) : Q :=
  match s with [] => 0 | (k, v) :: rest => if (t <=? k)%nat then v else level rest t end.

(** Adds [d] to the periods up to [k], where no stair of [s] ends before [k]. *)
Definition raise '((k, d) : nat * Q) (s : stairs) : stairs :=
  let v := qadd (level s k) d in
  let later := match s with (k', _) :: rest => if (k' <=? k)%nat then rest else s | [] => [] end in
  let merges := match later with (k', v') :: _ => (k <=? k')%nat && (v ==? v') | [] => v ==? 0 end in
  if merges then later else (k, v) :: later.

(** Each pair (k, d) adds d to the periods up to k. *)
Definition stairs_of (rises : multipliers) : stairs := fold_back raise [] (sort (fun e => Q_of_nat (fst e)) rises).

Lemma level_raise k d s t : level (raise (k, d) s) t == if (t <=? k)%nat then level s k + d else level s t.
Proof.
  unfold raise. pose proof (qadd_eq (level s k) d) as V. set (v := qadd _ d) in *.
  set (later := match s with [] => _ | _ => _ end).
  assert (Later : (k < t)%nat -> level later t = level s t).
  { unfold later. destruct s as [|[k' v'] rest]; [easy|]. destruct (Nat.leb_spec k' k); [|easy].
    cbn [level]. cases; easy || lia. }
  clearbody later v. destruct (Nat.leb_spec t k) as [Early|Late]; [rewrite <- V|rewrite <- Later by easy];
    (destruct later as [|[k' v'] rest]; [destruct (v ==? 0) eqn:Same|destruct (_ && _) eqn:Same]);
    tests; cbn [level]; cases; lia || lra.
Qed.

Theorem level_stairs rises t : level (stairs_of rises) t == gather (fun k => t <=? k)%nat rises.
Proof.
  unfold stairs_of, gather. rewrite fold_back_right, sum_filter.
  rewrite <- (sum_permutation _ _ _ (sort_permutation (fun e => Q_of_nat (fst e)) rises)).
  pose proof (sort_sorted (fun e : nat * Q => Q_of_nat (fst e)) rises) as Sorted. revert t.
  induction (sort _ rises) as [|[k d] l IH]; [easy|]. apply pairs_cons in Sorted as [First Rest]. intros t.
  cbn [fold_right]. rewrite level_raise, sum_cons. cbn [fst snd] in *.
  destruct (Nat.leb_spec t k); rewrite IH by easy; [|ring]. rewrite Qplus_comm. apply Qplus_comp; [easy|].
  apply sum_ext. intros e ?%First%nat_le_iff. cases; easy || lia.
Qed.

(** * Looking a period up *)

(** [t] is no later than [last], where [None] stands for no end. *)
Definition reaches (last : option nat) (t : nat) : Prop := match last with Some k => (t <= k)%nat | None => True end.

(** [look c] gives the value of [f] in period [c], and a period up to which it stays the same. *)
Definition describes (look : nat -> Q * option nat) (f : nat -> Q) : Prop :=
  forall c, (1 <= c)%nat ->
    reaches (snd (look c)) c /\ forall t, (c <= t)%nat -> reaches (snd (look c)) t -> f t == fst (look c).

Definition stair_lookup (rises : multipliers) : lookup (nat * Q) :=
  lookup_by (fun e => Q_of_nat (fst e)) (stairs_of rises).

Definition stair_at (s : lookup (nat * Q)) (c : nat) : Q * option nat :=
  match first_passing (qle c) s with Some (k, v) => (v, Some k) | None => (0, None) end.

Theorem stair_at_describes rises f : (forall t, (1 <= t)%nat -> f t == gather (fun k => t <=? k)%nat rises) ->
  describes (stair_at (stair_lookup rises)) f.
Proof.
  intros F c Positive. unfold stair_at, stair_lookup. rewrite first_passing_finds by apply at_least_upward.
  set (found := match find _ _ with Some _ => _ | None => _ end).
  enough (reaches (snd found) c /\
          forall t, (c <= t)%nat -> reaches (snd found) t -> level (stairs_of rises) t = fst found) as [Here Flat].
  { split; [easy|]. intros. rewrite F, <- level_stairs, Flat; easy || lia. }
  subst found. induction (stairs_of rises) as [|[k v] s IH]; [easy|]. cbn [find fst level]. rewrite qle_eq.
  destruct (Qleb_spec c k) as [L%nat_le_iff|L%Qlt_not_le]; [|rewrite <- nat_le_iff in L].
  - cbn. split; [easy|]. intros. cases; easy || lia.
  - split; [apply IH|]. intros. cases; [lia|now apply IH].
Qed.
