"""compact_mip.py INSTANCE.json SECONDS: the best MIP that we know for an instance with integer times, solved by HiGHS.

Prints {"seconds": CPU time of the solve alone, "optimum": an integer, or null if unfinished, "version"}.
It needs highspy, SciPy, whole-number data, and one of: late-jobs, tardiness, squared-tardiness, or a common
piecewise-linear cost.
Column t of every model is N(t), the number of jobs complete by t. It is declared an integer even where that follows
from the rest, because HiGHS is then faster: up to four times for a common cost.
"""
import importlib
import json
import sys
import time
from collections import Counter

# These have no type annotations, or are not installed where the types are checked.
highspy = importlib.import_module("highspy")
np = importlib.import_module("numpy")
sparse = importlib.import_module("scipy.sparse")


class Model:
    def __init__(self, n: int, m: int, undominated: bool) -> None:
        self.columns: list[tuple[float, float, float, bool]] = []
        self.rows: list[tuple[dict[int, float], float, float]] = []
        self.constant = 0.0
        self.horizon = n + m - 1
        for t in range(self.horizon + m):
            least, most = (min(n, max(0, t - m + 1)), 0 if t < m else min(t, n)) if undominated else (0, n)
            self.column(0, least, most, integer=True)
        self.rows += [({t: 1, t + 1: -1}, -np.inf, 0) for t in range(self.horizon + m - 1)]
        self.rows += [(dict.fromkeys(range(t, t + m), 1), -np.inf, m * t) for t in range(self.horizon)]

    def column(self, cost: float, least: float = 0, most: float = 1, integer: bool = False) -> int:
        self.columns.append((cost, least, most, integer))
        return len(self.columns) - 1

    def solve(self, seconds: float) -> dict[str, float | str | None]:
        lp, kinds = highspy.HighsLp(), highspy.HighsVarType
        r, c, v = zip(*((i, k, a) for i, (row, _, _) in enumerate(self.rows) for k, a in row.items()))
        matrix = sparse.csc_matrix((v, (r, c)), shape=(len(self.rows), len(self.columns)), dtype=float)
        lp.num_row_, lp.num_col_ = matrix.shape
        lp.col_cost_, lp.col_lower_, lp.col_upper_, integer = np.array(self.columns, float).T
        lp.row_lower_, lp.row_upper_ = np.array([row[1:] for row in self.rows], float).T
        lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
        lp.integrality_ = [kinds.kInteger if i else kinds.kContinuous for i in integer]
        lp.offset_ = self.constant
        highs = highspy.Highs()
        for option in {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.999, "time_limit": seconds, "threads": 1}.items():
            highs.setOptionValue(*option)
        highs.passModel(lp)
        start = time.process_time()
        highs.run()
        solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return {"seconds": time.process_time() - start,
                "optimum": round(highs.getInfo().objective_function_value) if solved else None,
                "version": highs.version()}


def late_jobs(jobs: list[dict[str, int]], m: int) -> Model:
    """One integer for each due date and weight: how many such jobs are on time. N counts them, at their due dates."""
    model = Model(len(jobs), m, undominated=False)
    arrivals: list[dict[int, float]] = [{t: 1, t - 1: -1} if t else {0: 1} for t in range(model.horizon + m)]
    for (due, weight), count in Counter((min(job["due"], model.horizon), job["weight"]) for job in jobs).items():
        model.constant += weight * count
        arrivals[due][model.column(-weight, 0, count, integer=True)] = -1
    model.rows += [(row, 0, 0) for row in arrivals]
    return model


def common_cost(jobs: list[dict[str, int]], m: int, points: list[list[int]]) -> Model:
    """The weight still unfinished at t is convex in N(t), and pays f(t + 1) - f(t). The points span the horizon."""
    model = Model(len(jobs), m, undominated=True)
    weights = sorted((job["weight"] for job in jobs), reverse=True)
    unfinished = np.r_[np.cumsum(weights[::-1])[::-1], 0]
    f = np.interp(np.arange(model.horizon + 1), *zip(*points))
    model.constant = f[0] * unfinished[0]
    for t in np.flatnonzero(np.diff(f)):
        rise, least, most = f[t + 1] - f[t], int(model.columns[t][1]), int(model.columns[t][2])
        model.constant += rise * unfinished[least]
        model.rows.append(({t: 1} | {model.column(-rise * w): -1 for w in weights[least:most]}, least, least))
    return model


def tardiness(jobs: list[dict[str, int]], m: int, power: int) -> Model:
    """Each job takes a deadline from its due date on. A place that is free at t may be carried to t + 1."""
    model = Model(len(jobs), m, undominated=True)
    places: dict[int, dict[int, float]] = {t: {t: 1, t - 1: -1} for t in range(m, model.horizon + 1)}
    for t in range(m, model.horizon):
        carried = model.column(0, 0, len(jobs))
        places[t][carried], places[t + 1][carried] = -1, 1
    for job in jobs:
        choices = {t: model.column(job["weight"] * max(t - job["due"], 0) ** power)
                   for t in range(max(m, min(job["due"], model.horizon)), model.horizon + 1)}
        model.rows.append((dict.fromkeys(choices.values(), 1), 1, 1))
        for t, column in choices.items():
            places[t][column] = -1
    model.rows += [(row, 0, 0) for row in places.values()]
    return model


def main() -> None:
    with open(sys.argv[1]) as file:
        instance = json.load(file)
    jobs, m, objective = instance["jobs"], instance["machines"], instance["objective"]
    if objective["type"] == "late-jobs":
        model = late_jobs(jobs, m)
    elif objective["type"] == "piecewise-linear":
        model = common_cost(jobs, m, objective["points"])
    else:
        model = tardiness(jobs, m, {"tardiness": 1, "squared-tardiness": 2}[objective["type"]])
    print(json.dumps(model.solve(float(sys.argv[2]))))


if __name__ == "__main__":
    main()
