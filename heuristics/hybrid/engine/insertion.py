"""Recreate: put each removed client where it adds least to the plan's value.

A scan estimates every place in constant time. Where cost is per arc the estimate is exact;
elsewhere the most promising few places go to the evaluator.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.dice import below, uniform
from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, beyond, depot_excess, release
from lrpcc.heuristics.hybrid.engine.rings import is_barred, link, list_stops, open_route, unlink
from lrpcc.heuristics.hybrid.engine.scoring import Draft, score_draft, settle
from lrpcc.heuristics.hybrid.engine.tables import Tables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.problem.jit import inner
from lrpcc.problem.rules.mixing import may_mix

_FEW_ROUTES = 30  # with more, most scans cover only the routes of the client's neighbours
_NEAR_CLIENTS, _NEAREST_CLIENTS = 40, 4
_FULL_SCAN_CHANCE = 0.1
_RANDOM_ORDERS = 4  # beside the rows of `Tables.urgencies`


class Placement(NamedTuple):
    """Behind the visit `after`, or else on a new route from `depot`; and what that adds."""

    after: int
    depot: int
    value: float
    cost: float
    damage: float


@inner
def order_removed(tables: Tables, walk: Walk) -> None:
    """Sort the removed clients by a rule drawn at random; the last is inserted first."""
    removed = walk.removed
    rule = below(walk.dice, len(tables.urgencies) + _RANDOM_ORDERS)
    for count in range(1, walk.state.removed):
        other = below(walk.dice, count + 1)
        removed[count], removed[other] = removed[other], removed[count]
    if rule >= len(tables.urgencies):
        return
    for count in range(1, walk.state.removed):
        client, index = removed[count], count
        urgency = tables.urgencies[rule, client]
        while index > 0 and tables.urgencies[rule, removed[index - 1]] < urgency:
            removed[index] = removed[index - 1]
            index -= 1
        removed[index] = client


@inner
def insert(tables: Tables, walk: Walk, client: int, place: Placement) -> None:
    after = place.after
    if after == NONE:
        after = anchor_of(walk, open_route(tables, walk, place.depot))
    slot = walk.visits[after].route
    release(tables, walk, slot)
    link(walk.visits, client, after)
    settle(tables, walk, slot, NONE)


@inner
def best_placement(tables: Tables, walk: Walk, client: int) -> Placement:
    best = _on_new_route(tables, walk, client)
    shortlist = walk.shortlist
    for place in shortlist:
        place.after, place.estimate = NONE, best.value
    _scan_routes(tables, walk, client)
    for place in shortlist:
        if place.after == NONE or place.estimate >= best.value:
            break
        if tables.per_arc:
            detour = _detour(tables, walk.visits, client, place.after)
            return Placement(place.after, NONE, place.estimate, detour, 0.0)
        scored = _scored_place(tables, walk, client, place.after)
        if scored.value < best.value:
            best = scored
    return best


@inner
def _scan_routes(tables: Tables, walk: Walk, client: int) -> None:
    """Fill the shortlist. Near routes come first: a good place found early rules out the rest."""
    state, node = walk.state, tables.network.nodes[client]
    state.stamp += 1
    few_routes = state.slots <= _FEW_ROUTES
    near = min(_NEAREST_CLIENTS if few_routes else _NEAR_CLIENTS, tables.neighbours.shape[1])
    everywhere = few_routes or uniform(walk.dice) < _FULL_SCAN_CHANCE
    # One loop over the neighbours' routes, and then over all.
    for index in range(1, near + (state.slots if everywhere else 0)):
        slot = walk.visits[tables.neighbours[client, index]].route if index < near else index - near
        if slot == NONE or walk.stamps[slot] == state.stamp:
            continue
        walk.stamps[slot] = state.stamp
        route = walk.routes[slot]
        if route.length == 0 or not may_mix(tables.network, route.kinds | 1 << node.cargo):
            continue
        base = _depot_surcharge(walk.depots[route.depot], node, walk.prices)
        base -= walk.prices.overload * route.overload
        load = max(route.deliveries + node.delivery, route.pickups + node.pickup)
        least = base + walk.prices.overload * beyond(load, route.payload)
        if least < walk.shortlist[-1].estimate:
            _scan_route(tables, walk, client, slot, (base, least))


@inner
def _scan_route(
    tables: Tables, walk: Walk, client: int, slot: int, floors: tuple[float, float]
) -> None:
    """`floors`: what every place adds but for its own overload, and with the least overload."""
    base, least = floors
    visits, node, route = walk.visits, tables.network.nodes[client], walk.routes[slot]
    hops_in, hops_out = tables.hops_to[client], tables.hops_from[client]
    shortlist, prices = walk.shortlist, walk.prices
    bar, after = shortlist[-1].estimate, anchor_of(walk, slot)
    # From here on the client's own delay costs more than the shortlist's last place.
    too_late = node.latest + route.warp + (bar - least) / prices.delay
    for _ in range(route.length + 1):
        visit = visits[after]
        if visit.leaves > too_late:
            break
        ahead = visits[visit.next]
        hop_in, hop_out = hops_in[visit.node], hops_out[ahead.node]
        detour = hop_in.cost + hop_out.cost - visit.hop_cost
        if least + detour < bar:
            warp = _warp_between(visit, node, ahead, hop_in.minutes, hop_out.minutes)
            busy = hop_in.minutes + node.service + hop_out.minutes - visit.hop_minutes
            overtime = max(route.busy + busy - route.max_duration - route.overtime, 0.0)
            rise = max(visit.rise_before + node.delivery, visit.rise_after + node.pickup)
            estimate = base + detour + prices.delay * (warp - route.warp + overtime)
            estimate += prices.overload * beyond(route.deliveries + rise, route.payload)
            # A blink now and then keeps the greedy choice from always being the same.
            if estimate < bar and uniform(walk.dice) >= walk.state.blink:
                _enlist(shortlist, after, estimate)
                bar = shortlist[-1].estimate
        after = visit.next


@inner
def _warp_between(visit: Record, node: Record, ahead: Record, to: float, onward: float) -> float:
    """The route's warp with `node` put in; `to` and `onward` are the minutes of the new hops."""
    arrival = visit.leaves + to
    leaves = min(max(arrival, node.earliest), node.latest) + node.service
    warp = max(arrival - node.latest, 0.0) + max(leaves + onward - ahead.latest, 0.0)
    return beyond(visit.warp_before + warp + ahead.warp_after, 0.0)


@inner
def _depot_surcharge(depot: Record, node: Record, prices: Record) -> float:
    return prices.excess * (depot_excess(depot, node.delivery, node.pickup) - depot.excess)


@inner
def _detour(tables: Tables, visits: np.ndarray, client: int, after: int) -> float:
    visit = visits[after]
    hop_out = tables.hops_from[client, visits[visit.next].node]
    return tables.hops_to[client, visit.node].cost + hop_out.cost - visit.hop_cost


@inner
def _enlist(shortlist: np.ndarray, after: int, estimate: float) -> None:
    index = len(shortlist) - 1
    while index > 0 and shortlist[index - 1].estimate > estimate:
        shortlist[index] = shortlist[index - 1]
        index -= 1
    shortlist[index].after, shortlist[index].estimate = after, estimate


@inner
def _scored_place(tables: Tables, walk: Walk, client: int, after: int) -> Placement:
    """The exact effect of putting the client behind the visit `after`."""
    visit, node, prices = walk.visits[after], tables.network.nodes[client], walk.prices
    route, ahead = walk.routes[visit.route], walk.visits[visit.next]
    link(walk.visits, client, after)
    list_stops(walk, visit.route)
    unlink(walk.visits, client)
    hop_cost = route.hop_cost + _detour(tables, walk.visits, client, after)
    draft = Draft(route.depot, route.length + 1, hop_cost, route.vehicle, NONE)
    score = score_draft(tables, walk, draft)

    to, onward = tables.hops_to[client, visit.node], tables.hops_from[client, ahead.node]
    warp = _warp_between(visit, node, ahead, to.minutes, onward.minutes)
    past_count = walk.in_use[route.vehicle] > tables.network.vehicles[route.vehicle].count
    before = route.cost + prices.damage * route.damage + prices.overload * route.overload
    before += prices.delay * (route.warp + route.overtime)
    before += tables.forbidden * (route.broken + past_count)
    value = score.value + prices.delay * warp - before
    value += _depot_surcharge(walk.depots[route.depot], node, prices)
    cost, damage = score.cost - route.cost, score.damage - route.damage
    return Placement(after, NONE, value, cost, damage)


@inner
def _on_new_route(tables: Tables, walk: Walk, client: int) -> Placement:
    """The client alone, from the depot where that adds least."""
    node, prices = tables.network.nodes[client], walk.prices
    best, least, least_at_depot = NONE, math.inf, 0.0
    for rank in range(len(walk.depots)):
        number = tables.near_depots[client, rank]
        depot, single = walk.depots[number], tables.singles[client, number]
        if single.cost >= least:
            break
        if is_barred(depot):
            continue
        at_depot = _depot_surcharge(depot, node, prices) + (0.0 if depot.routes else depot.charge)
        estimate = single.cost + prices.damage * single.damage + at_depot
        if estimate < least:
            best, least, least_at_depot = number, estimate, at_depot

    home = tables.network.nodes[best]
    out, back = tables.hops_to[client, best], tables.hops_from[client, best]
    arrival = home.earliest + out.minutes
    leaves = min(max(arrival, node.earliest), node.latest) + node.service
    warp = max(arrival - node.latest, 0.0) + max(leaves + back.minutes - home.latest, 0.0)
    value = least_at_depot + prices.delay * beyond(warp, 0.0)
    hop_cost, none = out.cost + back.cost, NONE
    if tables.per_arc:
        truck = tables.network.vehicles[0]
        cost = truck.fixed_cost + hop_cost
        value += prices.overload * beyond(max(node.delivery, node.pickup), truck.payload)
        value += tables.forbidden * (walk.in_use[0] >= truck.count)
        return Placement(none, best, value + cost, cost, 0.0)
    walk.stops[0] = client
    score = score_draft(tables, walk, Draft(best, 1, hop_cost, none, none))
    return Placement(none, best, value + score.value, score.cost, score.damage)
