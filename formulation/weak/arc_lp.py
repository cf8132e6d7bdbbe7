"""An LP over the arcs of both layers that every plan satisfies, with arcs priced in as needed.

each node is left as often as it is entered;  each client is entered once, or skipped;
enough routes leave for the total load;  enough depots open for it;
the idling that the arcs' costs miss is paid;  no arc leaves or enters a closed depot.
"""

import math
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from lrpcc.formulation.weak.charges import charges_of
from lrpcc.formulation.weak.layers import layers_of
from lrpcc.formulation.weak.relaxed import relaxed
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.control import Control
from lrpcc.problem.highs import SparseColumns, add_columns, new_highs, row_duals, run_within
from lrpcc.problem.network import Network
from lrpcc.problem.rules.optional import skips_of

_ARCS_PER_ROUND = 3  # out of each node, and into each
_MOST_LINKS = 20_000  # past this many client-depot pairs, the last rule is dropped
_UNSERVED_PRICE = 1e3  # times the dearest arc
_ROUNDING = 1e-12


class WeightedBound(NamedTuple):
    """Every plan has cost + weight·damage ≥ bound. `damage` is that of the LP's solution."""

    weight: float
    bound: float
    damage: float


class ArcLP:
    """Rows: one for each node, one for each client, four single ones, then the links."""

    def __init__(self, network: Network) -> None:
        self._skips, layers = skips_of(network), layers_of(relaxed(network))
        self.charges = charges_of(layers)
        self._depots, self._nodes = network.depot_count, len(layers.origin)
        self._client_of = layers.origin - self._depots  # by node; negative at a depot
        depots, clients = np.split(network.nodes, [self._depots])
        self._clients = len(clients)
        self._fees, self._always_open = depots["fee"], depots["always_open"].astype(float)
        required = clients[~self._skips.is_optional]
        load, one = max(required["delivery"].sum(), required["pickup"].sum()), min(len(required), 1)
        self._capacities = (np.minimum(depots["capacity"], load) + 2 * TOLERANCE) / max(load, 1)
        payload = network.vehicles["payload"].max() + 2 * TOLERANCE
        needed = load / max(load, 1)
        fewest_depots = one + np.searchsorted(np.sort(self._capacities)[::-1].cumsum(), needed)
        pairs = self._depots * self._clients
        self._links = 2 * pairs if pairs <= _MOST_LINKS else 0
        visits = np.append(np.zeros(self._nodes), np.ones(self._clients))
        least = [max(one, math.ceil(load / payload)), 0, needed, fewest_depots]
        self._lower = np.concatenate((visits, least, np.zeros(self._links)))
        self._upper = np.concatenate((visits, np.full(len(least) + self._links, np.inf)))
        self._routes_row, self._idling_row = len(visits), len(visits) + 1
        self._first_link = len(visits) + len(least)
        self._opening = self._depot_columns()
        self._arcs = self._first_arcs()  # flat indices, kept from one weight to the next

    def line(self, weight: float, control: Control) -> WeightedBound:
        """The best bound found in the time. Any duals give one, so it is valid if cut short."""
        values = self.charges.cost + weight * self.charges.damage
        scale = float(values[np.isfinite(values)].max(initial=1))
        skipping = self._skips.values(weight)
        highs = self._start(scale, skipping)
        best = self._dual_bound(np.zeros(len(self._lower)), values, skipping)
        entering, self._arcs = self._arcs, np.empty(0, np.int64)
        while True:
            self._add(highs, self._arc_columns(entering, scale), values.flat[entering] / scale)
            self._arcs = np.append(self._arcs, entering)
            if run_within(highs, control) != highspy.HighsModelStatus.kOptimal:
                return WeightedBound(weight, best, math.nan)
            duals = scale * row_duals(highs)
            duals[self._routes_row :] = np.maximum(duals[self._routes_row :], 0)
            duals[self._idling_row] = min(duals[self._idling_row] / scale, 1)
            reduced = self._reduced(values, duals)
            best = max(best, self._dual_bound(duals, reduced, skipping))
            reduced.flat[self._arcs] = 0
            entering = self._lowest(reduced, -1e-7 * scale)
            if not len(entering):
                break
        shares = np.array(highs.getSolution().col_value)
        damage = shares[len(shares) - len(self._arcs) :] @ self.charges.damage.flat[self._arcs]
        damage += shares[self._nodes : self._routes_row] @ self._skips.damages
        return WeightedBound(weight, best, float(damage))

    def _first_arcs(self) -> np.ndarray:
        """The cheapest arcs, and a way out and home for each node, so that all can be served."""
        cost, nodes = self.charges.cost, np.arange(self._nodes)
        outward = cost[: self._depots].argmin(axis=0) * self._nodes + nodes
        homeward = nodes * self._nodes + cost[:, : self._depots].argmin(axis=1)
        arcs = np.union1d(self._lowest(cost, np.inf), np.append(outward, homeward))
        return arcs[np.isfinite(cost.flat[arcs])]

    def _start(self, scale: float, skipping: np.ndarray) -> Any:
        highs = new_highs(self._lower, self._upper, presolve="off")
        slack = sparse.eye_array(len(self._lower), self._first_link, format="csc")
        prices = np.full(self._first_link, _UNSERVED_PRICE)
        prices[self._nodes : self._routes_row] = np.minimum(_UNSERVED_PRICE, skipping / scale)
        prices[self._idling_row] = 1  # this slack is the cost of idling itself
        self._add(highs, slack, prices)
        self._add(highs, self._opening, self._fees / scale, self._always_open, 1.0)
        return highs

    def _depot_columns(self) -> Any:
        links = np.tile(
            np.repeat(np.eye(self._depots), self._links // self._depots // 2, 0), (2, 1)
        )
        above = sparse.csc_array((self._idling_row + 1, self._depots))
        rest = sparse.csc_array(np.vstack((self._capacities, np.ones(self._depots), links)))
        return sparse.vstack((above, rest), format="csc")

    def _arc_columns(self, arcs: np.ndarray, scale: float) -> Any:
        tails, heads = np.divmod(arcs, self._nodes)
        leaves, returns = tails < self._depots, heads < self._depots
        everyone, has_links = np.ones(len(arcs), bool), bool(self._links)
        outward = self._first_link + tails * self._clients + self._client_of[heads]
        homeward = self._first_link + heads * self._clients + self._client_of[tails]
        entries = [  # which arcs, their row, and their value in it
            (everyone, tails, 1),
            (everyone, heads, -1),
            (~returns, self._nodes + self._client_of[heads], 1),
            (leaves, self._routes_row, 1),
            (everyone, self._idling_row, -self.charges.idling.flat[arcs] / scale),
            (leaves & has_links, outward, -1),
            (returns & has_links, homeward + self._links // 2, -1),
        ]
        rows, columns, values = np.hstack(
            [
                np.array(np.broadcast_arrays(row, np.arange(len(arcs)), value), float)[:, has]
                for has, row, value in entries
            ]
        )
        places = rows.astype(int), columns.astype(int)
        return sparse.csc_array((values, places), shape=(len(self._lower), len(arcs)))

    def _reduced(self, values: np.ndarray, duals: np.ndarray) -> np.ndarray:
        depots, clients = self._depots, self._client_of[self._depots :]
        balance = duals[: self._nodes]
        reduced = values + duals[self._idling_row] * self.charges.idling
        reduced += balance - balance[:, None]
        reduced[:, depots:] -= duals[self._nodes + clients]
        reduced[:depots] -= duals[self._routes_row]
        if self._links:
            outward, homeward = duals[self._first_link :].reshape(2, depots, -1)[:, :, clients]
            reduced[:depots, depots:] += outward
            reduced[depots:, :depots] += homeward.T
        return reduced

    def _dual_bound(self, duals: np.ndarray, reduced: np.ndarray, skipping: np.ndarray) -> float:
        """Each client is entered once or skipped, and is the last of at most one route."""
        depots, clients = self._depots, self._client_of[self._depots :]
        entering = skipping - duals[self._nodes : self._routes_row]
        returning = np.zeros(self._clients)
        np.minimum.at(entering, clients, reduced[:, depots:].min(axis=0))
        np.minimum.at(returning, clients, reduced[depots:, :depots].min(axis=1))
        net_fees = self._fees - self._opening.T @ duals
        fees = np.where(self._always_open, net_fees, np.minimum(net_fees, 0))
        terms = np.concatenate((duals * self._lower, fees, entering, returning))
        return float(terms.sum() - _ROUNDING * np.abs(terms).sum())

    def _lowest(self, reduced: np.ndarray, below: float) -> np.ndarray:
        count, nodes = min(_ARCS_PER_ROUND, self._nodes - 1), np.arange(self._nodes)[:, None]
        heads = np.argpartition(reduced, count, axis=1)[:, :count]
        tails = np.argpartition(reduced.T, count, axis=1)[:, :count]
        arcs = np.union1d(nodes * self._nodes + heads, tails * self._nodes + nodes)
        return arcs[reduced.flat[arcs] < below]

    @staticmethod
    def _add(
        highs: Any, matrix: Any, costs: np.ndarray, lower: Any = 0.0, upper: float = np.inf
    ) -> None:
        bounds = np.zeros(len(costs)) + lower, np.full(len(costs), upper)
        add_columns(
            highs, SparseColumns(costs, *bounds, matrix.indptr[:-1], matrix.indices, matrix.data)
        )
