"""An exact solver for tiny integer programs that writes proofs in the format VIPR, with every kind of step.

It solves no linear program. It tightens bounds row by row, and splits a variable's range when that is stuck.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor
from random import Random

Number = int | Fraction
Terms = dict[int, Number]
# By variable and sign: the greatest value of sign * variable, and the number of the row that says so.
Box = dict[tuple[int, int], tuple[int, int]]


@dataclass
class Program:
    """Every variable lies in its range, and is declared an integer unless that fixes it."""

    names: list[str]
    ranges: list[tuple[int, int]]
    objective: Terms
    rows: list[tuple[Terms, str, Number]]
    maximises: bool = False


def listed(terms: Terms) -> str:
    return " ".join([str(len(terms)), *(f"{index} {factor}" for index, factor in terms.items())])


def sign_of(factor: Number) -> int:
    return 1 if factor > 0 else -1


class Improved(Exception):
    """The search has found a better point, and starts again."""


class Prover:
    def __init__(self, program: Program, rng: Random) -> None:
        self.program, self.rng = program, rng
        self.sign = 1 if program.maximises else -1
        self.gain = {index: self.sign * factor for index, factor in program.objective.items() if factor}
        self.integers = [index for index, (low, high) in enumerate(program.ranges) if low < high]
        self.points: list[Terms] = []
        self.lines: list[str] = []
        # Each says that its terms are at least its side, and is the given multiple of the row with the given number.
        self.floors: list[tuple[Terms, Number, int, int]] = []

    def add(self, text: str, reason: str = "") -> int:
        self.lines.append(f"r{len(self.lines)} {text}" + (reason and f" {{ {reason} }} -1"))
        return len(self.lines) - 1

    def best(self) -> Number:
        return sum(factor * self.points[-1].get(index, 0) for index, factor in self.gain.items())

    def goal(self) -> str:
        return f"{'L' if self.program.maximises else 'G'} {self.sign * self.best()} OBJ" if self.points else "G 1 0"

    def bound(self, box: Box, index: int, sign: int, most: int, reason: str) -> Box:
        row = self.add(f"{'L' if sign > 0 else 'G'} {sign * most} 1 {index} 1", reason)
        return box | {(index, sign): (most, row)}

    def against(self, box: Box, terms: Terms, scale: Number = 1) -> Terms:
        """The multipliers of the bounds that cancel `terms` in a row that says "at least"."""
        return {box[index, sign_of(factor)][1]: -factor * scale for index, factor in terms.items()}

    def refute(self, box: Box, terms: Terms, row: Terms) -> int:
        if self.rng.random() < 0.5:
            return self.add("G 1 0", f"lin {listed(row | self.against(box, terms))}")
        rows = [(index, sign_of(factor), *box[index, sign_of(factor)]) for index, factor in terms.items()]
        local = [f"{'U' if sign > 0 else 'L'} {index} {row} {sign * most}" for index, sign, most, row in rows
                 if row >= 2 * len(self.program.names)]
        return self.add("G 1 0", f"lin weak {{ {len(local)} {' '.join(local)} }} {listed(row)}")

    def search(self, box: Box) -> int:
        """The number of a row that dominates the goal, under the assumptions of `box`."""

        def greatest(terms: Terms) -> Number:
            return sum(factor * sign_of(factor) * box[index, sign_of(factor)][0] for index, factor in terms.items())

        before = None
        while before is not box:
            before = box
            for terms, side, row, multiple in self.floors:
                slack = greatest(terms) - side
                if slack < 0:
                    return self.refute(box, terms, {row: multiple})
                for index, factor in terms.items():
                    sign = sign_of(factor)
                    most = floor(Fraction(slack, factor * sign)) - box[index, sign][0]
                    if most < box[index, -sign][0]:
                        others = self.against(box, {k: f for k, f in terms.items() if k != index}, Fraction(1, factor))
                        reason = f"rnd {listed({row: Fraction(multiple, factor)} | others)}"
                        box = self.bound(box, index, -sign, most, reason)
        if self.points and greatest(self.gain) <= self.best():
            return self.add(self.goal(), f"lin {listed(self.against(box, self.gain, -self.sign))}")
        return self.split(box)

    def split(self, box: Box) -> int:
        variables = range(len(self.program.names))
        index = next((k for k in variables if box[k, 1][0] > -box[k, -1][0]), None)
        if index is None:
            self.points.append({k: box[k, 1][0] for k in variables if box[k, 1][0]})
            raise Improved
        middle = ceil(Fraction(box[index, 1][0] - box[index, -1][0], 2))
        cases = []
        for sign, most in (-1, -middle), (1, middle - 1):
            case = self.bound(box, index, sign, most, "asm")
            cases.append(f"{self.search(case)} {case[index, sign][1]}")
        return self.add(self.goal(), f"uns {' '.join(self.rng.sample(cases, 2))}")

    def attempt(self) -> str:
        program = self.program
        box: Box = {}
        self.lines, self.floors = [], []
        for index, (low, high) in enumerate(program.ranges):
            box = self.bound(self.bound(box, index, -1, -low, ""), index, 1, high, "")
        rows = [self.add(f"{sense} {side} {listed(terms)}") for terms, sense, side in program.rows]
        stated = len(self.lines)
        for row, (terms, sense, side) in zip(rows, program.rows):
            for sign, half in (1, "G"), (-1, "L"):
                if sense in (half, "E"):  # An equation cannot be rounded, but its halves can.
                    own = row if sense == half else self.add(f"{half} {side} {listed(terms)}", f"lin 1 {row} 1")
                    self.floors.append(({k: sign * a for k, a in terms.items() if a}, sign * side, own, sign))
        if self.points:
            least = self.best() + all(k in self.integers and a.denominator == 1 for k, a in self.gain.items())
            row = self.add(f"{'G' if program.maximises else 'L'} {self.sign * least} OBJ", "sol")
            self.floors.append((self.gain, least, row, self.sign))
        self.search(box)
        count = len(program.names)
        return "\n".join([
            "% A comment may come first.", "VER 1.1", f"VAR {count}", *program.names,
            " ".join(map(str, ["INT", len(self.integers), *self.integers])),
            f"OBJ {'max' if program.maximises else 'min'}", listed(program.objective),
            f"CON {stated} {2 * count}", *self.lines[:stated],
            "RTP range {0} {0}".format(self.sign * self.best()) if self.points else "RTP infeas",
            f"SOL {len(self.points)}", *(f"s{k} {listed(point)}" for k, point in enumerate(self.points)),
            f"DER {len(self.lines) - stated}", *self.lines[stated:], ""])


def prove(program: Program, rng: Random) -> str:
    """A proof of the optimum, or that there is no solution."""
    prover = Prover(program, rng)
    while True:
        try:
            return prover.attempt()
        except Improved:
            continue
