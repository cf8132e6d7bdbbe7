"""Grows sequences of clients one stop at a time, dropping those that no route can begin with.

Each test here is a necessary condition that only gets harder as a sequence grows. None asks for
the way home, since without the triangle inequality a longer sequence may have a quicker one.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.routes.twins import Twins
from lrpcc.problem.constants import CARGO_KINDS, TOLERANCE
from lrpcc.problem.jit import kernel
from lrpcc.problem.network import Network
from lrpcc.problem.rules.mixing import may_mix

_SLACK = 2 * TOLERANCE  # sums here round otherwise than the evaluator's, which has the last word


class Reach(NamedTuple):
    """The best that any depot or vehicle type offers."""

    first_arrival: np.ndarray  # by node
    first_drive: np.ndarray  # by node
    payload: np.ndarray  # by mask of cargo kinds; negative if nothing carries them together
    duration: np.ndarray  # by mask of cargo kinds
    capacity: float
    closing: float


def reach_of(network: Network) -> Reach:
    depots = network.nodes[: network.depot_count]
    drives = network.arcs["minutes"][: network.depot_count]
    fleet = network.vehicles[network.vehicles["count"] > 0]
    masks = range(1 << len(CARGO_KINDS))
    able = [fleet[(fleet["carries"] & kinds) == kinds] for kinds in masks]
    return Reach(
        first_arrival=(depots["earliest"][:, None] + drives).min(axis=0),
        first_drive=drives.min(axis=0),
        payload=np.array([trucks["payload"].max(initial=-1) for trucks in able]),
        duration=np.array([trucks["max_duration"].max(initial=-1) for trucks in able]),
        capacity=float(depots["capacity"].max()),
        closing=float(depots["latest"].max()),
    )


class _Prefix(NamedTuple):
    """A sequence's state as it leaves its last stop, at best."""

    last: int  # −1 while empty
    kinds: int
    clock: float
    busy: float  # driving and service, a lower bound on the duration
    deliveries: float
    pickups: float
    peak_load: float
    possible: bool


@kernel
def _extended(network: Network, reach: Reach, prefix: _Prefix, stop: int) -> _Prefix:
    node = network.nodes[stop]
    if prefix.last < 0:
        drive, arrival = reach.first_drive[stop], reach.first_arrival[stop]
    else:
        drive = network.arcs[prefix.last, stop].minutes
        arrival = prefix.clock + drive
    kinds = prefix.kinds | 1 << node.cargo
    clock = max(arrival, node.earliest) + node.service
    busy = prefix.busy + drive + node.service
    deliveries, pickups = prefix.deliveries + node.delivery, prefix.pickups + node.pickup
    peak_load = max(prefix.peak_load + node.delivery, pickups)  # the new delivery rides all along
    possible = (
        arrival < math.inf
        and arrival <= node.latest + _SLACK
        and clock <= reach.closing + _SLACK
        and may_mix(network, kinds)
        and busy <= reach.duration[kinds] + _SLACK
        and peak_load <= reach.payload[kinds] + _SLACK
        and max(deliveries, pickups) <= reach.capacity + _SLACK
    )
    return _Prefix(stop, kinds, clock, busy, deliveries, pickups, peak_load, possible)


@kernel
def extend_sequences(
    network: Network, reach: Reach, twins: Twins, shorter: np.ndarray, longer: np.ndarray
) -> int:
    """Write each possible extension of a row of `shorter` to `longer`, and count them."""
    count, length = 0, shorter.shape[1]
    for row in range(len(shorter)):
        prefix = _Prefix(-1, 0, 0.0, 0.0, 0.0, 0.0, 0.0, True)
        for position in range(length):
            prefix = _extended(network, reach, prefix, int(np.int64(shorter[row, position])))
        for stop in range(network.depot_count, len(network.nodes)):
            is_new, has_twin, follows_twin = True, False, False
            for position in range(length):
                longer[count, position] = shorter[row, position]
                is_new &= shorter[row, position] != stop
                has_twin |= twins.first[shorter[row, position]] == twins.first[stop]
                follows_twin |= shorter[row, position] == twins.before[stop]
            is_due = is_new and has_twin == follows_twin
            if is_due and _extended(network, reach, prefix, stop).possible:
                longer[count, length] = stop
                count += 1
    return count
