"""A time limit ends each phase, and neither compiling nor loading eats it."""

import pytest

import lrpcc
from lrpcc.problem import control as clocks
from lrpcc.problem.stopwatch import Stopwatch
from tests.cli.running import run_lrpcc

ENDLESS = ("--iterations", 10**9)


@pytest.mark.parametrize(
    ("arguments", "statuses"),
    [
        (("solve", "C60-8-1", *ENDLESS), {"heuristic"}),
        (("solve", "C60-8-1", "--algorithm", "spea2", *ENDLESS), {"heuristic"}),
        (("exact", "C60-8-1"), {"partial"}),
        (("exact", "C60-8-1", "--plain"), {"partial"}),
        (("exact", "C30-5-1", "--plain"), {"partial"}),
        (("exact", "C30-5-1", "--formulation", "arcs"), {"partial"}),
    ],
    ids=["hybrid", "paper", "fast", "listing", "highs", "arcs"],
)
def test_work_that_would_go_on_ends_with_an_honest_status(cli, tmp_path, arguments, statuses):
    outcome = cli(*arguments, "--time-limit", 1, "-o", tmp_path / "front.json")
    front = lrpcc.load_front(tmp_path / "front.json")
    assert front.status in statuses and front.run["time_limit"] == 1
    assert outcome.status == (0 if front.plans else 3)


def test_bound_ends_with_a_bound_on_every_plan(searched):
    front = lrpcc.bound("C60-8-1", searched("C60-8-1"), time_limit=1)
    assert all(0 <= plan.lower_bound < plan.cost for plan in front)


def test_a_limit_shorter_than_the_start_up_still_gives_plans(tmp_path):
    ended = run_lrpcc("solve", "C20-4-1", "--time-limit", 0.3, "-o", tmp_path / "front.json")
    assert ended.returncode == 0 and lrpcc.load_front(tmp_path / "front.json").plans


@pytest.mark.parametrize(
    ("limit", "compiling", "loading", "working", "remaining"),
    [
        (10, 0, 0, 4, 6),
        (10, 60, 0, 4, 6),
        (10, 0, 2, 4, 4),
        (10, 0, 30, 0, 1),
        (0.5, 60, 2, 0, 0.5),
    ],
)
def test_what_counts_against_a_limit(monkeypatch, limit, compiling, loading, working, remaining):
    now = 0
    monkeypatch.setattr("time.monotonic", lambda: now)
    monkeypatch.setattr(clocks, "COMPILE_CLOCK", Stopwatch())
    monkeypatch.setattr(clocks, "LOAD_CLOCK", Stopwatch())
    control = lrpcc.Control(limit)
    with clocks.LOAD_CLOCK:
        with clocks.LOAD_CLOCK, clocks.COMPILE_CLOCK:
            now += compiling
        now += loading
    now += working
    assert control.remaining() == remaining
