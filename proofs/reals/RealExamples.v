(** The checker for F5 and F6 at work inside Coq, on the schedules of Examples.v. It gives every
    verdict, so the hypotheses of the theorems in RealMain.v can be met. *)

From Unitshop Require Export Examples RealMain.

Local Open Scope Q_scope.

Definition shop_of preemption weights dues : instance := problem 2 Open preemption Completion weights dues.

Definition judged I f sol values : verdict := verdict_of (check_exponential I f (1 # 1000) sol values).

Lemma real_optimal_by c values I f s : judged I f (certified (Schedule s None) c) values = Optimal ->
  real_optimal I f s.
Proof. now apply real_optimal_schedule with (stated := None). Qed.

Example discounted_block_accepted : real_optimal (shop_of Anywhere [3; 2; 1] []) (Discounted (1 # 10)) in_blocks.
Proof. now apply (real_optimal_by (Block by_number) []). Qed.

(** The multiplier 2e - 2e^(3/4) ties with a slope of the last job. *)
Example exponential_windows_accepted :
  real_optimal (shop_of Never [3; 3; 2] []) (ExponentialLateness (1 # 4)) in_blocks.
Proof. now apply (real_optimal_by (Windows by_number [2; 2; 4] []) [[(2, 1); (-2, 3 # 4)]]). Qed.

(** Below, the cost is e^((C - due) / 3), and the one multiplier is e^(4/5). *)
Definition tangent_at_interleaved : certificate := Windows by_number [2; 12 # 5; 18 # 5] [].
Definition lateness_verdict I sol : verdict := judged I (ExponentialLateness (1 # 3)) sol [[(1, 4 # 5)]].
Definition scheduled (s : schedule) : solution := certified (Schedule s None) tangent_at_interleaved.

(** The last two jobs are equally late, so their slopes are equal and the optimum is rational. *)
Example exponential_deadlines_accepted :
  lateness_verdict (shop_of Anywhere [3; 3; 3] [0; 0; 6 # 5])
    (certified (Deadlines [2; 12 # 5; 18 # 5]) tangent_at_interleaved) = Optimal.
Proof. reflexivity. Qed.

Definition uneven : instance := shop_of Anywhere [3; 3; 2] [].

Example exponential_nearly_optimal : lateness_verdict uneven (scheduled interleaved) = WithinTolerance.
Proof. reflexivity. Qed.

Example exponential_dearer_unproved : lateness_verdict uneven (scheduled in_blocks) = Unproved.
Proof. reflexivity. Qed.

Example exponential_block_rejected :
  lateness_verdict uneven (certified (Schedule in_blocks None) (Block by_number)) = FalseClaim.
Proof. reflexivity. Qed.

Example exponential_preemption_rejected :
  lateness_verdict (shop_of Never [3; 3; 2] []) (scheduled interleaved) = Infeasible.
Proof. reflexivity. Qed.

Example exponential_falling_cost_refused :
  lateness_verdict (shop_of Anywhere [3; 3; -2] []) (scheduled interleaved) = InvalidInstance.
Proof. reflexivity. Qed.

(** e is 2.718281828459045235... *)
Example digits_of_e :
  (at_most (term 1 1) (constant (2718281828459045235 # 10 ^ 18)),
   at_most (term 1 1) (constant (2718281828459045236 # 10 ^ 18))) = (No, Yes).
Proof. reflexivity. Qed.
