(** The objectives F5 and F6, whose costs are real numbers.

    Audit this file after Problem.v. Schedules and their feasibility are as defined there. A function
    [f] takes the place of [objective I]. [Q2R] is the real number that a rational stands for. *)

From Coq Require Export Rdefinitions Rtrigo_def.
From Unitshop Require Export Problem.

Definition real_sum {A} (g : A -> R) (l : list A) : R := fold_right (fun a s => g a + s)%R 0%R l.

Definition real_job_cost (I : instance) (f : exponential) (j : nat) (c : Q) : R :=
  Q2R (weight I j) *
  match f with
  | Discounted rate => 1 - exp (Q2R (- rate * c))
  | ExponentialLateness alpha => exp (Q2R (alpha * (c - due I j)))
  end.

Definition real_price I f (C : nat -> Q) : R := real_sum (fun j => real_job_cost I f j (C j)) (upto (jobs I)).
Definition real_cost I f (s : schedule) : R := real_price I f (completion s).
Definition real_lower_bound I f (b : R) : Prop := forall s, feasible I s -> (b <= real_cost I f s)%R.
Definition real_optimal I f (s : schedule) : Prop := feasible I s /\ real_lower_bound I f (real_cost I f s).
