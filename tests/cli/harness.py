"""Runs the command, whose path is the test script's first argument, in a scratch folder."""

import json
import resource
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

COMMAND = str(Path(sys.argv.pop(1)).resolve())
DOCS = Path(__file__).resolve().parents[2] / "docs"
CLINIC = str(DOCS / "examples/clinic.json")
# AddressSanitizer reserves more address space than any cap allows.
IS_SANITIZED = b"__asan_init" in Path(COMMAND).read_bytes()
# The optimum is 56 without preemption, and 276/5 with it.
THREE_JOBS: dict[str, Any] = {
    "machines": 2,
    "objective": {"type": "squared-completion"},
    "jobs": [{"name": "scan", "weight": 3}, {"weight": "3"}, {"weight": 2}],
}


def cap_memory(kilobytes: int = 2_000_000) -> None:
    if not IS_SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (kilobytes * 1024, kilobytes * 1024))


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def file(self, name: str, content: object) -> str:
        """Saves bytes, text or JSON, and returns the name."""
        if not isinstance(content, bytes):
            content = (content if isinstance(content, str) else json.dumps(content)).encode()
        (self.folder / name).write_bytes(content)
        return name

    def start(self, *words: str, **options: Any) -> "subprocess.CompletedProcess[str]":
        settings: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "preexec_fn": cap_memory}
        return subprocess.run([COMMAND, *words], cwd=self.folder, encoding="utf-8", timeout=120, check=False,
                              **(settings | options))

    def output(self, *words: str, code: int = 0, **options: Any) -> str:
        result = self.start(*words, **options)
        self.assertEqual(result.returncode, code, result.stderr + result.stdout)
        return result.stdout

    def answer(self, *words: str, code: int = 0, **options: Any) -> Any:
        return json.loads(self.output(*words, "--json", code=code, **options))

    def assert_refused(self, cause: str, *words: str, **options: Any) -> None:
        result = self.start(*words, **options)
        self.assertEqual(result.returncode, 2, result.stderr)
        self.assertFalse(result.stdout)
        messages = [line for line in result.stderr.splitlines() if not line.startswith("unitshop: note: ")]
        self.assertEqual(len(messages), 1, result.stderr)
        self.assertIn(cause, messages[0])


class MeaningTest(CommandTest):
    def plain(self, *words: str, code: int = 0) -> Any:
        """The answer to a command that must give no warning."""
        answer = self.answer(*words, "--strict", code=code)
        self.assertFalse(answer.get("notes"))
        return answer

    def warned(self, parts: list[str], *words: str, code: int = 0) -> Any:
        """The answer to a command that must give a warning with all of `parts`, which --strict makes a refusal."""
        answer = self.answer(*words, code=code)
        note = next((note for note in answer.get("notes", []) if all(part in note for part in parts)), None)
        self.assertIsNotNone(note, answer.get("notes"))
        self.assertIn(str(note), self.output(*words, code=code))
        self.assert_refused(answer["notes"][0], *words, "--strict")
        return answer
