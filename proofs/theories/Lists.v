(** List functions that need no deep recursion.

    Extracted to OCaml, the standard [length], [map], [seq] and [fold_right] use one stack frame for
    each item, and overflow the stack well before a million. The checker uses these in their place. *)

From Coq Require Export Arith Bool List Lia.
Import ListNotations.

Definition size {A} (l : list A) : nat := fold_left (fun k _ => S k) l O.

Lemma size_length {A} (l : list A) : size l = length l.
Proof. apply fold_left_length. Qed.

(** [fold_right], as two loops. The first notes in [earlier] where each eight items begin, and the second takes these
    from the last to the first. That leaves an eighth of the garbage that a reversed list would. *)
Section FoldBack.
  Context {A B : Type} (step : A -> B -> B) (zero : B).

  Definition fold_eight (b : B) (l : list A) : B :=
    match l with
    | s :: t :: u :: v :: w :: x :: y :: z :: _ =>
        step s (step t (step u (step v (step w (step x (step y (step z b)))))))
    | _ => b
    end.

  Fixpoint fold_after (earlier : list (list A)) (l : list A) : B :=
    match l with
    | _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: rest => fold_after (l :: earlier) rest
    | _ => fold_left fold_eight earlier (fold_right step zero l)
    end.
  Definition fold_back (l : list A) : B := fold_after [] l.

  Lemma fold_back_right l : fold_back l = fold_right step zero l.
  Proof.
    enough (All : forall l earlier, fold_after earlier l = fold_left fold_eight earlier (fold_right step zero l))
      by apply All.
    clear l. fix All 1. intros l earlier. do 8 (destruct l as [|? l]; [reflexivity|]). apply (All l).
  Qed.
End FoldBack.

Definition mapped {A B} (f : A -> B) : list A -> list B := fold_back (fun a rest => f a :: rest) [].

Lemma mapped_map {A B} (f : A -> B) l : mapped f l = map f l.
Proof. apply fold_back_right. Qed.

Definition joined {A} : list (list A) -> list A := fold_back (fun l rest => fold_back cons rest l) [].

Fixpoint seq_onto (first count : nat) (rest : list nat) : list nat :=
  match count with O => rest | S k => seq_onto first k (first + k :: rest) end.

Lemma seq_onto_app first count : forall rest, seq_onto first count rest = seq first count ++ rest.
Proof. induction count; intros; [easy|]. cbn [seq_onto]. now rewrite IHcount, seq_S, <- app_assoc. Qed.

Fixpoint same_naturals (l l' : list nat) : bool :=
  match l, l' with [], [] => true | a :: rest, b :: rest' => (a =? b) && same_naturals rest rest' | _, _ => false end.

Lemma same_naturals_equal l : forall l', same_naturals l l' = true -> l = l'.
Proof. induction l as [|a l IH]; intros [|b l']; try easy. now intros [->%Nat.eqb_eq ->%IH]%andb_true_iff. Qed.

(** [test] holds for each item and the next. *)
Fixpoint all_neighbours {A} (test : A -> A -> bool) (l : list A) : bool :=
  match l with a :: (b :: _) as rest => test a b && all_neighbours test rest | _ => true end.

Lemma all_neighbours_iff {A} (test : A -> A -> bool) l :
  all_neighbours test l = true <-> forall before a b after, l = before ++ a :: b :: after -> test a b = true.
Proof.
  induction l as [|a [|b l] IH]; [split; [now intros _ [|? []]|easy]..|].
  change (all_neighbours test (a :: b :: l)) with (test a b && all_neighbours test (b :: l)).
  rewrite andb_true_iff, IH. split.
  - intros [First Rest] [|c before] u v after [= -> E]; [congruence|eauto].
  - intros All. split; [now apply (All [] a b l)|]. intros before u v after E. apply (All (a :: before) u v after).
    now rewrite E.
Qed.

Lemma all_neighbours_nth {A} (test : A -> A -> bool) d l : all_neighbours test l = true ->
  forall i, S i < length l -> test (nth i l d) (nth (S i) l d) = true.
Proof.
  induction l as [|a [|b l] IH]; [cbn; lia..|]. intros [First Rest]%andb_true_iff [|i] L; [easy|].
  apply IH; [easy|]. cbn in *. lia.
Qed.

(** * Joining items in pairs, then pairs of pairs, and so on

    Each item takes part in about log n joins. With merging as the join this is merge sort. With
    addition it keeps a sum of unlike fractions from carrying its long denominator through every step. *)

Section Balanced.
  Context {A B : Type} (join : B -> B -> B) (zero : B) (f : A -> B).

  (** Like the digits of a binary counter: position k is empty or holds the join of 2^k items. *)
  Fixpoint carry (b : B) (digits : list (option B)) : list (option B) :=
    match digits with
    | [] => [Some b]
    | None :: higher => Some b :: higher
    | Some earlier :: higher => None :: carry (join earlier b) higher
    end.

  Fixpoint settle (b : B) (digits : list (option B)) : B :=
    match digits with
    | [] => b
    | None :: higher => settle b higher
    | Some earlier :: higher => settle (join earlier b) higher
    end.

  Definition balanced (l : list A) : B := settle zero (fold_left (fun digits a => carry (f a) digits) l []).

  Lemma balanced_induction (R : list A -> B -> Prop) : R [] zero -> (forall a, R [a] (f a)) ->
    (forall l l' b b', R l b -> R l' b' -> R (l ++ l') (join b b')) -> forall l, R l (balanced l).
  Proof.
    intros Zero One Join.
    pose (holds := fix holds digits l : Prop :=
      match digits with
      | [] => l = []
      | None :: higher => holds higher l
      | Some b :: higher => exists l1 l2, l = l1 ++ l2 /\ holds higher l1 /\ R l2 b
      end).
    assert (Both : forall digits l l' b, holds digits l -> R l' b ->
                     holds (carry b digits) (l ++ l') /\ R (l ++ l') (settle b digits)).
    { induction digits as [|[earlier|] higher IH]; cbn; intros l l' b.
      - intros -> ?. split; [now exists [], l'|easy].
      - intros (l1 & l2 & -> & ? & ?) ?. rewrite <- app_assoc. auto.
      - split; [eauto|now apply IH]. }
    intros l. rewrite <- (app_nil_r l) at 1. apply Both; [|easy].
    induction l using rev_ind; [easy|]. rewrite fold_left_app. now apply Both.
  Qed.
End Balanced.
