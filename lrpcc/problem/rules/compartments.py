"""A truck with `compartment_kg` takes any mix of its kinds, each within its own compartment."""

from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.rule import Load, Rule


def _load_of(kind: str) -> Load:
    return Load(
        f"{kind} compartment",
        f"kg {kind}",
        amounts=lambda client: (
            (client.delivery_kg, client.pickup_kg) if client.cargo == kind else (0.0, 0.0)
        ),
        capacity=lambda vehicle: getattr(vehicle.compartment_kg, kind, None),
    )


RULE = Rule(
    "compartments", vehicle_fields=("compartment_kg",), loads=tuple(map(_load_of, CARGO_KINDS))
)
