(* From the bytes of a file to text in UTF-8. Bytes that break their encoding raise Invalid_argument. *)

(* Appends the character whose code, [width] bytes long, is at [i]. Returns the position after it. *)
let add_character out width code_at i =
  let code = code_at i in
  let is_pair = width <> 4 && code lsr 10 = 0x36 && code_at (i + width) lsr 10 = 0x37 in
  let code = if is_pair then 0x10000 + ((code land 0x3FF) lsl 10) + (code_at (i + width) land 0x3FF) else code in
  Buffer.add_utf_8_uchar out (Uchar.of_int code);
  i + if is_pair then 2 * width else width

let recode width code_at bytes =
  let out = Buffer.create (String.length bytes) and i = ref 0 in
  while !i < String.length bytes do i := add_character out width (code_at bytes) !i done;
  Buffer.contents out

let utf_32 get = recode 4 (fun bytes i -> Int32.to_int (get bytes i))

(* Windows-1252 is Latin-1 but for the 32 codes from 0x80. Five of those stand for nothing. *)
let windows_1252 = recode 1 (fun bytes i ->
  let from_0x80 = "20AC____201A0192201E20262020202102C62030016020390152____017D____\
                   ____20182019201C201D20222013201402DC21220161203A0153____017E0178" and code = Char.code bytes.[i] in
  if code lsr 5 <> 4 then code else Option.get (int_of_string_opt ("0x" ^ String.sub from_0x80 (4 * (code - 0x80)) 4)))

(* A sequence of 2 to 6 bytes as iconv takes them: how it opens, and how many bytes follow that. *)
let is_utf_8_at =
  let form (opening, more) = opening ^ String.concat "" (List.init more (fun _ -> "[\x80-\xBF]")) in
  Str.string_match (Str.regexp (String.concat "\\|" (List.map form
    [ ("[\xC2-\xDF]", 1); ("\xE0[\xA0-\xBF]", 1); ("\xED[\x80-\x9F]", 1); ("[\xE1-\xEC\xEE\xEF]", 2);
      ("\xF0[\x90-\xBF]", 2); ("[\xF1-\xF7]", 3); ("\xF8[\x88-\xBF]", 3); ("[\xF9-\xFB]", 4); ("\xFC[\x84-\xBF]", 4);
      ("\xFD", 5) ])))

let rec utf_8 i bytes =
  if i = String.length bytes then bytes
  else if bytes.[i] < '\x80' then utf_8 (i + 1) bytes
  else if is_utf_8_at bytes i then utf_8 (Str.match_end ()) bytes
  else invalid_arg "not UTF-8"

(* Guesses as the command does. UTF-16 with no mark shows as zeros in every other byte of the first 1,024. Text is
   Windows-1252 if the first 64 KiB block that is not ASCII opens badly for UTF-8, and has no accent in UTF-8. *)
let decode bytes =
  let starts prefix = String.starts_with ~prefix bytes and head = List.init (min 1024 (String.length bytes)) Fun.id in
  let find pattern = try Str.search_forward (Str.regexp pattern) bytes 0 with Not_found -> max_int - 1 in
  let zeros parity = List.length (List.filter (fun i -> i mod 2 = parity && bytes.[i] = '\000') head) in
  let zeros_at parity = zeros parity > List.length head / 4 && zeros (1 - parity) <= zeros parity / 8 in
  let text =
    if starts "\xFF\xFE\000\000" then utf_32 String.get_int32_le bytes
    else if starts "\000\000\xFE\xFF" then utf_32 String.get_int32_be bytes
    else if starts "\xFF\xFE" || zeros_at 1 then recode 2 String.get_uint16_le bytes
    else if starts "\xFE\xFF" || zeros_at 0 then recode 2 String.get_uint16_be bytes
    else match find "[\x80-\xFF]" with
      | first when first >= String.length bytes -> bytes
      | first when is_utf_8_at bytes first || (find "\xC3[\x80-\xBF]" + 1) lsr 16 = first lsr 16 -> utf_8 first bytes
      | _ -> windows_1252 bytes
  in
  let after_marks = if Str.string_match (Str.regexp "\\(\xEF\xBB\xBF\\)+") text 0 then Str.match_end () else 0 in
  if after_marks = 0 then text else Str.string_after text after_marks
