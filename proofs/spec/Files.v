(** Which JSON values are instances and solutions, and what they mean: docs/formats.md as definitions. *)

From Unitshop Require Export Json Problem.
Local Open Scope string_scope.

(** [length] and [map], as loops. *)
Definition item_count {A} (l : list A) : nat := fold_left (fun k _ => S k) l O.
Definition each {A B} (f : A -> B) (l : list A) : list B := rev' (fold_left (fun done a => f a :: done) l []).

Definition items (v : json) : list json := match v with Items l => l | _ => [] end.
Definition members (v : json) : list (string * json) := match v with Members l => l | _ => [] end.
Definition text (v : json) : string := match v with Text s _ => s | _ => "" end.
Definition is_null (v : json) : bool := match v with Null => true | _ => false end.
Definition optional {A} (read : json -> A) (v : json) : option A := if is_null v then None else Some (read v).
Definition is_one_of (words : list string) (v : json) : bool := among words (text v).

(** [v @ key] is the member of [v] with that key. An absent member is [Null]. *)
Definition member (v : json) (key : string) : json :=
  match find (fun m => String.eqb (fst m) key) (members v) with Some m => snd m | None => Null end.
Infix "@" := member (at level 8, left associativity).

(** Item [k] of a list, counting from 1. *)
Definition item_at (v : json) (k : nat) : json := nth (k - 1) (items v) Null.

Fixpoint number_or (default : Q) (v : json) : Q :=
  match v with
  | Number d e => if Z.eqb e 0 then d else Qred (d * 10 ^ e)
  | Text _ spells => number_or default spells
  | _ => default
  end.
Definition number : json -> Q := number_or 0.
Definition natural (v : json) : nat := let q := number v in Z.to_nat (Qnum q / Zpos (Qden q)).
Definition number_at (k : nat) (v : json) : Q := number (nth k (items v) Null).

(** * The forms of the two files. A key must be known, and may come only once. *)

Definition form : Type := json -> bool.
Definition anything : form := fun _ => true.
Definition is_text : form := fun v => match v with Text _ _ => true | _ => false end.
Definition is_number : form := fun v => match v with Number _ _ | Text _ (Number _ _) => true | _ => false end.
Definition is_time : form := fun v => match v with Text _ (Clock _) => true | _ => is_number v end.
Definition is_whole (q : Q) : bool := Z.eqb (Qnum q mod Zpos (Qden q)) 0.
Definition is_index : form := fun v => if is_number v then is_whole (number v) else is_text v.
Definition list_of (f : form) : form := fun v => match v with Items l => forallb f l | _ => false end.
Definition rows_of (k : nat) (f : form) : form := list_of (fun v => list_of f v && Nat.eqb (item_count (items v)) k).

Definition has_key (key : string) (l : list (string * json)) : bool := existsb (fun m => String.eqb (fst m) key) l.
Fixpoint known_once (known : list (list string * form)) (l : list (string * json)) : bool :=
  match l with
  | [] => true
  | (key, v) :: rest =>
      existsb (fun k => among (fst k) key && (is_null v || snd k v)) known &&
      negb (has_key key rest) && known_once known rest
  end.
Definition object_of known : form := fun v => match v with Members l => known_once known l | _ => false end.

Definition objective_names : list string :=
  ["completion"; "squared-completion"; "squared-waiting"; "squared-tardiness"; "discounted"; "exponential-lateness";
   "tardiness"; "late-jobs"; "polynomial"; "piecewise-linear"; "custom"; "makespan"; "max-lateness";
   "F1"; "F2"; "F3"; "F4"; "F5"; "F6"; "f1"; "f2"; "f3"; "f4"; "f5"; "f6"].
Definition objective_is (problem : json) (names : list string) : bool :=
  is_one_of names problem@"objective" || is_one_of names problem@"objective"@"type".

Definition is_instance : form := fun problem =>
  let job := object_of [(["weight"], is_number); (["due"; "release"; "deadline"], is_time); (["name"], is_text);
                        (["unavailable"], rows_of 2 is_time)] in
  let curve := object_of [(["pieces"], rows_of 3 is_number); (["breakpoints"], list_of is_number)] in
  let objective := object_of [(["type"], is_text); (["rate"; "alpha"], is_number); (["curves"], list_of curve);
                              (["coefficients"], list_of is_number); (["points"], rows_of 2 is_number)] in
  objective_is problem objective_names &&
  object_of [(["jobs"], list_of job); (["objective"], fun v => is_text v || objective v); (["start"], is_time);
             (["machines"; "time_unit"; "max_wait"; "version"], is_number); (["machine_names"], list_of is_text);
             (["shop"], is_one_of ["open"; "parallel"]); (["preemption"], is_one_of ["none"; "integer"; "any"]);
             (["breaks"], rows_of 2 is_time); (["$schema"], anything)] problem.

Definition is_piece : form := object_of [(["job"; "machine"], is_index); (["start"; "end"], is_time)].

(** A report is true whatever the certificate is, and says nothing of the keys that follow it here. *)
Definition is_solution : form :=
  object_of [(["schedule"], list_of is_piece); (["completion"], list_of is_time);
             (["objective"; "lower_bound"; "tolerance"], is_number);
             (["status"], is_one_of ["optimal"; "within-tolerance"; "feasible"; "infeasible"]);
             (["certificate"; "gap"; "method"; "verified"; "notes"; "limit"; "schedule_limit"; "advice"; "version";
               "$schema"], anything)].

(** * Their meaning *)

Definition unit_in (problem : json) : Q := number_or 1 problem@"time_unit".

Section Reading.
  (** Files use a clock on which an operation takes [unit]. Problem.v counts in operations. *)
  Variables (problem : json) (unit : Q).

  Definition in_operations (t : Q) : Q := if Qeq_bool unit 1 then t else Qred (t / unit).

  (** A time of day more than 12 hours before the instance's start is on the next day. *)
  Definition time (v : json) : Q :=
    match v with
    | Text _ (Clock t) =>
        let d := t - match problem@"start" with Text _ (Clock zero) => zero | _ => 0 end in
        in_operations (Qred (if Qle_bool (-720) d then d else d + 1440))
    | _ => in_operations (number v)
    end.

  (** The coefficients of a polynomial in time. [factor] is the power of [unit] for the first. *)
  Fixpoint coefficients (factor : Q) (l : list json) : list Q :=
    match l with [] => [] | a :: rest => Qred (number a * factor) :: coefficients (factor * unit) rest end.

  Definition quadratic_in (v : json) : quadratic :=
    let a := coefficients 1 (items v) in {| a0 := nth 0 a 0; a1 := nth 1 a 0; a2 := nth 2 a 0 |}.

  (** A curve is built from its end, so both lists come last first. *)
  Fixpoint extend (f : curve) (breakpoints pieces : list json) : curve :=
    match breakpoints, pieces with
    | b :: breakpoints, p :: pieces => extend (Until (in_operations (number b)) (quadratic_in p) f) breakpoints pieces
    | _, _ => f
    end.
  Definition curve_in (v : json) : curve :=
    let pieces := rev' (items v@"pieces") in
    extend (Last (quadratic_in (hd Null pieces))) (rev' (items v@"breakpoints")) (tl pieces).

  Definition point_in (v : json) : Q * Q := (in_operations (number_at 0 v), number_at 1 v).

  Notation objective_is := (objective_is problem).

  (** The objective, and the factor that the change of clock gives to every weight. *)
  Definition objective_in : objective_type * Q :=
    let parameter key := items problem@"objective"@key in
    if objective_is ["completion"; "F1"; "f1"] then (Completion, unit) else
    if objective_is ["squared-completion"; "F2"; "f2"] then (SquaredCompletion, unit * unit) else
    if objective_is ["squared-waiting"; "F3"; "f3"] then (SquaredWaiting, unit * unit) else
    if objective_is ["squared-tardiness"; "F4"; "f4"] then (SquaredTardiness, unit * unit) else
    if objective_is ["tardiness"] then (Tardiness, unit) else
    if objective_is ["late-jobs"] then (LateJobs, 1) else
    if objective_is ["polynomial"] then (Polynomial (coefficients 1 (parameter "coefficients")), 1) else
    match objective_is ["piecewise-linear"], each point_in (parameter "points"), parameter "curves" with
    | true, u :: v :: more, _ => (PiecewiseLinear u v more, 1)
    | _, _, [common] => (CustomForAll (curve_in common), 1)
    | _, _, _ => (Custom (fun j => curve_in (item_at problem@"objective"@"curves" j)), 1)
    end.

  (** F5 and F6. With them, the instance's own [objective] is not used. *)
  Definition exponential_in : option exponential :=
    let parameter key := Qred (number problem@"objective"@key * unit) in
    if objective_is ["discounted"; "F5"; "f5"] then Some (Discounted (parameter "rate")) else
    if objective_is ["exponential-lateness"; "F6"; "f6"] then Some (ExponentialLateness (parameter "alpha")) else None.

  Definition weight_in (factor : Q) (j : json) : Q := Qred (number_or 1 j@"weight" * factor).

  Definition instance_in : instance :=
    {| jobs := item_count (items problem@"jobs");
       machines := if is_null problem@"machines" then item_count (items problem@"machine_names")
                   else natural problem@"machines";
       shop := if is_one_of ["parallel"] problem@"shop" then Parallel else Open;
       preemption := if is_one_of ["any"] problem@"preemption" then Anywhere else
                     if is_one_of ["integer"] problem@"preemption" then AtIntegers else Never;
       objective := fst objective_in;
       weight := fun j => weight_in (snd objective_in) (item_at problem@"jobs" j);
       due := fun j => time (item_at problem@"jobs" j)@"due" |}.

  Definition intervals_in (v : json) : list (Q * Q) :=
    each (fun i => (time (item_at i 1), time (item_at i 2))) (items v).
  Definition hours_in (j : json) : hours :=
    {| release := optional time j@"release"; deadline := optional time j@"deadline";
       absences := intervals_in j@"unavailable" |}.

  Definition day_in : day :=
    {| instance_of := instance_in; breaks := intervals_in problem@"breaks";
       hours_of := fun j => hours_in (item_at problem@"jobs" j);
       maximum_of := if objective_is ["makespan"] then Some (Makespan unit) else
                     if objective_is ["max-lateness"] then Some (MaxLateness unit) else None;
       max_wait := optional (fun w => in_operations (number w)) problem@"max_wait" |}.

  (** A job or a machine goes by name only if the string is not a number. The first of [names] has the number [k]. *)
  Fixpoint number_named (k : nat) (names : list string) (name : string) : nat :=
    match names with [] => O | other :: rest => if String.eqb other name then k else number_named (S k) rest name end.
  Definition identify (named : string -> nat) (v : json) : nat :=
    match v with Text name (Null | Clock _) => named name | _ => natural v end.
  Definition job_names : list string := each (fun j => text j@"name") (items problem@"jobs").
  Definition machine_names : list string := each text (items problem@"machine_names").

  (** A piece with no end is one operation, or one whole job if that may not be interrupted. *)
  Definition piece_in (I : instance) (job_named machine_named : string -> nat) (p : json) : piece :=
    let span : Q := match shop I, preemption I with Parallel, Never => machines I | _, _ => 1 end in
    {| job := identify job_named p@"job"; machine := identify machine_named p@"machine"; start := time p@"start";
       stop := match p@"end" with Null => time p@"start" + span | t => time t end |}.
  Definition schedule_in (v : json) : schedule :=
    map (piece_in instance_in (number_named 1 job_names) (number_named 1 machine_names)) (items v).
End Reading.
