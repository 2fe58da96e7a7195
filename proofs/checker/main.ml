(* Hands the bytes of the files to [Proved.verify_files], and writes out what it gives. *)

let refuse place cause =
  Printf.eprintf "unitshop-verify: %s: %s\n" place (String.map (fun c -> if c < ' ' then '?' else c) cause); exit 2

(* A pipe has no length, so its bytes all come as the rest. *)
let bytes_of path =
  try
    let channel = open_in_bin path and rest = Buffer.create 0x10000 in
    let length = if Sys.is_directory path then 0 else try in_channel_length channel with Sys_error _ -> 0 in
    let first = really_input_string channel length in
    (try while true do Buffer.add_channel rest channel 0x10000 done with End_of_file -> ());
    if Buffer.length rest = 0 then first else first ^ Buffer.contents rest
  with Sys_error cause -> refuse path cause | End_of_file -> refuse path "it shrank as it was read"

let run show tolerance instance solution =
  let instance_bytes = Option.map bytes_of instance in
  let solution_bytes = bytes_of solution in
  let print_both bytes = List.iter print_endline (Proved.show_files bytes solution_bytes) in
  if show then Option.iter print_both instance_bytes;
  match Proved.verify_files tolerance instance_bytes solution_bytes with
  | Printed (line, code) -> print_string line; exit (Z.to_int code)
  | Refused (TheTolerance, cause) -> refuse "--tolerance" cause
  | Refused (TheInstance, cause) -> refuse (Option.get instance) cause
  | Refused (TheSolution, cause) -> refuse solution cause

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; major_heap_increment = 5; space_overhead = 35;
                            max_overhead = 1_000_000 }; (* Little slack in the heap, and no compaction. *)
  let show = ref false and tolerance = ref None and files = ref [] in
  let usage = "usage: unitshop-verify [--show] [--tolerance T] INSTANCE.json SOLUTION.json\n\
              \       unitshop-verify [INSTANCE.json] PROOF.vipr\n\
               Judges a solution by its certificate, or a solver's proof, with the checker that is proved in Coq." in
  let flags = Arg.align
    [ ("--show", Arg.Set show, " First print the problem and the answer as they were read");
      ("--tolerance", Arg.String (fun t -> tolerance := Some t), "T The gap for within-tolerance (default 1e-12)");
      ("--version", Arg.Unit (fun () -> print_endline Version.line; exit 0), " Print the version") ] in
  Arg.parse flags (fun file -> files := !files @ [ file ]) usage;
  match !files with
  | [ instance; solution ] -> run !show !tolerance (Some instance) solution
  | [ proof ] -> run !show !tolerance None proof
  | _ -> Arg.usage flags usage; exit 2
