"""The route model in Pyomo: one binary for each feasible route, scored exactly beforehand."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import mul
from typing import Any, ClassVar, Self

import numpy as np
import pyomo.environ as pyo

from lrpcc.formulation.as_built import BuiltObjectives, BuiltRows
from lrpcc.formulation.errors import ModelTooLarge, OutOfTime
from lrpcc.formulation.routes.batch import Routes
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.formulation.routes.table import RouteTable
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.control import Control
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import NodeRoute
from lrpcc.problem.plan import Route
from lrpcc.problem.scorer import Scorer

MOST_ROUTES = 600_000  # about 2 GiB of Pyomo objects and solver arrays


def _taken(table: RouteTable, numbers: np.ndarray) -> Routes:
    if len(numbers) > MOST_ROUTES:
        raise ModelTooLarge(
            f"The route model would have {len(numbers):,} routes; "
            f"Pyomo is given at most {MOST_ROUTES:,}."
        )
    return table.take(numbers)


class RouteModel:
    """`model.x[r]` chooses `routes[r]`, and `model.y[id]` opens a depot.

    With several trips a route is a whole shift, with the clients of all: `trips(r)` gives each.
    `model.skip[id]` leaves out a client; it exists only if some client has a `skip_cost`.

    Built from an instance it has every feasible route, since a constraint of the user's may need
    one that is otherwise dominated.
    """

    # Branching finds these models' solutions sooner than HiGHS's heuristics and restarts do.
    highs_options: ClassVar[dict[str, Any]] = {
        "mip_allow_restart": False,
        "mip_detect_symmetry": False,
        "mip_heuristic_run_feasibility_jump": False,
        "mip_heuristic_run_rens": False,
        "mip_heuristic_run_rins": False,
        "mip_heuristic_run_root_reduced_cost": False,
    }

    table: RouteTable | None = None  # every route, if it was built from an instance

    def __init__(self, instance: Instance, control: Control | None = None) -> None:
        control = control or Control()
        self.table = table = list_routes(Scorer(instance), control, keep_dominated=True)
        self._build(table.scorer, _taken(table, np.arange(len(table))), control)
        self._in_use(self.model)
        self.built_rows = BuiltRows(self.model)

    @classmethod
    def over(cls, table: RouteTable, numbers: np.ndarray, control: Control) -> Self:
        """The model with only these routes of a table."""
        return cls.of(table.scorer, _taken(table, numbers), control)

    @classmethod
    def of(cls, scorer: Scorer, routes: Routes, control: Control) -> Self:
        """The model with only these routes."""
        model = cls.__new__(cls)
        model._build(scorer, routes, control)
        return model

    def trips(self, r: int) -> tuple[Route, ...]:
        return self.scorer.trips(self._numbered[r])

    def numbers_of(self, routes: Iterable[NodeRoute]) -> list[int]:
        return [self._numbers[route] for route in routes]

    def refine(self) -> bool:
        return False

    def chosen_routes(self) -> list[NodeRoute]:
        return [self._numbered[r] for r, x in self.model.x.items() if (x.value or 0) > 0.5]

    def forbid(self, routes: Sequence[NodeRoute]) -> Any:
        chosen = sorted(set(self.numbers_of(routes)))
        served = {client for route in routes for client in self.scorer.named(route).clients}
        skips = [skip for client, skip in self.skips.items() if client not in served]
        most = len(chosen) + len(skips) - 1
        return self.model.forbidden.add(self._count(chosen) + pyo.quicksum(skips) <= most)

    @cached_property
    def _numbers(self) -> dict[NodeRoute, int]:
        return {route: r for r, route in enumerate(self._numbered)}

    def _build(self, scorer: Scorer, routes: Routes, control: Control) -> None:
        self.scorer = scorer
        self._instance = instance = scorer.instance
        self._numbered, self._scores = routes.node_routes(), routes.scores
        self.routes: list[Route] = [self.scorer.named(route) for route in self._numbered]
        self.model = pyo.ConcreteModel("route model")
        self.model.x = pyo.Var(range(len(routes)), within=pyo.Binary)
        self.model.y = pyo.Var([depot.id for depot in instance.depots], within=pyo.Binary)
        for depot in instance.depots:
            self.model.y[depot.id].setlb(int(depot.always_open))
        optional = [client.id for client in instance.clients if client.skip_cost is not None]
        if optional:  # or else the name is left to the user
            self.model.skip = pyo.Var(optional, within=pyo.Binary)
        self.skips = {client: self.model.skip[client] for client in optional}
        self.model.forbidden = pyo.ConstraintList()
        for add in (self._objectives, self._cover, self._capacity, self._opening, self._fleet):
            if control.expired():
                raise OutOfTime("The time ran out while the route model was being built.")
            control.report("Building the route model")
            add(self.model)
        self.built_objectives = BuiltObjectives(self.model)

    def _objectives(self, model: Any) -> None:
        """cost = Σ fee_k·y_k + Σ cost_r·x_r;  damage = Σ damage_r·x_r;  and skips in both"""
        fees = sum(depot.fee * model.y[depot.id] for depot in self._instance.depots)
        everything = np.arange(len(self.routes))
        skips = self.scorer.skips
        skip_cost, lost = (
            pyo.quicksum(map(mul, values[skips.is_optional].tolist(), self.skips.values()))
            for values in skips
        )
        cost, damage = (self._weighted(everything, self._scores[one]) for one in ("cost", "damage"))
        model.cost = pyo.Expression(expr=fees + cost + skip_cost)
        model.damage = pyo.Expression(expr=damage + lost)

    def _cover(self, model: Any) -> None:
        """Σ_{r visits i} x_r + skip_i = 1"""
        visiting = defaultdict(list)
        for r, route in enumerate(self.routes):
            for client in route.clients:
                visiting[client].append(r)
        model.cover = pyo.Constraint(
            [client.id for client in self._instance.clients],
            rule=lambda _, client: self._count(visiting[client]) + self.skips.get(client, 0) == 1,
        )

    def _capacity(self, model: Any) -> None:
        """Σ_{r from k} deliveries_r·x_r ≤ capacity_k·y_k, and the same for pickups"""
        model.capacity = pyo.Constraint(pyo.Any)
        for number, depot in enumerate(self._instance.depots):
            if depot.capacity_kg is None:
                continue
            leaving = np.flatnonzero(self._scores["depot"] == number)
            room = depot.capacity_kg * model.y[depot.id] + TOLERANCE
            for flow in ("deliveries", "pickups"):
                model.capacity[depot.id, flow] = self._weighted(leaving, self._scores[flow]) <= room

    def _opening(self, model: Any) -> None:
        """Σ_{r from k that visits i} x_r ≤ y_k"""
        serving = defaultdict(list)
        for r, route in enumerate(self.routes):
            for client in route.clients:
                serving[route.depot, client].append(r)
        model.opening = pyo.Constraint(
            list(serving),
            rule=lambda _, depot, client: self._count(serving[depot, client]) <= model.y[depot],
        )

    def _in_use(self, model: Any) -> None:
        """y_k ≤ Σ_{r from k} x_r unless k is always open. Only a user's rows can need it."""
        model.in_use = pyo.Constraint(pyo.Any)
        for number, depot in enumerate(self._instance.depots):
            if not depot.always_open:
                leaving = np.flatnonzero(self._scores["depot"] == number).tolist()
                model.in_use[depot.id] = model.y[depot.id] <= self._count(leaving)

    def _fleet(self, model: Any) -> None:
        """Σ_{r of type h} x_r ≤ count_h"""
        model.fleet = pyo.Constraint(pyo.Any)
        for number, vehicle in enumerate(self._instance.vehicles):
            if vehicle.count is not None:
                driven = np.flatnonzero(self._scores["vehicle"] == number).tolist()
                model.fleet[vehicle.id] = self._count(driven) <= vehicle.count

    def _count(self, routes: Iterable[int]) -> Any:
        return pyo.quicksum((self.model.x[r] for r in routes), start=self._zero())

    def _weighted(self, routes: np.ndarray, weights: np.ndarray) -> Any:
        terms = zip(routes.tolist(), weights[routes].tolist(), strict=True)
        return pyo.quicksum((weight * self.model.x[r] for r, weight in terms), start=self._zero())

    def _zero(self) -> Any:
        """An empty sum must still be an expression, or its row would be a plain True or False."""
        return 0 * self.model.y[self._instance.depots[0].id]
