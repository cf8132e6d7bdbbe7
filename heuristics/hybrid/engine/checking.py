"""The checking mode: every prediction and every running sum must match the evaluator."""

import math

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, breaks_a_rule, value
from lrpcc.heuristics.hybrid.engine.rings import is_client
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Placement, Record, Walk
from lrpcc.problem.evaluator import score_route
from lrpcc.problem.jit import inner
from lrpcc.problem.network import RELOAD


@inner
def check_placement(
    tables: LookupTables, walk: Walk, place: Placement, before: tuple[float, float, float]
) -> None:
    """`before` holds the plan's value, cost and damage before the insertion."""
    totals, prices = walk.totals, walk.prices
    if _differ(totals.cost, before[1] + place.cost, 0.0):
        raise AssertionError("an insertion did not change the cost as predicted")
    if _differ(totals.damage, before[2] + place.damage, 0.0):
        raise AssertionError("an insertion did not change the damage as predicted")
    # Penalties magnify the rounding in the running sums, and a hop with no road swamps the rest.
    scale = prices.damage + prices.delay + prices.overload + prices.excess + tables.forbidden / 1e5
    if _differ(
        value(totals, prices, tables.forbidden, tables.flags), before[0] + place.value, scale
    ):
        raise AssertionError("an insertion did not change the penalties as predicted")


@inner
def check_plan(tables: LookupTables, walk: Walk, flags: Record | None) -> None:
    """After a move, kept or undone: each route, scored afresh, is what the walk holds."""
    cost, damage, clients = 0.0, 0.0, 0
    if flags is not None:
        for client in range(len(walk.skipped)):
            if walk.skipped[client]:
                cost, damage = (
                    cost + tables.skips[client].cost,
                    damage + tables.skips[client].damage,
                )
                clients += walk.visits[client].route == NONE
    for slot in range(walk.state.slots):
        route, here = walk.routes[slot], anchor_of(walk, slot)
        if route.length == 0:
            continue
        for position in range(route.length):
            here = walk.visits[here].next
            walk.stops[position] = here if is_client(walk, here) else RELOAD
            clients += is_client(walk, here)
            if walk.visits[here].route != slot:
                raise AssertionError("a visit names the wrong route")
        scored = score_route(tables.network, route.depot, route.vehicle, walk.stops[: route.length])
        breach = breaks_a_rule(route, flags)
        if breach != (scored[0] == math.inf):
            raise AssertionError("the search and the evaluator disagree on a route's feasibility")
        cost += route.cost if breach else scored[0]
        damage += route.damage if breach else scored[1]
    if clients != len(walk.routes) - 1:
        raise AssertionError("a move lost a client")
    if _differ(cost, walk.totals.cost, 0.0) or _differ(damage, walk.totals.damage, 0.0):
        raise AssertionError("a move did not change cost and damage as predicted")


@inner
def _differ(first: float, second: float, scale: float) -> bool:
    return not abs(first - second) <= 1e-8 * (1 + abs(first) + scale)
