"""Runs clang-tidy on every C++ source in the repository. The argument is a build folder that Clang configured."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor


def findings(source: str) -> str:
    done = subprocess.run(["clang-tidy-19", "--quiet", "-p", sys.argv[1], source], capture_output=True, text=True, check=False)
    return "" if done.returncode == 0 else f"{source}:\n{done.stdout}{done.stderr}"


if __name__ == "__main__":
    sources = subprocess.check_output(["git", "ls-files", "*.cpp"], text=True).splitlines()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        report = "".join(pool.map(findings, sources))
    sys.exit(report or 0)
