"""The arc model and the compiled evaluator are two statements of one problem."""

from collections import Counter

import numpy as np
import pytest

from lrpcc.api.validate import validate
from lrpcc.problem.evaluator import LEG, route_cost, route_damage, trace_legs
from lrpcc.problem.network import STOP
from lrpcc.problem.scorer import Scorer
from lrpcc.validation import replay
from tests.fleet_cases import fleet_instance, with_rules
from tests.support import FEASIBLE_SMALL, FLEET, load_reference, random_instance, small_front
from tests.validation.random_plans import random_front

# The rules give no schedule to a truck with a trip too many, a leg too long, or a late return.
NO_AGREED_SCHEDULE = {"(trips)", "(breaks)", "(hours)", "(28)"}


def roomy(instance, **rules):
    """Without the limits that most random plans break, so that the fleet's rules decide more."""
    depots = [dict(depot) | {"capacity_kg": None} for depot in instance.depots]
    large = {"payload_kg": 7500, "carries": ["general", "chilled", "frozen"]}
    vehicles = [dict(vehicle) | large for vehicle in instance.vehicles]
    clients = [
        dict(client) | {"latest_min": client.latest_min and client.latest_min + 120}
        for client in instance.clients
    ]
    rules = dict(instance.rules) | rules
    return instance.replace(
        depots=depots, clients=clients, vehicles=vehicles, travel={}, rules=rules
    )


def evaluator_scores(scorer, plan):
    """The cost and damage, even of a plan that is late or overloaded."""
    used = {route.depot for route in plan.routes}
    cost = sum(one.fee for one in scorer.instance.depots if one.always_open or one.id in used)
    skipped = scorer.unserved(scorer.shifts(plan))
    cost, damage = cost + scorer.skips.costs[skipped].sum(), scorer.skips.damages[skipped].sum()
    for depot, vehicle, stops in scorer.shifts(plan):
        legs = np.zeros(len(stops) + 1, LEG)
        trace = trace_legs(scorer.network, depot, vehicle, np.array(stops, STOP), legs)
        cost += route_cost(scorer.network, vehicle, trace)
        damage += route_damage(trace)
    return cost, damage


def assert_agreement(instance, seed, seen):
    scorer, front = Scorer(instance), random_front(instance, seed)
    for plan, checked in zip(front, validate(instance, front).plans, strict=True):
        assert checked.feasible == (scorer.rescored(plan) is not None), (seed, checked)
        assert not any("misses its limit" in failure.message for failure in checked.failures)
        broken = {failure.constraint for failure in checked.failures}
        if checked.is_scored and broken.isdisjoint(NO_AGREED_SCHEDULE):
            scores = pytest.approx(evaluator_scores(scorer, plan), rel=1e-10, abs=1e-9)
            assert (checked.cost, checked.damage) == scores, (seed, checked)
        seen.update(broken)
        seen[checked.feasible, checked.is_scored] += 1
        seen["feasible with reloads"] += checked.feasible and len(plan.shifts) < len(plan.routes)
        seen["feasible with skips"] += checked.feasible and bool(plan.skipped)


def test_random_plans_get_the_same_verdict_and_scores():
    seen = Counter()
    for seed in range(60):
        assert_agreement(random_instance(seed, clients=3 + seed % 5), seed, seen)
    rules = ["(16)", "(18)", "(22)", "(27)", "(28)", "(rule 1)", "(rule 4)", "(rule 5)", "(rule 7)"]
    assert min(seen[rule] for rule in rules) >= 5
    assert min(seen[True, True], seen[False, True]) >= 150


def test_they_agree_under_any_mix_of_the_fleet_rules():
    seen = Counter()
    for seed in range(40):
        instance = fleet_instance(seed, clients=3 + seed % 4)
        assert_agreement(roomy(instance) if seed % 4 else instance, seed, seen)
    rules = ["aboard", "access", "bases", "compartments", "hours", "pallets", "range"]
    assert min(seen[f"({rule})"] for rule in [*rules, "stops", "trips", "volume"]) >= 5
    assert min(seen[True, True], seen["feasible with skips"]) >= 50


@pytest.mark.parametrize("departure", ["opening", "just_in_time"])
def test_they_agree_on_the_schedule_of_a_whole_shift(departure):
    seen, timing = Counter(), ["trips", "breaks", "due", "ready", "hours", "compartments"]
    for seed in range(15):
        base = roomy(random_instance(seed, clients=4), departure=departure)
        rules = [name for name in timing if name != timing[1 + seed % 5]]
        instance = with_rules(base, rules, seed)
        if seed % 3 == 0:  # shorter than some legs
            instance = roomy(instance, break_after_min=55, break_min=10)
        assert_agreement(instance, seed, seen)
    assert seen["feasible with reloads"] >= 30
    assert seen["(breaks)"] >= 5


@pytest.mark.parametrize("factor", [1e-3, 1e3])
def test_they_agree_with_other_weights_and_other_constants(factor):
    def scaled(records):
        return [
            {key: x * factor if key.endswith("_kg") and x else x for key, x in record}
            for record in records
        ]

    constants = {"road_angle_deg": 2, "acceleration_m_per_s2": 0.1, "engine_efficiency": 0.4}
    constants |= {"fuel_air_ratio": 1.1, "spoilage_closed_per_h": {"chilled": 0.3, "frozen": 0}}
    seen = Counter()
    for seed in range(15):
        base = random_instance(seed)
        tables = {name: scaled(getattr(base, name)) for name in ("depots", "clients", "vehicles")}
        assert_agreement(base.replace(**tables, parameters=constants), seed, seen)
    assert seen[True, True] >= 20


@pytest.mark.parametrize("name", FEASIBLE_SMALL + FLEET)
def test_reference_fronts_pass(name):
    validation = validate(load_reference(name), small_front(name))
    assert (validation.ok, validation.warnings) == (True, ())


@pytest.mark.parametrize("name", ["small-01", "shift-mix5"])
def test_splitting_a_front_over_several_models_changes_nothing(monkeypatch, name):
    instance = load_reference(name)
    front = random_front(instance, 0)
    whole = validate(instance, front)
    monkeypatch.setattr(replay, "MOST_ARCS", 20)
    split = validate(instance, front)
    assert Counter(split.failures) == Counter(whole.failures)
    costs = [[plan.cost for plan in validation.plans] for validation in (split, whole)]
    assert costs[0] == pytest.approx(costs[1], nan_ok=True)
