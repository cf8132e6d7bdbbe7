"""A suffix: what follows a client, up to the depot. It bounds the completion of any prefix there.

`joined` never passes the reduced cost of a real route, and that is all that proofs need. So a
suffix may visit a client again once it has forgotten it (ng-routes: Baldacci, Mingozzi and Roberti
2011), and it spreads its waiting more thinly than a truck could. It knows of no limit or due
time, and of breaks only how many there must be.
"""

import math

import numpy as np

from lrpcc.formulation.pricing.duals import LocalDuals, triple_duals
from lrpcc.formulation.pricing.graph import SLACK, Limits, ShiftTerms, Subproblem
from lrpcc.formulation.pricing.prefixes import cooling_cost, driving_cost
from lrpcc.problem.jit import inlined
from lrpcc.problem.rules.breaks import least_rest

SUFFIX = np.dtype(
    [
        ("least", "f8"),  # the least that it adds to the reduced cost of a prefix
        ("reduced", "f8"),
        ("latest", "f8"),  # the client must be left by then
        ("memory", "u4"),  # the client's neighbours that it visits, one bit for each
        ("node", "i2"),
        ("reloads", "i2"),  # the loads and waits below are those before the first
        ("deliveries", "f8"),
        ("cold_deliveries", "f8"),
        ("ready", "f8"),  # leaving before this, the truck waits for the difference
        ("cold_ready", "f8"),  # and before this, the mean kg of its cold deliveries does
        ("duration", "f8"),  # of driving and service
        ("peak_load", "f8"),  # every earlier pickup adds to this
        ("km", "f8"),
        ("spoil", "f8"),  # the share that an earlier cold pickup loses on it
        ("uncooled", "f8"),  # the cost that falls due if there is one
        ("odd", "u8"),  # the client's triples that the next client is in, and has not paid for
    ],
    align=True,
)


@inlined
def finish(problem: Subproblem, empty: np.record) -> None:
    """The suffix at the depot."""
    empty.reduced = empty.deliveries = empty.cold_deliveries = empty.duration = 0.0
    empty.peak_load = empty.km = empty.spoil = empty.uncooled = 0.0
    empty.latest, empty.ready, empty.cold_ready = problem.limits.closes, 0.0, 0.0
    empty.memory, empty.odd, empty.reloads, empty.node = 0, 0, 0, len(problem.nodes) - 1


@inlined
def include(problem: Subproblem, duals: LocalDuals, suffix: np.record, whole: np.record) -> bool:
    """Write the suffix as it is on arrival at its client; whether the loads allow it."""
    node, rates = problem.nodes[suffix.node], problem.rates
    whole.deliveries = suffix.deliveries + node.delivery
    whole.peak_load = max(suffix.peak_load + node.pickup, whole.deliveries)
    whole.cold_deliveries = cold = suffix.cold_deliveries + node.cold_delivery
    whole.latest = min(node.latest + SLACK, suffix.latest - node.service)
    whole.ready = max(node.earliest, suffix.ready - node.service)
    # Waiting is convex in each delivery's own time, so their mean gives no more (Jensen).
    later = suffix.cold_deliveries * max(0.0, suffix.cold_ready - node.service - node.earliest)
    whole.cold_ready = node.earliest + (later / cold if cold > 0 else 0.0)
    whole.duration, whole.km = suffix.duration + node.service, suffix.km
    whole.spoil = suffix.spoil + node.door

    cost = rates.per_min * node.service + rates.per_kg_km * node.pickup * suffix.km
    cost += suffix.uncooled if node.cold_pickup > 0 else 0.0
    whole.uncooled = 0.0 if node.cold_pickup > 0 else suffix.uncooled
    damage = node.cold_pickup * suffix.spoil + suffix.cold_deliveries * node.door
    whole.reduced = suffix.reduced + cost + duals.weight * damage - duals.client[suffix.node]
    whole.reduced += triple_duals(duals, suffix.odd & duals.members[suffix.node])
    whole.odd = suffix.odd ^ duals.members[suffix.node]
    whole.node, whole.memory, whole.reloads = suffix.node, suffix.memory, suffix.reloads
    return bool(whole.peak_load <= problem.limits.payload)


@inlined
def precede(
    problem: Subproblem, duals: LocalDuals, whole: np.record, tail: int, longer: np.record
) -> bool:
    """Write the suffix at `tail` that goes on as an included one; whether it is of any use."""
    arc, node, rates = problem.arcs[tail, whole.node], problem.nodes[tail], problem.rates
    leaving, limits = problem.leaving[tail], problem.limits
    if arc.minutes == math.inf or whole.deliveries + node.delivery > limits.payload:
        return False
    latest = longer.latest = min(whole.latest - arc.minutes, node.latest + SLACK + node.service)
    # Waiting that no departure avoids is charged now, unless a break might take its place.
    wait = 0.0 if limits.has_breaks else max(0.0, whole.ready - arc.minutes - latest)
    cold_wait = max(0.0, whole.cold_ready - arc.minutes - latest)
    longer.duration = whole.duration + arc.minutes
    if latest < leaving.soonest or longer.duration + leaving.least_busy > limits.work:
        return False
    longer.ready = whole.ready - arc.minutes - wait
    longer.cold_ready = whole.cold_ready - arc.minutes - cold_wait
    longer.deliveries, longer.cold_deliveries = whole.deliveries, whole.cold_deliveries
    longer.peak_load, longer.km = whole.peak_load, whole.km + arc.km
    longer.spoil = whole.spoil + arc.spoil + rates.least_spoilage * wait

    cost = driving_cost(problem, arc) + rates.per_min * wait
    cost += rates.per_kg_km * whole.deliveries * arc.km
    cooling = cooling_cost(problem, arc, problem.nodes[whole.node].service)
    longer.uncooled = whole.uncooled + (rates.engine + rates.cooling) * wait
    if whole.cold_deliveries > 0:
        cost += cooling
    else:
        longer.uncooled += cooling
    damage = whole.cold_deliveries * (arc.spoil + rates.least_spoilage * cold_wait)
    longer.reduced = whole.reduced + cost + duals.weight * damage
    longer.least = longer.reduced + duals.weight * whole.cold_deliveries * leaving.least_spoil
    longer.odd, longer.node = whole.odd & duals.members[tail], tail
    longer.reloads = whole.reloads
    return True


@inlined
def reload_for(
    problem: Subproblem, terms: ShiftTerms, duals: LocalDuals, whole: np.record, empty: np.record
) -> bool:
    """Write the suffix at the depot that goes on as an included one; whether there may be one."""
    arc, rates = problem.arcs[len(problem.leaving), whole.node], problem.rates
    finish(problem, empty)
    empty.latest = whole.latest - arc.minutes - terms.reload_min
    empty.duration = whole.duration + arc.minutes + terms.reload_min
    cost = driving_cost(problem, arc) + rates.per_min * terms.reload_min
    cost += rates.per_kg_km * whole.deliveries * arc.km
    if whole.cold_deliveries > 0:
        cost += cooling_cost(problem, arc, problem.nodes[whole.node].service)
    empty.reduced = whole.reduced + cost + duals.weight * whole.cold_deliveries * arc.spoil
    empty.odd, empty.reloads = whole.odd, whole.reloads + 1
    return bool(arc.minutes < math.inf and empty.reloads <= problem.limits.reloads)


@inlined
def coarsen(problem: Subproblem, suffix: np.record) -> None:
    """Give it the best case in all that seldom matters. Far fewer suffixes then survive."""
    suffix.ready = suffix.cold_ready = suffix.duration = 0.0
    suffix.peak_load, suffix.km = suffix.deliveries, problem.leaving[suffix.node].km_home


@inlined
def most_spoil(problem: Subproblem, latest: float) -> float:
    """The most that a cold delivery loses up to a stop left by then, and in waits still to come."""
    limits = problem.limits
    longest = min(latest - limits.opens, limits.duration + limits.last_opening)
    return problem.rates.most_spoilage * longest


@inlined
def _rest(terms: ShiftTerms | None, limits: Limits, prefix: np.record, suffix: np.record) -> float:
    """The least minutes of breaks on the suffix; infinite if the two have too many trips."""
    if terms is None:
        return 0.0
    if prefix.reloads + suffix.reloads > limits.reloads:
        return math.inf
    return least_rest(terms.data, prefix.work + suffix.duration)


@inlined
def joined(problem: Subproblem, duals: LocalDuals, prefix: np.record, suffix: np.record) -> float:
    """At most the reduced cost of the route that they make; infinite if it breaks a limit."""
    rates, limits = problem.rates, problem.limits
    wait = max(0.0, suffix.ready - prefix.put_off)
    rest = _rest(problem.shift, limits, prefix, suffix)
    if (
        prefix.soonest > suffix.latest
        or prefix.peak_load + suffix.deliveries > limits.payload
        or prefix.pickups + suffix.peak_load > limits.payload
        or prefix.duration + suffix.duration + rest > limits.duration
        or rest == math.inf
    ):
        return math.inf
    cost = rates.per_min * max(wait, rest)
    cost += rates.per_kg_km * (prefix.km * suffix.deliveries + prefix.pickups * suffix.km)
    if suffix.cold_deliveries > 0:
        cost += prefix.uncooled
    if prefix.cold_pickups > 0:
        cost += suffix.uncooled + (rates.engine + rates.cooling) * wait
    cold_wait = max(0.0, suffix.cold_ready - prefix.put_off)
    damage = suffix.cold_deliveries * (prefix.spoil + rates.least_spoilage * cold_wait)
    damage += prefix.cold_pickups * (suffix.spoil + rates.least_spoilage * wait)
    reduced = prefix.reduced + suffix.reduced + cost + duals.weight * damage
    return reduced + triple_duals(duals, prefix.odd & suffix.odd)


@inlined
def dominates(problem: Subproblem, duals: LocalDuals, one: np.record, other: np.record) -> bool:
    """Whether every prefix that `other` may follow is `joined` to `one` at no more."""
    rates, limits, leaving = problem.rates, problem.limits, problem.leaving[one.node]
    if (
        one.latest < other.latest
        or one.memory & ~other.memory
        or one.deliveries > other.deliveries
        or one.peak_load > other.peak_load
        or (one.duration > other.duration and (limits.duration < math.inf or limits.has_breaks))
        or one.reloads > other.reloads
        or (one.cold_deliveries > 0 and other.cold_deliveries == 0)
    ):
        return False
    # The most by which each term of `joined` may be larger.
    wait = max(0.0, one.ready - max(other.ready, leaving.put_off))
    cost = (rates.per_min + rates.engine + rates.cooling) * wait
    cost += max(0.0, one.uncooled - other.uncooled)
    cost += rates.per_kg_km * limits.pickups * max(0.0, one.km - other.km)
    damage = limits.cold_pickups * max(0.0, one.spoil + rates.least_spoilage * wait - other.spoil)
    if duals.weight > 0 and other.cold_deliveries > 0:
        cold_wait = max(0.0, one.cold_ready - max(other.cold_ready, leaving.put_off))
        damage += one.cold_deliveries * rates.least_spoilage * cold_wait
        more = one.cold_deliveries - other.cold_deliveries
        damage += more * (most_spoil(problem, other.latest) if more > 0 else leaving.least_spoil)
    reduced = one.reduced + cost + duals.weight * damage
    if reduced > other.reduced:
        return False
    return bool(reduced + triple_duals(duals, one.odd & ~other.odd) <= other.reduced)
