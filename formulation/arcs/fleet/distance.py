"""A vehicle's range."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenVisit
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.places import Places
from lrpcc.formulation.arcs.resources import ShiftTotal

KM = ShiftTotal(
    "km", "km of the shift up to j", step=Places.km, limit=lambda vehicle: vehicle.max_km
)


@family("(range)")
def within_range(m: ConcreteModel, g: Graph) -> Rows:
    """km[j] + Σ_k D[j,k]·X[j,k] ≤ Σ_i Σ_h max_km[h]·x[i,j,h], where km grows along the shift"""
    return KM.rows(m, g)


@within_range.explained_at_client
def _too_far(visit: DrivenVisit) -> str | None:
    if not (km := KM.past_limit(visit)):
        return None
    return f"{visit.truck} drives {km[0]} km; {visit.vehicle.id} has a range of {km[1]}"
