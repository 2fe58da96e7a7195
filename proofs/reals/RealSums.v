(** Optima for F5 and F6, rationals as reals, and finite sums of reals. *)

From Coq Require Export Qreals RIneq Rfunctions Exp_prop Rpower Lra.
From Unitshop Require Export RealProblem Sums.

Definition real_cost I f (s : schedule) : R := real_price I f (completion s).
Definition real_lower_bound I f (b : R) : Prop := forall s, feasible I s -> (b <= real_cost I f s)%R.
Definition real_optimal I f (s : schedule) : Prop := feasible I s /\ real_lower_bound I f (real_cost I f s).

(** [lra] and [nra] are for the rationals, as in the rest of the proofs. *)
Ltac linear := Lra.lra.
Ltac nonlinear := Lra.nra.

Global Instance Q2R_proper : Proper (Qeq ==> eq) Q2R.
Proof. exact Qeq_eqR. Qed.

Lemma Q2R_Z z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. cbn. field. Qed.

Lemma Q2R_0 : Q2R 0 = 0%R.
Proof. apply (Q2R_Z 0). Qed.

Lemma Q2R_1 : Q2R 1 = 1%R.
Proof. apply (Q2R_Z 1). Qed.

Lemma Q2R_red q : Q2R (Qred q) = Q2R q.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Global Hint Rewrite Q2R_red Q2R_plus Q2R_minus Q2R_mult Q2R_opp Q2R_0 Q2R_1 : to_reals.

(** Turn each comparison of rationals among the hypotheses into one of reals, and move [Q2R] inward. *)
Ltac to_reals := repeat match goal with
  | H : (_ <= _)%Q |- _ => apply Qle_Rle in H
  | H : (_ < _)%Q |- _ => apply Qlt_Rlt in H
  | H : _ == _ |- _ => apply Qeq_eqR in H
  end; autorewrite with to_reals in *.

Local Open Scope R_scope.

Section Sums.
  Context {A : Type}.
  Implicit Types (g h : A -> R) (l : list A).

  Lemma real_sum_nil g : real_sum g [] = 0.
  Proof. reflexivity. Qed.

  Lemma real_sum_cons g a l : real_sum g (a :: l) = g a + real_sum g l.
  Proof. reflexivity. Qed.

  Ltac along l := induction l; cbn [app]; rewrite ?real_sum_cons, ?real_sum_nil.

  Lemma real_sum_app g l l' : real_sum g (l ++ l') = real_sum g l + real_sum g l'.
  Proof. along l; linear. Qed.

  Lemma real_sum_le g h l : (forall a, In a l -> g a <= h a) -> real_sum g l <= real_sum h l.
  Proof. along l; intros L; [linear|]. apply Rplus_le_compat; auto with datatypes. Qed.

  Lemma real_sum_ext g h l : (forall a, In a l -> g a = h a) -> real_sum g l = real_sum h l.
  Proof. intros E. apply Rle_antisym; apply real_sum_le; intros a ->%E; linear. Qed.

  Lemma real_sum_add g h l : real_sum (fun a => g a + h a) l = real_sum g l + real_sum h l.
  Proof. along l; linear. Qed.

  Lemma real_sum_sub g h l : real_sum (fun a => g a - h a) l = real_sum g l - real_sum h l.
  Proof. along l; linear. Qed.

  Lemma real_sum_scale k g l : real_sum (fun a => k * g a) l = k * real_sum g l.
  Proof. along l; linear. Qed.

  Lemma real_sum_zero g l : (forall a, In a l -> g a = 0) -> real_sum g l = 0.
  Proof. intros ->%real_sum_ext. along l; linear. Qed.

  Lemma real_sum_permutation g l l' : Permutation l l' -> real_sum g l = real_sum g l'.
  Proof. induction 1; rewrite ?real_sum_cons; linear. Qed.

  Lemma Q2R_sum (q : A -> Q) l : Q2R (sum q l) = real_sum (fun a => Q2R (q a)) l.
  Proof. along l; [apply Q2R_0|]. rewrite sum_cons, Q2R_plus. linear. Qed.
End Sums.

Lemma real_sum_map {A B} (h : A -> B) g l : real_sum g (map h l) = real_sum (fun a => g (h a)) l.
Proof. induction l; cbn [map]; rewrite ?real_sum_cons; [easy|linear]. Qed.

Lemma real_sum_swap {A B} (g : A -> B -> R) l l' :
  real_sum (fun a => real_sum (g a) l') l = real_sum (fun b => real_sum (fun a => g a b) l) l'.
Proof. induction l; [now rewrite (real_sum_zero _ l')|]. now rewrite real_sum_cons, IHl, <- real_sum_add. Qed.

Lemma real_sum_upto g k : real_sum g (upto (S k)) = real_sum g (upto k) + g (S k).
Proof. unfold upto. rewrite seq_S, real_sum_app. cbn. ring. Qed.

Lemma real_sum_single g k n :
  real_sum (fun i => if k =? i then g i else 0) (upto n) = if between 1 n k then g k else 0.
Proof.
  unfold between. induction n as [|n IH]; [|rewrite real_sum_upto, IH]; cases; subst; lia || now cbn || linear.
Qed.
