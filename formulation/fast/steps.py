"""The next step for a task: solve an LP, split the branch, search, or ask HiGHS.

A step only reads shared state while it runs. It returns a function that records its result, and
those are called in a fixed order, so threads cannot change the outcome.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from lrpcc.formulation.fast.agenda import Targets, Task
from lrpcc.formulation.fast.archive import Archive
from lrpcc.formulation.fast.branch import Branch, Fence, Window
from lrpcc.formulation.fast.effort import Effort
from lrpcc.formulation.fast.relaxation import Relaxation, relax
from lrpcc.formulation.fast.search import Allowance, Search
from lrpcc.formulation.fast.weights import Scales, best_at, bound_at, lp_ceiling, next_weight
from lrpcc.problem.control import Control

Record = Callable[[], None]
Step = Callable[[], Record]

_LP_PRECISION = 1e-3  # of the cost: how far from the best weight's bound a search may start
_HOPELESS = 2.5  # a gap this many times the one reached would take the search too long


class Steps:
    def __init__(self, archive: Archive, resolution: float, control: Control) -> None:
        self.archive, self.resolution, self.control = archive, resolution, control
        self.context = context = archive.context
        self.scales = Scales(
            typical=context.cost_ceiling / max(context.damage_ceiling, resolution),
            largest=4 * context.cost_ceiling / resolution,
        )

    def next_step(self, task: Task, effort: Effort) -> Step | None:
        """`None` if no LP could settle the task, and the branch must be split."""
        branch, window, targets = task
        if window is None:
            near = best_at(branch.inherited, targets.limits[0]) if branch.inherited else None
            return partial(self._relax, branch, near.weight if near else 0.0, near)
        if (weight := self._better_weight(branch, window.relaxation, targets)) is not None:
            return partial(self._relax, branch, weight, window.relaxation)
        if branch.depots.undecided.any():
            return None
        if window.search_needs > effort.work:
            return partial(self._try_otherwise, branch, window, targets, effort)
        return partial(self._search, branch, window, targets, effort)

    def _better_weight(self, branch: Branch, best: Relaxation, targets: Targets) -> float | None:
        own = [window.relaxation for window in branch.windows]
        # Whether any plan is fresh enough is a question of damage alone.
        if targets.is_last[0]:
            return self.scales.largest if best.weight < self.scales.largest else None
        is_leaf = not branch.depots.undecided.any()
        for target in (0, targets.limits.argmin(), targets.limits.argmax()) if is_leaf else (0,):
            limit, need, is_last = targets.only(np.array(target))
            ceiling = lp_ceiling(own, float(limit))
            may_gain = ceiling - bound_at(best, float(limit)) > _LP_PRECISION * abs(best.cost)
            if may_gain and not is_last and (is_leaf or ceiling >= need):
                weight = next_weight(own, float(limit), self.scales)
                if weight is not None:
                    return weight
        return None

    def _relax(self, branch: Branch, weight: float, near: Relaxation | None) -> Record:
        relaxation = relax(self.context, branch.depots, float(weight), near, self.control)
        return partial(branch.add_window, relaxation)

    def _search(self, branch: Branch, window: Window, targets: Targets, effort: Effort) -> Record:
        archive, relaxation = self.archive.branch(), window.relaxation

        def limits() -> np.ndarray:
            """A limit under the freshest plan moves down as fresher ones are found."""
            freshest = archive.damages.min(initial=np.inf)
            is_passed = targets.is_last & (targets.limits >= freshest)
            return np.where(is_passed, freshest - self.resolution, targets.limits)

        allowance = Allowance(effort.work, self.control)
        search = Search(self.context, branch.depots, relaxation, allowance)
        gap, search_needs = search.raise_line(window.gap, limits, archive)

        def record() -> None:
            window.gap, window.search_needs = gap, search_needs
            branch.add_fence(Fence(relaxation.weight, relaxation.bound + gap))
            self.archive.add(archive.added)

        return record

    def _close_last(self, branch: Branch, window: Window, limit: float) -> None:
        branch.add_fence(Fence(0.0, self.context.cost_ceiling, limit))
        window.search_needs = 0

    def _try_otherwise(
        self, branch: Branch, window: Window, targets: Targets, effort: Effort
    ) -> Record:
        """Try other means on the target that is farthest out of the search's reach."""
        gaps = targets.needs - window.relaxation.bound + window.relaxation.weight * targets.limits
        limit, need, is_last = map(float, targets.only(gaps.argmax()))
        allowance = Allowance(effort.work, self.control)
        search = Search(self.context, branch.depots, window.relaxation, allowance)
        if is_last and search.rules_out(limit):
            return partial(self._close_last, branch, window, limit)
        is_hopeless = gaps.max() > _HOPELESS * window.gap and effort.work >= effort.milp_from
        if not is_hopeless and effort.work < effort.milp_always_from:
            return partial(setattr, window, "milp_needs", effort.work + 1)
        from lrpcc.formulation.fast.fallback import settle_by_milp  # Pyomo is slow to import

        fence, plans = settle_by_milp(self.context, branch, (limit, need), allowance)

        def record() -> None:
            branch.add_fence(fence)
            self.archive.add_plans(plans)
            needs = self.archive.costs_to_prove(np.array([limit]))
            if targets._replace(needs=needs).are_open(np.array(fence.height)).any():
                window.milp_needs = effort.work + 1

        return record
