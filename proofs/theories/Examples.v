(** The checker at work inside Coq: it accepts a solution with each kind of certificate, and gives
    every other verdict too. So the hypotheses of the theorems in Main.v can be met. *)

From Unitshop Require Export Main.

Definition problem m shop preemption objective (weights dues : list Q) : instance :=
  {| jobs := length weights; machines := m; shop := shop; preemption := preemption; objective := objective;
     weight := time_of weights; due := time_of dues |}.

Definition run j k a b : piece := {| job := j; machine := k; start := a; stop := b |}.

Definition certified (a : answer) (c : certificate) : solution :=
  {| answer_of := a; certificate_of := Some c;
     stated_objective := None; stated_bound := None; stated_status := None; stated_tolerance := None |}.

Definition verdict_on I s c : verdict := verdict_of (check (any_time I) (1 # 1000) (certified (Schedule s None) c)).

Lemma optimal_by c I s : verdict_on I s c = Optimal -> optimal I s.
Proof.
  intros Verdict. apply (plain_day_is_its_instance (any_time I) (any_time_open I) eq_refl).
  revert Verdict. now apply optimal_schedule with (stated := None).
Qed.

(** Three jobs on two machines. These schedules complete at (2, 2, 4), (2, 2, 4) and (2, 12/5, 18/5). *)
Definition in_blocks : schedule := [run 1 1 0 1; run 1 2 1 2; run 2 2 0 1; run 2 1 1 2; run 3 1 2 3; run 3 2 3 4].
Definition side_by_side : schedule := [run 1 1 0 2; run 2 2 0 2; run 3 1 2 4].
Definition interleaved : schedule :=
  [run 1 1 0 1; run 1 2 1 2; run 2 2 (2 # 5) 1; run 2 1 1 2; run 2 2 2 (12 # 5);
   run 3 2 0 (2 # 5); run 3 1 2 3; run 3 2 3 (18 # 5)].

Definition squares preemption := problem 2 Open preemption SquaredCompletion [3; 3; 2] [].
Definition late_jobs preemption := problem 2 Open preemption LateJobs [3; 2; 1] [2; 2; 2].
Definition by_number := [1; 2; 3]%nat.
Definition tangent_proof := Windows by_number [2; 12 # 5; 18 # 5] [72 # 5].

Example block_accepted : optimal (problem 2 Open Anywhere Completion [3; 2; 1] []) in_blocks.
Proof. now apply (optimal_by (Block by_number)). Qed.

Example assignment_accepted : optimal (problem 2 Parallel Never Tardiness [3; 2; 1] [2; 2; 2]) side_by_side.
Proof. now apply (optimal_by (Assignment [2; 0])). Qed.

Example integer_windows_accepted : optimal (squares Never) in_blocks.
Proof. now apply (optimal_by (Windows by_number [2; 2; 4] [14])). Qed.

Example free_windows_accepted : optimal (squares Anywhere) interleaved.
Proof. now apply (optimal_by tangent_proof). Qed.

Example load_tree_accepted : optimal (late_jobs Never) in_blocks.
Proof.
  now apply (optimal_by (LoadTree (Some 1)
    [Split (OnCount 2 2);
     Leaf {| load := []; most := [(2%nat, 1)]; least := [] |};
     Leaf {| load := [(1%nat, 1)]; most := []; least := [(2%nat, 1)] |}])).
Qed.

(** Half the load rule at time 2, rounded down, says that at most two jobs are complete by then. *)
Example cut_accepted : optimal (late_jobs Never) in_blocks.
Proof.
  now apply (optimal_by (CutTree None
    [{| cut_load := [(2%nat, 1 # 2)]; cut_pace := []; cut_cuts := []; cut_shift := 0; cut_shifts := [] |}]
    [Leaf {| plain_part := {| load := []; most := []; least := [] |}; leaf_pace := []; leaf_cuts := [(1%nat, 1)] |}])).
Qed.

Example recursion_accepted : optimal (squares Never) in_blocks.
Proof. now apply (optimal_by (Recursion None None by_number [])). Qed.

Example priced_recursion_accepted : optimal (squares Never) in_blocks.
Proof. now apply (optimal_by (Recursion (Some 1) (Some (111 # 2)) by_number [(1%nat, 29 # 2)])). Qed.

Definition bare_leaf : node order_split order_leaf := Leaf {| for_windows := []; for_order := []; for_places := [] |}.

Example order_tree_accepted : optimal (late_jobs Anywhere) in_blocks.
Proof. now apply (optimal_by (OrderTree by_number [Split (ByTime 3 2); bare_leaf; bare_leaf])). Qed.

Example deadlines_accepted :
  verdict_of (check (any_time (squares Anywhere)) 0 (certified (Deadlines [2; 12 # 5; 18 # 5]) tangent_proof))
  = Optimal.
Proof. reflexivity. Qed.

Example nearly_optimal_accepted :
  verdict_on (problem 2 Open Anywhere (Polynomial [0; 0; 0; 1]) [226; 226; 100] []) interleaved
    (Windows by_number [2; 12 # 5; 18 # 5] [3890]) = WithinTolerance.
Proof. reflexivity. Qed.

Example preemption_rejected : verdict_on (squares Never) interleaved tangent_proof = Infeasible.
Proof. reflexivity. Qed.

Example convex_block_rejected : verdict_on (squares Anywhere) in_blocks (Block by_number) = FalseClaim.
Proof. reflexivity. Qed.

Example missing_branch_rejected :
  verdict_on (late_jobs Anywhere) in_blocks (OrderTree by_number [Split (ByTime 3 2); bare_leaf]) = FalseClaim.
Proof. reflexivity. Qed.

Example dearer_schedule_unproved : verdict_on (squares Anywhere) in_blocks tangent_proof = Unproved.
Proof. reflexivity. Qed.

Example falling_cost_refused :
  verdict_on (problem 2 Open Never Completion [3; 2; -1] []) in_blocks (Block by_number) = InvalidInstance.
Proof. reflexivity. Qed.

(** * Days *)

(** The three jobs of [in_blocks] with these hours, and a break from 2 to 4. *)
Definition with_lunch (h : list hours) (kind : option maximum) : day :=
  {| instance_of := problem 2 Open Never Completion [3; 2; 1] []; breaks := [(2, 4)]; maximum_of := kind;
     max_wait := None; hours_of := fun j => nth (j - 1) h (Build_hours None None []) |}.

Definition around_lunch : schedule := [run 1 1 0 1; run 1 2 1 2; run 2 2 0 1; run 2 1 1 2; run 3 1 4 5; run 3 2 5 6].

Definition priced (prices : multipliers) (is_crowded : bool) : node period_split period_leaf :=
  Leaf {| for_periods := prices; for_most := []; for_least := []; crowded := is_crowded |}.

(** Two jobs fill the four places before the break. *)
Definition morning_is_crowded := [priced [(1%nat, 1); (2%nat, 1)] true].

Lemma day_optimal_by c D s : verdict_of (check D 0 (certified (Schedule s None) c)) = Optimal -> day_optimal D s.
Proof. now apply optimal_schedule with (stated := None). Qed.

Example period_tree_accepted : day_optimal (with_lunch [] None) around_lunch.
Proof.
  apply (day_optimal_by (PeriodTree (Some 1) None [] [priced [(1%nat, 2); (2%nat, 2)] false])). now vm_compute.
Qed.

Example makespan_accepted : day_optimal (with_lunch [] (Some (Makespan 1)))
  [run 1 1 0 1; run 1 2 1 2; run 2 2 0 1; run 3 1 1 2; run 2 1 4 5; run 3 2 4 5].
Proof. apply (day_optimal_by (PeriodTree None (Some 5) [] morning_is_crowded)). now vm_compute. Qed.

Example work_in_a_break_rejected :
  verdict_of (check (with_lunch [] None) 0 (certified (Schedule in_blocks None) (Block by_number))) = Infeasible.
Proof. now vm_compute. Qed.

Definition denial : solution := certified (Deadlines []) (PeriodTree None None [] morning_is_crowded).

Example no_schedule_proved : forall s, ~ allowed (with_lunch (repeat (Build_hours None (Some 4) []) 3) None) s.
Proof. apply (no_schedule _ denial). now vm_compute. Qed.

Example false_denial_rejected : check_denial (with_lunch [] None) denial = FalseClaim.
Proof. now vm_compute. Qed.
