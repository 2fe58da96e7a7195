(* Instances and solutions, from JSON to the types of Problem.v and Checker.v. This file is trusted. *)

open Json
module P = Proved

let exact q = { P.qnum = Q.num q; qden = Q.den q }
let rational value = exact (number value)
let listed key read = default [] key (list read)

(* Coq's naturals have no negatives, so those become an index that is just as surely out of range. *)
let index value =
  let k = integer value in
  if Z.sign k < 0 then Z.shift_left Z.one 64 else k

let check_version = default () "version" (fun v -> if not (Z.equal (integer v) Z.one) then fail "only 1 is known")
let rec ascending less = function a :: (b :: _ as rest) -> less a b && ascending less rest | _ -> true
let by_job values = let table = Array.of_list values in fun j -> table.(Z.to_int j - 1)

(* Files use a clock on which an operation takes [unit]; the checker counts in operations. *)
let time unit value = exact (Q.div (number value) unit)
let rec times_power unit k a = if k = 0 then a else times_power unit (k - 1) (Q.mul a unit)
let coefficients unit value = List.mapi (fun k a -> exact (times_power unit k a)) (list number value)

let curve unit value =
  allow [ "breakpoints"; "pieces" ] value;
  let quadratic value =
    match coefficients unit value with [ a0; a1; a2 ] -> { P.a0; a1; a2 } | _ -> fail "expected [a0, a1, a2]"
  in
  let rec join breakpoints pieces =
    match (breakpoints, pieces) with
    | [], [ p ] -> P.Last p
    | b :: breakpoints, p :: pieces -> P.Until (exact (Q.div b unit), p, join breakpoints pieces)
    | _ -> fail "there must be one more piece than breakpoints"
  in
  let breakpoints = listed "breakpoints" number value in
  if not (ascending Q.lt breakpoints) then fail "breakpoints must increase";
  join breakpoints (required "pieces" (list quadratic) value)

let polyline unit value =
  let points = list (pair number number) value in
  if not (ascending (fun (x, y) (x', y') -> Q.lt x x' && Q.leq y y') points) then fail "x must rise and y may not fall";
  match List.map (fun (x, y) -> (exact (Q.div x unit), exact y)) points with
  | first :: second :: more -> P.PiecewiseLinear (first, second, more)
  | _ -> fail "there must be at least 2 points"

let custom unit jobs value =
  match list (curve unit) value with
  | [ common ] -> P.Custom (fun _ -> common)
  | curves when List.length curves = jobs -> P.Custom (by_job curves)
  | _ -> fail "give 1 curve, or one for each job"

(* The objective, and the power of [unit] by which it scales the weights. *)
let objective unit jobs value =
  let value = match value with `Stringlit _ -> `Assoc [ ("type", value) ] | _ -> value in
  let plain kind degree () = allow [ "type" ] value; (kind, degree) in
  let from key read () = allow [ "type"; key ] value; (required key read value, 0) in
  let irrational () = fail "this objective has irrational values, which the proofs do not cover" in
  let kinds =
    [ ("completion", plain P.Completion 1);
      ("squared-completion", plain P.SquaredCompletion 2);
      ("squared-waiting", plain P.SquaredWaiting 2);
      ("squared-tardiness", plain P.SquaredTardiness 2);
      ("discounted", irrational);
      ("exponential-lateness", irrational);
      ("tardiness", plain P.Tardiness 1);
      ("late-jobs", plain P.LateJobs 0);
      ("polynomial", from "coefficients" (fun v -> P.Polynomial (coefficients unit v)));
      ("piecewise-linear", from "points" (polyline unit));
      ("custom", from "curves" (custom unit jobs)) ]
  in
  let from_the_paper = List.init 6 (fun k -> (Printf.sprintf "F%d" (k + 1), snd (List.nth kinds k))) in
  required "type" (word (kinds @ from_the_paper)) value ()

let at_least_zero value = if Q.sign (number value) < 0 then fail "may not be negative" else number value
let positive value = if Q.sign (number value) <= 0 then fail "must be positive" else value
let most_machines = Z.of_int 1_000_000

(* The instance and its time unit. *)
let instance value =
  allow
    [ "$schema"; "version"; "machines"; "machine_names"; "shop"; "preemption"; "time_unit"; "objective"; "jobs" ]
    value;
  check_version value;
  let unit = default Q.one "time_unit" (fun v -> number (positive v)) value in
  let jobs = List.length (required "jobs" (list (allow [ "name"; "weight"; "due" ])) value) in
  if jobs = 0 then fail "jobs: there must be at least one";
  let machines = required "machines" (fun v -> integer (positive v)) value in
  if Z.gt machines most_machines then fail "machines: the limit is %s" (Z.to_string most_machines);
  let objective, degree = required "objective" (objective unit jobs) value in
  let weight job = exact (times_power unit degree (default Q.one "weight" at_least_zero job)) in
  let due = match objective with P.SquaredTardiness | Tardiness | LateJobs -> required | _ -> default (exact Q.zero) in
  let preemptions = [ ("none", P.Never); ("integer", P.AtIntegers); ("any", P.Anywhere) ] in
  let instance =
    { P.jobs = Z.of_int jobs; machines; objective;
      shop = default P.Open "shop" (word [ ("open", P.Open); ("parallel", P.Parallel) ]) value;
      preemption = default P.Never "preemption" (word preemptions) value;
      weight = by_job (listed "jobs" weight value);
      due = by_job (listed "jobs" (due "due" (time unit)) value) }
  in
  (* The proved checker would let a weight of 0 hide a cost that falls. The file format does not. *)
  if not (P.validb { instance with weight = (fun _ -> exact Q.one) }) then
    fail "objective: every cost must be nondecreasing, and no coefficient negative";
  (instance, unit)

let multipliers key = listed key (pair index rational)

(* [splits] gives each kind of split its subject's key and a reader of its "at_most". *)
let node splits leaf value =
  match optional "split" (word splits) value with
  | None -> P.Leaf (leaf value)
  | Some (subject, make) ->
      allow [ "split"; subject; "at_most" ] value;
      P.Split (required "at_most" (make (required subject index value)) value)

let load_node =
  node
    [ ("time", ("job", fun j at -> P.OnTime (j, rational at)));
      ("count", ("time", fun t at -> P.OnCount (t, exact (Q.of_bigint (integer at))))) ]
    (fun v ->
      allow [ "load"; "most"; "least" ] v;
      { P.load = multipliers "load" v; most = multipliers "most" v; least = multipliers "least" v })

let order_node =
  node
    [ ("time", ("job", fun j at -> P.ByTime (j, rational at)));
      ("place", ("job", fun j at -> P.ByPlace (j, Z.max Z.zero (integer at)))) ]
    (fun v ->
      allow [ "windows"; "sorted"; "prices" ] v;
      { P.for_windows = multipliers "windows" v; for_order = multipliers "sorted" v;
        for_places = multipliers "prices" v })

let certificate value =
  check_version value;
  let order = listed "order" index and numbers key = listed key rational in
  let windows v = P.Windows (order v, numbers "anchors" v, numbers "multipliers" v) in
  let load_tree v = P.LoadTree (optional "unit" rational v, listed "nodes" load_node v) in
  let kinds =
    [ ("block", ([ "order" ], fun v -> P.Block (order v)));
      ("assignment", ([ "prices" ], fun v -> P.Assignment (numbers "prices" v)));
      ("windows", ([ "order"; "anchors"; "multipliers" ], windows));
      ("load-tree", ([ "unit"; "nodes" ], load_tree));
      ("order-tree", ([ "order"; "nodes" ], fun v -> P.OrderTree (order v, listed "nodes" order_node v))) ]
  in
  let keys, read = required "kind" (word kinds) value in
  allow ("version" :: "kind" :: keys) value;
  read value

let piece unit value =
  allow [ "job"; "machine"; "start"; "end" ] value;
  { P.job = required "job" index value; machine = required "machine" index value;
    start = required "start" (time unit) value; stop = required "end" (time unit) value }

let status =
  word [ ("optimal", P.SaidOptimal); ("within-tolerance", P.SaidWithinTolerance); ("feasible", P.SaidFeasible) ]

let solution unit value =
  allow
    [ "$schema"; "version"; "status"; "objective"; "lower_bound"; "gap"; "tolerance"; "method"; "completion";
      "schedule"; "certificate" ]
    value;
  check_version value;
  { P.answer_of =
      (match (optional "schedule" (list (piece unit)) value, optional "completion" (list (time unit)) value) with
      | Some pieces, times -> P.Schedule (pieces, times)
      | None, Some times -> P.Deadlines times
      | None, None -> fail "a solution needs a \"schedule\" or \"completion\" times");
    certificate_of = default None "certificate" (function `Assoc [] -> None | v -> Some (certificate v)) value;
    stated_objective = optional "objective" rational value;
    stated_bound = optional "lower_bound" rational value;
    stated_status = optional "status" status value;
    stated_tolerance = optional "tolerance" rational value }
