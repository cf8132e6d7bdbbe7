"""Puts plans into the variables of one arc model, built over just the arcs that they use."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpcc.formulation.arcs.build import Pulse, build_model
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Arc, Places
from lrpcc.formulation.arcs.trip import Trip, exact_damage, trip_values
from lrpcc.validation.explanations import Scene, faults_of
from lrpcc.validation.layout import Fault, Layout
from lrpcc.validation.matrix import RowMatrix, Values

MOST_ARCS = 20_000  # in one model; more plans than that holds get several, to bound the memory


class Outcome(NamedTuple):
    faults: list[Fault]
    cost: float
    damage: float


class _Share(NamedTuple):
    """What one trip adds to a plan."""

    columns: NDArray[np.intp]
    values: Values
    damage: float


class Replay:
    """The model for some plans. Trips are told apart by identity: equal routes share one."""

    def __init__(self, places: Places, layouts: Sequence[Layout], pulse: Pulse) -> None:
        self._places = places
        trips = {id(trip): trip for layout in layouts for trip in layout.trips.values()}
        self.matrix = RowMatrix(build_model(graph_of(places, trips.values()), pulse), pulse)
        self._shares: dict[int, _Share] = {}
        for key, trip in trips.items():
            pulse()
            columns, values = self.matrix.sparse(trip_values(trip))
            self._shares[key] = _Share(columns, values, exact_damage(places, trip))
        self._no_routes = np.zeros(len(self.matrix.column))
        for k, depot in places.depots.items():
            self._no_routes[self.matrix.column["y", k]] = depot.always_open

    def values(self, layout: Layout) -> Values:
        """The value of every variable under this plan."""
        values = self._no_routes.copy()
        for trip in layout.trips.values():
            share = self._shares[id(trip)]
            values[share.columns] = share.values
        return values

    def outcome(self, layout: Layout) -> Outcome:
        values = self.values(layout)
        broken = self.matrix.broken(values)
        faults = faults_of(Scene(self._places, layout), broken)
        if layout.faults or any(row.name in ("visit_once", "cargo_mixing") for row in broken):
            return Outcome(faults, math.nan, math.nan)
        damage = math.fsum(self._shares[id(trip)].damage for trip in layout.trips.values())
        return Outcome(faults, self.matrix.cost(values), damage)


def graph_of(places: Places, trips: Iterable[Trip]) -> Graph:
    """The arcs and assignments that the trips use."""
    arcs: dict[Arc, None] = {}
    assignments: dict[tuple[str, str], None] = {}
    for trip in trips:
        arcs.update(dict.fromkeys(trip.arcs()))
        assignments.update(dict.fromkeys((j, trip.depot) for j in trip.route.clients))
    return Graph(places, arcs, assignments)


def batches(layouts: Iterable[Layout]) -> Iterator[list[Layout]]:
    """Runs of neighbouring plans, which share most of their arcs."""
    batch: list[Layout] = []
    arcs: set[Arc] = set()
    seen: set[int] = set()
    for layout in layouts:
        batch.append(layout)
        for trip in layout.trips.values():
            if id(trip) not in seen:
                seen.add(id(trip))
                arcs.update(trip.arcs())
        if len(arcs) >= MOST_ARCS:
            yield batch
            batch, arcs, seen = [], set(), set()
    if batch:
        yield batch
