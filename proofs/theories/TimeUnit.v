(** The change of clock in Files.v keeps every cost: completing after c operations costs what the file's own
    numbers, read with no change of clock, charge for the time [unit * c]. *)

From Unitshop Require Export Files Numbers.

Lemma each_map {A B} (f : A -> B) l : each f l = map f l.
Proof.
  unfold each, rev'. rewrite <- rev_alt. induction l as [|a l IH] using rev_ind; [easy|].
  rewrite fold_left_app, map_app. cbn. now rewrite IH.
Qed.

Lemma coefficients_at unit c t l : t == unit * c -> forall factor,
  polynomial_at (coefficients unit factor l) c == factor * polynomial_at (map number l) t.
Proof.
  intros T. unfold polynomial_at. induction l as [|a l IH]; intros; cbn [coefficients map fold_right]; [ring|].
  rewrite Qred_correct, IH, T at 1. ring.
Qed.

Section TimeUnit.
  Variables (problem : json) (unit c : Q).
  Hypothesis Positive : 0 < unit.

  Lemma in_operations_exact t : in_operations unit t == t / unit.
  Proof. unfold in_operations. destruct (unit ==? 1) eqn:One; [tests; rewrite One; field|apply Qred_correct]. Qed.

  Lemma before_alike t : (c <=? in_operations unit t) = (unit * c <=? in_operations 1 t).
  Proof.
    rewrite in_operations_exact. change (in_operations 1 t) with t. assert (t / unit * unit == t) by (field; lra).
    cases; easy || nra.
  Qed.

  Lemma polynomial_alike l : polynomial_at (coefficients unit 1 l) c == polynomial_at (coefficients 1 1 l) (unit * c).
  Proof. now rewrite !(coefficients_at _ _ (unit * c)) by ring. Qed.

  Lemma quadratic_alike v : quadratic_at (quadratic_in unit v) c == quadratic_at (quadratic_in 1 v) (unit * c).
  Proof.
    unfold quadratic_at, quadratic_in. destruct (items v) as [|? [|? [|? ?]]]; cbn [coefficients nth a0 a1 a2];
      rewrite ?Qred_correct; ring.
  Qed.

  Lemma curve_alike v : curve_at (curve_in unit v) c == curve_at (curve_in 1 v) (unit * c).
  Proof.
    enough (All : forall breakpoints pieces f g, curve_at f c == curve_at g (unit * c) ->
              curve_at (extend unit f breakpoints pieces) c == curve_at (extend 1 g breakpoints pieces) (unit * c))
      by apply All, quadratic_alike.
    induction breakpoints as [|b breakpoints IH]; intros [|p pieces] f g Alike; try easy. apply IH. cbn [curve_at].
    rewrite before_alike. destruct (_ <=? _); [apply quadratic_alike|easy].
  Qed.

  Lemma line_alike u v :
    line_at (point_in unit u) (point_in unit v) c == line_at (point_in 1 u) (point_in 1 v) (unit * c).
  Proof.
    unfold line_at, point_in. cbn [fst snd]. rewrite !in_operations_exact. change (in_operations 1 ?t) with t.
    setoid_replace (number_at 0 v / unit - number_at 0 u / unit) with ((number_at 0 v - number_at 0 u) * / unit)
      by (field; lra).
    unfold Qdiv. rewrite Qinv_mult_distr, Qinv_involutive. generalize (/ (number_at 0 v - number_at 0 u)). intros.
    field. lra.
  Qed.

  Lemma polyline_alike more : forall u v,
    interpolate (point_in unit u) (point_in unit v) (map (point_in unit) more) c ==
    interpolate (point_in 1 u) (point_in 1 v) (map (point_in 1) more) (unit * c).
  Proof.
    induction more as [|w more IH]; intros; cbn [map interpolate]; [apply line_alike|].
    cbn [point_in fst]. rewrite before_alike. destruct (_ <=? _); [apply line_alike|apply IH].
  Qed.

  Theorem times_are_converted v : unit * time problem unit v == time problem 1 v.
  Proof.
    assert (forall t, unit * in_operations unit t == in_operations 1 t).
    { intros t. rewrite in_operations_exact. change (in_operations 1 t) with t. field. lra. }
    unfold time. destruct v as [| | | |? []| |]; auto.
  Qed.

  (** F3 is the one cost that mentions m, and on the file's clock m operations take [unit * m]. *)
  Theorem costs_are_converted j : let stated := instance_in problem 1 in
    job_cost (instance_in problem unit) j c ==
    match objective stated with
    | SquaredWaiting => weight stated j * ((unit * c - unit * machines stated) * (unit * c - unit * machines stated))
    | _ => job_cost stated j (unit * c)
    end.
  Proof.
    pose (entry := item_at problem@"jobs" j).
    pose (weights factor := weight_in factor entry). pose (dues u := time problem u entry@"due").
    assert (Weight : forall factor, weights factor == factor * weights 1).
    { intros. unfold weights, weight_in. rewrite !Qred_correct. ring. }
    assert (Due : dues 1 == unit * dues unit) by (symmetry; apply times_are_converted).
    assert (Late : Qmax (unit * c - dues 1) 0 == unit * Qmax (c - dues unit) 0)
      by (rewrite Due; clear - Positive; extremes; nra).
    cbv zeta. unfold job_cost. cbn [instance_in objective weight due machines]. unfold objective_in. fold entry.
    do 7 try (destruct (objective_is problem _); [cbn [fst snd]; change (1 * 1) with 1|]).
    8:{ rewrite !each_map. destruct (objective_is problem _), (items problem@"objective"@"points") as [|u [|v more]],
          (items problem@"objective"@"curves") as [|? [|? ?]]; cbn [map fst snd];
            now rewrite ?polyline_alike, ?curve_alike. }
    all: fold (weights unit) (weights (unit * unit)) (weights 1) (dues unit) (dues 1);
      rewrite ?(Weight unit), ?(Weight (unit * unit)), ?Late, ?polynomial_alike; try ring.
    apply Qmult_comp; [easy|]. clear - Due Positive. cases; easy || nra.
  Qed.
End TimeUnit.
