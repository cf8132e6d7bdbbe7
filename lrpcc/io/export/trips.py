"""A scheduled plan joined with its instance: what every export format lays out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client, Depot, Instance
from lrpcc.problem.plan import Plan
from lrpcc.problem.rule import Load, Rule
from lrpcc.problem.rule_catalogue import LOADS, RULES
from lrpcc.problem.timetable import Leg, PlanSchedule, RouteSchedule, Totals


@dataclass(frozen=True)
class TripStop:
    """One stop. Its `number` runs from 1 along the route, and `onward` is the leg that follows."""

    number: int
    client: Client
    leg: Leg
    onward: Leg
    aboard_min: float


@dataclass(frozen=True)
class Trip:
    """One route, by its `number` in the plan."""

    number: int
    truck: int
    depot: Depot
    vehicle: Vehicle
    stops: tuple[TripStop, ...]
    schedule: RouteSchedule

    @property
    def departure_min(self) -> float:
        return self.schedule.departure_min

    @property
    def home(self) -> Leg:
        """The leg back to the depot."""
        return self.schedule.legs[-1]

    @property
    def totals(self) -> Totals:
        return self.schedule.totals

    @property
    def peak_load_kg(self) -> float:
        return max(leg.load_kg for leg in self.schedule.legs)

    def peak(self, load: Load) -> float:
        return max(leg.other_loads[load.name] for leg in self.schedule.legs)


@dataclass(frozen=True)
class Dispatch:
    """A whole plan, truck by truck. `remarks` say which plan it is and what is known of it.

    With a map, `roads` has the course of each leg in (lon, lat), by the node numbers of its ends.
    """

    instance: Instance
    open_depots: tuple[str, ...]
    shifts: tuple[tuple[Trip, ...], ...]
    skipped: tuple[Client, ...]
    totals: Totals
    remarks: tuple[str, ...]
    roads: Mapping[tuple[int, int], Sequence[tuple[float, float]]] | None = None

    @property
    def trips(self) -> list[Trip]:
        return [trip for shift in self.shifts for trip in shift]

    @property
    def late_stops(self) -> list[tuple[Trip, TripStop]]:
        return [(trip, stop) for trip in self.trips for stop in trip.stops if stop.leg.is_late]

    @cached_property
    def rules(self) -> list[Rule]:
        return rules_in_use(self.instance)

    @cached_property
    def loads(self) -> list[Load]:
        return loads_on(*self.instance.vehicles)

    @cached_property
    def has_trips(self) -> bool:
        return has_trips(self.instance)

    def name_of(self, trip: Trip) -> str:
        if self.has_trips:
            return f"Truck {trip.truck}, trip {trip.schedule.trip}"
        return f"Route {trip.number}"


def has_trips(instance: Instance) -> bool:
    """Whether a truck may make several. A route then goes by its truck and its trip."""
    return any(vehicle.max_trips > 1 for vehicle in instance.vehicles)


def rules_in_use(instance: Instance) -> list[Rule]:
    return [rule for rule in RULES if rule.is_active(instance)]


def loads_on(*vehicles: Vehicle) -> list[Load]:
    """Those for which any of these has a capacity."""
    return [load for load in LOADS if any(load.capacity(one) is not None for one in vehicles)]


def is_a_weight(load: Load) -> bool:
    """Whether an order's cargo and its kg already tell its amounts."""
    return load.unit.startswith("kg ")


class TripMaker:
    """Looks up what a schedule names by id."""

    def __init__(self, instance: Instance) -> None:
        self._depots = {depot.id: depot for depot in instance.depots}
        self._vehicles = {vehicle.id: vehicle for vehicle in instance.vehicles}
        self.clients = {client.id: client for client in instance.clients}

    def trip(self, driven: RouteSchedule, number: int = 1, truck: int = 1) -> Trip:
        stops = tuple(
            TripStop(
                stop, self.clients[leg.place], leg, onward, leg.start_min - driven.departure_min
            )
            for stop, (leg, onward) in enumerate(pairwise(driven.legs), 1)
        )
        depot, vehicle = self._depots[driven.route.depot], self._vehicles[driven.route.vehicle]
        return Trip(number, truck, depot, vehicle, stops, driven)


def dispatch_of(
    instance: Instance, plan: Plan, schedule: PlanSchedule, remarks: tuple[str, ...]
) -> Dispatch:
    """Trucks are numbered from 1, in the order in which the plan first names them."""
    maker = TripMaker(instance)
    numbered = {one.route: (one, number) for number, one in enumerate(schedule.routes, 1)}
    shifts = tuple(
        tuple(maker.trip(*numbered[route], truck) for route in routes)
        for truck, routes in enumerate(plan.shifts, 1)
    )
    skipped = tuple(maker.clients[name] for name in plan.skipped)
    return Dispatch(instance, schedule.open_depots, shifts, skipped, schedule.totals, remarks)
