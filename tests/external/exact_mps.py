"""A reader of the MPS files that unitshop writes, in fractions. It shares no code with unitshop, so it can check it."""

from collections import defaultdict
from fractions import Fraction
from pathlib import Path

Point = dict[str, Fraction]


def values_in(file: Path) -> Point:
    """The values of the columns x_1, x_2, … in a witness, or in a file of HiGHS, SCIP or Cbc."""
    point: Point = {}
    for line in file.read_text().splitlines():
        words = line.split()
        for name, value in zip(words, words[1:]):
            if name.startswith("x_"):
                point.setdefault(name, Fraction(value))
    return point


class Model:
    def __init__(self, file: Path) -> None:
        self.terms: dict[str, Point] = defaultdict(dict)  # By row. The objective is the row "cost".
        self.integers: set[str] = set()
        self.low: Point = {}  # By row or column. A missing end is infinite.
        self.high: Point = {}
        section, is_integer = "", False
        for line in file.read_text().splitlines():
            words = line.split()
            if not line.startswith(" "):
                section = words[0]
            elif "'MARKER'" in words:
                is_integer = "'INTORG'" in words
            elif section == "COLUMNS":
                self.terms[words[1]][words[0]] = Fraction(words[2])
                self.integers |= {words[0]} if is_integer else set()
            else:
                self.read_limit(section, words)

    def read_limit(self, section: str, words: list[str]) -> None:
        if section == "ROWS":
            for ends, types in (self.low, "GE"), (self.high, "LE"):
                if words[0] in types:
                    ends[words[1]] = Fraction(0)
        elif section == "RHS":
            for ends in self.low, self.high:
                if words[1] in ends:
                    ends[words[1]] = Fraction(words[2])
        elif section == "RANGES":
            self.high[words[1]] = self.low[words[1]] + Fraction(words[2])
        elif words[0] in ("LO", "UP"):
            (self.low if words[0] == "LO" else self.high)[words[2]] = Fraction(words[3])

    def sum_of(self, row: str, point: Point) -> Fraction:
        return sum((factor * point.get(name, Fraction(0)) for name, factor in self.terms[row].items()), Fraction(0))

    def miss(self, point: Point) -> Fraction:
        """The most by which `point` misses a bound, a row or an integer."""
        values = {name: point.get(name, Fraction(0)) for name in self.terms["cost"]}
        values |= {row: self.sum_of(row, point) for row in self.terms}
        misses = [abs(values[name] - round(values[name])) for name in self.integers]
        misses += [low - values[name] for name, low in self.low.items()]
        misses += [values[name] - high for name, high in self.high.items()]
        return max([Fraction(0), *misses])


def fault_in(folder: Path) -> str | None:
    """What is wrong with smallest.sol as an answer to smallest.mps, by a margin that no tolerance explains."""
    model, answer, witness = Model(folder / "smallest.mps"), folder / "smallest.sol", folder / "witness.sol"
    status = " ".join(answer.read_text().lower().splitlines()[:2])
    denies = "infeasible" in status or "unbounded" in status
    if not witness.exists():
        return "breaks the model" if "optimal" in status and model.miss(values_in(answer)) > Fraction(1, 1000) else None
    if model.miss(values_in(witness)) > 0:
        return None
    if denies:
        return "denies a solution"
    best, given = model.sum_of("cost", values_in(witness)), model.sum_of("cost", values_in(answer))
    return "misses the optimum" if "optimal" in status and given - best > max(abs(given), Fraction(1)) / 1000 else None
