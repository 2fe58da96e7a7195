(** The JSON parser. Whatever it reads is what the grammar of Json.v says. It refuses more than the grammar does: what
    RFC 8259 refuses, and what passes a limit of docs/formats.md. *)

From Unitshop Require Export Digits Decoding Unambiguous.
Local Open Scope string_scope.
Local Open Scope nat_scope.

Inductive parsed (A : Type) := Parsed (a : A) (next : nat) | Stuck (place : nat) (cause : string).
Arguments Parsed {A}. Arguments Stuck {A}.

Notation "'read' a 'to' j 'by' parser ;; rest" :=
  (match parser with Parsed a j => rest | Stuck place cause => Stuck place cause end)
  (at level 100, a name, j name, parser at level 95, right associativity).

(** Bytes in a string, a run of white space or a number of a solution; and in a number of an instance. *)
Definition longest_text : Z := 10000000.
Definition longest_in_instance : Z := 10000.
Definition is_short (count : nat) (longest : Z) : bool := (Z.of_nat count <=? longest)%Z.

(** Whether [w], which spells a number, is one in JSON too. *)
Definition is_json_number (w : string) : bool :=
  let a := if is_at w "-" 0 then 1 else 0 in let b := skip w is_digit a in
  (a <? b) && ((b =? S a) || negb (is_at w "0" a)) && (negb (is_at w "." b) || is_digit (char w (S b))).

Section Parser.
  Variable s : string.

  (** Gives the next character that is not blank, and its position. *)
  Definition peek (i : nat) : parsed ascii :=
    let c := char s i in
    if negb (is_blank c) then Parsed c i else
    let k := skip s is_blank i in
    if is_short (k - i) longest_text then Parsed (char s k) k else Stuck k "the white space is too long".

  (** [done] holds the parts so far, last first. *)
  Fixpoint read_characters (fuel i : nat) (done : list string) : parsed string :=
    match fuel with
    | O => Stuck i "the string is not closed on its line"
    | S fuel =>
        let j := skip s is_plain i in
        if (char s j =? """")%char then
          let w := match done with [] => part s i j | _ => String.concat "" (rev_append done [part s i j]) end in
          if is_short (String.length w) longest_text then Parsed w (S j) else Stuck j "the string is too long"
        else match escape s j with
             | Some (u, k) => read_characters fuel k (u :: part s i j :: done)
             | None => Stuck j (if is_at s "\" j then "the string has a bad escape"
                                else "the string is not closed on its line")
             end
    end.
  Definition read_string (after_quote : nat) : parsed string := read_characters (String.length s) after_quote [].

  Fixpoint read_commas {A} (item : nat -> parsed A) (close : ascii) (fuel i : nat) (done : list A) : parsed (list A) :=
    match fuel with
    | O => Stuck i "expected a JSON value"
    | S fuel =>
        read a to j by item i ;; read c to k by peek j ;;
        if (c =? ",")%char then read_commas item close fuel (S k) (a :: done) else
        if (c =? close)%char then Parsed (rev_append done [a]) (S k) else Stuck k ("expected " ++ String close "")
    end.

  Definition read_list {A} (item : nat -> parsed A) (close : ascii) (after_open : nat) : parsed (list A) :=
    read c to k by peek after_open ;;
    if (c =? close)%char then Parsed [] (S k) else read_commas item close (String.length s) after_open [].

  Definition read_member {A} (value : string -> nat -> parsed A) (i : nat) : parsed (string * A) :=
    read c to k by peek i ;;
    if negb (c =? """")%char then Stuck k "expected a key" else
    read key to j by read_string (S k) ;; read c to k by peek j ;;
    if negb (c =? ":")%char then Stuck k "expected :" else read v to l by value key (S k) ;; Parsed (key, v) l.

  (** A number may have [longest] characters. A name is no number, whatever it spells. *)
  Definition longest_under (key : string) (longest : Z) : Z :=
    if (longest_text <=? longest)%Z then longest else
    if among ["name"; "machine_names"; "$schema"] key then longest_text else longest.

  Definition is_too_long (longest : Z) (w : string) (spells : json) : bool :=
    match spells with Number _ _ => negb (is_short (String.length w) longest) | _ => false end.

  Fixpoint read_value (depth : nat) (longest : Z) (i : nat) : parsed json :=
    match depth with
    | O => Stuck i "brackets are nested past the limit of 64"
    | S less =>
        read c to k by peek i ;;
        if (c =? """")%char then
          read w to j by read_string (S k) ;; let spells := quick_spelled w in
          if is_too_long longest w spells then Stuck k "the number is too long" else Parsed (Text w spells) j
        else if (c =? "[")%char then read l to j by read_list (read_value less longest) "]" (S k) ;; Parsed (Items l) j
        else if (c =? "{")%char then
          read l to j by read_list (read_member (fun key => read_value less (longest_under key longest))) "}" (S k) ;;
          Parsed (Members l) j
        else
          let j := skip s is_bare k in let w := part s k j in
          if negb (is_short (String.length w) longest) then Stuck k "the number is too long" else
          match word w (quick_spelled w) with
          | Some v => if match v with Number _ _ => is_json_number w | _ => true end then Parsed v j
                      else Stuck k "expected a JSON value"
          | None => Stuck k "expected a JSON value"
          end
    end.

  (** * Soundness *)

  (** The parser follows the rule, and gives something that is related by [R] to what the rule reads. *)
  Definition follows {A B} (R : A -> B -> Prop) (r : rule A) (parser : nat -> parsed B) : Prop :=
    forall i b j, parser i = Parsed b j -> exists a, r i a j /\ R a b.

  Lemma peek_sound i c k : peek i = Parsed c k -> sign s i c (S k).
  Proof.
    unfold peek, sign. cbv zeta. destruct (is_blank (char s i)) eqn:Blank; [destruct (is_short _ _); [|easy]|];
      intros [= <- <-]; [easy|].
    unfold skip. destruct (_ - i); cbn [skip_up_to]; now rewrite ?Blank.
  Qed.

  Lemma read_characters_sound fuel : forall i done w j, read_characters fuel i done = Parsed w j ->
    exists rest, characters s i rest j /\ w = fold_left (fun later u => u ++ later) done rest.
  Proof.
    assert (Concat : forall done l w, l <> [] -> String.concat "" l = w ->
              String.concat "" (rev_append done l) = fold_left (fun later u => u ++ later) done w).
    { induction done; intros l w Some <-; [easy|]. apply IHdone; [easy|]. now destruct l. }
    induction fuel as [|fuel IH]; intros i done w j; [easy|]. cbn [read_characters].
    destruct (Ascii.eqb_spec (char s (skip s is_plain i)) """").
    - destruct (is_short _ _); [|easy]. intros [= <- <-]. eexists. split; [now apply last_run|].
      destruct done; [easy|]. now apply Concat.
    - destruct (escape s _) as [[u k]|] eqn:Escape; [|easy]. intros (rest & Rest & ->)%IH.
      eexists. split; [eapply run_and_escape; eauto|easy].
  Qed.

  Lemma read_string_sound i k w j : sign s i """"%char k -> read_string k = Parsed w j -> quoted s i w j.
  Proof. intros Sign (rest & Rest & ->)%read_characters_sound. now exists k. Qed.

  (** Takes the next [read] or test of a character in the goal apart. *)
  Ltac step :=
    match goal with
    | |- match peek ?i with _ => _ end = _ -> _ =>
        let E := fresh "Sign" in destruct (peek i) eqn:E; [apply peek_sound in E|easy]
    | |- (if negb (?a =? ?b)%char then _ else _) = _ -> _ => destruct (Ascii.eqb_spec a b) as [->|]; [cbn [negb]|easy]
    | |- (if (?a =? ?b)%char then _ else _) = _ -> _ => destruct (Ascii.eqb_spec a b) as [->|]
    | |- match ?parser with Parsed _ _ => _ | _ => _ end = _ -> _ =>
        let E := fresh "Read" in destruct parser eqn:E; [|easy]
    end.

  Lemma read_commas_sound {A B} (R : A -> B -> Prop) r item close : follows R r item ->
    forall fuel i done found j, read_commas item close fuel i done = Parsed found j ->
    exists l rest, commas s r close i l j /\ Forall2 R l rest /\ found = rev_append done rest.
  Proof.
    intros Item. induction fuel as [|fuel IH]; intros i done found j; [easy|]. cbn [read_commas].
    step. apply Item in Read as (first & First & Related). do 2 step; [|step; [|easy]].
    - intros (l & rest & ? & ? & ->)%IH. exists (first :: l), (a :: rest). eauto using more_items.
    - intros [= <- <-]. exists [first], [a]. eauto using last_item.
  Qed.

  Lemma read_list_sound {A B} (R : A -> B -> Prop) r item open close i k found j : follows R r item ->
    sign s i open k -> read_list item close k = Parsed found j ->
    exists l, bracketed s open close r i l j /\ Forall2 R l found.
  Proof.
    intros Item Open. unfold read_list, bracketed. do 2 step.
    - intros [= <- <-]. exists []. eauto 6.
    - intros (l & rest & ? & ? & ->)%(read_commas_sound R r _ _ Item). eauto 6.
  Qed.

  Lemma read_member_sound {B} (R : string -> json -> B -> Prop) r value : (forall key, follows (R key) r (value key)) ->
    follows (fun m n => fst m = fst n /\ R (fst m) (snd m) (snd n)) (keyed_value s r) (read_member value).
  Proof.
    intros Value i b j. unfold read_member. do 6 step. intros [= <- <-]. apply Value in Read0 as (v & ? & ?).
    eexists (_, v). split; [|easy]. do 2 eexists. eauto using read_string_sound.
  Qed.

  Theorem read_value_sound depth : forall longest, follows eq (json_value s depth) (read_value depth longest).
  Proof.
    induction depth as [|depth IH]; intros longest i v j; [easy|]. cbn [read_value]. intros Result. exists v.
    split; [|easy]. revert Result. do 2 step; [|step; [|step]].
    - step. destruct (is_too_long _ _ _); [easy|]. intros [= <- <-].
      split; [eauto using read_string_sound|apply quick_spelled_correct].
    - step. intros [= <- <-]. destruct (read_list_sound _ _ _ _ _ _ _ _ _ (IH _) Sign Read) as (l & List & Same).
      replace a with l; [easy|]. clear - Same. induction Same; congruence.
    - step. intros [= <- <-].
      destruct (read_list_sound _ _ _ _ _ _ _ _ _ (read_member_sound (fun _ => eq) _ _ (fun _ => IH _)) Sign Read)
        as (l & List & Same).
      replace a with l; [easy|]. clear - Same. induction Same as [|[] [] ? ? []]; cbn in *; congruence.
    - destruct Sign as [_ [= ->]]. destruct (negb _); [easy|]. rewrite quick_spelled_correct.
      destruct (word _ _) as [found|] eqn:Word; [|easy].
      destruct (match found with Number _ _ => _ | _ => _ end); [|easy].
      intros [= <- <-]. destruct found; try easy; revert Word; unfold word;
        destruct (spelled _); repeat destruct (among _ _); easy.
  Qed.
End Parser.

(** * Whole files *)

Fixpoint after_marks (s : string) (fuel i : nat) : nat :=
  match fuel with
  | S fuel => if String.eqb (part s i (3 + i)) (utf8 0xFEFF) then after_marks s fuel (3 + i) else i
  | O => i
  end.

(** What [parser] reads in [file], or the cause of its refusal. *)
Definition parse {A} (parser : string -> nat -> parsed A) (file : string) : A + string :=
  match text_of file with
  | None => inr "it is not valid text; save it as UTF-8"
  | Some s =>
      let first := skip s (is_in "128" "255") 0 in
      match (if after_marks s first 0 =? first then
              read a to j by parser s first ;; read c to k by peek s j ;;
              if k =? String.length s then Parsed a k else Stuck k "expected the end of the file"
            else Stuck 0 "expected a JSON value") with
      | Parsed a _ => inl a
      | Stuck place cause => inr ("byte " ++ decimal (Z.of_nat (S place)) ++ ": " ++ cause)
      end
  end.

Theorem parse_sound {A} (R : json -> A -> Prop) parser file a : (forall s, follows R (json_value s 65) (parser s)) ->
  parse parser file = inl a -> exists v, unique (holds file) v /\ R v a.
Proof.
  intros Follows. unfold parse. destruct (text_of file) as [s|] eqn:Text; [|easy]. apply text_of_correct in Text.
  cbv zeta. destruct (_ =? _); [|easy]. destruct (parser s _) as [b j|] eqn:Read; [|easy].
  destruct (peek s j) as [c k|] eqn:End; [|easy]. destruct (Nat.eqb_spec k (String.length s)); [|easy]. intros [= <-].
  apply peek_sound in End as [_ [= ->]]. apply Follows in Read as (v & Value & Related).
  exists v. split; [|easy]. apply one_value. subst s. now exists j.
Qed.

Definition parse_json (longest : Z) : string -> json + string := parse (fun s => read_value s 65 longest).

Corollary parse_json_sound longest file v : parse_json longest file = inl v -> unique (holds file) v.
Proof. intros (? & ? & <-)%(parse_sound eq); [easy|]. intros. apply read_value_sound. Qed.
