"""Runs clang-tidy on every C++ source in the repository. The argument is a build folder that Clang configured.

Most of the time goes on system headers, so it runs on the folder's unity files, each of which includes many sources.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def findings(arguments: list[str]) -> str:
    done = subprocess.run(["clang-tidy-19", "--quiet", *arguments], capture_output=True, text=True, check=False)
    return "" if done.returncode == 0 else f"{done.stdout}{done.stderr}"


def main(build: Path) -> None:
    units = [entry["file"] for entry in json.loads((build / "compile_commands.json").read_text())]
    included = [source for unit in units for source in re.findall(r'#include "(.*\.cpp)"', Path(unit).read_text())]
    covered = {Path(source).resolve() for source in units + included}
    sources = subprocess.check_output(["git", "ls-files", "*.cpp"], text=True).splitlines()
    runs = [["-p", str(build), unit] for unit in units]
    for source in sources:
        if Path(source).resolve() not in covered:
            standard = "-std=c++17" if "lemon" in source else "-std=c++20"  # LEMON's headers predate C++20.
            runs.append([source, "--", standard, "-Iinclude"])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit("".join(pool.map(findings, runs)) or 0)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
