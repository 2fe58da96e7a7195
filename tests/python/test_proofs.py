"""VIPR proofs."""

import io
import pickle
from pathlib import Path

import pytest
import unitshop as us

PROOFS = Path(__file__).resolve().parents[1] / "external" / "proofs"


def test_a_proof_is_checked_by_itself():
    report = us.check_proof(PROOFS / "day.vipr")
    assert report
    assert (report.verdict, report.lower, report.upper, report.best) == ("optimal", 15, 15, 15)
    assert pickle.loads(pickle.dumps(report)) == report


def test_a_false_proof_is_a_verdict_and_a_malformed_one_an_error():
    text = (PROOFS / "day.vipr").read_text()
    report = us.check_proof(io.StringIO(text.replace("range 15 15", "range 14 14")))
    assert not report
    assert text.splitlines()[report.line - 1].startswith("RTP")
    with pytest.raises(us.InvalidInput, match="the file ends"):
        us.check_proof(io.StringIO(text.partition("RTP")[0]))


def test_a_proof_decides_an_instance():
    day = us.read_instance(PROOFS / "day.json")
    report = us.judge_file(day, PROOFS / "day.vipr", find_optimum=False)
    assert (report.verdict, report.objective, report.proof_covers_instance) == ("optimal", 15, True)
    assert report.proof == us.check_proof(PROOFS / "day.vipr")
    with pytest.raises(us.InvalidInput, match="proves nothing here"):
        us.judge_file(day, PROOFS / "whole.vipr")


def test_the_period_model_says_how_to_get_a_proof():
    assert "set exact enable TRUE" in us.export_model(us.read_instance(PROOFS / "day.json"), model="periods").text


def test_the_proved_checker_confirms_proofs():
    day = us.read_instance(PROOFS / "day.json")
    assert us.check_proof(PROOFS / "day.vipr", verified=True).verification
    assert us.judge_file(day, PROOFS / "day.vipr", find_optimum=False, verified=True).verification
