"""The paper's polyhedra, and schedules from completion times. There is no instance here, so an operation takes 1."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from . import _core
from ._answers import Schedule
from ._numbers import Number
from ._problem import Preemption, Shop
from ._records import Record


@dataclass(frozen=True, repr=False)
class Witness(Record):
    """A broken inequality: the times of `jobs` add up to `actual`, but must reach `required`."""

    rule: str
    place: int
    jobs: list[int]
    actual: Fraction
    required: Fraction
    message: str = field(repr=False)

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, repr=False)
class PointReport(Record):
    """Each witness stands for the answer "no", and says why."""

    outside_p1: Witness | None
    outside_p2: Witness | None
    infeasible: Witness | None
    """No schedule meets the times as deadlines."""
    unrealisable: Witness | None
    """No schedule has exactly these completion times."""
    dominating: list[Fraction] | None
    """If the times are feasible and dominated: undominated ones that are nowhere later."""


def examine_point(
    times: Iterable[Number], machines: int, *, shop: Shop = "open", preemption: Preemption = "any"
) -> PointReport:
    """Whether completion times lie in P¹ and P², can be met, can be met exactly, and are dominated."""
    return _core.examine_point({"times": times, "machines": machines, "shop": shop, "preemption": preemption})


def undominated_points(jobs: int, machines: int, *, limit: int) -> list[list[int]]:
    """The first `limit` undominated integer points of P¹, in lexicographic order. There are exponentially many."""
    return _core.undominated_points({"jobs": jobs, "machines": machines}, limit)


def schedule_meeting(
    deadlines: Iterable[Number], machines: int, *, shop: Shop = "open", preemption: Preemption = "any"
) -> Schedule:
    """A schedule in which each job completes by its deadline."""
    return _core.schedule_meeting({"times": deadlines, "machines": machines, "shop": shop, "preemption": preemption})


def schedule_realising(completion: Iterable[Number], machines: int, *, shop: Shop = "open") -> Schedule:
    """A schedule with exactly these completion times. If they are integers, no operation is split."""
    return _core.schedule_realising({"times": completion, "machines": machines, "shop": shop})


def schedule_approximating(
    completion: Iterable[Number], machines: int, epsilon: Number, *, shop: Shop = "open"
) -> Schedule:
    """A preemptive schedule in which each job completes by its time, and at most `epsilon` earlier."""
    return _core.schedule_approximating({"times": completion, "machines": machines, "shop": shop, "epsilon": epsilon})


def open_from_parallel(schedule: Schedule, jobs: int, machines: int) -> Schedule:
    """An open-shop schedule with the same completion times as this one for parallel machines."""
    return _core.open_from_parallel({"schedule": schedule, "jobs": jobs, "machines": machines})


def parallel_from_open(schedule: Schedule, jobs: int, machines: int) -> Schedule:
    """A schedule for parallel machines with the same completion times as this one for the open shop."""
    return _core.parallel_from_open({"schedule": schedule, "jobs": jobs, "machines": machines})
