(** What Files.v reads, in little time and memory.

    The instance keeps its jobs in tables. The pieces of a schedule are converted one by one as they are parsed, since
    their JSON would take four times their own space. *)

From Unitshop Require Export Parser Refusals.
Local Open Scope string_scope.

(** * The instance *)

Definition column {A} (reader : json -> A) (v : json) : nat -> A := get (numbered (list_in reader v) (reader Null)).

Lemma column_correct {A} (reader : json -> A) v j : column reader v j = reader (item_at v j).
Proof. unfold column, list_in. now rewrite get_numbered, mapped_map, map_nth. Qed.

(** For a [reader] that looks only at [keys]. If no item has any of them, it needs no table. *)
Definition column_of {A} (keys : list string) (reader : json -> A) (v : json) : nat -> A :=
  if forallb (fun j => forallb (fun key => is_null j@key) keys) (items v)
  then let absent := reader Null in fun _ => absent else column reader v.

Lemma column_of_correct {A} keys (reader : json -> A) v j :
  (forall item, (forall key, In key keys -> item@key = Null) -> reader Null = reader item) ->
  column_of keys reader v j = reader (item_at v j).
Proof.
  intros Only. unfold column_of. destruct (forallb _ _) eqn:Absent; [|apply column_correct]. unfold item_at.
  destruct (nth_in_or_default (j - 1) (items v) Null) as [Listed| ->]; [|easy]. apply Only. intros key Key.
  eapply forallb_forall in Absent; [|exact Listed]. eapply forallb_forall in Absent; [|exact Key].
  now destruct (member _ key).
Qed.

Section Instance.
  Variable problem : json.
  Notation unit := (unit_in problem).
  Notation D := (day_in problem unit).

  Definition quick_day : day :=
    let u := unit in let plain := day_in problem u in let factor := snd (objective_in problem u) in
    {| instance_of :=
         {| jobs := jobs plain; machines := machines plain; shop := shop plain; preemption := preemption plain;
            objective := match objective plain with
                         | Custom _ => Custom (column (curve_in u) problem@"objective"@"curves")
                         | other => other
                         end;
            weight := column (weight_in factor) problem@"jobs";
            due := column_of ["due"] (fun j => time problem u j@"due") problem@"jobs" |};
       hours_of := column_of ["release"; "deadline"; "unavailable"] (hours_in problem u) problem@"jobs";
       breaks := breaks plain; maximum_of := maximum_of plain; max_wait := max_wait plain |}.

  Lemma quick_weight j : weight quick_day j = weight D j.
  Proof. apply column_correct. Qed.

  Lemma quick_due j : due quick_day j = due D j.
  Proof. apply (column_of_correct _ (fun j => time problem unit j@"due")). intros item ->; now try left. Qed.

  Lemma quick_allowed s : allowed quick_day s <-> allowed D s.
  Proof.
    assert (Same : forall p, available quick_day p <-> available D p).
    { intros. unfold available. cbn [quick_day hours_of breaks]. rewrite column_of_correct; [easy|].
      intros item Absent. unfold hours_in. rewrite !Absent; cbn [In]; auto. }
    split; intros [[] All]; (split; [now split|]); intros p []%All; (split; [now apply Same|easy]).
  Qed.

  Lemma quick_job_cost j c : job_cost quick_day j c = job_cost D j c.
  Proof.
    unfold job_cost. rewrite quick_weight, quick_due. f_equal. cbn [quick_day day_in instance_of instance_in objective].
    unfold objective_in. do 7 (destruct (objective_is problem _); [easy|]).
    destruct (objective_is problem _), (each (point_in unit) (items problem@"objective"@"points")) as [|? [|]],
      (items problem@"objective"@"curves") as [|? [|]]; cbn [fst]; now rewrite ?column_correct.
  Qed.

  Lemma quick_price C : day_price quick_day C = day_price D C.
  Proof.
    unfold day_price, greatest, price, sum. change (maximum_of quick_day) with (maximum_of D).
    change (jobs quick_day) with (jobs D). destruct (maximum_of D) as [[]|]; [easy|..].
    - rewrite quick_due. f_equal. apply map_ext. intros. now rewrite quick_due.
    - induction (upto _) as [|j l IH]; [easy|]. cbn [fold_right]. now rewrite IH, quick_job_cost.
  Qed.
End Instance.

(** * The solution *)

(** Equal whole times share one copy in memory. *)
Definition shared (wholes : table Q) (t : Q) : Q :=
  if Z.eqb (QDen t) 1 && Z.leb 0 (Qnum t) then get wholes (Z.to_nat (Qnum t)) else t.

Lemma shared_correct n t : shared (tabulate n Q_of_nat) t = t.
Proof.
  unfold shared. destruct t as [a b]. cbn [Qnum Qden]. destruct (Z.eqb_spec (Zpos b) 1) as [[= ->]|]; [|easy].
  destruct (Z.leb_spec 0 a); [|easy]. cbn [andb]. rewrite get_tabulate. unfold Q_of_nat. now rewrite Z2Nat.id.
Qed.

(** A member of a solution, without the pieces of its schedule. *)
Definition emptied (key : string) (v : json) : json :=
  match v with Items _ => if String.eqb key "schedule" then Items [] else v | _ => v end.
Definition outline (solution : json) : json :=
  Members (map (fun m => (fst m, emptied (fst m) (snd m))) (members solution)).

Lemma outline_member solution key : (outline solution)@key = emptied key solution@key.
Proof.
  unfold member, outline. cbn [members]. induction (members solution) as [|m l IH]; [easy|]. cbn [map find fst snd].
  now destruct (String.eqb_spec (fst m) key) as [<-|].
Qed.

Lemma outline_keeps solution key : key <> "schedule" -> (outline solution)@key = solution@key.
Proof.
  intros Other%String.eqb_neq. rewrite outline_member. unfold emptied. rewrite Other. now destruct solution@key.
Qed.

Lemma outline_schedule solution : is_null (outline solution)@"schedule" = is_null solution@"schedule".
Proof. rewrite outline_member. now destruct solution@"schedule". Qed.

Section Solution.
  (** [depth] is what is left of the limit on brackets inside the solution and its schedule. *)
  Variables (depth : nat) (problem : json).
  Notation unit := (unit_in problem).

  (** It makes its tables when it is given [tt], so that a solution with no schedule does without them. *)
  Definition piece_reader (_ : Datatypes.unit) : json -> piece + string :=
    let u := unit in let I := instance_in problem u in
    let (for_jobs, for_machines) := (directory (job_names problem), directory (machine_names problem)) in
    let wholes := tabulate (jobs I + machines I) Q_of_nat in
    let (fault_of, convert) :=
      (a_piece problem for_jobs for_machines, piece_in problem u I (look_up for_jobs) (look_up for_machines)) in
    fun v => match fault_of v ;; require is_piece v else "expected a piece" with
             | Some cause => inr cause
             | None => let p := convert v in
                       inl {| job := job p; machine := machine p;
                              start := shared wholes (start p); stop := shared wholes (stop p) |}
             end.

  Definition read_scheduled (s : string) (key : string) (i : nat) : parsed (json * schedule) :=
    if String.eqb key "schedule" then
      read c to k by peek s i ;;
      if (c =? "[")%char then
        let (convert, read_item) := (piece_reader tt, read_value s depth longest_text) in
        let read_piece i :=
          read v to j by read_item i ;;
          match convert v with
          | inl p => Parsed p j
          | inr cause => Stuck (skip s is_blank i) ("schedule: " ++ cause)
          end in
        read pieces to j by read_list s read_piece "]" (S k) ;; Parsed (Items [], pieces) j
      else read v to j by read_value s (S depth) longest_text i ;;
           if is_null v then Parsed (Null, []) j else Stuck k "schedule: expected a list"
    else read v to j by read_value s (S depth) longest_text i ;; Parsed (v, []) j.

  (** The outline of the solution, and its pieces. *)
  Definition read_solution (s : string) (i : nat) : parsed (json * schedule) :=
    read c to k by peek s i ;;
    if negb (c =? "{")%char then Stuck k "expected an object" else
    read l to j by read_list s (read_member s (read_scheduled s)) "}" (S k) ;;
    Parsed (Members (mapped (fun m => (fst m, fst (snd m))) l),
            match find (fun m => String.eqb (fst m) "schedule") l with Some m => snd (snd m) | None => [] end) j.

  Notation piece_meant :=
    (piece_in problem unit (instance_in problem unit)
       (number_named 1 (job_names problem)) (number_named 1 (machine_names problem))).

  Lemma piece_reader_correct v p : piece_reader tt v = inl p -> is_piece v = true /\ p = piece_meant v.
  Proof.
    unfold piece_reader. cbv zeta. destruct (a_piece _ _ _ v); [easy|]. destruct (is_piece v); [|easy].
    rewrite !shared_correct. intros [= <-]. split; [easy|]. unfold piece_in, identify.
    f_equal; [destruct v@"job" as [| | | |? []| |]|destruct v@"machine" as [| | | |? []| |]];
      now rewrite ?look_up_correct.
  Qed.

  Definition member_as_read (key : string) (v : json) (found : json * schedule) : Prop :=
    fst found = emptied key v /\
    (key = "schedule" -> forallb is_piece (items v) = true /\ snd found = schedule_in problem unit v).

  Lemma read_scheduled_sound s key : follows (member_as_read key) (json_value s (S depth)) (read_scheduled s key).
  Proof.
    intros i found j. unfold read_scheduled, member_as_read, emptied. destruct (String.eqb_spec key "schedule").
    1: destruct (peek s i) as [c k|] eqn:Sign; [|easy]; destruct (Ascii.eqb_spec c "[") as [->|].
    2,3: destruct (read_value s (S depth) longest_text i) as [v next|] eqn:Read; [|easy];
      apply read_value_sound in Read as (? & Value & ->).
    - destruct (read_list _ _ _ _) as [pieces next|] eqn:Read; [|easy]. intros [= <- <-]. apply peek_sound in Sign.
      eapply (read_list_sound s (fun v p => is_piece v = true /\ p = piece_meant v) (json_value s depth)) in Read
        as (l & List & Each); [| |exact Sign].
      + exists (Items l). split; [exact List|]. split; [easy|]. intros _. unfold schedule_in. cbn [items snd].
        clear - Each. induction Each as [|? ? ? ? [Form ->] _ [Forms ->]]; [easy|]. cbn [forallb]. now rewrite Form.
      + clear. intros i p j. destruct (read_value _ _ _ i) as [v|] eqn:Read; [|easy].
        destruct (piece_reader tt v) eqn:Piece; [|easy]. intros [= <- <-].
        apply read_value_sound in Read as (? & ? & ->). eauto using piece_reader_correct.
    - destruct v; try easy. intros [= <- <-]. now exists Null.
    - intros [= <- <-]. exists v. split; [easy|]. split; [now destruct v|easy].
  Qed.

  Definition as_read (solution : json) (found : json * schedule) : Prop :=
    found = (outline solution, schedule_in problem unit solution@"schedule") /\
    (is_solution (outline solution) = true -> is_solution solution = true).

  Theorem read_solution_sound s : follows as_read (json_value s (S (S depth))) (read_solution s).
  Proof.
    intros i found j. unfold read_solution. destruct (peek s i) as [c k|] eqn:Sign; [|easy]. apply peek_sound in Sign.
    destruct (Ascii.eqb_spec c "{") as [->|]; [cbn [negb]|easy].
    destruct (read_list _ _ _ _) as [parts next|] eqn:Read; [|easy]. rewrite mapped_map. intros [= <- <-].
    destruct (read_list_sound _ _ _ _ _ _ _ _ _ _ (read_member_sound s _ _ _ (read_scheduled_sound s)) Sign Read)
      as (l & List & Each).
    exists (Members l). split; [exact List|]. clear - Each. unfold as_read, outline, member. cbn [members].
    split; [f_equal; [f_equal|]|].
    - induction Each as [|? ? ? ? (Key & Value & _) _ IH]; [easy|]. cbn [map]. now rewrite IH, Value, Key.
    - induction Each as [|m ? ? ? (Key & _ & Pieces) _ IH]; [easy|]. cbn [find]. rewrite <- Key.
      destruct (String.eqb_spec (fst m) "schedule"); [now apply Pieces|easy].
    - unfold is_solution, object_of. induction Each as [|[key v] ? rest ? (_ & _ & Pieces) _ IH]; [easy|].
      cbn [map known_once fst snd] in *. intros [[Known Once]%andb_true_iff ->%IH]%andb_true_iff.
      rewrite andb_true_r. apply andb_true_iff. split.
      + revert Known. unfold emptied. destruct v; try easy. destruct (String.eqb_spec key "schedule") as [->|]; [|easy].
        intros _. apply orb_true_iff. left. now apply Pieces.
      + rewrite <- Once. f_equal. clear. induction rest; [easy|]. cbn. now f_equal.
  Qed.
End Solution.
