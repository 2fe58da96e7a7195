(** What the checker's reports mean for a day and a solution. Findings.v says it of the files, and of every verdict. *)

From Unitshop Require Export Checker Deadlines.

Lemma possible_deadlines I times : (1 <= machines I)%nat ->
  possible I (Deadlines times) = true <-> length times = jobs I /\ exists s, meets I s (time_of times).
Proof.
  intros M. cbn [possible].
  rewrite andb_true_iff, Nat.eqb_eq, size_length, admissibleb_iff, admissible_iff_met by easy.
  unfold meets. now setoid_rewrite get_finishes.
Qed.

Lemma day_meets_costs_less D s times : valid_day D -> meets D s times -> day_cost D s <= day_price D times.
Proof.
  intros V [F Early]. apply day_price_rises; [easy|]. intros j J. split; [|auto].
  apply (P1_least_job (jobs D)); [apply feasible_in_polyhedra; [apply V|easy]|easy].
Qed.

Lemma meets_costs_less I s times : valid I -> meets I s times -> cost I s <= price I times.
Proof. intros V. now apply (day_meets_costs_less (any_time I)). Qed.

Section Main.
  Variables (D : day) (tolerance : Q) (sol : solution).
  Let result := check D tolerance sol.

  (** Whatever the verdict, a reported bound holds for every allowed schedule. *)
  Theorem reported_bound_holds b : bound_of result = Some b -> day_bound D b.
  Proof.
    unfold result, check, certified_bound. destruct (valid_dayb D) eqn:V; [|easy]. apply valid_dayb_sound in V.
    destruct (possible_on D _); [|easy]. destruct (decided D _); [|easy].
    destruct (certificate_of sol) as [c|]; [|easy].
    cbn [bound_of].
    destruct (proved_on D c) eqn:Bound; [|easy]. intros -> s. apply (proved_on_sound D c _ s V Bound).
  Qed.

  (** What each verdict says of the tests that led to it. *)
  Lemma verdict_means : let a := answer_of sol in
    let accepted near :=
      valid_day D /\ possible_on D a = true /\ decided D a = true /\ exists b, day_bound D b /\ near b in
    match verdict_of result with
    | Optimal => accepted (fun b => value D a == b)
    | WithinTolerance => accepted (fun b => value D a - b <= tolerance * b)
    | Infeasible => valid_day D /\ possible_on D a = false
    | ProvedInfeasible => False
    | _ => True
    end.
  Proof.
    cbv zeta. generalize reported_bound_holds. unfold result, check.
    destruct (valid_dayb D) eqn:V; [|easy]. apply valid_dayb_sound in V.
    destruct (possible_on D _); [|easy]. destruct (decided D _); [|easy].
    cbn [verdict_of bound_of]. destruct (claims_hold _ _ _ _ _); [|easy].
    destruct (certified_bound D sol) as [b|]; [|easy].
    intros Bound. unfold grade, near.
    destruct (_ ==? b) eqn:Equal; [|destruct (_ && _) eqn:Near; [|easy]]; tests; eauto 7.
  Qed.

  (** A schedule that is called optimal is allowed, and no allowed schedule costs less. *)
  Theorem optimal_schedule s stated : answer_of sol = Schedule s stated -> verdict_of result = Optimal ->
    allowed D s /\ forall other, allowed D other -> day_cost D s <= day_cost D other.
  Proof.
    intros Answer Verdict. generalize verdict_means. rewrite Verdict, Answer. intros (_ & F & _ & b & Bound & Equal).
    split; [now apply allowedb_iff|]. rewrite value_correct in Equal. intros. rewrite Equal. auto.
  Qed.

  Lemma deadlines_are_met times : valid_day D -> possible D (Deadlines times) = true -> always_open D = true ->
    exists s, day_meets D s (time_of times).
  Proof.
    intros V [_ [s Met]]%possible_deadlines Open; [|apply V]. exists s. split; [|easy].
    apply always_open_allowed; [easy|apply Met].
  Qed.

  (** Deadlines that are called optimal can be met, and every schedule that meets them is optimal at their price. *)
  Theorem optimal_deadlines times : answer_of sol = Deadlines times -> verdict_of result = Optimal ->
    (exists s, day_meets D s (time_of times)) /\
    forall s, day_meets D s (time_of times) -> day_optimal D s /\ day_cost D s == day_price D (time_of times).
  Proof.
    intros Answer Verdict. generalize verdict_means. rewrite Verdict, Answer.
    intros (V & Can & Open & b & Bound & Equal).
    rewrite value_correct in Equal. split; [now apply deadlines_are_met|]. intros s [Allowed Met].
    pose proof (day_meets_costs_less _ _ _ V Met). pose proof (Bound s Allowed).
    split; [|lra]. split; [easy|]. intros other ?%Bound. lra.
  Qed.

  (** If the claim that there is no schedule is called proved, there is none. *)
  Theorem no_schedule : check_denial D sol = ProvedInfeasible -> forall s, ~ allowed D s.
  Proof.
    unfold check_denial. destruct (valid_dayb D) eqn:V; [|easy]. apply valid_dayb_sound in V.
    destruct (stated_objective sol), (certificate_of sol) as [c|]; try easy.
    destruct (proved_on D c) as [[|]|] eqn:Bound; try easy. intros _ s. exact (proved_on_sound D c None s V Bound).
  Qed.
End Main.
