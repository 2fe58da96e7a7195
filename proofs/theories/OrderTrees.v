(** The certificate [order-tree]: a search over each job's place and time, with multipliers for P1
    at its leaves. By the exchange lemma, it need only cover the points where every job is ahead of
    those it dominates. *)

From Unitshop Require Export Costs Multipliers Trees.

Inductive order_split := ByPlace (j at_most : nat) | ByTime (j : nat) (at_most : Q).
Record order_leaf := { for_windows : multipliers; for_order : multipliers; for_places : multipliers }.

(** One job's part of a case: first <= place <= last, and after < time <= until. *)
Record box := { first : nat; last : nat; after : Q; until : Q }.

Definition not_before (i : nat) (t : Q) (b : box) : box :=
  {| first := Nat.max (first b) i; last := last b; after := Qmax (after b) t; until := until b |}.

Definition not_beyond (i : nat) (t : Q) (b : box) : box :=
  {| first := first b; last := Nat.min (last b) i; after := after b; until := Qmin (until b) t |}.

Definition in_box (b : box) (i : nat) (t : Q) : Prop := (first b <= i <= last b)%nat /\ after b < t /\ t <= until b.

Lemma in_not_before b i t i' t' : in_box b i t -> (i' <= i)%nat -> t' < t -> in_box (not_before i' t' b) i t.
Proof. unfold in_box. cbn. intros (? & ? & ?) ? ?. split; [lia|extremes; lra]. Qed.

Lemma in_not_beyond b i t i' t' : in_box b i t -> (i <= i')%nat -> t <= t' -> in_box (not_beyond i' t' b) i t.
Proof. unfold in_box. cbn. intros (? & ? & ?) ? ?. split; [lia|extremes; lra]. Qed.

Section Certificate.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).

  Definition order_root : table box :=
    tabulate n (fun _ => {| first := 1; last := n; after := m - 1; until := horizon I |}).

  Definition order_divide (c : table box) (s : order_split) : option (table box * table box) :=
    let (j, parts) :=
      match s with
      | ByPlace j i => let b := get c j in (j, (not_beyond i (until b) b, not_before (S i) (after b) b))
      | ByTime j t => let b := get c j in (j, (not_beyond (last b) t b, not_before (first b) t b))
      end in
    if between 1 n j then Some (set c j (fst parts), set c j (snd parts)) else None.

  Definition dominates (order : list nat) (a b : nat) : bool :=
    (place_in order a <? place_in order b)%nat && may_precedeb I a b.

  (** The pairs (a, b) where a dominates b: by b along the order, and by a against it. *)
  Definition forward (order : list nat) : list (nat * nat) :=
    flat_map (fun b => map (fun a => (a, b)) (filter (fun a => dominates order a b) order)) order.

  Definition backward (order : list nat) : list (nat * nat) :=
    flat_map (fun a => map (fun b => (a, b)) (filter (dominates order a) order)) (rev order).

  Definition delay (c : table box) '(a, b) := set c b (not_before (S (first (get c a))) (after (get c a)) (get c b)).
  Definition hasten (c : table box) '(a, b) := set c a (not_beyond (last (get c b) - 1) (until (get c b)) (get c a)).

  Definition narrow (along against : list (nat * nat)) (c : table box) : table box :=
    fold_left hasten against (fold_left delay along c).

  Definition order_leaf_ok (l : order_leaf) : bool :=
    well_formed (S m) n (for_windows l) && well_formed 1 (n - 1) (for_order l) && well_formed 1 n (for_places l).

  Definition rate (l : order_leaf) (i : nat) : Q := cover m (for_windows l) i + push (for_order l) i.
  Definition place_price (l : order_leaf) (i : nat) : Q := gather (fun k => k =? i) (for_places l).

  (** The infimum of f(c) - s c + v over the times of box [b] in place [i]. *)
  Definition box_bound (f : curve) (b : box) (i : nat) (s v : Q) : option Q :=
    let top := Qmin (until b) (hi m i) in
    if (top <? lo m i) || (top <=? after b) then None else
    let g := subtract f (Last (affine (- v) s)) in
    if after b <? lo m i then lesser (Some (curve_at g (lo m i))) (infimum g (lo m i) top) else infimum g (after b) top.

  Definition order_leaf_bound (curves : table curve) (c : table box) (l : order_leaf) : option Q :=
    let terms := tabulate n (fun i => (Qred (rate l i), place_price l i)) in
    shift (weigh (fun mu => mu * m) (for_windows l) - weigh (fun _ => 1) (for_places l))
      (total (fun j => let f := get curves j in let b := get c j in
                       minimum (fun i => let (s, v) := get terms i in box_bound f b i s v) (range (first b) (last b)))
             (upto n)).

  (** An empty order lets no job dominate another. *)
  Definition order_tree_bound (order : list nat) (nodes : list (node order_split order_leaf)) : option Q :=
    if ((length order =? 0) || is_orderb n order) && negb (high_degree I) then
      let curves := tabulate n (curve_of I) in
      let along := forward order in
      let against := backward order in
      tree_bound order_divide order_leaf_ok (fun c => order_leaf_bound curves (narrow along against c)) order_root nodes
    else None.

  Lemma box_bound_below f b i s v t : in_box b i t -> lo m i <= t /\ t <= hi m i ->
    below (box_bound f b i s v) (curve_at f t - s * t + v).
  Proof.
    intros (_ & After & Until) [Low High]. pose proof (Q.min_glb _ _ _ Until High).
    apply below_le with (curve_at (subtract f (Last (affine (- v) s))) t);
      [|rewrite subtract_at; cbn [curve_at]; unfold quadratic_at; cbn [affine a0 a1 a2]; lra].
    unfold box_bound. cases; try lra; [now apply infimum_below|]. apply below_lesser.
    destruct (Qle_lt_or_eq _ _ Low) as [|E]; [right; now apply infimum_below|left]. unfold below. rewrite E. lra.
  Qed.

  Section Point.
    Variables (place : nat -> nat) (x : nat -> Q).
    Hypothesis P : permutes n place.
    Hypothesis N : normal I x.

    Definition order_holds (c : table box) : Prop :=
      forall j, In j (upto n) -> in_box (get c j) (place j) (x (place j)).

    Lemma set_holds c j b : order_holds c -> in_box b (place j) (x (place j)) -> order_holds (set c j b).
    Proof. intros Holds Box k K. rewrite get_set. cases; subst; auto. Qed.

    Lemma order_root_holds : order_holds order_root.
    Proof.
      intros j J%(permutes_range n place _ P). unfold order_root. rewrite get_tabulate.
      pose proof (normal_horizon I x _ N J). split; cbn [first last after until]; [index|lra].
    Qed.

    Lemma order_divide_covers c s left right : order_holds c -> order_divide c s = Some (left, right) ->
      order_holds left \/ order_holds right.
    Proof.
      intros Holds. destruct s as [j i|j t]; cbn [order_divide fst snd]; (destruct (between 1 n j) eqn:J; [|easy]);
        intros [= <- <-]; pose proof (Holds j ltac:(index)) as Box; pose proof Box as (? & ? & ?).
      - destruct (le_lt_dec (place j) i); auto using set_holds, in_not_before, in_not_beyond.
      - destruct (Qlt_le_dec t (x (place j))); [right|left]; apply set_holds; try easy;
          [now apply in_not_before|now apply in_not_beyond].
    Qed.

    Definition respected (pairs : list (nat * nat)) : Prop :=
      forall a b, In (a, b) pairs -> In a (upto n) /\ In b (upto n) /\ (place a < place b)%nat.

    Lemma steps_hold step pairs c : step = delay \/ step = hasten -> respected pairs -> order_holds c ->
      order_holds (fold_left step pairs c).
    Proof.
      intros Step. revert c. induction pairs as [|[a b] pairs IH]; [easy|]. intros c Respect Holds.
      apply IH; [intros ? ? ?; apply Respect; now right|]. destruct (Respect a b (in_eq _ _)) as (A & B & Ahead).
      pose proof (Holds a A) as (? & ? & ?). pose proof (Holds b B) as (? & ? & ?).
      assert (x (place a) <= x (place b)) by (apply (permutes_range n place _ P) in A, B; apply N; index).
      destruct Step as [-> | ->]; (apply set_holds; [easy|]); [apply in_not_before|apply in_not_beyond]; auto;
        lia || lra.
    Qed.

    Lemma order_leaf_below c l : (1 <= m)%nat -> high_degree I = false -> order_holds c ->
      order_leaf_ok l = true -> below (order_leaf_bound (tabulate n (curve_of I)) c l) (price I (fun j => x (place j))).
    Proof.
      intros M Curves Holds [[Windows Order]%andb_true_iff Places]%andb_true_iff.
      pose (extra i := place_price l i * 1 - (cover m (for_windows l) i * x i + push (for_order l) i * x i)).
      apply below_shift with (sum (fun j => job_cost I j (x (place j)) + extra (place j)) (upto n)).
      - apply below_total. intros j J. cbv zeta. apply below_minimum with (place j); [now apply in_range, Holds|].
        rewrite !get_tabulate. eapply below_le; [apply box_bound_below; [now apply Holds|now apply N, permutes_range]|].
        rewrite (curve_of_correct _ _ _ Curves), Qred_correct. unfold extra, rate. lra.
      - rewrite sum_add, (sum_permuted n place extra P). unfold extra, price, place_price.
        rewrite sum_sub, sum_add, (sum_gather_at n _ (fun _ => 1) Places).
        pose proof (window_duality n m _ x M Windows ltac:(apply N)).
        pose proof (order_duality n _ x Order ltac:(apply N)). lra.
    Qed.
  End Point.

  Theorem order_tree_bound_sound order nodes b :
    valid I -> order_tree_bound order nodes = Some b -> bounds_normal_points I b.
  Proof.
    intros [M _]. unfold order_tree_bound. destruct (_ && _) eqn:Test; [|easy].
    apply andb_true_iff in Test as [Order Curves%negb_true_iff]. intros Bound given x P N.
    assert (Listed : (forall j, In j order -> In j (upto n)) /\ forall j, In j (upto n) -> (place_in order j <= n)%nat).
    { apply orb_true_iff in Order as [->%Nat.eqb_eq%length_zero_iff_nil|Order%is_orderb_sound]; [cbn; intuition lia|].
      split; [intros j; apply Permutation_in, Order|intros j [_ Place]%(job_in_place Order); index]. }
    destruct Listed as [Listed Ranks].
    destruct (exchange n m (horizon I) (job_cost I) x ltac:(apply N) (fun i => normal_horizon I x i N) (place_in order)
                (dominates order) Ranks) with (place := given) as (place & P' & Cheaper & Ahead); [|easy|].
    { intros a c _ _ [Rank May%may_precedeb_sound]%andb_true_iff. now tests. }
    eapply Qle_trans; [|apply Cheaper]. revert Bound.
    apply (tree_bound_sound _ _ _ (order_holds place x)); [now apply order_divide_covers| |now apply order_root_holds].
    intros c l Holds. apply order_leaf_below; try easy.
    apply steps_hold, steps_hold; auto; intros a d (? & Outer & (? & [= <- <-] & []%filter_In)%in_map_iff)%in_flat_map;
      [apply in_rev in Outer|]; auto 6.
  Qed.
End Certificate.
