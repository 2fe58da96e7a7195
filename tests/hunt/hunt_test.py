"""`hunt` on real solvers, and on small shell commands that crash, hang or write nonsense."""

import json
import shlex
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1] / "external"))
from exact_mps import Model, fault_in, values_in
from support import UNITSHOP, CommandTest, main

SOUND = "glpsol --lp {model} -w {solution}"
MAXIMISING = "glpsol --max --lp {model} -w {solution}"
HANGING = ": {model}; sleep 600 & echo $! >> pids; wait"

# A shell starts a background job with SIGINT ignored, and the command would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def eventually(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def has_ended(pid: str) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


class Hunt(CommandTest):
    def hunt(self, solver: str, runs: int, *more: str, out: str = "found", code: int = 0) -> Any:
        words = ["hunt", "--solver", solver, "--runs", str(runs), "--jobs", "4", "--out", out, *more]
        return self.report(*words, code=code)

    def files(self, out: str) -> dict[Path, str]:
        folder = self.folder / out
        return {path.relative_to(folder): path.read_text() for path in folder.glob("*/*") if path.suffix != ".log"}

    def test_sound_solvers_pass(self) -> None:
        self.assertEqual(self.hunt("cbc {model} solve solu {solution}", 15)["correct"], 15)
        self.assertEqual(self.hunt(SOUND, 60, "--seed", "1")["correct"], 60)
        self.assertEqual(self.hunt("esolver -L -O {solution} {model}", 20, "--model", "polyhedron")["correct"], 20)
        self.assertEqual(self.hunt("minizinc --solver gecode {model}", 3, "--format", "mzn")["correct"], 3)
        self.assertEqual(self.files("found"), {})

    def test_a_wrong_answer_is_shrunk_and_can_be_reproduced(self) -> None:
        result = self.hunt("cbc {model} max solve solu {solution}", 2, "--objective", "F2", out="it's $HOME", code=1)
        self.assertGreater(result["wrong"], 0)
        for finding in result["findings"]:
            folder = self.folder / finding["folder"]
            instance = json.loads((folder / "instance.json").read_text())
            self.assertEqual(len(instance["jobs"]), 2)
            self.assertLessEqual(instance["machines"], 2)
            self.assertIn(finding["message"], self.reproduce(finding))

    def test_rewritten_models_blame_no_sound_solver(self) -> None:
        for solver, flags in [
            ("glpsol --tmlim 2 --lp {model} -w {solution}", []),
            ("glpsol --tmlim 2 --freemps {model} -o {solution}", ["--format", "mps", "--availability"]),
            ("clasp {model}", ["--format", "opb", "--availability"]),
            ("esolver -O {solution} {model}", ["--format", "mps", "--model", "polyhedron"]),
        ]:
            with self.subTest(solver):
                result = self.hunt(solver, 20, "--rewrite", "--timeout", "120", *flags)
                self.assertEqual(result["findings"], [])
                self.assertGreater(result["correct"], 17)

    def test_a_finding_is_a_bug_report_and_one_bug_is_one_group(self) -> None:
        # This solver gives up on any model that has a row with two sides, and on nothing else.
        solver = "if grep -q RANGES {model}; then echo 'solution status: infeasible'; else echo =infeas=; fi > {solution}"
        result = self.hunt(solver, 4, "--rewrite", "--format", "mps", code=1)
        self.assertGreater(result["wrong"], 1)
        self.assertEqual([group["count"] for group in result["causes"]], [result["wrong"]])
        for finding in result["findings"]:
            folder, smallest = self.folder / finding["folder"], finding["smallest_model"]
            self.assertEqual((smallest["rows"], smallest["columns"], len(smallest["rewrites"])), (1, 1, 1))
            self.assertIn("ranges", smallest["shape"])
            self.assertEqual(fault_in(folder), "denies a solution")
            report = (folder / "report.md").read_text()
            for part in "grep -q RANGES smallest.mps", 'its status is "infeasible"', "| r_1 |", smallest["rewrites"][0]:
                self.assertIn(part, report)
            self.assertNotIn("schedule", report)
            self.assertIn("false-claim", self.reproduce(finding))

    def test_a_plain_model_is_shrunk_around_a_witness_too(self) -> None:
        solver = "glpsol --max --freemps {model} -w {solution}"
        finding = self.hunt(solver, 1, "--format", "mps", "--objective", "F1", "--family", "uniform", code=1)["findings"][0]
        folder = self.folder / finding["folder"]
        self.assertLessEqual(finding["smallest_model"]["columns"], 2)
        self.assertEqual(finding["smallest_model"]["rewrites"], [])
        self.assertEqual(Model(folder / "smallest.mps").miss(values_in(folder / "witness.sol")), 0)

    def test_shrinking_never_makes_a_claim_of_unboundedness_true(self) -> None:
        solver = "if grep -q ' FR \\| MI ' {model} && grep -q ' cost -\\?[1-9]' {model}; then echo 'solution status: unbounded'; else echo =infeas=; fi"
        result = self.hunt(solver + " > {solution}", 4, "--rewrite", "--format", "mps", code=1)
        for finding in result["findings"]:
            self.call("glpsol", "--nomip", "--freemps", finding["smallest_model"]["file"], "-o", "out")
            self.assertIn("OPTIMAL", (self.folder / "out").read_text())

    def test_the_kept_bugs_are_wrong_in_exact_arithmetic(self) -> None:
        folders = [answer.parent for answer in Path(__file__).parents[1].glob("solver-bugs/*/smallest.sol")]  # A crash has none.
        folders = [folder for folder in folders if (folder / "smallest.mps").exists()]
        self.assertGreaterEqual(len(folders), 5)
        for folder in folders:
            self.assertIsNotNone(fault_in(folder), folder.name)

    def test_a_clock_is_drawn_only_when_it_is_asked_for(self) -> None:
        solver = "tee -a seen < {model} | " + shlex.quote(UNITSHOP) + " solve - --json"
        for flags in [], ["--availability"], ["--availability", "--clock"]:
            (self.folder / "seen").unlink(missing_ok=True)
            self.assertEqual(self.hunt(solver, 15, "--format", "json", *flags)["correct"], 15)
            seen = (self.folder / "seen").read_text()
            for key, flag in ("start", "--clock"), ("time_unit", "--clock"), ("breaks", "--availability"), ("name", ""):
                self.assertEqual(f'"{key}"' in seen, flag in flags, key)

    def test_the_last_bit_of_a_stated_objective_is_no_fault(self) -> None:
        (self.folder / "in.json").write_text('{"machines": 1, "objective": "F1", "jobs": [{"weight": 7}]}')
        answer = '{"status": "optimal", "objective": %s, "lower_bound": %s, "schedule": [{"job": 1, "machine": 1, "start": 0}]}'
        near, far = answer % (6.999999999999999, 7.000000000000001), answer % (6.9999, 6.9999)
        for text, flags, code in [(near, ["--gap", "1e-4"], 0), (near, ["--abs-gap", "0"], 0), (near, [], 1),
                                  (near, ["--gap", "1e-4", "--exact"], 1), (far, ["--gap", "1e-4"], 1)]:
            self.call(UNITSHOP, "check", "in.json", "-", *flags, stdin=text, code=code)
        nudge = "import json, sys; a = json.load(sys.stdin); json.dump({\"schedule\": a[\"schedule\"], \"objective\": int(a[\"objective\"]) * (1 + 2**-52)}, sys.stdout)"
        solver = f"{shlex.quote(UNITSHOP)} solve {{model}} --json | {sys.executable} -S -c '{nudge}'"
        flags = ["--format", "json", "--objective", "F1", "--family", "uniform", "--no-shrink"]
        self.assertEqual(self.hunt(solver, 2, *flags)["correct"], 2)
        self.assertEqual(self.hunt(solver, 2, *flags, "--exact", code=1)["wrong"], 2)

    def test_threads_and_shards_find_the_same(self) -> None:
        self.hunt(MAXIMISING, 7, out="serial", code=1)
        self.hunt(MAXIMISING, 7, "--parallel", "3", out="threads", code=1)
        shard = [UNITSHOP, "hunt", "--solver", MAXIMISING, "--runs", "7", "--jobs", "4", "--out", "shards", "--shard"]
        self.call("parallel", "--will-cite", "-j2", shlex.join(shard) + " {}/3", ":::", "1", "2", "3", code=None)
        self.assertEqual(self.files("threads"), self.files("serial"))
        self.assertEqual(self.files("shards"), self.files("serial"))

    def test_paths_stay_single_arguments(self) -> None:
        awkward = self.folder / "a b'c\"d $(touch hit) `touch hit`;*"
        awkward.mkdir()
        for solver in [SOUND, "glpsol --lp \"{model}\" -w '{solution}'", "glpsol --lp {model} -w o >&2; cat o"]:
            self.call("env", f"TMPDIR={awkward}", UNITSHOP, "hunt", "--solver", solver, "--runs", "1", "--out", "found")
            self.assertEqual(self.files("found"), {})
        self.assertEqual(list(awkward.iterdir()), [])
        self.assertFalse((self.folder / "hit").exists())

    def test_outcomes_are_told_apart(self) -> None:
        for solver, outcome, code in [
            ("kill -SEGV $$", "crashes", 0),
            ("exit 3", "crashes", 0),
            ("echo nonsense", "crashes", 0),
            ("echo =====UNKNOWN=====", "no_answer", 0),
            ("echo =====UNSATISFIABLE=====", "wrong", 1),
        ]:
            with self.subTest(solver):
                self.assertEqual(self.hunt(": {model}; " + solver, 1, code=code)[outcome], 1)

    def test_a_gap_or_a_missing_status_is_tolerated(self) -> None:
        self.assertEqual(self.hunt(MAXIMISING, 1, "--objective", "F1", "--gap", "1")["tolerated"], 1)
        modest = MAXIMISING + "; sed -i -E '/^s /{s/ o / f /; s/ f f / f i /}' {solution}"
        self.assertEqual(self.hunt(modest, 1, "--objective", "F1")["tolerated"], 1)
        self.assertEqual(self.hunt(modest, 1, "--objective", "F1", "--assume-optimal", code=1)["wrong"], 1)

    def test_reproducing_gives_the_verdict_of_the_hunt(self) -> None:
        modest = MAXIMISING + "; sed -i -E '/^s /{s/ o / f /; s/ f f / f i /}' {solution}"
        for flags in (["--assume-optimal"], ["--claim", "optimal", "--exact", "--abs-gap", "1/2", "--gap", "1e-9"]):
            finding = self.hunt(modest, 1, "--objective", "F1", *flags, code=1)["findings"][0]
            script = self.folder / finding["folder"] / "reproduce.sh"
            self.assertIn(finding["message"], self.call("env", f"UNITSHOP={UNITSHOP}", str(script), code=1).stdout)
        self.assertIn("--gap 1/1000000000 --abs-gap 1/2 --exact --claim optimal", script.read_text())
        self.assertEqual(self.hunt(MAXIMISING, 1, "--objective", "F1", "--abs-gap", "1e9")["tolerated"], 1)

    def reproduce(self, finding: Any, code: int = 1) -> str:
        script = self.folder / finding["folder"] / "reproduce.sh"
        return self.call("env", f"UNITSHOP={UNITSHOP}", str(script), code=code).stdout

    def test_a_scheduler_gets_instances_and_its_status_is_a_claim(self) -> None:
        solve = shlex.quote(UNITSHOP) + " solve {model}"
        self.assertEqual(self.hunt(solve + " --json", 20, "--format", "json")["correct"], 20)
        self.assertEqual(self.hunt(solve + " -o plan.csv; mv plan.csv {solution}", 5, "--format", "json")["correct"], 5)

        flags = ["--format", "json", "--preemption", "any", "--objective", "F3", "--family", "near-ties"]
        keep = "import json, sys; answer = json.load(sys.stdin); json.dump({key: answer[key] for key in sys.argv[1:]}, sys.stdout)"
        ignoring = f"{solve} --preemption none --json | {sys.executable} -S -c '{keep}' schedule"
        self.assertEqual(self.hunt(ignoring, 1, *flags)["tolerated"], 1)
        finding = self.hunt(ignoring + " status", 1, *flags, code=1)["findings"][0]
        self.assertEqual((finding["cause"], finding["jobs"]), ("claimed-status", 3))
        self.assertIn(finding["message"], self.reproduce(finding))

    def test_crashes_are_shrunk_grouped_and_reproduced(self) -> None:
        solver = (
            'jobs=$(grep -c "^  {" {model}); [ "$jobs" -ge 2 ] || exit 9; '
            'if [ $(({seed} % 2)) = 0 ]; then cksum {model} | tr 0-9 a-j >&2; kill -SEGV $$; fi; '
            'echo "Error in {model}: row {seed} of $jobs" >&2; echo Run time 0.1 >&2; exit 3'
        )
        flags = ["--format", "json", "--min-jobs", "4", "--objective", "F1"]
        result = self.hunt(solver, 6, *flags)
        self.assertEqual({finding["jobs"] for finding in result["findings"]}, {2})
        self.assertEqual(
            {group["cause"] for group in result["causes"]},
            {"signal 11 ended it", 'it exited with 3 and left no solution file; it said "Error in model.json: row N of N"'},
        )
        self.assertEqual(sum(group["count"] for group in result["causes"]), 6)
        for finding in result["findings"]:
            self.assertIn("crash: " + finding["message"].split(";")[0], self.reproduce(finding))
        shown = self.call(UNITSHOP, "hunt", "--solver", solver, "--runs", "6", "--out", "found", *flags, "--strict", code=1)
        self.assertEqual(shown.stdout.count("; see found"), 2)

    def test_a_time_out_is_shrunk_and_reproduced(self) -> None:
        flags = ["--format", "json", "--min-jobs", "4", "-m", "1", "--objective", "F1", "--shop", "open", "--preemption", "none"]
        finding = self.hunt(": {model}; sleep 60", 1, *flags, "--timeout", "0.1", "--strict", code=1)["findings"][0]
        self.assertEqual((finding["outcome"], finding["jobs"]), ("timeout", 1))
        self.assertIn(finding["message"], self.reproduce(finding))

    def test_quadratic_programs_without_integers(self) -> None:
        self.hunt("cat {model} >> models", 40, "--quadratic", "--continuous", "--no-shrink")
        models = (self.folder / "models").read_text()
        self.assertIn("] / 2", models)
        self.assertNotIn("Generals", models)

    def assert_only_its_own_processes_end(self, action: Callable[[], None]) -> None:
        with subprocess.Popen(["sleep", "600"]) as bystander:
            try:
                action()
                self.assertIsNone(bystander.poll())
            finally:
                bystander.kill()
        pids = (self.folder / "pids").read_text().split()
        self.assertTrue(pids and eventually(lambda: all(map(has_ended, pids))))
        (self.folder / "pids").unlink()

    def test_a_time_out_ends_the_solver_and_its_children(self) -> None:
        stubborn = "trap '' TERM; " + HANGING
        self.assert_only_its_own_processes_end(
            lambda: self.assertEqual(self.hunt(stubborn, 1, "--timeout", "1", "--no-shrink")["timeouts"], 1)
        )

    def test_a_time_out_ends_a_solver_behind_a_wrapper(self) -> None:
        (self.folder / "slow.sh").write_text("echo $$ >> pids; exec sleep 600\n")
        for wrapper in "timeout 600 sh slow.sh {model}; :", "env -i timeout 600 sh slow.sh {model}; :", "setsid -w sh slow.sh {model}; :":
            self.assert_only_its_own_processes_end(
                lambda: self.assertEqual(self.hunt(wrapper, 1, "--timeout", "1", "--no-shrink")["timeouts"], 1)
            )

    def test_an_interrupt_ends_them_too(self) -> None:
        def interrupt(number: int) -> None:
            words = [UNITSHOP, "hunt", "--solver", HANGING, "--timeout", "600", "--out", "found", "--json"]
            with subprocess.Popen(words, cwd=self.folder, stdout=subprocess.PIPE) as hunt:
                pids = self.folder / "pids"
                eventually(lambda: pids.exists() and pids.read_text() != "")
                hunt.send_signal(number)
                self.assertEqual(json.loads(hunt.communicate(timeout=60)[0])["runs"], 0)
                self.assertEqual(hunt.returncode, 130)

        self.assert_only_its_own_processes_end(lambda: interrupt(signal.SIGINT))
        self.assert_only_its_own_processes_end(lambda: interrupt(signal.SIGTERM))

    def test_bad_usage_names_the_cause(self) -> None:
        for words, cause in [
            (["--solver", "cbc"], "{model}"),
            (["--solver", "./no-such-solver {model}"], "cannot run"),
            (["--solver", SOUND, "--shard", "0/4"], "--shard"),
            (["--solver", SOUND, "--format", "lq"], "--format"),
            (["--solver", SOUND, "--timeout", "0"], "timeout"),
            (["--solver", SOUND, "--min-jobs", "9", "--jobs", "8"], "min-jobs"),
            (["--solver", SOUND, "--format", "json", "--big-m"], "options for models"),
            (["--solver", SOUND, "--clock"], "a model has no clock"),
        ]:
            self.assertIn(cause, self.call(UNITSHOP, "hunt", "--out", "found", *words, code=2).stderr)


if __name__ == "__main__":
    main()
