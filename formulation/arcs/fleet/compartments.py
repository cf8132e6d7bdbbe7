"""The size of each compartment. Rule 5 says which kinds a vehicle carries, and lets them mix."""

from pyomo.core import ConcreteModel

from lrpcc.formulation.arcs.driven_plan import DrivenPlan
from lrpcc.formulation.arcs.family import Rows, family
from lrpcc.formulation.arcs.graph import Graph
from lrpcc.formulation.arcs.resources import LoadFlow


def _compartment(kind: str) -> LoadFlow:
    return LoadFlow(
        f"{kind}_kg",
        f"kg of {kind} cargo",
        goods=lambda one: (one.delivery_kg, one.pickup_kg) if one.cargo == kind else (0.0, 0.0),
        capacity=lambda vehicle: getattr(vehicle.compartment_kg, kind, None),
    )


GENERAL, CHILLED, FROZEN = map(_compartment, ("general", "chilled", "frozen"))
_FLOWS = {flow.name: flow for flow in (GENERAL, CHILLED, FROZEN)}


@family("(compartments)")
def compartments_fit(m: ConcreteModel, g: Graph) -> Rows:
    """chilled_kg[i,j] ≤ Σ_h compartment_kg[h]·x[i,j,h], as two flows; so too the other kinds"""
    for name, flow in _FLOWS.items():
        for index, row in flow.rows(m, g):
            yield (*index, name), row


@compartments_fit.explained_by
def _overfull(plan: DrivenPlan, index: tuple[str, ...]) -> str | None:
    visit = plan.visit_in(index)
    return None if visit is None else _FLOWS[index[-1]].overload(visit)
