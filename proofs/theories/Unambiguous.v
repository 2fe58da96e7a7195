(** The grammar of Json.v gives a file at most one value. *)

From Coq Require Import Lia.
From Unitshop Require Export Json.
Local Open Scope nat_scope.

Section Grammar.
  Variable s : string.

  Definition decides {A} (r : rule A) : Prop := forall i a j b k, r i a j -> r i b k -> a = b /\ j = k.

  (** The first character that is not blank. *)
  Definition first_from (i : nat) : ascii := char s (skip s is_blank i).

  Lemma sign_decides : decides (sign s).
  Proof. now intros i a j b k [-> ->] [-> ->]. Qed.

  Lemma characters_decide : decides (characters s).
  Proof.
    intros i a j b k First. revert b k.
    induction First as [|i j u next w l -> ? Escape _ IH]; intros b k [|? u' next' w' ? -> ? Escape' Rest];
      subst; try easy.
    rewrite Escape in Escape'. injection Escape' as <- <-. now destruct (IH _ _ Rest) as [-> ->].
  Qed.

  Lemma quoted_decides : decides (quoted s).
  Proof. intros i a j b k (? & [_ ->] & A) (? & [_ ->] & B). exact (characters_decide _ _ _ _ _ A B). Qed.

  Lemma commas_decide {A} (item : rule A) close : close <> ","%char -> decides item -> decides (commas s item close).
  Proof.
    intros Close Item i a j b k First. revert b k.
    induction First as [i a j l Here [? ->]|i a j l rest m Here [? ->] _ IH];
      intros b k [? ? ? There [? ->]|? ? ? ? ? There [? ->] Rest]; destruct (Item _ _ _ _ _ Here There) as [<- <-];
      try (easy || congruence).
    now destruct (IH _ _ Rest) as [-> ->].
  Qed.

  Lemma bracketed_decides {A} (item : rule A) open close : close <> ","%char -> decides item ->
    (forall i a j, item i a j -> first_from i <> close) -> decides (bracketed s open close item).
  Proof.
    intros Close Item Opens i a j b k (? & [_ ->] & First) (? & [_ ->] & Second).
    assert (Full : forall p l q, commas s item close p l q -> close <> first_from p)
      by (intros ? ? ? [] ?; eapply Opens; eauto).
    destruct First as [(-> & E & ->)|First], Second as [(-> & E' & ->)|Second];
      [easy|now apply Full in Second|now apply Full in First|].
    exact (commas_decide _ _ Close Item _ _ _ _ _ First Second).
  Qed.

  Lemma keyed_value_decides value : decides value -> decides (keyed_value s value).
  Proof.
    intros Value i [key v] j [key' v'] k (? & ? & Key & [_ ->] & First) (? & ? & Key' & [_ ->] & Second).
    cbn [fst snd] in *.
    destruct (quoted_decides _ _ _ _ _ Key Key') as [-> ->]. now destruct (Value _ _ _ _ _ First Second) as [-> ->].
  Qed.

  Lemma word_is_bare k v : let w := part s k (skip s is_bare k) in
    word w (spelled w) = Some v -> is_bare (char s k) = true.
  Proof.
    destruct (is_bare (char s k)) eqn:Bare; [easy|]. cbv zeta. replace (part _ _ _) with ""%string; [easy|].
    unfold part, skip. destruct (String.length s - k); cbn [skip_up_to]; rewrite ?Bare, Nat.sub_diag; clear;
      revert k; induction s; intros []; cbn; auto.
  Qed.

  (** The first character tells which kind of value follows. *)
  Lemma value_opens depth i v j : json_value s depth i v j ->
    match v with
    | Items _ => first_from i = "[" | Members _ => first_from i = "{" | Text _ _ => first_from i = """"
    | _ => is_bare (first_from i) = true
    end%char.
  Proof.
    destruct depth; [easy|]. unfold first_from. destruct v; cbn [json_value]; try (intros [-> ?%word_is_bare]; easy);
      [intros [(? & [] & _) _]|intros (? & [] & _)..]; easy.
  Qed.

  Lemma value_decides depth : decides (json_value s depth).
  Proof.
    induction depth as [|depth IH]; [easy|]. intros i a j b k First Second.
    pose proof (value_opens _ _ _ _ First) as A. pose proof (value_opens _ _ _ _ Second) as B.
    destruct a, b; try (rewrite A in B; discriminate B); try (rewrite B in A; discriminate A); clear A B;
      cbn [json_value] in *; try (destruct First as [-> ?], Second as [-> ?]; split; congruence).
    - destruct First as [First ->], Second as [Second ->].
      now destruct (quoted_decides _ _ _ _ _ First Second) as [-> ->].
    - edestruct (bracketed_decides (json_value s depth)) as [-> ->]; [| | |exact First|exact Second|]; try easy.
      intros ? v ? Opens%value_opens Closes. rewrite Closes in Opens. now destruct v.
    - edestruct (bracketed_decides (keyed_value s (json_value s depth))) as [-> ->];
        [|now apply keyed_value_decides| |exact First|exact Second|]; try easy.
      intros ? ? ? (? & ? & (? & [Opens _] & _) & _). unfold first_from. now rewrite <- Opens.
  Qed.
End Grammar.

Theorem one_value file v : holds file v -> unique (holds file) v.
Proof.
  intros Holds. split; [easy|]. destruct Holds as (j & First & _). intros other (k & Second & _).
  apply (value_decides _ _ _ _ _ _ _ First Second).
Qed.
