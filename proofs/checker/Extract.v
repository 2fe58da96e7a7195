(** Extraction of [verify_files] to OCaml, with Zarith's integers for nat, positive and Z, and OCaml's strings.

    The directives are trusted: those of Coq's standard library, and the few below for functions that would otherwise
    count in unary or in bits. No other file may have one. They come before the proofs are loaded, and those are loaded
    without their short names, so that no proof can change what a name here means. *)

From Coq Require Import Ascii String Arith ZArith.
From Coq Require Import ExtrOcamlBasic ExtrOcamlNatBigInt ExtrOcamlZBigInt ExtrOcamlNativeString.

Extract Inlined Constant Nat.eqb => "Big_int_Z.eq_big_int".
Extract Inlined Constant Nat.leb => "Big_int_Z.le_big_int".
Extract Inlined Constant Nat.ltb => "Big_int_Z.lt_big_int".
Extract Inlined Constant Nat.max => "Big_int_Z.max_big_int".
Extract Inlined Constant Nat.min => "Big_int_Z.min_big_int".
Extract Inlined Constant Z.leb => "Big_int_Z.le_big_int".
Extract Constant Nat.div => "Big_int_Z.(fun a b -> if sign_big_int b = 0 then b else div_big_int a b)".
Extract Constant Z.of_nat => "(fun k -> k)".
Extract Constant Z.to_nat => "Big_int_Z.(max_big_int zero_big_int)".
Extract Constant Z.log2 => "(fun a -> if Z.sign a > 0 then Z.of_int (Z.log2 a) else Z.zero)".
Extract Constant Z.ggcd => "Big_int_Z.(fun a b -> let g = gcd_big_int a b in
  if sign_big_int g = 0 then (g, (g, g)) else (g, (div_big_int a g, div_big_int b g)))".
Extract Constant Ascii.leb => "(fun (a : char) b -> a <= b)".
Extract Constant N_of_ascii => "(fun c -> Big_int_Z.big_int_of_int (Char.code c))".
Extract Constant ascii_of_N => "(fun k -> Char.chr (Big_int_Z.int_of_big_int k land 255))".
Extract Inlined Constant String.eqb => "String.equal".
Extract Constant String.compare => "(fun a b ->
  let s = String.compare a b in if s = 0 then Eq else if s < 0 then Lt else Gt)".
Extract Constant String.length => "(fun s -> Big_int_Z.big_int_of_int (String.length s))".
Extract Constant String.get => "(fun i s ->
  let i = Big_int_Z.int_of_big_int i in if i < String.length s then Some s.[i] else None)".
Extract Constant substring => "Big_int_Z.(fun i k s -> let n = String.length s in
  let i = Stdlib.Int.min n (int_of_big_int i) in String.sub s i (Stdlib.Int.min (n - i) (int_of_big_int k)))".

Require Unitshop.Spec.Text.
Extract Constant Unitshop.Spec.Text.skip => "(fun s test i -> let i = Stdlib.ref (Big_int_Z.int_of_big_int i) in
  while !i < String.length s && test s.[!i] do Stdlib.incr i done; Big_int_Z.big_int_of_int !i)".

Require Unitshop.Real.Sound Unitshop.Show.
Check (Unitshop.Real.Sound.verify_is_sound : Unitshop.Spec.Spec.sound Unitshop.VerifyProof.verify_files).
Extraction "proved.ml" Unitshop.VerifyProof.verify_files Unitshop.Show.show_files.
