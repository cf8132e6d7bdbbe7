"""The first half of an iteration: draw a move, and apply it around a random client."""

import numpy as np

from lrpcc.heuristics.hybrid.engine.archive import EliteArchive, rank_of
from lrpcc.heuristics.hybrid.engine.depot_moves import (
    close_depot,
    near_depot,
    rehome,
    relocate_depot,
    start_route,
    trade_depots,
)
from lrpcc.heuristics.hybrid.engine.layouts import graft, has_route
from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, set_skipped
from lrpcc.heuristics.hybrid.engine.removal import remove_route
from lrpcc.heuristics.hybrid.engine.route_moves import (
    reversal_partner,
    reverse,
    split_route,
    swap_tails,
    tail_partner,
)
from lrpcc.heuristics.hybrid.engine.skips import nearest_served
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.trip_moves import (
    add_reload,
    drop_reload,
    move_trip,
    swap_trips,
    trip_partner,
    trip_start,
)
from lrpcc.heuristics.hybrid.engine.vehicle_moves import change_vehicle
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.heuristics.random_generator import below, uniform
from lrpcc.problem.jit import inner

MOVES = range(16)
(
    STRINGS,
    REMOVE_ROUTE,
    START_ROUTE,
    SPLIT_ROUTE,
    SWAP_TAILS,
    REVERSE,
    REHOME,
    TRADE_DEPOTS,
    RELOCATE_DEPOT,
    CLOSE_DEPOT,
    GRAFT,
    CHANGE_VEHICLE,
    ADD_RELOAD,
    DROP_RELOAD,
    MOVE_TRIP,
    SWAP_TRIPS,
) = MOVES

_WHOLE_REVERSAL_CHANCE = 0.2
_WHOLE_GROUP_CHANCE = 0.7  # that a graft goes on to the end of its group of routes
_GROUP_ROUTES, _PART_ROUTES = 12, 3


@inner
def draw_move(generator: np.ndarray, chances: np.ndarray) -> int:
    left, move = uniform(generator) - chances[0], 0
    while left >= 0 and move < len(chances) - 1:
        move += 1
        left -= chances[move]
    return move


@inner
def apply_move(
    tables: LookupTables,
    walk: Walk,
    archive: EliteArchive,
    move: int,
    seed: int,
    flags: Record | None,
) -> None:
    """Leaves the routes that it changes released. `STRINGS` does nothing here: all end in it."""
    if flags is not None and walk.skipped[seed]:
        if move == START_ROUTE:
            set_skipped(tables, walk, seed, False)
        elif move != GRAFT:
            seed = nearest_served(tables, walk, seed)
            if seed == NONE:
                return
    slot = walk.visits[seed].route
    depot = walk.routes[slot].depot
    if move == REMOVE_ROUTE:
        remove_route(tables, walk, slot)
    elif move == START_ROUTE:
        start_route(tables, walk, seed, near_depot(tables, walk, seed, NONE))
    elif move == SPLIT_ROUTE:
        split_route(tables, walk, seed)
    elif move == SWAP_TAILS:
        partner = tail_partner(tables, walk, seed, flags)
        if partner != NONE:
            swap_tails(tables, walk, seed, partner)
    elif move == REVERSE:
        partner = reversal_partner(tables, walk, seed)
        if partner == NONE or uniform(walk.generator) < _WHOLE_REVERSAL_CHANCE:
            partner = anchor_of(walk, slot)
            seed = walk.visits[partner].previous
        reverse(tables, walk, seed, partner)
    elif move == REHOME:
        rehome(tables, walk, slot, near_depot(tables, walk, seed, depot))
    elif move == TRADE_DEPOTS:
        trade_depots(tables, walk, slot, near_depot(tables, walk, seed, depot))
    elif move == RELOCATE_DEPOT:
        relocate_depot(tables, walk, depot, near_depot(tables, walk, seed, depot))
    elif move == CLOSE_DEPOT:
        close_depot(tables, walk, depot)
    elif move == GRAFT and archive.size[0]:
        _graft_from_front(tables, walk, archive, seed)
    elif move == CHANGE_VEHICLE:
        step = 1 + below(walk.generator, len(walk.in_use) - 1)
        change_vehicle(tables, walk, slot, (walk.routes[slot].vehicle + step) % len(walk.in_use))
    elif flags is not None and move >= ADD_RELOAD:
        _apply_trip_move(tables, walk, move, seed)


@inner
def _apply_trip_move(tables: LookupTables, walk: Walk, move: int, seed: int) -> None:
    if move == ADD_RELOAD:
        add_reload(tables, walk, seed)
    elif move == DROP_RELOAD:
        drop_reload(tables, walk, seed)
    else:
        start = trip_start(walk, seed)
        other, either_way = trip_partner(walk, start), uniform(walk.generator) < 0.5
        if other != NONE and move == MOVE_TRIP:
            move_trip(tables, walk, start, other, either_way)
        elif other != NONE:
            swap_trips(tables, walk, start, other, either_way)


@inner
def _graft_from_front(tables: LookupTables, walk: Walk, archive: EliteArchive, seed: int) -> None:
    """The donor is mostly a plan of about the same cost, but may be any."""
    size = archive.size[0]
    reach = 1 + int(size ** uniform(walk.generator))
    rank = rank_of(archive, walk.totals.cost + walk.totals.fees)
    low, high = max(0, rank - 1 - reach), min(size, rank + reach)
    donor = archive.layouts[archive.points[low + below(walk.generator, high - low)].row]
    first, clients = len(walk.depots), len(walk.routes) - 1
    for step in range(clients):
        client = first + (seed - first + step) % clients
        if not has_route(walk, donor, client):
            whole = uniform(walk.generator) < _WHOLE_GROUP_CHANCE
            most = _GROUP_ROUTES if whole else 1 + below(walk.generator, _PART_ROUTES)
            graft(tables, walk, donor, client, most)
            return
