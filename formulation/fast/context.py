"""What every step of the fast method needs to know of the instance."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.side_rows import SideRows
from lrpcc.formulation.routes.batch import Routes
from lrpcc.formulation.routes.classes import cargo_classes
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.scorer import Scorer


class Depots(NamedTuple):
    """The plans that use only `allowed` depots, and pay at least for the `paid` ones."""

    paid: np.ndarray
    allowed: np.ndarray

    @property
    def undecided(self) -> np.ndarray:
        return self.allowed & ~self.paid


class Context:
    """The limits that tie routes together, and the scales of the objectives.

    `ceilings` are a cost and a damage that the routes of no plan pass in total.
    """

    def __init__(
        self, scorer: Scorer, ceilings: tuple[float, float], side: SideRows | None = None
    ) -> None:
        self.scorer, self.network = scorer, scorer.network
        depots, clients = np.split(self.network.nodes, [self.network.depot_count])
        self.client_count = len(clients)
        self.classes = cargo_classes(self.network)
        self.fees = depots["fee"].copy()
        self.always_open = depots["always_open"].copy()
        self.totals = np.array([clients["delivery"].sum(), clients["pickup"].sum()])
        self.skips = scorer.skips
        required = clients[~self.skips.is_optional]
        self._required_loads = np.array([required["delivery"].sum(), required["pickup"].sum()])
        self._may_skip = len(required) < len(clients)
        self.side = SideRows.none(len(clients), len(depots)) if side is None else side
        # Deliveries, then pickups, by depot. No depot ever needs more than the total.
        self.capacities = np.minimum(depots["capacity"], self.totals[:, None]) + TOLERANCE
        self.counts = self.network.vehicles["count"].astype(float)
        skip_costs = self.skips.costs[self.skips.is_optional].sum()
        self.cost_ceiling = 1.01 * float(self.fees.sum() + skip_costs + ceilings[0]) + 1
        self.damage_ceiling = 1.01 * float(self.skips.damages.sum() + ceilings[1])

    def skip_values(self, weight: float, side_duals: np.ndarray) -> np.ndarray:
        """By client, the cost + weight·damage of leaving it out, and what the side rows charge."""
        return self.skips.values(weight) + self.side.skips @ side_duals

    def has_room(self, depots: Depots) -> bool:
        """Whether a plan with any route could use these depots."""
        capacity = self.capacities[:, depots.allowed].sum(axis=1)
        return bool(
            depots.allowed.any()
            and (capacity >= self._required_loads).all()
            and (self.side.room(depots.paid, depots.undecided) >= self.side.least).all()
        )

    def score(self, routes: Routes) -> tuple[float, float]:
        """The cost and damage of a plan, with the fees of the depots that it really opens."""
        chosen, opened = routes.scores, self.always_open.copy()
        opened[chosen["depot"]] = True
        cost, damage = self.fees[opened].sum() + chosen["cost"].sum(), chosen["damage"].sum()
        if self._may_skip:
            is_skipped = ~routes.visits(self.network).any(axis=0)
            cost += self.skips.costs[is_skipped].sum()
            damage += self.skips.damages[is_skipped].sum()
        return float(cost), float(damage)
