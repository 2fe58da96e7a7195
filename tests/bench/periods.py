"""Availability: unitshop beside HiGHS on the instances of `generate --availability`. Prints Markdown tables, and fails
if the answers contradict each other."""

from __future__ import annotations

import argparse
import json
import resource
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import measure
from search import Row, python_with_highs

MODEL = Path(__file__).parent / "peers/period_mip.py"
SUMS = ("F1", "F2", "F4", "tardiness", "late-jobs")
MAXIMA = ("makespan", "max-lateness")
# These two give every job a deadline: the least makespan, or one period less.
FEASIBILITY = {"feasible": 0, "infeasible": 1}

LARGE = [Row(problem, 2_000, 20) for problem in (*FEASIBILITY, *MAXIMA)]
PROVED = [Row(problem, 200, 8) for problem in MAXIMA] + [Row(problem, 40, 5) for problem in SUMS]
STOPPED = [Row(problem, 200, 8) for problem in SUMS]
SHIFTED = [Row(problem, 40, 5) for problem in ("far-F1", "far-F2")]


@dataclass(frozen=True)
class Answer:
    cpu_seconds: float
    cost: int | None  # Of the best schedule, if there is one.
    bound: int | None

    def time(self) -> str:
        return f"{self.cpu_seconds:.{3 if self.cpu_seconds < 1 else 1}f}" if self.cost == self.bound else "unproved"

    def gap(self) -> str:
        if self.cost == self.bound:
            return f"proved in {self.time()} s"
        return f"{(self.cost - self.bound) / self.bound:.3%}" if self.cost and self.bound else "none"


def cell(answers: Sequence[Answer], show: Callable[[Answer], str] = Answer.time) -> str:
    return ", ".join(map(show, answers)) or "not run"


@dataclass(frozen=True)
class Bench:
    binary: Path
    python: Path | None
    file: Path
    seeds: range
    seconds: float

    def draw(self, row: Row, objective: str, seed: int) -> dict[str, Any]:
        instance: dict[str, Any] = json.loads(subprocess.check_output([
            self.binary, "generate", "--availability", f"--jobs={row.jobs}", f"--machines={row.machines}",
            f"--objective={objective}", f"--seed={seed}"]))
        return instance

    def solve(self, instance: dict[str, Any], seconds: float) -> Answer:
        """The whole process: reading, the schedule, the check of it and of the certificate, and writing."""
        self.file.write_text(json.dumps(instance))
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        run = subprocess.run([self.binary, "solve", self.file, "--json", f"--time-limit={seconds}"],
                             stdout=subprocess.PIPE, check=False)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        used = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        answer = json.loads(run.stdout)
        if answer["status"] == "infeasible":
            return Answer(used, None, None)
        return Answer(used, int(answer["objective"]), int(answer["lower_bound"]))

    def both(self, row: Row, seconds: float) -> tuple[list[Answer], list[Answer]]:
        """Our answer for each seed, and that of HiGHS, whose time is for the solve alone."""
        ours: list[Answer] = []
        theirs: list[Answer] = []
        for seed in self.seeds:
            ours.append(self.solve(self.draw(row, row.problem, seed), seconds))
            if self.python:
                theirs.append(Answer(**measure.run(self.python, MODEL, self.file, str(seconds)).json()))
                costs = [answer.cost for answer in (ours[-1], theirs[-1]) if answer.cost is not None]
                bounds = [answer.bound for answer in (ours[-1], theirs[-1]) if answer.bound is not None]
                if costs and (ours[-1].cost is None or max(bounds) > min(costs)):
                    raise SystemExit(f"{row.name}, seed {seed}: unitshop has {ours[-1]}, but HiGHS has {theirs[-1]}")
        return ours, theirs

    def large(self, row: Row) -> list[str]:
        answers = []
        for seed in self.seeds:
            instance = self.draw(row, "makespan" if row.problem in FEASIBILITY else row.problem, seed)
            if row.problem in FEASIBILITY and (makespan := self.solve(instance, self.seconds).cost) is not None:
                end = makespan - FEASIBILITY[row.problem]
                instance["objective"] = {"type": "completion"}
                for job in instance["jobs"]:
                    job.update(weight=0, deadline=min(int(job.get("deadline", end)), end))
            answers.append(self.solve(instance, self.seconds))
        return [cell(answers)]

    def proved(self, row: Row) -> list[str]:
        ours, theirs = self.both(row, self.seconds)
        leads = [b.cpu_seconds / a.cpu_seconds for a, b in zip(ours, theirs) if a.cost == a.bound]
        return [cell(ours), cell(theirs), f"{min(leads):.1f}×" if len(leads) == len(ours) else ""]

    def stopped(self, row: Row) -> list[str]:
        return [cell(answers, Answer.gap) for answers in self.both(row, min(self.seconds, 10))]

    def shifted(self, row: Row) -> list[str]:
        cells = []
        for release in (10, 10**9):
            instances = [self.draw(row, row.problem.removeprefix("far-"), seed) for seed in self.seeds]
            for instance in instances:
                instance["jobs"].append({"release": release})
            cells.append(cell([self.solve(instance, self.seconds) for instance in instances]))
        return cells


def main() -> None:
    names = [row.name for row in LARGE + PROVED + STOPPED + SHIFTED]
    parser = argparse.ArgumentParser(description=__doc__, epilog="The rows: " + " ".join(names))
    parser.add_argument("binary", type=Path, help="the unitshop command")
    parser.add_argument("--quick", action="store_true", help="a smoke run on small instances, with two seeds")
    parser.add_argument("--rows", nargs="+", default=[""], metavar="PART", help="only the rows whose names contain one")
    parser.add_argument("--seeds", type=int, default=5, help="how many for each row (5)")
    parser.add_argument("--seconds", type=float, default=60, help="the wall time allowed for a proof (60)")
    parser.add_argument("--no-peer", action="store_true", help="do not run HiGHS")
    parser.add_argument("--peer-python", type=Path, help="a Python with highspy, in place of conda-forge's")
    arguments = parser.parse_args()
    for part in arguments.rows:
        if not any(part in name for name in names):
            parser.error(f"no row's name contains {part}; --help lists them")
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    binary: Path = arguments.binary.resolve()
    python = None if arguments.no_peer else arguments.peer_python or python_with_highs(binary.parent / "highspy")

    with tempfile.TemporaryDirectory() as scratch:
        seeds = range(1, (2 if arguments.quick else arguments.seeds) + 1)
        bench = Bench(binary, python, Path(scratch, "instance.json"), seeds, arguments.seconds)
        for rows, run, title, columns in (
            (LARGE, bench.large, "Feasibility and the maxima: CPU seconds for each seed", ["unitshop"]),
            (PROVED, bench.proved, f"Proofs: CPU seconds for each seed, with {bench.seconds:g} s allowed",
             ["unitshop", "HiGHS", "least lead"]),
            (STOPPED, bench.stopped, f"The cost's excess over the bound after {min(bench.seconds, 10):g} s, for each seed",
             ["unitshop", "HiGHS"]),
            (SHIFTED, bench.shifted, "One more job, with a near or a far release: CPU seconds for each seed",
             ["release 10", "release 10⁹"]),
        ):
            if chosen := [row for row in rows if any(part in row.name for part in arguments.rows)]:
                measure.print_header(title, "problem", "jobs × machines", *columns)
            for row in chosen:
                sized = row._replace(jobs=max(row.jobs // 20, 10), machines=3) if arguments.quick else row
                measure.print_row([*sized.cells(), *run(sized)])


if __name__ == "__main__":
    main()
