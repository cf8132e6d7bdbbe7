"""Recreate: put each removed client where it adds least to the plan's value.

A scan estimates every place in constant time. Where cost is per arc the estimate is exact;
elsewhere the most promising few places go to the evaluator.
"""

import math

from lrpcc.heuristics.hybrid.engine.ledger import (
    anchor_of,
    depot_surcharge,
    release,
    set_skipped,
)
from lrpcc.heuristics.hybrid.engine.limit_penalties import excess_value
from lrpcc.heuristics.hybrid.engine.new_routes import on_new_route
from lrpcc.heuristics.hybrid.engine.rings import is_client, link, link_reload, open_route
from lrpcc.heuristics.hybrid.engine.scan import scan_routes
from lrpcc.heuristics.hybrid.engine.scoring import TrialRoute, score_by_evaluator
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import (
    NO_RELOAD,
    NONE,
    RELOAD_BEFORE,
    Placement,
    Record,
    Walk,
)
from lrpcc.heuristics.random_generator import below
from lrpcc.problem.jit import inlined, inner
from lrpcc.problem.network import RELOAD

_RANDOM_ORDERS = 4  # beside the rows of `LookupTables.urgencies`
_SCANS = 3  # the most for one client


@inner
def order_removed(tables: LookupTables, walk: Walk) -> None:
    """Sort the removed clients by a rule drawn at random; the last is inserted first."""
    removed = walk.removed
    rule = below(walk.generator, len(tables.urgencies) + _RANDOM_ORDERS)
    for count in range(1, walk.state.removed):
        other = below(walk.generator, count + 1)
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
def insert(
    tables: LookupTables, walk: Walk, client: int, place: Placement, flags: Record | None
) -> int:
    """Returns the slot of its route, which is left released; or `NONE` if it is skipped."""
    after = place.after
    if flags is not None and place.vehicle == NONE:
        set_skipped(tables, walk, client, True)
        return NONE
    if after == NONE:
        after = anchor_of(walk, open_route(tables, walk, place.depot))
    slot = walk.visits[after].route
    release(tables, walk, slot)
    if place.is_scored:
        route = walk.routes[slot]
        route.vehicle, route.is_scored = place.vehicle, 1
        route.cost, route.damage = route.cost + place.cost, route.damage + place.damage
    link(walk.visits, client, after)
    if flags is not None and place.reload != NO_RELOAD:
        link_reload(walk, after if place.reload == RELOAD_BEFORE else client)
    return slot


@inner
def best_placement(
    tables: LookupTables, walk: Walk, client: int, flags: Record | None
) -> Placement:
    """Estimates miss some limits. If every place scored passes one, other routes are tried."""
    skip, skip_value, bar = tables.skips[client], math.inf, math.inf
    cuts_off, scans = True, 1
    if flags is not None:
        skip_value = skip.cost + walk.prices.damage * skip.damage
        bar, cuts_off = walk.state.eagerness * skip_value, flags.cuts_off
        scans = 1 if tables.per_arc else _SCANS
    best = on_new_route(tables, walk, client, bar, flags)
    last_stamp = walk.state.stamp + scans
    for _ in range(scans):
        for place in walk.shortlist:
            place.after, place.estimate = NONE, min(best.value, bar) if cuts_off else math.inf
        walk.state.stamp += 1
        scan_routes(tables, walk, client, flags)
        is_content = walk.shortlist[-1].after == NONE
        for place in walk.shortlist:
            if place.after == NONE or (cuts_off and place.estimate >= best.value):
                is_content = True
                break
            slot = walk.visits[place.after].route
            if tables.per_arc:
                route, truck = walk.routes[slot], tables.network.vehicles[place.vehicle]
                hops = tables.fleet[place.vehicle].hop_rate * (route.hop_cost + place.detour)
                cost = truck.fixed_cost + hops - route.cost
                best = Placement(
                    place.after, place.reload, NONE, place.vehicle, place.estimate, cost, 0.0, False
                )
                break
            scored, adds_penalty = _scored_place(tables, walk, client, place, flags)
            walk.stamps[slot] = last_stamp
            is_content |= not adds_penalty
            if scored.value < best.value:
                best = scored
        if is_content:
            break
    walk.state.stamp = last_stamp
    if flags is not None and best.value >= bar:
        return Placement(NONE, NO_RELOAD, NONE, NONE, skip_value, skip.cost, skip.damage, False)
    return best


@inlined
def _scored_place(
    tables: LookupTables, walk: Walk, client: int, place: Record, flags: Record | None
) -> tuple[Placement, bool]:
    """The exact effect of putting the client there; and whether it adds to a penalty."""
    prices, slot, stops = walk.prices, walk.visits[place.after].route, walk.stops
    route, size = walk.routes[slot], 0
    here = anchor = anchor_of(walk, slot)
    while True:
        if here == place.after:
            stops[size] = client
            size += 1
            if flags is not None and place.reload != NO_RELOAD:
                is_last = place.reload == RELOAD_BEFORE
                stops[size - 1], stops[size] = (RELOAD, client) if is_last else (client, RELOAD)
                size += 1
        here = walk.visits[here].next
        if here == anchor:
            break
        stops[size] = here if is_client(walk, here) else RELOAD
        size += 1
    hop_cost, none = route.hop_cost + place.detour, NONE
    trial = TrialRoute(route.depot, size, route.trips, hop_cost, 0.0, route.vehicle, none)
    score = score_by_evaluator(tables, walk, trial, flags)

    past_count = walk.in_use[route.vehicle] > tables.network.vehicles[route.vehicle].count
    before = route.cost + prices.damage * route.damage + prices.overload * route.overload
    before += prices.delay * (route.late + route.overtime)
    before += tables.forbidden * (route.broken + past_count)
    value = score.value - before
    if flags is None:
        value += prices.delay * place.warp
    else:
        value -= excess_value(route.excesses, prices)
    cost, damage = score.cost - route.cost, score.damage - route.damage
    adds_penalty = value - cost - prices.damage * damage > 1e-9 * (1 + abs(before))
    value += depot_surcharge(walk.depots[route.depot], tables.network.nodes[client], prices)
    is_clean = score.value == score.cost + prices.damage * score.damage
    scored = Placement(
        place.after, place.reload, NONE, score.vehicle, value, cost, damage, is_clean
    )
    return scored, adds_penalty
