(** Sums of terms a e^x with rational a and x. They are the values of F5 and F6 at rational times.

    Terms with one exponent are merged, so a number minus itself is the empty sum, and ties are
    decided exactly. Any other sign is sought with ever tighter enclosures. The search has an end,
    and the answer is then [Unknown]. reals/ExpSumValues.v proves the other answers right. *)

From Unitshop Require Export Balls Fractions.

(** Pairs of a coefficient and an exponent. The operations keep the exponents increasing, and leave
    out coefficients that are zero. No theorem needs that: it only makes equal numbers cancel. *)
Definition exp_sum := list (Q * Q).

Definition term (a x : Q) : exp_sum := if a ==? 0 then [] else [(a, x)].
Definition constant (a : Q) : exp_sum := term a 0.

(** Merges two sums. [done] holds the terms so far, last term first. *)
Fixpoint merge_terms (u : exp_sum) : exp_sum -> exp_sum -> exp_sum :=
  match u with
  | [] => fun v done => rev_append done v
  | (a, x) :: u' =>
      fix along v done :=
        match v with
        | [] => rev_append done u
        | (b, y) :: v' =>
            match x ?= y with
            | Lt => merge_terms u' v ((a, x) :: done)
            | Gt => along v' ((b, y) :: done)
            | Eq => merge_terms u' v' (term (qadd a b) x ++ done)
            end
        end
  end.

Definition added (u v : exp_sum) : exp_sum := merge_terms u v [].
Definition scaled (k : Q) (v : exp_sum) : exp_sum := if k ==? 0 then [] else mapped (fun t => (k * fst t, snd t)) v.
Definition difference (u v : exp_sum) : exp_sum := added u (scaled (-1) v).
Definition add_all {A} (g : A -> exp_sum) : list A -> exp_sum := balanced added [] g.

(** The sum of any terms, in any order. *)
Definition collected : list (Q * Q) -> exp_sum := add_all (fun t => term (fst t) (snd t)).

Definition as_rational (v : exp_sum) : option Q :=
  match v with [] => Some 0 | [(a, x)] => if x ==? 0 then Some a else None | _ => None end.

(** * Enclosures *)

(** Horner's rule, which needs the power of only the step from each exponent to the next. If the
    earlier terms add up to a number in [b] times e^top, so do all the terms for the result. *)
Fixpoint horner (effort : positive) (b : ball) (top : Q) (v : exp_sum) : ball * Q :=
  match v with
  | [] => (b, top)
  | (a, x) :: rest =>
      let bits := bits_for effort in
      horner effort (ball_plus bits (ball_times bits b (ball_exp effort (qsub top x))) (ball_of bits a)) x rest
  end.

(** The sum, as a ball times a power of e. The ball alone has the sign of the sum. *)
Definition factored (v : exp_sum) (effort : positive) : ball * Q :=
  match v with
  | [] => ({| centre := 0; radius := 0; power := 0 |}, 0)
  | (a, x) :: rest => horner effort (ball_of (bits_for effort) a) x rest
  end.

Definition enclosure (v : exp_sum) (effort : positive) : ball :=
  let (b, top) := factored v effort in ball_times (bits_for effort) b (ball_exp effort top).

(** The first attempt that is good enough, or else the last. *)
Fixpoint first_good (good : ball -> bool) (attempt : positive -> ball) (effort : positive) (greater : list positive) :=
  let b := attempt effort in
  match greater with [] => b | next :: rest => if good b then b else first_good good attempt next rest end.

(** Each about doubles the bits, up to 204,304. That is 61,000 digits, and a number in an instance has
    at most 10,000. *)
Definition greater_efforts : list positive := [20; 28; 40; 56; 80; 113; 160; 226; 320; 452]%positive.

(** * Comparisons *)

Inductive truth := Yes | No | Unknown.

Definition known (b : bool) : truth := if b then Yes else No.

Definition both (a b : truth) : truth :=
  match a, b with No, _ | _, No => No | Yes, Yes => Yes | _, _ => Unknown end.

Definition either (a b : truth) : truth :=
  match a, b with Yes, _ | _, Yes => Yes | No, No => No | _, _ => Unknown end.

Definition for_each {A} (test : A -> truth) : list A -> truth := fold_back (fun a => both (test a)) Yes.

Definition ball_nonneg (b : ball) : truth :=
  if (radius b <=? centre b)%Z then Yes else if (0 <=? centre b + radius b)%Z then Unknown else No.

Definition is_nonneg (v : exp_sum) : truth :=
  let settled b := match ball_nonneg b with Unknown => false | _ => true end in
  ball_nonneg (first_good settled (fun effort => fst (factored v effort)) 9 (14%positive :: greater_efforts)).

Definition at_most (u v : exp_sum) : truth := is_nonneg (difference v u).

(** * Rounding, for the report *)

(** A rational sum stays exact. Any other gets about 40 digits. *)
Definition rounded_down (v : exp_sum) : Q :=
  Qred match as_rational v with
       | Some q => q
       | None => decimal_below (first_good is_tight (enclosure v) 14 greater_efforts)
       end.

(** A rational that is at least the sum, and exceeds it by a relative 10^-37 at most. The limits on a file's numbers
    leave the cost of F5 or F6 enough precision, so that there is one. *)
Definition rounded_up (v : exp_sum) : option Q :=
  match as_rational v with
  | Some q => Some (Qred q)
  | None =>
      let b := first_good is_tight (enclosure v) 14 greater_efforts in
      let above := - decimal_below (negated b) in
      if above <=? (1 + (1 # 10 ^ 37)) * lower_end b then Some (Qred above) else None
  end.
