"""Real solvers on the harder models and on OPB.

Java starts slowly, so Sat4j is skipped where it is missing, unless UNITSHOP_REQUIRE_SOLVERS is set.
"""

import json
import os
import sys
import unittest
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1]))
from support import UNITSHOP, CommandTest, main

SAT4J = Path("/usr/share/java/org.sat4j.pb.jar")
GLPK = "glpsol --lp {model} -w {solution}"
CBC = "cbc {model} solve solu {solution}"
DISGUISE = ["--permute", "--rescale", "--model-seed", "5"]
HARDEST = ["--big-m", "--no-load-rule", *DISGUISE]
THREE_JOBS = {"machines": 2, "objective": "F2", "jobs": [{"weight": 4}, {"weight": 4}, {"weight": 3}]}


class Harder(CommandTest):
    def assert_all_correct(self, solver: str, runs: int, *flags: str) -> None:
        with self.subTest(solver=solver, flags=flags):
            words = ["--solver", solver, "--runs", str(runs), "--timeout", "60", "--out", "found", *flags]
            result = self.report("hunt", *words, code=None)
            self.assertEqual((result["correct"], result["findings"]), (runs, []))

    def export(self, name: str, *flags: str, instance: Any = THREE_JOBS) -> str:
        (self.folder / "in.json").write_text(json.dumps(instance))
        self.call(UNITSHOP, "export", "in.json", "-o", name, *flags)
        return (self.folder / name).read_text()

    def test_the_optimum_stays(self) -> None:
        self.assert_all_correct(GLPK, 10, "-n", "4", "--no-load-rule")
        self.assert_all_correct(GLPK, 30, "-n", "3", *HARDEST)
        self.assert_all_correct(GLPK, 10, "-n", "4", "--big-m", "-m", "2")
        self.assert_all_correct(CBC, 10, "-n", "4", "--format", "mps", "--preemption", "any", *DISGUISE)
        polyhedron = ["--model", "polyhedron", "--min-jobs", "20", *DISGUISE]
        self.assert_all_correct("esolver -L -O {solution} {model}", 5, *polyhedron, "--objective", "F2", "--shop", "open", "--preemption", "none")
        self.assert_all_correct("minizinc --solver gecode {model}", 1, "-n", "3", "--format", "mzn", "--big-m")
        self.assert_all_correct("minizinc --solver gecode {model}", 1, "-n", "3", "--format", "mzn", "--no-load-rule")

    def test_a_wrong_answer_is_still_blamed_and_reproduced(self) -> None:
        words = ["--solver", GLPK + " --max", "--runs", "1", "-n", "3", "--objective", "F1", "--out", "found"]
        finding = self.report("hunt", *words, *HARDEST, code=1)["findings"][0]
        script = self.folder / finding["folder"] / "reproduce.sh"
        self.assertIn(finding["message"], self.call("env", f"UNITSHOP={UNITSHOP}", str(script), code=1).stdout)

    def test_each_option_changes_the_file(self) -> None:
        plain = self.export("m.lp")
        self.assertIn("load_1:", plain)
        self.assertNotIn("load_1:", self.export("m.lp", "--no-load-rule"))
        self.assertIn("4 before_1_1_2_1", self.export("m.lp", "--big-m"))
        options = [[], ["--permute"], ["--permute", "--model-seed", "1"], ["--rescale"]]
        rows = {self.export("m.lp", *flags).split("Subject To")[1].split("Bounds")[0] for flags in options}
        self.assertEqual(len(rows), len(options))

    def test_an_answer_without_its_options_is_refused_and_not_blamed(self) -> None:
        free = {**THREE_JOBS, "preemption": "any", "objective": "F1"}
        for flags in (["--big-m"], ["--permute"], ["--rescale"]):
            for solver in (CBC, GLPK) if flags != ["--rescale"] else (CBC,):
                self.export("m.lp", *flags, instance=free)
                self.call(*solver.format(model="m.lp", solution="out").split())
                self.assertEqual(self.report("check", "in.json", "out", *flags)["verdict"], "optimal")
                self.assertIn("give the same options", self.call(UNITSHOP, "check", "in.json", "out", code=2).stderr)

    def test_big_m_allows_for_what_near_integers_save_and_no_more(self) -> None:
        self.export("m.lp", instance={"machines": 1, "objective": "F1", "jobs": [{"weight": 1000001}, {"weight": 1000000}]})
        for live, verdict in [("0.999995", "suboptimal"), ("0.9999999", "false-claim"), ("1", "false-claim")]:
            heavier_is_last = f"start_1_1 {live}\nlive_1_2 {live}\nlast_1_1 1\nlast_2_1 1\n"
            report = self.report("check", "in.json", "-", "--big-m", "--claim", "optimal", stdin=heavier_is_last, code=None)
            self.assertEqual(report["verdict"], verdict)

    def test_what_does_not_fit_is_refused(self) -> None:
        self.export("m.lp")
        for flags, cause in [
            (["--big-m", "--model", "polyhedron"], "schedule model"),
            (["--permute", "--format", "mzn"], "cannot be permuted"),
            (["--format", "opb", "--preemption", "any"], "integer times"),
            (["--format", "json"], "only hunt"),
            (["--model-seed", "1"], "no effect"),
        ]:
            self.assertIn(cause, self.call(UNITSHOP, "export", "in.json", *flags, code=2).stderr)

    def assert_solves_opb(self, solver: str, runs: int) -> None:
        for flags in (["-n", "4"], ["-n", "3", *HARDEST], ["--model", "polyhedron"]):
            self.assert_all_correct(solver, runs, "--format", "opb", *flags)

    def test_clasp(self) -> None:
        self.assert_solves_opb("clasp {model}", 15)
        self.assert_all_correct("clasp --quiet=0 {model}", 3, "--format", "opb", "-n", "4")

    @unittest.skipUnless(SAT4J.exists() or os.environ.get("UNITSHOP_REQUIRE_SOLVERS"), "install sat4j")
    def test_sat4j(self) -> None:
        self.assert_solves_opb(f"java -jar {SAT4J} {{model}}", 2)

    def test_altered_answers_of_clasp(self) -> None:
        self.export("m.opb")
        answer = self.call("clasp", "m.opb", code=30).stdout
        for old, new, code, said in [
            ("", "", 0, "pseudo-boolean format"),
            ("\no 79", "\no 78", 1, "states the objective 78"),
            ("OPTIMUM FOUND", "UNSATISFIABLE", 1, "false-claim"),
            ("OPTIMUM FOUND", "UNKNOWN", 4, "unproved"),
            ("v x1 ", "v -x1 ", 1, "one_schedule"),
            ("v x1 ", "v ", 2, "x2 stands where x1 should"),
            ("v x1 ", "v x1 x1 ", 2, "second value"),
            ("OPTIMUM FOUND", "SPLENDID", 2, "SPLENDID"),
            ("s OPTIMUM FOUND", "", 2, "cut short"),
            ("s OPTIMUM", "best 3\ns OPTIMUM", 2, "best 3"),
        ]:
            with self.subTest(new):
                result = self.call(UNITSHOP, "check", "in.json", "-", stdin=answer.replace(old, new), code=code)
                self.assertIn(said, result.stdout + result.stderr)


if __name__ == "__main__":
    main()
