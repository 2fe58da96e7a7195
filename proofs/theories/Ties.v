(** The tie between the program of a proof and an instance.

    Each variable stands for a column of the period model, or for the constant 1. Each row must follow from one row of
    the model or from a column's bounds, and the objective must be the model's but for a factor and a constant. Then
    each allowed schedule gives a point of the program. That holds whatever column a variable stands for, so nothing
    need be proved of how its name is read. *)

From Unitshop Require Export Digits PeriodModel.

Inductive meaning := Column (c : model_column) | Constant | Unknown.

Definition meaning_of (name : string) : meaning :=
  let a := skip name (fun c => negb (is_digit c)) 0 in let b := skip name is_digit a in
  let (j, t) := (quick_digits name a b, quick_digits name (S b) (skip name is_digit (S b))) in
  let both := (decimal j ++ "_" ++ decimal t)%string in
  let is_called w := among [w; ("t_" ++ w)%string] name in
  if is_called ("run_" ++ both)%string then Column (Run (Z.to_nat j) (Z.to_nat t)) else
  if is_called ("live_" ++ both)%string then Column (Live (Z.to_nat j) (Z.to_nat t)) else
  if is_called ("reach_" ++ decimal j)%string then Column (Reach (Z.to_nat j)) else
  if is_called "one_periods"%string then Constant else Unknown.

(** The factor by which the first coefficient of [l] becomes that of [wanted]. *)
Definition ratio (l wanted : terms) : Q := match l, wanted with a :: _, b :: _ => Qred (snd b / snd a) | _, _ => 1 end.

Section Tie.
  (** [column_for i] is [None] if variable [i] is the constant. *)
  Variables (M : period_model) (column_for : nat -> option nat).

  (** The constant part of some terms, and the rest in terms of columns. *)
  Definition in_columns (l : terms) : Q * terms :=
    let (constant, rest) :=
      fold_back (fun t '(constant, rest) => match column_for (fst t) with
                                            | Some c => (constant, (c, snd t) :: rest)
                                            | None => (qadd (snd t) constant, rest)
                                            end) (0, []) l in
    (constant, tidy rest).

  (** Rows are filed by their columns, under keys from 1 to [keys]. *)
  Definition key_for (keys : nat) (r : row) : nat :=
    S (Z.to_nat (Z.of_nat (fold_left (fun k t => k + fst t * fst t)%nat (terms_of r) O) mod Z.of_nat keys)).

  Definition rows_follow (l : list row) : bool :=
    let keys := S (2 * size (model_rows M)) in
    let filed := grouped keys (key_for keys) (mapped tidy_row (model_rows M)) in
    let follows r :=
      let (constant, rest) := in_columns (terms_of r) in let wanted := Row (sense r) (side r - constant) rest in
      let gives known := dominates (scale_row (ratio (terms_of known) rest) known) wanted in
      let c := fst (hd (O, 0) rest) in
      existsb gives (zero_row :: Row AtLeast 0 [(c, 1)] :: Row AtMost 1 [(c, 1)] :: get filed (key_for keys wanted)) in
    forallb follows l.

  (** If [P] is tied to the model: the bound on the cost that follows from a bound on its objective. *)
  Definition tie (P : program) : option (Q -> Q) :=
    let (constant, rest) := in_columns (aim P) in
    let costs := tidy (column_costs M) in let scale := ratio costs rest in
    if negb (maximises P) && is_positive scale && same_terms (scale_terms scale costs) rest && rows_follow (rows P)
    then Some (fun b => fixed_cost M + (b - constant) / scale) else None.

  Variable y : nat -> Q.
  Hypotheses (Binary : forall k, exists b, y k = bit b) (Model : Forall (obeys y) (model_rows M)).
  Let x i := match column_for i with Some c => y c | None => 1 end.

  Lemma in_columns_correct l : dot x l == fst (in_columns l) + dot y (snd (in_columns l)).
  Proof.
    unfold in_columns. rewrite fold_back_right. induction l as [|t l IH]; [easy|]. cbn [fold_right].
    destruct (fold_right _ _ l) as [constant rest]. rewrite dot_cons, IH. unfold x.
    destruct (column_for (fst t)); cbn [fst snd]; rewrite !dot_tidy, ?dot_cons, ?qadd_eq; cbn [fst snd]; ring.
  Qed.

  Lemma rows_follow_sound l r : rows_follow l = true -> In r l -> obeys x r.
  Proof.
    unfold rows_follow. cbv zeta. rewrite forallb_forall. intros All Follows%All. revert Follows.
    pose proof (in_columns_correct (terms_of r)) as Same. destruct (in_columns _) as [constant rest].
    cbn [fst snd] in Same.
    intros (known & Known & Gives)%existsb_exists. apply (obeys_dominated y) in Gives.
    { revert Gives. unfold obeys. cbn [sense side terms_of]. destruct (sense r); lra. }
    apply obeys_scaled. set (c := fst _) in Known. destruct (Binary c) as [b Bit]. pose proof (bit_range b).
    destruct Known as [<-|[<-|[<-|Known]]]; [apply dot_nil|..].
    1,2: unfold obeys; cbn [sense side terms_of]; rewrite dot_cons, dot_nil; cbn [fst snd]; rewrite Bit; lra.
    rewrite get_grouped, mapped_map in Known. apply filter_In in Known as [(? & <- & ?)%in_map_iff _].
    apply obeys_tidy. eapply Forall_forall; eauto.
  Qed.

  Lemma tie_sound P cost_for : tie P = Some cost_for -> maximises P = false /\
    exists x, is_point P x /\ forall b, b <= dot x (aim P) -> cost_for b <= fixed_cost M + dot y (column_costs M).
  Proof.
    unfold tie. pose proof (in_columns_correct (aim P)) as Same. destruct (in_columns _) as [constant rest]. cbv zeta.
    generalize (ratio (tidy (column_costs M)) rest). intros scale. destruct (maximises P); [easy|].
    destruct (is_positive_spec scale); [|easy]. destruct (same_terms _ _) eqn:Costs; [|easy].
    destruct (rows_follow _) eqn:Rows; [|easy]. intros [= <-]. split; [easy|]. exists x. repeat split.
    - intros i _. unfold x. destruct (column_for i) as [c|]; [destruct (Binary c) as [[] ->]|];
        [apply (integer_nat 1)|apply (integer_nat 0)|apply (integer_nat 1)].
    - eauto using rows_follow_sound.
    - intros b Bound. apply (dot_same y) in Costs. rewrite dot_scale, dot_tidy in Costs. cbn [fst snd] in Same.
      apply Qplus_le_r, Qle_shift_div_r; [easy|lra].
  Qed.
End Tie.

(** What a proof says of its program holds of the instance. *)
Theorem tie_is_sound D column_for P cost_for s : valid_day D -> integer_times D = true ->
  tie (model_of D) column_for P = Some cost_for -> allowed D s ->
  maximises P = false /\ exists x, is_point P x /\ forall b, b <= dot x (aim P) -> cost_for b <= day_cost D s.
Proof.
  intros Valid Integer Tie Allowed.
  destruct (schedule_gives_point D s Valid Integer Allowed) as (y & Binary & Rows & Cost).
  destruct (tie_sound _ _ y Binary Rows _ _ Tie) as (? & x & ? & Bound). split; [easy|]. exists x. split; [easy|].
  intros b ?%Bound. lra.
Qed.
