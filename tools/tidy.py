"""tidy.py BUILD [--binding]: runs clang-tidy on every C++ source in the repository, after configuring that build folder.

Much of the time goes on parsing headers, so it runs on the folder's unity files, each of which includes many sources. The
Python binding has a build of its own. With --binding, BUILD is that one, and nothing else is checked.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def findings(arguments: list[str]) -> str:
    command = [str(ROOT / "build/tidy/bin/clang-tidy"), "--quiet", "--config-file=.clang-tidy",
               "--extra-arg=-Wno-unknown-warning-option", *arguments]  # The build may be GCC's.
    done = subprocess.run(command, capture_output=True, text=True, check=False, cwd=ROOT)
    return "" if done.returncode == 0 else f"{done.stdout}{done.stderr}"


def runs_outside_the_build(units: list[str]) -> list[list[str]]:
    included = [source for unit in units for source in re.findall(r'#include "(.*\.cpp)"', Path(unit).read_text())]
    covered = {Path(source).resolve() for source in units + included}
    sources = subprocess.check_output(["git", "ls-files", "*.cpp", ":!src/python"], text=True, cwd=ROOT).splitlines()
    # LEMON's headers predate C++20.
    return [[source, "--", "-std=c++17" if "lemon" in source else "-std=c++20", "-Iinclude"]
            for source in sources if (ROOT / source).resolve() not in covered]


def main(build: Path, binding: bool) -> None:
    subprocess.run([ROOT / "tools/conda", "tidy"], check=True)
    if not binding:  # clang-tidy cannot read the headers that another version of Clang has precompiled.
        subprocess.run(["cmake", "-S", ROOT, "-B", build, "--log-level=WARNING", "-DCMAKE_UNITY_BUILD=ON",
                        "-DUNITSHOP_TESTS=ON", "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_CXX_COMPILER=clang++-19",
                        "-DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON", "-G", "Ninja"], check=True)
    units = [entry["file"] for entry in json.loads((build / "compile_commands.json").read_text())]
    runs = [["-p", str(build), unit] for unit in units if not binding or "/_core.dir/" in unit]
    if not runs:
        sys.exit(f"{build} has nothing to check")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit("".join(pool.map(findings, runs + ([] if binding else runs_outside_the_build(units)))) or 0)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:] == ["--binding"])
