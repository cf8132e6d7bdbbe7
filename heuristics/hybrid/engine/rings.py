"""Changing the order of visits. A changed route stays released until it is settled."""

import math

import numpy as np

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, release
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.problem.jit import inlined, inner
from lrpcc.problem.network import RELOAD


@inlined
def is_client(walk: Walk, visit: int) -> bool:
    """Or else it is a reload or an anchor."""
    return visit < len(walk.skipped)


@inner
def link(visits: np.ndarray, client: int, after: int) -> None:
    """Put a client that is on no route behind the visit `after`."""
    visit, before = visits[client], visits[after]
    visit.previous, visit.next, visit.route = after, before.next, before.route
    visits[before.next].previous = client
    before.next = client


@inner
def unlink(visits: np.ndarray, client: int) -> None:
    visit = visits[client]
    visits[visit.previous].next, visits[visit.next].previous = visit.next, visit.previous
    visit.route = NONE


@inner
def move_behind(visits: np.ndarray, client: int, after: int) -> None:
    unlink(visits, client)
    link(visits, client, after)


@inner
def remove(walk: Walk, client: int) -> None:
    """Take a visit off its released route; a client is to be inserted again."""
    unlink(walk.visits, client)
    if is_client(walk, client):
        walk.removed[walk.state.removed] = client
        walk.state.removed += 1


@inner
def link_reload(walk: Walk, after: int) -> int:
    """Put a reload behind the visit `after`, and return it."""
    reload = len(walk.skipped)
    while walk.visits[reload].route != NONE:
        reload += 1
    link(walk.visits, reload, after)
    return reload


@inner
def drop_empty_trips(walk: Walk, slot: int) -> None:
    anchor = anchor_of(walk, slot)
    here = walk.visits[anchor].next
    while here != anchor:
        visit = walk.visits[here]
        if not is_client(walk, here) and not is_client(walk, max(visit.previous, visit.next)):
            unlink(walk.visits, here)
        here = visit.next


@inner
def open_route(tables: LookupTables, walk: Walk, depot: int) -> int:
    """The slot of a new route, empty and released."""
    slot = 0
    while walk.visits[anchor_of(walk, slot)].next != anchor_of(walk, slot):
        slot += 1
    walk.state.slots = max(walk.state.slots, slot + 1)
    release(tables, walk, slot)
    walk.routes[slot].depot, walk.routes[slot].vehicle = depot, NONE
    return slot


@inner
def is_barred(depot: Record) -> bool:
    return depot.charge == math.inf


@inner
def list_stops(walk: Walk, slot: int) -> int:
    """Write the route's stops at the start of `walk.stops`, and return their number."""
    anchor = anchor_of(walk, slot)
    position, here = 0, walk.visits[anchor].next
    while here != anchor:
        walk.stops[position] = here if is_client(walk, here) else RELOAD
        position, here = position + 1, walk.visits[here].next
    return position
