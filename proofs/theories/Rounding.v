(** Unless preemption is free, rounding every time down keeps a schedule feasible. *)

From Unitshop Require Export Load.

Definition integer_times (I : instance) : bool := match preemption I with Anywhere => false | _ => true end.

Definition round_piece (p : piece) : piece :=
  {| job := job p; machine := machine p; start := floor (start p); stop := floor (stop p) |}.

(** Pieces that shrink to nothing are dropped. *)
Definition round_down (s : schedule) : schedule := filter (fun p => start p <? stop p) (map round_piece s).

Lemma in_round_down s r : In r (round_down s) -> exists p, r = round_piece p /\ In p s /\ start r < stop r.
Proof. intros [(p & <- & Hp)%in_map_iff Long]%filter_In. tests. eauto. Qed.

Lemma filter_round_down test s : (forall p, test (round_piece p) = test p) ->
  filter test (round_down s) = round_down (filter test s).
Proof.
  intros Same. unfold round_down. induction s as [|p s IH]; [easy|]. cbn [map filter].
  destruct (start (round_piece p) <? stop (round_piece p)) eqn:Long, (test p) eqn:T;
    cbn [map filter]; now rewrite ?Same, ?T, ?Long, IH.
Qed.

Lemma of_job_round_down j s : of_job j (round_down s) = round_down (of_job j s).
Proof. now apply filter_round_down. Qed.

Lemma on_machine_round_down k s : on_machine k (round_down s) = round_down (on_machine k s).
Proof. now apply filter_round_down. Qed.

Lemma work_round_down s : disjoint s -> work (round_down s) == measure floor s.
Proof.
  intros [Long _]. unfold work, round_down. rewrite sum_filter, sum_map. apply sum_ext.
  intros p L%Long%Qlt_le_weak%floor_le. cbn [round_piece start stop]. cases; lra.
Qed.

Lemma unbroken_round_down d s : is_integer d -> unbroken d s -> unbroken d (round_down s).
Proof.
  intros D U ? ? (p & -> & Hp & _)%in_round_down (q & -> & Hq & _)%in_round_down.
  destruct (U p q Hp Hq). split; [easy|]. cbn [round_piece start stop].
  assert (L : stop q <= start p + d) by lra. apply floor_le in L. rewrite floor_shift in L by easy. lra.
Qed.

Lemma unbroken_keeps_work d s : is_integer d -> disjoint s -> unbroken d s -> work s == d -> work (round_down s) == d.
Proof.
  intros D Apart U Full. destruct (measure_unbroken floor d s floor_le Apart U Full) as [a E].
  rewrite work_round_down, E, floor_shift by easy. ring.
Qed.

Lemma gaps_at_integers s p q : disjoint s -> breaks_at_integers s -> gap s p q ->
  is_integer (stop p) /\ is_integer (start q).
Proof.
  intros [Long _] Breaks (Hp & Hq & Idle & Rest). pose proof (Long p Hp). pose proof (Long q Hq). split.
  - destruct (Breaks p Hp) as [_ [|[Last|(r & Hr & _ & ?)]]]; [easy|specialize (Last q Hq); lra|].
    pose proof (Long r Hr). destruct (Rest r Hr); lra.
  - destruct (Breaks q Hq) as [[|[First|(r & Hr & _ & ?)]] _]; [easy|specialize (First p Hp); lra|].
    pose proof (Long r Hr). destruct (Rest r Hr); lra.
Qed.

(** Only the first start and the last stop can change the work, so it changes by less than 1. *)
Lemma breaks_keep_work d s : is_integer d -> disjoint s -> breaks_at_integers s -> work s == d ->
  work (round_down s) == d.
Proof.
  intros D Apart Breaks Full. destruct s as [|p0 rest]; [easy|].
  destruct (first_piece (p0 :: rest)) as (p & Hp & First); [easy|]. remember (p0 :: rest) as s eqn:Es. clear Es.
  destruct (measure_telescopes (fun t => t - floor t) s) with (p := p) as [b E]; auto.
  { now intros ? ? ->. }
  { intros u v [U V]%gaps_at_integers; auto. rewrite !floor_integer by easy. ring. }
  assert (Loss : measure (fun t => t - floor t) s == work s - measure floor s).
  { unfold measure, work. rewrite <- sum_sub. apply sum_ext. intros. ring. }
  assert (is_integer (measure floor s)) by (apply sum_integer; auto using integer_sub, integer_floor).
  pose proof (floor_bounds b). pose proof (floor_bounds (start p)).
  rewrite work_round_down by easy. apply Qle_antisym; apply integer_gap; auto; lra.
Qed.

Theorem round_down_feasible I s : integer_times I = true -> feasible I s -> feasible I (round_down s).
Proof.
  intros Integer F. unfold integer_times in Integer. pose proof (integer_nat 1 : is_integer 1) as One.
  pose proof (integer_nat (machines I)) as M. split.
  - intros r (p & -> & (J & K & S%floor_le & _)%F & Long)%in_round_down. easy.
  - apply pairs_filter. eapply pairs_map; [|apply F]. intros p q Apart []%Apart; [left|right]; now apply floor_le.
  - intros j J. rewrite of_job_round_down. pose proof (job_disjoint F j) as Apart.
    generalize (all_processed _ _ F j J), (preemption_kept _ _ F j J). unfold fully_processed, keeps_preemption.
    destruct (shop I), (preemption I); try easy; intros; rewrite ?on_machine_round_down;
      (apply breaks_keep_work + apply unbroken_keeps_work); solve [auto|now apply disjoint_filter].
  - intros j J. rewrite of_job_round_down. generalize (preemption_kept _ _ F j J). unfold keeps_preemption.
    destruct (shop I), (preemption I); try easy; intros; rewrite ?on_machine_round_down; auto using unbroken_round_down.
    intros r (p & -> & _)%in_round_down. split; left; apply integer_floor.
Qed.

Theorem round_down_completion s j : completion (round_down s) j <= floor (completion s j).
Proof.
  destruct (completion_spec s j) as [Nonneg%floor_le Last]. apply latest_spec. split; [easy|].
  rewrite of_job_round_down. intros r (p & -> & Hp & _)%in_round_down. now apply floor_le, Last.
Qed.
