"""Times the order search (free preemption, any costs), whole process, and reports the size of its trees."""

from __future__ import annotations

import argparse
import json
import random
import statistics
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import Any

from measure import print_header, print_row, run

OBJECTIVES = ("squared-tardiness", "tardiness", "late-jobs", "piecewise-linear")
# Jobs, instances, and the time limit of each.
SIZES = [(10, 10, 60), (20, 5, 10), (40, 5, 10), (60, 5, 60), (100, 1, 3), (5000, 1, 3)]


def instance(objective: str, jobs: int, machines: int, seed: int) -> dict[str, Any]:
    """Weights 1 to 10. Due dates are half-integers from m to m + 3n/4, so that many jobs are late."""
    rng = random.Random(seed)
    cost: dict[str, Any] = {"type": objective}
    listed: list[dict[str, Any]] = [{"weight": rng.randint(1, 10)} for _ in range(jobs)]
    if objective == "piecewise-linear":
        cost["points"] = [[machines, 0]]
        while cost["points"][-1][0] < jobs + machines:
            x, y = cost["points"][-1]
            length = rng.randint(1, 5) / 2
            cost["points"].append([x + length, y + length * rng.choice((0, 1, 2, 7, 20))])
    else:
        for job in listed:
            job["due"] = machines + rng.randint(0, jobs * 3 // 2) / 2
    return {"machines": machines, "preemption": "any", "objective": cost, "jobs": listed}


def measure_size(command: Path, folder: Path, objective: str, jobs: int, seeds: int, limit: float) -> list[object]:
    seconds: list[float] = []
    nodes: list[int] = []
    gaps: list[Fraction] = []
    for seed in range(seeds):
        path = folder / "instance.json"
        path.write_text(json.dumps(instance(objective, jobs, (4, 2, 6, 3, 5)[seed % 5], seed)))
        finished = run(command, "solve", path, "--json", "--no-schedule", "--time-limit", str(limit))
        solution = finished.json()
        if solution["certificate"]["kind"] != "order-tree":
            continue
        cost = Fraction(solution["objective"])
        seconds.append(finished.cpu_seconds)
        nodes.append(len(solution["certificate"]["nodes"]))
        gaps.append((cost - Fraction(solution["lower_bound"])) / (cost or 1))
    proved = f"{gaps.count(Fraction(0))} of {len(gaps)}"
    times = [f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}"]
    return [objective, f"{jobs:,}", proved, *times, f"{max(nodes):,}", f"{float(max(gaps)):.1%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path, help="the unitshop binary")
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--jobs", type=int, nargs="+", choices=[jobs for jobs, _, _ in SIZES], help="only these sizes")
    parser.add_argument("--objectives", nargs="+", choices=OBJECTIVES, default=OBJECTIVES, help="only these")
    arguments = parser.parse_args()
    chosen = [size for size in SIZES if not arguments.jobs or size[0] in arguments.jobs]
    sizes = [(10, 2, 60)] if arguments.quick else chosen
    limits = ", ".join(f"{limit} s at {jobs:,}" for jobs, _, limit in sizes)
    print_header(
        f"Order search: free preemption on 2 to 6 machines (time limits: {limits} jobs)",
        *("objective", "jobs", "proved optimal", "median CPU s", "most CPU s", "most nodes", "widest gap"),
    )
    with tempfile.TemporaryDirectory() as folder:
        for objective in arguments.objectives:
            for jobs, seeds, limit in sizes:
                print_row(measure_size(arguments.command, Path(folder), objective, jobs, seeds, limit))


if __name__ == "__main__":
    main()
