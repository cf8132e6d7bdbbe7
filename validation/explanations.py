"""Puts broken rows into words.

One mistake breaks many rows: a missing client breaks a dozen. Only the rows that state a rule of
the problem are explained, each by a function with its family's name. It gives nothing where the
row is only a side effect, as a big-M row of an unused arc can be once a route is late.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

from lrpcc.formulation.arcs.build import FAMILIES
from lrpcc.formulation.arcs.places import Arc, Link, Places
from lrpcc.formulation.arcs.trip import Trip
from lrpcc.validation.layout import Fault, Layout
from lrpcc.validation.matrix import BrokenRow
from lrpcc.validation.wording import apart, times_apart


class Scene:
    """A laid-out plan, with the look-ups that explanations need."""

    def __init__(self, places: Places, layout: Layout) -> None:
        self.places, self.layout = places, layout

    @cached_property
    def trip_of(self) -> dict[str, tuple[int, Trip]]:
        """The route number and the trip, by client."""
        trips = self.layout.trips.items()
        return {j: (number, trip) for number, trip in trips for j in trip.route.clients}

    @cached_property
    def arcs(self) -> set[Arc]:
        return {arc for trip in self.layout.trips.values() for arc in trip.arcs()}

    @cached_property
    def links(self) -> set[Link]:
        return {(i, j) for i, j, _ in self.arcs}

    @cached_property
    def named_clients(self) -> set[str]:
        return {j for route in self.layout.plan.routes for j in route.clients}


def visit_once(scene: Scene, j: str) -> str | None:
    return None if j in scene.named_clients else f"client {j} is on no route"


def cargo_mixing(scene: Scene, link: Link) -> str:
    first, second = (f"{scene.places.clients[j].cargo} client {j}" for j in link)
    return f"route {scene.trip_of[link[0]][0]} has {first} and {second}, which may not share it"


def cargo_carried(scene: Scene, visit: tuple[str, str]) -> str:
    j, h = visit
    cargo = scene.places.clients[j].cargo
    return f"route {scene.trip_of[j][0]} serves {cargo} client {j}; {h} carries no {cargo} cargo"


def fleet_count(scene: Scene, h: str) -> str:
    routes = sum(route.vehicle == h for route in scene.layout.plan.routes)
    count = scene.places.vehicles[h].count
    return f"vehicle type {h} drives {routes} route{'s' * (routes > 1)}; the fleet has {count}"


def depot_capacity(scene: Scene, side: tuple[str, str]) -> str:
    k, goods = side
    depot, trips = scene.places.depots[k], scene.layout.trips.values()
    leg = 0 if goods == "deliveries" else -1
    handled = math.fsum(trip.legs[leg].load for trip in trips if trip.depot == k)
    kg, capacity = apart(handled, depot.capacity_kg or 0.0)
    return f"depot {depot.id} handles {kg} kg of {goods}; its capacity is {capacity}"


def room_at_client(scene: Scene, arc: Arc) -> str:
    number, trip = scene.trip_of[arc[1]]
    heaviest, h = max(trip.legs, key=lambda leg: leg.load), trip.route.vehicle
    kg, payload = apart(heaviest.load, scene.places.vehicles[h].payload_kg)
    place = scene.places.id_of(heaviest.link[0])
    return f"route {number} leaves {place} with {kg} kg; {h} carries {payload}"


def arrive_in_time(scene: Scene, j: str) -> str:
    number, trip = scene.trip_of[j]
    leg = trip.legs[trip.route.clients.index(j)]
    arrival, latest = times_apart(leg.arrival, scene.places.clients[j].latest_min or 0.0)
    return f"route {number} reaches {j} at {arrival}; its window ends at {latest}"


def return_in_time(scene: Scene, link: Link) -> str | None:
    if link not in scene.links:
        return None
    (number, trip), depot = scene.trip_of[link[0]], scene.places.depots[link[1]]
    back, closes = times_apart(trip.legs[-1].arrival, depot.closes_min or 0.0)
    return f"route {number} is back at {depot.id} at {back}; the depot closes at {closes}"


def route_duration(scene: Scene, arc: Arc) -> str | None:
    if arc not in scene.arcs:
        return None
    (number, trip), h = scene.trip_of[arc[0]], arc[2]
    limit = scene.places.vehicles[h].max_duration_min or 0.0
    minutes, allowed = apart(trip.legs[-1].arrival - trip.departure, limit)
    return f"route {number} takes {minutes} minutes; {h} may be out for {allowed}"


EXPLANATIONS: dict[str, Callable[[Scene, Any], str | None]] = {
    "visit_once": visit_once,
    "cargo_mixing": cargo_mixing,
    "cargo_carried": cargo_carried,
    "fleet_count": fleet_count,
    "depot_capacity": depot_capacity,
    "room_at_client": room_at_client,
    "arrive_in_time": arrive_in_time,
    "return_in_time": return_in_time,
    "route_duration": route_duration,
}


def faults_of(scene: Scene, broken: list[BrokenRow]) -> list[Fault]:
    """All that is wrong with the plan. Broken rows that no rule explains are given bare."""
    explained = [
        Fault(FAMILIES[row.name].number, message)
        for row in broken
        if row.name in EXPLANATIONS and (message := EXPLANATIONS[row.name](scene, row.key))
    ]
    return [*scene.layout.faults, *dict.fromkeys(explained)] or list(map(_bare, broken))


def _bare(row: BrokenRow) -> Fault:
    number = FAMILIES[row.name].number if row.name in FAMILIES else ""
    key = ",".join(row.key) if isinstance(row.key, tuple) else row.key
    return Fault(number, f"{row.name}[{key}] misses its limit by {row.excess:g}")
