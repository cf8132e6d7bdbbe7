"""A plan as GeoJSON (RFC 7946): a line for each route, a point for each depot and stop."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lrpcc.io.export.places import display_name, planner_id, positions_of
from lrpcc.io.export.stop_list import figures
from lrpcc.io.export.trips import Dispatch, Trip, running_clock
from lrpcc.io.files import write_text
from lrpcc.io.json_text import to_text
from lrpcc.problem.control import log
from lrpcc.problem.errors import InputError

_Point = tuple[float, float]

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
    write_text(path, to_text({**document, "features": list(_features(dispatch, positions.points))}))


def _features(dispatch: Dispatch, points: list[_Point]) -> Iterator[dict[str, Any]]:
    depots, clients = dispatch.instance.depots, dispatch.instance.clients
    # A depot and a client may have the same id.
    depot_at = {depot.id: point for depot, point in zip(depots, points, strict=False)}
    client_at = {stop.id: point for stop, point in zip(clients, points[len(depots) :], strict=True)}
    for trip in dispatch.trips:
        home = depot_at[trip.depot.id]
        line = [home, *(client_at[visit.client.id] for visit in trip.visits), home]
        yield _feature("LineString", line, _route_properties(trip))
    for depot in depots:
        properties = {"kind": "depot", "id": depot.id, "name": display_name(depot)}
        yield _feature(
            "Point", depot_at[depot.id], {**properties, "open": depot.id in dispatch.open_depots}
        )
    for trip in dispatch.trips:
        for visit in trip.visits:
            stop = {"kind": "stop", "id": visit.client.id, "shop": planner_id(visit.client)}
            place = {"route": trip.number, "stop": visit.number}
            yield _feature("Point", client_at[visit.client.id], stop | place | figures(trip, visit))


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
