"""The course of a plan's legs along a map's roads, for the report and for GeoJSON."""

from collections.abc import Iterable
from itertools import pairwise
from typing import TYPE_CHECKING

from lrpcc.api.roads import points_of
from lrpcc.io.files import PathLike
from lrpcc.io.maps.extra import require_extra
from lrpcc.io.maps.matrices import Point
from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import InputError, OutputError, StoppedError
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Route
from lrpcc.problem.scorer import Scorer
from lrpcc.problem.truck import Truck, truck_for

if TYPE_CHECKING:
    from lrpcc.io.maps.streets import Streets

Arc = tuple[int, int]


class RoadShapes:
    """A map, opened for the truck that the instance's matrices were made for."""

    def __init__(self, instance: Instance, path: PathLike, control: Control) -> None:
        self.points, self._control = points_of(instance), control
        require_extra()
        from lrpcc.io.maps.graph import RoadGraph
        from lrpcc.io.maps.map_file import open_map

        made = instance.road_map
        truck = Truck(made.weight_t, made.height_m) if made else truck_for(instance)
        self._map_file = open_map(path, control)
        self._graph = RoadGraph(self._map_file, truck, control)

    def legs(self, scorer: Scorer, routes: Iterable[Route]) -> dict[Arc, list[Point]]:
        """Each leg from door to door. One with no road on this map is straight, with a warning."""
        tours = ((depot, *stops, depot) for depot, _, stops in map(scorer.numbered, set(routes)))
        arcs = sorted({arc for tour in tours for arc in pairwise(tour)})
        legs, straight = {}, 0
        for done, arc in enumerate(arcs):
            if self._control.expired():
                raise StoppedError
            self._control.report("Following the roads", done / len(arcs))
            start, end = (self.points[node] for node in arc)
            road = [] if start == end else self._graph.path(start, end)
            straight += road is None
            legs[arc] = [start, *(road or ()), end]
        if straight:
            message = "%s has no road for %d of %d legs; they are drawn as straight lines"
            log.warning(message, self._map_file.path, straight, len(arcs))
        return legs

    def streets(self) -> "Streets":
        from lrpcc.io.maps.streets import streets_of

        return streets_of(self._map_file, self._control)


def road_shapes(instance: Instance, path: PathLike | None, control: Control) -> RoadShapes | None:
    """The map named, or else the one that the instance's roads came from, if it can be had."""
    has_matrix = instance.travel.distance_km is not None
    if path is not None:
        shapes = RoadShapes(instance, path, control)
        if not has_matrix:
            log.warning(
                "the lines follow the map, but distances and times do not; "
                "make the instance with `lrpcc roads` to plan on these roads"
            )
        return shapes
    if instance.road_map is None or not has_matrix:
        return None
    try:
        return RoadShapes(instance, instance.road_map.file, control)
    except (InputError, OutputError) as error:
        log.warning("routes are drawn as straight lines, unless --map names a map: %s", error)
        return None
