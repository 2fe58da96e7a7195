"""Jobs, objectives and instances."""

import datetime
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Literal, Self, TypeAlias, cast

from . import _core
from ._core import Job as Job
from ._errors import InvalidInput, ReadWarning, require_known
from ._numbers import Number, Time, fraction
from ._records import Record, show_call
from ._tables import cells_of, rows_of

Shop: TypeAlias = Literal["open", "parallel"]
Preemption: TypeAlias = Literal["none", "integer", "any"]

JOB_FIELDS = ("name", "weight", "due", "release", "deadline", "unavailable")


def values_of(job: Job) -> dict[str, object]:
    return {name: getattr(job, name) for name in JOB_FIELDS}


# Job is a compiled class, since a subclass would take twice as long to make. What need not be quick is added here.
for _name, _method in {
    "__eq__": lambda job, other: values_of(job) == values_of(other) if isinstance(other, Job) else NotImplemented,
    "__hash__": lambda job: hash(tuple(values_of(job).values())),
    "__reduce__": lambda job: (Job, tuple(values_of(job).values())),
    "__repr__": lambda job: show_call("Job", values_of(job), {"weight": 1}),
}.items():
    setattr(Job, _name, _method)


def job_from(row: Any, number: int) -> Any:
    """A record as a Job. Anything else is left for the library to refuse."""
    cells = cells_of(row)
    if cells is None:
        return row
    try:
        for key in cells.keys() - JOB_FIELDS:
            _core.refuse_word("key", key, list(JOB_FIELDS))
        given: dict[str, Any] = {
            key: str(value) if key == "name" else value for key, value in cells.items() if value is not None
        }
        return Job(**given)
    except InvalidInput as error:
        raise InvalidInput(f"jobs: item {number}: {error}") from None


def exact_rows(name: str, rows: Iterable[Iterable[Number]]) -> tuple[tuple[Fraction, ...], ...]:
    return tuple(tuple(fraction(name, value) for value in rows_of(name, row)) for row in rows_of(name, rows))


@dataclass(frozen=True, init=False, repr=False)
class Curve(Record):
    """A cost of your own. The piece (a0, a1, a2) is a0 + a1·C + a2·C², and holds up to and including its breakpoint."""

    breakpoints: tuple[Fraction, ...]
    pieces: tuple[tuple[Fraction, ...], ...]

    def __init__(self, breakpoints: Iterable[Number], pieces: Iterable[Iterable[Number]]) -> None:
        self.__dict__.update(
            breakpoints=exact_rows("breakpoints", [breakpoints])[0], pieces=exact_rows("pieces", pieces)
        )
        _core.check_curve(self)


@dataclass(frozen=True, init=False, repr=False)
class Objective(Record):
    """An objective with its parameter, as in Objective("F6", alpha="0.01"). The names are those of files."""

    type: str
    rate: Fraction | None = None
    alpha: Fraction | None = None
    coefficients: tuple[Fraction, ...] = ()
    points: tuple[tuple[Fraction, ...], ...] = ()
    curves: tuple[Curve, ...] = ()

    def __init__(
        self,
        type: str,
        rate: Number | None = None,
        alpha: Number | None = None,
        coefficients: Iterable[Number] = (),
        points: Iterable[Iterable[Number]] = (),
        curves: Iterable[Curve | Mapping[str, Any]] = (),
    ) -> None:
        self.__dict__.update(
            type=_core.objective_name(type),
            rate=None if rate is None else fraction("rate", rate) or None,
            alpha=None if alpha is None else fraction("alpha", alpha) or None,
            coefficients=exact_rows("coefficients", [coefficients])[0],
            points=exact_rows("points", points),
            curves=tuple(map(curve_from, rows_of("curves", curves))),
        )


def curve_from(curve: object) -> Curve:
    if isinstance(curve, Mapping):
        require_known(curve, Curve)
        return Curve(curve.get("breakpoints", ()), curve.get("pieces", ()))
    if not isinstance(curve, Curve):
        raise InvalidInput(f"curves: expected a unitshop.Curve, not {type(curve).__name__}")
    return curve


def objective_from(objective: str | Objective | Mapping[str, Any]) -> Objective:
    if isinstance(objective, Mapping):
        require_known(objective, Objective)
        return Objective(**{"type": None, **objective})
    return objective if isinstance(objective, Objective) else Objective(objective)


class Instance:
    """A problem to solve. It is valid, and never changes.

    The keywords are the keys of an instance file. `jobs` holds Job objects, or records with their keywords as keys; a
    DataFrame will do. With a `time_unit` of 15, an operation takes 15 minutes, and all times in and out are in minutes.
    With a `start` such as "09:00", times may also be given as times of day.
    """

    _native: _core.Instance

    def __init__(
        self,
        *,
        jobs: Iterable[object],
        machines: int | None = None,
        objective: str | Objective | Mapping[str, Any] = "completion",
        shop: Shop = "open",
        preemption: Preemption = "none",
        machine_names: Iterable[str] = (),
        time_unit: Number = 1,
        start: str | datetime.time | None = None,
        breaks: Iterable[tuple[Time, Time]] = (),
        max_wait: Number | None = None,
    ) -> None:
        rows = enumerate(rows_of("jobs", jobs), 1)
        self._native = _core.make_instance(
            {
                "jobs": [row if type(row) is Job else job_from(row, number) for number, row in rows],
                "machines": machines,
                "objective": objective_from(objective),
                "shop": shop,
                "preemption": preemption,
                "machine_names": machine_names,
                "time_unit": time_unit,
                "start": start,
                "breaks": breaks,
                "max_wait": max_wait,
            }
        )
        if start is not None:
            self._warn_of_times_before_the_start()

    def _warn_of_times_before_the_start(self) -> None:
        """They are valid, but "1:00" on a day that starts at 9:00 is more likely a slip for "13:00"."""
        owners = [(f"job {n}", [job.due, job.deadline], job.unavailable) for n, job in enumerate(self.jobs, 1)]
        for owner, times, intervals in [("breaks", [], self.breaks), *owners]:
            for time in [*times, *(end for _, end in intervals)]:
                if isinstance(time, Fraction) and time < 0:
                    message = f"{owner}: {self.show_time(time)} is before the start at {self.start}"
                    warnings.warn(f"{message}. Write a later time like 13:00 or 1:00 PM", ReadWarning, stacklevel=3)
                    return

    @classmethod
    def _holding(cls, native: _core.Instance) -> Self:
        instance = object.__new__(cls)
        instance._native = native
        return instance

    @cached_property
    def _settings(self) -> dict[str, Any]:
        settings = self._native.settings()
        return settings | {"objective": Objective(**settings["objective"])}

    @cached_property
    def _jobs(self) -> tuple[Job, ...]:
        return self._native.jobs()

    @property
    def jobs(self) -> tuple[Job, ...]:
        """Their times are numbers, even if they were given as times of day."""
        return self._jobs

    @property
    def machines(self) -> int:
        return cast(int, self._settings["machines"])

    @property
    def objective(self) -> Objective:
        return cast(Objective, self._settings["objective"])

    @property
    def shop(self) -> Shop:
        return cast(Shop, self._settings["shop"])

    @property
    def preemption(self) -> Preemption:
        return cast(Preemption, self._settings["preemption"])

    @property
    def machine_names(self) -> tuple[str, ...]:
        return cast(tuple[str, ...], self._settings["machine_names"])

    @property
    def time_unit(self) -> Fraction:
        return cast(Fraction, self._settings["time_unit"])

    @property
    def start(self) -> str | None:
        return cast(str | None, self._settings["start"])

    @property
    def breaks(self) -> tuple[tuple[Fraction, Fraction], ...]:
        return cast(tuple[tuple[Fraction, Fraction], ...], self._settings["breaks"])

    @property
    def max_wait(self) -> Fraction | None:
        """The longest that a job may wait in all, between its first start and its last end."""
        return cast(Fraction | None, self._settings["max_wait"])

    def replace(self, **changes: Any) -> "Instance":
        """The same instance but for these keywords. Its times count from the start, so a new one moves them all."""
        return Instance(**{**self._settings, "jobs": self.jobs, **changes})

    def show_time(self, time: Time) -> str:
        """A time as a timetable shows it: "09:30" if the instance has a start."""
        return _core.show_time(self, time)

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Instance) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.machines, self.jobs))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Instance, **self._settings, jobs=self.jobs), ()

    def __repr__(self) -> str:
        named = self.objective.type if self.objective == Objective(self.objective.type) else self.objective
        keywords = self._settings | {"objective": named, "jobs": list(self.jobs)}
        return show_call("Instance", keywords, {"shop": "open", "preemption": "none", "time_unit": 1})
