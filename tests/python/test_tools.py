"""Files, points, constructors and hunting."""

import ast
import datetime
import io
import os
import signal
import threading
import time
from fractions import Fraction
from pathlib import Path

import highspy
import numpy as np
import pandas as pd
import pytest
import unitshop as us
from hypothesis import given, settings
from unitshop import strategies

EXAMPLES = Path(__file__).resolve().parents[2] / "docs/examples"


def test_files_read_back(tmp_path):
    instance = us.read_instance(EXAMPLES / "clinic.json")
    best = us.solve(instance)
    us.write_instance(tmp_path / "instance.json", instance)
    assert us.read_instance(str(tmp_path / "instance.json")) == instance
    us.write_solution(tmp_path / "best.json", instance, best)
    assert us.read_solution(tmp_path / "best.json", instance) == best
    us.write_solution(tmp_path / "best.csv", instance, best)
    assert us.judge_file(instance, pd.read_csv(tmp_path / "best.csv")).verdict == "optimal"
    us.write_chart(tmp_path / "best.svg", instance, best)
    assert (tmp_path / "best.svg").read_text() == best._repr_svg_()


def test_handouts_read_back(tmp_path):
    jobs = [us.Job("<Ada>"), us.Job("Bo")]
    day = us.Instance(machines=2, objective="makespan", start="9:00", time_unit=15, jobs=jobs)
    plan = us.Solution(schedule=[(0, 0, 0, 15), (0, 1, 45, 60), (1, 0, 15, 30), (1, 1, 30, 45)])
    assert us.waiting_times(day, plan) == [30, 0]
    us.write_handouts(tmp_path / "day.html", day, plan, title="Q&A")
    us.write_chart(tmp_path / "day.svg", day, plan, title="Q&A")
    assert all(">Q&amp;A<" in (tmp_path / name).read_text(encoding="utf-8") for name in ("day.html", "day.svg"))
    assert us.read_solution(tmp_path / "day.html", day).schedule == plan.schedule
    with pytest.raises(us.InvalidInput, match="no schedule"):
        us.write_handouts(tmp_path / "day.html", day, us.Solution(completion=[30, 30]))


def test_a_table_is_read_from_a_path_a_stream_or_a_frame():
    path, shop = EXAMPLES / "clinic.csv", {"machines": 4, "objective": "tardiness"}
    sources = io.StringIO(path.read_text()), io.BytesIO(path.read_bytes()), pd.read_csv(path)
    assert {us.read_instance(source, **shop) for source in sources} == {us.read_instance(path, **shop)}


def test_a_workbook_is_read_from_a_path_or_a_stream():
    path = EXAMPLES.parents[1] / "tests/cli/workbooks/libreoffice.xlsx"
    shop = {"machines": 1, "objective": "F1", "start": "9:00", "time_unit": 20, "strict": True}
    day = us.read_instance(path, **shop)
    assert [(job.name, job.release) for job in day.jobs] == [("Zoë & Al", 20), ("007", 40), ("Bo", 40)]
    assert us.read_instance(io.BytesIO(path.read_bytes()), sheet="Jobs", **shop) == day
    assert us.judge_file(day, path, sheet="Plan").objective == 252
    with pytest.raises(us.InvalidInput, match='no sheet "Monday"'):
        us.read_instance(path, sheet="Monday", **shop)


def test_a_frame_is_read_as_its_cells_would_be_typed():
    def job_with(column, cell):
        frame = pd.DataFrame({"name": ["A"], column: [cell]})
        return us.read_instance(frame, machines=1, objective="F1", start="9:00", time_unit=15, strict=True).jobs[0]

    pairs = (np.int64(15), np.int64(30)), (Fraction(15), 30), (datetime.time(9, 15), datetime.time(9, 30))
    for cell in [*([pair] for pair in pairs), np.array([[15, 30]])]:
        assert job_with("away", cell).unavailable == ((15, 30),)
    assert job_with("release", pd.Timedelta("09:30:00")).release == 30
    assert job_with("release", datetime.timedelta(hours=25)).release == 960
    with pytest.raises(us.InvalidInput, match="2026-03-14"):
        job_with("release", pd.Timestamp("2026-03-14 09:30"))


def test_the_named_levels_of_an_index_are_columns():
    frame = pd.DataFrame({"name": ["A", "B"], "weight": [1, 5], "due": [1, 1]})
    for table in (frame.set_index(["name", "weight"]), frame.set_index("weight", append=True)):
        assert us.Instance(machines=1, jobs=table) == us.Instance(machines=1, jobs=frame)
        assert us.read_instance(table, machines=1, objective="F1") == us.Instance(machines=1, jobs=frame)


def test_a_doubt_is_a_warning():
    rows, shop = [{"name": "A", "Priority": 5}], {"machines": 2, "objective": "F1"}
    with pytest.warns(us.ReadWarning, match="Priority"):
        us.read_instance(rows, **shop)
    with pytest.raises(us.InvalidInput, match="Priority"):
        us.read_instance(rows, strict=True, **shop)
    assert us.read_instance(rows, columns={"weight": "Priority"}, **shop).jobs[0].weight == 5


def test_breaks_complete_a_table():
    shop = {"machines": 1, "objective": "makespan", "start": "9:00", "time_unit": 30}
    instance = us.read_instance([{"name": "A"}], breaks=["9:00-9:30", ("9:30", "10:00")], **shop)
    assert us.solve(instance).objective == 90


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("old")
    with pytest.raises(us.InvalidInput, match="no schedule"):
        us.write_solution(path, us.Instance(machines=1, jobs=[us.Job()]), us.Solution(completion=[1]))
    assert path.read_text() == "old"
    with pytest.raises(us.InvalidInput, match="missing.json"):
        us.read_instance(tmp_path / "missing.json")


def test_points():
    report = us.examine_point([4, 4, 4, 4, 8, 9, 7], 4)
    assert report.outside_p2 is None
    assert (report.infeasible.rule, report.infeasible.actual, report.infeasible.required) == ("window", 19, 20)
    assert us.examine_point([2, 2, 5], 2).dominating == [2, 2, 4]
    assert us.undominated_points(3, 2, limit=9) == [[2, 2, 4], [2, 3, 3]]
    assert len(us.undominated_points(60, 5, limit=3)) == 3


def test_constructors():
    times = [2, Fraction(12, 5), Fraction(18, 5)]
    instance = us.Instance(machines=2, preemption="any", jobs=[us.Job()] * 3)
    parallel = us.schedule_meeting(times, 2, shop="parallel")
    schedules = us.schedule_realising(times, 2), us.schedule_approximating(times, 2, "0.01")
    for schedule in *schedules, us.open_from_parallel(parallel, 3, 2):
        assert us.judge(instance, schedule=schedule, completion=times).verdict == "optimal"
    back = us.parallel_from_open(schedules[0], 3, 2)
    assert us.judge(instance.replace(shop="parallel"), schedule=back, completion=times).verdict == "optimal"


def heaviest_first_in_blocks(instance):
    """Optimal for F1, and not for F2."""
    order = sorted(range(len(instance.jobs)), key=lambda j: -instance.jobs[j].weight)
    return [instance.machines * (order.index(j) // instance.machines + 1) for j in range(len(order))]


def test_hunt_finds_and_shrinks_a_wrong_answer():
    assert us.hunt(heaviest_first_in_blocks, objective="F1", runs=30).correct == 30
    result = us.hunt(heaviest_first_in_blocks, objective="F2", runs=30, parallel=2)
    assert result.wrong == len(result.findings) > 0
    assert min(len(finding.instance.jobs) for finding in result.findings) == 3


def test_hunt_takes_own_instances_and_several_objectives():
    own = [us.Instance(machines=2, objective=kind, jobs=[us.Job()] * 3) for kind in ("F1", "F3")]
    result = us.hunt(heaviest_first_in_blocks, instances=iter(own))
    assert (result.planned, [finding.run for finding in result.findings]) == (2, [2])
    seen = set()
    assert us.hunt(lambda i: seen.add(i.objective.type) or us.solve(i), objective=["late-jobs", "makespan"], runs=20)
    assert seen == {"late-jobs", "makespan"}
    with pytest.raises(us.InvalidInput, match="empty"):
        us.hunt(us.solve, instances=[])


def test_a_hunted_function_may_return_tuples_or_values(tmp_path):
    assert us.hunt(lambda i: [tuple(piece) for piece in us.solve(i).schedule], objective="F2", runs=5).correct == 5

    def by_highs(instance, sense=highspy.ObjSense.kMinimize):
        us.export_model(instance, tmp_path / "model.lp")
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(tmp_path / "model.lp"))
        highs.changeObjectiveSense(sense)
        highs.run()
        return dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True))

    options = {"format": "lp", "family": "ties", "objective": ["F2", "tardiness"], "max_jobs": 3, "runs": 8}
    assert us.hunt(by_highs, **options).correct == 8
    assert us.hunt(lambda i: by_highs(i, highspy.ObjSense.kMaximize), shrink=False, **options).wrong > 0


def test_a_hunted_function_runs_on_the_callers_thread():
    threads = set()
    assert us.hunt(lambda i: threads.add(threading.get_ident()) or us.solve(i), runs=3)
    assert threads == {threading.get_ident()}


def test_failures_are_false():
    instance = us.Instance(machines=1, jobs=[us.Job(weight=2), us.Job()])
    assert us.judge(instance, completion=[1, 2], verified=True)
    assert not us.judge(instance, completion=[2, 1])
    assert not us.judge(instance, completion=[1, 1])
    assert us.verify(instance, us.solve(instance))
    assert not us.verify(instance, us.Solution(completion=[1, 1]))
    result = us.hunt(lambda _: [2, 1], instances=[instance], verified=True)
    assert not result
    assert result.findings[0].verification.outcome == "confirmed"


def test_hunt_rewrites_and_shrinks_models(tmp_path):
    lying = ": {model}; echo 'solution status: infeasible'"
    result = us.hunt(lying, out=tmp_path, runs=1, format="mps", hardening={"rewrite": True})
    smallest = result.findings[0].smallest_model
    assert (smallest.columns, smallest.rewrites, smallest.file.exists()) == (1, [], True)


@given(strategies.instances(availability=True, huge_weights=False), strategies.jobs(4), strategies.objectives(["F5"]))
@settings(derandomize=True, max_examples=30, deadline=None)
def test_strategies_keep_to_their_options(instance, job, objective):
    assert all(each.weight <= 10 and each.due is not None for each in instance.jobs)
    assert (job.due <= 4, job.release, objective.type) == (True, None, "discounted")


def test_hunt_passes_our_own_solver():
    assert us.hunt(us.solve, runs=30, availability=True).correct == 30


@pytest.mark.parametrize(("solver", "message"), [(lambda _: 1 / 0, "ZeroDivisionError"), (lambda _: 3, "not int")])
def test_an_exception_is_a_crash(solver, message):
    result = us.hunt(solver, runs=2)
    assert result.crashes == 2
    assert message in result.findings[0].message


def test_ctrl_c_inside_the_solver_ends_the_hunt():
    def interrupted(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        us.hunt(interrupted, runs=10**9)


def test_ctrl_c_ends_a_hunt_whose_solver_never_returns():
    naps = iter(range(6000))

    def stuck(_):
        os.kill(os.getpid(), signal.SIGINT)
        for _ in naps:
            time.sleep(0.01)

    with pytest.raises(KeyboardInterrupt):
        us.hunt(stuck, runs=1)
    assert next(naps, None) is not None
    with pytest.raises(us.InvalidInput, match="timeout"):
        us.hunt(stuck, timeout=1)


def test_hunt_takes_a_command(tmp_path):
    assert us.hunt("glpsol --lp {model} -w {solution}", out=tmp_path, runs=3, objective="F1").findings == []


def test_shrink():
    small = us.shrink(us.generate(20, machines=3, objective="F1", seed=1), lambda instance: len(instance.jobs) >= 2)
    assert (len(small.jobs), small.machines) == (2, 1)


def test_the_stub_names_what_the_module_has():
    stub = ast.parse(Path(us.__file__).with_name("_core.pyi").read_text())
    declared = {node.name for node in stub.body if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    assert declared == {name for name in dir(us._core) if not name.startswith("_")} - {"version"}
    assert Path(us.__file__).with_name("py.typed").exists()
