"""What the manual promises about the checker's sources and the public headers."""

import re
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMMAND = sys.argv.pop(1)
sys.path.insert(0, str(ROOT / "tools"))

from mutate_checker import TRUSTED, trusted_files

MANUAL = (ROOT / "docs/certificates.md").read_text()


class Sources(unittest.TestCase):
    def test_the_stated_size_is_within_a_hundred_lines(self):
        lines = sum(file.read_text().count("\n") for folder in TRUSTED for file in trusted_files(folder))
        stated = int(re.search(r"about ([\d,]+) lines", MANUAL)[1].replace(",", ""))
        self.assertAlmostEqual(stated, lines, delta=100, msg="correct the figure in docs/certificates.md")

    def test_the_manual_lists_what_is_mutated(self):
        rows = re.findall(r"^\| `src/(\w+)/` \|.*\| (.*) \|$", MANUAL, re.MULTILINE)
        self.assertEqual([(folder, set(re.findall(r"\w+", headers))) for folder, headers in rows],
                         [(folder, set(headers)) for folder, headers in TRUSTED.items()])

    def test_each_folder_uses_only_those_before_it_and_holds_no_sentence(self):
        allowed = {"message", "proof"}
        for folder in TRUSTED:
            allowed.add(folder)
            for file in (ROOT / "src" / folder).rglob("*.?pp"):
                code = re.sub(r"//.*|static_assert.*|assert\(.*", "", file.read_text())
                self.assertLessEqual(set(re.findall(r'#include "(\w+)/', code)), allowed, file)
                sentences = [text for text in re.findall(r'"((?:[^"\\\n]|\\.)*)"', code) if re.search(r"\w \w", text)]
                self.assertEqual(sentences, [], f"{file}: wording belongs in src/message")

    def test_every_public_enumeration_has_the_name_that_lets_it_print(self):
        headers = "".join(file.read_text() for file in (ROOT / "include/unitshop").rglob("*.hpp"))
        public = re.sub(r"^private:$.*?^};$", "", headers, flags=re.DOTALL | re.MULTILINE)
        declared = re.findall(r"enum (?:class )?(\w+)", re.sub(r"//.*", "", public))
        self.assertIn("Verdict", declared)
        self.assertCountEqual(declared, re.findall(r"std::string_view to_string\((?:\w+::)*(\w+) \w+\)", re.sub(r"//.*", "", public)))

    def test_the_command_has_the_version_of_the_headers(self):
        numbers = re.findall(r"#define UNITSHOP_VERSION_\w+ (\d+)", (ROOT / "include/unitshop/version.hpp").read_text())
        self.assertEqual(subprocess.check_output([COMMAND, "--version"], text=True).split(), ["unitshop", ".".join(numbers)])


unittest.main()
