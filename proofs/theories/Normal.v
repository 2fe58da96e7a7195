(** The fact that every certificate rests on: a bound on the cost of the normal points is a bound
    on the cost of the feasible schedules.

    Sort the completion times, round them down if times are integer, and cap them. The result is
    a normal point, and no job completes later than it did. *)

From Unitshop Require Export Rounding Blocks Capping Shapes.

Definition horizon (I : instance) : nat := jobs I + machines I - 1.

Record valid (I : instance) : Prop := {
  some_machine : (1 <= machines I)%nat;
  costs_rise : forall j, In j (upto (jobs I)) -> rising_from (machines I) (job_cost I j) }.

Definition block_times (I : instance) : bool := whole_jobs I || (machines I =? 1) || (jobs I <=? machines I)%nat.

Section Normal.
  Variable I : instance.
  Notation n := (jobs I).
  Notation m := (machines I).

  Definition rounded (D : nat -> Q) (j : nat) : Q := if integer_times I then floor (D j) else D j.

  (** The test for deadlines, in any order. *)
  Definition admissible (D : nat -> Q) : Prop :=
    let x := in_order n (rounded D) in
    P1 n m x /\ (whole_jobs I = true -> forall i, In i (upto n) -> block m i <= x i).

  Record normal (x : nat -> Q) : Prop := {
    normal_P1 : P1 n m x;
    normal_range : forall i, In i (upto n) -> lo m i <= x i /\ x i <= hi m i;
    normal_integer : integer_times I = true -> forall i, is_integer (x i);
    normal_blocks : block_times I = true -> forall i, In i (upto n) -> block m i <= x i }.

  (** Job [j] takes [place j], and place [i] completes at [x i]. *)
  Definition bounds_normal_points (b : Q) : Prop :=
    forall place x, permutes n place -> normal x -> b <= price I (fun j => x (place j)).

  Lemma normal_horizon x i : normal x -> In i (upto n) -> m <= x i /\ x i <= horizon I.
  Proof.
    intros N Hi. split; [now apply N|]. apply Qle_trans with (hi m i); [now apply N|].
    apply nat_le. unfold hi, horizon. index.
  Qed.

  (** Deadlines that some schedule meets pass the test. *)
  Theorem met_admissible s D : (1 <= m)%nat -> meets I s D -> admissible D.
  Proof.
    intros M [F Met]. assert (exists r, meets I r (rounded D)) as (r & R & Early).
    { unfold rounded. destruct (integer_times I) eqn:Integer; [|now exists s].
      exists (round_down s). split; [now apply round_down_feasible|].
      intros j J. eapply Qle_trans; [apply round_down_completion|now apply floor_le, Met]. }
    assert (P : P1 n m (in_order n (rounded D))).
    { apply load_rule_iff_P1; [easy|]. intros t T. eapply Qle_trans; [|now apply (feasible_load_rule R)].
      apply sum_le. intros j L%Early. unfold owed. apply Q.max_le_compat_l. extremes; lra. }
    split; [easy|]. intros Whole i Hi. apply (count_rule_blocks M); [|easy|].
    - intros t T. eapply Qle_trans; [|now apply (whole_jobs_count_rule I r)].
      apply sum_le. intros j L%Early. cases; lra.
    - eapply Qle_trans; [apply (nat_nonneg m)|now apply P].
  Qed.

  Lemma admissible_normal D : (1 <= m)%nat -> admissible D -> normal (cap m (in_order n (rounded D))).
  Proof.
    intros M [P%cap_in_P1 Blocks]; [|easy]. pose proof (P1_in_P2 M _ P) as [Low _]. split; [easy|..].
    - split; [auto|apply Q.le_min_r].
    - intros Integer i. apply cap_integer. unfold in_order, rounded. rewrite Integer. apply integer_floor.
    - intros Times i Hi. pose proof (block_bounds M i) as [_ High].
      apply orb_true_iff in Times as [[Whole|One]%orb_true_iff|Few]; tests.
      + apply Q.min_glb; auto using nat_le.
      + eapply Qle_trans; [apply nat_le|now apply Low]. unfold lo, hi in *. lia.
      + rewrite (block_first M) by index. now apply P.
  Qed.

  Theorem bound_for_deadlines b D : valid I -> bounds_normal_points b -> admissible D -> b <= price I D.
  Proof.
    intros [M Rise] Bound N%admissible_normal; [|easy]. pose proof (order_by_is_order n (rounded D)) as Order.
    eapply Qle_trans; [apply (Bound _ _ (place_in_permutes Order) N)|]. apply sum_le. intros j J.
    destruct (job_in_place Order j J) as [Back Place]. apply Rise; [easy|now apply N|].
    eapply Qle_trans; [apply cap_le|]. unfold in_order. rewrite Back. unfold rounded.
    destruct (integer_times I); [apply floor_bounds|lra].
  Qed.

  Theorem bound_for_schedules b : valid I -> bounds_normal_points b -> lower_bound I b.
  Proof.
    intros V Bound s F. apply bound_for_deadlines, (met_admissible s); [easy|easy|apply V|].
    split; [easy|]. intros. lra.
  Qed.
End Normal.
