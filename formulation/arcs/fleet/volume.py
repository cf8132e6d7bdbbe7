"""A vehicle's volume."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.resources import LoadFlow

VOLUME = LoadFlow(
    "volume",
    "m3",
    goods=lambda client: (client.delivery_m3, client.pickup_m3),
    capacity=lambda vehicle: vehicle.capacity_m3,
)


@family("(volume)")
def volume_fits(m: ConcreteModel, g: Graph) -> Rows:
    """volume[i,j] ≤ Σ_h capacity_m3[h]·x[i,j,h], as two flows that balance at each client"""
    return VOLUME.rows(m, g)


volume_fits.explained_at_client(VOLUME.overload)
