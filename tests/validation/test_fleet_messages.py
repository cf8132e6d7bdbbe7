"""A plan that breaks just one rule of docs/fleet.md fails with that rule's wording."""

from dataclasses import replace

import pytest

from lrpcc.api.validate import validate
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.shift import drive
from tests.arcs.cases import GOOD_ROUTES, TWO_TRIPS, line_instance, plan_of
from tests.fleet_cases import WORKED
from tests.validation.test_messages import messages

MIXED = ["D truck F C A B"]
ROOMS = {"general": 1700, "chilled": 1000, "frozen": 300}
TWICE = {"max_trips": 2, "reload_min": 15}


@pytest.mark.parametrize("name", WORKED)
def test_worked_example(name):
    instance, plan, departures, arrivals, scores = WORKED[name]
    (checked,) = validate(instance, plan).plans
    assert checked.ok
    assert (checked.cost, checked.damage) == pytest.approx(scores, abs=1e-6)
    shift = drive(Places(instance), plan.routes)
    assert [trip.departure for trip in shift.trips] == departures
    assert [arc.arrival for _, arc in shift.by_index()] == arrivals


@pytest.mark.parametrize(
    ("changes", "routes", "message"),
    [
        (
            {"truck": {"capacity_m3": 4}, "C": {"pickup_m3": 3}, "B": {"delivery_m3": 1.5}},
            GOOD_ROUTES,
            "(volume) route 1 leaves C with 4.5 m3; truck holds 4",
        ),
        (
            {"truck": {"capacity_pallets": 2}, "F": {"delivery_pallets": 2.25}},
            GOOD_ROUTES,
            "(pallets) route 2 leaves D with 2.25 pallets; truck holds 2",
        ),
        (
            {"truck": {"depots": ["D", "E"]}},
            ["D truck C A B", "K truck F"],
            "(bases) route 2 leaves from K; truck is based at D, E",
        ),
        (
            {"A": {"depots": ["E", "K"]}},
            GOOD_ROUTES,
            "(access) route 1 serves A from D; A may be served from E, K",
        ),
        (
            {"B": {"vehicles": ["van"]}},
            GOOD_ROUTES,
            "(access) route 1 serves B with truck; B may be served by van",
        ),
        (
            {"truck": {"max_km": 70}},
            GOOD_ROUTES,
            "(range) route 1 drives 80 km; truck has a range of 70",
        ),
        (
            {"truck": {"max_km": 85, **TWICE}},
            TWO_TRIPS,
            "(range) truck 7 (routes 1 and 2) drives 90 km; truck has a range of 85",
        ),
        (
            {"truck": {"max_stops": 3, **TWICE}},
            TWO_TRIPS,
            "(stops) truck 7 (routes 1 and 2) makes 4 stops; truck may make 3",
        ),
        (
            {"truck": {"ends_min": 175}},
            GOOD_ROUTES,
            "(hours) route 1 is back at minute 180 (03:00); truck ends work at minute 175 (02:55)",
        ),
        (
            {"truck": {"starts_min": 35}},
            GOOD_ROUTES,
            "(27) route 1 reaches A at minute 95 (01:35); its window ends at minute 90 (01:30); "
            "it leaves at minute 35 (00:35), when truck starts work",
        ),
        (
            {"B": {"ready_min": 40}},
            GOOD_ROUTES,
            "(27) route 1 reaches A at minute 100 (01:40); its window ends at minute 90 (01:30); "
            "it leaves at minute 40 (00:40), when the goods for B are ready",
        ),
        (
            {"B": {"max_aboard_min": 120}},
            GOOD_ROUTES,
            "(aboard) route 1 serves B 150 minutes after it leaves; "
            "those goods may be aboard for 120",
        ),
        (
            {"truck": {"compartment_kg": ROOMS | {"general": 1600}}, "A": {"latest_min": 200}},
            MIXED,
            "(compartments) route 1 leaves B with 1700 kg of general cargo; truck holds 1600",
        ),
        (
            {"truck": {"compartment_kg": {"general": 1700, "chilled": 1000}}},
            GOOD_ROUTES,
            "(rule 5) route 2 serves frozen client F; truck has no frozen compartment",
        ),
        (
            {"van": {"compartment_kg": ROOMS}},
            ["D truck F A", "D truck C B"],
            "(rule 5) route 1 has frozen client F and chilled client A, which may not share it",
        ),
        ({}, TWO_TRIPS, "(trips) truck 7 (routes 1 and 2) makes 2 trips; truck may make 1"),
        (
            {"truck": TWICE},
            ["7: D truck C A B", "7: K van F"],
            "(trips) truck 7 (routes 1 and 2) names the depots D and K, "
            "and the vehicle types truck and van; a truck keeps one depot and one type",
        ),
        (
            {"truck": {"count": 1, **TWICE}},
            ["7: D truck C A", "D truck F", "7: D truck B"],
            "(rule 7) vehicle type truck drives 3 routes with 2 trucks; the fleet has 1",
        ),
        (
            {"truck": {"max_duration_min": 200, **TWICE}},
            TWO_TRIPS,
            "(rule 4) truck 7 (routes 1 and 2) takes 215 minutes; truck may be out for 200",
        ),
        (
            {"truck": TWICE},
            TWO_TRIPS[::-1],
            "(27) route 2 (truck 7) reaches A at minute 120 (02:00); its window ends at minute 90 "
            "(01:30); it leaves at minute 60 (01:00), after the truck's earlier trip",
        ),
        (
            {"rules": {"break_after_min": 35, "break_min": 5}},
            GOOD_ROUTES,
            "(breaks) route 1 takes 40 minutes from leaving D to finishing at C; "
            "the driver may work 35 without a break",
        ),
        (
            {"rules": {"break_after_min": 60, "break_min": 45}},
            GOOD_ROUTES,
            "(27) route 1 reaches A at minute 105 (01:45); its window ends at minute 90 (01:30); "
            "it takes 1 break on the way",
        ),
    ],
)
def test_one_mistake_gets_one_message(changes, routes, message):
    assert messages(plan_of(*routes), line_instance(**changes)) == [message]


@pytest.mark.parametrize(
    ("routes", "skipped", "message"),
    [
        (
            ["D truck C A B"],
            (),
            '(16) client F is on no route; to leave it out, list it under "skipped" in the plan',
        ),
        (["D truck C A"], "BF", "(16) client B is listed as skipped, but has no skip_cost"),
        (GOOD_ROUTES, "F", "(16) client F is listed as skipped, but is on route 2"),
        (GOOD_ROUTES, "A", "(16) client A is listed as skipped, but is on route 1"),
        (["D truck C A B"], "FF", "(16) client F is listed as skipped 2 times"),
        (
            GOOD_ROUTES,
            "f",
            "\"skipped\" names the client 'f', which the instance does not have; did you mean 'F'?",
        ),
    ],
)
def test_a_wrong_skip_gets_one_message(routes, skipped, message):
    instance = line_instance(F={"skip_cost": 25})
    assert messages(plan_of(*routes, skipped=tuple(skipped)), instance) == [message]


def test_a_plan_may_have_no_routes():
    instance = line_instance(**{j: {"skip_cost": 25} for j in "ABCF"})
    plan = plan_of(skipped=tuple("ABCF"), cost=4 * 25 + 7, damage=1000 + 300)
    assert messages(plan, instance) == []
    assert messages(replace(plan, lower_bound=108), instance) == [
        "the lower bound is stated as 108, but the plan itself costs 107"
    ]


def test_a_client_that_no_truck_reaches_in_time_may_be_skipped():
    instance = line_instance(C={"skip_cost": 0, "latest_min": 5, "due_min": 1, "ready_min": 900})
    plans = [plan_of("D truck A B", "D truck F", skipped=("C",)), plan_of(*GOOD_ROUTES)]
    assert [validate(instance, plan).ok for plan in plans] == [True, False]


def test_a_truck_is_counted_and_paid_for_once():
    def cost(routes, **truck):
        (checked,) = validate(line_instance(truck=TWICE | truck), plan_of(*routes)).plans
        assert checked.ok
        return checked.cost

    assert cost(TWO_TRIPS, count=1, fixed_cost=100) == pytest.approx(cost(TWO_TRIPS) + 100)
    assert cost(GOOD_ROUTES, fixed_cost=100) == pytest.approx(cost(GOOD_ROUTES) + 200)


def test_time_aboard_runs_from_the_just_in_time_departure():
    def found(limit):
        instance = line_instance(rules={"departure": "just_in_time"}, B={"max_aboard_min": limit})
        return messages(plan_of(*GOOD_ROUTES), instance)

    assert found(120) == []  # the window of A lets it leave at 30, and no later
    assert "serves B 120 minutes after it leaves" in found(119)[0]
