"""The fast method's driver: raises the floor at every target until it meets the plans found."""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from operator import call

import numpy as np

from lrpcc.formulation.fast.agenda import Targets, Task, next_tasks
from lrpcc.formulation.fast.archive import Archive
from lrpcc.formulation.fast.branch import Branch, LowerBound, floor_under, root_branches
from lrpcc.formulation.fast.effort import NEVER, Effort
from lrpcc.formulation.fast.relaxation import RouteSource
from lrpcc.formulation.fast.steps import Step, Steps
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.proof import Proof, conclude
from lrpcc.formulation.routes.batch import Routes
from lrpcc.formulation.tolerances import PROOF_SLACK
from lrpcc.problem.control import Control
from lrpcc.problem.plan import Plan

_FIRST_POINTS = 9  # points that are worked on from the start, so that an early stop spans the front
_ON_THE_EDGE = "A plan lies on the very edge of a limit's tolerance, so nothing is claimed."
_TOO_FEW_DIGITS = (
    "Costs this large have too few digits left to prove every point. "
    "Lower the largest fee or skip_cost, or use a larger unit of money."
)


class Prover:
    """Can be stopped at any moment: `floor` and `proof` always state just what is proven."""

    def __init__(
        self, source: RouteSource, goal: Goal, control: Control, effort: Effort | None = None
    ) -> None:
        self.goal, self.control = goal, control
        self.source, self.context = source, source.context
        self.archive = Archive(self.context)
        # No branch is without depots, so the plan that skips everyone is given from the start.
        self.archive.add_plans(filter(None, [self.context.scorer.plan([])]))
        self.branches = root_branches(source)
        self.effort = self._first_effort = effort or Effort()
        self._earlier = np.array([LowerBound(0.0, 0.0)])

    def take_up(self, plans: Sequence[Plan], bounds: Iterable[LowerBound] = ()) -> None:
        """Start from feasible plans, and from what an earlier run proved."""
        self.archive.add_plans(plans)
        shifts = dict.fromkeys(trips for plan in plans for trips in plan.shifts)
        numbered = [self.context.scorer.numbered(*trips) for trips in shifts]
        if numbered:  # or else the scoring need not be compiled
            self.source.remember(Routes.of(self.context.network, numbered))
        self._earlier = np.vstack((self._earlier, *bounds))

    def run(
        self,
        workers: int = 1,
        on_progress: Callable[[], None] = lambda: None,
        limits: Sequence[float] | None = None,
    ) -> None:
        """Settle the goal's damage limits, or those given, or as much as the time allows."""
        is_whole = limits is None and self.goal.points is None
        steps = Steps(
            self.source, self.archive, self.goal.resolution, self.control, follows_plans=is_whole
        )
        with ThreadPoolExecutor(workers) as pool:
            spread = pool.map if workers > 1 else map
            while not self.control.expired() and self.effort.work <= self.effort.most:
                targets = self._targets(self._goal_limits() if limits is None else limits)
                tasks, open_count = next_tasks(self.branches, targets, self.effort.work)
                if not open_count:
                    return
                settled, total = len(targets.limits) - open_count, len(targets.limits)
                self.control.report(f"Proving: {settled} of {total} points", settled / total)
                if not tasks:
                    self.effort = self.effort.grown()
                for record in list(spread(call, self._split_or_steps(tasks, steps))):
                    record()
                on_progress()

    def floor(self, limits: np.ndarray) -> np.ndarray:
        """For each damage limit, a cost below which there is no plan better than those found."""
        limits = np.minimum(limits, self.context.damage_ceiling)
        floors = np.full(len(limits), math.inf)
        for branch in self.branches:
            floors = np.minimum(floors, branch.floor(limits))
        floors = np.maximum(floors, floor_under(self._earlier, limits))
        return np.where(floors >= self.context.cost_ceiling - PROOF_SLACK, math.inf, floors)

    def proof(self) -> Proof:
        plans = self.archive.plans()
        feasible = [plan for plan in plans if plan]
        if len(feasible) < len(plans):
            return conclude(feasible, np.zeros_like, self.goal)._replace(notes=[_ON_THE_EDGE])
        proof = conclude(feasible, self.floor, self.goal)
        is_stuck = any(lp.search_needs == NEVER for branch in self.branches for lp in branch.lps)
        return proof._replace(notes=[_TOO_FEW_DIGITS] * (is_stuck and not proof.is_complete))

    def _goal_limits(self) -> list[float]:
        damages = self.archive.damages.tolist()
        limits = self.goal.select(damages).limits
        if self.goal.points is None and self.effort == self._first_effort:
            limits += Goal(_FIRST_POINTS, self.goal.resolution).select(damages).limits
        return limits

    def _targets(self, wanted: Sequence[float]) -> Targets:
        limits = np.unique(np.minimum(wanted, self.context.damage_ceiling))[::-1]
        limits = limits[limits >= 0]
        needs = self.archive.costs_to_prove(limits)
        is_last = (needs == self.context.cost_ceiling) & bool(self.archive.entries)
        targets = Targets(limits, needs, is_last)
        return targets.only(targets.are_open(floor_under(self._earlier, limits)))

    def _split_or_steps(self, tasks: list[Task], maker: Steps) -> list[Step]:
        """Split the branches that need it, and give the steps for the others."""
        steps = [maker.next_step(task, self.effort) for task in tasks]
        children: dict[Branch, list[Branch]] = {}
        for (branch, lp, _), step in zip(tasks, steps, strict=True):
            if step is None and lp and branch not in children:
                children[branch] = branch.split(self.context, lp.relaxation)
        self.branches = [new for old in self.branches for new in children.get(old, [old])]
        pairs = zip(tasks, steps, strict=True)
        return [step for task, step in pairs if step and task.branch not in children]
