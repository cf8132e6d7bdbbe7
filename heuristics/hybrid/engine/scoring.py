"""A route's figures, from the shared evaluator, and the choice of its vehicle."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, beyond, set_booked
from lrpcc.heuristics.hybrid.engine.tables import Tables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.problem.evaluator import route_cost, route_damage, trace_anyway
from lrpcc.problem.jit import inner, wide
from lrpcc.problem.rules.mixing import may_mix


class Draft(NamedTuple):
    """A route whose clients are the first `size` of `walk.stops`."""

    depot: int
    size: int
    hop_cost: float
    own_vehicle: int  # the type that it already counts against, if any
    only_vehicle: int  # the type that it must take, if any


class Score(NamedTuple):
    """A draft on its best vehicle. `value` prices all but warp and the depot."""

    value: float
    vehicle: int
    cost: float
    damage: float
    overload: float
    overtime: float
    broken: int


@inner
def score_draft(tables: Tables, walk: Walk, draft: Draft) -> Score:
    network, prices = tables.network, walk.prices
    trace = trace_anyway(network, draft.depot, wide(0), walk.stops[: draft.size], walk.excesses)
    missing_roads = int(draft.hop_cost / tables.forbidden + 0.5)
    damage = 0.0 if missing_roads else route_damage(trace)
    best = Score(math.inf, 0, 0.0, 0.0, 0.0, 0.0, 0)
    for vehicle in range(len(network.vehicles)):
        if draft.only_vehicle != NONE and draft.only_vehicle != vehicle:
            continue
        truck = network.vehicles[vehicle]
        cost = 0.0 if missing_roads else route_cost(network, vehicle, trace)
        overtime = 0.0 if missing_roads else beyond(trace.duration, truck.max_duration)
        overload = beyond(trace.peak_load, truck.payload)
        broken = missing_roads
        if trace.kinds & ~truck.carries or not may_mix(network, trace.kinds):
            broken += draft.size  # so that every client who leaves it is a gain
        none_left = walk.in_use[vehicle] - (vehicle == draft.own_vehicle) >= truck.count
        value = cost + prices.damage * damage + prices.delay * overtime + prices.overload * overload
        value += tables.forbidden * (broken + none_left)
        if value < best.value:
            best = Score(value, vehicle, cost, damage, overload, overtime, broken)
    return best


@inner
def settle(tables: Tables, walk: Walk, slot: int, only_vehicle: int) -> None:
    """Work out a released route's figures from its ring, and book it."""
    route, anchor = walk.routes[slot], anchor_of(walk, slot)
    _sweep_forward(tables, walk, route, anchor)
    peak_load = route.deliveries + _sweep_backward(tables, walk, anchor)
    if route.length == 0:
        route.vehicle = NONE
    elif tables.per_arc:
        truck = tables.network.vehicles[0]
        route.vehicle, route.cost = 0, truck.fixed_cost + route.hop_cost
        route.payload, route.max_duration = truck.payload, math.inf
        route.overload = beyond(peak_load, route.payload)
    else:
        draft = Draft(route.depot, route.length, route.hop_cost, NONE, only_vehicle)
        score = score_draft(tables, walk, draft)
        route.vehicle, route.cost, route.damage = score.vehicle, score.cost, score.damage
        route.overload, route.overtime, route.broken = score.overload, score.overtime, score.broken
        _note_headroom(tables.network.vehicles, walk.in_use, route)
    set_booked(tables, walk, route, 1)


@inner
def settle_all(tables: Tables, walk: Walk) -> None:
    """Settle every released route. Each takes its pick of the vehicles that all gave up."""
    for index in range(walk.state.touched):
        if not walk.routes[walk.touched[index]].booked:
            settle(tables, walk, walk.touched[index], NONE)


@inner
def _note_headroom(vehicles: np.ndarray, in_use: np.ndarray, route: Record) -> None:
    route.payload = route.max_duration = 0.0
    for vehicle in range(len(vehicles)):
        truck = vehicles[vehicle]
        is_free = in_use[vehicle] < truck.count and not route.kinds & ~truck.carries
        if is_free or vehicle == route.vehicle:
            route.payload = max(route.payload, truck.payload)
            route.max_duration = max(route.max_duration, truck.max_duration)


@inner
def _sweep_forward(tables: Tables, walk: Walk, route: Record, anchor: int) -> None:
    """Fill in what each visit knows of the route before it, and list the stops."""
    nodes = tables.network.nodes
    visit = walk.visits[anchor]
    visit.node = route.depot
    clock = nodes[route.depot].earliest
    size, kinds = 0, 0
    hop_cost = busy = warp = delivered = gain = rise = 0.0
    while True:
        ahead = walk.visits[visit.next]
        hop, node = tables.hops_from[visit.node, ahead.node], nodes[ahead.node]
        visit.hop_cost, visit.hop_minutes = hop.cost, hop.minutes
        visit.leaves, visit.warp_before = clock, warp
        visit.delivered, visit.gain, visit.rise_before = delivered, gain, rise
        hop_cost += hop.cost
        busy += hop.minutes + node.service
        clock += hop.minutes
        warp += max(clock - node.latest, 0.0)
        if visit.next == anchor:
            break
        clock = min(max(clock, node.earliest), node.latest) + node.service
        delivered += node.delivery
        gain += node.pickup - node.delivery
        rise = max(rise, gain)
        kinds |= 1 << node.cargo
        walk.stops[size] = ahead.node
        size += 1
        visit = ahead
    route.length, route.kinds, route.hop_cost, route.busy = size, kinds, hop_cost, busy
    route.warp, route.deliveries, route.pickups = beyond(warp, 0.0), delivered, delivered + gain


@inner
def _sweep_backward(tables: Tables, walk: Walk, anchor: int) -> float:
    """Fill in what each visit knows of the route after it. Returns the greatest gain."""
    nodes = tables.network.nodes
    end = walk.visits[anchor]
    latest, warp, rise = nodes[end.node].latest, 0.0, -math.inf
    end.latest, end.warp_after = latest, warp
    here = end.previous
    while here != anchor:
        visit, node = walk.visits[here], nodes[here]
        latest -= visit.hop_minutes + node.service
        warp += max(node.earliest - latest, 0.0)
        latest = min(max(latest, node.earliest), node.latest)
        rise = max(rise, visit.gain)
        visit.latest, visit.warp_after, visit.rise_after = latest, warp, rise
        here = visit.previous
    end.rise_after = max(rise, 0.0)
    return end.rise_after
