"""Runs solve --verified and check --verified with the real extracted checker, which must lie where the command finds it.

The argument is the path of the command. tests/verify has the cases in which that checker disagrees or fails.
"""

import json
import subprocess
import sys
import tempfile
import unittest
from itertools import accumulate
from pathlib import Path
from random import Random
from typing import Any

COMMAND = str(Path(sys.argv.pop(1)).resolve())
ROOT = Path(__file__).resolve().parents[2]
CLINIC = str(ROOT / "docs/examples/clinic.json")
RELEASED = ROOT / "tests/compatibility/ce2af50"
VERIFIER = Path(COMMAND).parent / "proofs/unitshop-verify"
EXIT_CODES = {"optimal": 0, "within-tolerance": 0, "proved-infeasible": 0,
              "infeasible": 1, "false-claim": 1, "suboptimal": 3, "unproved": 4}


def searched(jobs: int, machines: int, late: bool) -> object:
    """A seeded instance of late jobs, or else with a common staircase cost."""
    rng = Random(1)
    heights = accumulate(rng.randint(1, 100) * rng.randint(0, 1) for _ in range(jobs + machines))
    return {"machines": machines,
            "objective": "late-jobs" if late else {"type": "piecewise-linear", "points": list(enumerate(heights))},
            "jobs": [{"weight": rng.randint(1, 10), "due": machines + rng.randrange(jobs // 2)} for _ in range(jobs)]}


class Verified(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def start(self, *words: str | Path, code: int | None = 0) -> "subprocess.CompletedProcess[str]":
        done = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertIn(code, (None, done.returncode), done.stderr + done.stdout)
        return done

    def file(self, name: str, content: object) -> str:
        (self.folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
        return name

    def solve(self, *words: str | Path, code: int = 0) -> Any:
        solution = json.loads(self.start(COMMAND, "solve", *words, "--verified", "--json", code=code).stdout)
        self.assertIs(solution["verified"], True)
        return solution

    def check(self, *words: str | Path, verdict: str | None, says: str = "confirms", verified: bool = True) -> Any:
        """The flag may add to the report, but must change nothing in it."""
        plain = json.loads(self.start(COMMAND, "check", *words, "--json", code=None).stdout)
        self.assertIn(verdict, (None, plain["verdict"]))
        done = self.start(COMMAND, "check", *words, "--verified", "--json", code=EXIT_CODES[plain["verdict"]])
        report = json.loads(done.stdout)
        self.assertIn(says, report.pop("verification"))
        self.assertIs(report.pop("verified"), verified)
        self.assertEqual(report, plain)
        return report

    def test_a_cost_in_doubles_is_forgiven_once_a_gap_is_declared(self) -> None:
        instance = self.file("one.json", {"machines": 1, "objective": "F1", "jobs": [{"weight": 7}]})
        answer = self.file("answer.json", {"status": "optimal", "objective": 6.999999999999999, "lower_bound": 7.000000000000001,
                                           "schedule": [{"job": 1, "machine": 1, "start": 0}]})
        self.check(instance, answer, "--gap", "1e-4", verdict="optimal")
        self.check(instance, answer, verdict="false-claim")

    def test_proofs_of_every_outcome(self) -> None:
        """vipr.py has real proofs. This one is about one job, which completes at time 1."""
        instance = self.file("one.json", {"machines": 1, "objective": "F1", "jobs": [{}]})
        program = "VER 1.0 VAR 3 one_periods run_1_1 live_1_1 INT 2 1 2 OBJ min 1 0 1 CON 1 0 unit E 1 1 0 1 RTP"
        best = "SOL 1 best 3 0 1 1 1 2 1"
        for rest, verdict, says in [
                (f"range 1 1 {best} DER 0", "optimal", "feasible and optimal"),
                (f"range 0 1 {best} DER 0", "unproved", "the cost, and the lower bound"),
                ("range 1 inf SOL 0 DER 0", "unproved", "confirms the lower bound"),
                (f"range 1 1 {best} DER 1 d G 2 OBJ {{ lin 1 0 1 }} -1", "false-claim", "rejects the proof"),
                ("infeas SOL 0 DER 0", "false-claim", "rejects the proof")]:
            with self.subTest(rest):
                proof = self.file("proof.vipr", f"{program} {rest}")
                self.check(instance, proof, "--certificate-only", verdict=verdict, says=says)
                self.check(instance, proof, verdict=None, says="the checker proved in Coq")
                done = self.start(COMMAND, "check-proof", proof, "--verified", "--json", code=EXIT_CODES[verdict])
                self.assertIs(json.loads(done.stdout)["verified"], True)

    def test_a_solvers_duals_and_bound(self) -> None:
        jobs = [{"weight": weight} for weight in (4, 4, 3)]
        instance = self.file("three.json", {"machines": 2, "preemption": "any", "objective": "F2", "jobs": jobs})
        values: dict[str, object] = {"values": {"x_2": 0.571429, "x_3": 0.428571}}
        cases: tuple[tuple[dict[str, object], str, str], ...] = (
            ({"duals": {"window_3": 20.5714}}, "optimal", "feasible and optimal"),
            ({"duals": {"window_3": 19}}, "unproved", "the lower bound"),
            ({"lower_bound": 99}, "false-claim", "the claims were weighed outside"),
        )
        for claims, verdict, says in cases:
            with self.subTest(claims):
                self.check(instance, self.file("answer.json", {**values, **claims}), "--certificate-only", verdict=verdict, says=says)
        self.check(instance, self.file("answer.json", {"status": "infeasible"}), verdict="false-claim", says="a schedule exists")

    def test_a_hunt_has_its_findings_confirmed(self) -> None:
        for solver, flag in [("glpsol --max --lp {model} -w {solution}", "--permute"),
                             (": {model}; echo 'solution status: infeasible'", "--rewrite")]:
            words = ["--objective", "F1", "--family", "uniform", "--min-jobs", "3", "--runs", "2", "--no-shrink", flag]
            done = self.start(COMMAND, "hunt", "--solver", solver, *words, "--out", "found", "--verified", "--json", code=1)
            self.assertEqual([finding["verified"] for finding in json.loads(done.stdout)["findings"]], [True, True])

    def test_released_files_with_every_kind_of_certificate(self) -> None:
        kinds = set()
        for path in sorted(RELEASED.glob("*.solution.json")):
            with self.subTest(path.name):
                instance = RELEASED / path.name.replace(".solution", "")
                released = json.loads(path.read_text())
                verdict = None if released["status"] == "feasible" else released["status"]
                kinds.add(released["certificate"]["kind"])
                self.check(instance, path, "--certificate-only", verdict=verdict or "unproved")
                self.check(instance, self.file("times.json", {"completion": released["completion"]}), verdict=verdict)
                ours = self.solve(instance)
                self.check(instance, self.file("ours.json", ours), verdict=ours["status"])
                self.start(VERIFIER, instance, "ours.json")
        self.assertEqual(kinds, {"block", "assignment", "windows", "load-tree", "order-tree"})
        self.check(RELEASED / "named.json", RELEASED / "named.solution.csv", verdict="optimal")

    def test_the_recursion_and_cuts(self) -> None:
        for jobs, machines, key in ((200, 5, "order"), (90, 16, "below"), (100, 5, "cuts")):
            with self.subTest(key):
                self.assertIn(key, self.solve(self.file("i.json", searched(jobs, machines, key == "cuts")))["certificate"])

    def test_a_job_list_and_a_schedule_on_a_clock(self) -> None:
        jobs = self.file("jobs.csv", "name,weight,due\nAda,3,09:30\nBo,1,09:30\nCy,2,09:45\n")
        for objective in (["tardiness"], ["F4"], ["F6", "--alpha", "0.1"], ["F5", "--rate", "0.01"]):
            with self.subTest(objective):
                flags = ["-m", "2", "--start", "09:00", "--time-unit", "15", "--objective", *objective]
                self.solve(jobs, *flags, "-o", "plan.csv")
                self.check(jobs, "plan.csv", *flags, verdict="optimal", says="schedule is feasible and optimal")
                self.check(jobs, "plan.csv", *flags, "--certificate-only", verdict="unproved", says="feasible, and the cost")

    def test_the_saved_instance_lets_anybody_repeat_the_check(self) -> None:
        jobs = self.file("jobs.csv", "name,weight,due\nAda,3,09:30\nBo,1,09:30\n")
        ours = self.solve(jobs, "-m", "2", "--start", "09:00", "--time-unit", "15", "--objective", "F2",
                          "-o", "s.json", "--save-instance", "i.json")
        report = json.loads(self.start(VERIFIER, "i.json", "s.json").stdout)
        self.assertEqual(report, {"verdict": "optimal", "objective": ours["objective"], "lower_bound": ours["objective"]})
        self.check("i.json", "s.json", verdict="optimal", says="your own two files")

    def test_numbers_at_the_limit_are_written_within_it(self) -> None:
        for weight in ("1e10000", "1e-10000", "." + "7" * 9_999, "." + "3" * 9_992 + "e-10000"):
            with self.subTest(weight[:10]):
                instance = self.file("i.json", {"machines": 1, "objective": "F2", "jobs": [{"weight": weight, "due": "-1e9999"}]})
                self.solve(instance, "--objective", "F1", "-o", "s.json", "--save-instance", "saved.json")
                self.check("saved.json", "s.json", verdict="optimal")

    def test_both_checkers_alone_say_the_same(self) -> None:
        one = {"machines": 1, "objective": "F1", "jobs": [{}]}
        idle = one | {"preemption": "any", "breaks": [[-2, 0]], "jobs": [{"release": 0}]}
        wide = {"machines": 100, "objective": "F1", "jobs": [{}] * 100_001}
        past_limit = {"kind": "load-tree", "order": list(range(1, 100_002)), "nodes": [{"recursion": True, "load": [[1, 1]]}]}
        for instance, answer, code, says in (
            (one, {"status": "infeasible"}, 4, "unproved"),
            (idle, {"completion": [1], "certificate": {"kind": "block", "order": [1]}}, 0, "optimal"),
            (wide, {"completion": [10**6] * 100_001, "certificate": past_limit}, 2, "too large to check"),
        ):
            files = self.file("i.json", instance), self.file("s.json", answer)
            for done in (self.start(VERIFIER, *files, code=code),
                         self.start(COMMAND, "check", *files, "--certificate-only", code=code)):
                self.assertIn(says, done.stdout + done.stderr)

    def test_the_version_is_the_commands(self) -> None:
        self.assertEqual(self.start(VERIFIER, "--version").stdout.split(), ["unitshop-verify", self.start(COMMAND, "--version").stdout.split()[1]])

    def test_tolerances(self) -> None:
        self.start(COMMAND, "generate", "-n", "7", "-m", "3", "-o", "i.json", "--objective", "F6", "--alpha", "1/3")
        for tolerance in ("0.01", "1e-50"):
            for preemption in ("none", "any"):
                with self.subTest(tolerance=tolerance, preemption=preemption):
                    flags = ["--preemption", preemption, "--tolerance", tolerance]
                    ours = self.solve("i.json", *flags)
                    self.check("i.json", self.file("s.json", ours), *flags, verdict=ours["status"])
        # Forty digits of the objective are accepted, however fine the tolerance is.
        self.check("i.json", self.file("s.json", self.solve("i.json")), "--tolerance", "1e-50", verdict="optimal")

    def test_answers_that_are_not_optimal(self) -> None:
        worse = {"completion": [4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12]}
        ours = self.solve(CLINIC)
        for answer, verdict, says in (
            (worse, "suboptimal", "a cheaper schedule exists"),
            (worse | {"status": "optimal"}, "false-claim", "a cheaper schedule exists; the claims were weighed outside"),
            (worse | {"objective": "1"}, "false-claim", "a claim does not hold"),
            (ours | {"objective": "1"}, "false-claim", "the certificate, which no theorem covers"),
            (worse | {"status": "optimal", "certificate": ours["certificate"]}, "false-claim", "no theorem covers"),
            ({"completion": [4] * 12}, "infeasible", "times are infeasible"),
            ({"completion": [4]}, "infeasible", "times are infeasible"),
            ({"schedule": ours["schedule"][1:]}, "infeasible", "schedule is infeasible"),
            ({"schedule": [{"job": 0, "machine": 99, "start": -1}]}, "infeasible", "schedule is infeasible"),
        ):
            with self.subTest(answer):
                self.check(CLINIC, self.file("answer.json", answer), verdict=verdict, says=says)

    def day(self, objective: str, deadline: str) -> str:
        """Three teams and two rooms from nine o'clock, with a break after two slots."""
        jobs = [{"weight": weight, "due": "09:30", "deadline": deadline} for weight in (3, 2, 1)]
        jobs[0]["unavailable"] = [["10:15", "10:30"]]
        return self.file("day.json", {"machines": 2, "objective": objective, "start": "09:00", "time_unit": 15,
                                      "breaks": [["09:30", "10:00"]], "jobs": jobs})

    def test_a_day_with_a_sum_or_a_maximum(self) -> None:
        for objective, optimum in (("completion", "240"), ("makespan", "75"), ("max-lateness", "45")):
            with self.subTest(objective):
                day = self.day(objective, "12:00")
                ours = self.solve(day)
                self.assertEqual(ours["objective"], optimum)
                self.check(day, self.file("s.json", ours), verdict="optimal", says="feasible and optimal")
                self.check(day, self.file("s.json", {"schedule": ours["schedule"]}), verdict="optimal")
                self.check(day, self.file("s.json", {"completion": ours["completion"]}), verdict="optimal")
                self.check(self.day(objective, "10:00"), self.file("s.json", ours), verdict="infeasible")

    def test_completion_times_on_a_day(self) -> None:
        day = self.day("completion", "12:00")
        for answer, verdict, says in (
            ({"completion": [30, 30, 100]}, "suboptimal", "a cheaper schedule exists"),
            ({"completion": [30, 30, 90], "objective": 1}, "false-claim", "the claims were weighed outside"),
            ({"completion": [30, 30, 89]}, "infeasible", "times are infeasible"),
            ({"completion": [-1, "1e30", 90]}, "infeasible", "times are infeasible"),
            ({"completion": [30]}, "infeasible", "times are infeasible"),
        ):
            with self.subTest(answer):
                self.check(day, self.file("answer.json", answer), verdict=verdict, says=says)

    def test_the_claim_that_there_is_no_schedule(self) -> None:
        full = self.day("completion", "10:00")
        proof = self.file("proof.json", self.solve(full, code=1))
        bare = self.file("bare.json", {"version": 2, "status": "infeasible"})
        for claim in (proof, bare):
            self.check(full, claim, verdict="proved-infeasible", says="that there is no schedule")
        self.check(full, bare, "--certificate-only", verdict="unproved", says="which no theorem covers")
        for instance in (self.day("completion", "12:00"), CLINIC):
            self.check(instance, proof, verdict="false-claim", says="no theorem covers")
            self.check(instance, bare, verdict="false-claim", says="a schedule exists")

    def test_a_release_at_the_limit_on_times(self) -> None:
        for objective, optimum in (("makespan", "2000000003"), ("completion", "6000000008")):
            late = {"machines": 2, "objective": objective, "jobs": [{"release": 2_000_000_000}] * 3}
            ours = self.solve(self.file("late.json", late))
            self.check("late.json", self.file("s.json", ours), "--certificate-only", verdict="optimal")
            self.assertEqual(ours["objective"], optimum)

    def test_costs_too_close_to_tell_apart_are_not_verified(self) -> None:
        instance = self.file("i.json", {"machines": 1, "objective": {"type": "discounted", "rate": 100},
                                        "jobs": [{"weight": 2}, {"weight": 1}]})
        self.check(instance, self.file("s.json", {"completion": [2, 1]}), verdict="suboptimal", verified=False,
                   says="which is cheaper")

    def test_a_run_that_stops_at_a_limit(self) -> None:
        self.start(COMMAND, "generate", "-n", "60", "-m", "4", "-o", "i.json", "--objective", "F4", "--free-due-dates")
        stopped = self.solve("i.json", "--time-limit", "0")
        self.assertEqual(stopped["status"], "feasible")
        self.check("i.json", self.file("s.json", stopped), "--certificate-only", verdict="unproved", says="lower bound")
        done = self.start(COMMAND, "check", "i.json", "s.json", "--time-limit", "0", "--verified", code=4)
        self.assertRegex(done.stdout, "Verified +yes: .* feasible, the cost, and the lower bound\\. It")

    def test_files_of_glpk(self) -> None:
        for model, flags in (("schedule", ["--preemption", "integer"]), ("polyhedron", ["--preemption", "any", "--objective", "F1"])):
            with self.subTest(model):
                self.start(COMMAND, "export", RELEASED / "windows.json", *flags, "--model", model, "-o", "m.lp")
                self.start("glpsol", "--lp", "m.lp", "-w", "m.sol")
                self.check(RELEASED / "windows.json", "m.sol", *flags, verdict="optimal", says="feasible and optimal")

    def test_files_of_solvers_that_are_wrong(self) -> None:
        faults = ROOT / "tests/external/judge/faults"
        for name, verified in (("allowance-clears-big-gap", True), ("optimal-with-nan", False)):
            with self.subTest(name):
                self.check(faults / name / "instance.json", faults / name / "answer.sol", verdict=None,
                           verified=verified, says="cheaper schedule" if verified else "gives no schedule")


if __name__ == "__main__":
    unittest.main()
