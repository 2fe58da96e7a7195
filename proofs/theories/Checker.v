(** The executable checker. It follows docs/certificates.md for every objective with rational values. *)

From Unitshop Require Export Feasibility BlockCertificates WindowCertificates LoadTrees OrderTrees.

Inductive certificate :=
| Block (order : list nat)
| Assignment (prices : list Q)
| Windows (order : list nat) (anchors values : list Q)
| LoadTree (unit : option Q) (nodes : list (node load_split load_leaf))
| OrderTree (order : list nat) (nodes : list (node order_split order_leaf)).

(** [None] if the certificate breaks a rule. *)
Definition proved_bound (I : instance) (c : certificate) : option Q :=
  match c with
  | Block order => block_bound I order
  | Assignment prices => assignment_bound I prices
  | Windows order anchors values => windows_bound I order anchors values
  | LoadTree unit nodes => load_tree_bound I unit nodes
  | OrderTree order nodes => order_tree_bound I order nodes
  end.

Inductive answer := Schedule (s : schedule) (stated_completion : option (list Q)) | Deadlines (times : list Q).
Inductive status := SaidOptimal | SaidWithinTolerance | SaidFeasible.

Record solution := {
  answer_of : answer; certificate_of : option certificate;
  stated_objective : option Q; stated_bound : option Q; stated_status : option status; stated_tolerance : option Q }.

Inductive verdict := InvalidInstance | Infeasible | FalseClaim | Optimal | WithinTolerance | Unproved.
Record report := { verdict_of : verdict; cost_of : option Q; bound_of : option Q }.

Definition time_of (times : list Q) (j : nat) : Q := nth (j - 1) times 0.

Definition if_given {A} (claim : option A) (test : A -> bool) : bool :=
  match claim with Some a => test a | None => true end.

Section Checker.
  Variable I : instance.

  (** The completion times of a schedule, or the deadlines. *)
  Definition finishes (a : answer) : table Q :=
    match a with Schedule s _ => completions (jobs I) s | Deadlines times => numbered times 0 end.

  Definition possible (a : answer) : bool :=
    match a with
    | Schedule s _ => feasibleb I s
    | Deadlines times => (size times =? jobs I) && admissibleb I (get (finishes a))
    end.

  Definition value (a : answer) : Q :=
    let C := finishes a in let common := common_shape I in
    add_up (fun j => cost_at I common j (get C j)) (range 1 (jobs I)).

  Definition completion_holds (a : answer) : bool :=
    match a with
    | Schedule s (Some times) =>
        let C := finishes a in let stated := numbered times 0 in
        (size times =? jobs I) && forallb (fun j => get stated j ==? get C j) (range 1 (jobs I))
    | _ => true
    end.

  (** The optimum can be irrational, and [z] is within a relative [tolerance] of [bound]. *)
  Definition near (tolerance z bound : Q) : bool :=
    high_degree I && negb (integer_times I) && (z - bound <=? tolerance * bound).

  Definition claims_hold (tolerance : Q) (sol : solution) (z : Q) (bound : option Q) : bool :=
    completion_holds (answer_of sol) &&
    if_given (certificate_of sol) (fun _ => if bound then true else false) &&
    if_given (stated_objective sol) (fun stated => stated ==? z) &&
    if_given (stated_bound sol) (fun stated => stated <=? match bound with Some b => b | None => z end) &&
    match stated_status sol, stated_tolerance sol with Some SaidWithinTolerance, Some t => 0 <=? t | _, _ => true end &&
    if_given (stated_status sol) (fun stated => if_given bound (fun b =>
      match stated with
      | SaidOptimal => z ==? b
      | SaidWithinTolerance =>
          (z ==? b) || near (match stated_tolerance sol with Some t => t | None => tolerance end) z b
      | SaidFeasible => true
      end)).

  Definition grade (tolerance z : Q) (bound : option Q) : verdict :=
    match bound with
    | Some b => if z ==? b then Optimal else if near tolerance z b then WithinTolerance else Unproved
    | None => Unproved
    end.

  Definition check (tolerance : Q) (sol : solution) : report :=
    if validb I then
      if possible (answer_of sol) then
        let z := value (answer_of sol) in
        let bound := match certificate_of sol with Some c => proved_bound I c | None => None end in
        {| verdict_of := if claims_hold tolerance sol z bound then grade tolerance z bound else FalseClaim;
           cost_of := Some z; bound_of := bound |}
      else {| verdict_of := Infeasible; cost_of := None; bound_of := None |}
    else {| verdict_of := InvalidInstance; cost_of := None; bound_of := None |}.
End Checker.

Lemma get_finishes I a j :
  get (finishes I a) j = match a with Schedule s _ => completion s j | Deadlines times => time_of times j end.
Proof. destruct a; [apply get_completions|apply get_numbered]. Qed.

Lemma value_correct I a :
  value I a == match a with Schedule s _ => cost I s | Deadlines times => price I (time_of times) end.
Proof.
  unfold value. rewrite add_up_sum, range_upto.
  destruct a; apply sum_ext; intros; now rewrite get_finishes, cost_at_correct.
Qed.

Theorem proved_bound_normal I c b : valid I -> proved_bound I c = Some b -> bounds_normal_points I b.
Proof.
  intros V. destruct c; cbn [proved_bound];
    eauto using block_bound_sound, assignment_bound_sound, windows_bound_sound, load_tree_bound_sound,
      order_tree_bound_sound.
Qed.
