(** Step functions of an integer time, as lists of changes, and families that give each job one of them.

    A cut's share changes at few times, and is the same for many jobs. The lists are ascending wherever the checker
    makes them, but no lemma needs that. *)

From Unitshop Require Export Sums Table.

(** [(t, v)] adds [v] from time [t] on. *)
Definition steps := list (nat * Q).

Fixpoint step_at (l : steps) (c : nat) : Q :=
  match l with [] => 0 | (t, v) :: rest => if (t <=? c)%nat then v + step_at rest c else 0 end.

(** [done] holds the changes so far, last first. *)
Fixpoint add_steps_after (l : steps) : steps -> steps -> steps :=
  fix with_l (r done : steps) : steps :=
    match l, r with
    | [], _ => rev_append done r
    | _, [] => rev_append done l
    | (t, v) :: l', (u, w) :: r' =>
        if (t <? u)%nat then add_steps_after l' r ((t, v) :: done) else
        if (u <? t)%nat then with_l r' ((u, w) :: done) else add_steps_after l' r' ((t, qadd v w) :: done)
    end.
Definition add_steps (l r : steps) : steps := add_steps_after l r [].

Lemma step_at_add c l r : step_at (add_steps l r) c == step_at l c + step_at r c.
Proof.
  enough (All : forall r done,
    exists s, add_steps_after l r done = rev_append done s /\ step_at s c == step_at l c + step_at r c)
    by (unfold add_steps; now destruct (All r []) as (s & -> & ?)).
  clear r. induction l as [|[t v] l Left]; intros r; [exists r; split; [now destruct r|cbn [step_at]; ring]|].
  induction r as [|[u w] r Right]; intros done; [exists ((t, v) :: l); split; [easy|cbn [step_at]; ring]|].
  cbn [add_steps_after] in *. destruct (Nat.ltb_spec t u); [|destruct (Nat.ltb_spec u t)].
  1: destruct (Left ((u, w) :: r) ((t, v) :: done)) as (s & -> & Sum).
  2: destruct (Right ((u, w) :: done)) as (s & -> & Sum).
  3: destruct (Left r ((t, qadd v w) :: done)) as (s & -> & Sum).
  all: eexists; split; [reflexivity|]; revert Sum; cbn [step_at]; cases; plain; intros; lia || lra.
Qed.

(** The sum over a list of a factor times a step function. *)
Definition mixed {A} (part : A -> steps) (l : list (A * Q)) : steps :=
  balanced add_steps [] (fun e => mapped (fun s => (fst s, snd e * snd s)) (part (fst e))) l.

Lemma step_at_mix {A} (part : A -> steps) l c :
  step_at (mixed part l) c == sum (fun e => snd e * step_at (part (fst e)) c) l.
Proof.
  apply (balanced_induction _ _ _ (fun l s => step_at s c ==
    sum (fun e => snd e * step_at (part (fst e)) c) l)); [easy| |].
  - intros [a y]. rewrite sum_cons, sum_nil, mapped_map. cbn [fst snd].
    induction (part a) as [|[t v] s IH]; cbn [map step_at fst snd]; cases; lra.
  - intros. rewrite step_at_add, sum_app. lra.
Qed.

(** * Dividing by [d] and rounding down *)

(** Before [l] the function is [total], which rounds to [whole], since the time [since]. [done] holds the changes so
    far, last first. *)
Fixpoint round_after (d : Q) (since : nat) (total whole : Q) (done l : steps) : steps :=
  match l with
  | [] => rev_append done []
  | (t, v) :: rest =>
      let t := Nat.max since t in
      let total := qadd total v in
      let next := floor (total / d) in
      round_after d t total next (if next ==? whole then done else (t, qsub next whole) :: done) rest
  end.
Definition round_steps (d : Q) : steps -> steps := round_after d O 0 0 [].

Lemma step_at_round d l c : step_at (round_steps d l) c == floor (step_at l c / d).
Proof.
  enough (All : forall since total whole done, whole == floor (total / d) ->
    exists s, round_after d since total whole done l = rev_append done s /\
      step_at s c == if (since <=? c)%nat then floor ((total + step_at l c) / d) - whole else 0).
  { unfold round_steps. destruct (All O 0 0 []) as (s & -> & E); [unfold Qdiv; now rewrite Qmult_0_l|].
    cbn [rev_append]. rewrite E. cbn [Nat.leb]. rewrite Qplus_0_l. ring. }
  induction l as [|[t v] l IH]; intros since total whole done W; cbn [round_after].
  - exists []. split; [easy|]. cbn [step_at]. cases; rewrite ?Qplus_0_r; lra.
  - edestruct (IH (Nat.max since t) (qadd total v)) as (s & -> & Rest); [reflexivity|].
    assert (Joined : floor ((qadd total v + step_at l c) / d) == floor ((total + (v + step_at l c)) / d))
      by now rewrite qadd_eq, Qplus_assoc.
    assert (Still : floor ((total + 0) / d) == whole) by now rewrite Qplus_0_r.
    revert Rest. destruct (_ ==? _) eqn:Same; tests; intros Rest; eexists; (split; [reflexivity|]); revert Rest;
      cbn [step_at]; cases; intros; rewrite ?qsub_eq; lia || lra.
Qed.

(** * The least sum of a rising cost and a step function: it is at the first time or at a change *)

Fixpoint lowest_sum (cost : nat -> Q) (from last : nat) (height : Q) (l : steps) (best : option Q) : option Q :=
  match l with
  | [] => lesser best (Some (qadd (cost from) height))
  | (t, v) :: rest =>
      if (t <=? from)%nat then lowest_sum cost from last (qadd height v) rest best else
      let best := lesser best (Some (qadd (cost from) height)) in
      if (last <? t)%nat then best else lowest_sum cost t last (qadd height v) rest best
  end.

Lemma lowest_sum_keeps cost last z l :
  forall from height best, below best z -> below (lowest_sum cost from last height l best) z.
Proof. induction l as [|[t v] l IH]; intros; cbn [lowest_sum]; cases; auto using below_lesser. Qed.

Lemma lowest_sum_below cost last c z l : forall from height best, (from <= c <= last)%nat ->
  (forall t, (from <= t <= c)%nat -> cost t <= cost c) -> cost c + height + step_at l c <= z ->
  below (lowest_sum cost from last height l best) z.
Proof.
  induction l as [|[t v] l IH]; intros from height best Inside Rises; pose proof (Rises from ltac:(lia));
    cbn [lowest_sum step_at]; cases; intros; try lia.
  all: try (apply IH; [lia|intros; apply Rises; lia|rewrite qadd_eq; lra]).
  all: try apply lowest_sum_keeps; apply below_lesser; right; cbn [below]; rewrite qadd_eq; lra.
Qed.

(** * Families *)

(** The jobs fall into groups, each of which has one step function. *)
Record family := { group_of : table nat; steps_of : nat -> steps }.
Definition share (F : family) (j : nat) : steps := steps_of F (get (group_of F) j).

Section Blend.
  Variables (n : nat) (finish : steps -> steps).
  (** Job [j] gets [finish] of the sum of the constant [own j], of [common], and of its shares of [parts]. *)
  Variables (own : nat -> Q) (common : steps) (parts : list (family * Q)).

  Definition traits (j : nat) : Q * list nat := (own j, mapped (fun e => get (group_of (fst e)) j) parts).
  Definition alike (a b : Q * list nat) : bool := same_naturals (snd a) (snd b) && (fst a ==? fst b).

  Definition blended (j : nat) : steps := add_steps [(O, own j)] (add_steps common (mixed (fun F => share F j) parts)).

  (** A group is named by its first job. The search for that job is checked, so it needs no proof. *)
  Definition blend : family :=
    let known := tabulate n traits in
    let leader_in leaders j := let mine := get known j in find (fun e => alike (snd e) mine) leaders in
    let leaders := fold_left (fun l j => if leader_in l j then l else (j, get known j) :: l) (range 1 n) [] in
    let groups := tabulate n (fun j => match leader_in leaders j with
                                       | Some (i, _) => if alike (get known i) (get known j) then i else j
                                       | None => j
                                       end) in
    let kept := tabulate n (fun j => if get groups j =? j then Some (finish (blended j)) else None) in
    {| group_of := groups; steps_of := fun j => match get kept j with Some s => s | None => finish (blended j) end |}.

  Lemma share_blend j : exists s, share blend j = finish s /\
    forall c, step_at s c == own j + step_at common c + sum (fun e => snd e * step_at (share (fst e) j) c) parts.
  Proof.
    set (i := get (group_of blend) j). exists (blended i). split.
    - unfold share. fold i. cbn [blend steps_of]. rewrite get_tabulate. now destruct (_ =? _).
    - assert (i = j \/ alike (traits i) (traits j) = true) as Alike.
      { unfold i. cbn [blend group_of]. rewrite get_tabulate. destruct (find _ _) as [[l ?]|]; [|now left].
        rewrite !get_tabulate. destruct (alike (traits l) _) eqn:?; auto. }
      intros c. unfold blended. rewrite !step_at_add, step_at_mix. cbn [step_at Nat.leb].
      clearbody i. destruct Alike as [->|Alike]; [ring|]. revert Alike. unfold alike, traits. cbn [fst snd].
      rewrite !mapped_map. intros [Same%same_naturals_equal ->%Qeq_bool_iff]%andb_true_iff.
      rewrite (sum_ext _ (fun e => snd e * step_at (share (fst e) j) c)); [ring|].
      intros e E. unfold share. now rewrite (ext_in_map Same e E).
  Qed.
End Blend.
