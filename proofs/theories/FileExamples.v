(** [verify] at work inside Coq, so the hypotheses of [verified_files] can be met. *)

From Unitshop Require Export Verify.
Local Open Scope string_scope.

Definition word (s : string) : json := Text s Null.
Definition amount (q : Q) : json := Number q 0.

(** One doctor sees two people for a quarter of an hour each, from nine o'clock. *)
Definition surgery : json :=
  Members [("machine_names", Items [word "doctor"]); ("objective", word "F1"); ("time_unit", amount 15);
           ("start", Text "09:00" (Clock 540));
           ("jobs", Items [Members [("name", word "Ann"); ("weight", amount 2)]; Members []])].

Definition appointments (first_job : json) : json :=
  let visit who at_time := Members [("job", who); ("machine", word "doctor"); ("start", at_time)] in
  Members [("schedule", Items [visit first_job (amount 0); visit (amount 2) (Text "9:15" (Clock 555))]);
           ("certificate", Members [("kind", word "block"); ("order", Items [amount 1; amount 2])])].

Example files_accepted :
  verify Null surgery (appointments (word "Ann")) =
  Judged {| verdict_of := Optimal; cost_of := Some 60; bound_of := Some 60 |}.
Proof. now vm_compute. Qed.

Example unknown_name_refused : exists cause, verify Null surgery (appointments (word "Bob")) = BadSolution cause.
Proof. vm_compute. eauto. Qed.
