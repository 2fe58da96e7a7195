(** A small language for saying which JSON a format allows. A shape looks at a value, and gives the
    place and the cause of its first fault, if it has one. Refusals.v writes the formats in it. *)

From Unitshop Require Export Digits Claims.
Local Open Scope string_scope.

Definition fault := option string.
Definition shape := json -> fault.

(** [a ;; b] looks at [b] only if [a] finds no fault. *)
Notation "a ;; b" := (match a with None => b | Some cause => Some cause end) (at level 100, right associativity).
Notation "'require' test 'else' cause" := (if test then @None string else Some cause%string)
  (at level 90, cause at level 80).

Definition in_quotes (s : string) : string := """" ++ s ++ """".
Definition inside (place : string) (f : fault) : fault :=
  match f with Some cause => Some (place ++ ": " ++ cause) | None => None end.

Definition or_null (s : shape) : shape := fun v => if is_null v then None else s v.
Definition a_boolean : shape := fun v => match v with Boolean _ => None | _ => Some "expected true or false" end.
Definition a_string : shape := fun v => match v with Text _ _ => None | _ => Some "expected a string" end.

Definition a_word (words : list string) : shape := fun v =>
  a_string v ;; require is_one_of words v else "expected one of " ++ String.concat ", " words.

(** The exponent is tested first, so that no one computes a vast power of 10. *)
Fixpoint a_number_within (exponent : Z) (v : json) : fault :=
  match v with
  | Number _ e => require Z.leb (Z.abs e) exponent else "the exponent is past the limit of " ++ decimal exponent
  | Text _ spells => a_number_within exponent spells
  | _ => Some "expected a number"
  end.

Definition largest_exponent : Z := 10000.
Definition a_number : shape := a_number_within largest_exponent.

Definition a_number_that (test : Q -> bool) (cause : string) : shape := fun v =>
  a_number v ;; require test (number v) else cause.

Definition a_whole_number : shape := a_number_that is_whole "must be a whole number".
Definition a_positive_number : shape := a_number_that (fun q => negb (Qle_bool q 0)) "must be positive".
Definition a_nonnegative_number : shape := a_number_that (Qle_bool 0) "may not be negative".

Fixpoint first_faulty_item (s : shape) (most k : Z) (l : list json) : fault :=
  match l with
  | [] => None
  | v :: rest =>
      require Z.leb k most else "the list is longer than the limit of " ++ decimal most ++ " items" ;;
      match s v with
      | None => first_faulty_item s most (k + 1) rest
      | found => inside ("item " ++ decimal k) found
      end
  end.

Definition a_list (most : Z) (s : shape) : shape := fun v =>
  match v with Items l => first_faulty_item s most 1 l | _ => Some "expected a list" end.

Definition a_pair (front back : shape) : shape := fun v =>
  match v with Items [a; b] => front a ;; back b | _ => Some "expected a list of two numbers" end.

Fixpoint first_faulty_member (allowed : list (string * shape)) (l : list (string * json)) : fault :=
  match l with
  | [] => None
  | (key, v) :: rest =>
      match find (fun a => String.eqb (fst a) key) allowed with
      | Some (_, s) => inside key (s v)
      | None => Some ("unknown key " ++ in_quotes key)
      end ;;
      require negb (has_key key rest) else "repeated key " ++ in_quotes key ;;
      first_faulty_member allowed rest
  end.

Definition an_object (required : list string) (allowed : list (string * shape)) : shape := fun v =>
  match v with
  | Members l =>
      first_faulty_member allowed l ;;
      match find (fun key => negb (has_key key l)) required with
      | Some key => Some (in_quotes key ++ " is missing")
      | None => None
      end
  | _ => Some "expected an object"
  end.

(** An object whose member [key] chooses its shape. *)
Definition chosen_by (key : string) (choices : list (string * shape)) : shape := fun v =>
  match find (fun c => is_one_of [fst c] v@key) choices with
  | Some (_, s) => s v
  | None => match v with Members _ => inside key (a_word (map fst choices) v@key) | _ => Some "expected an object" end
  end.
