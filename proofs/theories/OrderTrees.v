(** The certificate [order-tree]: a search over each job's place and time, with multipliers for P1
    at its leaves. By the exchange lemma, it need only cover the points where every job is ahead of
    those it dominates. *)

From Unitshop Require Export CostTests Multipliers Trees Cheapest.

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

  (** Adds to [found] the pairs (a, b) where a dominates b. They come out by a against the order.
      A pair is left out if the first job that a dominates also dominates b, since narrowing then passes
      a's ranges on through that job. So a chain of n jobs has n - 1 pairs. *)
  Fixpoint dominance (common : option shape) (order : list nat) (found : list (nat * nat)) : list (nat * nat) :=
    match order with
    | [] => found
    | a :: later =>
        let nearest := find (may_precedeb I common a) later in
        let implied b := match nearest with Some c => negb (c =? b) && may_precedeb I common c b | None => true end in
        let note b found := if negb (implied b) && may_precedeb I common a b then (a, b) :: found else found in
        dominance common later (fold_back note found later)
    end.

  Definition delay (c : table box) '(a, b) :=
    let ahead := get c a in set c b (not_before (S (first ahead)) (after ahead) (get c b)).

  Definition hasten (c : table box) '(a, b) :=
    let behind := get c b in set c a (not_beyond (last behind - 1) (until behind) (get c a)).

  Definition narrow (along against : list (nat * nat)) (c : table box) : table box :=
    fold_left hasten against (fold_left delay along c).

  Definition order_leaf_ok (l : order_leaf) : bool :=
    well_formed (S m) n (for_windows l) && well_formed 1 (n - 1) (for_order l) && well_formed 1 n (for_places l).

  Definition place_price (l : order_leaf) (i : nat) : Q := gather (fun k => k =? i) (for_places l).

  (** The slope and the price of each place. *)
  Definition place_terms (l : order_leaf) : table (Q * Q) :=
    let covers := band (horizon I) m (for_windows l) in
    let pushes := spread n (for_order l) in
    let prices := spread n (for_places l) in
    tabulate n (fun i => (qadd (get covers (hi m i)) (qsub (get pushes (i - 1)) (get pushes i)), get prices i)).

  (** w p(c) - s c + v *)
  Definition tilt (w s v : Q) (p : quadratic) : quadratic :=
    {| a0 := w * a0 p + v; a1 := w * a1 p - s; a2 := w * a2 p |}.

  (** The infimum of w f(c) - s c + v over the times of box [b] in place [i]. *)
  Definition box_bound (w : Q) (f : indexed_curve) (b : box) (i : nat) (s v : Q) : option Q :=
    let top := Qmin (until b) (hi m i) in
    let bottom : Q := lo m i in
    if (top <? bottom) || (top <=? after b) then None else
    let g := rest_from f bottom in
    if after b <? bottom
    then lesser (Some (quadratic_at (tilt w s v (left_piece g bottom)) bottom)) (infimum (tilt w s v) g bottom top)
    else infimum (tilt w s v) g (after b) top.

  (** The least of v - s c over the times of place [i]. Added to a job's cost at its first time in that
      place, it is an estimate from below of [box_bound], which spares most places. *)
  Definition least_charge (terms : table (Q * Q)) (i : nat) : Q :=
    let (s, v) := get terms i in qsub v (s * if 0 <=? s then hi m i else lo m i).

  (** A tree is refused for a polynomial of high degree, so the case [Powers] only has to be sound. *)
  Definition job_bound (terms : table (Q * Q)) (list : price_tree) (w : Q) (own : shape) (b : box) : option Q :=
    cheapest (fun i => w * shape_at own (Qmax (lo m i) (after b)))
      (fun i estimate =>
         match own with
         | Piecewise f => let (s, v) := get terms i in box_bound w f b i s v
         | Powers _ => Some estimate
         end)
      (first b) (last b) list.

  Definition order_leaf_bound (common : option shape) (c : table box) (l : order_leaf) : option Q :=
    let terms := place_terms l in
    let list := price_list (least_charge terms) 1 n in
    shift (weigh_up (fun mu => mu * m) (for_windows l) - weigh_up (fun _ => 1) (for_places l))
      (total (fun j => job_bound terms list (weight I j) (shape_of I common j) (get c j)) (range 1 n)).

  (** An empty order lets no job dominate another. *)
  Definition order_tree_bound (order : list nat) (nodes : list (node order_split order_leaf)) : option Q :=
    if ((size order =? 0) || is_orderb n order) && negb (high_degree I) then
      let common := common_shape I in
      let against := dominance common order [] in
      let along := rev_append against [] in
      tree_bound order_divide order_leaf_ok (fun c => order_leaf_bound common (narrow along against c)) order_root nodes
    else None.

  Notation common := (common_shape I).

  Definition dominates (order : list nat) (a b : nat) : bool :=
    (place_in order a <? place_in order b)%nat && may_precedeb I common a b.

  Lemma in_dominance a b order : NoDup order -> forall found, In (a, b) (dominance common order found) ->
    In (a, b) found \/ In a order /\ In b order /\ dominates order a b = true.
  Proof.
    unfold dominates. induction 1 as [|c later Fresh _ IH]; intros found; cbn [dominance]; [now left|].
    intros [Found|(A & B & Test)]%IH; cbn [In place_in].
    - assert (In (a, b) found \/ c = a /\ In b later /\ may_precedeb I common a b = true) as [|(-> & B & ->)];
        [|now left|].
      { rewrite fold_back_right in Found. revert Found. generalize (find (may_precedeb I common c) later). clear.
        intros nearest Found. induction later as [|d later IH]; [now left|]. cbn [fold_right In] in *.
        destruct (negb _ && _) eqn:Kept; [|tauto]. apply andb_true_iff in Kept as [_ May].
        destruct Found as [[= -> ->]|]; tauto. }
      right. repeat split; auto. rewrite Nat.eqb_refl. destruct (Nat.eqb_spec a b); [congruence|].
      destruct later; [easy|]. cbn [place_in]. now destruct (_ =? b).
    - right. repeat split; auto. destruct (Nat.eqb_spec c a), (Nat.eqb_spec c b); [congruence..|easy].
  Qed.

  Lemma box_bound_below w f b i s v t : in_box b i t -> lo m i <= t /\ t <= hi m i ->
    below (box_bound w f b i s v) (w * shape_at (Piecewise f) t - s * t + v).
  Proof.
    intros (_ & After & Until) [Low High]. pose proof (Q.min_glb _ _ _ Until High).
    assert (Tilted : forall c, lo m i <= c -> quadratic_at (tilt w s v (left_piece (rest_from f (lo m i)) c)) c
                                             == w * shape_at (Piecewise f) c - s * c + v).
    { intros. rewrite shape_at_whole, curve_at_piece, left_piece_from by easy. unfold quadratic_at.
      cbn [tilt a0 a1 a2]. ring. }
    eapply below_le; [|rewrite <- Tilted by easy; apply Qle_refl].
    unfold box_bound. cases; try lra; [now apply infimum_below|]. apply below_lesser.
    destruct (Qle_lt_or_eq _ _ Low) as [|E]; [right; now apply infimum_below|left]. unfold below.
    rewrite !Tilted, E; lra.
  Qed.

  Lemma job_bound_below terms j b i t : valid I -> In j (upto n) -> In i (upto n) -> in_box b i t ->
    lo m i <= t /\ t <= hi m i ->
    below (job_bound terms (price_list (least_charge terms) 1 n) (weight I j) (shape_of I common j) b)
      (cost_at I common j t - fst (get terms i) * t + snd (get terms i)).
  Proof.
    intros V J Hi Box Range. pose proof Box as (Place & After & _).
    assert (Start : forall k, m <= Qmax (lo m k) (after b))
      by (intros; apply Q.max_le_iff; left; apply nat_le, Nat.le_max_r).
    assert (Estimate : cost_at I common j (Qmax (lo m i) (after b)) + least_charge terms i
                       <= cost_at I common j t - fst (get terms i) * t + snd (get terms i)).
    { pose proof (cost_at_rises I V j _ t J (Start i) ltac:(apply Q.max_lub; lra)).
      unfold least_charge. destruct (get terms i). cbn [fst snd]. plain. cases; nra. }
    apply cheapest_below with i (least_charge terms i); [apply price_list_offers; index|easy| |easy|].
    - intros k K. apply cost_at_rises; [easy..|]. apply Q.max_le_compat_r, nat_le. unfold lo. lia.
    - unfold cost_at in *. destruct (shape_of I common j), (get terms i); [now apply box_bound_below|easy].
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

    Lemma order_leaf_below c l : valid I -> order_holds c -> order_leaf_ok l = true ->
      below (order_leaf_bound common c l) (price I (fun j => x (place j))).
    Proof.
      intros V Holds [[Windows Order]%andb_true_iff Places]%andb_true_iff. pose proof (some_machine I V) as M.
      unfold order_leaf_bound. rewrite range_upto, !weigh_up_weigh.
      pose (extra i := place_price l i * 1 - (cover m (for_windows l) i * x i + push (for_order l) i * x i)).
      apply below_shift with (sum (fun j => job_cost I j (x (place j)) + extra (place j)) (upto n)).
      - apply below_total. intros j J. pose proof (permutes_range n place j P J) as Place.
        eapply below_le; [apply (job_bound_below _ j _ (place j)); [easy..|now apply Holds|now apply N]|].
        unfold place_terms, extra, place_price. rewrite get_tabulate. cbn [fst snd]. plain.
        rewrite <- cost_at_correct, band_cover, spread_push, get_spread by (easy || index). lra.
      - rewrite sum_add, (sum_permuted n place extra P). unfold extra, price, place_price.
        rewrite sum_sub, sum_add, (sum_gather_at n _ (fun _ => 1) Places).
        pose proof (window_duality n m _ x M Windows ltac:(apply N)).
        pose proof (order_duality n _ x Order ltac:(apply N)). lra.
    Qed.
  End Point.

  Theorem order_tree_bound_sound order nodes b :
    valid I -> order_tree_bound order nodes = Some b -> bounds_normal_points I b.
  Proof.
    intros V. unfold order_tree_bound. rewrite size_length. destruct (_ && _) eqn:Test; [|easy].
    apply andb_true_iff in Test as [Order _]. intros Bound given x P N.
    assert (Listed : NoDup order /\ (forall j, In j order -> In j (upto n)) /\
                     forall j, In j (upto n) -> (place_in order j <= n)%nat).
    { apply orb_true_iff in Order as [->%Nat.eqb_eq%length_zero_iff_nil|Order%is_orderb_sound].
      - split; [constructor|cbn; intuition lia].
      - split; [apply (Permutation_NoDup (Permutation_sym Order)), seq_NoDup|].
        split; [intros j; apply Permutation_in, Order|intros j [_ Place]%(job_in_place Order); index]. }
    destruct Listed as (Once & Listed & Ranks).
    destruct (exchange n m (horizon I) (job_cost I) x ltac:(apply N) (fun i => normal_horizon I x i N) (place_in order)
                (dominates order) Ranks) with (place := given) as (place & P' & Cheaper & Ahead); [|easy|].
    { intros a c A C [Rank May%may_precedeb_sound]%andb_true_iff; now tests. }
    eapply Qle_trans; [|apply Cheaper]. revert Bound.
    apply (tree_bound_sound _ _ _ (order_holds place x)); [now apply order_divide_covers| |now apply order_root_holds].
    intros c l Holds. apply order_leaf_below; try easy.
    assert (Respect : respected place (dominance common order [])).
    { intros a d [[]|(? & ? & ?)]%in_dominance; auto 6. }
    apply steps_hold, steps_hold; auto. intros a d. rewrite <- rev_alt, <- in_rev. apply Respect.
  Qed.
End Certificate.
