"""Scores the sequences of each client set from every depot, and keeps the routes worth having."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.evaluator import fits, route_cost, route_damage, shares_traces, trace_route
from lrpcc.problem.jit import inlined, kernel
from lrpcc.problem.network import Network
from lrpcc.problem.rule_catalogue import REVIEWED_RULES, Shortcut

# What ties shifts together depends only on their depots, types and clients.
ROUTE_DOMINANCE = Shortcut("dropping dominated routes", REVIEWED_RULES, any_limit=True)

ROUTE = np.dtype(
    [("cost", "f8"), ("damage", "f8"), ("sequence", "i4"), ("depot", "i2"), ("vehicle", "i2")]
)
# A set's routes are `first` up to `last`. The least cost and damage let pricing skip them all.
CLIENT_SET = np.dtype(
    [
        ("least_cost", "f8"),
        ("least_damage", "f8"),
        ("deliveries", "f8"),
        ("pickups", "f8"),
        ("first", "i4"),
        ("last", "i4"),
        ("size", "i4"),
        ("sequence", "i4"),  # the first of its sequences
    ]
)


class Batch(NamedTuple):
    """Some client sets of one size, and room for what scoring makes of them."""

    sequences: np.ndarray  # sorted by client set
    starts: np.ndarray  # where each set of this batch begins in `sequences`, and the last ends
    keeps_dominated: bool
    stops: np.ndarray  # room for one sequence
    sets: np.ndarray
    routes: np.ndarray


@kernel
def score_sets(network: Network, batch: Batch) -> int:
    """Fill `batch.sets` and `batch.routes`, and count the routes."""
    count = 0
    for number in range(len(batch.starts) - 1):
        members = batch.sets[number]
        members.first, members.sequence = count, batch.starts[number]
        members.size, members.deliveries, members.pickups = len(batch.stops), 0.0, 0.0
        for stop in batch.sequences[members.sequence]:
            members.deliveries += network.nodes[stop].delivery
            members.pickups += network.nodes[stop].pickup
        for depot in range(network.depot_count):
            load = max(members.deliveries, members.pickups)
            if load <= network.nodes[depot].capacity + TOLERANCE:
                count += _score_from(network, batch, number, depot, batch.routes[count:])
        members.last = count
        members.least_cost = members.least_damage = math.inf
        for route in batch.routes[members.first : count]:
            members.least_cost = min(members.least_cost, route.cost)
            members.least_damage = min(members.least_damage, route.damage)
    return count


@inlined
def _score_from(network: Network, batch: Batch, number: int, depot: int, kept: np.ndarray) -> int:
    count = 0
    for sequence in range(batch.starts[number], batch.starts[number + 1]):
        for position in range(len(batch.stops)):
            batch.stops[position] = batch.sequences[sequence, position]
        for vehicle in range(len(network.vehicles)):
            if vehicle == 0 or not shares_traces(network):
                trace = trace_route(network, depot, vehicle, batch.stops)
            if network.vehicles[vehicle].count == 0 or not fits(network, vehicle, trace):
                continue
            route = kept[count]
            route.cost, route.damage = route_cost(network, vehicle, trace), route_damage(trace)
            route.sequence, route.depot, route.vehicle = sequence, depot, vehicle
            count = count + 1 if batch.keeps_dominated else _admit_last(network, kept[: count + 1])
    return count


@inlined
def _admit_last(network: Network, routes: np.ndarray) -> int:
    """Compact `routes` to those not dominated, given that only the last is new; count them."""
    last = len(routes) - 1
    for other in range(last):
        if _replaces(network, routes[other], routes[last]):
            return last
    count = 0
    for other in range(last + 1):
        if other == last or not _replaces(network, routes[last], routes[other]):
            routes[count] = routes[other]
            count += 1
    return count


@inlined
def _replaces(network: Network, route: np.record, other: np.record) -> bool:
    """Whether `route` can stand in for `other` in any plan, and is no worse."""
    clients = len(network.nodes) - network.depot_count
    is_at_hand = route.vehicle == other.vehicle or network.vehicles[route.vehicle].count >= clients
    return is_at_hand and route.cost <= other.cost and route.damage <= other.damage
