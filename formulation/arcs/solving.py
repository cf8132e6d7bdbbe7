"""The arc model as a sweep solves it: with subtour rows and damage corrections added on demand."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

import networkx as nx
from pyomo.core import Constraint, ConstraintList, Objective, UnitInterval, Var, VarList, value

from lrpcc.formulation.arcs.build import FAMILIES, build_model
from lrpcc.formulation.arcs.objectives import damage_shortfall, wait_slopes
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.routing import subtour_row
from lrpcc.formulation.arcs.trip import Trip, drive, links_of, trip_values
from lrpcc.formulation.arcs.usable import usable_graph
from lrpcc.formulation.arcs.variables import total, used
from lrpcc.formulation.errors import OutOfTime
from lrpcc.problem.control import Control
from lrpcc.problem.errors import SolverError
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Route
from lrpcc.problem.scorer import NodeRoute, Scorer

_NEGLIGIBLE_KG = 1e-6  # a route's damage may be underestimated by this much
_NOISE = 1e-9


class ArcModel:
    """The paper's formulation (16)-(41) of one instance, to add rows to and to sweep.

    `model` is a Pyomo model with the expressions `cost` and `damage`. Its variables go by ids:
    `x[i, j, vehicle]`, `y[depot]`, `z[client, depot]`, `arrival[client]`. `model.arcs` leaves out
    arcs that no feasible plan can use. A depot with a client's id goes by `depot:ID`.
    """

    # Its MILPs are small, and their trees shallow: plain branching is about twice as quick.
    highs_options: ClassVar[dict[str, Any]] = {
        "mip_allow_restart": False,
        "mip_allow_cut_separation_at_nodes": False,
        "mip_detect_symmetry": False,
        "mip_heuristic_run_feasibility_jump": False,
        "mip_pool_soft_limit": 1,
        "mip_pool_age_limit": 1,
        "mip_lp_age_limit": 1,
    }

    def __init__(self, instance: Instance, control: Control | None = None) -> None:
        def pulse() -> None:
            if control and control.expired():
                raise OutOfTime("The time ran out while the arc model was being built.")

        self._places = Places(instance)
        self._graph = usable_graph(self._places, pulse)
        self._slopes = wait_slopes(self._graph)
        self._corrections: dict[tuple[str, tuple[str, ...]], Any] = {}
        self.scorer = Scorer(instance)
        self.model = model = build_model(self._graph, pulse)
        self._variables = list(model.component_objects(Var))
        model.no_subtour = ConstraintList(doc=subtour_row.__doc__)
        model.driven = VarList(domain=UnitInterval, doc="a route with a correction is driven")
        model.correction = ConstraintList(doc="(15) driven[r] ≥ Σ_{arcs of r} X − |r| + 1")
        model.forbidden = ConstraintList(doc="Σ_{arcs of a plan} x ≤ their number − 1")
        self._load([])  # a solver gives no value to a variable that it has no use for

    def __repr__(self) -> str:
        return f"ArcModel({self._places.instance.name!r}: {len(self._graph.arcs)} arcs)"

    def refine(self) -> bool:
        """Add the rows that the loaded solution shows to be missing; whether they cut it off."""
        routes, cycles = self._read_solution()
        for cycle in cycles:
            self.model.no_subtour.add(subtour_row(self.model, self._graph, cycle))
        trips = [drive(self._places, route) for route in routes]
        objectives = list(self.model.component_data_objects(Objective, active=True))
        before = [value(objective) for objective in objectives]
        corrected = [self._correct(trip) for trip in trips]
        if cycles or not any(corrected):
            return bool(cycles)
        self._load(trips)
        is_worse = any(
            value(objective) > known + _NOISE * max(1.0, abs(known))
            for objective, known in zip(objectives, before, strict=True)
        )
        return is_worse or self._breaks_added_rows()

    def chosen_routes(self) -> list[NodeRoute]:
        """The routes of the loaded solution."""
        return [self.scorer.numbered(route) for route in self._read_solution()[0]]

    def forbid(self, routes: Sequence[NodeRoute]) -> Any:
        """Add a row that cuts off just this plan, and return it."""
        labels, types = list(self._places.node), list(self._places.vehicles)
        arcs = [
            (labels[i], labels[j], types[vehicle])
            for depot, vehicle, stops in routes
            for i, j in zip((depot, *stops), (*stops, depot), strict=True)
        ]
        return self.model.forbidden.add(
            total(self.model.x, arcs) + self.model.zero <= len(arcs) - 1
        )

    def _read_solution(self) -> tuple[list[Route], list[list[str]]]:
        """With the depots taken out, the chosen arcs fall into paths (routes) and cycles."""
        chosen = nx.DiGraph()
        for (i, j, h), x in self.model.x.items():
            if (x.value or 0) > 0.5:
                chosen.add_edge(i, j, vehicle=h)
        clients = self._places.clients
        if any(
            j not in chosen or (chosen.in_degree(j), chosen.out_degree(j)) != (1, 1)
            for j in clients
        ):
            raise SolverError("the solver's arcs do not enter and leave each client once")
        routes, cycles, between = [], [], chosen.subgraph(clients)
        for group in nx.weakly_connected_components(between):
            if not nx.is_directed_acyclic_graph(path := between.subgraph(group)):
                cycles.append(group)
                continue
            stops = tuple(nx.topological_sort(path))
            ((depot, _, vehicle),) = chosen.in_edges(stops[0], data="vehicle")
            routes.append(Route(self._places.id_of(depot), vehicle, stops))
        # Sets of text have no fixed order, and the order of new rows steers the solver.
        return sorted(routes, key=lambda route: route.clients), sorted(map(sorted, cycles))

    def _correct(self, trip: Trip) -> bool:
        """Make the trip's damage exact, for every vehicle type; whether that took a new row."""
        key = (trip.route.depot, trip.route.clients)
        shortfall = damage_shortfall(self._places, self._slopes, trip)
        links = links_of(self._places, trip.route)
        if key in self._corrections or shortfall <= _NEGLIGIBLE_KG:
            return False
        driven = self._corrections[key] = self.model.driven.add()
        taken = sum(used(self.model, self._graph, link) for link in links)
        self.model.correction.add(driven >= taken - len(links) + 1)
        self.model.damage.expr += shortfall * driven
        return True

    def _load(self, trips: Iterable[Trip]) -> None:
        """Set the variables to the true schedule: a solver leaves slack where it costs nothing."""
        model = self.model
        for variable in (*self._variables, model.driven):
            for member in variable.values():
                member.set_value(0, skip_validation=True)
        for k, depot in self._places.depots.items():
            model.y[k].set_value(int(depot.always_open))
        for trip in trips:
            for name, index, amount in trip_values(trip):
                if index in (variable := model.component(name)):
                    variable[index].set_value(amount, skip_validation=True)
            if (
                driven := self._corrections.get((trip.route.depot, trip.route.clients))
            ) is not None:
                driven.set_value(1)

    def _breaks_added_rows(self) -> bool:
        """Only rows from outside, such as the limit ε, can hold the damage."""
        return any(
            row.slack() < -_NOISE
            for rows in self.model.component_objects(Constraint, active=True)
            if rows.name not in FAMILIES
            for row in rows.values()
            if row.active
        )
