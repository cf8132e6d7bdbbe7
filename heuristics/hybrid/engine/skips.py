"""Optional orders in the ruin: skipped clients get another chance."""

from lrpcc.heuristics.hybrid.engine.ledger import set_skipped
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.heuristics.random_generator import below
from lrpcc.problem.jit import inner

_REACH = 4  # neighbours looked at, for each that is wanted


@inner
def reconsider_skipped(
    tables: LookupTables, walk: Walk, seed: int, most: int, flags: Record | None
) -> None:
    """Count some of the skipped clients nearest to the seed as removed."""
    if flags is None or not flags.has_optional:
        return
    wanted = 1 + below(walk.generator, most)
    for rank in range(min(_REACH * wanted, tables.neighbours.shape[1])):
        client = tables.neighbours[seed, rank]
        if walk.skipped[client] and wanted:
            set_skipped(tables, walk, client, False)
            walk.removed[walk.state.removed] = client
            walk.state.removed += 1
            wanted -= 1


@inner
def nearest_served(tables: LookupTables, walk: Walk, seed: int) -> int:
    """The seed, or else its nearest neighbour that is on a route, or `NONE`."""
    for rank in range(tables.neighbours.shape[1]):
        if walk.visits[tables.neighbours[seed, rank]].route != NONE:
            return tables.neighbours[seed, rank]
    return NONE
