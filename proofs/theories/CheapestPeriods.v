(** The least that one job can pay in a leaf of a period tree.

    The search goes through the job's open periods, and keeps the m - 1 least prices so far. It jumps
    over closed times, and over the rest of a stretch of equal charges once that cannot lower the
    kept prices. So it takes at most m steps for each change of a charge, however late the changes are.

    The proof needs no exchange argument. For any threshold up to the dearest kept price, the periods
    that the job really takes are in total no further below the threshold than the kept prices are. *)

From Unitshop Require Export Stairs.

(** Prices, dearest first, with their sum and the number that are still missing. *)
Record kept := { kept_prices : list Q; kept_sum : Q; room : nat }.

Definition dearest (k : kept) : Q := hd 0 (kept_prices k).

(** [passed] holds the dearer prices, last first. *)
Fixpoint insert_after (passed : list Q) (p : Q) (l : list Q) : list Q :=
  match l with
  | x :: rest => if qle x p then rev_append passed (p :: l) else insert_after (x :: passed) p rest
  | [] => rev_append passed [p]
  end.
Definition insert_price : Q -> list Q -> list Q := insert_after [].

Lemma insert_price_cons p x l : insert_price p (x :: l) = if qle x p then p :: x :: l else x :: insert_price p l.
Proof.
  enough (All : forall passed, insert_after passed p l = rev_append passed (insert_price p l))
    by (cbn; now rewrite All).
  induction l as [|y l IH]; [easy|]. intros. cbn. destruct (qle y p); [easy|]. now rewrite 2 IH.
Qed.

(** Keeps [p], in the place of the dearest if there is no room. *)
Definition keep (p : Q) (k : kept) : kept :=
  if room k =? 0
  then {| kept_prices := insert_price p (tl (kept_prices k)); kept_sum := qadd (qsub (kept_sum k) (dearest k)) p;
    room := 0 |}
  else {| kept_prices := insert_price p (kept_prices k); kept_sum := qadd (kept_sum k) p; room := room k - 1 |}.

Definition sooner (a b : option nat) : option nat :=
  match a, b with Some x, Some y => Some (Nat.min x y) | None, c | c, None => c end.

Lemma reaches_sooner a b t : reaches (sooner a b) t <-> reaches a t /\ reaches b t.
Proof. destruct a, b; cbn; lia. Qed.

Definition descending : list Q -> Prop := ForallOrdPairs (fun x y => y <= x).

Lemma insert_price_permutation p l : Permutation (insert_price p l) (p :: l).
Proof.
  induction l as [|x l IH]; [easy|]. rewrite insert_price_cons. destruct (qle x p); [easy|]. rewrite IH. constructor.
Qed.

Lemma insert_price_descending p l : descending l -> descending (insert_price p l).
Proof.
  induction l as [|x l IH]; [repeat constructor|]. intros All. pose proof All as [First Rest]%pairs_cons.
  rewrite insert_price_cons, qle_eq. cases; apply pairs_cons; (split; [|auto; now apply IH]); intros y.
  - intros [<-|?%First]; lra.
  - rewrite insert_price_permutation. intros [<-|?%First]; lra.
Qed.

Section Search.
  (** The job completes after period [after], and in no period that is [too_late]. *)
  Variables (m after : nat) (too_late : nat -> bool).
  (** For a closed period, one up to which the job stays closed. *)
  Variable closed_until : nat -> option nat.
  (** The job's cost, a period's price, and what the counts charge, which is at least [- refund]. *)
  Variables (cost : nat -> Q) (price_at count_at : nat -> Q * option nat) (refund : Q).

  (** A local name keeps extraction from passing the variables above to each step of the loop below. With more than ten
      arguments, OCaml's tail calls use the stack. *)
  Let refunded (own : Q) : Q := qsub own refund.

  (** The periods up to [t] have been seen. With too little [fuel] the result is too low, and so still a bound. *)
  Fixpoint cheapest_after (fuel t : nat) (k : kept) (least : option Q) : option Q :=
    let c := S t in
    if too_late c then least else
    let own := cost c in
    let lowest := refunded own in
    match fuel with
    | O => lesser least (Some lowest)
    | S fuel =>
        if match least with Some x => qle x lowest | None => false end then least else
        match closed_until c with
        | Some last => cheapest_after fuel last k least
        | None =>
            let price := price_at c in
            let count := count_at c in
            let full := room k =? 0 in
            let in_range := (after <? c)%nat in
            let paid := qadd (qadd own (fst count)) (qadd (kept_sum k) (fst price)) in
            let least := if full && in_range then lesser least (Some paid) else least in
            if full && qle (dearest k) (fst price) then
              match sooner (sooner (snd price) (snd count)) (if in_range then None else Some after) with
              | Some last => cheapest_after fuel last k least
              | None => least
              end
            else cheapest_after fuel c (keep (fst price) k) least
        end
    end.

  (** For a job that takes no period up to [idle]. *)
  Definition cheapest_periods (fuel idle : nat) : option Q :=
    cheapest_after fuel idle {| kept_prices := []; kept_sum := 0; room := m - 1 |} None.

  (** The job really takes the periods in which [takes] is 1, and the last is [C]. *)
  Variables (price counted takes : nat -> Q) (C : nat).
  Hypothesis Prices : describes price_at price.
  Hypothesis Counts : describes count_at counted.
  Hypothesis Price : forall t, 0 <= price t.
  Hypothesis Refund : - refund <= counted C.
  Hypothesis Takes : forall t, takes t == 0 \/ takes t == 1.
  Hypothesis Last : takes C == 1.
  Hypothesis All : prefix takes C == m.
  Hypothesis After : (after < C)%nat.
  Hypothesis InTime : forall c, (c <= C)%nat -> too_late c = false.
  Hypothesis Rises : forall c, (c <= C)%nat -> cost c <= cost C.
  Hypothesis Closed : forall c last, closed_until c = Some last ->
    (c <= last)%nat /\ forall t, (c <= t <= last)%nat -> takes t == 0.

  Let under (threshold p : Q) : Q := Qmax 0 (threshold - p).
  Let spent : nat -> Q := prefix (fun t => price t * takes t).
  Let really_paid : Q := cost C + counted C + spent C.

  Record keeps (k : kept) (t : nat) : Prop := {
    keeps_order : descending (kept_prices k);
    keeps_size : (room k + length (kept_prices k) = m - 1)%nat;
    keeps_sum : kept_sum k == sum (fun p => p) (kept_prices k);
    keeps_enough : room k = O \/ prefix takes t <= length (kept_prices k);
    keeps_cheap : forall threshold, (room k = O -> threshold <= dearest k) ->
      prefix (fun i => under threshold (price i) * takes i) t <= sum (under threshold) (kept_prices k) }.

  Lemma keeps_skipping k t t' : keeps k t -> (t <= t')%nat ->
    (forall i, (t < i <= t')%nat -> takes i == 0 \/ room k = O /\ dearest k <= price i) -> keeps k t'.
  Proof.
    intros K L. induction L as [|t' L IH]; [easy|]. intros Skipped.
    destruct IH as [? ? ? Enough Cheap]; [intros; apply Skipped; lia|].
    specialize (Skipped (S t') ltac:(lia)). split; try easy.
    - rewrite prefix_S. destruct Enough, Skipped as [|[]]; auto. right. lra.
    - intros threshold Low. specialize (Cheap threshold Low). rewrite prefix_S.
      destruct Skipped as [->|[?%Low ?]]; [lra|]. unfold under at 2. rewrite Q.max_l; lra.
  Qed.

  Lemma keeps_keeping k t p : keeps k t -> price (S t) == p -> (room k = O -> p < dearest k) -> keeps (keep p k) (S t).
  Proof.
    intros [Order Size Sum Enough Cheap] Same Lower.
    assert (Step : forall threshold, under threshold (price (S t)) * takes (S t) <= under threshold p).
    { intros. unfold under. destruct (Takes (S t)) as [-> | ->]; extremes; lra. }
    pose proof (fun f l => sum_permutation f _ _ (insert_price_permutation p l)) as Inserted.
    pose proof (fun l => Permutation_length (insert_price_permutation p l)) as Longer.
    unfold keep, dearest in *. destruct (Nat.eqb_spec (room k) 0) as [Full|Room].
    - specialize (Lower Full). pose proof (Price (S t)).
      destruct (kept_prices k) as [|top rest]; cbn [hd tl] in *; [lra|].
      apply pairs_cons in Order as [Top Rest].
      split; unfold dearest; cbn [kept_prices kept_sum room]; [now apply insert_price_descending|..|now left|].
      + rewrite Longer. cbn [length] in *. lia.
      + plain. rewrite Inserted, Sum, !sum_cons. ring.
      + intros threshold Low. assert (Below : threshold <= top).
        { specialize (Low eq_refl). pose proof (fun x => Permutation_in x (insert_price_permutation p rest)) as From.
          destruct (insert_price p rest) as [|x l]; cbn [hd] in Low; [lra|].
          destruct (From x (in_eq _ _)) as [<-|?%Top]; lra. }
        specialize (Cheap threshold (fun _ => Below)). specialize (Step threshold).
        rewrite prefix_S, Inserted. rewrite sum_cons in *.
        assert (under threshold top == 0) by (apply Q.max_l; lra). lra.
    - split; cbn [kept_prices kept_sum room]; [now apply insert_price_descending|..].
      + rewrite Longer. cbn [length]. lia.
      + plain. rewrite Inserted, Sum, sum_cons. ring.
      + right. rewrite Longer, prefix_S. cbn [length]. rewrite nat_S. destruct Enough; [easy|].
        destruct (Takes (S t)); lra.
      + intros threshold _. specialize (Cheap threshold ltac:(easy)). specialize (Step threshold).
        rewrite prefix_S, Inserted, sum_cons. lra.
  Qed.

  Lemma keeps_at_end k t : keeps k t -> C = S t -> room k = O /\ kept_sum k + price C <= spent C.
  Proof.
    intros [Order Size Sum Enough Cheap] End. pose proof All as Before. pose proof Last as One.
    rewrite End in *. rewrite prefix_S in Before.
    assert (M : (1 <= m)%nat).
    { apply nat_le_iff. enough (0 <= prefix takes t) by (rewrite nat_S, nat_0; lra).
      apply sum_nonneg. intros i _. destruct (Takes i); lra. }
    assert (Count : room k + length (kept_prices k) + 1 == m).
    { rewrite <- nat_add, Size, <- nat_S. now replace (S (m - 1)) with m by lia. }
    assert (Full : room k = O).
    { destruct Enough; [easy|]. apply Nat.le_0_r, nat_le_iff. rewrite nat_0. lra. }
    split; [easy|]. rewrite Full, nat_0 in Count. specialize (Cheap (dearest k) (fun _ => Qle_refl _)).
    rewrite (sum_ext _ (fun p => dearest k - p)), sum_sub, sum_const, <- Sum in Cheap.
    - assert (Each : prefix (fun i => dearest k * takes i - price i * takes i) t
                     <= prefix (fun i => under (dearest k) (price i) * takes i) t).
      { apply sum_le. intros i _. unfold under. destruct (Takes i) as [-> | ->]; extremes; lra. }
      unfold spent. rewrite prefix_S, One. unfold prefix in *. rewrite sum_sub, sum_scale in Each.
      assert (Equal : sum takes (upto t) == length (kept_prices k)) by lra. rewrite Equal in Each. lra.
    - intros p P. apply Q.max_r. unfold dearest. destruct (kept_prices k); [easy|].
      apply pairs_cons in Order as [Top _].
      cbn [hd]. destruct P as [<-|?%Top]; lra.
  Qed.

  Lemma cheapest_after_below fuel : forall t k least, below least really_paid \/ (t < C)%nat /\ keeps k t ->
    below (cheapest_after fuel t k least) really_paid.
  Proof.
    assert (Lowest : forall c, (c <= C)%nat -> qsub (cost c) refund <= really_paid).
    { intros c ?%Rises. plain. enough (0 <= spent C) by (unfold really_paid; lra).
      apply sum_nonneg. intros t _. pose proof (Price t). destruct (Takes t) as [-> | ->]; lra. }
    induction fuel as [|fuel IH]; intros t k least [Found|[Early K]]; cbn [cheapest_after];
      unfold refunded.
    - destruct (too_late _); auto using below_lesser.
    - rewrite InTime by easy. apply below_lesser. right. now apply Lowest.
    - destruct (too_late _); [easy|]. destruct (match least with Some _ => _ | _ => _ end); [easy|].
      destruct (closed_until _); [auto|].
      destruct (_ && qle _ _); [destruct (sooner _ _)|]; try (apply IH; left); destruct (_ && _);
        auto using below_lesser.
    - rewrite InTime by easy. destruct (match least with Some _ => _ | _ => _ end) eqn:Reached.
      { destruct least; [|easy]. rewrite qle_eq in Reached. tests. specialize (Lowest (S t) Early). cbn [below]. lra. }
      destruct (closed_until _) as [last|] eqn:Shut.
      { apply Closed in Shut as [Later Idle]. apply IH. right. split.
        - apply Nat.nle_gt. intros Inside. specialize (Idle C ltac:(lia)). lra.
        - apply (keeps_skipping k t); auto with arith. }
      destruct (Prices (S t)) as [PriceHere PriceFlat], (Counts (S t)) as [CountHere CountFlat]; [lia..|].
      set (paid := qadd _ _). set (best := if _ && (_ <? _)%nat then _ else _).
      assert (Candidate : forall t', C = S t' -> keeps k t' -> (after < S t)%nat ->
                reaches (snd (price_at (S t))) C -> reaches (snd (count_at (S t))) C -> below best really_paid).
      { intros t' End K' InRange P%PriceFlat N%CountFlat; [|easy..].
        destruct (keeps_at_end k t' K' End) as [Full Spent].
        unfold best. cases; try lia. apply below_lesser. right. specialize (Rises (S t) Early).
        unfold below, paid, really_paid. plain. lra. }
      clearbody best. destruct (_ && qle _ _) eqn:Settled.
      + rewrite qle_eq in Settled. tests. set (last := sooner _ _).
        assert (Stretch : forall i, reaches last i <-> reaches (snd (price_at (S t))) i /\
                            reaches (snd (count_at (S t))) i /\ ((after < S t)%nat \/ (i <= after)%nat)).
        { intros. unfold last. rewrite !reaches_sooner. cases; cbn [reaches]; intuition lia. }
        assert (Skip : forall t', (t <= t')%nat -> reaches last t' -> keeps k t').
        { intros t' L [R _]%Stretch. apply (keeps_skipping k t); [easy..|]. intros i Hi. right.
          rewrite PriceFlat; [easy|lia|]. destruct (snd (price_at _)); cbn in *; lia. }
        assert (Inside : reaches last C -> below best really_paid).
        { intros R. pose proof R as (? & ? & ?)%Stretch. apply (Candidate (C - 1)%nat); try (easy || lia).
          apply Skip; [lia|]. destruct last; cbn in *; lia. }
        assert (Here : reaches last (S t)) by (apply Stretch; intuition lia).
        destruct last as [e|]; [|now apply Inside]. cbn [reaches] in *. apply IH.
        destruct (le_lt_dec C e); [auto|right]. split; [easy|]. apply Skip; lia.
      + apply IH. destruct (Nat.eq_dec C (S t)) as [End|]; [left; apply (Candidate t); now rewrite <- ?End in *|right].
        split; [lia|]. apply keeps_keeping; auto. intros Full. rewrite Full, qle_eq in Settled. now apply Qleb_false.
  Qed.

  Theorem cheapest_periods_below fuel idle : (forall t, (1 <= t <= idle)%nat -> takes t == 0) ->
    below (cheapest_periods fuel idle) (cost C + counted C + prefix (fun t => price t * takes t) C).
  Proof.
    intros Idle. apply cheapest_after_below. right. split.
    - apply Nat.nle_gt. intros Inside. specialize (Idle C ltac:(lia)). lra.
    - apply (keeps_skipping _ 0); [|lia|auto].
      split; cbn [kept_prices room length]; [apply FOP_nil|lia|easy|now right|easy].
  Qed.
End Search.
