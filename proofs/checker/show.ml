(* Prints the problem and the answer as the proved checker receives them, so that a reader need not trust the parser.
   The certificate is left out: the theorems hold for any certificate, however it was misread. *)

module P = Proved

let number (q : P.q) = Q.to_string (Q.make q.qnum q.qden)
let numbers list = String.concat ", " (List.map number list)
let quadratic (p : P.quadratic) = Printf.sprintf "%s + %s C + %s C^2" (number p.a0) (number p.a1) (number p.a2)

let rec curve = function
  | P.Last p -> quadratic p
  | Until (b, p, rest) -> Printf.sprintf "%s until %s, then %s" (quadratic p) (number b) (curve rest)

let cost (instance : P.instance) j =
  let due = number (instance.due j) in
  match instance.objective with
  | Completion -> "C"
  | SquaredCompletion -> "C^2"
  | SquaredWaiting -> Printf.sprintf "(C - %s)^2" (Z.to_string instance.machines)
  | SquaredTardiness -> Printf.sprintf "max(C - %s, 0)^2" due
  | Tardiness -> Printf.sprintf "max(C - %s, 0)" due
  | LateJobs -> Printf.sprintf "1 if C > %s" due
  | Polynomial coefficients -> "the polynomial with coefficients " ^ numbers coefficients
  | PiecewiseLinear (first, second, more) ->
      let point (x, y) = "(" ^ numbers [ x; y ] ^ ")" in
      "the polyline through " ^ String.concat " " (List.map point (first :: second :: more))
  | Custom curves -> curve (curves j)

let instance (instance : P.instance) =
  Printf.printf "%a jobs, %a machines, shop %s, preemption %s\n" Z.output instance.jobs Z.output instance.machines
    (match instance.shop with Open -> "open" | Parallel -> "parallel")
    (match instance.preemption with Never -> "none" | AtIntegers -> "integer" | Anywhere -> "any");
  List.iter
    (fun j ->
      Printf.printf "job %a has weight %s and cost %s\n" Z.output j (number (instance.weight j)) (cost instance j))
    (P.upto instance.jobs)

let answer = function
  | P.Deadlines times -> Printf.printf "deadlines %s\n" (numbers times)
  | Schedule (pieces, _) ->
      List.iter
        (fun (p : P.piece) ->
          Printf.printf "job %a runs on machine %a from %s to %s\n" Z.output p.job Z.output p.machine (number p.start)
            (number p.stop))
        pieces
