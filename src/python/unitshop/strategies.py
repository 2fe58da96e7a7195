"""Hypothesis strategies for testing your own code on valid instances. This module alone needs Hypothesis."""

from collections.abc import Sequence
from fractions import Fraction

from hypothesis import strategies as st

from ._problem import Instance, Job, Objective, Preemption, Shop

__all__ = ["MAXIMA", "RATIONAL_SUMS", "instances", "jobs", "objectives", "weights"]

RATIONAL_SUMS = ("F1", "F2", "F3", "F4", "tardiness", "late-jobs", "polynomial", "piecewise-linear")
MAXIMA = ("makespan", "max-lateness")


def weights() -> st.SearchStrategy[Fraction]:
    """Mostly small, so that ties are common. Some are fractions, and some are too near for a double to tell apart."""
    near_ties = st.integers(0, 3).map(lambda k: 10**20 + k)
    return st.one_of(st.integers(0, 10), st.fractions(0, 10, max_denominator=12), near_ties).map(Fraction)


@st.composite
def objectives(draw: st.DrawFn, types: Sequence[str] = RATIONAL_SUMS) -> Objective:
    """One of these types, with a parameter if it needs one. "custom" is not drawn."""
    kind = Objective(draw(st.sampled_from(types))).type
    if kind in ("discounted", "exponential-lateness"):
        rate = Fraction(draw(st.integers(1, 10)), 10)
        return Objective(kind, rate=rate) if kind == "discounted" else Objective(kind, alpha=rate)
    if kind == "polynomial":
        return Objective(kind, coefficients=draw(st.lists(st.integers(0, 3), min_size=1, max_size=4)))
    if kind == "piecewise-linear":
        rises = draw(st.lists(st.integers(0, 9), min_size=1, max_size=10))
        return Objective(kind, points=[(x, sum(rises[:x])) for x in range(len(rises) + 1)])
    return Objective(kind)


@st.composite
def jobs(draw: st.DrawFn, horizon: int = 10, availability: bool = False) -> Job:
    """A job with a due date up to `horizon`. With `availability` it may have a release, a deadline and an absence."""
    weight, due = draw(weights()), draw(st.integers(0, horizon))
    if not availability:
        return Job(weight=weight, due=due)
    release = draw(st.none() | st.integers(0, horizon))
    deadline = draw(st.none() | st.integers(1, horizon).map(lambda length: (release or 0) + length))
    return Job(weight=weight, due=due, release=release, deadline=deadline, unavailable=draw(_intervals(horizon)))


def _intervals(horizon: int) -> st.SearchStrategy[list[tuple[int, int]]]:
    interval = st.builds(lambda start, length: (start, start + length), st.integers(0, horizon), st.integers(1, 3))
    return st.lists(interval, max_size=1)


@st.composite
def instances(
    draw: st.DrawFn,
    *,
    max_jobs: int = 6,
    max_machines: int = 4,
    objective: Sequence[str] = RATIONAL_SUMS,
    shop: Shop | None = None,
    preemption: Preemption | None = None,
    availability: bool = False,
) -> Instance:
    """Instances that shrink towards few jobs and small numbers. What is None is drawn.

    `objective` is one type, or several to choose from. With `availability` some have no schedule.
    """
    chosen = draw(objectives([objective] if isinstance(objective, str) else objective))
    needs_periods = availability or chosen.type in MAXIMA
    problems: list[tuple[Shop, Preemption]] = [("open", "none"), ("parallel", "integer"), ("open", "integer")]
    if not needs_periods:
        problems += [("open", "any"), ("parallel", "none"), ("parallel", "any")]
    allowed = [(s, p) for s, p in problems if shop in (None, s) and preemption in (None, p)]
    # If none is allowed, Instance says why.
    shop, preemption = draw(st.sampled_from(allowed)) if allowed else (shop or "open", preemption or "none")
    machines = draw(st.integers(1, max_machines))
    horizon = max_jobs + machines
    return Instance(
        machines=machines,
        objective=chosen,
        shop=shop,
        preemption=preemption,
        jobs=draw(st.lists(jobs(horizon, availability), min_size=1, max_size=max_jobs)),
        breaks=draw(_intervals(horizon)) if availability else [],
    )
