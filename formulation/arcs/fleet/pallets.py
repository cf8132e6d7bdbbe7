"""A vehicle's pallet places."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.resources import LoadFlow

PALLETS = LoadFlow(
    "pallets",
    "pallets",
    goods=lambda client: (client.delivery_pallets, client.pickup_pallets),
    capacity=lambda vehicle: vehicle.capacity_pallets,
)


@family("(pallets)")
def pallets_fit(m: ConcreteModel, g: Graph) -> Rows:
    """pallets[i,j] ≤ Σ_h capacity_pallets[h]·x[i,j,h], as two flows that balance at each client"""
    return PALLETS.rows(m, g)


pallets_fit.explained_at_client(PALLETS.overload)
