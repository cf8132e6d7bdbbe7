"""The places for one more client: a new route, a trip that exists, or a further trip."""

import math

import numpy as np

from lrpcc.heuristics.paper.draft import Draft, add_route, has_room, remove_route
from lrpcc.heuristics.paper.merging import merged
from lrpcc.heuristics.paper.splicing import Stretch, gap_around, may_bridge, rotated, splice
from lrpcc.heuristics.paper.vehicle_choice import NO_VEHICLE, any_vehicle, trace_with, traced_route
from lrpcc.heuristics.random_generator import below, permute
from lrpcc.problem.jit import inlined, inner, wide
from lrpcc.problem.network import RELOAD, Network, RuleData
from lrpcc.problem.rules.mixing import may_mix


@inner
def open_route(network: Network, draft: Draft, depot: int, stops: np.ndarray) -> bool:
    trial = traced_route(network, draft, depot, wide(0), stops)
    vehicle = any_vehicle(network, draft, trial, wide(NO_VEHICLE))
    if vehicle == NO_VEHICLE:
        return False
    trace = trace_with(network, draft, trial, vehicle)
    if not has_room(network, draft, depot, trace.deliveries, trace.pickups):
        return False
    add_route(network, draft, depot, vehicle, stops)
    return True


@merged
def join_route(network: Network, draft: Draft, client: np.ndarray, shortest: bool) -> bool:
    """At the place of least detour if `shortest`, and else at the first that is feasible."""
    node, arcs, shortcuts = network.nodes[client[0]], network.arcs, draft.shortcuts[0]
    best, best_vehicle, least = Stretch(0, 0, 0), wide(NO_VEHICLE), math.inf
    order, room = draft.order[: draft.tally[0].routes], draft.scratch[0]
    permute(draft.generator, order)
    for index in order:
        route = draft.routes[index]
        draft.tally[0].work += 1 + route.end - route.begin
        if shortcuts.mixing and not may_mix(network, route.kinds | 1 << node.cargo):
            continue
        if not has_room(network, draft, route.depot, node.delivery, node.pickup):
            continue
        places = route.end - route.begin + 1
        first = below(draft.generator, places)
        for step in range(places):
            position = route.begin + rotated(step, first, places)
            place = Stretch(index, position, position)
            gap = gap_around(network, draft, place)
            before = route.depot if gap.before == RELOAD else gap.before
            after = route.depot if gap.after == RELOAD else gap.after
            detour = arcs[before, client[0]].minutes + arcs[client[0], after].minutes
            detour -= arcs[before, after].minutes
            if detour >= least or (shortcuts.windows and not may_bridge(network, gap, client)):
                continue
            stops = room[: splice(network.rules, draft, place, client, room)]
            trial = traced_route(network, draft, route.depot, route.vehicle, stops)
            vehicle = any_vehicle(network, draft, trial, route.vehicle)
            if vehicle != NO_VEHICLE:
                best, best_vehicle, least = place, vehicle, detour if shortest else -math.inf
        if least == -math.inf:
            break
    if best_vehicle == NO_VEHICLE:
        return False
    depot = draft.routes[best.route].depot
    stops = room[: splice(network.rules, draft, best, client, room)]
    remove_route(draft, best.route)
    add_route(network, draft, depot, best_vehicle, stops)
    return True


@inner
def try_splice(network: Network, draft: Draft, stretch: Stretch, filler: np.ndarray) -> bool:
    """Change one route, if any vehicle can then drive it. Its depot is known to have room."""
    route, room = draft.routes[stretch.route], draft.scratch[0]
    stops = room[: splice(network.rules, draft, stretch, filler, room)]
    trial = traced_route(network, draft, route.depot, route.vehicle, stops)
    vehicle = any_vehicle(network, draft, trial, route.vehicle)
    if len(stops) and vehicle == NO_VEHICLE:
        return False
    remove_route(draft, stretch.route)
    if len(stops):
        add_route(network, draft, trial.depot, vehicle, stops)
    return True


@inlined
def add_trip(rules: RuleData | None, network: Network, draft: Draft, client: int) -> bool:
    """Give the client a trip of its own, before or after any trip of a random truck."""
    if rules is None:
        return False
    most_trips = 1.0
    for truck in rules.vehicles:
        most_trips = max(most_trips, truck.max_trips)
    if most_trips == 1:
        return False
    node, trip = network.nodes[client], draft.scratch[1][:3]
    trip[0], trip[1], trip[2] = RELOAD, client, RELOAD
    order = draft.order[: draft.tally[0].routes]
    permute(draft.generator, order)
    for index in order:
        route = draft.routes[index]
        if not has_room(network, draft, route.depot, node.delivery, node.pickup):
            continue
        places = route.end - route.begin + 1
        first = below(draft.generator, places)
        for step in range(places):
            at = route.begin + rotated(step, first, places)
            is_at_depot = at in (route.begin, route.end) or draft.tour[at] == RELOAD
            if is_at_depot and try_splice(network, draft, Stretch(index, at, at), trip):
                return True
    return False


@inlined
def stop_of(draft: Draft, client: int) -> Stretch:
    """Where the client is served. Its route is -1 if nowhere."""
    for index in range(draft.tally[0].routes):
        for position in range(draft.routes[index].begin, draft.routes[index].end):
            if draft.tour[position] == client:
                return Stretch(index, position, position + 1)
    return Stretch(wide(-1), wide(0), wide(0))
