"""The keywords that several functions share. One that is named like a flag of the command means the same."""

import datetime
import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

from ._answers import Progress
from ._errors import require_known
from ._numbers import Number, Time
from ._problem import Instance, Preemption, Shop
from ._tables import rows_of
from ._verifier import verifier_for

Path: TypeAlias = str | os.PathLike[str]
Family: TypeAlias = Literal["uniform", "ties", "near-ties", "wide", "near-square"]


class Solving(TypedDict, total=False):
    time_limit: Number | None
    """Seconds. When they are up, the best answer so far is returned, with a proved bound."""
    tolerance: Number
    """The relative gap to prove when the optimum is irrational."""
    build_schedule: bool
    """False gives the completion times and the certificate alone, unless the instance has availability."""
    max_tree_bytes: int
    on_progress: Callable[[Progress], object]
    """Called about five times a second during a search, on another thread."""
    method: str | None
    """One of `methods_for(instance)`, in place of the first. Any other raises InvalidInput with the reason."""
    verified: bool
    """Also ask the checker that is proved in Coq, for the result's `verification`."""
    verifier: Path


class Hardening(TypedDict, total=False):
    """Ways to make a model harder for a solver. Whoever judges its answer needs the same ones."""

    no_load_rule: bool
    big_m: bool
    permute: bool
    rescale: bool
    seed: int
    rewrite: bool


class Gaps(TypedDict, total=False):
    gap: Number
    """A claim of optimality stands if the cost is within this fraction of the optimum."""
    abs_gap: Number
    exact: bool
    """The solver computes exactly, so nothing is allowed for its arithmetic."""


class Judging(Solving, Gaps, total=False):
    find_optimum: bool
    """False never solves, so only the answer's own certificate can prove it optimal."""
    claim_optimal: bool
    """Take the answer as a claim of optimality, whether or not it makes one."""
    hardening: Hardening


class Reading(TypedDict, total=False):
    columns: Mapping[str, str]
    """{"weight": "Priority"} reads the weights from the column headed Priority."""
    ignore_columns: Iterable[str]
    ignore_rows: Iterable[int]
    from_zero: bool
    snap: bool
    accept: Iterable[str]
    """The kinds of warning not to give."""
    strict: bool
    """Raise InvalidInput in place of a warning."""
    sheet: str | None
    """The sheet to read from a workbook. Without it, the sheet is found by its header."""


class Problem(TypedDict, total=False):
    """The settings but for the objective's type, of which a hunt takes several."""

    machines: int
    shop: Shop
    preemption: Preemption
    rate: Number
    alpha: Number
    coefficients: Iterable[Number]
    points: Iterable[Sequence[Number]]
    machine_names: Iterable[str]
    max_wait: Number
    """On the clock of a file that is read, and in operations for what is drawn."""


class Settings(Problem, total=False):
    """What completes a job list, replaces what a JSON file says, or fixes what is drawn."""

    objective: str


class InstanceReading(Settings, Reading, total=False):
    time_unit: Number
    start: str | datetime.time
    breaks: Iterable[str | tuple[Time, Time]]
    """Pairs, or text such as "12:00-13:00"."""


class FileJudging(Judging, Reading, total=False):
    pass


class Drawing(Problem, total=False):
    seed: int
    family: Family
    digits: int
    availability: bool


class Generating(Drawing, total=False):
    objective: str
    free_due_dates: bool


class Hunting(Drawing, Gaps, total=False):
    objective: str | Iterable[str]
    """One type, or several to draw among."""
    instances: Iterable[Instance]
    """Your own, in place of drawn ones. Unless `runs` is given, each is tried once."""
    clock: bool
    """Also draw time units and times of day."""
    waiting: bool
    """Draw limits on waiting, and unbroken jobs with availability."""
    runs: int
    min_jobs: int
    max_jobs: int
    max_machines: int
    out: Path
    """The folder for findings. A command needs one."""
    shrink: bool
    parallel: int
    shard: int
    shards: int
    assume_optimal: bool
    verified: bool
    """Have the checker that is proved in Coq confirm each wrong answer, for `Finding.verification`."""
    verifier: Path
    timeout: Number
    """Seconds for one call of a command."""
    # The rest describe the model that a command gets, or that a function exports for itself.
    format: Literal["lp", "mps", "mzn", "opb", "json"]
    model: Literal["schedule", "polyhedron", "periods"]
    hardening: Hardening
    quadratic: bool
    continuous: bool


def for_library(options: Mapping[str, Any], known: type) -> dict[str, Any]:
    """The keywords, once they are found to be `known`, in the shapes that the library's structs have."""
    require_known(options, known)
    shaped = dict(options)
    if options.get("verified"):
        shaped["verifier"] = verifier_for(options.get("verifier"))
    if options.get("time_limit") == math.inf:
        shaped["time_limit"] = None
    if options.get("hardening") is not None:
        require_known(options["hardening"], Hardening)
    if isinstance(options.get("columns"), Mapping):
        shaped["columns"] = [{"meaning": meaning, "header": header} for meaning, header in options["columns"].items()]
    if options.get("sheet") is not None:
        shaped["sheet"] = [options["sheet"]]
    if "breaks" in options:
        pauses = rows_of("breaks", options["breaks"])
        shaped["breaks"] = [p if isinstance(p, str) else "-".join(map(str, rows_of("breaks", p))) for p in pauses]
    return shaped
