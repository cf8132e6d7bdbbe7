"""The bridge between plans, which hold ids, and compiled code, which holds numbers."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from lrpcc.problem.claims import with_end
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.errors import InputError, suggestion
from lrpcc.problem.evaluator import score_route
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import RELOAD, STOP, NodeRoute
from lrpcc.problem.network_building import network_of
from lrpcc.problem.plan import Front, Plan, Route, Status, non_dominated, run_record
from lrpcc.problem.roads import roads_of
from lrpcc.problem.rules.optional import skips_of
from lrpcc.problem.rules.trips import most_trips


class _Scored(NamedTuple):
    trips: tuple[Route, ...]
    cost: float
    damage: float
    deliveries: float
    pickups: float


class Scorer:
    """Scores the plans of one instance, remembering the routes that it has seen."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.network = network_of(instance, roads_of(instance))
        self.fingerprint = instance.fingerprint()
        self.skips = skips_of(self.network)
        self._most_trips = most_trips(self.network.rules, len(instance.vehicles))
        self._ids = [place.id for place in instance.places]
        first_client = len(instance.depots)
        self._numbers = {
            "depot": {depot.id: number for number, depot in enumerate(instance.depots)},
            "vehicle": {truck.id: number for number, truck in enumerate(instance.vehicles)},
            "client": {stop.id: node for node, stop in enumerate(instance.clients, first_client)},
        }
        self._seen: dict[NodeRoute, _Scored] = {}

    def numbered(self, *trips: Route) -> NodeRoute:
        """The shift of these trips. Raises `InputError` for an id that the instance lacks."""
        stops: list[int] = []
        for trip in trips:
            stops += [RELOAD, *(self._number("client", client) for client in trip.clients)]
        depot, vehicle = (
            self._number("depot", trips[0].depot),
            self._number("vehicle", trips[0].vehicle),
        )
        return NodeRoute(depot, vehicle, tuple(stops[1:]))

    def shifts(self, plan: Plan) -> list[NodeRoute]:
        """The plan by numbers."""
        return [self.numbered(*trips) for trips in plan.shifts]

    def named(self, route: NodeRoute) -> Route:
        """By ids, with the clients of all its trips."""
        clients = tuple(self._ids[client] for client in route.clients)
        return Route(self._ids[route.depot], self.instance.vehicles[route.vehicle].id, clients)

    def trips(self, route: NodeRoute) -> tuple[Route, ...]:
        """Each trip by ids."""
        runs = groupby(route.stops, lambda stop: stop != RELOAD)
        return tuple(
            self.named(route._replace(stops=tuple(stops))) for is_trip, stops in runs if is_trip
        )

    def plan(self, routes: Iterable[NodeRoute]) -> Plan | None:
        """The scored plan with these shifts, or `None` if it breaks any rule.

        Clients on no shift are skipped. Trucks are numbered if any makes several trips.
        """
        routes = sorted(routes)
        scored = [self._scored(route) for route in routes]
        skipped = self.unserved(routes)
        if skipped is None or any(math.isinf(route.cost) for route in scored):
            return None
        if not self._fit(routes, scored):
            return None
        used = {route.depot for route in routes}
        fees = [
            depot.fee
            for number, depot in enumerate(self.instance.depots)
            if depot.always_open or number in used
        ]
        has_reloads = any(len(shift.trips) > 1 for shift in scored)
        return Plan(
            routes=tuple(
                replace(trip, truck=truck) if has_reloads else trip
                for truck, shift in enumerate(scored, 1)
                for trip in shift.trips
            ),
            cost=math.fsum([*fees, *(one.cost for one in scored), *self.skips.costs[skipped]]),
            damage=math.fsum([*(one.damage for one in scored), *self.skips.damages[skipped]]),
            skipped=tuple(self.instance.clients[client].id for client in skipped.tolist()),
        )

    def unserved(self, routes: Iterable[NodeRoute]) -> np.ndarray | None:
        """The clients on no shift; `None` if one must be served, or any is served twice."""
        stops = np.array([stop for route in routes for stop in route.stops], int)
        visits = np.bincount(stops, minlength=len(self._ids))[self.network.depot_count :]
        unserved = np.flatnonzero(visits == 0)
        return unserved if visits.max() <= 1 and self.skips.is_optional[unserved].all() else None

    def rescored(self, plan: Plan) -> Plan | None:
        """A plan from elsewhere, scored on this instance; `None` if it is not feasible here."""
        is_mixed = any(
            len({(trip.depot, trip.vehicle) for trip in trips}) > 1 for trips in plan.shifts
        )
        if is_mixed or not all(map(self._knows, plan.routes)):
            return None
        scored = self.plan(self.shifts(plan))
        return (
            scored
            if scored is not None and sorted(scored.skipped) == sorted(plan.skipped)
            else None
        )

    def front(
        self, status: Status, plans: Iterable[Plan], notes: Sequence[str] = (), **settings: Any
    ) -> Front:
        """The front of the non-dominated plans. With none, it is `unknown` unless `infeasible`."""
        kept = non_dominated(plans)
        run = run_record(**settings)
        return Front(
            instance=self.instance.name,
            status=status if kept or status == "infeasible" else "unknown",
            plans=kept,
            fingerprint=self.fingerprint,
            run=with_end(run, kept[-1]) if kept and status == "optimal" else run,
            notes=tuple(notes),
        )

    def _knows(self, route: Route) -> bool:
        return (
            route.depot in self._numbers["depot"]
            and route.vehicle in self._numbers["vehicle"]
            and self._numbers["client"].keys() >= set(route.clients)
        )

    def _number(self, kind: str, name: str) -> int:
        numbers = self._numbers[kind]
        if name not in numbers:
            raise InputError(f"the instance has no {kind} '{name}'{suggestion(name, numbers)}")
        return numbers[name]

    def _scored(self, route: NodeRoute) -> _Scored:
        if route not in self._seen:
            stops, nodes = np.array(route.stops, STOP), self.network.nodes
            scores = math.inf, math.inf
            if route.stops.count(RELOAD) < self._most_trips[route.vehicle]:
                scores = score_route(self.network, int(route.depot), int(route.vehicle), stops)
            self._seen[route] = _Scored(
                self.trips(route),
                *scores,
                deliveries=float(nodes["delivery"][stops].sum()),
                pickups=float(nodes["pickup"][stops].sum()),
            )
        return self._seen[route]

    def _fit(self, routes: Sequence[NodeRoute], scored: Sequence[_Scored]) -> bool:
        """The limits between shifts: depot capacities and fleet counts."""
        network = self.network
        loads = np.zeros((network.depot_count, 2))
        depots = np.array([route.depot for route in routes], int)
        np.add.at(
            loads, depots, np.reshape([(one.deliveries, one.pickups) for one in scored], (-1, 2))
        )
        capacities = network.nodes["capacity"][: network.depot_count]
        counts = network.vehicles["count"]
        used = Counter(route.vehicle for route in routes)
        return bool((loads.max(axis=1) <= capacities + TOLERANCE).all()) and all(
            count <= counts[vehicle] for vehicle, count in used.items()
        )
