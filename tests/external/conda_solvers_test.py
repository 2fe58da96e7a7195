"""HiGHS, SCIP, SoPlex, PuLP and Pyomo solve linear, integer and quadratic models, and `check` judges their files.

tools/conda solvers installs them. Without them this is skipped, unless UNITSHOP_REQUIRE_SOLVERS is set.
"""

import json
import os
import shlex
import unittest
from fractions import Fraction
from pathlib import Path
from typing import Any

from exact_mps import fault_in
from support import UNITSHOP, CommandTest, main

HERE = Path(__file__).resolve().parent
SOLVERS = HERE.parents[1] / "build" / "solvers"
OLD_HIGHS = SOLVERS.with_name("old-highs") / "bin" / "highs"
IS_WANTED = (SOLVERS / "installed").exists() or "UNITSHOP_REQUIRE_SOLVERS" in os.environ
HIGHS_STYLES = {-1: "highs", 0: "highs", 1: "highs", 2: "glpk", 3: "glpk-report", 4: "highs"}
HIGHS = "highs {model} --options_file highs.opt --solution_file {solution}"
SOPLEX = "soplex -x={solution} {model}"
EXACT_SOPLEX = "soplex --readmode=1 --solvemode=2 -f0 -o0 -X={solution} {model}"

JOBS = [{"weight": "7/3", "due": 2}, {"weight": 9, "due": "8/3"}, {"weight": 1, "due": 1}, {"weight": 4, "due": "10/3"}]
THREE_JOBS = [{"weight": 4}, {"weight": 4}, {"weight": 3}]
KINKED = {"type": "piecewise-linear", "points": [[2, 0], ["8/3", 0], [4, 5]]}
# Each is an instance and its model.
LINEAR = {"objective": "squared-completion"}, "polyhedron"
FRACTIONAL = {"objective": KINKED, "preemption": "any"}, "polyhedron"
INTEGER = {"objective": "tardiness"}, "schedule"
JUMPING = {"objective": "late-jobs", "preemption": "any"}, "schedule"
QUADRATIC = {"objective": "squared-completion", "preemption": "any", "jobs": THREE_JOBS}, "polyhedron"
MIXED_QUADRATIC = {"objective": "squared-tardiness", "preemption": "any"}, "schedule"


def scip(before: str = "", write: str = "solution") -> str:
    return f'scip -q {before} -c "read {{model}}" -c optimize -c "write {write} {{solution}}" -c quit'


EXACT_SCIP = scip('-c "set exact enable TRUE"')


@unittest.skipUnless(IS_WANTED, "run tools/conda solvers")
class CondaSolvers(CommandTest):
    @classmethod
    def setUpClass(cls) -> None:
        os.environ["PATH"] = f"{SOLVERS / 'bin'}:{os.environ['PATH']}"

    def highs_options(self, **options: Any) -> None:
        settings = {"mip_rel_gap": 0, "threads": 1, **options}
        (self.folder / "highs.opt").write_text("".join(f"{key}={value}\n" for key, value in settings.items()))

    def solve(self, case: tuple[Any, str], command: str, form: str = "lp", edit: tuple[str, str] = ("", "")) -> None:
        (self.folder / "in.json").write_text(json.dumps({"machines": 2, "jobs": JOBS, **case[0]}))
        (self.folder / "out").unlink(missing_ok=True)
        model = self.folder / f"model.{form}"
        self.call(UNITSHOP, "export", "in.json", "--model", case[1], "-o", model.name)
        model.write_text(model.read_text().replace(*edit))
        self.call("sh", "-c", command.format(model=model.name, solution="out"), code=None)

    def check(self, *flags: str) -> Any:
        return self.report("check", "in.json", "out", "--claim", "optimal", *flags, code=None)

    def assert_optimal(self, form: str, *flags: str) -> None:
        report = self.check(*flags)
        self.assertEqual((report["verdict"], report["solver"]["format"]), ("optimal", form), report)

    def assert_close_and_not_blamed(self) -> None:
        report = self.check()
        self.assertFalse(report["solver"]["wrong"], report)
        self.assertIn(report["verdict"], ["optimal", "suboptimal", "unproved"])

    def assert_refuted(self, command: str, case: tuple[Any, str], *flags: str) -> None:
        """A solver that is made to maximise must be caught."""
        self.solve(case, command, edit=("Minimize", "Maximize"))
        self.assertEqual(self.check(*flags)["verdict"], "false-claim")

    def test_highs_in_every_style(self) -> None:
        for style, form in HIGHS_STYLES.items():
            self.highs_options(write_solution_style=style)
            for case in [LINEAR, FRACTIONAL, INTEGER, JUMPING]:
                with self.subTest(style=style, case=case):
                    self.solve(case, HIGHS, "mps" if style % 2 == 0 else "lp")
                    self.assert_optimal(form)
            with self.subTest(style=style):
                self.solve(QUADRATIC, HIGHS)
                self.assert_close_and_not_blamed()
                self.assert_refuted(HIGHS, LINEAR)

    def test_highs_without_a_basis_and_with_ranging(self) -> None:
        for style in HIGHS_STYLES:
            for more in [{"solver": "ipm", "run_crossover": "off", "presolve": "off"}, {"ranging": "on"}]:
                with self.subTest(style=style, more=more):
                    self.highs_options(write_solution_style=style, **more)
                    self.solve(LINEAR, HIGHS)
                    self.assert_close_and_not_blamed()

    def test_a_denial_is_false_in_every_style(self) -> None:
        impossible = ("Bounds", " none: one_polyhedron + y_2_1 <= 0\nBounds")
        for style in range(5):  # The style -1 has no status.
            self.highs_options(write_solution_style=style)
            for command in [HIGHS] + ([scip()] if style == 0 else []):
                with self.subTest(style=style, command=command):
                    self.solve(LINEAR, command, edit=impossible)
                    self.assertEqual(self.check()["solver"]["claim"], "infeasible")

    def test_scip(self) -> None:
        for case in [LINEAR, FRACTIONAL, INTEGER, JUMPING]:
            with self.subTest(case=case):
                self.solve(case, scip('-c "set write printzeros TRUE"'), "mps")
                self.assert_optimal("scip")
                self.solve(case, EXACT_SCIP)
                self.assert_optimal("scip", "--exact")
        for case, form in [(QUADRATIC, "lp"), (QUADRATIC, "mps"), (MIXED_QUADRATIC, "lp")]:
            with self.subTest(case=case, form=form):
                self.solve(case, scip(), form)
                self.assert_close_and_not_blamed()
        self.assert_refuted(scip(), INTEGER)
        for case in [LINEAR, INTEGER]:
            self.solve(case, scip(), "opb")
            self.assert_optimal("scip")

    def test_scips_list_of_integer_variables(self) -> None:
        self.solve(INTEGER, scip(write="mipstart"))
        self.assert_optimal("scip")
        for case in [LINEAR, JUMPING]:
            self.solve(case, scip(write="mipstart"))
            self.assertIn("have the solver write all", self.call(UNITSHOP, "check", "in.json", "out", code=2).stderr)

    def test_soplex(self) -> None:
        for case in [LINEAR, FRACTIONAL]:
            for command, flags in [(SOPLEX, []), (SOPLEX + " -y={solution}", []), (EXACT_SOPLEX, ["--exact"])]:
                with self.subTest(case=case, command=command):
                    self.solve(case, command)
                    self.assert_optimal("soplex", *flags)
        self.assert_refuted(SOPLEX, LINEAR)

    def test_duals_prove_the_optimum(self) -> None:
        others = [
            "glpsol --freemps {model} -w {solution}",
            "glpsol --freemps {model} -o {solution}",
            "clp {model} solve solu {solution}",
            "clp {model} solve printingOptions all solu {solution}",
            SOPLEX + " -y={solution}",
            EXACT_SOPLEX + " -Y={solution}",
            "esolver -O {solution} {model}",
        ]
        # Its duals have more digits than any of these solvers print.
        heavy = [{"weight": f"{weight}/7"} for weight in (98765431, 87654323, 76543219, 65432111, 54321101)]
        long = {**LINEAR[0], "jobs": heavy}, "polyhedron"
        irrational = {"objective": {"type": "F6", "alpha": "1/5"}, "jobs": [{**job, "due": 2} for job in JOBS]}
        for style, command in [(style, HIGHS) for style in range(-1, 4)] + [(0, command) for command in others]:
            self.highs_options(write_solution_style=style)
            cases = [long, FRACTIONAL, (irrational, "polyhedron")]
            if command.startswith("clp"):
                cases.append(({**long[0], "preemption": "any"}, "polyhedron"))
            for case in cases:
                with self.subTest(style=style, command=command, case=case):
                    self.solve(case, command, "mps")
                    self.assertEqual(self.check("--certificate-only")["verdict"], "optimal")
                    self.assertNotIn("duals", " ".join(self.check()["notes"]))

    def test_duals_of_a_disguised_model_and_of_another(self) -> None:
        self.highs_options(write_solution_style=2)
        self.solve(FRACTIONAL, "true")
        for seed in range(4):
            flags = ["--permute", "--rescale", "--model-seed", str(seed)]
            self.call(UNITSHOP, "export", "in.json", "--model", "polyhedron", "-o", "model.lp", *flags)
            self.call("sh", "-c", HIGHS.format(model="model.lp", solution="out"))
            self.assertEqual(self.check("--certificate-only", *flags)["verdict"], "optimal")
        self.solve(LINEAR, HIGHS, edit=("Minimize", "Maximize"))
        report = self.check("--certificate-only")
        self.assertEqual(report["verdict"], "unproved")
        self.assertIn("duals are not optimal", report["notes"][0])

    def test_pulp_and_pyomo(self) -> None:
        def script(style: str) -> str:
            return f"python {shlex.quote(str(HERE / 'modellers.py'))} {style} {{model}} {{solution}}"

        for style, case, model_format, form in [
            ("pulp-json", JUMPING, "mps", "json"),
            ("pulp-csv", INTEGER, "mps", "csv"),
            ("pyomo-cbc-yaml", JUMPING, "lp", "pyomo"),
            ("pyomo-glpk-json", FRACTIONAL, "lp", "pyomo"),
        ]:
            with self.subTest(style):
                self.solve(case, script(style), model_format)
                self.assert_optimal(form)
        self.solve(INTEGER, script("pulp-glpk"), "mps")
        self.assertIn("reordered", self.call(UNITSHOP, "check", "in.json", "out", code=2).stderr)

    def test_short_hunts_blame_nobody(self) -> None:
        self.highs_options()
        polyhedron = ["--model", "polyhedron"]
        for command, flags in [
            (HIGHS, ["--jobs", "4"]),
            (scip(), ["--jobs", "4"]),
            (scip(), [*polyhedron, "--preemption", "any", "--objective", "F3"]),
            (SOPLEX, [*polyhedron, "--claim", "optimal"]),
        ]:
            with self.subTest(command=command, flags=flags):
                words = ["--runs", "10", "--seed", "1", "--timeout", "120", "--out", "found", *flags]
                result = self.report("hunt", "--solver", command, *words)
                self.assertEqual(result["correct"] + result["tolerated"], 10)

    def test_rewrites_keep_the_optimum_for_an_exact_solver(self) -> None:
        late = [{"release": 1, "deadline": 3}, {"deadline": 2, "weight": 2}, {"deadline": 3}]
        cases = [LINEAR, FRACTIONAL, INTEGER, JUMPING, ({"objective": "F1", "jobs": late[:2]}, "schedule")]
        cases += [({"objective": "F1", "jobs": late * 2}, "schedule")]  # It has no schedule.
        expected: list[Fraction | None] = []
        # SCIP's exact presolver is left out, since it has one of the bugs in ../solver-bugs.
        script = ["set exact enable TRUE", "set presolving maxrounds 0", "set limits nodes 300"]
        for number, (settings, kind) in enumerate(cases):
            (self.folder / "in.json").write_text(json.dumps({"machines": 2, "jobs": JOBS[:3], **settings}))
            optimum = self.report("solve", "in.json", code=None).get("objective")
            for seed in range(25 * number, 25 * (number + 1)):
                model = f"{seed}.{'lp' if seed % 2 else 'mps'}"
                summary = self.report("export", "in.json", "--model", kind, "--rewrite", "--model-seed", str(seed), "-o", model)
                expected.append(None if optimum is None else Fraction(optimum) * Fraction(summary["scale"]))
                script += [f"read {model}", "optimize", f"write solution {seed}.sol"]
        self.call("scip", "-q", stdin="\n".join([*script, "quit", ""]))
        decided = 0
        for seed, best in enumerate(expected):
            status, second = (self.folder / f"{seed}.sol").read_text().splitlines()[:2]
            found = Fraction(second.split()[-1]) if second.startswith("objective value") else None
            if "limit" in status:
                self.assertTrue(found is None or (best is not None and found >= best), seed)
            else:
                self.assertEqual(found, best, seed)
                decided += 1
        self.assertGreater(decided, 125)

    @unittest.skipUnless(OLD_HIGHS.exists() or "UNITSHOP_REQUIRE_SOLVERS" in os.environ, "run tools/conda old-highs")
    def test_rewrites_expose_an_old_highs(self) -> None:
        old = shlex.quote(str(OLD_HIGHS)) + " {model} --solution_file {solution}"
        words = ["hunt", "--solver", old, "--rewrite", "--format", "mps", "--runs", "300", "--out", "found"]
        findings = self.report(*words, "--no-shrink", code=1)["findings"]
        run = next(finding["run"] for finding in findings if finding["outcome"] == "wrong")
        finding = self.report(*words, "--shard", f"{run}/300", code=1)["findings"][0]
        self.assertLess(finding["smallest_model"]["columns"], 10)
        self.assertIsNotNone(fault_in(self.folder / finding["folder"]))


if __name__ == "__main__":
    main()
