(* From text to the [json] of Files.v, by RFC 8259. Numbers are read from their digits. Bad text raises Failure. *)

module P = Proved

let longest = 10_000_000 (* Bytes in a string, a number of a solution or a run of white space. *)
let is pattern s = Str.string_match pattern s 0 && Str.match_end () = String.length s
let exact q = { P.qnum = Q.num q; qden = Q.den q }

let bare_number = Str.regexp {|-?\(0\|[1-9][0-9]*\)\(\.[0-9]+\)?\([eE][-+]?[0-9]+\)?|}
let fraction = Str.regexp {|[-+]?[0-9]+/0*[1-9][0-9]*|}
let decimal = Str.regexp {|\([-+]?\)\([0-9]*\)\.?\([0-9]*\)\([eE]\([-+]?[0-9]+\)\)?|}
let clock = Str.regexp {|\([0-9]+\):\([0-5][0-9]\)\(:\([0-5][0-9]\)\)?\( ?\(AM\|PM\|am\|pm\)\)?|}

(* The number or the time of day that [s] spells, or else Null. *)
let spelled s =
  let group k = try Str.matched_group k s with Not_found -> "" in
  if is decimal s && group 2 ^ group 3 <> "" then
    let digits = Z.of_string (group 1 ^ group 2 ^ group 3) and scale = Z.pow (Z.of_int 10) (String.length (group 3)) in
    P.Number (exact (Q.make digits scale), Z.of_string (group 5))
  else if is fraction s then P.Number (exact (Q.of_string s), Z.zero)
  else if is clock s && String.length (group 1) <= 6 then
    let part k = int_of_string ("0" ^ group k) and half = String.uppercase_ascii (group 6) in
    let hour = if half = "" then part 1 else (part 1 mod 12) + if half = "PM" then 12 else 0 in
    if half <> "" && (part 1 < 1 || part 1 > 12) then P.Null
    else P.Clock (exact (Q.of_ints ((3600 * hour) + (60 * part 2) + part 4) 60))
  else P.Null

let unescape quoted =
  let out = Buffer.create 16 and i = ref 1 in
  let hex_at i = Scanf.sscanf (String.sub quoted i 6) "\\u%4[0-9a-fA-F]%!" (fun x -> int_of_string ("0x" ^ x)) in
  while !i < String.length quoted - 1 do
    if quoted.[!i] <> '\\' then (Buffer.add_char out quoted.[!i]; incr i)
    else match String.index_opt {|"\/bfnrt|} quoted.[!i + 1] with
      | Some k -> Buffer.add_char out "\"\\/\b\012\n\r\t".[k]; i := !i + 2
      | None -> i := try Text.add_character out 6 hex_at !i with _ -> failwith "the string has a bad escape"
  done;
  if Buffer.length out > longest then failwith "the string is too long" else Buffer.contents out

(* A value with no parts. A number may have at most [digits] characters. *)
let atom ~digits token =
  let spelled s = if String.length s <= digits then spelled s else P.Null in
  match token with
  | "null" -> P.Null
  | "true" | "false" -> P.Boolean (token = "true")
  | _ when String.starts_with ~prefix:"\"" token -> let s = unescape token in P.Text (s, spelled s)
  | _ when String.length token <= digits && is bare_number token -> spelled token
  | _ -> failwith "expected a JSON value"

let parse ~digits text =
  let at = ref 0 and recent = Array.make 0x20000 ("null", P.Null) (* Equal tokens share one value, to save memory. *) in
  let peek () = if !at < String.length text then text.[!at] else '\000' in
  let skip_space () =
    let first = !at in
    while match peek () with ' ' | '\t' | '\n' | '\r' -> true | _ -> false do incr at done;
    if !at - first > longest then failwith "the white space is too long" in
  let take c = skip_space (); peek () = c && (incr at; true) in
  let expect c = if not (take c) then failwith (Printf.sprintf "expected %c" c) in
  let token () =
    let first = (skip_space (); !at) in
    if take '"' then (
      while peek () >= ' ' && peek () <> '"' do at := !at + if peek () = '\\' then 2 else 1 done;
      if peek () = '"' then incr at else failwith "the string is not closed on its line")
    else while match peek () with ',' | ']' | '}' | '\000' .. ' ' -> false | _ -> true do incr at done;
    let token = String.sub text first (!at - first) in
    let slot = Hashtbl.hash token land 0x1FFFF in
    if fst recent.(slot) <> token then recent.(slot) <- (token, atom ~digits token);
    snd recent.(slot) in
  let key () = match token () with P.Text (s, _) -> expect ':'; s | _ -> failwith "expected a key" in
  let until close read =
    let rec more parts = let parts = read () :: parts in if take ',' then more parts else (expect close; parts) in
    if take close then [] else List.rev (more []) in
  let rec value depth =
    if depth > 64 then failwith "brackets are nested past the limit of 64"
    else if take '{' then P.Members (until '}' (fun () -> let k = key () in (k, value (depth + 1))))
    else if take '[' then P.Items (until ']' (fun () -> value (depth + 1)))
    else token () in
  try let v = value 0 in skip_space (); if !at < String.length text then failwith "expected the end of the file" else v
  with Failure cause -> failwith (Printf.sprintf "byte %d: %s" (!at + 1) cause)
