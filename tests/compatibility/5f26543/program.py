"""A program written against the Python package of release 5f26543. Never change it to suit the package."""

import dataclasses
import pickle
import tempfile
from fractions import Fraction
from pathlib import Path

import unitshop as us

HERE = Path(__file__).parent
THREE = us.Instance(machines=2, preemption="any", objective="F2", jobs=[us.Job(weight=w) for w in (3, 3, 2)])


def use_solver() -> None:
    best = us.solve(THREE, time_limit=3600, tolerance="1e-12", build_schedule=True, max_tree_bytes=1 << 20)
    assert (best.status, best.objective, best.lower_bound) == ("optimal", Fraction(276, 5), Fraction(276, 5))
    assert best.completion == [2, Fraction(12, 5), Fraction(18, 5)]
    assert best.method == us.method_for(THREE) == "active-set"
    assert us.check(THREE, best).verdict == "optimal"
    assert pickle.loads(pickle.dumps(best)) == best

    report = us.judge(THREE, completion=[2, 2, 4])
    assert (report.verdict, report.objective) == ("suboptimal", 56)
    assert report.better is not None and report.better.objective == best.objective
    assert us.judge(THREE, completion=best.completion).reference_certificate == best.certificate
    assert [violation.rule for violation in us.judge(THREE, completion=[2, 2, 3]).violations] == ["deadlines"]


def use_certificates() -> None:
    best = us.solve(THREE)
    assert best.certificate is not None
    written = best.certificate.to_dict()
    assert (written["kind"], written["multipliers"]) == ("windows", ["72/5"])
    assert us.Certificate(written) == best.certificate
    assert us.check(THREE, dataclasses.replace(best, certificate=None)).verdict == "unproved"

    # A certificate that mixes the keys of two kinds can be made, and only the checker objects to it.
    mixed = us.Certificate({"version": 2, "kind": "load-tree", "nodes": [{"crowded": True}]})
    assert mixed.to_dict()["nodes"] == [{"crowded": True}]
    claim = us.Solution(completion=[2, 2, 4], certificate=mixed)
    assert us.check(THREE.replace(preemption="none"), claim).verdict == "false-claim"


def use_availability() -> None:
    jobs = [us.Job("Scan", deadline="10:00"), us.Job("X-ray", release="9:00")]
    day = us.Instance(
        machines=1, objective="makespan", start="9:00", time_unit=30, breaks=[("9:30", "10:00")], jobs=jobs
    )
    plan = us.solve(day)
    assert plan.completion == [30, 90]
    assert day.show_time(plan.completion[1]) == "10:30"
    full = day.replace(jobs=[jobs[0], us.Job("X-ray", deadline="10:00")])
    denial = us.solve(full)
    assert denial.conflict is not None
    assert (denial.status, denial.conflict.jobs, denial.conflict.needed) == ("infeasible", [0, 1], 2)
    assert us.check(full, denial).verdict == "proved-infeasible"


def use_files(folder: Path) -> None:
    for name in ("day", "period-tree", "recursion", "selection-cuts"):
        instance = us.read_instance(HERE / f"{name}.json")
        solution = us.read_solution(HERE / f"{name}.solution.json", instance)
        assert us.check(instance, solution).verdict == "optimal"
        us.write_solution(folder / "again.json", instance, solution)
        assert (folder / "again.json").read_text() == (HERE / f"{name}.solution.json").read_text()
        assert us.judge_file(instance, folder / "again.json").verdict == "optimal"
    us.write_instance(folder / "three.json", THREE)
    assert us.read_instance(folder / "three.json") == THREE
    us.write_chart(folder / "three.svg", THREE, us.solve(THREE))
    assert (folder / "three.svg").read_text().endswith("</svg>\n")


def use_other_solvers(folder: Path) -> None:
    instance = us.generate(5, machines=3, objective="tardiness", free_due_dates=True, seed=2)
    assert us.export_model(instance, folder / "model.mps", hardening={"permute": True}).variables > 0
    assert us.judge_values(instance, {}, status="Infeasible").solver_is_wrong
    assert us.hunt(us.solve, objective="F1", runs=5).findings == []
    assert len(us.shrink(instance, lambda smaller: len(smaller.jobs) > 1).jobs) == 2


def use_points() -> None:
    assert us.examine_point([2, 2, 5], machines=2).dominating == [2, 2, 4]
    assert us.undominated_points(jobs=3, machines=2, limit=10) == [[2, 2, 4], [2, 3, 3]]
    assert len(us.schedule_meeting([2, 3, 3], machines=2, preemption="none")) == 6


with tempfile.TemporaryDirectory() as scratch:
    use_solver()
    use_certificates()
    use_availability()
    use_files(Path(scratch))
    use_other_solvers(Path(scratch))
    use_points()
