"""VIPR proofs, through the command. Those in proofs/ are SCIP 10's, about the period models of the instances there.

The tests that call SCIP are skipped without it, unless UNITSHOP_REQUIRE_SOLVERS is set. tools/conda solvers installs it.
"""

import json
import os
import re
import shutil
import unittest
from pathlib import Path
from typing import Any

from support import UNITSHOP, CommandTest, main

ROOT = Path(__file__).resolve().parents[2]
PROOFS = Path(__file__).resolve().parent / "proofs"
SOLVERS = ROOT / "build" / "solvers"
HAS_SCIP = (SOLVERS / "installed").exists() or "UNITSHOP_REQUIRE_SOLVERS" in os.environ
DAY = (PROOFS / "day.vipr").read_text()
SMALL = """VER 1.0
VAR 1
x
INT 1
0
OBJ min
1 0 7
CON 1 1
b G 1 1 0 1
RTP range 7 7
SOL 1
best 1 0 1
DER 1
d G 7 OBJ { lin 1 0 7 } -1
"""


def chain(steps: int, last_use: bool) -> str:
    """Each step copies the one before it."""
    lines = (f"d G 1 1 0 1 {{ lin 1 {k} 1 }} {k + 2 if last_use else -1}\n" for k in range(steps))
    return SMALL.partition("DER")[0] + f"DER {steps}\n" + "".join(lines)


class ProofTest(CommandTest):
    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text)
        return name

    def refusal(self, *words: str, stdin: str = "") -> str:
        return self.call(UNITSHOP, *words, code=2, stdin=stdin).stderr


class CheckProof(ProofTest):
    def test_exit_codes_are_those_of_check(self) -> None:
        for text, code, verdict in [(SMALL, 0, "optimal"), (SMALL.replace("range 7 7", "range 6 7"), 4, "unproved"),
                                    (SMALL.replace("d G 7", "d G 8"), 1, "false-claim"),
                                    ((PROOFS / "infeasible.vipr").read_text(), 0, "proved-infeasible")]:
            self.assertEqual(self.report("check-proof", "-", stdin=text, code=code)["verdict"], verdict)

    def test_a_false_step_is_named_by_its_line(self) -> None:
        shown = self.call(UNITSHOP, "check-proof", "-", stdin=SMALL.replace("d G 7", "d G 8"), code=1).stdout
        self.assertIn('line 14: the step "d" is false: it says that its sum is at least 8, but', shown)

    def test_every_spelling_is_read(self) -> None:
        long = "7" + "0" * 30 + "/1" + "0" * 30
        for old, new in [("\n", "\r\n"), ("\n", " % a comment {\n"), ("VER 1.0", "%first\nVER 1.1"), ("0 7 }", "0 +7.00 }"),
                         ("0 7 }", f"0 {long} }}"), ("-1\n", "-1 global"), ("7 OBJ", "7 2 0 14/4 0 3.5"), ("}", "} }")]:
            with self.subTest(new):
                self.assertEqual(self.report("check-proof", "-", stdin=SMALL.replace(old, new))["best"], "7")

    def test_malformed_text_is_refused_with_its_line(self) -> None:
        for old, new, message in [
            ("1.0", "2.0", 'line 1: expected the version 1.0 or 1.1, not "2.0"'),
            ("INT 1\n0", "INT 1\n1", "line 5: a variable's index must be below 1"),
            ("0 7 }", "0 7/0 }", 'line 14: expected a multiplier, not "7/0"'),
            ("0 7 }", "0 7e0 }", "line 14: expected a multiplier"),
            ("b G", "b X", "line 9: expected the sense"),
            ("DER 1", "DER 2", "but the file ends"),
            ("DER 1", "DER 0", "line 14: expected the end"),
            ("VAR 1", "VAR 2000000000", "but the file ends"),
            ("VAR 1", "VAR 2000000001", "must be below 2000000001"),
            ("best", "b" * 1_000_001, "past the limit of 1000000 characters"),
            ("lin 1 0 7", "lin incomplete 0", 'line 14: the step "d" is incomplete'),
            ("lin 1 0 7", "lin incomplete 0", "viprcomp"),
        ]:
            with self.subTest(message):
                self.assertIn(message, self.refusal("check-proof", "-", stdin=SMALL.replace(old, new)))

    def test_memory_follows_the_live_rows(self) -> None:
        def live(*source: str, stdin: str = "") -> Any:
            return self.report("check-proof", *source, stdin=stdin)["most_live_rows"]

        self.assertEqual(live(self.write("long.vipr", chain(5000, last_use=False))), 2)
        self.assertEqual(live("-", stdin=chain(5000, last_use=True)), 2)
        self.assertEqual(live("-", stdin=chain(5000, last_use=False)), 5000, "a pipe cannot be read twice")

    def test_a_false_optimum_of_scips_is_caught(self) -> None:
        """SCIP gave it for the model beside it. A solution that costs less shows that the proof must be false."""
        proof = (PROOFS / "scip-false-optimum.vipr").read_text()
        self.assertIn("the claim is not proved", self.report("check-proof", "-", stdin=proof, code=1)["message"])
        cheaper = proof.partition("RTP")[0] + "RTP range -inf -1 SOL 1 s 5 0 1 1 -1 2 1 3 3/2 4 1 DER 0"
        self.assertEqual(self.report("check-proof", "-", stdin=cheaper, code=4)["best"], "-1")


class CheckAnInstance(ProofTest):
    def check(self, text: str, *flags: str, code: int = 0) -> Any:
        return self.report("check", str(PROOFS / "day.json"), self.write("p.vipr", text), *flags, code=code)

    def test_the_proof_alone_gives_what_solving_gives(self) -> None:
        for name in ("day", "infeasible", "absent", "whole", "lateness", "fixed", "scaled"):
            instance, proof = (str(PROOFS / f"{name}.{ending}") for ending in ("json", "vipr"))
            solved = self.report("solve", instance, code=None)
            expected = ("proved-infeasible", None) if solved["status"] == "infeasible" else ("optimal", solved["objective"])
            for flags in ([], ["--certificate-only"]):
                with self.subTest(name, flags=flags):
                    report = self.report("check", instance, proof, *flags)
                    self.assertEqual((report["verdict"], report.get("lower_bound")), expected)
                    self.assertTrue(report["proof_covers_instance"])

    def test_a_weaker_claim_gives_only_its_bound(self) -> None:
        weaker = DAY.replace("range 15 15", "range 14 15")
        report = self.check(weaker, "--certificate-only", code=4)
        self.assertEqual((report["objective"], report["lower_bound"]), ("15", "14"))
        self.assertEqual(self.check(weaker)["verdict"], "optimal")

    def test_a_right_answer_with_a_false_step_is_a_false_claim(self) -> None:
        lines = DAY.splitlines(keepends=True)
        number = next(k for k, line in enumerate(lines) if line.startswith("DualBound"))
        lines[number] = re.sub(r" G \S+", " G 16", lines[number], count=1)
        for flags in ([], ["--certificate-only"]):
            report = self.check("".join(lines), *flags, code=1)
            self.assertEqual((report["verdict"], report["solver"]["wrong"]), ("false-claim", True))
            self.assertTrue(report["violations"][0]["message"].startswith(f"line {number + 1}: the step"))

    def test_a_proof_about_another_problem_proves_nothing(self) -> None:
        day = json.loads((PROOFS / "day.json").read_text())
        first, *others = day["jobs"]
        for changed, cause in [({"jobs": [{**first, "weight": 4}, *others]}, "other costs"),
                               ({"jobs": [{**job, "weight": 2 * job["weight"]} for job in day["jobs"]]}, "other costs"),
                               ({"jobs": [{**first, "release": 0}, *others]}, "is not in the model"),
                               ({"machines": 3}, "follows from no row"),
                               ({"max_wait": 1}, "the periods model")]:
            with self.subTest(changed):
                instance = self.write("other.json", json.dumps({**day, **changed}))
                self.assertIn(cause, self.refusal("check", instance, str(PROOFS / "day.vipr")))

    def test_an_added_row_proves_nothing(self) -> None:
        head, rest = DAY.split("RTP")
        head = re.sub(r"CON (\d+)", lambda found: f"CON {int(found[1]) + 1}", head)
        cheat = f"{head}more G 15 OBJ\nRTP{rest.partition('DER')[0]}DER 0\n"
        self.assertEqual(self.report("check-proof", "-", stdin=cheat)["verdict"], "optimal")
        self.assertIn('constraint "more"', self.refusal("check", str(PROOFS / "day.json"), "-", stdin=cheat))

    def test_a_proof_about_no_model_of_ours_is_recognised(self) -> None:
        instance = self.write("one.json", '{"machines": 1, "objective": "F1", "jobs": [{"weight": 7}]}')
        message = self.refusal("check", instance, self.write("p.vipr", SMALL))
        self.assertRegex(message, 'this VIPR proof is not about a model of this instance.*"x".*check-proof')


@unittest.skipUnless(HAS_SCIP, "run tools/conda solvers")
class WithScip(ProofTest):
    SCIP = "scip -q -c 'set exact enable TRUE {} set certificate filename p.vipr read m.lp optimize quit'"
    UNPRESOLVED = SCIP.format("set presolving maxrounds 0")

    @classmethod
    def setUpClass(cls) -> None:
        os.environ["PATH"] = f"{Path(UNITSHOP).parent}:{SOLVERS / 'bin'}:{os.environ['PATH']}"

    def prove(self, instance: Path, *flags: str, command: str = UNPRESOLVED) -> None:
        self.call(UNITSHOP, "export", str(instance), "-o", "m.lp", *flags)
        self.call("sh", "-c", command)

    def hunt(self, afterwards: str, *flags: str, code: int = 0) -> Any:
        script = f'cd "$(dirname "$1")" && cp "$1" m.lp && {self.UNPRESOLVED} && {afterwards} p.vipr > "$2"'
        solver = f"sh {self.folder / self.write('solver.sh', script)} {{model}} {{solution}}"
        return self.report("hunt", "--solver", solver, "--model", "periods", "--out", "found", *flags, code=code)

    def test_the_command_that_export_shows_gives_a_proof(self) -> None:
        shown = self.call(UNITSHOP, "export", str(PROOFS / "day.json"), "--model", "periods", "-o", "m.mps").stdout
        self.call("sh", "-c", next(line for line in shown.splitlines() if "scip -c" in line))
        self.call(UNITSHOP, "check", str(PROOFS / "day.json"), "proof.vipr", "--certificate-only")

    def test_the_tutorial_gets_its_proof(self) -> None:
        tutorial = (ROOT / "docs/tutorial.md").read_text()
        shutil.copytree(ROOT / "docs/examples", self.folder / "docs/examples")
        commands = re.findall(r"^(?:\$ )?(echo .*|unitshop export .*|scip .*\\\n.*)", tutorial, re.MULTILINE)
        check = "unitshop check docs/examples/visits.csv visits.vipr $(cat flags) --certificate-only"
        self.assertEqual(len(commands), 3)
        self.call("sh", "-ec", "\n".join([*commands, check]))

    def test_other_models_are_checked_and_decide_nothing(self) -> None:
        instance = PROOFS / "whole.json"
        for model, flags in [("schedule", []), ("polyhedron", ["--rescale"]), ("periods", ["--permute"]),
                             ("periods", ["--rewrite", "--model-seed", "1"])]:
            with self.subTest(model, flags=flags):
                problem = ["--shop", "open"] if model == "polyhedron" else []
                self.prove(instance, "--model", model, *flags, *problem)
                report = self.report("check", str(instance), "p.vipr", *flags, *problem, "--certificate-only", code=4)
                self.assertEqual((report["proof"]["verdict"], report["solver"]["model"]), ("optimal", model))
                self.assertFalse(report["proof_covers_instance"])
                self.assertIn("the verdict does not rest on that proof", report["notes"][-1])

    def test_a_presolved_program_gets_advice(self) -> None:
        self.prove(PROOFS / "day.json", "--model", "periods", command=self.SCIP.format(""))
        self.assertIn("set presolving maxrounds 0", self.refusal("check", str(PROOFS / "day.json"), "p.vipr"))

    def test_other_answers_to_the_period_model_are_judged(self) -> None:
        self.prove(PROOFS / "day.json", "--model", "periods", command="scip -q -c 'read m.lp opt write solution s quit'")
        report = self.report("check", str(PROOFS / "day.json"), "s")
        self.assertEqual((report["verdict"], report["solver"]["model"]), ("optimal", "periods"))

    def test_the_period_model_has_the_instances_optimum(self) -> None:
        for flags in ([], ["--availability"]):
            self.assertEqual(self.hunt("cat", "--runs", "10", "--jobs", "4", *flags)["correct"], 10)

    def test_a_hunt_catches_a_right_answer_with_a_wrong_proof(self) -> None:
        spoil = r"sed -E 's/^DER .*/DER 1 wish G 1 0 { lin 0 } -1/'"
        found = self.hunt(spoil, "--runs", "1", "--jobs", "1", "-m", "1", code=1)["findings"][0]
        self.assertTrue(found["cause"].startswith("false proof: the step is false"), found["cause"])
        self.assertIn(found["cause"], found["smallest_model"]["shape"])


if __name__ == "__main__":
    main()
