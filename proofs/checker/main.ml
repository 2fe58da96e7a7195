(* The command around [verify]. It has the verdicts and exit codes of `unitshop check --certificate-only`. *)

module P = Proved

let refuse place cause =
  Printf.eprintf "unitshop-verify: %s: %s\n" place (String.map (fun c -> if c < ' ' then '?' else c) cause); exit 2
let digits (q : P.q) = Q.to_string (Q.make q.qnum q.qden)

let read ~digits path =
  let bytes = Buffer.create 0x10000 in
  try
    let channel = open_in_bin path in
    (try while true do Buffer.add_channel bytes channel 0x10000 done with End_of_file -> ());
    Json.parse ~digits (Text.decode (Buffer.contents bytes))
  with
  | Sys_error cause | Failure cause -> refuse path cause
  | Invalid_argument _ -> refuse path "it is not valid text; save it as UTF-8"

let run ~show tolerance instance solution =
  (* Nearly all that the parser builds is kept, so collecting garbage would only waste time until it is done. *)
  Gc.set { (Gc.get ()) with space_overhead = 2000; max_overhead = 1_000_000 };
  let problem = read ~digits:10_000 instance in
  let answer = read ~digits:Json.longest solution in
  Gc.set { (Gc.get ()) with space_overhead = 200 };
  if show then List.iter print_endline (P.show_files digits problem answer);
  match P.verify tolerance problem answer with
  | BadTolerance cause -> refuse "--tolerance" cause
  | BadInstance cause -> refuse instance cause
  | BadSolution cause -> refuse solution cause
  | Judged report ->
      let verdict, code =
        match report.verdict_of with
        | InvalidInstance -> refuse instance "every cost must be nondecreasing"
        | Optimal -> ("optimal", 0)
        | WithinTolerance -> ("within-tolerance", 0)
        | ProvedInfeasible -> ("proved-infeasible", 0)
        | Infeasible -> ("infeasible", 1)
        | FalseClaim -> ("false-claim", 1)
        | Unproved -> ("unproved", 4) in
      let value = Option.fold ~none:"null" ~some:(fun q -> "\"" ^ digits q ^ "\"") in
      Printf.printf "{\"verdict\": \"%s\", \"objective\": %s, \"lower_bound\": %s}\n" verdict (value report.cost_of)
        (value report.bound_of);
      exit code

let () =
  let show = ref false and tolerance = ref P.Null and files = ref [] in
  let usage = "usage: unitshop-verify [--show] [--tolerance T] INSTANCE.json SOLUTION.json\n\
               Judges a solution by its certificate, with the checker that is proved in Coq." in
  let flags = Arg.align
    [ ("--show", Arg.Set show, " First print the problem and the answer as they were read");
      ("--tolerance", Arg.String (fun t -> tolerance := P.Text (t, Json.spelled t)),
       "T The relative gap for within-tolerance (default 1e-12)") ] in
  Arg.parse flags (fun file -> files := !files @ [ file ]) usage;
  match !files with
  | [ instance; solution ] -> run ~show:!show !tolerance instance solution
  | _ -> Arg.usage flags usage; exit 2
