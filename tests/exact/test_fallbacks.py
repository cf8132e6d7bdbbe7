"""The fast method's rarer paths, each forced to run."""

import math

import numpy as np
import pyomo.environ as pyo
import pytest

from lrpcc.formulation.fast import fallback, generation, master
from lrpcc.formulation.fast.context import Depots
from lrpcc.formulation.fast.effort import Effort
from lrpcc.formulation.fast.listed import ListedRoutes
from lrpcc.formulation.fast.priced import PricedRoutes
from lrpcc.formulation.fast.relaxation import Request
from lrpcc.formulation.fast.search import Search
from lrpcc.formulation.front_model import minimising
from lrpcc.formulation.milp import Answer, Highs
from lrpcc.formulation.route_model import RouteModel
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError
from lrpcc.problem.scorer import Scorer
from tests.exact.cases import RICH, prove_all, results_of
from tests.support import load_reference

MILP_AT_ONCE = Effort(work=1, milp_from=0)
NO_MILP = Effort(work=1, milp_from=math.inf)


def test_highs_settles_what_the_search_has_no_work_for(monkeypatch):
    results = results_of(monkeypatch, fallback, "settle_by_milp")
    prove_all(MILP_AT_ONCE)
    assert any(plans for _, plans in results)
    assert any(proven.value > 0 and not plans for proven, plans in results)


def test_a_search_that_gives_up_is_tried_again_with_more_work(monkeypatch):
    cleared = results_of(monkeypatch, Search, "_clear")
    prove_all(NO_MILP)
    assert {corners is None for corners in cleared} == {True, False}


def fail(*_):
    raise SolverError("injected")


@pytest.mark.parametrize(
    "fault",
    [
        fail,
        lambda *_: Answer(False),
        lambda *_: Answer(False, math.inf),
        lambda *_: Answer(True, 1e9),
    ],
    ids=["error", "time-out", "time-out with an infinite bound", "optimal with no solution"],
)
def test_the_search_takes_over_when_highs_fails(monkeypatch, fault):
    calls = []
    monkeypatch.setattr(Highs, "solve", lambda *_: calls.append(1) or fault())
    prove_all(MILP_AT_ONCE, (3, 5, 9, RICH))
    assert calls


class SpoiltLP:
    """HiGHS, but it does not run, or its duals are wrong."""

    def __init__(self, highs, fault):
        self._highs, self._fault, self._rng = highs, fault, np.random.default_rng(0)

    def __getattr__(self, name):
        return getattr(self._highs, name)

    def run(self):
        return None if self._fault == "no run" else self._highs.run()

    def getSolution(self):
        solution = self._highs.getSolution()
        duals = np.array(solution.row_dual)
        error = {"NaN duals": math.nan, "infinite duals": math.inf}.get(self._fault, 0)
        solution.row_dual = duals * self._rng.uniform(0.9, 1.2, len(duals)) + error
        return solution


@pytest.mark.parametrize("fault", ["no run", "wrong duals", "NaN duals", "infinite duals"])
def test_the_proof_does_not_rest_on_the_lp_solver(monkeypatch, fault):
    made, original = [], master.new_highs

    def spoilt(*rows, **options):
        made.append(SpoiltLP(original(*rows, **options), fault))
        return made[-1]

    monkeypatch.setattr(master, "new_highs", spoilt)
    prove_all(Effort(), (3, 5, 9, RICH))
    assert made


@pytest.mark.parametrize("weight", [0.0, 40.0])
@pytest.mark.parametrize(("name", "closed"), [("C20-4-1", 0), ("small-03", None)])
def test_the_inner_lp_is_the_relaxation_of_the_pyomo_model(monkeypatch, name, closed, weight):
    instance = load_reference(name)
    table = list_routes(Scorer(instance), Control())
    is_open = np.arange(len(instance.depots)) != closed
    inner = ListedRoutes(table).relax(Request(Depots(is_open, is_open), weight), Control())

    model = RouteModel.over(table, np.arange(len(table)), Control()).model
    for depot, state in zip(instance.depots, is_open, strict=True):
        model.y[depot.id].fix(int(state))
    model.x.domain = pyo.NonNegativeReals
    with minimising(model, model.cost + weight * model.damage):
        answer = Highs().solve(model, Control(), {})
    assert answer.has_solution
    assert inner.bound == pytest.approx(answer.bound, rel=1e-7)

    monkeypatch.setattr(generation, "fleet_cuts", lambda _: [])
    request = Request(Depots(is_open, is_open), weight, incumbent=answer.bound)
    priced = PricedRoutes(table.scorer, Control()).relax(request, Control())
    assert answer.bound * (1 - 1e-4) <= priced.bound <= answer.bound


def test_an_lp_that_stalls_is_solved_afresh(monkeypatch):
    table = list_routes(Scorer(load_reference("C20-4-1")), Control())
    request = Request(Depots(*np.ones((2, 4), bool)), 0.0)
    expected, original, stalls = (
        ListedRoutes(table).relax(request, Control()),
        master.Master._run,
        [],
    )

    def run(self, control):
        if self._highs.getOptionValue("simplex_strategy")[1] != master._PRIMAL_SIMPLEX:
            return original(self, control)
        with monkeypatch.context() as patch:
            patch.setattr(master, "_STEPS_PER_ROW", 0)
            stalls.append(not original(self, control))
        return not stalls[-1]

    monkeypatch.setattr(master.Master, "_run", run)
    assert ListedRoutes(table).relax(request, Control()).bound == pytest.approx(expected.bound)
    assert any(stalls)
