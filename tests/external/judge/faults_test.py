"""Files that were once misjudged, each with what is right. Most of those in faults/ were written by real solvers."""

import sys
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1]))
from support import UNITSHOP, CommandTest, main

FAULTS = Path(__file__).parent / "faults"
CODES = {"optimal": 0, "infeasible": 1, "false-claim": 1, "suboptimal": 3, "unproved": 4}


class Faults(CommandTest):
    def check(self, fault: str, verdict: str, *flags: str, answer: str = "answer.sol") -> Any:
        folder = FAULTS / fault
        report = self.report("check", str(folder / "instance.json"), str(folder / answer), *flags, code=CODES[verdict])
        self.assertEqual((report["verdict"], report["solver"]["wrong"]), (verdict, CODES[verdict] == 1))
        return report

    def refusal(self, fault: str, answer: str = "answer.sol") -> str:
        folder = FAULTS / fault
        return self.call(UNITSHOP, "check", str(folder / "instance.json"), str(folder / answer), code=2).stderr

    def test_true_optima(self) -> None:
        for fault, form in [
            ("highs-glpk-report-qp", "glpk-report"),
            ("highs-glpk-style-no-basis", "glpk"),
            ("pyomo-yaml-misread", "pyomo"),
            ("snap-invents-gap", "highs"),
            ("soplex-refused", "soplex"),
        ]:
            with self.subTest(fault):
                self.assertEqual(self.check(fault, "optimal")["solver"]["format"], form)

    def test_docplex_has_digits_of_its_own(self) -> None:
        folder = FAULTS / "docplex-digits"
        for name, ending in [("whole", ".sol"), ("three", ".sol"), ("thirds", ".sol"), ("three", "-answer.json")]:
            report = self.report("check", str(folder / f"{name}.json"), str(folder / f"{name}{ending}"))
            self.assertEqual((report["verdict"], report["solver"]["format"]), ("optimal", "cplex"))

    def test_scip_answers_an_opb_file_in_its_names(self) -> None:
        self.assertEqual(self.check("scip-opb", "optimal", answer="scip.sol")["solver"]["model"], "schedule")

    def test_duals_are_not_ignored(self) -> None:
        self.check("duals-ignored", "optimal", "--certificate-only", answer="true.sol")
        self.check("duals-ignored", "unproved", "--certificate-only", answer="garbage.sol")
        self.assertIn("duals are not optimal", self.check("duals-ignored", "optimal", answer="garbage.sol")["notes"][0])
        report = self.check("duals-ignored", "optimal", answer="true.sol")
        self.assertEqual((report["notes"], report["unjudged"]), ([], ["row values", "basis"]))

    def test_the_hint_stands_under_the_better_schedule(self) -> None:
        instance = str(FAULTS / "duals-ignored" / "instance.json")
        for answer in ['{"status": "optimal", "completion": [2, 3, 3]}', "# Status: optimal\ny_2_1 1\n"]:
            text = self.call(UNITSHOP, "check", instance, "-", stdin=answer, code=1).stdout
            self.assertRegex(text, r"Better .*\n +Add -o FILE")

    def test_false_claims(self) -> None:
        for fault, answer, rule in [
            ("allowance-clears-big-gap", "answer.sol", "claimed-status"),
            ("allowance-clears-big-gap", "control.sol", "claimed-status"),
            ("cplex-status-codes", "dearer.sol", "claimed-status"),
            ("highs-glpk-style-infeasible", "answer.sol", "claimed-status"),
            ("objective-comment-ignored", "answer.sol", "claimed-objective"),
            ("optimal-with-nan", "answer.sol", "claimed-status"),
            ("optimal-with-nan", "none.sol", "claimed-status"),
        ]:
            with self.subTest(fault, answer=answer):
                self.assertEqual(self.check(fault, "false-claim", answer=answer)["violations"][0]["rule"], rule)
        self.check("cplex-status-codes", "infeasible")

    def test_nothing_is_snapped_across_a_jump(self) -> None:
        report = self.check("snap-across-jump", "suboptimal", answer="late.sol")
        self.assertEqual((report["objective"], report["printed_objective"], report["distance"]), ("1000", "1000", "0"))

    def test_a_moved_point_is_shown_with_both_costs(self) -> None:
        folder = FAULTS / "highs-glpk-report-qp"
        text = self.call(UNITSHOP, "check", str(folder / "instance.json"), str(folder / "answer.sol")).stdout
        for part in ["2629.86697087", "2629.86792453", "within 0.0000044"]:
            self.assertIn(part, text)

    def test_scip_keeps_its_tolerances_unless_told_otherwise(self) -> None:
        self.check("scip-quadratic-objective", "suboptimal")
        self.check("scip-zero-optimum", "suboptimal")
        self.check("scip-zero-optimum", "false-claim", "--abs-gap", "0")
        self.check("scip-exact-excused", "suboptimal")
        self.check("scip-exact-excused", "false-claim", "--exact")
        self.check("scip-exact-excused", "suboptimal", "--exact", "--abs-gap", "2")

    def test_a_claim_can_be_supplied(self) -> None:
        self.check("reproduce-drops-assume-optimal", "suboptimal")
        self.check("reproduce-drops-assume-optimal", "false-claim", "--claim", "optimal")
        self.check("reproduce-drops-assume-optimal", "false-claim", "--assume-optimal")
        instance = str(FAULTS / "cplex-status-codes" / "instance.json")
        plan = "job,machine,start,end\n3,1,0,1\n3,2,1,2\n2,2,0,1\n2,1,1,2\n1,1,2,3\n1,2,3,4\n"
        for answer in ['{"completion": [2, 3, 3]}', plan]:
            self.report("check", instance, "-", stdin=answer, code=3)
            self.report("check", instance, "-", "--claim", "optimal", stdin=answer, code=1)
            self.report("check", instance, "-", "--claim", "optimal", "--abs-gap", "12", stdin=answer, code=3)
        refused = self.call(UNITSHOP, "check", instance, "-", "--claim", "best", stdin=plan, code=2)
        self.assertIn("--claim", refused.stderr)

    def test_what_cannot_be_judged_is_refused(self) -> None:
        self.assertIn("no values", self.refusal("no-values-is-infeasible"))
        self.assertIn("no values", self.refusal("no-values-is-infeasible", "cbc-integer.sol"))
        self.assertIn("reordered", self.refusal("pulp-glpk-column-order"))

    def test_our_own_file_at_a_small_tolerance(self) -> None:
        instance = str(FAULTS / "own-output-false-claim" / "instance.json")
        for output in ["own.json", "own.csv"]:
            self.call(UNITSHOP, "solve", instance, "--tolerance", "1e-50", "-o", output)
            self.assertEqual(self.report("check", instance, output, "--tolerance", "1e-50")["verdict"], "optimal")

    def test_a_tolerance_hides_no_cheaper_schedule(self) -> None:
        folder = FAULTS / "tolerance-hides-suboptimal"
        for instance, answer in [("f5.json", "idle.json"), ("f6.json", "reversed.json")]:
            report = self.report("check", str(folder / instance), str(folder / answer), code=3)
            self.assertEqual(report["verdict"], "suboptimal")


if __name__ == "__main__":
    main()
