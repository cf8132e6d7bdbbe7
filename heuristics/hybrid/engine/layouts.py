"""A plan at rest: one small record for each node, which names its route and its successor."""

import numpy as np

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, release
from lrpcc.heuristics.hybrid.engine.rings import is_barred, link, open_route, unlink
from lrpcc.heuristics.hybrid.engine.scoring import settle
from lrpcc.heuristics.hybrid.engine.tables import Tables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Walk
from lrpcc.problem.jit import inner, wide

# `first` is the first client of the route. Every field is `NONE` for a node on no route.
LINK = np.dtype([(name, "i2") for name in ("first", "next", "depot", "vehicle")])


@inner
def store(walk: Walk, layout: np.ndarray) -> None:
    """Write the walk's plan, which must serve every client."""
    for depot in range(len(walk.depots)):
        entry = layout[depot]
        entry.first = entry.next = entry.depot = entry.vehicle = NONE
    for slot in range(walk.state.slots):
        route, anchor = walk.routes[slot], anchor_of(walk, slot)
        first = client = walk.visits[anchor].next
        while client != anchor:
            entry, client = layout[client], walk.visits[client].next
            entry.first, entry.next = first, NONE if client == anchor else client
            entry.depot, entry.vehicle = route.depot, route.vehicle


@inner
def load(tables: Tables, walk: Walk, layout: np.ndarray) -> None:
    """Fill an empty walk. Clients with no route, or one from a barred depot, count as removed."""
    for client in range(len(walk.depots), len(layout)):
        entry = layout[client]
        if entry.first == NONE or is_barred(walk.depots[entry.depot]):
            walk.removed[walk.state.removed] = client
            walk.state.removed += 1
        elif entry.first == client:
            settle(tables, walk, _copy_route(tables, walk, layout, client), wide(entry.vehicle))


@inner
def graft(tables: Tables, walk: Walk, donor: np.ndarray, seed: int, most_routes: int) -> None:
    """Copy the donor's route of the seed; then its routes of the clients left behind, and so on.

    If that ends within `most_routes`, one group of routes has been exchanged for another that
    serves the same clients, and the rest of the plan is as it was.
    """
    client = seed
    walk.state.stamp += 1  # marks the routes that are copies
    for _ in range(most_routes):
        if client == NONE or is_barred(walk.depots[donor[client].depot]):
            return
        walk.stamps[_copy_route(tables, walk, donor, client)] = walk.state.stamp
        client = NONE
        for index in range(walk.state.touched):
            slot = walk.touched[index]
            first = walk.visits[anchor_of(walk, slot)].next
            if walk.stamps[slot] != walk.state.stamp and first != anchor_of(walk, slot):
                client = first


@inner
def has_route(walk: Walk, layout: np.ndarray, client: int) -> bool:
    """Whether the client's route is the same in the walk and in the layout."""
    slot = walk.visits[client].route
    here, theirs = walk.visits[anchor_of(walk, slot)].next, wide(layout[client].first)
    while here == theirs:
        here, theirs = walk.visits[here].next, wide(layout[here].next)
    ended = theirs == NONE and here == anchor_of(walk, slot)
    return ended and layout[client].depot == walk.routes[slot].depot


@inner
def _copy_route(tables: Tables, walk: Walk, layout: np.ndarray, client: int) -> int:
    """Add the layout's route of this client, taking its clients from wherever they are."""
    slot = open_route(tables, walk, wide(layout[client].depot))
    after, here = anchor_of(walk, slot), wide(layout[client].first)
    while here != NONE:
        if walk.visits[here].route != NONE:
            release(tables, walk, walk.visits[here].route)
            unlink(walk.visits, here)
        link(walk.visits, here, after)
        after, here = here, wide(layout[here].next)
    return slot
