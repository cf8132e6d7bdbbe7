"""Finds the cuts that an LP's solution breaks, and the count of routes to branch on."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import product

import numpy as np

from lrpcc.formulation.fast.context import Context
from lrpcc.formulation.fast.cuts import ANY, Count, Cuts, Link, Triple
from lrpcc.formulation.fast.master import Solution
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.network import Network
from lrpcc.problem.rule_catalogue import REVIEWED_RULES, Shortcut, active_loads
from lrpcc.problem.rules.trips import most_trips

FLEET_CUTS = Shortcut("rounded capacity cuts", REVIEWED_RULES, any_limit=True)

_LEAST_VIOLATION = 0.05
_MOST_TRUCKLOADS = 4  # that one route may count for
_TRIPLES_PER_CLIENT = 3  # in one round, so that they spread
_LINKS_PER_CLIENT = 1
_LEAST_FRACTION = 0.1


def fleet_cuts(context: Context) -> list[Count]:
    """Rounded capacity cuts: Σ_{r of a class} ⌈capacity_r/q⌉·x_r ≥ ⌈its load/q⌉, q any capacity.

    A shift's capacity is that of all its trips, and only loads that must be carried count.
    """
    if not FLEET_CUTS.holds_for(context.network):
        return []
    cuts, is_required = [], ~context.skips.is_optional
    for loads, capacities in _measures(context.network):
        units = np.unique(capacities[(capacities > 0) & np.isfinite(capacities)])
        for cargo_class, unit in product(np.unique(context.classes[is_required]), units):
            mine = loads[is_required & (context.classes == cargo_class)]
            needed = max(1, math.ceil((mine.sum(axis=0).max() - 2 * TOLERANCE * len(mine)) / unit))
            holds = np.clip(np.ceil(capacities / unit), 1, needed).astype(int)
            if holds.max() <= _MOST_TRUCKLOADS:
                cuts.append(Count(ANY, int(cargo_class), tuple((-holds).tolist()), -needed))
    return list(dict.fromkeys(cuts))


def _measures(network: Network) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For kg and each other load: the deliveries and pickups, and each type's capacity."""
    first, rules = network.depot_count, network.rules
    trips = most_trips(rules, len(network.vehicles))
    weights = np.column_stack((network.nodes["delivery"], network.nodes["pickup"]))
    yield weights[first:], trips * network.vehicles["payload"]
    if rules is not None:
        for load in active_loads(network):
            yield rules.loads[first:, load], trips * rules.capacities[:, load]


def broken_links(context: Context, solution: Solution) -> list[Link]:
    routes, shares, opened, _ = solution
    served = np.zeros((len(opened), context.client_count))
    np.add.at(served, routes.scores["depot"], shares[:, None] * routes.visits(context.network))
    excess = served - opened[:, None]
    worst = np.argsort(-excess, axis=None, kind="stable")[: _LINKS_PER_CLIENT * served.shape[1]]
    worst = worst[excess.flat[worst] > _LEAST_VIOLATION]
    return [Link(*divmod(place, served.shape[1])) for place in worst.tolist()]


def broken_triples(context: Context, solution: Solution, most: int) -> list[Triple]:
    """The most broken. A route that visits all three clients is in all three of their pairs."""
    routes, shares, *_ = solution
    visits = routes.visits(context.network).astype(float)
    pairs = (visits.T * shares) @ visits
    found = []
    for first in range(context.client_count):
        others = np.flatnonzero(pairs[first] > 0)
        others = others[others > first]
        all_three = (visits[:, others].T * (shares * visits[:, first])) @ visits[:, others]
        with_first = pairs[first, others]
        sums = with_first[:, None] + with_first + pairs[np.ix_(others, others)] - 2 * all_three
        for second, third in np.argwhere(np.triu(sums, 1) > 1 + _LEAST_VIOLATION).tolist():
            triple = Triple(first, int(others[second]), int(others[third]))
            found.append((-round(sums[second, third], 6), _span(context, triple), triple))
    chosen: list[Triple] = []
    uses: Counter[int] = Counter()
    for *_, triple in sorted(found):
        if len(chosen) < most and all(uses[client] < _TRIPLES_PER_CLIENT for client in triple):
            chosen.append(triple)
            uses.update(triple)
    return chosen


def _span(context: Context, triple: Triple) -> float:
    """Of equal cuts, those on near clients are the ones that pricing bounds well."""
    first, second, third = (context.network.depot_count + client for client in triple)
    km = context.network.arcs["km"]
    return float(km[first, second] + km[second, third] + km[third, first])


def fractional_count(context: Context, solution: Solution) -> Count | None:
    """A `Count` that the solution breaks, as it does its opposite; the broadest first."""
    routes, shares, *_ = solution
    visits = routes.visits(context.network)
    for counts in _counts(context):
        totals = shares @ Cuts(counts).coefficients(context, routes, visits)
        fractions = np.abs(totals - totals.round())
        if fractions.max() > _LEAST_FRACTION:
            return counts[fractions.argmax()]._replace(limit=int(totals[fractions.argmax()]))
    return None


def _counts(context: Context) -> Iterator[list[Count]]:
    classes, depots = np.unique(context.classes).tolist(), range(context.network.depot_count)
    every = [(1,) * len(context.counts)]
    each = [tuple(row) for row in np.eye(len(context.counts), dtype=int).tolist()]
    for where, types in (([ANY], every), ([ANY], each), (depots, every), (depots, each)):
        yield [
            Count(depot, kind, by_type, 0)
            for depot, kind, by_type in product(where, classes, types)
        ]
