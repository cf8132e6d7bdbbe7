"""The arc model proves the true front under each rule of docs/fleet.md, or refuses the rule."""

import pytest

from lrpcc.api.exact import exact
from lrpcc.api.models import write_model
from lrpcc.formulation.arcs.solving import ArcModel
from lrpcc.formulation.front_model import minimising
from lrpcc.problem.errors import InputError
from tests.arcs.cases import line_instance
from tests.arcs.test_solving import assert_same_as_routes, solved, swept
from tests.fleet_cases import LIMIT_RULES, fleet_instance, with_rules
from tests.support import (
    assert_exact,
    load_reference,
    random_instance,
    reference_front,
    worked_example,
)


@pytest.mark.parametrize("name", ["limit-mix3", "limit-ready"])
def test_reference_front(name):
    front = exact(load_reference(name), formulation="arcs")
    status, points = reference_front(name)
    assert front.status == status
    assert_exact(front.points(), points)


@pytest.mark.parametrize("seed", range(8))
def test_a_mix_of_rules_gives_the_front_of_the_route_model(seed):
    among = [*LIMIT_RULES, "compartments", "optional"]
    assert_same_as_routes(fleet_instance(seed, clients=3, among=among))


@pytest.mark.parametrize("seed", range(4))
def test_under_opening_a_trip_leaves_as_soon_as_it_is_ready(seed):
    base = random_instance(seed, clients=3).replace(rules={"departure": "opening"})
    assert_same_as_routes(with_rules(base, ["ready", "hours", "due", "optional"], seed))


def test_a_correction_for_one_start_of_work_is_not_charged_to_another():
    early = {"id": "early", "payload_kg": 4000}
    late = {"id": "late", "payload_kg": 4000, "starts_min": 55, "fixed_cost": 90}
    quick = {"spoilage_closed_per_h": {"chilled": 0.5}}
    assert_same_as_routes(worked_example().replace(vehicles=[early, late], parameters=quick))


def test_a_client_that_no_arc_reaches_may_be_skipped():
    instance = line_instance(C={"delivery_kg": 5000, "skip_cost": 9, "due_min": 0})
    front = swept(ArcModel(instance))
    assert front.status == "optimal"
    assert {plan.skipped for plan in front} == {("C",)}
    assert_exact(front.points(), exact(instance, plain=True).points())


def test_forbid_leaves_the_plans_that_serve_more():
    example = worked_example()
    clients = [dict(client) | {"skip_cost": 0} for client in example.clients]
    arcs = ArcModel(example.replace(clients=clients, vehicles=example.vehicles[:1]))
    plans = []
    with minimising(arcs.model, arcs.model.cost):
        while solved(arcs.model).has_solution:
            plans.append(arcs.scorer.plan(arcs.chosen_routes()))
            arcs.forbid(arcs.chosen_routes())
    served = [" ".join("".join(route.clients) for route in plan.routes) for plan in plans]
    assert sorted(served) == ["", "A", "A B", "AB", "B"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("shift-breaks", "breaks .break_after_min."),
        ("shift-trips", "several trips .max_trips."),
        ("shift-due", "due times .due_min. with just-in-time departure"),
    ],
)
def test_a_rule_that_it_can_only_check_is_refused_by_name(name, words, tmp_path):
    with pytest.raises(InputError, match=words):
        exact(load_reference(name), formulation="arcs")
    with pytest.raises(InputError, match=words):
        write_model(load_reference(name), tmp_path / "model.lp", formulation="arcs")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_a_written_model_has_the_cheapest_plan_as_its_optimum(tmp_path, suffix):
    import highspy

    path = tmp_path / f"model{suffix}"
    write_model(load_reference("shift-mix3"), path, formulation="arcs")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(path))
    highs.run()
    _, points = reference_front("shift-mix3")
    assert highs.getObjectiveValue() == pytest.approx(points[0][0], abs=1e-3)
