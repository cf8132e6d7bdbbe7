"""Which vehicle type drives a route that an operator has made."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.draft import Draft, traced
from lrpcc.heuristics.paper.merging import merged
from lrpcc.heuristics.random_generator import below
from lrpcc.problem.evaluator import Trace, fits, route_cost, shares_traces
from lrpcc.problem.jit import inlined
from lrpcc.problem.network import Network

NO_VEHICLE = -1


class TracedRoute(NamedTuple):
    """A route that is not in the draft yet, traced with one vehicle type. It may have no stops."""

    depot: int
    vehicle: int
    stops: np.ndarray
    trace: Trace


@merged
def traced_route(
    network: Network, draft: Draft, depot: int, vehicle: int, stops: np.ndarray
) -> TracedRoute:
    return TracedRoute(depot, vehicle, stops, traced(network, draft, depot, vehicle, stops))


@inlined
def trace_with(network: Network, draft: Draft, trial: TracedRoute, vehicle: int) -> Trace:
    if shares_traces(network) or vehicle == trial.vehicle or len(trial.stops) == 0:
        return trial.trace
    return traced(network, draft, trial.depot, vehicle, trial.stops)


@inlined
def any_vehicle(network: Network, draft: Draft, trial: TracedRoute, own: int) -> int:
    """The route's own type while that fits, or else a random spare one, or `NO_VEHICLE`."""
    if own != NO_VEHICLE and fits(network, own, trace_with(network, draft, trial, own)):
        return own
    types = len(draft.spare)
    first = below(draft.generator, types)
    for step in range(types):
        vehicle = (first + step) % types
        is_spare = draft.spare[vehicle] > 0
        if is_spare and fits(network, vehicle, trace_with(network, draft, trial, vehicle)):
            return vehicle
    return NO_VEHICLE


@inlined
def cheapest_vehicle(network: Network, draft: Draft, trial: TracedRoute) -> tuple[int, float]:
    """The cheapest spare type that fits the route, and the cost; else `NO_VEHICLE`, infinity.

    A route with no stops needs none, and costs nothing.
    """
    if len(trial.stops) == 0:
        return NO_VEHICLE, 0.0
    best, least = NO_VEHICLE, math.inf
    for vehicle in range(len(draft.spare)):
        if draft.spare[vehicle] > 0:
            trace = trace_with(network, draft, trial, vehicle)
            cost = route_cost(network, vehicle, trace) if fits(network, vehicle, trace) else least
            if cost < least:
                best, least = vehicle, cost
    return best, least


@inlined
def _pick_in_turn(
    network: Network, draft: Draft, first: TracedRoute, second: TracedRoute
) -> tuple[int, int, float]:
    """The cheapest vehicle for the first route, the cheapest then left for the second, and the
    cost of both."""
    vehicle, cost = cheapest_vehicle(network, draft, first)
    if cost == math.inf:
        return vehicle, NO_VEHICLE, cost
    if vehicle != NO_VEHICLE:
        draft.spare[vehicle] -= 1
    other, other_cost = cheapest_vehicle(network, draft, second)
    if vehicle != NO_VEHICLE:
        draft.spare[vehicle] += 1
    return vehicle, other, cost + other_cost


@inlined
def pick_vehicles(
    network: Network, draft: Draft, first: TracedRoute, second: TracedRoute
) -> tuple[int, int, float]:
    """The cheapest pair of spare vehicles for two routes, and their cost: infinite with none."""
    vehicle, other, cost = _pick_in_turn(network, draft, first, second)
    if vehicle != NO_VEHICLE and draft.spare[vehicle] == 1:  # the second may need that one more
        theirs, ours, swapped_cost = _pick_in_turn(network, draft, second, first)
        if swapped_cost < cost:
            return ours, theirs, swapped_cost
    return vehicle, other, cost
