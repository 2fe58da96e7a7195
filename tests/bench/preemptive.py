"""Free preemption: unitshop beside CVXOPT and Clarabel, then unitshop alone on other weights, shapes and objectives.

Our time is the whole process, with reading, the certificate check and writing. A peer's is its solve alone.
Side by side, each gets its best of five runs.
"""

from __future__ import annotations

import argparse
import json
import random
import sys
import tempfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import measure

Json = dict[str, Any]
MODEL = Path(__file__).resolve().parent / "peers/quadratic.py"

WEIGHTS: dict[str, Callable[[random.Random], int | Fraction]] = {
    "1 to 100": lambda rng: rng.randint(1, 100),
    "1 to 10⁶": lambda rng: rng.randint(1, 10**6),
    "equal": lambda rng: 1,
    "4 classes": lambda rng: rng.choice([1, 3, 9, 27]),
    "heavy tail": lambda rng: 10**6 // rng.randint(1, 10**6),
    "half zero": lambda rng: rng.randint(0, 1) * rng.randint(1, 100),
    "fractions": lambda rng: Fraction(rng.randint(1, 100), rng.randint(1, 12)),
    "100 digits": lambda rng: rng.randrange(10**99, 10**100),
    "1 to 10³⁰⁰": lambda rng: rng.randint(1, 9) * int(10 ** rng.randrange(300)),
}
OBJECTIVES: dict[str, Json] = {
    "F2": {"type": "squared-completion"},
    "F3": {"type": "squared-waiting"},
    "F4": {"type": "squared-tardiness"},
    "tardiness": {"type": "tardiness"},
    "piecewise linear": {"type": "piecewise-linear", "points": [[f"{71 * k}/2", k * k] for k in range(60)]},
    "cubic": {"type": "polynomial", "coefficients": [0, 1, 1, 1]},
    **{f"F6, α = {alpha}": {"type": "exponential-lateness", "alpha": alpha} for alpha in ("0.001", "0.1", "1", "3")},
}


def write_instance(path: Path, jobs: int, machines: int, objective: str, weights: str) -> None:
    """Heavier jobs are due no later, so the costs are agreeable."""
    rng = random.Random(1)
    drawn = sorted((WEIGHTS[weights](rng) for _ in range(jobs)), reverse=True)
    rows: list[Json] = [{"weight": str(weight)} for weight in drawn]
    if objective.startswith(("F4", "F6", "tardiness")):
        for row, due in zip(rows, sorted(machines + rng.randrange(jobs * 9 // 10) for _ in rows)):
            row["due"] = due
    rng.shuffle(rows)
    instance = {"machines": machines, "preemption": "any", "objective": OBJECTIVES[objective], "jobs": rows}
    path.write_text(json.dumps(instance))


def solve(unitshop: Path, path: Path, repeats: int = 1) -> tuple[measure.Run, Json]:
    run = measure.run(unitshop, "solve", "--json", "--no-schedule", path, repeats=repeats)
    solution = run.json()
    if solution["status"] not in ("optimal", "within-tolerance"):
        raise SystemExit(f"unitshop ended with the status {solution['status']}")
    return run, solution


def megabytes(run: measure.Run) -> str:
    return f"{run.peak_bytes / 1e6:.0f} MB"


def compare(unitshop: Path, path: Path, sizes: list[tuple[int, int]], pythons: dict[str, Path]) -> None:
    """`pythons` has an interpreter for each peer."""
    columns = ("jobs × machines", "unitshop", "memory", "peer", "its time", "its memory", "ratio", "its relative error")
    measure.print_header("Free preemption, F2, weights 1 to 100", *columns)
    for jobs, machines in sizes:
        write_instance(path, jobs, machines, "F2", "1 to 100")
        ours, solution = solve(unitshop, path, repeats=5)
        for name, python in pythons.items():
            runs = [measure.run(python, MODEL, name.lower(), path) for _ in range(5)]
            theirs = min(runs, key=lambda finished: float(finished.json()["seconds"]))
            peer = theirs.json()
            error = abs((peer["objective"] or 0) / Fraction(solution["objective"]) - 1)
            if error > 1e-6:
                raise SystemExit(f"{name} disagrees at {jobs} × {machines}: {peer}")
            cells = (f"{name} {peer['version']}", f"{peer['seconds']:.3f} s", megabytes(theirs))
            verdict = (f"{peer['seconds'] / ours.seconds:.1f}×", f"{float(error):.0e}")
            measure.print_row((f"{jobs:,} × {machines}", f"{ours.seconds:.3f} s", megabytes(ours), *cells, *verdict))
    if "Clarabel" not in pythons:
        print("\nClarabel was not run, as there is no micromamba to install it.")


def survey(unitshop: Path, path: Path, cases: list[tuple[int, int, str, str]]) -> None:
    columns = ("jobs × machines", "objective", "weights", "unitshop", "memory", "status", "digits of a denominator", "output")
    measure.print_header("Free preemption, other instances", *columns)
    for jobs, machines, objective, weights in cases:
        write_instance(path, jobs, machines, objective, weights)
        run, solution = solve(unitshop, path, repeats=2)
        digits = max(len(completion.partition("/")[2] or "1") for completion in solution["completion"])
        figures = (f"{run.seconds:.2f} s", megabytes(run), solution["status"], f"{digits:,}")
        output = f"{len(run.output) / 1e6:.1f} MB"
        measure.print_row((f"{jobs:,} × {machines:,}", objective, weights, *figures, output))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path, help="the unitshop command")
    parser.add_argument("--quick", action="store_true", help="small instances, to see that it runs")
    parser.add_argument("--only-peers", action="store_true", help="only the table with CVXOPT and Clarabel")
    parser.add_argument("--peer-python", type=Path, help="a Python with Clarabel and SciPy, in place of conda-forge's")
    arguments = parser.parse_args()
    pythons = {"CVXOPT": Path(sys.executable)}
    folder_for_peer = arguments.path.resolve().parent / "clarabel"
    if python := arguments.peer_python or measure.python_with(folder_for_peer, "clarabel", "scipy"):
        pythons["Clarabel"] = python
    sys.set_int_max_str_digits(0)
    jobs, machines = (100, 5) if arguments.quick else (2000, 20)
    cases = [(jobs, machines, "F2", weights) for weights in list(WEIGHTS)[1:]]
    cases += [(jobs, machines, objective, "1 to 100") for objective in list(OBJECTIVES)[1:]]
    if not arguments.quick:
        cases += [(2000, many, "F2", "1 to 100") for many in (200, 1000, 1990)]
        cases += [(30_000, 40, "F2", weights) for weights in ("1 to 100", "equal", "4 classes", "heavy tail", "fractions")]
        cases += [(30_000, 40, objective, "1 to 100") for objective in ("F4", "F6, α = 0.001", "F6, α = 1")]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "instance.json"
        compare(arguments.path, path, [(jobs, machines)] + ([] if arguments.quick else [(2000, 200), (30_000, 40)]), pythons)
        if not arguments.only_peers:
            survey(arguments.path, path, cases)


if __name__ == "__main__":
    main()
