"""Finds the routes that the model's variables cannot hold, and says what is wrong with them."""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.trip import Trip, drive, links_of
from lrpcc.problem.errors import suggestion
from lrpcc.problem.plan import Plan, Route
from lrpcc.validation.wording import joined

_MOST_HINTS = 50  # a search for a near id is slow, and past this the instance is the wrong one


class Fault(NamedTuple):
    constraint: str
    message: str


class Layout(NamedTuple):
    """A plan as trips by route number. Routes with faults are set aside; the rest are checked."""

    plan: Plan
    trips: dict[int, Trip]
    faults: list[Fault]


class Surveyor:
    """Lays out the plans of one instance, driving each distinct route once."""

    def __init__(self, places: Places) -> None:
        self._places = places
        self._seen: dict[Route, Trip | list[Fault]] = {}
        self._hints: dict[tuple[str, str], str] = {}

    def layout(self, plan: Plan) -> Layout:
        repeats = list(self._repeats(plan))
        faults = [fault for _, fault in repeats]
        second_visits = {number for numbers, _ in repeats for number in numbers[1:]}
        trips = {}
        for number, route in enumerate(plan.routes, 1):
            outcome = self._driven(Route(route.depot, route.vehicle, tuple(route.clients)))
            if isinstance(outcome, list):
                faults += [Fault(rule, f"route {number} {cause}") for rule, cause in outcome]
            elif number not in second_visits:
                trips[number] = outcome
        return Layout(plan, trips, faults)

    def _driven(self, route: Route) -> Trip | list[Fault]:
        if (outcome := self._seen.get(route)) is None:
            faults = list(self._unknown_ids(route)) or list(self._missing_roads(route))
            outcome = self._seen[route] = faults or drive(self._places, route)
        return outcome

    def _repeats(self, plan: Plan) -> Iterator[tuple[list[int], Fault]]:
        """For each client that is visited more than once: the route of each visit."""
        visits = Counter(client for route in plan.routes for client in route.clients)
        routes_of: dict[str, list[int]] = {
            j: [] for j, count in visits.items() if count > 1 and j in self._places.clients
        }
        for number, route in enumerate(plan.routes if routes_of else (), 1):
            for j in filter(routes_of.__contains__, route.clients):
                routes_of[j].append(number)
        for j, numbers in routes_of.items():
            distinct = sorted(set(numbers))
            where = f"route{'s' * (len(distinct) > 1)} {joined(distinct)}"
            yield numbers, Fault("(16)", f"client {j} is visited {len(numbers)} times, on {where}")

    def _unknown_ids(self, route: Route) -> Iterator[Fault]:
        places = self._places
        if route.depot not in places.depot_label:
            yield self._unknown("depot", route.depot, places.depot_label)
        if route.vehicle not in places.vehicles:
            yield self._unknown("vehicle type", route.vehicle, places.vehicles)
        if not route.clients:
            yield Fault("", "has no clients; give it some, or remove it")
        for j in dict.fromkeys(route.clients):
            if j in places.depot_label and j not in places.clients:
                yield Fault("", f"lists the depot '{j}' among its clients; list clients only")
            elif j not in places.clients:
                yield self._unknown("client", j, places.clients)

    def _unknown(self, kind: str, name: str, known: Collection[str]) -> Fault:
        if (kind, name) not in self._hints and len(self._hints) < _MOST_HINTS:
            self._hints[kind, name] = suggestion(str(name), known)
        hint = self._hints.get((kind, name), "")
        return Fault("", f"names the {kind} {name!r}, which the instance does not have{hint}")

    def _missing_roads(self, route: Route) -> Iterator[Fault]:
        for link in links_of(self._places, route):
            if self._places.minutes(*link) == math.inf:
                i, j = map(self._places.id_of, link)
                yield Fault("(rule 1)", f"goes from {i} to {j}, where there is no road")
