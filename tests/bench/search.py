"""The load search and the assignment method beside HiGHS. Prints Markdown tables, and fails if the answers disagree."""

from __future__ import annotations

import argparse
import importlib
import json
import random
import tempfile
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import measure

# SciPy has no type annotations.
optimize = importlib.import_module("scipy.optimize")
sparse = importlib.import_module("scipy.sparse")

MAX_PEER_JOBS = 200  # The time-indexed model has jobs² binary variables.


@dataclass(frozen=True)
class Problem:
    """Weights are 1 to 10, and due dates m to m + 0.7n. A piecewise-linear cost has ten pieces of random slopes."""

    objective: str
    machines: int
    weights: list[int]
    dues: list[int]
    slopes: list[int]
    shop: str

    @staticmethod
    def draw(objective: str, jobs: int, machines: int, seed: int, shop: str = "open") -> Problem:
        source = random.Random(f"{jobs} {machines} {seed}")
        weights = [source.randint(1, 10) for _ in range(jobs)]
        dues = [source.randint(machines, machines + jobs * 7 // 10) for _ in range(jobs)]
        return Problem(objective, machines, weights, dues, [source.choice([0, 1, 2, 7, 20]) for _ in range(10)], shop)

    @property
    def piece_length(self) -> int:
        return (len(self.weights) + self.machines) // len(self.slopes) + 1

    def curve(self, at: int) -> int:
        length = self.piece_length
        return sum(slope * min(max(at - k * length, 0), length) for k, slope in enumerate(self.slopes))

    def cost(self, job: int, at: int) -> int:
        if self.objective == "piecewise-linear":
            return self.weights[job] * self.curve(at)
        late = max(at - self.dues[job], 0)
        shapes = {"squared-tardiness": late * late, "tardiness": late, "late-jobs": min(late, 1)}
        return self.weights[job] * shapes[self.objective]

    def to_json(self) -> str:
        objective: dict[str, object] = {"type": self.objective}
        jobs = [{"weight": weight, "due": due} for weight, due in zip(self.weights, self.dues)]
        if self.objective == "piecewise-linear":
            corners = [k * self.piece_length for k in range(len(self.slopes) + 1)]
            objective["points"] = [[x, self.curve(x)] for x in corners]
            jobs = [{"weight": weight} for weight in self.weights]
        return json.dumps({"machines": self.machines, "shop": self.shop, "objective": objective, "jobs": jobs})


@dataclass(frozen=True)
class Result:
    seconds: float
    cost: float  # Infinite if no schedule was found.
    bound: float
    nodes: int = 0

    @property
    def gap(self) -> str:
        if self.cost == float("inf"):
            return "no schedule"
        return "0" if self.cost - self.bound < 0.5 else f"{100 * (1 - self.bound / self.cost):.2g}%"


def solve_with_unitshop(binary: Path, problem: Problem, limit: float) -> Result:
    """The whole process, with reading and the check of the certificate."""
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        file.write(problem.to_json())
        file.flush()
        run = measure.run(binary, "solve", file.name, "--json", "--no-schedule", "--time-limit", str(limit))
    answer = run.json()
    cost, bound = (float(Fraction(answer[key])) for key in ("objective", "lower_bound"))
    return Result(run.seconds, cost, bound, len(answer["certificate"].get("nodes", [])))


def solve_with_highs(problem: Problem, limit: float) -> Result:
    """The solve alone, of the time-indexed model. Integer totals for each time keep the load rules sparse."""
    n, m = len(problem.weights), problem.machines
    times = range(m, n + m)
    costs = [problem.cost(job, at) for job in range(n) for at in times] + [0] * n
    one, ones = sparse.identity(n), [[1] * n]
    loads = sparse.csr_matrix([[min(max(t + m - at, 0), m) for at in times] for t in range(1, n + 1)])
    matrix = sparse.bmat([[sparse.kron(one, ones), None], [sparse.kron(ones, one), -one], [None, loads]]).tocsr()
    matrix.eliminate_zeros()
    lower = [1] * n + [0] * (2 * n)
    upper = [1] * n + [0] * n + [m * t for t in range(1, n + 1)]
    start = time.perf_counter()
    found = optimize.milp(
        costs,
        integrality=[1] * len(costs),
        bounds=optimize.Bounds(0, [1] * (n * n) + [n] * n),
        constraints=optimize.LinearConstraint(matrix, lower, upper),
        options={"mip_rel_gap": 0, "time_limit": limit},
    )
    seconds = time.perf_counter() - start
    if found.x is None:
        return Result(seconds, float("inf"), 0)
    return Result(seconds, found.fun, found.mip_dual_bound)


def compare(binary: Path, problem: Problem, limit: float) -> tuple[float, float]:
    """Prints a row, and returns the two times."""
    jobs = len(problem.weights)
    ours = solve_with_unitshop(binary, problem, limit)
    peer = solve_with_highs(problem, limit) if jobs <= MAX_PEER_JOBS else None
    if peer and max(ours.bound, peer.bound) > min(ours.cost, peer.cost) + 0.5:
        raise SystemExit(f"the answers disagree: unitshop has {ours}, HiGHS has {peer}")
    theirs = [f"{peer.seconds:.2f} s", peer.gap] if peer else ["not run", ""]
    size = f"{jobs:,} × {problem.machines}"
    measure.print_row([problem.objective, size, f"{ours.seconds:.2f} s", ours.gap, ours.nodes, *theirs])
    return ours.seconds, peer.seconds if peer else 0


def start_table(title: str, limit: float) -> None:
    columns = ["objective", "jobs × machines", "unitshop", "gap", "tree nodes", "HiGHS", "gap"]
    measure.print_header(f"{title}, at most {limit:g} s each", *columns)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the unitshop command")
    parser.add_argument("--quick", action="store_true", help="a smoke run on small instances")
    arguments = parser.parse_args()
    binary: Path = arguments.binary.resolve()
    shrink = 25 if arguments.quick else 1

    def draw(objective: str, jobs: int, machines: int, seed: int = 1, shop: str = "open") -> Problem:
        return Problem.draw(objective, max(jobs // shrink, 12), machines, seed, shop)

    start_table("Load search: F4 with free due dates", 30)
    times = [compare(binary, draw("squared-tardiness", 100, m, seed), 30) for m in (5, 10) for seed in (1, 2, 3)]
    ours, theirs = (sum(column) for column in zip(*times))
    print(f"\nIn all, unitshop took {ours:.2f} s and HiGHS {theirs:.2f} s: {theirs / ours:.1f} times as long.")

    start_table("Load search: larger F4", 10)
    for jobs in (200, 1000):
        for machines in (5, 10):
            compare(binary, draw("squared-tardiness", jobs, machines), 10)

    start_table("Load search: other objectives", 4)
    for objective in ("tardiness", "late-jobs", "piecewise-linear"):
        for jobs in (50, 100, 200):
            compare(binary, draw(objective, jobs, 5), 4)

    measure.print_header("Assignment: parallel machines", "objective", "jobs × machines", "unitshop", "gap")
    for objective in ("squared-tardiness", "tardiness", "late-jobs"):
        for machines in (1, 10):
            problem = draw(objective, 5000, machines, shop="parallel")
            result = solve_with_unitshop(binary, problem, 10)
            size = f"{len(problem.weights):,} × {machines}"
            measure.print_row([objective, size, f"{result.seconds:.2f} s", result.gap])


if __name__ == "__main__":
    main()
