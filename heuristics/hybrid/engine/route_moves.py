"""Moves of long stretches, which removing short strings cannot make."""

import math

import numpy as np

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, beyond, release
from lrpcc.heuristics.hybrid.engine.rings import is_client, move_behind, open_route
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.heuristics.random_generator import uniform
from lrpcc.problem.jit import inner
from lrpcc.problem.rules.mixing import may_mix

_PARTNERS = 20
_PARTNER_BLINK = 0.2


@inner
def swap_tails(tables: LookupTables, walk: Walk, first: int, second: int) -> None:
    """Exchange what follows two visits of different routes."""
    visits = walk.visits
    release(tables, walk, visits[first].route)
    release(tables, walk, visits[second].route)
    first_tail, second_tail = visits[first].next, visits[second].next
    first_end, second_end = (
        anchor_of(walk, visits[first].route),
        anchor_of(walk, visits[second].route),
    )
    move_stretch(visits, first_tail, first_end, second)
    move_stretch(visits, second_tail, second_end, first)


@inner
def split_route(tables: LookupTables, walk: Walk, client: int) -> None:
    """Make what follows the client a route of its own."""
    depot = walk.routes[walk.visits[client].route].depot
    swap_tails(tables, walk, client, anchor_of(walk, open_route(tables, walk, depot)))


@inner
def move_stretch(visits: np.ndarray, here: int, end: int, after: int) -> None:
    while here != end:
        ahead = visits[here].next
        move_behind(visits, here, after)
        here, after = ahead, here


@inner
def tail_partner(tables: LookupTables, walk: Walk, client: int, flags: Record | None) -> int:
    """A visit of a near route whose tail suits the client, or `NONE`."""
    visit, best, least = walk.visits[client], NONE, math.inf
    kinds, screens = walk.routes[visit.route].kinds, True
    if flags is not None:
        screens = flags.screens_mixing
    for rank in range(1, min(_PARTNERS, tables.neighbours.shape[1])):
        near = walk.visits[tables.neighbours[client, rank]]
        if (
            near.route == NONE
            or near.route == visit.route
            or uniform(walk.generator) < _PARTNER_BLINK
        ):
            continue
        if not screens or may_mix(tables.network, kinds | walk.routes[near.route].kinds):
            other = walk.visits[near.previous]
            estimate = _joined(tables, walk, visit, other, flags)
            estimate += _joined(tables, walk, other, visit, flags)
            if estimate < least:
                best, least = near.previous, estimate
    return best


@inner
def _joined(
    tables: LookupTables, walk: Walk, head: Record, cut: Record, flags: Record | None
) -> float:
    """Roughly what it adds to follow the visit `head` by what now follows `cut`."""
    tail, donor = walk.visits[cut.next], walk.routes[cut.route]
    hop = tables.hops_from[head.node, tail.node]
    warp = max(head.leaves + hop.minutes - tail.latest, 0.0)
    deliveries, route = head.delivered + donor.deliveries - cut.delivered, walk.routes[head.route]
    payload = route.payload
    if flags is not None or tables.per_arc:
        payload = tables.network.vehicles[route.vehicle].payload
    if flags is not None and donor.trips > 1:
        last = cut
        while is_client(walk, last.next):
            last = walk.visits[last.next]
        deliveries += last.delivered - donor.deliveries
    overload = beyond(deliveries + max(head.gain, 0.0), payload)
    return hop.cost - head.hop_cost + walk.prices.delay * warp + walk.prices.overload * overload


@inner
def reverse(tables: LookupTables, walk: Walk, first: int, second: int) -> None:
    """Reverse what lies after one visit of a route, up to and with another, in either order."""
    visits, slot = walk.visits, walk.visits[first].route
    release(tables, walk, slot)
    start = anchor_of(walk, slot)
    while start != first and start != second:
        start = visits[start].next
    last, pivot = first + second - start, visits[start].next
    while start != last and visits[start].next != last:
        move_behind(visits, visits[pivot].next, start)


@inner
def reversal_partner(tables: LookupTables, walk: Walk, client: int) -> int:
    """A near client of the same route that is not next to this one, or `NONE`."""
    visit = walk.visits[client]
    for rank in range(1, min(_PARTNERS, tables.neighbours.shape[1])):
        near = tables.neighbours[client, rank]
        apart = near != visit.next and near != visit.previous
        if apart and walk.visits[near].route == visit.route and uniform(walk.generator) < 0.5:
            return near
    return NONE
