(** The JSON value that a file holds. The grammar is that of RFC 8259, but lets more numbers go without quotes. *)

From Coq Require Export QArith.
From Unitshop Require Export Text.
Local Open Scope string_scope.
Local Open Scope nat_scope.

(** [Number d e] is d * 10^e. A string may spell a [Number] or a [Clock] time; if not, it spells [Null]. *)
Inductive json :=
| Null | Boolean (b : bool) | Number (digits : Q) (exponent : Z) | Clock (minutes_since_midnight : Q)
| Text (s : string) (spells : json) | Items (l : list json) | Members (l : list (string * json)).

Definition among (words : list string) (w : string) : bool := existsb (String.eqb w) words.
Definition is_digit : ascii -> bool := is_in "0" "9".
Definition is_blank (c : ascii) : bool := (c =? " ")%char || is_in "009" "010" c || (c =? "013")%char.
Definition is_bare (c : ascii) : bool :=
  is_digit c || is_in "a" "z" c || is_in "-" "." c || (c =? "+")%char || (c =? "E")%char.
Definition is_plain (c : ascii) : bool := (" " <=? c)%char && negb ((c =? """")%char || (c =? "\")%char).

(** * Numbers and times of day *)

Definition is_at (s : string) (c : ascii) (i : nat) : bool := (char s i =? c)%char.
Definition digits_in (s : string) (i j : nat) : Z :=
  fold_left (fun n k => 10 * n + (byte s k - 48))%Z (seq i (j - i)) 0%Z.

(** "9:30", "09:30:15" or "2:15 PM". The hours end at [a], and the minutes or the seconds at [b]. *)
Definition clock_time (s : string) : json :=
  let sixtieths i := is_at s ":" i && is_in "0" "5" (char s (1 + i)) && is_digit (char s (2 + i)) in
  let a := skip s is_digit 0 in let b := if sixtieths (3 + a) then 6 + a else 3 + a in
  let half := part s b (String.length s) in
  if negb ((1 <=? a) && (a <=? 6) && sixtieths a) then Null else
  let hour := digits_in s 0 a in
  let past h := Clock (Qred (3600 * h + 60 * digits_in s (1 + a) (3 + a) + digits_in s (4 + a) b # 60)) in
  if among [""] half then past hour else if (hour <? 1)%Z || (12 <? hour)%Z then Null else
  if among ["AM"; "am"; " AM"; " am"] half then past (hour mod 12)%Z else
  if among ["PM"; "pm"; " PM"; " pm"] half then past (hour mod 12 + 12)%Z else Null.

(** "-12", "1.5e3", "3/2" or a time. Digits run from [a] to [b], after a point or a stroke from [c] to [d], and in the
    exponent from [e] to [f]. *)
Definition spelled (s : string) : json :=
  let after_sign i := if is_at s "+" i || is_at s "-" i then S i else i in
  let signed i n := if is_at s "-" i then (- n)%Z else n in
  let a := after_sign 0 in let b := skip s is_digit a in
  let c := if is_at s "." b || is_at s "/" b then S b else b in let d := skip s is_digit c in
  let e := if is_at s "e" d || is_at s "E" d then after_sign (S d) else d in let f := skip s is_digit e in
  if f <? String.length s then clock_time s else
  let whole := signed 0 (digits_in s a b) in let rest := digits_in s c d in
  if is_at s "/" b then if (a <? b) && (e =? d) && (0 <? rest)%Z then Number (Qred (whole # Z.to_pos rest)) 0 else Null
  else if ((a <? b) || (c <? d)) && ((e =? d) || (e <? f))
  then Number (if c =? d then whole # 1 else Qred ((whole # 1) + (signed 0 rest # 1) / 10 ^ Z.of_nat (d - c)))
              (signed (S d) (digits_in s e f))
  else Null.

(** What stands without quotes or brackets. *)
Definition word (w : string) (spells : json) : option json :=
  match spells with
  | Number _ _ => Some spells
  | _ => if among ["null"] w then Some Null else
         if among ["true"; "false"] w then Some (Boolean (among ["true"] w)) else None
  end.

(** * The grammar *)

Section Grammar.
  Variable s : string.

  (** [r i a j] says that the text from position [i] up to [j] stands for [a]. *)
  Definition rule (A : Type) : Type := nat -> A -> nat -> Prop.

  (** The code of the \uXXXX at [i]. Anything else gives a number that is no character. *)
  Definition escaped_unit (i : nat) : Z :=
    let bad := 0x110000%Z in
    let digit k := if is_digit (char s k) then (byte s k - 48)%Z else
                   if is_in "A" "F" (char s k) || is_in "a" "f" (char s k) then (byte s k mod 32 + 9)%Z else bad in
    if among ["\u"] (part s i (2 + i)) then fold_left (fun n k => 16 * n + digit k)%Z (seq (2 + i) 4) 0%Z else bad.
  Definition escape (i : nat) : option (string * nat) :=
    let short := [("\""", 34); ("\\", 92); ("\/", 47); ("\b", 8); ("\f", 12); ("\n", 10); ("\r", 13); ("\t", 9)]%Z in
    let (u, v) := (escaped_unit i, escaped_unit (6 + i)) in
    match find (fun e => among [fst e] (part s i (2 + i))) short with
    | Some (_, c) => Some (utf8 c, 2 + i)
    | None => if is_pair u v then Some (utf8 (paired u v), 12 + i) else
              if is_character u then Some (utf8 u, 6 + i) else None
    end.

  Inductive characters (i : nat) : string -> nat -> Prop :=
  | last_run j : j = skip s is_plain i -> char s j = """"%char -> characters i (part s i j) (S j)
  | run_and_escape j u k w l : j = skip s is_plain i -> char s j <> """"%char -> escape j = Some (u, k) ->
      characters k w l -> characters i (part s i j ++ u ++ w) l.

  Definition sign : rule ascii := fun i c j => let k := skip s is_blank i in c = char s k /\ j = S k.
  Definition quoted : rule string := fun i w k => exists j, sign i """"%char j /\ characters j w k.

  Inductive commas {A} (item : rule A) (close : ascii) (i : nat) : list A -> nat -> Prop :=
  | last_item a j k : item i a j -> sign j close k -> commas item close i [a] k
  | more_items a j k rest l : item i a j -> sign j ","%char k -> commas item close k rest l ->
    commas item close i (a :: rest) l.
  Definition bracketed {A} (open close : ascii) (item : rule A) : rule (list A) := fun i l k =>
    exists j, sign i open j /\ (l = [] /\ sign j close k \/ commas item close j l k).
  Definition keyed_value (value : rule json) : rule (string * json) := fun i m l =>
    exists j k, quoted i (fst m) j /\ sign j ":"%char k /\ value k (snd m) l.

  (** A value inside fewer than [depth] brackets. *)
  Fixpoint json_value (depth : nat) : rule json := fun i v j =>
    match depth, v with
    | O, _ => False
    | S less, Items l => bracketed "[" "]" (json_value less) i l j
    | S less, Members l => bracketed "{" "}" (keyed_value (json_value less)) i l j
    | _, Text w spells => quoted i w j /\ spells = spelled w
    | _, _ => let k := skip s is_blank i in j = skip s is_bare k /\ word (part s k j) (spelled (part s k j)) = Some v
    end.
End Grammar.

(** The file holds [v], after any byte order marks. *)
Definition holds (file : string) (v : json) : Prop :=
  let s := decoded file in
  exists j, json_value s 65 (skip s (is_in "128" "255") 0) v j /\ skip s is_blank j = String.length s.
