"""Turns the plans found and the bounds proven into a front that claims no more than they show."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.goal import Goal, cheapest_within
from lrpcc.formulation.tolerances import PROOF_SLACK
from lrpcc.problem.plan import Plan, Status, non_dominated

# For each damage limit, a cost below which there is no plan better than those found.
Floor = Callable[[np.ndarray], np.ndarray]


class Proof(NamedTuple):
    status: Status
    plans: Sequence[Plan]
    notes: Sequence[str] = ()
    is_complete: bool = False  # all that the goal asked for is proven
    floor: Floor = np.zeros_like

    def with_plans(self, plans: Sequence[Plan], goal: Goal) -> "Proof":
        """An unfinished proof, with feasible plans from elsewhere."""
        return conclude([*self.plans, *plans], self.floor, goal)._replace(notes=self.notes)


def conclude(found: Sequence[Plan], floor: Floor, goal: Goal) -> Proof:
    """The goal's plans, each marked proven or not. A run cut short reports all that it found."""
    plans = non_dominated(found)
    damages, costs = [plan.damage for plan in plans], [*(plan.cost for plan in plans), math.inf]

    def is_settled(limit: float, bound: float) -> bool:
        return limit < 0 or bound >= costs[cheapest_within(damages, limit)] - 2 * PROOF_SLACK

    chosen, limits = goal.select(damages)
    settled = list(filter(None, map(is_settled, limits, floor(np.array(limits)))))
    is_complete = len(settled) == len(limits)
    if not plans:
        return Proof("infeasible" if is_complete else "unknown", (), (), is_complete, floor)

    reach: dict[int, float] = {}
    everywhere = sorted({*limits, *damages})
    for limit, bound in zip(everywhere, floor(np.array(everywhere)), strict=True):
        if is_settled(limit, bound):
            reach[cheapest_within(damages, limit)] = limit
    bounds = floor(np.array(damages))
    marked = [
        replace(
            plans[index],
            proven=index in reach,
            cheapest_up_to=reach.get(index),
            lower_bound=max(0.0, min(float(bounds[index]), costs[index] - PROOF_SLACK)),
        )
        for index in (chosen if is_complete else range(len(plans)))
    ]
    is_whole = is_complete and goal.points is None
    return Proof("optimal" if is_whole else "partial", marked, (), is_complete, floor)
