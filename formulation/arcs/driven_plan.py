"""A plan with its shifts driven, and the look-ups that the wording of a broken row needs."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.shift import DrivenArc, DrivenShift, DrivenTrip
from lrpcc.formulation.arcs.wording import joined, time_of_day
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.places import Client, Depot
from lrpcc.problem.plan import Plan


class DrivenVisit(NamedTuple):
    """One client's visit: its arc in, its trip and its shift, and what a message calls those."""

    places: Places
    arc: DrivenArc
    trip: DrivenTrip
    shift: DrivenShift
    route: str  # "route 3", or "route 3 (truck 2)"
    truck: str  # "route 3", or "truck 2 (routes 1 and 3)"

    @property
    def client(self) -> Client:
        return self.places.clients[self.arc.link[1]]

    @property
    def vehicle(self) -> Vehicle:
        return self.places.vehicles[self.trip.route.vehicle]

    @property
    def depot(self) -> Depot:
        return self.places.depots[self.trip.depot]

    def delays(self, up_to: DrivenArc) -> str:
        """What held the trip back before the end of that arc, to close a message with."""
        arcs = self.trip.arcs[: self.trip.arcs.index(up_to) + 1]
        causes = []
        if cause := next(self._reasons_to_leave_late(), None):
            causes.append(f"leaves at {time_of_day(self.trip.departure)}, {cause}")
        if breaks := sum(arc.break_min > 0 for arc in arcs):
            causes.append(f"takes {breaks} break{'s' * (breaks > 1)} on the way")
        return f"; it {', and '.join(causes)}" if causes else ""

    def _reasons_to_leave_late(self) -> Iterator[str]:
        departure = self.trip.departure
        if departure > self.depot.opens_min:
            for j in self.trip.route.clients:
                if self.places.clients[j].ready_min == departure:
                    yield f"when the goods for {j} are ready"
            if self.vehicle.starts_min == departure:
                yield f"when {self.vehicle.id} starts work"
            if self.trip is not self.shift.trips[0]:
                yield "after the truck's earlier trip"


class DrivenPlan:
    """`shifts` go by the numbers of their routes, and leave out any that cannot be driven."""

    def __init__(
        self, places: Places, plan: Plan, shifts: dict[tuple[int, ...], DrivenShift]
    ) -> None:
        self.places, self.plan, self.shifts = places, plan, shifts

    @cached_property
    def visits(self) -> dict[str, DrivenVisit]:
        """By client."""
        visits = {}
        for numbers, shift in self.shifts.items():
            truck = self.plan.routes[numbers[0] - 1].truck
            is_alone = len(numbers) == 1
            whole = truck_name(truck, numbers)
            for number, trip in zip(numbers, shift.trips, strict=True):
                route = whole if is_alone else f"route {number} (truck {truck})"
                for arc in trip.arcs[:-1]:
                    visits[arc.link[1]] = DrivenVisit(self.places, arc, trip, shift, route, whole)
        return visits

    def visit_in(self, index: str | tuple[str, ...]) -> DrivenVisit | None:
        """The visit to the first client in a row's index, if the plan makes it."""
        labels = index if isinstance(index, tuple) else (index,)
        return self.visits.get(next(label for label in labels if label in self.places.clients))

    @cached_property
    def routed_clients(self) -> set[str]:
        """Those that some route names, driven or not."""
        return {j for route in self.plan.routes for j in route.clients}


def truck_name(truck: int | None, numbers: tuple[int, ...]) -> str:
    """What a message calls the shift of these routes."""
    return f"truck {truck} (routes {joined(numbers)})" if numbers[1:] else f"route {numbers[0]}"
