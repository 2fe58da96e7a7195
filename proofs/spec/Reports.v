(** What a report on an instance and a solution says. *)

From Unitshop Require Export Files.
Local Open Scope string_scope.

(** Costs are rationals or reals. Spec.v chooses, so that the rational ones need no axiom of the reals. *)
Record costs (V : Type) := {
  no_more : V -> V -> Prop; of_Q : Q -> V; multiple : Q -> V -> V;
  cost_by : (nat -> Q) -> V;  (** The cost of completing each job at the given time. *)
  are_rounded : bool }.
Arguments no_more {V}. Arguments of_Q {V}. Arguments multiple {V}. Arguments cost_by {V}. Arguments are_rounded {V}.

Section Report.
  Context {V : Type} (K : costs V) (tolerance : Q) (problem solution : json).
  Notation D := (day_in problem (unit_in problem)).
  Notation "a <= b" := (no_more K a b).

  (** A solution offers a schedule, or else a deadline for each job, or else nothing. *)
  Definition own_schedule : schedule := schedule_in problem (unit_in problem) solution@"schedule".
  Definition stated_time (j : nat) : Q := time problem (unit_in problem) (item_at solution@"completion" j).
  Definition for_each_job (P : nat -> Prop) : Prop :=
    List.length (items solution@"completion") = jobs D /\ forall j, In j (upto (jobs D)) -> P j.
  Definition carries_out (s : schedule) : Prop :=
    allowed D s /\
    if is_null solution@"schedule"
    then is_null solution@"completion" = false /\ for_each_job (fun j => completion s j <= stated_time j)%Q
    else s = own_schedule.

  Definition offered_cost : V :=
    cost_by K (if is_null solution@"schedule" then stated_time else completion own_schedule).
  Definition is_attained : Prop :=
    (exists s, carries_out s) /\ forall s, carries_out s -> cost_by K (completion s) <= offered_cost.
  Definition is_bound (b : V) : Prop := forall s, allowed D s -> b <= cost_by K (completion s).
  Definition is_within (t : Q) : Prop :=
    is_bound offered_cost \/ exists b, is_bound b /\ offered_cost <= multiple K (1 + t) b.

  (** [c] is the cost. Where costs are rounded, it may be off by the relative error [t]. *)
  Definition is_cost (t c : Q) : Prop :=
    of_Q K c <= offered_cost /\ offered_cost <= of_Q K c \/
    are_rounded K = true /\ multiple K (1 - t) offered_cost <= of_Q K c /\ of_Q K c <= multiple K (1 + t) offered_cost.

  Record claims_are_true : Prop := {
    true_objective : is_null solution@"objective" = false ->
      is_attained /\ is_cost tolerance (number solution@"objective");
    true_bound : is_null solution@"lower_bound" = false -> is_bound (of_Q K (number solution@"lower_bound"));
    true_completion : is_null solution@"schedule" = false -> is_null solution@"completion" = false ->
      for_each_job (fun j => stated_time j == completion own_schedule j);
    true_optimal : text solution@"status" = "optimal" -> is_bound offered_cost;
    true_within : text solution@"status" = "within-tolerance" ->
      let t := number_or tolerance solution@"tolerance" in (0 <= t)%Q /\ is_within t;
    true_denial : text solution@"status" = "infeasible" -> forall s, ~ allowed D s }.

  (** The verdicts, with their exit codes. A certificate that fails is called a false claim too, whatever is true. *)
  Inductive true_verdict : string -> nat -> Prop :=
  | says_optimal : is_attained -> is_bound offered_cost -> claims_are_true -> true_verdict "optimal" 0
  | says_within : is_attained -> is_within tolerance -> claims_are_true -> true_verdict "within-tolerance" 0
  | says_none : (forall s, ~ allowed D s) -> claims_are_true -> true_verdict "proved-infeasible" 0
  | says_infeasible : (forall s, ~ carries_out s) -> true_verdict "infeasible" 1
  | says_false : (are_rounded K = false -> members solution@"certificate" = [] -> ~ claims_are_true) ->
      true_verdict "false-claim" 1
  | says_unproved : true_verdict "unproved" 4.

  Definition true_cost (c : Q) : Prop := is_attained /\ offered_cost <= of_Q K c /\ is_cost (1 # 10 ^ 37) c.
  Definition null_or (P : Q -> Prop) (field : string) : Prop :=
    field = "null" \/ exists w q, field = """" ++ w ++ """" /\ spelled w = Number q 0 /\ P q.

  Definition true_report (line : string) (code : nat) : Prop := exists verdict cost bound,
    line = "{""verdict"": """ ++ verdict ++ """, ""objective"": " ++ cost ++
           ", ""lower_bound"": " ++ bound ++ "}" ++ one_byte 10 /\
    true_verdict verdict code /\ null_or true_cost cost /\ null_or (fun b => is_bound (of_Q K b)) bound.
End Report.

Definition rational_costs (problem : json) : costs Q :=
  {| no_more := Qle; of_Q q := q; multiple := Qmult; cost_by := day_price (day_in problem (unit_in problem));
     are_rounded := false |}.

(** What a program gives: a line for standard output and an exit code, or a refusal, which claims nothing. *)
Inductive input := TheTolerance | TheInstance | TheSolution.
Inductive output := Printed (line : string) (code : nat) | Refused (culprit : input) (cause : string).

Definition tolerance_in (flag : option string) : Q :=
  match flag with Some t => number (spelled t) | None => 1 # 10 ^ 12 end.
