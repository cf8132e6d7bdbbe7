"""What is allowed in an instance but looks like a mistake. None of it is proof of anything."""

import re
from collections.abc import Iterator

import numpy as np

from lrpcc.analysis.depot_roads import DepotRoads
from lrpcc.analysis.phrases import called, counted, first_few, some
from lrpcc.analysis.swaps import swap_hints
from lrpcc.problem.instance import Instance
from lrpcc.problem.wording import figure

_FASTEST_KMH, _SLOWEST_KMH = 150, 3
_LONGEST_SERVICE_MIN = 240
_ROWS_SAMPLED = 500
_FAR_KM, _TIMES_USUAL = 100, 10


def oddities(instance: Instance, roads: DepotRoads) -> list[str]:
    checks = (
        _swapped(instance),
        _degrees_as_km(instance),
        _odd_roads(instance, roads),
        _empty_stops(instance),
        odd_units(instance),
        _shared_ids(instance),
        no_trade_off(instance),
    )
    return [doubt for check in checks for doubt in first_few(list(check))]


def _swapped(instance: Instance) -> Iterator[str]:
    for node, hint in swap_hints(instance).items():
        yield f"{called(instance.places[node])}: {hint}"
    if at_zero := [place for place in instance.places if place.lat == place.lon == 0]:
        yield f"{some(at_zero)}: lat 0, lon 0 is in the ocean; was an address not found?"


def _degrees_as_km(instance: Instance) -> Iterator[str]:
    if instance.travel.distance_km is None and instance.places[0].x is not None:
        spots = np.array([(place.x, place.y) for place in instance.places], float)
        span = np.ptp(spots, axis=0).max()
        if 0 < span < 4 and 10 < abs(spots).max() <= 180:
            yield (
                f"x and y are read as km, which puts all places within {span:.2f} km; if they are "
                f"degrees, name them {'lat and lon' if abs(spots[0, 1]) > 90 else 'lon and lat'}"
            )


def _odd_roads(instance: Instance, roads: DepotRoads) -> Iterator[str]:
    depots, swapped = len(instance.depots), swap_hints(instance)
    from_depot = roads.out.km[:, depots:].min(axis=0)
    if not np.isfinite(from_depot).any():
        return
    usual = np.median(from_depot[np.isfinite(from_depot)])
    if usual > 1500:
        yield f"a typical client is {usual:.0f} km from the nearest depot; are distances in metres?"
    for index in np.flatnonzero(from_depot > max(_FAR_KM, _TIMES_USUAL * usual)).tolist():
        if np.isfinite(from_depot[index]) and depots + index not in swapped:
            yield (
                f"{called(instance.clients[index])} is {from_depot[index]:.0f} km from the nearest "
                f"depot, against {usual:.0f} km for a typical client"
            )
    sample = roads.out if roads.is_straight else roads.whole
    km, minutes = (matrix[:: 1 + len(matrix) // _ROWS_SAMPLED] for matrix in sample)
    driven = np.isfinite(km) & (minutes > 0)
    if driven.any():
        speed = 60 * km[driven].sum() / minutes[driven].sum()
        if not _SLOWEST_KMH <= speed <= _FASTEST_KMH:
            yield f"the mean speed is {speed:.1f} km/h; are distances in km and times in minutes?"


def _empty_stops(instance: Instance) -> Iterator[str]:
    if empty := [stop for stop in instance.clients if stop.delivery_kg == stop.pickup_kg == 0]:
        yield f"{some(empty)}: nothing to deliver or pick up, but still visited"


def odd_units(instance: Instance) -> Iterator[str]:
    heaviest = max(max(client.delivery_kg, client.pickup_kg) for client in instance.clients)
    payload = min(vehicle.payload_kg for vehicle in instance.vehicles)
    if 0 < heaviest < payload / 200:
        yield (
            f"the heaviest order is {figure(heaviest)} kg, and the smallest payload "
            f"{figure(payload)} kg; if orders are in tonnes, end their header with (t)"
        )
    clients = instance.clients
    if slow := [client for client in clients if client.service_min > _LONGEST_SERVICE_MIN]:
        yield (
            f"{some(slow)}: service takes {figure(slow[0].service_min)} min; if that is seconds, "
            "end the header with (s)"
        )
    ends = [client.latest_min for client in clients if client.latest_min is not None]
    if ends and 0 < max(ends) <= 24:
        yield "every window ends by 00:24; if the times are hours, end their headers with (h)"


def no_trade_off(instance: Instance) -> Iterator[str]:
    if all(client.cargo == "general" for client in instance.clients):
        yield (
            "no cargo is chilled or frozen, so nothing spoils and there is no trade-off: the front "
            "is one plan. To get one, give each client its cargo, or use --cargo chilled"
        )


def stand_ins_for_no_road(instance: Instance) -> Iterator[str]:
    """A value far above all others, such as 99999, which a plan may drive like any road."""
    for name, matrix in instance.travel.matrices().items():
        roads = np.nan_to_num(matrix)
        np.fill_diagonal(roads, 0)
        top = roads.max()
        others = roads.max(where=roads < top, initial=0)
        is_nines = bool(re.fullmatch(r"9{3,}|10{4,}", figure(top).replace(".", "")))
        if name != "speed_kmh" and top >= 99 and 0 < others * (3 if is_nines else 50) <= top:
            yield (
                f"{name} is {figure(top)} on {counted(int((roads == top).sum()), 'arc')}, and "
                f"elsewhere at most {figure(others)}; a plan may drive them. If that stands for no "
                "road, write 'no road' in a table or null in JSON, or give no_road in a mapping"
            )


def _shared_ids(instance: Instance) -> Iterator[str]:
    depots = {depot.id for depot in instance.depots}
    if shared := [client for client in instance.clients if client.id in depots]:
        yield f"{some(shared)}: a depot has the same id; is a depot listed among the clients?"
