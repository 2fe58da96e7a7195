(** Koenig's theorem: the edges of a bipartite multigraph of degree at most m can be coloured with
    m colours, so that edges that meet differ. *)

From Unitshop Require Export Counting.

Section Colouring.
  Context {edge vertex : Type}.
  Variable same_edge : forall a b : edge, {a = b} + {a <> b}.
  Variable same_vertex : forall u v : vertex, {u = v} + {u <> v}.
  (** The end of an edge on each of the two sides. *)
  Variable tip : bool -> edge -> vertex.

  Definition proper (E : list edge) (colour : edge -> nat) : Prop :=
    forall side a b, In a E -> In b E -> tip side a = tip side b -> colour a = colour b -> a = b.

  Definition touching (side : bool) (v : vertex) : list edge -> list edge :=
    filter (fun e => if same_vertex (tip side e) v then true else false).

  Let free E (colour : edge -> nat) side v c := forall e, In e E -> tip side e = v -> colour e <> c.
  Let paint e c (colour : edge -> nat) a := if same_edge a e then c else colour a.

  Lemma in_touching side v E e : In e (touching side v E) <-> In e E /\ tip side e = v.
  Proof. unfold touching. rewrite filter_In. now destruct same_vertex; split; intros []. Qed.

  Lemma paint_proper E E' e c colour : (forall a, In a E' -> a <> e -> In a E) ->
    proper E colour -> (forall side, free E colour side (tip side e) c) -> proper E' (paint e c colour).
  Proof.
    intros Rest Proper Free side a b A B Meet. unfold paint.
    destruct (same_edge a e), (same_edge b e); subst; intros Same; eauto; exfalso; eapply (Free side); [..|eauto];
      eauto.
  Qed.

  (** Exchange colours [a] and [b] along the path from [u], which lacks [a], so that it lacks [b]. *)
  Lemma exchange_colours E : forall colour side u a b, a <> b -> proper E colour -> free E colour side u a ->
    exists new, proper E new /\ free E new side u b /\
      (forall e, In e E -> new e = colour e \/ (colour e = a \/ colour e = b) /\ (new e = a \/ new e = b)) /\
      (forall v, free E colour (negb side) v b -> free E new (negb side) v b) /\
      (forall v, v <> u -> free E colour side v a -> free E new side v a).
  Proof.
    induction E as [E IH] using (induction_ltof1 _ (@length edge)). intros colour side u a b Differ Proper Free.
    destruct (in_dec Nat.eq_dec b (map colour (touching side u E)))
      as [(e & Was & [He Tip]%in_touching)%in_map_iff|Lacks].
    2: { exists colour. repeat split; auto. intros e He Tip <-. now apply Lacks, in_map, in_touching. }
    pose (rest := remove same_edge e E).
    assert (Rest : forall d, In d rest <-> In d E /\ d <> e)
      by (split; [apply in_remove|intros []; now apply in_in_remove]).
    assert (Only : forall s, free rest colour s (tip s e) b).
    { intros s d [D Other]%Rest Meet Same. apply Other, (Proper s); congruence. }
    destruct (IH rest (remove_length_lt _ _ _ He) colour (negb side) (tip (negb side) e) b a)
      as (new & Proper' & Freed & Changes & Near & Far); auto.
    { intros s c d []%Rest []%Rest. now apply Proper. }
    rewrite negb_involutive in Near.
    assert (Less : forall s v c, free E colour s v c -> free rest colour s v c) by (intros s v c All d []%Rest; auto).
    exists (paint e a new). split; [|unfold free at 1 3 5, paint; repeat split].
    - apply (paint_proper rest); [intros; now apply Rest|easy|].
      intros s. destruct (bool_dec s side) as [->|]; [rewrite Tip; auto|]. now destruct s, side.
    - intros d D Meet. destruct (same_edge d e); [easy|]. assert (R : In d rest) by now apply Rest.
      specialize (Free d D Meet). specialize (Only side d R ltac:(congruence)). specialize (Changes d R). lia.
    - intros d D. destruct (same_edge d e); [subst; auto|]. specialize (Changes d ltac:(now apply Rest)). lia.
    - intros v Lacks d D. destruct (same_edge d e); [easy|]. apply Far; [|auto|now apply Rest].
      intros ->. now apply (Lacks e).
    - intros v Other Lacks d D. destruct (same_edge d e); [congruence|]. apply Near; [auto|now apply Rest].
  Qed.

  Theorem edge_colouring m E : (forall side v, length (touching side v E) <= m)%nat ->
    exists colour, proper E colour /\ forall e, In e E -> In (colour e) (upto m).
  Proof.
    induction E as [|e E IH]; intros Degree; [now exists (fun _ => O)|]. destruct IH as (colour & Proper & Range).
    { intros side v. specialize (Degree side v). unfold touching in *. cbn in Degree.
      destruct same_vertex; cbn in Degree; lia. }
    assert (Spare : forall side, exists c, In c (upto m) /\ free E colour side (tip side e) c).
    { intros side. destruct (pigeonhole (upto m) (map colour (touching side (tip side e) E))) as (c & C & Unused).
      - apply seq_NoDup.
      - specialize (Degree side (tip side e)). unfold upto, touching in *. rewrite map_length, seq_length.
        cbn in Degree. now destruct same_vertex.
      - exists c. split; [easy|]. intros d D Meet <-. now apply Unused, in_map, in_touching. }
    destruct (Spare true) as (a & A & Left), (Spare false) as (b & B & Right).
    assert (exists new, proper E new /\ (forall d, In d E -> In (new d) (upto m)) /\
                        forall side, free E new side (tip side e) b) as (new & Proper' & Range' & Free).
    { destruct (Nat.eq_dec a b) as [->|Differ]; [exists colour; repeat split; [easy..|now intros []]|].
      destruct (exchange_colours E colour true _ a b Differ Proper Left) as (new & ? & ? & Changes & Far & _).
      exists new. repeat split; [easy| |intros []; auto]. intros d D.
      destruct (Changes d D) as [->|[_ [-> | ->]]]; auto. }
    exists (paint e b new). split; [apply (paint_proper E); [intros d [|]; congruence|easy..]|].
    intros d D. unfold paint. destruct (same_edge d e); [easy|]. apply Range'. destruct D; congruence.
  Qed.
End Colouring.
