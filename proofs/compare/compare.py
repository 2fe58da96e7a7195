"""Runs the C++ checker and the extracted one on the same files. Verdict, exit code, cost and bound must agree."""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import invent
from invent import Json
from spoil import spoil

IRRATIONAL = ("discounted", "exponential-lateness")
COMMON_VERDICTS = ("optimal", "unproved", "false-claim", "infeasible")
VERDICTS = (*COMMON_VERDICTS, "within-tolerance", "bad input")
LONGEST_TO_SPOIL = 20_000  # Characters of a solution.
FEWEST_OF_EACH = 3


@dataclass(frozen=True)
class Outcome:
    code: int
    verdict: str
    objective: Fraction | None = None
    lower_bound: Fraction | None = None


def outcome_of(command: list[str | Path]) -> Outcome:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=300, check=False)
    if done.returncode == 2 and "Fatal error" not in done.stderr:  # OCaml's own exit code for a crash is 2 as well.
        return Outcome(2, "bad input")
    if not done.stdout:
        return Outcome(done.returncode, f"{command[0]} crashed: {done.stderr}")
    report = json.loads(done.stdout)
    cost, bound = (None if report[key] is None else Fraction(report[key]) for key in ("objective", "lower_bound"))
    return Outcome(done.returncode, report["verdict"], cost, bound)


class Comparison:
    def __init__(self, unitshop: Path, verify: Path, scratch: Path, keep: Path) -> None:
        self.unitshop, self.verify, self.keep = unitshop, verify, keep
        self.instance, self.solution = scratch / "instance.json", scratch / "solution.json"
        self.seen: Counter[tuple[str, str]] = Counter()
        self.failures = 0

    def fail(self, message: str) -> None:
        self.failures += 1
        folder = self.keep / str(self.failures)
        shutil.copytree(self.instance.parent, folder)
        print(f"{folder}: {message}", file=sys.stderr)
        if self.failures == 20:
            sys.exit("Stopped after 20 failures.")

    def solve(self, instance: Json) -> str:
        self.instance.write_text(json.dumps(instance))
        command: list[str | Path] = [self.unitshop, "solve", self.instance, "-o", self.solution, "--time-limit", "60"]
        if code := subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
            self.fail(f"the solver ended with status {code}")
            sys.exit(1)
        return self.solution.read_text()

    def compare(self, instance: Json, solution: Json) -> Outcome:
        self.instance.write_text(json.dumps(instance))
        self.solution.write_text(json.dumps(solution))
        theirs = outcome_of([self.unitshop, "check", self.instance, self.solution, "--certificate-only", "--json"])
        proved = outcome_of([self.verify, self.instance, self.solution])
        if theirs != proved:
            self.fail(f"the C++ gives {theirs}, the extracted checker {proved}")
        self.seen[solution.get("certificate", {}).get("kind", "none"), proved.verdict] += 1
        return proved

    def confirm(self, instance: Json, optimum: Fraction | None = None, slack: Fraction = Fraction(0)) -> str:
        """Both checkers must accept the solver's answer, at the known optimum if there is one."""
        solution = self.solve(instance)
        proved = self.compare(instance, json.loads(solution))
        if proved.code != 0 or proved.objective is None:
            self.fail(f"the solver's answer is {proved.verdict}")
        elif optimum is not None and abs(proved.objective - optimum) > slack * abs(optimum):
            self.fail(f"the reference optimum is {optimum}, not {proved.objective}")
        return solution

    def summarise(self) -> None:
        print(f"{'certificate':12}" + "".join(f"{verdict:>18}" for verdict in VERDICTS))
        for kind in (*invent.KINDS, "none"):
            print(f"{kind:12}" + "".join(f"{self.seen[kind, verdict]:18}" for verdict in VERDICTS))
        if self.failures:
            sys.exit(f"{self.failures} failures.")
        wanted = [*product(invent.KINDS, COMMON_VERDICTS), ("windows", "within-tolerance")]
        if rare := [pair for pair in wanted if self.seen[pair] < FEWEST_OF_EACH]:
            sys.exit(f"Too few trials reached {rare}.")
        print(f"The checkers agree on all {self.seen.total()} solutions.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("unitshop", type=Path)
    parser.add_argument("verify", type=Path, help="the extracted checker")
    parser.add_argument("cases", type=Path, help="the reference cases")
    parser.add_argument("keep", type=Path, help="a folder, emptied first, for the files of each failure")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--instances", type=int, default=200, help="random instances beside the reference cases")
    parser.add_argument("--spoiled", type=int, default=3000)
    arguments = parser.parse_args()
    rng = Random(arguments.seed)
    cases = [json.loads(line) for line in arguments.cases.read_text().splitlines()]
    cases = [case for case in cases if case["instance"]["objective"]["type"] not in IRRATIONAL]
    print(f"{len(cases)} reference cases, {arguments.instances} random instances, {arguments.spoiled} spoiled")

    shutil.rmtree(arguments.keep, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        comparison = Comparison(arguments.unitshop, arguments.verify, Path(scratch), arguments.keep)
        solved = []
        for case in cases:
            slack = Fraction(0 if case["exact"] else "1e-7")
            solved.append((case["instance"], comparison.confirm(case["instance"], Fraction(case["optimum"]), slack)))
        for instance in [invent.instance(rng) for _ in range(arguments.instances)]:
            solved.append((instance, comparison.confirm(instance)))

        by_kind: dict[str, list[tuple[str, str]]] = {}
        for instance, text in solved:
            if len(text) <= LONGEST_TO_SPOIL:
                by_kind.setdefault(json.loads(text)["certificate"]["kind"], []).append((json.dumps(instance), text))
        for _ in range(arguments.spoiled):
            instance, solution = map(json.loads, rng.choice(rng.choice(list(by_kind.values()))))
            spoil(rng, instance, solution)
            comparison.compare(instance, solution)
        comparison.summarise()


if __name__ == "__main__":
    main()
