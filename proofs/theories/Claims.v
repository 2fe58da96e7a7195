(** A solution's certificate and claims, from JSON.

    The theorems hold for every certificate, however it was read. Findings.v ties the claims to the specification. *)

From Unitshop Require Export Names Checker ExpSums.
Local Open Scope string_scope.

Definition list_in {A} (read : json -> A) (v : json) : list A := mapped read (items v).

(** Naturals have no negatives, so those become an index that is just as surely out of range. *)
Definition index_in (v : json) : nat :=
  let k := Qfloor (number v) in Z.to_nat (if Z.leb 0 k then k else 2147483647).

Definition sparse_in : json -> multipliers := list_in (fun v => (index_in (hd Null (items v)), number_at 1 v)).

Definition load_node_in (v : json) : node load_split load_leaf :=
  if is_one_of ["time"] v@"split" then Split (OnTime (index_in v@"job") (number v@"at_most")) else
  if is_one_of ["count"] v@"split" then Split (OnCount (index_in v@"time") (number v@"at_most")) else
  Leaf {| load := sparse_in v@"load"; most := sparse_in v@"most"; least := sparse_in v@"least" |}.

Definition cut_node_in (v : json) : node load_split cut_leaf :=
  match load_node_in v with
  | Split s => Split s
  | Leaf l => Leaf {| plain_part := l; leaf_pace := sparse_in v@"pace"; leaf_cuts := sparse_in v@"cuts" |}
  end.

Definition cut_in (v : json) : load_cut :=
  {| cut_load := sparse_in v@"load"; cut_pace := sparse_in v@"pace"; cut_cuts := sparse_in v@"cuts";
     cut_shift := number v@"shift"; cut_shifts := sparse_in v@"shifts" |}.

Definition order_node_in (v : json) : node order_split order_leaf :=
  if is_one_of ["time"] v@"split" then Split (ByTime (index_in v@"job") (number v@"at_most")) else
  if is_one_of ["place"] v@"split" then Split (ByPlace (index_in v@"job") (natural v@"at_most")) else
  Leaf {| for_windows := sparse_in v@"windows"; for_order := sparse_in v@"sorted";
          for_places := sparse_in v@"prices" |}.

Definition period_node_in (v : json) : node period_split period_leaf :=
  if is_one_of ["time"] v@"split" then Split (JobBy (index_in v@"job") (number v@"at_most")) else
  if is_one_of ["count"] v@"split" then Split (CountBy (index_in v@"time") (number v@"at_most")) else
  Leaf {| for_periods := sparse_in v@"periods"; for_most := sparse_in v@"most"; for_least := sparse_in v@"least";
          crowded := match v@"crowded" with Boolean b => b | _ => false end |}.

Definition count_term_in (v : json) : count_term :=
  let part k := index_in (nth k (items v) Null) in
  {| term_job := part 0%nat; term_time := part 1%nat; term_weight := part 2%nat |}.

Definition uses (keys : list string) (v : json) : bool :=
  existsb (fun key => match v@key with Items (_ :: _) | Boolean true => true | _ => false end) keys.
Definition tree_uses (keys : list string) (tree : json) : bool :=
  uses keys tree || existsb (uses keys) (items tree@"nodes").

(** Load trees and period trees have one form in a file. A tree that uses one of [keys], which belong to the other
    kind, breaks a rule. It is read as a tree with no nodes, which does so too. *)
Definition nodes_without (keys : list string) (tree : json) : json :=
  if tree_uses keys tree then Null else tree@"nodes".

(** A load tree goes to the checker of the recursion, to that of cuts, or else to the plain one, which is faster. *)
Definition load_tree_in (v : json) : certificate :=
  let unit := optional number v@"unit" in
  if tree_uses ["order"; "recursion"] v || negb (is_null v@"below") then
    match items (nodes_without ["periods"; "crowded"; "most"; "least"; "pace"; "cuts"; "counts"] v) with
    | [leaf] => if uses ["recursion"] leaf
                then Recursion unit (optional number v@"below") (list_in index_in v@"order") (sparse_in leaf@"load")
                else LoadTree None []
    | _ => LoadTree None []
    end
  else
    let nodes := nodes_without ["periods"; "crowded"; "counts"] v in
    if tree_uses ["pace"; "cuts"] v then CutTree unit (list_in cut_in v@"cuts") (list_in cut_node_in nodes)
    else LoadTree unit (list_in load_node_in nodes).

(** A window's multiplier as pairs (c, x), meaning the sum of c * e^x. *)
Definition terms_in (v : json) : list (Q * Q) :=
  match v with Items terms => mapped (fun t => (number_at 0 t, number_at 1 t)) terms | _ => [(number v, 0)] end.

Definition exponential_multipliers (solution : json) : list (list (Q * Q)) :=
  list_in terms_in solution@"certificate"@"multipliers".

(** The checker for rational costs takes rational multipliers, so each e^x gives way to a fraction that matches
    it to about 100 digits. Equal powers get the same fraction, so whatever cancelled still does. *)
Definition near_exp (x : Q) : Q :=
  if x ==? 0 then 1 else let b := ball_exp 20 x in inject_Z (centre b) * Qpower 2 (power b).

Definition rational_multiplier (v : json) : Q :=
  match v with Items _ => add_up (fun t => fst t * near_exp (snd t)) (collected (terms_in v)) | _ => number v end.

Definition kind_in (multiplier : json -> Q) (v : json) : option certificate :=
  let order := list_in index_in v@"order" in
  let kind name := is_one_of [name] v@"kind" in
  if kind "block" then Some (Block order) else
  if kind "assignment" then Some (Assignment (list_in number v@"prices")) else
  if kind "windows" then Some (Windows order (list_in number v@"anchors") (list_in multiplier v@"multipliers")) else
  if kind "load-tree" then Some (load_tree_in v) else
  if kind "period-tree"
  then Some (PeriodTree (optional number v@"unit") (optional number v@"below")
               (list_in (list_in count_term_in) v@"counts")
               (list_in period_node_in (nodes_without ["load"; "pace"; "cuts"; "order"; "recursion"] v))) else
  if kind "order-tree" then Some (OrderTree order (list_in order_node_in v@"nodes")) else None.

Definition certificate_in (multiplier : json -> Q) (v : json) : option certificate :=
  match v@"restated" with Boolean true => option_map Restated (kind_in multiplier v) | _ => kind_in multiplier v end.

Definition status_in (v : json) : status :=
  if is_one_of ["optimal"] v then SaidOptimal else
  if is_one_of ["within-tolerance"] v then SaidWithinTolerance else
  if is_one_of ["infeasible"] v then SaidInfeasible else SaidFeasible.

Definition has_times (solution : json) : bool := negb (is_null solution@"schedule" && is_null solution@"completion").

(** [pieces] stands for the schedule of [v], which has been read already. *)
Definition solution_in (problem v : json) (pieces : schedule) : solution :=
  let unit := unit_in problem in
  (* The checker for F5 and F6 takes [exponential_multipliers], and ignores these. *)
  let multiplier := if exponential_in problem unit then number else rational_multiplier in
  let times_in := list_in (time problem unit) in
  {| answer_of := if is_null v@"schedule" then Deadlines (times_in v@"completion")
                  else Schedule pieces (optional times_in v@"completion");
     certificate_of := certificate_in multiplier v@"certificate";
     stated_objective := optional number v@"objective";
     stated_bound := optional number v@"lower_bound";
     stated_status := optional status_in v@"status";
     stated_tolerance := optional number v@"tolerance" |}.
