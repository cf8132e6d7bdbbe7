"""The roads between depots and places. Most questions need no others, which are far more."""

from functools import cached_property

import numpy as np

from lrpcc.problem.instance import Instance
from lrpcc.problem.roads import GLOBE_DETOUR, PLANE_DETOUR, Roads, great_circle_km, roads_of


class DepotRoads:
    """`out` and `home` are by depot and node. `whole` is worked out only when it is asked for."""

    def __init__(self, instance: Instance) -> None:
        self._instance, depots = instance, len(instance.depots)
        self.is_straight = not instance.travel.matrices()
        if self.is_straight:
            km = detour_of(instance) * _straight_km(instance, depots)
            self.out = self.home = Roads(km, 60 * km / instance.travel.speed_kmh)
        else:
            self.out = Roads(*(matrix[:depots] for matrix in self.whole))
            self.home = Roads(*(matrix.T[:depots] for matrix in self.whole))

    @cached_property
    def whole(self) -> Roads:
        return roads_of(self._instance)


def is_on_plane(instance: Instance) -> bool:
    return all(place.x is not None for place in instance.places)


def detour_of(instance: Instance) -> float:
    return instance.travel.detour_factor or (
        PLANE_DETOUR if is_on_plane(instance) else GLOBE_DETOUR
    )


def _straight_km(instance: Instance, depots: int) -> np.ndarray:
    if is_on_plane(instance):
        x, y = np.array([(place.x, place.y) for place in instance.places]).T
        return np.hypot(x[:depots, None] - x, y[:depots, None] - y)
    points = np.array([(place.lon, place.lat) for place in instance.places])
    return great_circle_km(points[:depots], points)
