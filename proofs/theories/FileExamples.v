(** [verify] at work inside Coq, with no extraction. It does print, so the hypothesis of [sound] can be met. *)

From Unitshop Require Export Verify.
Local Open Scope string_scope.

(** The files are written with ' for the double quote. *)
Definition file (s : string) : string :=
  string_of_list_ascii (map (fun c => if (c =? "'")%char then """"%char else c) (list_ascii_of_string s)).

(** One doctor sees two people for a quarter of an hour each, from nine o'clock. *)
Definition surgery : string :=
  file "{'machine_names': ['doctor'], 'objective': 'F1', 'time_unit': 1.5e1, 'start': '09:00',
         'jobs': [{'name': 'Zo\u00eb', 'weight': '4/2'}, {}]}".

Definition appointments (first_job : string) : string :=
  file ("{'schedule': [{'job': '" ++ first_job ++ "', 'machine': 'doctor', 'start': 0},
                       {'job': 2, 'machine': 1, 'start': '9:15 AM'}],
          'certificate': {'kind': 'block', 'order': [1, 2]}}").

Example files_accepted : verify None surgery (appointments "Zoë") =
  Printed (file "{'verdict': 'optimal', 'objective': '60', 'lower_bound': '60'}" ++ one_byte 10) 0.
Proof. now vm_compute. Qed.

Example unknown_name_refused : exists cause, verify None surgery (appointments "Bob") = Refused TheSolution cause.
Proof. vm_compute. eauto. Qed.
