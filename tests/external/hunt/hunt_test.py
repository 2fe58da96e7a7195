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

sys.path.insert(0, str(Path(__file__).parents[1]))
from support import UNITSHOP, CommandTest, main

SOUND = "glpsol --lp {model} -w {solution}"
MAXIMISING = "glpsol --max --lp {model} -w {solution}"
HANGING = ": {model}; sleep 600 & echo $! >> pids; wait"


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
        return {path.relative_to(folder): path.read_text() for path in folder.glob("*/*") if path.name != "solver.log"}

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
        ]:
            self.assertIn(cause, self.call(UNITSHOP, "hunt", "--out", "found", *words, code=2).stderr)


if __name__ == "__main__":
    main()
