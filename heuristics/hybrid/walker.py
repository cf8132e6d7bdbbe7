"""A walker is one line of search: a plan, a weight on damage, and the depots that it may use."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.archive import EliteArchive
from lrpcc.problem.rule_catalogue import LIMITS


class AnnealingStyle(NamedTuple):
    """How to search. A temperature is a share of the value of the plan's mean arc."""

    hot: float
    cold: float
    mean_removed: float = 10.0
    blink: float = 0.01  # the chance that an insertion overlooks a place
    strict_chance: float = 0.5  # that an iteration's insertions all but refuse to break a rule
    graft_chance: float = 0.0
    exploring: bool = False


@dataclass
class Walker:
    """`archive` gets the plans that it finds. With `depots`, a mask, it pays for just those."""

    layout: np.ndarray
    archive: EliteArchive
    weight: float = 0.0
    depots: np.ndarray | None = None
    rooms: np.ndarray | None = None  # by depot, the deliveries and pickups left to a subproblem
    # Of delay, overload, depots' excess and each of `LIMITS`, as multiples of the base prices.
    penalties: tuple[float, ...] = (1.0,) * (3 + len(LIMITS))
    value: float = math.inf  # of the layout, with its penalties
    breach: float = math.inf  # of its rules, at prices that are the same for all walkers
    is_warm: bool = False  # whether it began from the user's plan, which much heat would waste

    def best_cost(self) -> float:
        front = self.archive.front()
        return float(front["cost"][0]) if len(front) else math.inf

    def rank(self) -> tuple[float, float, float]:
        """Lower is better."""
        return self.best_cost(), self.breach, self.value

    def best_layout(self) -> np.ndarray:
        return self.archive.layout(0) if len(self.archive.front()) else self.layout.copy()

    def clone(self) -> Walker:
        return replace(self, layout=self.layout.copy(), archive=self.archive.copy())
