"""The arc model as a sweep solves it: with subtour rows and damage corrections added on demand."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, ClassVar

import networkx as nx
from pyomo.core import Constraint, ConstraintList, Objective, UnitInterval, Var, VarList, value

from lrpcc.formulation.arcs.build import build_model, drop_unused_rules
from lrpcc.formulation.arcs.objectives import damage_shortfall, wait_slopes
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.routing import subtour_row
from lrpcc.formulation.arcs.shift import DrivenShift, drive
from lrpcc.formulation.arcs.usable import usable_graph
from lrpcc.formulation.arcs.values import (
    open_depot_values,
    rule_variables_of,
    shift_values,
    skip_values,
)
from lrpcc.formulation.arcs.variables import total
from lrpcc.formulation.arcs.wording import joined
from lrpcc.formulation.as_built import BuiltObjectives
from lrpcc.formulation.errors import OutOfTime
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError, SolverError
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import NodeRoute
from lrpcc.problem.plan import Route
from lrpcc.problem.scorer import Scorer

_NEGLIGIBLE_KG = 1e-6  # a route's damage may be underestimated by this much
_NOISE = 1e-9


class ArcModel:
    """The paper's formulation (16)-(41) of one instance, to add rows to and to sweep.

    `model` is a Pyomo model with the expressions `cost` and `damage`. Its variables go by ids:
    `x[i, j, vehicle]`, `y[depot]`, `z[client, depot]`, `arrival[client]`. `model.arcs` leaves out
    arcs that no feasible plan can use. A depot with a client's id goes by `depot:ID`.

    It raises `InputError` for breaks, several trips, or due times with just-in-time departure.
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
        def poll() -> None:
            if control and control.expired():
                raise OutOfTime("The time ran out while the arc model was being built.")

        if rules := list(_checked_only(instance)):
            raise InputError(
                f"the arc model cannot optimise {joined(rules)}; use the default formulation"
            )
        self._places = Places(instance)
        self._graph = usable_graph(self._places, poll)
        self._slopes = wait_slopes(self._graph)
        self._corrections: dict[tuple[Any, ...], Any] = {}
        self.scorer = Scorer(instance)
        self.model = model = build_model(self._graph, poll)
        self.built_objectives = BuiltObjectives(model)
        self._variables = {variable.name: variable for variable in model.component_objects(Var)}
        self._rule_variables = rule_variables_of(self._graph)
        drop_unused_rules(model)
        self._families = set(model.component_map(Constraint))
        model.no_subtour = ConstraintList(doc=subtour_row.__doc__)
        model.driven = VarList(domain=UnitInterval, doc="a route with a correction is driven")
        model.correction = ConstraintList(doc="(15) driven[r] ≥ Σ_{arcs of r} X − |r| + 1")
        model.forbidden = ConstraintList(doc="Σ x + Σ skipped over a plan ≤ their number − 1")
        self._load([])  # a solver gives no value to a variable that it has no use for

    def __repr__(self) -> str:
        return f"ArcModel({self._places.instance.name!r}: {len(self._graph.arcs)} arcs)"

    def refine(self) -> bool:
        """Add the rows that the loaded solution shows to be missing; whether they cut it off."""
        routes, cycles = self._read_solution()
        for cycle in cycles:
            self.model.no_subtour.add(subtour_row(self.model, self._graph, cycle))
        shifts = [drive(self._places, [route]) for route in routes]
        objectives = list(self.model.component_data_objects(Objective, active=True))
        before = [value(objective) for objective in objectives]
        corrected = [self._correct(shift) for shift in shifts]
        if cycles or not any(corrected):
            return bool(cycles)
        self._load(shifts)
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
        # Without its skips, the row would also cut off each plan that adds a route to this one.
        served = {j for _, j, _ in arcs}
        left_out = [j for j in self._places.optional if j not in served]
        skips = total(self._variables["skipped"], left_out)
        kept = total(self.model.x, arcs) + skips + self.model.zero
        return self.model.forbidden.add(kept <= len(arcs) + len(left_out) - 1)

    def _read_solution(self) -> tuple[list[Route], list[list[str]]]:
        """With the depots taken out, the chosen arcs fall into paths (routes) and cycles."""
        chosen = nx.DiGraph()
        for (i, j, h), x in self.model.x.items():
            if (x.value or 0) > 0.5:
                chosen.add_edge(i, j, vehicle=h)
        clients = [j for j in self._places.clients if j in chosen or j not in self._places.optional]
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

    def _correction_key(self, route: Route) -> tuple[Any, ...]:
        """Types that start work together share a route's schedule, and so its damage."""
        return route.depot, route.clients, self._places.vehicles[route.vehicle].starts_min

    def _correct(self, shift: DrivenShift) -> bool:
        """Make the damage of the shift's one trip exact; whether that took a new row."""
        (trip,), model = shift.trips, self.model
        key = self._correction_key(trip.route)
        shortfall = damage_shortfall(self._places, self._slopes, shift)
        if key in self._corrections or shortfall <= _NEGLIGIBLE_KG:
            return False
        driven = self._corrections[key] = model.driven.add()
        types = [h for h, vehicle in self._places.vehicles.items() if vehicle.starts_min == key[-1]]
        taken = total(model.x, ((*arc.link, h) for arc in trip.arcs for h in types))
        model.correction.add(driven >= taken - len(trip.arcs) + 1)
        self.built_objectives.add_damage(model, shortfall * driven)
        return True

    def _load(self, shifts: Sequence[DrivenShift]) -> None:
        """Set the variables to the true schedule: a solver leaves slack where it costs nothing."""
        places, routes = self._places, [shift.trips[0].route for shift in shifts]
        for variable in (*self._variables.values(), self.model.driven):
            for member in variable.values():
                member.set_value(0, skip_validation=True)
        served = {j for route in routes for j in route.clients}
        for name, index, amount in chain(
            open_depot_values(places),
            *(skip_values(self._graph, j) for j in places.optional if j not in served),
            *(shift_values(places, shift, self._rule_variables) for shift in shifts),
        ):
            if index in (variable := self._variables[name]):
                variable[index].set_value(amount, skip_validation=True)
        for key in map(self._correction_key, routes):
            if key in self._corrections:
                self._corrections[key].set_value(1)

    def _breaks_added_rows(self) -> bool:
        """Only rows from outside, such as the limit ε, can hold the damage."""
        return any(
            row.slack() < -_NOISE
            for rows in self.model.component_objects(Constraint, active=True)
            if rows.name not in self._families
            for row in rows.values()
            if row.active
        )


def _checked_only(instance: Instance) -> Iterator[str]:
    """The rules in use whose rows can check a plan, but would not lead a solver to the best."""
    if instance.rules.break_after_min is not None:
        yield "breaks (break_after_min)"
    if any(vehicle.max_trips > 1 for vehicle in instance.vehicles):
        yield "several trips (max_trips)"
    has_due_times = any(client.due_min is not None for client in instance.clients)
    if has_due_times and instance.rules.departure == "just_in_time":
        yield "due times (due_min) with just-in-time departure"
