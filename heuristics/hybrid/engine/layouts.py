"""A plan at rest: one small record for each node, which names its route and its successor."""

import numpy as np

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, release, set_skipped
from lrpcc.heuristics.hybrid.engine.rings import (
    drop_empty_trips,
    is_barred,
    is_client,
    link,
    link_reload,
    open_route,
    unlink,
)
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.problem.jit import inner, wide

# `first` is the first client of the route, and `reloads` is 1 if a later trip begins with this one.
# Every field is `NONE` for a node on no route, but `first` is `SKIPPED` for one that is left out.
LINK = np.dtype([(name, "i2") for name in ("first", "next", "depot", "vehicle", "reloads")])
SKIPPED = -2


@inner
def store(walk: Walk, layout: np.ndarray) -> None:
    """Write the walk's plan, which must serve or skip every client."""
    for node in range(len(layout)):
        if walk.visits[node].route == NONE:
            entry = layout[node]
            entry.next = entry.depot = entry.vehicle = entry.reloads = NONE
            entry.first = SKIPPED if walk.skipped[node] else NONE
    for slot in range(walk.state.slots):
        route, anchor = walk.routes[slot], anchor_of(walk, slot)
        first = client = walk.visits[anchor].next
        reloads = False
        while client != anchor:
            entry, client = layout[client], walk.visits[client].next
            entry.reloads, reloads = reloads, client != anchor and not is_client(walk, client)
            if reloads:
                client = walk.visits[client].next
            entry.first, entry.next = first, NONE if client == anchor else client
            entry.depot, entry.vehicle = route.depot, route.vehicle


@inner
def load(tables: LookupTables, walk: Walk, layout: np.ndarray, flags: Record | None) -> None:
    """Fill an empty walk with released routes, which keep their vehicles.

    Clients with no route, or one from a barred depot, count as removed.
    """
    walk.state.keeps_vehicles = 1
    for client in range(len(walk.depots), len(layout)):
        entry = layout[client]
        if flags is not None and entry.first == SKIPPED:
            set_skipped(tables, walk, client, True)
        elif entry.first == NONE or is_barred(walk.depots[entry.depot]):
            walk.removed[walk.state.removed] = client
            walk.state.removed += 1
        elif entry.first == client:
            _copy_route(tables, walk, layout, client, flags)


@inner
def graft(tables: LookupTables, walk: Walk, donor: np.ndarray, seed: int, most_routes: int) -> None:
    """Copy the donor's route of the seed; then its routes of the clients left behind, and so on.

    If that ends within `most_routes`, one group of routes has been exchanged for another that
    serves the same clients, and the rest of the plan is as it was.
    """
    client = seed
    walk.state.stamp += 1  # marks the routes that are copies
    for _ in range(most_routes):
        if client == NONE:
            return
        if donor[client].first != SKIPPED and is_barred(walk.depots[donor[client].depot]):
            return
        slot = _copy_route(tables, walk, donor, client, tables.flags)
        if slot != NONE:
            walk.stamps[slot] = walk.state.stamp
        client = NONE
        for index in range(walk.state.touched):
            slot = walk.touched[index]
            first = walk.visits[anchor_of(walk, slot)].next
            if walk.stamps[slot] != walk.state.stamp and first != anchor_of(walk, slot):
                client = first


@inner
def has_route(walk: Walk, layout: np.ndarray, client: int) -> bool:
    """Whether the client's route is the same in the walk and in the layout, or both skip it."""
    slot, theirs = walk.visits[client].route, wide(layout[client].first)
    if slot == NONE:
        return theirs == SKIPPED
    anchor = anchor_of(walk, slot)
    here = walk.visits[anchor].next
    while here == theirs:
        here, theirs = walk.visits[here].next, wide(layout[here].next)
        if theirs != NONE and layout[theirs].reloads:
            here = NONE if here == anchor or is_client(walk, here) else walk.visits[here].next
    return theirs == NONE and here == anchor and layout[client].depot == walk.routes[slot].depot


@inner
def _copy_route(
    tables: LookupTables, walk: Walk, layout: np.ndarray, client: int, flags: Record | None
) -> int:
    """Add the layout's route of this client, taking its clients from wherever they are.

    Returns its slot; or `NONE` if the layout skips the client, as the walk then does.
    """
    if flags is not None and layout[client].first == SKIPPED:
        _take(tables, walk, client, flags)
        set_skipped(tables, walk, client, True)
        return NONE
    slot = open_route(tables, walk, wide(layout[client].depot))
    walk.routes[slot].vehicle = layout[client].vehicle
    after, here = anchor_of(walk, slot), wide(layout[client].first)
    while here != NONE:
        _take(tables, walk, here, flags)
        if flags is not None and layout[here].reloads:
            after = link_reload(walk, after)
        link(walk.visits, here, after)
        after, here = here, wide(layout[here].next)
    return slot


@inner
def _take(tables: LookupTables, walk: Walk, client: int, flags: Record | None) -> None:
    slot = walk.visits[client].route
    if slot != NONE:
        release(tables, walk, slot)
        unlink(walk.visits, client)
    if flags is not None:
        set_skipped(tables, walk, client, False)
        if slot != NONE:
            drop_empty_trips(walk, slot)
