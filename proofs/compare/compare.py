"""Runs the C++ checker and the extracted one on the same files. Verdict, exit code, cost and bound must agree."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import availability
import exponentials
import invent
from invent import Json
from spoil import Spoiler, spoil

COMMON_VERDICTS = ("optimal", "unproved", "false-claim", "infeasible")
VERDICTS = (*COMMON_VERDICTS, "within-tolerance", "proved-infeasible", "bad input")
LONGEST_TO_SPOIL = 20_000  # Characters of a solution.
FEWEST_OF_EACH = 3
WIDE = Context(prec=60, Emax=MAX_EMAX, Emin=MIN_EMIN)


@dataclass(frozen=True, eq=False)
class Value:
    """A reported cost or bound. It stays text, because e^10000000 has millions of digits as a fraction."""

    text: str

    def is_rounded(self) -> bool:
        """The C++ writes a rational value as a fraction in lowest terms, and any other with 40 digits."""
        return re.fullmatch(r"-?[0-9]{40}|.*[.e].*", self.text) is not None

    def approximately(self) -> Decimal:
        above, _, below = self.text.partition("/")
        return WIDE.divide(WIDE.create_decimal(above), WIDE.create_decimal(below or "1"))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Value):
            return False
        if not (self.is_rounded() or other.is_rounded()):
            return self.text == other.text
        mine, theirs = self.approximately(), other.approximately()
        return WIDE.subtract(mine, theirs).copy_abs() <= WIDE.scaleb(mine.copy_abs(), -37)


@dataclass(frozen=True)
class Outcome:
    code: int
    verdict: str
    objective: Value | None = None
    lower_bound: Value | None = None


def outcome_of(command: list[str | Path]) -> Outcome:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=300, check=False)
    if done.returncode == 2 and "Fatal error" not in done.stderr:  # OCaml's own exit code for a crash is 2 as well.
        return Outcome(2, "bad input")
    if not done.stdout:
        return Outcome(done.returncode, f"{command[0]} crashed: {done.stderr}")
    report = json.loads(done.stdout)
    cost, bound = (None if report[key] is None else Value(report[key]) for key in ("objective", "lower_bound"))
    return Outcome(done.returncode, report["verdict"], cost, bound)


def is_as_expected(cost: Value | None, case: Json) -> bool:
    """A case without a schedule has no optimum."""
    if cost is None or case["optimum"] is None:
        return cost is None and case["optimum"] is None
    optimum, slack = Fraction(case["optimum"]), Fraction(0 if case.get("exact", True) else "1e-7")
    return abs(Fraction(cost.text) - optimum) <= slack * abs(optimum)


@dataclass(frozen=True)
class Family:
    """Instances, the kinds of certificate that can bound them, and further pairs of kind and verdict to reach."""

    name: str
    kinds: tuple[str, ...]
    instance: Callable[[Random], Json]
    spoil: Spoiler
    also: tuple[tuple[str, str], ...] = (("windows", "within-tolerance"), *product(invent.KINDS, ["false-claim"]))


RATIONAL = Family("Rational costs", invent.KINDS, invent.instance, spoil)
EXPONENTIAL = Family("F5 and F6", ("block", "windows"), exponentials.instance, exponentials.change)
AVAILABILITY = Family("Availability and maxima", ("period-tree",), availability.instance, availability.change,
                      (("period-tree", "proved-infeasible"),))


class Checkers:
    """The two checkers, the files that they are run on, and a folder that keeps the files of each failure."""

    def __init__(self, unitshop: Path, verify: Path, scratch: Path, keep: Path) -> None:
        self.unitshop, self.verify, self.keep = unitshop, verify, keep
        self.instance, self.solution = scratch / "instance.json", scratch / "solution.json"
        self.failures = 0

    def fail(self, message: str) -> None:
        self.failures += 1
        folder = self.keep / str(self.failures)
        shutil.copytree(self.instance.parent, folder)
        print(f"{folder}: {message[:2000]}", file=sys.stderr)
        if self.failures == 20:
            sys.exit("Stopped after 20 failures.")


class Comparison(Checkers):
    def __init__(self, unitshop: Path, verify: Path, scratch: Path, keep: Path) -> None:
        super().__init__(unitshop, verify, scratch, keep)
        self.seen: Counter[tuple[str, str]] = Counter()

    def solve(self, instance: Json) -> str:
        self.instance.write_text(json.dumps(instance))
        command: list[str | Path] = [self.unitshop, "solve", self.instance, "-o", self.solution, "--time-limit", "60"]
        self.solution.unlink(missing_ok=True)
        code = subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode
        if code not in (0, 1) or not self.solution.exists():  # It is 1 for a proof that there is no schedule.
            self.fail(f"the solver ended with status {code}")
            sys.exit(1)
        return self.solution.read_text()

    def judge(self, instance: Json, solution: Json) -> tuple[Outcome, Outcome]:
        """What the C++ says, and what the extracted checker says."""
        self.instance.write_text(json.dumps(instance))
        self.solution.write_text(json.dumps(solution))
        theirs = outcome_of([self.unitshop, "check", self.instance, self.solution, "--certificate-only", "--json"])
        return theirs, outcome_of([self.verify, self.instance, self.solution])

    def compare(self, instance: Json, solution: Json) -> Outcome:
        theirs, proved = self.judge(instance, solution)
        if theirs != proved:
            self.fail(f"the C++ gives {theirs}, the extracted checker {proved}")
        self.seen[solution.get("certificate", {}).get("kind", "none"), proved.verdict] += 1
        return proved

    def confirm(self, instance: Json, case: Json | None = None) -> str:
        """Both checkers must accept the solver's answer, and find what the reference `case` says, if there is one."""
        solution = self.solve(instance)
        proved = self.compare(instance, json.loads(solution))
        if proved.code != 0:
            self.fail(f"the solver's answer is {proved.verdict}")
        elif case is not None and not is_as_expected(proved.objective, case):
            self.fail(f"the reference optimum is {case['optimum']}, not {proved.objective}")
        return solution

    def run(self, rng: Random, family: Family, cases: list[Json], instances: int, spoiled: int) -> None:
        print(f"{family.name}: {len(cases)} reference cases, {instances} random instances, {spoiled} spoiled")
        solved = [(case["instance"], self.confirm(case["instance"], case)) for case in cases]
        for instance in [family.instance(rng) for _ in range(instances)]:
            solved.append((instance, self.confirm(instance)))

        by_kind: dict[str, list[tuple[str, str]]] = {}
        for instance, text in solved:
            if len(text) <= LONGEST_TO_SPOIL and (kind := json.loads(text)["certificate"]["kind"]) in family.kinds:
                by_kind.setdefault(kind, []).append((json.dumps(instance), text))
        for _ in range(spoiled):
            instance, solution = map(json.loads, rng.choice(rng.choice(list(by_kind.values()))))
            family.spoil(rng, instance, solution)
            self.compare(instance, solution)
        self.summarise(family)

    def try_cuts_and_the_recursion(self, rng: Random, trials: int) -> None:
        """Few spoiled solutions keep all the rules of these, so they also get trials of their own."""
        bounds: Counter[str] = Counter()
        while self.seen.total() < trials:
            instance = invent.instance(rng) | {"preemption": "integer"}
            certificate = invent.certificate(rng, instance)
            if keys := {key for key in ("cuts", "order", "below") if certificate["kind"] == "load-tree" and key in certificate}:
                late = {"completion": [100] * len(instance["jobs"]), "certificate": certificate}
                if self.compare(instance, late).lower_bound is not None:
                    bounds.update(keys)
        if self.failures or min(bounds[key] for key in ("cuts", "order", "below")) < FEWEST_OF_EACH:
            sys.exit(f"{self.failures} failures. The bounds that were compared, by key: {dict(bounds)}.")
        print(f"The checkers agree on {trials} random load trees. The bounds that were compared, by key: {dict(bounds)}.")
        self.seen.clear()

    def try_restating(self, rng: Random, instances: int) -> None:
        """Breaks alone, and free preemption with steps: the solver's own certificate, and random ones."""
        bounds: Counter[str] = Counter()
        for _ in range(instances):
            instance = availability.restatable(rng)
            solution = json.loads(self.confirm(instance))
            for _ in range(3):
                certificate = invent.certificate(rng, instance | {"preemption": "integer"})
                other = {"schedule": solution["schedule"], "certificate": certificate | {"version": 3, "restated": True}}
                if self.compare(instance, other).lower_bound is not None:
                    bounds["breaks" if "breaks" in instance else "free preemption"] += 1
        if self.failures or min(bounds["breaks"], bounds["free preemption"]) < FEWEST_OF_EACH:
            sys.exit(f"{self.failures} failures. The restated bounds that were compared: {dict(bounds)}.")
        print(f"The checkers agree on {instances} restated instances. The bounds that were compared: {dict(bounds)}.")
        self.seen.clear()

    def try_limits(self) -> None:
        """The greatest exponents, and comparisons on either side of the extracted checker's greatest precision."""
        for instance in exponentials.extremes():
            self.confirm(instance)
        if (late := self.compare(*exponentials.past_the_limit()).verdict) != "bad input":
            self.fail(f"a deadline past the limit on exponents is {late}")
        for digits, verdict in ((60_000, "optimal"), (63_000, "unproved")):
            theirs, proved = self.judge(*exponentials.bound_near_e(digits))
            if (theirs.verdict, proved.verdict) != ("optimal", verdict):
                self.fail(f"with {digits} digits the C++ gives {theirs}, the extracted checker {proved}")

    def summarise(self, family: Family) -> None:
        print(f"{'certificate':12}" + "".join(f"{verdict:>18}" for verdict in VERDICTS))
        for kind in dict.fromkeys((*invent.KINDS, *family.kinds, "none")):
            print(f"{kind:12}" + "".join(f"{self.seen[kind, verdict]:18}" for verdict in VERDICTS))
        if self.failures:
            sys.exit(f"{self.failures} failures.")
        wanted = [*product(family.kinds, COMMON_VERDICTS), *family.also]
        if rare := [pair for pair in wanted if self.seen[pair] < FEWEST_OF_EACH]:
            sys.exit(f"Too few trials reached {rare}.")
        print(f"The checkers agree on all {self.seen.total()} solutions.")
        self.seen.clear()


def read_cases(file: Path) -> list[Json]:
    return [json.loads(line) for line in file.read_text().splitlines()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("unitshop", type=Path)
    parser.add_argument("verify", type=Path, help="the extracted checker")
    parser.add_argument("cases", type=Path, help="the reference cases; those for availability and waiting lie beside them")
    parser.add_argument("keep", type=Path, help="a folder, emptied first, for the files of each failure")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--instances", type=int, default=200, help="random instances beside the reference cases")
    parser.add_argument("--spoiled", type=int, default=3000,
                        help="F5 and F6 get half as many again, of both, and availability a fifth")
    parser.add_argument("--only-availability", action="store_true")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    rng = Random(arguments.seed)
    cases = read_cases(arguments.cases)
    days = [case for name in ("availability", "waiting") for case in read_cases(arguments.cases.with_name(f"{name}-cases.jsonl"))]
    irrational = [case for case in cases if case["instance"]["objective"]["type"] in exponentials.TYPES]
    rational = [case for case in cases if case not in irrational]

    shutil.rmtree(arguments.keep, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        comparison = Comparison(arguments.unitshop, arguments.verify, Path(scratch), arguments.keep)
        if not arguments.only_availability:
            comparison.run(rng, RATIONAL, rational, arguments.instances, arguments.spoiled)
            comparison.try_cuts_and_the_recursion(Random(arguments.seed), 250)
            comparison.try_restating(Random(arguments.seed), 80)
            comparison.try_limits()
            comparison.run(rng, EXPONENTIAL, irrational, arguments.instances // 2, arguments.spoiled // 2)
        comparison.run(rng, AVAILABILITY, days, arguments.instances // 5, arguments.spoiled // 5)


if __name__ == "__main__":
    main()
