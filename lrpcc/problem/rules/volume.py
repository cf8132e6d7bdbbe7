"""The volume aboard never passes `capacity_m3`."""

from lrpcc.problem.rule import Load, Rule

_LOAD = Load(
    "volume",
    "m³",
    amounts=lambda client: (client.delivery_m3, client.pickup_m3),
    capacity=lambda vehicle: vehicle.capacity_m3,
)

RULE = Rule("volume", vehicle_fields=("capacity_m3",), loads=(_LOAD,), only_limits=True)
