"""Streets and legs for the report's map: projected, thinned to keep the page quick, and packed.

A line is a flat list of whole metres east and north: its first point, then each step.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from lrpcc.io.maps.streets import Streets
from lrpcc.reports.projection import flatten

_MOST_STREET_POINTS, _MOST_LEG_POINTS = 40_000, 200_000
_MOST_THINNING = 20  # a rank with this many times too many points is not worth trying
_FINEST_M = 2.0
_PIXELS = 1500  # across the map, were it zoomed in a little: finer detail may go before a street
_LEAST_MARGIN_M = 1500


def road_layers(
    places: NDArray[np.float64],
    legs: Mapping[tuple[int, int], Sequence[tuple[float, float]]],
    streets: Streets,
) -> dict[str, Any]:
    """`places` and all other points are (lon, lat). `streets` has a list of lines for each rank."""
    lines = np.array(
        [shapely.linestrings(1000 * flatten(np.array(leg), places)) for leg in legs.values()],
        object,
    )
    spots = np.vstack([1000 * flatten(places, places), shapely.get_coordinates(lines)])
    span = np.ptp(spots, axis=0).max()
    # The frame is wider than high, so a tall region shows much beside it.
    reach = span + _LEAST_MARGIN_M
    centre = (spots.min(axis=0) + spots.max(axis=0)) / 2
    thinned = _thinned(lines, _MOST_LEG_POINTS, span)
    return {
        "legs": {f"{a} {b}": _packed(line) for (a, b), line in zip(legs, thinned, strict=True)},
        "streets": _street_layers(streets, places, centre, reach),
    }


def _street_layers(
    streets: Streets, places: NDArray[np.float64], centre: NDArray[np.float64], reach: float
) -> list[list[list[int]]]:
    """Main roads first, and then smaller ones for as long as a whole rank fits."""
    points = 1000 * flatten(streets.points, places)
    owners = np.repeat(np.arange(len(streets.lengths)), streets.lengths)
    in_sight = np.zeros(len(streets.lengths), bool)
    in_sight[owners[(abs(points - centre) <= reach).all(axis=1)]] = True
    layers: list[list[list[int]]] = []
    room = _MOST_STREET_POINTS
    for rank in range(streets.ranks.max(initial=-1) + 1):
        chosen = (in_sight & (streets.ranks == rank))[owners]
        if chosen.sum() > _MOST_THINNING * room and any(layers):
            break
        lines = _joined(points[chosen], owners[chosen])
        lines = _thinned(lines, room, reach / _PIXELS)
        room -= shapely.get_num_coordinates(lines).sum()
        if room < 0 and any(layers):
            break
        layers.append([_packed(line) for line in lines])
    return layers


def _joined(points: NDArray[np.float64], owners: NDArray[np.int64]) -> NDArray[Any]:
    """A map cuts a street wherever a tag changes. Joined again, it needs far fewer points."""
    if not len(points):
        return np.array([], object)
    pieces = shapely.linestrings(points, indices=np.unique(owners, return_inverse=True)[1])
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(pieces)))


def _thinned(lines: NDArray[Any], most_points: int, coarsest_m: float) -> NDArray[Any]:
    tolerance = _FINEST_M
    while True:
        lines = shapely.simplify(lines, tolerance, preserve_topology=False)
        tolerance *= 2
        if shapely.get_num_coordinates(lines).sum() <= most_points or tolerance > coarsest_m:
            return lines


def _packed(line: Any) -> list[int]:
    points = np.rint(shapely.get_coordinates(line)).astype(int)
    return np.diff(points, axis=0, prepend=0).ravel().tolist()
