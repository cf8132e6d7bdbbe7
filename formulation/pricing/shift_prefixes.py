"""A prefix under every rule: the start of a shift, with its exact cost and damage so far.

It is reckoned as in `prefixes.py`, with two additions. The first departure sets the duration, and
each trip's own sets the waits on its road, so there is a put-off time for each. And a trip chooses
its release as it leaves: it then takes only goods ready by then, and some that kept it waiting.

The node after the depot's stands for a reload. `spoil`, `uncooled` and `cold_pickups` are what a
suffix reads: they hold for either cold kind.
"""

import math

import numpy as np

from lrpcc.formulation.pricing.duals import LocalDuals, triple_duals
from lrpcc.formulation.pricing.graph import SLACK, ShiftTerms, Subproblem
from lrpcc.formulation.pricing.prefixes import PREFIX, charge_cooling, driving_cost
from lrpcc.problem.jit import inlined, inner
from lrpcc.problem.limits import STATE_SIZE, TALLY, extend_limits
from lrpcc.problem.rule import Drive
from lrpcc.problem.rules.breaks import break_before, overwork
from lrpcc.problem.rules.due import late_cost, put_off_limit
from lrpcc.problem.rules.loads import peak_with
from lrpcc.problem.stack_records import blank

SHIFT_PREFIX = np.dtype(
    [
        *((name, PREFIX[name]) for name in PREFIX.names or ()),
        ("awaits_release", "?"),  # the goods that its trip has waited for are not aboard yet
        ("reloads", "i2"),
        ("class_bits", "i2"),
        ("release", "f8"),
        ("shift_put_off", "f8"),
        ("trip_min", "f8"),
        ("work", "f8"),  # since the last break
        ("idling", "f8"),  # the engine's cost that falls due with any later cold delivery
        ("kind_pickups", "f8", 2),
        ("kind_spoil", "f8", 2),
        ("kind_uncooled", "f8", 2),
        ("limits", "f8", STATE_SIZE),
    ],
    align=True,
)


@inlined
def start_shift(empty: np.record) -> None:
    """After `prefixes.start`."""
    empty.reloads, empty.work, empty.shift_put_off = 0, 0.0, empty.put_off
    for place in range(STATE_SIZE):
        empty.limits[place] = 0.0
    _empty_truck(empty)


@inlined
def _empty_truck(prefix: np.record) -> None:
    prefix.awaits_release, prefix.class_bits, prefix.release, prefix.trip_min = False, 0, 0.0, 0.0
    prefix.peak_load = prefix.pickups = prefix.cold_pickups = prefix.km = 0.0
    prefix.spoil = prefix.uncooled = prefix.idling = 0.0
    for kind in range(2):
        prefix.kind_pickups[kind] = prefix.kind_spoil[kind] = prefix.kind_uncooled[kind] = 0.0


@inner
def extend_shift(
    problem: Subproblem,
    terms: ShiftTerms,
    duals: LocalDuals,
    prefix: np.record,
    step: tuple[int, float],
    longer: np.record,
) -> bool:
    """Write the prefix one step on; whether it is feasible.

    A step is its head, and the release of the trip if that begins here.
    """
    depot, rates, limits = len(problem.leaving), problem.rates, problem.limits
    tail, head, is_reload = min(prefix.node, depot), min(step[0], depot), step[0] > depot
    arc, node, client = problem.arcs[tail, head], problem.nodes[head], terms.clients[head]
    longer.pickups = prefix.pickups + node.pickup
    longer.peak_load = peak_with(prefix.peak_load, node.delivery, longer.pickups)
    longer.reloads, longer.class_bits = (
        prefix.reloads + is_reload,
        prefix.class_bits | client.class_bit,
    )
    if (
        arc.minutes == math.inf
        or longer.peak_load > limits.payload
        or longer.reloads > limits.reloads
        or longer.class_bits & (longer.class_bits - 1)
    ):
        return False
    is_timely, arrival, stand = _schedule(problem, terms, prefix, step, longer)
    if not is_timely:
        return False
    trip_min = prefix.trip_min + arc.minutes + stand - node.service
    drive = Drive(
        problem.places[depot], problem.vehicle, problem.places[head], arc.km, arc.minutes, trip_min
    )
    for place in range(STATE_SIZE):
        longer.limits[place] = prefix.limits[place]
    if extend_limits(terms.data, drive, longer.limits, blank(TALLY).excesses) > SLACK:
        return False

    longer.trip_min, longer.km = trip_min + node.service, prefix.km + arc.km
    cost, damage = _cool(problem, terms, prefix, (head, arc.minutes, stand), longer)
    cost += driving_cost(problem, arc) + late_cost(terms.data, drive.head, arrival)
    cost += rates.per_min * (longer.duration - prefix.duration - arc.minutes)
    cost += rates.per_kg_km * (prefix.pickups * arc.km + node.delivery * longer.km)
    longer.cost, longer.damage = prefix.cost + cost, prefix.damage + damage
    longer.reduced = prefix.reduced + cost + duals.weight * damage - duals.client[head]
    longer.reduced += triple_duals(duals, prefix.odd & duals.members[head])
    longer.odd = prefix.odd ^ duals.members[head]
    longer.node, longer.stops, longer.is_dominated = step[0], prefix.stops + 1, False
    if is_reload:
        _empty_truck(longer)
        longer.put_off = max(longer.soonest, limits.leaves_by)
    return True


@inlined
def _schedule(
    problem: Subproblem,
    terms: ShiftTerms,
    prefix: np.record,
    step: tuple[int, float],
    longer: np.record,
) -> tuple[bool, float, float]:
    """Set its times. Gives whether they are feasible, the soonest arrival, and the arc's stand."""
    depot, limits = len(problem.leaving), problem.limits
    tail, head = min(prefix.node, depot), min(step[0], depot)
    minutes, node = problem.arcs[tail, head].minutes, problem.nodes[head]
    busy = terms.reload_min if step[0] > depot else node.service
    rest, work = break_before(terms.data, prefix.work, minutes + busy)
    longer.work, longer.duration = work + minutes + busy, prefix.duration + rest + minutes + busy
    leaves, put_off, shift_put_off = (
        prefix.soonest + rest,
        prefix.put_off + rest,
        prefix.shift_put_off + rest,
    )
    longer.release, longer.awaits_release = prefix.release, prefix.awaits_release
    if tail == depot:
        longer.awaits_release, leaves = step[1] > leaves, max(leaves, step[1])
        for release in terms.releases:
            longer.release = release if release <= leaves else longer.release
        longer.duration += max(0.0, leaves - shift_put_off) if prefix.stops else 0.0
        put_off, shift_put_off, rest = max(put_off, leaves), max(shift_put_off, leaves), 0.0
    longer.awaits_release &= head == depot or terms.clients[head].release < longer.release

    arrival = leaves + minutes
    longer.soonest = max(arrival, node.earliest) + busy
    longer.duration += max(0.0, node.earliest - shift_put_off - minutes)
    last = put_off_limit(terms.data, problem.places[head], node.latest, arrival)
    longer.put_off = max(longer.soonest, min(put_off + minutes, last) + busy)
    longer.shift_put_off = max(longer.soonest, min(shift_put_off + minutes, last) + busy)
    is_timely = (
        arrival <= node.latest + SLACK
        and longer.soonest <= limits.closes
        and longer.duration <= limits.duration
        and overwork(terms.data, longer.work) <= SLACK
        and terms.clients[head].release <= longer.release
        and not (longer.awaits_release and head == depot)
    )
    return is_timely, arrival, rest + max(0.0, node.earliest - put_off - minutes) + node.service


@inlined
def _cool(
    problem: Subproblem,
    terms: ShiftTerms,
    prefix: np.record,
    leg: tuple[int, float, float],
    longer: np.record,
) -> tuple[float, float]:
    """Set its cold loads. Gives the cost and damage of a leg: its head, its drive and its stand."""
    head, minutes, stand = leg
    node, client = problem.nodes[head], terms.clients[head]
    longer.cold_pickups = prefix.cold_pickups + node.cold_pickup
    idling = problem.rates.engine * stand
    cost, longer.idling = charge_cooling(
        prefix.idling, idling, node.cold_delivery, prefix.cold_pickups
    )
    damage = 0.0
    for kind in range(2):
        delivery, pickup = (node.delivery, node.pickup) if client.kind == kind else (0.0, 0.0)
        aboard, cooling = prefix.kind_pickups[kind], terms.cooling[kind] * (minutes + stand)
        due, longer.kind_uncooled[kind] = charge_cooling(
            prefix.kind_uncooled[kind], cooling, delivery, aboard
        )
        spoil, door = -math.expm1(-terms.spoilage[kind] * (minutes + stand)), client.doors[kind]
        cost += due
        damage += aboard * (spoil + door) + delivery * (prefix.kind_spoil[kind] + spoil)
        longer.kind_spoil[kind] = prefix.kind_spoil[kind] + spoil + door
        longer.kind_pickups[kind] = aboard + pickup
    longer.spoil = min(longer.kind_spoil[0], longer.kind_spoil[1])
    longer.uncooled = longer.idling + min(longer.kind_uncooled[0], longer.kind_uncooled[1])
    return cost, damage
