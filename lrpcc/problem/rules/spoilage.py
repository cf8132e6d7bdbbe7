"""The load of one cold kind along a trip, and what spoils of it: equations (11) to (13)."""

import math

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import Network

COLD_LOAD = np.dtype([("kind", "i8"), ("drops", "i8"), ("deliveries", "f8"), ("pickups", "f8")])


@inlined
def take_on(cold: np.record, node: np.record) -> None:
    """Load the node's delivery at the depot, if it is of this kind."""
    if node.cargo == cold.kind and node.delivery > 0:
        cold.deliveries += node.delivery
        cold.drops += 1


@inlined
def carry(
    network: Network, cold: np.record, node: np.record, minutes: float
) -> tuple[float, float]:
    """Up to a node and through its stop: the kg that spoil with the door shut, and with it open."""
    load, pickup = cold.deliveries + cold.pickups, 0.0
    if node.cargo == cold.kind:
        cold.drops -= node.delivery > 0
        # An exact zero after the last drop: a rounding crumb would keep the cooling on.
        cold.deliveries = cold.deliveries - node.delivery if cold.drops else 0.0
        pickup = node.pickup
    staying = cold.deliveries + cold.pickups
    cold.pickups += pickup
    if load <= 0:
        return 0.0, 0.0
    closed_door = -load * math.expm1(-network.spoilage_per_min[cold.kind] * minutes)
    return closed_door, staying * node.open_door_loss[cold.kind]
