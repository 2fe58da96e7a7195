(** The executable checker for F5 and F6. It judges as Checker.v does, but a comparison may stay
    [Unknown]. That never counts for or against a solution: what hangs on it is [Unproved].

    Neither this file nor any that it loads mentions a real number. reals/RealMain.v says what its
    reports mean. *)

From Unitshop Require Export ExponentialCertificates.

Definition if_stated {A} (claim : option A) (test : A -> truth) : truth :=
  match claim with Some a => test a | None => Yes end.

(** The limit of the file format on |x| in e^x. *)
Definition within_limit (x : Q) : bool := (-10000000 <=? x) && (x <=? 10000000).

(** A stated objective is the cost [z]. If that is irrational, it may be off by the relative [tolerance]. *)
Definition objective_holds (tolerance : Q) (z : exp_sum) (stated : Q) : truth :=
  match as_rational z with
  | Some exact => known (stated ==? exact)
  | None => both (at_most (constant stated) (scaled (1 + tolerance) z))
                 (at_most (scaled (1 - tolerance) z) (constant stated))
  end.

(** The cost [z] is at most the bound [b], as [reached] tells, or within a relative [tolerance] of it. *)
Definition is_near (reached : truth) (tolerance : Q) (z b : exp_sum) : truth :=
  match reached with Yes => Yes | _ => either reached (at_most z (scaled (1 + tolerance) b)) end.

Section Checker.
  Variables (I : instance) (f : exponential) (tolerance : Q) (sol : solution).

  Definition exponential_claims (z : exp_sum) (bound : option exp_sum) (reached : truth) : truth :=
    both (known (completion_holds I (answer_of sol)))
   (both (if_stated (stated_objective sol) (objective_holds tolerance z))
   (both (if_stated (stated_bound sol) (fun stated =>
            at_most (constant stated) match bound with Some b => b | None => z end))
         (if_stated (stated_status sol) (fun stated =>
            match stated with
            | SaidOptimal => if_stated bound (fun _ => reached)
            | SaidWithinTolerance =>
                let claimed := match stated_tolerance sol with Some t => t | None => tolerance end in
                if claimed <? 0 then No else if_stated bound (is_near reached claimed z)
            | SaidFeasible => Yes
            | SaidInfeasible => No
            end)))).

  (** The verdict on a feasible answer of cost [z], whose certificate broke no rule. *)
  Definition exponential_verdict (z : exp_sum) (bound : option exp_sum) : verdict :=
    let reached := match bound with Some b => at_most z b | None => No end in
    match exponential_claims z bound reached, bound, reached with
    | No, _, _ => FalseClaim
    | Yes, Some _, Yes => Optimal
    | Yes, Some b, _ => match is_near reached tolerance z b with Yes => WithinTolerance | _ => Unproved end
    | _, _, _ => Unproved
    end.

  (** [values] are the multipliers of a [windows] certificate, as lists of coefficients and exponents.
      The report has the cost rounded up, and the bound rounded down. *)
  Definition check_exponential (values : list (list (Q * Q))) : report :=
    if negb (exponential_validb I f) then bare InvalidInstance else
    if negb (possible I (answer_of sol)) then bare Infeasible else
    let C := finishes I (answer_of sol) in
    if negb (forallb (fun j => within_limit (exponent I f j (get C j))) (range 1 (jobs I)))
    then bare InvalidInstance else
    let z := price_terms I f (get C) in
    let found := match certificate_of sol with Some c => exponential_bound I f c values | None => Undecided end in
    let bound := match found with Bound b => Some b | _ => None end in
    {| verdict_of := match found with Broken => FalseClaim | _ => exponential_verdict z bound end;
       cost_of := rounded_up z; bound_of := option_map rounded_down bound |}.
End Checker.
