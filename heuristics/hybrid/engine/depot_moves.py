"""Moves that change which depot serves a route, and so which depots are open."""

import math

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, release
from lrpcc.heuristics.hybrid.engine.removal import remove_route
from lrpcc.heuristics.hybrid.engine.rings import is_barred, link, open_route, unlink
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Walk
from lrpcc.heuristics.random_generator import uniform
from lrpcc.problem.jit import inner

_NEAREST_CHANCE = 0.5
_BEST_PARTNER_CHANCE = 0.7
_MOST_DISPLACED = 40  # clients of a depot that one move may insert again


@inner
def near_depot(tables: LookupTables, walk: Walk, client: int, other_than: int) -> int:
    """A depot that is not barred, the nearer the likelier; `other_than` if there is no other."""
    chosen = other_than
    for rank in range(len(walk.depots)):
        depot = tables.near_depots[client, rank]
        if depot != other_than and not is_barred(walk.depots[depot]):
            chosen = depot
            if uniform(walk.generator) < _NEAREST_CHANCE:
                break
    return chosen


@inner
def start_route(tables: LookupTables, walk: Walk, client: int, depot: int) -> None:
    """Give the client a route of its own. Greedy insertion seldom pays for a first client."""
    if walk.visits[client].route != NONE:
        release(tables, walk, walk.visits[client].route)
        unlink(walk.visits, client)
    link(walk.visits, client, anchor_of(walk, open_route(tables, walk, depot)))


@inner
def rehome(tables: LookupTables, walk: Walk, slot: int, depot: int) -> None:
    """Move a route to a depot; half the time, start it where its ring passes nearest."""
    release(tables, walk, slot)
    route = walk.routes[slot]
    route.depot, route.vehicle = depot, NONE
    if route.length < 2 or route.trips > 1 or uniform(walk.generator) < 0.5:
        return
    anchor = anchor_of(walk, slot)
    best = here = walk.visits[anchor].previous
    unlink(walk.visits, anchor)
    least = math.inf
    for _ in range(route.length):
        ahead = walk.visits[here].next
        detour = tables.hops_to[depot, here].cost + tables.hops_from[depot, ahead].cost
        detour -= tables.hops_from[here, ahead].cost
        if detour < least:
            best, least = here, detour
        here = ahead
    link(walk.visits, anchor, best)


@inner
def trade_depots(tables: LookupTables, walk: Walk, slot: int, depot: int) -> None:
    """Move a route to a depot, and the one of that depot that suits it best the other way."""
    home, partner, least = walk.routes[slot].depot, NONE, math.inf
    for other in range(walk.state.slots):
        if other != slot and walk.routes[other].length and walk.routes[other].depot == depot:
            first = walk.visits[anchor_of(walk, other)].next
            extra = tables.singles[first, home].cost - tables.singles[first, depot].cost
            if extra < least and (
                partner == NONE or uniform(walk.generator) < _BEST_PARTNER_CHANCE
            ):
                partner, least = other, extra
    rehome(tables, walk, slot, depot)
    if partner != NONE:
        rehome(tables, walk, partner, home)


@inner
def relocate_depot(tables: LookupTables, walk: Walk, old: int, new: int) -> None:
    """Move every route of one depot to another."""
    for slot in range(walk.state.slots):
        if walk.routes[slot].length and walk.routes[slot].depot == old:
            rehome(tables, walk, slot, new)


@inner
def close_depot(tables: LookupTables, walk: Walk, depot: int) -> None:
    """Remove the clients of a depot, unless they are too many to insert again well."""
    clients = 0
    for slot in range(walk.state.slots):
        if walk.routes[slot].depot == depot:
            clients += walk.routes[slot].length
    if clients <= _MOST_DISPLACED:
        for slot in range(walk.state.slots):
            if walk.routes[slot].length and walk.routes[slot].depot == depot:
                remove_route(tables, walk, slot)
