"""The two usual shapes of a limit: a load that must fit on each arc, and a total over a shift.

Each brings its variable, that variable's values under a plan, and its rows.
"""

import math
from collections.abc import Callable
from typing import Any

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, RuleVariable, Values
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Link, Places, allowance, sums_before, sums_from
from lrpcc.formulation.arcs.shift import DrivenShift, DrivenTrip
from lrpcc.formulation.arcs.variables import total, used
from lrpcc.formulation.arcs.windows import big_m
from lrpcc.formulation.arcs.wording import past
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.places import Client

VehicleLimit = Callable[[Vehicle], float | None]


def _is_set(g: Graph, limit: VehicleLimit) -> bool:
    return any(limit(vehicle) is not None for vehicle in g.vehicles.values())


def _by_type(g: Graph, limit: VehicleLimit, most: float) -> dict[str, float]:
    """A limit beyond the most that any plan can reach would only loosen the rows."""
    return {h: min(allowance(limit(vehicle)), most + 1) for h, vehicle in g.vehicles.items()}


class LoadFlow(RuleVariable):
    """Rule 2 in another unit, as two flows: `[i, j, "deliveries"]` and `[i, j, "pickups"]`."""

    def __init__(
        self,
        name: str,
        unit: str,
        goods: Callable[[Client], tuple[float, float]],  # its delivery and its pickup
        capacity: VehicleLimit,
    ) -> None:
        super().__init__(name, f"{unit} aboard", self._indices, self._values)
        self._unit, self._goods, self._capacity = unit, goods, capacity

    def rows(self, m: ConcreteModel, g: Graph) -> Rows:
        if not len(flow := m.component(self.name)):
            return
        for j, client in g.clients.items():
            delivery, pickup = self._goods(client)
            for side, gain in (("deliveries", -delivery), ("pickups", pickup)):
                arriving = total(flow, ((i, j, side) for i in g.before[j]))
                leaving = total(flow, ((j, i, side) for i in g.after[j]))
                yield (j, side, "balance"), arriving + gain * total(m.x, g.into[j]) == leaving
        everything = math.fsum(sum(self._goods(client)) for client in g.clients.values())
        room = _by_type(g, self._capacity, everything)
        for link, arcs in g.links.items():
            aboard = total(flow, [(*link, "deliveries"), (*link, "pickups")])
            yield link, aboard <= sum(room[arc[2]] * m.x[arc] for arc in arcs)

    def overload(self, visit: DrivenVisit) -> str | None:
        """The wording: where the trip is fullest, if that is too full."""
        link, *loads = max(self._on_arcs(visit.places, visit.trip), key=lambda on: on[1] + on[2])
        if not (figures := past(sum(loads), self._capacity(visit.vehicle))):
            return None
        leaves = f"{visit.route} leaves {visit.places.id_of(link[0])}"
        return f"{leaves} with {figures[0]} {self._unit}; {visit.vehicle.id} holds {figures[1]}"

    def _indices(self, g: Graph) -> list[tuple[str, str, str]]:
        links = g.links if _is_set(g, self._capacity) else {}
        deliveries = [(i, j, "deliveries") for i, j in links if j in g.clients]
        return deliveries + [(i, j, "pickups") for i, j in links if i in g.clients]

    def _values(self, places: Places, shift: DrivenShift) -> Values:
        for trip in shift.trips:
            for link, deliveries, pickups in self._on_arcs(places, trip):
                yield (*link, "deliveries"), deliveries
                yield (*link, "pickups"), pickups

    def _on_arcs(self, places: Places, trip: DrivenTrip) -> list[tuple[Link, float, float]]:
        drops, takes = zip(
            *(self._goods(places.clients[j]) for j in trip.route.clients), strict=True
        )
        links = [arc.link for arc in trip.arcs]
        return list(zip(links, sums_from(drops), sums_before(takes), strict=True))


class ShiftTotal(RuleVariable):
    """The sum of `step`, which is never negative, over a shift's arcs up to each client `[j]`."""

    def __init__(
        self,
        name: str,
        doc: str,
        step: Callable[[Places, str, str], float],
        limit: VehicleLimit,
        can_bind: Callable[[Graph], bool] = lambda _: True,
    ) -> None:
        def indices(g: Graph) -> list[str]:
            return list(g.clients) if _is_set(g, limit) and can_bind(g) else []

        super().__init__(name, doc, indices, self._values)
        self._step, self._limit = step, limit

    def rows(self, m: ConcreteModel, g: Graph) -> Rows:
        if not len(so_far := m.component(self.name)):
            return
        step = {link: float(self._step(g.places, *link)) for link in g.links}
        ways_in = {j: [(i, j) for i in g.before[j]] for j in g.clients}
        ways_home = {j: [(j, k) for k in g.after[j] if k in g.depots] for j in g.clients}
        ways = [*ways_in.values(), *ways_home.values()]
        most = sum(max((step[link] for link in way), default=0.0) for way in ways)
        limits = _by_type(g, self._limit, most)
        for j in g.clients:
            yield (j, j), so_far[j] >= sum(step[link] * used(m, g, link) for link in ways_in[j])
            home = sum(step[link] * used(m, g, link) for link in ways_home[j])
            yield j, so_far[j] + home <= sum(limits[arc[2]] * m.x[arc] for arc in g.into[j])
        moves: list[tuple[Any, ...]]  # a row's index, two clients, what lies between, if driven
        moves = [(link, *link, step[link], used(m, g, link)) for link in g.client_links]
        moves += [
            ((i, k, j, h), i, j, step[i, k] + step[k, j], m.reload[i, k, j, h])
            for i, k, j, h in g.reloads
        ]
        for index, i, j, added, taken in moves:
            lifted = big_m(max(limits.values()) + added) * (1 - taken)
            yield index, so_far[j] >= so_far[i] + added - lifted

    def past_limit(self, visit: DrivenVisit) -> tuple[str, str] | None:
        """The shift's total and its limit, as figures, if it is past that."""
        steps = (self._step(visit.places, *arc.link) for _, arc in visit.shift.by_index())
        return past(math.fsum(steps), self._limit(visit.vehicle))

    def _values(self, places: Places, shift: DrivenShift) -> Values:
        so_far = 0.0
        for (i, j, _), _ in shift.by_index():
            so_far += self._step(places, i, j)
            yield j, so_far
