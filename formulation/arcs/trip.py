"""One route, driven by the rules: its schedule, its exact damage and its variables' values."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from lrpcc.formulation.arcs.physics import closed_door_share, open_door_share
from lrpcc.formulation.arcs.places import Arc, Link, Places, allowance
from lrpcc.problem.plan import Route


class Leg(NamedTuple):
    """An arc of a route, with the kg on it, and the arrival and the wait at its head."""

    link: Link
    arrival: float
    wait: float
    deliveries: float
    pickups: float
    cold_deliveries: float
    cold_pickups: float

    @property
    def load(self) -> float:
        return self.deliveries + self.pickups

    @property
    def cold_load(self) -> float:
        return self.cold_deliveries + self.cold_pickups


class Trip(NamedTuple):
    route: Route
    depot: str  # its label
    departure: float
    legs: tuple[Leg, ...]

    def arcs(self) -> list[Arc]:
        return [(*leg.link, self.route.vehicle) for leg in self.legs]


def links_of(places: Places, route: Route) -> list[Link]:
    depot = places.depot_label[route.depot]
    return list(pairwise([depot, *route.clients, depot]))


def drive(places: Places, route: Route) -> Trip:
    """The trip along a route whose ids and roads exist, whether or not it keeps the rules."""
    depot, links = places.depot_label[route.depot], links_of(places, route)
    departure = places.depots[depot].opens_min
    arrivals, waits = _schedule(places, links, departure)
    if places.just_in_time and any(waits):
        departure += _delay(places, route, arrivals, waits)
        arrivals, waits = _schedule(places, links, departure)
    clients = [places.clients[j] for j in route.clients]
    legs = map(
        Leg,
        links,
        arrivals,
        waits,
        _sums_from([client.delivery_kg for client in clients]),
        _sums_before([client.pickup_kg for client in clients]),
        _sums_from([places.cold_delivery.get(j, 0.0) for j in route.clients]),
        _sums_before([places.cold_pickup.get(j, 0.0) for j in route.clients]),
    )
    return Trip(route, depot, departure, tuple(legs))


def exact_damage(places: Places, trip: Trip) -> float:
    """(11) + (12) over the trip, in kg."""
    return math.fsum(
        leg.cold_load * closed_door_share(places, leg.link, leg.wait)
        + (leg.cold_load - places.cold_delivery.get(leg.link[1], 0.0))
        * open_door_share(places, leg.link[1])
        for leg in trip.legs
        if leg.cold_load > 0
    )


def trip_values(trip: Trip) -> Iterator[tuple[str, Any, float]]:
    """(variable, index, value) for all that the trip sets. A model may lack some of them."""
    h, waits = trip.route.vehicle, [leg.wait for leg in trip.legs]
    yield "y", trip.depot, 1.0
    for arc, leg in zip(trip.arcs(), trip.legs, strict=True):
        yield "x", arc, 1.0
        yield "deliveries", arc, leg.deliveries
        yield "pickups", arc, leg.pickups
        if leg.cold_load > 0:
            yield "cooling", arc, 1.0
            yield "cold_deliveries", leg.link, leg.cold_deliveries
            yield "cold_pickups", leg.link, leg.cold_pickups
            yield "cold_ahead", leg.link, float(leg.cold_deliveries > 0)
            yield "cold_behind", leg.link, float(leg.cold_pickups > 0)
    stops = zip(
        trip.route.clients, trip.legs, accumulate(waits), _sums_from(waits[1:]), strict=False
    )
    for j, leg, waits_up_to, waits_after in stops:
        yield "z", (j, trip.depot), 1.0
        yield "arrival", j, leg.arrival
        yield "elapsed", j, leg.arrival + leg.wait - trip.departure
        yield "waits_up_to", j, waits_up_to
        yield "waits_after", j, waits_after
        if leg.wait > 0:
            yield "early", j, 1.0
            yield "wait", (j, h), leg.wait
            yield "cold_wait", (j, h), leg.wait if leg.cold_load > 0 else 0.0


def _schedule(
    places: Places, links: Sequence[Link], departure: float
) -> tuple[list[float], list[float]]:
    """Rule 3: the arrival and the wait at the head of each link."""
    arrivals, waits, clock = [], [], departure
    for i, j in links:
        arrival = clock + places.minutes(i, j)
        start = max(arrival, places.clients[j].earliest_min) if j in places.clients else arrival
        arrivals.append(arrival)
        waits.append(start - arrival)
        clock = start + places.service(j)
    return arrivals, waits


def _delay(places: Places, route: Route, arrivals: list[float], waits: list[float]) -> float:
    """Just in time: the least delay that leaves the least waiting. A late route gets none."""
    delay = sum(waits)
    for j, arrival, waited in zip(route.clients, arrivals, _sums_before(waits), strict=False):
        if (latest := places.clients[j].latest_min) is not None:
            delay = min(delay, latest - arrival + waited if arrival <= allowance(latest) else 0.0)
    return max(0.0, delay)


def _sums_before(amounts: list[float]) -> list[float]:
    return list(accumulate(amounts, initial=0.0))


def _sums_from(amounts: list[float]) -> list[float]:
    """Added from the far end, so that the sum is exactly 0 once nothing is left."""
    return _sums_before(amounts[::-1])[::-1]
