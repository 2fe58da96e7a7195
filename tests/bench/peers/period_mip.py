"""period_mip.py INSTANCE.json SECONDS: the best model that we know for an instance with availability, solved by HiGHS.

Prints {"cpu_seconds": for the solve alone, "cost": of the best schedule or null, "bound": a lower bound or null}.
It needs highspy, and whole times. Weights may be fractions.

A column says how much of a job runs in a period. It is continuous, as a flow is whole anyway. The periods end m after
a first-come schedule does. That is far sooner than is safe in general, and favours HiGHS.
"""
import bisect
import importlib
import json
import math
import sys
import time
from collections import Counter, defaultdict
from fractions import Fraction
from typing import Any

highspy = importlib.import_module("highspy")  # It is not installed where the types are checked.

Job = dict[str, Any]
Result = dict[str, float | None]


class Day:
    def __init__(self, instance: dict[str, Any], seconds: float) -> None:
        self.jobs: list[Job] = instance["jobs"]
        self.m: int = instance["machines"]
        self.kind: str = instance["objective"]["type"]
        self.objective = instance["objective"]
        self.scale = math.lcm(*(Fraction(job.get("weight", 1)).denominator for job in self.jobs))  # Makes every cost whole.
        for index, job in enumerate(self.jobs):
            job.update(index=index, weight=int(Fraction(job.get("weight", 1)) * self.scale))
        self.breaks = instance.get("breaks", [])
        self.end = self.first_come_end() + self.m
        self.constant = 0
        self.loads: dict[int, list[int]] = defaultdict(list)
        self.highs = highspy.Highs()
        for option in {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.999, "time_limit": seconds, "threads": 1}.items():
            self.highs.setOptionValue(*option)

    def is_present(self, job: Job, t: int) -> bool:
        return t > int(job.get("release", 0)) and not any(int(a) < t <= int(b) for a, b in job.get("unavailable", []) + self.breaks)

    def first_come_end(self) -> int:
        load: Counter[int] = Counter()
        for job in sorted(self.jobs, key=lambda job: int(job.get("release", 0))):
            t = 0
            for _ in range(self.m):
                t += 1
                while load[t] == self.m or not self.is_present(job, t):
                    t += 1
                load[t] += 1
        return max(load)

    def cost(self, job: Job, t: int) -> int:
        weight, late = int(job.get("weight", 1)), t - int(job.get("due", 0))
        if self.kind == "custom":
            curve = self.objective["curves"][job["index"] % len(self.objective["curves"])]
            piece = curve["pieces"][bisect.bisect_left(curve["breakpoints"], t)]
            return weight * sum(int(coefficient * t**power) for power, coefficient in enumerate(piece))
        if self.kind == "piecewise-linear":
            points = self.objective["points"]
            k = min(max(bisect.bisect_left([x for x, _ in points], t), 1), len(points) - 1)
            (x0, y0), (x1, y1) = points[k - 1:k + 1]
            return weight * int(y0 + (t - x0) * (y1 - y0) // (x1 - x0))
        return {"completion": weight * t, "squared-completion": weight * t * t, "tardiness": weight * max(late, 0),
                "squared-tardiness": weight * max(late, 0) ** 2, "late-jobs": weight * (late > 0),
                "makespan": t, "max-lateness": late}[self.kind]

    def unscaled(self, cost: int | None) -> float | None:
        return cost if cost is None or self.scale == 1 else cost / self.scale

    def binary(self, cost: int) -> int:
        self.highs.addCol(cost, 0, 1, 0, [], [])
        column: int = self.highs.getNumCol() - 1
        self.highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        return column

    def row(self, entries: dict[int, int], least: float = -math.inf, most: float = math.inf) -> None:
        self.highs.addRow(least, most, len(entries), list(entries), list(entries.values()))

    def runs(self, job: Job, last: int) -> dict[int, int]:
        """A column for each period up to `last` that is open to the job."""
        columns = {}
        for t in range(1, min(last, int(job.get("deadline", last))) + 1):
            if self.is_present(job, t):
                columns[t] = self.highs.getNumCol()
                self.highs.addCol(0, 0, 1, 0, [], [])
                self.loads[t].append(columns[t])
        return columns

    def add_optional(self, job: Job) -> None:
        """A job that may be late for ever is on time or absent, which takes one binary."""
        self.constant += int(job["weight"])
        on_time = self.binary(-int(job["weight"]))
        runs = self.runs(job, int(job["due"])).values()
        self.row(dict.fromkeys(runs, 1) | {on_time: -self.m}, 0, 0)
        for run in runs:
            self.row({run: 1, on_time: -1}, most=0)

    def add_priced(self, job: Job) -> None:
        """A binary for "complete by the k-th open period", wherever the cost rises after it."""
        by_period = self.runs(job, self.end)
        runs, costs = list(by_period.values()), [self.cost(job, t) for t in by_period]
        self.row(dict.fromkeys(runs, 1), self.m, self.m)
        self.constant += costs[-1]
        done: dict[int, int] = {}
        for k in range(self.m - 1, len(runs) - 1):
            if costs[k] < costs[k + 1]:
                done[k] = self.binary(costs[k] - costs[k + 1])
                if k - 1 in done:
                    self.row({done[k - 1]: 1, done[k]: -1}, most=0)
            elif k - 1 in done:
                done[k] = done[k - 1]
            if k in done:
                self.row({runs[k + 1]: 1, done[k]: 1}, most=1)
        # A job that is complete q < m periods after k has done m - q of its work by k. These rows make the model strong.
        for k in range(len(runs) - 1):
            if soon := Counter(done[q] for q in range(k, k + self.m) if q in done):
                certain = max(0, k + self.m - (len(runs) - 1))
                self.row(dict.fromkeys(runs[:k + 1], 1) | {column: -count for column, count in soon.items()}, least=certain)

    def add_loads(self) -> None:
        for columns in self.loads.values():
            self.row(dict.fromkeys(columns, 1), most=self.m)

    def least_sum(self) -> Result:
        for job in self.jobs:
            (self.add_optional if self.kind == "late-jobs" and "deadline" not in job else self.add_priced)(job)
        self.add_loads()
        start = time.process_time()
        self.highs.run()
        used, info = time.process_time() - start, self.highs.getInfo()
        cost, bound = (round(value) + self.constant if math.isfinite(value) else None
                       for value in (info.objective_function_value, info.mip_dual_bound + 0.499))
        is_proved = self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return {"cpu_seconds": used, "cost": self.unscaled(cost), "bound": self.unscaled(cost if is_proved else bound)}

    def least_maximum(self) -> Result:
        """Bisection over linear programs, each from the basis of the last."""
        costs: dict[int, int] = {}
        for job in self.jobs:
            runs = self.runs(job, self.end)
            self.row(dict.fromkeys(runs.values(), 1), self.m, self.m)
            costs |= {column: self.cost(job, t) for t, column in runs.items()}
        self.add_loads()
        used, best, low, high = 0.0, None, min(costs.values()), max(costs.values()) + 1
        while low < high:
            middle = (low + high) // 2
            self.highs.changeColsBounds(len(costs), list(costs), [0] * len(costs), [int(c <= middle) for c in costs.values()])
            start = time.process_time()
            self.highs.run()
            used += time.process_time() - start
            if self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                best = high = middle
            elif self.highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
                low = middle + 1
            else:
                break
        return {"cpu_seconds": used, "cost": best, "bound": low}


def main() -> None:
    with open(sys.argv[1]) as file:
        day = Day(json.load(file), float(sys.argv[2]))
    print(json.dumps(day.least_maximum() if day.kind in ("makespan", "max-lateness") else day.least_sum()))


if __name__ == "__main__":
    main()
