(** Finding the number of a job or a machine from its name.

    A red-black tree suggests the number. It needs no proof, since its suggestion is checked, and the
    list is searched if that fails. *)

From Coq Require Export String.
From Unitshop Require Export Table.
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

Definition directory (names : list string) : name_index :=
  {| all_names := names; by_number := numbered (mapped Some names) None;
     by_name := snd (fold_left (fun '(k, t) name => (S k, blacken (enter name k t))) names (1, NoNames)) |}.

(** [skipped] counts the names before [names]. *)
Fixpoint search_names (names : list string) (name : string) (skipped : nat) : nat :=
  match names with
  | [] => 0
  | other :: rest => if String.eqb other name then S skipped else search_names rest name (S skipped)
  end.

Definition number_named (d : name_index) (name : string) : nat :=
  let k := suggest (by_name d) name in
  let confirmed := match get (by_number d) k with Some found => String.eqb found name | None => false end in
  if (0 <? k) && confirmed then k else search_names (all_names d) name 0.

Lemma search_names_finds name names : forall before,
  match search_names names name (length before) with
  | 0 => ~ In name names
  | S k => nth_error (before ++ names) k = Some name
  end.
Proof.
  induction names as [|other rest IH]; intros; cbn [search_names]; [easy|].
  destruct (String.eqb_spec other name) as [->|].
  - now rewrite nth_error_app2, Nat.sub_diag.
  - specialize (IH (before ++ [other])). rewrite app_length, Nat.add_1_r, <- app_assoc in IH.
    destruct (search_names _ _ _); cbn [In]; tauto.
Qed.

Theorem number_named_finds names name :
  match number_named (directory names) name with O => ~ In name names | S k => nth_error names k = Some name end.
Proof.
  unfold number_named. generalize (suggest (by_name (directory names)) name). cbn [directory by_number all_names].
  intros k. rewrite get_numbered, mapped_map. destruct (_ && _) eqn:Confirmed; [|apply (search_names_finds _ _ [])].
  destruct k as [|k]; [easy|]. cbn in Confirmed. rewrite Nat.sub_0_r in Confirmed. revert k Confirmed.
  induction names; intros [|k]; cbn; try easy; [now intros ->%String.eqb_eq|apply IHnames].
Qed.
