(** unitshop-verify on an instance and a solution, from the bytes of the two files to a line and an exit code.
    reals/Sound.v has the theorem about it; here is all of that theorem that needs no real number, and so no axiom. *)

From Unitshop Require Export Findings ExponentialChecker.
Local Open Scope string_scope.

(** [outlined] is the solution without [pieces], which are those of its schedule. *)
Inductive files :=
| Opened (problem : json) (D : day) (outlined : json) (pieces : schedule) | Unopened (culprit : input) (cause : string).

Notation "'refuse' f 'as' culprit ;; next" := (match f with Some cause => Unopened culprit cause | None => next end)
  (at level 100, f at level 95, culprit at level 0, right associativity).

Definition open_instance (file : string) : json * day + string :=
  match parse_json longest_in_instance file with
  | inr cause => inr cause
  | inl problem =>
      match an_instance problem ;; require is_instance problem else "expected an instance" with
      | Some cause => inr cause
      | None => let D := quick_day problem in
                match instance_fits problem D ;; day_fits problem D with
                | Some cause => inr cause
                | None => inl (problem, D)
                end
      end
  end.

Definition open_files (instance_file solution_file : string) : files :=
  match open_instance instance_file with
  | inr cause => Unopened TheInstance cause
  | inl (problem, D) =>
      match parse (read_solution 63 problem) solution_file with
      | inr cause => Unopened TheSolution cause
      | inl (outlined, pieces) =>
          refuse a_solution problem outlined as TheSolution ;;
          refuse (require is_solution outlined else "expected a solution") as TheSolution ;;
          refuse answer_fits D outlined pieces as TheSolution ;; Opened problem D outlined pieces
      end
  end.

Definition judge_files (tolerance : Q) (problem : json) (D : day) (v : json) (sol : solution) : report :=
  if negb (has_times v) then bare (check_denial D sol) else
  match exponential_in problem (unit_in problem) with
  | Some f => check_exponential D f tolerance sol (exponential_multipliers v)
  | None => check D tolerance sol
  end.

(** The recursion gives no bound past its limits either. If it breaks no other rule, the solution is not at fault. *)
Definition is_too_large (D : day) (c : option certificate) (r : report) : bool :=
  let keeps_other_rules (I : instance) c :=
    match c with
    | Recursion unit _ order load =>
        let common := common_shape I in
        is_sum D && between 2 most_recursion_machines (machines I) && well_formed 1 (jobs I) load &&
        agreeableb I common order && if with_unit I common unit (Some 0) then true else false
    | _ => false
    end in
  match cost_of r, bound_of r, verdict_of r, c with
  | Some _, None, FalseClaim, Some (Restated plain) =>
      match restated D with Some R => keeps_other_rules R plain | None => false end
  | Some _, None, FalseClaim, Some c => keeps_other_rules D c
  | _, _, _, _ => false
  end.

(** [invalid] is the refusal for a report that has no verdict. *)
Definition print (invalid : output) (r : report) : output :=
  match announced (verdict_of r), field_for (cost_of r), field_for (bound_of r) with
  | Some (name, code), Some cost, Some bound =>
      Printed ("{""verdict"": """ ++ name ++ """, ""objective"": " ++ cost ++
               ", ""lower_bound"": " ++ bound ++ "}" ++ one_byte 10) code
  | None, _, _ => invalid
  | _, _, _ => Refused TheSolution "a fault in unitshop-verify: it cannot read its own digits"
  end.

Definition verify (flag : option string) (instance_file solution_file : string) : output :=
  match match flag with Some t => a_positive_number (spelled t) | None => None end with
  | Some cause => Refused TheTolerance cause
  | None =>
      match open_files instance_file solution_file with
      | Unopened culprit cause => Refused culprit cause
      | Opened problem D v pieces =>
          let sol := solution_in problem v pieces in
          let (exponential, certificate) := (exponential_in problem (unit_in problem), certificate_of sol) in
          let r := judge_files (tolerance_in flag) problem D v sol in
          if exponential
          then print (Refused TheSolution "a job completes so late that its exponent is past the limit of 10000000") r
          else if is_too_large D certificate r
          then Refused TheSolution "the certificate is too large to check: the recursion passes a limit"
          else print (Refused TheInstance "every cost must be nondecreasing") r
      end
  end.

Lemma field_is_true (P : Q -> Prop) value field : field_for value = Some field ->
  (forall c q, value = Some c -> q == c -> P q) -> null_or P field.
Proof.
  unfold field_for, null_or. destruct value as [c|]; [|intros [= <-]; now left]. generalize (fraction c). intros w.
  cbv zeta. rewrite quick_spelled_correct. destruct (spelled w) as [| |q e| | | |] eqn:Spelled; try easy.
  destruct (Z.eqb_spec e 0) as [->|]; [|easy]. destruct (q ==? c) eqn:Equal; [|easy]. tests. intros [= <-] Holds.
  right. exists w, q. eauto.
Qed.

Lemma judge_outline tolerance problem D v pieces :
  judge_files tolerance problem D (outline v) (solution_in problem (outline v) pieces) =
  judge_files tolerance problem D v (solution_in problem v pieces).
Proof.
  unfold judge_files, solution_in, has_times, exponential_multipliers.
  now rewrite outline_schedule, !(outline_keeps v) by easy.
Qed.

Lemma open_instance_sound file problem D : open_instance file = inl (problem, D) ->
  unique (holds file) problem /\ is_instance problem = true /\ D = quick_day problem /\ day_fits problem D = None.
Proof.
  unfold open_instance. destruct (parse_json _ _) as [v|] eqn:Problem; [apply parse_json_sound in Problem|easy].
  destruct (an_instance v); [easy|]. destruct (is_instance v) eqn:Instance; [|easy]. cbv zeta.
  destruct (instance_fits _ _); [easy|]. destruct (day_fits v _) eqn:Fits; [easy|]. now intros [= <- <-].
Qed.

(** What is known when a line is printed. It remains to show that the findings are true for the costs [K] at hand. *)
Lemma verify_prints flag instance_file solution_file line code :
  verify flag instance_file solution_file = Printed line code -> let tolerance := tolerance_in flag in
  exists problem v,
    unique (holds instance_file) problem /\ is_instance problem = true /\
    unique (holds solution_file) v /\ is_solution v = true /\ 0 <= tolerance /\
    day_fits problem (quick_day problem) = None /\
    forall V (K : costs V),
      (has_times v = true ->
       true_findings tolerance problem v K
         (judge_files tolerance problem (quick_day problem) v (solution_in problem v (own_schedule problem v)))) ->
      true_report K tolerance problem v line code.
Proof.
  unfold verify. destruct (match flag with Some _ => _ | None => _ end) eqn:Flag; [easy|]. unfold open_files.
  destruct (open_instance _) as [[problem D]|] eqn:Open; [|easy].
  apply open_instance_sound in Open as (Problem & Instance & -> & Fits). cbv zeta.
  destruct (parse _ solution_file) as [found|] eqn:Solution; [|easy].
  apply (parse_sound _ _ _ _ (read_solution_sound 63 problem)) in Solution as (v & Solution & -> & Form).
  destruct (a_solution _ _); [easy|]. destruct (is_solution (outline v)); [specialize (Form eq_refl)|easy].
  destruct (answer_fits _ _ _) eqn:Answer; [easy|]. rewrite judge_outline. fold (own_schedule problem v). intros Print.
  exists problem, v. do 4 (split; [easy|]). split; [|split; [easy|]].
  { destruct flag; [|easy]. revert Flag. unfold a_positive_number, a_number_that, tolerance_in.
    destruct (a_number _); [easy|]. cases; [easy|lra]. }
  intros V K Findings. revert Print. set (r := judge_files _ _ _ _ _) in *.
  assert (true_findings (tolerance_in flag) problem v K r) as [Verdict Cost Bound].
  { revert Answer. unfold r, judge_files, answer_fits, has_times, is_one_of, among in *.
    rewrite outline_schedule, !(outline_keeps v) by easy. destruct (negb (is_null _ && is_null _)) eqn:Times; [auto|].
    cbn [existsb orb negb]. destruct (String.eqb_spec (text v@"status") "infeasible"); [|easy].
    intros _. now apply denial_findings. }
  clear Findings. clearbody r.
  enough (forall culprit cause, print (Refused culprit cause) r = Printed line code ->
                                true_report K (tolerance_in flag) problem v line code)
    by (destruct (exponential_in _ _); [|destruct (is_too_large _ _ _)]; eauto; easy).
  intros ? ?. unfold print. destruct (announced _) as [[name ?]|]; [|easy].
  destruct (field_for (cost_of r)) as [cost|] eqn:CostField; [|easy].
  destruct (field_for (bound_of r)) as [bound|] eqn:BoundField; [|easy]. intros [= <- <-].
  exists name, cost, bound. split; [easy|]. eauto 6 using field_is_true.
Qed.

(** What [sound] of Spec.v says of a solution, for every objective but F5 and F6. *)
Theorem sound_for_rational_costs flag instance_file solution_file line code :
  verify flag instance_file solution_file = Printed line code ->
  exists problem solution,
    unique (holds instance_file) problem /\ is_instance problem = true /\
    unique (holds solution_file) solution /\ is_solution solution = true /\
    (exponential_in problem (unit_in problem) = None ->
     true_report (rational_costs problem) (tolerance_in flag) problem solution line code).
Proof.
  intros (problem & v & ? & ? & ? & ? & ? & _ & Report)%verify_prints. exists problem, v. do 4 (split; [easy|]).
  intros Rational. apply Report. intros Times. unfold judge_files. rewrite Times, Rational. now apply rational_findings.
Qed.
