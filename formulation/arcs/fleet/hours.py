"""The end of a vehicle's working hours. Their start is among the times of `ready.py`."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import allowance
from lrpcc.formulation.arcs.variables import (
    break_before,
    start_at,
)
from lrpcc.formulation.arcs.windows import big_m
from lrpcc.formulation.arcs.wording import time_past


@family("(hours)")
def end_in_time(m: ConcreteModel, g: Graph) -> Rows:
    """S[i] + s[i] + B[i,k] + t[i,k] ≤ ends_min[h] + M·(1 − x[i,k,h]) for each arc home"""
    for arc in (arc for k in g.depots for arc in g.into[k]):
        i, k, h = arc
        if (ends := g.vehicles[h].ends_min) is not None:
            latest_start = allowance(ends) - g.places.minutes(i, k) - g.places.service(i)
            lifted = big_m(g.windows.last_start[i] - latest_start) * (1 - m.x[arc])
            yield arc, start_at(m, g, i) + break_before(m, g, [arc]) <= latest_start + lifted


@end_in_time.explained_at_client
def _overtime(visit: DrivenVisit) -> str | None:
    if not (times := time_past(visit.trip.back, visit.vehicle.ends_min)):
        return None
    late = f"{visit.route} is back at {times[0]}; {visit.vehicle.id} ends work at {times[1]}"
    return late + visit.delays(visit.trip.arcs[-1])
