"""Times the proved checker beside the C++ one, on the solver's own answers. Fails if their reports differ."""

from __future__ import annotations

import argparse
import json
import random
import resource
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import mean
from typing import Any

from measure import Run, print_header, print_row, run

STACK_BYTES = 8 << 20  # The usual default.
SEARCH_SECONDS = 10  # A search that is cut short still leaves a tree to check.
DUE_DATE_OBJECTIVES = ("squared-tardiness", "tardiness", "late-jobs")
REPORT_KEYS = ("verdict", "objective", "lower_bound")


@dataclass(frozen=True)
class Case:
    """Weights are 1 to 100, and due dates m to m + 0.7n. A curve has 20 pieces, and is convex unless it is `uneven`."""

    objective: str
    jobs: int
    machines: int
    preemption: str = "none"
    shop: str = "open"
    uneven: bool = False

    def cost(self, draw: random.Random) -> dict[str, Any]:
        if self.objective == "polynomial":
            return {"type": self.objective, "coefficients": [0, 0, 0, 0, 1]}
        if self.objective not in ("piecewise-linear", "custom"):
            return {"type": self.objective}
        length = (self.jobs + self.machines) // 20 + 1
        slopes = [draw.choice((0, 1, 2, 7, 20)) if self.uneven else piece for piece in range(20)]
        points = [(k * length, length * sum(slopes[:k])) for k in range(21)]
        if self.objective == "piecewise-linear":
            return {"type": self.objective, "points": points}
        pieces = [[y - slope * x, slope, 0] for (x, y), slope in zip(points, slopes)]
        return {"type": self.objective, "curves": [{"breakpoints": [x for x, _ in points[1:-1]], "pieces": pieces}]}

    def to_json(self) -> str:
        draw = random.Random(1)
        jobs = [{"weight": draw.randint(1, 100)} for _ in range(self.jobs)]
        if self.objective in DUE_DATE_OBJECTIVES:
            for job in jobs:
                job["due"] = self.machines + draw.randint(0, self.jobs * 7 // 10)
        problem = {"machines": self.machines, "shop": self.shop, "preemption": self.preemption}
        return json.dumps({**problem, "objective": self.cost(draw), "jobs": jobs})


def timed(*command: str | Path) -> Run:
    """One run, with its CPU time from the kernel. GNU time rounds down to 10 ms, which is longer than some checks."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    finished = run(*command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return replace(finished, cpu_seconds=after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


@dataclass(frozen=True)
class Checkers:
    command: Path
    verifier: Path
    folder: Path

    def solve(self, case: Case, name: str, *flags: str) -> tuple[Path, Path]:
        instance, solution = self.folder / f"{name}.json", self.folder / f"{name}.solution.json"
        instance.write_text(case.to_json())
        solved = run(self.command, "solve", instance, "--json", *flags)
        if solved.status != 0:
            raise SystemExit(f"solve ended with status {solved.status} on {case}")
        solution.write_bytes(solved.output)
        return instance, solution

    def check(self, files: tuple[Path, Path]) -> tuple[Run, Run]:
        """The C++ checker's run, and the proved checker's."""
        runs = timed(self.command, "check", *files, "--certificate-only", "--json"), timed(self.verifier, *files)
        reports = [[json.loads(finished.output or "{}").get(key) for key in REPORT_KEYS] for finished in runs]
        if reports[0] != reports[1] or reports[0][0] not in ("optimal", "within-tolerance", "unproved"):
            raise SystemExit(f"the two checkers report {reports[0]} and {reports[1]}")
        return runs


def mean_seconds(runs: list[tuple[Run, Run]]) -> tuple[float, float]:
    return mean(plain.cpu_seconds for plain, _ in runs), mean(proved.cpu_seconds for _, proved in runs)


def comparison(runs: list[tuple[Run, Run]]) -> list[str]:
    plain, proved = mean_seconds(runs)
    memory = max(finished.peak_bytes for _, finished in runs)
    return [f"{plain:.3f} s", f"{proved:.3f} s", f"{proved / plain:.1f}×", f"{memory / 1e6:,.0f} MB"]


def growth(checkers: Checkers, sizes: tuple[int, int], machines: int) -> None:
    print_header(
        "The proved checker on whole schedules (F2, open shop, no preemption, CPU time)",
        "jobs × machines", "`check`", "`unitshop-verify`", "ratio", "its memory", "for a piece", "its growth",
    )  # fmt: skip
    files = {jobs: checkers.solve(Case("squared-completion", jobs, machines), str(jobs)) for jobs in sizes}
    runs: dict[int, list[tuple[Run, Run]]] = {jobs: [] for jobs in sizes}
    # The sizes take turns and do equal work, so that the machine's slow spells weigh on both alike.
    for jobs in sizes * 2:
        runs[jobs] += [checkers.check(files[jobs]) for _ in range(sizes[1] // jobs)]
    small, large = (mean_seconds(runs[jobs])[1] for jobs in sizes)
    for jobs, factor in zip(sizes, ("", f"{large / small:.1f}×")):
        piece = max(proved.peak_bytes for _, proved in runs[jobs]) / (jobs * machines)
        print_row([f"{jobs:,} × {machines}", *comparison(runs[jobs]), f"{piece:.0f} B", factor])


def table(checkers: Checkers, title: str, cases: list[Case], *flags: str) -> None:
    print_header(
        f"The proved checker {title} (CPU time)",
        "objective", "jobs × machines", "shop, preemption", "certificate", "`check`", "`unitshop-verify`", "ratio",
        "its memory",
    )  # fmt: skip
    for case in cases:
        files = checkers.solve(case, "case", *flags)
        certificate = json.loads(files[1].read_bytes())["certificate"]
        kind = certificate["kind"] + (f" of {len(certificate['nodes']):,}" if "nodes" in certificate else "")
        runs = [checkers.check(files)]
        # A short run is repeated, since it varies the most.
        runs += [checkers.check(files) for _ in range(4 if runs[0][1].cpu_seconds < 1 else 0)]
        size = f"{case.jobs:,} × {case.machines}"
        print_row([case.objective, size, f"{case.shop}, {case.preemption}", kind, *comparison(runs)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path, help="the unitshop binary")
    parser.add_argument("--verifier", type=Path, help="unitshop-verify; by default in proofs/ beside the command")
    parser.add_argument("--quick", action="store_true", help="small sizes, as a smoke test")
    arguments = parser.parse_args()
    command: Path = arguments.command.resolve()
    verifier: Path = arguments.verifier or command.parent / "proofs" / "unitshop-verify"
    resource.setrlimit(resource.RLIMIT_STACK, (STACK_BYTES, STACK_BYTES))

    many, million = (300, 10_000) if arguments.quick else (30_000, 1_000_000)
    schedules = [
        Case("squared-completion", many, 40, "any"),
        Case("squared-waiting", many, 40, "integer", "parallel"),
        Case("polynomial", many, 40, "any", "parallel"),
        Case("completion", many, 40, "none", "parallel"),
        Case("piecewise-linear", many, 40, "integer"),
        Case("custom", many, 40),
        Case("tardiness", many // 6, 10, "none", "parallel"),
    ]
    deadlines = [Case("completion", million, 100), Case("squared-completion", million, 100)]
    trees = [
        Case("tardiness", 200, 5),
        Case("tardiness", 40, 4, "any"),
        Case("squared-tardiness", 200, 10),
        Case("squared-tardiness", 1_000, 10),
        Case("late-jobs", 2_000, 5),
        Case("piecewise-linear", 500, 5, uneven=True),
        Case("squared-tardiness", 40, 4, "any"),
        Case("late-jobs", 100, 4, "any"),
        Case("piecewise-linear", 100, 4, "any", uneven=True),
        Case("tardiness", 5_000, 4, "any"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        checkers = Checkers(command, verifier.resolve(), Path(folder))
        growth(checkers, (many // 10, many), 40)
        table(checkers, "on other whole schedules", schedules)
        table(checkers, "without a schedule", deadlines, "--no-schedule")
        flags = "--no-schedule", "--time-limit", str(SEARCH_SECONDS)
        table(checkers, "on search trees, without a schedule", trees[:2] if arguments.quick else trees, *flags)


if __name__ == "__main__":
    main()
