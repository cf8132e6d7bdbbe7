"""Arrivals after a due time, which have a price."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.family import Rows, RuleVariable, Values, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.shift import DrivenShift
from lrpcc.formulation.arcs.variables import skipped
from lrpcc.formulation.arcs.windows import big_m


def _minutes_late(places: Places, shift: DrivenShift) -> Values:
    for (_, j, _), arc in shift.by_index():
        if j in places.clients and (due := places.clients[j].due_min) is not None:
            yield j, max(0.0, arc.arrival - due)


LATE = RuleVariable(
    "late",
    "minutes from the due time of j to the arrival",
    lambda g: (j for j, client in g.clients.items() if client.due_min is not None),
    _minutes_late,
)


@family("(due)")
def lateness(m: ConcreteModel, g: Graph) -> Rows:
    """late[j] ≥ arrival[j] − due_min[j] for each client j that is served"""
    for j, late in m.late.items():
        due = g.clients[j].due_min or 0.0
        yield (
            j,
            late >= m.arrival[j] - due - big_m(g.windows.first_start[j] - due) * skipped(m, g, j),
        )
