"""Real solvers on the models for availability and maxima, with a schedule and without one."""

import json
import os
import unittest
from pathlib import Path
from typing import Any

from support import UNITSHOP, CommandTest, main

CONDA = Path(__file__).resolve().parents[2] / "build" / "solvers"
GLPK = "glpsol --lp {model} -w {solution}"
CBC = "cbc {model} solve solu {solution}"
GECODE = "minizinc --solver gecode {model} > {solution}"
CLASP = "clasp {model} > {solution}"
DAY: dict[str, Any] = {
    "machines": 2,
    "objective": "completion",
    "breaks": [[3, 4]],
    "jobs": [
        {"weight": 3, "due": 2, "release": 1},
        {"weight": 1, "due": 9, "deadline": 3},
        {"weight": 4, "due": "7/2", "unavailable": [[1, 2]]},
        {"weight": 2, "due": 3},
    ],
}
CROWDED = {**DAY, "jobs": [{"deadline": 4}, {"deadline": 3, "release": 1}, {"deadline": 4, "release": 1}]}
NEVER_PRESENT = {**DAY, "jobs": [{"release": 3, "deadline": 4}]}


class Days(CommandTest):
    def solve(self, instance: Any, form: str, command: str, *flags: str) -> None:
        (self.folder / "in.json").write_text(json.dumps(instance))
        (self.folder / "out").unlink(missing_ok=True)
        self.call(UNITSHOP, "export", "in.json", "-o", f"model.{form}", *flags)
        self.call("sh", "-c", command.format(model=f"model.{form}", solution="out"), code=None)

    def assert_answers(self, form: str, command: str, *flags: str) -> None:
        for instance, verdict in [(DAY, "optimal"), (CROWDED, "proved-infeasible"), (NEVER_PRESENT, "proved-infeasible")]:
            with self.subTest(command=command, flags=flags, instance=instance):
                self.solve(instance, form, command, *flags)
                report = self.report("check", "in.json", "out", *flags)
                self.assertEqual((report["verdict"], report["solver"]["wrong"]), (verdict, False))

    def assert_all_correct(self, solver: str, runs: int, *flags: str) -> None:
        with self.subTest(solver=solver, flags=flags):
            words = ["--solver", solver, "--runs", str(runs), "--timeout", "60", "--out", "found", *flags]
            result = self.report("hunt", "--availability", *words, code=None)
            self.assertEqual((result["correct"], result["findings"]), (runs, []))

    def test_every_format_with_and_without_a_schedule(self) -> None:
        for form, command in [("lp", GLPK), ("mps", CBC), ("lp", "glpsol --lp {model} -o {solution}"), ("opb", CLASP), ("mzn", GECODE)]:
            self.assert_answers(form, command)
        self.assert_answers("lp", GLPK, "--big-m")
        self.assert_answers("opb", CLASP, "--big-m", "--permute")

    @unittest.skipUnless((CONDA / "installed").exists() or "UNITSHOP_REQUIRE_SOLVERS" in os.environ, "run tools/conda solvers")
    def test_highs_and_scip(self) -> None:
        self.assert_answers("lp", f"'{CONDA}/bin/highs' {{model}} --solution_file {{solution}}")
        self.assert_answers("lp", f"'{CONDA}/bin/scip' -q -c 'read {{model}} optimize write solution {{solution}} quit'")

    def test_the_models_have_the_optimum_of_drawn_instances(self) -> None:
        self.assert_all_correct(GLPK, 50)
        self.assert_all_correct(GLPK, 10, "-n", "4", "--no-load-rule", "--permute", "--rescale")
        self.assert_all_correct(CLASP, 20, "-n", "4", "--format", "opb", "--big-m")

    def test_the_models_keep_a_limit_on_waiting(self) -> None:
        self.assert_all_correct(GLPK, 30, "--waiting", "-n", "4")
        self.assert_all_correct(GECODE, 6, "--waiting", "-n", "4", "--format", "mzn")
        self.assert_all_correct(CLASP, 15, "--waiting", "-n", "3", "--format", "opb", "--big-m")

    def test_maxima_and_a_far_release(self) -> None:
        far = [*DAY["jobs"], {"due": 10**9 + 9, "release": 10**9}]
        for objective, jobs, cost in [("makespan", DAY["jobs"], "5"), ("max-lateness", far, "2"), ("makespan", far, "1000000002")]:
            for form, command in [("lp", GLPK), ("mzn", GECODE)]:
                with self.subTest(objective=objective, command=command):
                    self.solve({**DAY, "objective": objective, "jobs": jobs}, form, command)
                    report = self.report("check", "in.json", "out")
                    self.assertEqual((report["verdict"], report["objective"]), ("optimal", cost))

    def test_a_claim_of_infeasibility_is_refuted_only_by_a_schedule(self) -> None:
        self.solve(CROWDED, "lp", CBC)
        self.assertIn("proved-infeasible", self.call(UNITSHOP, "check", "in.json", "out").stdout)
        undecided = self.report("check", "in.json", "out", "--certificate-only", code=4)
        self.assertEqual((undecided["verdict"], undecided["solver"]["wrong"]), ("unproved", False))
        (self.folder / "in.json").write_text(json.dumps(DAY))
        self.assertFalse(self.report("check", "in.json", "out", "--certificate-only", code=4)["solver"]["wrong"])
        refuted = self.report("check", "in.json", "out", "-o", "better.json", code=1)
        self.assertEqual((refuted["verdict"], refuted["solver"]["wrong"]), ("false-claim", True))
        self.assertEqual(self.report("check", "in.json", "better.json", code=None)["violations"], [])

    def judged(self, instance: Any, answer: str, code: int) -> Any:
        (self.folder / "in.json").write_text(json.dumps(instance))
        return self.report("check", "in.json", "-", stdin=answer, code=code)

    def test_a_wrong_answer_is_told_by_the_rule_that_it_breaks(self) -> None:
        def runs(*periods: tuple[int, ...]) -> str:
            return "".join(f"run_{job}_{t} 1\n" for job, own in enumerate(periods, 1) for t in own)

        def slots(*numbers: int) -> str:
            return f"slot = array2d(1..{len(numbers) // 2}, 1..2, {list(numbers)});\n----------\n"

        for instance, answer, rule in [
            (CROWDED, runs((1, 2), (2, 3), (2, 3)), "machine-overlap"),
            (CROWDED, runs((1,), (2, 3), (2, 3)), "work"),
            (CROWDED, slots(0, 1, 0, 2, 1, 2), "release"),
            (DAY, slots(1, 2, 0, 3, 0, 2, 1, 3), "deadline"),
        ]:
            with self.subTest(answer):
                report = self.judged(instance, answer, code=1)
                self.assertEqual(([broken["rule"] for broken in report["violations"]], report["solver"]["wrong"]), ([rule], True))

    def test_a_scheduler_may_answer_with_the_status_alone(self) -> None:
        (self.folder / "in.json").write_text(json.dumps(CROWDED))
        for flags in ([], ["--snap"], ["--claim", "optimal"]):
            report = self.report("check", "in.json", "-", *flags, stdin='{"status": "infeasible"}')
            self.assertEqual(report["verdict"], "proved-infeasible")
        self.assert_all_correct(f"'{UNITSHOP}' solve {{model}} --json", 20, "--format", "json")

    def test_a_needless_step_is_noted_and_refutes_a_claim_of_optimality(self) -> None:
        instance = {"machines": 1, "objective": "completion", "jobs": [{"release": 1}, {}]}
        answer = "run_1_2 1\nrun_2_1 1\nlive_1_3 1\n"
        report = self.judged(instance, answer, code=0)
        self.assertEqual((report["verdict"], report["objective"]), ("optimal", "3"))
        self.assertIn("prices these values at 4", report["notes"][0])
        self.report("check", "in.json", "-", "--claim", "optimal", stdin=answer, code=1)


if __name__ == "__main__":
    main()
