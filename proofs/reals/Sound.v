(** The theorem: unitshop-verify is sound. *)

From Unitshop Require Export VerifyProof RealFindings.

Theorem verify_is_sound : sound verify_files.
Proof.
  intros flag [instance_file|] file line code; [|apply sound_for_programs].
  destruct (is_proof file) eqn:Kind; [now apply sound_for_proofs|]. unfold verify_files. rewrite Kind.
  intros (problem & v & ? & ? & ? & ? & ? & Fits & Report)%verify_prints.
  exists problem. do 2 (split; [easy|]). exists v. do 2 (split; [easy|]). unfold judge_files, day_fits in *.
  destruct (exponential_in _ _); apply Report; intros Times; rewrite Times; [|now apply rational_findings].
  apply real_findings; try easy. destruct (always_open _); [easy|]. revert Fits. cbv zeta. cbn [andb].
  now repeat match goal with |- context [if ?test then None else _] => destruct test end.
Qed.
