"""Breaks. A leg is an arc's drive, with the service or the reloading at its end."""

from collections.abc import Iterator
from typing import Any

from pyomo.core import Binary, ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, RuleVariable, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Arc, allowance
from lrpcc.formulation.arcs.variables import (
    block_of,
    cooled,
    reloading,
    total,
)
from lrpcc.formulation.arcs.wording import past


def _arcs(g: Graph) -> list[Arc]:
    return [] if g.places.break_after is None else g.arcs


REST = RuleVariable(
    "rest",
    "the driver takes a break before the arc",
    _arcs,
    lambda _, shift: ((index, float(arc.rests)) for index, arc in shift.by_index()),
    Binary,
)
WORK = RuleVariable(
    "work",
    "minutes worked since the last break, at the end of the arc's leg",
    _arcs,
    lambda _, shift: ((index, arc.work) for index, arc in shift.by_index()),
)


def _most_work(g: Graph) -> float:
    """A limit beyond all the work there is would only loosen the rows."""
    longest = max((g.places.minutes(i, j) + g.places.service(j) for i, j in g.links), default=0.0)
    longest += max(vehicle.reload_min for vehicle in g.vehicles.values())
    return min(allowance(g.places.break_after), 2 * len(g.clients) * longest + 1)


def _leg(m: ConcreteModel, g: Graph, arc: Arc) -> Any:
    i, j, h = arc
    reload = g.vehicles[h].reload_min * reloading(m, g, [arc]) if j in g.depots else 0
    return (g.places.minutes(i, j) + g.places.service(j)) * m.x[arc] + reload


def _between_legs(m: ConcreteModel, g: Graph) -> Iterator[tuple[Any, list[Arc], list[Arc], Any]]:
    """Where one leg may follow another: an index, the arcs in, the arcs out, and 0 if it does."""
    for j in g.clients:
        yield (j,), g.into[j], g.out_of[j], 0
    for i, k, j, h in g.reloads:
        yield (i, k, j, h), [(i, k, h)], [(k, j, h)], 1 - m.reload[i, k, j, h]


@family("(breaks)")
def work_without_break(m: ConcreteModel, g: Graph) -> Rows:
    """leg[i,j,h] ≤ work[i,j,h] ≤ break_after_min·x[i,j,h] for each arc"""
    most = _most_work(g) if len(m.work) else 0.0
    for arc, work in m.work.items():
        yield (*arc, "least"), work >= _leg(m, g, arc)
        yield (*arc, "most"), work <= most * m.x[arc]


@work_without_break.explained_at_client
def _leg_too_long(visit: DrivenVisit) -> str | None:
    places, longest = visit.places, max(visit.trip.arcs, key=lambda arc: arc.work)
    if not (minutes := past(longest.work, places.break_after)):
        return None
    i, j = map(places.id_of, longest.link)
    leg = f"{visit.route} takes {minutes[0]} minutes from leaving {i} to finishing at {j}"
    return f"{leg}; the driver may work {minutes[1]} without a break"


@family("(breaks)")
def work_adds_up(m: ConcreteModel, g: Graph) -> Rows:
    """work − leg is the work of the leg before; it is 0 if rest = 1, and as a shift begins"""
    if not len(m.work):
        return
    most = _most_work(g)
    for index, before, after, unused in _between_legs(m, g):
        carried = sum(m.work[arc] - _leg(m, g, arc) for arc in after)
        dropped = total(m.work, before) - carried
        yield (*index, "least"), dropped >= -most * unused
        yield (*index, "most"), dropped <= most * (total(m.rest, after) + unused)
    for arc, work in m.work.items():
        follows = reloading(m, g, [arc]) if arc[0] in g.depots else m.x[arc]
        yield (*arc, "reset"), work - _leg(m, g, arc) <= most * (follows - m.rest[arc])


@family("(breaks)")
def rest_only_when_due(m: ConcreteModel, g: Graph) -> Rows:
    """The work of the leg before + leg ≥ break_after_min·rest for each arc"""
    most = _most_work(g) if len(m.work) else None
    for index, before, after, unused in _between_legs(m, g) if most else ():
        unbroken = total(m.work, before) + sum(_leg(m, g, arc) for arc in after)
        yield index, unbroken >= most * (total(m.rest, after) - unused)


@family("(breaks)")
def cooling_while_resting(m: ConcreteModel, g: Graph) -> Rows:
    """cold_rest[i,j,h] ≥ rest[i,j,h] + C[i,j,h] − 1 for each arc out of a client"""
    for cold in g.places.cold_loads:
        for arc, cold_rest in block_of(m, cold).cold_rest.items():
            yield (*arc, cold.kind), cold_rest >= m.rest[arc] + cooled(m, cold, arc) - 1
