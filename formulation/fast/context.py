"""What every step of the fast method needs to know of the instance."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.routes.table import RouteTable
from lrpcc.problem.constants import TOLERANCE


class Depots(NamedTuple):
    """The plans that use only `allowed` depots, and pay at least for the `paid` ones."""

    paid: np.ndarray
    allowed: np.ndarray

    @property
    def undecided(self) -> np.ndarray:
        return self.allowed & ~self.paid


class Context:
    """The route table, with the limits and the scales that follow from it."""

    def __init__(self, table: RouteTable) -> None:
        network = table.scorer.network
        depots, clients = np.split(network.nodes, [network.depot_count])
        self.table = table
        self.fees = depots["fee"].copy()
        self.always_open = depots["always_open"].copy()
        self.totals = np.array([clients["delivery"].sum(), clients["pickup"].sum()])
        # Deliveries, then pickups, by depot. No depot ever needs more than the total.
        self.capacities = np.minimum(depots["capacity"], self.totals[:, None]) + TOLERANCE
        self.counts = network.vehicles["count"].astype(float)

        sizes = table.sets["size"]
        dearest, worst = (
            (np.maximum.reduceat(table.routes[field], table.sets["first"]) / sizes).max()
            if len(table)
            else 0.0
            for field in ("cost", "damage")
        )
        # Above any plan's, as no client's share of a route passes the largest share.
        self.cost_ceiling = 1.01 * float(self.fees.sum() + len(clients) * dearest) + 1
        self.damage_ceiling = 1.01 * float(len(clients) * worst)

    def has_room(self, depots: Depots) -> bool:
        capacity = self.capacities[:, depots.allowed].sum(axis=1)
        return bool(depots.allowed.any() and (capacity >= self.totals).all())

    def score(self, routes: np.ndarray) -> tuple[float, float]:
        """The cost and damage of a plan, with the fees of the depots that it really opens."""
        chosen = self.table.routes[routes]
        opened = self.always_open.copy()
        opened[chosen["depot"]] = True
        return float(self.fees[opened].sum() + chosen["cost"].sum()), float(chosen["damage"].sum())
