(** Section 4.3 of the paper: for concave, agreeable costs the block vector is optimal.

    Its prefix sums are the least in P1, and the slopes between it and any other point fall from
    place to place, so summation by parts applies. *)

From Unitshop Require Export Blocks Exchange.

Section Concave.
  Variables (n : nat) (a b : Q) (f : nat -> Q -> Q).
  Hypothesis Agree : agreeable n a b f.
  Hypothesis Rise : forall i, In i (upto n) -> rising_on a b (f i).
  Hypothesis Concave : forall i, In i (upto n) -> concave_on a b (f i).

  Lemma lower_prefixes_cost_less x y : sorted n x -> sorted n y ->
    (forall i, In i (upto n) -> (a <= x i /\ x i <= b) /\ (a <= y i /\ y i <= b)) ->
    (forall k, (k <= n)%nat -> prefix y k <= prefix x k) ->
    prefix (fun i => f i (y i)) n <= prefix (fun i => f i (x i)) n.
  Proof.
    intros X Y Inside Ahead.
    pose (lag k := prefix x k - prefix y k).
    pose (loss k := prefix (fun i => f i (x i)) k - prefix (fun i => f i (y i)) k).
    (* [s] is at most the slope of [f i] on some chord no further left than the one from [x i] to [y i]. *)
    pose (gentle i s := exists u v, Qmin (x i) (y i) <= u /\ Qmax (x i) (y i) <= v /\ u < v /\ v <= b /\
                                    s * (v - u) <= f i v - f i u).
    enough (All : forall k, (k <= n)%nat -> 0 <= loss k /\ forall s, gentle k s -> s * lag k <= loss k).
    { destruct (All n (le_n _)). unfold loss in *. lra. }
    induction k as [|k IH]; intros K; [split; intros; unfold loss, lag; cbn; lra|].
    destruct (IH ltac:(lia)) as [Nonneg Sofar]. assert (Hk : In (S k) (upto n)) by index.
    destruct (Inside _ Hk) as [[] []]. specialize (Rise _ Hk). specialize (Concave _ Hk).
    assert (Before : forall s, gentle (S k) s -> s * lag k <= loss k).
    { destruct k as [|k]; [intros; unfold loss, lag; cbn; lra|].
      intros s (u & v & U & V & UV & B & Slope). apply Sofar. exists u, v.
      specialize (X (S k) (S (S k)) ltac:(lia) ltac:(lia)). specialize (Y (S k) (S (S k)) ltac:(lia) ltac:(lia)).
      specialize (Agree (S k) ltac:(lia) u v ltac:(revert U; extremes; lra) ltac:(lra) B). cbv beta in Agree.
      revert U V. extremes; lra. }
    assert (Lag : lag (S k) == lag k + (x (S k) - y (S k))) by (unfold lag; rewrite !prefix_S; ring).
    assert (Loss : loss (S k) == loss k + (f (S k) (x (S k)) - f (S k) (y (S k))))
      by (unfold loss; rewrite !prefix_S; ring).
    assert (Behind : 0 <= lag (S k)) by (specialize (Ahead _ K); unfold lag; lra).
    assert (Step : forall u v, u < v -> u = x (S k) /\ v = y (S k) \/ u = y (S k) /\ v = x (S k) ->
                     0 <= loss (S k) /\ forall s, gentle (S k) s -> s * lag (S k) <= loss (S k)).
    { intros u v UV Ends. destruct (chord (f (S k) v - f (S k) u) (v - u)) as [t T]; [lra|].
      assert (Here : a <= u /\ v <= b /\ Qmin (x (S k)) (y (S k)) == u /\ Qmax (x (S k)) (y (S k)) == v)
        by (destruct Ends as [[-> ->]|[-> ->]]; extremes; lra).
      specialize (Before t ltac:(exists u, v; lra)). specialize (Rise u v ltac:(lra) ltac:(lra) ltac:(lra)).
      assert (t * lag (S k) <= loss (S k)) by (rewrite Lag; destruct Ends as [[-> ->]|[-> ->]]; lra).
      assert (0 <= t) by (clear - T Rise UV; nra). split; [nra|]. intros s (u' & v' & U & V & UV' & B & Slope).
      assert (Falls : - t * (v' - u') <= - f (S k) v' - - f (S k) u') by (apply (Concave (- t) u v); lra).
      assert (s <= t) by (clear - Falls Slope UV'; nra). nra. }
    destruct (Q_dec (x (S k)) (y (S k))) as [[L|L]|E]; [eauto..|].
    assert (f (S k) (x (S k)) == f (S k) (y (S k))) by (apply Qle_antisym; apply Rise; lra).
    split; [lra|]. intros s ?%Before. rewrite Lag, E. lra.
  Qed.

  Theorem block_vector_is_best m x : (1 <= m)%nat -> P1 n m x ->
    a <= m -> (n + m - 1)%nat <= b -> (forall i, In i (upto n) -> x i <= b) ->
    sum (fun i => f i (block m i)) (upto n) <= sum (fun i => f i (x i)) (upto n).
  Proof.
    intros M P A B Top. apply (lower_prefixes_cost_less x (block m)).
    - apply P.
    - now apply block_sorted.
    - intros i Hi. pose proof (P1_least _ _ _ P i Hi). pose proof (P1_least _ _ _ (block_in_P1 M n) i Hi).
      assert (block m i <= (n + m - 1)%nat) by (apply nat_le; pose proof (block_bounds M i); unfold hi in *; index).
      specialize (Top i Hi). cbv beta in *. lra.
    - now apply block_prefix_least.
  Qed.
End Concave.
