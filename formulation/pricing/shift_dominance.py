"""When one prefix of a shift makes another needless. docs/exact.md has the argument."""

import math

import numpy as np

from lrpcc.formulation.pricing.duals import LocalDuals, triple_duals
from lrpcc.formulation.pricing.graph import ShiftTerms, Subproblem
from lrpcc.formulation.pricing.prefixes import SAME_LOAD
from lrpcc.problem.jit import inlined, inner


@inner
def shift_dominates(
    problem: Subproblem,
    terms: ShiftTerms,
    duals: LocalDuals,
    pair: tuple[np.record, np.record],
    in_both: bool,
) -> bool:
    """Whether whatever may follow the second also follows the first, and makes it the better.

    It is better in reduced cost, or else `in_both` cost and damage.
    """
    one, other = pair
    rates, limits = problem.rates, problem.limits
    is_ahead = (
        one.cost <= other.cost and one.damage <= other.damage
        if in_both
        else one.reduced <= other.reduced
    )
    if not (is_ahead and _uses_no_more(one, other)):
        return False
    # The most by which `one` may yet stand longer: over the shift, and on the road.
    sooner = _lead(problem, one.soonest, other.soonest) if terms.has_due_times else 0.0
    shift_wait = sooner + _lead(problem, one.shift_put_off, other.shift_put_off)
    stand = (
        sooner
        + _lead(problem, one.put_off, other.put_off)
        + _moved_breaks(problem, terms, one, other)
    )
    later_stand = stand if other.reloads < limits.reloads else 0.0
    if (
        stand == math.inf
        or (limits.duration < math.inf and one.duration + shift_wait > other.duration)
        or (terms.reads_trip_min and (later_stand > 0 or one.trip_min + stand > other.trip_min))
    ):
        return False

    room, spoil = limits.payload - other.peak_load, 0.0
    cost = rates.per_min * shift_wait + rates.engine * stand + max(0.0, one.idling - other.idling)
    cost += rates.per_kg_km * room * max(0.0, one.km - other.km)
    for kind in range(2):
        cost += terms.cooling[kind] * stand
        cost += max(0.0, one.kind_uncooled[kind] - other.kind_uncooled[kind])
        spoil = max(
            spoil, one.kind_spoil[kind] + terms.spoilage[kind] * stand - other.kind_spoil[kind]
        )
    damage = min(room, limits.cold_deliveries) * spoil
    kg_min = limits.cold_pickups * stand + limits.cold_deliveries * later_stand
    damage += max(terms.spoilage[0], terms.spoilage[1]) * kg_min
    if in_both:
        return bool(one.cost + cost <= other.cost and one.damage + damage <= other.damage)
    reduced = one.reduced + cost + duals.weight * damage
    return bool(reduced + triple_duals(duals, one.odd & ~other.odd) <= other.reduced)


@inlined
def _uses_no_more(one: np.record, other: np.record) -> bool:
    if (
        one.soonest > other.soonest
        or one.reloads > other.reloads
        or one.class_bits & ~other.class_bits
        or one.peak_load > other.peak_load * SAME_LOAD
        or one.pickups > other.pickups * SAME_LOAD
        or one.kind_pickups[0] > other.kind_pickups[0] * SAME_LOAD
        or one.kind_pickups[1] > other.kind_pickups[1] * SAME_LOAD
        or one.release < other.release
        or (one.awaits_release and not (other.awaits_release and one.release == other.release))
    ):
        return False
    is_within = True
    for place in range(len(one.limits)):
        is_within &= one.limits[place] <= other.limits[place] * SAME_LOAD
    return is_within


@inlined
def _lead(problem: Subproblem, mine: float, theirs: float) -> float:
    """How much of a head start can still be lost in waiting."""
    return max(0.0, min(theirs, problem.limits.last_opening) - mine)


@inlined
def _moved_breaks(
    problem: Subproblem, terms: ShiftTerms, one: np.record, other: np.record
) -> float:
    """The minutes of breaks that `one` may take on other arcs; infinite if they might delay it.

    With less work done its breaks come no sooner, which is safe unless a wait absorbs the other's.
    """
    period, rest, limits = terms.data.break_after_min, terms.data.break_min, problem.limits
    if one.work == other.work or period == math.inf or rest == 0:
        return 0.0
    left = min(limits.duration - other.duration, limits.closes - other.soonest)
    if max(one.work, other.work) + left <= period:
        return 0.0
    if one.work > other.work or one.soonest + period - other.work < terms.last_wait:
        return math.inf
    if one.work + left <= period:
        return 0.0
    # Between two breaks lie more than `period` less a leg, and the other takes as many.
    leg = terms.longest_leg
    return rest * np.floor(max(0.0, one.work + left - leg) / max(period - leg + rest, 1e-9))
