"""The non-dominated plans found so far."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from typing import Self

import numpy as np

from lrpcc.formulation.fast.context import Context
from lrpcc.formulation.routes.batch import Routes
from lrpcc.formulation.tolerances import DAMAGE_NOISE, PROOF_SLACK
from lrpcc.problem.plan import Plan


@dataclass
class Incumbent:
    """A plan by its scored routes, until it is first asked for in full."""

    cost: float
    damage: float
    routes: Routes | None = None
    plan: Plan | None = None


class Archive:
    """Entries by rising cost. A job works on a `branch`, whose `added` entries are merged back."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.entries: list[Incumbent] = []
        self.added: list[Incumbent] = []
        self.costs = self.damages = np.empty(0)

    def branch(self) -> Self:
        branch = copy(self)
        branch.added = []
        return branch

    def add_routes(self, plans: Iterable[Routes]) -> None:
        self.add([Incumbent(*self.context.score(routes), routes=routes) for routes in plans])

    def add_plans(self, plans: Iterable[Plan]) -> None:
        """Feasible plans of the instance; those that break a side row are left out."""
        admitted = filter(self.context.side.admits, plans)
        self.add([Incumbent(plan.cost, plan.damage, plan=plan) for plan in admitted])

    def add(self, entries: list[Incumbent]) -> None:
        if not entries:
            return
        merged = self.entries + entries
        costs = np.append(self.costs, [entry.cost for entry in entries])
        damages = np.append(self.damages, [entry.damage for entry in entries])
        order = np.lexsort((damages, costs))
        freshest_before = np.minimum.accumulate(np.append(np.inf, damages[order][:-1]))
        kept = order[damages[order] < freshest_before - DAMAGE_NOISE / 2]
        self.added = self.added + [merged[index] for index in kept[kept >= len(self.entries)]]
        self.entries = [merged[index] for index in kept.tolist()]
        self.costs, self.damages = costs[kept], damages[kept]

    def costs_to_prove(self, limits: np.ndarray) -> np.ndarray:
        """For each damage limit, the bound that would show that no better plan exists."""
        steps = np.searchsorted(-self.damages, -(limits + DAMAGE_NOISE))
        return np.append(self.costs - PROOF_SLACK, self.context.cost_ceiling)[steps]

    def least(self, weight: float) -> float:
        """Of cost + weight·damage."""
        return float((self.costs + weight * self.damages).min(initial=np.inf))

    def plans(self) -> list[Plan | None]:
        """Each entry scored again by the evaluator; `None` if it breaks a rule or a side row."""
        for entry in self.entries:
            if entry.plan is None and entry.routes is not None:
                plan = self.context.scorer.plan(entry.routes.node_routes())
                entry.plan = plan if plan and self.context.side.admits(plan) else None
        return [entry.plan for entry in self.entries]
