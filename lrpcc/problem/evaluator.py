"""The evaluator that every solver shares: it composes `rules/` along a shift.

A shift's cost is linear in a few sums. Under the paper's rules they do not depend on the vehicle
type, so one `Trace` serves `fits` and `route_cost` for all. Otherwise each type needs its own.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.problem.constants import CHILLED, FROZEN, TOLERANCE
from lrpcc.problem.jit import inlined, inner, kernel, wide
from lrpcc.problem.limits import TALLY, extend_limits
from lrpcc.problem.network import Network, Shift
from lrpcc.problem.rule import Drive
from lrpcc.problem.rules.due import late_cost
from lrpcc.problem.rules.mixing import may_share
from lrpcc.problem.rules.spoilage import COLD_LOAD, carry, take_on
from lrpcc.problem.rules.timing import Call, advance, departure, opening_hours
from lrpcc.problem.rules.trips import trip_end
from lrpcc.problem.stack_records import blank


class Trace(NamedTuple):
    """The sums along a shift."""

    feasible: bool  # but for what `fits` adds
    kinds: int  # the mask of its cargo kinds
    misloaded: int  # the stops of trips that are empty, or mix what they may not
    overrun: float  # minutes past windows, and past what a leg may take
    deliveries: float
    pickups: float
    peak_load: float
    departure: float
    duration: float
    km: float
    load_km: float
    drag: float
    engine_min: float  # Σ (t + stand)
    chilled_min: float  # the same, over arcs with chilled cargo
    frozen_min: float
    late_cost: float
    closed_door_damage: float
    open_door_damage: float


_SUMS = np.dtype(
    [("kinds", "i8"), ("misloaded", "i8"), ("excess", "f8")]
    + [(name, "f8") for name in Trace._fields[3:]]
)
RUNNING_TOTALS = "litres", "late_cost", "closed_door", "open_door"
_OF_ONE_LEG = "leaves", "rest", "km", "drive", "arrival", "wait", "load", "cold_load"
# One arc, and the stop at its head. Loads are those on the arc.
LEG = np.dtype([(name, "f8") for name in (*_OF_ONE_LEG, *RUNNING_TOTALS)])


@inlined
def _walk(
    network: Network, shift: Shift, excesses: np.ndarray | None, legs: np.ndarray | None
) -> Trace:
    """With `excesses` to fill, it goes on past a missed window."""
    sums, tally, is_on_time = blank(_SUMS), blank(TALLY), True
    opens, first = opening_hours(network, shift.depot, shift.vehicle)[0], 0
    call = Call(shift.depot, 0.0, opens, 0.0, opens, 0.0, 0.0)
    while first <= len(shift.stops):
        keeps_windows, call = departure(network, shift, first, call)
        is_on_time &= keeps_windows
        if not is_on_time and excesses is None:
            break
        if first == 0:
            sums.departure = call.leaves
        end = trip_end(network.rules, shift.stops, first)
        call, first = _drive_trip(network, shift, (first, end), call, sums, tally, legs), end + 1
    if excesses is not None:
        for limit in range(len(excesses)):
            excesses[limit] = tally.excesses[limit]
    return Trace(
        is_on_time and sums.misloaded == 0 and sums.excess <= TOLERANCE,
        sums.kinds,
        sums.misloaded,
        sums.overrun,
        sums.deliveries,
        sums.pickups,
        sums.peak_load,
        sums.departure,
        call.arrival - sums.departure,
        sums.km,
        sums.load_km,
        sums.drag,
        sums.engine_min,
        sums.chilled_min,
        sums.frozen_min,
        sums.late_cost,
        sums.closed_door_damage,
        sums.open_door_damage,
    )


@inlined
def _drive_trip(
    network: Network,
    shift: Shift,
    positions: tuple[int, int],
    start: Call,
    sums: np.record,
    tally: np.record,
    legs: np.ndarray | None,
) -> Call:
    """Add a trip to the sums, arc by arc, and give its return."""
    first, end = positions
    trip, kinds, load = shift.stops[first:end], 0, 0.0
    for stop in trip:
        node = network.nodes[stop]
        kinds, load = kinds | 1 << node.cargo, load + node.delivery
    sums.kinds |= kinds
    sums.deliveries += load
    if first == end or not may_share(network, shift.vehicle, kinds):
        sums.misloaded += max(1, end - first)
    # Only compartments give a second cold load, so the paper's rules compile none of that.
    coldest, second = blank(COLD_LOAD), blank(COLD_LOAD)
    take_on(network, trip, wide(FROZEN if kinds & 1 << FROZEN else CHILLED), coldest)
    if has_second := network.rules is not None and coldest.kind == FROZEN:
        take_on(network, trip, wide(CHILLED), second)

    call = start
    for position in range(first, end + 1):
        last, call = call, advance(network, shift, position, call)
        arc, node = network.arcs[last.node, call.node], network.nodes[call.node]
        cold_load = coldest.deliveries + coldest.pickups
        if has_second:
            cold_load += second.deliveries + second.pickups
        running = arc.minutes + (call.rest + call.wait + node.service if cold_load > 0 else 0.0)
        carry(network, coldest, node, running, sums)
        if has_second:
            carry(network, second, node, running, sums)
        sums.engine_min += running
        sums.km += arc.km
        sums.load_km += load * arc.km
        sums.drag += arc.drag
        sums.peak_load = max(sums.peak_load, load)
        sums.pickups += node.pickup
        sums.overrun += call.overrun
        sums.late_cost += late_cost(network.rules, call.node, call.arrival)
        trip_min = call.arrival + call.wait - start.leaves
        drive = Drive(shift.depot, shift.vehicle, call.node, arc.km, arc.minutes, trip_min)
        sums.excess = extend_limits(network.rules, drive, tally.state, tally.excesses)
        if legs is not None:
            leg = legs[position]
            leg.leaves, leg.rest = last.leaves, start.rest if position == first else call.rest
            leg.km, leg.drive = arc.km, arc.minutes
            leg.arrival, leg.wait = call.arrival, call.wait
            leg.load, leg.cold_load = load, cold_load
            leg.litres, leg.late_cost = route_litres(network, shift.vehicle, sums), sums.late_cost
            leg.closed_door, leg.open_door = sums.closed_door_damage, sums.open_door_damage
        load += node.pickup - node.delivery
    return call


@inner
def trace_route(network: Network, depot: int, vehicle: int, stops: np.ndarray) -> Trace:
    """The sums of the shift through the nodes `stops`. They mean nothing unless `feasible`."""
    return _walk(network, Shift(depot, vehicle, stops), None, None)


@inner
def trace_anyway(
    network: Network, depot: int, vehicle: int, stops: np.ndarray, excesses: np.ndarray
) -> Trace:
    """The sums as driven, feasible or not; and by how much each of `LIMITS` is passed."""
    return _walk(network, Shift(depot, vehicle, stops), excesses, None)


@kernel
def trace_legs(
    network: Network, depot: int, vehicle: int, stops: np.ndarray, legs: np.ndarray
) -> Trace:
    """The sums as driven. It fills `legs`: one more than there are stops."""
    return _walk(network, Shift(depot, vehicle, stops), blank(TALLY).excesses, legs)


@inlined
def shares_traces(network: Network) -> bool:
    """Whether the trace with one vehicle type is that with any."""
    return network.rules is None


@inlined
def fits(network: Network, vehicle: int, trace: Trace) -> bool:
    """Whether the shift is feasible with this vehicle type."""
    truck = network.vehicles[vehicle]
    return bool(
        trace.feasible
        and trace.peak_load <= truck.payload + TOLERANCE
        and trace.duration <= truck.max_duration + TOLERANCE
        and trace.kinds & ~truck.carries == 0
    )


@inlined
def route_litres(network: Network, vehicle: int, trace: Trace | np.record) -> float:
    """Equation (8), summed over the shift."""
    truck = network.vehicles[vehicle]
    return (
        truck["engine_litres_per_min"] * trace.engine_min
        + truck["cooling_litres_per_min"][CHILLED] * trace.chilled_min
        + truck["cooling_litres_per_min"][FROZEN] * trace.frozen_min
        + network.litres_per_kg_km * (trace.load_km + truck["curb"] * trace.km)
        + truck["litres_per_drag"] * trace.drag
    )


@inlined
def route_cost(network: Network, vehicle: int, trace: Trace) -> float:
    """The shift's share of (14): all but the depot's fee."""
    truck = network.vehicles[vehicle]
    return (
        truck["fixed_cost"]
        + network.litre_price * route_litres(network, vehicle, trace)
        + truck["cost_per_km"] * trace.km
        + truck["cost_per_min"] * trace.duration
        + trace.late_cost
    )


@inlined
def route_damage(trace: Trace) -> float:
    """Equation (13), summed over the shift, in kg."""
    return trace.closed_door_damage + trace.open_door_damage


@kernel
def score_route(
    network: Network, depot: int, vehicle: int, stops: np.ndarray
) -> tuple[float, float]:
    """The shift's cost and damage; both infinite if it is not feasible."""
    trace = trace_route(network, depot, vehicle, stops)
    if not fits(network, vehicle, trace):
        return math.inf, math.inf
    return route_cost(network, vehicle, trace), route_damage(trace)
