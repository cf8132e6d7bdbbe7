"""The depots that a vehicle type may work from."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.problem.wording import listed


@family("(bases)")
def leave_from_base(m: ConcreteModel, g: Graph) -> Rows:
    """x[k,j,h] = 0 where type h may not work from depot k"""
    for k, depot in g.depots.items():
        for arc in g.out_of[k]:
            bases = g.vehicles[arc[2]].depots
            if bases is not None and depot.id not in bases:
                yield arc, m.x[arc] == 0


@leave_from_base.explained_at_client
def _not_based_there(visit: DrivenVisit) -> str:
    h, bases = visit.vehicle.id, listed(visit.vehicle.depots or ["no depot"])
    return f"{visit.truck} leaves from {visit.depot.id}; {h} is based at {bases}"
