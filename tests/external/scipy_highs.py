"""Usage: scipy_highs.py MODEL.mps SOLUTION

Solves a linear model of `unitshop export --format mps` with the HiGHS inside SciPy, which reads and writes no files
itself, and saves the answer in HiGHS's raw style. The relative gap is set to 0.
"""

import importlib
import math
import sys
from pathlib import Path


def main(model: Path, solution: Path) -> None:
    senses: dict[str, str] = {}
    columns: dict[str, dict[str, float]] = {}
    integer: dict[str, bool] = {}
    right: dict[str, float] = {}
    bounds: dict[tuple[str, str], float] = {}
    section, marked = "", False
    for line in model.read_text().splitlines():
        words = line.split()
        if not line.startswith(" "):
            section = words[0]
        elif section == "ROWS":
            senses[words[1]] = words[0]
        elif words[1] == "'MARKER'":
            marked = words[2] == "'INTORG'"
        elif section == "COLUMNS":
            columns.setdefault(words[0], {})[words[1]] = float(words[2])
            integer[words[0]] = marked
        elif section == "RHS":
            right[words[1]] = float(words[2])
        elif section == "BOUNDS":
            bounds[words[0], words[2]] = float(words[3])
        else:
            sys.exit(f"SciPy takes no {section} section")

    rows = [row for row, sense in senses.items() if sense != "N"]
    optimize = importlib.import_module("scipy.optimize")  # SciPy has no type hints.
    result = optimize.milp(
        [column["cost"] for column in columns.values()],
        integrality=list(integer.values()),
        bounds=([bounds["LO", name] for name in columns], [bounds["UP", name] for name in columns]),
        constraints=optimize.LinearConstraint(
            [[column.get(row, 0) for column in columns.values()] for row in rows],
            [-math.inf if senses[row] == "L" else right.get(row, 0) for row in rows],
            [math.inf if senses[row] == "G" else right.get(row, 0) for row in rows],
        ),
        options={"mip_rel_gap": 0},
    )
    status = ["Optimal", "Time limit reached", "Infeasible", "Unbounded", "Unknown"][result.status]
    lines = ["Model status", status, "", "# Primal solution values", "None" if result.x is None else "Feasible"]
    if result.x is not None:
        lines += [f"Objective {float(result.fun)!r}", f"# Columns {len(columns)}"]
        lines += [f"{name} {float(value)!r}" for name, value in zip(columns, result.x)]
    solution.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
