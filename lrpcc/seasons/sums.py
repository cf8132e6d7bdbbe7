"""Fronts as arrays of (cost, damage), cheapest first: their sums, thinning and comparison."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

MOST_POINTS = 1000  # a front of totals that is no longer than this stays whole

_NOISE = 1e-12  # relative, between two sums of the same terms
_TIE = 1e-10  # likewise, after fees were added and taken off again
_BANDS = 4096


class FrontSum(NamedTuple):
    """`picks` has a row for each point, with the index of the point that each day gives to it.

    For every sum there is a point that costs no more, with at most `resolution` kg more damage.
    """

    points: np.ndarray
    picks: np.ndarray
    resolution: float


def sum_of(fronts: Sequence[np.ndarray], most: int = MOST_POINTS) -> FrontSum:
    """The non-dominated sums of one point from each front.

    Halves are added, not one day after another, so that thinning loses a share of the whole range
    at each of log2(n) levels, and not at each of n steps.
    """
    if len(fronts) == 1:
        kept, step = thinned(fronts[0], most)
        return FrontSum(fronts[0][kept], kept[:, None].astype(np.int32), step)
    left, right = sum_of(fronts[: len(fronts) // 2], most), sum_of(fronts[len(fronts) // 2 :], most)
    sums = (left.points[:, None] + right.points).reshape(-1, 2)
    best = efficient(sums)
    kept, step = thinned(sums[best], most)
    first, second = np.divmod(best[kept], len(right.points))
    picks = np.hstack([left.picks[first], right.picks[second]])
    return FrontSum(sums[best[kept]], picks, left.resolution + right.resolution + step)


def efficient(points: np.ndarray) -> np.ndarray:
    """The indices of the points that no other dominates, cheapest first; of equals, the first."""
    order = _contenders(points) if len(points) > _BANDS else np.arange(len(points))
    order = order[np.lexsort((points[order, 1], points[order, 0]))]
    damage = points[order, 1]
    before = np.minimum.accumulate(np.append(np.inf, damage))[:-1]
    order = order[damage < before * (1 - _NOISE)]
    cost = points[order, 0]
    return order[np.diff(cost, append=np.inf) > _NOISE * np.abs(cost)]


def _contenders(points: np.ndarray) -> np.ndarray:
    """Spares most of a sort: a point is out if a fresher band of damage has one as cheap."""
    cost, bands = points[:, 0], _bands(points[:, 1], _BANDS)
    least = np.full(_BANDS + 1, np.inf)
    np.minimum.at(least, bands + 1, cost)
    return np.flatnonzero(cost < np.minimum.accumulate(least)[bands])


def _bands(values: np.ndarray, count: int) -> np.ndarray:
    shares = (values - values.min()) / (np.ptp(values) or 1)
    return np.minimum((shares * count).astype(np.intp), count - 1)


def thinned(front: np.ndarray, most: int) -> tuple[np.ndarray, float]:
    """The indices of at most so many points, with both ends, and the most damage that this adds.

    The cheapest point of each band of damage bounds the loss; bands of cost keep the flat end.
    """
    if len(front) <= most:
        return np.arange(len(front)), 0.0
    count = (most - 1) // 2
    firsts = [np.unique(_bands(axis, count), return_index=True)[1] for axis in front.T]
    kept = np.unique(np.concatenate([*firsts, [len(front) - 1]]))
    return kept, float((damage_at(front[kept], front[:, 0]) - front[:, 1]).max())


def damage_at(front: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """The least damage that each cost buys; infinite below the cheapest point."""
    return np.append(np.inf, front[:, 1])[np.searchsorted(front[:, 0], costs, "right")]


def covers(front: np.ndarray, points: np.ndarray) -> bool:
    """Whether the front matches or beats each of the points."""
    cost, damage = (points + _TIE * (1 + np.abs(points))).T
    return bool((damage_at(front, cost) <= damage).all())


def tightest(bounds: Sequence[np.ndarray]) -> np.ndarray:
    """Of fronts that each match or beat every plan, one that does so and is beaten by them all."""
    costs = np.unique(np.concatenate([bound[:, 0] for bound in bounds]))
    points = np.column_stack([costs, np.max([damage_at(bound, costs) for bound in bounds], axis=0)])
    return points[efficient(points)]
