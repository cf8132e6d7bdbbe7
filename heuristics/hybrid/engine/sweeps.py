"""What each visit knows of its route before and after it, so that a place takes constant time."""

import math

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, beyond
from lrpcc.heuristics.hybrid.engine.rings import drop_empty_trips, is_client, list_stops
from lrpcc.heuristics.hybrid.engine.running_costs import sweep_running
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import Record, Walk, unsigned
from lrpcc.problem.jit import inlined, inner
from lrpcc.problem.network import RELOAD
from lrpcc.problem.rules.breaks import break_before
from lrpcc.problem.rules.ready import goods_ready
from lrpcc.problem.rules.timing import opening_hours
from lrpcc.problem.rules.trips import trip_end


@inner
def sweep(tables: LookupTables, walk: Walk, slot: int, flags: Record | None) -> None:
    """Fill in the route's sums and its visits, `walk.stops` and `walk.peaks`."""
    nodes, visits = tables.network.nodes, walk.visits
    route, anchor = walk.routes[slot], anchor_of(walk, slot)
    start = visit = visits[anchor]
    visit.node = route.depot
    clock, closes = nodes[route.depot].earliest, nodes[route.depot].latest
    size, trips, kinds, all_kinds = 0, 0, 0, 0
    hop_cost = busy = warp = delivered = gain = rise = work = reload = 0.0
    route.deliveries = route.pickups = 0.0
    if flags is not None:
        clock, closes = opening_hours(tables.network, route.depot, max(route.vehicle, 0))
        reload = tables.fleet[max(route.vehicle, 0)].reload_min
        if flags.has_trips or flags.has_ready_times:
            _mark_trips(tables, walk, slot)
        clock = max(clock, start.ready)
    while True:
        here = visit.next
        ahead = visits[unsigned(here)]
        hop = tables.hops_from[unsigned(visit.node), unsigned(ahead.node)]
        node = nodes[unsigned(ahead.node)]
        visit.hop_cost, visit.hop_minutes = hop.cost, hop.minutes
        visit.leaves, visit.warp_before = clock, warp
        visit.delivered, visit.gain, visit.rise_before = delivered, gain, rise
        stay = node.service
        if flags is not None:
            if here != anchor and not is_client(walk, here):
                stay = reload
            # Estimates leave each break where it is now.
            rest, work = break_before(tables.network.rules, work, hop.minutes + stay)
            work += hop.minutes + stay
            visit.hop_minutes += rest
            visit.leaves += rest
        hop_cost += hop.cost
        busy += visit.hop_minutes + stay
        clock += visit.hop_minutes
        if here < len(nodes):
            warp += max(clock - node.latest, 0.0)
            clock = min(max(clock, node.earliest), node.latest) + stay
            delivered += node.delivery
            gain += node.pickup - node.delivery
            rise = max(rise, gain)
            kinds |= 1 << node.cargo
            walk.stops[size] = here
        else:
            walk.peaks[trips] = delivered + rise
            trips, all_kinds = trips + 1, all_kinds | kinds
            route.deliveries += delivered
            route.pickups += delivered + gain
            if flags is not None:
                start.kinds, start.peak, start.end = kinds, delivered + rise, here
                start.deliveries, start.pickups = delivered, delivered + gain
                if here != anchor:
                    start, clock = ahead, max(clock + stay, ahead.ready)
                    kinds, delivered, gain, rise = 0, 0.0, 0.0, 0.0
                    walk.stops[size] = RELOAD
            if here == anchor:
                break
        size += 1
        visit = ahead
    route.length, route.trips, route.kinds = size, trips, all_kinds
    route.hop_cost, route.busy, route.duration = hop_cost, busy, busy
    route.warp = beyond(warp + max(clock - closes, 0.0), 0.0)

    latest, warp, rise = closes, 0.0, 0.0 if size == 0 else -math.inf
    ahead.latest, ahead.warp_after = latest, warp
    here = ahead.previous
    while here != anchor:
        visit = visits[unsigned(here)]
        node = nodes[unsigned(visit.node)]
        opens, shuts, stay = node.earliest, node.latest, node.service
        visit.rise_after = rise = max(rise, visit.gain)
        if flags is not None and not is_client(walk, here):
            opens, shuts, stay, rise = visit.ready - reload, math.inf, reload, -math.inf
        latest -= visit.hop_minutes + stay
        warp += max(opens - latest, 0.0)
        latest = min(max(latest, opens), shuts)
        visit.latest, visit.warp_after = latest, warp
        here = visit.previous
    ahead.rise_after = max(rise, 0.0)
    if tables.counts_waits:
        route.duration += _sweep_waits(tables, walk, anchor)
    if tables.counts_running:
        sweep_running(tables, walk, slot)


@inner
def _mark_trips(tables: LookupTables, walk: Walk, slot: int) -> None:
    """Note at the start of each trip its depot, and when its goods are ready."""
    rules = tables.network.rules
    drop_empty_trips(walk, slot)
    stops, here, first = walk.stops[: list_stops(walk, slot)], anchor_of(walk, slot), 0
    while first <= len(stops):
        visit, end = walk.visits[here], trip_end(rules, stops, first)
        visit.node = walk.routes[slot].depot
        visit.ready = goods_ready(rules, stops[first:end])  # type: ignore[arg-type]
        if end < len(stops):
            here = walk.visits[stops[end - 1]].next
        first = end + 1


@inlined
def latest_departure(tables: LookupTables, depot: int) -> float:
    """A truck that leaves then, and warps back where it is late, waits no more than it must."""
    return math.inf if tables.network.just_in_time else tables.network.nodes[depot].earliest


@inner
def _sweep_waits(tables: LookupTables, walk: Walk, anchor: int) -> float:
    """The waits of a single trip that no departure avoids (Vidal et al. 2013)."""
    nodes, visits = tables.network.nodes, walk.visits
    end = visit = visits[anchor]
    clock, waits = latest_departure(tables, visit.node), 0.0
    while True:
        visit.leaves_late, visit.waits_before = clock, waits
        if visit.next == anchor:
            break
        node = nodes[visit.next]
        clock += visit.hop_minutes
        waits += max(node.earliest - clock, 0.0)
        clock = min(max(clock, node.earliest), node.latest) + node.service
        visit = visits[visit.next]
    clock, waits_after, here = -math.inf, 0.0, end.previous
    end.soonest, end.waits_after = clock, waits_after
    while here != anchor:
        visit, node = visits[here], nodes[here]
        clock -= visit.hop_minutes + node.service
        waits_after += max(clock - node.latest, 0.0)
        clock = min(max(clock, node.earliest), node.latest)
        visit.soonest, visit.waits_after = clock, waits_after
        here = visit.previous
    return waits
