"""solve, check and point: answers, exit codes, output files and the schemas."""

import json
import os
import pty
import random
import resource
import signal
import subprocess
import unittest
from fractions import Fraction
from typing import Any

import jsonschema  # type: ignore[import]
from harness import CLINIC, COMMAND, DOCS, IS_SANITIZED, THREE_JOBS, CommandTest, cap_memory

# A shell starts a background job with SIGINT ignored, and the command would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


class Solve(CommandTest):
    def test_flags_override_standard_input(self) -> None:
        text = json.dumps(THREE_JOBS)
        self.assertEqual(self.answer("solve", "-", input=text)["objective"], "56")
        self.assertIn("276/5 (55.2)", self.output("solve", "-", "--preemption", "any", input=text))
        for flags, optimum in [("--objective F1 --machines 1", "15"),
                               ("--objective polynomial --coefficients 1,0,1", "64"),
                               ("--objective piecewise-linear --points 0:0,2:0,3:5", "20")]:
            self.assertEqual(self.answer("solve", "-", *flags.split(), input=text)["objective"], optimum)

    def test_a_method_can_be_asked_for(self) -> None:
        chosen, asked = self.answer("solve", CLINIC), self.answer("solve", CLINIC, "--method", "period-search")
        self.assertEqual((asked["method"], asked["objective"]), ("period-search", chosen["objective"]))
        self.assert_refused("active-set needs free preemption", "solve", CLINIC, "--method", "active-set")
        self.assert_refused('--method: unknown method "recurson"; did you mean "recursion"?', "solve", CLINIC,
                            "--method", "recurson")

    def test_a_release_at_zero_means_the_same_in_json_and_in_a_table(self) -> None:
        problem = {"version": 2, "machines": 2, "objective": {"type": "completion"}, "jobs": [{"release": 0}, {}, {}]}
        flags = ["-m", "2", "--objective", "completion", "--preemption", "any"]
        from_table = self.answer("solve", self.file("jobs.csv", "name,release\na,0\nb,\nc,\n"), *flags)
        self.assertEqual(self.answer("solve", self.file("jobs.json", problem), *flags), from_table)

    def test_the_examples_are_twins(self) -> None:
        twin = self.output("solve", str(DOCS / "examples/clinic.csv"), "--objective", "F2", "--machine-names",
                           "Blood test,X-ray,ECG,Eye test")
        self.assertEqual(twin, self.output("solve", CLINIC))

    def test_an_irrational_value_is_enclosed(self) -> None:
        one_job = self.file("i.json", {"machines": 1, "objective": {"type": "F6", "alpha": 1}, "jobs": [{"due": 0}]})
        solution = self.answer("solve", one_job, "-o", "s.json")
        self.assertEqual(solution["lower_bound"], "2.718281828459045235360287471352662497757")
        self.assertEqual(solution["objective"], "2.718281828459045235360287471352662497758")
        self.assertEqual(self.answer("check", one_job, "s.json", "--certificate-only")["verdict"], "optimal")

    def test_a_large_timetable_is_cut_and_names_are_escaped(self) -> None:
        large = self.file("i.json", THREE_JOBS | {"machines": 12, "jobs": [{"name": "\x1b[2J\u009b"}] * 500})
        text = self.output("solve", large)
        self.assertIn("460 more jobs", text)
        self.assertIn("\\x1b[2J\\u009b", text)
        self.assertLess(text.count("\n"), 60)
        self.assertEqual(self.output("solve", large, "--full").count("\\x1b"), 500)

    def test_a_search_shows_progress_and_stops_on_request(self) -> None:
        draw = random.Random(1).randint
        jobs = [{"weight": draw(1, 100), "due": draw(5, 60)} for _ in range(90)]
        hard = self.file("i.json", {"machines": 5, "preemption": "any", "objective": "tardiness", "jobs": jobs})
        limited = self.start("solve", hard, "--time-limit", "0.3", "--json", "--no-schedule")
        self.assertEqual((json.loads(limited.stdout)["status"], limited.stderr), ("feasible", ""))

        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with subprocess.Popen([COMMAND, "solve", hard, "--json", "--time-limit", "100"], cwd=self.folder,
                              stdout=subprocess.PIPE, stderr=terminal) as process:
            os.close(terminal)
            while b"nodes" not in os.read(screen, 1000):  # It raises OSError if the command ends first.
                pass
            process.send_signal(signal.SIGINT)
            solution = json.loads(process.communicate(timeout=60)[0])
        self.assertEqual((process.returncode, solution["status"], solution["limit"]), (0, "feasible", "stop-request"))
        self.assertEqual(Fraction(solution["gap"]), Fraction(solution["objective"]) - Fraction(solution["lower_bound"]))

    def test_a_run_that_stops_early_says_why(self) -> None:
        self.output("generate", "-n", "15", "-m", "4", "--seed", "1", "--objective", "tardiness", "--free-due-dates",
                    "-o", "i.json")
        full = json.loads(self.output("solve", "i.json", "--json", "--tree-memory", "0"))
        self.assertEqual((full["version"], full["limit"]), (2, "tree-memory"))
        self.assertIn("--tree-memory", full["advice"])
        self.assertIn("feasible (stopped at the time limit;", self.output("solve", "i.json", "--time-limit", "0"))
        self.assertNotIn("limit", json.loads(self.output("solve", "i.json", "--json")))
        times = self.file("times.json", {"completion": full["completion"]})
        report = json.loads(self.start("check", "i.json", times, "--json", "--time-limit", "0").stdout)
        self.assertEqual(report["limit"], "time")

    def test_a_limit_before_any_answer_says_so_and_keeps_the_old_file(self) -> None:
        day = self.file("i.json", {"machines": 10_000, "objective": "makespan", "jobs": [{"release": 1}] * 20_000})
        self.file("plan.json", "old")
        result = self.start("solve", day, "--time-limit", "0.5", "--json", "-o", "plan.json")
        self.assertEqual(result.returncode, 4)
        self.assertIn("stopped at the time limit", result.stderr)
        self.assertEqual((self.folder / "plan.json").read_text(), "old")
        if not IS_SANITIZED:  # There, reading may be what is stopped.
            self.assertEqual(json.loads(result.stdout)["status"], "undecided")

    def test_a_limit_ends_the_reading_of_an_endless_file(self) -> None:
        jobs = """printf '{"jobs": ['; exec yes "$0" """  # Each is padded, so that their limit lies gigabytes away.
        with subprocess.Popen(["sh", "-c", jobs, "{}," + " " * 3000], stdout=subprocess.PIPE) as endless:
            result = self.start("solve", "-", "-m", "2", "--objective", "F1", "--time-limit", "0", stdin=endless.stdout)
            endless.kill()
        self.assertEqual(result.returncode, 4)
        self.assertIn("stopped at the time limit, while reading", result.stderr)

    def test_completion_times_stand_in_for_a_schedule_that_is_not_built(self) -> None:
        self.output("generate", "-n", "1000", "-m", "40000", "--objective", "F1", "-o", "i.json")  # 40 million pieces
        result = self.start("solve", "i.json", "--time-limit", "0", "-o", "plan.csv", "--gantt", "plan.svg")
        self.assertEqual(result.returncode, 0)
        self.assertIn("not built (stopped at the time limit)", result.stdout)
        self.assertIn("plan.csv has checked completion times but no schedule", result.stderr)
        self.assertIn("plan.svg is not written", result.stderr)
        self.assertTrue((self.folder / "plan.csv").read_text().startswith("job,completion\n1,40000\n"))
        self.assertFalse((self.folder / "plan.svg").exists())

    def test_usage(self) -> None:
        for command in ("solve", "check", "point"):
            self.assertIn(f"\n  unitshop {command} ", self.output(command, "--help"))
        self.assertRegex(self.output("--version"), r"^unitshop \d+\.\d+\.\d+\n$")
        self.assert_refused("a command is required")
        self.assert_refused('did you mean "solve"', "slove")
        self.assert_refused("INSTANCE is required", "solve")
        self.assert_refused("absent.json: cannot read it: No such file", "solve", "absent.json")
        for flags, cause in [("--time-limt 1", 'did you mean "--time-limit"'),
                             ("--time-limit -1", "--time-limit: may not be negative"),
                             ("--tolerance 0", "--tolerance: must be positive"),
                             ("--machines 1e9", "limit of 100000"),
                             ("--objective tardyness", 'did you mean "tardiness"'),
                             ("--objective F5", 'needs a positive "rate"'),
                             ("--machine-names a,b", "2 names for 4 machines"),
                             ("--no-schedule -o plan.csv", "needs a schedule")]:
            self.assert_refused(cause, "solve", CLINIC, *flags.split())


class Check(CommandTest):
    def test_verdicts_and_exit_codes(self) -> None:
        instance = self.file("i.json", THREE_JOBS)
        best = self.answer("solve", instance)
        stranger = {"job": 10**30, "machine": 1, "start": 9, "end": 10}
        cases: list[tuple[Any, str, str, int]] = [
            (best, "--certificate-only", "optimal", 0),
            (best | {"certificate": {}}, "", "optimal", 0),
            (best | {"certificate": None}, "--certificate-only", "unproved", 4),
            (best | {"objective": 55}, "", "false-claim", 1),
            (best | {"certificate": {"kind": "block", "order": [0, 1, 9]}}, "", "false-claim", 1),
            (best | {"schedule": best["schedule"] + [stranger]}, "", "infeasible", 1),
            ({"completion": [2, 2, 3]}, "", "infeasible", 1),
            ({"completion": [4, 2, 2]}, "", "suboptimal", 3),
        ]
        for solution, flags, verdict, code in cases:
            report = self.answer("check", instance, "-", *flags.split(), code=code, input=json.dumps(solution))
            self.assertEqual((report["verdict"], bool(report["violations"])), (verdict, code == 1))

    def test_a_better_schedule_is_offered(self) -> None:
        files = self.file("i.json", THREE_JOBS), self.file("s.json", {"completion": [4, 2, 2]})
        self.assertRegex(self.output("check", *files, code=3), r"Gap +12\b[\s\S]*-o FILE")
        self.assertEqual(self.answer("check", *files, "-o", "better.csv", code=3)["gap"], "12")
        self.assertEqual(self.answer("check", files[0], "better.csv", "--gantt", "c.svg")["objective"], "56")
        self.assertIn("</svg>", (self.folder / "c.svg").read_text())


class Point(CommandTest):
    def test_answers(self) -> None:
        for words, expected in [("-m 4 4 4 4 4 8 9 7", (False, True, False, False, None)),
                                ("-m 2 2 12/5 3.6", (True, True, True, True, False)),
                                ("-m 2 2 12/5 3.6 --preemption none", (True, True, False, False, None)),
                                ("-m 2 2 3 3 --shop parallel --preemption none", (True, True, False, False, None)),
                                ("-m 2 3 3 3", (True, True, True, False, True)),
                                ("-m 2 4 2 2", (False, False, True, True, False)),
                                ("-m 2 -3 -.5 -1/2", (False, False, False, False, None))]:
            found = self.answer("point", *words.split())
            keys = "in_p1", "in_p2", "feasible", "realisable", "dominated"
            self.assertEqual(tuple(found[key] for key in keys), expected, words)
            self.assertEqual(set(found["witnesses"]), {key for key in keys if found[key] is (key == "dominated")})
        self.assertEqual(self.answer("point", "-m", "2", "9", "2", "2")["witnesses"]["dominated"], ["4", "2", "2"])
        self.assert_refused('time 2: "x" is not a number', "point", "-m", "2", "1", "x")


class OutputFiles(CommandTest):
    def test_a_link_and_permissions_are_kept(self) -> None:
        target = self.folder / self.file("target.json", "old")
        target.chmod(0o640)
        (self.folder / "link.json").symlink_to("target.json")
        self.assertEqual(self.answer("solve", CLINIC, "-o", "link.json"), json.loads(target.read_text()))
        self.assertEqual(target.stat().st_mode & 0o777, 0o640)
        self.assertEqual(sorted(os.listdir(self.folder)), ["link.json", "target.json"])

    def test_a_failed_write_leaves_the_old_file(self) -> None:
        self.assert_refused("old.json: cannot write it: File too large", "solve", CLINIC, "-o", self.file("old.json", "old"),
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual([file.read_text() for file in self.folder.iterdir()], ["old"])

    def test_paths_are_tried_before_the_input_is_read(self) -> None:
        self.assert_refused("no/s.json: cannot write it: No such file", "solve", "absent", "-o", "no/s.json")
        self.assert_refused("Is a directory", "solve", "absent", "--gantt", ".")
        self.assert_refused("would be overwritten", "solve", self.file("i.json", THREE_JOBS), "-o", "./i.json")

    def test_standard_output_is_appended_to(self) -> None:
        with (self.folder / self.file("log", "before\n")).open("a") as log:
            self.start("solve", CLINIC, "-o", "/dev/stdout", stdout=log)
        self.assertEqual((self.folder / "log").read_text(), "before\n" + self.output("solve", CLINIC, "--json"))

    def test_a_full_disk_and_a_closed_pipe(self) -> None:
        with open("/dev/full", "wb") as full:
            self.assert_refused("standard output: cannot write it: No space left", "solve", CLINIC, stdout=full)
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assert_refused("Broken pipe", "solve", CLINIC, stdout=writer)

    @unittest.skipIf(IS_SANITIZED, "needs a cap on memory")
    def test_running_out_of_memory(self) -> None:
        large = self.file("i.csv", "weight\n" + "1\n" * 10_000)
        self.assert_refused("out of memory", "solve", large, "-m", "10000", "--objective", "F1",
                            preexec_fn=lambda: cap_memory(300_000))

    @unittest.skipIf(IS_SANITIZED, "needs a cap on memory")
    def test_jobs_share_the_memory_of_a_long_curve(self) -> None:
        # A copy of the curve for each job would take over 400 MB.
        points = [[x, x + x // 2] for x in range(3000)]
        name = self.file("i.json", {"machines": 2, "objective": {"type": "piecewise-linear", "points": points},
                                    "jobs": [{"weight": 1 + job % 10} for job in range(3000)]})
        for flags in ("--preemption any", "--preemption none", "--shop parallel"):
            with self.subTest(flags):
                result = self.start("solve", name, *flags.split(), "--json", "--no-schedule", "--time-limit", "0.1",
                                    preexec_fn=lambda: cap_memory(300_000))
                self.assertEqual(result.stderr, "")
                solution = json.loads(result.stdout)
                self.assertLessEqual(Fraction(solution["lower_bound"]), Fraction(solution["objective"]))


class Schemas(CommandTest):
    def test_they_accept_what_the_command_does(self) -> None:
        instances, solutions = (jsonschema.Draft202012Validator(json.loads((DOCS / f"schemas/{name}.schema.json").read_text()))
                                for name in ("instance", "solution"))
        with open(CLINIC, encoding="utf-8") as file:
            clinic = json.load(file)
        small = clinic | {"machines": 2, "machine_names": ["a", "b"], "jobs": clinic["jobs"][:6], "time_unit": "3/2"}
        curves = [{"breakpoints": [5], "pieces": [[0, 0, 0], [0, 1, "1/2"]]}]
        changes: list[dict[str, Any]] = [
            {}, {"objective": "F1"}, {"objective": "tardiness"}, {"objective": "late-jobs", "preemption": "any"},
            {"objective": "tardiness", "preemption": "any"},
            {"objective": "tardiness", "shop": "parallel"}, {"objective": {"type": "custom", "curves": curves}},
            {"objective": {"type": "F6", "alpha": 0.5}}, {"objective": {"type": "F6", "alpha": 0.5}, "preemption": "any"},
        ]
        kinds = set()
        for change in changes:
            instances.validate(small | change)
            solution = self.answer("solve", self.file("i.json", small | change), "-o", "s.json")
            solutions.validate(solution)
            self.assertEqual(self.answer("check", "i.json", "s.json", "--certificate-only")["verdict"], solution["status"])
            kinds.add(solution["certificate"]["kind"])
        self.assertEqual(kinds, {"block", "assignment", "windows", "load-tree", "order-tree"})
        self.assertFalse(instances.is_valid(clinic | {"jobs": [{"wieght": 1}]}))
        self.assertFalse(instances.is_valid(clinic | {"jobs": [{"weight": "heavy"}]}))
        self.assertFalse(solutions.is_valid({"status": "optimal"}))
        self.assertFalse(solutions.is_valid({"completion": [1], "certificate": {"kind": "block", "prices": []}}))


if __name__ == "__main__":
    unittest.main()
