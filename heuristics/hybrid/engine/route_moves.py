"""Moves of long stretches, which removing short strings cannot make."""

import math

import numpy as np

from lrpcc.heuristics.hybrid.engine.dice import uniform
from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, beyond, release
from lrpcc.heuristics.hybrid.engine.rings import move_behind, open_route
from lrpcc.heuristics.hybrid.engine.tables import Tables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.problem.jit import inner
from lrpcc.problem.rules.mixing import may_mix

_PARTNERS = 20
_PARTNER_BLINK = 0.2


@inner
def swap_tails(tables: Tables, walk: Walk, first: int, second: int) -> None:
    """Exchange what follows two visits of different routes."""
    visits = walk.visits
    release(tables, walk, visits[first].route)
    release(tables, walk, visits[second].route)
    first_tail, second_tail = visits[first].next, visits[second].next
    first_end, second_end = (
        anchor_of(walk, visits[first].route),
        anchor_of(walk, visits[second].route),
    )
    _move_stretch(visits, first_tail, first_end, second)
    _move_stretch(visits, second_tail, second_end, first)


@inner
def split_route(tables: Tables, walk: Walk, client: int) -> None:
    """Make what follows the client a route of its own."""
    depot = walk.routes[walk.visits[client].route].depot
    swap_tails(tables, walk, client, anchor_of(walk, open_route(tables, walk, depot)))


@inner
def _move_stretch(visits: np.ndarray, here: int, end: int, after: int) -> None:
    while here != end:
        ahead = visits[here].next
        move_behind(visits, here, after)
        here, after = ahead, here


@inner
def tail_partner(tables: Tables, walk: Walk, client: int) -> int:
    """A visit of a near route whose tail suits the client, or `NONE`."""
    visit, best, least = walk.visits[client], NONE, math.inf
    kinds = walk.routes[visit.route].kinds
    for rank in range(1, min(_PARTNERS, tables.neighbours.shape[1])):
        near = walk.visits[tables.neighbours[client, rank]]
        if near.route == visit.route or uniform(walk.dice) < _PARTNER_BLINK:
            continue
        if may_mix(tables.network, kinds | walk.routes[near.route].kinds):
            other = walk.visits[near.previous]
            estimate = _joined(tables, walk, visit, other) + _joined(tables, walk, other, visit)
            if estimate < least:
                best, least = near.previous, estimate
    return best


@inner
def _joined(tables: Tables, walk: Walk, head: Record, cut: Record) -> float:
    """Roughly what it adds to follow the visit `head` by what now follows `cut`."""
    tail, donor = walk.visits[cut.next], walk.routes[cut.route]
    hop = tables.hops_from[head.node, tail.node]
    warp = max(head.leaves + hop.minutes - tail.latest, 0.0)
    deliveries = head.delivered + donor.deliveries - cut.delivered
    overload = beyond(deliveries + max(head.gain, 0.0), walk.routes[head.route].payload)
    return hop.cost - head.hop_cost + walk.prices.delay * warp + walk.prices.overload * overload


@inner
def reverse(tables: Tables, walk: Walk, first: int, second: int) -> None:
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
def reversal_partner(tables: Tables, walk: Walk, client: int) -> int:
    """A near client of the same route that is not next to this one, or `NONE`."""
    visit = walk.visits[client]
    for rank in range(1, min(_PARTNERS, tables.neighbours.shape[1])):
        near = tables.neighbours[client, rank]
        apart = near != visit.next and near != visit.previous
        if apart and walk.visits[near].route == visit.route and uniform(walk.dice) < 0.5:
            return near
    return NONE
