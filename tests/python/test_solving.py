"""Solving and judging, and what happens meanwhile."""

import dataclasses
import json
import os
import signal
import subprocess
import sys
import threading
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import highspy
import pandas as pd
import pytest
import unitshop as us
from hypothesis import given
from unitshop import strategies

TESTS = Path(__file__).resolve().parents[1]
THREE = us.Instance(machines=2, preemption="any", objective="F2", jobs=[us.Job(weight=w) for w in (3, 3, 2)])


def endless():
    """A search that takes far longer than any test."""
    return us.generate(300, machines=5, objective="tardiness", preemption="any", free_due_dates=True, seed=1)


def test_the_main_job():
    best = us.solve(THREE)
    assert (best.status, best.objective, best.completion[1]) == ("optimal", Fraction(276, 5), Fraction(12, 5))
    report = us.judge(THREE, completion=[2, 2, 4])
    assert (report.verdict, report.objective, report.better.objective) == ("suboptimal", 56, best.objective)
    assert us.method_for(THREE) == best.method == "active-set"


def test_a_method_can_be_asked_for():
    assert us.methods_for(THREE) == ["active-set", "order-search"]
    other = us.solve(THREE, method="order-search")
    assert (other.method, other.objective) == ("order-search", Fraction(276, 5))
    with pytest.raises(us.InvalidInput, match="load-search needs integer times"):
        us.solve(THREE, method="load-search")


@pytest.mark.parametrize("file", ["cases.jsonl", "availability-cases.jsonl"])
def test_the_reference_optima(file):
    cases = [json.loads(line) for line in (TESTS / file).read_text().splitlines()][::4]
    solved = 0
    for case in cases:
        best = us.solve(us.Instance(**{key: value for key, value in case["instance"].items() if key != "version"}))
        if best.status == "infeasible":
            assert case["optimum"] is None
        elif isinstance(best.objective, Fraction) and best.status == "optimal":
            assert best.objective == Fraction(case["optimum"])
            solved += 1
    assert solved > len(cases) / 2


@given(strategies.instances() | strategies.instances(availability=True, objective=["F1", *strategies.MAXIMA]))
def test_an_answer_passes_the_checker_in_each_form(instance):
    best = us.solve(instance)
    if best.status == "infeasible":
        assert (
            us.check(instance, best).verdict == us.judge(instance, status="infeasible").verdict == "proved-infeasible"
        )
        assert best.conflict.needed > best.conflict.places
        return
    assert us.judge(instance, status="infeasible").verdict == "false-claim"
    assert us.check(instance, best).verdict == us.judge(instance, schedule=list(best.schedule)).verdict
    assert us.judge(instance, completion=best.completion).objective == best.objective
    assert us.check(instance, dataclasses.replace(best, objective=best.objective + 1)).solver_is_wrong


def test_a_certificate_can_be_read_and_spoiled():
    best = us.solve(THREE)
    proof = best.certificate.to_dict()
    assert us.Certificate(proof) == best.certificate
    spoiled = dataclasses.replace(best, certificate=us.Certificate(proof | {"multipliers": ["-1"]}))
    assert [violation.rule for violation in us.check(THREE, spoiled).violations] == ["certificate"]


def test_a_schedule_is_a_sequence_and_a_table():
    schedule = us.solve(THREE).schedule
    assert schedule[-1] == schedule[len(schedule) - 1] == schedule[1:][-1] == list(schedule)[-1]
    assert us.Schedule(pd.DataFrame(schedule)) == schedule
    with pytest.raises(IndexError):
        schedule[len(schedule)]


def test_a_solution_shows_as_its_chart():
    instance = us.Instance(machines=1, jobs=[us.Job("<b>&")])
    assert "<b>&" in "".join(ElementTree.fromstring(us.solve(instance)._repr_svg_()).itertext())
    assert us.solve(instance, build_schedule=False)._repr_svg_() is None


def test_a_misspelt_option_is_refused():
    with pytest.raises(us.InvalidInput, match='did you mean "time_limit"'):
        us.solve(THREE, timelimit=1)


def test_a_time_limit_leaves_a_proved_bound():
    best = us.solve(endless(), time_limit=0.1)
    assert (best.status, best.limit) == ("feasible", "time")
    assert best.lower_bound < best.objective


def test_a_time_limit_may_come_before_any_answer():
    day = us.Instance(machines=10_000, objective="makespan", jobs=[us.Job(release=1)] * 20_000)
    nothing = us.solve(day, time_limit=0)
    assert (nothing.status, nothing.limit, nothing.completion) == ("undecided", "time", None)
    with pytest.raises(TimeoutError, match="before there was any answer"):
        us.judge(day, completion=[20_001] * 20_000, time_limit=0)


def test_ctrl_c_stops_a_search_while_other_threads_run():
    # The timer's thread needs the GIL to send the signal.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        us.solve(endless())


def test_an_exception_in_a_callback_stops_the_search():
    def give_up(progress):
        raise ZeroDivisionError(progress.lower_bound <= progress.objective)

    with pytest.raises(ZeroDivisionError, match="True"):
        us.solve(endless(), on_progress=give_up)


def test_python_can_end_while_a_daemon_thread_solves():
    code = """import threading, time, unitshop as us
instance = us.generate(300, machines=5, objective="tardiness", preemption="any", free_due_dates=True, seed=1)
threading.Thread(target=us.solve, args=[instance], daemon=True).start()
time.sleep(0.2)"""
    subprocess.run([sys.executable, "-c", code], check=True)


def solved_by_highs(instance, folder):
    us.export_model(instance, folder / "model.mps")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(folder / "model.mps"))
    highs.run()
    values = dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=False))
    return highs, values, highs.modelStatusToString(highs.getModelStatus())


def test_the_values_of_highs_are_judged(tmp_path):
    instance = us.generate(5, machines=3, objective="tardiness", free_due_dates=True, seed=2)
    highs, values, status = solved_by_highs(instance, tmp_path)
    report = us.judge_values(instance, values, status=status, objective=highs.getObjectiveValue())
    assert (report.verdict, report.solver_is_wrong) == ("optimal", False)
    assert us.judge_values(instance, values, status=status, objective=highs.getObjectiveValue() - 1).solver_is_wrong
    assert us.judge_values(instance, {}, status="Infeasible").solver_is_wrong
    highs.writeSolution(str(tmp_path / "highs.sol"), 0)
    assert us.judge_file(instance, tmp_path / "highs.sol").objective == report.objective


def test_a_bound_and_duals_are_judged():
    instance = us.Instance(machines=2, objective="F2", jobs=[us.Job(weight=weight) for weight in (3, 3, 2)])
    values = {"y_2_1": 0.0, "y_3_1": 1.0}
    assert us.judge_values(instance, values, lower_bound=56).verdict == "optimal"
    assert [broken.rule for broken in us.judge_values(instance, values, lower_bound=99).violations] == ["claimed-bound"]
    assert us.judge_values(instance, values, lower_bound=56, find_optimum=False).unjudged == ["lower bound"]
    proved = us.judge_values(instance, values, duals={"window_3": 14.0}, find_optimum=False, verified=True)
    assert proved and proved.reference_certificate.to_dict()["kind"] == "windows"
    wrong = us.judge_values(instance, values, duals={"window_3": 13.0}, find_optimum=False)
    assert (wrong.verdict, wrong.lower_bound) == ("unproved", 55)


def test_highs_may_be_right_that_there_is_no_schedule(tmp_path):
    instance = us.Instance(machines=2, jobs=[us.Job(deadline=2)] * 3)
    _, values, status = solved_by_highs(instance, tmp_path)
    report = us.judge_values(instance, values, status=status)
    assert (report.verdict, report.solver_is_wrong) == ("proved-infeasible", False)


def test_the_proved_checker():
    assert us.verify(THREE, us.solve(THREE)).outcome == "confirmed"
    second = us.judge(THREE, completion=[2, 2, 4], verified=True).verification
    assert (second.outcome, second.verdict) == ("confirmed", "suboptimal")


def test_the_proved_checker_on_availability():
    day = us.Instance(machines=2, jobs=[us.Job(deadline=2)] * 2)
    assert us.judge(day, completion=[2, 2], verified=True).verification.outcome == "confirmed"
    full = day.replace(jobs=day.jobs * 2)
    assert us.check(full, us.solve(full), verified=True).verification.verdict == "proved-infeasible"


def test_solve_can_be_verified():
    best = us.solve(THREE, verified=True)
    assert best.verification and best == us.solve(THREE)
    assert us.solve(THREE).verification is None


VERIFY = "import sys, unitshop as us; one = us.Instance(machines=1, jobs=[us.Job()])\n"


def test_sigterm_leaves_no_verifier_behind(tmp_path):
    stand_in, temporary = tmp_path / "stand-in", tmp_path / "temporary"
    stand_in.write_text("#!/bin/sh\necho $$ >pid; kill -TERM $PPID; exec sleep 600\n")
    stand_in.chmod(0o755)
    temporary.mkdir()
    program = [sys.executable, "-c", VERIFY + "us.solve(one, verified=True, verifier=sys.argv[1])", stand_in]
    done = subprocess.run(program, cwd=tmp_path, env=os.environ | {"TMPDIR": str(temporary)}, timeout=60, check=False)
    assert (done.returncode, list(temporary.iterdir())) == (-signal.SIGTERM, [])
    assert not Path("/proc", (tmp_path / "pid").read_text().strip()).exists()


def test_an_ignored_sigchld_does_no_harm():
    ignoring = "import signal; signal.signal(signal.SIGCHLD, signal.SIG_IGN)\n"
    subprocess.run([sys.executable, "-c", VERIFY + ignoring + "assert us.verify(one, us.solve(one))"], check=True)


def test_a_time_limit_may_be_infinite():
    assert us.solve(THREE, time_limit=float("inf")).status == "optimal"
