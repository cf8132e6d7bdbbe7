"""The duals of the route model's LP, and the reduced costs and the bound that they give."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.cuts import Cuts
from lrpcc.formulation.pricing.duals import StopDuals, price_routes
from lrpcc.formulation.routes.batch import Routes

_ROUNDING = 1e-13  # relative error allowed for in a sum of duals


class Duals(NamedTuple):
    """rc_r = cost_r + weight·damage_r − Σ_{i in r} client_i + Σ_limits dual·coefficient_r

    The duals of limits are never negative, and a client's is at most the value of skipping it.
    """

    weight: float
    client: np.ndarray
    delivery: np.ndarray  # per kg, by depot
    pickup: np.ndarray
    vehicle: np.ndarray  # per route, by type
    cut: np.ndarray
    cuts: Cuts
    side: np.ndarray = np.empty(0)

    def reduced_costs(self, context: Context, routes: Routes) -> np.ndarray:
        reduced = np.empty(len(routes))
        price_routes(self.by_stop(context), routes.scores, routes.stops, reduced)
        return reduced + context.side.coefficients(routes) @ self.side

    def by_stop(self, context: Context) -> StopDuals:
        nodes, depots, cuts = context.network.nodes, len(context.fees), self.cuts
        stop = np.append(np.zeros(depots), self.client) - np.outer(self.delivery, nodes["delivery"])
        stop -= np.outer(self.pickup, nodes["pickup"])
        stop[cuts.links[:, 0], depots + cuts.links[:, 1]] -= self.cut[cuts.link_rows]
        route = self.vehicle + cuts.counted(context) @ self.cut[cuts.count_rows]
        triple, members = self.cut[cuts.triple_rows], np.zeros(len(nodes), np.uint64)
        for bit in np.flatnonzero(triple).tolist():
            members[depots + cuts.triples[bit]] |= np.uint64(1 << bit)
        return StopDuals(
            self.weight, route, stop, triple, members, np.append([0] * depots, context.classes)
        )

    def bound(self, context: Context, depots: Depots) -> float:
        """Σ client − Σ dual·limit + Σ_k y_k·(fee − what opening k is worth), with the best y."""
        worth = self.delivery * context.capacities[0] + self.pickup * context.capacities[1]
        np.add.at(worth, self.cuts.links[:, 0], self.cut[self.cuts.link_rows])
        net_fees = context.fees - worth + context.side.depots @ self.side
        opened = depots.paid | (depots.allowed & (net_fees < 0))
        limits = np.append(self.vehicle * context.counts, self.cut * self.cuts.limits)
        sides = self.side * context.side.limits
        terms = np.concatenate((self.client, -limits, -sides, net_fees[opened]))
        # Terms of both signs may cancel within a side row, so its size is that of its coefficients.
        side_sizes = context.client_count + opened @ np.abs(context.side.depots)
        return float(terms.sum() - _ROUNDING * (np.abs(terms).sum() + side_sizes @ self.side))

    def towards(self, other: "Duals", share: float) -> "Duals":
        """This share of the way to other duals. Cuts that only those have are left out."""
        theirs = dict(zip(other.cuts, other.cut.tolist(), strict=True))
        other = other._replace(cut=np.array([theirs.get(cut, 0.0) for cut in self.cuts]))
        names = "client", "delivery", "pickup", "vehicle", "cut", "side"
        return self._replace(
            **{
                name: (1 - share) * getattr(self, name) + share * getattr(other, name)
                for name in names
            }
        )

    def without_idle(self) -> "Duals":
        """The same, without the links and triples whose duals are 0."""
        is_kept = self.cut > 0
        is_kept[self.cuts.count_rows] = True
        return self._replace(cut=self.cut[is_kept], cuts=self.cuts.only(is_kept))
