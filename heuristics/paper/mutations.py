"""The two mutations that are no exchange between routes: add and decompose (section 4.3)."""

import math

import numpy as np

from lrpcc.heuristics.paper.chance import below, permute
from lrpcc.heuristics.paper.draft import (
    NO_VEHICLE,
    Draft,
    add_route,
    cheapest_vehicle,
    copy_stops,
    has_room,
    remove_route,
    traced,
)
from lrpcc.heuristics.paper.exchange import pick_vehicles
from lrpcc.problem.jit import inlined, inner, kernel, wide
from lrpcc.problem.network import Network


@inlined
def _copy_route(draft: Draft, index: int, room: np.ndarray) -> int:
    return copy_stops(draft.tour[draft.routes[index].begin : draft.routes[index].end], room, 0)


@inner
def decompose(network: Network, draft: Draft) -> bool:
    """Cut a random route in two at a random point."""
    order, room = draft.order[: draft.tally[0].routes], draft.scratch[0]
    permute(draft.random, order)
    for index in order:
        stops = room[: _copy_route(draft, index, room)]
        if len(stops) < 2:
            continue
        depot, old_vehicle = draft.routes[index].depot, draft.routes[index].vehicle
        cut = 1 + below(draft.random, len(stops) - 1)
        head = traced(network, draft, depot, stops[:cut])
        tail = traced(network, draft, depot, stops[cut:])
        draft.spare[old_vehicle] += 1
        head_vehicle, tail_vehicle, cost = pick_vehicles(network, draft.spare, head, tail)
        draft.spare[old_vehicle] -= 1
        if cost < math.inf:
            remove_route(draft, index)
            add_route(network, draft, depot, head_vehicle, stops[:cut])
            add_route(network, draft, depot, tail_vehicle, stops[cut:])
            return True
    return False


@kernel
def reassign(network: Network, draft: Draft, index: int, depot: int) -> bool:
    """Run a route from this depot with the cheapest vehicle, if it can be. It becomes the last."""
    route, room = draft.routes[index], draft.scratch[0]
    moves = depot != route.depot
    if moves and not has_room(network, draft, depot, route.deliveries, route.pickups):
        return False
    stops = room[: _copy_route(draft, index, room)]
    draft.spare[route.vehicle] += 1
    vehicle, _ = cheapest_vehicle(network, draft.spare, traced(network, draft, depot, stops))
    draft.spare[route.vehicle] -= 1
    if vehicle == NO_VEHICLE:
        return False
    remove_route(draft, index)
    add_route(network, draft, depot, vehicle, stops)
    return True


@inlined
def _open_depot(network: Network, draft: Draft, order: np.ndarray) -> bool:
    """Give a closed depot from one to two thirds of the routes. With none closed, any will do."""
    depot = 0
    for depot in order:
        if draft.depots[depot].routes == 0:
            break
    untouched = routes = draft.tally[0].routes
    for _ in range(1 + below(draft.random, max(1, 2 * routes // 3))):
        index = below(draft.random, untouched)
        if draft.routes[index].depot != depot and reassign(network, draft, index, depot):
            untouched -= 1
    return untouched < routes


@inlined
def _replace_depot(network: Network, draft: Draft, order: np.ndarray) -> bool:
    """Close an open depot for a random one. What that cannot take goes to other open depots."""
    closing = draft.routes[below(draft.random, draft.tally[0].routes)].depot
    opening = order[0] if order[0] != closing else order[-1]
    changed = False
    for index in range(draft.tally[0].routes - 1, -1, -1):
        if draft.routes[index].depot != closing:
            continue
        for depot in order:
            available = depot != closing and (depot == opening or draft.depots[depot].routes > 0)
            if available and reassign(network, draft, index, depot):
                changed = True
                break
    return changed


@inner
def add(network: Network, draft: Draft) -> bool:
    """Change the open depots, in either of the paper's two ways."""
    order = draft.order[: network.depot_count]
    permute(draft.random, order)
    if below(draft.random, wide(2)):
        return _open_depot(network, draft, order)
    return _replace_depot(network, draft, order)
