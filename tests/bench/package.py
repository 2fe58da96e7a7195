"""package.py UNITSHOP [--quick]: the Python package beside the command.

It builds the package, optimised, into the folder of UNITSHOP. That needs micromamba.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import print_header, print_row, run

ROOT = Path(__file__).resolve().parents[2]

# It prints the objective, and the CPU seconds from after the import.
SCRIPT = """import sys, time, unitshop as us
began, file = time.process_time(), sys.argv[1]
print(us.solve({instance}, build_schedule={schedule}).objective, time.process_time() - began)"""
INSTANCES = {
    "read from the file": "us.read_instance(file)",
    "made of Job objects": "us.Instance(machines=20, objective='F2', "
                           "jobs=[us.Job(weight=int(line)) for line in open(file + '.weights')])",
}


def installed(folder: Path) -> list[str]:
    """The command that starts a Python which has the package."""
    subprocess.run([ROOT / "tools/conda", "python"], check=True)
    python = ROOT / "build/python/bin/python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--no-build-isolation", "--no-index", "--upgrade",
                    "--root-user-action=ignore", f"--config-settings=build-dir={folder}/wheel", "--target",
                    folder / "package", ROOT], check=True)
    return ["env", f"PYTHONPATH={folder}/package", str(python)]


def compare(binary: Path, python: list[str], jobs: int) -> None:
    print_header(f"The Python package: F2 at {jobs:,} × 20, CPU seconds, best of five", "schedule", "instance",
                 "command", "the calls", "with Python's start and the import")
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "instance.json")
        weights = [1 + j * 7919 % 100 for j in range(jobs)]
        listed = ", ".join(f'{{"weight": {weight}}}' for weight in weights)
        file.write_text(f'{{"machines": 20, "objective": "F2", "jobs": [{listed}]}}')
        Path(f"{file}.weights").write_text("\n".join(map(str, weights)))
        optimum = run(binary, "solve", file, "--no-schedule", "--json").json()["objective"]
        for schedule in False, True:
            # Without --json the command prints a few lines only, as the scripts do.
            command = run(binary, "solve", file, *([] if schedule else ["--no-schedule"]), repeats=5).cpu_seconds
            for source, instance in INSTANCES.items():
                done = run(*python, "-c", SCRIPT.format(instance=instance, schedule=schedule), file, repeats=5)
                objective, calls = done.output.decode().split()
                if objective != optimum:
                    raise SystemExit("the package and the command disagree")
                print_row(["yes" if schedule else "no", source, f"{command:.2f}",
                           *(f"{took:.2f} ({took / command:.1f}×)" for took in (float(calls), done.cpu_seconds))])


if __name__ == "__main__":
    if shutil.which("micromamba"):
        command_path = Path(sys.argv[1]).resolve()
        compare(command_path, installed(command_path.parent), 30_000 if "--quick" in sys.argv else 100_000)
    else:
        print("\nThe Python package was not measured, as there is no micromamba to install what builds it.")
