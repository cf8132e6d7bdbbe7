"""Proofs under the rules of real fleets, against stored fronts and brute force."""

import math
from functools import cache

import pytest

import lrpcc
from lrpcc.formulation.fast.effort import Effort
from lrpcc.formulation.weak.arc_lp import ArcLP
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
    for skip in subject.model.skip.values():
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
