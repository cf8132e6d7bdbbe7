"""Optional orders in the ruin: skipped clients get another chance."""

from lrpcc.heuristics.hybrid.engine.ledger import set_skipped
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Walk
from lrpcc.problem.jit import inner

_REACH = 4  # neighbours looked at, for each that is wanted


@inner
def reconsider_skipped(tables: LookupTables, walk: Walk, seed: int, most: int) -> None:
    """Count the skipped clients nearest to the seed as removed."""
    for rank in range(min(_REACH * most, tables.neighbours.shape[1])):
        client = tables.neighbours[seed, rank]
        if walk.skipped[client] and most:
            set_skipped(tables, walk, client, False)
            walk.removed[walk.state.removed] = client
            walk.state.removed += 1
            most -= 1


@inner
def nearest_served(tables: LookupTables, walk: Walk, seed: int) -> int:
    """The seed, or else its nearest neighbour that is on a route, or `NONE`."""
    for rank in range(tables.neighbours.shape[1]):
        if walk.visits[tables.neighbours[seed, rank]].route != NONE:
            return tables.neighbours[seed, rank]
    return NONE
