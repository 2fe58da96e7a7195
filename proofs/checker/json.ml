(* Exact values from JSON. A number is read from its digits, never through a float. *)

exception Bad_input of string

type t = Yojson.Raw.t

let fail format = Printf.ksprintf (fun message -> raise (Bad_input message)) format

(* Names [place] in any error from [read]. *)
let inside place read value = try read value with Bad_input message -> fail "%s: %s" place message

let from_file read path =
  let parse path =
    try Yojson.Raw.from_file path with
    | Yojson.Json_error message | Sys_error message -> fail "%s" (String.map (function '\n' -> ' ' | c -> c) message)
  in
  inside path (fun path -> read (parse path)) path

let text : t -> string = function
  | `Stringlit quoted -> Yojson.Safe.Util.to_string (Yojson.Safe.from_string quoted)
  | _ -> fail "expected a string"

let fraction = Str.regexp {|\([-+]?[0-9]+\)/\([0-9]+\)$|}
let decimal = Str.regexp {|\([-+]?\)\([0-9]*\)\.?\([0-9]*\)\([eE]\([-+]?[0-9]+\)\)?$|}
let largest_exponent = Z.of_int 1_000_000

let number_of_digits digits =
  let is pattern = Str.string_match pattern digits 0 && Str.match_end () = String.length digits in
  let group k = Str.matched_group k digits in
  if is fraction then
    let below = Z.of_string (group 2) in
    if Z.sign below = 0 then fail "%S divides by zero" digits else Q.make (Z.of_string (group 1)) below
  else if is decimal && group 2 ^ group 3 <> "" then (
    let exponent = try Z.of_string (group 5) with Not_found -> Z.zero in
    if Z.gt (Z.abs exponent) largest_exponent then fail "the exponent of %S is too large" digits;
    let shift = Z.to_int exponent - String.length (group 3) in
    let power = Q.of_bigint (Z.pow (Z.of_int 10) (abs shift)) in
    (if shift < 0 then Q.div else Q.mul) (Q.of_bigint (Z.of_string (group 1 ^ group 2 ^ group 3))) power)
  else fail "%S is not a number" digits

let number : t -> Q.t = function
  | `Intlit digits | `Floatlit digits -> number_of_digits digits
  | `Stringlit _ as quoted -> number_of_digits (text quoted)
  | _ -> fail "expected a number"

let integer value =
  let q = number value in
  if Z.equal (Q.den q) Z.one then Q.num q else fail "%s is not a whole number" (Q.to_string q)

let list read : t -> 'a list = function
  | `List items -> List.mapi (fun k -> inside (Printf.sprintf "item %d" (k + 1)) read) items
  | _ -> fail "expected a list"

let pair first second : t -> 'a * 'b = function `List [ a; b ] -> (first a, second b) | _ -> fail "expected a pair"

let word choices value =
  let name = text value in
  match List.assoc_opt name choices with
  | Some meaning -> meaning
  | None -> fail "%S is not one of %s" name (String.concat ", " (List.map fst choices))

let members : t -> (string * t) list = function `Assoc members -> members | _ -> fail "expected an object"

(* An unknown or repeated key might change the meaning of a file, so it is refused. *)
let allow keys value =
  let check seen (key, _) =
    if not (List.mem key keys) then fail "unknown key %S" key;
    if List.mem key seen then fail "repeated key %S" key;
    key :: seen
  in
  ignore (List.fold_left check [] (members value))

let optional key read value =
  match List.assoc_opt key (members value) with None | Some `Null -> None | Some member -> Some (inside key read member)

let default fallback key read value = Option.value (optional key read value) ~default:fallback
let required key read value =
  match optional key read value with Some member -> member | None -> fail "%S is missing" key
