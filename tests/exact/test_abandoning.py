"""A stop or a time limit holds even while Pyomo or HiGHS is deaf to it."""

import subprocess
import sys
import threading

import pytest

import lrpcc
from lrpcc.formulation import abandoning, milp
from lrpcc.formulation.arcs import solving
from lrpcc.formulation.route_model import RouteModel
from tests.exact.cases import TINY, case


@pytest.mark.parametrize(
    ("owner", "name", "formulation"),
    [
        (RouteModel, "_cover", "routes"),
        (solving, "build_model", "arcs"),
        (milp, "_standard_form", "routes"),
        (milp, "run_within", "routes"),
    ],
)
def test_a_deaf_stage_is_left_behind(monkeypatch, owner, name, formulation):
    control, released, has_ended = lrpcc.Control(), threading.Event(), threading.Event()

    def deaf(*_):
        control.stop()
        released.wait(60)
        has_ended.set()

    monkeypatch.setattr(owner, name, deaf)
    front = lrpcc.exact(case(*TINY)[0], plain=True, formulation=formulation, control=control)
    assert front.status == "unknown" and not has_ended.is_set()
    released.set()


def test_ctrl_c_in_python_stops_the_work_too(monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    control = lrpcc.Control()
    monkeypatch.setattr(abandoning, "wait", interrupt)
    with pytest.raises(KeyboardInterrupt):
        abandoning.run_or_abandon(lambda: 1, control)
    assert control.interrupted


def test_python_does_not_shut_down_under_abandoned_work():
    program = """
import threading
from lrpcc import Control
from lrpcc.formulation.abandoning import run_or_abandon

def work():
    threading.main_thread().join()
    print("ended")

print(run_or_abandon(work, Control(0.01)))
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (result.returncode, result.stdout.split()) == (0, ["None", "ended"])
