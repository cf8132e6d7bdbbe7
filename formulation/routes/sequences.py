"""Grows sequences of clients one stop at a time, dropping those that no shift can begin with.

Each test here is a necessary condition that only gets harder as a sequence grows. None asks for
the way home, since without the triangle inequality a longer sequence may have a quicker one.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.routes.twins import Twins
from lrpcc.problem.constants import CARGO_KINDS, TOLERANCE
from lrpcc.problem.jit import inner, kernel, wide
from lrpcc.problem.limits import TALLY, extend_limits
from lrpcc.problem.network import RELOAD, Network, RuleData
from lrpcc.problem.rule import Drive
from lrpcc.problem.rule_catalogue import REVIEWED_RULES, Shortcut
from lrpcc.problem.rules.loads import peak_with
from lrpcc.problem.rules.mixing import may_share
from lrpcc.problem.rules.trips import most_trips
from lrpcc.problem.stack_records import blank

PREFIX_TESTS = Shortcut("dropping sequences early", REVIEWED_RULES, any_limit=True)

_SLACK = 2 * TOLERANCE  # sums here round otherwise than the evaluator's, which has the last word


class BestCase(NamedTuple):
    """The best that any depot or vehicle type offers."""

    first_arrival: np.ndarray  # by node
    first_drive: np.ndarray  # by node
    drive_home: np.ndarray  # by node
    payload: np.ndarray  # by mask of cargo kinds; negative if nothing carries them together
    duration: np.ndarray  # by mask of cargo kinds
    capacity: float
    closing: float
    reloads: int
    is_binding: bool  # or else no sequence is dropped


def best_case_of(network: Network) -> BestCase:
    depots, minutes = network.nodes[: network.depot_count], network.arcs["minutes"]
    trucks, drives = network.vehicles, minutes[: network.depot_count]
    on_hand = np.flatnonzero(trucks["count"]).tolist()
    able = [
        trucks[[one for one in on_hand if _may_load(network, one, kinds)]]
        for kinds in range(1 << len(CARGO_KINDS))
    ]
    return BestCase(
        first_arrival=(depots["earliest"][:, None] + drives).min(axis=0),
        first_drive=drives.min(axis=0),
        drive_home=minutes[:, : network.depot_count].min(axis=1),
        payload=np.array([fleet["payload"].max(initial=-1) for fleet in able]),
        duration=np.array([fleet["max_duration"].max(initial=-1) for fleet in able]),
        capacity=float(depots["capacity"].max()),
        closing=float(depots["latest"].max()),
        reloads=int(most_trips(network.rules, len(trucks))[on_hand].max(initial=1)) - 1,
        is_binding=PREFIX_TESTS.holds_for(network),
    )


def _may_load(network: Network, vehicle: int, kinds: int) -> bool:
    return not kinds & ~network.vehicles["carries"][vehicle] and may_share(network, vehicle, kinds)


class _Prefix(NamedTuple):
    """A sequence's state as it leaves its last stop, at best."""

    last: int  # RELOAD before a trip
    clock: float
    busy: float  # driving and service, a lower bound on the duration
    deliveries: float
    pickups: float
    kinds: int  # from here on, of its last trip
    trip_pickups: float
    peak_load: float
    possible: bool


@inner
def _extended(network: Network, best: BestCase, prefix: _Prefix, stop: int) -> _Prefix:
    last, clock, busy, deliveries, pickups, kinds, trip_pickups, peak_load, _ = prefix
    if stop == RELOAD:
        drive = best.drive_home[last]
        is_home = clock + drive <= best.closing + _SLACK and drive < math.inf
        return _Prefix(stop, clock + drive, busy + drive, deliveries, pickups, 0, 0.0, 0.0, is_home)
    node = network.nodes[stop]
    drive = best.first_drive[stop] if last == RELOAD else network.arcs[last, stop].minutes
    arrival = max(clock + drive, best.first_arrival[stop]) if last == RELOAD else clock + drive
    clock, busy = max(arrival, node.earliest) + node.service, busy + drive + node.service
    deliveries, pickups = deliveries + node.delivery, pickups + node.pickup
    kinds, trip_pickups = kinds | 1 << node.cargo, trip_pickups + node.pickup
    peak_load = peak_with(peak_load, node.delivery, trip_pickups)
    possible = (
        arrival < math.inf
        and arrival <= node.latest + _SLACK
        and clock <= best.closing + _SLACK
        and busy <= best.duration[kinds] + _SLACK
        and peak_load <= best.payload[kinds] + _SLACK
        and max(deliveries, pickups) <= best.capacity + _SLACK
    )
    return _Prefix(stop, clock, busy, deliveries, pickups, kinds, trip_pickups, peak_load, possible)


@inner
def _keeps_limits(rules: RuleData | None, network: Network, stops: np.ndarray) -> bool:
    """Whether some depot and vehicle type do, with no waiting."""
    if rules is None:
        return True
    for choice in range(network.depot_count * len(network.vehicles)):
        depot, vehicle = divmod(choice, len(network.vehicles))
        tally, tail, minutes = blank(TALLY), depot, 0.0
        for stop in stops:
            head = depot if stop == RELOAD else wide(stop)
            arc = network.arcs[tail, head]
            drive = Drive(depot, vehicle, head, arc.km, arc.minutes, minutes + arc.minutes)
            if extend_limits(rules, drive, tally.state, tally.excesses) > _SLACK:
                break
            minutes = 0.0 if head == depot else drive.trip_min + network.nodes[head].service
            tail = head
        else:
            return True
    return False


@kernel
def extend_sequences(
    network: Network, best: BestCase, twins: Twins, shorter: np.ndarray, longer: np.ndarray
) -> int:
    """Write each possible extension of a row of `shorter` to `longer`, and count them."""
    count, length = 0, shorter.shape[1]
    for row in range(len(shorter)):
        prefix, reloads = _Prefix(RELOAD, 0.0, 0.0, 0.0, 0.0, 0, 0.0, 0.0, True), 0
        for position in range(length):
            prefix = _extended(network, best, prefix, wide(shorter[row, position]))
            reloads += prefix.last == RELOAD
        may_reload = prefix.last != RELOAD and reloads < best.reloads
        for node in range(network.depot_count - may_reload, len(network.nodes)):
            stop = node if node >= network.depot_count else RELOAD
            is_new, has_twin, follows_twin = True, False, False
            for position in range(length):
                longer[count, position] = shorter[row, position]
                is_new &= shorter[row, position] != stop
                has_twin |= twins.first[shorter[row, position]] == twins.first[stop]
                follows_twin |= shorter[row, position] == twins.before[stop]
            if stop == RELOAD or (is_new and has_twin == follows_twin):
                longer[count, length] = stop
                count += not best.is_binding or (
                    _extended(network, best, prefix, stop).possible
                    and _keeps_limits(network.rules, network, longer[count])
                )
    return count
