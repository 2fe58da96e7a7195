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
  Variable leaf_ok : leaf -> bool.
  (** [None] for an empty case. *)
  Variable leaf_bound : case -> leaf -> option Q.

  (** [pending] holds the cases that still lack a subtree. The nodes must run out just when it does. *)
  Fixpoint walk (nodes : list (node split leaf)) (pending : list case) (least : option Q) : option Q :=
    match nodes, pending with
    | [], [] => least
    | Split s :: rest, c :: later =>
        match divide c s with Some (first, second) => walk rest (first :: second :: later) least | None => None end
    | Leaf l :: rest, c :: later => if leaf_ok l then walk rest later (lesser least (leaf_bound c l)) else None
    | _, _ => None
    end.

  Definition tree_bound (root : case) (nodes : list (node split leaf)) : option Q := walk nodes [root] None.

  (** [holds c] says that one fixed point, of cost [z], lies in case [c]. *)
  Theorem tree_bound_sound (holds : case -> Prop) z root nodes b :
    (forall c s first second, holds c -> divide c s = Some (first, second) -> holds first \/ holds second) ->
    (forall c l, holds c -> leaf_ok l = true -> below (leaf_bound c l) z) ->
    holds root -> tree_bound root nodes = Some b -> b <= z.
  Proof.
    intros Covers Bounds Root.
    enough (All : forall pending least,
              Exists holds pending \/ below least z -> walk nodes pending least = Some b -> b <= z)
      by (apply All; auto).
    induction nodes as [|[s|l] rest IH]; intros [|c later] least; cbn [walk]; try easy;
      rewrite ?Exists_cons, ?Exists_nil.
    - now intros [|] ->.
    - destruct (divide c s) as [[first second]|] eqn:Parts; [|easy]. intros Where. apply IH.
      rewrite !Exists_cons. specialize (Covers c s first second). tauto.
    - destruct (leaf_ok l) eqn:Ok; [|easy]. intros Where. apply IH. intuition auto using below_lesser.
  Qed.
End Tree.
