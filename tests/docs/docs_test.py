"""The manual's console examples print what it says they do, and its links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(sys.argv.pop(1)).resolve()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page):
    """Pairs of a command and its output. A command goes on after a backslash."""
    for block in re.findall(r"^```console\n(.*?)^```$", page.read_text(), re.DOTALL | re.MULTILINE):
        yield from re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)


def pattern(output):
    """A line of three dots stands for any lines."""
    lines = (r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line.rstrip()) + r" *\r?\n" for line in output.splitlines())
    return r"\A" + "".join(lines) + r"\Z"


class Docs(unittest.TestCase):
    def test_console_examples(self):
        environment = {**os.environ, "PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}
        self.assertTrue(list(examples(PAGES[0])))
        for page in PAGES:
            with tempfile.TemporaryDirectory() as scratch:
                shutil.copytree(ROOT / "docs", Path(scratch, "docs"))
                Path(scratch, "run").symlink_to(COMMAND)
                for command, output in examples(page):
                    with self.subTest(page=page.name, command=command):
                        done = subprocess.run(["bash", "-c", command], cwd=scratch, env=environment, text=True,
                                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
                        self.assertTrue(re.match(pattern(output), done.stdout), f"it printed:\n{done.stdout}")

    def test_links(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(), flags=re.DOTALL)
            for target in re.findall(r"\]\(([\w./-]+\.\w+|[\w./-]+/)(?:#[\w-]+)?\)", prose):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")

    def test_the_figures_are_what_the_script_draws(self):
        with tempfile.TemporaryDirectory() as scratch:
            subprocess.run([sys.executable, "-B", ROOT / "tools/figures.py", scratch], check=True)
            drawn, kept = ({file.name: file.read_bytes() for file in Path(folder).iterdir()}
                           for folder in (scratch, ROOT / "docs/figures"))
        self.assertEqual(drawn, kept)

    def test_the_umbrella_header_is_whole(self):
        headers = {path.name for path in (ROOT / "include/unitshop").glob("*.hpp")}
        headers -= {"unitshop.hpp", "fmt.hpp", "testkit.hpp"}  # The last two need other libraries.
        included = re.findall(r"<unitshop/(.*)>", (ROOT / "include/unitshop/unitshop.hpp").read_text())
        self.assertEqual(set(included), headers)

    def test_the_command_includes_public_headers_only(self):
        for source in (ROOT / "src/cli").rglob("*.?pp"):
            for header in re.findall(r'#include "(.*)"', source.read_text()):
                self.assertTrue(".." not in header and (ROOT / "src/cli" / header).exists(), f"{source.name}: {header}")


unittest.main()
