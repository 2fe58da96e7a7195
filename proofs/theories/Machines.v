(** Giving machines to the periods that jobs take, by colouring the edges between jobs and periods as in Colouring.v.
    The schedule is checked like any other, so nothing need be proved here. *)

From Unitshop Require Export PeriodModel.
Local Open Scope nat_scope.

Section Colours.
  Variable m : nat.

  (** Jobs and periods are vertices, counting from 1. The table has the vertex that each meets by each colour, or 0. *)
  Definition slot (v colour : nat) : nat := (v - 1) * m + colour.

  (** Joins [u], which lacks colour [a], to [v] by it. An edge of that colour at [v] gives way, and takes [b]. *)
  Fixpoint join_by (fuel : nat) (edges : table nat) (u v a b : nat) : table nat :=
    let w := get edges (slot v a) in let both := set (set edges (slot u a) v) (slot v a) u in
    match fuel, w with S fuel, S _ => join_by fuel (set both (slot w a) 0) v w b a | _, _ => both end.

  Definition add_edge (vertices : nat) (edges : table nat) (e : nat * nat) : table nat :=
    let lacking v := match find (fun c => get edges (slot v c) =? 0) (range 1 m) with Some c => c | None => 1 end in
    join_by vertices edges (fst e) (snd e) (lacking (fst e)) (lacking (snd e)).
End Colours.

(** From here on, [taken] has pairs of a job and a period. *)
Definition coloured_schedule (I : instance) (taken : list (nat * nat)) : schedule :=
  let (n, m) := (jobs I, machines I) in
  let periods := distinct Nat.eqb (sort Q_of_nat (mapped snd taken)) in
  let period := get (numbered periods 0) in
  let by_time := lookup_by (fun k => Q_of_nat (period k)) (range 1 (size periods)) in
  let vertex_for (t : nat) := n + match first_passing (qle t) by_time with Some k => k | None => 1 end in
  let vertices := n + size periods in
  let edges := fold_left (add_edge m vertices) (mapped (fun '(j, t) => (j, vertex_for t)) taken)
                         (tabulate (vertices * m) (fun _ => 0)) in
  let piece_on j k := let v := get edges (slot m j k) in let t := period (v - n) in
                      if v =? 0 then [] else [{| job := j; machine := k; start := (t - 1)%nat; stop := t |}] in
  joined (mapped (fun j => joined (mapped (piece_on j) (range 1 m))) (range 1 n)).

(** A job that takes just one period needs no colours. The machines take turns. *)
Definition block_schedule (m : nat) (taken : list (nat * nat)) : schedule :=
  let next '(k, s) '(j, t) :=
    (if k =? m then 1 else S k, {| job := j; machine := k; start := (t - m)%nat; stop := t |} :: s) in
  snd (fold_left next (sort (fun e => Q_of_nat (snd e)) taken) (1, [])).

Definition schedule_taking (D : day) (taken : list (nat * nat)) : schedule :=
  if negb (size taken =? jobs D * periods_needed D) then [] else
  if whole_jobs D then block_schedule (machines D) taken else coloured_schedule D taken.
