(** Search trees, given as lists of nodes in preorder.

    If each split covers its case and each leaf bounds its case, the least leaf bounds the root. *)

From Unitshop Require Export Sums.

Inductive node (split leaf : Type) := Split (s : split) | Leaf (l : leaf).
Arguments Split {split leaf}.
Arguments Leaf {split leaf}.

Section Tree.
  Context {case split leaf : Type}.

  (** The two parts of a case, or [None] if the split breaks a rule. *)
  Variable divide : case -> split -> option (case * case).

  Section Walk.
    (** [None] if the leaf breaks a rule, and [Some None] for an empty case. *)
    Variable judge : case -> leaf -> option (option Q).

    (** [pending] holds the cases that still lack a subtree. The nodes must run out just when it does. *)
    Fixpoint walk (nodes : list (node split leaf)) (pending : list case) (least : option Q) : option (option Q) :=
      match nodes, pending with
      | [], [] => Some least
      | Split s :: rest, c :: later =>
          match divide c s with Some (first, second) => walk rest (first :: second :: later) least | None => None end
      | Leaf l :: rest, c :: later =>
          match judge c l with Some bound => walk rest later (lesser least bound) | None => None end
      | _, _ => None
      end.

    (** [None] if the tree breaks a rule, and [Some None] if every case is empty. *)
    Definition least_leaf (root : case) (nodes : list (node split leaf)) : option (option Q) := walk nodes [root] None.

    (** [holds c] says that one fixed point, of cost [z], lies in case [c]. *)
    Theorem least_leaf_sound (holds : case -> Prop) z root nodes bound :
      (forall c s first second, holds c -> divide c s = Some (first, second) -> holds first \/ holds second) ->
      (forall c l b, holds c -> judge c l = Some b -> below b z) ->
      holds root -> least_leaf root nodes = Some bound -> below bound z.
    Proof.
      intros Covers Bounds Root.
      enough (All : forall pending least,
                Exists holds pending \/ below least z -> walk nodes pending least = Some bound -> below bound z)
        by (apply All; auto).
      induction nodes as [|[s|l] rest IH]; intros [|c later] least; cbn [walk]; try easy;
        rewrite ?Exists_cons, ?Exists_nil.
      - now intros [|] [= <-].
      - destruct (divide c s) as [[first second]|] eqn:Parts; [|easy]. intros Where. apply IH.
        rewrite !Exists_cons. specialize (Covers c s first second). tauto.
      - destruct (judge c l) eqn:Ok; [|easy]. intros Where. apply IH. intuition eauto using below_lesser.
    Qed.
  End Walk.

  (** For the trees in which a leaf's rules do not depend on its case, and some case is sure to have a schedule. *)
  Variable leaf_ok : leaf -> bool.
  (** [None] for an empty case. *)
  Variable leaf_bound : case -> leaf -> option Q.

  Definition tree_bound (root : case) (nodes : list (node split leaf)) : option Q :=
    match least_leaf (fun c l => if leaf_ok l then Some (leaf_bound c l) else None) root nodes with
    | Some bound => bound
    | None => None
    end.

  Theorem tree_bound_sound (holds : case -> Prop) z root nodes b :
    (forall c s first second, holds c -> divide c s = Some (first, second) -> holds first \/ holds second) ->
    (forall c l, holds c -> leaf_ok l = true -> below (leaf_bound c l) z) ->
    holds root -> tree_bound root nodes = Some b -> b <= z.
  Proof.
    intros Covers Bounds Root. unfold tree_bound. destruct (least_leaf _ _ _) eqn:Found; [|easy]. intros ->.
    refine (least_leaf_sound _ holds z _ _ _ Covers _ Root Found). intros c l ? Holds.
    destruct (leaf_ok l) eqn:Ok; [intros [= <-]; auto|easy].
  Qed.
End Tree.
