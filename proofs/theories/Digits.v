(** Reading and writing numbers. One may have ten million digits, so both halve it, and neither takes quadratic time. *)

From Coq Require Import Lia Zpow_alt.
From Unitshop Require Export Json.
Local Open Scope string_scope.
Local Open Scope Z_scope.

(** The extracted code builds a literal from its bits each time that it meets one, but a constant only once. *)
Definition ten : Z := 10.
Definition code_of_0 : Z := 48.

(** So many digits fit into a machine word. Up to [some_digits], a number is read a word at a time. *)
Definition few_digits : nat := 18.
Definition some_digits : nat := 400.
Definition word_scale : Z := Zpower_alt ten (Z.of_nat few_digits).

(** * Reading *)

Section Reading.
  Variable s : string.

  Fixpoint add_digits (count i : nat) (n : Z) : Z :=
    match count with O => n | S fewer => add_digits fewer (S i) (ten * n + (byte s i - code_of_0)) end.

  Definition ten_to (count : nat) : Z :=
    if (count =? few_digits)%nat then word_scale else Zpower_alt ten (Z.of_nat count).

  Fixpoint halved_digits (fuel count i : nat) : Z :=
    match fuel with
    | S fuel =>
        if (count <=? few_digits)%nat then add_digits count i 0 else
        let low := if (count <=? some_digits)%nat then few_digits else Nat.div2 count in
        let high := (count - low)%nat in
        halved_digits fuel high i * ten_to low + halved_digits fuel low (i + high)
    | O => add_digits count i 0
    end.

  Definition quick_digits (i j : nat) : Z := let count := (j - i)%nat in halved_digits count count i.

  Lemma add_digits_from count : forall i n, add_digits count i n = n * ten ^ Z.of_nat count + add_digits count i 0.
  Proof.
    induction count as [|count IH]; intros; cbn [add_digits]; [cbn; lia|].
    rewrite IH, (IH _ (ten * 0 + _)), Nat2Z.inj_succ, Z.pow_succ_r by lia. lia.
  Qed.

  Lemma add_digits_app high low : forall i n,
    add_digits (high + low) i n = add_digits low (i + high) (add_digits high i n).
  Proof. induction high; intros; cbn [add_digits Nat.add]; [|rewrite IHhigh]; f_equal; lia. Qed.

  Lemma ten_to_correct count : ten_to count = ten ^ Z.of_nat count.
  Proof. unfold ten_to. destruct (Nat.eqb_spec count few_digits) as [->|]; apply Zpower_equiv. Qed.

  Lemma halved_digits_correct fuel : forall count i, halved_digits fuel count i = add_digits count i 0.
  Proof.
    induction fuel as [|fuel IH]; intros; cbn [halved_digits]; [easy|].
    destruct (Nat.leb_spec count few_digits); [easy|].
    rewrite !IH, ten_to_correct, <- add_digits_from, <- add_digits_app. f_equal.
    pose proof (Nat.div2_decr count count). destruct (_ <=? _)%nat; lia.
  Qed.

  Lemma quick_digits_correct i j : quick_digits i j = digits_in s i j.
  Proof.
    unfold quick_digits, digits_in. rewrite halved_digits_correct. generalize (j - i)%nat, 0. intros count. revert i.
    induction count; intros; [easy|apply IHcount].
  Qed.
End Reading.

(** [spelled], with [quick_digits] in the place of [digits_in]. *)
Definition spelled_in_halves : string -> json := Eval cbv beta in
  ltac:(match eval pattern digits_in in ltac:(let t := eval cbv delta [spelled] in spelled in exact t) with
        | ?with_digits _ => exact (with_digits quick_digits)
        end).

(** Most numbers are nothing but digits. *)
Definition quick_spelled (s : string) : json :=
  let n := String.length s in
  if (0 <? n)%nat && (skip s is_digit 0 =? n)%nat then Number (quick_digits s 0 n # 1) 0 else spelled_in_halves s.

Lemma quick_spelled_correct s : quick_spelled s = spelled s.
Proof.
  unfold quick_spelled. cbv zeta. destruct (_ && _) eqn:Digits.
  2:{ unfold spelled_in_halves, spelled. cbv zeta. now rewrite !quick_digits_correct. }
  apply andb_true_iff in Digits as [Some All%Nat.eqb_eq]. set (n := String.length s) in *.
  assert (Stays : skip s is_digit n = n) by (unfold skip; now rewrite Nat.sub_diag).
  assert (Ends : forall c, is_at s c n = ("000" =? c)%char).
  { unfold is_at, char. replace (String.get n s) with (@None ascii); [easy|]. clear. now induction s. }
  assert (Opens : forall c, is_digit c = false -> is_at s c 0 = false).
  { intros c Other. unfold is_at. destruct (Ascii.eqb_spec (char s 0) c) as [<-|]; [|easy].
    revert All Some. unfold skip. fold n. destruct n; cbn [Nat.sub skip_up_to]; now rewrite ?Other. }
  unfold spelled. cbv zeta. fold n. rewrite !Opens by easy. cbn [orb]. rewrite All.
  do 2 (rewrite !Ends; cbn [Ascii.eqb Bool.eqb orb]; rewrite !Stays).
  rewrite Nat.ltb_irrefl, Some, Nat.eqb_refl, quick_digits_correct. unfold digits_in. rewrite Nat.sub_diag.
  now destruct (is_at s "-" (S n)).
Qed.

(** * Writing *)

(** [powers] are ..., 10^4, 10^2, 10, and [n] is less than the square of the first. *)
Fixpoint written (powers : list Z) (with_zeros : bool) (n : Z) : string :=
  match powers with
  | [] => one_byte (code_of_0 + n)
  | p :: smaller =>
      if with_zeros || (p <=? n)
      then let (high, low) := Z.div_eucl n p in written smaller with_zeros high ++ written smaller true low
      else written smaller false n
  end.

Fixpoint squares_up_to (fuel : nat) (n p : Z) (found : list Z) : list Z :=
  match fuel with S fuel => if p <=? n then squares_up_to fuel n (p * p) (p :: found) else found | O => found end.

Definition decimal (k : Z) : string :=
  (if 0 <=? k then "" else "-") ++ written (squares_up_to 64 (Z.abs k) ten []) false (Z.abs k).

Definition fraction (q : Q) : string :=
  let q := Qred q in decimal (Qnum q) ++ if QDen q =? 1 then "" else "/" ++ decimal (QDen q).

(** A field of the report. The digits are read back, so nothing need be proved of how they were written. *)
Definition field_for (value : option Q) : option string :=
  match value with
  | None => Some "null"
  | Some q => let w := fraction q in
              match quick_spelled w with
              | Number r e => if (e =? 0) && Qeq_bool r q then Some ("""" ++ w ++ """") else None
              | _ => None
              end
  end.
