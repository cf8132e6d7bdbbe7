"""The one truck for which roads are found."""

import math
from typing import NamedTuple

from lrpcc.problem.instance import Instance
from lrpcc.problem.wording import figure


class _Size(NamedTuple):
    up_to_t: float
    height_m: float
    width_m: float
    length_m: float


# Assumed for a refrigerated body, on the large side: a detour costs less than a low bridge.
_SIZES = (
    _Size(3.5, 2.8, 2.1, 6.5),
    _Size(7.5, 3.4, 2.4, 7.5),
    _Size(12, 3.7, 2.55, 9),
    _Size(19, 4.0, 2.55, 10),
    _Size(32, 4.0, 2.55, 12),
    _Size(math.inf, 4.0, 2.55, 16.5),
)


class Truck(NamedTuple):
    """`weight_t` is the laden weight."""

    weight_t: float
    height_m: float

    def measures(self) -> dict[str, float]:
        """All that `truck.lua` needs to know."""
        size = _size_of(self.weight_t)
        return {**self._asdict(), "width_m": size.width_m, "length_m": size.length_m}

    def __str__(self) -> str:
        return f"a truck of {figure(self.weight_t, 3)} t and {figure(self.height_m, 2)} m"


def truck_for(
    instance: Instance, weight_t: float | None = None, height_m: float | None = None
) -> Truck:
    """What is not given comes from the heaviest vehicle, fully laden."""
    fleet = [vehicle for vehicle in instance.vehicles if vehicle.count != 0] or instance.vehicles
    heaviest_t = max(vehicle.body.curb_kg + vehicle.payload_kg for vehicle in fleet) / 1000
    weight_t = weight_t or heaviest_t
    # A lighter load makes a truck no lower.
    return Truck(float(weight_t), float(height_m or _size_of(max(weight_t, heaviest_t)).height_m))


def _size_of(weight_t: float) -> _Size:
    return next(size for size in _SIZES if weight_t <= size.up_to_t)
