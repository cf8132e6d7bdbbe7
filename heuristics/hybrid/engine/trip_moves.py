"""Moves of reloads and of whole trips. Settling drops the trips that they leave empty."""

import math

from lrpcc.heuristics.hybrid.engine.ledger import release
from lrpcc.heuristics.hybrid.engine.rings import is_client, link_reload, unlink
from lrpcc.heuristics.hybrid.engine.route_moves import move_stretch, swap_tails
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Walk
from lrpcc.heuristics.random_generator import below
from lrpcc.problem.jit import inner

_DRAWS = 4


@inner
def trip_start(walk: Walk, here: int) -> int:
    """The depot visit that begins this client's trip."""
    while is_client(walk, here):
        here = walk.visits[here].previous
    return here


@inner
def add_reload(tables: LookupTables, walk: Walk, client: int) -> None:
    """End the trip after this client."""
    release(tables, walk, walk.visits[client].route)
    link_reload(walk, client)


@inner
def drop_reload(tables: LookupTables, walk: Walk, client: int) -> None:
    """Join the client's trip to the one before it, or the first trip to the second."""
    slot, start = walk.visits[client].route, trip_start(walk, client)
    if walk.routes[slot].trips > 1:
        release(tables, walk, slot)
        is_first = start >= len(walk.visits) - len(walk.routes)
        unlink(walk.visits, walk.visits[start].end if is_first else start)


@inner
def trip_partner(walk: Walk, start: int) -> int:
    """The start of another trip, likelier if it leaves at about the same time; or `NONE`."""
    best, least = NONE, math.inf
    for _ in range(1 + below(walk.generator, _DRAWS)):
        client = len(walk.depots) + below(walk.generator, len(walk.routes) - 1)
        if walk.visits[client].route != NONE:
            other = trip_start(walk, client)
            apart = abs(walk.visits[other].leaves - walk.visits[start].leaves)
            if other != start and apart < least:
                best, least = other, apart
    return best


@inner
def move_trip(tables: LookupTables, walk: Walk, start: int, other: int, behind: bool) -> None:
    """Put one trip before another, or `behind` it, on that one's truck."""
    visits = walk.visits
    release(tables, walk, visits[start].route)
    release(tables, walk, visits[other].route)
    first, end = visits[start].next, visits[start].end
    if behind:
        other = link_reload(walk, visits[visits[other].end].previous)
    else:
        link_reload(walk, other)
    move_stretch(visits, first, end, other)


@inner
def swap_trips(tables: LookupTables, walk: Walk, start: int, other: int, to_end: bool) -> None:
    """Exchange two trips; `to_end`, with the rest of their shifts."""
    visits = walk.visits
    if to_end and visits[start].route != visits[other].route:
        swap_tails(tables, walk, start, other)
        return
    release(tables, walk, visits[start].route)
    release(tables, walk, visits[other].route)
    first, others_first = visits[start].next, visits[other].next
    move_stretch(visits, first, visits[start].end, other)
    move_stretch(visits, others_first, visits[other].end, start)
