(** The mixed-integer program that a proof in the format VIPR states, and what a report on a proof says. The program
    ends with the section CON. A report is true whatever follows that, so the steps of a proof need no grammar here. *)

From Unitshop Require Export Reports.
Local Open Scope string_scope.

(** A term is a variable, counting from 0, and its coefficient. A variable has no bounds but those among the rows. *)
Definition terms := list (nat * Q).
Inductive sense_type := AtMost | Exactly | AtLeast.
Record row := Row { sense : sense_type; side : Q; terms_of : terms }.
Record program := Program {
  names_of : list string; integers : list nat; maximises : bool; aim : terms; rows : list row }.

Definition dot (x : nat -> Q) : terms -> Q := sum (fun t => snd t * x (fst t)).
Definition obeys (x : nat -> Q) (r : row) : Prop :=
  let v := dot x (terms_of r) in
  match sense r with AtMost => v <= side r | Exactly => v == side r | AtLeast => side r <= v end.
Definition is_point (P : program) (x : nat -> Q) : Prop :=
  (forall i, In i (integers P) -> is_integer (x i)) /\ forall r, In r (rows P) -> obeys x r.

(** A reader starts at a position. It gives what it read and the position after that, or else where it failed. *)
Definition reader (A : Type) : Type := nat -> A * nat + nat.
Definition just {A} (a : A) : reader A := fun i => inl (a, i).
Definition and_then {A B} (first : reader A) (next : A -> reader B) : reader B :=
  fun i => match first i with inl (a, j) => next a j | inr j => inr j end.
Notation "a <-- first ; next" := (and_then first (fun a => next))
  (at level 61, first at next level, right associativity).
Fixpoint repeated {A} (item : reader A) (done : list A) (count : nat) : reader (list A) :=
  match count with O => just (rev' done) | S fewer => a <-- item; repeated item (a :: done) fewer end.

Section Grammar.
  Variables (s : string) (spelling : string -> json).

  (** Spaces and control characters divide the words. A word that starts with % makes the rest of its line a comment. *)
  Definition line_end : nat -> nat := skip s (fun c => negb (c =? "010")%char).
  Fixpoint word_start (most i : nat) : nat :=
    let j := skip s (is_in "000" " ") i in
    match most with S fewer => if is_at s "%" j then word_start fewer (line_end j) else j | O => j end.
  Definition token {A} (meaning : string -> option A) : reader A := fun i =>
    let j := word_start (String.length s) i in let k := skip s (is_in "!" "255") j in
    match Nat.ltb j k, meaning (part s j k) with true, Some a => inl (a, k) | _, _ => inr j end.

  Definition one_of {A} (words : list (string * A)) : reader A :=
    token (fun w => option_map snd (find (fun known => fst known =? w) words)).
  Definition keyword (w : string) : reader unit := one_of [(w, tt)].
  Definition as_number (w : string) : option Q := match spelling w with Number q 0 => Some q | _ => None end.
  Definition as_count (w : string) : option nat :=
    if Nat.eqb (skip w is_digit 0) (String.length w)
    then option_map (fun q => Z.to_nat (Qnum q)) (as_number w) else None.
  Definition counted {A} (item : reader A) : reader (list A) := n <-- token as_count; repeated item [] n.

  Definition read_term : reader (nat * Q) := i <-- token as_count; a <-- token as_number; just (i, a).
  Definition read_terms (aim : terms) : reader terms :=
    count <-- token (fun w => if w =? "OBJ" then Some None else option_map Some (as_count w));
    match count with Some n => repeated read_term [] n | None => just aim end.
  Definition read_row (aim : terms) : reader row :=
    name <-- token Some; sense <-- one_of [("L", AtMost); ("E", Exactly); ("G", AtLeast)]; side <-- token as_number;
    l <-- read_terms aim; just (Row sense side l).
  Definition read_program : reader program :=
    ver <-- keyword "VER"; version <-- one_of [("1.0", tt); ("1.1", tt)];
    var <-- keyword "VAR"; names <-- counted (token Some); int <-- keyword "INT"; whole <-- counted (token as_count);
    obj <-- keyword "OBJ"; is_max <-- one_of [("min", false); ("max", true)]; aim <-- counted read_term;
    con <-- keyword "CON"; count <-- token as_count; bounds <-- token as_count;
    rows <-- repeated (read_row aim) [] count; just (Program names whole is_max aim rows).
End Grammar.

Definition is_proof (file : string) : bool := is_at file "V" (word_start file (String.length file) 0).

(** A report on a proof speaks of the values that the objective can take. It may give one, and a bound on all. *)
Definition true_of_values (is_value : Q -> Prop) (is_max : bool) (line : string) (code : nat) : Prop :=
  exists verdict value bound,
    line = "{""verdict"": """ ++ verdict ++ """, ""objective"": " ++ value ++
           (if is_max then ", ""upper_bound"": " else ", ""lower_bound"": ") ++ bound ++ "}" ++ one_byte 10 /\
    null_or is_value value /\ null_or (fun b => forall v, is_value v -> if is_max then v <= b else b <= v) bound /\
    ((verdict, code) = ("optimal", O) /\ value = bound /\ value <> "null" \/
     (verdict, code) = ("proved-infeasible", O) /\ (forall v, ~ is_value v) \/
     In (verdict, code) [("false-claim", 1); ("unproved", 4)]%nat).

Definition true_of_program (file line : string) (code : nat) : Prop := exists P i,
  read_program file spelled O = inl (P, i) /\
  true_of_values (fun v => exists x, is_point P x /\ dot x (aim P) == v) (maximises P) line code.

(** With an instance, the values are the costs of its schedules. No model is mentioned, and so none is trusted. *)
Definition is_cost_on (D : day) (v : Q) : Prop := exists s, allowed D s /\ day_price D (completion s) == v.
Definition true_of_instance (problem : json) (line : string) (code : nat) : Prop :=
  exponential_in problem (unit_in problem) = None /\
  true_of_values (is_cost_on (day_in problem (unit_in problem))) false line code.
