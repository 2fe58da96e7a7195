"""Integer times with costs that are not convex or not agreeable: unitshop beside HiGHS, beside its own time for F2, and
the assignment method. Prints Markdown tables, and fails if the optima disagree."""

from __future__ import annotations

import argparse
import hashlib
import itertools
import json
import random
import resource
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import measure

MODEL = Path(__file__).parent / "peers/compact_mip.py"


class Row(NamedTuple):
    problem: str
    jobs: int
    machines: int

    @property
    def name(self) -> str:
        """As --rows spells it, such as staircase-500x5."""
        return f"{self.problem}-{self.jobs}x{self.machines}"

    def cells(self) -> list[str]:
        return [TITLES.get(self.problem, self.problem), f"{self.jobs:,} × {self.machines}"]


TITLES = {"late": "weighted late jobs", "equal": "late jobs, equal weights", "staircase": "a common staircase",
          "falling": "late jobs, falling weights", "noisy": "late jobs, falling weights with noise"}
BESIDE_HIGHS = [
    Row("late", 500, 5), Row("late", 2_000, 5), Row("late", 500, 20), Row("equal", 20_000, 5),
    Row("falling", 500, 5), Row("falling", 2_000, 5), Row("noisy", 500, 5), Row("noisy", 2_000, 5),
    Row("staircase", 500, 5), Row("staircase", 2_000, 5), Row("staircase", 500, 20),
    Row("tardiness", 100, 10), Row("tardiness", 200, 5), Row("tardiness", 500, 5), Row("F4", 100, 10), Row("F4", 200, 5),
]
BESIDE_F2 = [Row("staircase", 100_000, 5), Row("equal", 200_000, 20)]
ASSIGNMENT = [Row(problem, 5_000, machines) for problem in ("F4", "tardiness", "late") for machines in (1, 10)]


def draw(row: Row, seed: int, shop: str = "open") -> str:
    """An instance in JSON, as docs/performance.md describes them."""
    problem, jobs, machines = row
    source = random.Random(f"{jobs} {machines} {seed}")
    objective: dict[str, object]
    if problem in ("staircase", "F2"):
        rises = [source.randint(1, 100) if source.random() < 1 / 4 else 0 for _ in range(jobs + machines)]
        points = list(enumerate(itertools.accumulate(rises, initial=0)))
        objective = {"type": "F2"} if problem == "F2" else {"type": "piecewise-linear", "points": points}
        listed = [{"weight": source.randint(1, 100)} for _ in range(jobs)]
    elif problem in ("falling", "noisy"):
        objective = {"type": "late-jobs"}
        dates = [source.randint(machines, machines + jobs * 7 // 10) for _ in range(jobs)]
        noise = 20 if problem == "noisy" else 0
        listed = [{"weight": 2 * jobs + machines - due + source.randint(0, noise), "due": due} for due in dates]
    else:
        objective = {"type": {"F4": "squared-tardiness", "tardiness": "tardiness"}.get(problem, "late-jobs")}
        weights = [source.randint(1, 1 if problem == "equal" else 10) for _ in range(jobs)]
        listed = [{"weight": weight, "due": source.randint(machines, machines + jobs * 7 // 10)} for weight in weights]
    return json.dumps({"machines": machines, "shop": shop, "objective": objective, "jobs": listed})


@dataclass(frozen=True)
class Result:
    cpu_seconds: float
    optimum: int | None  # If it was proved in time.


def solve_with_unitshop(binary: Path, instance: Path, seconds: float) -> Result:
    """The whole process, with reading and the check of the certificate. GNU time's hundredths are too coarse here."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.check_output([binary, "solve", instance, "--json", "--no-schedule", "--time-limit", str(seconds)])
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    answer = json.loads(output)
    return Result(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime,
                  int(answer["objective"]) if answer["status"] == "optimal" else None)


def python_with_highs(folder: Path) -> Path | None:
    """A Python with the current HiGHS, from conda-forge. Debian's SciPy holds a far older one."""
    if not folder.exists() and shutil.which("micromamba"):
        subprocess.check_call(["micromamba", "create", "-q", "-y", "-p", folder, "-c", "conda-forge", "highspy", "scipy"])
    return folder / "bin/python" if folder.exists() else None


class Highs:
    """The peer. Its answers may be kept in a file, each under a digest of the model, the instance and the time allowed."""

    def __init__(self, python: Path, store: Path | None) -> None:
        self.python, self.store = python, store
        self.answers: dict[str, Any] = json.loads(store.read_text()) if store and store.exists() else {}
        self.versions: set[str] = set()
        self.reused = 0

    def solve(self, instance: Path, seconds: float) -> Result:
        """The solve alone."""
        key = hashlib.sha256(MODEL.read_bytes() + instance.read_bytes() + str(float(seconds)).encode()).hexdigest()
        if key in self.answers:
            self.reused += 1
        else:
            self.answers[key] = measure.run(self.python, MODEL, instance, str(seconds)).json()
            if self.store:
                self.store.write_text(json.dumps(self.answers, indent=1))
        self.versions.add(self.answers[key]["version"])
        return Result(self.answers[key]["seconds"], self.answers[key]["optimum"])

    def __str__(self) -> str:
        return f"HiGHS {', '.join(sorted(self.versions))}." + (
            f" {self.reused} of its results are from {self.store}." if self.reused else "")


def cell(results: Sequence[Result]) -> str:
    return ", ".join("unproved" if result.optimum is None else f"{result.cpu_seconds:.{3 if result.cpu_seconds < 1 else 1}f}"
                     for result in results)


def lead(ours: Sequence[Result], theirs: Sequence[Result]) -> str:
    """HiGHS's time over ours on our worst seed. If HiGHS did not finish there, the true ratio is greater."""
    if not theirs or any(result.optimum is None for result in ours):
        return ""
    ratio, is_cut_short = min((b.cpu_seconds / a.cpu_seconds, b.optimum is None) for a, b in zip(ours, theirs))
    return f"{'over ' if is_cut_short else ''}{ratio:.1f}×"


@dataclass(frozen=True)
class Bench:
    binary: Path
    instance: Path
    seeds: range
    seconds: float
    divisor: int
    chosen: Sequence[str]

    def rows(self, rows: Sequence[Row], title: str, *columns: str) -> Iterator[Row]:
        """The chosen ones of `rows`, under a header if there are any."""
        rows = [row for row in rows if any(row.name.startswith(start) for start in self.chosen)]
        if rows:
            measure.print_header(title, "problem", "jobs × machines", *columns)
        return (row._replace(jobs=max(row.jobs // self.divisor, row.machines + 2)) for row in rows)

    def solve(self, row: Row, seed: int, shop: str = "open") -> Result:
        self.instance.write_text(draw(row, seed, shop))
        return solve_with_unitshop(self.binary, self.instance, self.seconds)

    def beside_highs(self, highs: Highs | None) -> None:
        title = f"Beside HiGHS: CPU seconds for each seed, with {self.seconds:g} s allowed"
        for row in self.rows(BESIDE_HIGHS, title, "unitshop", "HiGHS", "least lead"):
            ours: list[Result] = []
            theirs: list[Result] = []
            for seed in self.seeds:
                ours.append(self.solve(row, seed))
                if highs:
                    theirs.append(highs.solve(self.instance, self.seconds))
                    if len({ours[-1].optimum, theirs[-1].optimum} - {None}) > 1:
                        raise SystemExit(f"{row.name}, seed {seed}: unitshop has {ours[-1]}, but HiGHS has {theirs[-1]}")
            measure.print_row([*row.cells(), cell(ours), cell(theirs), lead(ours, theirs)])
        print(f"\n{highs}" if highs and highs.versions else "\nHiGHS was not run.")

    def beside_f2(self) -> None:
        title = "Beside F2 at the same size: CPU seconds for each seed"
        for row in self.rows(BESIDE_F2, title, "unitshop", "F2", "slowest ÷ median of F2"):
            ours = [self.solve(row, seed) for seed in self.seeds]
            convex = [self.solve(row._replace(problem="F2"), seed) for seed in self.seeds]
            ratio = max(result.cpu_seconds for result in ours) / statistics.median(result.cpu_seconds for result in convex)
            is_proved = all(result.optimum is not None for result in ours + convex)
            measure.print_row([*row.cells(), cell(ours), cell(convex), f"{ratio:.1f}×" if is_proved else ""])

    def assignment(self) -> None:
        for row in self.rows(ASSIGNMENT, "Assignment: parallel machines", "CPU seconds"):
            measure.print_row([*row.cells(), cell([self.solve(row, 1, "parallel")])])


def main() -> None:
    names = [row.name for row in BESIDE_HIGHS + BESIDE_F2 + ASSIGNMENT]
    parser = argparse.ArgumentParser(description=__doc__, epilog="The rows: " + " ".join(names))
    parser.add_argument("binary", type=Path, help="the unitshop command")
    parser.add_argument("--quick", action="store_true", help="a smoke run on small instances, with two seeds")
    parser.add_argument("--rows", nargs="+", default=[""], metavar="START", help="only the rows whose names start so")
    parser.add_argument("--seeds", type=int, default=5, help="how many for each row (5)")
    parser.add_argument("--first-seed", type=int, default=1, help="the others follow it (1)")
    parser.add_argument("--seconds", type=float, default=20, help="the wall time allowed for each solve (20)")
    parser.add_argument("--no-peer", action="store_true", help="do not run HiGHS")
    parser.add_argument("--peer-python", type=Path, help="a Python with highspy and SciPy, in place of conda-forge's")
    parser.add_argument("--peer-results", type=Path, metavar="FILE", help="keep HiGHS's results here, and reuse those kept")
    arguments = parser.parse_args()
    for start in arguments.rows:
        if not any(name.startswith(start) for name in names):
            parser.error(f"no row's name starts with {start}; --help lists them")
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    binary: Path = arguments.binary.resolve()
    python = None if arguments.no_peer else arguments.peer_python or python_with_highs(binary.parent / "highspy")

    with tempfile.TemporaryDirectory() as scratch:
        seeds = range(arguments.first_seed, arguments.first_seed + (2 if arguments.quick else arguments.seeds))
        bench = Bench(binary, Path(scratch, "instance.json"), seeds, arguments.seconds, 25 if arguments.quick else 1,
                      arguments.rows)
        bench.beside_highs(Highs(python, arguments.peer_results) if python else None)
        bench.beside_f2()
        bench.assignment()


if __name__ == "__main__":
    main()
