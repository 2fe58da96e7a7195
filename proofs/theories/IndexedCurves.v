(** Finding a curve's piece without walking past all the earlier ones.

    When every job has the same curve, a table gives for each integer time the rest of the curve from
    that time on. A cost of k pieces then takes about log n steps to evaluate, and not k. *)

From Unitshop Require Export Curves Table.

Definition same_pieces (f g : curve) (c : Q) : Prop :=
  left_piece f c = left_piece g c /\ right_piece f c = right_piece g c.

(** [rest_from a] is the curve [whole], perhaps without some pieces that end before [a]. *)
Record indexed_curve := {
  whole : curve; rest_from : Q -> curve;
  rest_agrees : forall a c, a <= c -> same_pieces (rest_from a) whole c }.

Definition unindexed (f : curve) : indexed_curve :=
  {| whole := f; rest_from := fun _ => f; rest_agrees := fun _ _ _ => conj eq_refl eq_refl |}.

Fixpoint drop_before (a : Q) (f : curve) : curve :=
  match f with Until b _ rest => if b <? a then drop_before a rest else f | Last _ => f end.

Definition rests (n : nat) (f : curve) : table curve := scan n (fun t : nat => drop_before t) f.

Lemma drop_before_agrees a f c : a <= c -> same_pieces (drop_before a f) f c.
Proof.
  intros L. unfold same_pieces. induction f as [|b p f IH]; [easy|]. cbn [drop_before].
  destruct (Qleb_spec a b); cbn [negb]; [easy|]. cbn [left_piece right_piece]. cases; easy || lra.
Qed.

Lemma rests_agree n f a c : a <= c -> same_pieces (get (rests n f) (Nat.min (to_nat a) n)) f c.
Proof.
  intros L. apply (scan_induction (fun (t : nat) g => t = O \/ t <= c -> same_pieces g f c)); [easy| |].
  - intros t g IH [|T]; [easy|]. destruct (drop_before_agrees (S t) g c T), IH; [rewrite nat_S in T; lra|].
    split; congruence.
  - unfold to_nat. destruct (Z.le_gt_cases (Qfloor a) 0); [left; lia|right].
    apply Qle_trans with (floor a); [|pose proof (floor_bounds a); lra]. unfold Q_of_nat, floor. rewrite <- Zle_Qle.
    lia.
Qed.

(** The curve with an index of the times up to [n]. *)
Definition indexed (n : nat) (f : curve) : indexed_curve :=
  match f with
  | Last _ => unindexed f
  | Until _ _ _ =>
      let index := rests n f in
      {| whole := f; rest_from := fun a => get index (Nat.min (to_nat a) n); rest_agrees := rests_agree n f |}
  end.

Lemma whole_indexed n f : whole (indexed n f) = f.
Proof. now destruct f. Qed.

Lemma left_piece_from f a c : a <= c -> left_piece (rest_from f a) c = left_piece (whole f) c.
Proof. apply rest_agrees. Qed.

Lemma right_piece_from f a c : a <= c -> right_piece (rest_from f a) c = right_piece (whole f) c.
Proof. apply rest_agrees. Qed.
