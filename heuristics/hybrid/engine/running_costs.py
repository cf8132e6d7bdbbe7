"""What a place adds through time, weight and spoilage, estimated in constant time.

It takes spoilage as linear, and puts all that the waits change on the new hops.
"""

from lrpcc.heuristics.hybrid.engine.ledger import anchor_of
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import Record, Walk
from lrpcc.problem.constants import CHILLED, FROZEN, GENERAL, TOLERANCE
from lrpcc.problem.jit import inlined, inner


@inlined
def _coldest(kinds: int) -> int:
    return FROZEN if kinds & 1 << FROZEN else CHILLED


@inner
def sweep_running(tables: LookupTables, walk: Walk, slot: int) -> None:
    """Fill in the visits of a single trip whose stops and waits are known."""
    nodes, route = tables.network.nodes, walk.routes[slot]
    kind, visit = _coldest(route.kinds), walk.visits[anchor_of(walk, slot)]
    decay = tables.network.spoilage_per_min[kind]
    cold = cost = exposure = uncooled = 0.0
    for position in range(route.length):
        node = nodes[walk.stops[position]]
        cold += node.delivery if node.cargo != GENERAL else 0.0
    for _ in range(route.length + 1):
        visit.cold, visit.cost_before, visit.uncooled = cold, cost, uncooled
        visit.exposure = exposure + decay * visit.waits_before
        ahead = walk.visits[visit.next]
        node = nodes[ahead.node]
        cost += visit.hop_cost
        exposure += decay * (visit.hop_minutes + node.service) + node.open_door_loss[kind]
        uncooled += visit.hop_minutes + node.service if cold < TOLERANCE else 0.0
        cold += node.pickup - node.delivery if node.cargo != GENERAL else 0.0
        visit = ahead
    route.exposure = exposure + decay * (route.duration - route.busy)


@inlined
def running_value(
    tables: LookupTables,
    walk: Walk,
    node: Record,
    visit: Record,
    hops: tuple[Record, Record],
    duration: float,
) -> float:
    """For the node behind the visit, given the two new hops and the route's new duration."""
    route, (hop_in, hop_out) = walk.routes[visit.route], hops
    rates, kind = tables.fleet[route.vehicle], _coldest(route.kinds | 1 << node.cargo)
    detour = hop_in.cost + hop_out.cost - visit.hop_cost
    driving = hop_in.minutes + hop_out.minutes - visit.hop_minutes
    minutes, decay = duration - route.duration, tables.network.spoilage_per_min[kind]

    hauled = (route.deliveries + visit.gain + node.pickup) * detour
    hauled += (node.delivery - node.pickup) * (visit.cost_before + hop_in.cost)
    hauled += node.pickup * route.hop_cost
    value = rates.haul_rate * hauled + rates.minute_rate * minutes
    if node.cargo == GENERAL and visit.cold < TOLERANCE:
        return value + rates.engine_rate * driving

    value += (rates.engine_rate + rates.cooling_rates[kind]) * minutes
    added = decay * minutes + node.open_door_loss[kind]
    damage = visit.cold * added
    if node.cargo != GENERAL:
        wait = max(node.earliest - visit.leaves_late - hop_in.minutes, 0.0)
        exposure = visit.exposure + decay * (hop_in.minutes + wait + node.service)
        damage += node.delivery * exposure
        damage += node.pickup * (route.exposure + added - exposure - node.open_door_loss[kind])
        value += rates.cooling_rates[kind] * visit.uncooled
    return value + walk.prices.damage * damage
