"""Random instances of F5 and F6, and the changes to their solutions that only irrational values call for."""

from decimal import Decimal, localcontext
from fractions import Fraction
from random import Random

import invent
import spoil
from invent import Json

TYPES = ("discounted", "exponential-lateness")
# Costs that differ only far down their digits, ordinary ones, and ones that no double can hold.
RATES = ("1e-30", "0.001", "0.1", "0.1", "1/3", "1/3", "1", "1", "3", "200")


def objective(rng: Random) -> Json:
    if rng.random() < 0.3:
        return {"type": "discounted", "rate": rng.choice(RATES)}
    return {"type": "exponential-lateness", "alpha": rng.choice(RATES)}


def instance(rng: Random) -> Json:
    return invent.instance(rng) | {"objective": objective(rng)}


def change_costs(rng: Random, problem: Json, _: Json) -> None:
    change = rng.random()
    if change < 0.5:
        spoil.nudge(rng, [problem["objective"], *problem["jobs"]])
    elif change < 0.8:
        problem["objective"] = objective(rng)
    else:  # Without weight, a cost is rational, and both convex and concave.
        for job in problem["jobs"][rng.choice((0, 0, 1)) :]:
            job["weight"] = 0
    for job in problem["jobs"]:
        job.setdefault("due", problem["machines"])


def use_slopes(rng: Random, problem: Json, solution: Json) -> None:
    """Makes some multipliers exactly the slope of F6 at an anchor, which ties, or any short sum of exponentials."""
    certificate = solution.get("certificate", {})
    if certificate.get("kind") != "windows":
        return
    alpha, unit = Fraction(problem["objective"].get("alpha", 1)), Fraction(problem.get("time_unit", 1))
    places = list(zip(certificate["order"], certificate["anchors"]))[problem["machines"] :]
    for window, (number, anchor) in enumerate(places[: len(certificate["multipliers"])]):
        job = problem["jobs"][(number - 1) % len(problem["jobs"])]
        weight, step = Fraction(job.get("weight", 1)), alpha * unit
        exponent = step * Fraction(anchor) - alpha * Fraction(job.get("due", 0))
        derivative = [(weight * step, exponent)]
        chord = [(weight, exponent), (-weight, exponent - step)]
        arbitrary = [(invent.number(rng, -1, 4), invent.number(rng, -2, 2)) for _ in range(rng.randint(0, 3))]
        if rng.random() < 0.7:
            terms = rng.choice((derivative, chord, arbitrary))
            certificate["multipliers"][window] = [[str(a), str(x)] for a, x in terms]


def shade_claim(rng: Random, _: Json, solution: Json) -> None:
    """Moves the objective or the bound by about the tolerance, or by about its last digit."""
    key = rng.choice(("objective", "lower_bound"))
    shade = Fraction(rng.choice(("2e-12", "1e-12", "5e-13", "1e-38", "1e-39", "1e-41")))
    solution[key] = str(Fraction(solution[key]) * (1 + rng.choice((1, -1)) * shade))


def change(rng: Random, problem: Json, solution: Json) -> None:
    """Changes both in place."""
    if rng.random() < 0.15:
        shade_claim(rng, problem, solution)
        return
    spoil.spoil(rng, problem, solution, SPOILERS)


SPOILERS: dict[spoil.Spoiler, int] = {
    use_slopes: 6,
    **{change_costs if old is spoil.change_costs else old: share for old, share in spoil.SPOILERS.items()},
}


def extremes() -> list[Json]:
    """Instances whose exponents come near the limit of 10^7, on either side."""
    jobs = [{"weight": weight, "due": 0} for weight in (5, 3, 3, 2)]
    return [
        {"machines": 2, "objective": {"type": "discounted", "rate": 1_600_000}, "jobs": jobs},
        {"machines": 2, "objective": {"type": "exponential-lateness", "alpha": 1_600_000}, "jobs": jobs},
        {
            "machines": 2,
            "preemption": "any",
            "objective": {"type": "exponential-lateness", "alpha": 1},
            "jobs": [job | {"due": 9_999_999} for job in jobs],
        },
    ]


def past_the_limit() -> tuple[Json, Json]:
    """A deadline that can be met, but whose cost needs too great an exponent."""
    return {"machines": 1, "objective": {"type": "discounted", "rate": 1}, "jobs": [{}]}, {"completion": [10_000_001]}


def bound_near_e(digits: int) -> tuple[Json, Json]:
    """One job of cost e, and a solution whose stated bound is the first `digits` digits of e."""
    scale, series = 10 ** (digits + 10), 0
    term, k = scale, 0
    while term:
        series, k = series + term, k + 1
        term //= k
    with localcontext(prec=digits + 20):
        bound = str(Decimal(series).scaleb(-digits - 10))[: digits + 1]
    problem = {"machines": 1, "objective": {"type": "exponential-lateness", "alpha": 1}, "jobs": [{"due": 0}]}
    return problem, {"completion": [1], "lower_bound": bound, "certificate": {"kind": "block", "order": [1]}}
