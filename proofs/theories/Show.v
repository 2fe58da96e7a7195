(** The lines that [unitshop-verify --show] prints: the problem and the answer as Files.v reads them.
    The certificate is left out, since the theorem holds for any certificate. Nothing is proved of these lines. *)

From Unitshop Require Export Verify.
Local Open Scope string_scope.

Section Show.
  Notation digits := fraction.

  Let numbers (l : list Q) : string := String.concat ", " (mapped digits l).
  Let show_quadratic (p : quadratic) : string :=
    digits (a0 p) ++ " + " ++ digits (a1 p) ++ " C + " ++ digits (a2 p) ++ " C^2".

  (** [before] holds the words for the earlier pieces, last first. *)
  Fixpoint show_curve (f : curve) (before : list string) : string :=
    match f with
    | Last p => String.concat ", then " (rev' (show_quadratic p :: before))
    | Until b p rest => show_curve rest ((show_quadratic p ++ " until " ++ digits b) :: before)
    end.

  Definition show_cost (I : instance) (e : option exponential) (j : nat) : string :=
    let d := digits (due I j) in
    match e, objective I with
    | Some (Discounted r), _ => "1 - e^(-" ++ digits r ++ " C)"
    | Some (ExponentialLateness a), _ => "e^(" ++ digits a ++ " (C - " ++ d ++ "))"
    | _, Completion => "C"
    | _, SquaredCompletion => "C^2"
    | _, SquaredWaiting => "(C - " ++ digits (machines I) ++ ")^2"
    | _, SquaredTardiness => "max(C - " ++ d ++ ", 0)^2"
    | _, Tardiness => "max(C - " ++ d ++ ", 0)"
    | _, LateJobs => "1 if C > " ++ d
    | _, Polynomial a => "the polynomial with coefficients " ++ numbers a
    | _, PiecewiseLinear u v more =>
        "the polyline through " ++
        String.concat " " (mapped (fun '(x, y) => "(" ++ numbers [x; y] ++ ")") (u :: v :: more))
    | _, Custom curves => show_curve (curves j) []
    | _, CustomForAll f => show_curve f []
    end.

  Definition show_term (D : day) (e : option exponential) (j : nat) : string :=
    match maximum_of D with
    | Some (Makespan scale) => " brings " ++ digits scale ++ " C to the maximum"
    | Some (MaxLateness scale) => " brings " ++ digits scale ++ " (C - " ++ digits (due D j) ++ ") to the maximum"
    | None => " has weight " ++ digits (weight D j) ++ " and cost " ++ show_cost D e j
    end.

  Definition show_intervals (words : string) (l : list (Q * Q)) : string :=
    String.concat "" (mapped (fun '(a, b) => words ++ " from " ++ digits a ++ " to " ++ digits b) l).

  Definition show_hours (h : hours) : string :=
    let show_time words t := match t with Some t => words ++ digits t | None => "" end in
    show_time ", release " (release h) ++ show_time ", deadline " (deadline h) ++
      show_intervals ", absent" (absences h).

  Definition show_problem (I : instance) : string :=
    digits (jobs I) ++ " jobs, " ++ digits (machines I) ++ " machines, shop " ++
    match shop I with Open => "open" | Parallel => "parallel" end ++ ", preemption " ++
    match preemption I with Never => "none" | AtIntegers => "integer" | Anywhere => "any" end.

  Definition show_answer (a : answer) : list string :=
    match a with
    | Schedule s _ => mapped (fun p => "job " ++ digits (job p) ++ " runs on machine " ++ digits (machine p) ++
                                     " from " ++ digits (start p) ++ " to " ++ digits (stop p)) s
    | Deadlines times => ["deadlines " ++ numbers times]
    end.

  (** Nothing, if either file is bad input. *)
  Definition show_files (instance_file solution_file : string) : list string :=
    match open_files instance_file solution_file with
    | Unopened _ _ => []
    | Opened problem D v pieces =>
        let e := exponential_in problem (unit_in problem) in
        let show_job (j : nat) := "job " ++ digits j ++ show_term D e j ++ show_hours (hours_of D j) in
        let waiting := match max_wait D with Some w => ", waiting at most " ++ digits w | None => "" end in
        joined [[show_problem D ++ show_intervals ", break" (breaks D) ++ waiting]; mapped show_job (range 1 (jobs D));
                if has_times v then show_answer (answer_of (solution_in problem v pieces)) else ["no schedule"]]
    end.
End Show.
