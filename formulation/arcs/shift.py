"""One truck's trips, driven by the rules: where the breaks fall, the schedule and the loads."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from lrpcc.formulation.arcs.places import (
    Arc,
    Link,
    Places,
    Reload,
    allowance,
    sums_before,
    sums_from,
)
from lrpcc.problem.plan import Route


class DrivenArc(NamedTuple):
    """An arc of a trip, with the kg on it, and the arrival and the wait at its head."""

    link: Link
    rests: bool  # the driver takes a break before it
    work: float  # minutes since the last break, up to the end of its service or reloading
    break_min: float  # of that break, if it is on the road
    arrival: float
    wait: float
    deliveries: float
    pickups: float


class DrivenTrip(NamedTuple):
    route: Route
    depot: str  # its label
    wait: float  # at the depot, from when the truck could have left
    departure: float
    arcs: tuple[DrivenArc, ...]

    @property
    def back(self) -> float:
        return self.arcs[-1].arrival

    def by_index(self) -> list[tuple[Arc, DrivenArc]]:
        """Each arc, with its index in the model."""
        return [((*arc.link, self.route.vehicle), arc) for arc in self.arcs]


class DrivenShift(NamedTuple):
    trips: tuple[DrivenTrip, ...]

    def by_index(self) -> list[tuple[Arc, DrivenArc]]:
        return [pair for trip in self.trips for pair in trip.by_index()]

    def reloads(self) -> Iterator[tuple[Reload, float]]:
        """Each stay at the depot between two trips, and its minutes."""
        for first, second in pairwise(self.trips):
            index = (*first.arcs[-1].link, second.route.clients[0], first.route.vehicle)
            yield index, second.departure - first.back


_Legs = list[tuple[Link, bool, float]]  # of one trip: the first three fields of each `DrivenArc`


def links_of(places: Places, route: Route) -> list[Link]:
    depot = places.depot_label[route.depot]
    return list(pairwise([depot, *route.clients, depot]))


def drive(places: Places, routes: Sequence[Route]) -> DrivenShift:
    """The shift of routes whose ids and roads exist, whether or not it keeps the rules."""
    legs = list(_with_breaks(places, routes))
    trips = list(_without_delay(places, routes, legs, clock=0.0))
    for n in range(len(trips) if places.just_in_time else 0):
        if delay := _delay(places, trips[n:]):
            trips[n:] = _without_delay(places, routes[n:], legs[n:], trips[n].departure + delay)
    return DrivenShift(tuple(trips))


def _with_breaks(places: Places, routes: Sequence[Route]) -> Iterator[_Legs]:
    """A leg is a drive, and the service or the reloading at its end."""
    work, most = 0.0, allowance(places.break_after)
    for number, route in enumerate(routes, 1):
        reload_min = places.vehicles[route.vehicle].reload_min if number < len(routes) else 0.0
        legs = []
        for i, j in links_of(places, route):
            minutes = places.minutes(i, j) + (
                reload_min if j in places.depots else places.service(j)
            )
            rests = work > 0 and work + minutes > most
            work = minutes if rests else work + minutes
            legs.append(((i, j), rests, work))
        yield legs


def _without_delay(
    places: Places, routes: Sequence[Route], legs: Sequence[_Legs], clock: float
) -> Iterator[DrivenTrip]:
    """The trips from this minute on, each leaving as soon as it is ready."""
    for number, (route, own_legs) in enumerate(zip(routes, legs, strict=True)):
        depot, vehicle = places.depot_label[route.depot], places.vehicles[route.vehicle]
        if number > 0:
            _, rests, _ = own_legs[0]
            clock += vehicle.reload_min + places.break_min * rests
        goods = max(places.clients[j].ready_min for j in route.clients)
        departure = max(clock, places.depots[depot].opens_min, vehicle.starts_min, goods)
        arcs = tuple(_arcs(places, route, own_legs, departure))
        yield DrivenTrip(route, depot, departure - clock, departure, arcs)
        clock = arcs[-1].arrival


def _arcs(places: Places, route: Route, legs: _Legs, clock: float) -> Iterator[DrivenArc]:
    """Rule 3: service starts on arrival, or when the window opens."""
    clients = [places.clients[j] for j in route.clients]
    deliveries = sums_from([client.delivery_kg for client in clients])
    pickups = sums_before([client.pickup_kg for client in clients])
    for ((i, j), rests, work), to_drop, taken in zip(legs, deliveries, pickups, strict=True):
        break_min = places.break_min if rests and i in places.clients else 0.0
        arrival = clock + break_min + places.minutes(i, j)
        start = max(arrival, places.clients[j].earliest_min) if j in places.clients else arrival
        yield DrivenArc((i, j), rests, work, break_min, arrival, start - arrival, to_drop, taken)
        clock = start + places.service(j)


def _delay(places: Places, trips: Sequence[DrivenTrip]) -> float:
    """Just in time: the least delay of the first trip that leaves the least waiting in all.

    It misses no window and adds no lateness. A shift that misses a window anyway gets none.
    """
    waited, slacks = 0.0, []
    for number, trip in enumerate(trips):
        waited += trip.wait if number > 0 else 0.0
        for arc in trip.arcs[:-1]:
            client = places.clients[arc.link[1]]
            if arc.arrival > allowance(client.latest_min):
                return 0.0
            if client.due_min is not None:
                slacks.append(max(0.0, client.due_min - arc.arrival) + waited)
            elif client.latest_min is not None:
                slacks.append(client.latest_min - arc.arrival + waited)
            waited += arc.wait
    return max(0.0, min([waited, *slacks]))
