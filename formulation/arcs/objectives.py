"""The two objectives: cost exactly, and damage by a linear term that never overestimates."""

import math
from collections.abc import Iterator
from typing import Any

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.physics import (
    closed_door_rate,
    closed_door_share,
    fuel_rates,
    litre_price,
    open_door_share,
)
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.trip import Trip
from lrpcc.formulation.arcs.variables import cold_load, cooled, load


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
        km, minutes, service = places.km(i, j), places.minutes(i, j), places.service(j)
        hire = vehicle.cost_per_km * km + vehicle.cost_per_min * (minutes + service)
        hire += vehicle.fixed_cost if i in g.depots else 0.0
        cooling = fuel.cooling[places.cold_kind(i, j)]
        yield (hire + price * fuel.empty_litres(km, minutes)) * m.x[arc]
        yield price * fuel.weight * 1000 * km * load(m, arc)
        yield (
            price * 60 * (cooling * (minutes + service) + fuel.engine * service) * cooled(m, g, arc)
        )
    for (_, h), wait in m.wait.items():
        yield g.vehicles[h].cost_per_min * wait
    for (j, h), cold_wait in m.cold_wait.items():
        yield price * 60 * (rates[h].engine + rates[h].cooling[places.cold_kind(j)]) * cold_wait


def damage_terms(m: ConcreteModel, g: Graph) -> Iterator[Any]:
    """(15): exact for driving and service, and `wait_slopes` for each kg and minute of waiting."""
    places, slopes = g.places, wait_slopes(g)
    for link in g.links:
        share = closed_door_share(places, link, wait=0.0) + open_door_share(places, link[1])
        yield share * cold_load(m, link)
    for j, kg in places.cold_delivery.items():
        yield -kg * open_door_share(places, j)  # what is delivered escapes the open door
        if j in m.waits_up_to:
            yield slopes[places.cold_kind(j)] * kg * m.waits_up_to[j]
    for j, kg in places.cold_pickup.items():
        if j in m.waits_after:
            yield slopes[places.cold_kind(j)] * kg * m.waits_after[j]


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
    rates = {kind: closed_door_rate(places, kind) for kind in ("chilled", "frozen")}
    return {kind: rate * math.exp(-rate * max(0.0, longest)) for kind, rate in rates.items()}


def damage_shortfall(places: Places, slopes: dict[str, float], trip: Trip) -> float:
    """By how many kg the linear term underestimates the damage of a trip."""
    return math.fsum(
        leg.cold_load
        * (
            closed_door_share(places, leg.link, leg.wait)
            - closed_door_share(places, leg.link, wait=0.0)
            - slopes[places.cold_kind(*leg.link)] * leg.wait
        )
        for leg in trip.legs
    )
