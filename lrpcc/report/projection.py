"""Where the report's map draws each place, in km east and north."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpcc.io.export.places import positions_of
from lrpcc.problem.instance import Instance
from lrpcc.problem.roads import EARTH_RADIUS_KM, roads_of

_PIVOTS = 24


class Projection(NamedTuple):
    """A `sketch` is made from distances alone: it has no north and no true scale."""

    kind: Literal["degrees", "km", "sketch"]
    points: NDArray[np.float64]


def project(instance: Instance) -> Projection:
    positions = positions_of(instance)
    if positions is None:
        return Projection("sketch", _sketch(roads_of(instance).km))
    points = np.array(positions.points)
    return Projection(positions.unit, _flatten(points) if positions.unit == "degrees" else points)


def _flatten(degrees: NDArray[np.float64]) -> NDArray[np.float64]:
    """Equirectangular about the first depot, so that the date line tears nothing apart."""
    east = (degrees[:, 0] - degrees[0, 0] + 180) % 360 - 180
    north = degrees[:, 1] - degrees[0, 1]
    narrowing = np.cos(np.radians(degrees[:, 1].mean()))
    return EARTH_RADIUS_KM * np.radians(np.column_stack([east * narrowing, north]))


def _sketch(km: NDArray[np.float64]) -> NDArray[np.float64]:
    """Classical scaling on the road distances from a few places that lie far apart."""
    from scipy.sparse.csgraph import csgraph_from_dense, dijkstra  # slow to import, seldom needed

    graph = csgraph_from_dense(np.minimum(km, km.T), null_value=np.inf)
    out_of_reach = 2 * km[np.isfinite(km)].max()
    columns, pivot = [], 0
    for _ in range(min(_PIVOTS, len(km))):
        distances = dijkstra(graph, indices=pivot)
        columns.append(np.where(np.isfinite(distances), distances, out_of_reach))
        pivot = int(np.min(columns, axis=0).argmax())
    squares = np.column_stack(columns) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, spread, _ = np.linalg.svd(centred, full_matrices=False)
    points = axes[:, :2] * np.sqrt(spread[:2])
    return points * (out_of_reach / 2 / (np.ptp(points) or 1))
