"""The route evaluator that every solver shares.

A route's schedule and damage do not depend on the vehicle type, and its cost is linear in a few
sums. So `trace_route` walks a sequence once, and `fits` and `route_cost` then try any type.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.problem.constants import CHILLED, FROZEN, GENERAL, TOLERANCE
from lrpcc.problem.jit import inlined, kernel, small_kernel
from lrpcc.problem.network import Network

# One arc of a route, and the stop at its head. Loads are those on the arc.
LEG = np.dtype(
    [(name, "f8") for name in ("km", "drive", "arrival", "wait", "load", "cold_load", "damage")]
)


class Trace(NamedTuple):
    """The sums along a sequence of clients from one depot."""

    feasible: bool  # roads, windows, closing time and mixing; `fits` adds the vehicle's rules
    kinds: int  # the mask of its cargo kinds
    deliveries: float
    pickups: float
    peak_load: float
    departure: float
    duration: float
    km: float
    load_km: float
    drag: float
    engine_min: float  # Σ (t + stand)
    cooling_min: float  # the same, over arcs with cold cargo
    closed_door_damage: float
    open_door_damage: float


@small_kernel
def may_mix(network: Network, kinds: int) -> bool:
    """Whether this mask of cargo kinds may share a route."""
    single = kinds & (kinds - 1) == 0
    return single or (network.mixes_chilled and kinds == (1 << GENERAL) | (1 << CHILLED))


@inlined
def cold_kind(kinds: int) -> int:
    """The kind that sets a route's cooling power and spoilage rates."""
    if kinds & (1 << FROZEN):
        return FROZEN
    return CHILLED if kinds & (1 << CHILLED) else GENERAL


@inlined
def _departure(network: Network, depot: int, stops: np.ndarray) -> tuple[bool, float]:
    """Whether the route keeps its windows, and when it leaves."""
    opens = network.nodes[depot].earliest
    clock, here, waited, slack = opens, depot, 0.0, math.inf
    for stop in stops:
        node = network.nodes[stop]
        clock += network.arcs[here, stop].minutes
        if clock > node.latest + TOLERANCE or clock == math.inf:
            return False, opens
        slack = min(slack, node.latest - clock + waited)
        waited += max(0.0, node.earliest - clock)
        clock, here = max(clock, node.earliest) + node.service, int(stop)
    clock += network.arcs[here, depot].minutes
    on_time = clock <= network.nodes[depot].latest + TOLERANCE and clock < math.inf
    return on_time, opens + (max(0.0, min(waited, slack)) if network.just_in_time else 0.0)


@inlined
def _walk(network: Network, depot: int, stops: np.ndarray, legs: np.ndarray | None) -> Trace:
    """Equations (8) and (11)-(13), arc by arc. With `legs`, it goes on past a broken rule."""
    feasible, departure = _departure(network, depot, stops)
    if not feasible and legs is None:
        return Trace(False, 0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)

    kinds, deliveries, cold_deliveries, last_cold_drop = 0, 0.0, 0.0, -1
    for position in range(len(stops)):
        node = network.nodes[stops[position]]
        kinds |= 1 << node.cargo
        deliveries += node.delivery
        if node.cargo != GENERAL and node.delivery > 0:
            cold_deliveries += node.delivery
            last_cold_drop = position
    kind = cold_kind(kinds)
    spoilage = network.spoilage_per_min[kind]

    clock, here, load = departure, depot, deliveries
    pickups = cold_pickups = peak_load = km = load_km = drag = 0.0
    engine_min = cooling_min = closed_door = open_door = 0.0
    for position in range(len(stops) + 1):
        head = int(stops[position]) if position < len(stops) else depot
        arc, node = network.arcs[here, head], network.nodes[head]
        arrival = clock + arc.minutes
        wait = max(0.0, node.earliest - arrival)
        cold_load = cold_deliveries + cold_pickups
        if node.cargo != GENERAL:
            # An exact zero after the last drop: a rounding crumb would keep the cooling on.
            cold_deliveries = cold_deliveries - node.delivery if position < last_cold_drop else 0.0
        running, closed_loss, open_loss = arc.minutes, 0.0, 0.0
        if cold_load > 0:
            running += wait + node.service
            cooling_min += running
            closed_loss = -cold_load * math.expm1(-spoilage * running)
            open_loss = (cold_deliveries + cold_pickups) * node.open_door_loss[kind]
        engine_min += running
        closed_door += closed_loss
        open_door += open_loss
        km += arc.km
        load_km += load * arc.km
        drag += arc.drag
        peak_load = max(peak_load, load)
        if legs is not None:
            leg = legs[position]
            leg.km, leg.drive, leg.arrival, leg.wait = arc.km, arc.minutes, arrival, wait
            leg.load, leg.cold_load, leg.damage = load, cold_load, closed_loss + open_loss
        load += node.pickup - node.delivery
        pickups += node.pickup
        if node.cargo != GENERAL:
            cold_pickups += node.pickup
        clock, here = arrival + wait + node.service, head

    return Trace(
        feasible and may_mix(network, kinds),
        kinds,
        deliveries,
        pickups,
        peak_load,
        departure,
        clock - departure,
        km,
        load_km,
        drag,
        engine_min,
        cooling_min,
        closed_door,
        open_door,
    )


@kernel
def trace_route(network: Network, depot: int, stops: np.ndarray) -> Trace:
    """The sums of the route through the nodes `stops`. They mean nothing unless `feasible`."""
    return _walk(network, depot, stops, None)


@kernel
def trace_legs(network: Network, depot: int, stops: np.ndarray, legs: np.ndarray) -> Trace:
    """Like `trace_route`, feasible or not, and fills `legs`: one more than there are stops."""
    return _walk(network, depot, stops, legs)


@inlined
def fits(network: Network, vehicle: int, trace: Trace) -> bool:
    """Whether the route is feasible with this vehicle type."""
    truck = network.vehicles[vehicle]
    return bool(
        trace.feasible
        and trace.peak_load <= truck.payload + TOLERANCE
        and trace.duration <= truck.max_duration + TOLERANCE
        and trace.kinds & ~truck.carries == 0
    )


@small_kernel
def route_litres(network: Network, vehicle: int, trace: Trace) -> float:
    """Equation (8), summed over the route."""
    truck = network.vehicles[vehicle]
    return (
        truck.engine_litres_per_min * trace.engine_min
        + truck.cooling_litres_per_min[cold_kind(trace.kinds)] * trace.cooling_min
        + network.litres_per_kg_km * (trace.load_km + truck.curb * trace.km)
        + truck.litres_per_drag * trace.drag
    )


@small_kernel
def route_cost(network: Network, vehicle: int, trace: Trace) -> float:
    """The route's share of (14): all but the depot's fee."""
    truck = network.vehicles[vehicle]
    return (
        truck.fixed_cost
        + network.litre_price * route_litres(network, vehicle, trace)
        + truck.cost_per_km * trace.km
        + truck.cost_per_min * trace.duration
    )


@small_kernel
def route_damage(trace: Trace) -> float:
    """Equation (13), summed over the route, in kg."""
    return trace.closed_door_damage + trace.open_door_damage


@kernel
def score_route(
    network: Network, depot: int, vehicle: int, stops: np.ndarray
) -> tuple[float, float]:
    """The route's cost and damage; both infinite if it is not feasible."""
    trace = trace_route(network, depot, stops)
    if not fits(network, vehicle, trace):
        return math.inf, math.inf
    return route_cost(network, vehicle, trace), route_damage(trace)
