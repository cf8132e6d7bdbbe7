"""The two mutations that are no exchange between routes: add and decompose (section 4.3)."""

import math

import numpy as np

from lrpcc.heuristics.paper.draft import Draft, add_route, copy_stops, has_room, remove_route
from lrpcc.heuristics.paper.merging import merged
from lrpcc.heuristics.paper.splicing import Stretch, splice
from lrpcc.heuristics.paper.vehicle_choice import (
    NO_VEHICLE,
    cheapest_vehicle,
    pick_vehicles,
    traced_route,
)
from lrpcc.heuristics.random_generator import below, permute
from lrpcc.problem.jit import kernel, wide
from lrpcc.problem.network import Network


@merged
def decompose(network: Network, draft: Draft) -> bool:
    """Cut a random route in two at a random point."""
    order, head, tail = draft.order[: draft.tally[0].routes], draft.scratch[0], draft.scratch[1]
    permute(draft.generator, order)
    for index in order:
        route = draft.routes[index]
        if route.end - route.begin < 2:
            continue
        depot, old_vehicle = route.depot, route.vehicle
        cut = route.begin + 1 + below(draft.generator, route.end - route.begin - 1)
        heads = splice(network.rules, draft, Stretch(index, cut, route.end), head[:0], head)
        tails = splice(network.rules, draft, Stretch(index, route.begin, cut), tail[:0], tail)
        first = traced_route(network, draft, depot, old_vehicle, head[:heads])
        second = traced_route(network, draft, depot, old_vehicle, tail[:tails])
        draft.spare[old_vehicle] += 1
        head_vehicle, tail_vehicle, cost = pick_vehicles(network, draft, first, second)
        draft.spare[old_vehicle] -= 1
        if cost < math.inf:
            remove_route(draft, index)
            add_route(network, draft, depot, head_vehicle, first.stops)
            add_route(network, draft, depot, tail_vehicle, second.stops)
            return True
    return False


@kernel
def reassign(network: Network, draft: Draft, index: int, depot: int) -> bool:
    """Run a route from this depot with the cheapest vehicle, if it can be. It becomes the last."""
    route, room = draft.routes[index], draft.scratch[0]
    moves = depot != route.depot
    if moves and not has_room(network, draft, depot, route.deliveries, route.pickups):
        return False
    stops = room[: copy_stops(draft.tour[route.begin : route.end], room, 0)]
    trial = traced_route(network, draft, depot, route.vehicle, stops)
    draft.spare[route.vehicle] += 1
    vehicle, _ = cheapest_vehicle(network, draft, trial)
    draft.spare[route.vehicle] -= 1
    if vehicle == NO_VEHICLE:
        return False
    remove_route(draft, index)
    add_route(network, draft, depot, vehicle, stops)
    return True


@merged
def _open_depot(network: Network, draft: Draft, order: np.ndarray) -> bool:
    """Give a closed depot from one to two thirds of the routes. With none closed, any will do."""
    depot = 0
    for depot in order:
        if draft.depots[depot].routes == 0:
            break
    untouched = routes = draft.tally[0].routes
    for _ in range(1 + below(draft.generator, max(1, 2 * routes // 3))):
        index = below(draft.generator, untouched)
        if draft.routes[index].depot != depot and reassign(network, draft, index, depot):
            untouched -= 1
    return untouched < routes


@merged
def _replace_depot(network: Network, draft: Draft, order: np.ndarray) -> bool:
    """Close an open depot for a random one. What that cannot take goes to other open depots."""
    closing = draft.routes[below(draft.generator, draft.tally[0].routes)].depot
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


@merged
def add(network: Network, draft: Draft) -> bool:
    """Change the open depots, in either of the paper's two ways."""
    if draft.tally[0].routes == 0:
        return False
    order = draft.order[: network.depot_count]
    permute(draft.generator, order)
    if below(draft.generator, wide(2)):
        return _open_depot(network, draft, order)
    return _replace_depot(network, draft, order)
