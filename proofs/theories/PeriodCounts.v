(** What the count splits of a period tree count.

    Count k is the number of jobs that are complete by time k, unless the tree lists counts of its own. Either way,
    multipliers for counts come to multipliers for each job's completion by certain times. *)

From Unitshop Require Export Multipliers.

(** No certificate names a later time. *)
Definition nameable (t : Q) : bool := (0 <=? t) && (t <=? 2100000000).

Definition periods_formed (l : multipliers) : bool :=
  forallb (fun e => (1 <=? fst e)%nat && nameable (fst e : nat) && (0 <=? snd e)) l.

(** The job adds the weight to a count if it is complete by the time. *)
Record count_term := { term_job : nat; term_time : nat; term_weight : nat }.

Definition terms_formed (n : nat) : list (list count_term) -> bool :=
  forallb (forallb (fun e =>
    between 1 n (term_job e) && (1 <=? term_time e)%nat && nameable (term_time e) && nameable (term_weight e))).

Definition add_terms (test : count_term -> bool) : list count_term -> nat :=
  fold_back (fun e rest => if test e then (term_weight e + rest)%nat else rest) O.

(** Each term of each count in [l], as its job with a multiplier for its time. *)
Definition term_multipliers (terms : table (list count_term)) : multipliers -> list (nat * (nat * Q)) :=
  fold_back (fun '(k, v) rest =>
    fold_back (fun e rest => (term_job e, (term_time e, v * term_weight e)) :: rest) rest (get terms k)) [].

Record counting := {
  is_alike : bool; (** Every job has the same part in each count. *)
  is_count : nat -> bool;
  top_of : nat -> nat;
  by_job : multipliers -> table multipliers }.

Section Counts.
  Variables (n : nat) (listed : list (list count_term)).

  Definition counting_of : counting :=
    match listed with
    | [] => {| is_alike := true; is_count k := (1 <=? k)%nat && nameable k; top_of _ := n;
               by_job l := Rule (fun _ => l) |}
    | _ => let last := size listed in
           let terms := numbered listed [] in
           let tops := tabulate last (fun k => add_terms (fun _ => true) (get terms k)) in
           {| is_alike := false; is_count := between 1 last; top_of := get tops;
              by_job l := let own := grouped n fst (term_multipliers terms l) in
                          Rule (fun j => mapped snd (get own j)) |}
    end.

  (** Count [k], if each job [j] completes at [C j]. *)
  Definition count_value (C : nat -> nat) (k : nat) : nat :=
    match listed with
    | [] => length (filter (fun j => C j <=? k)%nat (upto n))
    | _ => add_terms (fun e => C (term_job e) <=? term_time e)%nat (nth (k - 1) listed [])
    end.

  Lemma count_value_top C k : (count_value C k <= top_of counting_of k)%nat.
  Proof.
    unfold count_value, counting_of. destruct listed; cbn [top_of].
    - rewrite <- (seq_length n 1) at 2. unfold upto. induction (seq 1 n); cbn; cases; cbn; lia.
    - rewrite get_tabulate, get_numbered. unfold add_terms. rewrite !fold_back_right.
      induction (nth _ _ _); cbn [fold_right]; cases; lia.
  Qed.

  Lemma alike_by_job l j : is_alike counting_of = true -> get (by_job counting_of l) j = l.
  Proof. unfold counting_of. now destruct listed. Qed.

  Lemma term_multipliers_cons terms k v l : term_multipliers terms ((k, v) :: l)
    = map (fun e => (term_job e, (term_time e, v * term_weight e))) (get terms k) ++ term_multipliers terms l.
  Proof.
    unfold term_multipliers. rewrite !fold_back_right. cbn [fold_right]. rewrite fold_back_right.
    induction (get terms k); cbn [fold_right map app]; congruence.
  Qed.

  Hypothesis Formed : terms_formed n listed = true.

  Lemma term_formed k e : In e (nth k listed []) ->
    In (term_job e) (upto n) /\ (1 <=? term_time e)%nat && nameable (term_time e) = true.
  Proof.
    intros E. destruct (nth_in_or_default k listed []) as [Listed|Empty]; [|now rewrite Empty in E].
    pose proof Formed as F. eapply forallb_forall in F; [|apply Listed]. eapply forallb_forall in F; [|apply E].
    cbv beta in F. rewrite !andb_true_iff in *. split; [|tauto]. destruct F as [[[Job _] _] _].
    unfold between in Job. tests. apply in_upto. lia.
  Qed.

  Lemma by_job_formed l j : periods_formed l = true -> periods_formed (get (by_job counting_of l) j) = true.
  Proof.
    pose proof term_formed as Terms. unfold counting_of. destruct listed; [easy|]. cbn [by_job get].
    rewrite mapped_map, get_grouped. intros L. apply forallb_forall.
    intros ? (x & <- & [X _]%filter_In)%in_map_iff. induction l as [|[k v] l IH]; [easy|].
    apply andb_true_iff in L as [[_ V]%andb_true_iff L]. rewrite term_multipliers_cons, get_numbered in X.
    apply in_app_or in X as [(e & <- & [_ Time]%Terms)%in_map_iff|]; [|auto]. cbn [fst snd] in *. rewrite Time.
    apply Qle_bool_iff. apply Qle_bool_iff in V. pose proof (nat_nonneg (term_weight e)). nra.
  Qed.

  (** What the jobs are charged for multipliers [l] is what those counts come to. *)
  Theorem sum_counted C l :
    sum (fun j => gather (fun t => C j <=? t)%nat (get (by_job counting_of l) j)) (upto n)
    == weigh (fun k => count_value C k) l.
  Proof.
    pose proof term_formed as Terms. unfold counting_of, count_value. destruct listed as [|first others]; cbn [by_job get].
    - rewrite (sum_ext _ (fun j => gather (fun k => C j <=? k)%nat l * 1)) by (intros; ring).
      rewrite (sum_gather (fun j k => C j <=? k)%nat). apply sum_ext. intros e _.
      rewrite <- (sum_filter (fun _ => 1)), sum_const. ring.
    - set (terms := numbered _ _).
      pose (charge j (x : nat * (nat * Q)) := if (C j <=? fst (snd x))%nat then snd (snd x) else 0).
      rewrite (sum_ext _ (fun j => sum (fun x => if fst x =? j then charge j x else 0) (term_multipliers terms l))).
      2:{ intros j _. unfold gather. now rewrite mapped_map, get_grouped, sum_filter, sum_map, sum_filter. }
      rewrite sum_swap. unfold weigh. induction l as [|[k v] l IH]; [easy|].
      rewrite term_multipliers_cons, sum_app, sum_cons, IH, sum_map. apply Qplus_comp; [|easy]. clear IH.
      unfold terms, add_terms. rewrite get_numbered, fold_back_right. cbn [fst snd]. specialize (Terms (k - 1)%nat).
      induction (nth _ _ _) as [|e rest IH]; cbn [fold_right]; [rewrite sum_nil, nat_0; ring|].
      rewrite sum_cons, IH by (intros; apply Terms; now right). rewrite sum_single by (apply Terms; now left).
      unfold charge. cbn [fst snd]. destruct (C _ <=? _)%nat; rewrite ?nat_add; ring.
  Qed.
End Counts.
