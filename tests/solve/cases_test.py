"""The command solves each reference case, and `check --certificate-only` accepts the file that it writes."""

import json
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

COMMAND = sys.argv.pop(1)


def cases_in(name):
    return [json.loads(line) for line in (Path(__file__).parents[1] / name).read_text().splitlines()]


CASES = cases_in("cases.jsonl")
CASES += [case | {"group": group, "exact": True} for group in ("availability", "waiting") for case in cases_in(f"{group}-cases.jsonl")]
# A sanitized program is slow to start. It gets a sample, and the other build gets them all.
STRIDE = 4 if b"__asan_init" in Path(COMMAND).read_bytes() else 1


class Cases(unittest.TestCase):
    def run_group(self, group, count):
        cases = [case for case in CASES if case["group"] == group]
        self.assertEqual(len(cases), count)
        with tempfile.TemporaryDirectory() as folder:
            for case in cases[::STRIDE]:
                with self.subTest(instance=json.dumps(case["instance"])):
                    self.run_case(case, Path(folder, "instance.json"), Path(folder, "solution.json"))

    def run_case(self, case, instance, solution):
        instance.write_text(json.dumps(case["instance"]))
        status = subprocess.run([COMMAND, "solve", instance, "-o", solution], stdout=subprocess.DEVNULL).returncode
        self.assertEqual(status, 1 if case["optimum"] is None else 0)
        written = json.loads(solution.read_text())
        report = json.loads(subprocess.check_output([COMMAND, "check", instance, solution, "--certificate-only", "--json"]))
        if case["optimum"] is None:
            self.assertEqual((written["status"], report["verdict"]), ("infeasible", "proved-infeasible"))
            return
        self.assertTrue(written["schedule"])
        self.assertEqual(report["verdict"], written["status"])
        self.assertIn(report["verdict"], ["optimal"] if case["exact"] else ["optimal", "within-tolerance"])
        optimum = Fraction(case["optimum"])
        self.assertLessEqual(abs(Fraction(report["objective"]) - optimum), 0 if case["exact"] else abs(optimum) / 10**7)
        if case["group"] == "paper":
            self.assertNotIn("search", written["method"])

    def test_paper(self):
        self.run_group("paper", 298)

    def test_general(self):
        self.run_group("general", 98)

    def test_availability(self):
        self.run_group("availability", 154)

    def test_waiting(self):
        self.run_group("waiting", 98)


unittest.main()
