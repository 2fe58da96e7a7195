"""package.py UNITSHOP [--quick]: the Python package beside the command, each as a whole process.

It builds the package, optimised, into the folder of UNITSHOP. That needs micromamba.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import print_header, print_row, run

ROOT = Path(__file__).resolve().parents[2]

# Each prints the objective. Their arguments are the instance's file, and whether to build the schedule.
FROM_FILE = """import sys, unitshop as us
print(us.solve(us.read_instance(sys.argv[1]), build_schedule=sys.argv[2] == "True").objective)"""
FROM_OBJECTS = """import sys, unitshop as us
jobs = [us.Job(weight=int(word)) for word in open(sys.argv[1] + ".weights")]
instance = us.Instance(machines=20, objective="F2", jobs=jobs)
print(us.solve(instance, build_schedule=sys.argv[2] == "True").objective)"""


def installed(folder: Path) -> list[str]:
    """The command that starts a Python which has the package."""
    subprocess.run([ROOT / "tools/conda", "python"], check=True)
    python = ROOT / "build/python/bin/python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--no-build-isolation", "--no-index", "--upgrade",
                    "--root-user-action=ignore", f"--config-settings=build-dir={folder}/wheel", "--target",
                    folder / "package", ROOT], check=True)
    return ["env", f"PYTHONPATH={folder}/package", str(python)]


def compare(binary: Path, python: list[str], jobs: int) -> None:
    print_header(f"The Python package: F2 at {jobs:,} × 20, CPU seconds, best of five", "schedule", "command",
                 "Python, from the file", "Python, from Job objects")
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
            ours = [run(*python, "-c", script, file, str(schedule), repeats=5) for script in (FROM_FILE, FROM_OBJECTS)]
            if any(done.output.decode().strip() != optimum for done in ours):
                raise SystemExit("the package and the command disagree")
            print_row(["yes" if schedule else "no", f"{command:.2f}",
                       *(f"{done.cpu_seconds:.2f} ({done.cpu_seconds / command:.1f}×)" for done in ours)])


if __name__ == "__main__":
    if shutil.which("micromamba"):
        command_path = Path(sys.argv[1]).resolve()
        compare(command_path, installed(command_path.parent), 30_000 if "--quick" in sys.argv else 100_000)
    else:
        print("\nThe Python package was not measured, as there is no micromamba to install what builds it.")
