"""Putting unserved clients into a draft, and taking some out again, for the random start."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.chance import below, permute, rotated
from lrpcc.heuristics.paper.draft import (
    NO_VEHICLE,
    SLICE_WORK,
    Draft,
    add_route,
    copy_stops,
    has_room,
    remove_route,
    traced,
)
from lrpcc.heuristics.paper.splicing import Stretch, gap_around, may_bridge, splice
from lrpcc.problem.evaluator import Trace, fits
from lrpcc.problem.jit import inlined, inner, kernel, wide
from lrpcc.problem.network import Network
from lrpcc.problem.rules.mixing import may_mix

_LONGEST_CHAIN = 30  # clients on a route that is opened for a client whom no depot serves alone
_CHAIN_TRIES = 3


class Style(NamedTuple):
    """How clients are placed."""

    depots: np.ndarray  # a new route tries a random one of the first `favoured`, then all in turn
    favoured: int
    new_route_percent: int  # how often a client gets a new route before the others are tried
    shortest: bool  # take the place of least detour, not the first that is feasible


@inner
def _any_vehicle(network: Network, draft: Draft, trace: Trace, own: int) -> int:
    """The route's own type while that fits, or else a random spare one, or `NO_VEHICLE`."""
    if own != NO_VEHICLE and fits(network, own, trace):
        return own
    types = len(draft.spare)
    first = below(draft.random, types)
    for step in range(types):
        vehicle = rotated(step, first, types)
        if draft.spare[vehicle] > 0 and fits(network, vehicle, trace):
            return vehicle
    return NO_VEHICLE


@inner
def _open_route(network: Network, draft: Draft, depot: int, stops: np.ndarray) -> bool:
    trace = traced(network, draft, depot, stops)
    vehicle = _any_vehicle(network, draft, trace, wide(NO_VEHICLE))
    if vehicle == NO_VEHICLE or not has_room(
        network, draft, depot, trace.deliveries, trace.pickups
    ):
        return False
    add_route(network, draft, depot, vehicle, stops)
    return True


@inner
def _serve_alone(network: Network, draft: Draft, client: np.ndarray, style: Style) -> bool:
    first = below(draft.random, style.favoured)
    for step in range(len(style.depots)):
        place = rotated(step, first, style.favoured) if step < style.favoured else step
        if _open_route(network, draft, style.depots[place], client):
            return True
    return False


@inlined
def _join_route(network: Network, draft: Draft, client: np.ndarray, shortest: bool) -> bool:
    node, arcs = network.nodes[client[0]], network.arcs
    best, best_vehicle, least = Stretch(0, 0, 0), wide(NO_VEHICLE), math.inf
    order, room = draft.order[: draft.tally[0].routes], draft.scratch[0]
    permute(draft.random, order)
    for index in order:
        route = draft.routes[index]
        draft.tally[0].work += 1 + route.end - route.begin
        if not may_mix(network, route.kinds | 1 << node.cargo):
            continue
        if not has_room(network, draft, route.depot, node.delivery, node.pickup):
            continue
        places = route.end - route.begin + 1
        first = below(draft.random, places)
        for step in range(places):
            position = route.begin + rotated(step, first, places)
            place = Stretch(index, position, position)
            gap = gap_around(network, draft, place)
            detour = arcs[gap.before, client[0]].minutes + arcs[client[0], gap.after].minutes
            detour -= arcs[gap.before, gap.after].minutes
            if detour >= least or not may_bridge(network, gap, client):
                continue
            stops = room[: splice(draft, place, client, room)]
            trace = traced(network, draft, route.depot, stops)
            vehicle = _any_vehicle(network, draft, trace, route.vehicle)
            if vehicle != NO_VEHICLE:
                best, best_vehicle, least = place, vehicle, detour if shortest else -math.inf
        if least == -math.inf:
            break
    if best_vehicle == NO_VEHICLE:
        return False
    depot, stops = draft.routes[best.route].depot, room[: splice(draft, best, client, room)]
    remove_route(draft, best.route)
    add_route(network, draft, depot, best_vehicle, stops)
    return True


@inlined
def _random_link(network: Network, draft: Draft, chain: np.ndarray, at_front: bool) -> int:
    """A random unserved client that could come just before or after the chain, or -1."""
    nodes, kinds = network.nodes, 0
    for stop in chain:
        kinds |= 1 << nodes[stop].cargo
    link, seen = -1, 0
    draft.tally[0].work += len(nodes)
    for other in range(network.depot_count, len(nodes)):
        if not math.isnan(draft.visits[other].leave):
            continue
        tail, head = (other, wide(chain[0])) if at_front else (wide(chain[-1]), other)
        arrival = nodes[tail].earliest + nodes[tail].service + network.arcs[tail, head].minutes
        usable = arrival < math.inf and arrival <= nodes[head].latest
        for stop in chain:
            usable &= stop != other
        if usable and may_mix(network, kinds | 1 << nodes[other].cargo):
            seen += 1
            link = other if below(draft.random, seen) == 0 else link
    return link


@inlined
def _serve_in_chain(network: Network, draft: Draft, client: int) -> bool:
    """Where roads are missing or slow, a client may be reached only by way of other clients."""
    depot = below(draft.random, network.depot_count)
    chain, room = draft.scratch[0][:1], draft.scratch[1]
    chain[0] = client
    for _ in range(_LONGEST_CHAIN):
        no_way_out = network.arcs[depot, chain[0]].minutes == math.inf
        no_way_home = network.arcs[chain[-1], depot].minutes == math.inf
        at_front = no_way_out if no_way_out != no_way_home else below(draft.random, wide(2)) == 0
        link = _random_link(network, draft, chain, at_front)
        if link < 0:
            return False
        room[0] = room[len(chain)] = link
        copy_stops(chain, room, 1 if at_front else 0)
        chain = draft.scratch[0][: copy_stops(room[: len(chain) + 1], draft.scratch[0], 0)]
        if _open_route(network, draft, depot, chain):
            return True
    return False


@kernel
def insert_clients(network: Network, draft: Draft, clients: np.ndarray, style: Style) -> int:
    """Place each client that can be, for one slice of work. Give how many have been tried."""
    work_limit = draft.tally[0].work + SLICE_WORK
    for place in range(len(clients)):
        if draft.tally[0].work > work_limit:
            return place
        client = clients[place : place + 1]
        if not math.isnan(draft.visits[client[0]].leave):
            continue
        eager = below(draft.random, wide(100)) < style.new_route_percent
        if (
            (eager and _serve_alone(network, draft, client, style))
            or _join_route(network, draft, client, style.shortest)
            or _serve_alone(network, draft, client, style)
        ):
            continue
        for _ in range(_CHAIN_TRIES):
            if _serve_in_chain(network, draft, client[0]):
                break
    return len(clients)


@kernel
def remove_around(network: Network, draft: Draft, client: int, reach: int) -> None:
    """Unserve a client and up to `reach` stops on each side; all, if the rest breaks."""
    room = draft.scratch[0]
    for index in range(draft.tally[0].routes):
        route = draft.routes[index]
        for position in range(route.begin, route.end):
            if draft.tour[position] == client:
                begin = max(route.begin, position - below(draft.random, reach + 1))
                end = min(route.end, position + 1 + below(draft.random, reach + 1))
                rest = room[: splice(draft, Stretch(index, begin, end), room[:0], room)]
                depot = route.depot
                remove_route(draft, index)
                if len(rest):
                    _open_route(network, draft, depot, rest)
                return
