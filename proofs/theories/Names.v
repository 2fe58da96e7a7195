(** Finding the number of a job or a machine from its name.

    A red-black tree suggests the number. It needs no proof, since its suggestion is checked, and the
    list is searched if that fails. *)

From Unitshop Require Export Files Table.
Local Open Scope nat_scope.

Inductive name_tree := NoNames | Names (red : bool) (earlier : name_tree) (entry : string * nat) (later : name_tree).

Definition rebalance (t : name_tree) : name_tree :=
  match t with
  | Names false (Names true (Names true a x b) y c) z d | Names false (Names true a x (Names true b y c)) z d
  | Names false a x (Names true (Names true b y c) z d) | Names false a x (Names true b y (Names true c z d)) =>
      Names true (Names false a x b) y (Names false c z d)
  | _ => t
  end.

(** A name that comes twice gets the number 0. *)
Fixpoint enter (name : string) (k : nat) (t : name_tree) : name_tree :=
  match t with
  | NoNames => Names true NoNames (name, k) NoNames
  | Names red a x b =>
      match String.compare name (fst x) with
      | Lt => rebalance (Names red (enter name k a) x b)
      | Eq => Names red a (name, 0) b
      | Gt => rebalance (Names red a x (enter name k b))
      end
  end.

Definition blacken (t : name_tree) : name_tree := match t with Names _ a x b => Names false a x b | _ => t end.

Fixpoint suggest (t : name_tree) (name : string) : nat :=
  match t with
  | NoNames => 0
  | Names _ a x b =>
      match String.compare name (fst x) with Lt => suggest a name | Eq => snd x | Gt => suggest b name end
  end.

Record name_index := { all_names : list string; by_number : table (option string); by_name : name_tree }.

(** The tree is kept only if it suggests for each name that name's own number, or none. *)
Definition directory (names : list string) : name_index :=
  let numbers := numbered (mapped Some names) None in
  let t := snd (fold_left (fun '(k, t) name => (S k, blacken (enter name k t))) names (1, NoNames)) in
  let is_right k :=
    match get numbers k with Some name => let i := suggest t name in (i =? 0) || (i =? k) | None => true end in
  {| all_names := names; by_number := numbers;
     by_name := if forallb is_right (range 1 (size names)) then t else NoNames |}.

Definition look_up (d : name_index) (name : string) : nat :=
  let k := suggest (by_name d) name in
  let confirmed := match get (by_number d) k with Some found => String.eqb found name | None => false end in
  if (0 <? k) && confirmed then k else number_named 1 (all_names d) name.

Lemma number_named_finds name names : In name names -> forall first, exists k,
  number_named first names name = first + k /\ k < List.length names /\ nth k (map Some names) None = Some name.
Proof.
  induction names as [|other rest IH]; [easy|]. intros Listed first. cbn [number_named].
  destruct (String.eqb_spec other name) as [->|]; [exists 0; cbn; repeat split; lia|].
  destruct Listed as [|Listed]; [easy|]. destruct (IH Listed (S first)) as (k & ? & ? & ?).
  exists (S k). cbn. repeat split; easy || lia.
Qed.

Theorem look_up_correct names name : look_up (directory names) name = number_named 1 names name.
Proof.
  unfold look_up, directory. cbn [by_name by_number all_names]. generalize (snd (fold_left
    (fun '(k, t) name => (S k, blacken (enter name k t))) names (1, NoNames))). intros t.
  destruct (forallb _ _) eqn:Right; [|easy]. rewrite forallb_forall in Right.
  rewrite get_numbered, mapped_map. destruct (Nat.ltb_spec 0 (suggest t name)); [|easy].
  destruct (nth_in_or_default (suggest t name - 1) (map Some names) None) as [(found & <- & Listed)%in_map_iff| ->];
    [|easy].
  destruct (String.eqb_spec found name) as [->|]; [cbn [andb]|easy].
  destruct (number_named_finds _ _ Listed 1) as (k & -> & ? & Here). specialize (Right (S k)).
  rewrite in_range, size_length, get_numbered, mapped_map, Nat.sub_succ, Nat.sub_0_r, Here in Right.
  rewrite orb_true_iff, !Nat.eqb_eq in Right. lia.
Qed.
