(** Polynomials with nonnegative coefficients are nondecreasing and convex from 0 on. *)

From Unitshop Require Export Shapes.

Fixpoint derivative_at (p : list Q) (c : Q) : Q :=
  match p with [] => 0 | _ :: rest => polynomial_at rest c + c * derivative_at rest c end.

Definition nonnegative (p : list Q) : bool := forallb (fun a => 0 <=? a) p.

Lemma polynomial_cons a p c : polynomial_at (a :: p) c = a + c * polynomial_at p c.
Proof. reflexivity. Qed.

Global Instance polynomial_at_proper p : Proper (Qeq ==> Qeq) (polynomial_at p).
Proof. intros x y E. induction p; [easy|]. now rewrite !polynomial_cons, IHp, E. Qed.

Lemma polynomial_zero p c : forallb (fun a => a ==? 0) p = true -> polynomial_at p c == 0.
Proof.
  induction p; [easy|]. cbn [forallb]. intros [A Z%IHp]%andb_true_iff. tests. rewrite polynomial_cons, A, Z. ring.
Qed.

Lemma polynomial_facts p x y : nonnegative p = true -> 0 <= x -> x <= y ->
  0 <= polynomial_at p x /\ polynomial_at p x <= polynomial_at p y /\ 0 <= derivative_at p y /\
  derivative_at p x * (y - x) <= polynomial_at p y - polynomial_at p x /\
  polynomial_at p y - polynomial_at p x <= derivative_at p y * (y - x).
Proof.
  intros N X Y. induction p as [|a p IH]; [cbn; lra|]. apply andb_true_iff in N as [A N]. tests.
  rewrite !polynomial_cons. cbn [derivative_at]. destruct (IH N) as (? & ? & ? & ? & ?). clear IH.
  assert (0 <= derivative_at p y * (y - x)) by lra. repeat split; nra.
Qed.

Theorem polynomial_rises p a : nonnegative p = true -> 0 <= a -> rising_from a (polynomial_at p).
Proof. intros N A x y X Y. apply polynomial_facts; easy || lra. Qed.

Theorem polynomial_tangents p a b : nonnegative p = true -> 0 <= a ->
  tangents a b (polynomial_at p) (derivative_at p) (derivative_at p).
Proof. intros N A. split; intros; [apply polynomial_facts; easy || lra..|lra]. Qed.
