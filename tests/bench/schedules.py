"""Building, checking and writing whole schedules: growth of time, memory, and pieces under preemption."""

from __future__ import annotations

import argparse
import json
import random
import tempfile
from pathlib import Path
from statistics import mean

from measure import Run, print_header, print_row, ratio_of, run


def write_instance(file: Path, jobs: int, machines: int, preemption: str) -> None:
    """F2 with seeded weights from 1 to 100."""
    draw = random.Random(1)
    instance = {
        "machines": machines,
        "preemption": preemption,
        "objective": {"type": "squared-completion"},
        "jobs": [{"weight": draw.randint(1, 100)} for _ in range(jobs)],
    }
    file.write_text(json.dumps(instance))


def solve_and_check(command: Path, instance: Path, solution: Path) -> tuple[Run, Run]:
    solved = run(command, "solve", instance, "-o", solution)
    if solved.status != 0:
        raise SystemExit(f"solve ended with status {solved.status}")
    checked = run(command, "check", instance, solution, "--certificate-only", "--json")
    if (verdict := checked.json()["verdict"]) != "optimal":
        raise SystemExit(f"the written solution is {verdict}")
    return solved, checked


def count_pieces(solution: Path) -> int:
    """Counts one key of each piece, without holding the file in memory."""
    key = b'"start"'
    count, tail = 0, b""
    with solution.open("rb") as file:
        while chunk := file.read(1 << 20):
            count += (tail + chunk).count(key)
            tail = chunk[1 - len(key) :]
    return count


def scale(command: Path, folder: Path, sizes: tuple[int, int], machines: int) -> None:
    print_header(
        "Whole schedules without preemption (F2, weights 1 to 100, CPU time)",
        "jobs × machines", "file", "`solve -o`", "growth", "peak bytes per operation",
        "`check`", "growth", "peak bytes per operation",
    )  # fmt: skip
    solution = folder / "solution.json"
    runs: dict[int, list[tuple[Run, Run]]] = {jobs: [] for jobs in sizes}
    for jobs in sizes:
        write_instance(folder / f"{jobs}.json", jobs, machines, "none")
    # The sizes take turns and do equal work, so that the machine's slow spells weigh on both alike.
    file_bytes: dict[int, int] = {}
    for jobs in sizes * 3:
        runs[jobs] += [solve_and_check(command, folder / f"{jobs}.json", solution) for _ in range(sizes[1] // jobs)]
        file_bytes[jobs] = solution.stat().st_size
    for jobs in sizes:
        cells = [f"{jobs:,} × {machines}", f"{file_bytes[jobs] / 1e6:.0f} MB"]
        for step in range(2):
            seconds, base = (mean(pair[step].cpu_seconds for pair in runs[size]) for size in (jobs, sizes[0]))
            growth = f"{seconds / base:.1f}×" if jobs != sizes[0] and base else ""
            peak = max(pair[step].peak_bytes for pair in runs[jobs])
            cells += [f"{seconds:.2f} s", growth, f"{peak / (jobs * machines):.0f}"]
        print_row(cells)


def preemptive(command: Path, folder: Path, sizes: list[tuple[int, int]]) -> None:
    print_header(
        "Open-shop schedules with free preemption (F2, weights 1 to 100, CPU time)",
        "jobs × machines", "pieces per operation", "file", "`solve -o`", "`check`",
    )  # fmt: skip
    instance, solution = folder / "instance.json", folder / "solution.json"
    for jobs, machines in sizes:
        write_instance(instance, jobs, machines, "any")
        runs = solve_and_check(command, instance, solution)
        print_row(
            [
                f"{jobs:,} × {machines}",
                f"{count_pieces(solution) / (jobs * machines):.2f}",
                f"{solution.stat().st_size / 1e6:.1f} MB",
                *(f"{finished.cpu_seconds:.2f} s" for finished in runs),
            ]
        )


def many_machines(command: Path, folder: Path, jobs: int, machines: int) -> None:
    print_header(
        "Many machines: `solve -o` with and without preemption (F2, weights 1 to 100, CPU time)",
        "jobs × machines", "without preemption", "free preemption", "ratio", "pieces per operation",
    )  # fmt: skip
    instance, solution = folder / "instance.json", folder / "solution.json"
    runs = []
    for preemption in ("none", "any"):
        write_instance(instance, jobs, machines, preemption)
        runs.append(solve_and_check(command, instance, solution)[0])
    times = [f"{finished.cpu_seconds:.2f} s" for finished in runs]
    pieces = f"{count_pieces(solution) / (jobs * machines):.2f}"
    print_row([f"{jobs:,} × {machines}", *times, ratio_of(runs[1], runs[0]), pieces])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path, help="the unitshop binary")
    parser.add_argument("--quick", action="store_true", help="small sizes, as a smoke test")
    tables = ("whole", "split", "many-machines")
    parser.add_argument("--tables", nargs="+", choices=tables, default=tables, help="only these")
    arguments = parser.parse_args()
    command: Path = arguments.command.resolve()
    with tempfile.TemporaryDirectory() as folder:
        if "whole" in arguments.tables:
            scale(command, Path(folder), (200, 2_000) if arguments.quick else (10_000, 100_000), 50)
        if "split" in arguments.tables:
            sizes = [(200, 10)] if arguments.quick else [(2_000, 2), (2_000, 5), (200, 10), (2_000, 20), (30_000, 40)]
            preemptive(command, Path(folder), sizes)
        if "many-machines" in arguments.tables:
            many_machines(command, Path(folder), *((200, 50) if arguments.quick else (2_000, 500)))


if __name__ == "__main__":
    main()
