"""An LP over arcs that every plan satisfies, with arcs priced in as they are needed.

each client is entered once and left once;  a depot gets back what it sends out;
enough routes leave for the total load;  enough depots open for it;
no arc leaves or enters a closed depot.
"""

import math
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from lrpcc.formulation.highs import Columns, add_columns, new_highs, run_within
from lrpcc.formulation.weak.charges import charges_of
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.control import Control
from lrpcc.problem.network import Network

_ARCS_PER_ROUND = 3  # out of each node, and into each
_MOST_LINKS = 20_000  # past this many client-depot pairs, the last rule is dropped
_UNSERVED_PRICE = 1e3  # times the dearest arc
_ROUNDING = 1e-12


class Line(NamedTuple):
    """Every plan has cost + weight·damage ≥ bound. `damage` is that of the LP's solution."""

    weight: float
    bound: float
    damage: float


class ArcLP:
    """Rows: leaving each node and entering it (for a depot, their difference), then the rest."""

    def __init__(self, network: Network) -> None:
        self.charges = charges_of(network)
        self._depots, self._nodes = network.depot_count, len(network.nodes)
        depots, clients = np.split(network.nodes, [self._depots])
        self._fees, self._always_open = depots["fee"], depots["always_open"].astype(float)
        load = max(clients["delivery"].sum(), clients["pickup"].sum())
        self._capacities = (np.minimum(depots["capacity"], load) + 2 * TOLERANCE) / max(load, 1)
        payload = network.vehicles["payload"].max() + 2 * TOLERANCE
        needed = load / max(load, 1)
        fewest_depots = 1 + np.searchsorted(np.sort(self._capacities)[::-1].cumsum(), needed)
        pairs = self._depots * len(clients)
        self._links = 2 * pairs if pairs <= _MOST_LINKS else 0
        visits = np.tile(np.arange(self._nodes) >= self._depots, 2).astype(float)
        least = [max(1, math.ceil(load / payload)), needed, fewest_depots]
        self._lower = np.concatenate((visits, least, np.zeros(self._links)))
        self._upper = np.concatenate((visits, np.full(3 + self._links, np.inf)))
        self._routes_row = 2 * self._nodes
        self._arcs = np.empty(0, np.int64)  # flat indices, kept from one weight to the next

    def line(self, weight: float, control: Control) -> Line:
        """The best bound found in the time. Any duals give one, so it is valid if cut short."""
        values = self.charges.cost + weight * self.charges.damage
        scale = float(values[np.isfinite(values)].max(initial=1))
        highs = self._start(scale)
        best, entering = 0.0, self._arcs
        self._arcs, duals = np.empty(0, np.int64), np.zeros(len(self._lower))
        while True:
            self._add(highs, self._arc_columns(entering), values.flat[entering] / scale)
            self._arcs = np.append(self._arcs, entering)
            if run_within(highs, control) != highspy.HighsModelStatus.kOptimal:
                return Line(weight, best, math.nan)
            duals = scale * np.array(highs.getSolution().row_dual)
            duals[self._routes_row :] = np.maximum(duals[self._routes_row :], 0)
            reduced = self._reduced(values, duals)
            best = max(best, self._dual_bound(duals, reduced))
            reduced.flat[self._arcs] = 0
            entering = self._most_negative(reduced, -1e-7 * scale)
            if not len(entering):
                break
        shares = np.array(highs.getSolution().col_value)[-len(self._arcs) or None :]
        damage = shares @ self.charges.damage.flat[self._arcs] if len(self._arcs) else math.nan
        return Line(weight, best, float(damage))

    def _start(self, scale: float) -> Any:
        highs = new_highs(self._lower, self._upper, presolve="off")
        unserved = sparse.eye_array(len(self._lower), self._routes_row + 3, format="csc")
        self._add(highs, unserved, np.full(unserved.shape[1], _UNSERVED_PRICE), upper=np.inf)
        self._add(highs, self._depot_columns(), self._fees / scale, self._always_open, 1.0)
        return highs

    def _depot_columns(self) -> Any:
        links = np.tile(
            np.repeat(np.eye(self._depots), self._links // self._depots // 2, 0), (2, 1)
        )
        above = sparse.csc_array((self._routes_row + 1, self._depots))
        rest = sparse.csc_array(np.vstack((self._capacities, np.ones(self._depots), links)))
        return sparse.vstack((above, rest), format="csc")

    def _arc_columns(self, arcs: np.ndarray) -> Any:
        tails, heads = np.divmod(arcs, self._nodes)
        leaves, returns = tails < self._depots, heads < self._depots
        clients, first_link = self._nodes - self._depots, self._routes_row + 3
        everyone, has_links = np.ones(len(arcs), bool), bool(self._links)
        entries = [
            (everyone, tails, 1),
            (~returns, self._nodes + heads, 1),
            (returns, heads, -1),
            (leaves, np.full(len(arcs), self._routes_row), 1),
            (leaves & has_links, first_link + tails * clients + heads - self._depots, -1),
            (
                returns & has_links,
                first_link + self._links // 2 + heads * clients + tails - self._depots,
                -1,
            ),
        ]
        values = np.concatenate([np.full(has.sum(), float(value)) for has, _, value in entries])
        rows = np.concatenate([row[has] for has, row, _ in entries])
        columns = np.concatenate([np.flatnonzero(has) for has, _, _ in entries])
        return sparse.csc_array((values, (rows, columns)), shape=(len(self._lower), len(arcs)))

    def _reduced(self, values: np.ndarray, duals: np.ndarray) -> np.ndarray:
        depots = self._depots
        leaving, entering = duals[: self._routes_row].reshape(2, -1)
        reduced = values - leaving[:, None] - np.append(-leaving[:depots], entering[depots:])
        reduced[:depots] -= duals[self._routes_row]
        if self._links:
            outward, homeward = duals[-self._links :].reshape(2, depots, -1)
            reduced[:depots, depots:] += outward
            reduced[depots:, :depots] += homeward.T
        return reduced

    def _dual_bound(self, duals: np.ndarray, reduced: np.ndarray) -> float:
        """Each client is entered once, and is the last of at most one route."""
        net_fees = self._fees - self._depot_columns().T @ duals
        terms = np.concatenate(
            (
                duals * self._lower,
                np.where(self._always_open, net_fees, np.minimum(net_fees, 0)),
                np.minimum(reduced[:, self._depots :].min(axis=0), 0),
                np.minimum(reduced[self._depots :, : self._depots].min(axis=1), 0),
            )
        )
        return float(terms.sum() - _ROUNDING * np.abs(terms).sum())

    def _most_negative(self, reduced: np.ndarray, below: float) -> np.ndarray:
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
        add_columns(highs, Columns(costs, *bounds, matrix.indptr[:-1], matrix.indices, matrix.data))
