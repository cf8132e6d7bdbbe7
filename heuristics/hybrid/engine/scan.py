"""Estimates every place for a client in constant time, and keeps the best on a shortlist."""

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, beyond, depot_surcharge
from lrpcc.heuristics.hybrid.engine.running_costs import running_value
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.trip_terms import TripTerms, trip_terms
from lrpcc.heuristics.hybrid.engine.walk import (
    NO_RELOAD,
    NONE,
    RELOAD_AFTER,
    RELOAD_BEFORE,
    Record,
    Walk,
    unsigned,
)
from lrpcc.heuristics.random_generator import uniform
from lrpcc.problem.jit import inlined, inner
from lrpcc.problem.rules.mixing import may_mix
from lrpcc.problem.rules.timing import opening_hours

_FEWEST_NEAR, _MOST_NEAR = 6, 40  # clients whose routes are scanned
_REACH = 1.5  # a place beside a neighbour seldom costs less than so many hops to it
_FEW_ROUTES, _WIDE_CHANCE = 4, 0.02  # when all routes are scanned


@inner
def scan_routes(tables: LookupTables, walk: Walk, client: int, flags: Record | None) -> None:
    """Fill the shortlist from the routes that lack the present stamp.

    A good place found early rules out the rest. So first come the routes that this iteration has
    touched, which have room; then those of the nearest clients, while these are nearer than the
    best place is dear; and now and then all others.
    """
    state, node, prices = walk.state, tables.network.nodes[client], walk.prices
    neighbours, hops = tables.neighbours[client], tables.hops_from[client]
    everywhere = state.slots <= _FEW_ROUTES or uniform(walk.generator) < _WIDE_CHANCE
    rank, near = 0, min(_MOST_NEAR, len(neighbours)) - 1
    touched, others = state.touched, state.slots if everywhere else 0
    while rank < near or touched or others:
        if touched:
            touched -= 1
            slot = walk.touched[state.touched - 1 - touched]
        elif rank < near:
            rank += 1
            neighbour = unsigned(neighbours[unsigned(rank)])
            slot = walk.visits[neighbour].route
            if rank > _FEWEST_NEAR and _REACH * hops[neighbour].cost > walk.shortlist[0].estimate:
                near = 0
        else:
            slot = others = others - 1
        if slot == NONE or walk.stamps[slot] >= state.stamp:
            continue
        walk.stamps[slot] = state.stamp
        route, start = walk.routes[slot], anchor_of(walk, slot)
        if route.length == 0:
            continue
        if flags is None and not may_mix(tables.network, route.kinds | 1 << node.cargo):
            continue
        at_depot = depot_surcharge(walk.depots[route.depot], node, prices)
        for _ in range(route.trips):
            terms = trip_terms(tables, walk, client, (slot, start), at_depot, flags)
            if terms.least < walk.shortlist[-1].estimate:
                _scan_trip(tables, walk, client, start, terms, flags)
            if flags is not None:
                start = walk.visits[start].end
        if flags is not None and flags.has_trips:
            terms = trip_terms(tables, walk, client, (slot, NONE), at_depot, flags)
            _scan_own_trips(tables, walk, client, slot, terms)


@inlined
def _scan_trip(
    tables: LookupTables,
    walk: Walk,
    client: int,
    after: int,
    terms: TripTerms,
    flags: Record | None,
) -> None:
    """The places from the depot visit `after` to the trip's end."""
    visits, nodes, visit = walk.visits, tables.network.nodes, walk.visits[after]
    node, route = nodes[client], walk.routes[visit.route]
    hops_in, hops_out = tables.hops_to[client], tables.hops_from[client]
    prices, bar, least = walk.prices, walk.shortlist[-1].estimate, terms.least
    # Outside these times, the delay alone costs more than the shortlist's last place.
    leeway = route.warp + (bar - least) / prices.delay
    too_early, too_late = node.earliest + node.service - leeway, node.latest + leeway
    leaves, warp_before, is_held = visit.leaves, visit.warp_before, False
    if flags is not None and tables.ready[client] > leaves:
        leaves, is_held = tables.ready[client], True  # the trip waits for the client's goods
    while leaves <= too_late:
        ahead = visits[unsigned(visit.next)]
        if ahead.latest >= too_early:
            hop_in, hop_out = hops_in[unsigned(visit.node)], hops_out[unsigned(ahead.node)]
            detour = hop_in.cost + hop_out.cost - visit.hop_cost
            if least + terms.hop_rate * detour < bar:
                warp = warp_through(leaves + hop_in.minutes, node, hop_out.minutes, ahead.latest)
                warp = beyond(warp_before + warp + ahead.warp_after, 0.0)
                estimate = terms.hop_rate * detour + prices.delay * (warp - route.warp)
                if least + estimate < bar:
                    estimate += _further_value(tables, walk, node, visit, (hop_in, hop_out), terms)
                    if estimate < bar:
                        where = after, NO_RELOAD, terms.vehicle
                        bar = _enlist(walk, where, estimate, detour, warp)
        after = visit.next
        if after >= len(nodes):
            break
        if flags is not None and is_held:
            arrival, stop = leaves + visit.hop_minutes, nodes[after]
            warp_before += max(arrival - stop.latest, 0.0)
            leaves = min(max(arrival, stop.earliest), stop.latest) + stop.service
        else:
            leaves, warp_before = ahead.leaves, ahead.warp_before
        visit = ahead


@inlined
def _further_value(
    tables: LookupTables,
    walk: Walk,
    node: Record,
    visit: Record,
    hops: tuple[Record, Record],
    terms: TripTerms,
) -> float:
    """All that a place adds beside its detour and its warp."""
    route, minutes = walk.routes[visit.route], (hops[0].minutes, hops[1].minutes)
    rise = max(visit.rise_before + node.delivery, visit.rise_after + node.pickup)
    value = terms.base + walk.prices.overload * beyond(terms.deliveries + rise, terms.payload)
    duration = route.busy + minutes[0] + node.service + minutes[1] - visit.hop_minutes
    overtime = max(duration - terms.max_duration - route.overtime, 0.0)
    if tables.counts_waits:
        duration += _waits_through(visit, node, walk.visits[unsigned(visit.next)], minutes)
        overtime = beyond(duration, terms.max_duration) - route.overtime
    if tables.counts_running:
        value += running_value(tables, walk, node, visit, hops, duration)
    return value + walk.prices.delay * overtime


@inner
def _scan_own_trips(
    tables: LookupTables, walk: Walk, client: int, slot: int, terms: TripTerms
) -> None:
    """The client on a trip of its own: before the first trip of a shift, and after each."""
    visits, node, route = walk.visits, tables.network.nodes[client], walk.routes[slot]
    out, back = tables.hops_to[client, route.depot], tables.hops_from[client, route.depot]
    reload, detour = tables.fleet[route.vehicle].reload_min, out.cost + back.cost
    duration = route.busy + reload + out.minutes + node.service + back.minutes
    least = terms.least + terms.hop_rate * detour
    least += walk.prices.delay * max(duration - terms.max_duration - route.overtime, 0.0)
    after, side = anchor_of(walk, slot), RELOAD_AFTER
    end = visits[after]
    free, warp_before = opening_hours(tables.network, route.depot, route.vehicle)[0], 0.0
    latest = visits[end.next].latest - end.hop_minutes
    warp_after = visits[end.next].warp_after + max(end.ready - latest, 0.0)
    latest = max(latest, end.ready) - reload
    for _ in range(route.trips + 1):
        if least >= walk.shortlist[-1].estimate:
            return
        arrival = max(free, tables.ready[client]) + out.minutes
        warp = warp_before + warp_through(arrival, node, back.minutes, latest) + warp_after
        warp = beyond(warp, 0.0)
        estimate = least + walk.prices.delay * (warp - route.warp)
        if estimate < walk.shortlist[-1].estimate:
            _enlist(walk, (after, side, terms.vehicle), estimate, detour, warp)
        end = visits[end.end]
        after, side, last = end.previous, RELOAD_BEFORE, visits[end.previous]
        free, warp_before = last.leaves + last.hop_minutes + reload, last.warp_before
        latest, warp_after = end.latest, end.warp_after


@inlined
def warp_through(arrival: float, node: Record, onward: float, latest: float) -> float:
    """The warp at a node, and at the visit `onward` minutes on that must be reached by `latest`."""
    leaves = min(max(arrival, node.earliest), node.latest) + node.service
    return max(arrival - node.latest, 0.0) + max(leaves + onward - latest, 0.0)


@inlined
def _waits_through(visit: Record, node: Record, ahead: Record, hops: tuple[float, float]) -> float:
    """The trip's unavoidable waits with `node` put in, given the minutes of the two new hops."""
    arrival = visit.leaves_late + hops[0]
    leaves = min(max(arrival, node.earliest), node.latest) + node.service
    waits = max(node.earliest - arrival, 0.0) + max(ahead.soonest - leaves - hops[1], 0.0)
    return visit.waits_before + waits + ahead.waits_after


@inlined
def _enlist(
    walk: Walk, where: tuple[int, int, int], estimate: float, detour: float, warp: float
) -> float:
    """Returns the estimate that the next place has to beat."""
    shortlist = walk.shortlist
    # A blink now and then keeps the greedy choice from always being the same.
    if uniform(walk.generator) >= walk.state.blink:
        index = len(shortlist) - 1
        while index > 0 and shortlist[index - 1].estimate > estimate:
            shortlist[index] = shortlist[index - 1]
            index -= 1
        place = shortlist[index]
        place.after, place.reload, place.vehicle = where
        place.estimate, place.detour, place.warp = estimate, detour, warp
    return shortlist[-1].estimate
