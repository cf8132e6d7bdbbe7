"""The true front under any rules: the evaluator scores every shift, and every plan is tried."""

import itertools
import math

import numpy as np

from lrpcc.problem.evaluator import score_route
from lrpcc.problem.network import RELOAD, STOP, NodeRoute
from lrpcc.problem.scorer import Scorer
from tests.exact.brute import BruteForce, pareto


def all_shifts(scorer):
    """Each feasible one, with its cost and damage."""
    network, trucks = scorer.network, scorer.instance.vehicles
    clients = range(network.depot_count, len(network.nodes))
    for size in range(1, len(clients) + 1):
        for order, (vehicle, truck) in itertools.product(
            itertools.permutations(clients, size), enumerate(trucks)
        ):
            for stops in _with_reloads(order, truck.max_trips - 1):
                for depot in range(network.depot_count):
                    scores = score_route(network, depot, vehicle, np.array(stops, STOP))
                    if math.isfinite(scores[0]):
                        yield NodeRoute(depot, vehicle, stops), scores


def _with_reloads(order, most):
    yield order
    for end in range(1, len(order)) if most else ():
        yield from ((*order[:end], RELOAD, *rest) for rest in _with_reloads(order[end:], most - 1))


class ShiftBruteForce(BruteForce):
    def __init__(self, instance):
        self.shifts = dict(all_shifts(Scorer(instance)))
        super().__init__(instance)

    def _list_routes(self, depot, _):
        for route, point in self.shifts.items():
            if route.depot == depot:
                truck = self.instance.vehicles[route.vehicle]
                tally = tuple(int(truck is other) for other in self.limited)
                table = self.routes[depot, frozenset(route.clients)]
                table[tally] = pareto([*table[tally], point])

    def front(self):
        optional = [node for node in self.clients if self.places[node].skip_cost is not None]
        points = []
        for size in range(len(optional) + 1):
            for skipped in itertools.combinations(optional, size):
                stops = [self.places[node] for node in skipped]
                cost = sum(stop.skip_cost for stop in stops)
                lost = sum(stop.delivery_kg for stop in stops if stop.cargo != "general")
                served = frozenset(self.clients).difference(skipped)
                table = self._plans(len(self.instance.depots) - 1, served)
                points += [(a + cost, b + lost) for found in table.values() for a, b in found]
        return pareto(points)
