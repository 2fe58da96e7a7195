"""Exact, certified scheduling for the unit-time open shop.

Each of n jobs visits each of m machines for one time unit. `solve` minimises the sum of weight·f(completion time), and
proves its answer. `judge` gives the verdict on anyone else's, and `hunt` looks for instances on which a solver fails.
Jobs and machines count from 0 here, and from 1 in files and messages.
"""

from . import _core
from ._answers import (
    Certificate,
    Conflict,
    Piece,
    Progress,
    ProofReport,
    Report,
    Schedule,
    Solution,
    Verification,
    Violation,
    waiting_times,
)
from ._errors import Fault, InvalidInput, ReadWarning
from ._files import (
    ModelSummary,
    export_model,
    read_instance,
    read_solution,
    write_chart,
    write_handouts,
    write_instance,
    write_solution,
)
from ._hunting import Finding, HuntResult, SmallestModel, generate, hunt, shrink
from ._numbers import Number, Real, Time
from ._points import (
    PointReport,
    Witness,
    examine_point,
    open_from_parallel,
    parallel_from_open,
    schedule_approximating,
    schedule_meeting,
    schedule_realising,
    undominated_points,
)
from ._problem import Curve, Instance, Job, Objective
from ._solving import check, check_proof, judge, judge_file, judge_values, method_for, methods_for, solve, verify
from ._verifier import find_verifier

__version__ = _core.version

__all__ = [
    "Certificate", "Conflict", "Curve", "Fault", "Finding", "HuntResult", "Instance", "InvalidInput", "Job",
    "ModelSummary", "Number", "Objective", "Piece", "PointReport", "Progress", "ProofReport", "ReadWarning", "Real",
    "Report", "Schedule", "SmallestModel", "Solution", "Time", "Verification", "Violation", "Witness", "check",
    "check_proof", "examine_point", "export_model", "find_verifier", "generate", "hunt", "judge", "judge_file",
    "judge_values", "method_for", "methods_for", "open_from_parallel", "parallel_from_open", "read_instance",
    "read_solution", "schedule_approximating", "schedule_meeting", "schedule_realising", "shrink", "solve",
    "undominated_points", "verify", "waiting_times", "write_chart", "write_handouts", "write_instance",
    "write_solution",
]  # fmt: skip

# Tracebacks and pickles name a class by its public place.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
