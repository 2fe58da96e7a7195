"""F2 with free preemption as a sparse quadratic program, for CVXOPT or Clarabel. Prints the result as JSON.

Usage: quadratic.py cvxopt|clarabel INSTANCE. The time is that of the solve alone, in CPU seconds.

With the heaviest job first, place i > 1 completes at max(i, m) + x[i], for an x[i] ≥ 0. Window μ > m then demands that
the x of its places add up to some number. Costs are divided by n times the greatest weight, to keep them near 1.
"""

from __future__ import annotations

import importlib
import json
import sys
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Program:
    m: int
    curvatures: list[float]  # For the places 2 … n: the second derivative of the cost,
    slopes: list[float]  # and the first at x = 0.
    demands: list[float]  # For the windows m + 1 … n.


@dataclass(frozen=True)
class Result:
    version: str
    is_solved: bool
    value: float
    seconds: float


def with_cvxopt(program: Program) -> Result:
    """In the prefix sums s[i] = x[2] + … + x[i], where every constraint has at most two entries.

    The system is banded and there are no equations, which suits CVXOPT better than the windows or the flow.
    """
    cvxopt = importlib.import_module("cvxopt")
    n = len(program.slopes) + 1

    def differences(lag: int, first: int) -> Any:
        """The rows s[i] − s[i − lag], for i from `first` on."""
        entries = [(1.0, i - first, i - 2) for i in range(first, n + 1)]
        entries += [(-1.0, i - first, i - lag - 2) for i in range(max(first, lag + 2), n + 1)]
        return cvxopt.spmatrix(*zip(*entries), (n + 1 - first, n - 1))

    offsets = differences(1, 2)
    problem = (
        offsets.T * cvxopt.spmatrix(program.curvatures, range(n - 1), range(n - 1)) * offsets,
        offsets.T * cvxopt.matrix(program.slopes),
        -cvxopt.sparse([offsets, differences(program.m, program.m + 1)]),
        -cvxopt.matrix([0.0] * (n - 1) + program.demands),
    )
    start = time.process_time()
    result = cvxopt.solvers.qp(*problem, options={"show_progress": False})
    seconds = time.process_time() - start
    return Result(cvxopt.__version__, result["status"] == "optimal", result["primal objective"], seconds)


def with_clarabel(program: Program) -> Result:
    """The dual of the flow: in x and a potential for each window, with no equations.

    Clarabel solves this a little faster than the prefix sums or the flow itself. Without iterative refinement it takes
    about 40% less time, and is still accurate enough.
    """
    clarabel, numpy, sparse = (importlib.import_module(name) for name in ("clarabel", "numpy", "scipy.sparse"))
    m, places, windows = program.m, len(program.slopes), len(program.demands)
    # Each window less the one before it, in x.
    changes = (sparse.eye(windows, places, m - 1) - sparse.eye(windows, places, -1)).tolil()
    changes[0, :m] = 1
    steps = sparse.eye(windows) - sparse.eye(windows, k=-1)
    curvatures = sparse.diags(program.curvatures)
    problem = (
        sparse.block_diag([curvatures, sparse.csc_matrix((windows, windows))], format="csc"),
        numpy.r_[numpy.zeros(places), -(steps @ numpy.array(program.demands))],
        sparse.bmat([[-curvatures, changes.T], [None, -steps.T]], format="csc"),
        numpy.r_[program.slopes, numpy.zeros(windows)],
        [clarabel.NonnegativeConeT(places + windows)],
    )
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    settings.direct_solve_method = "qdldl"
    settings.iterative_refinement_enable = False
    start = time.process_time()
    result = clarabel.DefaultSolver(*problem, settings).solve()
    seconds = time.process_time() - start
    return Result(clarabel.__version__, result.status == clarabel.SolverStatus.Solved, -result.obj_val, seconds)


def main() -> None:
    solver, path = sys.argv[1:]
    instance = json.loads(Path(path).read_text())
    m = instance["machines"]
    weights = sorted((float(Fraction(job["weight"])) for job in instance["jobs"]), reverse=True)
    scale = weights[0] * len(weights)
    curvatures = [2 * weight / scale for weight in weights[1:]]
    slopes = [curvature * max(i, m) for i, curvature in enumerate(curvatures, 2)]
    demands = [float(k * m - k * (k + 1) // 2) for k in (min(k, m) for k in range(1, len(weights) - m + 1))]
    result = {"cvxopt": with_cvxopt, "clarabel": with_clarabel}[solver](Program(m, curvatures, slopes, demands))
    fixed = sum(weight * max(i, m) ** 2 for i, weight in enumerate(weights, 1))
    objective = fixed + result.value * scale if result.is_solved else None
    print(json.dumps({"version": result.version, "objective": objective, "seconds": result.seconds}))


if __name__ == "__main__":
    main()
