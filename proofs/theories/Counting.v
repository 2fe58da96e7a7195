(** Counting in lists without repeats. *)

From Unitshop Require Export Orders.

Definition how_many {A} (test : A -> bool) (l : list A) : nat := length (filter test l).

Lemma how_many_sum {A} (test : A -> bool) l : how_many test l == sum (fun a => if test a then 1 else 0) l.
Proof. rewrite <- (sum_filter (fun _ => 1)), sum_const. unfold how_many. ring. Qed.

Lemma pigeonhole (l few : list nat) : NoDup l -> (length few < length l)%nat -> exists a, In a l /\ ~ In a few.
Proof.
  intros N Short. destruct (Forall_Exists_dec _ (fun a => in_dec Nat.eq_dec a few) l) as [All|];
    [|now apply Exists_exists].
  rewrite Forall_forall in All. apply NoDup_incl_length in All; [lia|easy].
Qed.

Lemma NoDup_map_injective {A B} (h : A -> B) l :
  NoDup l -> (forall a b, In a l -> In b l -> h a = h b -> a = b) -> NoDup (map h l).
Proof.
  induction 1 as [|a l Fresh]; intros Injective; constructor; [|auto with datatypes].
  intros (b & E & Hb)%in_map_iff. apply Injective in E; subst; auto with datatypes.
Qed.

Lemma NoDup_prod {A B} (l : list A) (l' : list B) : NoDup l -> NoDup l' -> NoDup (list_prod l l').
Proof.
  intros N N'. induction N as [|a l Fresh _ IH]; [constructor|]. cbn.
  assert (Rest : forall b, ~ In (a, b) (list_prod l l')) by now intros b []%in_prod_iff.
  revert IH Rest. generalize (list_prod l l'). intros rest IH Rest. induction N'; cbn; [easy|]. constructor; [|easy].
  intros [(? & [= ->] & ?)%in_map_iff|?%Rest]%in_app_or; easy.
Qed.

Lemma pairs_of_distinct {A B} (R : B -> B -> Prop) (h : A -> B) l :
  NoDup l -> (forall a b, In a l -> In b l -> a <> b -> R (h a) (h b)) -> ForallOrdPairs R (map h l).
Proof.
  induction 1 as [|a l Fresh]; intros All; [constructor|]. apply pairs_cons. split; [|auto with datatypes].
  intros ? (b & <- & Hb)%in_map_iff. apply All; auto with datatypes. congruence.
Qed.

Lemma injective_permutes n p : (forall i, In i (upto n) -> In (p i) (upto n)) ->
  (forall a b, In a (upto n) -> In b (upto n) -> p a = p b -> a = b) -> permutes n p.
Proof.
  intros Range Injective. apply NoDup_Permutation_bis; [apply NoDup_map_injective; [apply seq_NoDup|easy]|..].
  - now rewrite map_length.
  - intros ? (i & <- & ?)%in_map_iff. auto.
Qed.

Lemma sum_prod {A B} (f : A * B -> Q) l l' : sum f (list_prod l l') == sum (fun a => sum (fun b => f (a, b)) l') l.
Proof. induction l; [easy|]. cbn [list_prod]. now rewrite sum_app, sum_cons, sum_map, IHl. Qed.

Lemma sum_change_one {A} (f g : A -> Q) l e : NoDup l -> In e l -> (forall a, a <> e -> g a == f a) ->
  sum g l == sum f l + (g e - f e).
Proof.
  intros N (before & after & ->)%in_split Same. apply NoDup_remove_2 in N.
  rewrite <- !(sum_permutation _ _ _ (Permutation_middle _ _ _)), !sum_cons, (sum_ext g f); [ring|].
  intros. apply Same. congruence.
Qed.
