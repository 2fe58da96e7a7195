(** The one-pass dominance test, and the bounds of Theorem 3 for undominated points.

    Each result is stated for all points of P1 ([whole] false) and for its integer points ([whole] true). *)

From Unitshop Require Export Capping.

Definition on_grid (whole : bool) (n : nat) (x : nat -> Q) : Prop :=
  whole = true -> forall i, In i (upto n) -> is_integer (x i).

Definition dominated (whole : bool) (n m : nat) (x : nat -> Q) : Prop :=
  exists y, P1 n m y /\ on_grid whole n y /\
    (forall i, In i (upto n) -> y i <= x i) /\ exists j, In j (upto n) /\ y j < x j.

(** What x[j] may lose before it meets m, x[j-1], or the limit of a window that holds it. *)
Definition slacks (n m : nat) (x : nat -> Q) (j : nat) : list Q :=
  x j - m :: (if j =? 1 then 1 else x j - x (j - 1)%nat) ::
  map (fun mu : nat => window m x mu - mu * m) (range (Nat.max j (S m)) (Nat.min n (j + m - 1))).

Definition dominatedb (n m : nat) (x : nat -> Q) : bool :=
  existsb (fun j => forallb (fun s => 0 <? s) (slacks n m x j)) (upto n).

Lemma positive_step (whole : bool) l : (forall s, In s l -> 0 < s /\ (whole = true -> is_integer s)) ->
  exists e, 0 < e /\ (whole = true -> is_integer e) /\ forall s, In s l -> e <= s.
Proof.
  induction l as [|s l IH]; intros All; [exists 1; repeat split; [intros; apply (integer_nat 1)|easy]|].
  destruct IH as (e & ? & ? & Least); [auto with datatypes|]. destruct (All s (in_eq _ _)).
  destruct (Qlt_le_dec s e); [exists s|exists e]; repeat split; try easy; intros t [<-|?%Least]; lra.
Qed.

Lemma lower_one_place n m x j e : P1 n m x -> In j (upto n) -> 0 <= e -> (forall s, In s (slacks n m x j) -> e <= s) ->
  P1 n m (fun i => x i - if j =? i then e else 0).
Proof.
  intros [Sorted Least Windows] J E Room. split.
  - apply sorted_by_steps. intros i Hi. specialize (Sorted i (S i) ltac:(lia) ltac:(lia)).
    specialize (Room _ (or_intror (in_eq _ _))). revert Room. cases; subst; try lia; try lra.
    replace (S i - 1)%nat with i by lia. lra.
  - intros i ?%Least. specialize (Room _ (in_eq _ _)). cases; subst; lra.
  - intros mu Mu. specialize (Windows mu Mu). rewrite window_sub.
    destruct (between (S (mu - m)) mu j) eqn:Holds.
    + assert (e <= window m x mu - mu * m).
      { apply Room. do 2 right. apply (in_map (fun mu : nat => window m x mu - mu * m)). index. }
      rewrite (window_prefix m (fun i => if j =? i then e else 0)) by lia. unfold prefix.
      rewrite (sum_single (fun _ => e)), sum_zero by (intros; cases; easy || index). lra.
    + unfold window at 2. rewrite sum_zero; [lra|]. intros i Hi. revert Holds. unfold between. cases; easy || index.
Qed.

Theorem dominance_test whole n m x : P1 n m x -> on_grid whole n x -> dominatedb n m x = true <-> dominated whole n m x.
Proof.
  intros P Grid. unfold dominatedb. rewrite existsb_exists. setoid_rewrite forallb_forall. split.
  - intros (j & J & Slack). destruct (positive_step whole (slacks n m x j)) as (e & E & Whole & Room).
    { intros s Hs. split; [apply Slack in Hs; now tests|]. intros W. specialize (Grid W).
      destruct Hs as [<-|[<-|(mu & <- & Mu)%in_map_iff]].
      - auto using integer_sub, integer_nat.
      - cases; [apply (integer_nat 1)|]. apply integer_sub; apply Grid; index.
      - apply integer_sub; [apply sum_integer; intros; apply Grid; index|]. eexists. now rewrite <- nat_mul. }
    exists (fun i => x i - if j =? i then e else 0). split; [apply lower_one_place; easy || lra|]. repeat split.
    + intros W i Hi. apply integer_sub; [auto|]. cases; [auto|apply (integer_nat 0)].
    + intros. cases; lra.
    + exists j. split; [easy|]. cases; [lra|easy].
  - (* The first place that is lower in the dominating point passes the test. *)
    intros (y & [Sorted Least Windows] & _ & Below & j & J & Lower). induction j as [j IH] using lt_wf_ind.
    assert (Previous : (j = 1%nat \/ x (j - 1)%nat < x j) \/ (1 < j)%nat /\ y (j - 1)%nat < x (j - 1)%nat).
    { destruct (Nat.eq_dec j 1); [auto|]. specialize (Sorted (j - 1)%nat j ltac:(index) ltac:(index)).
      destruct (Qlt_le_dec (x (j - 1)%nat) (x j)); [auto|]. right. split; [index|lra]. }
    destruct Previous as [Step|[]]; [|apply (IH (j - 1)%nat); easy || index].
    exists j. split; [easy|]. intros s Hs. apply negb_true_iff, Qleb_false.
    destruct Hs as [<-|[<-|(mu & <- & Mu)%in_map_iff]].
    + specialize (Least j J). lra.
    + cases; [lra|]. destruct Step; [easy|lra].
    + specialize (Windows mu ltac:(index)). rewrite window_prefix in * by index.
      pose proof (prefix_le y x (mu - m) (j - 1) ltac:(index) ltac:(intros; apply Below; index)).
      pose proof (prefix_le y x j mu ltac:(index) ltac:(intros; apply Below; index)).
      pose proof (prefix_S x (j - 1)). pose proof (prefix_S y (j - 1)). replace (S (j - 1)) with j in * by index. lra.
Qed.

(** Theorem 3: max(i, m) <= x[i] <= i + m - 1. *)
Theorem undominated_bounds whole n m x : (1 <= m)%nat -> P1 n m x -> on_grid whole n x -> ~ dominated whole n m x ->
  forall i, In i (upto n) -> lo m i <= x i /\ x i <= hi m i.
Proof.
  intros M P Grid Undominated i Hi. split; [now apply (P1_in_P2 M x P)|].
  apply Qnot_lt_le. intros Over. apply Undominated. exists (cap m x). split; [now apply cap_in_P1|]. repeat split.
  - intros W k K. apply cap_integer. auto.
  - intros. apply cap_le.
  - exists i. split; [easy|]. unfold cap. extremes; lra.
Qed.
