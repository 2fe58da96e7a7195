(** What an instance and a solution in JSON mean: docs/formats.md as definitions.

    Any JSON gets a meaning here. A file that breaks the format is refused before it is judged,
    and no theorem depends on which files those are. *)

From Unitshop Require Export Names.
Local Open Scope string_scope.

(** [Number d e] is d * 10^e. A string may spell a [Number] or a [Clock] time; if not, it spells [Null]. *)
Inductive json :=
| Null | Boolean (b : bool) | Number (digits : Q) (exponent : Z) | Clock (minutes_since_midnight : Q)
| Text (s : string) (spells : json) | Items (l : list json) | Members (l : list (string * json)).

Definition items (v : json) : list json := match v with Items l => l | _ => [] end.
Definition members (v : json) : list (string * json) := match v with Members l => l | _ => [] end.
Definition text (v : json) : string := match v with Text s _ => s | _ => "" end.
Definition optional {A} (read : json -> A) (v : json) : option A := match v with Null => None | _ => Some (read v) end.
Definition is_one_of (words : list string) (v : json) : bool := existsb (String.eqb (text v)) words.

(** [v @ key] is the member of [v] with that key. An absent member is [Null]. *)
Definition member (v : json) (key : string) : json :=
  match find (fun m => String.eqb (fst m) key) (members v) with Some m => snd m | None => Null end.
Infix "@" := member (at level 8, left associativity).

Fixpoint number_or (default : Q) (v : json) : Q :=
  match v with
  | Number d e => if Z.eqb e 0 then d else Qred (d * 10 ^ e)
  | Text _ spells => number_or default spells
  | _ => default
  end.
Definition number : json -> Q := number_or 0.
Definition natural (v : json) : nat := let q := number v in Z.to_nat (Qnum q / Zpos (Qden q)).
Definition number_at (k : nat) (v : json) : Q := number (nth k (items v) Null).

Definition tolerance_in : json -> Q := number_or (1 # 1000000000000).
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

  Definition objective_is (names : list string) : bool :=
    is_one_of names problem@"objective" || is_one_of names problem@"objective"@"type".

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
    match mapped point_in (parameter "points"), mapped curve_in (parameter "curves") with
    | u :: v :: more, _ => (PiecewiseLinear u v more, 1)
    | _, [common] => (CustomForAll common, 1)
    | _, curves => (Custom (get (numbered curves (curve_in Null))), 1)
    end.

  (** F5 and F6. With them, the instance's own [objective] is not used. *)
  Definition exponential_in : option exponential :=
    let parameter key := Qred (number problem@"objective"@key * unit) in
    if objective_is ["discounted"; "F5"; "f5"] then Some (Discounted (parameter "rate")) else
    if objective_is ["exponential-lateness"; "F6"; "f6"] then Some (ExponentialLateness (parameter "alpha")) else None.

  Definition instance_in : instance :=
    let (kind, factor) := objective_in in
    let listed := items problem@"jobs" in
    {| jobs := size listed;
       machines := match problem@"machines" with Null => size (items problem@"machine_names") | m => natural m end;
       shop := if is_one_of ["parallel"] problem@"shop" then Parallel else Open;
       preemption := if is_one_of ["any"] problem@"preemption" then Anywhere else
                     if is_one_of ["integer"] problem@"preemption" then AtIntegers else Never;
       objective := kind;
       weight := get (numbered (mapped (fun j => Qred (number_or 1 j@"weight" * factor)) listed) 0);
       due := get (numbered (mapped (fun j => time j@"due") listed) 0) |}.

  Definition intervals_in (v : json) : list (Q * Q) :=
    mapped (fun ends => (time (nth 0 (items ends) Null), time (nth 1 (items ends) Null))) (items v).
  Definition hours_in (j : json) : hours :=
    {| release := optional time j@"release"; deadline := optional time j@"deadline";
       absences := intervals_in j@"unavailable" |}.

  Definition day_in : day :=
    {| instance_of := instance_in; breaks := intervals_in problem@"breaks";
       hours_of := get (numbered (mapped hours_in (items problem@"jobs")) (hours_in Null));
       maximum_of := if objective_is ["makespan"] then Some (Makespan unit) else
                     if objective_is ["max-lateness"] then Some (MaxLateness unit) else None |}.

  (** A job or a machine goes by name only if the string is not a number. *)
  Definition job_names : name_index := directory (mapped (fun j => text j@"name") (items problem@"jobs")).
  Definition machine_names : name_index := directory (mapped text (items problem@"machine_names")).
  Definition identify (names : name_index) (v : json) : nat :=
    match v with Text name (Null | Clock _) => number_named names name | _ => natural v end.

  (** A piece with no end is one operation, or one whole job if that may not be interrupted. *)
  Definition schedule_in (I : instance) (v : json) : schedule :=
    let (for_jobs, for_machines) := (job_names, machine_names) in
    let span : Q := match shop I, preemption I with Parallel, Never => machines I | _, _ => 1 end in
    mapped (fun p => {| job := identify for_jobs p@"job"; machine := identify for_machines p@"machine";
                        start := time p@"start";
                        stop := match p@"end" with Null => time p@"start" + span | t => time t end |}) (items v).

  (** A solution offers a schedule, or else a deadline for each job. *)
  Definition offer_in (I : instance) (v : json) : schedule + list Q :=
    match v@"schedule" with Null => inr (mapped time (items v@"completion")) | s => inl (schedule_in I s) end.
End Reading.
