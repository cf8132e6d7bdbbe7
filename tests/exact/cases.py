"""Cases with known fronts, and the check that a front claims only what is true."""

import itertools
import math
import random
from functools import cache

from lrpcc.formulation.fast.listed import ListedRoutes
from lrpcc.formulation.fast.priced import PricedRoutes
from lrpcc.formulation.fast.prover import Prover
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.problem.control import Control
from lrpcc.problem.scorer import Scorer
from tests.exact.brute import BruteForce
from tests.support import assert_exact, random_instance

RICH = 10  # the seed of a case with ten points
TINY = (12, 4, 2)  # a case with four clients and seven points


@cache
def case(seed, clients=6, depots=3):
    """A random instance and its true front."""
    instance = random_instance(seed, clients, depots)
    return instance, BruteForce(instance).front()


def least_cost(truth, limit):
    """Damage is given a margin for the seven decimals of the stored fronts."""
    return min((cost for cost, damage in truth if damage <= limit + 1e-7), default=math.inf)


def assert_true_front(front, truth, resolution=1e-3):
    assert front.status == ("optimal" if truth else "infeasible"), front.notes
    assert_exact([(plan.cost, plan.damage) for plan in front.plans], truth, resolution)
    assert_honest(front, truth, resolution)


def assert_honest(front, truth, resolution=1e-3):
    """Every claim of a front or a proof holds, however little it claims."""
    if front.status == "infeasible":
        assert not truth
    if front.status == "optimal":
        assert_exact([(plan.cost, plan.damage) for plan in front.plans], truth, resolution)
    for plan in front.plans:
        least = least_cost(truth, plan.damage)
        assert (plan.lower_bound or 0) <= least + 1e-6
        if plan.proven:
            assert plan.cheapest_up_to >= plan.damage - 1e-9
            assert plan.cost <= least_cost(truth, plan.cheapest_up_to) + 1e-3


def wide_instance(seed, clients, depots=2):
    """A random instance with smaller loads and longer windows, and so with long routes."""
    instance, rng = random_instance(seed, clients, depots), random.Random(seed)
    part, longer = rng.choice([1, 2, 4]), rng.choice([0, 120, 300])
    stops = [
        {
            **dict(stop),
            "delivery_kg": stop.delivery_kg / part,
            "pickup_kg": stop.pickup_kg / part / rng.choice([1, 5]),
            "latest_min": stop.latest_min and stop.latest_min + longer,
        }
        for stop in instance.clients
    ]
    sites = [
        {**dict(site), "capacity_kg": site.capacity_kg and site.capacity_kg / part}
        for site in instance.depots
    ]
    quickly = {"chilled": 0.2, "frozen": 0.5}  # so that spoilage is far from linear in time
    rates = {"spoilage_closed_per_h": quickly} if rng.random() < 0.25 else {}
    return instance.replace(
        clients=stops, depots=sites, parameters=dict(instance.parameters) | rates
    )


def prover_for(instance, effort=None, control=None, goal=None, priced=False):
    scorer = Scorer(instance)
    source = (
        PricedRoutes(scorer, Control()) if priced else ListedRoutes(list_routes(scorer, Control()))
    )
    return Prover(source, goal or Goal(), control or Control(), effort)


def results_of(monkeypatch, owner, name):
    """A list that gathers what a function returns from now on."""
    results, original = [], getattr(owner, name)

    def spy(*arguments):
        results.append(original(*arguments))
        return results[-1]

    monkeypatch.setattr(owner, name, spy)
    return results


def prove_all(effort, seeds=range(12), priced=False):
    for instance, truth in map(case, seeds):
        prover = prover_for(instance, effort, priced=priced)
        prover.run()
        assert_true_front(prover.proof(), truth)


class Countdown(Control):
    """Stops at its nth look at the clock, so that a test can end a job at any stage."""

    def __init__(self, looks=math.inf):
        super().__init__()
        self._allowed, self._looks = looks, itertools.count(1)
        self.looks = 0

    def remaining(self):
        self.looks = next(self._looks)
        if self.looks > self._allowed:
            self.stop()
        return super().remaining()


def rescaled(instance, money=1, weight=1):
    """The same problem in other units: costs grow by `money`, and damages by `weight`."""

    def times(record, factor, *names):
        fields = {name: getattr(record, name) for name in names}
        return {name: value and value * factor for name, value in fields.items()}

    def changed(record, prices=(), masses=(), **others):
        update = times(record, money, *prices) | times(record, weight, *masses) | others
        return record.model_copy(update=update)

    def vehicle(truck):
        body = truck.body._asdict()
        cooling = {kind: body.pop(f"{kind}_kw") for kind in ("chilled", "frozen")}
        fields = dict(changed(truck, ("fixed_cost", "cost_per_km", "cost_per_min"), ["payload_kg"]))
        return fields | body | {"cooling_kw": cooling, "curb_kg": body["curb_kg"] * weight}

    constants = instance.parameters
    return instance.replace(
        clients=[changed(client, (), ("delivery_kg", "pickup_kg")) for client in instance.clients],
        depots=[changed(depot, ["fee"], ["capacity_kg"]) for depot in instance.depots],
        vehicles=[vehicle(truck) for truck in instance.vehicles],
        parameters=changed(
            constants,
            ("fuel_price", "carbon_price"),
            rolling_resistance=constants.rolling_resistance / weight,
        ),
    )
