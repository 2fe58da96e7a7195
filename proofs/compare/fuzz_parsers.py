"""Fuzzes the JSON reader of the C++ against that of the extracted checker.

Each trial takes a solved instance and rewrites one or both files. The two checkers must then refuse the same files, and
give the same verdict, cost and bound for the others. A rewording must also leave those as they were.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Any

import availability
import exponentials
import garble
import invent
from compare import Checkers, Outcome, outcome_of
from invent import Json

REFUSED = Outcome(2, "bad input")
FEWEST_OF_EACH = 10
TIME_KEYS = ("due", "release", "deadline", "unavailable", "breaks")


def is_object(data: bytes) -> bool:
    """Whether a file opens as a JSON object does, in any encoding. The C++ reads other files as tables."""
    return re.match(rb"[\0\xEF\xBB\xBF\xFE\xFF \t\r\n]*\{", data) is not None


def clock_time(rng: Random, start: str, minutes: Fraction) -> str:
    """`minutes` after `start`, as a time of day if one says the same."""
    since_midnight = (minutes + 60 * int(start[:2])) % (24 * 60)
    if (minutes * 60).denominator != 1 or not 0 <= minutes < 12 * 60:
        return str(minutes)
    hour, rest = divmod(int(since_midnight * 60), 3600)
    past = f"{rest // 60:02}" + (f":{rest % 60:02}" if rest % 60 else "")
    return rng.choice((f"{hour}:{past}", f"{hour:02}:{past}", f"{(hour - 1) % 12 + 1}:{past} {'AP'[hour // 12]}M"))


def use_optional_keys(rng: Random, instance: Json) -> None:
    """Brings in names, a clock and defaults."""
    is_day = "breaks" in instance or instance["objective"]["type"] in availability.MAXIMA
    instance |= {"$schema": "any text", "version": 3 if "max_wait" in instance else 2 if is_day else 1}
    for job, name in zip(instance["jobs"], rng.sample(garble.NAMES, len(instance["jobs"]))):
        job["name"] = name
        if job["weight"] == "1":
            del job["weight"]
    if rng.random() < 0.5:
        instance["machine_names"] = rng.sample(garble.NAMES, instance["machines"])
        if rng.random() < 0.5:
            del instance["machines"]
    if len(instance["objective"]) == 1 and rng.random() < 0.5:
        instance["objective"] = instance["objective"]["type"]
    if rng.random() < 0.3:
        old_unit = Fraction(instance.get("time_unit", 1))
        instance |= {"start": rng.choice(("09:00", "23:00")), "time_unit": rng.choice((15, 90, "1/2"))}

        if "max_wait" in instance:  # It is a length of time, and never a time of day.
            instance["max_wait"] = str(Fraction(instance["max_wait"]) / old_unit * Fraction(instance["time_unit"]))

        def on_clock(time: Any) -> Any:
            if isinstance(time, list):
                return [on_clock(part) for part in time]
            return clock_time(rng, instance["start"], Fraction(time) / old_unit * Fraction(instance["time_unit"]))

        for owner in (instance, *instance["jobs"]):
            owner |= {key: on_clock(owner[key]) for key in TIME_KEYS if key in owner}


def use_names_and_clock(rng: Random, instance: Json, solution: Json) -> None:
    solution |= {"$schema": "any text", "verified": True}
    names = {"job": [job["name"] for job in instance["jobs"]], "machine": instance.get("machine_names", [])}
    for piece in solution.get("schedule", []):
        for key, known in names.items():
            if known and not re.fullmatch("[-/0-9]+", known[piece[key] - 1]) and rng.random() < 0.3:
                piece[key] = known[piece[key] - 1]
        if instance["preemption"] == "none" and rng.random() < 0.1:
            del piece["end"]
        for key in ("start", "end"):
            if "start" in instance and key in piece:
                piece[key] = clock_time(rng, instance["start"], Fraction(piece[key]))


class Fuzzer(Checkers):
    def __init__(self, unitshop: Path, verify: Path, scratch: Path, keep: Path) -> None:
        super().__init__(unitshop, verify, scratch, keep)
        self.seen: Counter[str] = Counter()

    def solve(self, instance: bytes, *flags: str) -> bytes | None:
        self.instance.write_bytes(instance)
        command: list[str | Path] = [self.unitshop, "solve", self.instance, "--json", "--time-limit", "5", *flags]
        return subprocess.run(command, capture_output=True, check=False).stdout or None

    def compare(self, instance: bytes, solution: bytes) -> Outcome:
        self.instance.write_bytes(instance)
        self.solution.write_bytes(solution)
        proved = outcome_of([self.verify, self.instance, self.solution])
        theirs = REFUSED
        if is_object(instance) and is_object(solution):
            theirs = outcome_of([self.unitshop, "check", self.instance, self.solution, "--certificate-only", "--json"])
        if theirs != proved:
            self.fail(f"the C++ gives {theirs}, the extracted checker {proved}")
        self.seen[proved.verdict] += 1
        return proved

    def make_seed(self, rng: Random) -> tuple[Json, Json, Outcome]:
        draw = rng.choices((invent.instance, exponentials.instance, availability.instance), (5, 2, 3))[0]
        instance = draw(rng)
        use_optional_keys(rng, instance)
        flags = () if draw is availability.instance else rng.choice(((), (), ("--no-schedule",)))
        text = self.solve(json.dumps(instance).encode(), *flags)
        if text is None:
            self.fail("the solver refused a good instance")
            sys.exit(1)
        solution = json.loads(text)
        if "completion" in solution and rng.random() < 0.4:
            solution |= {"certificate": invent.certificate(rng, instance | {"machines": machines_of(instance)})}
            solution |= {"status": "feasible", "lower_bound": None}
            for k, value in enumerate(multipliers := solution["certificate"].get("multipliers", [])):
                multipliers[k] = rng.choice((value, [[value, 0], [1, 2], [-1, 2]], [[value, "-1/2"], [1, 0]]))
        use_names_and_clock(rng, instance, solution)
        outcome = self.compare(json.dumps(instance).encode(), json.dumps(solution).encode())
        if outcome.objective is None and outcome.verdict != "proved-infeasible":
            self.fail(f"a good solution is {outcome.verdict}")
        return instance, solution, outcome

    def trial(self, rng: Random, instance: Json, solution: Json, outcome: Outcome) -> None:
        how = rng.choice(("reword", *("instance", "solution") * 4))
        if how == "reword":
            if (found := self.compare(garble.reworded(rng, instance), garble.reworded(rng, solution))) != outcome:
                self.fail(f"other words for the same files turn {outcome} into {found}")
        elif how == "solution":
            self.compare(json.dumps(instance).encode(), garble.garbled(rng, solution))
        else:
            changed = garble.garbled(rng, instance)
            found = self.compare(changed, json.dumps(solution).encode())
            # An infeasible answer has no cost, which would show how the rest of the instance was read.
            if found.verdict == "infeasible" and (answer := self.solve(changed, "--no-schedule")):
                self.compare(changed, answer)

    def summarise(self) -> None:
        print(", ".join(f"{count} {verdict}" for verdict, count in self.seen.most_common()))
        if self.failures:
            sys.exit(f"{self.failures} failures.")
        wanted = ("bad input", "optimal", "unproved", "false-claim", "infeasible", "proved-infeasible")
        if rare := [verdict for verdict in wanted if self.seen[verdict] < FEWEST_OF_EACH]:
            sys.exit(f"Too few trials reached {rare}.")
        print(f"The parsers agree on all {self.seen.total()} pairs of files.")


def machines_of(instance: Json) -> int:
    return int(instance.get("machines") or len(instance["machine_names"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("unitshop", type=Path)
    parser.add_argument("verify", type=Path, help="the extracted checker")
    parser.add_argument("keep", type=Path, help="a folder, emptied first, for the files of each failure")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--trials", type=int, default=2000)
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    rng = Random(arguments.seed)

    shutil.rmtree(arguments.keep, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        fuzzer = Fuzzer(arguments.unitshop, arguments.verify, Path(scratch), arguments.keep)
        seeds = [fuzzer.make_seed(rng) for _ in range(1 + arguments.trials // 25)]
        for _ in range(arguments.trials):
            fuzzer.trial(rng, *rng.choice(seeds))
        fuzzer.summarise()


if __name__ == "__main__":
    main()
