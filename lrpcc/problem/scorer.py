"""The bridge between plans, which hold ids, and compiled code, which holds numbers."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from lrpcc.problem.claims import with_end
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.errors import InputError, suggestion
from lrpcc.problem.evaluator import score_route
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import network_of
from lrpcc.problem.plan import Front, Plan, Route, Status, non_dominated, run_record
from lrpcc.problem.roads import roads_of

STOP = np.int32  # the type of node numbers in a sequence; one type means one compilation


class NodeRoute(NamedTuple):
    """A route by numbers: `stops` are nodes, so the first client is `depot_count`."""

    depot: int
    vehicle: int
    stops: tuple[int, ...]


class _Scored(NamedTuple):
    route: Route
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
        self._ids = [place.id for place in instance.places]
        first_client = len(instance.depots)
        self._numbers = {
            "depot": {depot.id: number for number, depot in enumerate(instance.depots)},
            "vehicle": {truck.id: number for number, truck in enumerate(instance.vehicles)},
            "client": {stop.id: node for node, stop in enumerate(instance.clients, first_client)},
        }
        self._seen: dict[NodeRoute, _Scored] = {}

    def numbered(self, route: Route) -> NodeRoute:
        """The route by numbers. Raises `InputError` for an id that the instance lacks."""
        return NodeRoute(
            self._number("depot", route.depot),
            self._number("vehicle", route.vehicle),
            tuple(self._number("client", client) for client in route.clients),
        )

    def named(self, route: NodeRoute) -> Route:
        """The route by ids."""
        stops = tuple(self._ids[stop] for stop in route.stops)
        return Route(self._ids[route.depot], self.instance.vehicles[route.vehicle].id, stops)

    def plan(self, routes: Iterable[NodeRoute]) -> Plan | None:
        """The scored plan with these routes, or `None` if it breaks any rule."""
        routes = sorted(routes)
        scored = [self._scored(route) for route in routes]
        if any(math.isinf(route.cost) for route in scored) or not self._fit(routes, scored):
            return None
        used = {route.depot for route in routes}
        fees = [
            depot.fee
            for number, depot in enumerate(self.instance.depots)
            if depot.always_open or number in used
        ]
        return Plan(
            routes=tuple(route.route for route in scored),
            cost=math.fsum([*fees, *(route.cost for route in scored)]),
            damage=math.fsum(route.damage for route in scored),
        )

    def rescored(self, plan: Plan) -> Plan | None:
        """A plan from elsewhere, scored on this instance; `None` if it is not feasible here."""
        if not all(map(self._knows, plan.routes)):
            return None
        return self.plan(map(self.numbered, plan.routes))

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
            stops = np.array(route.stops, STOP)
            nodes = self.network.nodes
            self._seen[route] = _Scored(
                self.named(route),
                *score_route(self.network, int(route.depot), int(route.vehicle), stops),
                deliveries=float(nodes["delivery"][stops].sum()),
                pickups=float(nodes["pickup"][stops].sum()),
            )
        return self._seen[route]

    def _fit(self, routes: Sequence[NodeRoute], scored: Sequence[_Scored]) -> bool:
        """The rules between routes: each client once, depot capacities and fleet counts."""
        network = self.network
        visits = sorted(stop for route in routes for stop in route.stops)
        if visits != list(range(network.depot_count, len(network.nodes))):
            return False
        loads = np.zeros((network.depot_count, 2))
        np.add.at(
            loads,
            [route.depot for route in routes],
            [(route.deliveries, route.pickups) for route in scored],
        )
        capacities = network.nodes["capacity"][: network.depot_count]
        counts = network.vehicles["count"]
        used = Counter(route.vehicle for route in routes)
        return (
            all(route.stops for route in routes)
            and bool((loads.max(axis=1) <= capacities + TOLERANCE).all())
            and all(count <= counts[vehicle] for vehicle, count in used.items())
        )
