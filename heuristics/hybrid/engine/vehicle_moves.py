"""Moves that give a route another type of vehicle, for the strings that follow to fit it to."""

from lrpcc.heuristics.hybrid.engine.ledger import release
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Walk
from lrpcc.heuristics.random_generator import below
from lrpcc.problem.jit import inner


@inner
def change_vehicle(tables: LookupTables, walk: Walk, slot: int, vehicle: int) -> None:
    """If none of that type is left, a route that has one gets this route's in exchange."""
    route, partner, seen = walk.routes[slot], NONE, 0
    if walk.in_use[vehicle] >= tables.network.vehicles[vehicle].count:
        for other in range(walk.state.slots):
            if walk.routes[other].vehicle == vehicle:
                seen += 1
                partner = other if below(walk.generator, seen) == 0 else partner
        if partner == NONE:
            return
        release(tables, walk, partner)
        walk.routes[partner].vehicle = route.vehicle
    release(tables, walk, slot)
    route.vehicle, walk.state.keeps_vehicles = vehicle, 1
