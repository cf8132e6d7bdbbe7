"""Proofs under the rules of real fleets, against stored fronts and brute force."""

import math
from functools import cache

import numpy as np
import pytest

import lrpcc
from lrpcc.formulation.fast.effort import Effort
from lrpcc.formulation.pricing.budget import Budget
from lrpcc.formulation.pricing.duals import LocalDuals
from lrpcc.formulation.pricing.pricer import Pricer
from lrpcc.formulation.pricing.subproblems import subproblems_of
from lrpcc.formulation.weak.arc_lp import ArcLP
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.control import Control
from lrpcc.problem.scorer import Scorer
from tests.exact.cases import assert_true_front, prover_for
from tests.exact.shift_brute import ShiftBruteForce
from tests.exact.test_fallbacks import MILP_AT_ONCE
from tests.fleet_cases import fleet_instance
from tests.support import FLEET, load_reference, reference_front

CUTS_AT_ONCE = Effort(work=1, cuts_from=0, cut_ratio=0)


@cache
def mixed(seed):
    instance = fleet_instance(seed)
    return instance, ShiftBruteForce(instance).front()


def proof_of(instance, priced, effort=None):
    prover = prover_for(instance, effort, priced=priced)
    prover.run()
    return prover.proof()


@pytest.mark.parametrize("priced", [False, True])
@pytest.mark.parametrize("name", FLEET)
def test_the_prover_alone_gives_the_stored_front(name, priced):
    assert_true_front(proof_of(load_reference(name), priced), reference_front(name)[1])


@pytest.mark.parametrize("seed", range(12))
def test_mixed_rules_give_the_true_front_both_ways_and_no_weak_bound_passes_it(seed):
    instance, truth = mixed(seed)
    for priced in (False, True):
        assert_true_front(proof_of(instance, priced), truth)
    relaxation = ArcLP(Scorer(instance).network)
    for weight in (0, 30):
        least = min((cost + weight * damage for cost, damage in truth), default=math.inf)
        assert relaxation.line(weight, Control()).bound <= least + 1e-6


@pytest.mark.parametrize("effort", [CUTS_AT_ONCE, MILP_AT_ONCE])
def test_cuts_and_highs_lose_no_plan(effort):
    proof = proof_of(load_reference("shift-mix2"), True, effort)
    assert_true_front(proof, reference_front("shift-mix2")[1])


@pytest.mark.parametrize("name", ["shift-optional", "shift-trips"])
def test_the_plain_sweep_and_a_users_own_model_know_shifts_and_skips(name):
    instance, (_, truth) = load_reference(name), reference_front(name)
    assert_true_front(lrpcc.exact(instance, plain=True), truth)
    subject = lrpcc.RouteModel(instance)
    for skip in subject.skips.values():
        skip.fix(0)
    (plan,) = lrpcc.sweep(subject, points=1)
    assert not plan.skipped
    assert plan.cost >= truth[0][0] - 1e-3
    trips = max(len(subject.trips(r)) for r in subject.model.x)
    assert trips == max(truck.max_trips for truck in instance.vehicles)


@pytest.mark.parametrize("priced", [False, True])
def test_a_day_on_which_nobody_can_be_served_has_the_plan_with_no_routes(priced):
    instance = load_reference("shift-optional")
    clients = [dict(stop) | {"skip_cost": 5, "delivery_kg": 1e5} for stop in instance.clients]
    proof = proof_of(instance.replace(clients=clients), priced)
    assert proof.status == "optimal"
    assert [(plan.cost, plan.routes, len(plan.skipped)) for plan in proof.plans] == [(30, (), 6)]


def by_roads(clients, roads, **fields):
    """The depot is O. A road is named by its ends, and has its km and its minutes."""
    ids = ["O", *clients]
    km, minutes = (
        [[roads.get(tail + head, (None, None))[part] for head in ids] for tail in ids]
        for part in range(2)
    )
    stops = [{"id": name, **order} for name, order in clients.items()]
    travel = {"distance_km": km, "time_min": minutes}
    return lrpcc.Instance.from_dict({"clients": stops, "travel": travel, **fields})


def test_a_shift_that_just_needs_no_break_earns_no_credit_for_one():
    roads = dict.fromkeys(["AB", "AC", "BA", "BC", "CD", "DO"], (10, 10))
    instance = by_roads(
        {"A": {}, "B": {}, "C": {}, "D": {"delivery_kg": 4000}},
        roads | {"OA": (12, 10), "OB": (10, 11), "DA": (500, 500)},
        depots=[{"id": "O", "opens_min": 480, "closes_min": 601}],
        vehicles=[{"id": "V", "payload_kg": 4000, "curb_kg": 0, "drag_coefficient": 0}],
        rules={"break_after_min": 120, "break_min": 30},
    )
    assert_true_front(proof_of(instance, priced=True), ShiftBruteForce(instance).front())


def test_no_route_is_lost_where_each_cold_kind_has_one_of_the_lesser_rates():
    chilled = {"cargo": "chilled", "delivery_kg": 10}
    instance = by_roads(
        {
            "X": {"service_min": 60},
            "B": chilled,
            "G": {"delivery_kg": 1000},
            "F": {"cargo": "frozen", "delivery_kg": 10},
            "A": chilled | {"delivery_kg": 1000},
        },
        dict.fromkeys("OX XB BG GO XA AO OF FO XO OA OB OG".split(), (5, 5)),  # noqa: SIM905
        depots=[{"id": "O", "closes_min": 100}],
        vehicles=[
            {"id": "V", "payload_kg": 1100, "compartment_kg": dict.fromkeys(CARGO_KINDS, 1100)}
        ],
        parameters={
            "fuel_price": 0,
            "carbon_price": 0,
            "spoilage_closed_per_h": {"chilled": 0.001, "frozen": 0.02},
            "spoilage_open_per_h": {"chilled": 0.03, "frozen": 0.002},
        },
    )
    network = Scorer(instance).network
    clients = np.array([0.0, 100, 100, 0, 1300, 0])
    duals = LocalDuals(100.0, 0.0, clients, np.zeros(0), np.zeros(6, np.uint64))
    (problem,) = subproblems_of(network)
    found = Pricer(network, problem).within(duals, -50.0, Budget(Control(), lambda _: True))
    assert (1, 2, 3) in [route.stops for route in found.node_routes()]
