"""The one move behind twelve of the operators: two routes exchange a stretch each."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.draft import (
    NO_VEHICLE,
    Draft,
    add_route,
    cheapest_vehicle,
    has_room,
    remove_route,
    traced,
)
from lrpcc.heuristics.paper.splicing import Stretch, splice
from lrpcc.problem.evaluator import Trace, route_damage
from lrpcc.problem.jit import inlined, inner
from lrpcc.problem.network import Network

# Which children an operator accepts.
DOMINATING = 0  # DO: the child dominates its parent
NOT_DOMINATED = 1  # NDO: the child is better in at least one objective
DIFFERENT = 2  # a mutation: the child is feasible and not its parent

_ROUNDING = 1e-10  # a relative change below this is no change


class Trial(NamedTuple):
    """A route as the exchange would leave it. It has no stops if it would vanish."""

    route: int
    stops: np.ndarray
    trace: Trace


@inlined
def _accepts(rule: int, cost: tuple[float, float], damage: tuple[float, float]) -> bool:
    """`cost` and `damage` are each (before, after)."""
    better = cost[1] < cost[0] * (1 - _ROUNDING) or damage[1] < damage[0] * (1 - _ROUNDING)
    worse = cost[1] > cost[0] * (1 + _ROUNDING) or damage[1] > damage[0] * (1 + _ROUNDING)
    if rule == DOMINATING:
        return better and not worse
    return better or (rule == DIFFERENT and worse)


@inlined
def _depot_has_room(network: Network, draft: Draft, trial: Trial) -> bool:
    old, new = draft.routes[trial.route], trial.trace
    more = new.deliveries - old.deliveries, new.pickups - old.pickups
    return has_room(network, draft, old.depot, *more)


@inlined
def _trial(network: Network, draft: Draft, out: Stretch, into: Stretch, room: np.ndarray) -> Trial:
    stops = room[: splice(draft, out, draft.tour[into.begin : into.end], room)]
    return Trial(out.route, stops, traced(network, draft, draft.routes[out.route].depot, stops))


@inlined
def _is_empty(trace: Trace) -> bool:
    return trace.feasible and trace.kinds == 0


@inlined
def _pick_in_turn(
    network: Network, spare: np.ndarray, first: Trace, second: Trace
) -> tuple[int, int, float]:
    """The cheapest vehicle for the first route, the cheapest then left for the second, and the
    cost of both. An empty route needs none."""
    vehicle, cost = (
        (NO_VEHICLE, 0.0) if _is_empty(first) else cheapest_vehicle(network, spare, first)
    )
    if cost == math.inf or _is_empty(second):
        return vehicle, NO_VEHICLE, cost
    if vehicle != NO_VEHICLE:
        spare[vehicle] -= 1
    other, other_cost = cheapest_vehicle(network, spare, second)
    if vehicle != NO_VEHICLE:
        spare[vehicle] += 1
    return vehicle, other, cost + other_cost


@inner
def pick_vehicles(
    network: Network, spare: np.ndarray, first: Trace, second: Trace
) -> tuple[int, int, float]:
    """The cheapest pair of spare vehicles for two routes, and their cost: infinite with none."""
    vehicle, other, cost = _pick_in_turn(network, spare, first, second)
    if vehicle != NO_VEHICLE and spare[vehicle] == 1:  # the second may need that last one more
        theirs, ours, swapped_cost = _pick_in_turn(network, spare, second, first)
        if swapped_cost < cost:
            return ours, theirs, swapped_cost
    return vehicle, other, cost


@inlined
def _fee_saved(network: Network, draft: Draft, trial: Trial) -> float:
    depot = draft.routes[trial.route].depot
    closes = len(trial.stops) == 0 and draft.depots[depot].routes == 1
    return network.nodes[depot].fee if closes and not network.nodes[depot].always_open else 0.0


@inner
def try_exchange(network: Network, draft: Draft, one: Stretch, other: Stretch, rule: int) -> bool:
    """Make the exchange, with the cheapest vehicles, if it is feasible and the rule accepts it."""
    old, other_old = draft.routes[one.route], draft.routes[other.route]
    new = _trial(network, draft, one, other, draft.scratch[0])
    other_new = _trial(network, draft, other, one, draft.scratch[1])

    draft.spare[old.vehicle] += 1
    draft.spare[other_old.vehicle] += 1
    vehicle, other_vehicle, cost = pick_vehicles(network, draft.spare, new.trace, other_new.trace)
    draft.spare[old.vehicle] -= 1
    draft.spare[other_old.vehicle] -= 1

    fees = _fee_saved(network, draft, new) + _fee_saved(network, draft, other_new)
    costs = old.cost + other_old.cost + fees, cost
    damages = old.damage + other_old.damage, route_damage(new.trace) + route_damage(other_new.trace)
    if cost == math.inf or not _accepts(rule, costs, damages):
        return False
    depot, other_depot = old.depot, other_old.depot
    if depot != other_depot and not (
        _depot_has_room(network, draft, new) and _depot_has_room(network, draft, other_new)
    ):
        draft.tally[0].full_depots += 1
        return False

    remove_route(draft, max(one.route, other.route))
    remove_route(draft, min(one.route, other.route))
    if len(new.stops):
        add_route(network, draft, depot, vehicle, new.stops)
    if len(other_new.stops):
        add_route(network, draft, other_depot, other_vehicle, other_new.stops)
    return True
