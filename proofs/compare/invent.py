"""Random instances, and random certificates that mostly keep the rules, so that two checkers have bounds to compare."""

from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import Any

Json = dict[str, Any]

KINDS = ("block", "assignment", "windows", "load-tree", "order-tree")
PLAIN_TYPES = ("completion", "squared-completion", "squared-waiting", "squared-tardiness", "tardiness", "late-jobs")


def number(rng: Random, low: int, high: int) -> Fraction:
    """Mostly an integer, so that ties and ends of intervals are hit often."""
    parts = rng.choice((1, 1, 1, 2, 3))
    return Fraction(rng.randint(low * parts, high * parts), parts)


def breakpoints(rng: Random, m: int, horizon: int, count: int) -> list[Fraction]:
    return sorted({number(rng, m - 1, horizon + 1) for _ in range(count)})


def curve(rng: Random, m: int, horizon: int) -> Json:
    """A nondecreasing piecewise quadratic, which may jump and may bend either way."""
    cuts = breakpoints(rng, m, horizon, rng.randint(0, 3))
    convex = rng.random() < 0.5
    pieces = []
    value = slope = Fraction(0)
    for start, end in zip([Fraction(m - 2), *cuts], [*cuts, None]):
        value += rng.choice((0, 0, 0, 0, 2))
        slope = slope + rng.randint(0, 2) if convex else number(rng, 0, 4)
        square = Fraction(rng.choice((0, 0, 1, 2)), 2)
        if end is not None and not convex and rng.random() < 0.4:
            square = -slope / (2 * (end - start))
        pieces.append([str(value - slope * start + square * start**2), str(slope - 2 * square * start), str(square)])
        if end is not None:
            value += (slope + square * (end - start)) * (end - start)
            slope += 2 * square * (end - start)
    return {"breakpoints": [str(cut) for cut in cuts], "pieces": pieces}


def objective(rng: Random, n: int, m: int) -> Json:
    kind = rng.choice(PLAIN_TYPES + ("polynomial", "piecewise-linear", "custom") * 2)
    if kind == "polynomial":
        return {"type": kind, "coefficients": [rng.choice((0, 1, "1/2")) for _ in range(rng.randint(1, 5))]}
    if kind == "piecewise-linear":
        xs = [Fraction(m - 2), *breakpoints(rng, m, n + m - 1, rng.randint(1, 4))]
        return {"type": kind, "points": [[str(x), y] for x, y in zip(xs, sorted(rng.randint(0, 9) for _ in xs))]}
    if kind == "custom":
        return {"type": kind, "curves": [curve(rng, m, n + m - 1) for _ in range(rng.choice((1, n)))]}
    return {"type": kind}


def instance(rng: Random) -> Json:
    n, m = rng.randint(1, 6), rng.choice((1, 2, 2, 2, 3, 3, 4))
    return {
        "machines": m,
        "shop": rng.choice(("open", "parallel")),
        "preemption": rng.choice(("none", "integer", "any", "any")),
        "time_unit": rng.choice((1,) * 8 + (2, "1/2")),
        "objective": objective(rng, n, m),
        "jobs": [{"weight": str(number(rng, 0, 4)), "due": str(number(rng, m - 1, n + m))} for _ in range(n)],
    }


def sparse(rng: Random, first: int, last: int) -> list[list[int | str]]:
    count = rng.randint(0, 3) if first <= last else 0
    return [[rng.randint(first, last), str(number(rng, 0, 3))] for _ in range(count)]


def tree(rng: Random, split: Callable[[], Json], leaf: Callable[[], Json], depth: int) -> list[Json]:
    if depth == 0 or rng.random() < 0.3:
        return [leaf()]
    return [split(), *tree(rng, split, leaf, depth - 1), *tree(rng, split, leaf, depth - 1)]


def cuts(rng: Random, n: int, m: int) -> list[Json]:
    """Fractional multipliers, so that rounding matters. Now and then a cut refers to itself, or shifts no real job."""
    made: list[Json] = []
    for k in range(1, rng.randint(1, 5)):
        cut = {"load": sparse(rng, 0, n), "pace": sparse(rng, m, n + m - 1),
               "cuts": sparse(rng, 1, k if rng.random() < 0.03 else k - 1),
               "shifts": [[job, str(number(rng, -2, 2))] for job, _ in sparse(rng, 1, n + (rng.random() < 0.03))]}
        parts = rng.choice((1, 2, 3, 5))
        made.append({key: [[index, str(Fraction(value) / parts)] for index, value in entries]
                     for key, entries in cut.items()} | {"shift": str(number(rng, -1, 1))})
    return made


def recursion(rng: Random, n: int, m: int, order: list[int]) -> Json:
    """Now and then it has something that the recursion does not take, or lacks something that it needs."""
    leaf: Json = {"recursion": True, "load": sparse(rng, 1, n)}
    made: Json = {"order": order, "nodes": [leaf]} | ({"below": str(number(rng, 0, 99))} if rng.random() < 0.5 else {})
    flaws: list[Json] = [{"order": []}, {"cuts": [{}]}, {"nodes": load_nodes(rng, n, m)},
                         {"nodes": [{"split": "count", "time": m, "at_most": 0}, leaf, leaf]},
                         {"nodes": [leaf | {rng.choice(("most", "least", "pace", "periods")): [[m, "0"]]}]},
                         {"nodes": [leaf | {"load": [[rng.choice((0, n + 1)), "1"]]}]}]
    return made | (rng.choice(flaws) if rng.random() < 0.2 else {})


def load_nodes(rng: Random, n: int, m: int, cut_count: int | None = None) -> list[Json]:
    """With a count of cuts, the leaves price those and the pace rule too."""
    horizon = n + m - 1

    def split() -> Json:
        if rng.random() < 0.5:
            return {"split": "count", "time": rng.randint(m, horizon), "at_most": rng.randrange(n)}
        return {"split": "time", "job": rng.randint(1, n), "at_most": str(rng.randint(m, max(m, horizon - 1)))}

    def leaf() -> Json:
        plain = {"load": sparse(rng, 0, n), "most": sparse(rng, m, horizon), "least": sparse(rng, m, horizon)}
        if cut_count is None:
            return plain
        return plain | {"pace": sparse(rng, m, horizon), "cuts": sparse(rng, 1, cut_count + (rng.random() < 0.02))}

    return tree(rng, split, leaf, rng.randint(0, 3))


def order_nodes(rng: Random, n: int, m: int) -> list[Json]:
    def split() -> Json:
        if rng.random() < 0.5:
            return {"split": "place", "job": rng.randint(1, n), "at_most": rng.randint(0, n)}
        return {"split": "time", "job": rng.randint(1, n), "at_most": str(number(rng, m - 1, n + m))}

    def leaf() -> Json:
        return {"windows": sparse(rng, m + 1, n), "sorted": sparse(rng, 1, n - 1), "prices": sparse(rng, 1, n)}

    return tree(rng, split, leaf, rng.randint(0, 3))


def certificate(rng: Random, problem: Json) -> Json:
    n, m = len(problem["jobs"]), problem["machines"]
    order = sorted(range(1, n + 1), key=lambda j: -Fraction(problem["jobs"][j - 1].get("weight", 1)))
    if rng.random() < 0.2:
        rng.shuffle(order)
    kind = rng.choice(KINDS + ("load-tree",) * 2)
    made: Json = {"version": 1, "kind": kind}
    if kind == "block":
        return made | {"order": order}
    if kind == "assignment":
        return made | {"prices": [str(number(rng, 0, 9)) for _ in range(0, n, m)]}
    if kind == "windows":
        pick = number if problem.get("preemption") == "any" else Random.randint
        anchors = [str(pick(rng, max(i, m), i + m - 1)) for i in range(1, n + 1)]
        return made | {"order": order, "anchors": anchors, "multipliers": [str(number(rng, 0, 9)) for _ in range(m, n)]}
    if kind == "load-tree":
        rules = rng.choice(("plain", "cuts", "recursion"))
        if rng.random() < 0.5:
            made["unit"] = rng.choice(("1", "1/36"))
        if rules == "cuts":
            listed = cuts(rng, n, m)
            return made | {"version": 2, "cuts": listed, "nodes": load_nodes(rng, n, m, len(listed))}
        if rules == "recursion":
            return made | {"version": 2} | recursion(rng, n, m, order)
        return made | {"nodes": load_nodes(rng, n, m)}
    return made | {"order": order if rng.random() < 0.8 else [], "nodes": order_nodes(rng, n, m)}
