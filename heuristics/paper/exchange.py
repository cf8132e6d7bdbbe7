"""The one move behind twelve of the operators: two routes exchange a stretch each."""

import math

import numpy as np

from lrpcc.heuristics.paper.draft import Draft, add_route, has_room, remove_route
from lrpcc.heuristics.paper.merging import merged
from lrpcc.heuristics.paper.splicing import Stretch, splice
from lrpcc.heuristics.paper.vehicle_choice import (
    TracedRoute,
    pick_vehicles,
    trace_with,
    traced_route,
)
from lrpcc.problem.evaluator import route_damage
from lrpcc.problem.jit import inlined, inner
from lrpcc.problem.network import Network

# Which children an operator accepts.
DOMINATING = 0  # DO: the child dominates its parent
NOT_DOMINATED = 1  # NDO: the child is better in at least one objective
DIFFERENT = 2  # a mutation: the child is feasible and not its parent

_ROUNDING = 1e-10  # a relative change below this is no change


@inlined
def _accepts(rule: int, cost: tuple[float, float], damage: tuple[float, float]) -> bool:
    """`cost` and `damage` are each (before, after)."""
    better = cost[1] < cost[0] * (1 - _ROUNDING) or damage[1] < damage[0] * (1 - _ROUNDING)
    worse = cost[1] > cost[0] * (1 + _ROUNDING) or damage[1] > damage[0] * (1 + _ROUNDING)
    if rule == DOMINATING:
        return better and not worse
    return better or (rule == DIFFERENT and worse)


@merged
def _trial(
    network: Network, draft: Draft, out: Stretch, into: Stretch, room: np.ndarray
) -> TracedRoute:
    route = draft.routes[out.route]
    stops = room[: splice(network.rules, draft, out, draft.tour[into.begin : into.end], room)]
    return traced_route(network, draft, route.depot, route.vehicle, stops)


@inlined
def _fee_saved(network: Network, draft: Draft, trial: TracedRoute) -> float:
    depot = network.nodes[trial.depot]
    closes = len(trial.stops) == 0 and draft.depots[trial.depot].routes == 1
    return depot.fee if closes and not depot.always_open else 0.0


@inner
def try_exchange(network: Network, draft: Draft, one: Stretch, other: Stretch, rule: int) -> bool:
    """Make the exchange, with the cheapest vehicles, if it is feasible and the rule accepts it."""
    old, other_old = draft.routes[one.route], draft.routes[other.route]
    new = _trial(network, draft, one, other, draft.scratch[0])
    other_new = _trial(network, draft, other, one, draft.scratch[1])

    draft.spare[old.vehicle] += 1
    draft.spare[other_old.vehicle] += 1
    vehicle, other_vehicle, cost = pick_vehicles(network, draft, new, other_new)
    draft.spare[old.vehicle] -= 1
    draft.spare[other_old.vehicle] -= 1
    if cost == math.inf:
        return False

    trace = trace_with(network, draft, new, vehicle)
    other_trace = trace_with(network, draft, other_new, other_vehicle)
    fees = _fee_saved(network, draft, new) + _fee_saved(network, draft, other_new)
    costs = old.cost + other_old.cost + fees, cost
    damages = old.damage + other_old.damage, route_damage(trace) + route_damage(other_trace)
    if not _accepts(rule, costs, damages):
        return False
    # What one depot takes on, the other is spared.
    deliveries, pickups = trace.deliveries - old.deliveries, trace.pickups - old.pickups
    if new.depot != other_new.depot and not (
        has_room(network, draft, new.depot, deliveries, pickups)
        and has_room(network, draft, other_new.depot, -deliveries, -pickups)
    ):
        draft.tally[0].full_depots += 1
        return False

    remove_route(draft, max(one.route, other.route))
    remove_route(draft, min(one.route, other.route))
    if len(new.stops):
        add_route(network, draft, new.depot, vehicle, new.stops)
    if len(other_new.stops):
        add_route(network, draft, other_new.depot, other_vehicle, other_new.stops)
    return True
