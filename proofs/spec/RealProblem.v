(** The objectives F5 and F6, whose costs are real numbers. [f] takes the place of [objective I], and [Q2R] is the real
    number that a rational stands for. *)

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
