"""Compact plans: the waiting under makespan, beside that with the least sum of completion times and the same end.
The latter is the plan as its method leaves it, which is what --no-schedule gives."""

from __future__ import annotations

import argparse
import json
import random
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import measure

SIZES = [(12, 3), (23, 8), (40, 5), (60, 6), (120, 8)]


def day(jobs: int, machines: int, seed: int) -> dict[str, Any]:
    """Up to 70% of the jobs come late, half as many leave early, and more are away up to three times. Most days have
    a break."""
    draw = random.Random(f"{jobs} {machines} {seed}")
    share, length = draw.choice([0, 0.2, 0.4, 0.4, 0.7]), jobs + 4
    listed: list[dict[str, Any]] = [{} for _ in range(jobs)]
    for job in listed:
        if draw.random() < share:
            job["release"] = draw.randrange(length * 2 // 3)
        if draw.random() < share / 2:
            job["deadline"] = max(job.get("release", 0) + 2 * machines + 5, draw.randrange(length // 2, length + 5))
        if draw.random() < share * 1.4:
            job["unavailable"] = [[at, at + draw.randint(1, 3)] for at in draw.sample(range(length), draw.randint(1, 3))]
    lunch = draw.randrange(length // 3, length * 2 // 3)
    breaks = [[lunch, lunch + draw.randint(2, 5)]] if draw.random() < 0.7 else []
    return {"machines": machines, "objective": "makespan", "jobs": listed, "breaks": breaks}


@dataclass(frozen=True)
class Plan:
    end: int
    waiting: int  # In all, in slots.
    steps_in_order: int
    cpu_seconds: float


def plan(command: Path, instance: dict[str, Any], *flags: str) -> Plan | None:
    with tempfile.NamedTemporaryFile("w") as file:
        json.dump(instance, file)
        file.flush()
        run = measure.run(command, "solve", file.name, "--json", *flags)
    if run.status == 1:
        return None
    visits: list[list[tuple[int, int]]] = [[] for _ in instance["jobs"]]
    for piece in sorted(run.json()["schedule"], key=lambda piece: int(piece["end"])):
        visits[piece["job"] - 1].append((int(piece["end"]), piece["machine"]))
    machines = instance["machines"]
    return Plan(end=max(own[-1][0] for own in visits),
                waiting=sum(own[-1][0] - own[0][0] + 1 - machines for own in visits),
                steps_in_order=sum((b - a) % machines == 1 for own in visits for (_, a), (_, b) in zip(own, own[1:])),
                cpu_seconds=run.cpu_seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path)
    parser.add_argument("--quick", action="store_true", help="two days of each size, and not 20")
    options = parser.parse_args()
    measure.print_header("Compact plans", "Jobs × machines", "Days", "Mean wait in slots", "With the least sum",
                         "Days with more than that", "Steps in circuit order", "Seconds, median and worst")
    for jobs, machines in SIZES:
        pairs: list[tuple[Plan, Plan]] = []
        for seed in range(2 if options.quick else 20):
            instance = day(jobs, machines, seed)
            if earliest := plan(options.command, instance):
                bounded = [job | {"deadline": min(earliest.end, job.get("deadline", earliest.end))} for job in instance["jobs"]]
                by_sum = plan(options.command, instance | {"objective": "completion", "jobs": bounded}, "--no-schedule", "--time-limit", "2")
                assert by_sum is not None
                pairs.append((earliest, by_sum))
        people = jobs * len(pairs)
        excesses = [ours.waiting - other.waiting for ours, other in pairs if ours.waiting > other.waiting]
        seconds = [ours.cpu_seconds for ours, _ in pairs]
        measure.print_row([f"{jobs} × {machines}", len(pairs),
                           f"{sum(ours.waiting for ours, _ in pairs) / people:.2f}",
                           f"{sum(other.waiting for _, other in pairs) / people:.2f}",
                           f"{len(excesses)}, by up to {max(excesses)} slots in all" if excesses else 0,
                           f"{sum(ours.steps_in_order for ours, _ in pairs) / (people * (machines - 1)):.0%}",
                           f"{statistics.median(seconds):.2f}, {max(seconds):.2f}"])


if __name__ == "__main__":
    main()
