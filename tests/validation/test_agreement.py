"""The arc model and the compiled evaluator are two statements of one problem."""

import random
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

from lrpcc.api.validate import validate
from lrpcc.problem.evaluator import LEG, route_cost, route_damage, trace_legs
from lrpcc.problem.plan import Front, Plan, Route
from lrpcc.problem.scorer import STOP, Scorer
from lrpcc.validation import replay
from tests.support import FEASIBLE_SMALL, load_reference, random_instance, small_front


def random_plan(instance, rng):
    """Mostly of plausible routes, so that many plans are feasible or break just one rule."""
    clients = rng.sample(instance.clients, len(instance.clients))
    if rng.random() < 0.8:
        clients.sort(key=lambda client: (client.cargo, client.earliest_min + rng.uniform(0, 60)))
    runs = [[clients[0]]]
    for client in clients[1:]:
        if rng.random() < (0.3 if client.cargo == runs[-1][-1].cargo else 0.8):
            runs.append([])
        runs[-1].append(client)
    if rng.random() < 0.03:
        runs[-1] = runs[-1][1:] if rng.random() < 0.5 else [*runs[-1], clients[0]]
    depots, vehicles = instance.depots, instance.vehicles
    return Plan(
        tuple(
            Route(rng.choice(depots).id, rng.choice(vehicles).id, tuple(stop.id for stop in run))
            for run in runs
        )
    )


def random_front(instance, seed, size=40):
    rng = random.Random(seed)
    return Front(instance.name, "heuristic", tuple(random_plan(instance, rng) for _ in range(size)))


def evaluator_scores(scorer, plan):
    """The cost and damage, even of a plan that is late or overloaded."""
    used = {route.depot for route in plan.routes}
    cost = sum(one.fee for one in scorer.instance.depots if one.always_open or one.id in used)
    damage = 0
    for depot, vehicle, stops in map(scorer.numbered, plan.routes):
        legs = np.zeros(len(stops) + 1, LEG)
        trace = trace_legs(scorer.network, depot, np.array(stops, STOP), legs)
        cost += route_cost(scorer.network, vehicle, trace)
        damage += route_damage(trace)
    return cost, damage


def assert_agreement(instance, seed, seen):
    scorer, front = Scorer(instance), random_front(instance, seed)
    for plan, checked in zip(front, validate(instance, front).plans, strict=True):
        assert checked.feasible == (scorer.rescored(plan) is not None), (seed, checked)
        assert not any("misses its limit" in failure.message for failure in checked.failures)
        if checked.is_scored:
            scores = pytest.approx(evaluator_scores(scorer, plan), rel=1e-10, abs=1e-9)
            assert (checked.cost, checked.damage) == scores, (seed, checked)
        seen.update(failure.constraint for failure in checked.failures)
        seen[checked.feasible, checked.is_scored] += 1


def test_random_plans_get_the_same_verdict_and_scores():
    seen = Counter()
    for seed in range(60):
        assert_agreement(random_instance(seed, clients=3 + seed % 5), seed, seen)
    rules = ["(16)", "(18)", "(22)", "(27)", "(28)", "(rule 1)", "(rule 4)", "(rule 5)", "(rule 7)"]
    assert min(seen[rule] for rule in rules) >= 5
    assert min(seen[True, True], seen[False, True]) >= 150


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


@pytest.mark.parametrize("name", FEASIBLE_SMALL)
def test_reference_fronts_pass(name):
    validation = validate(load_reference(name), small_front(name))
    assert (validation.ok, validation.warnings) == (True, ())


def test_splitting_a_front_over_several_models_changes_nothing(monkeypatch):
    instance = load_reference("small-01")
    front = random_front(instance, 0)
    whole = validate(instance, front)
    monkeypatch.setattr(replay, "MOST_ARCS", 20)
    split = validate(instance, front)
    assert split.failures == whole.failures
    costs = [[plan.cost for plan in validation.plans] for validation in (split, whole)]
    assert costs[0] == pytest.approx(costs[1], nan_ok=True)


def test_validation_never_loads_the_compiled_evaluator():
    program = """
import sys
from lrpcc.problem.control import Control
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front, Plan, Route
from lrpcc.validation.checking import validate_front

spot = {"x": 0, "y": 0}
instance = Instance(depots=[{"id": "D", **spot}], clients=[{"id": "A", **spot}])
front = Front("", "heuristic", (Plan((Route("D", "h1", ("A",)),)),))
assert validate_front(instance, front, Control()).ok
print([name for name in ("numba", "lrpcc.problem.evaluator") if name in sys.modules])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
