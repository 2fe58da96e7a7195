(* The command around the extracted checker. It has the verdicts and exit codes of
   `unitshop check --certificate-only`. *)

let usage =
  "usage: unitshop-verify [--show] INSTANCE.json SOLUTION.json\n\
   Judges a solution by its certificate, with the checker that is proved in Coq.\n\
  \  --show  first print the problem and the answer as they were parsed"

let tolerance = Read.exact (Json.number_of_digits "1e-12")

let verify ~show instance_path solution_path =
  let instance, unit = Json.from_file Read.instance instance_path in
  let solution = Json.from_file (Read.solution unit) solution_path in
  if show then (Show.instance instance; Show.answer solution.answer_of);
  let report = Proved.check instance tolerance solution in
  let verdict, code =
    match report.verdict_of with
    | InvalidInstance -> Json.fail "%s: every cost must be nondecreasing" instance_path
    | Infeasible -> ("infeasible", 1)
    | FalseClaim -> ("false-claim", 1)
    | Optimal -> ("optimal", 0)
    | WithinTolerance -> ("within-tolerance", 0)
    | Unproved -> ("unproved", 4)
  in
  let value = Option.fold ~none:"null" ~some:(fun q -> "\"" ^ Show.number q ^ "\"") in
  Printf.printf "{\"verdict\": \"%s\", \"objective\": %s, \"lower_bound\": %s}\n" verdict (value report.cost_of)
    (value report.bound_of);
  code

let () =
  let refuse message = prerr_endline message; 2 in
  exit
    (try
       match List.partition (String.starts_with ~prefix:"--") (List.tl (Array.to_list Sys.argv)) with
       | [ "--help" ], _ -> print_endline usage; 0
       | (([] | [ "--show" ]) as flags), [ instance; solution ] -> verify ~show:(flags <> []) instance solution
       | _ -> refuse usage
     with
    | Json.Bad_input message -> refuse ("unitshop-verify: " ^ message)
    | Stack_overflow -> refuse "unitshop-verify: the input is too large for the stack; raise it with ulimit -s")
