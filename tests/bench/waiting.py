"""A limit on waiting: unitshop beside HiGHS and CP-SAT on the instances of `generate --availability --max-wait`. Prints a
Markdown table, and fails if the answers contradict each other."""

from __future__ import annotations

import argparse
import json
import resource
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import measure
from search import python_with_highs

MODELS = Path(__file__).parent / "peers/waiting_models.py"
OBJECTIVES = ("F1", "tardiness", "late-jobs", "makespan")
WAITS = (0, 2)
SIZES = {"40x5": (40, 5), "120x8": (120, 8)}
MODEL = "runs"  # At 40 × 5 the two are close, and at 120 × 8 the other is far larger.


@dataclass(frozen=True)
class Proof:
    cpu_seconds: float
    cost: int | None  # None if there is no schedule.


def show(proofs: list[Proof | None]) -> str:
    return ", ".join(f"{proof.cpu_seconds:.{3 if proof.cpu_seconds < 1 else 1}f}" if proof else "unproved" for proof in proofs)


def python_with_cp_sat(folder: Path) -> Path | None:
    if not folder.exists() and shutil.which("micromamba"):
        subprocess.check_call(["micromamba", "create", "-q", "-y", "-p", folder, "-c", "conda-forge", "ortools-python"])
    return folder / "bin/python" if folder.exists() else None


def our_proof(binary: Path, file: Path, seconds: float) -> tuple[Proof | None, int]:
    """The whole process, without the search for a compact plan. Also when the schedule ends, or 0."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = subprocess.run([str(binary), "solve", str(file), "--json", "--no-schedule", f"--time-limit={seconds}"],
                         stdout=subprocess.PIPE, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    used = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    answer = json.loads(run.stdout)
    proof = Proof(used, int(answer["objective"]) if "objective" in answer else None)
    return proof if answer["status"] in ("optimal", "infeasible") else None, max(map(int, answer.get("completion", [0])))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the unitshop command")
    parser.add_argument("--quick", action="store_true", help="a smoke run on small instances, with one seed")
    parser.add_argument("--sizes", nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--seeds", type=int, nargs="+", default=[11, 12, 13])
    parser.add_argument("--seconds", type=float, default=60, help="the wall time allowed for our proof (60)")
    parser.add_argument("--peer-seconds", type=float, default=60, help="the CPU time allowed for a peer's (60)")
    parser.add_argument("--no-peer", action="store_true", help="do not run HiGHS or CP-SAT")
    parser.add_argument("--peer-python", type=Path, help="a Python with highspy, in place of conda-forge's")
    parser.add_argument("--cp-sat-python", type=Path, help="one with ortools, likewise")
    arguments = parser.parse_args()
    binary: Path = arguments.binary.resolve()
    found = {} if arguments.no_peer else {"highs": arguments.peer_python or python_with_highs(binary.parent / "highspy"),
                                          "cp-sat": arguments.cp_sat_python or python_with_cp_sat(binary.parent / "ortools")}
    peers = {peer: python for peer, python in found.items() if python}
    sizes = [(10, 3)] if arguments.quick else [SIZES[name] for name in arguments.sizes]

    measure.print_header("A limit on waiting: CPU seconds to a proof, for each seed", "objective", "jobs × machines",
                         "max_wait", "unitshop", *peers)
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "instance.json")
        for jobs, machines, objective, wait in ((*size, name, wait) for size in sizes for name in OBJECTIVES for wait in WAITS):
            proofs: dict[str, list[Proof | None]] = {name: [] for name in ("unitshop", *peers)}
            for seed in arguments.seeds[:1 if arguments.quick else None]:
                file.write_bytes(subprocess.check_output([
                    str(binary), "generate", "--availability", f"--jobs={jobs}", f"--machines={machines}",
                    f"--objective={objective}", f"--max-wait={wait}", f"--seed={seed}"]))
                ours, end = our_proof(binary, file, arguments.seconds)
                proofs["unitshop"].append(ours)
                for peer, python in peers.items():
                    # The peers are told when our schedule ends. That is far sooner than is safe in general.
                    run = measure.run(python, MODELS, peer, file, str(end + machines if end else 2 * (jobs + machines)),
                                      str(arguments.peer_seconds), MODEL)
                    theirs = Proof(**run.json()) if run.status < 128 else None
                    if ours and theirs and ours.cost != theirs.cost:
                        raise SystemExit(f"{objective}, max_wait {wait}, seed {seed}: unitshop has {ours}, but {peer} has {theirs}")
                    proofs[peer].append(theirs)
            measure.print_row([objective, f"{jobs} × {machines}", str(wait), *map(show, proofs.values())])


if __name__ == "__main__":
    main()
