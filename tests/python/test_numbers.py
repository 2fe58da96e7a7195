"""What goes in is what the user meant, what comes out is exact, and anything else is refused in words."""

import datetime
import math
import pickle
import subprocess
import sys
import types
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import unitshop as us
from hypothesis import example, given
from hypothesis import strategies as st
from unitshop import strategies


@pytest.mark.parametrize(
    ("given_number", "meant"),
    [
        (3, 3), ("3/2", Fraction(3, 2)), (" 1e3 ", 1000), (0.1, Fraction(1, 10)), (1e-7, Fraction(1, 10**7)),
        (Decimal("0.30"), Fraction(3, 10)), (Decimal("1E+30"), 10**30), (Fraction(7, 3), Fraction(7, 3)),
        (np.int8(3), 3), (np.uint64(2**64 - 1), 2**64 - 1), (np.float64(0.1), Fraction(1, 10)),
        (np.float32(0.1), Fraction(1, 10)), (2**63, 2**63), (-(2**63), -(2**63)),
    ],
)  # fmt: skip
def test_a_number_is_read_as_it_prints(given_number, meant):
    weight = us.Job(weight=given_number).weight
    assert type(weight) is Fraction
    assert weight == meant


@given(st.fractions() | st.integers(-(10**400), 10**400))
def test_numbers_come_back(number):
    assert us.Job(due=number).due == number


def test_numbers_may_be_longer_than_python_prints():
    weight = Fraction(7**30000, 3**20000)
    instance = us.Instance(machines=2, jobs=[us.Job(weight=weight)])
    best = us.solve(instance)
    assert best.objective == 2 * weight
    assert pickle.loads(pickle.dumps(best)) == best
    assert len(repr(best)) + len(repr(instance)) < 600
    assert us.Job(weight="1" + "0" * 20000).weight == 10**20000


@pytest.mark.parametrize(
    "bad", [None, True, math.nan, math.inf, Decimal("NaN"), "", "1/0", "x", [1], 1j, "1e999999999"]
)
def test_what_is_no_number_is_refused(bad):
    with pytest.raises(us.InvalidInput, match="^weight: "):
        us.Job(weight=bad)


def test_irrational_costs_compare_exactly():
    instance = us.Instance(machines=1, objective=us.Objective("F5", rate=1), jobs=[us.Job()])
    cost = us.solve(instance).objective
    assert cost.terms == ((1, 0), (-1, -1))
    assert Fraction(cost.to_decimal(50, "down")) < cost < Fraction(cost.to_decimal(50, "up"))
    assert float(cost) == pytest.approx(1 - math.exp(-1))
    assert pickle.loads(pickle.dumps(cost)) == cost
    assert -math.inf < cost < math.inf and cost <= np.float32("inf") and cost > Decimal("-Infinity")
    assert not (cost < math.nan or cost >= math.nan)
    assert f"{cost:.3f} {cost:>7.1%} {cost:f} {cost}" == f"0.632   63.2% 0.632121 {cost!r}"
    assert f"{cost:.50f}" == "0.63212055882855767840447622983853913255418886896823"


def test_labels_are_never_read_as_times():
    for labelled in pd.DataFrame([[9, 9]], columns=[1, 2]), types.MappingProxyType({1: 9, 2: 9}):
        with pytest.raises(us.InvalidInput, match="completion: expected a list"):
            us.Solution(completion=labelled)
    assert us.Solution(completion=pd.Series([9, 9], index=[1, 2])).completion == [9, 9]


def test_any_schedule_pickles():
    for pieces in [], [(0, 1, "1/3", 10**5000), (-1, 2**31 - 1, -7, 2**31)]:
        assert pickle.loads(pickle.dumps(us.Schedule(pieces))) == us.Schedule(pieces)


def test_records_of_pandas_and_numpy():
    frame = pd.DataFrame({"name": ["a", 7], "weight": np.array([0.1, 2], np.float32), "deadline": [None, 4]})
    jobs = (us.Job("a", "1/10"), us.Job("7", 2, deadline=4))
    for rows in frame, frame.convert_dtypes(), frame.to_records():
        assert us.Instance(machines=2, jobs=rows).jobs == jobs
    frame["weight"] = [0.1, 2]
    for rows in frame.to_dict("records"), frame.itertuples():
        assert us.Instance(machines=2, jobs=rows).jobs == jobs


def test_neither_numpy_nor_pandas_nor_hypothesis_is_needed():
    code = "import sys, unitshop; assert not {'numpy', 'pandas', 'hypothesis'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_times_are_on_the_users_clock():
    jobs = [us.Job(weight=2, due="9:15", release=datetime.time(9, 15)), us.Job(due=60, unavailable=[(0, "9:30")])]
    instance = us.Instance(machines=2, objective="tardiness", time_unit=15, start="9:00", jobs=jobs)
    assert instance.jobs == (us.Job("", 2, 15, 15), us.Job(due=60, unavailable=[(0, 30)]))
    best = us.solve(instance)
    assert (best.objective, best.completion) == (60, [45, 60])
    assert {piece.end - piece.start for piece in best.schedule} == {15}
    assert instance.show_time(best.completion[0]) == "09:45"
    assert us.check(instance, best).verdict == "optimal"
    late = us.judge(instance, schedule=[(j, k, start - 15, end - 15) for j, k, start, end in best.schedule])
    assert (late.violations[0].rule, late.violations[0].start, late.violations[0].end) == ("release", 0, 15)


def test_a_slot_need_not_be_a_whole_number():
    instance = us.Instance(machines=1, time_unit=7.5, jobs=[us.Job(release=7.5)], breaks=[(22.5, 30)])
    assert pickle.loads(pickle.dumps(instance)) == instance
    assert us.solve(instance).completion == [15]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"machines": 0}, "machines: must be from 1"),
        ({"machines": 2.5}, "machines: expected a whole number"),
        ({"jobs": []}, "jobs: there must be from 1"),
        ({"jobs": [3]}, "jobs: item 1: expected a unitshop.Job or a record, not int"),
        ({"jobs": [{}, {"wieght": 3}]}, 'jobs: item 2: unknown key "wieght"; did you mean "weight"'),
        ({"jobs": [us.Job(weight=-1)]}, "job 1: the weight is -1"),
        ({"objective": "tardines"}, 'did you mean "tardiness"'),
        ({"objective": "F4"}, 'needs a "due" date'),
        ({"objective": {"type": "F6", "alfa": 1}}, 'unknown keyword "alfa"'),
        ({"jobs": [us.Job(due="9:30")]}, "start"),
        ({"jobs": [us.Job(release=20)], "time_unit": 15}, "job 1: release: .* the nearest are 15 and 30"),
        ({"time_unit": 0}, "time unit: must be positive"),
        ({"breaks": [4, 6]}, r"breaks: item 1: \(from, to\): expected a list"),
    ],
)
def test_a_bad_instance_names_the_place_and_the_cause(keywords, message):
    with pytest.raises(ValueError, match=message):
        us.Instance(**{"machines": 2, "jobs": [us.Job()], **keywords})


@given(
    strategies.instances(objective=[*strategies.RATIONAL_SUMS, "F5", "F6"]) | strategies.instances(availability=True)
)
def test_objects_compare_and_pickle(instance):
    best = us.solve(instance)
    for value in instance, instance.jobs[0], instance.objective, best, best.certificate, us.check(instance, best):
        assert pickle.loads(pickle.dumps(value)) == value
        assert value != 0
        assert type(value).__name__ in repr(value)
    assert eval(repr(instance.jobs[0]), {"Job": us.Job, "Fraction": Fraction}) == instance.jobs[0]
    assert hash(instance) == hash(instance.replace())
    assert instance != instance.replace(machines=instance.machines + 1)


SMALL = us.Instance(machines=2, objective="tardiness", jobs=[us.Job(due=2), us.Job(due=2), us.Job(due=3)])
BEST = us.solve(SMALL)
KEYS = [
    "name",
    "weight",
    "due",
    "release",
    "job",
    "machine",
    "start",
    "end",
    "type",
    "points",
    "curves",
    "pieces",
    "kind",
    "order",
    "nodes",
    "seed",
]
JUNK = st.recursive(
    st.none() | st.booleans() | st.integers(-3, 9) | st.sampled_from([2**31, -(2**63), 10**30]) | st.floats()
    | st.text(st.characters(), max_size=4) | st.binary(max_size=3)
    | st.sampled_from([SMALL, BEST, BEST.schedule, BEST.certificate, us.Job(), "9:30", "F1", "\0", "\ud800", len]),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=3),
    max_leaves=8,
)  # fmt: skip
CALLS = [
    (us.Job, {"name": "", "weight": 1, "due": 1, "release": 1, "deadline": 1, "unavailable": []}),
    (us.Instance, {"jobs": [{}], "machines": 1, "objective": "F1", "shop": "open", "machine_names": [],
                   "time_unit": 1, "start": None, "breaks": []}),
    (us.Objective, {"type": "F1", "rate": None, "coefficients": [], "points": [], "curves": []}),
    (us.Curve, {"breakpoints": [], "pieces": [[0, 1, 0]]}),
    (us.Schedule, {"pieces": []}),
    (us.Certificate, {"proof": BEST.certificate.to_dict()}),
    (us.solve, {"instance": SMALL, "time_limit": 1, "tolerance": 1, "max_tree_bytes": 10**6}),
    (us.judge, {"instance": SMALL, "solution": None, "completion": [2, 2, 4], "schedule": None, "status": None,
                "objective": None, "gap": 0, "hardening": {}}),
    (lambda **parts: us.check(SMALL, us.Solution(**parts)),
     {"completion": [2, 2, 4], "certificate": None, "lower_bound": 0, "notes": [], "limit": None}),
    (us.judge_values, {"instance": SMALL, "values": {}, "status": None, "objective": None, "lower_bound": None,
                       "duals": None}),
    (us.examine_point, {"times": [2], "machines": 1, "shop": "open"}),
    (us.schedule_approximating, {"completion": [2], "machines": 1, "epsilon": 1}),
    (us.open_from_parallel, {"schedule": BEST.schedule, "jobs": 3, "machines": 2}),
    (us.undominated_points, {"jobs": 3, "machines": 2, "limit": 2}),
    (us.export_model, {"instance": SMALL, "format": "lp", "model": "schedule", "hardening": {}}),
    (us.read_instance, {"source": [{"weight": 1}], "machines": 1, "objective": "F1", "columns": {}, "breaks": []}),
    (us.generate, {"jobs": 2, "machines": 2, "objective": "F1", "seed": 1, "family": "ties"}),
]  # fmt: skip


@pytest.mark.filterwarnings("ignore::unitshop.ReadWarning")
@pytest.mark.parametrize(("function", "good"), CALLS)
@given(choice=st.integers(0, 99), junk=JUNK)
@example(choice=0, junk=None)
def test_any_argument_is_taken_or_refused_as_invalid(function, good, choice, junk):
    keyword = list(good)[choice % len(good)]
    try:
        assert function(**good | {keyword: junk}) is not None
    except us.InvalidInput as error:
        assert str(error)


def test_a_time_before_the_start_gets_a_warning():
    for keywords in {"jobs": [us.Job(unavailable=[("1:00", "2:00")])]}, {"breaks": [("1:00", "2:00")]}:
        with pytest.warns(us.ReadWarning, match="02:00 is before the start at 09:00"):
            us.Instance(**{"machines": 1, "start": "9:00", "jobs": [us.Job()], **keywords})


def test_odd_tables():
    frame = pd.DataFrame({"name": ["a"], "weight": [2]})
    assert us.Instance(machines=1, jobs=frame.set_index("name")).jobs == (us.Job("a", 2),)
    with pytest.raises(us.InvalidInput, match="two columns are headed 'weight'"):
        us.Instance(machines=1, jobs=frame[["weight", "weight"]])
    with pytest.raises(us.InvalidInput, match="release: expected a number, not timedelta64"):
        us.Job(release=np.timedelta64(30, "m"))
    assert us.read_instance([{"weight": 10**5000}], machines=1, objective="F1").jobs[0].weight == 10**5000
