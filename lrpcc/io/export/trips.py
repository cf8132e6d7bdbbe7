"""A scheduled plan joined with its instance: what every export format lays out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client, Depot, Instance
from lrpcc.problem.timetable import Leg, PlanSchedule, RouteSchedule, Totals

MINUTES_A_DAY = 24 * 60


@dataclass(frozen=True)
class Visit:
    """One stop. Its `number` runs from 1 along the route."""

    number: int
    client: Client
    leg: Leg
    load_after_kg: float


@dataclass(frozen=True)
class Trip:
    """One route. `home` is the leg back to the depot."""

    number: int
    depot: Depot
    vehicle: Vehicle
    departure_min: float
    visits: tuple[Visit, ...]
    home: Leg
    totals: Totals

    @property
    def start_load_kg(self) -> float:
        return self.visits[0].leg.load_kg

    @property
    def peak_load_kg(self) -> float:
        return max(self.start_load_kg, *(visit.load_after_kg for visit in self.visits))


@dataclass(frozen=True)
class Dispatch:
    """A whole plan. `remarks` say which plan it is and what is known of it.

    With a map, `roads` has the course of each leg in (lon, lat), by the node numbers of its ends.
    """

    instance: Instance
    open_depots: tuple[str, ...]
    trips: tuple[Trip, ...]
    totals: Totals
    remarks: tuple[str, ...]
    roads: Mapping[tuple[int, int], Sequence[tuple[float, float]]] | None = None


def dispatch_of(instance: Instance, schedule: PlanSchedule, remarks: tuple[str, ...]) -> Dispatch:
    depots = {depot.id: depot for depot in instance.depots}
    clients = {client.id: client for client in instance.clients}
    vehicles = {vehicle.id: vehicle for vehicle in instance.vehicles}

    def trip(number: int, driven: RouteSchedule) -> Trip:
        visits = (
            Visit(stop, clients[leg.place], leg, following.load_kg)
            for stop, (leg, following) in enumerate(pairwise(driven.legs), 1)
        )
        return Trip(
            number=number,
            depot=depots[driven.route.depot],
            vehicle=vehicles[driven.route.vehicle],
            departure_min=driven.departure_min,
            visits=tuple(visits),
            home=driven.legs[-1],
            totals=driven.totals,
        )

    trips = tuple(trip(number, driven) for number, driven in enumerate(schedule.routes, 1))
    return Dispatch(instance, schedule.open_depots, trips, schedule.totals, remarks)


def running_clock(minutes: float | None) -> str:
    """HH:MM, counting on past midnight as the input tables do: 25:30."""
    if minutes is None:
        return ""
    hours, rest = divmod(_whole(minutes), 60)
    return f"{hours:02}:{rest:02}"


def wall_clock(minutes: float) -> str:
    """HH:MM as a driver's watch shows it, with the days past the planning day: 01:30 +1d."""
    if _whole(minutes) <= MINUTES_A_DAY:
        return running_clock(minutes)
    days, rest = divmod(_whole(minutes), MINUTES_A_DAY)
    return f"{running_clock(rest)} +{days}d"


def _whole(minutes: float) -> int:
    return math.floor(minutes + 0.5)
