(** The five problems, their schedules and their costs, and then the same with availability. Jobs and machines count
    from 1, and an operation takes one unit of time. *)

From Coq Require Export Arith BinInt Znat QArith Qminmax List.
Export ListNotations.

Coercion Q_of_nat (k : nat) : Q := inject_Z (Z.of_nat k).

Definition is_integer (t : Q) : Prop := exists z, t == inject_Z z.

(** The list 1, ..., n. *)
Definition upto (n : nat) : list nat := seq 1 n.

(** The sum of [f] over a list. [Qred] only puts a fraction in lowest terms. *)
Definition sum {A} (f : A -> Q) (l : list A) : Q := fold_right (fun a s => Qred (f a + s)) 0 l.

(** * Instances *)

(** a0 + a1 c + a2 c^2 *)
Record quadratic := { a0 : Q; a1 : Q; a2 : Q }.

(** [Until b p rest] follows [p] up to and including [b], and [rest] after it. *)
Inductive curve := Last (p : quadratic) | Until (b : Q) (p : quadratic) (rest : curve).

Inductive objective_type :=
| Completion | SquaredCompletion | SquaredWaiting | SquaredTardiness | Tardiness | LateJobs
| Polynomial (coefficients : list Q)
| PiecewiseLinear (first second : Q * Q) (more : list (Q * Q))
| Custom (curve_of_job : nat -> curve) | CustomForAll (f : curve).

(** F5 and F6. Their costs are irrational, and are defined in RealProblem.v. *)
Inductive exponential := Discounted (rate : Q) | ExponentialLateness (alpha : Q).

Inductive shop_type := Open | Parallel.
Inductive preemption_type := Never | AtIntegers | Anywhere.

Record instance := {
  jobs : nat; machines : nat; shop : shop_type; preemption : preemption_type;
  objective : objective_type; weight : nat -> Q; due : nat -> Q }.

(** * Feasible schedules *)

Record piece := { job : nat; machine : nat; start : Q; stop : Q }.
Definition schedule := list piece.

Definition of_job (j : nat) : schedule -> schedule := filter (fun p => job p =? j).
Definition on_machine (k : nat) : schedule -> schedule := filter (fun p => machine p =? k).
Definition work : schedule -> Q := sum (fun p => stop p - start p).

Definition well_placed (I : instance) (p : piece) : Prop :=
  In (job p) (upto (jobs I)) /\ In (machine p) (upto (machines I)) /\ 0 <= start p /\ start p < stop p.

Definition no_clash (p q : piece) : Prop :=
  job p = job q \/ machine p = machine q -> stop p <= start q \/ stop q <= start p.

(** In the next definitions, [s] holds the pieces of one job. *)
Definition fully_processed (I : instance) (s : schedule) : Prop :=
  match shop I with
  | Open => forall k, In k (upto (machines I)) -> work (on_machine k s) == 1
  | Parallel => work s == machines I
  end.

(** The pieces are on one machine and within a span of [d]. If their work is [d], they leave no gap. *)
Definition unbroken (d : Q) (s : schedule) : Prop :=
  forall p q, In p s -> In q s -> machine p = machine q /\ stop q - start p <= d.

(** Each end of a piece is at an integer, or is the job's first start or last stop, or meets a piece
    on the same machine. *)
Definition breaks_at_integers (s : schedule) : Prop :=
  forall p, In p s ->
    (is_integer (start p) \/ (forall q, In q s -> start p <= start q) \/
       exists q, In q s /\ machine q = machine p /\ stop q == start p) /\
    (is_integer (stop p) \/ (forall q, In q s -> stop q <= stop p) \/
       exists q, In q s /\ machine q = machine p /\ start q == stop p).

Definition keeps_preemption (I : instance) (s : schedule) : Prop :=
  match shop I, preemption I with
  | _, Anywhere => True
  | Open, _ => forall k, In k (upto (machines I)) -> unbroken 1 (on_machine k s)
  | Parallel, Never => unbroken (machines I) s
  | Parallel, AtIntegers => breaks_at_integers s
  end.

Record feasible (I : instance) (s : schedule) : Prop := {
  all_placed : forall p, In p s -> well_placed I p;
  no_overlap : ForallOrdPairs no_clash s;
  all_processed : forall j, In j (upto (jobs I)) -> fully_processed I (of_job j s);
  preemption_kept : forall j, In j (upto (jobs I)) -> keeps_preemption I (of_job j s) }.

Definition completion (s : schedule) (j : nat) : Q := fold_right Qmax 0 (map stop (of_job j s)).

(** * Costs *)

Definition quadratic_at (p : quadratic) (c : Q) : Q := a0 p + (a1 p + a2 p * c) * c.

Fixpoint curve_at (f : curve) (c : Q) : Q :=
  match f with
  | Last p => quadratic_at p c
  | Until b p rest => if Qle_bool c b then quadratic_at p c else curve_at rest c
  end.

Definition polynomial_at (coefficients : list Q) (c : Q) : Q :=
  fold_right (fun a rest => a + c * rest) 0 coefficients.

Definition line_at (u v : Q * Q) (c : Q) : Q := snd u + (snd v - snd u) / (fst v - fst u) * (c - fst u).

Fixpoint interpolate (u v : Q * Q) (more : list (Q * Q)) (c : Q) : Q :=
  match more with
  | [] => line_at u v c
  | w :: rest => if Qle_bool c (fst v) then line_at u v c else interpolate v w rest c
  end.

(** The cost of completing job [j] at time [c]. *)
Definition job_cost (I : instance) (j : nat) (c : Q) : Q :=
  weight I j *
  match objective I with
  | Completion => c
  | SquaredCompletion => c * c
  | SquaredWaiting => (c - machines I) * (c - machines I)
  | SquaredTardiness => Qmax (c - due I j) 0 * Qmax (c - due I j) 0
  | Tardiness => Qmax (c - due I j) 0
  | LateJobs => if Qle_bool c (due I j) then 0 else 1
  | Polynomial coefficients => polynomial_at coefficients c
  | PiecewiseLinear u v more => interpolate u v more c
  | Custom curve_of_job => curve_at (curve_of_job j) c
  | CustomForAll f => curve_at f c
  end.

(** The cost of completing each job [j] at [C j]. *)
Definition price (I : instance) (C : nat -> Q) : Q := sum (fun j => job_cost I j (C j)) (upto (jobs I)).

(** * Days: an instance with availability, and perhaps a limit on waiting or a maximum to minimise *)

Record hours := { release : option Q; deadline : option Q; absences : list (Q * Q) }.

(** A maximum takes the place of the instance's weights and [objective]. One operation of time costs [scale]. *)
Inductive maximum := Makespan (scale : Q) | MaxLateness (scale : Q).

Record day := {
  instance_of :> instance; hours_of : nat -> hours; breaks : list (Q * Q); maximum_of : option maximum;
  max_wait : option Q }.

Definition available (D : day) (p : piece) : Prop :=
  let h := hours_of D (job p) in
  (forall t, release h = Some t -> t <= start p) /\ (forall t, deadline h = Some t -> stop p <= t) /\
  forall a b, In (a, b) (absences h ++ breaks D) -> stop p <= a \/ b <= start p.

(** From the start of [p] until its job completes, no more time passes than a job's work and its longest wait. *)
Definition waits_little (D : day) (s : schedule) (p : piece) : Prop :=
  forall w, max_wait D = Some w -> completion s (job p) - start p <= machines D + w.

Definition allowed (D : day) (s : schedule) : Prop :=
  feasible D s /\ forall p, In p s -> available D p /\ waits_little D s p.

Definition greatest (f : nat -> Q) (n : nat) : Q := fold_right Qmax (f 1%nat) (map f (upto n)).

Definition day_price (D : day) (C : nat -> Q) : Q :=
  match maximum_of D with
  | None => price D C
  | Some (Makespan scale) => greatest (fun j => scale * C j) (jobs D)
  | Some (MaxLateness scale) => greatest (fun j => scale * (C j - due D j)) (jobs D)
  end.
