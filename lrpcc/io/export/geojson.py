"""A plan as GeoJSON (RFC 7946): a line for each route, a point for each depot and stop."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

from lrpcc.io.export.antimeridian import Point, cut_at_180
from lrpcc.io.export.places import Positions, display_name, planner_id, positions_of
from lrpcc.io.export.stop_list import figures
from lrpcc.io.export.trips import Dispatch, Trip, running_clock
from lrpcc.io.files import write_text
from lrpcc.io.json_text import to_text
from lrpcc.io.maps import OSM_CREDIT
from lrpcc.problem.control import log
from lrpcc.problem.errors import InputError

_NOT_ON_EARTH = "x and y in km, not longitude and latitude"


def write_geojson(dispatch: Dispatch, path: Path) -> None:
    instance = dispatch.instance
    if (positions := positions_of(instance)) is None:
        raise InputError(
            f"{path}: GeoJSON needs lat and lon for every depot and client, and "
            f"'{instance.name}' does not give them; export .xlsx or .csv instead"
        )
    document: dict[str, Any] = {
        "type": "FeatureCollection",
        "name": instance.name,
        "cost": dispatch.totals.cost,
        "damage_kg": dispatch.totals.damage_kg,
        "remarks": list(dispatch.remarks),
    }
    if positions.unit == "km":
        document["positions_are"] = _NOT_ON_EARTH
        log.warning("%s: its positions are %s: it will not line up with a map", path, _NOT_ON_EARTH)
    if dispatch.roads is not None:
        document["attribution"] = OSM_CREDIT
    write_text(path, to_text({**document, "features": list(_features(dispatch, positions))}))


def _features(dispatch: Dispatch, positions: Positions) -> Iterator[dict[str, Any]]:
    depots, clients, points = dispatch.instance.depots, dispatch.instance.clients, positions.points
    # A depot and a client may have the same id.
    depot_node = {depot.id: node for node, depot in enumerate(depots)}
    client_node = {client.id: node for node, client in enumerate(clients, len(depots))}
    for trip in dispatch.trips:
        home = depot_node[trip.depot.id]
        nodes = [home, *(client_node[visit.client.id] for visit in trip.visits), home]
        line = _line(dispatch, nodes, points)
        parts = cut_at_180(line) if positions.unit == "degrees" else [line]
        if len(parts) == 1:
            yield _feature("LineString", parts[0], _route_properties(trip))
        else:
            yield _feature("MultiLineString", parts, _route_properties(trip))
    for depot, point in zip(depots, points, strict=False):
        properties = {"kind": "depot", "id": depot.id, "name": display_name(depot)}
        yield _feature("Point", point, {**properties, "open": depot.id in dispatch.open_depots})
    for trip in dispatch.trips:
        for visit in trip.visits:
            stop = {"kind": "stop", "id": visit.client.id, "shop": planner_id(visit.client)}
            place = {"route": trip.number, "stop": visit.number}
            point = points[client_node[visit.client.id]]
            yield _feature("Point", point, stop | place | figures(trip, visit))


def _line(dispatch: Dispatch, nodes: list[int], points: list[Point]) -> list[Point]:
    if dispatch.roads is None:
        return [points[node] for node in nodes]
    course = (point for arc in pairwise(nodes) for point in dispatch.roads[arc])
    line = [point for point, _ in groupby(course)]
    return line if len(line) > 1 else 2 * line


def _route_properties(trip: Trip) -> dict[str, Any]:
    return {
        "kind": "route",
        "route": trip.number,
        "depot": trip.depot.id,
        "vehicle": trip.vehicle.id,
        "clients": [visit.client.id for visit in trip.visits],
        "leaves": running_clock(trip.departure_min),
        "returns": running_clock(trip.home.arrival_min),
        "km": round(trip.totals.km, 3),
        "cost": round(trip.totals.cost, 4),
        "damage_kg": round(trip.totals.damage_kg, 4),
    }


def _feature(shape: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
