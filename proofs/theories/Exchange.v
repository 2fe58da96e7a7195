(** The exchange lemma: a job that may precede another can take the earlier of their two places at
    no cost. For an agreeable order this is Lemma 1 of the paper. *)

From Unitshop Require Export Polyhedra Shapes.

Definition swap (a b j : nat) : nat := if a =? j then b else if b =? j then a else j.

Lemma swap_permutes n a b : In a (upto n) -> In b (upto n) -> permutes n (swap a b).
Proof.
  intros A B. apply permutes_intro. intros i Hi. exists (swap a b i). unfold swap.
  destruct (Nat.eqb_spec a i), (Nat.eqb_spec b i); cases; index.
Qed.

Lemma sum_swapped (g : nat -> nat -> Q) n a b : In a (upto n) -> In b (upto n) ->
  sum (fun j => g j (swap a b j)) (upto n) == sum (fun j => g j j) (upto n) + (g a b - g a a) + (g b a - g b b).
Proof.
  intros A B. rewrite <- (sum_single (fun _ => g a b - g a a) a n A), <- (sum_single (fun _ => g b a - g b b) b n B).
  rewrite <- !sum_add. apply sum_ext. intros j _. unfold swap. cases; subst; ring.
Qed.

(** Each of the costs [f 1], ..., [f n] may precede the next. *)
Definition agreeable (n : nat) (a b : Q) (f : nat -> Q -> Q) : Prop :=
  forall i, (1 <= i < n)%nat -> may_precede a b (f i) (f (S i)).

Lemma agreeable_pairs n a b f i k :
  agreeable n a b f -> (1 <= i)%nat -> (i <= k <= n)%nat -> may_precede a b (f i) (f k).
Proof.
  intros Agree Hi [L N] u v A UV B. induction L as [|k L IH]; [lra|].
  specialize (IH ltac:(lia)). specialize (Agree k ltac:(lia) u v A UV B). cbv beta in Agree. lra.
Qed.

Lemma increasing_is_identity n (p : nat -> nat) : (forall i, In i (upto n) -> In (p i) (upto n)) ->
  (forall i, 1 <= i < n -> p i < p (S i))%nat -> forall i, In i (upto n) -> p i = i.
Proof.
  intros Range Step i Hi.
  assert (Far : forall a b, (a <= b -> 1 <= a -> b <= n -> p a + b <= p b + a)%nat).
  { induction 1 as [|b]; intros; [lia|]. specialize (Step b). lia. }
  pose proof (Far 1%nat i). pose proof (Far i n).
  pose proof (Range 1%nat ltac:(index)). pose proof (Range n ltac:(index)). index.
Qed.

Section Exchange.
  Variables (n : nat) (from to : Q) (f : nat -> Q -> Q) (x : nat -> Q).
  Hypothesis Sorted : sorted n x.
  Hypothesis Inside : forall i, In i (upto n) -> from <= x i /\ x i <= to.

  Notation value place := (sum (fun j => f j (x (place j))) (upto n)).

  (** Any pairs that rise in [rank] and may precede can be put in place all at once: each exchange
      lowers a potential by at least 1. *)
  Theorem exchange (rank : nat -> nat) (ahead : nat -> nat -> bool) :
    (forall j, In j (upto n) -> (rank j <= n)%nat) ->
    (forall a b, In a (upto n) -> In b (upto n) -> ahead a b = true ->
       (rank a < rank b)%nat /\ may_precede from to (f a) (f b)) ->
    forall place, permutes n place -> exists better, permutes n better /\ value better <= value place /\
      forall a b, In a (upto n) -> In b (upto n) -> ahead a b = true -> (better a < better b)%nat.
  Proof.
    intros Ranks Ahead place. pose (potential := fun p : nat -> nat => sum (fun j => (n - rank j) * p j) (upto n)).
    assert (Nonneg : forall p, 0 <= potential p).
    { intros p. apply sum_nonneg. intros j ?%Ranks%nat_le. pose proof (nat_nonneg (p j)). nra. }
    assert (exists k : nat, potential place < k) as [k Fuel].
    { exists (S (to_nat (floor (potential place)))).
      rewrite nat_S, to_nat_exact; [apply floor_bounds|apply integer_floor|apply (floor_le 0), Nonneg]. }
    revert place Fuel. induction k as [|k IH]; intros place Fuel P.
    { specialize (Nonneg place). rewrite nat_0 in Fuel. lra. }
    destruct (find (fun '(a, b) => ahead a b && (place b <=? place a)%nat) (list_prod (upto n) (upto n)))
      as [[a b]|] eqn:Found.
    - apply find_some in Found as [[A B]%in_prod_iff [Pair Wrong]%andb_true_iff]. tests.
      destruct (Ahead a b A B Pair) as [Rank May].
      assert (Late : (place b < place a)%nat).
      { destruct (Nat.eq_dec (place a) (place b)) as [->%(permutes_injective n)|]; easy || lia. }
      destruct (IH (fun j => place (swap a b j))) as (better & P' & Cheaper & Done).
      + unfold potential in *. rewrite (sum_swapped (fun j i => (n - rank j) * place i)) by easy.
        rewrite nat_S in Fuel. apply nat_lt in Rank, Late. nra.
      + now apply permutes_compose, swap_permutes.
      + exists better. repeat split; [easy| |easy].
        rewrite (sum_swapped (fun j i => f j (x (place i)))) in Cheaper by easy.
        apply (permutes_range n place _ P) in A, B.
        specialize (May (x (place b)) (x (place a))
                      (proj1 (Inside _ B)) ltac:(apply Sorted; index) (proj2 (Inside _ A))).
        cbv beta in May. lra.
    - exists place. repeat split; [easy|lra|]. intros a b A B Pair.
      eapply find_none in Found; [|apply (in_prod _ _ _ _ A B)]. cbn in Found. rewrite Pair in Found.
      now apply Nat.leb_gt.
  Qed.

  (** An agreeable order is the cheapest way to give the jobs their places. *)
  Theorem agreeable_order_is_best order place :
    is_order n order -> agreeable n from to (fun i => f (job_in order i)) -> permutes n place ->
    sum (fun i => f (job_in order i) (x i)) (upto n) <= value place.
  Proof.
    intros Order Agree P. destruct (exchange (place_in order) (fun a b => (place_in order a <? place_in order b)%nat))
      with (place := place) as (better & P' & Cheaper & Done); [| |easy|].
    - intros j [_ Place]%(job_in_place Order). index.
    - intros a b [Ea A]%(job_in_place Order) [Eb B]%(job_in_place Order) L. tests. split; [easy|].
      rewrite <- Ea, <- Eb. apply (agreeable_pairs _ _ _ _ _ _ Agree); index.
    - eapply Qle_trans; [|apply Cheaper].
      rewrite <- (sum_permuted n _ (fun j => f j (x (better j))) (job_in_permutes Order)). apply sum_le. intros i Hi.
      rewrite (increasing_is_identity n (fun i => better (job_in order i))); [lra| | |easy].
      + intros. now apply permutes_range, (job_in_range Order).
      + intros k K. apply Done; [apply (job_in_range Order); index..|].
        rewrite !(place_in_job Order) by index. apply Nat.ltb_lt. lia.
  Qed.
End Exchange.

(** Lemma 1: for costs w[j] g(C) with one nondecreasing g, the heaviest job goes first. *)
Corollary heaviest_first n from to (w : nat -> Q) g x order place :
  sorted n x -> (forall i, In i (upto n) -> from <= x i /\ x i <= to) -> rising_on from to g ->
  is_order n order -> (forall i, (1 <= i < n)%nat -> w (job_in order (S i)) <= w (job_in order i)) ->
  permutes n place ->
  sum (fun i => w (job_in order i) * g (x i)) (upto n) <= sum (fun j => w j * g (x (place j))) (upto n).
Proof.
  intros Sorted Inside Rise Order Heavier. apply (agreeable_order_is_best n from to (fun j c => w j * g c)); [easy..|].
  intros i ?%Heavier u v A UV B. specialize (Rise u v A UV B). nra.
Qed.
