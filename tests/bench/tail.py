"""The slowest of thousands of small instances with integer times, drawn across objectives, problems, availability and
weights. Prints Markdown tables, runs HiGHS on the slow instances and saves them, and fails if HiGHS contradicts us."""

from __future__ import annotations

import argparse
import json
import os
import random
import resource
import signal
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import measure
from search import python_with_highs

MODEL = Path(__file__).parent / "peers/period_mip.py"
Json = dict[str, Any]

WEIGHTS: dict[str, Callable[[random.Random], int | Fraction]] = {
    "equal": lambda rng: 1,
    "close": lambda rng: rng.randint(1000, 1003),
    "two-valued": lambda rng: rng.randint(2, 3),
    "wide": lambda rng: rng.randint(1, 100),
    "fractions": lambda rng: Fraction(rng.randint(1, 30), rng.randint(1, 7)),
    "huge": lambda rng: rng.choice((10**20, 10**20, 10**30)) + rng.randint(0, 1000),
}
# Late jobs and staircases are listed twice, as they have the longest tails.
OBJECTIVES = ("completion", "squared-completion", "squared-tardiness", "tardiness", "late-jobs", "late-jobs", "staircase",
              "staircase", "piecewise-linear", "own-curves", "makespan", "max-lateness")
AVAILABILITY = {"none": (), "breaks": ("breaks",), "releases": ("releases",), "absences": ("absences",),
                "windows": ("releases", "deadlines"), "all": ("breaks", "releases", "absences", "deadlines")}
LARGEST_FOR_HIGHS = 10**9  # Of a weight. Its doubles cannot tell larger costs apart.


@dataclass(frozen=True)
class Case:
    seed: int
    objective: str
    availability: str
    weights: str
    instance: Json

    @property
    def name(self) -> str:
        size = f"{len(self.instance['jobs'])}x{self.instance['machines']}"
        return f"{self.seed}-{self.objective}-{self.availability}-{self.weights}-{size}"


def staircase(rng: random.Random, times: range, steps: int) -> Json:
    breakpoints = sorted(rng.sample(times, min(steps, len(times))))
    levels = [0]
    highest = rng.choice((1, 5, 100))
    for _ in breakpoints:
        levels.append(levels[-1] + rng.randint(1, highest))
    return {"breakpoints": breakpoints, "pieces": [[level, 0, 0] for level in levels]}


def objective_of(rng: random.Random, kind: str, n: int, m: int) -> Json:
    times = range(m, n + m)
    if kind == "staircase":
        return {"type": "custom", "curves": [staircase(rng, times, rng.choice((2, 4, n // 4, n // 2)))]}
    if kind == "own-curves":
        steps = rng.choice((1, 2, 4, n // 2))
        return {"type": "custom", "curves": [staircase(rng, times, steps) for _ in range(n)]}
    if kind == "piecewise-linear":
        points = [[0, 0]]
        for time in sorted(rng.sample(times, 4)):
            points.append([time, points[-1][1] + (time - points[-1][0]) * rng.choice((0, 0, 1, 2, 5))])
        return {"type": kind, "points": points}
    return {"type": kind}


def intervals(rng: random.Random, count: int, end: int, longest: int) -> list[list[int]]:
    return [[start, start + rng.randint(1, longest)] for start in (rng.randrange(end) for _ in range(count))]


def draw(seed: int, most_jobs: int) -> Case:
    rng = random.Random(seed)
    n, m = rng.randint(most_jobs * 2 // 5, most_jobs), rng.randint(1, 10)
    kind, availability, weights = rng.choice(OBJECTIVES), rng.choice(list(AVAILABILITY)), rng.choice(list(WEIGHTS))
    limits = AVAILABILITY[availability]
    problems = [("open", "none"), ("parallel", "integer")]
    if not limits and kind not in ("makespan", "max-lateness"):
        problems.append(("parallel", "none"))
    shop, preemption = rng.choice(problems)
    instance: Json = {"machines": m, "shop": shop, "preemption": preemption, "objective": objective_of(rng, kind, n, m)}
    if "breaks" in limits:
        instance["breaks"] = intervals(rng, rng.randint(1, 3), n + m, 2)
    last_release, last_due = rng.choice((n // 4, n // 2, n)), rng.choice((n // 3, 2 * n // 3, n))
    share, most_absences, longest = rng.choice((0.3, 1)), rng.choice((1, 3, 5)), rng.choice((1, 3, m))
    instance["jobs"] = []
    for _ in range(n):
        job: Json = {} if kind in ("makespan", "max-lateness") else {"weight": str(WEIGHTS[weights](rng))}
        if "releases" in limits and rng.random() < share:
            job["release"] = rng.randint(0, last_release)
        if "absences" in limits and rng.random() < share:
            job["unavailable"] = intervals(rng, rng.randint(1, most_absences), n + m, longest)
        if "deadlines" in limits and rng.random() < 0.3:
            job["deadline"] = job.get("release", 0) + 2 * m + rng.randint(n // 3, n)
        if kind in ("squared-tardiness", "tardiness", "late-jobs", "max-lateness"):
            job["due"] = job.get("release", 0) // rng.choice((1, 2)) + m + rng.randint(0, last_due)
        instance["jobs"].append(job)
    return Case(seed, kind, availability, weights, instance)


@dataclass(frozen=True)
class Result:
    case: Case
    cpu_seconds: float
    is_proved: bool
    cost: Fraction | None = None  # None if it is not proved, or if there is no schedule.

    def time(self) -> str:
        return f"{self.cpu_seconds:.3f}" if self.is_proved else f"unproved after {self.cpu_seconds:.0f}"


def solve(binary: Path, case: Case, file: Path, seconds: int) -> Result:
    """The whole process. The limit is on CPU time, so that the results do not depend on what else is running."""
    file.write_text(json.dumps(case.instance))
    with subprocess.Popen([binary, "solve", file, "--json"], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (seconds, seconds))
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    used = usage.ru_utime + usage.ru_stime
    if os.WIFSIGNALED(status) and os.WTERMSIG(status) == signal.SIGKILL:
        return Result(case, used, False)
    if not output:
        raise SystemExit(f"{case.name}: unitshop gave no answer")
    answer = json.loads(output)
    return Result(case, used, answer["status"] in ("optimal", "infeasible"),
                  Fraction(answer["objective"]) if answer["status"] == "optimal" else None)


def beside_highs(python: Path | None, result: Result, file: Path, seconds: float) -> list[str]:
    """The time of HiGHS, and ours as a multiple of it. Its model ends early, so only a lower cost contradicts us.
    It does not keep jobs unbroken."""
    instance = result.case.instance
    is_huge = any(Fraction(job.get("weight", 1)) > LARGEST_FOR_HIGHS for job in instance["jobs"])
    if python is None or is_huge or (instance["shop"], instance["preemption"]) == ("parallel", "none"):
        return ["not run", ""]
    file.write_text(json.dumps(instance))
    theirs = measure.run(python, MODEL, file, str(seconds)).json()
    if result.is_proved and theirs["cost"] is not None and (result.cost is None or theirs["cost"] < result.cost - 1e-6):
        raise SystemExit(f"{result.case.name}: unitshop has {result.cost}, but HiGHS has {theirs['cost']}")
    if theirs["cost"] != theirs["bound"]:
        return [f"unproved after {theirs['cpu_seconds']:.1f}", ""]
    return [f"{theirs['cpu_seconds']:.3f}", f"{result.cpu_seconds / max(theirs['cpu_seconds'], 0.001):.2f}×"]


def print_spread(name: str, results: Sequence[Result], slow: float) -> None:
    ranked = sorted(results, key=lambda result: (not result.is_proved, result.cpu_seconds))
    measure.print_row([name, len(ranked), *(ranked[(len(ranked) - 1) * share // 100].time() for share in (50, 99, 100)),
                       sum(result.cpu_seconds > slow for result in ranked)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the unitshop command")
    parser.add_argument("--quick", action="store_true", help="a smoke run on 50 instances of up to 15 jobs")
    parser.add_argument("--count", type=int, default=2000, help="how many seeds to draw (2000)")
    parser.add_argument("--first-seed", type=int, default=1_000_000, help="each instance has the next seed (1000000)")
    parser.add_argument("--only", nargs="+", default=[], metavar="PART", help="skip an instance unless its name has each")
    parser.add_argument("--seconds", type=int, default=10, help="the CPU time allowed for a proof (10)")
    parser.add_argument("--slow", type=float, default=0.1, help="an instance that takes longer is slow (0.1)")
    parser.add_argument("--save", type=Path, help="the folder for the slow instances (slow-instances, beside the command)")
    parser.add_argument("--no-peer", action="store_true", help="do not run HiGHS")
    parser.add_argument("--peer-python", type=Path, help="a Python with highspy, in place of conda-forge's")
    arguments = parser.parse_args()
    binary: Path = arguments.binary.resolve()
    python = None if arguments.no_peer else arguments.peer_python or python_with_highs(binary.parent / "highspy")
    count, most_jobs = (50, 15) if arguments.quick else (arguments.count, 40)
    drawn = (draw(arguments.first_seed + k, most_jobs) for k in range(count))
    cases = [case for case in drawn if all(part in case.name for part in arguments.only)]
    if not cases:
        parser.error("no instance is left; a name looks like 7-late-jobs-releases-close-30x4")

    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "instance.json")
        results = [solve(binary, case, file, arguments.seconds) for case in cases]
        measure.print_header(f"The tail: CPU seconds, with up to {most_jobs} jobs and 10 machines", "instances", "count",
                             "median", "99th percentile", "worst", f"over {arguments.slow:g}")
        print_spread("all", results, arguments.slow)
        for trait in ("objective", "availability", "weights"):
            for value in sorted({getattr(case, trait) for case in cases}):
                print_spread(f"{trait}: {value}", [each for each in results if getattr(each.case, trait) == value],
                             arguments.slow)

        if slow := [result for result in results if result.cpu_seconds > arguments.slow]:
            folder: Path = arguments.save or binary.parent / "slow-instances"
            folder.mkdir(parents=True, exist_ok=True)
            for result in slow:
                (folder / f"{result.case.name}.json").write_text(json.dumps(result.case.instance))
            measure.print_header(f"The slow instances, saved in {folder}", "instance", "unitshop", "HiGHS", "ratio")
            for result in sorted(slow, key=lambda result: -result.cpu_seconds):
                patience = 4 * max(result.cpu_seconds, 1)  # Enough to tell whether HiGHS is the faster.
                measure.print_row([result.case.name, result.time(), *beside_highs(python, result, file, patience)])


if __name__ == "__main__":
    main()
