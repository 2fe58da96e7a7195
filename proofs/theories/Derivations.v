(** The steps of a proof in the VIPR format are sound.

    Each step derives a row from earlier ones, under assumptions that are rows too. Fix a point of the program that is
    better than the proof's best solution. Then each derived row holds there, if its assumptions do.

    A weak step needs no rule of its own. It is completed with bounds, and then checked as a plain combination, so
    nothing need be proved of how those are chosen. *)

From Unitshop Require Export Rows.

(** [needs] has the numbers of the assumptions, in increasing order. *)
Record derived := Fact { row_of : row; needs : list nat }.

(** In a weak step, the row with the number [source] gives a bound of [bounded]. *)
Record local_bound := Local { is_lower : bool; bounded : nat; source : nat }.

(** Multipliers are terms whose variables are the numbers of rows. *)
Inductive reason :=
| Assumed | Combined (multipliers : terms) | Weak (locals : list local_bound) (multipliers : terms)
| Rounded (multipliers : terms) | Unsplit (first first_case second second_case : nat) | CutOff.

Fixpoint merge_needs (l : list nat) : list nat -> list nat -> list nat :=
  match l with
  | [] => fun l' done => rev_append done l'
  | a :: rest =>
      fix along l' done :=
        match l' with
        | [] => rev_append done l
        | b :: rest' =>
            match (a ?= b)%nat with
            | Lt => merge_needs rest l' (a :: done) | Eq => merge_needs rest rest' (a :: done)
            | Gt => along rest' (b :: done)
            end
        end
  end.
Definition union (l l' : list nat) : list nat := merge_needs l l' [].
Definition without (k : nat) : list nat -> list nat := fold_back (fun a rest => if a =? k then rest else a :: rest) [].

Lemma in_union k l l' : In k (union l l') <-> In k l \/ In k l'.
Proof.
  enough (All : forall done, In k (merge_needs l l' done) <-> In k done \/ In k l \/ In k l')
    by (unfold union; rewrite All; cbn; tauto).
  revert l'. induction l as [|a l IH]; [|induction l' as [|b l' IH']]; intros; cbn [merge_needs] in *;
    try (rewrite rev_append_rev, in_app_iff, <- in_rev; cbn; tauto).
  destruct (Nat.compare_spec a b) as [->| |]; [rewrite IH..|rewrite IH']; cbn [In]; clear; tauto.
Qed.

Lemma in_without a k l : In a l -> a = k \/ In a (without k l).
Proof.
  unfold without. rewrite fold_back_right. induction l as [|b l IH]; [easy|]. cbn [fold_right In].
  destruct (Nat.eqb_spec b k); cbn [In]; intuition congruence.
Qed.

Definition add_facts (a b : option derived) : option derived :=
  match a, b with
  | Some f, Some g => option_map (fun r => Fact r (union (needs f) (needs g))) (add_rows (row_of f) (row_of g))
  | _, _ => None
  end.

Section Step.
  (** [cutoff] is the row that a better point than the best solution obeys. [global_bound lower i] is the number of the
      row that weak steps take for that bound of variable [i]. *)
  Variables (is_integer_variable : nat -> bool) (cutoff : option row) (global_bound : bool -> nat -> option nat).
  Variable facts : table (option derived).

  Definition combination : terms -> option derived :=
    let nothing := Some (Fact zero_row []) in
    balanced add_facts nothing (fun t =>
      if is_zero (snd t) then nothing else
      option_map (fun f => Fact (scale_row (snd t) (row_of f)) (needs f)) (get facts (fst t))).

  (** The multipliers of the bounds that make up the difference between the terms of [r] and those of [wanted]. *)
  Definition completion_of (locals : list local_bound) (r wanted : row) : terms :=
    let is_upper := match sense r, sense wanted with AtMost, _ | Exactly, AtMost => true | _, _ => false end in
    let for_term '(i, lack) :=
      let lower := xorb is_upper (is_positive lack) in
      let local := find (fun b => (bounded b =? i) && eqb (is_lower b) lower) locals in
      match match local with Some b => Some (source b) | None => global_bound lower i end with
      | Some k => match get facts k with Some (Fact (Row _ _ [(_, a)]) _) => (k, lack / a) | _ => (k, 0) end
      | None => (O, 0)
      end in
    mapped for_term (add_terms (terms_of wanted) (scale_terms (-1) (terms_of r))).

  Definition implying (wanted : row) (found : option derived) : option (list nat) :=
    match found with Some f => if dominates (row_of f) wanted then Some (needs f) else None | None => None end.

  Definition round_fact (found : option derived) : option derived :=
    match found with
    | Some f => option_map (fun r => Fact r (needs f)) (round_row is_integer_variable (row_of f))
    | None => None
    end.

  (** The assumptions of [wanted], which gets the number [k], or [None] if the step is false. *)
  Definition derive (k : nat) (wanted : row) (why : reason) : option (list nat) :=
    match why with
    | Assumed => Some [k]
    | Combined l => implying wanted (combination l)
    | Weak locals l =>
        match combination l with
        | Some f => if dominates (row_of f) wanted then Some (needs f) else
                    implying wanted (add_facts (Some f) (combination (completion_of locals (row_of f) wanted)))
        | None => None
        end
    | Rounded l => implying wanted (round_fact (combination l))
    | Unsplit first a second b =>
        match implying wanted (get facts first), implying wanted (get facts second), get facts a, get facts b with
        | Some l, Some l', Some (Fact u _), Some (Fact v _) =>
            if is_split is_integer_variable u v || is_split is_integer_variable v u
            then Some (union (without a l) (without b l')) else None
        | _, _, _, _ => None
        end
    | CutOff => implying wanted (option_map (fun r => Fact r []) cutoff)
    end.

  (** [assumed k] says that the row with the number [k] holds at [x]. *)
  Variables (x : nat -> Q) (assumed : nat -> Prop).

  Definition holds_under (l : list nat) (r : row) : Prop := (forall k, In k l -> assumed k) -> obeys x r.
  Definition is_true_fact (found : option derived) : Prop :=
    forall f, found = Some f -> holds_under (needs f) (row_of f).
  Definition names_facts : Prop := forall k f, get facts k = Some f -> assumed k <-> obeys x (row_of f).

  Hypothesis Integer : forall i, is_integer_variable i = true -> is_integer (x i).
  Hypothesis Better : forall r, cutoff = Some r -> obeys x r.
  Hypotheses (Named : names_facts) (Known : forall k, is_true_fact (get facts k)).

  Lemma added_is_true a b : is_true_fact a -> is_true_fact b -> is_true_fact (add_facts a b).
  Proof.
    destruct a as [f|], b as [g|]; try easy. cbn [add_facts]. destruct (add_rows _ _) eqn:Sum; [|easy].
    intros F G ? [= <-] All. cbn [needs row_of] in *.
    apply (obeys_added x _ _ _ Sum); [apply F|apply G]; try easy; intros; apply All, in_union; auto.
  Qed.

  Lemma combination_is_true l : is_true_fact (combination l).
  Proof.
    assert (Nothing : is_true_fact (Some (Fact zero_row []))) by (intros ? [= <-] _; apply dot_nil).
    apply (balanced_induction _ _ _ (fun _ => is_true_fact)); auto using added_is_true.
    intros [k a]. cbn [fst snd]. destruct (is_zero a); [easy|]. destruct (get facts k) as [f|] eqn:Found; [|easy].
    intros ? [= <-] All. now apply obeys_scaled, (Known k).
  Qed.

  Lemma implying_sound wanted found l : implying wanted found = Some l -> is_true_fact found -> holds_under l wanted.
  Proof.
    destruct found as [f|]; [cbn [implying]|easy]. destruct (dominates _ _) eqn:Dominates; [|easy].
    intros [= <-] True All. now apply (obeys_dominated x _ _ Dominates), True.
  Qed.

  Lemma rounded_is_true found : is_true_fact found -> is_true_fact (round_fact found).
  Proof.
    destruct found as [f|]; [cbn [round_fact]|easy]. destruct (round_row _ _) eqn:Round; [|easy].
    intros True ? [= <-] All. now apply (obeys_rounded _ x Integer _ _ Round), True.
  Qed.

  Theorem derive_sound k wanted why l : derive k wanted why = Some l -> (assumed k -> obeys x wanted) ->
    holds_under l wanted.
  Proof.
    intros Step Own. revert Step. destruct why as [|?|locals multipliers|?|first a second b|]; cbn [derive].
    - intros [= <-] All. apply Own, All, in_eq.
    - eauto using implying_sound, combination_is_true.
    - pose proof (combination_is_true multipliers) as True. destruct (combination multipliers) as [f|]; [|easy].
      generalize (implying_sound wanted (Some f) l). cbn [implying]. destruct (dominates (row_of f) wanted); [auto|].
      eauto using implying_sound, added_is_true, combination_is_true.
    - eauto using implying_sound, rounded_is_true, combination_is_true.
    - destruct (implying _ (get facts first)) as [here|] eqn:Here; [apply implying_sound in Here|]; try easy.
      destruct (implying _ (get facts second)) as [there|] eqn:There; [apply implying_sound in There|]; try easy.
      destruct (get facts a) as [[u ?]|] eqn:A; [apply Named in A|easy].
      destruct (get facts b) as [[v ?]|] eqn:B; [apply Named in B|easy].
      destruct (_ || _) eqn:Split; [|easy]. intros [= <-] All.
      assert (assumed a \/ assumed b) as [].
      { rewrite A, B.
        apply orb_true_iff in Split as [Split|Split]; apply (obeys_one_side _ x Integer) in Split; tauto. }
      + apply Here. intros i [->|]%(in_without _ a); [easy|]. apply All, in_union. auto.
      + apply There. intros i [->|]%(in_without _ b); [easy|]. apply All, in_union. auto.
    - intros Step. apply (implying_sound _ _ _ Step). destruct cutoff as [r|]; [|easy]. intros ? [= <-] _.
      now apply Better.
  Qed.
End Step.

(** * Tables of facts *)

(** The facts are true for any [assumed] that fits them. That stays so as the table grows. *)
Definition all_true (x : nat -> Q) (facts : table (option derived)) : Prop :=
  forall assumed, names_facts facts x assumed -> forall k, is_true_fact x assumed (get facts k).

Lemma all_true_set x facts k f : all_true x facts -> get facts k = None ->
  (forall assumed, names_facts facts x assumed -> (assumed k -> obeys x (row_of f)) ->
                   holds_under x assumed (needs f) (row_of f)) ->
  all_true x (set facts k (Some f)).
Proof.
  intros All Fresh New assumed Named i.
  assert (Earlier : names_facts facts x assumed).
  { intros j g Found. apply Named. rewrite get_set. cases; congruence. }
  rewrite get_set. cases; [|now apply All]. intros ? [= <-]. apply New, Named; [easy|].
  now rewrite get_set, Nat.eqb_refl.
Qed.

Lemma unassumed_holds x facts k r : all_true x facts -> get facts k = Some (Fact r []) -> obeys x r.
Proof.
  intros All Found. apply (All (fun i => forall f, get facts i = Some f -> obeys x (row_of f))) in Found.
  - now apply Found.
  - intros i f ->. split; [auto|now intros ? ? [= <-]].
Qed.
