"""A plan as GeoJSON (RFC 7946): a line for each route, a point for each depot and order."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

from lrpcc.io.export.antimeridian import cut_at_180
from lrpcc.io.export.places import Positions, display_name, planner_id, positions_of
from lrpcc.io.export.row_checks import SKIPPED
from lrpcc.io.export.sentences import shift_limits
from lrpcc.io.export.stop_columns import (
    LIMITS_COLUMN,
    WORKED_OUT,
    order_figures,
    rule_columns,
    stop_figures,
)
from lrpcc.io.export.trips import Dispatch, Trip
from lrpcc.io.files import write_text
from lrpcc.io.json_text import to_text
from lrpcc.io.maps import OSM_CREDIT
from lrpcc.io.maps.matrices import Point
from lrpcc.problem.control import log
from lrpcc.problem.errors import InputError
from lrpcc.problem.wording import clock

_NOT_ON_EARTH = "x and y in km, not longitude and latitude"
_TOTAL_OF_A_RULE = {"breaks": "break_min", "due": "late_min", "trips": "reload_min"}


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
    for trip, route in (pair for shift in dispatch.shifts for pair in _routes(dispatch, shift)):
        home = depot_node[trip.depot.id]
        nodes = [home, *(client_node[stop.client.id] for stop in trip.stops), home]
        line = _line(dispatch, nodes, points)
        parts = cut_at_180(line) if positions.unit == "degrees" else [line]
        if len(parts) == 1:
            yield _feature("LineString", parts[0], route)
        else:
            yield _feature("MultiLineString", parts, route)
    for depot, point in zip(depots, points, strict=False):
        properties = {"kind": "depot", "id": depot.id, "name": display_name(depot)}
        yield _feature("Point", point, {**properties, "open": depot.id in dispatch.open_depots})
    columns = [*WORKED_OUT, *rule_columns(dispatch)]
    orders = [
        (
            stop.client,
            "stop",
            _numbers(dispatch, trip) | {"stop": stop.number},
            stop_figures(dispatch, trip, stop),
        )
        for trip in dispatch.trips
        for stop in trip.stops
    ]
    orders += [(one, SKIPPED, {}, order_figures(dispatch, one)) for one in dispatch.skipped]
    for client, kind, place, figures in orders:
        order = {"kind": kind, "id": client.id, "shop": planner_id(client), **place}
        shown = {column: figures[column] for column in columns if column in figures}
        yield _feature("Point", points[client_node[client.id]], order | shown)


def _line(dispatch: Dispatch, nodes: list[int], points: list[Point]) -> list[Point]:
    if dispatch.roads is None:
        return [points[node] for node in nodes]
    course = (point for arc in pairwise(nodes) for point in dispatch.roads[arc])
    line = [point for point, _ in groupby(course)]
    return line if len(line) > 1 else 2 * line


def _numbers(dispatch: Dispatch, trip: Trip) -> dict[str, int]:
    of_truck = {"truck": trip.truck, "trip": trip.schedule.trip} if dispatch.has_trips else {}
    return {"route": trip.number, **of_truck}


def _routes(dispatch: Dispatch, shift: Sequence[Trip]) -> Iterator[tuple[Trip, dict[str, Any]]]:
    """Each trip with its properties."""
    limits = shift_limits(shift, dispatch.rules, dispatch.instance.rules)
    in_use = {rule.name for rule in dispatch.rules}
    for trip in shift:
        properties = {
            "kind": "route",
            **_numbers(dispatch, trip),
            "depot": trip.depot.id,
            "vehicle": trip.vehicle.id,
            "clients": [stop.client.id for stop in trip.stops],
            "leaves": clock(trip.departure_min, "minutes"),
            "returns": clock(trip.home.arrival_min, "minutes"),
            "km": round(trip.totals.km, 3),
            "cost": round(trip.totals.cost, 4),
            "damage_kg": round(trip.totals.damage_kg, 4),
        }
        for rule, name in _TOTAL_OF_A_RULE.items():
            if rule in in_use:
                properties[name] = round(getattr(trip.totals, name), 2)
        yield trip, properties | ({LIMITS_COLUMN: limits} if limits else {})


def _feature(shape: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
