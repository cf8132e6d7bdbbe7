"""Ranks and distances in the plane of the objectives, which several selections share."""

import moocore
import numpy as np


def split_at_last_front(points: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Non-dominated sorting: the rows of the fronts before the one that fills `count` places,
    and the rows of that last front."""
    ranks = moocore.pareto_rank(points)
    last_rank = np.partition(ranks, count - 1)[count - 1]
    return np.flatnonzero(ranks < last_rank), np.flatnonzero(ranks == last_rank)


def unit_scaled(points: np.ndarray) -> np.ndarray:
    """Each objective scaled to 0..1, so that money and kilograms weigh alike."""
    span = np.ptp(points, axis=0)
    return (points - points.min(axis=0)) / np.where(span > 0, span, 1)


def distances(points: np.ndarray) -> np.ndarray:
    """The distance between every two points, and infinity from a point to itself."""
    across, up = (axis[:, None] - axis for axis in points.T)
    matrix = np.sqrt(across * across + up * up)
    np.fill_diagonal(matrix, np.inf)
    return matrix
