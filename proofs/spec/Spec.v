(** What it means for unitshop-verify to be sound. This folder is all that gives that a meaning: its files load only
    each other and Coq's standard library. Read Problem, RealProblem, Text, Json, Files and Reports first. *)

From Unitshop Require Export RealProblem Reports.

Definition real_costs (problem : json) (f : exponential) : costs R :=
  {| no_more := Rle; of_Q := Q2R; multiple k := Rmult (Q2R k);
     cost_by := real_price (instance_in problem (unit_in problem)) f; are_rounded := true |}.

(** [verify] takes the text after --tolerance, if any, and the bytes of the two files. If it prints a line, then each
    file holds one value and no other, the values are an instance and a solution, and the line is true of them. *)
Definition sound (verify : option string -> string -> string -> output) : Prop :=
  forall flag instance_file solution_file line code, verify flag instance_file solution_file = Printed line code ->
  exists problem solution,
    unique (holds instance_file) problem /\ is_instance problem = true /\
    unique (holds solution_file) solution /\ is_solution solution = true /\
    match exponential_in problem (unit_in problem) with
    | None => true_report (rational_costs problem) (tolerance_in flag) problem solution line code
    | Some f => true_report (real_costs problem f) (tolerance_in flag) problem solution line code
    end.
