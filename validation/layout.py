"""Finds what the model's variables cannot hold in a plan, and says what is wrong with it."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from lrpcc.formulation.arcs.driven_plan import truck_name
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.shift import DrivenShift, drive, links_of
from lrpcc.formulation.arcs.wording import joined
from lrpcc.problem.errors import suggestion
from lrpcc.problem.plan import Plan, Route
from lrpcc.validation.result import Violation

_MOST_HINTS = 50  # a search for a near id is slow, and past this the instance is the wrong one


class Layout(NamedTuple):
    """A plan as shifts, by the numbers of their routes.

    A shift with a violation here is set aside; the rest are checked.
    """

    plan: Plan
    shifts: dict[tuple[int, ...], DrivenShift]
    violations: list[Violation]


class LayoutBuilder:
    """Lays out the plans of one instance, driving each distinct shift once."""

    def __init__(self, places: Places) -> None:
        self._places = places
        self._route_violations: dict[Route, list[Violation]] = {}
        self._shifts: dict[tuple[Route, ...], DrivenShift] = {}
        self._hints: dict[tuple[str, str], str] = {}

    def layout(self, plan: Plan) -> Layout:
        repeats = list(self._repeats(plan))
        violations = [violation for _, violation in repeats]
        set_aside = {number for numbers, _ in repeats for number in numbers[1:]}
        routes = [Route(one.depot, one.vehicle, tuple(one.clients)) for one in plan.routes]
        for number, route in enumerate(routes, 1):
            for rule, cause in self._wrong_route(route):
                violations.append(Violation(rule, f"route {number} {cause}"))
                set_aside.add(number)
        shifts = {}
        for numbers in _numbers_by_truck(plan):
            trips = tuple(routes[number - 1] for number in numbers)
            if causes := _differences(trips):
                truck = truck_name(plan.routes[numbers[0] - 1].truck, numbers)
                message = f"{truck} names {causes}; a truck keeps one depot and one type"
                violations.append(Violation("(trips)", message))
            elif set_aside.isdisjoint(numbers):
                shifts[numbers] = self._driven(trips)
        return Layout(plan, shifts, [*violations, *self._wrong_skips(plan)])

    def _driven(self, trips: tuple[Route, ...]) -> DrivenShift:
        if (shift := self._shifts.get(trips)) is None:
            shift = self._shifts[trips] = drive(self._places, trips)
        return shift

    def _wrong_route(self, route: Route) -> list[Violation]:
        if (found := self._route_violations.get(route)) is None:
            found = list(self._unknown_ids(route)) or list(self._missing_roads(route))
            self._route_violations[route] = found
        return found

    def _wrong_skips(self, plan: Plan) -> Iterator[Violation]:
        routes = enumerate(plan.routes if plan.skipped else (), 1)
        route_of = {j: number for number, route in routes for j in route.clients}
        for j, count in Counter(plan.skipped).items():
            if j not in self._places.clients:
                rule, cause = self._unknown("client", j, self._places.clients)
                yield Violation(rule, f'"skipped" {cause}')
            elif j in route_of:
                message = f"client {j} is listed as skipped, but is on route {route_of[j]}"
                yield Violation("(16)", message)
            elif count > 1:
                yield Violation("(16)", f"client {j} is listed as skipped {count} times")

    def _repeats(self, plan: Plan) -> Iterator[tuple[list[int], Violation]]:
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
            message = f"client {j} is visited {len(numbers)} times, on {where}"
            yield numbers, Violation("(16)", message)

    def _unknown_ids(self, route: Route) -> Iterator[Violation]:
        places = self._places
        if route.depot not in places.depot_label:
            yield self._unknown("depot", route.depot, places.depot_label)
        if route.vehicle not in places.vehicles:
            yield self._unknown("vehicle type", route.vehicle, places.vehicles)
        if not route.clients:
            yield Violation("", "has no clients; give it some, or remove it")
        for j in dict.fromkeys(route.clients):
            if j in places.depot_label and j not in places.clients:
                yield Violation("", f"lists the depot '{j}' among its clients; list clients only")
            elif j not in places.clients:
                yield self._unknown("client", j, places.clients)

    def _unknown(self, kind: str, name: str, known: Collection[str]) -> Violation:
        if (kind, name) not in self._hints and len(self._hints) < _MOST_HINTS:
            self._hints[kind, name] = suggestion(str(name), known)
        hint = self._hints.get((kind, name), "")
        return Violation("", f"names the {kind} {name!r}, which the instance does not have{hint}")

    def _missing_roads(self, route: Route) -> Iterator[Violation]:
        for link in links_of(self._places, route):
            if self._places.minutes(*link) == math.inf:
                i, j = map(self._places.id_of, link)
                yield Violation("(rule 1)", f"goes from {i} to {j}, where there is no road")


def _numbers_by_truck(plan: Plan) -> list[tuple[int, ...]]:
    """`Plan.shifts`, as route numbers."""
    numbers: dict[object, list[int]] = {}
    for number, route in enumerate(plan.routes, 1):
        numbers.setdefault(object() if route.truck is None else route.truck, []).append(number)
    return list(map(tuple, numbers.values()))


def _differences(trips: Sequence[Route]) -> str:
    """What the trips of one truck do not agree on."""
    if len(trips) == 1:
        return ""
    named = {
        "depots": list(dict.fromkeys(trip.depot for trip in trips)),
        "vehicle types": list(dict.fromkeys(trip.vehicle for trip in trips)),
    }
    return ", and ".join(f"the {kind} {joined(ids)}" for kind, ids in named.items() if ids[1:])
