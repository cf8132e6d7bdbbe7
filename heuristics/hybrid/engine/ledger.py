"""The plan's totals, kept up to date route by route, and the way back to the last kept plan."""

import numpy as np

from lrpcc.heuristics.hybrid.engine.limit_penalties import excess_value
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.jit import inner


@inner
def beyond(amount: float, limit: float) -> float:
    """By how much a limit is passed; nothing within the tolerance."""
    return amount - limit if amount > limit + TOLERANCE else 0.0


@inner
def depot_excess(depot: Record, deliveries: float, pickups: float) -> float:
    """The kg past the depot's capacity, with these loads added."""
    return beyond(depot.deliveries + deliveries, depot.delivery_room) + beyond(
        depot.pickups + pickups, depot.pickup_room
    )


@inner
def depot_surcharge(depot: Record, node: Record, prices: Record) -> float:
    return prices.excess * (depot_excess(depot, node.delivery, node.pickup) - depot.excess)


@inner
def value(totals: Record, prices: Record, forbidden: float, flags: Record | None) -> float:
    """What annealing minimises."""
    total = (
        totals.cost
        + totals.charges
        + prices.damage * totals.damage
        + prices.delay * totals.delay
        + prices.overload * totals.overload
        + prices.excess * totals.excess
        + forbidden * totals.broken
    )
    if flags is not None and flags.has_limits:
        total += excess_value(totals.excesses, prices)
    return total


@inner
def is_feasible(totals: Record, flags: Record | None) -> bool:
    breach = totals.delay + totals.overload + totals.excess
    if flags is not None:
        for excess in totals.excesses:
            breach += excess
    # A breach is more than the tolerance, so anything less is rounding in the running sums.
    return totals.broken == 0 and breach < TOLERANCE / 2


@inner
def breaks_a_rule(route: Record, flags: Record | None) -> bool:
    breach = route.late + route.overtime + route.overload + route.broken
    if flags is not None:
        for excess in route.excesses:
            breach += excess
    return breach > 0


@inner
def set_booked(
    tables: LookupTables, walk: Walk, route: Record, booked: int, flags: Record | None
) -> None:
    """Add the route to the totals (1), or take it out of them (0)."""
    sign, route.booked = booked - route.booked, booked
    if sign == 0 or route.length == 0:
        return
    totals, depot = walk.totals, walk.depots[route.depot]
    totals.cost += sign * route.cost
    totals.damage += sign * route.damage
    totals.delay += sign * (route.late + route.overtime)
    totals.overload += sign * route.overload
    totals.broken += sign * route.broken
    if flags is not None and flags.has_limits:
        for limit in range(len(totals.excesses)):
            totals.excesses[limit] += sign * route.excesses[limit]

    others = walk.in_use[route.vehicle] - (1 - booked)
    walk.in_use[route.vehicle] += sign
    if others >= tables.network.vehicles[route.vehicle].count:
        totals.broken += sign

    depot.routes += sign
    if depot.routes == booked:  # its first route, or its last
        totals.fees += sign * depot.fee
        totals.charges += sign * depot.charge
    depot.deliveries += sign * route.deliveries
    depot.pickups += sign * route.pickups
    excess = depot_excess(depot, 0.0, 0.0)
    totals.excess += excess - depot.excess
    depot.excess = excess


@inner
def set_skipped(tables: LookupTables, walk: Walk, client: int, skipped: bool) -> None:
    """Leave out a client that is on no route, or take it back."""
    if walk.skipped[client] != skipped:
        walk.switched[walk.state.switched] = client
        walk.state.switched += 1
        _switch(tables, walk, client)


@inner
def _switch(tables: LookupTables, walk: Walk, client: int) -> None:
    walk.skipped[client] = not walk.skipped[client]
    sign = 1 if walk.skipped[client] else -1
    walk.totals.cost += sign * tables.skips[client].cost
    walk.totals.damage += sign * tables.skips[client].damage


@inner
def recount(tables: LookupTables, walk: Walk, flags: Record | None) -> None:
    """Sum the totals afresh, which clears the rounding that running sums gather."""
    totals = walk.totals
    totals.cost = totals.damage = totals.fees = totals.charges = 0.0
    totals.delay = totals.overload = totals.excess = 0.0
    totals.broken = 0
    if flags is not None:
        for limit in range(len(totals.excesses)):
            totals.excesses[limit] = 0.0
        for client in range(len(walk.skipped) if flags.has_optional else 0):
            if walk.skipped[client]:
                totals.cost += tables.skips[client].cost
                totals.damage += tables.skips[client].damage
    for depot in walk.depots:
        depot.routes, depot.deliveries, depot.pickups, depot.excess = 0, 0.0, 0.0, 0.0
    for vehicle in range(len(walk.in_use)):
        walk.in_use[vehicle] = 0
    for slot in range(walk.state.slots):
        walk.routes[slot].booked = 0
        set_booked(tables, walk, walk.routes[slot], 1, flags)


@inner
def release(tables: LookupTables, walk: Walk, slot: int) -> None:
    """Call before changing a route: it leaves the totals until it is settled."""
    route = walk.routes[slot]
    if not route.touched:
        route.touched = 1
        walk.touched[walk.state.touched] = slot
        walk.state.touched += 1
    set_booked(tables, walk, route, 0, tables.flags)


@inner
def keep(walk: Walk) -> None:
    """Accept the changes since the last kept plan."""
    for index in range(walk.state.touched):
        slot = walk.touched[index]
        walk.routes[slot].touched = 0
        walk.kept_routes[slot] = walk.routes[slot]
        _copy_ring(walk.visits, walk.kept_visits, anchor_of(walk, slot))
    walk.state.touched = walk.state.switched = 0


@inner
def undo(tables: LookupTables, walk: Walk, flags: Record | None) -> None:
    """Go back to the last kept plan. Every route must be settled."""
    if flags is not None:
        # Whatever the kept rings do not hold ends on no route.
        for index in range(walk.state.switched):
            _switch(tables, walk, walk.switched[index])
            walk.visits[walk.switched[index]].route = NONE
        for index in range(walk.state.touched):
            reload = walk.visits[anchor_of(walk, walk.touched[index])]
            for _ in range(walk.routes[walk.touched[index]].trips - 1):
                reload = walk.visits[reload.end]
                reload.route = NONE
    for index in range(walk.state.touched):
        slot = walk.touched[index]
        set_booked(tables, walk, walk.routes[slot], 0, flags)
        walk.routes[slot] = walk.kept_routes[slot]
        walk.routes[slot].booked = 0
        set_booked(tables, walk, walk.routes[slot], 1, flags)
        _copy_ring(walk.kept_visits, walk.visits, anchor_of(walk, slot))
    walk.state.touched = walk.state.removed = walk.state.switched = 0


@inner
def anchor_of(walk: Walk, slot: int) -> int:
    return len(walk.visits) - len(walk.routes) + slot


@inner
def _copy_ring(source: np.ndarray, target: np.ndarray, anchor: int) -> None:
    here = anchor
    while here != NONE:
        target[here] = source[here]
        here = source[here].next if source[here].next != anchor else NONE
