"""usage: linear.py highs-ds|highs-ipm|qsopt FILE

Solves F2 as a linear program: the flow form of the paper's model (16), which has two nonzeros in a column instead of m.
FILE holds m and then the weights, heaviest first. Prints the optimum, and the seconds that the solve took.
"""

from __future__ import annotations

import importlib
import re
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Model:
    """Node k stands between the windows m + k and m + k + 1. Every unit by which a place can be late is one arc."""

    tails: list[int] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    costs: list[int] = field(default_factory=list)
    capacities: list[int] = field(default_factory=list)
    supplies: list[int] = field(default_factory=list)  # Without the last node, whose row the others imply.
    constant: int = 0

    def add(self, tail: int, head: int, cost: int, capacity: int) -> None:
        self.tails.append(tail)
        self.heads.append(head)
        self.costs.append(cost)
        self.capacities.append(capacity)


def model_of(m: int, weights: list[int]) -> Model:
    last = len(weights) - m
    model = Model(supplies=[max(m - 1 - node, 0) for node in range(last)])
    for place, weight in enumerate(weights, 1):
        model.constant += weight * max(place, m) ** 2
        for completion in range(max(place, m), place + m - 1):
            model.add(max(place - 1 - m, 0), min(place - 1, last), weight * (2 * completion + 1), 1)
    for node in range(last):
        model.add(node + 1, node, 0, m * (m - 1) // 2)
    return model


def by_highs(model: Model, method: str) -> tuple[int, float]:
    # SciPy ships no type annotations.
    sparse, optimize = importlib.import_module("scipy.sparse"), importlib.import_module("scipy.optimize")
    columns = list(range(len(model.costs)))
    entries = [1.0] * len(columns) + [-1.0] * len(columns)
    matrix = sparse.csr_matrix((entries, (model.tails + model.heads, columns + columns)))[:-1]
    bounds = [(0, capacity) for capacity in model.capacities]
    start = time.perf_counter()
    result = optimize.linprog(model.costs, A_eq=matrix, b_eq=model.supplies, bounds=bounds, method=method)
    seconds = time.perf_counter() - start
    if result.status != 0:
        raise SystemExit(result.message)
    return sum(cost * round(flow) for cost, flow in zip(model.costs, result.x.tolist())), seconds


def by_qsopt(model: Model, stem: Path) -> tuple[int, float]:
    rows: list[list[str]] = [[] for _ in range(len(model.supplies) + 1)]
    for k, (tail, head) in enumerate(zip(model.tails, model.heads)):
        rows[tail].append(f"+ x{k}")
        rows[head].append(f"- x{k}")
    lines = ["Minimize", "cost:", *(f"+ {cost} x{k}" for k, cost in enumerate(model.costs) if cost), "Subject To"]
    for node, supply in enumerate(model.supplies):
        lines += [f"n{node}:", *rows[node], f"= {supply}"]
    lines += ["Bounds", *(f"0 <= x{k} <= {capacity}" for k, capacity in enumerate(model.capacities)), "End", ""]
    program, solution = stem.with_suffix(".lp"), stem.with_suffix(".sol")
    program.write_text("\n".join(lines))
    start = time.perf_counter()  # Its own timer reports zero, so this includes its reading.
    subprocess.run(["esolver", "-L", "-O", solution, program], capture_output=True, check=True)
    seconds = time.perf_counter() - start
    value = re.search(r"Value = (\d+)", solution.read_text())
    if not value:
        raise SystemExit("QSopt_ex reported no optimum")
    return int(value[1]), seconds


def main() -> None:
    if len(sys.argv) != 3:
        raise SystemExit(__doc__)
    method, path = sys.argv[1], Path(sys.argv[2])
    m, *weights = map(int, path.read_text().split())
    model = model_of(m, weights)
    value, seconds = by_qsopt(model, path) if method == "qsopt" else by_highs(model, method)
    print(model.constant + value, seconds)


if __name__ == "__main__":
    main()
