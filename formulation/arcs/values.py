"""The values that a plan gives to the model's variables. What it does not set is 0."""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import Any

from lrpcc.formulation.arcs.build import RULE_VARIABLES
from lrpcc.formulation.arcs.family import RuleVariable
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import ColdLoad, Places, sums_from
from lrpcc.formulation.arcs.shift import DrivenShift, DrivenTrip

NamedValues = Iterator[tuple[str, Any, float]]  # (variable, index, value); a model may lack some


def open_depot_values(places: Places) -> NamedValues:
    """Those of every plan."""
    return (("y", k, 1.0) for k, depot in places.depots.items() if depot.always_open)


def skip_values(g: Graph, j: str) -> NamedValues:
    yield "skipped", j, 1.0
    yield "arrival", j, g.windows.first_start[j]


def rule_variables_of(g: Graph) -> list[RuleVariable]:
    """Those that the model over this graph has a use for."""
    return [variable for variable in RULE_VARIABLES.values() if list(variable.indices(g))]


def shift_values(
    places: Places, shift: DrivenShift, of_rules: Iterable[RuleVariable]
) -> NamedValues:
    for trip in shift.trips:
        yield from _trip_values(trip, shift.trips[0].departure)
        for cold in places.cold_loads:
            yield from _cold_values(trip, cold)
    for variable in of_rules:
        yield from ((variable.name, *pair) for pair in variable.values(places, shift))


def _trip_values(trip: DrivenTrip, shift_start: float) -> NamedValues:
    h, waits = trip.route.vehicle, [arc.wait for arc in trip.arcs]
    yield "y", trip.depot, 1.0
    for index, arc in trip.by_index():
        yield "x", index, 1.0
        yield "deliveries", index, arc.deliveries
        yield "pickups", index, arc.pickups
    stops = zip(
        trip.route.clients, trip.arcs, accumulate(waits), sums_from(waits[1:]), strict=False
    )
    for j, arc, waits_up_to, waits_after in stops:
        yield "z", (j, trip.depot), 1.0
        yield "arrival", j, arc.arrival
        yield "elapsed", j, arc.arrival + arc.wait - shift_start
        yield "waits_up_to", j, waits_up_to
        yield "waits_after", j, waits_after
        if arc.wait > 0:
            yield "early", j, 1.0
            yield "wait", (j, h), arc.wait


def _cold_values(trip: DrivenTrip, cold: ColdLoad) -> NamedValues:
    block, aboard = cold.kind and f"{cold.kind}.", cold.on_arcs(trip.route.clients)
    for (index, arc), (deliveries, pickups) in zip(trip.by_index(), aboard, strict=True):
        if deliveries + pickups > 0:
            yield block + "cooling", index, 1.0
            yield block + "cold_deliveries", arc.link, deliveries
            yield block + "cold_pickups", arc.link, pickups
            yield block + "cold_ahead", arc.link, float(deliveries > 0)
            yield block + "cold_behind", arc.link, float(pickups > 0)
            if arc.wait > 0:
                yield block + "cold_wait", index[1:], arc.wait
            if arc.rests:
                yield block + "cold_rest", index, 1.0
