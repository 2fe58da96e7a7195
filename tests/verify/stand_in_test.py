"""--verified with stand-ins for the extracted checker, which need no Coq. proofs/compare/verified.py has the real one."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

COMMAND = Path(sys.argv.pop(1)).resolve()
# The optimum is 56.
THREE_JOBS = {"machines": 2, "objective": {"type": "squared-completion"}, "jobs": [{"weight": w} for w in (3, 3, 2)]}
# The optimum is e.
ONE_JOB = {"machines": 1, "objective": {"type": "exponential-lateness", "alpha": 1}, "jobs": [{"weight": 1, "due": 0}]}
E_DIGITS = "2.71828182845904523536028747135266249775724"
# One job on one machine, which completes at time 1, and a proof of that about its period model.
ALONE = {"machines": 1, "objective": "F1", "jobs": [{}]}
PROOF = """VER 1.0 VAR 3 one_periods run_1_1 live_1_1 INT 2 1 2 OBJ min 1 0 1 CON 1 0 unit E 1 1 0 1
RTP range 1 1 SOL 1 best 3 0 1 1 1 2 1 DER 1 bound G 1 OBJ { lin 1 0 1 } -1"""

# A shell starts a background job with SIGINT ignored, and the command would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def says(verdict="optimal", objective="56", lower_bound="56", code=0):
    return f"echo '{json.dumps({'verdict': verdict, 'objective': objective, 'lower_bound': lower_bound})}'; exit {code}"


class StandIns(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.bin = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        shutil.copy(COMMAND, cls.bin / "unitshop")

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.temporary = self.folder / "it's a $folder"
        self.temporary.mkdir()
        self.environment = {**os.environ, "TMPDIR": str(self.temporary)}
        self.verifier = self.bin / "unitshop-verify"
        self.verifier.unlink(missing_ok=True)
        for name, content in {"three.json": THREE_JOBS, "one.json": ONE_JOB, "best.json": {"completion": [2, 2, 4]},
                              "worse.json": {"completion": [2, 3, 3]}}.items():
            (self.folder / name).write_text(json.dumps(content))

    def stand_in(self, script):
        self.verifier.write_text(f"#!/bin/sh\n{script}\n")
        self.verifier.chmod(0o755)

    def unitshop(self, *words, code=0, command=None, stdin=""):
        done = subprocess.run([command or self.bin / "unitshop", *words], cwd=self.folder, env=self.environment,
                              input=stdin, capture_output=True, text=True, timeout=60, check=False)
        self.assertEqual(done.returncode, code, done.stderr + done.stdout)
        return done

    def test_a_build_without_it_refuses_before_reading_anything(self):
        for words in (["solve", "absent.json"], ["check", "absent.json", "best.json"]):
            self.assertRegex(self.unitshop(*words, "--verified", code=2).stderr, r"needs unitshop-verify.*\./run")
        self.assertNotIn("erified", self.unitshop("solve", "three.json", "--json").stdout)

    def test_a_proof_is_verified_only_if_the_other_checker_finds_the_same(self):
        (self.folder / "alone.json").write_text(json.dumps(ALONE))
        (self.folder / "proof.vipr").write_text(PROOF)
        for words in (["check-proof"], ["check", "--certificate-only", "alone.json"]):
            for on_proof, code in ((says("optimal", "1", "1"), 0), (says("false-claim", None, None, 1), 70),
                                   (says("unproved", None, None, 4), 70), (says("unproved", "1", "0", 4), 70),
                                   (says("optimal", "0", "0"), 70), (says("proved-infeasible", None, None), 70),
                                   ("exit 2", 2)):
                with self.subTest(words=words, on_proof=on_proof):
                    self.stand_in(f'case "$*" in *.vipr) {on_proof};; *) {says("unproved", "1", None, 4)};; esac')
                    done = self.unitshop(*words, "proof.vipr", "--verified", code=code)
                    self.assertEqual("yes:" in done.stdout, code == 0)

    def test_the_other_checker_gets_all_of_a_false_proof(self):
        proof = PROOF.replace("G 1 OBJ", "G 2 OBJ") + "\n% comment" * 100_000
        self.stand_in(f'[ "$1" = --version ] || cp "$1" {self.folder}/seen.vipr; {says("false-claim", None, None, 1)}')
        self.assertIn("no theorem covers", self.unitshop("check-proof", "-", "--verified", code=1, stdin=proof).stdout)
        self.assertEqual((self.folder / "seen.vipr").read_text(), proof)

    def test_an_agreement_is_reported_and_reads_back(self):
        self.stand_in(says())
        self.assertRegex(self.unitshop("solve", "three.json", "--verified", "-o", "s.json").stdout, "Verified +yes.*optimal")
        saved = json.loads((self.folder / "s.json").read_text())
        self.assertEqual((saved["verified"], saved["version"]), (True, 2))
        self.assertEqual(json.loads(self.unitshop("solve", "three.json", "--verified", "--json").stdout), saved)
        self.assertIs(json.loads(self.unitshop("check", "three.json", "s.json", "--verified", "--json").stdout)["verified"], True)
        self.assertNotIn("erified", self.unitshop("check", "three.json", "s.json", "--json").stdout)
        self.assertEqual(list(self.temporary.iterdir()), [])

    def test_it_is_found_through_path_and_a_link(self):
        self.stand_in(says())
        (self.folder / "link").symlink_to(self.bin / "unitshop")
        self.environment["PATH"] = f"{self.folder}:{os.environ['PATH']}"
        self.assertIn("yes:", self.unitshop("solve", "three.json", "--verified", command="link").stdout)

    def test_it_gets_the_tolerance_and_the_certificate_of_our_reference(self):
        bare = says("unproved", "56", None, 4)
        self.stand_in(f'echo "$1 $2" >flags; case $4 in *reference.json) cp "$4" given.json; {says()};; *) {bare};; esac')
        self.unitshop("check", "three.json", "best.json", "--verified", "--tolerance", "0.001")
        self.assertEqual((self.folder / "flags").read_text(), "--tolerance 1/1000\n")
        self.assertIn("certificate", json.loads((self.folder / "given.json").read_text()))

    def test_it_gets_the_users_own_bytes_unless_they_were_read_in_another_way(self):
        self.stand_in(f'[ $# = 2 ] && cp "$1" "$2" seen; {says()}')
        seen = self.folder / "seen"
        seen.mkdir()
        self.unitshop("solve", "three.json", "-o", "s.json")
        answer = json.dumps(json.loads((self.folder / "s.json").read_text())).encode("utf-16")
        (self.folder / "s.json").write_bytes(answer)
        (self.folder / "three.csv").write_text("weight\n3\n3\n2\n")
        (self.folder / "list.json").write_text(json.dumps(THREE_JOBS["jobs"]))
        flags = ["-m", "2", "--objective", "F2"]
        for words, own, sentence in ((["solve", "three.json"], 1, "your own instance file\n"),
                                     (["solve", "-"], 1, "your own instance file\n"),
                                     (["check", "three.json", "s.json", *flags], 2, "your own two files"),
                                     (["check", "three.json", "s.json", "--preemption", "integer"], 0, "the instance as read"),
                                     (["solve", "three.csv", *flags], 0, "the instance as read"),
                                     (["solve", "list.json", *flags], 0, "the instance as read")):
            with self.subTest(words):
                self.assertIn(sentence, self.unitshop(*words, "--verified", stdin=json.dumps(THREE_JOBS)).stdout)
                self.assertEqual((seen / "instance.json").read_text() == json.dumps(THREE_JOBS), own >= 1)
                self.assertEqual((seen / "solution.json").read_bytes() == answer, own == 2)

    def test_the_instance_is_saved_with_the_flags_applied(self):
        for words in (["solve", "three.json"], ["check", "three.json", "best.json"]):
            saved = self.unitshop(*words, "--objective", "F1", "--save-instance", "-").stdout
            self.assertEqual(json.loads(saved)["objective"], {"type": "completion"})
            self.assertIn("would be overwritten", self.unitshop(*words, "--save-instance", "three.json", code=2).stderr)
            self.assertIn("written as JSON", self.unitshop(*words, "--save-instance", "i.csv", code=2).stderr)

    def test_a_stale_one_is_noticed(self):
        for answer, cause in (("echo unitshop-verify 0.9.0", "unitshop-verify 0.9.0"),
                              ("echo \"unknown option '--version'.\" >&2; false", "too old")):
            self.stand_in(f'if [ "$1" = --version ]; then {answer}; exit; fi; {says()}')
            done = self.unitshop("solve", "three.json", "--verified", code=2)
            self.assertRegex(done.stderr, f"is stale: it is {cause}.*proofs/build")
            self.assertRegex(done.stdout, r"(?s)Objective +56.*Verified +no")

    def test_each_disagreement_is_our_fault_and_keeps_the_files(self):
        for script, cause in ((says("infeasible", None, None, 1), "says infeasible"), (says("unproved", code=4), "says unproved"),
                              (says(objective="57"), "cost is 56"), (says(lower_bound="55"), "bound is 56"),
                              (says(lower_bound=None), "none"), (says(code=4), "exits with 4"), ("exit 1", "rejects")):
            self.stand_in(script)
            for words in (["solve", "three.json"], ["check", "three.json", "best.json"]):
                with self.subTest(script=script, words=words):
                    done = self.unitshop(*words, "--verified", "-o", "out.json", code=70)
                    self.assertIn(cause, done.stderr)
                    self.assertFalse(done.stdout or (self.folder / "out.json").exists())
                    self.unitshop("check", *re.search("kept: (.*) and (.*)", done.stderr).groups(), "--certificate-only")

    def test_suboptimal_needs_the_better_solution_too(self):
        worse = says("unproved", "57", None, 4)
        self.stand_in(f'case $2 in *better.json) {says()};; *) {worse};; esac')
        self.assertIn("a cheaper schedule", self.unitshop("check", "three.json", "worse.json", "--verified", code=3).stdout)
        self.stand_in(worse)
        self.assertIn("better.json", self.unitshop("check", "three.json", "worse.json", "--verified", code=70).stderr)

    def test_a_failure_is_no_disagreement_and_loses_nothing(self):
        for script, cause in (("kill -KILL $$", "signal 9"), ("kill -SEGV $$", "signal 11"), ("exit 0", "no report"),
                              ("echo Out_of_memory >&2; exit 2", "Out_of_memory"), (None, "could not be run")):
            with self.subTest(script=script):
                self.stand_in(f"ulimit -c 0; {script}") if script else self.verifier.write_text("no program")
                done = self.unitshop("solve", "three.json", "--verified", "--json", code=2)
                self.assertRegex(done.stderr, f"not verified.*{cause}")
                self.assertEqual(json.loads(done.stdout), json.loads(self.unitshop("solve", "three.json", "--json").stdout))
                done = self.unitshop("check", "three.json", "best.json", "--verified", "--json", code=2)
                self.assertIs(json.loads(done.stdout)["verified"], False)

    def test_irrational_values_are_compared_by_digits_and_side(self):
        above, below = E_DIGITS + "8", E_DIGITS
        for script, code in ((says("optimal", above, below), 0), (says("optimal", below, below), 70),
                             (says("optimal", above, above), 70), (says("optimal", above, below[:30]), 70),
                             (says("unproved", above, below, 4), 4), (says("unproved", above, "2", 4), 70)):
            with self.subTest(script=script):
                self.stand_in(script)
                self.assertEqual("yes:" in self.unitshop("solve", "one.json", "--verified", code=code).stdout, code == 0)

    def test_ctrl_c_ends_it_and_leaves_the_answer(self):
        self.stand_in("echo $$ >pid.new; mv pid.new pid; exec sleep 600")
        with subprocess.Popen([self.bin / "unitshop", "solve", "three.json", "--verified"], cwd=self.folder,
                              env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
            while not (self.folder / "pid").exists() and process.poll() is None:
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            report, _ = process.communicate(timeout=60)
        self.assertEqual(process.returncode, 4)
        self.assertRegex(report, r"(?s)Objective +56.*Verified +no: the run was stopped")
        self.assertFalse(Path("/proc", (self.folder / "pid").read_text().strip()).exists())
        self.assertEqual(list(self.temporary.iterdir()), [])


unittest.main()
