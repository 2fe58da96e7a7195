(** Arithmetic that spares work on the fractions that the checker mostly meets: integers, and
    fractions over one denominator.

    Coq's [+] multiplies the denominators, so a long sum must be reduced, and [Qred] takes a gcd. *)

From Unitshop Require Export Numbers.

(** The denominator of the sum is that of [a] or [b], or else the sum is in lowest terms. *)
Definition qadd (a b : Q) : Q :=
  if (QDen a =? QDen b)%Z then (Qnum a + Qnum b) # Qden a
  else if (QDen a =? 1)%Z || (QDen b =? 1)%Z then a + b else Qred (a + b).

Definition qsub (a b : Q) : Q := qadd a (- b).

Definition qle (a b : Q) : bool := if (QDen a =? QDen b)%Z then (Qnum a <=? Qnum b)%Z else a <=? b.

Lemma qadd_eq a b : qadd a b == a + b.
Proof.
  unfold qadd. destruct (Z.eqb_spec (QDen a) (QDen b)) as [E|]; [|destruct (_ || _); [easy|apply Qred_correct]].
  unfold Qeq. cbn [Qplus Qnum Qden]. rewrite Pos2Z.inj_mul, E. ring.
Qed.

Lemma qsub_eq a b : qsub a b == a - b.
Proof. apply qadd_eq. Qed.

Lemma qle_eq a b : qle a b = (a <=? b).
Proof.
  unfold qle, Qle_bool. destruct (Z.eqb_spec (QDen a) (QDen b)) as [->|]; [|easy].
  apply eq_true_iff_eq. rewrite !Z.leb_le. now apply Z.mul_le_mono_pos_r.
Qed.

(** Replace these operations in the goal by the plain ones. *)
Ltac plain := repeat first [rewrite qle_eq | rewrite qsub_eq | rewrite qadd_eq | rewrite Qred_correct].
