"""Ruin: take clients off their routes."""

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, release
from lrpcc.heuristics.hybrid.engine.rings import is_client, remove
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Walk
from lrpcc.heuristics.random_generator import below, uniform
from lrpcc.problem.jit import inner

_LONGEST_STRING = 12.0
_SPLIT_CHANCE = 0.5


@inner
def remove_strings(tables: LookupTables, walk: Walk, seed: int, mean_removed: float) -> None:
    """Cut one string of clients from each of a few routes near the seed.

    This is the string removal of Christiaens and Vanden Berghe (2020).
    """
    routes = 0
    for vehicle in range(len(walk.in_use)):
        routes += walk.in_use[vehicle]
    longest = min(_LONGEST_STRING, (len(walk.routes) - 1) / max(routes, 1), 1.5 * mean_removed)
    strings = 1 + int(uniform(walk.generator) * max(4 * mean_removed / (1 + longest) - 1, 1.0))
    walk.state.stamp += 1
    for rank in range(tables.neighbours.shape[1]):
        client = tables.neighbours[seed, rank]
        slot = walk.visits[client].route
        if slot == NONE or walk.stamps[slot] == walk.state.stamp:
            continue
        walk.stamps[slot] = walk.state.stamp
        size = walk.routes[slot].length
        length = min(size, 1 + int(uniform(walk.generator) * min(size, longest + 1)))
        spared = 0
        if 1 < length < size and uniform(walk.generator) < _SPLIT_CHANCE:
            spared = 1 + below(walk.generator, size - length)
        release(tables, walk, slot)
        remove_string(walk, client, length, spared)
        strings -= 1
        if strings == 0:
            break


@inner
def remove_string(walk: Walk, client: int, length: int, spared: int) -> None:
    """Of a string of `length + spared` clients that holds this one, spare some in the middle."""
    slot, span = walk.visits[client].route, length + spared
    position, here = 0, walk.visits[anchor_of(walk, slot)].next
    while here != client:
        position, here = position + 1, walk.visits[here].next
    earliest, latest = max(0, position - span + 1), min(position, walk.routes[slot].length - span)
    for _ in range(position - earliest - below(walk.generator, latest - earliest + 1)):
        here = walk.visits[here].previous
    gap = 1 + below(walk.generator, length - 1)
    for index in range(span):
        ahead = walk.visits[here].next
        if is_client(walk, here) and not gap <= index < gap + spared:
            remove(walk, here)
        here = ahead


@inner
def remove_route(tables: LookupTables, walk: Walk, slot: int) -> None:
    release(tables, walk, slot)
    anchor = anchor_of(walk, slot)
    while walk.visits[anchor].next != anchor:
        remove(walk, walk.visits[anchor].next)
