(** Arithmetic on the rows of an integer program, and the three ways in which rows imply a row: they add up to it, it
    is their sum rounded, or it holds on both sides of a split.

    The terms of a row are kept in the order of their variables and without zeros, so that rows are added by merging. No
    proof needs that order: without it a comparison could only fail. *)

From Unitshop Require Export Programs Sums Table.

Definition is_zero (q : Q) : bool := (Qnum q =? 0)%Z.
Definition is_positive (q : Q) : bool := negb (Qnum q <=? 0)%Z.
Definition is_integral (q : Q) : bool := (QDen q =? 1)%Z || is_integerb q.

Lemma is_zero_spec q : BoolSpec (q == 0) (~ q == 0) (is_zero q).
Proof. unfold is_zero, Qeq. cbn. destruct (Z.eqb_spec (Qnum q) 0); constructor; lia. Qed.

Lemma is_positive_spec q : BoolSpec (0 < q) (q <= 0) (is_positive q).
Proof. unfold is_positive, Qlt, Qle. cbn. destruct (Z.leb_spec (Qnum q) 0); constructor; lia. Qed.

Lemma is_integral_sound q : is_integral q = true -> is_integer q.
Proof. intros [One%Z.eqb_eq|?%is_integerb_iff]%orb_true_iff; [|easy]. exists (Qnum q). unfold Qeq. now rewrite One. Qed.

(** * Terms *)

(** [done] holds the output so far, last term first. *)
Fixpoint merge_terms (l : terms) : terms -> terms -> terms :=
  match l with
  | [] => fun l' done => rev_append done l'
  | a :: rest =>
      fix along l' done :=
        match l' with
        | [] => rev_append done l
        | b :: rest' =>
            match (fst a ?= fst b)%nat with
            | Lt => merge_terms rest l' (a :: done)
            | Gt => along rest' (b :: done)
            | Eq => let c := qadd (snd a) (snd b) in
                    merge_terms rest rest' (if is_zero c then done else (fst a, c) :: done)
            end
        end
  end.
Definition add_terms (l l' : terms) : terms := merge_terms l l' [].
Definition scale_terms (k : Q) : terms -> terms := mapped (fun t => (fst t, k * snd t)).

Definition tidy (l : terms) : terms :=
  if all_neighbours (fun a b => (fst a <? fst b)%nat) l && forallb (fun t => negb (is_zero (snd t))) l then l
  else balanced add_terms [] (fun t => if is_zero (snd t) then [] else [t]) l.

Fixpoint same_terms (l l' : terms) : bool :=
  match l, l' with
  | [], [] => true
  | a :: rest, b :: rest' => (fst a =? fst b) && (snd a ==? snd b) && same_terms rest rest'
  | _, _ => false
  end.

Section Terms.
  Variable x : nat -> Q.

  Lemma dot_nil : dot x [] == 0.
  Proof. reflexivity. Qed.

  Lemma dot_cons t l : dot x (t :: l) == snd t * x (fst t) + dot x l.
  Proof. apply (sum_cons (fun t => snd t * x (fst t))). Qed.

  Lemma dot_app l l' : dot x (l ++ l') == dot x l + dot x l'.
  Proof. apply sum_app. Qed.

  Lemma dot_rev_append done : forall l, dot x (rev_append done l) == dot x done + dot x l.
  Proof. induction done; intros; cbn [rev_append]; rewrite ?IHdone, ?dot_cons, ?dot_nil; ring. Qed.

  Lemma dot_add l l' : dot x (add_terms l l') == dot x l + dot x l'.
  Proof.
    enough (All : forall done, dot x (merge_terms l l' done) == dot x done + dot x l + dot x l')
      by (unfold add_terms; rewrite All, dot_nil; ring).
    revert l'. induction l as [|a l IH]; [|induction l' as [|b l' IH']]; intros; cbn [merge_terms] in *;
      try (rewrite dot_rev_append, dot_nil; ring).
    destruct (Nat.compare_spec (fst a) (fst b)) as [Same| |];
      [|rewrite IH, !dot_cons; ring|rewrite IH', !dot_cons; ring].
    cbv zeta. rewrite IH, !dot_cons, <- Same.
    destruct (is_zero_spec (qadd (snd a) (snd b))) as [Zero|]; [rewrite qadd_eq in Zero; nra|].
    rewrite dot_cons. cbn [fst snd]. rewrite qadd_eq. ring.
  Qed.

  Lemma dot_scale k l : dot x (scale_terms k l) == k * dot x l.
  Proof.
    unfold scale_terms, dot. rewrite mapped_map, sum_map, <- sum_scale. apply sum_ext. intros. cbn [fst snd]. ring.
  Qed.

  Lemma dot_tidy l : dot x (tidy l) == dot x l.
  Proof.
    unfold tidy. destruct (_ && _); [easy|].
    apply (balanced_induction _ _ _ (fun l b => dot x b == dot x l)); [easy|..].
    - intros t. destruct (is_zero_spec (snd t)) as [Zero|]; [|easy]. rewrite dot_cons, Zero. ring.
    - intros ? ? ? ? A B. now rewrite dot_add, dot_app, A, B.
  Qed.

  Lemma dot_same l : forall l', same_terms l l' = true -> dot x l == dot x l'.
  Proof.
    induction l as [|a l IH]; intros [|b l']; try easy. cbn [same_terms].
    intros [[Index%Nat.eqb_eq Factor%Qeq_bool_iff]%andb_true_iff Rest%IH]%andb_true_iff.
    now rewrite !dot_cons, Index, Factor, Rest.
  Qed.
End Terms.

(** * Rows *)

Definition tidy_row (r : row) : row := Row (sense r) (side r) (tidy (terms_of r)).

(** For [k] other than 0. *)
Definition scale_row (k : Q) (r : row) : row :=
  Row (if is_positive k then sense r else match sense r with AtMost => AtLeast | AtLeast => AtMost | s => s end)
      (k * side r) (scale_terms k (terms_of r)).

Definition add_rows (r r' : row) : option row :=
  match sense r, sense r' with
  | AtMost, AtLeast | AtLeast, AtMost => None
  | Exactly, s | s, _ => Some (Row s (qadd (side r) (side r')) (add_terms (terms_of r) (terms_of r')))
  end.

(** Whether every value of its terms that obeys [r] obeys [r'] too. *)
Definition is_tighter (r r' : row) : bool :=
  match sense r, sense r' with
  | Exactly, Exactly => side r ==? side r'
  | (AtMost | Exactly), AtMost => side r <=? side r'
  | (AtLeast | Exactly), AtLeast => side r' <=? side r
  | _, _ => false
  end.

Definition zero_row : row := Row Exactly 0 [].
Definition is_absurd (r : row) : bool := match terms_of r with [] => negb (is_tighter zero_row r) | _ => false end.
Definition dominates (r r' : row) : bool := is_absurd r || is_tighter r r' && same_terms (terms_of r) (terms_of r').

Section Rows.
  Variable x : nat -> Q.

  Lemma obeys_tidy r : obeys x (tidy_row r) <-> obeys x r.
  Proof. unfold obeys. cbn [tidy_row sense side terms_of]. destruct (sense r); now rewrite dot_tidy. Qed.

  Lemma obeys_scaled k r : obeys x r -> obeys x (scale_row k r).
  Proof.
    unfold obeys. cbn [scale_row sense side terms_of].
    destruct (is_positive_spec k), (sense r); rewrite dot_scale; nra.
  Qed.

  Lemma obeys_added r r' total : add_rows r r' = Some total -> obeys x r -> obeys x r' -> obeys x total.
  Proof.
    unfold add_rows, obeys. destruct (sense r), (sense r'); try easy; intros [= <-]; cbn [sense side terms_of];
      rewrite dot_add, qadd_eq; lra.
  Qed.

  Lemma absurd_is_broken r : is_absurd r = true -> ~ obeys x r.
  Proof.
    unfold is_absurd, obeys, is_tighter. destruct (terms_of r); [|easy]. cbn [zero_row sense side].
    pose proof (dot_nil x).
    destruct (sense r); intros Test%negb_true_iff; try apply Qeq_bool_neq in Test; tests; lra.
  Qed.

  Lemma obeys_dominated r r' : dominates r r' = true -> obeys x r -> obeys x r'.
  Proof.
    intros [?%absurd_is_broken|[Tighter ?%(dot_same x)]%andb_true_iff]%orb_true_iff; [easy|]. revert Tighter.
    unfold is_tighter, obeys. destruct (sense r), (sense r'); try easy; intros; tests; lra.
  Qed.
End Rows.

(** * What holds at integer points *)

Section Integers.
  Variable is_integer_variable : nat -> bool.

  Definition is_integer_valued : terms -> bool := forallb (fun t => is_integer_variable (fst t) && is_integral (snd t)).

  Definition round_row (r : row) : option row :=
    if is_integer_valued (terms_of r)
    then Some (Row (sense r)
                   match sense r with AtMost => floor (side r) | AtLeast => - floor (- side r) | _ => side r end
                   (terms_of r))
    else None.

  Definition is_split (low high : row) : bool :=
    match sense low, sense high with
    | AtMost, AtLeast => same_terms (terms_of low) (terms_of high) && is_integer_valued (terms_of low) &&
                         is_integral (side low) && (side high ==? side low + 1)
    | _, _ => false
    end.

  Variable x : nat -> Q.
  Hypothesis Integer : forall i, is_integer_variable i = true -> is_integer (x i).

  Lemma dot_integer l : is_integer_valued l = true -> is_integer (dot x l).
  Proof.
    unfold is_integer_valued. rewrite forallb_forall. intros All. apply sum_integer.
    intros t [[u U]%Integer [v V]%is_integral_sound]%All%andb_true_iff. exists (v * u)%Z.
    now rewrite inject_Z_mult, U, V.
  Qed.

  Lemma obeys_rounded r rounded : round_row r = Some rounded -> obeys x r -> obeys x rounded.
  Proof.
    unfold round_row, obeys. destruct (is_integer_valued _) eqn:Whole; [apply dot_integer in Whole|easy].
    intros [= <-]. cbn [sense side terms_of]. destruct (sense r); [now apply floor_greatest|easy|]. intros.
    enough (0 - dot x (terms_of r) <= floor (- side r)) by lra.
    apply floor_greatest; [apply integer_sub; [apply (integer_nat 0)|easy]|lra].
  Qed.

  Lemma obeys_one_side low high : is_split low high = true -> obeys x low \/ obeys x high.
  Proof.
    unfold is_split, obeys. destruct (sense low), (sense high); try easy. rewrite !andb_true_iff.
    intros [[[?%(dot_same x) ?%dot_integer] ?%is_integral_sound] ?%Qeq_bool_iff].
    destruct (Qlt_le_dec (dot x (terms_of low)) (side low + 1)); [left; now apply integer_gap|right; lra].
  Qed.
End Integers.
