import runpy
from pathlib import Path

import pytest
from pyomo.core import Constraint, value

from lrpcc.api.exact import exact
from lrpcc.api.validate import validate
from lrpcc.formulation.arcs.solving import ArcModel
from lrpcc.formulation.errors import ModelTooLarge, OutOfTime
from lrpcc.formulation.front_model import minimising
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.milp import Highs
from lrpcc.formulation.sweep import Sweep
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError
from lrpcc.problem.instance import Instance
from tests.arcs.cases import line_instance, plan_of
from tests.support import (
    assert_exact,
    load_reference,
    random_instance,
    reference_front,
    worked_example,
)


def solved(model):
    return Highs().solve(model, Control(), {})


def swept(arcs):
    proof = Sweep(arcs, Highs(), Control()).run(Goal())
    return arcs.scorer.front(proof.status, proof.plans)


def assert_same_as_routes(instance):
    front, expected = exact(instance, formulation="arcs"), exact(instance, plain=True)
    assert front.status == expected.status
    if expected.plans:
        assert_exact(front.points(), expected.points())
        assert validate(instance, front).ok


@pytest.mark.parametrize("name", ["small-02", "small-07", "small-08", "small-09", "small-11"])
def test_reference_front(name):
    front = exact(load_reference(name), formulation="arcs")
    status, points = reference_front(name)
    assert front.status == status
    if points:
        assert_exact(front.points(), points)


@pytest.mark.parametrize("seed", range(8))
def test_random_front_is_that_of_the_route_model(seed):
    assert_same_as_routes(random_instance(seed, clients=4))


def test_idle_clients_at_one_spot_form_no_cycle_of_their_own():
    idle = [{"id": name, "x": 40, "y": 0} for name in "PQR"]
    example = worked_example()
    instance = example.replace(clients=[example.clients[0], *idle], vehicles=example.vehicles[:1])
    arcs = ArcModel(instance)
    front = swept(arcs)
    assert len(arcs.model.no_subtour) > 0
    assert_exact(front.points(), exact(instance, plain=True).points())


def test_a_gram_of_cold_cargo_switches_the_cooling_on():
    assert_same_as_routes(line_instance(A={"delivery_kg": 0.001, "pickup_kg": 0.001}))


def test_a_depot_may_have_the_id_of_a_client():
    instance = line_instance(D={"id": "A"})
    assert list(ArcModel(instance).model.y) == ["depot:A", "E", "K"]
    assert_same_as_routes(instance)


def test_a_client_that_no_arc_reaches_is_infeasible():
    front = swept(ArcModel(line_instance(C={"delivery_kg": 5000})))
    assert front.status == "infeasible"


def test_a_correction_makes_the_damage_exact_and_cuts_off_a_plan_past_the_limit():
    arcs = ArcModel(worked_example())
    model, true_damage = arcs.model, 2.031998
    model.x["A", "B", "h1"].setlb(1)
    with minimising(model, model.cost, true_damage - 1e-4):
        assert solved(model).has_solution
        assert arcs.refine()
        assert (value(model.cost), value(model.damage)) == pytest.approx((435.342444, true_damage))
        assert not solved(model).has_solution


def test_a_correction_that_changes_nothing_needs_no_second_solve():
    arcs = ArcModel(worked_example())
    with minimising(arcs.model, arcs.model.cost):
        solved(arcs.model)
        assert not arcs.refine()
    assert len(arcs.model.correction) == 1


def test_forbid_cuts_off_one_plan_until_it_is_switched_off():
    arcs = ArcModel(worked_example())

    def cheapest():
        with minimising(arcs.model, arcs.model.cost):
            solved(arcs.model)
        return arcs.scorer.plan(arcs.chosen_routes()).routes

    assert cheapest() == plan_of("D h1 A B").routes
    row = arcs.forbid(arcs.chosen_routes())
    assert cheapest() == plan_of("D h2 A B").routes
    row.deactivate()
    assert cheapest() == plan_of("D h1 A B").routes


def test_arcs_that_are_no_plan_are_an_error_of_the_solver():
    with pytest.raises(SolverError, match="each client once"):
        ArcModel(worked_example()).refine()


def test_a_row_of_the_user_holds():
    arcs = ArcModel(line_instance())
    arcs.model.mine = Constraint(expr=arcs.model.z["C", "E"] == 1)
    front = swept(arcs)
    assert front.status == "optimal"
    assert {route.depot for plan in front for route in plan.routes if "C" in route.clients} == {"E"}


def test_building_stops_when_asked():
    control = Control()
    control.stop()
    with pytest.raises(OutOfTime):
        ArcModel(worked_example(), control)


def test_a_huge_model_is_refused():
    clients = [{"id": number, "x": number, "y": 0} for number in range(500)]
    instance = Instance.from_dict({"depots": [{"id": "D", "x": 0, "y": 0}], "clients": clients})
    with pytest.raises(ModelTooLarge, match="500 clients"):
        ArcModel(instance)


def test_the_example_gets_one_front_from_both_models(capsys):
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "own_constraint.py"))
    instance = example["INSTANCE"]
    by_routes, by_arcs = example["with_routes"](instance), example["with_arcs"](instance)
    assert (by_routes.status, by_arcs.status) == ("optimal", "optimal")
    assert_exact(by_arcs.points(), by_routes.points())
    assert {len(plan.routes) for plan in by_arcs} <= {1, 2}
    assert any(len(plan.routes) > 2 for plan in exact(instance))
    example["main"]()
    assert capsys.readouterr().out.count("Front(") == 3
