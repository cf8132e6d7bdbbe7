"""Distances and driving times from real roads."""

import numpy as np

from lrpcc.analysis.phrases import called, first_few
from lrpcc.analysis.road_access import RoadAccess
from lrpcc.api.arguments import require_positive
from lrpcc.api.loading import InstanceLike, instance_writer, load, save
from lrpcc.io.files import PathLike, as_path
from lrpcc.io.maps.extra import require_extra
from lrpcc.io.maps.matrices import Point, Router, whole_table
from lrpcc.io.maps.server import OsrmServer
from lrpcc.io.overwriting import refuse_to_replace
from lrpcc.problem.constants import MAX_SNAP_M, SERVER_TIMEOUT_S
from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import InputError
from lrpcc.problem.instance import Instance, RoadMap, Travel
from lrpcc.problem.truck import Truck, truck_for

# Past these, the unit is wrong.
_MOST = {"weight_t": 200, "height_m": 8, "time_factor": 20, "timeout": 86_400}


def roads(
    instance: InstanceLike,
    path: PathLike | None = None,
    *,
    map: PathLike | None = None,
    server: str | None = None,
    weight_t: float | None = None,
    height_m: float | None = None,
    time_factor: float = 1.0,
    max_snap_m: float = MAX_SNAP_M,
    timeout: float = SERVER_TIMEOUT_S,
    control: Control | None = None,
) -> Instance:
    """The instance with `distance_km` and `time_min` from real roads. Name a `map` or a `server`.

    Args:
        instance: An instance or its path. Every place needs `lat` and `lon`.
        path: Where to save the result, if anywhere.
        map: An OpenStreetMap extract. It needs the `roads` extra.
        server: The address of your own OSRM.
        weight_t: The truck's laden weight on a map; by default, the heaviest vehicle's.
        height_m: Its height; by default, what is usual for that vehicle.
        time_factor: Multiplies every time, to allow for traffic.
        max_snap_m: How far a place may be from a road.
        timeout: The seconds that the server has for each answer.
        control: To watch or stop the work.

    Raises:
        InputError: It lists each place that is cut off, or too far from a road.
        StoppedError: The control was stopped.
    """
    _check_numbers(
        weight_t=weight_t,
        height_m=height_m,
        time_factor=time_factor,
        max_snap_m=max_snap_m,
        timeout=timeout,
    )
    if (map is None) == (server is None):
        raise InputError("name either a map, with --map FILE, or your own OSRM, with --server URL")
    if server is not None and (weight_t or height_m):
        raise InputError("--weight-t and --height-m go with --map; a server has its own vehicle")
    if path is not None:
        refuse_to_replace(path, instance, map)
        instance_writer(as_path(path))  # refuses a bad path before the long work
    given, control = load(instance), control or Control()
    points = points_of(given)
    router: Router
    if map is None:
        router, road_map = OsrmServer(str(server), timeout, control), None
    else:
        router, road_map = _on_map(map, truck_for(given, weight_t, height_m), control)
    table = whole_table(router, points, control)
    access = RoadAccess(given, points, table.source_snap_m, ~np.isnan(table.metres), max_snap_m)
    if faults := access.faults(router.nearest_road_m):
        raise InputError("\n".join(faults))
    for warning in (*access.warnings(), *_replaced(given.travel)):
        log.warning("%s", warning)
    travel = {
        "distance_km": np.round(table.metres / 1000, 4),
        "time_min": np.round(table.seconds * time_factor / 60, 4),
    }
    routed = given.replace(travel=travel, road_map=road_map)
    if path is not None:
        control.report("Saving")
        save(routed, path)
    return routed


def points_of(instance: Instance) -> list[Point]:
    """The (lon, lat) of every place. Raises `InputError` if any has none."""
    places = instance.places
    points = [(at.lon, at.lat) for at in places if at.lon is not None and at.lat is not None]
    if not points:
        raise InputError(
            f"roads need lat and lon for every depot and client, and '{instance.name}' gives none"
        )
    if lacking := [f"{called(at)} needs lat and lon" for at in places if at.lat is None]:
        raise InputError("\n".join(first_few(lacking)))
    return points


def _check_numbers(**numbers: float | None) -> None:
    for name, value in numbers.items():
        require_positive(name, value)
        if value is not None and value > _MOST.get(name, value):
            raise InputError(f"{name} must be at most {_MOST[name]}; found {value:g}")


def _on_map(path: PathLike, truck: Truck, control: Control) -> tuple[Router, RoadMap]:
    require_extra()
    from lrpcc.io.maps.graph import RoadGraph
    from lrpcc.io.maps.map_file import open_map

    map_file = open_map(path, control)
    road_map = RoadMap(file=str(map_file.path.resolve()), **truck._asdict())
    return RoadGraph(map_file, truck, control), road_map


def _replaced(travel: Travel) -> list[str]:
    matrices = travel.matrices()
    if not matrices:
        return []
    closed = any(np.isnan(matrix).any() for matrix in matrices.values())
    return [
        f"the roads replace the instance's own {' and '.join(matrices)}"
        + ", so pairs that had no road there may now have one" * closed
    ]
