"""An instance in a few lines of counts and totals."""

import math
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from lrpcc.analysis.depot_roads import detour_of, is_on_plane
from lrpcc.analysis.phrases import counted
from lrpcc.analysis.rules_in_use import rules_in_use
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.fleet import PAPER_FLEET, Vehicle
from lrpcc.problem.instance import Client, Instance, Parameters, RoadMap
from lrpcc.problem.truck import Truck
from lrpcc.problem.wording import clock, figure

_MOST_TYPES_NAMED = 6


def overview(instance: Instance) -> dict[str, str]:
    """A phrase under each heading."""
    clients, rules, prices = instance.clients, instance.rules, instance.parameters
    shops = len({client.shop or client.id for client in clients})
    default_fuel = " (the default)" if prices.fuel_price == Parameters().fuel_price else ""
    return {
        "clients": str(shops) + (f", with {len(clients)} stops" if shops < len(clients) else ""),
        "deliveries": _weights(clients, "delivery_kg"),
        "pickups": _weights(clients, "pickup_kg"),
        "windows": _windows(clients),
        "service": _span([client.service_min for client in clients]) + " min a stop",
        "depots": _depots(instance),
        "vehicles": _fleet(instance.vehicles),
        "distances": _distances(instance),
        "driving": _driving(instance),
        "rules": f"mixing {rules.mixing}, departure {rules.departure}{_fleet_rules(instance)}",
        "prices": f"fuel {figure(prices.fuel_price)} a litre{default_fuel}, "
        f"CO2 {figure(prices.carbon_price)} a kg",
    }


def road_summary(instance: Instance) -> str:
    """What `lrpcc roads` found."""
    return f"distances  {_distances(instance)}\ndriving    {_driving(instance)}"


def estimate_notes(instance: Instance) -> list[str]:
    """A note if driving times are guessed from lat and lon, and otherwise none."""
    if instance.travel.matrices() or is_on_plane(instance):
        return []
    return [
        f"Driving times are estimates, from straight lines {_driving(instance)}. For real ones, "
        "run `lrpcc roads INSTANCE --map FILE.osm.pbf -o FILE`, or give your own matrices."
    ]


def _fleet_rules(instance: Instance) -> str:
    names = [rule.name for rule in rules_in_use(instance)]
    return f"; also {', '.join(names)}" if names else ""


def _span(values: Sequence[float]) -> str:
    return " to ".join(figure(round(value, 2)) for value in sorted({min(values), max(values)}))


def _weights(clients: Sequence[Client], field: str) -> str:
    by_kind = {
        kind: math.fsum(getattr(client, field) for client in clients if client.cargo == kind)
        for kind in CARGO_KINDS
    }
    parts = ", ".join(f"{kind} {figure(kg)}" for kind, kg in by_kind.items() if kg)
    return f"{figure(sum(by_kind.values()))} kg ({parts})" if parts else "none"


def _hours(starts: Sequence[float], ends: Sequence[float | None]) -> str:
    last = max((end for end in ends if end is not None), default=None)
    return f"from {clock(min(starts))}" + ("" if last is None else f" to {clock(last)}")


def _windows(clients: Sequence[Client]) -> str:
    timed = [client for client in clients if client.earliest_min or client.latest_min is not None]
    if not timed:
        return "none"
    hours = _hours([stop.earliest_min for stop in timed], [stop.latest_min for stop in timed])
    return f"at {counted(len(timed), 'stop')}, {hours}"


def _depots(instance: Instance) -> str:
    depots = instance.depots
    limits = [depot.capacity_kg for depot in depots if depot.capacity_kg is not None]
    capacity = (
        f"{figure(math.fsum(limits))} kg in all" if len(limits) == len(depots) else "unlimited"
    )
    hours = _hours([depot.opens_min for depot in depots], [depot.closes_min for depot in depots])
    fees = _span([depot.fee for depot in depots])
    return f"{len(depots)}, capacity {capacity}, fee {fees}, open {hours}"


def _fleet(vehicles: tuple[Vehicle, ...]) -> str:
    if len(vehicles) > _MOST_TYPES_NAMED:
        return f"{len(vehicles)} types of {_span([truck.payload_kg for truck in vehicles])} kg"
    types = ", ".join(
        f"{'' if truck.count is None else f'{truck.count} × '}{truck.id} "
        f"({figure(truck.payload_kg)} kg)"
        for truck in vehicles
    )
    return types + (": the standard types, in any number" if vehicles == PAPER_FLEET else "")


def _matrix(matrix: np.ndarray, unit: str) -> str:
    entries = matrix[~np.eye(len(matrix), dtype=bool)]
    known = entries[~np.isnan(entries)]
    text = "a matrix" + (f", {_span([known.min(), known.max()])} {unit}" if len(known) else "")
    missing = len(entries) - len(known)
    return text + (f", {counted(missing, 'arc')} with no road" if missing else "")


def _origin(road_map: RoadMap | None) -> str:
    if road_map is None:
        return ""
    return (
        f", from {PurePath(road_map.file).name} for {Truck(road_map.weight_t, road_map.height_m)}"
    )


def _distances(instance: Instance) -> str:
    if (matrix := instance.travel.distance_km) is not None:
        return _matrix(matrix, "km") + _origin(instance.road_map)
    between = "x and y in km" if is_on_plane(instance) else "lat and lon"
    return f"straight lines from {between}, times {figure(detour_of(instance))}"


def _driving(instance: Instance) -> str:
    travel = instance.travel
    if travel.time_min is not None:
        return _matrix(travel.time_min, "min")
    if isinstance(travel.speed_kmh, np.ndarray):
        return _matrix(travel.speed_kmh, "km/h")
    return f"at {figure(travel.speed_kmh)} km/h"
