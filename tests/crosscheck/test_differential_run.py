"""The run itself must notice a wrong answer, an exception, an abort and a hang."""

import os
import signal
import time

import pytest
import sympy_peer

import algebra as al
from benchmarks.crosscheck import ours, running
from benchmarks.crosscheck.cases import A, Field
from benchmarks.crosscheck.comparison import agree
from benchmarks.crosscheck.jobs import GENERATORS, case_for
from benchmarks.crosscheck.numerics import MP


@pytest.mark.parametrize("job", GENERATORS)
def test_a_seed_gives_one_input(job):
    assert str(case_for(job, 3)) == str(case_for(job, 3)) != str(case_for(job, 4))


def test_answers_are_compared_by_value():
    root_two = Field(0, "sqrt(2)", A**2 - 2)
    assert agree(root_two, [al.Poly("x/sqrt(2)")], ["1/2*a*x"])
    assert not agree(root_two, [al.Poly("x/sqrt(2)")], ["-1/2*a*x"])
    assert agree(Field(3), [al.Poly("x + 2", ring="GF(3)")], ["x-1"])
    assert not agree(Field(3), [1], ["4"])
    assert not agree(Field(), [1], [1, 0])
    assert not agree(Field(), [MP.mpf(1)], [1 + MP.mpf(10) ** -45])


@pytest.mark.skipif(os.name != "posix", reason="the run forks")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(
    ("fault", "verdict"),
    [
        (lambda: [("inertia", "auto", [9, 9, 9])], "differed"),
        (lambda: 1 / 0, "failed"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "failed"),
        (lambda: time.sleep(60), "failed"),
    ],
)
def test_a_fault_is_reported_at_its_seed_and_the_run_goes_on(monkeypatch, fault, verdict):
    class Peer:
        inertia = staticmethod(lambda case: answers[str(case)])

    cases = [case_for("inertia", seed) for seed in range(3)]
    answers = {str(case): sympy_peer.inertia(case) for case in cases}
    replies = {str(case): list(ours.inertia(case)) for case in cases}
    del replies[str(cases[1])]
    monkeypatch.setitem(running.PEERS, "SymPy", Peer)
    monkeypatch.setattr(ours, "inertia", lambda case: replies.get(str(case)) or fault())
    found = list(running.outcomes("inertia", range(3), ["SymPy"], limit=2))
    assert [(o.seed, o.verdict) for o in found if o.verdict != "agreed"] == [(1, verdict)]
    assert found[-1] == running.Outcome(2, "SymPy", "agreed")
