(** unitshop-verify on a proof in the format VIPR, by itself or with an instance, and the choice between that and a
    solution. *)

From Unitshop Require Export Verify Vipr Ties Machines.
Local Open Scope string_scope.

(** * The report *)

Inductive finding := NoVerdict (cause : string) | FalseProof | NoValue | Values (value bound : option Q).

Definition print_finding (is_max : bool) (found : finding) : output :=
  let print verdict code value bound :=
    match field_for value, field_for bound with
    | Some value, Some bound =>
        Printed ("{""verdict"": """ ++ verdict ++ """, ""objective"": " ++ value ++
                 (if is_max then ", ""upper_bound"": " else ", ""lower_bound"": ") ++ bound ++ "}" ++ one_byte 10) code
    | _, _ => Refused TheSolution "a fault in unitshop-verify: it cannot read its own digits"
    end in
  match found with
  | NoVerdict cause => Refused TheSolution cause
  | FalseProof => print "false-claim" 1%nat None None
  | NoValue => print "proved-infeasible" O None None
  | Values value bound =>
      if match value, bound with Some z, Some b => z ==? b | _, _ => false end
      then print "optimal" O value value else print "unproved" 4%nat value bound
  end.

Definition is_true_finding (is_value : Q -> Prop) (is_max : bool) (found : finding) : Prop :=
  match found with
  | NoValue => forall v, ~ is_value v
  | Values value bound =>
      (forall z q, value = Some z -> q == z -> is_value q) /\
      forall b v, bound = Some b -> is_value v -> if is_max then v <= b else b <= v
  | _ => True
  end.

Lemma print_finding_sound is_value is_max found line code : print_finding is_max found = Printed line code ->
  is_true_finding is_value is_max found -> true_of_values is_value is_max line code.
Proof.
  assert (Null : forall P, null_or P "null") by now left. unfold print_finding, true_of_values. cbv zeta.
  destruct found as [| | |value bound]; [easy|intros [= <- <-] ?..|].
  - exists "false-claim", "null", "null". cbn [In]. auto 8.
  - exists "proved-infeasible", "null", "null". auto 8.
  - intros Print [Value Bound]. revert Print. destruct (match value with Some _ => _ | None => _ end) eqn:Equal.
    + destruct value as [z|], bound as [b|]; try easy. tests. destruct (field_for (Some z)) as [w|] eqn:Field; [|easy].
      intros [= <- <-]. exists "optimal", w, w. split; [easy|]. split; [eauto using field_is_true|]. split.
      * apply (field_is_true _ _ _ Field). intros ? q [= <-] ? v ?%(Bound b v eq_refl). destruct is_max; lra.
      * left. repeat split. intros ->. revert Field. unfold field_for. cbv zeta. generalize (fraction z). intros digits.
        destruct (quick_spelled digits); try easy. now destruct (_ && _).
    + destruct (field_for value) as [w|] eqn:Field; [|easy]. destruct (field_for bound) as [u|] eqn:Other; [|easy].
      intros [= <- <-]. exists "unproved", w, u. split; [easy|]. split; [eauto using field_is_true|].
      split; [|cbn [In]; auto]. apply (field_is_true _ _ _ Other). intros b q Given ? v ?%(Bound b v Given).
      destruct is_max; lra.
Qed.

(** * The program *)

Fixpoint line_at_byte (s : string) (place fuel i : nat) (line : Z) : Z :=
  match fuel with
  | S fuel => let j := line_end s i in if (j <? place)%nat then line_at_byte s place fuel (S j) (line + 1) else line
  | O => line
  end.

Definition unreadable (s : string) (place : nat) : string :=
  let w := part s place (Nat.min (place + 40) (skip s (is_in "!" "255") place)) in
  "line " ++ decimal (line_at_byte s place place 0 1) ++ ": " ++
  if among [""] w then "the proof ends too soon" else
  if among ["incomplete"] w then "the step is incomplete; complete the proof with viprcomp"
  else "what starts with " ++ in_quotes w ++ " has no place in a proof here".

Definition has_known_variables (P : program) : bool :=
  let n := size (names_of P) in
  forallb (fun i => (i <? n)%nat) (integers P) && are_below n (aim P) &&
  forallb (fun r => are_below n (terms_of r)) (rows P).

(** Reports what [judge] makes of the program and of the check of its proof. *)
Definition with_proof (file : string) (judge : program -> checked -> output) : output :=
  match read_program file quick_spelled O with
  | inl (P, i) => if has_known_variables P then judge P (check_proof file P i)
                  else Refused TheSolution "the program has the index of a variable that it does not declare"
  | inr place => Refused TheSolution (unreadable file place)
  end.

Lemma with_proof_sound file judge line code : with_proof file judge = Printed line code ->
  exists P i result,
    read_program file spelled O = inl (P, i) /\ is_true_result P result /\ judge P result = Printed line code.
Proof.
  unfold with_proof. rewrite read_program_quickly. destruct (read_program _ _ _) as [[P i]|]; [|easy].
  destruct (has_known_variables P); [|easy]. exists P, i, (check_proof file P i). auto using check_proof_sound.
Qed.

Definition about_program (file : string) (result : checked) : finding :=
  match result with
  | Unreadable place => NoVerdict (unreadable file place) | Broken => FalseProof | Impossible => NoValue
  | Bounded best bound => Values (option_map fst best) bound
  end.

Lemma about_program_sound file P result : is_true_result P result ->
  is_true_finding (fun v => exists x, is_point P x /\ dot x (aim P) == v) (maximises P) (about_program file result).
Proof.
  destruct result as [| | |best bound]; try easy; [now intros None v (x & ?%None & _)|]. intros [Best Bound]. split.
  - destruct best as [[z x]|]; [|easy]. intros ? q [= <-] Equal. exists x. rewrite Equal. now apply Best.
  - intros b v Given (x & Point%(Bound b x Given) & ?). unfold no_worse in Point. destruct (maximises P); tests; lra.
Qed.

(** * The instance *)

(** The model has about n K^2 / 2 terms, if each job has K periods. *)
Definition largest_model : Z := 50000000.
Definition model_fits (problem : json) (D : day) : fault :=
  let periods := if whole_jobs D then block_number (machines D) (jobs D) else horizon D in
  require if exponential_in problem (unit_in problem) then false else integer_times D
    else "the period model needs integer times and rational costs" ;;
  require valid_dayb D else "every cost must be nondecreasing" ;;
  require Z.leb (Z.of_nat (jobs D * periods * periods)) largest_model else "its period model is too large".

(** A proof of another program proves nothing. *)
Definition about_instance (file : string) (D : day) (P : program) (result : checked) : finding :=
  let meanings := numbered (mapped meaning_of (names_of P)) Unknown in
  let variables := range 1 (size (names_of P)) in
  let column_for i := match get meanings (S i) with Column c => Some (column_number D c) | _ => None end in
  let tied (_ : unit) := if forallb (fun k => match get meanings k with Unknown => false | _ => true end) variables
                         then tie (model_of D) column_for P else None in
  let cost_of (best : valued_point) :=
    let taken k := match get meanings k with
                   | Column (Run j t) => if between 1 (jobs D) j && (snd best (k - 1)%nat ==? 1) then [(j, t)] else []
                   | _ => []
                   end in
    let s := schedule_taking D (joined (mapped taken variables)) in
    if allowedb D s then Some (value D (Schedule s None)) else None in
  match result with
  | Impossible => if tied tt then NoValue else Values None None
  | Bounded best bound =>
      match tied tt with
      | Some cost_for => Values match best with Some b => cost_of b | None => None end (option_map cost_for bound)
      | None => Values None None
      end
  | _ => about_program file result
  end.

Lemma about_instance_sound file problem P result : let D := quick_day problem in
  valid_day D -> integer_times D = true -> is_true_result P result ->
  is_true_finding (is_cost_on (day_in problem (unit_in problem))) false (about_instance file D P result).
Proof.
  intros D Valid Integer. unfold about_instance. cbv zeta.
  destruct result as [| | |best bound]; try easy; (destruct (forallb _ _); [|easy]);
    (destruct (tie _ _ _) as [cost_for|] eqn:Tie; [|easy]);
    pose proof (fun s => tie_is_sound D _ _ _ s Valid Integer Tie) as Point.
  - now intros None v (s & (_ & x & ?%None & _)%quick_allowed%Point & _).
  - intros [_ Bound]. split.
    + destruct best; [|easy]. generalize (schedule_taking D). intros make. set (s := make _).
      destruct (allowedb D s) eqn:Allowed; [|easy]. generalize (value_correct D (Schedule s None)).
      generalize (value D (Schedule s None)). intros z Cost ? q [= <-] Equal. exists s.
      split; [now apply quick_allowed, allowedb_iff|]. now rewrite Equal, Cost, <- quick_price.
    + destruct bound as [b|]; [|easy]. intros ? v [= <-] (s & (Minimises & x & X & Cost)%quick_allowed%Point & <-).
      rewrite <- quick_price. apply Cost. specialize (Bound b x eq_refl X). unfold no_worse in Bound.
      rewrite Minimises in Bound. now tests.
Qed.

(** * The whole program *)

Definition verify_files (flag instance_file : option string) (file : string) : output :=
  match instance_file with
  | None => with_proof file (fun P result => print_finding (maximises P) (about_program file result))
  | Some instance_file =>
      if is_proof file then
        match open_instance instance_file with
        | inl (problem, D) =>
            match model_fits problem D with
            | Some cause => Refused TheInstance cause
            | None => with_proof file (fun P result => print_finding false (about_instance file D P result))
            end
        | inr cause => Refused TheInstance cause
        end
      else verify flag instance_file file
  end.

Theorem sound_for_programs flag file line code : verify_files flag None file = Printed line code ->
  true_of_program file line code.
Proof.
  intros (P & i & result & Read & ? & Print)%with_proof_sound. exists P, i. split; [easy|].
  now apply (print_finding_sound _ _ _ _ _ Print), about_program_sound.
Qed.

Theorem sound_for_proofs flag instance_file file line code : is_proof file = true ->
  verify_files flag (Some instance_file) file = Printed line code ->
  exists problem, unique (holds instance_file) problem /\ is_instance problem = true /\
                  true_of_instance problem line code.
Proof.
  unfold verify_files. intros ->. destruct (open_instance _) as [[problem D]|] eqn:Open; [|easy].
  apply open_instance_sound in Open as (? & ? & -> & _). unfold model_fits. cbv zeta.
  destruct (exponential_in _ _) eqn:Rational; [easy|]. destruct (integer_times _) eqn:Integer; [|easy].
  destruct (valid_dayb _) eqn:Valid; [apply valid_dayb_sound in Valid|easy]. destruct (Z.leb _ _); [|easy].
  intros (P & _ & result & _ & ? & Print)%with_proof_sound. exists problem. do 3 (split; [easy|]).
  now apply (print_finding_sound _ _ _ _ _ Print), about_instance_sound.
Qed.
