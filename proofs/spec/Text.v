(** The text that the bytes of a file encode. A [string] is a sequence of bytes, whose positions count from 0. *)

From Coq Require Export Ascii String Arith BinNat BinInt Znat Bool List.
Export ListNotations.
Local Open Scope string_scope.
Local Open Scope Z_scope.

Definition is_in (low high c : ascii) : bool := (low <=? c)%char && (c <=? high)%char.
Definition one_byte (b : Z) : string := String (ascii_of_N (Z.to_N b)) "".

(** Unicode's characters in UTF-8, and the pairs of units by which UTF-16 writes the later ones. *)
Definition is_character (c : Z) : bool := (c <? 0x110000) && negb (c / 2048 =? 27).
Definition utf8 (c : Z) : string :=
  let next scale := one_byte (0x80 + c / scale mod 64) in
  if c <? 0x80 then one_byte c else if c <? 0x800 then one_byte (0xC0 + c / 64) ++ next 1 else
  if c <? 0x10000 then one_byte (0xE0 + c / 4096) ++ next 64 ++ next 1
  else one_byte (0xF0 + c / 262144) ++ next 4096 ++ next 64 ++ next 1.
Definition is_pair (u v : Z) : bool := (u / 1024 =? 54) && (v / 1024 =? 55).
Definition paired (u v : Z) : Z := 0x10000 + u mod 1024 * 1024 + v mod 1024.

(** Windows-1252 is Unicode but for the 32 codes from 0x80. *)
Definition windows_1252 : list Z :=
  [8364; 0; 8218; 402; 8222; 8230; 8224; 8225; 710; 8240; 352; 8249; 338; 0; 381; 0;
   0; 8216; 8217; 8220; 8221; 8226; 8211; 8212; 732; 8482; 353; 8250; 339; 0; 382; 376].

(** The first two bytes of each form of UTF-8 past ASCII, and its length. *)
Definition utf8_forms : list (Z * Z * nat) :=
  [(0xC280, 0xDFBF, 2%nat); (0xE0A0, 0xED9F, 3%nat); (0xEE80, 0xEFBF, 3%nat); (0xF090, 0xF7BF, 4%nat);
   (0xF888, 0xFBBF, 5%nat); (0xFC84, 0xFDBF, 6%nat)].

Section Bytes.
  Variable s : string.

  Definition char (i : nat) : ascii := match String.get i s with Some c => c | None => "000" end.
  Definition byte (i : nat) : Z := Z.of_N (N_of_ascii (char i)).
  Definition part (i j : nat) : string := substring i (j - i) s.

  (** [skip test i] is the first position from [i] on that fails [test], or else the end. *)
  Fixpoint skip_up_to (most : nat) (test : ascii -> bool) (i : nat) : nat :=
    match most with S fewer => if test (char i) then skip_up_to fewer test (S i) else i | O => i end.
  Definition skip (test : ascii -> bool) (i : nat) : nat := skip_up_to (String.length s - i) test i.

  (** The length of the UTF-8 at [i], or 0 if it has none of those forms. *)
  Definition utf8_length (i : nat) : nat :=
    let two := 256 * byte i + byte (S i) in
    let fits '(low, high, n) := (low <=? two) && (two <=? high) && (i + n <=? skip (is_in "128" "191") (S i))%nat in
    match find fits utf8_forms with Some (_, n) => n | None => O end.

  (** UTF-16 and UTF-32 show in the first bytes. [order] lists the bytes of a unit, the most significant first. *)
  Definition wide_order : list nat :=
    let opens a b := (byte 0 =? a) && (byte 1 =? b) in
    if opens 0xFF 0xFE && (byte 2 + byte 3 =? 0) then [3; 2; 1; 0]%nat else if opens 0 0 then [0; 1; 2; 3]%nat else
    if opens 0xFF 0xFE || (byte 1 =? 0) then [1; 0]%nat else
    if opens 0xFE 0xFF || (byte 0 =? 0) then [0; 1]%nat else [].
  Definition unit_at (order : list nat) (k : nat) : Z :=
    fold_left (fun u place => 256 * u + byte (k * List.length order + place)) order 0.

  (** Unit [k] in UTF-8. What is no character becomes the byte 0, which no JSON has. *)
  Definition recoded_unit (order : list nat) (k : nat) : string :=
    let u := unit_at order k in
    let has_width n := (List.length order =? n)%nat in
    if has_width 1%nat && (u / 32 =? 4) then utf8 (nth (Z.to_nat (u - 0x80)) windows_1252 0) else
    if has_width 2%nat && is_pair u (unit_at order (S k)) then utf8 (paired u (unit_at order (S k))) else
    if has_width 2%nat && is_pair (unit_at order (k - 1)) u then "" else utf8 (if is_character u then u else 0).
  Definition recoded (order : list nat) : string :=
    fold_right append "" (map (recoded_unit order) (seq 0 (String.length s / List.length order))).

  (** The text in UTF-8. The first byte past ASCII tells UTF-8 from Windows-1252. *)
  Definition is_utf8_at (i : nat) : bool := (String.length s <=? i)%nat || (0 <? utf8_length i)%nat.
  Definition decoded : string :=
    match wide_order with [] => if is_utf8_at (skip (is_in "000" "127") 0) then s else recoded [O] | o => recoded o end.
End Bytes.
