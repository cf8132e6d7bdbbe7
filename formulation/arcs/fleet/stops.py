"""The most clients in a shift."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.resources import ShiftTotal

STOPS = ShiftTotal(
    "stops",
    "the clients of the shift up to j",
    step=lambda places, _, j: j in places.clients,
    limit=lambda vehicle: vehicle.max_stops,
)


@family("(stops)")
def stop_count(m: ConcreteModel, g: Graph) -> Rows:
    """stops[j] ≤ Σ_i Σ_h max_stops[h]·x[i,j,h], where stops grows along the shift"""
    return STOPS.rows(m, g)


@stop_count.explained_at_client
def _too_many_stops(visit: DrivenVisit) -> str | None:
    if not (stops := STOPS.past_limit(visit)):
        return None
    return f"{visit.truck} makes {stops[0]} stops; {visit.vehicle.id} may make {stops[1]}"
