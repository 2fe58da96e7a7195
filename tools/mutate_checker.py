#!/usr/bin/python3
"""Makes small changes to the checker, one at a time, and fails if the tests miss one that has no explanation.

mutants/changes.py finds the changes in Clang's syntax tree. All are compiled into one program, with a switch. Each is
run against the tests of its own folder that reach it, quickest first. docs/testing.md has more.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tools/mutants"))

from changes import Mutant, all_mutants, switchable  # noqa: E402
from syntax import expressions  # noqa: E402

# The folders that decide a verdict, each with its public headers.
TRUSTED = {"number": ["rational", "real"],
           "problem": ["curve", "costs", "instance", "objective", "schedule", "solution", "limits"],
           "polyhedra": ["polyhedra"],
           "check": ["certificate", "check"]}
EXPLAINED = ROOT / "tools/mutants/explained.txt"


@dataclass(frozen=True)
class Test:
    name: str
    folder: str
    seconds: float
    reached: frozenset[int]


def trusted_files(folder: str) -> list[Path]:
    headers = [ROOT / f"include/unitshop/{name}.hpp" for name in TRUSTED[folder]]
    return headers + sorted((ROOT / "src" / folder).rglob("*.?pp"))


def write(file: Path, text: bytes) -> Path:
    """Leaves a file alone that has not changed, so that it is not compiled again."""
    if not file.exists() or file.read_bytes() != text:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(text)
    return file


def write_unit(file: Path, folder: Path) -> Path:
    return write(file, "".join(f'#include "{source}"\n' for source in sorted(folder.rglob("*.cpp"))).encode())


def find_mutants(work: Path) -> dict[Mutant, str]:
    """Each with its folder. A header may be included, or its templates instantiated, only by a later folder."""
    flags = ["-std=c++20", "-w", "-DNDEBUG", "-DMPFR_USE_NO_MACRO", f"-I{ROOT}/include", f"-I{ROOT}/src"]
    folders = {file: folder for folder in TRUSTED for file in trusted_files(folder)}
    units = [write_unit(work / f"original_{folder}.cpp", ROOT / "src" / folder) for folder in TRUSTED]
    nodes = (node for unit in units for node in expressions(unit, flags) if node.file in folders)
    return {mutant: folders[mutant.file] for mutant in all_mutants(nodes)}


def build_program(build: Path, work: Path, mutants: list[Mutant], jobs: int) -> Path:
    for folder in TRUSTED:
        files = {work / file.relative_to(ROOT): file for file in trusted_files(folder)}
        for stale in set((work / "src" / folder).rglob("*.?pp")) - set(files):
            stale.unlink()
        for copy, file in files.items():
            write(copy, switchable(file, mutants))
        write_unit(work / f"src_{folder}.cpp", work / "src" / folder)
        write_unit(work / f"tests_{folder}.cpp", ROOT / "tests" / folder)
    subprocess.run(["cmake", "--build", build, "--target", "mutants", "--parallel", str(jobs)], check=True)
    return work / "mutants"


def measure(program: Path, name: str, folder: str) -> Test:
    """Runs one test without a mutant."""
    with subprocess.Popen([program, "-1", "600", f"--gtest_filter={name}"], stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{output}\n{name} fails with no mutant switched on")
    reached = frozenset(map(int, output.rpartition("reached:")[2].split()))
    return Test(name, folder, usage.ru_utime + usage.ru_stime, reached)


def list_tests(program: Path) -> list[tuple[str, str]]:
    """The name and folder of each test."""
    listing = program.with_name("tests.json")
    subprocess.run([program, "-1", "60", "--gtest_list_tests", f"--gtest_output=json:{listing}"], check=True,
                   stdout=subprocess.DEVNULL)
    return [(f"{suite['name']}.{test['name']}", test["file"].rpartition("tests/")[2].split("/")[0])
            for suite in json.loads(listing.read_text())["testsuites"] for test in suite["testsuite"]]


def survives(program: Path, number: int, tests: list[Test]) -> bool:
    """A crash counts as a failure, and so does taking ten times as long. Tests of like duration share a process."""
    tests = sorted(tests, key=lambda test: test.seconds)
    while tests:
        batch = [test for test in tests if test.seconds <= 2 * tests[0].seconds]
        tests = tests[len(batch) :]
        command = [str(program), str(number), str(0.1 + 10 * batch[-1].seconds + sum(test.seconds for test in batch)),
                   "--gtest_fail_fast", "--gtest_filter=" + ":".join(test.name for test in batch)]
        if subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False,
                          env={**os.environ, "UNITSHOP_NO_SHRINKING": "1"}).returncode != 0:
            return False
    return True


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder that was configured with the tests")
    parser.add_argument("--sample", type=int, metavar="N", help="run only N of the mutants that have no explanation")
    parser.add_argument("--seed", default="1", help="chooses the sample")
    parser.add_argument("--again", action="store_true", help="leave out those already caught or explained")
    parser.add_argument("--only", nargs="+", metavar="FILE", help="run only the mutants of these files, such as unit.cpp")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    work = arguments.build.resolve() / "tools/mutants"
    folder_of = find_mutants(work)
    mutants = list(folder_of)
    entries = {line.strip() for line in EXPLAINED.read_text().splitlines() if line.startswith(" ")}
    explained = {mutant for mutant in mutants if mutant.name in entries}
    faults = [f"no such mutant: {entry}" for entry in sorted(entries - {mutant.name for mutant in explained})]

    record = work / "caught.txt"
    caught = set(record.read_text().splitlines()) if arguments.again and record.exists() else set()
    chosen = mutants
    if arguments.again or arguments.sample:
        chosen = [mutant for mutant in mutants if mutant not in explained and mutant.name not in caught]
    if arguments.only:
        if unknown := set(arguments.only) - {mutant.file.name for mutant in mutants}:
            sys.exit(f"no mutants in {', '.join(sorted(unknown))}")
        mutants = [mutant for mutant in mutants if mutant.file.name in arguments.only]
        chosen = [mutant for mutant in chosen if mutant.file.name in arguments.only]
    if arguments.sample:
        # Ranking by name keeps most of the sample the same when the code changes. The others need not be compiled.
        chosen.sort(key=lambda mutant: zlib.crc32(f"{arguments.seed} {mutant.name}".encode()))
        mutants = chosen = chosen[: arguments.sample]

    program = build_program(arguments.build, work, mutants, arguments.jobs)
    numbers = {mutant: number for number, mutant in enumerate(mutants)}
    folders = {folder_of[mutant] for mutant in chosen}
    own_tests = [(name, folder) for name, folder in list_tests(program) if folder in folders]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        tests = list(pool.map(lambda test: measure(program, *test), own_tests))

        def is_missed(mutant: Mutant) -> bool:
            own = [test for test in tests if test.folder == folder_of[mutant] and numbers[mutant] in test.reached]
            return survives(program, numbers[mutant], own)

        missed = {mutant for mutant, flag in zip(chosen, pool.map(is_missed, chosen)) if flag}

    record.write_text("\n".join(sorted(caught | {mutant.name for mutant in chosen if mutant not in missed})))
    for mutant in chosen:
        if mutant in missed and mutant not in explained:
            faults.append(f"survives at line {mutant.line}:  {mutant.name}")
        elif mutant not in missed and mutant in explained:
            print(f"caught, though it has an explanation:  {mutant.name}")
    usage = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    print(f"{len(folder_of)} mutants, {len(chosen)} run: {len(chosen) - len(missed)} caught, {len(missed & explained)} "
          f"explained, {len(missed - explained)} missed, in {sum(u.ru_utime + u.ru_stime for u in usage):.0f} CPU-seconds")
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
