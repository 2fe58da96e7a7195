"""Convex costs with integer times: unitshop beside its peers, across kinds of input, and at a million jobs."""

from __future__ import annotations

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from measure import Run, print_header, print_row, ratio_of, run

PEERS = Path(__file__).resolve().parent / "peers"
TIMED_OUT = 124  # The status of timeout(1).

Job = dict[str, object]
Draw = Callable[[random.Random, int], list[Job]]


def weighted(weight: Callable[[random.Random], object]) -> Draw:
    return lambda source, jobs: [{"weight": weight(source)} for _ in range(jobs)]


def uniform(largest: int) -> Draw:
    return weighted(lambda source: source.randint(1, largest))


def fractions(largest: int) -> Draw:
    return weighted(lambda source: f"{source.randint(1, largest)}/{source.randint(1, largest)}")


def with_due_dates(share: float) -> Draw:
    """Weights up to 100 and agreeable due dates, spread over a share of the schedule's length."""

    def draw(source: random.Random, jobs: int) -> list[Job]:
        weights = sorted((source.randint(1, 100) for _ in range(jobs)), reverse=True)
        dates = sorted(source.randint(0, int(share * jobs)) for _ in range(jobs))
        drawn: list[Job] = [{"weight": weight, "due": due} for weight, due in zip(weights, dates)]
        source.shuffle(drawn)
        return drawn

    return draw


def megabytes(finished: Run) -> str:
    return f"{finished.peak_bytes / 1e6:.0f} MB"


@dataclass
class Bench:
    command: Path
    folder: Path
    quick: bool

    @property
    def instance(self) -> Path:
        return self.folder / "instance.json"

    def write(self, jobs: int, machines: int, draw: Draw) -> list[Job]:
        drawn = draw(random.Random(1), jobs)
        self.instance.write_text(
            json.dumps({"machines": machines, "objective": {"type": "squared-completion"}, "jobs": drawn})
        )
        return drawn

    def solve(self, *flags: str, repeats: int = 1) -> Run:
        """Solves the instance last written, which must come out proved optimal."""
        finished = run(self.command, "solve", self.instance, "--json", "--no-schedule", *flags, repeats=repeats)
        if finished.json()["status"] != "optimal":
            raise SystemExit(f"unitshop did not prove an optimum with the flags {flags}")
        return finished


@dataclass
class Peer:
    name: str
    command: Sequence[str | Path]
    cap: int
    gives_up: bool = False  # Once it has reached its cap, it skips the larger rows.
    has_given_up: bool = False

    def solve(self, weights: Path, optimum: int) -> tuple[float | None, str]:
        """Its seconds if it finished, and its cell of the table."""
        if self.has_given_up:
            return None, "skipped"
        finished = run("timeout", str(self.cap), *self.command, weights)
        if finished.status == TIMED_OUT:
            self.has_given_up = self.gives_up
            return None, f"stopped at {self.cap} s"
        if finished.status != 0:
            return None, f"failed with status {finished.status}"
        value, seconds = finished.output.split()
        if int(value) != optimum:
            raise SystemExit(f"{self.name} found {int(value)}, and unitshop {optimum}")
        return float(seconds), f"{float(seconds):.3f} s, {megabytes(finished)}"


def lemon_driver(folder: Path) -> Path:
    source, driver = PEERS / "lemon.cpp", folder / "bench-lemon"
    if not driver.exists() or driver.stat().st_mtime < source.stat().st_mtime:
        flags = ["-std=c++17", "-O3", "-DNDEBUG", "-w"]
        subprocess.run([os.environ.get("CXX", "c++"), *flags, source, "-o", driver, "-llemon"], check=True)
    return driver


def beside_peers(bench: Bench) -> None:
    lemon, linear = lemon_driver(bench.command.parent), PEERS / "linear.py"
    peers = [
        Peer("LEMON network simplex", [lemon, "simplex"], 25),
        Peer("LEMON cost scaling", [lemon, "scaling"], 25),
        Peer("HiGHS interior point", [sys.executable, linear, "highs-ipm"], 25, gives_up=True),
        Peer("QSopt_ex", [sys.executable, linear, "qsopt"], 15, gives_up=True),
    ]
    rows = [(1000, 10, 100), (10_000, 20, 100), (2000, 200, 10**6), (30_000, 40, 100)]
    names = [peer.name for peer in peers]
    print_header("F2 beside the peers", "jobs × machines", "weights up to", "unitshop", *names, "best peer / unitshop")
    for jobs, machines, largest in [(200, 5, 100), (30, 20, 10**6)] if bench.quick else rows:
        weights = sorted((int(str(job["weight"])) for job in bench.write(jobs, machines, uniform(largest))))
        listing = bench.folder / "weights.txt"
        listing.write_text(" ".join(map(str, [machines, *reversed(weights)])))
        ours = bench.solve(repeats=5)
        results = [peer.solve(listing, int(ours.json()["objective"])) for peer in peers]
        times = [seconds for seconds, _ in results if seconds is not None]
        ratio = f"{min(times) / ours.seconds:.1f}×" if times else "no peer finished"
        cells = [f"{ours.seconds:.3f} s, {megabytes(ours)}", *(cell for _, cell in results)]
        print_row([f"{jobs:,} × {machines}", f"{largest:,}", *cells, ratio])
    print(
        "\nunitshop's time is the whole process, and a peer's is its solve alone (QSopt_ex's includes its reading)."
        "\nMemory is the peak of the process. A peer is skipped after it was stopped on a smaller row."
        "\nEvery peer that finished found the same optimum."
    )


def across_inputs(bench: Bench) -> None:
    shrink = 20 if bench.quick else 1
    n, m = 30_000 // shrink, 40
    points = ",".join(f"{k * n // 20}:{k * k}" for k in range(21))
    f4 = ["--objective", "F4"]
    rows: list[tuple[str, int, int, Draw, list[str]]] = [
        ("weights up to 100", n, m, uniform(100), []),
        ("equal weights", n, m, uniform(1), []),
        ("three weight classes", n, m, weighted(lambda source: source.choice([1, 10, 100])), []),
        ("heavy tail (Pareto, 0.7)", n, m, weighted(lambda source: int(source.paretovariate(0.7))), []),
        ("fractions with parts up to 10", n, m, fractions(10), []),
        ("fractions with parts up to 10⁶", n, m, fractions(10**6), []),
        ("100-digit weights", n, m, weighted(lambda source: str(source.randrange(10**99, 10**100))), []),
        ("F4, due in the first half", n, m, with_due_dates(0.5), f4),
        ("F4, due throughout", n, m, with_due_dates(1), f4),
        ("20 linear pieces", n, m, uniform(100), ["--objective", "piecewise-linear", "--points", points]),
        ("C⁴", n, m, uniform(100), ["--objective", "polynomial", "--coefficients", "0,0,0,0,1"]),
        *(
            (f"F6, α = {alpha}", n, m, with_due_dates(0.5), ["--objective", "F6", "--alpha", alpha])
            for alpha in ["0.001", "0.1", "1", "3"]
        ),
        ("F6, α = 1", n // 3, 20, with_due_dates(0.5), ["--objective", "F6", "--alpha", "1"]),
        ("F6, α = 1", n * 10 // 3, 20, with_due_dates(0.5), ["--objective", "F6", "--alpha", "1"]),
        ("many machines", n, 1000 // shrink, uniform(100), []),
        ("many machines", n * 10 // 3, 1000 // shrink, uniform(100), []),
        ("nearly as many machines as jobs", n, n * 9 // 10, uniform(100), []),
    ]
    print_header("Kinds of input (F2 unless stated)", "input", "jobs × machines", "time", "per job", "memory")
    for name, jobs, machines, draw, flags in rows:
        bench.write(jobs, machines, draw)
        ours = bench.solve(*flags, repeats=3)
        per_job = f"{ours.seconds / jobs * 1e6:.1f} µs"
        print_row([name, f"{jobs:,} × {machines:,}", f"{ours.seconds:.3f} s", per_job, megabytes(ours)])


def at_scale(bench: Bench) -> None:
    jobs = 10_000 if bench.quick else 1_000_000
    print_header(f"{jobs:,} jobs on 100 machines", "weights up to", "F1", "F2", "F2 / F1", "memory of F2")
    for largest in [100, 10**6]:
        bench.write(jobs, 100, uniform(largest))
        linear, squared = bench.solve("--objective", "F1", repeats=2), bench.solve(repeats=2)
        times = [f"{linear.seconds:.2f} s", f"{squared.seconds:.2f} s", f"{squared.seconds / linear.seconds:.1f}×"]
        print_row([f"{largest:,}", *times, megabytes(squared)])


def exponentials(bench: Bench) -> None:
    columns = ("jobs × machines", "α", "F2", "F6", "F6 / F2", "memory of F6")
    print_header("F6 beside F2 on the same jobs, due in the first half (CPU time)", *columns)
    for jobs, repeats in [(2_000, 1)] if bench.quick else [(100_000, 3), (1_000_000, 1)]:
        bench.write(jobs, 100, with_due_dates(0.5))
        squared = bench.solve(repeats=repeats)
        ours = bench.solve("--objective", "F6", "--alpha", "0.001", repeats=repeats)
        times = [f"{squared.cpu_seconds:.2f} s", f"{ours.cpu_seconds:.2f} s", ratio_of(ours, squared)]
        print_row([f"{jobs:,} × 100", "0.001", *times, megabytes(ours)])


TABLES = {"peers": beside_peers, "inputs": across_inputs, "million": at_scale, "F6": exponentials}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("unitshop", type=Path, help="the command; LEMON's driver is built beside it")
    parser.add_argument("--quick", action="store_true", help="small sizes, to see that everything runs")
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES), help="only these")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.unitshop.resolve(), Path(folder), arguments.quick)
        for name in arguments.tables:
            TABLES[name](bench)


if __name__ == "__main__":
    main()
