"""A client alone on a new route."""

import math

from lrpcc.heuristics.hybrid.engine.ledger import beyond, depot_surcharge
from lrpcc.heuristics.hybrid.engine.rings import is_barred
from lrpcc.heuristics.hybrid.engine.scan import warp_through
from lrpcc.heuristics.hybrid.engine.scoring import TrialRoute, score_by_arcs, score_by_evaluator
from lrpcc.heuristics.hybrid.engine.sweeps import latest_departure
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NO_RELOAD, NONE, Placement, Record, Walk
from lrpcc.problem.jit import inlined


@inlined
def on_new_route(
    tables: LookupTables, walk: Walk, client: int, bar: float, flags: Record | None
) -> Placement:
    """From the depot where that adds least. Its value is infinite if it cannot be below the bar."""
    node, prices, none = tables.network.nodes[client], walk.prices, NONE
    best, least, at_best = NONE, math.inf, 0.0
    for rank in range(len(walk.depots)):
        number = tables.near_depots[client, rank]
        depot, single = walk.depots[number], tables.singles[client, number]
        if single.cost >= least:
            break
        if is_barred(depot):
            continue
        at_depot = depot_surcharge(depot, node, prices) + (0.0 if depot.routes else depot.charge)
        estimate = single.cost + prices.damage * single.damage + at_depot
        if flags is not None and not _has_vehicle(tables, walk, number):
            estimate += tables.forbidden
        if estimate < least:
            best, least, at_best = number, estimate, at_depot
    if flags is not None and least >= bar:
        return Placement(none, NO_RELOAD, best, none, math.inf, 0.0, 0.0, False)
    single = tables.singles[client, best]
    vehicle = single.vehicle
    if vehicle != NONE and walk.in_use[vehicle] < tables.network.vehicles[vehicle].count:
        return Placement(none, NO_RELOAD, best, vehicle, least, single.cost, single.damage, False)

    # The route breaks a rule, or its cheapest vehicle is taken.
    home = tables.network.nodes[best]
    out, back = tables.hops_to[client, best], tables.hops_from[client, best]
    arrival = max(home.earliest, tables.ready[client]) + out.minutes
    warp = beyond(warp_through(arrival, node, back.minutes, home.latest), 0.0)
    duration = out.minutes + node.service + back.minutes
    if flags is not None:
        duration += max(node.earliest - latest_departure(tables, best) - out.minutes, 0.0)
        warp = warp if tables.per_arc else 0.0
    walk.stops[0], walk.peaks[0] = client, max(node.delivery, node.pickup)
    trial = TrialRoute(best, 1, 1, out.cost + back.cost, duration, none, none)
    if tables.per_arc:
        score = score_by_arcs(tables, walk, trial, flags)
    else:
        score = score_by_evaluator(tables, walk, trial, flags)
    value = at_best + prices.delay * warp + score.value
    return Placement(none, NO_RELOAD, best, score.vehicle, value, score.cost, score.damage, False)


@inlined
def _has_vehicle(tables: LookupTables, walk: Walk, depot: int) -> bool:
    """Whether one that may work from there is free."""
    is_based = tables.network.rules.vehicle_depots  # type: ignore[union-attr]
    for vehicle in range(len(walk.in_use)):
        if (
            is_based[vehicle, depot]
            and walk.in_use[vehicle] < tables.network.vehicles[vehicle].count
        ):
            return True
    return False
