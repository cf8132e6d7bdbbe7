"""Puts plans into the variables of one arc model, built over just the arcs that they use."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpcc.formulation.arcs.build import Poll, build_model
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.objectives import exact_damage
from lrpcc.formulation.arcs.places import Arc, Places, Reload
from lrpcc.formulation.arcs.shift import DrivenShift
from lrpcc.formulation.arcs.values import (
    open_depot_values,
    rule_variables_of,
    shift_values,
    skip_values,
)
from lrpcc.validation.explanations import violations_of
from lrpcc.validation.layout import Layout
from lrpcc.validation.matrix import RowMatrix, Values
from lrpcc.validation.result import Violation

MOST_ARCS = 20_000  # in one model; more plans than that holds get several, to bound the memory


class ReplayedPlan(NamedTuple):
    violations: list[Violation]
    cost: float
    damage: float


class _PlanPart(NamedTuple):
    """What one shift, or one skipped client, adds to a plan."""

    columns: NDArray[np.intp]
    values: Values
    damage: float


class Replay:
    """The model for some plans. Shifts are told apart by identity: equal ones share an object."""

    def __init__(self, places: Places, layouts: Sequence[Layout], poll: Poll) -> None:
        self._places = places
        shifts = {id(shift): shift for layout in layouts for shift in layout.shifts.values()}
        graph = graph_of(places, shifts.values())
        self.matrix = matrix = RowMatrix(build_model(graph, poll), poll)
        self._always_open = _PlanPart(*matrix.sparse(open_depot_values(places)), damage=0.0)
        self._skips = {
            j: _PlanPart(*matrix.sparse(skip_values(graph, j)), places.cold.deliveries.get(j, 0.0))
            for j in places.optional
        }
        self._shifts: dict[int, _PlanPart] = {}
        of_rules = rule_variables_of(graph)
        for key, shift in shifts.items():
            poll()
            columns, values = matrix.sparse(shift_values(places, shift, of_rules))
            self._shifts[key] = _PlanPart(columns, values, exact_damage(places, shift))

    def replayed(self, layout: Layout) -> ReplayedPlan:
        parts = [self._always_open]
        parts += [self._skips[j] for j in layout.plan.skipped if j in self._skips]
        parts += [self._shifts[id(shift)] for shift in layout.shifts.values()]
        values = np.zeros(len(self.matrix.column))
        for part in parts:
            values[part.columns] = part.values
        broken = self.matrix.broken(values)
        violations = violations_of(self._places, layout, broken)
        if layout.violations or any(row.name in ("visit_once", "cargo_mixing") for row in broken):
            return ReplayedPlan(violations, math.nan, math.nan)
        damage = math.fsum(part.damage for part in parts)
        return ReplayedPlan(violations, self.matrix.cost(values), damage)


def graph_of(places: Places, shifts: Iterable[DrivenShift]) -> Graph:
    """The arcs, assignments and reloads that the shifts use."""
    arcs: dict[Arc, None] = {}
    assignments: dict[tuple[str, str], None] = {}
    reloads: dict[Reload, float] = {}
    for shift in shifts:
        arcs.update((arc, None) for arc, _ in shift.by_index())
        reloads.update(shift.reloads())
        for trip in shift.trips:
            assignments.update(dict.fromkeys((j, trip.depot) for j in trip.route.clients))
    return Graph(places, arcs, assignments, reloads)


def batches(layouts: Iterable[Layout]) -> Iterator[list[Layout]]:
    """Runs of neighbouring plans, which share most of their arcs."""
    batch: list[Layout] = []
    arcs: set[Arc] = set()
    seen: set[int] = set()
    for layout in layouts:
        batch.append(layout)
        for shift in layout.shifts.values():
            if id(shift) not in seen:
                seen.add(id(shift))
                arcs.update(arc for arc, _ in shift.by_index())
        if len(arcs) >= MOST_ARCS:
            yield batch
            batch, arcs, seen = [], set(), set()
    if batch:
        yield batch
