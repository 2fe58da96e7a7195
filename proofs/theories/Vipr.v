(** Checking a proof in the format VIPR as it is read: its solutions, then its steps, then its claim.

    The steps show that every point which is better than the best solution keeps the claimed bound. So all points do, if
    that solution keeps it too. *)

From Unitshop Require Export Derivations Digits Days.
Local Open Scope string_scope.

(** * Reading *)

Inductive claim := NoPoint | Between (low high : option Q).

Section Reading.
  Variable s : string.
  Notation count := (token s (as_count quick_spelled)).
  Notation value := (token s (as_number quick_spelled)).

  (** [r], if what it reads passes [test]. *)
  Definition such_that {A} (test : A -> bool) (r : reader A) : reader A := fun i =>
    match r i with
    | inl (a, j) => if test a then inl (a, j) else inr (word_start s (String.length s) i)
    | failed => failed
    end.
  Definition or_else {A} (r other : reader A) : reader A := fun i =>
    match r i with inr _ => other i | found => found end.
  Definition perhaps (w : string) : reader unit := or_else (keyword s w) (just tt).
  Definition unless {A} (w : string) (r : reader A) : reader (option A) :=
    or_else (one_of s [(w, None)]) (a <-- r; just (Some a)).

  Definition are_below (n : nat) : terms -> bool := forallb (fun t => (fst t <? n)%nat).

  (** The claim, the solutions, and the number of steps. *)
  Definition read_claims (n : nat) (aim : terms) : reader (claim * list terms * nat) :=
    rtp <-- keyword s "RTP"; has_range <-- one_of s [("infeas", false); ("range", true)];
    claimed <-- (if has_range then low <-- unless "-inf" value; high <-- unless "inf" value; just (Between low high)
                 else just NoPoint);
    sol <-- keyword s "SOL";
    solutions <-- counted s quick_spelled
                    (name <-- token s Some; such_that (are_below n) (read_terms s quick_spelled aim));
    der <-- keyword s "DER"; steps <-- count; just (claimed, solutions, steps).

  (** [cite] is applied to the number of each row that is named. *)
  Definition read_reason (n : nat) (cite : nat -> nat) : reader reason :=
    let cited := k <-- count; just (cite k) in
    let multipliers := counted s quick_spelled (k <-- cited; a <-- value; just (k, a)) in
    let local := lower <-- one_of s [("L", true); ("U", false)]; i <-- such_that (fun i => i <? n)%nat count;
                 k <-- cited; bound <-- value; just (Local lower i k) in
    let weak := opening <-- keyword s "{"; locals <-- counted s quick_spelled local; closing <-- keyword s "}";
                l <-- multipliers; just (Weak (rev' locals) l) in
    rest <-- one_of s
      [("lin", is_weak <-- or_else (one_of s [("weak", true)]) (just false);
               if is_weak then weak else l <-- multipliers; just (Combined l));
       ("asm", just Assumed); ("sol", just CutOff); ("rnd", l <-- multipliers; just (Rounded l));
       ("uns", first <-- cited; a <-- cited; second <-- cited; b <-- cited; just (Unsplit first a second b))];
    rest.

  (** A row, its reason, and the number of the last step that may use it. One of VIPR's own examples has a brace too
      many. *)
  Definition read_step (n : nat) (aim : terms) (cite : nat -> nat) : reader (row * reason * option nat) :=
    r <-- such_that (fun r => are_below n (terms_of r)) (read_row s quick_spelled aim);
    opening <-- keyword s "{"; why <-- read_reason n cite; closing <-- keyword s "}"; again <-- perhaps "}";
    last_use <-- unless "-1" count; mark <-- perhaps "global"; just (r, why, last_use).
End Reading.

(** The program is read by the grammar of Programs.v itself, with a faster way to spell numbers. *)
Lemma read_program_quickly s i : read_program s quick_spelled i = read_program s spelled i.
Proof.
  assert (Then : forall A B (r r' : reader A) (next next' : A -> reader B), (forall i, r i = r' i) ->
                   (forall a i, next a i = next' a i) -> forall i, and_then r next i = and_then r' next' i).
  { intros * First Next k. unfold and_then. rewrite First. now destruct (r' k) as [[]|]. }
  assert (Repeat : forall A (r r' : reader A), (forall i, r i = r' i) ->
                     forall n done i, repeated r done n i = repeated r' done n i).
  { induction n; intros; [easy|]. now apply Then. }
  assert (Token : forall A (f g : string -> option A), (forall w, f w = g w) -> forall i, token s f i = token s g i).
  { intros * Same k. unfold token. cbv zeta. now rewrite Same. }
  unfold read_program, read_row, read_terms, counted, read_term.
  repeat (intros; lazymatch goal with
    | |- ?a = ?a => reflexivity
    | |- and_then _ _ _ = _ => apply Then
    | |- repeated _ _ _ _ = _ => apply Repeat
    | |- token _ _ _ = _ => apply Token; intros; unfold as_count, as_number; now rewrite quick_spelled_correct
    | |- match ?count with Some _ => _ | None => _ end _ = _ => destruct count
    end).
Qed.

Local Close Scope string_scope.

(** * The rows so far *)

(** The facts, the last use of each, and each variable's tightest bounds that need no assumption, with their rows. *)
Record ledger := Ledger {
  entered : nat; facts_of : table (option derived); last_uses : table (option nat);
  lows : table (option (Q * nat)); highs : table (option (Q * nat)) }.

Definition empty_ledger (variables rows : nat) : ledger :=
  let no_bounds := tabulate variables (fun _ => None) in
  Ledger 0 (tabulate rows (fun _ => None)) (tabulate rows (fun _ => None)) no_bounds no_bounds.

Definition tightened (wanted : sense_type) (k : nat) (f : derived) (bounds : table (option (Q * nat))) :=
  match needs f, terms_of (row_of f) with
  | [], [(i, a)] =>
      let r := scale_row (/ a) (row_of f) in
      if is_tighter r (Row wanted match get bounds i with Some (b, _) => b | None => side r end [])
      then set bounds i (Some (side r, k)) else bounds
  | _, _ => bounds
  end.

Definition record_fact (L : ledger) (f : derived) (last_use : option nat) : ledger :=
  let k := entered L in
  Ledger (S k) (set (facts_of L) k (Some f)) (if last_use then set (last_uses L) k last_use else last_uses L)
         (tightened AtLeast k f (lows L)) (tightened AtMost k f (highs L)).

Definition take_step is_integer_variable cutoff (L : ledger) (r : row) (why : reason) last_use : option ledger :=
  let global_bound (lower : bool) v := option_map snd (get (if lower then lows L else highs L) v) in
  option_map (fun l => record_fact L (Fact r l) last_use)
             (derive is_integer_variable cutoff global_bound (facts_of L) (entered L) r why).

(** SCIP leaves out the last step if the bounds of the variables give the claim, so that step is tried first. *)
Definition has_proved (L : ledger) (wanted : row) : bool :=
  let L := match take_step (fun _ => false) None L wanted (Weak [] []) None with Some more => more | None => L end in
  existsb (fun k => match get (facts_of L) k with Some (Fact r []) => dominates r wanted | _ => false end)
          (range 0 (entered L)).

Definition is_true_ledger (x : nat -> Q) (L : ledger) : Prop :=
  all_true x (facts_of L) /\ forall k, (entered L <= k)%nat -> get (facts_of L) k = None.

Lemma record_is_true x L f last_use : is_true_ledger x L ->
  (forall assumed, names_facts (facts_of L) x assumed -> (assumed (entered L) -> obeys x (row_of f)) ->
                   holds_under x assumed (needs f) (row_of f)) ->
  is_true_ledger x (record_fact L f last_use).
Proof.
  intros [All Fresh] New. split; cbn [record_fact facts_of entered]; [apply all_true_set; auto|].
  intros k K. rewrite get_set. cases; [lia|]. apply Fresh. lia.
Qed.

Lemma take_step_sound x is_integer_variable cutoff L r why last_use more :
  take_step is_integer_variable cutoff L r why last_use = Some more ->
  (forall v, is_integer_variable v = true -> is_integer (x v)) -> (forall r, cutoff = Some r -> obeys x r) ->
  is_true_ledger x L -> is_true_ledger x more.
Proof.
  unfold take_step. cbv zeta. destruct (derive _ _ _ _ _ _ _) as [l|] eqn:Step; [|easy].
  intros [= <-] Integer Better Known. apply record_is_true; [easy|]. intros assumed Named.
  eapply derive_sound; eauto. now apply Known.
Qed.

Lemma has_proved_sound x L wanted : is_true_ledger x L -> has_proved L wanted = true -> obeys x wanted.
Proof.
  intros Known. unfold has_proved. set (more := match take_step _ _ _ _ _ _ with Some _ => _ | None => _ end).
  assert (is_true_ledger x more) as [All _].
  { unfold more. destruct (take_step _ _ _ _ _ _) eqn:Step; [now apply (take_step_sound x) in Step|easy]. }
  intros (k & _ & Found)%existsb_exists.
  destruct (get _ k) as [[r []]|] eqn:Row; try easy. eauto using obeys_dominated, unassumed_holds.
Qed.

(** * The check *)

(** A solution's objective, and its values. *)
Definition valued_point : Type := Q * (nat -> Q).

Inductive checked :=
| Unreadable (place : nat) | Broken | Impossible | Bounded (best : option valued_point) (bound : option Q).

Section Check.
  Variables (s : string) (P : program).

  Definition no_worse (a b : Q) : bool := if maximises P then b <=? a else a <=? b.
  Definition dot_up (x : nat -> Q) : terms -> Q := add_up (fun t => snd t * x (fst t)).

  Definition is_pointb (x : nat -> Q) : bool :=
    forallb (fun i => is_integral (x i)) (integers P) &&
    forallb (fun r => is_tighter (Row Exactly (dot_up x (terms_of r)) []) r) (rows P).

  (** [None] if some solution is no point of the program. *)
  Fixpoint best_of (n : nat) (best : option valued_point) (solutions : list terms) : option (option valued_point) :=
    match solutions with
    | [] => Some best
    | l :: rest =>
        let x := get (tally n fst (fun t => qadd (snd t)) 0 l) in let z := dot_up x (aim P) in
        if is_pointb x
        then best_of n (if if_given best (fun b => negb (no_worse (fst b) z)) then Some (z, x) else best) rest else None
    end.

  Section Steps.
    Variables (n : nat) (is_integer_variable : nat -> bool) (tidy_aim : terms).

    Definition cutoff_row (best : Q) : row :=
      let gain := if is_integer_valued is_integer_variable tidy_aim && is_integral best then 1 else 0 in
      if maximises P then Row AtLeast (best + gain) tidy_aim else Row AtMost (best - gain) tidy_aim.

    (** A row past its last use is renamed to the step's own, which is not yet known. *)
    Fixpoint run_steps (cutoff : option row) (count : nat) (L : ledger) (i : nat) : ledger + checked :=
      match count with
      | O => let j := word_start s (String.length s) i in if j =? String.length s then inl L else inr (Unreadable j)
      | S fewer =>
          let k := entered L in
          let cite c := if if_given (get (last_uses L) c) (Nat.leb k) then c else k in
          match read_step s n tidy_aim cite i with
          | inl (r, why, last_use, j) =>
              match take_step is_integer_variable cutoff L (tidy_row r) why last_use with
              | Some more => run_steps cutoff fewer more j
              | None => inr Broken
              end
          | inr j => inr (Unreadable j)
          end
      end.

    Definition conclude (claimed : claim) (best : option valued_point) (L : ledger) : checked :=
      match claimed with
      | NoPoint => if if_given best (fun _ => false) && has_proved L (Row AtLeast 1 []) then Impossible else Broken
      | Between low high =>
          let (bound, reached) := if maximises P then (high, low) else (low, high) in
          if if_given reached (fun z => match best with Some b => no_worse (fst b) z | None => false end) &&
             if_given bound (fun z => if_given best (fun b => no_worse z (fst b)) &&
                                      has_proved L (Row (if maximises P then AtMost else AtLeast) z tidy_aim))
          then Bounded best bound else Broken
      end.
  End Steps.

  (** The proof goes on at [i]. A step takes at least 16 bytes, so a false count makes no vast table. *)
  Definition check_proof (i : nat) : checked :=
    let n := size (names_of P) in let tidy_aim := tidy (aim P) in
    match read_claims s n tidy_aim i with
    | inl (claimed, solutions, count, j) =>
        match best_of n None solutions with
        | Some best =>
            let is_integer_variable := get (tally n (fun v => v) (fun _ _ => true) false (integers P)) in
            let cutoff := option_map (fun b => cutoff_row is_integer_variable tidy_aim (fst b)) best in
            let first := fold_left (fun L r => record_fact L (Fact (tidy_row r) []) None) (rows P)
                                   (empty_ledger n (size (rows P) + Nat.min count (String.length s / 16))) in
            match run_steps n is_integer_variable tidy_aim cutoff count first j with
            | inl L => conclude tidy_aim claimed best L
            | inr failure => failure
            end
        | None => Broken
        end
    | inr j => Unreadable j
    end.

  Definition is_true_best (best : option valued_point) : Prop :=
    forall z x, best = Some (z, x) -> is_point P x /\ dot x (aim P) == z.

  Definition is_true_result (c : checked) : Prop :=
    match c with
    | Impossible => forall x, ~ is_point P x
    | Bounded best bound =>
        is_true_best best /\ forall b x, bound = Some b -> is_point P x -> no_worse b (dot x (aim P)) = true
    | _ => True
    end.

  Lemma is_pointb_sound x : is_pointb x = true -> is_point P x.
  Proof.
    unfold is_pointb. rewrite andb_true_iff, !forallb_forall. intros [Whole Rows].
    split; [auto using is_integral_sound|]. intros r Tighter%Rows. revert Tighter. unfold is_tighter, obeys, dot_up.
    rewrite add_up_sum. cbn [sense side]. destruct (sense r); intros; now tests.
  Qed.

  Lemma best_of_sound n solutions : forall best found, best_of n best solutions = Some found ->
    is_true_best best -> is_true_best found.
  Proof.
    induction solutions as [|l rest IH]; cbn [best_of]; intros best found; [now intros [= <-]|]. cbv zeta.
    destruct (is_pointb _) eqn:Point; [apply is_pointb_sound in Point|easy]. intros Rest Best. apply (IH _ _ Rest).
    destruct (if_given _ _); [|easy]. unfold dot_up. rewrite add_up_sum. now intros ? ? [= <- <-].
  Qed.

  Lemma run_steps_sound n is_integer_variable tidy_aim cutoff count : forall L i,
    match run_steps n is_integer_variable tidy_aim cutoff count L i with
    | inl last => forall x, (forall v, is_integer_variable v = true -> is_integer (x v)) ->
                    (forall r, cutoff = Some r -> obeys x r) -> is_true_ledger x L -> is_true_ledger x last
    | inr failure => is_true_result failure
    end.
  Proof.
    induction count as [|count IH]; intros; cbn [run_steps]; cbv zeta; [now destruct (_ =? _)|].
    destruct (read_step _ _ _ _ _) as [[[[r why] last_use] j]|]; [|easy].
    destruct (take_step _ _ _ _ _ _) as [more|] eqn:Step; [|easy]. specialize (IH more j).
    destruct (run_steps _ _ _ _ _ _ _); [|easy]. eauto using take_step_sound.
  Qed.

  Lemma cutoff_holds is_integer_variable best x : (forall v, is_integer_variable v = true -> is_integer (x v)) ->
    no_worse best (dot x (aim P)) = false -> obeys x (cutoff_row is_integer_variable (tidy (aim P)) best).
  Proof.
    intros Integer. pose proof (dot_tidy x (aim P)). unfold no_worse, cutoff_row, obeys.
    destruct (_ && _) eqn:Whole; [|destruct (maximises P); cbn [sense side terms_of]; intros; tests; lra].
    apply andb_true_iff in Whole as [?%(dot_integer _ x Integer) ?%is_integral_sound]. pose proof (integer_nat 1).
    destruct (maximises P); cbn [sense side terms_of]; intros; tests;
      (apply integer_gap; [auto using integer_add, integer_sub..|lra]).
  Qed.

  Lemma conclude_sound claimed best L : is_true_best best ->
    (forall x, is_point P x -> (forall b, best = Some b -> no_worse (fst b) (dot x (aim P)) = false) ->
               is_true_ledger x L) ->
    is_true_result (conclude (tidy (aim P)) claimed best L).
  Proof.
    intros Best Known. destruct claimed as [|low high]; cbn [conclude].
    - destruct best; [easy|]. cbn [if_given andb]. destruct (has_proved _ _) eqn:Proved; [|easy]. intros x Point.
      now apply (has_proved_sound x) in Proved; [apply Proved|apply Known].
    - destruct (if maximises P then _ else _) as [bound reached]. destruct (_ && _) eqn:Holds; [|easy]. split; [easy|].
      intros z x -> Point. apply andb_true_iff in Holds as [_ [Kept Proved]%andb_true_iff].
      destruct (if_given best (fun b => negb (no_worse (fst b) (dot x (aim P))))) eqn:Better.
      + rewrite if_given_iff in Better.
        apply (has_proved_sound x) in Proved; [|apply Known; [easy|now intros b ?%Better%negb_true_iff]].
        revert Proved. unfold obeys, no_worse.
        destruct (maximises P); cbn [sense side terms_of]; rewrite dot_tidy; apply Qle_bool_iff.
      + destruct best; [|easy]. apply negb_false_iff in Better. revert Kept Better. unfold no_worse. cbn [if_given].
        destruct (maximises P); rewrite !Qle_bool_iff; lra.
  Qed.

  Theorem check_proof_sound i : is_true_result (check_proof i).
  Proof.
    unfold check_proof. cbv zeta. destruct (read_claims _ _ _ _) as [[[[claimed solutions] count] j]|]; [|easy].
    destruct (best_of _ _ _) as [best|] eqn:Best; [apply best_of_sound in Best|]; try easy.
    set (whole := get _). set (cutoff := option_map _ _). set (first := fold_left _ _ _).
    pose proof (run_steps_sound (size (names_of P)) whole (tidy (aim P)) cutoff count first j) as Steps.
    destruct (run_steps _ _ _ _ _ _ _) as [L|]; [|easy]. apply conclude_sound; [easy|]. intros x [Whole Rows] Better.
    assert (Integer : forall v, whole v = true -> is_integer (x v)).
    { intros v. unfold whole. rewrite get_tally. destruct (filter _ _) as [|u l] eqn:Listed; [easy|]. intros _.
      pose proof (in_eq u l) as U. rewrite <- Listed in U. apply filter_In in U as [U ->%Nat.eqb_eq]. auto. }
    apply Steps; [easy| |].
    - destruct best; [|easy]. intros ? [= <-]. auto using cutoff_holds.
    - unfold first. generalize (size (rows P) + Nat.min count (String.length s / 16))%nat. intros room. clear - Rows.
      induction (rows P) as [|r l IH] using rev_ind.
      + split; [intros ? _ k|intros k _]; cbn [fold_left empty_ledger facts_of]; now rewrite get_tabulate.
      + rewrite fold_left_app. apply record_is_true; [auto with datatypes|]. intros ? _ _ _.
        apply obeys_tidy. auto with datatypes.
  Qed.
End Check.
