"""Stopping loses nothing and leaves nothing, and an output that cannot be written is refused before the work."""

import json
import os
import pty
import random
import resource
import shutil
import signal
import socket
import subprocess
import time
import unittest
from pathlib import Path

from harness import COMMAND, THREE_JOBS, CommandTest

REQUESTS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGXCPU]
OTHERS = [signal.SIGQUIT, signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM, signal.SIGABRT, signal.SIGRTMIN]
HANGS = "echo $$ >pid.new; mv pid.new pid; exec sleep 600"


class Signals(CommandTest):
    def setUp(self):
        super().setUp()
        self.temporary = self.folder / "temporary"
        self.temporary.mkdir()
        self.file("three.json", THREE_JOBS)

    def launch(self, *words, command=COMMAND, ignoring=(), **options):
        def prepare():
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            for number in [*REQUESTS, *OTHERS, *ignoring]:
                signal.signal(number, signal.SIG_IGN if number in ignoring else signal.SIG_DFL)

        process = subprocess.Popen([command, *words], cwd=self.folder, preexec_fn=prepare,
                                   env=os.environ | {"TMPDIR": str(self.temporary)},
                                   **({"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options))
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def wait_until(self, process, condition):
        while not condition():
            self.assertIsNone(process.poll())
            time.sleep(0.002)

    def searching(self, **options):
        """A solve that is in the middle of a long search, and the terminal that shows its progress."""
        draw = random.Random(1).randint
        jobs = [{"weight": draw(1, 100), "due": draw(5, 200)} for _ in range(300)]
        self.file("hard.json", {"machines": 5, "preemption": "any", "objective": "tardiness", "jobs": jobs})
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        process = self.launch("solve", "hard.json", "-o", "best.json", stderr=terminal, **options)
        os.close(terminal)
        while b"nodes" not in os.read(screen, 1000):  # It raises OSError if the command ends first.
            pass
        return process, screen

    def with_verifier(self, script):
        """A copy of the command, with a stand-in for the proved checker beside it."""
        (self.folder / "unitshop-verify").write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / "unitshop-verify").chmod(0o755)
        return shutil.copy(COMMAND, self.folder / "unitshop")

    def has_begun_to_write(self):
        try:
            return any(file.stat().st_size > 0 for file in self.folder.glob(".unitshop-*"))
        except FileNotFoundError:  # That was the trial of the folder.
            return False

    def assert_nothing_is_left(self):
        self.assertEqual([*self.temporary.iterdir(), *self.folder.glob(".unitshop-*")], [])
        if (pid := self.folder / "pid").exists():
            self.assertFalse(Path("/proc", pid.read_text().strip()).exists())
            pid.unlink()

    def test_sigterm_keeps_the_best_answer(self):
        process, _ = self.searching()
        process.send_signal(signal.SIGTERM)
        process.communicate(timeout=60)
        best = json.loads((self.folder / "best.json").read_text())
        self.assertEqual((process.returncode, best["status"], best["limit"]), (0, "feasible", "stop-request"))

    def test_an_ignored_signal_stays_ignored(self):
        process, _ = self.searching(ignoring=[signal.SIGINT, signal.SIGHUP])
        masks = dict(line.split(":") for line in Path(f"/proc/{process.pid}/status").read_text().splitlines()
                     if line.startswith("Sig"))
        for number, mask in (signal.SIGINT, "SigIgn"), (signal.SIGHUP, "SigIgn"), (signal.SIGTERM, "SigCgt"):
            self.assertTrue(int(masks[mask], 16) >> (number - 1) & 1, number)

    def test_a_request_lets_an_answer_be_written(self):
        self.output("generate", "-n", "4000", "-m", "50", "--objective", "F1", "-o", "large.json")
        process = self.launch("solve", "large.json", "-o", "plan.csv")
        self.wait_until(process, lambda: self.has_begun_to_write() or (self.folder / "plan.csv").exists())
        process.send_signal(signal.SIGTERM)
        process.communicate(timeout=60)
        self.assertEqual(len((self.folder / "plan.csv").read_text().splitlines()), 1 + 4000 * 50)
        self.assert_nothing_is_left()

    def test_a_write_that_is_ended_leaves_the_old_file(self):
        for number in signal.SIGINT, signal.SIGUSR1:
            self.file("large.json", "old")
            process = self.launch("generate", "-n", "300000", "-m", "2", "--objective", "F1", "-o", "large.json")
            self.wait_until(process, lambda: self.has_begun_to_write() or process.poll() is not None)
            process.send_signal(number)
            process.communicate(timeout=60)
            if (text := (self.folder / "large.json").read_text()) == "old":
                self.assertEqual(process.returncode, -number)
            else:  # The write won the race.
                self.assertEqual(len(json.loads(text)["jobs"]), 300000)
            self.assert_nothing_is_left()

    def test_no_signal_leaves_a_child_or_its_files(self):
        command = self.with_verifier(HANGS)
        verify, hunt = ["solve", "three.json", "--verified"], ["hunt", "--solver", HANGS + " # {model}", "--out", "found"]
        cases = [(verify, number, 4) for number in REQUESTS] + [(verify, number, -number) for number in OTHERS]
        for words, number, code in [*cases, (hunt, signal.SIGHUP, 130), (hunt, signal.SIGQUIT, -signal.SIGQUIT)]:
            with self.subTest(command=words[0], signal=number):
                process = self.launch(*words, command=command)
                self.wait_until(process, (self.folder / "pid").exists)
                process.send_signal(number)
                process.communicate(timeout=60)
                self.assertEqual(process.returncode, code)
                self.assert_nothing_is_left()

    def test_a_second_request_leaves_nothing_either(self):
        process = self.launch("solve", "three.json", "--verified", command=self.with_verifier("trap '' TERM; " + HANGS))
        self.wait_until(process, (self.folder / "pid").exists)
        while process.poll() is None:
            process.send_signal(signal.SIGINT)
            time.sleep(0.01)
        self.assert_nothing_is_left()

    def test_an_ignored_sigchld_breaks_nothing(self):
        report = json.dumps({"verdict": "optimal", "objective": "56", "lower_bound": "56"})
        for script, code, words in (f"echo '{report}'", 0, b"yes"), ("kill -KILL $$", 2, b"signal 9"):
            process = self.launch("solve", "three.json", "--verified", command=self.with_verifier(script),
                                  ignoring=[signal.SIGCHLD])
            self.assertIn(words, b"".join(process.communicate(timeout=60)))
            self.assertEqual(process.returncode, code)
            self.assert_nothing_is_left()


class Outputs(CommandTest):
    """The instance is missing, so a refusal of the output shows that it came first."""

    def test_a_socket_and_a_descriptor_for_reading(self):
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(str(self.folder / "socket"))
            self.assert_refused("socket: cannot write it", "solve", "missing.json", "-o", "socket")
        with open(os.devnull) as unwritable:
            done = self.start("solve", "missing.json", "-o", "-", stdout=unwritable)
        self.assertIn("cannot write it", done.stderr)

    @unittest.skipUnless(os.geteuid() == 0, "it needs files of two users")
    def test_a_file_that_may_be_written_but_not_replaced(self):
        command = shutil.copy(COMMAND, self.folder)
        (self.folder / self.file("plan.csv", "old")).chmod(0o666)
        for mode, cause in (0o1777, "another user's file"), (0o755, "its folder cannot be written"):
            self.folder.chmod(mode)
            done = subprocess.run([command, "solve", "missing.json", "-o", "plan.csv"], cwd=self.folder, user=65534,
                                  capture_output=True, text=True, check=False)
            self.assertIn(cause, done.stderr)
            self.assertEqual((done.returncode, (self.folder / "plan.csv").read_text()), (2, "old"))


if __name__ == "__main__":
    unittest.main()
