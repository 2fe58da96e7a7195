"""Real solvers read the exported models, and `check` judges the files that they write."""

import json
from typing import Any

from support import UNITSHOP, CommandTest, main

CBC = "cbc {} solve solu out"
GLPK = "glpsol --lp {} -w out"
MIP_SOLVERS = [
    ("lp", CBC),
    ("mps", "cbc {} solve printingOptions all solu out"),
    ("lp", GLPK),
    ("mps", "glpsol --freemps {} -w out"),
    ("lp", "glpsol --lp {} -o out"),
]
LP_SOLVERS = [("lp", "clp {} solve solu out"), ("lp", "esolver -L -O out {}"), ("mps", "esolver -O out {}")]
PROBLEMS = [("open", "none"), ("open", "any"), ("parallel", "none"), ("parallel", "integer"), ("parallel", "any")]
JOBS = [
    {"name": "a\nEnd", "weight": "7/3", "due": 2},
    {"name": "*/ \\ %", "weight": 9, "due": "10/3"},
    {"weight": 1, "due": 1},
    {"weight": 4, "due": 3},
]
NEITHER_CONVEX_NOR_CONCAVE = {"type": "piecewise-linear", "points": [[2, 0], ["5/2", 3], [4, 4], [5, 9]]}


class Solvers(CommandTest):
    def instance(self, objective: Any, shop: str = "open", preemption: str = "none", **more: Any) -> None:
        objective = {"type": objective} if isinstance(objective, str) else objective
        data = {"machines": 2, "shop": shop, "preemption": preemption, "objective": objective, "jobs": JOBS, **more}
        (self.folder / "in.json").write_text(json.dumps(data))

    def answer(self, form: str, command: str, model: str = "schedule", code: int = 0) -> Any:
        (self.folder / "out").unlink(missing_ok=True)
        self.call(UNITSHOP, "export", "in.json", "--model", model, "-o", f"model.{form}")
        self.call("sh", "-c", command.format(f"model.{form}"))
        return self.report("check", "in.json", "out", code=code)

    def assert_optimal(self, form: str, command: str, model: str = "schedule") -> None:
        with self.subTest(command=command, model=model, instance=(self.folder / "in.json").read_text()):
            report = self.answer(form, command, model)
            self.assertEqual((report["verdict"], report["solver"]["model"]), ("optimal", model))

    def test_every_problem_in_every_format(self) -> None:
        for shop, preemption in PROBLEMS:
            self.instance("tardiness", shop, preemption)
            for form, command in MIP_SOLVERS:
                self.assert_optimal(form, command)

    def test_every_objective(self) -> None:
        linear: list[Any] = ["completion", "late-jobs", NEITHER_CONVEX_NOR_CONCAVE, {"type": "F5", "rate": "1/10"}]
        curved = ["squared-completion", "squared-waiting", "squared-tardiness"]
        others: list[Any] = [{"type": "F6", "alpha": "1/2"}, {"type": "polynomial", "coefficients": [1, 0, 0, 2]}]
        for shop, preemption in PROBLEMS:
            for objective in linear if preemption == "any" else linear + curved + others:
                self.instance(objective, shop, preemption)
                self.assert_optimal("lp", GLPK)

    def test_the_polyhedron_model(self) -> None:
        self.instance("squared-completion")
        for form, command in MIP_SOLVERS + LP_SOLVERS:
            self.assert_optimal(form, command, "polyhedron")
        self.instance({"type": "piecewise-linear", "points": [[2, 0], ["7/3", 0], [4, 5]]}, preemption="any")
        for form, command in LP_SOLVERS:
            self.assert_optimal(form, command, "polyhedron")
            self.assert_optimal(form, command)

    def test_models_without_a_choice(self) -> None:
        cases: list[dict[str, Any]] = [{"machines": 1}, {"machines": 5}, {"jobs": [{"weight": 0}]}]
        for more in cases:
            self.instance("completion", "parallel", "none", **more)
            for form, command in [("lp", CBC), ("lp", GLPK), ("lp", "esolver -L -O out {}")]:
                self.assert_optimal(form, command, "polyhedron")

    def test_a_quadratic_model(self) -> None:
        self.instance("squared-completion", preemption="any", jobs=[{"weight": w} for w in (4, 4, 3)])
        for model in ["schedule", "polyhedron"]:
            report = self.answer("mps", "clp {} solve solu out", model)
            self.assertEqual(report["objective"], "544/7")
            self.assertIn("snapped", report["notes"][0])

    def test_an_inexact_answer_to_a_quadratic_model_is_not_wrong(self) -> None:
        words = ["--solver", "clp {model} solve solu {solution}", "--format", "mps", "--model", "polyhedron"]
        words += ["--objective", "F3", "--preemption", "any"]
        result = self.report("hunt", *words, "--runs", "25", "--out", "found")
        self.assertEqual(result["correct"] + result["tolerated"], 25)

    def test_an_exact_solver_gets_every_digit(self) -> None:
        weights = [str(w * 10**25 + extra) for w, extra in [(7, 5), (7, 1), (5, 0)]]
        self.instance("squared-completion", jobs=[{"weight": weight} for weight in weights])
        self.assert_optimal("lp", "esolver -L -O out {}", "polyhedron")

    def test_minizinc(self) -> None:
        for shop, preemption, model, flags in [
            ("open", "none", "schedule", "-a -s"),
            ("parallel", "none", "schedule", "--output-mode json --output-objective"),
            ("parallel", "integer", "schedule", "--json-stream"),
            ("open", "none", "polyhedron", "--json-stream --output-mode json"),
        ]:
            self.instance("squared-completion" if model == "polyhedron" else "squared-tardiness", shop, preemption)
            self.assert_optimal("mzn", f"minizinc --solver gecode {flags} {{}} > out", model)

    def test_a_maximum_is_a_false_claim_and_a_better_schedule_is_offered(self) -> None:
        self.instance("squared-completion")
        report = self.answer("lp", "glpsol --max --lp {} -w out", code=1)
        self.assertEqual((report["verdict"], report["violations"][0]["rule"]), ("false-claim", "claimed-status"))
        answer = (self.folder / "out").read_text()
        allowed = self.report("check", "in.json", "-", "--gap", "0.9", "-o", "better.csv", stdin=answer, code=3)
        self.assertEqual(allowed["gap"], report["gap"])
        self.assertEqual(self.report("check", "in.json", "better.csv")["verdict"], "optimal")

    def test_a_refused_export_leaves_the_old_file(self) -> None:
        self.instance({"type": "exponential-lateness", "alpha": 1}, preemption="any")
        (self.folder / "model.lp").write_text("old")
        self.assertIn("free preemption", self.call(UNITSHOP, "export", "in.json", "-o", "model.lp", code=2).stderr)
        self.assertEqual((self.folder / "model.lp").read_text(), "old")

    def test_generate_gives_a_certified_optimum(self) -> None:
        words = ["generate", "--jobs", "40", "--machines", "5", "--seed", "7", "--objective", "F4"]
        self.call(UNITSHOP, *words, "-o", "in.json", "--optimum", "best.json")
        self.assertEqual(self.call(UNITSHOP, *words).stdout, (self.folder / "in.json").read_text())
        self.assertEqual(self.report("check", "in.json", "best.json", "--certificate-only")["verdict"], "optimal")


if __name__ == "__main__":
    main()
