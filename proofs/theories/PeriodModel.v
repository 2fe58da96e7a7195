(** The integer program that [unitshop export --model periods] writes, and its theorem: every allowed schedule gives a
    point of it that costs no more.

    All columns are 0 or 1. [Run j t] says that job j takes period t, and [Live j t] that it is not complete before t.
    For a maximum, [Reach l] says that the cost is at least the l-th value that is possible. A cost is a constant, plus
    what it rises by at each of these that is 1. *)

From Unitshop Require Export EarlyPeriods Rows.

Inductive model_column := Run (j t : nat) | Live (j t : nat) | Reach (l : nat).

(** [l] without the items that equal the next. *)
Definition distinct {A} (same : A -> A -> bool) : list A -> list A :=
  fold_back (fun a rest => match rest with b :: _ => if same a b then rest else a :: rest | [] => [a] end) [].

Lemma in_joined {A} (a : A) lists : In a (joined lists) -> exists l, In l lists /\ In a l.
Proof.
  unfold joined. rewrite fold_back_right. intros Listed. apply in_concat. revert Listed.
  induction lists as [|l lists IH]; [easy|]. cbn [fold_right concat]. rewrite fold_back_right.
  induction l; cbn; intuition.
Qed.

(** * Costs as sums of rises *)

Section Rises.
  Context {A : Type} (column_for : A -> nat) (worth : A -> Q).

  Fixpoint rises (before : Q) (l : list A) (done : terms) : terms :=
    match l with
    | [] => done
    | a :: rest => let now := worth a in rises now rest ((column_for a, qsub now before) :: done)
    end.

  Lemma rises_add_up (x : nat -> Q) (reached : A -> bool) z l :
    ForallOrdPairs (fun a b => reached b = true -> reached a = true) l ->
    (forall a, x (column_for a) == bit (reached a)) -> (forall a, reached a = true -> worth a <= z) ->
    forall before, before <= z -> before + dot x (rises before l []) <= z.
  Proof.
    intros Ordered Column Worth before Before.
    enough (All : forall before done,
                    (forall a, In a l -> reached a = false) /\ dot x (rises before l done) == dot x done \/
                    (exists a, In a l /\ reached a = true) /\ before + dot x (rises before l done) <= dot x done + z)
      by (pose proof (dot_nil x); destruct (All before []) as [[]|[]]; lra).
    clear before Before. induction l as [|a l IH]; intros; [now left|]. apply pairs_cons in Ordered as [First Rest].
    cbn [rises]. cbv zeta.
    set (more := _ :: done). assert (More : dot x more == (worth a - before) * bit (reached a) + dot x done).
    { unfold more. rewrite dot_cons. cbn [fst snd]. now rewrite Column, qsub_eq. }
    destruct (IH Rest (worth a) more) as [[None Sum]|[(b & B & Reached) Sum]].
    - destruct (reached a) eqn:Reached; cbn [bit] in More; [right|left; split; [intros b [<-|]; auto|lra]].
      pose proof (Worth a Reached). split; [eauto with datatypes|lra].
    - rewrite (First b B Reached) in More. cbn [bit] in More. right. split; [eauto with datatypes|lra].
  Qed.
End Rises.

(** * The model *)

Record period_model := { model_rows : list row; fixed_cost : Q; column_costs : terms }.

Section Model.
  Variable D : day.
  Notation n := (jobs D).
  Notation m := (machines D).
  Notation needed := (periods_needed D).

  (** Jobs run from 1 to [n]. *)
  Definition column_number (c : model_column) : nat :=
    match c with Run j t => 3 * (t * S n + j) | Live j t => 3 * (t * S n + j) + 1 | Reach l => 3 * l + 2 end.
  Notation run j t := (column_number (Run j t)).
  Notation live j t := (column_number (Live j t)).
  Notation reach l := (column_number (Reach l)).

  Definition implies (a b : nat) : row := Row AtMost 0 [(a, 1); (b, -1)].
  Definition runs (j : nat) : list nat -> terms := mapped (fun t => (run j t, 1)).

  (** A job that has k operations left is live in its next k periods. *)
  Definition load_row (j : nat) (l : list nat) : row :=
    Row AtMost 0 (rev_append (mapped (fun t => (live j t, -1)) (firstn needed l)) (runs j l)).

  Fixpoint rows_from (j : nat) (l : list nat) : list row :=
    match l with
    | [] => []
    | t :: later =>
        implies (run j t) (live j t) :: map (fun next => implies (live j next) (live j t)) (firstn 1 later) ++
        (if (needed <=? size later)%nat then [load_row j l] else []) ++ rows_from j later
    end.

  Section Prepared.
    Variables (periods : nat -> list nat) (common : option shape).

    Definition job_rows (j : nat) : list row := Row Exactly needed (runs j (periods j)) :: rows_from j (periods j).

    Definition capacity_rows : list row :=
      let all := distinct Nat.eqb (sort Q_of_nat (joined (mapped periods (range 1 n)))) in
      mapped (fun t => Row AtMost m (joined (mapped (fun j => if is_listed t (periods j) then [(run j t, 1)] else [])
                                                    (range 1 n)))) all.

    (** The periods at which job [j] can complete, and what it then costs. *)
    Definition endings (j : nat) : list nat := skipn (needed - 1) (periods j).
    Definition ending_cost (j t : nat) : Q :=
      let c : Q := Nat.max m t in
      Qred match maximum_of D with Some kind => brought D kind j c | None => cost_at D common j c end.
    Definition least_cost (j : nat) : Q := ending_cost j (hd O (endings j)).

    Definition cost_levels : list Q :=
      distinct Qeq_bool (sort (fun v => v) (joined (mapped (fun j => mapped (ending_cost j) (endings j)) (range 1 n)))).

    Definition sum_model (shared : list row) : period_model :=
      {| model_rows := shared; fixed_cost := add_up least_cost (range 1 n);
         column_costs := let of_job j := rises (fun t => live j t) (ending_cost j) (least_cost j) (endings j) [] in
                         joined (mapped of_job (range 1 n)) |}.

    (** The levels increase. That is tested where it is needed, which is shorter than to prove it. *)
    Definition maximum_model (shared : list row) (count : nat) (level : nat -> Q) : period_model :=
      let by_level := lookup_by level (range 1 count) in
      let rise l := if level (l - 1)%nat <=? level l then [implies (reach l) (reach (l - 1))] else [] in
      let worst j t := let c := ending_cost j t in
                       match first_passing (qle c) by_level with
                       | Some l => if level l <=? c then [implies (live j t) (reach l)] else []
                       | None => []
                       end in
      let least := Qmin (level 1%nat) (least_cost 1) in
      {| model_rows := joined [shared; joined (mapped rise (range 2 count));
                               joined (mapped (fun j => joined (mapped (worst j) (endings j))) (range 1 n))];
         fixed_cost := least; column_costs := rises (fun l => reach l) level least (sort level (range 1 count)) [] |}.
  End Prepared.

  Definition model_of : period_model :=
    let periods := get (tabulate n (early_periods D)) in let common := common_shape D in
    let shared := joined (capacity_rows periods :: mapped (job_rows periods) (range 1 n)) in
    if maximum_of D
    then let levels := cost_levels periods common in
         maximum_model periods common shared (size levels) (get (numbered levels 0))
    else sum_model periods common shared.

  (** * The point of a schedule *)

  Section Point.
    Variables (C : nat -> Q) (own periods : nat -> list nat) (level : nat -> Q).
    Hypotheses (Valid : valid_day D) (Late : forall j, In j (upto n) -> m <= C j).
    Hypotheses (Plan : plan D (fun j t => In t (periods j)) C own) (Increasing : forall j, increasing (periods j)).

    Definition point_of (k : nat) : Q :=
      let (j, t) := (k / 3 mod S n, k / 3 / S n)%nat in
      bit match (k mod 3)%nat with
          | O => is_listed t (own j) | 1%nat => t <=? C j | _ => level (k / 3) <=? day_price D C
          end.
    Notation x := point_of.

    Lemma digits_of (b high low : nat) : (low < b -> (b * high + low) mod b = low /\ (b * high + low) / b = high)%nat.
    Proof. split; symmetry; [now apply (Nat.mod_unique _ _ high)|now apply (Nat.div_unique _ _ _ low)]. Qed.

    Lemma point_at j t : In j (upto n) -> x (run j t) = bit (is_listed t (own j)) /\ x (live j t) = bit (t <=? C j).
    Proof.
      intros J. unfold column_number. rewrite <- (Nat.add_0_r (3 * _)) at 1. rewrite (Nat.mul_comm t). unfold point_of.
      destruct (digits_of 3 (S n * t + j) 0) as [-> ->]; [lia|].
      destruct (digits_of 3 (S n * t + j) 1) as [-> ->]; [lia|].
      destruct (digits_of (S n) t j) as [-> ->]; [index|easy].
    Qed.

    Lemma point_at_reach l : x (reach l) = bit (level l <=? day_price D C).
    Proof. unfold point_of, column_number. destruct (digits_of 3 l 2) as [-> ->]; [lia|easy]. Qed.

    Lemma obeys_implies a b u v : x a = bit u -> x b = bit v -> (u = true -> v = true) -> obeys x (implies a b).
    Proof.
      intros A B Implies. unfold obeys. cbn [implies sense side terms_of]. rewrite !dot_cons, dot_nil. cbn [fst snd].
      rewrite A, B. destruct u; [rewrite Implies by easy|destruct v]; cbn [bit]; lra.
    Qed.

    Section Job.
      Variable j : nat.
      Hypothesis J : In j (upto n).
      Notation taken := (sum (fun t => bit (is_listed t (own j)))).

      Lemma taken_is_live t : is_listed t (own j) = true -> (t <=? C j) = true.
      Proof.
        destruct (is_listed_spec t (own j)); [|easy]. intros _. now apply Qle_bool_iff, (plan_job _ _ _ _ Plan j J).
      Qed.

      Lemma earlier_is_live (t u : nat) : (t < u)%nat -> (u <=? C j) = true -> (t <=? C j) = true.
      Proof. intros ?%nat_lt. rewrite !Qle_bool_iff. lra. Qed.

      Lemma dot_runs l : dot x (runs j l) == taken l.
      Proof.
        unfold runs, dot. rewrite mapped_map, sum_map. apply sum_ext. intros t _. cbn [fst snd].
        rewrite (proj1 (point_at j t J)). ring.
      Qed.

      Lemma taken_at_most l : increasing l -> taken l <= needed.
      Proof.
        destruct (plan_job _ _ _ _ Plan j J) as (_ & <- & _). intros. now apply count_listed, increasing_NoDup.
      Qed.

      Lemma taken_in_full : needed <= taken (periods j).
      Proof.
        destruct (plan_job _ _ _ _ Plan j J) as (? & <- & All). apply count_all_listed; [easy|]. now intros t ?%All.
      Qed.

      Lemma none_taken (t : nat) l : increasing (t :: l) -> (t <=? C j) = false -> taken (t :: l) == 0.
      Proof.
        intros [First _]%pairs_cons Over. apply sum_zero. intros u U. destruct (is_listed u (own j)) eqn:Taken; [|easy].
        apply taken_is_live in Taken. destruct U as [<-|U%First]; [|apply (earlier_is_live _ _ U) in Taken]; congruence.
      Qed.

      Lemma live_enough (k : nat) : forall l, increasing l ->
        Qmin k (taken l) <= sum (fun t : nat => bit (t <=? C j)) (firstn k l).
      Proof.
        induction k as [|k IH]; [intros; apply Q.le_min_l|]. intros [|t l] Sorted; [apply Q.le_min_r|].
        destruct (t <=? C j) eqn:Live.
        - apply pairs_cons in Sorted as [_ Rest%IH]. revert Rest. cbn [firstn]. rewrite !sum_cons, Live, nat_S.
          pose proof (bit_range (is_listed t (own j))). cbn [bit]. extremes; lra.
        - eapply Qle_trans; [apply Q.le_min_r|]. rewrite none_taken by easy. apply sum_nonneg. intros. apply bit_range.
      Qed.

      Lemma rows_from_hold l : increasing l -> Forall (obeys x) (rows_from j l).
      Proof.
        induction l as [|t l IH]; [constructor|]. intros Sorted. pose proof Sorted as [First Rest]%pairs_cons.
        cbn [rows_from]. constructor; [|rewrite !Forall_app; repeat split; auto].
        - eapply obeys_implies; [now apply point_at..|apply taken_is_live].
        - destruct l as [|u l]; repeat constructor.
          eapply obeys_implies; [now apply point_at..|apply earlier_is_live, First, in_eq].
        - destruct (_ <=? _)%nat; repeat constructor. unfold obeys. cbn [load_row sense side terms_of].
          rewrite dot_rev_append, dot_runs. unfold dot. rewrite mapped_map, sum_map.
          rewrite (sum_ext _ (fun t : nat => -1 * bit (t <=? C j))), sum_scale
            by (intros u _; cbn [fst snd]; now rewrite (proj2 (point_at j u J))).
          pose proof (live_enough needed _ Sorted) as Enough. rewrite Q.min_r in Enough by now apply taken_at_most. lra.
      Qed.

      Lemma job_rows_hold : Forall (obeys x) (job_rows periods j).
      Proof.
        constructor; [|now apply rows_from_hold]. unfold obeys. cbn [sense side terms_of]. rewrite dot_runs.
        apply Qle_antisym; [now apply taken_at_most|apply taken_in_full].
      Qed.

      Lemma first_ending_is_live : (hd O (endings periods j) <=? C j) = true.
      Proof.
        assert (Some : (1 <= needed)%nat) by (unfold periods_needed; destruct (whole_jobs D); [lia|apply Valid]).
        generalize taken_in_full (Increasing j). unfold endings. replace needed with (S (needed - 1)) at 1 by lia.
        generalize (periods j). induction (needed - 1)%nat as [|k IH]; intros [|t l] Full Sorted; cbn [skipn hd];
          try (apply (nat_le_iff _ 0) in Full; lia).
        - destruct (t <=? C j) eqn:Live; [easy|]. now rewrite none_taken in Full.
        - apply pairs_cons in Sorted as [_ Rest]. apply IH; [|easy]. rewrite sum_cons, nat_S in Full.
          pose proof (bit_range (is_listed t (own j))). lra.
      Qed.

      (** What job [j] adds to the sum, or else the maximum. *)
      Definition job_share : Q := if maximum_of D then day_price D C else job_cost D j (C j).

      Lemma ending_cost_below (t : nat) : (t <=? C j) = true -> ending_cost (common_shape D) j t <= job_share.
      Proof.
        intros Live%Qle_bool_iff. unfold ending_cost, job_share. cbv zeta. rewrite Qred_correct, day_price_terms.
        assert (Nat.max m t <= C j) by (apply Nat.max_case; auto). pose proof (valid_maximum _ Valid) as Scale.
        destruct (maximum_of D) as [kind|].
        - eapply Qle_trans; [|now apply (below_greatest _ _ j)]. apply brought_rises; [now apply Scale|easy].
        - rewrite <- cost_at_correct. apply (costs_rise _ Valid j J); [apply nat_le; lia|easy].
      Qed.
    End Job.

    Lemma dot_joined lists : dot x (joined lists) == sum (dot x) lists.
    Proof.
      unfold joined. rewrite fold_back_right. induction lists as [|l lists IH]; [easy|]. cbn [fold_right].
      rewrite fold_back_right, sum_cons, <- IH. induction l; cbn [fold_right]; rewrite ?dot_cons, ?dot_nil; lra.
    Qed.

    Lemma all_joined {A} (f : A -> list row) l :
      (forall a, In a l -> Forall (obeys x) (f a)) -> Forall (obeys x) (joined (mapped f l)).
    Proof.
      intros All. apply Forall_forall. rewrite mapped_map.
      intros r (? & (a & <- & Listed%All)%in_map_iff & R)%in_joined.
      revert r R. now apply Forall_forall.
    Qed.

    Lemma shared_rows_hold : Forall (obeys x) (joined (capacity_rows periods :: mapped (job_rows periods) (range 1 n))).
    Proof.
      apply Forall_forall. intros r (l & [<-|Listed] & R)%in_joined; revert R.
      - unfold capacity_rows. cbv zeta. rewrite mapped_map. intros (t & <- & _)%in_map_iff. unfold obeys.
        cbn [sense side terms_of]. rewrite dot_joined, mapped_map, sum_map, range_upto.
        eapply Qle_trans; [|apply (plan_places _ _ _ _ Plan t)]. apply sum_le. intros j J.
        destruct (is_listed t (periods j)); [|apply bit_range]. rewrite dot_cons, dot_nil. cbn [fst snd].
        rewrite (proj1 (point_at j t J)). lra.
      - rewrite mapped_map, range_upto in Listed. apply in_map_iff in Listed as (j & <- & J). revert r.
        now apply Forall_forall, job_rows_hold.
    Qed.

    Definition is_solved_by_point (M : period_model) : Prop :=
      Forall (obeys x) (model_rows M) /\ fixed_cost M + dot x (column_costs M) <= day_price D C.

    Lemma sum_model_holds shared : maximum_of D = None -> Forall (obeys x) shared ->
      is_solved_by_point (sum_model periods (common_shape D) shared).
    Proof.
      intros Sum Shared. split; [easy|]. cbn [sum_model fixed_cost column_costs]. rewrite day_price_terms, Sum.
      rewrite add_up_sum, dot_joined, mapped_map, sum_map, range_upto, <- sum_add. apply sum_le. intros j J.
      pose proof (ending_cost_below j J) as Below. unfold job_share in Below. rewrite Sum in Below.
      apply (rises_add_up _ _ _ (fun t : nat => t <=? C j)); [| |easy|now apply Below, first_ending_is_live].
      - rewrite <- (map_id (endings _ _)). apply (pairs_map lt); [apply earlier_is_live|].
        unfold endings. generalize (periods j) (Increasing j).
        induction (needed - 1)%nat; intros [|t l] Sorted; try easy. apply pairs_cons in Sorted as []. cbn [skipn]. auto.
      - intros t. now rewrite (proj2 (point_at j t J)).
    Qed.

    Lemma maximum_model_holds kind shared count : maximum_of D = Some kind -> Forall (obeys x) shared ->
      is_solved_by_point (maximum_model periods (common_shape D) shared count level).
    Proof.
      intros Maximum Shared. pose proof ending_cost_below as Below. unfold job_share in Below. rewrite Maximum in Below.
      split; cbn [maximum_model model_rows fixed_cost column_costs].
      - apply Forall_forall. intros r (l & Listed & R)%in_joined. revert r R. apply Forall_forall.
        destruct Listed as [<-|[<-|[<-|[]]]]; [easy|apply all_joined..].
        + intros l _. cases; repeat constructor. eapply obeys_implies; [apply point_at_reach..|].
          rewrite !Qle_bool_iff. lra.
        + rewrite (range_upto n). intros j J. apply all_joined. intros t _.
          destruct (first_passing _ _) as [l|]; cases; repeat constructor.
          eapply obeys_implies; [now apply point_at|apply point_at_reach|]. intros ?%(Below j J). apply Qle_bool_iff.
          lra.
      - apply (rises_add_up _ _ _ (fun l => level l <=? day_price D C)).
        + rewrite <- (map_id (sort _ _)). eapply pairs_map; [|apply sort_sorted]. intros a b. cbv beta.
          rewrite !Qle_bool_iff. lra.
        + intros l. now rewrite point_at_reach.
        + intros l. apply Qle_bool_iff.
        + assert (First : In 1%nat (upto n)) by (destruct (valid_maximum _ Valid _ Maximum); index).
          eapply Qle_trans; [apply Q.le_min_r|]. now apply Below, first_ending_is_live.
    Qed.
  End Point.

  Theorem schedule_gives_point s : valid_day D -> integer_times D = true -> allowed D s ->
    exists x, (forall k, exists b, x k = bit b) /\ Forall (obeys x) (model_rows model_of) /\
              fixed_cost model_of + dot x (column_costs model_of) <= day_cost D s.
  Proof.
    intros Valid Integer Allowed. assert (M : (1 <= m)%nat) by apply Valid.
    destruct (early_plan D M s Integer Allowed) as [own Early]. unfold model_of. set (periods := get _). cbv zeta.
    assert (Plan : plan D (fun j t => In t (periods j)) (completion s) own).
    { apply (plan_weaken _ _ _ _ _ Early). intros j t _ _. unfold periods. now rewrite get_tabulate. }
    assert (forall j, increasing (periods j))
      by (intros; unfold periods; rewrite get_tabulate; now apply early_periods_increase).
    assert (forall j, In j (upto n) -> m <= completion s j).
    { intros j. apply (P1_least_job n), feasible_in_polyhedra; [easy|apply Allowed]. }
    exists (point_of (completion s) own (get (numbered (cost_levels periods (common_shape D)) 0))).
    split; [intros; now eexists|]. destruct (maximum_of D) eqn:Kind.
    - eapply maximum_model_holds; eauto using shared_rows_hold.
    - eapply sum_model_holds; eauto using shared_rows_hold.
  Qed.
End Model.
