"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002): whole fronts, then the least crowded."""

import numpy as np

from lrpcc.heuristics.paper.selections.geometry import split_at_last_front, unit_scaled


class Nsga2:
    name = "nsga2"
    mutation = 0.7

    def select(self, points: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        kept, last = split_at_last_front(points, count)
        return np.concatenate([kept, last[least_crowded(points[last], count - len(kept))]])


def least_crowded(front: np.ndarray, count: int) -> np.ndarray:
    """The `count` rows of greatest crowding distance."""
    return np.argsort(-crowding_distances(front), kind="stable")[:count]


def crowding_distances(front: np.ndarray) -> np.ndarray:
    """The gap between a point's two neighbours, summed over the objectives; infinite at an end."""
    crowding = np.zeros(len(front))
    for values in unit_scaled(front).T:
        order = np.argsort(values, kind="stable")
        crowding[order[1:-1]] += values[order[2:]] - values[order[:-2]]
        crowding[order[[0, -1]]] = np.inf
    return crowding
