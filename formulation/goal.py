"""Which points of a front a run must prove. Every exact method works toward the same goal."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lrpcc.formulation.tolerances import DAMAGE_NOISE
from lrpcc.problem.constants import DEFAULT_RESOLUTION


class GoalPoints(NamedTuple):
    """Given the plans known so far: those to report, and what must be proven to finish."""

    plans: list[int]  # indices, cheapest first
    limits: list[float]  # for each damage limit, that the cheapest known plan is the cheapest


@dataclass(frozen=True)
class Goal:
    """The whole front in steps of `resolution` kg, or so many `points` spread along it."""

    points: int | None = None
    resolution: float = DEFAULT_RESOLUTION

    def select(self, damages: Sequence[float]) -> GoalPoints:
        """`damages` are those of the non-dominated plans known, cheapest first."""
        if not len(damages):
            return GoalPoints([], [math.inf])
        return self._whole(damages) if self.points is None else self._spread(damages, self.points)

    def _whole(self, damages: Sequence[float]) -> GoalPoints:
        plans, limits = [], [math.inf]
        for index, damage in enumerate(damages):
            if damage <= limits[-1] + DAMAGE_NOISE:
                plans.append(index)
                limits.append(damage - self.resolution)
        return GoalPoints(plans, limits)

    def _spread(self, damages: Sequence[float], points: int) -> GoalPoints:
        """Even steps of damage. The limit just under each plan shows that no tie dominates it."""
        plans, limits = [0], [math.inf]
        freshest = len(damages) - 1
        while len(plans) < points and plans[-1] < freshest:
            span = damages[plans[-1]] - damages[freshest]
            limits.append(damages[freshest] + span * (1 - 1 / (points - len(plans))))
            plans.append(max(plans[-1] + 1, cheapest_within(damages, limits[-1])))
        # On a sparse front the steps reach the end early; the neighbours then make up the number.
        for index in self._whole(damages).plans:
            if len(plans) < points and index not in plans:
                plans.append(index)
        plans.sort()
        limits += [damages[index] - step for index in plans for step in (0, self.resolution)]
        return GoalPoints(plans, sorted(set(limits), reverse=True))


def cheapest_within(damages: Sequence[float], limit: float) -> int:
    """The index of the first plan with at most this damage; past the end if there is none."""
    return bisect_left(damages, -(limit + DAMAGE_NOISE), key=lambda damage: -damage)
