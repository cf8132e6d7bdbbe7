"""The depots and the vehicle types that may serve a client."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.variables import (
    total,
)
from lrpcc.problem.wording import listed


@family("(access)")
def depot_allowed(m: ConcreteModel, g: Graph) -> Rows:
    """z[j,k] = 0 where depot k may not serve client j"""
    for j, k in g.assignments:
        allowed = g.clients[j].depots
        if allowed is not None and g.depots[k].id not in allowed:
            yield (j, k), m.z[j, k] == 0


@depot_allowed.explained_at_client
def _wrong_depot(visit: DrivenVisit) -> str:
    j, allowed = visit.client.id, listed(visit.client.depots or ["no depot"])
    return f"{visit.route} serves {j} from {visit.depot.id}; {j} may be served from {allowed}"


@family("(access)")
def vehicle_allowed(m: ConcreteModel, g: Graph) -> Rows:
    """Σ_i x[i,j,h] = 0 where type h may not serve client j"""
    for (j, h), (arriving, _) in g.visits.items():
        allowed = g.clients[j].vehicles
        if allowed is not None and h not in allowed:
            yield (j, h), total(m.x, arriving) == 0


@vehicle_allowed.explained_at_client
def _wrong_vehicle(visit: DrivenVisit) -> str:
    j, allowed = visit.client.id, listed(visit.client.vehicles or ["no type"])
    return f"{visit.route} serves {j} with {visit.vehicle.id}; {j} may be served by {allowed}"
