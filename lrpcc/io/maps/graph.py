"""Routing on a prepared map, in this process."""

import math
from collections.abc import Sequence

import osrm

from lrpcc.io.maps.map_file import MapFile
from lrpcc.io.maps.matrices import Point, Table, table_of
from lrpcc.io.maps.preparing import prepared_graph
from lrpcc.problem.constants import OFF_THE_MAP_M
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError
from lrpcc.problem.truck import Truck


class RoadGraph:
    """The roads of one map that one truck may use."""

    block_size = 600  # about a second, in which no signal is heard

    def __init__(self, map_file: MapFile, truck: Truck, control: Control) -> None:
        self._path = map_file.path
        graph = prepared_graph(map_file, truck, control)
        self._engine = osrm.OSRM(
            storage_config=str(graph), algorithm="CH", use_shared_memory=False, use_mmap=True
        )

    def table(self, sources: Sequence[Point], targets: Sequence[Point]) -> Table:
        request = osrm.TableParameters(
            coordinates=[*sources, *targets],
            sources=list(range(len(sources))),
            destinations=list(range(len(sources), len(sources) + len(targets))),
            annotations=["duration", "distance"],
            generate_hints=False,
        )
        try:
            return table_of(self._engine.Table(request))
        except RuntimeError as error:
            raise InputError(f"{self._path}: OSRM finds no roads for the stops: {error}") from None

    def nearest_road_m(self, point: Point) -> float:
        try:
            answer = self._engine.Nearest(osrm.NearestParameters(coordinates=[point]))
        except RuntimeError:
            return math.inf
        return float(answer["waypoints"][0]["distance"])

    def path(self, start: Point, end: Point) -> list[Point] | None:
        """The road that `table` measures, from kerb to kerb; `None` if there is none."""
        request = osrm.RouteParameters(
            coordinates=[start, end], overview="full", geometries="geojson", generate_hints=False
        )
        try:
            answer = self._engine.Route(request)
        except RuntimeError:
            return None
        if any(end["distance"] >= OFF_THE_MAP_M for end in answer["waypoints"]):
            return None
        return [(point[0], point[1]) for point in answer["routes"][0]["geometry"]["coordinates"]]
