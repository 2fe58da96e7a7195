"""A program written against each release still runs, and its assertions hold."""

import runpy
from pathlib import Path


def test_released_programs():
    programs = sorted((Path(__file__).resolve().parents[1] / "compatibility").glob("*/program.py"))
    assert programs
    for program in programs:
        runpy.run_path(str(program))
