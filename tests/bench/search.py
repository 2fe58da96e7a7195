"""The load search beside HiGHS, and the assignment method. Prints Markdown tables, and fails if the optima disagree."""

from __future__ import annotations

import argparse
import itertools
import json
import random
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import measure

SECONDS = 10
SEEDS = (1, 2, 3)
ROWS = [
    ("weighted late jobs", 500, 5),
    ("weighted late jobs", 2_000, 5),
    ("weighted late jobs", 500, 20),
    ("late jobs, equal weights", 20_000, 5),
    ("a common staircase", 500, 5),
    ("a common staircase", 2_000, 5),
    ("a common staircase", 500, 20),
    ("tardiness", 100, 10),
    ("tardiness", 200, 5),
    ("F4", 100, 10),
    ("F4", 200, 5),
    ("F4", 1_000, 5),
]


def draw(problem: str, jobs: int, machines: int, seed: int, shop: str = "open") -> str:
    """An instance in JSON, as docs/performance.md describes them."""
    source = random.Random(f"{jobs} {machines} {seed}")
    objective: dict[str, object]
    if problem == "a common staircase":
        rises = [source.randint(1, 100) if source.random() < 1 / 4 else 0 for _ in range(jobs + machines)]
        objective = {"type": "piecewise-linear", "points": list(enumerate(itertools.accumulate(rises, initial=0)))}
        listed = [{"weight": source.randint(1, 100)} for _ in range(jobs)]
    else:
        objective = {"type": {"F4": "squared-tardiness", "tardiness": "tardiness"}.get(problem, "late-jobs")}
        heaviest = 1 if "equal" in problem else 10
        weights = [source.randint(1, heaviest) for _ in range(jobs)]
        listed = [{"weight": weight, "due": source.randint(machines, machines + jobs * 7 // 10)} for weight in weights]
    return json.dumps({"machines": machines, "shop": shop, "objective": objective, "jobs": listed})


@dataclass(frozen=True)
class Result:
    cpu_seconds: float
    optimum: int | None  # If it was proved in time.


def solve_with_unitshop(binary: Path, instance: Path) -> Result:
    """The whole process, with reading and the check of the certificate."""
    run = measure.run(binary, "solve", instance, "--json", "--no-schedule", "--time-limit", str(SECONDS))
    answer = run.json()
    return Result(run.cpu_seconds, int(answer["objective"]) if answer["status"] == "optimal" else None)


def python_with_highs(folder: Path) -> Path | None:
    """A Python with the current HiGHS, from conda-forge. Debian's SciPy holds a far older one."""
    if not folder.exists() and shutil.which("micromamba"):
        subprocess.check_call(["micromamba", "create", "-q", "-y", "-p", folder, "-c", "conda-forge", "highspy", "scipy"])
    return folder / "bin/python" if folder.exists() else None


def solve_with_highs(python: Path, instance: Path) -> tuple[Result, str]:
    """The solve alone, and the version of HiGHS."""
    answer = measure.run(python, Path(__file__).parent / "peers/compact_mip.py", instance, str(SECONDS)).json()
    return Result(answer["seconds"], answer["optimum"]), answer["version"]


def cell(results: Sequence[Result]) -> str:
    return ", ".join("unproved" if result.optimum is None else f"{result.cpu_seconds:.2f}" for result in results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the unitshop command")
    parser.add_argument("--quick", action="store_true", help="a smoke run on small instances")
    arguments = parser.parse_args()
    binary: Path = arguments.binary.resolve()
    divisor = 25 if arguments.quick else 1
    python = python_with_highs(binary.parent / "highspy")
    version = "was not run, as there is no micromamba to install it"

    with tempfile.TemporaryDirectory() as scratch:
        instance = Path(scratch, "instance.json")
        measure.print_header(f"Load search: CPU seconds for each seed, with {SECONDS} s allowed",
                             "problem", "jobs × machines", "unitshop", "HiGHS")
        for problem, all_jobs, machines in ROWS:
            jobs = max(all_jobs // divisor, machines + 2)
            ours: list[Result] = []
            theirs: list[Result] = []
            for seed in SEEDS:
                instance.write_text(draw(problem, jobs, machines, seed))
                ours.append(solve_with_unitshop(binary, instance))
                if python:
                    result, version = solve_with_highs(python, instance)
                    theirs.append(result)
                    if len({ours[-1].optimum, result.optimum} - {None}) > 1:
                        raise SystemExit(f"the optima disagree: unitshop has {ours[-1]}, HiGHS has {result}")
            measure.print_row([problem, f"{jobs:,} × {machines}", cell(ours), cell(theirs)])
        print(f"\nHiGHS {version}.")

        measure.print_header("Assignment: parallel machines", "problem", "jobs × machines", "CPU seconds")
        for problem, machines in itertools.product(("F4", "tardiness", "weighted late jobs"), (1, 10)):
            jobs = 5000 // divisor
            instance.write_text(draw(problem, jobs, machines, 1, "parallel"))
            measure.print_row([problem, f"{jobs:,} × {machines}", cell([solve_with_unitshop(binary, instance)])])


if __name__ == "__main__":
    main()
