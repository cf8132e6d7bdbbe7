"""The load of one cold kind along a trip, and what spoils of it: equations (11) to (13)."""

import math

import numpy as np

from lrpcc.problem.constants import FROZEN
from lrpcc.problem.jit import inlined
from lrpcc.problem.network import Network

COLD_LOAD = np.dtype([("kind", "i8"), ("drops", "i8"), ("deliveries", "f8"), ("pickups", "f8")])

_SERIES_UP_TO = 0.02  # the first term left out is then under a rounding error


@inlined
def spoilt_share(x: float) -> float:
    """1 − exp(−x). For the usual small x its series is as exact, and spares a call on every arc."""
    if x > _SERIES_UP_TO:
        return -math.expm1(-x)
    square = x * x
    high = 1 / 24 - x * (1 / 120) + square * (1 / 720 - x * (1 / 5040))
    return x - square * (1 / 2 - x * (1 / 6) + square * high)


@inlined
def take_on(network: Network, trip: np.ndarray, kind: int, cold: np.record) -> None:
    """Load a trip's deliveries of this kind."""
    cold.kind = kind
    for stop in trip:
        node = network.nodes[stop]
        delivery = node.delivery if node.cargo == kind else 0.0
        cold.deliveries += delivery
        cold.drops += delivery > 0


@inlined
def carry(
    network: Network, cold: np.record, node: np.record, minutes: float, sums: np.record
) -> None:
    """Take it to a node and through its stop. Its cooling and its damage go in the shift's sums."""
    load, pickup = cold.deliveries + cold.pickups, 0.0
    if node.cargo == cold.kind:
        cold.drops -= node.delivery > 0
        # An exact zero after the last drop: a rounding crumb would keep the cooling on.
        cold.deliveries = cold.deliveries - node.delivery if cold.drops else 0.0
        pickup = node.pickup
    if load > 0:
        sums.frozen_min += minutes if cold.kind == FROZEN else 0.0
        sums.chilled_min += 0.0 if cold.kind == FROZEN else minutes
        sums.closed_door_damage += load * spoilt_share(
            network.spoilage_per_min[cold.kind] * minutes
        )
        sums.open_door_damage += (cold.deliveries + cold.pickups) * node.open_door_loss[cold.kind]
    cold.pickups += pickup
