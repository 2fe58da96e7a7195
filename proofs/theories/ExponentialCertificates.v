(** The costs F5 and F6 as sums of exponentials, and the two certificates that can bound them.
    reals/ExponentialBounds.v proves the bounds. *)

From Unitshop Require Export ExpSums Checker.

(** What a certificate comes to. It is [Undecided] if a sign that it needs is [Unknown]. *)
Inductive finding := Bound (b : exp_sum) | Broken | Undecided.

Definition provided (rule : truth) (rest : finding) : finding :=
  match rule, rest with No, _ | _, Broken => Broken | Yes, _ => rest | Unknown, _ => Undecided end.

Definition add_findings (a b : finding) : finding :=
  match a, b with Bound u, Bound v => Bound (added u v) | Broken, _ | _, Broken => Broken | _, _ => Undecided end.

Section Certificates.
  Variables (I : instance) (f : exponential).
  Notation n := (jobs I).
  Notation m := (machines I).

  (** * Both costs are base + factor e^exponent, where the exponent is linear in time *)

  Definition base (j : nat) : Q := if f then weight I j else 0.
  Definition factor (j : nat) : Q := if f then - weight I j else weight I j.
  Definition growth : Q := match f with Discounted rate => - rate | ExponentialLateness alpha => alpha end.
  Definition exponent (j : nat) (c : Q) : Q := growth * if f then c else c - due I j.

  Definition varying (j : nat) (c : Q) : exp_sum := term (factor j) (exponent j c).
  Definition cost_terms (j : nat) (c : Q) : exp_sum := added (constant (base j)) (varying j c).
  Definition derivative_terms (j : nat) (c : Q) : exp_sum := scaled growth (varying j c).
  Definition price_terms (C : nat -> Q) : exp_sum := add_all (fun j => cost_terms j (C j)) (range 1 n).

  Definition exponential_validb : bool := (1 <=? m)%nat && forallb (fun j => 0 <=? factor j * growth) (range 1 n).

  (** All derivatives grow at one rate, so a job that is steeper at time 0 is steeper at all times. *)
  Definition steepest_first (job : table nat) : truth :=
    for_each (fun i => at_most (derivative_terms (get job (S i)) 0) (derivative_terms (get job i) 0)) (range 1 (n - 1)).

  (** * The certificate [block] *)

  Definition exponential_block (order : list nat) : finding :=
    let job := numbered order O in
    if is_orderb n order && (block_times I || forallb (fun j => factor j <=? 0) (range 1 n))
    then provided (steepest_first job) (Bound (add_all (fun i => cost_terms (get job i) (block m i)) (range 1 n)))
    else Broken.

  (** * The certificate [windows] *)

  Definition slope_terms_before (j : nat) (c : Q) : exp_sum :=
    if integer_times I then difference (varying j c) (varying j (c - 1)) else derivative_terms j c.

  Definition slope_terms_after (j : nat) (c : Q) : exp_sum :=
    if integer_times I then difference (varying j (c + 1)) (varying j c) else derivative_terms j c.

  (** - max(excess, 0) room *)
  Definition penalty (excess : exp_sum) (room : Q) : finding :=
    if room ==? 0 then Bound [] else
    match is_nonneg excess with Yes => Bound (scaled (- room) excess) | No => Bound [] | Unknown => Undecided end.

  (** A bound on f(x) - rate x over the times of place [i], for job [j] anchored at [c]. *)
  Definition place_finding (i j : nat) (c : Q) (rate : exp_sum) : finding :=
    add_findings (Bound (added (cost_terms j c) (scaled (- c) rate)))
      (add_findings (penalty (difference (slope_terms_before j c) rate) (c - lo m i))
                    (penalty (difference rate (slope_terms_after j c)) (hi m i - c))).

  (** The multiplier of window [mu], and zero where there is no such window. *)
  Definition multiplier (values : table exp_sum) (mu : nat) : exp_sum :=
    if between (S m) n mu then get values (mu - m) else [].

  (** Lambda for each place, from that of the place before: one window enters, and one leaves. *)
  Definition covers (lambda : nat -> exp_sum) : table exp_sum :=
    scan n (fun i before => added before (difference (lambda (hi m i)) (lambda (i - 1)%nat))) [].

  Definition exponential_windows (order : list nat) (anchors : list Q) (values : list (list (Q * Q))) : finding :=
    let job := numbered order O in
    let anchor := numbered anchors 0 in
    let lambda := multiplier (numbered (mapped collected values) []) in
    if is_orderb n order && ((n =? 1) || forallb (fun j => 0 <=? factor j) (range 1 n)) && (size values =? n - m) &&
       (size anchors =? n) && forallb (fun i => anchor_fits I i (get anchor i)) (range 1 n)
    then
      let cover := covers lambda in
      let share (i : nat) :=
        add_findings (Bound (scaled (i * m) (lambda i))) (place_finding i (get job i) (get anchor i) (get cover i)) in
      provided (both (steepest_first job) (for_each (fun mu => is_nonneg (lambda mu)) (range 1 n)))
               (balanced add_findings (Bound []) share (range 1 n))
    else Broken.

  (** [values] takes the place of the rational multipliers in [c]. The other kinds need rational costs. *)
  Definition exponential_bound (c : certificate) (values : list (list (Q * Q))) : finding :=
    match c with
    | Block order => exponential_block order
    | Windows order anchors _ => exponential_windows order anchors values
    | _ => Broken
    end.
End Certificates.
