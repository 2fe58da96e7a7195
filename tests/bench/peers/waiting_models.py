"""waiting_models.py highs|cp-sat INSTANCE.json END SECONDS [MODEL]: an instance with "max_wait", solved by a peer on one thread.

Prints {"cpu_seconds": for the solve alone, "cost": the optimum, or null if there is no schedule}. After SECONDS of
CPU time in the solve, a signal ends it.
It needs highspy or ortools, and whole-number data as `unitshop generate` writes them. No job completes after END.

A binary says that a job completes in a period. With no waiting that fixes its periods. Otherwise there are two models:

  stays  a column for each way to choose the periods of the job
  runs   a column for each job and period, and rows that bound how much of the job is done by each time
"""
import importlib
import itertools
import json
import math
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from typing import Any

Job = dict[str, Any]
Entries = dict[int, int]


class Model:
    """Every column lies between 0 and 1. Those that need not be whole come out so anyway, as flows do."""

    def __init__(self, instance: dict[str, Any], end: int, by_stays: bool) -> None:
        self.m: int = instance["machines"]
        self.stay = self.m + int(instance["max_wait"])
        self.kind: str = instance["objective"]["type"]
        self.breaks = instance.get("breaks", [])
        self.end = end
        self.costs: list[int] = []
        self.is_whole: list[bool] = []
        self.rows: list[tuple[Entries, float, float]] = []
        self.loads: dict[int, Entries] = defaultdict(dict)
        self.constant = 0
        for job in instance["jobs"]:
            self.add_job(job, by_stays)
        self.add_loads()

    def column(self, cost: int = 0, is_whole: bool = True) -> int:
        self.costs.append(cost)
        self.is_whole.append(is_whole)
        return len(self.costs) - 1

    def cost(self, job: Job, t: int) -> int:
        weight, late = int(job.get("weight", 1)), t - int(job.get("due", 0))
        return {"completion": weight * t, "tardiness": weight * max(late, 0), "late-jobs": weight * (late > 0),
                "makespan": 0}[self.kind]

    def add_job(self, job: Job, by_stays: bool) -> None:
        is_optional = self.kind == "late-jobs" and "deadline" not in job  # It is on time, or comes after all others.
        last = min(self.end, int(job["due"] if is_optional else job.get("deadline", self.end)))
        closed = job.get("unavailable", []) + self.breaks
        periods = [t for t in range(int(job.get("release", 0)) + 1, last + 1) if not any(int(a) < t <= int(b) for a, b in closed)]
        windows = {c: window for c in periods if len(window := [t for t in periods if c - self.stay < t <= c]) >= self.m}
        saving = int(job["weight"]) if is_optional else 0
        self.constant += saving
        ends = {c: self.column(self.cost(job, c) - saving) for c in windows}
        self.rows.append((dict.fromkeys(ends.values(), 1), 0 if is_optional else 1, 1))
        if by_stays or self.stay == self.m:
            for c, window in windows.items():
                self.add_stays(ends[c], window)
        else:
            self.add_runs(ends, windows, periods)

    def add_stays(self, end: int, window: list[int]) -> None:
        ways = list(itertools.combinations(window[:-1], self.m - 1))
        self.loads[window[-1]][end] = 1
        columns = [self.column(is_whole=False) for _ in ways] if len(ways) > 1 else [end]
        for column, way in zip(columns, ways):
            for t in way:
                self.loads[t][column] = 1
        if len(ways) > 1:
            self.rows.append((dict.fromkeys(columns, 1) | {end: -1}, 0, 0))

    def add_runs(self, ends: Entries, windows: dict[int, list[int]], periods: list[int]) -> None:
        runs = {t: self.column(is_whole=False) for t in periods}
        self.rows.append((dict.fromkeys(runs.values(), 1) | dict.fromkeys(ends.values(), -self.m), 0, 0))
        for t, run in runs.items():
            self.loads[t][run] = 1
            self.rows.append(({run: 1} | {ends[c]: -1 for c, window in windows.items() if t in window}, -math.inf, 0))
            done = {runs[u]: 1 for u in periods if u <= t}
            least = {ends[c]: sum(u > t for u in window) - self.m for c, window in windows.items()}
            self.rows.append((done | {end: entry for end, entry in least.items() if entry < 0}, 0, math.inf))

    def add_loads(self) -> None:
        """For the makespan, a binary for each period says that the work reaches it."""
        reach = {t: self.column(1) for t in range(1, self.end + 1)} if self.kind == "makespan" else {}
        for t in list(reach)[1:]:
            self.rows.append(({reach[t]: 1, reach[t - 1]: -1}, -math.inf, 0))
        for t, entries in self.loads.items():
            self.rows.append((entries | {reach[t]: -self.m}, -math.inf, 0) if reach else (entries, -math.inf, self.m))


def timed(solve: Callable[[], object], seconds: float) -> float:
    start = time.process_time()
    signal.setitimer(signal.ITIMER_PROF, seconds)
    solve()
    signal.setitimer(signal.ITIMER_PROF, 0)
    return time.process_time() - start


def by_highs(model: Model, seconds: float) -> tuple[float, float | None]:
    highspy = importlib.import_module("highspy")  # It is not installed where the types are checked.
    highs = highspy.Highs()
    for option in {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.999, "threads": 1}.items():
        highs.setOptionValue(*option)
    for column, (cost, is_whole) in enumerate(zip(model.costs, model.is_whole)):
        highs.addCol(cost, 0, 1, 0, [], [])
        if is_whole:
            highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    for entries, least, most in model.rows:
        highs.addRow(least, most, len(entries), list(entries), list(entries.values()))
    used = timed(highs.run, seconds)
    is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return used, highs.getInfo().objective_function_value if is_solved else None


def by_cp_sat(model: Model, seconds: float) -> tuple[float, float | None]:
    cp_model = importlib.import_module("ortools.sat.python.cp_model")
    program = cp_model.CpModel()
    columns = [program.NewBoolVar("") for _ in model.costs]
    for entries, least, most in model.rows:
        total = cp_model.LinearExpr.WeightedSum([columns[column] for column in entries], list(entries.values()))
        program.AddLinearConstraint(total, int(max(least, -10**6)), int(min(most, 10**6)))
    program.Minimize(cp_model.LinearExpr.WeightedSum(columns, model.costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_search_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.add_lp_constraints_lazily = False
    solver.parameters.cp_model_probing_level = 0
    used = timed(lambda: solver.Solve(program), seconds)
    return used, solver.ObjectiveValue() if solver.StatusName() == "OPTIMAL" else None


def main() -> None:
    peer, path, end, seconds, *name = sys.argv[1:]
    with open(path) as file:
        model = Model(json.load(file), int(end), name == ["stays"])
    used, cost = (by_highs if peer == "highs" else by_cp_sat)(model, float(seconds))
    print(json.dumps({"cpu_seconds": used, "cost": None if cost is None else round(cost) + model.constant}))


if __name__ == "__main__":
    main()
