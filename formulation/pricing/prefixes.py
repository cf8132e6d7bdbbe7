"""A prefix under the paper's rules: the start of a route, with its exact cost and damage so far.

Fuel and damage are linear in the load. So a delivery pays on arrival for the whole way that it has
come, and a prefix need not know what it will deliver later.

Nor do later stops change its waits. Under "just_in_time" a truck waits only if the end of an
earlier window has fixed its departure; until then, it can leave a stop at any time in an interval.
"""

import math

import numpy as np

from lrpcc.formulation.pricing.duals import LocalDuals, triple_duals
from lrpcc.formulation.pricing.graph import SLACK, Subproblem
from lrpcc.problem.jit import inlined
from lrpcc.problem.rules.loads import peak_with

SAME_LOAD = 1 + 1e-14  # sums of the same loads in another order

PREFIX = np.dtype(
    [
        ("reduced", "f8"),
        ("soonest", "f8"),  # it can leave its last stop from then on,
        ("put_off", "f8"),  # and up to then, with no more waiting
        ("duration", "f8"),
        ("peak_load", "f8"),  # every later delivery adds to this
        ("pickups", "f8"),
        ("cold_pickups", "f8"),
        ("km", "f8"),
        ("spoil", "f8"),  # the share that a later cold delivery has lost so far
        ("uncooled", "f8"),  # the cost that falls due if there is one
        ("cost", "f8"),
        ("damage", "f8"),
        ("odd", "u8"),  # the triples that it has met an odd number of times
        ("parent", "i4"),
        ("rival", "i4"),  # the next prefix that it is compared with, or −1
        ("node", "i2"),
        ("stops", "i2"),
        ("is_dominated", "?"),
    ],
    align=True,
)


@inlined
def start(problem: Subproblem, duals: LocalDuals, empty: np.record) -> None:
    empty.cost, empty.reduced = problem.rates.fixed, problem.rates.fixed + duals.route
    empty.soonest, empty.put_off = problem.limits.opens, problem.limits.leaves_by
    empty.duration = empty.peak_load = empty.pickups = empty.cold_pickups = 0.0
    empty.km = empty.spoil = empty.uncooled = empty.damage = 0.0
    empty.odd, empty.parent, empty.node, empty.stops = 0, -1, len(problem.nodes) - 1, 0
    empty.is_dominated = False


@inlined
def extend(
    problem: Subproblem, duals: LocalDuals, prefix: np.record, head: int, longer: np.record
) -> bool:
    """Write the prefix that goes on to `head`, a client or the depot; whether it is feasible."""
    arc, node = problem.arcs[prefix.node, head], problem.nodes[head]
    rates, limits = problem.rates, problem.limits
    arrival = prefix.soonest + arc.minutes
    pickups = prefix.pickups + node.pickup
    peak_load = peak_with(prefix.peak_load, node.delivery, pickups)
    if arrival > node.latest + SLACK or arrival == math.inf or peak_load > limits.payload:
        return False
    wait = max(0.0, node.earliest - prefix.put_off - arc.minutes)
    stand = wait + node.service
    longer.soonest = max(arrival, node.earliest) + node.service
    longer.duration = prefix.duration + arc.minutes + stand
    if longer.soonest > limits.closes or longer.duration > limits.duration:
        return False
    put_off = min(prefix.put_off + arc.minutes, node.latest) + node.service
    longer.put_off = max(longer.soonest, put_off)
    longer.peak_load, longer.pickups = peak_load, pickups
    longer.cold_pickups = prefix.cold_pickups + node.cold_pickup
    longer.km = prefix.km + arc.km

    cost = driving_cost(problem, arc) + rates.per_min * stand
    cost += rates.per_kg_km * (prefix.pickups * arc.km + node.delivery * longer.km)
    cooling = cooling_cost(problem, arc, stand)
    due, longer.uncooled = charge_cooling(
        prefix.uncooled, cooling, node.cold_delivery, prefix.cold_pickups
    )
    cost += due

    spoil = arc.spoil
    if wait > 0:
        spoil -= (1 - spoil) * math.expm1(-rates.spoilage * wait)
    damage = prefix.cold_pickups * (spoil + node.door) + node.cold_delivery * (prefix.spoil + spoil)
    longer.spoil = prefix.spoil + spoil + node.door

    longer.cost, longer.damage = prefix.cost + cost, prefix.damage + damage
    longer.reduced = prefix.reduced + cost + duals.weight * damage - duals.client[head]
    longer.reduced += triple_duals(duals, prefix.odd & duals.members[head])
    longer.odd = prefix.odd ^ duals.members[head]
    longer.node, longer.stops, longer.is_dominated = head, prefix.stops + 1, False
    return True


@inlined
def driving_cost(problem: Subproblem, arc: np.record) -> float:
    """Of an empty truck."""
    rates = problem.rates
    return (
        rates.per_km * arc.km
        + rates.per_drag * arc.drag
        + (rates.per_min + rates.engine) * arc.minutes
    )


@inlined
def cooling_cost(problem: Subproblem, arc: np.record, stand: float) -> float:
    """What cold cargo adds to an arc: the refrigerator runs, and so does the standing engine."""
    return problem.rates.cooling * (arc.minutes + stand) + problem.rates.engine * stand


@inlined
def charge_cooling(
    uncooled: float, cooling: float, delivery: float, pickups: float
) -> tuple[float, float]:
    """What falls due on an arc with this cold delivery and these cold pickups; and what may yet."""
    if delivery > 0:
        return uncooled + cooling, 0.0
    return (cooling, uncooled) if pickups > 0 else (0.0, uncooled + cooling)


@inlined
def dominates(
    problem: Subproblem, duals: LocalDuals, one: np.record, other: np.record, in_both: bool
) -> bool:
    """Whether any clients that may follow both make `one` the better route.

    It is better in reduced cost, or else `in_both` cost and damage.
    """
    rates, limits = problem.rates, problem.limits
    if (
        one.soonest > other.soonest
        or one.peak_load > other.peak_load * SAME_LOAD
        or one.pickups > other.pickups * SAME_LOAD
        or one.cold_pickups > other.cold_pickups * SAME_LOAD
    ):
        return False
    # The most by which `one` may yet fall behind: in waiting, and so in cost and in damage.
    wait = max(0.0, min(other.put_off, limits.last_opening) - one.put_off)
    if one.duration + wait > other.duration and limits.duration < math.inf:
        return False
    room = limits.payload - other.peak_load
    cost = wait * (rates.per_min + rates.engine + rates.cooling)
    cost += max(0.0, one.uncooled - other.uncooled)
    cost += rates.per_kg_km * room * max(0.0, one.km - other.km)
    spoil = max(0.0, one.spoil + rates.spoilage * wait - other.spoil)
    damage = min(room, limits.cold_deliveries) * spoil
    damage += limits.cold_pickups * rates.spoilage * wait
    if in_both:
        return bool(one.cost + cost <= other.cost and one.damage + damage <= other.damage)
    reduced = one.reduced + cost + duals.weight * damage
    return bool(reduced + triple_duals(duals, one.odd & ~other.odd) <= other.reduced)
