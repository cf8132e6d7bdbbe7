"""Seeded rows for a route model, and the true front under them from trying every plan."""

import random
from collections import defaultdict
from operator import eq, ge, le

import numpy as np
import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

import lrpcc
from tests.exact.brute import pareto
from tests.fleet_cases import fleet_instance, with_rules
from tests.support import random_instance


def small_model(seed, clients=4):
    """By turns with the paper's rules, with fleet rules, and with optional orders."""
    instance = random_instance(seed, clients, 3)
    if seed % 3 == 1:
        instance = fleet_instance(seed, clients)
    elif seed % 3 == 2:
        instance = with_rules(instance, ["optional"], seed)
    return lrpcc.RouteModel(instance)


class EveryPlan:
    """All plans of a model as rows of 0 and 1, with a column for each of `variables`."""

    def __init__(self, subject):
        self.subject, model, instance = subject, subject.model, subject.scorer.instance
        self.variables = [*model.x.values(), *subject.skips.values(), *model.y.values()]
        self._by_clients = defaultdict(list)
        for r, route in enumerate(subject.routes):
            self._by_clients[frozenset(route.clients)].append(r)
        for place, client in enumerate(subject.skips, len(model.x)):
            self._by_clients[frozenset([client])].append(place)
        plans = self._partitions(frozenset(client.id for client in instance.clients))
        leaves = np.array([route.depot for route in subject.routes], object)
        for place, depot in enumerate(instance.depots, -len(instance.depots)):
            used = plans[:, np.flatnonzero(leaves == depot.id)].any(axis=1)
            plans[:, place] = used | depot.always_open
        self.plans = plans
        for row in (*model.capacity.values(), *model.fleet.values()):
            self.plans = self.plans[self.values(row.body) <= pyo.value(row.upper)]

    def _partitions(self, clients):
        parts = [np.zeros((0 if clients else 1, len(self.variables)), np.int8)]
        for served, columns in self._by_clients.items():
            if served <= clients and min(clients) in served:
                rest = self._partitions(clients - served)
                parts.append(np.tile(rest, (len(columns), 1)))
                parts[-1][np.arange(len(parts[-1])), np.repeat(columns, len(rest))] = 1
        return np.vstack(parts)

    def values(self, expression):
        """For each plan. The expression is linear, and no variable is fixed yet."""
        form = generate_standard_repn(expression)
        known = dict(zip(map(id, form.linear_vars), form.linear_coefs, strict=True))
        return self.plans @ [float(known.get(id(one), 0)) for one in self.variables] + form.constant

    def add_random_rows(self, seed):
        """Change the model; give the true front that is left."""
        rng, model = random.Random(seed), self.subject.model
        points = np.column_stack((self.values(model.cost), self.values(model.damage)))
        is_kept = np.ones(len(points), bool)
        model.mine = pyo.ConstraintList()
        for _ in range(rng.choice([1, 1, 2, 3, 5])):
            weights = self._weights(rng)
            sums, sense = self.plans @ np.array(weights, float), rng.choice([le, le, ge, ge, eq])
            side = float(rng.choice(sums[is_kept])) if is_kept.any() else 0.0
            side += rng.choice([0] * 8 + [-1, 0.5, 1]) * max(map(abs, weights))
            body = sum(weight * one for weight, one in zip(weights, self.variables, strict=True))
            model.mine.add(sense(body, side))
            is_kept &= sense(sums, side) | (np.abs(sums - side) <= 1e-12 * np.abs(weights).max())
        for _ in range(rng.choice([0, 0, 1, 2])):
            place = rng.choice([rng.randrange(len(self.variables)), -1 - rng.randrange(2)])
            variable, value = self.variables[place], rng.randrange(2)
            if not variable.fixed and variable.bounds == (0, 1):
                rng.choice([variable.fix, variable.setlb if value else variable.setub])(value)
                is_kept &= self.plans[:, place] == value
        return pareto(map(tuple, points[is_kept].tolist()))

    def _weights(self, rng):
        routes, model = self.subject.routes, self.subject.model
        draw = rng.choice(
            [
                lambda: rng.choice([0, 1]),
                lambda: rng.randint(-3, 3),
                lambda: rng.uniform(-1, 1),
                lambda: rng.choice([0, 0, 0, 0, rng.uniform(0, 50)]),
            ]
        )
        feature = rng.choice(
            [
                id,
                lambda route: route.vehicle,
                lambda route: route.depot,
                lambda route: len(route.clients),
                lambda route: route.clients[0],
                lambda route: frozenset(route.clients),
            ]
        )
        by_feature, unit = defaultdict(draw), rng.choice([1, 1, 1, 1e-7, 1e5])
        parts = (
            [by_feature[feature(route)] for route in routes],
            [draw() for _ in self.subject.skips],
            [draw() for _ in model.y],
        )
        used = rng.choice([(1, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1), (1, 0, 9), (0, 1, 1)])
        return [unit * on * one for on, part in zip(used, parts, strict=True) for one in part]
