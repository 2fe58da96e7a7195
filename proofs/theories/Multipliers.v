(** Multipliers, kept as sparse lists, and weak duality for the windows and for the order of places. *)

From Unitshop Require Export Polyhedra.

Definition multipliers := list (nat * Q).

(** Every index is in a, ..., b and every value is nonnegative. *)
Definition well_formed (a b : nat) (l : multipliers) : bool :=
  forallb (fun e => between a b (fst e) && (0 <=? snd e)) l.

(** The sum of each value times [g] of its index. *)
Definition weigh (g : nat -> Q) (l : multipliers) : Q := sum (fun e => snd e * g (fst e)) l.

(** The sum of the values whose index passes a test. *)
Definition gather (test : nat -> bool) (l : multipliers) : Q := sum snd (filter (fun e => test (fst e)) l).

(** Lambda[i]: the multipliers of the windows that hold place [i]. *)
Definition cover (m : nat) (l : multipliers) (i : nat) : Q := gather (between i (hi m i)) l.

Lemma weigh_le a b l g h :
  well_formed a b l = true -> (forall i, (a <= i <= b)%nat -> g i <= h i) -> weigh g l <= weigh h l.
Proof.
  intros Formed L. apply sum_le. intros e E. eapply forallb_forall in Formed; [|apply E]. tests.
  specialize (L (fst e) ltac:(index)). nra.
Qed.

Lemma weigh_eq a b l g h :
  well_formed a b l = true -> (forall i, (a <= i <= b)%nat -> g i == h i) -> weigh g l == weigh h l.
Proof. intros Formed E. apply Qle_antisym; apply (weigh_le a b _ _ _ Formed); intros i ?%E; lra. Qed.

Lemma sum_weigh {A} (g : A -> nat -> Q) l items :
  sum (fun a => weigh (g a) l) items == weigh (fun k => sum (fun a => g a k) items) l.
Proof. unfold weigh. rewrite sum_swap. apply sum_ext. intros. apply sum_scale. Qed.

Lemma gather_weigh test l t : gather test l * t == weigh (fun k => if test k then t else 0) l.
Proof. unfold gather. rewrite sum_filter, Qmult_comm, <- sum_scale. apply sum_ext. intros. destruct (test _); ring. Qed.

Lemma sum_gather (test : nat -> nat -> bool) x l items :
  sum (fun i => gather (test i) l * x i) items == weigh (fun k => sum (fun i => if test i k then x i else 0) items) l.
Proof. rewrite <- sum_weigh. apply sum_ext. intros. apply gather_weigh. Qed.

Lemma sum_gather_at n l x : well_formed 1 n l = true ->
  sum (fun i => gather (fun k => k =? i) l * x i) (upto n) == weigh x l.
Proof. intros Formed. rewrite sum_gather. apply (weigh_eq _ _ _ _ _ Formed). intros. apply sum_single. index. Qed.

(** Soundness of window multipliers. *)
Theorem window_duality n m l x : (1 <= m)%nat -> well_formed (S m) n l = true -> windows_hold n m x ->
  weigh (fun mu => mu * m) l <= sum (fun i => cover m l i * x i) (upto n).
Proof.
  intros M Formed Windows. unfold cover. rewrite sum_gather. apply (weigh_le _ _ _ _ _ Formed). intros mu Mu.
  eapply Qle_trans; [apply Windows; lia|]. set (y := fun i => if between i (hi m i) mu then x i else 0).
  assert (Before : ((mu - m)%nat - O) * 0 <= prefix y (mu - m) - prefix y 0).
  { apply prefix_at_least; [lia|]. intros. unfold y, between, hi. cases; lra || lia. }
  assert (After : (n - mu) * 0 <= prefix y n - prefix y mu).
  { apply prefix_at_least; [lia|]. intros. unfold y, between, hi. cases; lra || lia. }
  assert (Inside : window m x mu <= window m y mu).
  { apply window_le; [lia|]. intros. unfold y, between, hi. cases; lra || lia. }
  rewrite (window_prefix m y) in Inside by lia. rewrite prefix_0 in Before. fold (prefix y n). lra.
Qed.

(** nu[i-1] - nu[i], for the multipliers nu[i] of x[i] <= x[i+1]. *)
Definition push (l : multipliers) (i : nat) : Q := gather (fun k => S k =? i) l - gather (fun k => k =? i) l.

Theorem order_duality n l x :
  well_formed 1 (n - 1) l = true -> sorted n x -> 0 <= sum (fun i => push l i * x i) (upto n).
Proof.
  intros Formed Sorted.
  rewrite (sum_ext _ (fun i => gather (fun k => S k =? i) l * x i - gather (fun k => k =? i) l * x i))
    by (intros; unfold push; ring).
  rewrite sum_sub, !sum_gather. apply -> Qle_minus_iff. apply (weigh_le _ _ _ _ _ Formed). intros k K.
  rewrite !sum_single by index. apply Sorted; lia.
Qed.

(** * The same sums, as the checker takes them *)

Definition weigh_up (g : nat -> Q) : multipliers -> Q := add_up (fun e => snd e * g (fst e)).

Lemma weigh_up_weigh g l : weigh_up g l = weigh g l.
Proof. apply add_up_sum. Qed.

Lemma sum_weigh_up {A} (g : A -> nat -> Q) l items :
  sum (fun a => weigh_up (g a) l) items == weigh (fun k => sum (fun a => g a k) items) l.
Proof. rewrite <- sum_weigh. apply sum_ext. intros. now rewrite weigh_up_weigh. Qed.

(** The sum of the values at each index. *)
Definition spread (n : nat) : multipliers -> table Q := tally n fst (fun e => qadd (snd e)) 0.

Lemma get_spread n l i : get (spread n l) i == gather (fun k => k =? i) l.
Proof.
  unfold spread, gather. rewrite get_tally. induction (filter _ l) as [|e rest IH]; [easy|].
  cbn [fold_right]. now rewrite qadd_eq, sum_cons, IH.
Qed.

Lemma gather_cons test k v l : gather test ((k, v) :: l) == (if test k then v else 0) + gather test l.
Proof. unfold gather. now rewrite !sum_filter, sum_cons. Qed.

(** Entry [i] is the sum of the values at the [m] indices up to [i].
    It slides along: one index enters, and one leaves. *)
Definition band (n m : nat) (l : multipliers) : table Q :=
  let at_index := spread n l in
  let change i := if (i <? m)%nat then get at_index i else qsub (get at_index i) (get at_index (i - m)) in
  scan n (fun i before => qadd before (change i)) (get at_index 0).

Lemma get_band n m l i : (1 <= m)%nat -> get (band n m l) i == gather (fun k => between k (hi m k) i) l.
Proof.
  intros M. apply (scan_induction (fun i s => s == gather (fun k => between k (hi m k) i) l)); clear i;
    [|intros i s E; destruct (Nat.ltb_spec (S i) m); plain; rewrite E; clear E];
    rewrite !get_spread; unfold between, hi;
    (induction l as [|[k v] l IH]; [reflexivity|]); rewrite !gather_cons, <- IH; cases; lia || ring.
Qed.

Lemma band_cover n m l i : (1 <= m)%nat -> get (band n m l) (hi m i) == cover m l i.
Proof.
  intros M. rewrite get_band by easy. unfold cover, gather. erewrite filter_ext; [reflexivity|].
  intros. unfold between, hi. cases; easy || lia.
Qed.

Lemma spread_push n l i : (1 <= i)%nat -> get (spread n l) (i - 1) - get (spread n l) i == push l i.
Proof.
  intros Hi. rewrite !get_spread. unfold push. apply Qplus_comp; [|easy]. unfold gather.
  erewrite filter_ext; [reflexivity|].
  intros. cases; easy || lia.
Qed.
