"""What the benchmarks share: timing a whole process, and printing a table."""

from __future__ import annotations

import json
import shutil
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Run:
    """One finished process."""

    seconds: float
    cpu_seconds: float
    peak_bytes: int
    status: int
    output: bytes

    def json(self) -> dict[str, Any]:
        if self.status != 0:
            raise SystemExit(f"the command ended with status {self.status}")
        parsed: dict[str, Any] = json.loads(self.output)
        return parsed


def run(*command: str | Path, repeats: int = 1) -> Run:
    """The fastest of `repeats` runs. GNU time takes the measure, so that this process's memory is not counted."""
    runs: list[Run] = []
    for _ in range(repeats):
        with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile("r") as usage:
            start = time.perf_counter()
            timed = ["/usr/bin/time", "--quiet", "-f", "%U %S %M", "-o", usage.name, *map(str, command)]
            status = subprocess.run(timed, stdout=output, check=False).returncode
            seconds = time.perf_counter() - start
            user, system, kibibytes = usage.read().split()
            output.seek(0)
            runs.append(Run(seconds, float(user) + float(system), int(kibibytes) * 1024, status, output.read()))
    return min(runs, key=lambda finished: finished.seconds)


def ratio_of(slow: Run, quick: Run) -> str:
    """Of their CPU times, which are measured in hundredths of a second."""
    return f"{slow.cpu_seconds / max(quick.cpu_seconds, 0.01):.1f}×"


def python_with(folder: Path, *packages: str) -> Path | None:
    """A Python with the current packages from conda-forge, installed in `folder`. None if there is no micromamba."""
    if not folder.exists() and shutil.which("micromamba"):
        subprocess.check_call(["micromamba", "create", "-q", "-y", "-p", folder, "-c", "conda-forge", *packages])
    return folder / "bin/python" if folder.exists() else None


def print_header(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    print_row(columns)
    print("|" + "---|" * len(columns), flush=True)


def print_row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
