(** The files that are bad input, by the rules and the limits of docs/formats.md.

    These rules are stricter than the forms of Files.v, and name the place and the cause. A refusal is no verdict, so
    nothing is proved of them. proofs/compare/fuzz_parsers.py tests that the C++ refuses the same files. *)

From Coq Require Import Qabs.
From Unitshop Require Export JsonShapes.
Local Open Scope string_scope.

(** The limits of include/unitshop/limits.hpp. *)
Definition most_jobs : Z := 10000000.
Definition most_machines : Z := 100000.
Definition most_operations : Z := 200000000.
Definition most_coefficients : Z := 101.
Definition latest_time : Q := 2000000000.
Definition largest_result_exponent : Z := 10000000.
Definition exponent_in_range (x : Q) : bool := Qle_bool (Qabs x) 10000000.

Definition a_version : shape :=
  a_number_that (fun q => (q ==? 1) || (q ==? 2) || (q ==? 3)) "this version of the format is not known".

(** An object that states a version before [needed] may use nothing that came with that one. *)
Definition version_fits (v : json) (needed : Z) (uses_it : unit -> bool) : fault :=
  require Qle_bool (inject_Z needed) (number_or (inject_Z needed) v@"version") || negb (uses_it tt)
    else "it states too old a version, and needs version " ++ decimal needed.

Definition has_any (keys : list string) (v : json) : bool := existsb (fun key => has_key key (members v)) keys.

Definition less (a b : Q) : bool := negb (Qle_bool b a).

(** * Instances *)

Definition a_time (problem : json) : shape := fun v =>
  match v with
  | Text _ (Clock _) => require negb (is_null problem@"start") else "a time of day needs a ""start"" in the instance"
  | _ => a_number v
  end.

Definition an_interval_list (problem : json) : shape :=
  or_null (a_list most_jobs (a_pair (a_time problem) (a_time problem))).

Definition a_start : shape := fun v =>
  require match v with Text _ (Clock t) => less t 1440 | _ => false end
    else "expected a time of day, such as ""09:00""".

Definition a_curve : shape := fun v =>
  let a_piece p := a_list 3 a_number p ;; require Nat.eqb (size (items p)) 3 else "expected [a0, a1, a2]" in
  an_object ["pieces"] [("pieces", a_list most_jobs a_piece); ("breakpoints", a_list most_jobs a_number)] v ;;
  require Nat.eqb (size (items v@"pieces")) (S (size (items v@"breakpoints")))
    else "there must be one more piece than breakpoints" ;;
  require all_neighbours less (list_in number v@"breakpoints") else "breakpoints must increase".

Definition a_polyline : shape := fun v =>
  let rises p q := less (number_at 0 p) (number_at 0 q) && Qle_bool (number_at 1 p) (number_at 1 q) in
  a_list most_jobs (a_pair a_number a_number) v ;;
  require negb (Nat.eqb (size (items v)) 1) else "there must be at least 2 points" ;;
  require all_neighbours rises (items v) else "x must rise and y may not fall".

Definition a_type : shape := a_word objective_names.

Definition an_objective : shape := fun v =>
  match v with
  | Text _ _ => a_type v
  | _ => an_object ["type"]
           [("type", a_type); ("rate", a_positive_number); ("alpha", a_positive_number);
            ("coefficients", a_list most_coefficients a_nonnegative_number); ("points", a_polyline);
            ("curves", a_list most_jobs a_curve)] v
  end.

(** A parameter is given exactly when its own type is chosen. An empty list counts as not given. *)
Definition parameters_fit (problem : json) : fault :=
  let belongs key owner :=
    match problem@"objective"@key with
    | Null | Items [] => require negb (objective_is problem owner) else "this type needs " ++ in_quotes key
    | _ => require objective_is problem owner else "this type does not take " ++ in_quotes key
    end in
  belongs "rate" ["discounted"; "F5"; "f5"] ;; belongs "alpha" ["exponential-lateness"; "F6"; "f6"] ;;
  belongs "coefficients" ["polynomial"] ;; belongs "points" ["piecewise-linear"] ;; belongs "curves" ["custom"].

Definition a_job (problem : json) : shape :=
  let needs_due :=
    objective_is problem
      ["squared-tardiness"; "F4"; "f4"; "exponential-lateness"; "F6"; "f6"; "tardiness"; "late-jobs";
       "max-lateness"] in
  an_object (if needs_due then ["due"] else [])
    [("weight", a_nonnegative_number); ("due", if needs_due then a_time problem else or_null (a_time problem));
     ("name", or_null a_string); ("release", or_null (a_time problem)); ("deadline", or_null (a_time problem));
     ("unavailable", an_interval_list problem)].

Definition a_machine_count : shape :=
  a_number_that (fun q => is_whole q && Qle_bool 1 q && Qle_bool q (inject_Z most_machines))
    ("must be a whole number from 1 to the limit of " ++ decimal most_machines).

(** What must hold before [instance_in] is computed. *)
Definition an_instance : shape := fun v =>
  an_object ["jobs"; "objective"]
    [("jobs", a_list most_jobs (a_job v)); ("objective", an_objective); ("machines", a_machine_count);
     ("machine_names", a_list most_machines a_string); ("shop", a_word ["open"; "parallel"]);
     ("preemption", a_word ["none"; "integer"; "any"]); ("time_unit", a_positive_number); ("start", a_start);
     ("breaks", an_interval_list v); ("max_wait", or_null a_nonnegative_number);
     ("version", a_version); ("$schema", a_string)] v ;;
  version_fits v 3 (fun _ => has_any ["max_wait"] v) ;;
  version_fits v 2 (fun _ => has_any ["breaks"] v || objective_is v ["makespan"; "max-lateness"] ||
                             existsb (has_any ["release"; "deadline"; "unavailable"]) (items v@"jobs")) ;;
  inside "objective" (parameters_fit v).

(** The checker would let a weight of 0 hide a curve that falls. The format does not. *)
Definition curves_rise (I : instance) (count : nat) : bool :=
  validb {| jobs := count; machines := machines I; shop := shop I; preemption := preemption I;
            objective := objective I; weight := fun _ => 1; due := due I |}.

(** What must hold of [I], the instance that [problem] states. *)
Definition instance_fits (problem : json) (I : instance) : fault :=
  let names := size (items problem@"machine_names") in
  let curves := size (items problem@"objective"@"curves") in
  let last_time : Q := (jobs I + machines I)%nat in
  let unit := unit_in problem in
  require Nat.leb 1 (jobs I) else "jobs: there must be at least one" ;;
  require Nat.leb 1 (machines I) else """machines"" is missing" ;;
  require Nat.eqb names 0 || Nat.eqb names (machines I) else "machine_names: there must be one for each machine" ;;
  require Nat.leb curves 1 || Nat.eqb curves (jobs I) else "objective: give 1 curve, or one for each job" ;;
  require curves_rise I curves else "objective: every curve must be nondecreasing" ;;
  require match exponential_in problem unit with
          | Some (Discounted r) => exponent_in_range (r * last_time)
          | Some (ExponentialLateness a) =>
              forallb (fun j => let d := time problem unit j@"due" in
                                exponent_in_range (a * d) && exponent_in_range (a * (last_time - d)))
                      (items problem@"jobs")
          | None => true
          end
    else "objective: an exponent reaches past the limit of 10000000".

(** What must hold of a day that states availability, a limit on waiting or a maximum. *)
Definition day_fits (problem : json) (D : day) : fault :=
  let on_slot t := is_whole t && Qle_bool (Qabs t) latest_time in
  let on_slots := forallb (fun '(a, b) => on_slot a && on_slot b && less a b) in
  let hours_fit h := if_given (release h) on_slot && if_given (deadline h) on_slot && on_slots (absences h) in
  require on_slots (breaks D) && forallb (fun j => hours_fit (hours_of D j)) (range 1 (jobs D))
    else "stated times must be whole operations within the limit, and intervals may not be empty" ;;
  require if_given (max_wait D) on_slot else "max_wait: must be a whole number of operations within the limit" ;;
  if always_open D && is_sum D then None else
  require integer_times D else "availability, a limit on waiting and maxima need integer times" ;;
  require if exponential_in problem (unit_in problem) then false else true
    else "availability and a limit on waiting need rational costs".

(** * Certificates. Only their form is judged here; the rules are the checker's. *)

Definition a_sparse_list : shape := a_list most_operations (a_pair a_whole_number a_number).

Definition a_split (subject : string) (at_most : shape) : shape :=
  an_object [subject; "at_most"] [("split", a_string); (subject, a_whole_number); ("at_most", at_most)].

Definition sparse_lists : list string -> list (string * shape) := map (fun key => (key, a_sparse_list)).

Definition a_tree (splits leaf_members : list (string * shape)) : shape :=
  a_list most_operations
    (fun v => if has_key "split" (members v) then chosen_by "split" splits v else an_object [] leaf_members v).

Definition a_cut : shape := an_object [] (("shift", a_number) :: sparse_lists ["load"; "pace"; "cuts"; "shifts"]).

Definition a_count : shape := a_list most_operations (fun v =>
  match v with
  | Items [job; time; weight] => a_whole_number job ;; a_whole_number time ;; a_whole_number weight
  | _ => Some "expected a list of three numbers"
  end).

Definition a_multiplier : shape := fun v =>
  match v with
  | Items _ => a_list most_operations (a_pair a_number (a_number_that exponent_in_range "is past the limit for e^x")) v
  | _ => a_number v
  end.

Definition a_certificate : shape :=
  let with_keys keys := an_object [] (("version", a_version) :: ("kind", a_string) :: keys) in
  let restatable keys v :=
    with_keys (("restated", a_boolean) :: keys) v ;; version_fits v 3 (fun _ => has_any ["restated"] v) in
  let order := ("order", a_list most_operations a_whole_number) in
  let numbers := a_list most_operations a_number in
  let multipliers := a_list most_operations a_multiplier in
  let on_time := ("time", a_split "job" a_number) in
  let load_nodes := a_tree [on_time; ("count", a_split "time" a_whole_number)]
    (("recursion", a_boolean) :: ("crowded", a_boolean) ::
     sparse_lists ["load"; "most"; "least"; "pace"; "cuts"; "periods"]) in
  let order_nodes :=
    a_tree [on_time; ("place", a_split "job" a_whole_number)] (sparse_lists ["windows"; "sorted"; "prices"]) in
  let load_or_period_tree v :=
    restatable [("unit", a_number); ("nodes", load_nodes); ("cuts", a_list most_operations a_cut); order;
      ("below", a_number); ("counts", a_list most_operations a_count)] v ;;
    version_fits v 3 (fun _ => has_any ["counts"] v) ;;
    version_fits v 2 (fun _ => is_one_of ["period-tree"] v@"kind" || has_any ["cuts"; "order"; "below"] v ||
                             existsb (has_any ["pace"; "cuts"; "recursion"; "periods"; "crowded"]) (items v@"nodes")) in
  fun v =>
    match v with
    | Members [] => None
    | _ => chosen_by "kind"
             [("block", restatable [order]); ("assignment", restatable [("prices", numbers)]);
              ("windows", restatable [order; ("anchors", numbers); ("multipliers", multipliers)]);
              ("load-tree", load_or_period_tree); ("period-tree", load_or_period_tree);
              ("order-tree", with_keys [order; ("nodes", order_nodes)])] v
    end.

(** * Solutions *)

(** A string such as "-1/0" is a bad number, and not a name. [stage] counts the parts that have begun: the sign,
    the digits, the stroke and the zeros. *)
Definition divides_by_zero (s : string) : bool :=
  let next (stage : option nat) c :=
    let among characters := existsb (Ascii.eqb c) (list_ascii_of_string characters) in
    match stage with
    | Some k =>
        if Nat.eqb k 0 && among "+-" then Some 1 else if Nat.leb k 2 && among "0123456789" then Some 2 else
        if Nat.eqb k 2 && among "/" then Some 3 else if Nat.leb 3 k && among "0" then Some 4 else None
    | None => None
    end%nat in
  match fold_left next (list_ascii_of_string s) (Some O) with Some k => Nat.eqb k 4 | None => false end.

Definition a_number_or_name (names : name_index) : shape := fun v =>
  match v with
  | Text name (Null | Clock _) =>
      require negb (String.eqb name "" || divides_by_zero name) && Nat.leb 1 (suggest (by_name names) name)
        else "expected a number, or a name that the instance gives once"
  | _ => a_whole_number v
  end.

Definition a_piece (problem : json) (for_jobs for_machines : name_index) : shape :=
  an_object ["job"; "machine"; "start"]
    [("job", a_number_or_name for_jobs); ("machine", a_number_or_name for_machines);
     ("start", a_time problem); ("end", a_time problem)].

(** The pieces of the schedule are judged as they are read, and are not in [v]. *)
Definition a_solution (problem : json) : shape := fun v =>
  let a_result := a_number_within largest_result_exponent in
  an_object []
    (map (fun '(key, s) => (key, or_null s))
       [("schedule", a_list 0 (fun _ => None)); ("completion", a_list most_jobs (a_time problem));
        ("status", a_word ["optimal"; "within-tolerance"; "feasible"; "infeasible"]); ("objective", a_result);
        ("lower_bound", a_result); ("gap", a_result); ("tolerance", a_number); ("certificate", a_certificate);
        ("method", a_string); ("verified", a_boolean); ("notes", a_list most_operations a_string);
        ("limit", a_string); ("schedule_limit", a_string); ("advice", a_string); ("version", a_version);
        ("$schema", a_string)]) v ;;
  version_fits v 2 (fun _ => is_one_of ["infeasible"] v@"status").

(** Whether completion times can be met under availability takes a search, which this checker does not do. *)
Definition answer_fits (D : day) (solution : json) (pieces : schedule) : fault :=
  require has_times solution || is_one_of ["infeasible"] solution@"status"
    else "a solution needs a ""schedule"" or ""completion"" times, or the status ""infeasible""" ;;
  require Z.leb (Z.of_nat (size pieces)) most_operations
    else "schedule: the list is longer than the limit of " ++ decimal most_operations ++ " items" ;;
  require negb (is_null solution@"schedule" && Nat.eqb (size (items solution@"completion")) (jobs D)) || always_open D
    else "with availability or a limit on waiting, completion times need a schedule".
