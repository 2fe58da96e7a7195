"""Gives both checkers proofs in the format VIPR, as they were written and with seeded changes.

prover.py writes them, about random programs and about the period models of random instances. So does SCIP, if
tools/conda has installed it.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from fractions import Fraction
from pathlib import Path
from random import Random

import availability
import invent
from invent import Json
from prover import Program, Terms, prove

SCIP = Path(__file__).resolve().parents[2] / "build/solvers/bin/scip"
REFUSED = "refused"
SWAPS = {"L": "GEU", "G": "LE", "E": "LG", "U": "L", "lin": ["rnd"], "rnd": ["lin"], "asm": ["sol", "lin 0"],
         "sol": ["asm", "lin 0"], "min": ["max"], "max": ["min"], "OBJ": ["0"], "infeas": ["range 0 inf"]}


def program(rng: Random) -> Program:
    count = rng.randint(1, 4)

    def terms() -> Terms:
        return {index: invent.number(rng, -4, 4) for index in rng.sample(range(count), rng.randint(1, count))}

    return Program([f"x{index}" for index in range(count)],
                   [(rng.randint(-3, 0), rng.randint(0, 4)) for _ in range(count)], terms(),
                   [(terms(), rng.choice("LLGGE"), invent.number(rng, -3, 3)) for _ in range(rng.randint(1, 3))],
                   maximises=rng.random() < 0.5)


def period_model(mps: str) -> Program:
    """All its columns are binary, but for the first, which is 1."""
    names: dict[str, int] = {}
    senses: dict[str, str] = {}
    sides: dict[str, int] = defaultdict(int)
    terms: dict[str, Terms] = defaultdict(dict)
    section = ""
    for line in mps.splitlines():
        words = line.split()
        if not line.startswith(" "):
            section = words[0]
        elif section == "ROWS" and words[0] != "N":
            senses[words[1]] = words[0]
        elif section == "COLUMNS" and "'MARKER'" not in words:
            value = Fraction(words[2])
            terms[words[1]][names.setdefault(words[0], len(names))] = int(value) if value.denominator == 1 else value
        elif section == "RHS":
            sides[words[1]] = int(words[2])
    return Program(list(names), [(int(name == "one_periods"), 1) for name in names], terms["cost"],
                   [(terms[row], sense, sides[row]) for row, sense in senses.items()])


def instance(rng: Random, most_jobs: int) -> Json:
    made = availability.instance(rng) if rng.random() < 0.6 else invent.instance(rng)
    is_unbroken_day = "breaks" in made and (made["shop"], made["preemption"]) == ("parallel", "none")
    has_model = made["preemption"] != "any" and "max_wait" not in made and not is_unbroken_day
    is_small = 1 < len(made["jobs"]) <= most_jobs and made["machines"] <= most_jobs - 2
    return made if has_model and is_small else instance(rng, most_jobs)


def spoiled(rng: Random, proof: str) -> str:
    """One line is changed, mostly of the claim, the solutions or the steps."""
    lines = proof.splitlines()
    claim = next(k for k, line in enumerate(lines) if line.startswith("RTP"))
    place = rng.choice((claim, rng.randrange(len(lines)), *rng.choices(range(claim, len(lines)), k=4)))
    words = lines[place].split()
    k = rng.randrange(len(words))
    if words[k] in SWAPS:
        words[k] = rng.choice(SWAPS[words[k]])
    elif words[k] == "-1" and words[k - 1] == "}":
        words[k] = str(rng.randrange(len(lines)))
    elif re.fullmatch(r"-?\d+(/\d+)?", words[k]):
        value = Fraction(words[k])
        words[k] = str(rng.choice((value + 1, value - 1, value + 1, value - 1, value / 2, -value, 0)))
    elif words[0] == "RTP" and len(words) == 4:
        words[2:] = rng.choice((["-inf", words[3]], [words[2], "inf"]))
    else:
        return spoiled(rng, proof)
    return "\n".join([*lines[:place], " ".join(words), *lines[place + 1:], ""])


def value_in(report: Json, key: str) -> Fraction | None:
    return None if report.get(key) is None else Fraction(report[key])


class Comparison:
    def __init__(self, unitshop: Path, verify: Path, scratch: Path, keep: Path) -> None:
        self.unitshop, self.verify, self.scratch, self.keep = unitshop, verify, scratch, keep
        self.instance, self.proof = scratch / "instance.json", scratch / "proof.vipr"
        self.verdicts: Counter[tuple[str, str]] = Counter()

    def require(self, holds: bool, *findings: object) -> None:
        if not holds:
            shutil.copytree(self.scratch, self.keep)
            sys.exit(f"The checkers differ on the files in {self.keep}: {findings}")

    def report(self, *words: str | Path) -> Json:
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        self.require(done.returncode in (0, 1, 2, 4), words, done.stderr)
        said: Json = json.loads(done.stdout, parse_float=Fraction) if done.stdout else {"verdict": REFUSED}
        return said | {"code": done.returncode, "error": done.stderr}

    def on_program(self, proof: str) -> str:
        """A file that is both false and malformed may be called either."""
        self.proof.write_text(proof)
        ours = self.report(self.unitshop, "check-proof", self.proof, "--json")
        theirs = self.report(self.verify, self.proof)
        if ours["code"] not in (1, 2) or theirs["code"] not in (1, 2):
            end = "upper" if ours.get("maximises") else "lower"
            self.require((ours["verdict"], ours["code"], value_in(ours, "best"), value_in(ours, end)) ==
                         (theirs["verdict"], theirs["code"], value_in(theirs, "objective"),
                          value_in(theirs, f"{end}_bound")), ours, theirs)
        self.verdicts["programs", ours["verdict"]] += 1
        return str(ours["verdict"])

    def on_instance(self, proof: str) -> Json:
        """The extracted checker may take a program that the command refuses, if it is true of the instance."""
        self.proof.write_text(proof)
        ours = self.report(self.unitshop, "check", self.instance, self.proof, "--certificate-only", "--json")
        theirs = self.report(self.verify, self.instance, self.proof)
        if ours["code"] in (0, 4):
            self.require(all(ours[key] == theirs[key] for key in ("verdict", "code")) and
                         all(value_in(ours, key) == value_in(theirs, key) for key in ("objective", "lower_bound")),
                         ours, theirs)
        self.verdicts["instances", ours["verdict"]] += 1
        return theirs

    def try_program(self, rng: Random, changes: int) -> None:
        proof = prove(program(rng), rng)
        self.require(self.on_program(proof) in ("optimal", "proved-infeasible"), "a true proof is not accepted")
        for _ in range(changes):
            self.on_program(spoiled(rng, proof))

    def export(self, problem: Json, name: str) -> Path:
        self.instance.write_text(json.dumps(problem))
        subprocess.run([self.unitshop, "export", self.instance, "--model", "periods", "-o", self.scratch / name],
                       check=True, capture_output=True)
        return self.scratch / name

    def try_instance(self, rng: Random, proof: str, changes: int) -> None:
        theirs = self.on_instance(proof)
        ours = self.report(self.unitshop, "check", self.instance, self.proof, "--certificate-only", "--verified", "--json")
        solved = self.report(self.unitshop, "solve", self.instance, "--json")
        self.require(ours["code"] == 0 and ours["verified"] and
                     value_in(solved, "objective") == value_in(theirs, "objective"), ours, theirs, solved)
        for _ in range(changes):
            changed = spoiled(rng, proof)
            self.on_program(changed)
            self.on_instance(changed)

    def try_own_proof(self, rng: Random, changes: int) -> None:
        model = period_model(self.export(instance(rng, 4), "model.mps").read_text())
        proof = prove(model, rng)
        self.try_instance(rng, proof, changes)
        if "RTP infeas" not in proof:
            # True proofs of other programs: with a row added, and with one cost changed.
            for other in (Program(model.names, model.ranges, model.objective, [*model.rows, ({1: 1}, "L", 0)]),
                          Program(model.names, model.ranges, model.objective | {1: 1}, model.rows)):
                theirs = self.on_instance(prove(other, rng))
                self.require((theirs["verdict"], theirs["lower_bound"]) == ("unproved", None), theirs)

    def try_scip(self, rng: Random, changes: int) -> None:
        model = self.export(instance(rng, 6), "model.lp")
        subprocess.run([SCIP, "-q", "-c", "set exact enable TRUE set presolving maxrounds 0 set certificate filename "
                        f"{self.proof.name} read {model.name} optimize quit"], cwd=self.scratch, check=True,
                       capture_output=True)
        self.try_instance(rng, self.proof.read_text(), changes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("unitshop", type=Path)
    parser.add_argument("verify", type=Path, help="the extracted checker")
    parser.add_argument("keep", type=Path, help="a folder, emptied first, for the files of the first failure")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=20, help="random programs, and instances for each prover")
    arguments = parser.parse_args()
    rng = Random(arguments.seed)
    shutil.rmtree(arguments.keep, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        comparison = Comparison(arguments.unitshop, arguments.verify, Path(scratch), arguments.keep)
        for _ in range(arguments.count):
            comparison.try_program(rng, 12)
        for _ in range(arguments.count):
            comparison.try_own_proof(rng, 2)
        for _ in range(arguments.count if SCIP.exists() else 0):
            comparison.try_scip(rng, 2)
    for subject in "programs", "instances":
        counts = {verdict: comparison.verdicts[subject, verdict]
                  for verdict in ("optimal", "proved-infeasible", "unproved", "false-claim", REFUSED)}
        print(f"The checkers agree on proofs about {subject}: {counts}")
        if not all(counts[verdict] for verdict in ("optimal", "false-claim", REFUSED)):
            sys.exit("The changes are too mild or too harsh: a common verdict never came up.")
    if not SCIP.exists():
        print("SCIP is not installed, so none of its proofs was tried.")


if __name__ == "__main__":
    main()
