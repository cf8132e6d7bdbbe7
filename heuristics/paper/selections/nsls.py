"""NSLS (Chen, Zeng, Lin and Zhang 2015): whole fronts, then the farthest candidates."""

import numpy as np

from lrpcc.heuristics.paper.selections.geometry import distances, split_at_last_front, unit_scaled


class Nsls:
    name = "nsls"
    mutation = 0.6

    def select(self, points: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        kept, last = split_at_last_front(points, count)
        return np.concatenate([kept, last[farthest_first(points[last], count - len(kept))]])


def farthest_first(front: np.ndarray, count: int) -> np.ndarray:
    """The two ends, and then each time the point that is farthest from all taken so far."""
    gaps = distances(unit_scaled(front))
    np.fill_diagonal(gaps, -1)
    clearance = np.full(len(front), np.inf)
    ends = front.argmin(axis=0)
    taken = np.empty(count, int)
    for turn in range(count):
        taken[turn] = ends[turn] if turn < len(ends) else clearance.argmax()
        np.minimum(clearance, gaps[taken[turn]], out=clearance)
    return taken
