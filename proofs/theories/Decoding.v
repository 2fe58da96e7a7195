(** [decoded] of Text.v at speed, and the refusal of bytes that the command would not read either. *)

From Coq Require Import Lia.
From Unitshop Require Export Text.
Local Open Scope string_scope.
Local Open Scope nat_scope.

Definition first_past_ascii : Z := 128.
Definition is_ascii (c : ascii) : bool := is_in "000" "127" c.

Lemma append_assoc a b c : (a ++ b) ++ c = a ++ b ++ c.
Proof. induction a; cbn; congruence. Qed.

Lemma append_empty a : a ++ "" = a.
Proof. induction a; cbn; congruence. Qed.

(** [f first ++ ... ++ f (first + count - 1)]. *)
Fixpoint in_halves (f : nat -> string) (fuel first count : nat) : string :=
  match fuel with
  | O => ""
  | S fuel => if count =? 0 then "" else if count =? 1 then f first else
              let half := Nat.div2 count in
              in_halves f fuel first half ++ in_halves f fuel (first + half) (count - half)
  end.

Lemma in_halves_correct f fuel : forall first count rest, count <= fuel ->
  in_halves f fuel first count ++ rest = fold_right append rest (map f (seq first count)).
Proof.
  induction fuel as [|fuel IH]; intros first count rest Enough; [now replace count with 0 by lia|].
  cbn [in_halves]. destruct (Nat.eqb_spec count 0) as [->|]; [easy|]. destruct (Nat.eqb_spec count 1) as [->|]; [easy|].
  pose proof (Nat.div2_odd count). assert (Nat.b2n (Nat.odd count) <= 1) by (destruct (Nat.odd count); cbn; lia).
  rewrite append_assoc, !IH, <- fold_right_app, <- map_app, <- seq_app by lia. do 3 f_equal. lia.
Qed.

Section File.
  Variable s : string.
  Notation size := (String.length s).

  Definition quick_unit (order : list nat) (k : nat) : string :=
    let u := unit_at s order k in if (first_past_ascii <=? u)%Z then recoded_unit s order k else one_byte u.

  Lemma quick_unit_correct order k : quick_unit order k = recoded_unit s order k.
  Proof.
    unfold quick_unit, recoded_unit, first_past_ascii. cbv zeta. generalize (unit_at s order k). intros u.
    destruct (Z.leb_spec 128 u); [easy|]. unfold is_pair, is_character.
    assert (Small : forall d q, (32 <= d -> 4 <= q -> u / d =? q = false)%Z).
    { intros. apply Z.eqb_neq. enough (u / d < q)%Z by lia. apply Z.div_lt_upper_bound; nia. }
    rewrite !Small, !andb_false_r by lia. unfold utf8. now rewrite !(proj2 (Z.ltb_lt u _)) by lia.
  Qed.

  Definition quick_recoded (order : list nat) : string :=
    let count := size / List.length order in in_halves (quick_unit order) count 0 count.

  Lemma quick_recoded_correct order : quick_recoded order = recoded s order.
  Proof.
    unfold quick_recoded, recoded. rewrite <- (append_empty (in_halves _ _ _ _)), in_halves_correct by easy.
    f_equal. apply map_ext, quick_unit_correct.
  Qed.

  Fixpoint stays_utf8 (fuel i : nat) : bool :=
    match fuel with
    | O => true
    | S fuel => let i := skip s is_ascii i in
                (size <=? i) || let n := utf8_length s i in (0 <? n) && stays_utf8 fuel (i + n)
    end.

  Fixpoint count_where (test : nat -> bool) (count i found : nat) : nat :=
    match count with O => found | S fewer => count_where test fewer (S i) (if test i then S found else found) end.

  (** The command takes text for broken UTF-8 if an accent in UTF-8 follows in the same block of 64 KiB. *)
  Definition has_accent_after (first : nat) : bool :=
    let is_accent i := (char s (i - 1) =? "195")%char && is_in "128" "191" (char s i) in
    0 <? count_where is_accent (Z.to_nat (65536 - Z.of_nat first mod 65536)) first 0.

  (** It takes text with no mark for UTF-16 only if zeros fill every other place of the first 1,024 bytes. *)
  Definition shows_its_width (order : list nat) : bool :=
    let head := Nat.min (Z.to_nat 1024) size in
    let zeros place := count_where (fun k => (2 * k + place <? head) && (byte s (2 * k + place) =? 0)%Z) head 0 0 in
    match order with
    | [high; low] => (254 <=? byte s 0)%Z || (head / 4 <? zeros high) && (zeros low <=? zeros high / 8)
    | _ => (unit_at s order 0 =? 0xFEFF)%Z
    end.

  Definition text_of : option string :=
    match wide_order s with
    | [] => let first := skip s is_ascii 0 in
            if is_utf8_at s first then if stays_utf8 size first then Some s else None
            else if has_accent_after first then None else Some (quick_recoded [0])
    | order => if shows_its_width order && (size / List.length order * List.length order =? size)
               then Some (quick_recoded order) else None
    end.

  Theorem text_of_correct t : text_of = Some t -> t = decoded s.
  Proof.
    unfold text_of, decoded. cbv zeta. change (is_in "000" "127") with is_ascii.
    destruct (wide_order s); rewrite quick_recoded_correct;
      repeat match goal with |- (if ?test then _ else _) = _ -> _ => destruct test end; congruence.
  Qed.
End File.
