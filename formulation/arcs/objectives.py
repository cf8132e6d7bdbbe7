"""The two objectives: cost exactly, and damage by a linear term that never overestimates."""

import math
from collections.abc import Iterator
from typing import Any

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.physics import (
    FuelRates,
    closed_door_rate,
    closed_door_share,
    fuel_rates,
    litre_price,
    open_door_share,
)
from lrpcc.formulation.arcs.places import COLD_KINDS, ColdLoad, Places
from lrpcc.formulation.arcs.shift import DrivenArc, DrivenShift
from lrpcc.formulation.arcs.variables import block_of, cooled, load, skipped, total


def cost_terms(m: ConcreteModel, g: Graph) -> Iterator[Any]:
    """(14), with the litres of (8) sorted by the variable that they grow with."""
    places, constants = g.places, g.places.instance.parameters
    price = litre_price(constants)
    rates = {h: fuel_rates(constants, vehicle) for h, vehicle in g.vehicles.items()}
    for k, depot in g.depots.items():
        yield depot.fee * m.y[k]
    for arc in g.arcs:
        i, j, h = arc
        vehicle, fuel = g.vehicles[h], rates[h]
        km, minutes = places.km(i, j), places.minutes(i, j)
        hire = vehicle.cost_per_km * km + vehicle.cost_per_min * (minutes + places.service(j))
        hire += vehicle.fixed_cost if i in g.depots else 0.0
        yield (hire + price * fuel.empty_litres(km, minutes)) * m.x[arc]
        yield price * fuel.weight * 1000 * km * load(m, arc)
    for (_, h), wait in m.wait.items():
        yield g.vehicles[h].cost_per_min * wait
    for cold in places.cold_loads:
        yield from _cold_cost_terms(m, g, cold, rates)
    yield from _shift_cost_terms(m, g)


def _cold_cost_terms(
    m: ConcreteModel, g: Graph, cold: ColdLoad, rates: dict[str, FuelRates]
) -> Iterator[Any]:
    """The refrigerator, and the engine while the truck stands, with this load aboard."""
    places, block = g.places, block_of(m, cold)
    per_minute = 60 * litre_price(places.instance.parameters)
    has_one_kind = cold in places.cooled_loads

    def cooling(h: str, *near: str) -> float:
        return rates[h].cooling[places.cold_kind(cold, *near)] if has_one_kind else 0.0

    def standing(h: str, *near: str) -> float:
        return cooling(h, *near) + (0.0 if cold.kind else rates[h].engine)

    for i, j, h in g.arcs:
        litres = cooling(h, i, j) * places.minutes(i, j) + standing(h, i, j) * places.service(j)
        yield per_minute * litres * cooled(m, cold, (i, j, h))
    for (j, h), cold_wait in block.cold_wait.items():
        yield per_minute * standing(h, j) * cold_wait
    for (i, j, h), cold_rest in block.cold_rest.items():
        yield per_minute * standing(h, i, j) * places.break_min * cold_rest


def _shift_cost_terms(m: ConcreteModel, g: Graph) -> Iterator[Any]:
    """What reloads, breaks on the road, late arrivals and skipped clients add."""
    for index, reload in m.reload.items():
        vehicle = g.vehicles[index[-1]]
        yield vehicle.cost_per_min * m.between_trips[index] - vehicle.fixed_cost * reload
    for (i, _, h), rest in m.rest.items():
        if i in g.clients:
            yield g.vehicles[h].cost_per_min * g.places.break_min * rest
    for j, late in m.late.items():
        yield g.clients[j].late_cost_per_min * late
    for j, client in g.places.optional.items():
        yield client.skip_cost * m.skipped[j]


def damage_terms(m: ConcreteModel, g: Graph) -> Iterator[Any]:
    """(15): exact for driving and service, and `wait_slopes` for each kg and minute of waiting."""
    places, slopes = g.places, wait_slopes(g)
    for cold in places.cooled_loads:
        block = block_of(m, cold)
        for link in g.links:
            kind = places.cold_kind(cold, *link)
            share = closed_door_share(places, kind, link, idle=0.0)
            share += open_door_share(places, kind, link[1])
            yield share * (total(block.cold_deliveries, [link]) + total(block.cold_pickups, [link]))
        for j, kg in cold.deliveries.items():
            kind, left_out = places.cold_kind(cold, j), skipped(m, g, j)
            # What is delivered escapes the open door, and what is not is lost.
            yield kg * (left_out - open_door_share(places, kind, j) * (1 - left_out))
            yield slopes[kind] * kg * total(m.waits_up_to, [j])
        for j, kg in cold.pickups.items():
            yield slopes[places.cold_kind(cold, j)] * kg * total(m.waits_after, [j])


def wait_slopes(g: Graph) -> dict[str, float]:
    """a1·exp(−a1·T) by cold kind: the least slope of (11), as no arc with a wait outlasts T."""
    places = g.places
    longest = max(
        (
            g.clients[j].earliest_min + places.service(j) - g.windows.first_leave[i]
            for j in g.windows.longest_wait
            for i in g.before[j]
        ),
        default=0.0,
    )
    rates = {kind: closed_door_rate(places, kind) for kind in COLD_KINDS}
    return {kind: rate * math.exp(-rate * max(0.0, longest)) for kind, rate in rates.items()}


def exact_damage(places: Places, shift: DrivenShift) -> float:
    """(11) + (12) over the shift, in kg."""
    return math.fsum(
        kg * closed_door_share(places, kind, arc.link, arc.break_min + arc.wait)
        + (kg - delivered) * open_door_share(places, kind, arc.link[1])
        for arc, kind, kg, delivered in _cold_arcs(places, shift)
    )


def damage_shortfall(places: Places, slopes: dict[str, float], shift: DrivenShift) -> float:
    """By how many kg the linear term underestimates the damage of a shift."""
    return math.fsum(
        kg
        * (
            closed_door_share(places, kind, arc.link, arc.break_min + arc.wait)
            - closed_door_share(places, kind, arc.link, idle=0.0)
            - slopes[kind] * arc.wait
        )
        for arc, kind, kg, _ in _cold_arcs(places, shift)
    )


def _cold_arcs(places: Places, shift: DrivenShift) -> Iterator[tuple[DrivenArc, str, float, float]]:
    """For each arc and each cold kind aboard: the arc, the kind, L* and q."""
    for trip in shift.trips:
        for cold in places.cooled_loads:
            for arc, aboard in zip(trip.arcs, cold.on_arcs(trip.route.clients), strict=True):
                if (kg := sum(aboard)) > 0:
                    delivered = cold.deliveries.get(arc.link[1], 0.0)
                    yield arc, places.cold_kind(cold, *arc.link), kg, delivered
