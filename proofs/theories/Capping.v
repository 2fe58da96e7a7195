(** Lowering each x[i] to at most i + m - 1 keeps a point in P1. *)

From Unitshop Require Export Polyhedra.

Definition cap (m : nat) (x : nat -> Q) (i : nat) : Q := Qmin (x i) (hi m i).

Lemma cap_le m x i : cap m x i <= x i.
Proof. apply Q.le_min_l. Qed.

Lemma cap_integer m x i : is_integer (x i) -> is_integer (cap m x i).
Proof.
  intros. unfold cap. apply Q.min_case; auto using integer_nat. intros a b E [z Z]. exists z. now rewrite <- E.
Qed.

(** The last places up to [k] average at least [k], if window [k] holds. *)
Lemma last_places (n m : nat) x (a k : nat) : sorted n x -> (forall i, In i (upto n) -> m <= x i) ->
  ((m < k)%nat -> k * m <= window m x k) -> (1 <= a <= k)%nat -> (k <= n)%nat -> (k <= a + m)%nat ->
  (k - a) * k <= prefix x k - prefix x a.
Proof.
  intros Sorted Least Window A K Near. destruct (Qlt_le_dec (x a) k) as [Small|Large].
  - assert (Long : (m < k)%nat).
    { destruct (le_lt_dec k m) as [?%nat_le|]; [|easy]. specialize (Least a ltac:(index)). lra. }
    assert (Before : prefix x a - prefix x (k - m) <= (a - (k - m)%nat) * k).
    { apply prefix_at_most; [lia|]. intros i Hi. specialize (Sorted i a ltac:(lia) ltac:(lia)). lra. }
    specialize (Window Long). rewrite window_prefix in Window by lia. rewrite nat_sub in Before by lia. lra.
  - apply prefix_at_least; [lia|]. intros i Hi. specialize (Sorted a i ltac:(lia) ltac:(lia)). lra.
Qed.

Theorem cap_in_P1 n m x : (1 <= m)%nat -> P1 n m x -> P1 n m (cap m x).
Proof.
  intros M [Sorted Least Windows].
  assert (Sorted' : sorted n (cap m x)).
  { intros i k Hi K. apply Q.min_le_compat; [auto|]. apply nat_le. unfold hi. lia. }
  assert (Least' : forall i, In i (upto n) -> m <= cap m x i).
  { intros i Hi. apply Q.min_glb; [auto|]. apply nat_le. unfold hi. index. }
  split; [easy..|]. intros mu. induction mu as [mu IH] using lt_wf_ind. intros Mu.
  destruct (Forall_Exists_dec (fun i => x i <= hi m i)) with (l := seq (S (mu - m)) m) as [Untouched|Capped].
  - intros i. destruct (Qlt_le_dec (hi m i) (x i)); [right; lra|now left].
  - eapply Qle_trans; [now apply Windows|]. apply sum_le. intros i Hi.
    eapply Forall_forall in Untouched; [|apply Hi]. unfold cap. extremes; lra.
  - (* Place k + 1 is capped at k + m: the rest of the window is no lower, and window k covers the start. *)
    apply Exists_exists in Capped as ([|k] & K & Over); [index|].
    assert (Start : (k - (mu - m)%nat) * k <= prefix (cap m x) k - prefix (cap m x) (mu - m)).
    { apply (last_places n m); [easy|easy|intros; apply IH|..]; index. }
    assert (Rest : (mu - k) * (k + m) <= prefix (cap m x) mu - prefix (cap m x) k).
    { apply prefix_at_least; [index|]. intros i Hi. eapply Qle_trans; [|apply (Sorted' (S k)); lia].
      revert Over. unfold cap. replace (hi m (S k)) with (k + m)%nat by (unfold hi; lia).
      rewrite nat_add. extremes; lra. }
    rewrite window_prefix by lia. rewrite nat_sub in Start by lia. lra.
Qed.
