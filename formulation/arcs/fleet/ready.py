"""When a trip may leave: once its depot is open, its vehicle at work, and all its goods ready.

No plan breaks these rows, as the rules give it its departure. A late one shows in the windows.
"""

from typing import Any

from pyomo.core import Binary, ConcreteModel, UnitInterval

from lrpcc.formulation.arcs.family import Rows, RuleVariable, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Arc, Link, Places
from lrpcc.formulation.arcs.shift import DrivenTrip
from lrpcc.formulation.arcs.variables import (
    reloading,
    skipped,
    total,
    used,
)
from lrpcc.formulation.arcs.windows import big_m


def _clients(g: Graph) -> list[str]:
    return list(g.clients) if g.places.last_ready > 0 or g.reloads else []


def _holders(g: Graph) -> list[str]:
    """The clients whose goods may set a departure that is not just in time."""
    return [j for j in _clients(g) if g.clients[j].ready_min > 0 and not g.places.just_in_time]


def _links_to_holder(places: Places, trip: DrivenTrip) -> list[Link]:
    """The trip as far as a client whose goods it leaves with at once, if it has one."""
    for number, j in enumerate(trip.route.clients, 1):
        if 0 < places.clients[j].ready_min == trip.departure:
            return [arc.link for arc in trip.arcs[:number]]
    return []


DEPARTURE = RuleVariable(
    "departure",
    "the minute at which the trip of j leaves",
    _clients,
    lambda _, shift: ((j, trip.departure) for trip in shift.trips for j in trip.route.clients),
)
HOLDS = RuleVariable(
    "holds",
    "the trip leaves just when the goods of j are ready",
    _holders,
    lambda places, shift: (
        (j, 1.0) for trip in shift.trips for _, j in _links_to_holder(places, trip)[-1:]
    ),
    Binary,
)
HOLDER_AHEAD = RuleVariable(
    "holder_ahead",
    "j, or a later client of the trip, holds it",
    lambda g: [link for link in g.links if link[1] in g.clients] if _holders(g) else [],
    lambda places, shift: (
        (link, 1.0) for trip in shift.trips for link in _links_to_holder(places, trip)
    ),
    UnitInterval,
)


def _arcs_from_depots(g: Graph, j: str) -> list[Arc]:
    return [arc for arc in g.into[j] if arc[0] in g.depots]


def _vehicle_ready(m: ConcreteModel, g: Graph, arcs: list[Arc]) -> Any:
    """Σ max(opens[k], starts_min[h])·x[k,j,h]"""
    return sum(
        max(g.depots[k].opens_min, g.vehicles[h].starts_min) * m.x[k, j, h] for k, j, h in arcs
    )


@family("(ready)")
def departure_of_trip(m: ConcreteModel, g: Graph) -> Rows:
    """departure[j] = arrival[j] − t[k,j] if X[k,j] = 1, and departure[i] if X[i,j] = 1"""
    latest = {j: big_m(g.windows.last_arrival[j]) for j in m.departure}
    for j, departure in m.departure.items():
        arcs = _arcs_from_depots(g, j)
        gap = m.arrival[j] - departure - sum(g.places.minutes(*arc[:2]) * m.x[arc] for arc in arcs)
        yield (j, j, "least"), gap >= 0
        yield (j, j, "most"), gap <= latest[j] * (1 - total(m.x, arcs))
    for i, j in g.client_links if latest else ():
        gap, unused = m.departure[j] - m.departure[i], 1 - used(m, g, (i, j))
        yield (i, j, "least"), gap >= -latest[i] * unused
        yield (i, j, "most"), gap <= latest[j] * unused


@family("(ready)")
def leave_when_ready(m: ConcreteModel, g: Graph) -> Rows:
    """departure[j] ≥ ready_min[j] if j is served, and ≥ max(opens[k], starts_min[h])·x[k,j,h]"""
    for j, departure in m.departure.items():
        yield (j, "goods"), departure >= g.clients[j].ready_min * (1 - skipped(m, g, j))
        yield (j, "vehicle"), departure >= _vehicle_ready(m, g, _arcs_from_depots(g, j))


@family("(ready)")
def leave_at_once(m: ConcreteModel, g: Graph) -> Rows:
    """Under opening, a shift's departure is ready_min[j] if holds[j] = 1, or else the other bound

    A later one would shorten the waits. The flag `holder_ahead` flows from the depot to that j.
    """
    for j in () if g.places.just_in_time else m.departure:
        latest, arcs = big_m(g.windows.last_arrival[j]), _arcs_from_depots(g, j)
        is_held = total(m.holder_ahead, ((k, j) for k in g.before[j] if k in g.depots))
        is_free = 1 - total(m.x, arcs) + is_held + reloading(m, g, arcs)
        yield (j, j, "vehicle"), m.departure[j] <= _vehicle_ready(m, g, arcs) + latest * is_free
        if j in m.holds:
            ready = g.clients[j].ready_min
            yield (j, j, "goods"), m.departure[j] <= ready + latest * (1 - m.holds[j])
        arriving = total(m.holder_ahead, ((i, j) for i in g.before[j]))
        leaving = total(m.holder_ahead, ((j, i) for i in g.after[j]))
        yield (j, j, "flag"), arriving == leaving + total(m.holds, [j])
    for link, flag in m.holder_ahead.items():
        yield (*link, "flag"), flag <= used(m, g, link)
