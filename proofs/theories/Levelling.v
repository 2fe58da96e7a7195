(** Moving operations to earlier slots, until no slot holds more than m.

    It is enough that the first t slots hold at most mt for every t: the first slot that is too
    full has a job that is missing from the slot before, and moving it there keeps that so. *)

From Unitshop Require Export Counting.

Section Levelling.
  Context {operation : Type}.
  Variable same : forall a b : operation, {a = b} + {a <> b}.
  Variables (m : nat) (owner : operation -> nat) (E : list operation).
  Hypothesis Distinct : NoDup E.

  Notation in_slot slot t := (how_many (fun e => slot e =? t) E).
  Notation by_slot slot t := (how_many (fun e => (slot e <=? t)%nat) E).

  Definition one_at_a_time (slot : operation -> nat) : Prop :=
    forall a b, In a E -> In b E -> owner a = owner b -> slot a = slot b -> a = b.

  Lemma by_next_slot (slot : operation -> nat) t : by_slot slot (S t) == by_slot slot t + in_slot slot (S t).
  Proof. rewrite !how_many_sum, <- sum_add. apply sum_ext. intros. cases; lra || lia. Qed.

  Lemma first_too_full (slot : operation -> nat) t : (in_slot slot 0 <= m -> m < in_slot slot t ->
    exists u, in_slot slot u <= m < in_slot slot (S u))%nat.
  Proof. induction t; intros; [lia|]. destruct (le_lt_dec (in_slot slot t) m); eauto. Qed.

  Lemma movable slot u : one_at_a_time slot -> (in_slot slot u < in_slot slot (S u))%nat ->
    exists e, In e E /\ slot e = S u /\ forall d, In d E -> owner d = owner e -> slot d <> u.
  Proof.
    intros Single More. pose (owners t := map owner (filter (fun e => slot e =? t) E)).
    destruct (pigeonhole (owners (S u)) (owners u)) as (? & (e & <- & []%filter_In)%in_map_iff & Missing).
    - apply NoDup_map_injective; [now apply NoDup_filter|]. intros a b []%filter_In []%filter_In ?. tests.
      apply Single; congruence.
    - unfold owners. now rewrite !map_length.
    - tests. exists e. repeat split; [easy..|]. intros d D Owner Slot. apply Missing. rewrite <- Owner.
      apply in_map, filter_In. now rewrite Nat.eqb_eq.
  Qed.

  Theorem levelling slot : one_at_a_time slot -> (forall t : nat, by_slot slot t <= m * t) ->
    exists new, one_at_a_time new /\ (forall e, new e <= slot e)%nat /\
                in_slot new O = O /\ forall t, (in_slot new t <= m)%nat.
  Proof.
    assert (exists k : nat, sum slot E < k) as [k Fuel].
    { exists (S (to_nat (sum slot E))). rewrite nat_S, to_nat_exact; [lra| |];
        auto using sum_integer, integer_nat, sum_nonneg, nat_nonneg. }
    revert slot Fuel. induction k as [|k IH]; intros slot Fuel Single Room.
    { pose proof (sum_nonneg slot E (fun e _ => nat_nonneg _)). rewrite nat_0 in Fuel. lra. }
    assert (Zero : in_slot slot O = O).
    { apply Nat.le_0_r, nat_le_iff.
      apply Qle_trans with (by_slot slot O); [|specialize (Room O); rewrite nat_0 in *; lra].
      rewrite !how_many_sum. apply sum_le. intros. cases; lra || lia. }
    destruct (find (fun e => (m <? in_slot slot (slot e))%nat) E) as [full|] eqn:Found.
    - apply find_some in Found as [_ Full]. tests. apply first_too_full in Full as (u & Fits & Full); [|lia].
      destruct (movable slot u Single ltac:(lia)) as (e & He & Slot & Missing).
      pose (moved d := if same d e then u else slot d).
      assert (Change : forall g : nat -> Q,
                sum (fun d => g (moved d)) E == sum (fun d => g (slot d)) E + (g u - g (S u))).
      { intros g. rewrite (sum_change_one (fun d => g (slot d)) _ E e Distinct He); unfold moved.
        - rewrite Slot. now destruct same.
        - intros d ?. now destruct same. }
      destruct (IH moved) as (new & Single' & Earlier & Level).
      + rewrite (Change Q_of_nat). rewrite nat_S in *. lra.
      + intros a b A B Owner. unfold moved. destruct (same a e), (same b e); subst; auto; intros Same.
        * now destruct (Missing b B).
        * now destruct (Missing a A).
      + intros t. rewrite how_many_sum, (Change (fun v => if (v <=? t)%nat then 1 else 0)), <- how_many_sum.
        pose proof (Room t). cases; try (lra || lia). replace t with u by lia. specialize (Room (S u)).
        rewrite by_next_slot, nat_S in Room. apply nat_lt in Full. lra.
      + exists new. split; [easy|]. split; [|easy]. intros d. specialize (Earlier d). unfold moved in Earlier.
        destruct same; subst; lia.
    - exists slot. repeat split; try easy. intros t. unfold how_many at 1.
      destruct (filter _ E) as [|e rest] eqn:Here; [cbn; lia|]. rewrite <- Here.
      pose proof (in_eq e rest) as He. rewrite <- Here in He. apply filter_In in He as [He <-%Nat.eqb_eq].
      apply Nat.ltb_ge, (find_none _ _ Found e He).
  Qed.
End Levelling.
