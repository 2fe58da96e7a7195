"""Generating instances, and testing a solver on them."""

import pathlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias, Unpack

from . import _core
from ._answers import Schedule, Solution
from ._errors import InvalidInput
from ._numbers import Number
from ._options import Generating, Hunting, for_library
from ._problem import Instance
from ._records import Record

Solver: TypeAlias = Callable[[Instance], Solution | Schedule | Iterable[Number]]


@dataclass(frozen=True, repr=False)
class Finding(Record):
    """A run that failed. Its `instance` is shrunk, and `cause` is what it shares with others like it."""

    run: int
    outcome: Literal["wrong", "crash", "timeout"]
    message: str
    instance: Instance
    folder: pathlib.Path | None
    cause: str
    seed: int


@dataclass(frozen=True, repr=False)
class HuntResult(Record):
    """How many runs ended in each way, and the findings. A solver passed if there are none."""

    planned: int
    correct: int
    tolerated: int
    no_answer: int
    wrong: int
    crashes: int
    timeouts: int
    findings: list[Finding]


def generate(jobs: int, **options: Unpack[Generating]) -> Instance:
    """A random instance. The same arguments give the same one on every platform."""
    return _core.generate(for_library(options, Generating) | {"jobs": jobs})


def hunt(solver: Solver | str, **options: Unpack[Hunting]) -> HuntResult:
    """Judges a solver's answers to random instances, and shrinks each instance on which it fails.

    A function gets an Instance and returns a Solution. It may instead return a Schedule or completion times, which are
    then claimed to be optimal. An exception is a crash. Text is a shell command, as `unitshop hunt --solver` takes it.
    """
    chosen = for_library(options, Hunting)
    if isinstance(solver, str):
        return _core.hunt(None, chosen | {"command": solver})
    if not callable(solver):
        raise InvalidInput(f"solver: expected a function or a command, not {type(solver).__name__}")
    if "timeout" in chosen:
        raise InvalidInput("timeout: only a command can be ended; a function has to keep its own time limit")
    return _core.hunt(partial(answer_or_crash, solver), chosen)


def answer_or_crash(solver: Solver, instance: Instance) -> Solution | str:
    try:
        answer = solver(instance)
        if isinstance(answer, Solution):
            return answer
        if isinstance(answer, Schedule):
            return Solution(status="optimal", schedule=answer)
        return Solution(status="optimal", completion=answer)
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def shrink(instance: Instance, still_fails: Callable[[Instance], object], *, max_attempts: int = 1000) -> Instance:
    """Removes jobs and machines, and simplifies the numbers, for as long as `still_fails` holds."""
    return _core.shrink(instance, still_fails, max_attempts)
