(** Making each job run in its last slot, so that it completes exactly at its deadline.

    Let job j miss its last slot t, which at most m jobs have as their last. If t has room, one of j's
    operations moves there. If not, some job k in t has a later last slot. The two jobs are equally long,
    so j has a slot u that k lacks, and they trade t for u. No job leaves its own last slot by this. *)

From Unitshop Require Export Levelling.

Section Delaying.
  Context {operation : Type}.
  Variable same : forall a b : operation, {a = b} + {a <> b}.
  Variables (m : nat) (owner : operation -> nat) (E : list operation) (all_jobs : list nat) (last_slot : nat -> nat).
  Hypothesis Distinct : NoDup E.
  Hypothesis Owners : forall e, In e E -> In (owner e) all_jobs.

  Notation in_slot slot t := (how_many (fun e => slot e =? t) E).
  Notation operations_of j := (filter (fun e => owner e =? j) E).

  Hypothesis EquallyLong : forall a b, In a E -> In b E ->
    length (operations_of (owner a)) = length (operations_of (owner b)).

  Record fits (slot : operation -> nat) : Prop := {
    fits_jobs : one_at_a_time owner E slot;
    fits_time : forall e, In e E -> (1 <= slot e <= last_slot (owner e))%nat;
    fits_machines : forall t, (in_slot slot t <= m)%nat }.

  Definition runs_in (slot : operation -> nat) (j t : nat) : Prop := exists e, In e E /\ owner e = j /\ slot e = t.

  Let uncrowded j := (how_many (fun k => last_slot k =? last_slot j) all_jobs <= m)%nat.
  Let ends slot j := runs_in slot j (last_slot j).
  Let moved (slot : operation -> nat) e t d := if same d e then t else slot d.

  Lemma runs_in_iff slot j t : In t (map slot (operations_of j)) <-> runs_in slot j t.
  Proof. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite Nat.eqb_eq. firstorder. Qed.

  Lemma moved_count slot e t v : In e E ->
    in_slot (moved slot e t) v == in_slot slot v + ((if t =? v then 1 else 0) - (if slot e =? v then 1 else 0)).
  Proof.
    intros He. rewrite !how_many_sum, (sum_change_one (fun d => if slot d =? v then 1 else 0) _ E e Distinct He);
      unfold moved; [|intros d ?]; now destruct same.
  Qed.

  Lemma moved_single slot e t : one_at_a_time owner E slot -> ~ runs_in slot (owner e) t ->
    one_at_a_time owner E (moved slot e t).
  Proof.
    intros Single Free a b A B Owner. unfold moved. destruct (same a e), (same b e); subst; auto; intros Same.
    - destruct Free. now exists b.
    - destruct Free. now exists a.
  Qed.

  Lemma moved_ends slot e t k : slot e <> last_slot (owner e) -> ends slot k -> ends (moved slot e t) k.
  Proof. intros Early (d & D & <- & Last). exists d. unfold moved. destruct same; now subst. Qed.

  Lemma moved_runs slot e t : In e E -> runs_in (moved slot e t) (owner e) t.
  Proof. exists e. unfold moved. now destruct same. Qed.

  Lemma later_job slot e : fits slot -> In e E -> uncrowded (owner e) -> ~ ends slot (owner e) ->
    (m <= in_slot slot (last_slot (owner e)))%nat ->
    exists b, In b E /\ slot b = last_slot (owner e) /\ (slot b < last_slot (owner b))%nat.
  Proof.
    intros [Single Time _] He Few Misses Full. set (t := last_slot (owner e)) in *.
    destruct (pigeonhole (owner e :: map owner (filter (fun d => slot d =? t) E))
                         (filter (fun k => last_slot k =? t) all_jobs)) as (k & K & Later).
    - constructor.
      + intros (d & ? & [? ?%Nat.eqb_eq]%filter_In)%in_map_iff. apply Misses. now exists d.
      + apply NoDup_map_injective; [now apply NoDup_filter|]. intros a b []%filter_In []%filter_In ?. tests.
        apply Single; congruence.
    - cbn [length]. rewrite map_length. unfold uncrowded, how_many in *. fold t in Few. lia.
    - rewrite filter_In, Nat.eqb_eq in Later. destruct K as [<-|(b & <- & [B Slot%Nat.eqb_eq]%filter_In)%in_map_iff].
      + destruct Later. auto.
      + exists b. repeat split; [easy..|]. specialize (Time b B). specialize (Owners b B).
        assert (last_slot (owner b) <> t) by tauto. lia.
  Qed.

  Lemma slot_to_trade slot e b : fits slot -> In e E -> In b E -> ~ runs_in slot (owner e) (slot b) ->
    exists a, In a E /\ owner a = owner e /\ ~ runs_in slot (owner b) (slot a).
  Proof.
    intros [Single _ _] He B Misses.
    destruct (pigeonhole (slot b :: map slot (operations_of (owner e))) (map slot (operations_of (owner b))))
      as (u & U & Lacks).
    - constructor; [now rewrite runs_in_iff|]. apply NoDup_map_injective; [now apply NoDup_filter|].
      intros c d []%filter_In []%filter_In ?. tests. apply Single; congruence.
    - cbn [length]. rewrite !map_length, (EquallyLong e b) by easy. lia.
    - rewrite runs_in_iff in Lacks. destruct U as [<-|(a & A & Owner & <-)%runs_in_iff]; [|now exists a].
      destruct Lacks. now exists b.
  Qed.

  Lemma delay_one slot e : fits slot -> In e E -> uncrowded (owner e) ->
    exists new, fits new /\ ends new (owner e) /\ forall k, ends slot k -> ends new k.
  Proof.
    intros Fits He Few. pose proof Fits as [Single Time Level]. pose (t := last_slot (owner e)).
    destruct (in_dec Nat.eq_dec t (map slot (operations_of (owner e)))) as [?%runs_in_iff|Misses]; [now exists slot|].
    rewrite runs_in_iff in Misses.
    assert (Early : forall a, In a E -> owner a = owner e -> slot a <> last_slot (owner a)).
    { intros a A Owner Last. apply Misses. exists a. now rewrite Last, Owner. }
    destruct (le_lt_dec m (in_slot slot t)) as [Full|Room%nat_lt].
    - destruct (later_job slot e) as (b & B & Slot & Later); [easy..|]. fold t in Slot.
      destruct (slot_to_trade slot e b) as (a & A & Owner & Lacks); [easy..|congruence|].
      assert (Others : owner b <> owner a) by (intros Same; apply Misses; exists b; intuition congruence).
      assert (Stays : moved slot a t b = slot b) by (unfold moved; destruct same; congruence).
      exists (moved (moved slot a t) b (slot a)). split; [split|split].
      + apply moved_single; [apply moved_single; [easy|congruence]|]. intros (d & D & Own & Same). apply Lacks.
        exists d. revert Same. unfold moved. destruct same; intuition congruence.
      + intros d D. generalize (Time d D), (Time a A). unfold moved, t in *. rewrite <- Owner in *.
        destruct (same d b), (same d a); subst; lia.
      + intros v. apply nat_le_iff. rewrite !moved_count, Stays, Slot by easy. specialize (Level v).
        apply nat_le in Level.
        lra.
      + apply moved_ends; [lia|]. unfold ends, t. rewrite <- Owner. now apply moved_runs.
      + intros k K. apply moved_ends; [lia|]. apply moved_ends; auto.
    - exists (moved slot e t). split; [split|split; [now apply moved_runs|intros; apply moved_ends; auto]].
      + now apply moved_single.
      + intros d D. specialize (Time d D). unfold moved, t. destruct same; subst; lia.
      + intros v. apply nat_le_iff. rewrite moved_count by easy. specialize (Level v). apply nat_le in Level.
        destruct (Nat.eqb_spec t v) as [<-|], (slot e =? _); lra.
  Qed.

  Theorem delaying slot : fits slot -> exists new, fits new /\ forall e, In e E ->
    (how_many (fun k => last_slot k =? last_slot (owner e)) all_jobs <= m)%nat ->
    runs_in new (owner e) (last_slot (owner e)).
  Proof.
    intros Fits.
    enough (All : forall l, incl l E ->
              exists new, fits new /\ forall e, In e l -> uncrowded (owner e) -> ends new (owner e)) by now apply All.
    induction l as [|e l IH]; [now exists slot|]. intros [He (sofar & Fits' & Done)%IH]%incl_cons_inv.
    destruct (le_dec (how_many (fun k => last_slot k =? last_slot (owner e)) all_jobs) m).
    - destruct (delay_one sofar e) as (new & ? & ? & ?); [easy..|]. exists new. split; [easy|]. intros d [<-|]; auto.
    - exists sofar. split; [easy|]. intros d [<-|]; [easy|auto].
  Qed.
End Delaying.
