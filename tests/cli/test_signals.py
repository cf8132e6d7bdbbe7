"""Ctrl-C, SIGTERM and a hard kill, in each phase of real processes."""

import os
from contextlib import suppress
from signal import SIGINT, SIGKILL, SIGTERM

import psutil
import pytest

import lrpcc
from lrpcc.problem.scorer import Scorer
from tests.cli.running import Running, need_program
from tests.support import reference_front, small_path

STATUS = {SIGINT: 130, SIGTERM: 143}
ENDLESS = ("--iterations", 10**9)
_, C40_POINTS = reference_front("C40-6-1")
_, C50_POINTS = reference_front("C50-7-1")
LISTING = "Listing routes|Scoring routes"


@pytest.fixture
def output(tmp_path):
    yield tmp_path / "front.json"
    assert list(tmp_path.glob(".lrpcc-*")) == []


def saved_front(output, name):
    """The front in the file, once each of its plans is seen to be feasible and rightly scored."""
    front, scorer = lrpcc.load_front(output), Scorer(lrpcc.load(name))
    for plan in front:
        again = scorer.rescored(plan)
        assert (again.cost, again.damage) == pytest.approx((plan.cost, plan.damage))
    return front


def assert_proofs_hold(front, points):
    for plan in front:
        best = min((cost for cost, damage in points if damage <= plan.damage), default=plan.cost)
        assert (plan.lower_bound or 0) <= best + 1e-3
        assert not plan.proven or plan.cost <= best + 1e-3


@pytest.mark.parametrize(
    ("algorithm", "stage", "signal"),
    [("hybrid", "Searching", SIGINT), ("nsga2", "nsga2: searching", SIGTERM)],
)
def test_a_search_gives_its_best_front(output, algorithm, stage, signal):
    with Running("solve", "C30-5-1", "--algorithm", algorithm, *ENDLESS, "-o", output) as command:
        command.wait_for(stage)
        command.wait_until(output.exists)
        assert command.end(signal) == STATUS[signal]
    front = saved_front(output, "C30-5-1")
    assert front.status == "heuristic" and front.plans
    assert "Not proven" in command.shown and "Interrupted." in command.shown


def test_listing_routes_keeps_the_plans_that_it_began_with(output, searched):
    start = searched("C60-8-1")
    with Running("exact", "C60-8-1", "--start", start, "-o", output) as command:
        command.wait_for(LISTING)
        assert command.end(SIGINT) == 130
    front = saved_front(output, "C60-8-1")
    assert front.status == "partial" and not any(plan.proven for plan in front)
    assert front.points() == lrpcc.load_front(start).points()


def test_the_fast_method_claims_only_what_it_had_proven(output, searched):
    with Running("exact", "C50-7-1", "--start", searched("C50-7-1"), "-o", output) as command:
        command.wait_for(r"Proving: [1-9]")
        command.wait_until(output.exists)
        assert command.end(SIGTERM) == 143
    front = saved_front(output, "C50-7-1")
    assert front.status == "partial"
    assert_proofs_hold(front, C50_POINTS)


def test_highs_is_stopped_in_the_middle_of_a_sweep(output, tmp_path):
    whole = lrpcc.load("C20-4-1")
    lrpcc.save(whole.replace(clients=whole.clients[:15], travel={}), path := tmp_path / "15.json")
    with Running("exact", path, "--plain", "-o", output) as command:
        command.wait_until(output.exists)
        assert command.end(SIGINT) == 130
    front = saved_front(output, path)
    assert front.status == "partial" and front[0].proven
    assert_proofs_hold(front, lrpcc.exact(path).points())


def test_the_arc_model_is_stopped(output):
    with Running("exact", "C40-6-1", "--formulation", "arcs", "-o", output) as command:
        command.wait_until(lambda: cpu_seconds(command) > 7)  # its first MILP takes far longer
        assert command.end(SIGINT) == 130
    front = saved_front(output, "C40-6-1")
    assert front.status in ("unknown", "partial")
    assert_proofs_hold(front, C40_POINTS)


def test_an_outside_solver_ends_with_the_command(output):
    need_program("cbc")
    with Running("exact", "C20-4-1", "--solver", "cbc", "-o", output) as command:
        solver = command.wait_until(lambda: solving_child(command))
        solver.suspend()  # so that it cannot end of its own accord
        assert command.end(SIGTERM) == 143
    _, left = psutil.wait_procs([solver], timeout=5)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in left)
    assert saved_front(output, "C20-4-1").status in ("unknown", "partial")


def test_bounds_so_far_are_kept_and_hold(output, searched):
    with Running("bound", "C50-7-1", searched("C50-7-1"), "-o", output) as command:
        command.wait_for("Proving: ")
        command.wait_until(output.exists)
        assert command.end(SIGINT) == 130
    front = saved_front(output, "C50-7-1")
    assert front.status == "heuristic" and all(plan.lower_bound is not None for plan in front)
    assert_proofs_hold(front, C50_POINTS)


def test_compiling_is_shown_and_stopped_and_an_earlier_file_stays(output, tmp_path):
    output.write_text("earlier")
    with Running("exact", "C20-4-1", "-o", output, NUMBA_CACHE_DIR=str(tmp_path)) as command:
        command.wait_for(r"Compiling \(first run only\)")
        assert command.end(SIGINT) == 130
    assert output.read_text() == "earlier"
    assert "time limits do not count it" in command.shown and "left as it was" in command.shown


def test_a_verdict_is_saved_before_the_wait_for_the_compiler(output, tmp_path):
    day = lrpcc.load("C20-4-1")
    too_small = [depot.replace(capacity_kg=2500) for depot in day.depots[:1]]
    lrpcc.save(day.replace(depots=too_small, travel={}), tmp_path / "day.json")
    output.write_text("earlier")
    arguments = "solve", tmp_path / "day.json", "-o", output
    with Running(*arguments, NUMBA_CACHE_DIR=str(tmp_path)) as command:
        command.wait_for("Compiling")
        assert lrpcc.load_front(output).status == "infeasible"
        assert command.end(SIGINT) == 130
    assert lrpcc.load_front(output).notes and "Infeasible, proven" in command.shown


def test_a_hard_kill_leaves_a_whole_file(tmp_path):
    output = tmp_path / "front.json"
    with Running("solve", "C30-5-1", *ENDLESS, "-o", output) as command:
        command.wait_until(output.exists)
        assert command.end(SIGKILL) == -SIGKILL
    assert saved_front(output, "C30-5-1").plans


@pytest.mark.parametrize(
    ("arguments", "signal"),
    [
        ("check {pipe}", SIGINT),
        ("convert {pipe} -o {out}.xlsx", SIGTERM),
        ("validate {instance} {pipe}", SIGINT),
        ("report {instance} {pipe} -o {out}.html", SIGINT),
        ("export {instance} {pipe} -o {out}.csv", SIGINT),
    ],
)
def test_a_short_command_ends_while_it_waits_for_its_input(tmp_path, arguments, signal):
    os.mkfifo(pipe := tmp_path / "pipe.json")
    names = {"pipe": pipe, "instance": small_path("small-01"), "out": tmp_path / "out"}
    with Running(*(word.format(**names) for word in arguments.split())) as command:
        writer = command.wait_until(lambda: opened_once_read(pipe))
        assert command.end(signal) == STATUS[signal]
        os.close(writer)
    assert list(tmp_path.iterdir()) == [pipe]


def test_generate_leaves_no_file(tmp_path):
    output = tmp_path / "large.json"
    with Running("generate", "--clients", 4000, "--depots", 400, "-o", output) as command:
        command.wait_until(lambda: cpu_seconds(command) > 1)
        assert command.end(SIGINT) == 130
    assert list(tmp_path.iterdir()) == []


def opened_once_read(pipe):
    try:
        return os.open(pipe, os.O_WRONLY | os.O_NONBLOCK)
    except OSError:
        return None


def cpu_seconds(command):
    return sum(psutil.Process(command.process.pid).cpu_times()[:2])


def solving_child(command):
    for child in psutil.Process(command.process.pid).children():
        with suppress(psutil.Error):
            if "-solve" in child.cmdline():
                return child
    return None
