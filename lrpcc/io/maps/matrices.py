"""Whole matrices from a router that answers one block at a time."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from lrpcc.problem.control import Control
from lrpcc.problem.errors import StoppedError

Point = tuple[float, float]  # longitude first, as OSRM has it


class Table(NamedTuple):
    """From each source to each target, with NaN for no road; and how far each is from its road."""

    metres: NDArray[np.float64]
    seconds: NDArray[np.float64]
    source_snap_m: NDArray[np.float64]
    target_snap_m: NDArray[np.float64]


class TooBigError(Exception):
    """The router wants smaller blocks."""


class Router(Protocol):
    block_size: int

    def table(self, sources: Sequence[Point], targets: Sequence[Point]) -> Table: ...

    def nearest_road_m(self, point: Point) -> float:
        """Unlike `table`, this counts roads that are joined to no others."""


def table_of(response: Any) -> Table:
    """The table in an answer of OSRM, from its bindings or its server."""
    matrices = (
        np.array([list(row) for row in response[name]], float)
        for name in ("distances", "durations")
    )
    snaps = (
        np.array([waypoint["distance"] for waypoint in response[name]], float)
        for name in ("sources", "destinations")
    )
    return Table(*matrices, *snaps)


def whole_table(router: Router, points: Sequence[Point], control: Control) -> Table:
    """The table among all points. Those at one spot are asked for once."""
    spots = {point: index for index, point in enumerate(dict.fromkeys(points))}
    size = min(router.block_size, len(spots))
    while True:
        try:
            table = _in_blocks(router, list(spots), size, control)
        except TooBigError:
            size //= 2
        else:
            rows = np.array([spots[point] for point in points])
            cells, snap_m = np.ix_(rows, rows), table.source_snap_m[rows]
            return Table(table.metres[cells], table.seconds[cells], snap_m, snap_m)


def _in_blocks(router: Router, points: list[Point], size: int, control: Control) -> Table:
    count = len(points)
    metres, seconds, snap_m = np.empty((count, count)), np.empty((count, count)), np.zeros(count)
    groups = np.array_split(np.arange(count), math.ceil(count / size))
    for done, (rows, columns) in enumerate(product(groups, repeat=2)):
        if control.expired():
            raise StoppedError
        control.report("Finding the roads between the stops", done / len(groups) ** 2)
        block = router.table([points[row] for row in rows], [points[column] for column in columns])
        cells = np.ix_(rows, columns)
        metres[cells], seconds[cells] = block.metres, block.seconds
        # Which road a point is put on can depend on the others in its block.
        snap_m[rows] = np.maximum(snap_m[rows], block.source_snap_m)
        snap_m[columns] = np.maximum(snap_m[columns], block.target_snap_m)
    no_road = np.isnan(metres) | np.isnan(seconds)
    for matrix in (metres, seconds):
        matrix[no_road] = np.nan
        np.maximum(matrix, 0, out=matrix)  # OSRM's rounding can go below 0 on one street
        np.fill_diagonal(matrix, 0)
    return Table(metres, seconds, snap_m, snap_m)
