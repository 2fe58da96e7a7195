(** The executable checker. It follows docs/certificates.md for every objective with rational values. *)

From Unitshop Require Export Feasibility BlockCertificates WindowCertificates Recursion CutTrees OrderTrees PeriodTrees
  Restating.

Inductive certificate :=
| Block (order : list nat)
| Assignment (prices : list Q)
| Windows (order : list nat) (anchors values : list Q)
| LoadTree (unit : option Q) (nodes : list (node load_split load_leaf))
| CutTree (unit : option Q) (cuts : list load_cut) (nodes : list (node load_split cut_leaf))
| Recursion (unit under : option Q) (order : list nat) (load : multipliers)
| OrderTree (order : list nat) (nodes : list (node order_split order_leaf))
| PeriodTree (unit under : option Q) (counts : list (list count_term)) (nodes : list (node period_split period_leaf))
| Restated (plain : certificate).

(** The bound of a certificate that knows nothing of availability or maxima, or [None] if it breaks a rule. *)
Definition proved_bound (I : instance) (c : certificate) : option Q :=
  match c with
  | Block order => block_bound I order
  | Assignment prices => assignment_bound I prices
  | Windows order anchors values => windows_bound I order anchors values
  | LoadTree unit nodes => load_tree_bound I unit nodes
  | CutTree unit cuts nodes => cut_tree_bound I unit cuts nodes
  | Recursion unit under order load => recursion_bound I unit under order load
  | OrderTree order nodes => order_tree_bound I order nodes
  | PeriodTree _ _ _ _ | Restated _ => None
  end.

(** [None] if the certificate breaks a rule, and [Some None] if it proves that there is no schedule. *)
Definition proved_on (D : day) (c : certificate) : option (option Q) :=
  match c with
  | PeriodTree unit under counts nodes => period_tree_bound D under counts unit nodes
  | Restated plain =>
      if is_sum D then match restated D with Some R => option_map Some (proved_bound R plain) | None => None end else None
  | _ => if is_sum D then option_map Some (proved_bound D c) else None
  end.

Inductive answer := Schedule (s : schedule) (stated_completion : option (list Q)) | Deadlines (times : list Q).
Inductive status := SaidOptimal | SaidWithinTolerance | SaidFeasible | SaidInfeasible.

Record solution := {
  answer_of : answer; certificate_of : option certificate;
  stated_objective : option Q; stated_bound : option Q; stated_status : option status; stated_tolerance : option Q }.

Inductive verdict :=
  InvalidInstance | Infeasible | FalseClaim | Optimal | WithinTolerance | Unproved | ProvedInfeasible.
Record report := { verdict_of : verdict; cost_of : option Q; bound_of : option Q }.

Definition time_of (times : list Q) (j : nat) : Q := nth (j - 1) times 0.

Definition bare (v : verdict) : report := {| verdict_of := v; cost_of := None; bound_of := None |}.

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
    match stated_status sol, stated_tolerance sol with
    | Some SaidWithinTolerance, Some t => 0 <=? t
    | Some SaidInfeasible, _ => false
    | _, _ => true
    end &&
    if_given (stated_status sol) (fun stated => if_given bound (fun b =>
      match stated with
      | SaidOptimal => z ==? b
      | SaidWithinTolerance =>
          (z ==? b) || near (match stated_tolerance sol with Some t => t | None => tolerance end) z b
      | SaidFeasible | SaidInfeasible => true
      end)).

  Definition grade (tolerance z : Q) (bound : option Q) : verdict :=
    match bound with
    | Some b => if z ==? b then Optimal else if near tolerance z b then WithinTolerance else Unproved
    | None => Unproved
    end.
End Checker.

Section Days.
  Variable D : day.

  Definition possible_on (a : answer) : bool := match a with Schedule s _ => allowedb D s | _ => possible D a end.

  (** Under availability it takes a search to find that deadlines can be met, and the checker does none. *)
  Definition decided (a : answer) : bool := match a with Schedule _ _ => true | Deadlines _ => always_open D end.

  Definition value (a : answer) : Q := price_up D (get (finishes D a)).

  Definition certified_bound (sol : solution) : option Q :=
    match certificate_of sol with
    | Some c => match proved_on D c with Some bound => bound | None => None end
    | None => None
    end.

  Definition check (tolerance : Q) (sol : solution) : report :=
    if valid_dayb D then
      if possible_on (answer_of sol) then
        if decided (answer_of sol) then
          let z := value (answer_of sol) in
          let bound := certified_bound sol in
          {| verdict_of := if claims_hold D tolerance sol z bound then grade D tolerance z bound else FalseClaim;
             cost_of := Some z; bound_of := bound |}
        else bare InvalidInstance
      else bare Infeasible
    else bare InvalidInstance.

  (** The verdict on a solution that has no times, and says that there is no schedule. It may state no cost. *)
  Definition check_denial (sol : solution) : verdict :=
    if valid_dayb D then
      match stated_objective sol, certificate_of sol with
      | None, None => Unproved
      | None, Some c => match proved_on D c with Some None => ProvedInfeasible | _ => FalseClaim end
      | Some _, _ => FalseClaim
      end
    else InvalidInstance.
End Days.

Lemma get_finishes I a j :
  get (finishes I a) j = match a with Schedule s _ => completion s j | Deadlines times => time_of times j end.
Proof. destruct a; [apply get_completions|apply get_numbered]. Qed.

Lemma value_correct D a :
  value D a == match a with Schedule s _ => day_cost D s | Deadlines times => day_price D (time_of times) end.
Proof. destruct a; apply price_up_correct, get_finishes. Qed.

Theorem proved_bound_normal I c b : valid I -> proved_bound I c = Some b -> bounds_normal_points I b.
Proof.
  intros V. destruct c; cbn [proved_bound]; try discriminate;
    eauto using block_bound_sound, assignment_bound_sound, windows_bound_sound, load_tree_bound_sound,
      cut_tree_bound_sound, recursion_bound_sound, order_tree_bound_sound.
Qed.

(** A bound that ignores availability holds all the more with it. *)
Theorem proved_on_sound D c bound s : valid_day D -> proved_on D c = Some bound -> allowed D s ->
  below bound (day_cost D s).
Proof.
  intros V. assert (Plain : (if is_sum D then option_map Some (proved_bound D c) else None) = Some bound ->
                            allowed D s -> below bound (day_cost D s)).
  { unfold is_sum, day_cost, day_price. destruct (maximum_of D); [easy|].
    destruct (proved_bound D c) as [b|] eqn:Bound; [|easy]. intros [= <-] [F _].
    now apply (bound_for_schedules D b V (proved_bound_normal D c b V Bound)). }
  destruct c; try exact Plain; [now apply period_tree_bound_sound|]. cbn [proved_on].
  unfold is_sum, day_cost, day_price. destruct (maximum_of D); [easy|]. destruct (restated D) as [R|] eqn:Form; [|easy].
  destruct (proved_bound R c) as [b|] eqn:Bound; [|easy]. intros [= <-] [F Kept].
  apply (restated_bound D V R b s Form); [|easy|apply Kept]. apply (proved_bound_normal R c); [|easy].
  now apply (restated_valid D V).
Qed.
