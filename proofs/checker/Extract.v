(** Extraction of the checker to OCaml, with Zarith's integers for nat, positive and Z.

    The directives are trusted: those of Coq's standard library, and the few below for functions
    that would otherwise count in unary or in bits. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlNatBigInt ExtrOcamlZBigInt ExtrOcamlNativeString.
From Unitshop Require Import Verify Show.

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
Extract Constant Z.ggcd => "Big_int_Z.(fun a b ->
  let g = gcd_big_int a b in
  if sign_big_int g = 0 then (g, (g, g)) else (g, (div_big_int a g, div_big_int b g)))".
Extract Inlined Constant String.eqb => "String.equal".
Extract Constant String.compare => "(fun a b ->
  let s = String.compare a b in if s = 0 then Eq else if s < 0 then Lt else Gt)".

Extraction "proved.ml" verify show_files.
