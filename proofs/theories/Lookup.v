(** Finding the first item of a list whose key is large enough, in log n steps.

    The items are the leaves of a balanced tree, and each fork knows the greatest key on its left.
    The keys may be far apart, and need not be sorted. *)

From Unitshop Require Export Fractions.

(** A test that large keys pass. *)
Definition upward (test : Q -> bool) : Prop := forall x y, x <= y -> test x = true -> test y = true.

Section Lookup.
  Context {A : Type}.

  Inductive key_tree := Keyed (key : Q) (item : A) | Fork (earlier : key_tree) (top : Q) (later : key_tree).

  (** A tree with its greatest key, or [None] if there are no items. *)
  Definition lookup := option (key_tree * Q).

  Definition join_lookups (a b : lookup) : lookup :=
    match a, b with Some (l, x), Some (r, y) => Some (Fork l x r, Qmax x y) | None, c | c, None => c end.

  Definition lookup_by (key : A -> Q) : list A -> lookup :=
    balanced join_lookups None (fun a => Some (Keyed (key a) a, key a)).

  Fixpoint first_leaf (test : Q -> bool) (t : key_tree) : option A :=
    match t with
    | Keyed key item => if test key then Some item else None
    | Fork earlier top later => if test top then first_leaf test earlier else first_leaf test later
    end.

  Definition first_passing (test : Q -> bool) (items : lookup) : option A :=
    match items with Some (t, _) => first_leaf test t | None => None end.

  Lemma find_app (test : A -> bool) l l' : find test (l ++ l') = if existsb test l then find test l else find test l'.
  Proof. induction l; cbn; [easy|]. now destruct (test a). Qed.

  Theorem first_passing_finds key test l : upward test ->
    first_passing test (lookup_by key l) = find (fun a => test (key a)) l.
  Proof.
    intros Up. set (passes := fun a => test (key a)).
    enough (Both : match lookup_by key l with
                   | Some (t, top) => first_leaf test t = find passes l /\ test top = existsb passes l
                   | None => l = []
                   end) by (destruct (lookup_by key l) as [[]|]; [apply Both|now subst]).
    apply (balanced_induction _ _ _ (fun l (b : lookup) => match b with
             | Some (t, top) => first_leaf test t = find passes l /\ test top = existsb passes l
             | None => l = [] end)); [easy|intros; cbn; now rewrite orb_false_r|].
    intros u v [[t x]|] [[t' y]|]; cbn [join_lookups]; [|intros ? ->; now rewrite app_nil_r|now intros ->..].
    intros [Left X] [Right Y]. rewrite find_app, existsb_app, <- X, <- Y. cbn [first_leaf].
    split; [now destruct (test x)|]. apply eq_true_iff_eq. rewrite orb_true_iff. split.
    - destruct (Q.max_dec x y) as [E|E]; [left|right]; apply (Up (Qmax x y)); easy || lra.
    - intros [|]; [apply (Up x)|apply (Up y)]; auto using Q.le_max_l, Q.le_max_r.
  Qed.
End Lookup.

Arguments lookup : clear implicits.

Lemma at_least_upward t : upward (qle t).
Proof. intros x y. rewrite !qle_eq, !Qle_bool_iff. lra. Qed.

Lemma above_upward t : upward (fun key => negb (qle key t)).
Proof. intros x y. rewrite !qle_eq, !negb_true_iff, !Qleb_false. lra. Qed.
