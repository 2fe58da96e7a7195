"""Random instances with availability, a limit on waiting or a maximum, random period trees, and changes to the answers."""

from fractions import Fraction
from random import Random

import invent
import spoil
from invent import Json

MAXIMA = ("makespan", "max-lateness")
LATEST = 2_000_000_000  # The limit on a stated time, in operations.


def instance(rng: Random) -> Json:
    """Some have no schedule, and one in six starts near the limit on times."""
    made = invent.instance(rng)
    made |= rng.choice(({"shop": "open", "preemption": "none"}, {"preemption": "integer"}))
    if rng.random() < 0.1:
        made |= {"shop": "parallel", "preemption": "none"}
    if rng.random() < 0.4:
        made["max_wait"] = str(rng.choice((0, 0, 1, 1, 2, 4, LATEST)) * Fraction(made["time_unit"]))
        if rng.random() < 0.1:
            return made
    if rng.random() < 0.3:
        made["objective"] = {"type": rng.choice(MAXIMA)}
        if rng.random() < 0.2:
            return made
    m, unit = made["machines"], Fraction(made["time_unit"])
    opening = rng.choice((0,) * 5 + (LATEST - rng.randint(3, 30),))

    def time(offset: int) -> str:
        return str(min(opening + offset, LATEST) * unit)

    def intervals() -> list[list[str]]:
        starts = [rng.randint(-1, min(9, LATEST - opening - 1)) for _ in range(rng.choice((0, 0, 1, 1, 2)))]
        return [[time(start), time(start + rng.randint(1, 3))] for start in starts]

    made["breaks"] = intervals()
    deadline_share = rng.choice((0, 0.2, 0.2, 1))
    for job in made["jobs"]:
        job["unavailable"] = intervals()
        if opening or job is made["jobs"][0] or rng.random() < 0.5:
            job["release"] = time(rng.randint(-1, 4))
        if rng.random() < deadline_share:
            job["deadline"] = time(rng.randint(m, m + 8))
    return made


def restatable(rng: Random) -> Json:
    """Its only availability is breaks. Or it has free preemption and late jobs, whose due dates are mostly whole."""
    made = invent.instance(rng)
    unit = Fraction(made["time_unit"])
    if rng.random() < 0.6:
        starts = [rng.randint(-2, 9) for _ in range(rng.randint(1, 3))]
        breaks = [[str(start * unit), str((start + rng.choice((1, 1, 2, 3, 10**6))) * unit)] for start in starts]
        return made | {"preemption": "integer", "breaks": breaks}
    for job in made["jobs"]:
        job["due"] = str((rng.randint(0, 8) + Fraction(rng.random() < 0.05, 2)) * unit)
    return made | {"preemption": "any", "objective": {"type": "late-jobs"}}


def period_tree(rng: Random, problem: Json) -> Json:
    n, m, unit = len(problem["jobs"]), problem["machines"], Fraction(problem.get("time_unit", 1))
    opening = max(0, min(int(Fraction(job.get("release", 0)) / unit) for job in problem["jobs"]))
    first, last = opening + 1, opening + n + m + 6
    is_maximum = problem["objective"]["type"] in MAXIMA
    crowded = is_maximum or rng.random() < 0.2

    def term() -> list[int]:
        made = [rng.randint(1, n), rng.randint(first, last), rng.randint(0, 3)]
        if rng.random() < 0.02:
            made[rng.randrange(3)] = rng.choice((-1, 0, n + 1, 2_100_000_000, 2_100_000_001))
        return made

    counts = [[term() for _ in range(rng.randint(0, 2 * n))] for _ in range(rng.choice((0, 0, 0, 1, 2, 4)))]
    counted = (1, len(counts) + (rng.random() < 0.05)) if counts else (first, last)

    def split() -> Json:
        if rng.random() < 0.4:
            return {"split": "count", "time": rng.randint(*counted), "at_most": rng.randint(0, n)}
        return {"split": "time", "job": rng.randint(1, n), "at_most": str(rng.randint(opening, last))}

    def leaf() -> Json:
        start, price = rng.randint(first, first + 3), str(invent.number(rng, 1, 4))
        run = [[period, price] for period in range(start, rng.randint(start, last))]
        made: Json = {key: invent.sparse(rng, *counted) for key in ("most", "least") if rng.random() < 0.5}
        return made | {"periods": run + invent.sparse(rng, first, last), "crowded": crowded or rng.random() < 0.03}

    tree: Json = {"version": 2, "kind": "period-tree", "nodes": invent.tree(rng, split, leaf, rng.randint(0, 3))}
    if counts:
        tree |= {"version": rng.choice((3,) * 19 + (2,)), "counts": counts}
    if rng.random() < (0.9 if is_maximum else 0.02):
        tree["below"] = str((opening + invent.number(rng, -2, m + 3)) * unit)
    if rng.random() < (0.02 if is_maximum else 0.4):
        tree["unit"] = rng.choice(("1", "1/2", "1/36"))
    return tree


def replace_tree(rng: Random, problem: Json, solution: Json) -> None:
    solution["certificate"] = period_tree(rng, problem)


def mix_kinds(rng: Random, problem: Json, solution: Json) -> None:
    """A load tree is called a period tree, or the other way round."""
    tree = rng.choice((period_tree(rng, problem), invent.certificate(rng, problem)))
    if swapped := {"period-tree": "load-tree", "load-tree": "period-tree"}.get(tree["kind"]):
        solution["certificate"] = tree | {"version": 2, "kind": swapped}


def change_hours(rng: Random, problem: Json, _: Json) -> None:
    job = rng.choice(problem["jobs"])
    if rng.random() < 0.3:
        job[rng.choice(("release", "deadline"))] = str(rng.randint(0, 9) * Fraction(problem.get("time_unit", 1)))
    else:
        spoil.nudge(rng, [problem.get("breaks", []), job])


def change_waiting(rng: Random, problem: Json, _: Json) -> None:
    if problem.pop("max_wait", None) is None or rng.random() < 0.7:
        problem["max_wait"] = str(rng.randint(0, 3) * Fraction(problem.get("time_unit", 1)))
        problem.pop("version", None)


def change_objective(rng: Random, problem: Json, _: Json) -> None:
    problem["objective"] = {"type": rng.choice((*MAXIMA, "completion"))}


def deny(rng: Random, _: Json, solution: Json) -> None:
    """Says that there is no schedule, with or without all that spoke for one."""
    for key in ("schedule", "completion", "objective", "lower_bound"):
        if rng.random() < 0.9:
            solution.pop(key, None)
    if rng.random() < 0.2:
        solution.pop("certificate", None)
    solution |= {"version": 2, "status": "infeasible"}


SPOILERS: dict[spoil.Spoiler, int] = {
    replace_tree: 10,
    mix_kinds: 1,
    spoil.replace_certificate: 3,
    spoil.change_certificate: 5,
    change_objective: 1,
    change_hours: 4,
    change_waiting: 3,
    spoil.change_problem: 1,
    spoil.delay: 2,
    spoil.change_piece: 1,
    spoil.give_deadlines: 1,
    spoil.change_claim: 1,
}


def change(rng: Random, problem: Json, solution: Json) -> None:
    denies = solution["status"] == "infeasible"
    spoil.spoil(rng, problem, solution, SPOILERS)
    if denies or rng.random() < 0.1:
        deny(rng, problem, solution)
