"""solve and check on days with releases, deadlines, absences and breaks."""

import json
import unittest

import jsonschema  # type: ignore[import]
from harness import DOCS, CommandTest

DAY = (str(DOCS / "examples/tournament.csv"), "--machine-names", "Design,Project,Teamwork", "--start", "09:00",
       "--time-unit", "20", "--break", "12:00-13:00", "--objective", "makespan")
# Four teams must be gone by 11:00, and this leaves them three slots.
CROWDED = (*DAY, "--break", "9:00-10:00")
CONFLICT = "12 places between 10:00 and 11:00"


class Days(CommandTest):
    def test_all_that_solve_writes_is_checked_as_optimal(self):
        for shop in [(), ("--shop", "parallel", "--preemption", "integer")]:
            printed = self.output("solve", *DAY, *shop, "-o", "plan.csv")
            self.assertIn("300 (the last job ends at 14:00)", printed)
            self.assertIn("Break: 12:00 to 13:00", printed)
            self.output("solve", *DAY, *shop, "-o", "plan.json")
            self.output("solve", *DAY, *shop, "--no-schedule", "-o", "times.json")
            times = self.file("times.txt", self.output("solve", *DAY, *shop, "--no-schedule"))
            for plan in (self.file("plan.txt", printed), "plan.csv", "plan.json", "times.json", times):
                self.assertEqual(self.answer("check", *DAY, *shop, plan, "--strict")["verdict"], "optimal", plan)

    def test_each_broken_rule_is_named(self):
        self.file("j.csv", "name,arrives,leaves,away\nA,9:15,,\nB,,9:30,\nC,,,9:45-10:00\nD,,,\n")
        self.file("s.csv", "job,machine,start\nA,1,9:00\nB,1,9:30\nC,1,9:45\nD,1,10:00\n")
        report = self.answer("check", "j.csv", "s.csv", "-m", "1", "--objective", "F1", "--start", "9:00", "--time-unit", "15",
                             "--break", "10:00-10:15", code=1)
        self.assertEqual({violation["rule"]: violation["jobs"] for violation in report["violations"]},
                         {"release": [1], "deadline": [2], "unavailable": [3], "break": [4]})

    def test_a_late_release_makes_nothing_large(self):
        self.file("j.csv", "name,release,due\nA,,5\nB,1000000000,1000000005\n")
        printed = self.output("solve", "j.csv", "-m", "2", "--objective", "max-lateness", "--gantt", "c.svg", "--strict")
        self.assertIn("Objective    -3\n", printed)
        self.assertLess(len(printed) + (self.folder / "c.svg").stat().st_size, 10_000)

    def test_what_cannot_honour_them_says_so(self):
        self.assert_refused("whole slots", "solve", *DAY, "--preemption", "any")
        self.assert_refused("reads no instance", "point", "-m", "1", "1", "--break", "0-1")
        self.assert_refused("without releases", "point", "-m", "1", self.file("t.csv", "completion,release\n1,4\n"))


class Waiting(CommandTest):
    def test_a_plan_keeps_the_limit_and_its_files_state_it(self):
        for flags in [("--max-wait", "0"), ("--max-wait", "20"), ("--shop", "parallel")]:
            self.output("solve", *DAY, *flags, "-o", "plan.json", "--save-instance", "day.json")
            self.assertEqual(self.answer("check", "day.json", "plan.json", "--certificate-only")["verdict"], "optimal", flags)
            saved = json.loads((self.folder / "day.json").read_text())
            self.assertEqual((saved["version"], saved.get("max_wait")), (3, flags[1]) if flags[1].isdigit() else (2, None))
            jsonschema.validate(saved, json.loads((DOCS / "schemas/instance.schema.json").read_text()))

    def test_check_names_who_waits_too_long(self):
        self.file("i.json", {"machines": 2, "objective": "F1", "start": "9:00", "time_unit": 15, "max_wait": 15,
                             "jobs": [{"name": "Ana"}, {"name": "Bo"}]})
        self.file("s.csv", "job,machine,start\nAna,1,9:00\nAna,2,9:45\nBo,2,9:00\nBo,1,9:30\n")
        self.assertIn('job 1 ("Ana") waits for 30 min between 09:00 and 10:00, but the limit is 15 min',
                      self.output("check", "i.json", "s.csv", code=1))
        self.assertEqual(self.answer("check", "i.json", "s.csv", "--max-wait", "30", code=3)["violations"], [])

    def test_a_count_that_reaches_the_horizon_can_be_checked(self):
        curves = [([], [[-3, 0, 0]]), ([5, 8], [[-3, 0, 0], ["5/2", 11, "-1/2"], ["117/2", 0, 0]]),
                  ([5, 8], [[-3, 0, 0], ["-101/4", 8, "-1/2"], ["27/4", 0, 0]]),
                  (["7/2"], [[-3, 0, 0], ["-11/2", 1, 0]]), ([], [[-3, 0, 0]])]
        objective = {"type": "custom", "curves": [{"breakpoints": at, "pieces": pieces} for at, pieces in curves]}
        day = self.file("i.json", {"machines": 3, "max_wait": 1, "breaks": [[0, 2]], "objective": objective,
                                   "jobs": [{"deadline": 5}, {}, {}, {"unavailable": [[0, 5]]}, {"deadline": 6}]})
        best = self.answer("solve", day)
        self.assertEqual((best["status"], best["objective"]), ("optimal", "-1/4"))

    def test_a_bad_limit_is_refused(self):
        self.assert_refused("the nearest are 20 min and 40 min", "solve", *DAY, "--max-wait", "30")
        self.assert_refused("must be from 0", "solve", *DAY, "--max-wait=-20")
        old = self.file("i.json", {"version": 2, "machines": 1, "objective": "F1", "max_wait": 0, "jobs": [{}]})
        self.assert_refused('"max_wait" needs "version": 3', "solve", old)

    def test_the_conflict_blames_the_limit(self):
        day = self.file("i.json", {"machines": 2, "objective": "F1", "jobs": [{"deadline": 3}] * 3 + [{}]})
        self.output("solve", day)
        self.assertIn("These 3 jobs do not all fit without waiting. The limit on waiting is to blame",
                      self.output("solve", day, "--max-wait", "0", code=1))


class NoSchedule(CommandTest):
    def test_every_kind_of_output_gives_the_conflict_and_exit_code_1(self):
        self.file("old.csv", "kept")
        for flags in ["", "--json", "--no-schedule", "--gantt c.svg", "--gantt -", "-o old.csv", "-o -", "-o proof.json"]:
            result = self.start("solve", *CROWDED, *flags.split())
            self.assertEqual(result.returncode, 1, flags)
            self.assertIn(CONFLICT, result.stderr if flags.endswith(" -") else result.stdout)
            self.assertEqual("is not written" in result.stderr, "gantt" in flags or "csv" in flags, flags)
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"old.csv", "proof.json"})
        self.assertEqual((self.folder / "old.csv").read_text(), "kept")

    def test_the_claim_is_checked(self):
        self.output("solve", *CROWDED, "-o", "proof.json", code=1)
        self.file("bare.json", {"status": "infeasible"})
        self.assertEqual(self.answer("check", *CROWDED, "proof.json", "--certificate-only")["verdict"], "proved-infeasible")
        self.assertEqual(self.answer("check", *CROWDED, "bare.json", "--certificate-only", code=4)["verdict"], "unproved")
        for claim in ("proof.json", "bare.json"):
            self.assertIn(CONFLICT, self.output("check", *CROWDED, claim))
            self.assertEqual(self.answer("check", *DAY, claim, code=1)["verdict"], "false-claim")
        self.file("ours.json", {"version": 2, "status": "infeasible"})
        self.assertNotIn("solver", self.answer("check", *CROWDED, "ours.json"))
        self.file("priced.json", {"version": 2, "status": "infeasible", "objective": 1})
        self.assertEqual(self.answer("check", *CROWDED, "priced.json", code=1)["violations"][0]["rule"], "claimed-objective")
        self.output("check", *DAY, "bare.json", "-o", "plan.csv", code=1)
        self.assertIsNotNone(self.answer("check", *DAY, "plan.csv", "--certificate-only", code=4)["objective"])

    def test_the_schemas_accept_these_files(self):
        instances, solutions = (jsonschema.Draft202012Validator(json.loads((DOCS / f"schemas/{name}.schema.json").read_text()))
                                for name in ("instance", "solution"))
        day = {"machines": 2, "start": "09:00", "breaks": [["9:04", 6]],
               "jobs": [{"release": 2, "due": 3}, {"deadline": 9, "unavailable": [[1, 3]], "due": 4}]}
        for objective, machines, code in [("makespan", 2, 0), ("max-lateness", 2, 0), ("F2", 2, 0), ("F1", 9, 1)]:
            instance = day | {"objective": objective, "machines": machines}
            instances.validate(instance)
            solutions.validate(self.answer("solve", self.file("i.json", instance), code=code))
        self.assertFalse(instances.is_valid(day | {"breaks": [4, 6]}))


if __name__ == "__main__":
    unittest.main()
