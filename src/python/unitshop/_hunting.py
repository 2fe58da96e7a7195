"""Generating instances, and testing a solver on them."""

import pathlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, TypeAlias, Unpack, cast

from . import _core
from ._answers import Schedule, Solution, Verification
from ._errors import InvalidInput
from ._options import Generating, Hunting, for_library
from ._problem import Instance
from ._records import Record
from ._solving import json_of_values
from ._tables import rows_of

Answer: TypeAlias = Solution | Schedule | Mapping[str, object] | Iterable[object]
Solver: TypeAlias = Callable[[Instance], Answer]

OPTIONS_FOR_MODELS = {"model", "hardening", "quadratic", "continuous"}


@dataclass(frozen=True, repr=False)
class SmallestModel(Record):
    """A finding's model, shrunk. Findings with one `shape` are likely to be one bug. report.md lies beside `file`."""

    file: pathlib.Path
    columns: int
    rows: int
    shape: str
    rewrites: list[str]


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
    smallest_model: SmallestModel | None = None
    verification: Verification | None = None


@dataclass(frozen=True, repr=False)
class HuntResult(Record):
    """How many runs ended in each way, and the findings. It is true if there are none, so it can be asserted."""

    planned: int
    correct: int
    tolerated: int
    no_answer: int
    wrong: int
    crashes: int
    timeouts: int
    findings: list[Finding]

    def __bool__(self) -> bool:
        return not self.findings


def generate(jobs: int, **options: Unpack[Generating]) -> Instance:
    """A random instance. The same arguments give the same one on every platform."""
    return _core.generate(for_library(options, Generating) | {"jobs": jobs})


def hunt(solver: Solver | str, **options: Unpack[Hunting]) -> HuntResult:
    """Judges a solver's answers to random instances, or to `instances`, and shrinks each instance on which it fails.

    A function gets an Instance and returns a Solution. It may instead return completion times, a Schedule or its
    tuples, or a dict of the values of the model from `export_model`, and these are claimed to be optimal. The dict may
    also hold a "status" and an "objective". An exception is a crash. Unless `parallel` is above 1, the function runs on
    the caller's thread. Text is a shell command, as `unitshop hunt --solver` takes it.
    """
    chosen = for_library(options, Hunting)
    if not isinstance(chosen.get("objective"), str | None):
        chosen["objectives"] = list(rows_of("objective", chosen.pop("objective")))
        if not chosen["objectives"]:
            raise InvalidInput("objective: the list is empty")
    if chosen.get("instances") is not None:
        chosen["instances"] = list(rows_of("instances", chosen["instances"]))
        if not chosen["instances"]:
            raise InvalidInput("instances: the list is empty")
        chosen.setdefault("runs", len(chosen["instances"]))
    if isinstance(solver, str):
        return _core.hunt(None, chosen | {"command": solver})
    if not callable(solver):
        raise InvalidInput(f"solver: expected a function or a command, not {type(solver).__name__}")
    if "timeout" in chosen:
        raise InvalidInput("timeout: only a command can be ended; a function has to keep its own time limit")
    chosen.setdefault("format", "lp" if OPTIONS_FOR_MODELS & chosen.keys() else "json")
    return _core.hunt(partial(answer_or_crash, solver), chosen)


def answer_or_crash(solver: Solver, instance: Instance) -> Solution | bytes | str:
    try:
        return claim_from(solver(instance))
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def claim_from(answer: Any) -> Solution | bytes:
    """A Solution, or the JSON of a model's values."""
    if isinstance(answer, Solution):
        return answer
    if isinstance(answer, Mapping):
        values = dict(answer)
        status, objective = values.pop("status", "optimal"), values.pop("objective", None)
        return json_of_values(values, status, objective).encode()
    items = answer if isinstance(answer, Schedule) else list(rows_of("the answer", answer))
    if items and isinstance(items[0], Iterable) and not isinstance(items[0], str):
        return Solution(status="optimal", schedule=items)
    return Solution(status="optimal", completion=cast(list[Any], items))


def shrink(instance: Instance, still_fails: Callable[[Instance], object], *, max_attempts: int = 1000) -> Instance:
    """Removes jobs and machines, and simplifies the numbers, for as long as `still_fails` holds."""
    return _core.shrink(instance, still_fails, max_attempts)
