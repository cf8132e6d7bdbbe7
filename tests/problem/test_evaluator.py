import numpy as np
import pytest

from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.rules.spoilage import spoilt_share
from lrpcc.problem.schedule import plan_schedule
from lrpcc.problem.scorer import Scorer
from tests.fleet_cases import WORKED
from tests.support import FEASIBLE_SMALL, FLEET, load_reference, small_front, worked_example

EXAMPLE_PLAN = Plan((Route("D", "h1", ("A", "B")),))


@pytest.mark.parametrize(
    ("departure", "leaves", "litres", "cost", "damage"),
    [
        ("opening", 0, 44.031308, 435.342444, 2.031998),
        ("just_in_time", 60, 38.009444, 389.479929, 1.432681),
    ],
)
def test_worked_example(departure, leaves, litres, cost, damage):
    scorer = Scorer(worked_example(departure))
    plan = scorer.rescored(EXAMPLE_PLAN)
    schedule = plan_schedule(scorer, EXAMPLE_PLAN)
    totals = schedule.totals
    assert (plan.cost, plan.damage) == pytest.approx((cost, damage), abs=1e-6)
    assert (totals.cost, totals.damage_kg) == pytest.approx((cost, damage), abs=1e-6)
    assert (totals.litres, totals.co2_kg) == pytest.approx((litres, 2.32 * litres), abs=1e-5)
    assert schedule.routes[0].departure_min == leaves


def test_schedule_gives_times_and_loads():
    (route,) = plan_schedule(Scorer(worked_example()), EXAMPLE_PLAN).routes
    assert [(leg.place, leg.arrival_min, leg.wait_min, leg.leave_min) for leg in route.legs] == [
        ("A", 30, 30, 80),
        ("B", 120, 30, 180),
        ("D", 230, 0, 230),
    ]
    assert [(leg.load_kg, leg.cold_load_kg) for leg in route.legs] == [
        (1500, 1000),
        (700, 200),
        (1000, 200),
    ]


@pytest.mark.parametrize("name", FEASIBLE_SMALL + FLEET)
def test_reference_plans_score_as_stored(name):
    scorer = Scorer(load_reference(name))
    for stored in small_front(name):
        plan = scorer.rescored(stored)
        assert (plan.cost, plan.damage) == pytest.approx((stored.cost, stored.damage), abs=1e-6)
        totals = plan_schedule(scorer, stored).totals
        assert (totals.cost, totals.damage_kg) == pytest.approx((plan.cost, plan.damage))


def test_rounding_does_not_keep_the_cooling_on():
    # 0.1 + 0.2 − 0.1 − 0.2 is above 0 in floating point.
    clients = [
        {"id": "A", "x": 1, "y": 0, "cargo": "chilled", "delivery_kg": 0.1},
        {"id": "B", "x": 2, "y": 0, "cargo": "chilled", "delivery_kg": 0.2},
    ]
    scorer = Scorer(worked_example().replace(clients=clients))
    assert plan_schedule(scorer, EXAMPLE_PLAN).routes[0].legs[-1].cold_load_kg == 0


@pytest.mark.parametrize("name", WORKED)
def test_worked_examples_of_a_shift(name):
    instance, stated, departures, arrivals, scores = WORKED[name]
    scorer = Scorer(instance)
    plan, routes = scorer.rescored(stated), plan_schedule(scorer, stated).routes
    assert (plan.cost, plan.damage) == pytest.approx(scores, abs=1e-6)
    assert plan.routes == stated.routes
    assert [route.departure_min for route in routes] == departures
    assert [leg.arrival_min for route in routes for leg in route.legs] == arrivals


def test_schedule_gives_breaks_lateness_and_the_load_of_each_compartment():
    (route,) = plan_schedule(Scorer(WORKED["breaks"][0]), WORKED["breaks"][1]).routes
    assert [leg.break_min for leg in route.legs] == [0, 30, 30]
    assert [leg.other_loads["chilled compartment"] for leg in route.legs] == [1000, 200, 200]
    assert [leg.other_loads["frozen compartment"] for leg in route.legs] == [500, 500, 800]
    _, second = plan_schedule(Scorer(WORKED["due"][0]), WORKED["due"][1]).routes
    assert (second.trip, second.reload_min, second.legs[0].late_min) == (2, 15, 15)
    assert (second.totals.late_cost, second.totals.vehicle_cost) == (30, 0)


def test_a_truck_keeps_to_its_trips_and_a_plan_lists_whom_it_skips():
    instance, twice, *_ = WORKED["trips"]
    assert Scorer(worked_example()).rescored(twice) is None
    first, second = instance.clients
    scorer = Scorer(instance.replace(clients=[dict(first) | {"skip_cost": 7}, second]))
    alone = Route("D", "h1", ("B",))
    served, skipped = (scorer.rescored(Plan((alone,), skipped=ids)) for ids in ((), ("A",)))
    assert served is None
    assert skipped.damage == pytest.approx(1000, abs=3)
    assert scorer.rescored(Plan((), skipped=("A", "B"))) is None
    assert scorer.rescored(Plan((*twice.routes[:1], Route("D", "h1", (), 1), alone))) is None


def test_the_series_for_spoilage_is_as_exact_as_the_exponential():
    for x in np.geomspace(1e-9, 10, 500):
        assert spoilt_share(x) == pytest.approx(-np.expm1(-x), rel=5e-16, abs=0)
