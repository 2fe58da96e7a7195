(** Enclosures of real numbers, computed in integers. reals/BallsEnclose.v proves that they enclose.

    A ball is a binary floating-point number with a bound on its error. Its exponent is an unbounded
    integer, so e^10000000 is as cheap to hold as e. Each operation keeps about [bits] leading bits,
    and adds what it drops to the radius. *)

From Coq Require Export BinInt QArith.

Local Open Scope Z_scope.

(** The numbers from (centre - radius) 2^power to (centre + radius) 2^power. *)
Record ball := { centre : Z; radius : Z; power : Z }.

Definition ball_size (b : ball) : Z := Z.log2 (Z.abs (centre b) + radius b).

(** Drops the last [d] bits, or appends zeros if [d] is negative. *)
Definition drop_bits (d : Z) (b : ball) : ball :=
  {| centre := Z.shiftr (centre b) d; radius := Z.shiftr (radius b) d + 2; power := power b + d |}.

Definition ball_of (bits : Z) (q : Q) : ball :=
  let d := Z.log2 (Z.abs (Qnum q)) - Z.log2 (Zpos (Qden q)) - bits in
  {| centre := Z.shiftr (Qnum q) d / Zpos (Qden q); radius := 2; power := d |}.

Definition ball_plus (bits : Z) (a b : ball) : ball :=
  let common := Z.max (ball_size a + power a) (ball_size b + power b) - bits in
  let a := drop_bits (common - power a) a in
  let b := drop_bits (common - power b) b in
  {| centre := centre a + centre b; radius := radius a + radius b; power := common |}.

Definition ball_times (bits : Z) (a b : ball) : ball :=
  let exact := {| centre := centre a * centre b; power := power a + power b;
                  radius := Z.abs (centre a) * radius b + radius a * (Z.abs (centre b) + radius b) |} in
  drop_bits (ball_size exact - bits) exact.

(** * The exponential function *)

(** 1 + y/k (1 + y/(k+1) (1 + ...)) for y = a/b, in the fixed point whose unit is [one]. *)
Fixpoint taylor (one a b k : Z) (terms : nat) : Z :=
  match terms with O => one | S terms => one + a * taylor one a b (k + 1) terms / (b * k) end.

Fixpoint squarings (bits : Z) (count : nat) (b : ball) : ball :=
  match count with O => b | S count => squarings bits count (ball_times bits b b) end.

(** An effort of s stands for s^2 bits. *)
Definition bits_for (effort : positive) : Z := Zpos (effort * effort).

(** Halves [x] until it is at most 2^-effort, where [effort] terms of the series give all the bits.
    Each halving is then undone by squaring. *)
Definition ball_exp (effort : positive) (x : Q) : ball :=
  let bits := bits_for effort in
  let halvings := Z.max 0 (Z.log2 (Z.abs (Qnum x)) + 1 - Z.log2 (Zpos (Qden x)) + Zpos effort) in
  let series := taylor (Z.shiftl 1 bits) (Qnum x) (Z.shiftl (Zpos (Qden x)) halvings) 1 (Z.to_nat (Zpos effort)) in
  squarings bits (Z.to_nat halvings) {| centre := series; radius := 3; power := - bits |}.

(** * Back to rationals *)

(** Whether the centre is right to 140 bits, which is 42 digits. *)
Definition is_tight (b : ball) : bool := Z.shiftl (radius b) 140 <=? Z.abs (centre b).

Definition negated (b : ball) : ball := {| centre := - centre b; radius := radius b; power := power b |}.
Definition lower_end (b : ball) : Q := (inject_Z (centre b - radius b) * 2 ^ power b)%Q.

(** A decimal of about 40 digits that is below the ball. 0.30103 is the logarithm of 2. *)
Definition decimal_below (b : ball) : Q :=
  let unit := (10 ^ ((ball_size b + power b) * 30103 / 100000 - 39))%Q in
  let units := (lower_end b / unit)%Q in
  (inject_Z (Qnum units / Zpos (Qden units)) * unit)%Q.
