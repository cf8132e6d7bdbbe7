"""GrEA (Yang, Li, Liu and Zheng 2013): whole fronts, then the best cells of a grid."""

import numpy as np

from lrpcc.heuristics.paper.selections.geometry import split_at_last_front, unit_scaled
from lrpcc.problem.jit import inlined, kernel

_OBJECTIVES = 2  # M

GRID_POINT = np.dtype(
    [
        ("column", "i8"),
        ("row", "i8"),
        ("ranking", "i8"),  # GR
        ("crowding", "i8"),  # GCD, among the points chosen so far
        ("corner_distance", "f8"),  # GCPD
        ("punishment", "i8"),  # PD
        ("chosen", "?"),
    ],
    align=True,
)


class Grea:
    name = "grea"
    mutation = 0.7

    def __init__(self, divisions: int = 45) -> None:
        self.divisions = divisions

    def select(self, points: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        kept, last = split_at_last_front(points, count)
        grid = self.grid(points[last])
        _choose(grid, count - len(kept))
        return np.concatenate([kept, last[grid["chosen"]]])

    def grid(self, front: np.ndarray) -> np.ndarray:
        """The points on a grid that passes the front by 1/(2·divisions) of its span each way."""
        margin = 1 / (2 * self.divisions)
        within, cells = np.modf((unit_scaled(front) + margin) / (1 + 2 * margin) * self.divisions)
        grid = np.zeros(len(front), GRID_POINT)
        grid["column"], grid["row"] = cells.T
        grid["ranking"] = cells.sum(axis=1)
        grid["corner_distance"] = np.hypot(*within.T)
        return grid


@inlined
def _difference(one: np.record, other: np.record) -> int:
    """GD: the steps from one cell to the other."""
    return abs(one.column - other.column) + abs(one.row - other.row)


@inlined
def _covers(one: np.record, other: np.record) -> bool:
    """Whether the first cell is the second, or dominates it."""
    return one.column <= other.column and one.row <= other.row


@inlined
def _merit(point: np.record) -> tuple[bool, int, int, float]:
    return point.chosen, point.ranking, point.crowding, point.corner_distance


@inlined
def _adjust_rankings(grid: np.ndarray, chosen: np.record) -> None:
    """Punish the points in the chosen cell, those that it dominates, and its neighbours along
    with the points that they dominate."""
    for neighbour in grid:
        closeness = _OBJECTIVES - _difference(chosen, neighbour)
        if closeness > 0 and not neighbour.chosen and not _covers(chosen, neighbour):
            for point in grid:
                if _covers(neighbour, point):
                    point.punishment = max(point.punishment, closeness)
    for point in grid:
        if _difference(chosen, point) == 0:
            point.ranking += _OBJECTIVES + 2
        elif _covers(chosen, point):
            point.ranking += _OBJECTIVES
        else:
            point.ranking += point.punishment
        point.punishment = 0


@kernel
def _choose(grid: np.ndarray, count: int) -> None:
    for _ in range(count):
        best = grid[0]
        for point in grid:
            if _merit(point) < _merit(best):
                best = point
        best.chosen = True
        for point in grid:
            point.crowding += max(0, _OBJECTIVES - _difference(best, point))
        _adjust_rankings(grid, best)
