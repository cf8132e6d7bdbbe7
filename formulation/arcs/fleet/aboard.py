"""The longest that a client's goods may be aboard.

A solver may choose a just-in-time departure freely. That is safe: no departure that keeps the
windows has less waiting before any client than the rule's own.
"""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, RuleVariable, Values, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Places, allowance
from lrpcc.formulation.arcs.shift import DrivenShift
from lrpcc.formulation.arcs.variables import (
    start_at,
    used,
    wait_at,
)
from lrpcc.formulation.arcs.windows import big_m
from lrpcc.formulation.arcs.wording import past


def _clients(g: Graph) -> list[str]:
    is_set = any(client.max_aboard_min is not None for client in g.clients.values())
    return list(g.clients) if is_set else []


def _minutes(_: Places, shift: DrivenShift) -> Values:
    for trip in shift.trips:
        for arc in trip.arcs[:-1]:
            yield arc.link[1], arc.arrival + arc.wait - trip.departure


ABOARD = RuleVariable("aboard", "minutes of the trip up to service at j", _clients, _minutes)


@family("(aboard)")
def time_aboard(m: ConcreteModel, g: Graph) -> Rows:
    """aboard[j] ≤ max_aboard_min[j], where aboard grows along the trip as S does"""
    for j, aboard in m.aboard.items():
        drive = sum(g.places.minutes(i, j) * used(m, g, (i, j)) for i in g.before[j])
        yield (j, j), aboard >= drive + wait_at(m, g, j)
        if (limit := g.clients[j].max_aboard_min) is not None:
            yield j, aboard <= allowance(limit)
    for i, j in g.client_links if len(m.aboard) else ():
        lifted = big_m(g.windows.last_start[j]) * (1 - used(m, g, (i, j)))
        yield (j, i), m.aboard[j] - m.aboard[i] >= start_at(m, g, j) - start_at(m, g, i) - lifted


@time_aboard.explained_at_client
def _aboard_too_long(visit: DrivenVisit) -> str | None:
    aboard = visit.arc.arrival + visit.arc.wait - visit.trip.departure
    if not (minutes := past(aboard, visit.client.max_aboard_min)):
        return None
    served = f"{visit.route} serves {visit.client.id} {minutes[0]} minutes after it leaves"
    return f"{served}; those goods may be aboard for {minutes[1]}"
