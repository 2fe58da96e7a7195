"""Schedules, solutions and reports."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Self, TypeAlias, overload

from . import _core
from ._errors import InvalidInput
from ._numbers import Number, Real, fraction
from ._problem import Instance
from ._records import Record, brief
from ._tables import cells_of, rows_of

Status: TypeAlias = Literal["optimal", "within-tolerance", "feasible", "infeasible", "undecided"]
Verdict: TypeAlias = Literal[
    "infeasible", "false-claim", "optimal", "within-tolerance", "suboptimal", "unproved", "proved-infeasible"
]
ACCEPTED: tuple[Verdict, ...] = ("optimal", "within-tolerance", "proved-infeasible")


class Piece(NamedTuple):
    """A stretch of work on one job by one machine. Both count from 0."""

    job: int
    machine: int
    start: Fraction
    end: Fraction


def piece_from(row: Any) -> Any:
    cells = None if type(row) in (tuple, Piece) else cells_of(row)
    return row if cells is None else [cells.get(name) for name in Piece._fields]


class Schedule(Sequence[Piece]):
    """Pieces in any order, feasible or not: tuples (job, machine, start, end), or records with those keys.

    They stay packed in the library until one is asked for. `pandas.DataFrame(schedule)` makes a table of them.
    """

    _native: _core.Schedule

    def __init__(self, pieces: Iterable[object]) -> None:
        self._native = _core.make_schedule([piece_from(row) for row in rows_of("schedule", pieces)])

    @classmethod
    def _holding(cls, native: _core.Schedule) -> Self:
        schedule = object.__new__(cls)
        schedule._native = native
        return schedule

    def __len__(self) -> int:
        return self._native.size()

    @overload
    def __getitem__(self, index: int) -> Piece: ...
    @overload
    def __getitem__(self, index: slice) -> list[Piece]: ...
    def __getitem__(self, index: int | slice) -> Piece | list[Piece]:
        chosen = range(len(self))[index]
        return Piece(*self._native.piece(chosen)) if isinstance(chosen, int) else [self[k] for k in chosen]

    def __iter__(self) -> Iterator[Piece]:
        return map(Piece._make, map(self._native.piece, range(len(self))))

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Schedule) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return self._unpickled, (self._native.pickled(),)

    @classmethod
    def _unpickled(cls, text: bytes) -> Self:
        return cls._holding(_core.unpickled_schedule(text))

    def __repr__(self) -> str:
        first = ", ".join(brief(tuple(piece)) for piece in self[:3])
        return f"Schedule([{first}{f', ... {len(self) - 3} more' if len(self) > 3 else ''}])"


class Certificate:
    """A proof of a lower bound, or that there is no schedule. It is made from its JSON, as text or as a dict.

    Like a file, it counts jobs from 1 and time in operations.
    """

    _native: _core.Certificate

    def __init__(self, proof: str | Mapping[str, Any]) -> None:
        text = json.dumps(dict(proof), default=str) if isinstance(proof, Mapping) else proof
        self._native = _core.read_certificate(("certificate", text))

    @classmethod
    def _holding(cls, native: _core.Certificate) -> Self:
        certificate = object.__new__(cls)
        certificate._native = native
        return certificate

    def to_dict(self) -> dict[str, Any]:
        """Its JSON object, whose "kind" says which rules apply."""
        return dict(json.loads(_core.write_certificate(self)))

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Certificate) else NotImplemented

    def __hash__(self) -> int:
        return hash(_core.write_certificate(self))

    def __reduce__(self) -> tuple[type[Self], tuple[str]]:
        return type(self), (_core.write_certificate(self),)

    def __repr__(self) -> str:
        return f"<Certificate {self.to_dict()['kind']}>"


@dataclass(frozen=True, repr=False)
class Conflict(Record):
    """Why there is no schedule: `jobs` need `needed` places within `times`, and there are only `places`."""

    jobs: list[int]
    needs: list[int]
    times: list[tuple[Fraction, Fraction]]
    needed: int
    places: int
    message: str = field(repr=False)
    is_due_to_waiting: bool = field(default=False, repr=False)
    """The `jobs` would fit if they could wait for any length of time. There are then no `needs` or `times`."""

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, init=False, repr=False)
class Solution(Record):
    """An answer to an instance. In a notebook, one that has a schedule shows as its chart.

    To be judged, it needs a `schedule`, or `completion` times by job, or the status "infeasible". All else is a claim
    that is checked. `solve` sets the status, and with it the objective, the bound and the times, unless it is
    "infeasible", or "undecided" because the time limit came before any answer.
    """

    status: Status | None = None
    objective: Fraction | Real | None = None
    lower_bound: Fraction | Real | None = None
    completion: list[Fraction] | None = None
    schedule: Schedule | None = None
    certificate: Certificate | None = field(default=None, repr=False)
    tolerance: Fraction | None = None
    """The relative gap that the status "within-tolerance" claims."""
    method: str = ""
    notes: list[str] = field(default_factory=list)
    limit: str | None = None
    """Why the status is only "feasible", such as "time"."""
    schedule_limit: str | None = None
    """Why a schedule that was asked for is missing."""
    conflict: Conflict | None = field(default=None, compare=False)
    """Set by `solve` and `read_solution` for the status "infeasible"."""
    instance: Instance | None = field(default=None, compare=False, repr=False)
    """What it answers, if that is known. The chart needs it."""
    verification: "Verification | None" = field(default=None, compare=False)
    """Set by `solve(verified=True)`."""

    def __init__(
        self,
        *,
        status: Status | None = None,
        objective: Number | Real | None = None,
        lower_bound: Number | Real | None = None,
        completion: Iterable[Number] | None = None,
        schedule: Iterable[object] | None = None,
        certificate: Certificate | None = None,
        tolerance: Number | None = None,
        method: str = "",
        notes: Iterable[str] = (),
        limit: str | None = None,
        schedule_limit: str | None = None,
        conflict: Conflict | None = None,
        instance: Instance | None = None,
        verification: "Verification | None" = None,
    ) -> None:
        self.__dict__.update(
            status=status,
            objective=cost_from("objective", objective),
            lower_bound=cost_from("lower_bound", lower_bound),
            completion=None if completion is None else times_from(completion),
            schedule=schedule if schedule is None or isinstance(schedule, Schedule) else Schedule(schedule),
            certificate=certificate,
            tolerance=None if tolerance is None else fraction("tolerance", tolerance),
            method=method,
            notes=list(rows_of("notes", notes)),
            limit=limit,
            schedule_limit=schedule_limit,
            conflict=conflict,
            instance=instance,
            verification=verification,
        )

    def _repr_svg_(self) -> str | None:
        can_be_drawn = self.schedule is not None and self.instance is not None
        return _core.write_chart(None, self.instance, self, "") if can_be_drawn else None


def waiting_times(instance: Instance, solution: Solution) -> list[Fraction]:
    """By job, on the instance's clock: its last end, less its first start, less its work."""
    return _core.waiting_times(instance, solution)


def cost_from(name: str, cost: Number | Real | None) -> Fraction | Real | None:
    return cost if cost is None or isinstance(cost, Real) else fraction(name, cost)


def times_from(times: Iterable[Number]) -> list[Fraction]:
    try:
        return _core.fractions(times)
    except InvalidInput as error:
        raise InvalidInput(f"completion: {error}") from None


@dataclass(frozen=True, repr=False)
class Violation(Record):
    """A broken rule, such as "machine-overlap" or "deadline", in words and as data."""

    rule: str
    message: str
    jobs: list[int]
    machine: int | None
    start: Fraction | None
    end: Fraction | None

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, repr=False)
class Verification(Record):
    """What the checker that is proved in Coq says. `verdict` counts only if the outcome is "confirmed".

    It is true if that checker confirms that the answer is right.
    """

    outcome: Literal["confirmed", "undecided", "stopped", "failed"]
    verdict: Verdict
    message: str

    def __bool__(self) -> bool:
        return self.outcome == "confirmed" and self.verdict in ACCEPTED


@dataclass(frozen=True, repr=False)
class ProofReport(Record):
    """What a VIPR proof claims about the program that it states, and whether it holds.

    It is true where `unitshop check-proof` would succeed: if it proves an optimum, or that there is no solution.
    """

    verdict: Verdict
    """It is "false-claim" unless the whole proof holds, and "unproved" if its range leaves the optimum open."""
    maximises: bool
    infeasible: bool
    """Whether it claims that there is no solution. Otherwise it claims an optimum from `lower` to `upper`."""
    lower: Fraction | None
    upper: Fraction | None
    best: Fraction | None
    """The objective of its best solution."""
    line: int
    """Where it is first false, or 0."""
    message: str
    variables: int
    constraints: int
    steps: int
    weak_steps: int = field(repr=False)
    most_live_rows: int = field(repr=False, compare=False)
    verification: Verification | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.verdict in ACCEPTED and (self.verification is None or self.verification.outcome == "confirmed")


@dataclass(frozen=True, repr=False)
class Report(Record):
    """The verdict on an answer. It is true where `unitshop check` would succeed, so it can be asserted."""

    verdict: Verdict
    objective: Fraction | Real | None
    """The answer's true cost, if it is feasible."""
    lower_bound: Fraction | Real | None
    """The best bound that was proved."""
    violations: list[Violation]
    better: Solution | None = field(repr=False)
    """A checked solution that costs less, if one is known."""
    limit: str | None
    """What kept the optimum from being found, if that left a gap."""
    reference_certificate: Certificate | None = field(repr=False)
    """The proof of `lower_bound`, unless the answer's own or that of `better` is."""
    solution: Solution | None = field(repr=False)
    """What was judged. For a solver's values, it is the exact point that they stand for."""
    solver_is_wrong: bool = False
    """Whether the answer breaks a rule or makes a false claim that rounding does not explain."""
    notes: list[str] = field(default_factory=list)
    printed_objective: Fraction | Real | None = field(default=None, repr=False)
    """The cost of a solver's values exactly as they were printed."""
    distance: Fraction = Fraction(0)
    """The most by which one of those was moved to get `solution`."""
    verification: Verification | None = None
    unjudged: list[str] = field(default_factory=list)
    """The parts of a solver's file that were not judged, such as "basis"."""
    proof: ProofReport | None = field(default=None, repr=False)
    """Set if the answer is a VIPR proof."""
    proof_covers_instance: bool = field(default=False, repr=False)
    """Whether that proof holds, and counts for the instance and not only for its model."""

    def __bool__(self) -> bool:
        return self.verdict in ACCEPTED and (self.verification is None or self.verification.outcome == "confirmed")


@dataclass(frozen=True, repr=False)
class Progress(Record):
    """The state of a running search. Its bound has not been through the checker yet."""

    objective: Fraction
    lower_bound: Fraction
    nodes: int
    elapsed: float
    pivots: int = 0
    cuts: int = 0
