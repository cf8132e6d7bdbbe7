import pytest

from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.schedule import plan_schedule
from lrpcc.problem.scorer import Scorer
from tests.support import FEASIBLE_SMALL, load_reference, small_front, worked_example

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


@pytest.mark.parametrize("name", FEASIBLE_SMALL)
def test_reference_plans_score_as_stored(name):
    scorer = Scorer(load_reference(name))
    for stored in small_front(name):
        plan = scorer.rescored(stored)
        assert (plan.cost, plan.damage) == pytest.approx((stored.cost, stored.damage), abs=1e-6)


def test_rounding_does_not_keep_the_cooling_on():
    # 0.1 + 0.2 − 0.1 − 0.2 is above 0 in floating point.
    clients = [
        {"id": "A", "x": 1, "y": 0, "cargo": "chilled", "delivery_kg": 0.1},
        {"id": "B", "x": 2, "y": 0, "cargo": "chilled", "delivery_kg": 0.2},
    ]
    scorer = Scorer(worked_example().replace(clients=clients))
    assert plan_schedule(scorer, EXAMPLE_PLAN).routes[0].legs[-1].cold_load_kg == 0
