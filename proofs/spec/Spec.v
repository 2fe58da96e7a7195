(** What it means for unitshop-verify to be sound. This folder is all that gives that a meaning: its files load only
    each other and Coq's standard library. Read Problem, RealProblem, Text, Json, Files, Reports and Programs first. *)

From Unitshop Require Export RealProblem Programs.

Definition real_costs (problem : json) (f : exponential) : costs R :=
  {| no_more := Rle; of_Q := Q2R; multiple k := Rmult (Q2R k);
     cost_by := real_price (instance_in problem (unit_in problem)) f; are_rounded := true |}.

Definition true_of_solution (tolerance : Q) (problem : json) (file line : string) (code : nat) : Prop :=
  exists solution, unique (holds file) solution /\ is_solution solution = true /\
    match exponential_in problem (unit_in problem) with
    | None => true_report (rational_costs problem) tolerance problem solution line code
    | Some f => true_report (real_costs problem f) tolerance problem solution line code
    end.

(** [verify] takes the text after --tolerance and the bytes of an instance, each if there is one, and the bytes of a
    solution or a proof. If it prints a line, then the files are what they should be, and the line is true of them. *)
Definition sound (verify : option string -> option string -> string -> output) : Prop :=
  forall flag instance file line code, verify flag instance file = Printed line code ->
  match instance with
  | None => true_of_program file line code
  | Some instance_file =>
      exists problem, unique (holds instance_file) problem /\ is_instance problem = true /\
        if is_proof file then true_of_instance problem line code
        else true_of_solution (tolerance_in flag) problem file line code
  end.
