(** The theorem: unitshop-verify is sound. *)

From Unitshop Require Export Verify RealFindings.

Theorem verify_is_sound : sound verify.
Proof.
  intros flag instance_file solution_file line code (problem & v & ? & ? & ? & ? & ? & Fits & Report)%verify_prints.
  exists problem, v. do 4 (split; [easy|]). unfold judge_files, day_fits in *.
  destruct (exponential_in _ _); apply Report; intros Times; rewrite Times; [|now apply rational_findings].
  apply real_findings; try easy. destruct (always_open _); [easy|]. revert Fits. cbv zeta. cbn [andb].
  now repeat (destruct (_ && _); try easy).
Qed.
