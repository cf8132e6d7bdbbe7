"""The length and the driving time of every arc."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpcc.problem.instance import Instance

EARTH_RADIUS_KM = 6371.0088
PLANE_DETOUR, GLOBE_DETOUR = 1.0, 1.3
_ROWS_AT_ONCE = 32


class Roads(NamedTuple):
    """Square arrays over depots, then clients. Both are infinite where there is no road."""

    km: NDArray[np.float64]
    minutes: NDArray[np.float64]


def roads_of(instance: Instance) -> Roads:
    """The matrices given, or else those that coordinates and speeds imply."""
    travel = instance.travel
    km = _straight_km(instance) if travel.distance_km is None else travel.distance_km.copy()
    if travel.time_min is not None:
        minutes = travel.time_min.copy()
    else:
        with np.errstate(divide="ignore", invalid="ignore"):
            minutes = 60 * km
            minutes /= travel.speed_kmh
    if not travel.matrices():  # straight lines join all places
        return Roads(km, minutes)
    no_road = ~(np.isfinite(km) & np.isfinite(minutes))
    for matrix in (km, minutes):
        matrix[no_road] = np.inf
        np.fill_diagonal(matrix, 0)
    return Roads(km, minutes)


def row_blocks(count: int) -> Iterator[slice]:
    """A few rows of a matrix at a time: their temporaries are small, and stay in the cache."""
    return (slice(start, start + _ROWS_AT_ONCE) for start in range(0, count, _ROWS_AT_ONCE))


def _straight_km(instance: Instance) -> NDArray[np.float64]:
    places, detour = instance.places, instance.travel.detour_factor
    km = np.empty((len(places),) * 2)
    if all(place.x is not None for place in places):
        x, y = np.array([(place.x, place.y) for place in places]).T
        for rows in row_blocks(len(places)):
            km[rows] = np.hypot(x[rows, None] - x, y[rows, None] - y) * (detour or PLANE_DETOUR)
        return km
    points = np.array([(place.lon, place.lat) for place in places])
    for rows in row_blocks(len(places)):
        rest = slice(rows.start, None)  # each pair is computed once
        km[rows, rest] = great_circle_km(points[rows], points[rest]) * (detour or GLOBE_DETOUR)
        km[rest, rows] = km[rows, rest].T
    return km


def great_circle_km(starts: NDArray[np.float64], ends: NDArray[np.float64]) -> NDArray[np.float64]:
    """From each start to each end. Both are rows of (lon, lat)."""
    (from_lon, from_lat), (lon, lat) = np.radians(starts).T, np.radians(ends).T
    narrowing = np.outer(np.cos(from_lat), np.cos(lat))
    haversine = np.sin((from_lat[:, None] - lat) / 2) ** 2
    haversine += narrowing * np.sin((from_lon[:, None] - lon) / 2) ** 2
    return EARTH_RADIUS_KM * (2 * np.arcsin(np.sqrt(np.minimum(haversine, 1))))
