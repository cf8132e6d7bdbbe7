"""Outside solvers prove no more than their tolerances allow, and run side by side."""

import logging
import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import pyomo.environ as pyo
import pytest

import lrpcc
from lrpcc.formulation import outside
from lrpcc.formulation.front_model import minimising
from lrpcc.formulation.solver_profiles import UNKNOWN, profile_of
from lrpcc.problem.plan import Plan, non_dominated
from tests.exact.brute import BruteForce
from tests.exact.cases import TINY, assert_honest, assert_true_front, case, rescaled
from tests.support import load_reference, random_instance, reference_front


def installed(solver):
    program = {"cbc": "cbc", "glpk": "glpsol"}[solver]
    if not shutil.which(program) and os.environ.get("CI") != "true":
        pytest.skip(f"{program} is not installed")
    return solver


@pytest.fixture(params=["cbc", "glpk"])
def other_solver(request):
    return installed(request.param)


def with_fees(seed, extra):
    instance = random_instance(seed, 6, 3)
    depots = [depot.model_copy(update={"fee": depot.fee + extra}) for depot in instance.depots]
    instance = instance.replace(depots=depots)
    return instance, BruteForce(instance).front()


@pytest.mark.parametrize("name", ["small-02", "small-09", "small-11"])
def test_other_solvers_give_the_reference_front(other_solver, name):
    front = lrpcc.sweep(lrpcc.RouteModel(load_reference(name)), solver=other_solver)
    assert_true_front(front, reference_front(name)[1])


@pytest.mark.parametrize("seed", [0, 3, 15])
def test_large_fees_hide_no_cheaper_plan(other_solver, seed):
    instance, truth = with_fees(seed, 5e7)
    assert_true_front(lrpcc.exact(instance, solver=other_solver), truth)


def test_costs_that_a_solver_cannot_tell_apart_are_not_proven():
    instance, truth = with_fees(0, 9e11)
    front = lrpcc.exact(instance, solver=installed("glpk"))
    assert front.status == "partial" and "tolerances" in front.notes[0]
    assert_honest(front, truth)


def test_the_bound_of_highs_allows_for_rounding_at_the_largest_costs():
    instance, truth = with_fees(19, 9e11)
    front = lrpcc.exact(instance, plain=True)
    assert front.status == "optimal"
    assert [plan.damage for plan in front] == pytest.approx([damage for _, damage in truth])


def test_a_saving_counts_however_large_the_costs():
    cheaper, fresher = Plan((), 1e10, 2.0), Plan((), 1e10 + 0.005, 1.0)
    assert non_dominated([fresher, cheaper]) == (cheaper, fresher)


@pytest.mark.parametrize(
    ("seed", "depots", "weight", "resolution"),
    [(11, 2, 30, 1e-6), (62, 2, 1, 1e-6), (121, 3, 1, 1e-6), (0, 2, 1e5, 1e-3)],
)
def test_a_plan_just_over_the_limit_hides_none_within_it(seed, depots, weight, resolution):
    instance = rescaled(random_instance(seed, 5, depots), weight=weight)
    front = lrpcc.exact(instance, solver=installed("cbc"), resolution=resolution)
    assert_true_front(front, BruteForce(instance).front(), resolution)


def test_the_arc_model_is_safe_at_the_finest_resolution_too():
    instance, truth = case(18, 4, 2)
    front = lrpcc.exact(instance, solver=installed("cbc"), formulation="arcs", resolution=1e-6)
    assert_true_front(front, truth, 1e-6)


def test_a_solve_leaves_the_objective_as_it_was():
    instance, truth = with_fees(3, 5e7)
    model = lrpcc.RouteModel(instance).model
    with minimising(model, model.cost):
        answer = outside.PyomoSolver(installed("glpk")).solve(model, lrpcc.Control(), {})
        assert pyo.value(model.sweep.objective) == pytest.approx(truth[0][0], abs=1e-3)
    assert truth[0][0] - 1 < answer.bound < truth[0][0]


def test_an_unknown_solver_says_what_is_trusted(monkeypatch):
    instance, truth = case(*TINY)
    assert lrpcc.exact(instance, solver=installed("glpk")).notes == ()
    monkeypatch.setattr(outside, "profile_of", lambda name: UNKNOWN)
    front = lrpcc.exact(instance, solver="glpk")
    assert_true_front(front, truth)
    assert "'glpk' are not known" in front.notes[0] and "taken on trust" in front.notes[0]


def test_an_unknown_solver_proves_only_the_bound_that_it_states(monkeypatch):
    monkeypatch.setattr(outside, "profile_of", lambda name: UNKNOWN)
    monkeypatch.setattr(outside, "_stated_bound", lambda results: 0.0)
    front = lrpcc.exact(case(0)[0], solver=installed("glpk"))
    assert front.status == "partial" and not any(plan.proven for plan in front)
    assert "ended early" in front.notes[0] and "taken on trust" in front.notes[1]


def test_a_solver_is_known_by_a_whole_word_of_its_name():
    assert profile_of("appsi_gurobi") is profile_of("gurobi_direct") is not UNKNOWN
    assert profile_of("scipy.root") is UNKNOWN


def test_threads_solve_at_once_and_leave_the_log_as_it_was(other_solver):
    instance, truth = case(*TINY)
    logger, start = logging.getLogger("pyomo"), threading.Barrier(3)
    before = logger.level, logger.propagate, list(logger.handlers)

    def prove(solver):
        start.wait()
        return lrpcc.exact(instance, solver=solver)

    with ThreadPoolExecutor(3) as pool:
        for front in pool.map(prove, [other_solver, other_solver, "highs"]):
            assert_true_front(front, truth)
    assert (logger.level, logger.propagate, logger.handlers) == before
