"""The next step for a task: solve an LP, split the branch, search, or ask HiGHS.

A step only reads shared state while it runs. It returns a function that records its result, and
those are called in a fixed order, so threads cannot change the outcome.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from lrpcc.formulation.fast.agenda import Targets, Task
from lrpcc.formulation.fast.archive import Archive
from lrpcc.formulation.fast.branch import Branch, WeightedLp
from lrpcc.formulation.fast.effort import NEVER, Allowance, Effort
from lrpcc.formulation.fast.listings import Listings
from lrpcc.formulation.fast.relaxation import Relaxation, Request, RouteSource
from lrpcc.formulation.fast.search import Search
from lrpcc.formulation.fast.separation import fractional_count
from lrpcc.formulation.fast.tree.rows import Rows
from lrpcc.formulation.fast.weights import Scales, best_at, bound_at, lp_ceiling, next_weight
from lrpcc.problem.control import Control

Record = Callable[[], None]
Step = Callable[[], Record]

_LP_PRECISION = 1e-3  # of the cost: how far from the best weight's bound a search may start
_GAIN_BEFORE_SPLIT = 0.15  # of the gap


class Steps:
    """With `follows_plans`, each plan found sets a new target just below it."""

    def __init__(
        self,
        source: RouteSource,
        archive: Archive,
        resolution: float,
        control: Control,
        *,
        follows_plans: bool,
    ) -> None:
        self.archive, self.resolution, self.control = archive, resolution, control
        self.source, self.follows_plans = source, follows_plans
        self.context = context = archive.context
        self.scales = Scales(
            typical=context.cost_ceiling / max(context.damage_ceiling, resolution),
            largest=4 * context.cost_ceiling / resolution,
        )

    def next_step(self, task: Task, effort: Effort) -> Step | None:
        """`None` if no LP could settle the task, and the branch must be split."""
        branch, lp, targets = task
        if lp is None:
            near = best_at(branch.inherited, targets.limits[0]) if branch.inherited else None
            return partial(self._relax, branch, near.weight if near else 0.0, near)
        if (weight := self._better_weight(branch, lp.relaxation, targets)) is not None:
            return partial(self._relax, branch, weight, lp.relaxation)
        if branch.depots.undecided.any():
            return None
        relaxation = lp.relaxation
        if effort.wants_cuts(lp.search_needs, relaxation.work):
            if not relaxation.has_triples:
                return partial(self._relax, branch, relaxation.weight, relaxation, True)
            count = fractional_count(self.context, relaxation.solution)
            if count and not {count, count.opposite()} & set(branch.counts):
                return None
        if lp.search_needs > effort.work:
            return partial(self._ask_highs, branch, lp, targets, effort)
        return partial(self._search, branch, lp, targets, effort)

    def _better_weight(self, branch: Branch, best: Relaxation, targets: Targets) -> float | None:
        own = [lp.relaxation for lp in branch.lps]
        # Whether any plan is fresh enough is a question of damage alone.
        if targets.is_last[0]:
            return self.scales.largest if best.weight < self.scales.largest else None
        is_leaf = not branch.depots.undecided.any()
        for target in (0, targets.limits.argmin(), targets.limits.argmax()) if is_leaf else (0,):
            limit, need, is_last = targets.only(np.array(target))
            ceiling, bound = lp_ceiling(own, float(limit)), bound_at(best, float(limit))
            may_gain = ceiling - bound > _LP_PRECISION * abs(best.cost)
            # A slow LP is better spent on this branch's bound than on its children's.
            share = _GAIN_BEFORE_SPLIT if best.is_slow else 1.0
            is_worth_it = is_leaf or ceiling - bound >= share * (need - bound)
            if may_gain and not is_last and is_worth_it:
                weight = next_weight(own, float(limit), self.scales)
                if weight is not None:
                    return weight
        return None

    def _relax(
        self, branch: Branch, weight: float, near: Relaxation | None, triples: bool = False
    ) -> Record:
        request = Request(
            branch.depots, float(weight), near, branch.counts, triples, self.archive.least(weight)
        )
        relaxation = self.source.relax(request, self.control)

        def record() -> None:
            branch.add_lp(relaxation)
            self.source.remember(relaxation.solution.routes)

        return record

    def _search(self, branch: Branch, lp: WeightedLp, targets: Targets, effort: Effort) -> Record:
        rows = lp.rows or Rows(self.context, branch.depots, lp.relaxation)
        allowance = Allowance(effort.work, self.control)
        listings = lp.listings or Listings(self.source, branch.depots, lp.relaxation)
        search = Search(rows, listings, branch.bounds, self.archive.branch(), allowance)
        needs = 0
        if targets.is_last.any() and lp.relaxation.weight == self.scales.largest:
            needs = search.prove_freshest(targets.limits[targets.is_last].max(), self.resolution)
        step = self.resolution if self.follows_plans else np.inf
        needs = max(needs, search.prove_cheapest(targets.limits[~targets.is_last], step))
        if search.bounds is branch.bounds:  # so that a step which proves nothing never repeats
            needs = max(needs, effort.work + 1)

        def record() -> None:
            lp.rows, lp.search_needs = rows, needs
            lp.milp_needs = NEVER if needs == NEVER else lp.milp_needs
            lp.listings = listings if needs else None
            branch.add_bounds(search.bounds)
            self.archive.add(search.archive.added)

        return record

    def _ask_highs(
        self, branch: Branch, lp: WeightedLp, targets: Targets, effort: Effort
    ) -> Record:
        """On the target that is farthest out of the search's reach."""
        if effort.work < effort.milp_from:
            return partial(setattr, lp, "milp_needs", effort.milp_from)
        from lrpcc.formulation.fast.fallback import settle_by_milp  # Pyomo is slow to import

        gaps = targets.needs + lp.relaxation.weight * targets.limits
        limit, need, _ = map(float, targets.only(gaps.argmax()))
        allowance = Allowance(effort.work, self.control)
        proven, plans = settle_by_milp(self.source, branch, (limit, need), allowance)

        def record() -> None:
            branch.add_bounds(np.array([proven]))
            self.archive.add_plans(plans)
            if proven.value < self.archive.costs_to_prove(np.array([limit])):
                lp.milp_needs = effort.work + 1

        return record
