"""The pallets aboard never pass `capacity_pallets`."""

from lrpcc.problem.rule import Load, Rule

_LOAD = Load(
    "pallets",
    "pallets",
    amounts=lambda client: (client.delivery_pallets, client.pickup_pallets),
    capacity=lambda vehicle: vehicle.capacity_pallets,
)

RULE = Rule("pallets", vehicle_fields=("capacity_pallets",), loads=(_LOAD,), only_limits=True)
