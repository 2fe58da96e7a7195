"""Solving, and judging other people's answers."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Unpack

from . import _core
from ._answers import ProofReport, Report, Solution, Status, Verification
from ._errors import InvalidInput
from ._files import Source, source_from, warn_of
from ._numbers import Number, printed
from ._options import FileJudging, Judging, Path, Solving, for_library
from ._problem import Instance
from ._verifier import verifier_for


def solve(instance: Instance, **options: Unpack[Solving]) -> Solution:
    """The best schedule, or the proof that there is none. The checker has accepted what is returned.

    Other threads run meanwhile, and Ctrl-C stops it.
    """
    solution = _core.solve(instance, for_library(options, Solving))
    if options.get("verified") and solution.status != "undecided":
        verification = verify(instance, solution, verifier=options.get("verifier"), tolerance=options.get("tolerance"))
        return Solution._with(vars(solution) | {"verification": verification})
    return solution


def method_for(instance: Instance) -> str:
    """The method that `solve` chooses, such as "minimum-cost-flow"."""
    return methods_for(instance)[0]


def methods_for(instance: Instance) -> list[str]:
    """Every `method` that `solve` takes for this instance. The first is the one that it chooses."""
    return _core.methods_for(instance)


def judge(
    instance: Instance,
    solution: Solution | None = None,
    *,
    completion: Iterable[Number] | None = None,
    schedule: Iterable[object] | None = None,
    status: Status | None = None,
    objective: Number | None = None,
    **options: Unpack[Judging],
) -> Report:
    """Whether an answer is feasible, its claims are true, and it is optimal. If need be, this finds the optimum.

    Give a Solution, or in its place the keywords that would make one.
    """
    if solution is None:
        solution = Solution(completion=completion, schedule=schedule, status=status, objective=objective)
    elif any(part is not None for part in (completion, schedule, status, objective)):
        raise InvalidInput("give a solution or its parts, not both")
    return _core.judge(instance, solution, for_library(options, Judging))


def check(instance: Instance, solution: Solution, **options: Unpack[Judging]) -> Report:
    """Judges a solution by its own certificate alone. It never solves, so the verdict is never "suboptimal"."""
    return _core.judge(instance, solution, for_library(options, Judging) | {"find_optimum": False})


def judge_values(
    instance: Instance,
    values: Mapping[str, Number | None],
    *,
    status: str | None = None,
    objective: Number | None = None,
    lower_bound: Number | None = None,
    duals: Mapping[str, Number | None] | None = None,
    **options: Unpack[Judging],
) -> Report:
    """Judges what a solver found for a model from `export_model`: its variables' values by name.

    `status` is the solver's word, such as "Optimal" or "Infeasible", and `objective` and `lower_bound` are the model's.
    `duals` are those of its rows, by name: for the polyhedron model they prove the optimum, with `find_optimum=False`.
    A float is read as it prints, and `Report.solver_is_wrong` allows for its rounding.
    """
    output = json_of_values(values, status, objective, lower_bound, duals)
    return _core.judge_values(instance, output, for_library(options, Judging))


def json_of_values(
    values: object, status: object, objective: object, lower_bound: object = None, duals: object = None
) -> str:
    claims = {"status": status, "objective": objective, "lower_bound": lower_bound}
    output: dict[str, object] = {key: printed(value) for key, value in claims.items() if value is not None}
    output["variables"] = printed_by_name("values", values)
    if duals is not None:
        output["duals"] = printed_by_name("duals", duals)
    return json.dumps(output)


def printed_by_name(argument: str, numbers: object) -> dict[str, str]:
    if not isinstance(numbers, Mapping):
        raise InvalidInput(f"{argument}: expected a dict, not {type(numbers).__name__}")
    return {str(name): printed(number) for name, number in numbers.items()}


def judge_file(instance: Instance, source: Source, **options: Unpack[FileJudging]) -> Report:
    """What `unitshop check` does: judges a solution in JSON, a schedule as a table, a solver's file or a proof."""
    report, notes = _core.judge_file(instance, source_from(source), for_library(options, FileJudging))
    warn_of(notes)
    return replace(report, notes=notes + report.notes)


def check_proof(source: Source, *, verified: bool = False, verifier: Path | None = None) -> ProofReport:
    """What `unitshop check-proof` does: checks a VIPR proof about the program that it states.

    A path is streamed, unless it is to be `verified` as by `verify`.
    `judge_file` says what a proof shows about an instance.
    """
    options = {"verified": verified, "verifier": verifier_for(verifier) if verified else None}
    return _core.check_proof(source_from(source), options)


def verify(
    instance: Instance, solution: Solution, *, verifier: Path | None = None, tolerance: Number | None = None
) -> Verification:
    """Has the checker that is proved in Coq judge a solution by its certificate, and compares it with ours.

    That checker is the program unitshop-verify: the one given, or else the one that `find_verifier` finds.
    """
    return _core.verify(instance, solution, {"verifier": verifier_for(verifier), "tolerance": tolerance})
