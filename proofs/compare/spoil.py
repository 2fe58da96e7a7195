"""Small random changes to a solved instance. Some break a rule, some weaken a bound, and some do no harm."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from random import Random
from typing import Any

import invent
from invent import Json

Spoiler = Callable[[Random, Json, Json], None]

STEPS = [sign * Fraction(step) for sign in (1, -1) for step in ("1", "1", "1/2", "1/3", "1e-20")]


def places(value: Any) -> Iterator[tuple[Any, Any]]:
    """Each container inside a JSON value, with each of its keys."""
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value)):
            if key not in ("version", "kind", "split", "type", "name"):
                yield value, key
                yield from places(value[key])


def nudge(rng: Random, value: Any) -> None:
    """Changes one number or one list."""
    choices = [(parent, key) for parent, key in places(value) if not isinstance(parent[key], dict)]
    if not choices:
        return
    parent, key = rng.choice(choices)
    old = parent[key]
    if isinstance(old, list):
        disturb(rng, old)
    elif isinstance(old, int):
        parent[key] = old + rng.choice((-2, -1, -1, 1, 1, 2))
    else:
        parent[key] = str(rng.choice((Fraction(old) + rng.choice(STEPS),) * 5 + (Fraction(0), -Fraction(old))))


def disturb(rng: Random, items: list[Any]) -> None:
    """Drops, repeats or swaps an item."""
    if not items:
        return
    a, b, change = rng.randrange(len(items)), rng.randrange(len(items)), rng.randrange(3)
    if change == 0:
        del items[a]
    elif change == 1:
        items.insert(b, items[a])
    else:
        items[a], items[b] = items[b], items[a]


def cut_schedule(rng: Random, solution: Json) -> list[Json]:
    """Cuts the schedule at some piece's start or middle, and returns the pieces from then on."""
    pieces = solution.get("schedule")
    if not pieces:
        return []
    chosen = rng.choice(pieces)
    at = (Fraction(chosen["start"]) + Fraction(chosen[rng.choice(("start", "end"))])) / 2
    for piece in [piece for piece in pieces if Fraction(piece["start"]) < at < Fraction(piece["end"])]:
        pieces.append(piece | {"start": str(at)})
        piece["end"] = str(at)
    return [piece for piece in pieces if Fraction(piece["start"]) >= at]


def delay(rng: Random, _: Json, solution: Json) -> None:
    step = rng.choice(STEPS)
    late = cut_schedule(rng, solution) if rng.random() < 0.6 else solution.get("schedule", [])
    job = rng.choice(late)["job"] if late and rng.random() < 0.3 else None
    for piece in late:
        if job in (None, piece["job"]):
            piece.update(start=str(Fraction(piece["start"]) + step), end=str(Fraction(piece["end"]) + step))


def rotate_machines(rng: Random, instance: Json, solution: Json) -> None:
    turn = rng.randrange(instance["machines"])
    for piece in cut_schedule(rng, solution):
        piece["machine"] = (piece["machine"] - 1 + turn) % instance["machines"] + 1


def change_piece(rng: Random, _: Json, solution: Json) -> None:
    nudge(rng, [solution.get("schedule", [])])


def give_deadlines(rng: Random, _: Json, solution: Json) -> None:
    if solution.get("completion"):
        solution.pop("schedule", None)
        for _change in range(rng.randint(0, 2)):
            nudge(rng, [solution["completion"]])


def change_certificate(rng: Random, _: Json, solution: Json) -> None:
    nudge(rng, solution.get("certificate", {}))


def replace_certificate(rng: Random, instance: Json, solution: Json) -> None:
    solution["certificate"] = invent.certificate(rng, instance) if rng.random() < 0.95 else {}


def change_claim(rng: Random, _: Json, solution: Json) -> None:
    numbers = {key: solution[key] for key in ("objective", "lower_bound", "completion") if key in solution}
    nudge(rng, numbers)
    solution.update(numbers, status=rng.choice(("optimal", "within-tolerance", "feasible")))
    solution["tolerance"] = rng.choice(("0", "1e-12", "0.5"))


def change_problem(rng: Random, instance: Json, _: Json) -> None:
    instance.update(shop=rng.choice(("open", "parallel")), preemption=rng.choice(("none", "integer", "any")))


def change_costs(rng: Random, instance: Json, _: Json) -> None:
    if rng.random() < 0.5:
        nudge(rng, [instance["objective"], *instance["jobs"]])
        return
    instance["objective"] = invent.objective(rng, len(instance["jobs"]), instance["machines"])
    for job in instance["jobs"]:
        job.setdefault("due", instance["machines"] + rng.randint(0, 2))


SPOILERS: dict[Spoiler, int] = {
    replace_certificate: 8,
    change_certificate: 6,
    change_costs: 3,
    change_problem: 2,
    delay: 2,
    rotate_machines: 1,
    change_piece: 1,
    give_deadlines: 2,
    change_claim: 2,
}


def spoil(rng: Random, instance: Json, solution: Json, shares: dict[Spoiler, int] = SPOILERS) -> None:
    """Changes both in place. Claims are mostly dropped, since a false one would hide the rest of the verdict."""
    spoilers = rng.choices(list(shares), list(shares.values()), k=rng.choice((1, 1, 2, 3)))
    for spoiler in sorted(spoilers, key=list(shares).index, reverse=True):
        spoiler(rng, instance, solution)
    if change_claim not in spoilers and rng.random() < 0.8:
        for claim in ("status", "objective", "lower_bound", *(["completion"] if "schedule" in solution else [])):
            solution.pop(claim, None)
