(** The restated instance: the same jobs with integer times and no availability. Its optimum is no higher.

    With integer times, stop the clock during the breaks. A schedule keeps its shape on that clock, and a job that
    completes at c there costs what it would at the first real time at which the clock shows c.

    With free preemption, no cost may rise between one whole time and just after it and the next. Rounding every
    completion time up then costs nothing, and keeps a point in P1. *)

From Unitshop Require Export Days Deadlines.

Definition with_integer_times (I : instance) (costs : objective_type) (dates : nat -> Q) : instance :=
  {| jobs := jobs I; machines := machines I; shop := Parallel; preemption := AtIntegers;
     objective := costs; weight := weight I; due := dates |}.

(** * Rounding up *)

Definition ceiling (t : Q) : Q := - floor (- t).

Lemma ceiling_bounds t : t <= ceiling t /\ is_integer (ceiling t).
Proof.
  unfold ceiling. split; [pose proof (floor_bounds (- t)); lra|]. exists (- Qfloor (- t))%Z. now rewrite inject_Z_opp.
Qed.

Lemma ceiling_least k t : is_integer k -> t <= k -> ceiling t <= k.
Proof.
  intros K L. apply integer_gap; [apply ceiling_bounds|easy|]. unfold ceiling. pose proof (floor_bounds (- t)). lra.
Qed.

Lemma ceiling_le a b : a <= b -> ceiling a <= ceiling b.
Proof. intros. destruct (ceiling_bounds b). apply ceiling_least; [easy|lra]. Qed.

Section Steps.
  Variable I : instance.
  Notation m := (machines I).
  Notation H := (horizon I).
  Notation whole_times := (with_integer_times I (objective I) (due I)).

  (** No piece is anywhere below the cost at the first whole time from its end on. *)
  Definition steps_at_whole_times : bool :=
    negb (high_degree I) &&
    every_shape I (common_shape I) (fun s =>
      match s with
      | Piecewise f => forallb (fun '(u, w, p) => shape_at s (ceiling w) <=? least_value p u w) (stretches (whole f) m H)
      | Powers _ => false
      end).

  Hypothesis Valid : valid I.
  Hypothesis Steps : steps_at_whole_times = true.

  Lemma rounding_up_is_free j c : In j (upto (jobs I)) -> m <= c -> c <= H -> job_cost I j (ceiling c) <= job_cost I j c.
  Proof.
    intros J Low High. destruct (ceiling_bounds c) as [Up _]. destruct (Qlt_le_dec m c) as [Later|].
    2: { apply Valid; [easy|lra|]. pose proof (ceiling_least m c (integer_nat m)). lra. }
    apply andb_true_iff in Steps as [_ All].
    destruct (every_shape_sound I _ j All J) as [Zero|[W Test]]; [unfold job_cost; rewrite Zero; lra|].
    destruct (shape_of I (common_shape I) j) as [f|] eqn:Shape; [|easy].
    destruct (stretch_of (whole f) H c High m Later) as (u & w & Stretch & U & C & _).
    rewrite forallb_forall in Test. apply Test, Qle_bool_iff in Stretch.
    apply Qle_trans with (job_cost I j (ceiling w)); [apply Valid; [easy|lra|now apply ceiling_le]|].
    rewrite !cost_at_correct. unfold cost_at. rewrite Shape. apply Qmult_le_l; [easy|].
    eapply Qle_trans; [exact Stretch|]. rewrite shape_at_whole, curve_at_piece. now apply least_value_below.
  Qed.

  Lemma ceiling_normal x : normal I x -> normal whole_times (fun i => ceiling (x i)).
  Proof.
    intros [[Sorted Least Windows] Range _ Blocks]. pose proof (fun i => proj1 (ceiling_bounds (x i))) as Up.
    split; [split|..]; cbn [jobs machines with_integer_times].
    - intros i k ? ?. now apply ceiling_le, Sorted.
    - intros i ?%Least. specialize (Up i). lra.
    - intros mu Mu. eapply Qle_trans; [now apply Windows|]. apply window_le; [lia|auto].
    - intros i []%Range. split; [specialize (Up i); lra|now apply ceiling_least; [apply integer_nat|]].
    - intros _ i. apply ceiling_bounds.
    - intros Times i Hi. eapply Qle_trans; [apply Blocks; [|easy]|apply Up]. revert Times. unfold block_times.
      cbn [jobs machines with_integer_times]. now destruct (whole_jobs I).
  Qed.

  Theorem whole_times_bound b : bounds_normal_points whole_times b -> bounds_normal_points I b.
  Proof.
    intros Bound place x P N. eapply Qle_trans; [apply (Bound place _ P (ceiling_normal x N))|]. apply sum_le.
    intros j J. destruct (normal_horizon I x (place j) N (permutes_range _ place _ P J)). now apply rounding_up_is_free.
  Qed.
End Steps.

(** * A clock that stands still during some pauses *)

(** Intervals between whole times that follow one another from [now] on. *)
Fixpoint in_turn (now : Q) (pauses : list (Q * Q)) : Prop :=
  match pauses with
  | [] => True
  | (a, b) :: rest => now <= a /\ a <= b /\ is_integer a /\ is_integer b /\ in_turn b rest
  end.

(** How much of a pause is over by time [u]. *)
Definition paused_by (u : Q) (pause : Q * Q) : Q := Qmin u (snd pause) - Qmin u (fst pause).

Definition open_time (pauses : list (Q * Q)) (u : Q) : Q := u - add_up (paused_by u) pauses.

(** The first time at which the clock shows [c], if it has [lost] so much before the pauses. *)
Fixpoint real_time (pauses : list (Q * Q)) (lost c : Q) : Q :=
  match pauses with
  | [] => c + lost
  | (a, b) :: rest => if c + lost <=? a then c + lost else real_time rest (lost + (b - a)) c
  end.

Lemma paused_between pauses x y : x <= y -> forall now, in_turn now pauses ->
  let more := sum (paused_by y) pauses - sum (paused_by x) pauses in 0 <= more /\ more <= Qmax y now - Qmax x now.
Proof.
  intros L. induction pauses as [|[a b] rest IH]; intros now; cbv zeta; [intros _; rewrite !sum_nil; extremes; lra|].
  intros (A & B & _ & _ & Rest%IH). rewrite !sum_cons. revert Rest. cbv zeta.
  generalize (sum (paused_by y) rest), (sum (paused_by x) rest). intros ? ?. unfold paused_by. cbn [fst snd].
  extremes; lra.
Qed.

Lemma not_paused_yet pauses u : forall now, in_turn now pauses -> u <= now -> sum (paused_by u) pauses == 0.
Proof.
  induction pauses as [|[a b] rest IH]; [easy|]. intros now (A & B & _ & _ & Rest) U.
  rewrite sum_cons, (IH b Rest) by lra. unfold paused_by. cbn [fst snd]. extremes; lra.
Qed.

Lemma real_time_later pauses c : forall now lost, in_turn now pauses -> c + lost <= real_time pauses lost c.
Proof.
  induction pauses as [|[a b] rest IH]; intros now lost; cbn [real_time]; [lra|]. intros (_ & B & _ & _ & Rest).
  specialize (IH b (lost + (b - a)) Rest). cases; lra.
Qed.

Lemma real_time_by pauses c u : forall now lost, in_turn now pauses ->
  real_time pauses lost c <= u <-> c + lost <= u - sum (paused_by u) pauses.
Proof.
  induction pauses as [|[a b] rest IH]; intros now lost; cbn [real_time]; [rewrite sum_nil; lra|].
  intros (_ & B & _ & _ & Rest). rewrite sum_cons. pose proof (not_paused_yet rest b b Rest (Qle_refl b)) as None.
  assert (Paused : 0 <= sum (paused_by u) rest /\ sum (paused_by u) rest <= Qmax u b - b).
  { destruct (Qlt_le_dec b u) as [L%Qlt_le_weak|L]; [generalize (paused_between rest b u L b Rest)|
      generalize (not_paused_yet rest u b Rest L)]; cbv zeta; extremes; lra. }
  cases; [|rewrite (IH b _ Rest)]; revert Paused; generalize (sum (paused_by u) rest); intros ?; unfold paused_by;
    cbn [fst snd]; extremes; lra.
Qed.

Section Clock.
  Variable pauses : list (Q * Q).
  Hypothesis Turn : in_turn 0 pauses.
  Notation shown := (open_time pauses).
  Notation real := (real_time pauses 0).

  Lemma real_iff c u : real c <= u <-> c <= shown u.
  Proof. unfold open_time. rewrite add_up_sum, (real_time_by _ _ _ _ _ Turn). lra. Qed.

  Lemma real_later c : c <= real c.
  Proof. pose proof (real_time_later _ c _ 0 Turn). lra. Qed.

  Lemma shown_clock : clock shown.
  Proof. intros x y L. apply real_iff. eapply Qle_trans; [apply real_iff, Qle_refl|easy]. Qed.

  Lemma real_clock : clock real.
  Proof. intros x y L. apply real_iff. eapply Qle_trans; [exact L|apply real_iff, Qle_refl]. Qed.

  Lemma shown_nonneg u : 0 <= u -> 0 <= shown u.
  Proof.
    intros L%shown_clock. revert L. unfold open_time at 1. rewrite add_up_sum, (not_paused_yet _ 0 0 Turn); lra.
  Qed.

  Lemma shown_integer u : is_integer u -> is_integer (shown u).
  Proof.
    intros U. unfold open_time. rewrite add_up_sum. apply integer_sub, sum_integer; [easy|].
    assert (Least : forall t, is_integer t -> is_integer (Qmin u t)).
    { intros t T. apply Q.min_case; [|easy..]. intros x y E [z Z]. exists z. now rewrite <- E. }
    revert Turn. generalize 0. induction pauses as [|[a b] rest IH]; [easy|].
    intros now (_ & _ & A & B & Rest) p [<-|]; [apply integer_sub; now apply Least|eauto].
  Qed.

  Lemma shown_runs x y : x <= y -> (forall a b, In (a, b) pauses -> a <= b /\ (y <= a \/ b <= x)) ->
    shown y - shown x == y - x.
  Proof.
    intros L Clear. unfold open_time. rewrite !add_up_sum, (sum_ext (paused_by y) (paused_by x)); [ring|].
    intros [a b] ?%Clear. unfold paused_by. cbn [fst snd]. extremes; lra.
  Qed.
End Clock.

(** * Costs on that clock *)

(** The quadratic whose value at c is that of [p] at c + [lost]. *)
Definition sooner (lost : Q) (p : quadratic) : quadratic :=
  {| a0 := Qred (quadratic_at p lost); a1 := Qred (slope_at p lost); a2 := a2 p |}.

(** The pieces of [f] from [now] on, between the pauses. [done] is as for [attach]. *)
Fixpoint cut_out (pauses : list (Q * Q)) (now lost : Q) : curve -> list (Q * quadratic) -> curve :=
  fix along f done :=
    let keep t p := if t <=? now then done else (t - lost, sooner lost p) :: done in
    match pauses, f with
    | [], Last p => attach done (Last (sooner lost p))
    | [], Until t p later => along later (keep t p)
    | (a, b) :: rest, Last p => cut_out rest b (lost + (b - a)) f (keep a p)
    | (a, b) :: rest, Until t p later =>
        if a <=? t then cut_out rest b (lost + (b - a)) f (keep a p) else along later (keep t p)
    end.

Lemma cut_out_at c pauses : forall now lost, in_turn now pauses -> forall f done,
  exists g, cut_out pauses now lost f done = attach done g /\
            (now < c + lost -> curve_at g c == curve_at f (real_time pauses lost c)).
Proof.
  assert (Sooner : forall lost p, quadratic_at (sooner lost p) c == quadratic_at p (c + lost)).
  { intros. unfold quadratic_at at 1. cbn [sooner a0 a1 a2]. rewrite !Qred_correct. unfold quadratic_at, slope_at. ring. }
  assert (Keep : forall now lost t p done g value,
    (now < c + lost -> (c + lost <= t -> value == quadratic_at p (c + lost)) /\ (t < c + lost -> curve_at g c == value)) ->
    exists h, attach (if t <=? now then done else (t - lost, sooner lost p) :: done) g = attach done h /\
              (now < c + lost -> curve_at h c == value)).
  { intros * Both. cases; (eexists; split; [cbn [attach]; reflexivity|]); intros Now; destruct (Both Now) as [Early Late];
      cbn [curve_at]; cases; rewrite ?Sooner; [apply Late|symmetry; apply Early|apply Late]; lra. }
  induction pauses as [|[a b] rest IH]; intros now lost Turn; pose proof (real_time_later _ c now lost Turn) as Later;
    induction f as [p|t p f IHf]; intros done; cbn [cut_out] in *.
  - eexists. split; [reflexivity|]. intros _. apply Sooner.
  - edestruct IHf as (g & -> & E). apply Keep. intros ?%E. cbn [real_time curve_at] in *. cases; split; intros; lra.
  - edestruct IH as (g & -> & E); [apply Turn|]. apply Keep. intros _. cbn [real_time].
    cases; split; intros; rewrite ?E by lra; cbn [curve_at]; lra.
  - destruct (Qleb_spec a t).
    + edestruct IH as (g & -> & E); [apply Turn|]. apply Keep. intros _. cbn [real_time].
      cases; split; intros; try lra. cbn [curve_at]. cases; lra.
    + edestruct IHf as (g & -> & E). apply Keep. intros ?%E. split; intros.
      * cbn [real_time]. destruct (Qleb_spec (c + lost) a); [|lra]. cbn [curve_at]. cases; lra.
      * cbn [curve_at]. cases; lra.
Qed.

(** * The breaks of a day *)

(** What is left of [sorted] breaks after [now], made disjoint, until the clock shows [enough]. *)
Fixpoint pauses_onto (enough : Q) (sorted : list (Q * Q)) (now lost : Q) (found : list (Q * Q)) : list (Q * Q) :=
  match sorted with
  | [] => rev_append found []
  | (from, b) :: rest =>
      let a := Qmax from now in
      if (a <=? b) && (a - lost <? enough) && is_integerb a && is_integerb b
      then let a := floor a in let b := floor b in pauses_onto enough rest b (lost + (b - a)) ((a, b) :: found)
      else pauses_onto enough rest now lost found
  end.

Lemma pauses_onto_spec enough sorted : forall now lost found,
  exists pauses, pauses_onto enough sorted now lost found = rev_append found pauses /\ in_turn now pauses /\
    forall a b, In (a, b) pauses ->
      is_integer a /\ is_integer b /\ a <= b /\ exists from to, In (from, to) sorted /\ from <= a /\ b <= to.
Proof.
  induction sorted as [|[from to] rest IH]; intros; cbn [pauses_onto]; [now exists []|]. cbv zeta.
  destruct (_ && _) eqn:Test; edestruct IH as (pauses & -> & Turn & Inside).
  - rewrite !andb_true_iff, !is_integerb_iff, Qle_bool_iff in Test.
    destruct Test as [[[L _] A%floor_integer] B%floor_integer].
    pose proof (Q.le_max_l from now). pose proof (Q.le_max_r from now).
    eexists (_ :: pauses). split; [reflexivity|]. split; [repeat split; auto using integer_floor; lra|].
    intros a b [[= <- <-]|(? & ? & ? & u & v & ? & ?)%Inside]; [|eauto 9 with datatypes].
    repeat split; auto using integer_floor; [lra|]. exists from, to. split; [now left|lra].
  - exists pauses. do 2 (split; [easy|]). intros a b (? & ? & ? & u & v & ? & ?)%Inside. eauto 9 with datatypes.
Qed.

Section Breaks.
  Variable D : day.
  Notation n := (jobs D).
  Notation m := (machines D).

  Definition pauses_of : list (Q * Q) := pauses_onto (horizon D) (sort fst (breaks D)) 0 0 [].

  (** Late jobs stay late jobs, with earlier due dates. Other costs become curves. *)
  Definition without_breaks : instance :=
    let pauses := pauses_of in
    let cut j := cut_out pauses 0 0 (curve_of D j) [] in
    match objective D with
    | LateJobs => with_integer_times D LateJobs (get (tabulate n (fun j => open_time pauses (due D j))))
    | SquaredTardiness | Tardiness | Custom _ => with_integer_times D (Custom (get (tabulate n cut))) (due D)
    | _ => with_integer_times D (CustomForAll (cut 1%nat)) (due D)
    end.

  Notation shown := (open_time pauses_of).
  Notation real := (real_time pauses_of 0).

  Lemma pauses_in_turn : in_turn 0 pauses_of.
  Proof. unfold pauses_of. now edestruct pauses_onto_spec as (? & -> & ? & _). Qed.
  Local Hint Resolve pauses_in_turn : core.

  Lemma without_breaks_form : exists costs dates, without_breaks = with_integer_times D costs dates.
  Proof. unfold without_breaks. destruct (objective D); eauto. Qed.

  Lemma without_breaks_cost j c : high_degree D = false -> 0 < c -> job_cost without_breaks j c == job_cost D j (real c).
  Proof.
    intros Low C. assert (Cut : forall f, curve_at (cut_out pauses_of 0 0 f []) c == curve_at f (real c)).
    { intros f. destruct (cut_out_at c pauses_of 0 0 pauses_in_turn f []) as (g & -> & E). apply E. lra. }
    rewrite (curve_of_correct D) by easy. unfold without_breaks.
    destruct (objective D) eqn:Kind; unfold job_cost; cbn [with_integer_times objective weight due];
      rewrite ?get_tabulate, ?Cut; unfold curve_of; rewrite Kind; try reflexivity.
    pose proof (real_iff _ pauses_in_turn c (due D j)). cbn [curve_at]. unfold quadratic_at. cbn [affine a0 a1 a2].
    cases; try ring; exfalso; lra.
  Qed.

  Definition on_clock (p : piece) : piece :=
    {| job := job p; machine := machine p; start := shown (start p); stop := shown (stop p) |}.

  Lemma of_job_on_clock j s : of_job j (map on_clock s) = map on_clock (of_job j s).
  Proof. unfold of_job. induction s; cbn [map filter on_clock job]; cases; cbn [map]; congruence. Qed.

  Section Schedule.
    Variable s : schedule.
    Hypothesis Integer : integer_times D = true.
    Hypothesis F : feasible D s.
    Hypothesis Available : forall p, In p s -> available D p.

    Lemma pieces_keep_their_length p : In p (round_down s) -> shown (stop p) - shown (start p) == stop p - start p.
    Proof.
      intros (q & -> & (_ & _ & Clear)%Available & Long)%in_round_down. apply shown_runs; [lra|]. unfold pauses_of.
      edestruct pauses_onto_spec as (? & -> & _ & Inside). intros a b (A & B & L & u & v & Break & U & V)%Inside.
      split; [easy|]. cbn [round_piece start stop]. rewrite sort_permutation in Break.
      destruct (Clear u v); [auto with datatypes|left; pose proof (floor_bounds (stop q)); lra|].
      right. apply floor_greatest; [easy|lra].
    Qed.

    Lemma on_clock_feasible costs dates : feasible (with_integer_times D costs dates) (map on_clock (round_down s)).
    Proof.
      pose proof (round_down_feasible D s Integer F) as R. split.
      - intros ? (p & <- & P)%in_map_iff. pose proof (pieces_keep_their_length p P).
        apply R in P as (? & ? & ? & ?). repeat split; cbn [on_clock start stop]; auto using shown_nonneg. lra.
      - eapply pairs_map; [|apply R]. intros p q Apart []%Apart; [left|right]; now apply shown_clock.
      - intros j J. change (work (of_job j (map on_clock (round_down s))) == m).
        rewrite of_job_on_clock, <- (job_work R j J). unfold work. rewrite sum_map. apply sum_ext.
        intros p []%in_of_job. now apply pieces_keep_their_length.
      - intros j _ ? [(? & <- & (p & -> & _)%in_round_down)%in_map_iff _]%in_of_job.
        split; left; apply shown_integer; cbn [round_piece start stop]; auto using integer_floor.
    Qed.

    Lemma on_clock_completion j : real (completion (map on_clock (round_down s)) j) <= completion s j.
    Proof.
      destruct (completion_spec s j) as [Nonneg Last]. apply real_iff, latest_spec; [easy|].
      split; [now apply shown_nonneg|]. rewrite of_job_on_clock, of_job_round_down.
      intros ? (? & <- & (p & -> & ?%Last & _)%in_round_down)%in_map_iff. apply shown_clock; [easy|].
      cbn [round_piece stop]. pose proof (floor_bounds (stop p)). lra.
    Qed.
  End Schedule.

  (** * The rule *)

  Definition restated : option instance :=
    if integer_times D then if high_degree D then None else Some without_breaks
    else if steps_at_whole_times D then Some (with_integer_times D (objective D) (due D)) else None.

  Hypothesis Valid : valid D.

  Theorem restated_valid R : restated = Some R -> valid R.
  Proof.
    unfold restated. destruct Valid as [M Rise].
    destruct (integer_times D); [destruct (high_degree D) eqn:Low|destruct (steps_at_whole_times D)]; intros [= <-];
      [|now split].
    pose proof (fun j c => without_breaks_cost j c Low) as Cost. destruct without_breaks_form as (costs & dates & E).
    rewrite E in *. split; [easy|]. cbn [with_integer_times jobs machines]. intros j J x y X L.
    pose proof (nat_positive m M). pose proof (real_later _ pauses_in_turn x). rewrite !Cost by lra.
    apply Rise; [easy|lra|now apply real_clock].
  Qed.

  Theorem restated_bound R b s : restated = Some R -> bounds_normal_points R b -> feasible D s ->
    (forall p, In p s -> available D p) -> b <= cost D s.
  Proof.
    intros Restated Bound F Available. pose proof (restated_valid R Restated) as V. revert Restated. unfold restated.
    destruct (integer_times D) eqn:Integer; [destruct (high_degree D) eqn:Low|destruct (steps_at_whole_times D) eqn:Steps];
      intros [= <-]; [|now apply (bound_for_schedules D b Valid (whole_times_bound D Valid Steps b Bound))].
    pose proof (fun j c => without_breaks_cost j c Low) as Cost. destruct without_breaks_form as (costs & dates & E).
    rewrite E in *. pose proof (on_clock_feasible s Integer F Available costs dates) as Moved.
    eapply Qle_trans; [apply (bound_for_schedules _ b V Bound _ Moved)|]. apply sum_le. intros j J.
    pose proof (P1_least_job _ _ _ j (proj1 (feasible_in_polyhedra _ _ (some_machine _ V) Moved)) J) as Least.
    cbn [with_integer_times machines] in Least. pose proof (nat_positive m (some_machine D Valid)).
    rewrite Cost by lra. apply Valid; [easy| |apply on_clock_completion].
    eapply Qle_trans; [exact Least|now apply real_later].
  Qed.
End Breaks.
