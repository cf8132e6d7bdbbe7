"""Shortest paths on a dense matrix."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray


def shortest_from(is_source: np.ndarray, lengths: np.ndarray) -> NDArray[np.float64]:
    """A length of 0 is a road like any other."""
    return least_labels(np.where(is_source, 0.0, np.inf), lambda node, at: at + lengths[node])


def least_labels(
    first: NDArray[np.float64], extend: Callable[[int, float], NDArray[np.float64] | float]
) -> NDArray[np.float64]:
    """Dijkstra's method from these `first` labels, for any measure of a path.

    `extend` takes a node and its label one arc further, to every node. No label may fall along an
    arc, nor by starting higher.
    """
    best, is_done = first.copy(), np.zeros(len(first), bool)
    for _ in first:
        nearest = int(np.where(is_done, np.inf, best).argmin())
        if is_done[nearest] or best[nearest] == np.inf:
            break
        is_done[nearest] = True
        np.minimum(best, extend(nearest, best[nearest]), out=best)
    return best
