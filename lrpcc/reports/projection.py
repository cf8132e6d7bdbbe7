"""Where the report's map draws each place, in km east and north."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpcc.io.export.places import positions_of
from lrpcc.problem.instance import Instance
from lrpcc.problem.roads import EARTH_RADIUS_KM, roads_of

_LANDMARKS = 24


class Projection(NamedTuple):
    """A `sketch` is made from distances alone: it has no north and no true scale."""

    kind: Literal["degrees", "km", "sketch"]
    points: NDArray[np.float64]


def project(instance: Instance) -> Projection:
    positions = positions_of(instance)
    if positions is None:
        return Projection("sketch", _sketch(roads_of(instance).km))
    points = np.array(positions.points)
    on_globe = positions.unit == "degrees"
    return Projection(positions.unit, flatten(points, points) if on_globe else points)


def flatten(degrees: NDArray[np.float64], places: NDArray[np.float64]) -> NDArray[np.float64]:
    """Equirectangular about the first place, so that the date line tears nothing apart."""
    east = (degrees[:, 0] - places[0, 0] + 180) % 360 - 180
    north = degrees[:, 1] - places[0, 1]
    narrowing = np.cos(np.radians(places[:, 1].mean()))
    return EARTH_RADIUS_KM * np.radians(np.column_stack([east * narrowing, north]))


def _sketch(km: NDArray[np.float64]) -> NDArray[np.float64]:
    """Landmark scaling: lay out a few places far apart, then fix the rest by their distances."""
    landmarks, squares = _landmark_squares(km)
    among = squares[landmarks]
    centred = among - among.mean(axis=0) - among.mean(axis=1)[:, None] + among.mean()
    spreads, axes = (part[..., ::-1][..., :2] for part in np.linalg.eigh(-centred / 2))
    is_real = spreads > 1e-9 * max(spreads[0], 0)  # places on one line have no second axis
    stretch = np.where(is_real, spreads, np.inf) ** -0.5
    return (among.mean(axis=0) - squares) / 2 @ axes * stretch


def _landmark_squares(km: NDArray[np.float64]) -> tuple[list[int], NDArray[np.float64]]:
    """The landmarks, and a column for each of the squared road distances to every place."""
    from scipy.sparse.csgraph import csgraph_from_dense, dijkstra  # slow to import, seldom needed

    graph = csgraph_from_dense(np.minimum(km, km.T), null_value=np.inf)
    out_of_reach = 2 * km[np.isfinite(km)].max()
    landmarks: list[int] = []
    columns: list[NDArray[np.float64]] = []
    for _ in range(min(_LANDMARKS, len(km))):
        landmarks.append(int(np.min(columns, axis=0).argmax()) if columns else 0)
        distances = dijkstra(graph, indices=landmarks[-1])
        columns.append(np.where(np.isfinite(distances), distances, out_of_reach))
    return landmarks, np.column_stack(columns) ** 2
