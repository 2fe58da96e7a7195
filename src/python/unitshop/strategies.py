"""Hypothesis strategies for testing your own code on valid instances. This module alone needs Hypothesis."""

from collections.abc import Sequence
from fractions import Fraction

from hypothesis import strategies as st

from . import _core
from ._problem import Instance, Job, Objective, Preemption, Shop

__all__ = ["MAXIMA", "RATIONAL_SUMS", "instances", "jobs", "objectives", "weights"]

RATIONAL_SUMS = ("F1", "F2", "F3", "F4", "tardiness", "late-jobs", "polynomial", "piecewise-linear")
MAXIMA = ("makespan", "max-lateness")


def weights(huge: bool = True) -> st.SearchStrategy[Fraction]:
    """Mostly small, so that ties are common. Some are fractions. `huge` ones are too near for a double to tell."""
    small = st.integers(0, 10) | st.fractions(0, 10, max_denominator=12)
    near_ties = st.integers(0, 3).map(lambda k: 10**20 + k)
    return (small | near_ties if huge else small).map(Fraction)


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
    huge_weights: bool = True,
    waiting: bool = False,
) -> Instance:
    """Instances that shrink towards few jobs and small numbers, from the generator of `hunt`. What is None is drawn.

    `objective` is one type, or several to choose from. With `availability` some have no schedule. `huge_weights` are
    about 10²⁰, which is infinity to most MIP solvers and past the integers of CP solvers. `waiting` draws a `max_wait`.
    """
    options = {
        "max_jobs": max_jobs,
        "max_machines": max_machines,
        "objective": [objective] if isinstance(objective, str) else objective,
        "shop": shop,
        "preemption": preemption,
        "availability": availability,
        "waiting": waiting,
    }
    weight = weights(huge_weights)
    return _core.draw_instance(options, lambda low, high: low + draw(st.integers(0, high - low)), lambda: draw(weight))


def objectives(types: Sequence[str] = RATIONAL_SUMS) -> st.SearchStrategy[Objective]:
    """One of these types, with a parameter if it needs one."""
    return instances(objective=types).map(lambda instance: instance.objective)


@st.composite
def jobs(draw: st.DrawFn, horizon: int = 10, availability: bool = False, huge_weights: bool = True) -> Job:
    """A job with a due date up to `horizon`. With `availability` it may have a release, a deadline and absences."""
    job = draw(instances(max_jobs=max(horizon - 3, 1), availability=availability, huge_weights=huge_weights)).jobs[0]
    due = min(Fraction(job.due or 0), Fraction(horizon))
    return Job(weight=job.weight, due=due, release=job.release, deadline=job.deadline, unavailable=job.unavailable)
