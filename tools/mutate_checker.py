"""Disables or weakens each rule of the checker in turn, and fails if the tests miss one.

The argument is a build folder with the tests built. Every `require(...)` in unitshop::check is disabled, and
checker_mutants.txt lists the other changes. All of them are compiled into one test program, in which the environment
variable MUTANT switches one on.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = ("number", "problem", "message", "polyhedra", "check")  # Those of unitshop::check.
SWITCH = """#pragma once
#include <cstdlib>
inline bool is_mutant(int id) { static const int chosen = std::atoi(std::getenv("MUTANT")); return id == chosen; }
"""


@dataclass(frozen=True)
class Mutant:
    """The expression at start:end of a file gives way to `replacement`."""

    file: Path
    start: int
    end: int
    replacement: str

    def __str__(self) -> str:
        text = self.file.read_text()
        line = text.count("\n", 0, self.start) + 1
        return f"{self.file.name}:{line}: {' '.join(text[self.start : self.end].split())} -> {self.replacement}"


def sources_in(folder: str) -> list[Path]:
    return sorted((ROOT / "src" / folder).rglob("*.?pp"))


def end_of_argument(text: str, start: int) -> int:
    depth = 0
    for position in range(start, len(text)):
        depth += (text[position] in "([") - (text[position] in ")]")
        if text[position] == "," and depth == 0:
            return position
    raise ValueError("an argument does not end")


def disabled_requirements() -> list[Mutant]:
    """Each condition of a `require`, and each half of one that joins two with &&."""
    mutants: list[Mutant] = []
    for file in (file for folder in FOLDERS for file in sources_in(folder)):
        text = file.read_text()
        for call in re.finditer(r"(?<!void )\brequire\(\s*", text):
            start = call.end()
            for part in text[start : end_of_argument(text, start)].split("&&"):
                mutants.append(Mutant(file, start, start + len(part), "true"))
                start += len(part) + len("&&")
    return mutants


def listed_mutants() -> list[Mutant]:
    mutants: list[Mutant] = []
    file = ROOT
    for line in Path(__file__).with_name("checker_mutants.txt").read_text().splitlines():
        if line.startswith("src/"):
            file = ROOT / line
        elif line.startswith(" "):
            old, new = line.strip().split("  ->  ")
            found = list(re.finditer(r"\s+".join(map(re.escape, old.split())), file.read_text()))
            if len(found) != 1:
                sys.exit(f"checker_mutants.txt: {old} occurs {len(found)} times in {file.name}, not once")
            mutants.append(Mutant(file, found[0].start(), found[0].end(), new))
    return mutants


def switchable(file: Path, mutants: list[Mutant]) -> str:
    """The file with each of its mutants' expressions wrapped in a choice. Wrappers may nest."""
    insertions: list[tuple[int, int, str]] = []
    for number, mutant in enumerate(mutants, 1):
        if mutant.file == file:
            insertions.append((mutant.start, -mutant.end, f"(is_mutant({number}) ? ({mutant.replacement}) : ("))
            insertions.append((mutant.end, -sys.maxsize, "))"))
    text = file.read_text()
    for position, _, inserted in sorted(insertions, reverse=True):
        text = text[:position] + inserted + text[position:]
    return text


def build_program(build: Path, scratch: Path, mutants: list[Mutant], pool: ThreadPoolExecutor) -> Path:
    (scratch / "switch.hpp").write_text(SWITCH)
    sources: list[Path] = []
    for folder in FOLDERS:
        for file in sources_in(folder):
            copy = scratch / file.relative_to(ROOT / "src")
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(switchable(file, mutants))
        sources.append(scratch / f"{folder}.cpp")
        sources[-1].write_text("".join(f'#include "{file}"\n' for file in sorted((scratch / folder).rglob("*.cpp"))))

    words = shlex.split(json.loads((build / "compile_commands.json").read_text())[0]["command"])
    compiler = next(word for word in words if "ccache" not in word)
    command = [compiler, "-std=c++20", "-w", "-D_GLIBCXX_ASSERTIONS", "-include", "switch.hpp", "-I.", f"-I{ROOT}/include"]
    list(pool.map(lambda source: subprocess.check_call([*command, "-c", source], cwd=scratch), sources))

    objects = [source.with_suffix(".o") for source in sources]
    for name in FOLDERS:
        objects += (build / f"tests/CMakeFiles/{name}_test.dir").rglob("*.o")
    objects += [build / "tests/libunitshop-test-support.a", build / "tests/libunitshop-oracle.a"]
    system = [f"-l{name}" for name in ("gmock_main", "gmock", "gtest", "rapidcheck", "fmt", "mpfr", "gmpxx", "gmp")]
    subprocess.check_call([compiler, *objects, *system, "-o", scratch / "tests"])
    return scratch / "tests"


def passes(program: Path, number: int) -> bool:
    """Runs the examples before the slower properties. A crash counts as a failure."""
    slow = "Paper.*:Polyhedra.*:AnyCertificate.*:Costs.*:Rational.*:Real.*:Sum.*:*.Deep*"
    return all(
        subprocess.run([program, "--gtest_fail_fast", f"--gtest_filter={tests}"], capture_output=True, check=False,
                       env={"MUTANT": str(number), "UNITSHOP_NO_SHRINKING": "1"}).returncode == 0
        for tests in (f"-{slow}", "AnyCertificate.*", slow)
    )


def main() -> None:
    mutants = disabled_requirements() + listed_mutants()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        program = build_program(Path(sys.argv[1]).resolve(), Path(scratch), mutants, pool)
        unchanged, *survived = pool.map(lambda number: passes(program, number), range(len(mutants) + 1))
    if not unchanged:
        sys.exit("the tests fail with no mutant switched on")
    survivors = [f"survived: {mutant}" for mutant, survives in zip(mutants, survived) if survives]
    print(f"the tests catch {len(mutants) - len(survivors)} of {len(mutants)} mutants")
    sys.exit("\n".join(survivors) or 0)


if __name__ == "__main__":
    main()
