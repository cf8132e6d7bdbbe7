"""The feasible plans found so far that no other dominates, from cheapest to freshest."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.layouts import LINK
from lrpcc.heuristics.hybrid.engine.walk import NONE
from lrpcc.problem.jit import inner, kernel

# `cost` leaves out the fees of depots that are always open. `row` is where the layout is.
POINT = np.dtype([("cost", "f8"), ("damage", "f8"), ("row", "i8")])

_NOISE = 1 + 1e-11  # two sums of the same terms differ by less


class EliteArchive(NamedTuple):
    """The first `size[0]` points are in use; the others hold the rows that are free."""

    points: np.ndarray
    layouts: np.ndarray
    size: np.ndarray

    def front(self) -> np.ndarray:
        return self.points[: self.size[0]]

    def layout(self, rank: int) -> np.ndarray:
        return self.layouts[self.front()[rank]["row"]].copy()

    def copy(self) -> "EliteArchive":
        twin = empty_archive(len(self.points) - 1, self.layouts.shape[1])
        merge(twin, self)
        return twin


def empty_archive(capacity: int, nodes: int) -> EliteArchive:
    """An archive for up to `capacity` plans, which must be at least 2."""
    points = np.zeros(capacity + 1, POINT)
    points["row"] = np.arange(len(points))
    return EliteArchive(points, np.empty((len(points), nodes), LINK), np.zeros(1, np.int64))


@inner
def rank_of(archive: EliteArchive, cost: float) -> int:
    """How many plans cost no more than this."""
    low, high = 0, archive.size[0]
    while low < high:
        middle = (low + high) // 2
        if archive.points[middle].cost <= cost * _NOISE:
            low = middle + 1
        else:
            high = middle
    return low


@inner
def is_dominated(archive: EliteArchive, cost: float, damage: float) -> bool:
    rank = rank_of(archive, cost)
    return rank > 0 and archive.points[rank - 1].damage <= damage * _NOISE


@inner
def admit(archive: EliteArchive, cost: float, damage: float) -> int:
    """Add a point, and return the row to write its layout in; `NONE` if it is not kept."""
    if is_dominated(archive, cost, damage):
        return NONE
    points, rank = archive.points, rank_of(archive, cost)
    while rank > 0 and points[rank - 1].cost * _NOISE >= cost:
        rank -= 1
    while rank < archive.size[0] and points[rank].damage * _NOISE >= damage:
        _drop(archive, rank)
    row = points[archive.size[0]].row
    for index in range(archive.size[0], rank, -1):
        points[index] = points[index - 1]
    points[rank].cost, points[rank].damage, points[rank].row = cost, damage, row
    archive.size[0] += 1
    if archive.size[0] == len(points):
        least = _least_contributor(points)
        _drop(archive, least)
        if least == rank:
            return NONE
    return row


@inner
def _least_contributor(points: np.ndarray) -> int:
    """The point, other than the two ends, that adds least to the hypervolume."""
    best, least = 1, math.inf
    for rank in range(1, len(points) - 1):
        point = points[rank]
        area = (points[rank + 1].cost - point.cost) * (points[rank - 1].damage - point.damage)
        if area < least:
            best, least = rank, area
    return best


@inner
def _drop(archive: EliteArchive, rank: int) -> None:
    row = archive.points[rank].row
    archive.size[0] -= 1
    for index in range(rank, archive.size[0]):
        archive.points[index] = archive.points[index + 1]
    archive.points[archive.size[0]].row = row


@kernel
def merge(archive: EliteArchive, other: EliteArchive) -> None:
    """Offer every plan of the other archive."""
    for rank in range(other.size[0]):
        point = other.points[rank]
        row = admit(archive, point.cost, point.damage)
        if row != NONE:
            for node in range(archive.layouts.shape[1]):
                archive.layouts[row, node] = other.layouts[point.row, node]
