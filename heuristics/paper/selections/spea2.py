"""SPEA2 (Zitzler, Laumanns and Thiele 2001): strength fitness, and truncation by distance."""

import math

import numpy as np

from lrpcc.heuristics.paper.selections.geometry import distances, unit_scaled
from lrpcc.problem.jit import inlined, kernel


class Spea2:
    name = "spea2"
    mutation = 0.8

    def select(self, points: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        raw, scaled = raw_fitness(points), unit_scaled(points)
        best = np.flatnonzero(raw == 0)
        if len(best) <= count:
            return np.argsort(raw + density(scaled), kind="stable")[:count]
        best = best[np.argsort(points[best, 0])]
        kept = np.arange(len(best))
        _truncate(distances(scaled[best]), kept, count)
        return best[kept[:count]]


def raw_fitness(points: np.ndarray) -> np.ndarray:
    """R: the summed strength of a point's dominators. Strength is how many a point dominates."""
    cost, damage = points.T
    no_worse = (cost[:, None] <= cost) & (damage[:, None] <= damage)
    dominates = no_worse & ~no_worse.T
    return dominates.sum(axis=1, dtype=float) @ dominates


def density(points: np.ndarray) -> np.ndarray:
    """D = 1/(σ + 2), with σ the distance to the k-th nearest point and k = √(points)."""
    kth = math.isqrt(len(points)) - 1
    return 1 / (np.partition(distances(points), kth, axis=1)[:, kth] + 2)


@inlined
def _next_nearest(
    gaps: np.ndarray, kept: np.ndarray, at: int, left: int, right: int
) -> tuple[float, int, int]:
    """Step outwards from `at`: along a front, distance grows to either side."""
    to_left = gaps[kept[at], kept[left]] if left >= 0 else math.inf
    to_right = gaps[kept[at], kept[right]] if right < len(kept) else math.inf
    return (to_left, left - 1, right) if to_left <= to_right else (to_right, left, right + 1)


@inlined
def _more_crowded(gaps: np.ndarray, kept: np.ndarray, one: int, other: int) -> bool:
    """Whether `one` is closer to its nearest point; on a tie, to its second nearest, and so on."""
    left, right, other_left, other_right = one - 1, one + 1, other - 1, other + 1
    for _ in range(len(kept) - 1):
        gap, left, right = _next_nearest(gaps, kept, one, left, right)
        rival, other_left, other_right = _next_nearest(gaps, kept, other, other_left, other_right)
        if gap != rival:
            return gap < rival
    return False


@kernel
def _truncate(gaps: np.ndarray, kept: np.ndarray, count: int) -> None:
    """Drop the most crowded point of a sorted front until `kept[:count]` are left."""
    for size in range(len(kept), count, -1):
        dropped = size - 1
        for at in range(size - 1):
            if _more_crowded(gaps, kept[:size], at, dropped):
                dropped = at
        for at in range(dropped, size - 1):
            kept[at] = kept[at + 1]
