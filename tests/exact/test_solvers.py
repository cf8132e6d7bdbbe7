"""The sweep believes a solver only as far as it can be checked."""

import math
import os

import highspy
import pyomo.environ as pyo
import pytest

import lrpcc
from lrpcc.formulation import milp, sweep
from lrpcc.formulation.front_model import minimising
from lrpcc.formulation.milp import NO_PRESOLVE, Answer, Highs
from tests.exact.cases import RICH, TINY, Countdown, assert_honest, assert_true_front, case
from tests.support import small_path

HONEST_SOLVE = Highs.solve


def chosen(model):
    return [x for x in model.x.values() if x.value > 0.5]


def error(*_):
    raise lrpcc.SolverError("injected")


def route_dropped(model, answer):
    chosen(model)[0].set_value(0)
    return answer


def route_added(model, answer):
    next(x for x in model.x.values() if x.value < 0.5).set_value(1)
    return answer


def zeros_left(model, answer):
    for x in chosen(model):
        x.set_value(0)
    return answer


def blurred(model, answer):
    for x in model.x.values():
        x.set_value(abs(x.value - 1e-5), skip_validation=True)
    return answer


FAULTS = {
    "error": error,
    "time-out": lambda *_: Answer(False),
    "time-out with a plan": lambda _, answer: Answer(False, answer.bound - 9, True),
    "time-out with an infinite bound": lambda *_: Answer(False, math.inf),
    "false infeasible": lambda *_: Answer(True, math.inf),
    "optimal with no solution": lambda _, answer: Answer(True, answer.bound + 9),
    "bound too high": lambda _, answer: answer._replace(bound=answer.bound + 0.01),
    "bound too low": lambda _, answer: answer._replace(bound=answer.bound - 0.01),
    "bound not a number": lambda _, answer: answer._replace(bound=math.nan),
    "route dropped": route_dropped,
    "route added": route_added,
    "zeros left": zeros_left,
    "blurred": blurred,
}
HARMLESS = ("false infeasible", "bound too low", "blurred")


@pytest.mark.parametrize("call", [0, 2])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_solver_fault_never_becomes_a_claim(monkeypatch, fault, call):
    instance, truth = case(*TINY)
    answers = []

    def solve(solver, model, *rest):
        answers.append(answer := HONEST_SOLVE(solver, model, *rest))
        return FAULTS[fault](model, answer) if len(answers) == call + 1 else answer

    monkeypatch.setattr(Highs, "solve", solve)
    front = lrpcc.exact(instance, plain=True)
    assert answers[call].has_solution
    assert_honest(front, truth)
    if not fault.startswith("time-out"):
        assert (front.status == "optimal") == (fault in HARMLESS)
        assert fault in HARMLESS or "The proof ended early" in front.notes[0]


def test_a_bound_is_refuted_by_a_later_plan_even_if_that_is_over_the_limit(monkeypatch):
    """Under a blur, plans over the limit come back cheapest first. One bound is false."""
    answers = []

    def solve(solver, *rest):
        answers.append(answer := HONEST_SOLVE(solver, *rest))
        return answer._replace(bound=answer.bound + 1e4) if len(answers) == 3 else answer

    monkeypatch.setattr(Highs, "solve", solve)
    monkeypatch.setattr(Highs, "blur", 0.01)
    instance, truth = case(*TINY)
    front = lrpcc.exact(instance, plain=True)
    assert_honest(front, truth)
    assert "costs less than the solver's own bound" in front.notes[0]


def test_a_presolve_that_always_says_infeasible_is_overruled(monkeypatch):
    def solve(solver, model, control, hints):
        is_careful = NO_PRESOLVE.items() <= hints.items()
        return HONEST_SOLVE(solver, model, control, hints) if is_careful else Answer(True, math.inf)

    monkeypatch.setattr(Highs, "solve", solve)
    instance, truth = case(*TINY)
    assert_true_front(lrpcc.exact(instance, plain=True), truth)


def test_infeasibility_that_could_not_be_confirmed_is_not_claimed(monkeypatch):
    answers = iter([Answer(True, math.inf)])
    monkeypatch.setattr(Highs, "solve", lambda *_: next(answers, Answer(False)))
    assert lrpcc.exact(case(*TINY)[0], plain=True).status == "unknown"


def test_a_solver_that_ignores_the_damage_limit_is_given_up(monkeypatch):
    def solve(solver, model, *rest):
        if model.sweep.component("epsilon") is not None:
            model.sweep.epsilon.deactivate()
        return HONEST_SOLVE(solver, model, *rest)

    monkeypatch.setattr(Highs, "solve", solve)
    monkeypatch.setattr(sweep, "_MOST_REJECTIONS", 2)
    instance, truth = case(RICH)
    front = lrpcc.exact(instance, plain=True)
    assert_honest(front, truth)
    assert front.status == "partial"
    assert "do not hold" in front.notes[0]


@pytest.mark.parametrize("status", ["kSolveError", "kUnknown", "kMemoryLimit", "kNotset"])
def test_an_odd_ending_of_highs_is_an_error(monkeypatch, status):
    monkeypatch.setattr(milp, "run_within", lambda *_: getattr(highspy.HighsModelStatus, status))
    front = lrpcc.exact(case(*TINY)[0], plain=True)
    assert front.status == "unknown"
    assert "HiGHS failed" in front.notes[0]


@pytest.fixture(scope="module")
def hard():
    """A model that HiGHS must branch on, with a constant in its objective, and its optimum."""
    instance, truth = case(54)
    model = lrpcc.RouteModel(instance).model
    cost, damage = truth[len(truth) // 2]
    with minimising(model, model.cost + 1000, damage + 1e-4):
        yield model, cost + 1000


@pytest.mark.parametrize("looks", [0, 1, 2, 4, 8, 16])
def test_the_bound_of_an_interrupted_solve_holds(hard, looks):
    answer = Highs().solve(hard[0], Countdown(looks), lrpcc.RouteModel.highs_options)
    assert answer.is_coherent
    assert answer.bound <= hard[1] + 1e-6
    assert looks > 0 or not answer.finished


def test_the_bound_holds_at_a_node_limit_and_under_a_cut_off(hard):
    model, best = hard

    def solve(**options):
        return Highs(**options).solve(model, lrpcc.Control(), lrpcc.RouteModel.highs_options)

    limited = solve(mip_max_nodes=0, presolve="off")
    assert not limited.finished
    assert limited.bound <= best + 1e-6
    assert solve(objective_bound=best + 0.01).bound == pytest.approx(best, abs=1e-4)
    assert solve(objective_bound=best - 0.01).bound >= best - 0.01


def test_highs_refuses_an_option_that_it_does_not_know(hard):
    with pytest.raises(lrpcc.SolverError, match="mip_rel_gapp"):
        Highs(mip_rel_gapp=0).solve(hard[0], lrpcc.Control(), {})


@pytest.mark.parametrize("solver", [None, "highs", "cbc", "glpk"])
def test_models_with_constant_rows_and_objectives(solver):
    """Nothing costs or spoils anything; and then a row that no plan can keep."""
    is_missing = solver in ("cbc", "glpk") and not pyo.SolverFactory(solver).available(False)
    if is_missing and os.environ.get("CI") != "true":
        pytest.skip(f"{solver} is not installed")
    fields = {
        "depots": [{"id": "D", "x": 0, "y": 0}],
        "clients": [{"id": "A", "x": 3, "y": 4}, {"id": "B", "x": 1, "y": 1}],
        "vehicles": [{"id": "van", "payload_kg": 10}],
        "parameters": {"fuel_price": 0, "carbon_price": 0},
    }
    routes = lrpcc.RouteModel(lrpcc.Instance.from_dict(fields))
    assert lrpcc.sweep(routes, solver=solver, points=2).points() == [(0, 0)]
    assert lrpcc.sweep(routes, solver=solver).status == "optimal"
    fields["clients"][0]["delivery_kg"] = 11
    routes = lrpcc.RouteModel(lrpcc.Instance.from_dict(fields))
    assert lrpcc.sweep(routes, solver=solver).status == "infeasible"


def test_a_missing_solver_gets_a_clear_message(cli):
    outcome = cli("exact", small_path("small-01"), "--solver", "no-such-solver")
    assert outcome.status == 2
    assert "'no-such-solver' is not installed" in outcome.err
    assert "Traceback" not in outcome.err
    assert not outcome.out
