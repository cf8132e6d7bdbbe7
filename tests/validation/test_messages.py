"""Each mistake gets one message, with its place and its figures."""

import math
from dataclasses import replace

import pytest

from lrpcc.api.validate import validate
from lrpcc.formulation.arcs.build import FAMILIES
from lrpcc.problem.control import Control
from lrpcc.problem.errors import LrpccError
from lrpcc.problem.plan import Front
from tests.arcs.cases import GOOD_ROUTES, line_instance, plan_of
from tests.support import load_reference, small_front, worked_example


def messages(plan, instance=None):
    failures = validate(instance or line_instance(), plan).failures
    return [str(failure).removeprefix("plan 1: ") for failure in failures]


@pytest.mark.parametrize(
    ("departure", "litres", "cost", "damage"),
    [
        ("opening", 44.031308, 435.342444, 2.031998),
        ("just_in_time", 38.009444, 389.479929, 1.432681),
    ],
)
def test_worked_example(departure, litres, cost, damage):
    instance, plan = worked_example(departure), plan_of("D h1 A B")
    (checked,) = validate(instance, plan).plans
    assert checked.ok
    assert (checked.cost, checked.damage) == pytest.approx((cost, damage), abs=1e-6)
    by_the_litre = instance.replace(parameters={"fuel_price": 1, "carbon_price": 0})
    assert validate(by_the_litre, plan).plans[0].cost - 100 == pytest.approx(litres, abs=1e-6)


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ("D truck C A B", "(16) client F is on no route"),
        (
            "D truck C A B, D truck F, K van C",
            "(16) client C is visited 2 times, on routes 1 and 3",
        ),
        ("D truck C A B C, D truck F", "(16) client C is visited 2 times, on route 1"),
        ("D truck C A B, D truck F, D van", "route 3 has no clients; give it some, or remove it"),
        (
            "D truck C A B D, D truck F",
            "route 1 lists the depot 'D' among its clients; list clients only",
        ),
        (
            "D truck C A B Zoo, D truck F",
            "route 1 names the client 'Zoo', which the instance does not have",
        ),
        (
            "d truck C A B, D truck F",
            "route 1 names the depot 'd', which the instance does not have; did you mean 'D'?",
        ),
        (
            "D truck C A B, D truk F",
            "route 2 names the vehicle type 'truk', which the instance does not have; "
            "did you mean 'truck'?",
        ),
        (
            "D truck F, D truck B, D van C A",
            "(22) route 3 leaves C with 1900 kg; van carries 1500",
        ),
        (
            "D truck F, D truck B, D van A C",
            "(22) route 3 leaves D with 1600 kg; van carries 1500",
        ),
        (
            "D truck B A C, D truck F",
            "(27) route 1 reaches A at minute 170 (02:50); its window ends at minute 90 (01:30)",
        ),
        (
            "D truck C A, E truck B, D truck F",
            "(28) route 2 is back at E at minute 240 (04:00); "
            "the depot closes at minute 200 (03:20)",
        ),
        (
            "D truck C A, D van B, D truck F",
            "(rule 4) route 2 takes 180 minutes; van may be out for 170",
        ),
        (
            "D truck F A B C",
            "(rule 5) route 1 has frozen client F and chilled client A, which may not share it",
        ),
        (
            "D truck C A B, D van F",
            "(rule 5) route 2 serves frozen client F; van carries no frozen cargo",
        ),
        (
            "K truck A, K truck F, D truck C B",
            "(18) depot K handles 1300 kg of deliveries; its capacity is 1200",
        ),
        (
            "D truck A, D truck F, K truck C B",
            "(18) depot K handles 1700 kg of pickups; its capacity is 1200",
        ),
        (
            "D van A, D van C, D truck B, D truck F",
            "(rule 7) vehicle type van drives 2 routes; the fleet has 1",
        ),
    ],
)
def test_one_mistake_gets_one_message(routes, message):
    assert messages(plan_of(*routes.split(", "))) == [message]


def test_a_faulty_route_does_not_hide_the_faults_of_others():
    found = validate(line_instance(), plan_of("D truck B A", "D bike C")).failures
    assert [failure.constraint for failure in found] == ["", "(16)", "(27)"]


def test_a_missing_road_is_named():
    km = [[0, 30, 50], [30, 0, None], [50, 40, 0]]
    instance = worked_example().replace(travel={"distance_km": km})
    assert messages(plan_of("D h1 A B"), instance) == [
        "(rule 1) route 1 goes from A to B, where there is no road"
    ]


def test_a_depot_with_the_id_of_a_client_is_not_mistaken_for_it():
    instance = line_instance(D={"id": "A"})
    assert messages(plan_of("A truck F", "A truck B", "A van A C"), instance) == [
        "(22) route 3 leaves A with 1600 kg; van carries 1500"
    ]


@pytest.mark.parametrize(
    ("record", "field", "needed", "number"),
    [
        ("truck", "payload_kg", 2400, "(22)"),
        ("truck", "max_duration_min", 180, "(rule 4)"),
        ("D", "capacity_kg", 2400, "(18)"),
        ("D", "closes_min", 180, "(28)"),
        ("C", "latest_min", 30, "(27)"),
        ("truck", "capacity_m3", 3, "(volume)"),
        ("truck", "max_km", 80, "(range)"),
        ("truck", "ends_min", 180, "(hours)"),
        ("B", "max_aboard_min", 150, "(aboard)"),
        ("rules", "break_after_min", 40, "(breaks)"),
    ],
)
def test_a_limit_may_be_passed_by_a_millionth_and_no_more(record, field, needed, number):
    def found(short_by):
        changes = {"A": {"pickup_m3": 3}} if field == "capacity_m3" else {}
        changes[record] = {field: needed - short_by} | (
            {"break_min": 0} if record == "rules" else {}
        )
        return messages(plan_of(*GOOD_ROUTES), line_instance(**changes))

    assert found(0) == found(0.9e-6) == []
    (message,) = found(1.1e-6)
    assert message.startswith(number)
    assert f"{needed - 1}.999999" in message


def test_stated_scores_are_held_to_their_tolerances():
    def found(**claims):
        return messages(plan_of("D h1 A B", **claims), worked_example())

    assert found(cost=435.3433, damage=2.03209) == []
    assert found(cost=435.3436) == ["(14) the cost is stated as 435.344, but is 435.342"]
    assert found(damage=2.0318) == ["(15) the damage is stated as 2.0318 kg, but is 2.032"]
    assert found(cost=math.inf) == ["(14) the cost is stated as inf, but is 435.342"]


def test_a_false_lower_bound_fails():
    instance, cheap = worked_example(), plan_of("D h1 A B")
    assert messages(replace(cheap, lower_bound=435.3425), instance) == []
    assert messages(replace(cheap, lower_bound=436), instance) == [
        "the lower bound is stated as 436, but the plan itself costs 435.342"
    ]
    front = Front("example", "heuristic", (cheap, plan_of("D h3 A B", lower_bound=440)))
    assert messages(front, instance) == [
        "plan 2: the lower bound is stated as 440, but plan 1, with no more damage, costs 435.342"
    ]


def test_oddities_of_a_front_are_warnings(caplog):
    instance, front = load_reference("small-02"), small_front("small-02")
    assert validate(instance, replace(front, fingerprint=instance.fingerprint())).warnings == ()
    for odd, words in [
        (replace(front, fingerprint="0", instance="other"), "for another instance, other"),
        (replace(front, fingerprint="0"), "from other data"),
        (replace(front, plans=front.plans[::-1]), "plan 2 is cheaper than plan 1"),
        (replace(front, status="infeasible"), "yet plan 1 is feasible"),
    ]:
        validation = validate(instance, odd)
        assert validation.ok
        assert [words in warning for warning in validation.warnings] == [True]
        assert words in caplog.text
    dominated = Front("example", "heuristic", (plan_of("D h1 A B"), plan_of("D h3 A B")))
    assert validate(worked_example(), dominated).warnings == (
        "plan 2 is dominated by another plan of the front",
    )


def test_a_row_that_nothing_explains_still_fails_the_plan(monkeypatch):
    monkeypatch.setattr(FAMILIES["arrive_in_time"], "explain", None)
    found = messages(plan_of("D truck B A C", "D truck F"))
    assert "(27) arrive_in_time[A] misses its limit by 80" in found


def test_the_result_prints_and_tabulates():
    plans = (plan_of("D h1 A B"), plan_of("D h1 A"))
    validation = validate(worked_example(), Front("example", "heuristic", plans))
    assert not validation
    assert str(validation) == (
        "1 of 2 plans fails validation on example.\nplan 2: (16) client B is on no route"
    )
    good, bad = validation.table()
    assert (good["ok"], round(good["cost"], 2), good["failures"]) == (True, 435.34, "")
    assert (bad["feasible"], bad["failures"]) == (False, "(16) client B is on no route")
    assert math.isnan(bad["cost"])


def test_a_stopped_validation_gives_no_verdict():
    control = Control()
    control.stop()
    with pytest.raises(LrpccError, match="stopped"):
        validate(worked_example(), plan_of("D h1 A B"), control=control)
