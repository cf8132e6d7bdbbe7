"""What adding a client to a trip costs wherever it goes, and the vehicle that then suits best."""

import math
from typing import NamedTuple

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, beyond
from lrpcc.heuristics.hybrid.engine.limit_penalties import BASES, SITES, excess_value
from lrpcc.heuristics.hybrid.engine.rings import is_client
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.problem.jit import inlined, inner
from lrpcc.problem.rules.mixing import may_share
from lrpcc.problem.rules.sites import may_serve


class TripTerms(NamedTuple):
    """Every place adds `base`, and with the least overload `least`."""

    vehicle: int
    base: float
    least: float
    hop_rate: float
    deliveries: float
    payload: float
    max_duration: float


@inlined
def trip_terms(
    tables: LookupTables,
    walk: Walk,
    client: int,
    trip: tuple[int, int],
    at_depot: float,
    flags: Record | None,
) -> TripTerms:
    """`trip` is a slot and the visit that begins the trip, or `NONE` for a new trip."""
    route, node, price = walk.routes[trip[0]], tables.network.nodes[client], walk.prices.overload
    vehicles, own = tables.network.vehicles, route.vehicle
    deliveries, pickups, overload = route.deliveries, route.pickups, route.overload
    types = len(vehicles)
    if flags is not None:
        deliveries = pickups = overload = 0.0
        if trip[1] != NONE:
            start = walk.visits[trip[1]]
            deliveries, pickups = start.deliveries, start.pickups
            overload = beyond(start.peak, vehicles[own].payload)
        if tables.per_arc and (route.trips > 1 or trip[1] == NONE):
            types = 1  # another type would change the other trips' overload too
    load, refund = max(deliveries + node.delivery, pickups + node.pickup), price * overload
    if flags is None and not tables.per_arc:
        base, payload = at_depot - refund, vehicles[own].payload
        if price * beyond(load, payload) > route.upgrade:
            base, payload = base + route.upgrade, route.payload
        least, rate = base + price * beyond(load, payload), tables.fleet[own].hop_rate
        return TripTerms(own, base, least, rate, deliveries, payload, route.max_duration)

    best, base, least = own, math.inf, math.inf
    for step in range(types):
        vehicle = own + step - (types if own + step >= types and step else 0)
        truck, change = vehicles[vehicle], 0.0
        if step:
            if walk.in_use[vehicle] >= truck.count:
                continue
            if tables.per_arc:
                change = truck.fixed_cost + tables.fleet[vehicle].hop_rate * route.hop_cost
                change -= route.cost + tables.forbidden * (walk.in_use[own] > vehicles[own].count)
        too_heavy = price * beyond(load, truck.payload)
        if flags is not None and change + too_heavy < least:
            change += _rule_surcharge(tables, walk, client, trip, vehicle)
        if change + too_heavy < least:
            best, base, least = vehicle, change, change + too_heavy
        if least <= 0:
            break
    truck, shared = vehicles[best], at_depot - refund
    rate = tables.fleet[best].hop_rate
    return TripTerms(
        best, shared + base, shared + least, rate, deliveries, truck.payload, truck.max_duration
    )


@inlined
def _rule_surcharge(
    tables: LookupTables, walk: Walk, client: int, trip: tuple[int, int], vehicle: int
) -> float:
    """The penalties that are known before a place is; infinite if this type is not worth a try."""
    network, rules, (slot, start) = tables.network, tables.network.rules, trip
    route, penalties, surcharge = walk.routes[slot], walk.prices.limits, 0.0
    if rules is None or (start == NONE and route.trips >= tables.fleet[vehicle].max_trips):
        return math.inf
    if not tables.per_arc:
        kind = 1 << network.nodes[client].cargo
        aboard = kind if start == NONE else kind | walk.visits[start].kinds
        if (route.kinds | kind) & ~network.vehicles[vehicle].carries:
            return math.inf
        if not may_share(network, vehicle, aboard):
            return math.inf
        surcharge = _load_surcharge(tables, walk, client, trip, vehicle)
    if not tables.flags.has_limits:
        return surcharge
    is_based = rules.vehicle_depots[vehicle, route.depot]
    is_welcome = may_serve(rules, route.depot, vehicle, client)
    if vehicle == route.vehicle:
        arcs = 2 if start == NONE else 1
        return (
            surcharge
            + penalties[SITES] * (not is_welcome)
            + penalties[BASES] * arcs * (not is_based)
        )
    if not (is_based and is_welcome):
        return math.inf
    anchor = anchor_of(walk, slot)
    here = walk.visits[anchor].next if tables.flags.has_sites else anchor
    while here != anchor:
        if not may_serve(rules, route.depot, vehicle, walk.visits[here].node):
            return math.inf
        here = walk.visits[here].next
    return -excess_value(route.excesses, walk.prices) if tables.per_arc else surcharge


@inner
def _load_surcharge(
    tables: LookupTables, walk: Walk, client: int, trip: tuple[int, int], vehicle: int
) -> float:
    """The least that the client adds to the penalties of `LOADS`."""
    loads, capacities = tables.network.rules.loads, tables.network.rules.capacities  # type: ignore[union-attr]
    route, start, surcharge = walk.routes[trip[0]], trip[1], 0.0
    for load in range(loads.shape[1]):
        deliveries, pickups = loads[client, load, 0], loads[client, load, 1]
        if deliveries + pickups == 0 or capacities[vehicle, load] == math.inf:
            continue
        here = NONE if start == NONE else walk.visits[start].next
        while here != NONE and is_client(walk, here):
            deliveries, pickups = deliveries + loads[here, load, 0], pickups + loads[here, load, 1]
            here = walk.visits[here].next
        excess = beyond(max(deliveries, pickups), capacities[vehicle, load])
        surcharge += walk.prices.limits[load] * max(excess - route.excesses[load], 0.0)
    return surcharge
