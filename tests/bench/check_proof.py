"""Times `check-proof` beside viprchk, on proofs that exact SCIP writes. Fails unless both accept each.

viprchk, of scipopt/vipr, is not installed by us: give its path. It refuses the `weak` steps that come with SCIP's cuts
and conflicts, so those are turned off.
"""

from __future__ import annotations

import argparse
import random
import subprocess
import tempfile
from pathlib import Path

from measure import Run, print_header, print_row, run

SCIP = Path(__file__).resolve().parents[2] / "build/solvers/bin/scip"
SETTINGS = ("exact enable TRUE", "presolving maxrounds 0", "separating maxrounds 0", "separating maxroundsroot 0",
            "conflict enable FALSE", "heuristics emphasis off", "branching pscost priority 100000")
ROWS = 4
COLUMNS = (13, 17, 20, 25)  # They give proofs of about 0.1, 1, 10 and over 100 MB.
LEAST_BYTES_TIMED = 10_000_000  # A smaller proof is checked several times, since the clock is coarse.


def market_split(columns: int) -> str:
    """Binaries that are to halve several sums at once. Its bounds are weak, so each column makes the tree far larger."""
    draw = random.Random(1)
    costs = " + ".join(f"{draw.randint(1, 9)} x{k}" for k in range(columns))
    lines = ["Minimize", f" cost: {costs}", "Subject To"]
    for _ in range(ROWS):
        sizes = [draw.randint(1, 99) for _ in range(columns)]
        lines.append(" + ".join(f"{size} x{k}" for k, size in enumerate(sizes)) + f" = {sum(sizes) // 2}")
    return "\n".join([*lines, "Binaries", *(f" x{k}" for k in range(columns)), "End", ""])


def proof_of(folder: Path, columns: int) -> Path:
    """SCIP is let finish. The bound of a search that is cut short is often proved early, and viprchk stops there."""
    model, proof = folder / f"split-{columns}.lp", folder / f"split-{columns}.vipr"
    if not proof.exists():
        model.write_text(market_split(columns))
        settings = [*SETTINGS, f"certificate filename {proof.name}"]
        commands = " ".join(f"set {setting}" for setting in settings) + f" read {model.name} optimize quit"
        subprocess.run([SCIP, "-q", "-c", commands], cwd=folder, check=True)
    return proof


def timed(times: int, *command: str | Path) -> Run:
    return run("sh", "-c", f'for _ in $(seq {times}); do "$@"; status=$?; done; exit $status', "sh", *command)


def compare(unitshop: Path, viprchk: Path, proof: Path) -> None:
    size = proof.stat().st_size
    times = max(1, LEAST_BYTES_TIMED // size)
    ours, theirs = timed(times, unitshop, "check-proof", proof), timed(times, viprchk, proof)
    if ours.status != 0 or theirs.status != 0:
        raise SystemExit(f"{proof.name}: check-proof ended with {ours.status}, and viprchk with {theirs.status}")
    print_row([proof.stem, f"{size / 1e6:.2g} MB" if size < 1e7 else f"{size / 1e6:.0f} MB",
               *(f"{one.cpu_seconds / times:.3f} s, {one.peak_bytes / 1e6:.0f} MB" for one in (ours, theirs)),
               f"{theirs.cpu_seconds / ours.cpu_seconds:.1f}×"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("unitshop", type=Path)
    parser.add_argument("viprchk", type=Path)
    parser.add_argument("proofs", type=Path, nargs="*", help="further proofs to time")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep SCIP's proofs there, and use them again")
    parser.add_argument("--quick", action="store_true", help="leave out the largest")
    arguments = parser.parse_args()
    print_header("VIPR proofs: CPU time and peak memory", "Proof", "Size", "check-proof", "viprchk", "Ratio")
    with tempfile.TemporaryDirectory() as scratch:
        for columns in COLUMNS[:-1] if arguments.quick else COLUMNS:
            compare(arguments.unitshop, arguments.viprchk, proof_of(arguments.keep or Path(scratch), columns))
    for proof in arguments.proofs:
        compare(arguments.unitshop, arguments.viprchk, proof)


if __name__ == "__main__":
    main()
