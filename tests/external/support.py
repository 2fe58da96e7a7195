"""What the tests of the command share. Its path is their first argument."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

UNITSHOP = str(Path(sys.argv[1]).resolve())


class CommandTest(unittest.TestCase):
    """Runs each test in a folder of its own."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def call(self, *words: str, code: int | None = 0, stdin: str = "") -> subprocess.CompletedProcess[str]:
        result = subprocess.run(words, cwd=self.folder, input=stdin, capture_output=True, text=True, timeout=300)
        if code is not None:
            self.assertEqual(result.returncode, code, result.stdout + result.stderr)
        return result

    def report(self, *words: str, code: int | None = 0, stdin: str = "") -> Any:
        result = self.call(UNITSHOP, *words, "--json", code=code, stdin=stdin)
        self.assertNotEqual(result.stdout, "", result.stderr)
        return json.loads(result.stdout)


def main() -> None:
    unittest.main(argv=sys.argv[:1] + sys.argv[2:])
