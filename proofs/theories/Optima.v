(** Costs of schedules, lower bounds and optima, in the terms of Problem.v. *)

From Unitshop Require Export Problem.

Definition cost (I : instance) (s : schedule) : Q := price I (completion s).
Definition lower_bound (I : instance) (b : Q) : Prop := forall s, feasible I s -> b <= cost I s.
Definition optimal (I : instance) (s : schedule) : Prop := feasible I s /\ lower_bound I (cost I s).
Definition meets (I : instance) (s : schedule) (times : nat -> Q) : Prop :=
  feasible I s /\ forall j, In j (upto (jobs I)) -> completion s j <= times j.

Definition day_cost (D : day) (s : schedule) : Q := day_price D (completion s).
Definition day_bound (D : day) (b : Q) : Prop := forall s, allowed D s -> b <= day_cost D s.
Definition day_optimal (D : day) (s : schedule) : Prop := allowed D s /\ day_bound D (day_cost D s).
Definition day_meets (D : day) (s : schedule) (times : nat -> Q) : Prop := allowed D s /\ meets D s times.
