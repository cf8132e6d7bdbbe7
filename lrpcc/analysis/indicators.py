"""How good fronts are, each against the merged front of them all (the paper's section 5.3)."""

from collections.abc import Sequence
from typing import NamedTuple

import moocore
import numpy as np
from numpy.typing import ArrayLike

REFERENCE = 1.1  # on both scaled axes
SCALING = (
    "Both objectives are scaled so that the merged front spans 0 to 1; "
    f"the hypervolume's reference point is ({REFERENCE}, {REFERENCE})."
)

_SAME = 1e-8  # two figures within this share of each other differ only by rounding


class Indicators(NamedTuple):
    """How near a front comes to the merged front of a comparison, in scaled units.

    The distances are `None` for a front with no plan.

    Attributes:
        hv: The area that the front dominates.
        hv_share: That area over the merged front's.
        gd: The mean distance from its points to the merged front.
        igd: The mean distance from the merged front's points to it.
        igd_plus: The same, counting only the objectives in which it is worse.
        rni: The share of the merged front's points that it holds.
    """

    hv: float
    hv_share: float
    gd: float | None
    igd: float | None
    igd_plus: float | None
    rni: float


class ReferenceFront:
    """The merged front of some fronts of (cost, damage) points, and the scale that it sets.

    The merged front spans 0 to 1, or with `span_all` the fronts together, so that none falls past
    the reference point. An objective that does not vary is scaled by its value.
    """

    def __init__(self, fronts: Sequence[ArrayLike], *, span_all: bool = False) -> None:
        self.merged = merged_front(fronts)
        spanned = _all_points(fronts) if span_all else self.merged
        self.ideal, self.worst = spanned.min(axis=0), spanned.max(axis=0)
        span = self.worst - self.ideal
        self.span = np.where(
            span > _SAME * self.worst, span, np.where(self.ideal > 0, self.ideal, 1)
        )
        self._target = self._scaled(self.merged)
        self._best_area = _area(self._target)

    @property
    def reference_point(self) -> tuple[float, float]:
        """As a cost and a damage."""
        cost, damage = (self.ideal + REFERENCE * self.span).tolist()
        return cost, damage

    def measure(self, front: ArrayLike) -> Indicators:
        points = _as_points(front)
        if not len(points):
            return Indicators(0.0, 0.0, None, None, None, 0.0)
        scaled = self._scaled(points)
        area = _area(scaled)
        held = least_costs(points, self.merged[:, 1]) <= self.merged[:, 0] * (1 + _SAME)
        return Indicators(
            hv=area,
            hv_share=area / self._best_area,
            gd=float(moocore.igd(self._target, ref=scaled)),
            igd=float(moocore.igd(scaled, ref=self._target)),
            igd_plus=float(moocore.igd_plus(scaled, ref=self._target)),
            rni=float(held.mean()),
        )

    def _scaled(self, points: np.ndarray) -> np.ndarray:
        return (points - self.ideal) / self.span


def merged_front(fronts: Sequence[ArrayLike]) -> np.ndarray:
    """The points that no other dominates or repeats, cheapest first."""
    points = _all_points(fronts)
    kept: list[list[float]] = []
    for cost, damage in sorted(points[moocore.is_nondominated(points)].tolist()):
        if kept and damage >= kept[-1][1] * (1 - _SAME):
            continue
        while kept and cost <= kept[-1][0] * (1 + _SAME):
            kept.pop()
        kept.append([cost, damage])
    return _as_points(kept)


def least_costs(front: ArrayLike, damages: np.ndarray) -> np.ndarray:
    """What the front's cheapest plan costs under each limit on damage; infinity with none."""
    points = _as_points(front)
    cost, damage = points[np.argsort(points[:, 1])].T
    cheapest = np.minimum.accumulate(np.append(np.inf, cost))
    return cheapest[np.searchsorted(damage, damages * (1 + _SAME), side="right")]


def cheapest_within(front: np.ndarray, damages: np.ndarray) -> np.ndarray:
    """The row of the cheapest plan under each limit, for a front that runs cheapest to freshest."""
    return np.searchsorted(-front[:, 1], -damages * (1 + _SAME))


def _all_points(fronts: Sequence[ArrayLike]) -> np.ndarray:
    return np.concatenate([_as_points(front) for front in fronts])


def _as_points(front: ArrayLike) -> np.ndarray:
    return np.asarray(front, float).reshape(-1, 2)


def _area(scaled: np.ndarray) -> float:
    return float(moocore.hypervolume(scaled, ref=[REFERENCE, REFERENCE]))
