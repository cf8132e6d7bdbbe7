"""Places that a truck cannot get to: far from a road, off the map, or cut off."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from lrpcc.analysis.phrases import called
from lrpcc.problem.constants import OFF_THE_MAP_M
from lrpcc.problem.instance import Instance
from lrpcc.problem.roads import great_circle_km
from lrpcc.problem.wording import listed

_WORTH_A_WARNING_M = 100
_MOST_EXPLAINED = 20


class RoadAccess:
    """Judges a router's table. `points` are (lon, lat), `snap_m` is the way from each to the road
    that it was put on, and `has_road[i, j]` says whether a truck can drive from i to j."""

    def __init__(
        self,
        instance: Instance,
        points: list[tuple[float, float]],
        snap_m: NDArray[np.float64],
        has_road: NDArray[np.bool_],
        max_snap_m: float,
    ) -> None:
        self._places, self._points = instance.places, points
        self._snap_m, self._has_road, self._max_snap_m = snap_m, has_road, max_snap_m
        self._is_depot = np.arange(len(points)) < len(instance.depots)
        self._is_far = ~(snap_m <= max_snap_m)
        self._round_trip = has_road & has_road.T
        self._is_cut_off = self._cut_off()

    def faults(self, nearest_road_m: Callable[[tuple[float, float]], float]) -> list[str]:
        """A line for each place that rules the instance out."""
        is_fatal = ~self._is_depot | self._is_cut_off[self._is_depot].all()
        nodes = np.flatnonzero(self._is_far | (self._is_cut_off & is_fatal)).tolist()
        return self._lines(
            nodes,
            lambda node: (
                self._far(node, nearest_road_m) if self._is_far[node] else self._apart(node)
            ),
        )

    def warnings(self) -> Iterator[str]:
        """With no fault: spare depots that are cut off, and long walks from the road."""
        yield from self._lines(np.flatnonzero(self._is_cut_off).tolist(), self._apart)
        if walks := np.flatnonzero(self._snap_m > _WORTH_A_WARNING_M).tolist():
            walks.sort(key=lambda node: -self._snap_m[node])
            named = [f"{called(self._places[at])} {_length(self._snap_m[at])}" for at in walks]
            yield f"the way from the truck's road to the door is not counted: {listed(named)}"

    def _cut_off(self) -> NDArray[np.bool_]:
        """Clients with no round trip from a depot, and depots with none to a client."""
        depots, clients = self._is_depot & ~self._is_far, ~self._is_depot & ~self._is_far
        if not depots.any() or not clients.any():
            return np.zeros_like(depots)
        cut_off = clients & ~self._round_trip[depots].any(axis=0)
        cut_off |= depots & ~self._round_trip[clients].any(axis=0)
        if cut_off[depots].all() and clients.sum() > 1:
            # No depot serves anyone. Clients that reach each other are not to blame for that.
            cut_off &= depots | (self._round_trip[clients].sum(axis=0) <= 1)
        return cut_off

    def _lines(self, nodes: list[int], explain: Callable[[int], str]) -> list[str]:
        first, rest = nodes[:_MOST_EXPLAINED], nodes[_MOST_EXPLAINED:]
        lines = [f"{called(self._places[node])} {explain(node)}" for node in first]
        ids = [f"'{self._places[node].id}'" for node in rest]
        return [*lines, f"and {len(ids)} more: {listed(ids, 100)}"] if ids else lines

    def _far(self, node: int, nearest_road_m: Callable[[tuple[float, float]], float]) -> str:
        (lon, lat), snap_m = self._points[node], self._snap_m[node]
        if (own_m := nearest_road_m((lon, lat))) <= self._max_snap_m:
            return (
                f"is cut off: the truck cannot get to the road {_length(own_m)} from it, "
                f"and the nearest that it can get to is {_length(snap_m)} away"
            )
        gap = f"is {_length(snap_m)} from the nearest road that the truck can use"
        if snap_m < OFF_THE_MAP_M:
            return f"{gap}; correct its lat and lon, or allow more with --max-snap-m"
        if abs(lon) <= 90 and nearest_road_m((lat, lon)) <= self._max_snap_m:
            return f"{gap}; its lat and lon look swapped"
        return f"{gap}; is it off the map?"

    def _apart(self, node: int) -> str:
        others = np.flatnonzero((self._is_depot != self._is_depot[node]) & ~self._is_far)
        kind = "client" if self._is_depot[node] else "depot"
        if self._has_road[node, others].any() == self._has_road[others, node].any():
            cause = f"no road for the truck joins it to a {kind}"
        elif self._has_road[node, others].any():
            cause = f"the truck can leave it, but cannot get to it from a {kind}"
        else:
            cause = f"the truck can get to it, but cannot leave it for a {kind}"
        spots = np.array(self._points)
        km = great_circle_km(spots[[node]], spots[others])[0]
        nearest = called(self._places[others[km.argmin()]])
        return (
            f"is cut off: {cause}; {nearest} is {_length(1000 * km.min())} away in a straight line"
        )


def _length(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 1000 else f"{metres / 1000:.1f} km"
