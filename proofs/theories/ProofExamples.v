(** [verify_files] at work on proofs inside Coq, with no extraction. It does print. *)

From Unitshop Require Export VerifyProof FileExamples.
Local Open Scope string_scope.

Definition says (report : string) : nat -> output := Printed (file report ++ one_byte 10).

(** The most of x with 2x <= 3. *)
Definition rounding (integers : string) : string :=
  "VER 1.0 VAR 1 x INT " ++ integers ++ " OBJ max 1 0 1 CON 1 0 c L 3 1 0 2 RTP range 1 1 SOL 1 s 1 0 1
   DER 1 d L 1 OBJ { rnd 1 0 1/2 } -1".

Example proof_accepted :
  verify_files None None (rounding "1 0") = says "{'verdict': 'optimal', 'objective': '1', 'upper_bound': '1'}" 0.
Proof. now vm_compute. Qed.

Example rounding_needs_integers :
  verify_files None None (rounding "0") = says "{'verdict': 'false-claim', 'objective': null, 'upper_bound': null}" 1.
Proof. now vm_compute. Qed.

(** One of two jobs on one machine is live in period 2. The last row is that of the machine in period 1. *)
Definition two_in_turn : string :=
  "VER 1.0 VAR 6 run_1_1 run_1_2 run_2_1 run_2_2 live_1_2 live_2_2 INT 0 OBJ min 2 4 1 5 1
   CON 5 0 a E 1 2 0 1 1 1  b E 1 2 2 1 3 1  c L 0 2 1 1 4 -1  d L 0 2 3 1 5 -1  e L 1 2 0 1 2 1
   RTP range 1 1 SOL 1 s 3 0 1 3 1 5 1 DER 1 f G 1 OBJ { lin 5 0 1 1 1 2 -1 3 -1 4 -1 } -1".

Definition two_jobs (weight : string) : option string :=
  Some (file ("{'machines': 1, 'objective': 'F1', 'jobs': [{}, {'weight': " ++ weight ++ "}]}")).

Example tied_proof_accepted : verify_files None (two_jobs "1") two_in_turn =
  says "{'verdict': 'optimal', 'objective': '3', 'lower_bound': '3'}" 0.
Proof. now vm_compute. Qed.

Example other_costs_prove_nothing : verify_files None (two_jobs "2") two_in_turn =
  says "{'verdict': 'unproved', 'objective': null, 'lower_bound': null}" 4.
Proof. now vm_compute. Qed.
