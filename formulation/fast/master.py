"""The LP of the route model over the routes priced in so far."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.cuts import Cut, Cuts
from lrpcc.formulation.fast.duals import Duals
from lrpcc.formulation.routes.batch import Routes
from lrpcc.problem.control import Control
from lrpcc.problem.highs import SparseColumns, add_columns, new_highs, row_duals, run_within

LP_TOLERANCE = 1e-9

_UNSERVED_PRICE = 10  # times the ceiling; it keeps every LP feasible
_STEPS_PER_ROW = 30
_SLOW_ROWS = 200  # from here, a solve must watch the clock
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4


class Solution(NamedTuple):
    routes: Routes  # those in use
    shares: np.ndarray
    opened: np.ndarray  # by depot
    damage: float


class Master:
    """Rows: clients, deliveries by depot, pickups by depot, vehicle types, side rows, then cuts.

    Columns: leaving each client unserved, breaking each side row and count, opening each depot,
    skipping each client that a side row names, then routes. The objective and the capacities are
    scaled to about 1, whatever the units.
    """

    def __init__(
        self, context: Context, depots: Depots, weight: float, cuts: Cuts | None = None
    ) -> None:
        self.context, self.weight, self.cuts = context, weight, cuts or Cuts()
        self._clients, self._depots = context.client_count, len(context.fees)
        self.scale = (context.cost_ceiling + weight * context.damage_ceiling) / self._clients
        self._unit = max(1.0, float(context.totals.max()) / self._clients)
        self.routes = Routes.joined([])
        ones = np.ones(self._clients)
        limits = np.zeros(2 * self._depots), context.counts, context.side.limits, self.cuts.limits
        upper = np.concatenate((ones, *limits))
        lower = np.concatenate((ones, np.full(len(upper) - self._clients, -np.inf)))
        self._first_cut = len(upper) - len(self.cuts)
        self._side_rows = slice(self._first_cut - len(context.side), self._first_cut)
        self._named_skips = np.flatnonzero(context.side.skips.any(axis=1))
        first_depot = self._clients + len(context.side) + len(self.cuts.counts)
        self._depot_columns = slice(first_depot, first_depot + self._depots)
        self._first_route = self._depot_columns.stop + len(self._named_skips)
        self._highs: Any = new_highs(
            lower, upper, presolve="off", dual_feasibility_tolerance=LP_TOLERANCE
        )
        self._add_fixed_columns(depots)

    @property
    def _rows(self) -> int:
        return self._first_cut + len(self.cuts)

    def add_routes(self, routes: Routes) -> None:
        scores, places = routes.scores, np.arange(len(routes))
        depot_rows = self._clients + scores["depot"].astype(int)
        fleet_rows = self._clients + 2 * self._depots + scores["vehicle"].astype(int)
        matrix = np.zeros((len(routes), self._rows))
        matrix[:, : self._clients] = visits = routes.visits(self.context.network)
        matrix[places, depot_rows] = scores["deliveries"] / self._unit
        matrix[places, depot_rows + self._depots] = scores["pickups"] / self._unit
        matrix[places, fleet_rows] = 1
        matrix[:, self._side_rows] = self.context.side.coefficients(routes)
        if len(self.cuts):
            matrix[:, self._first_cut :] = self.cuts.coefficients(self.context, routes, visits)
        values = (scores["cost"] + self.weight * scores["damage"]) / self.scale
        self._add(matrix, values, np.zeros(len(routes)), np.full(len(routes), np.inf))
        self.routes = Routes.joined([self.routes, routes])

    def drop_routes(self, is_dropped: np.ndarray) -> None:
        columns = (self._first_route + np.flatnonzero(is_dropped)).astype(np.int32)
        self._highs.deleteCols(len(columns), columns)
        self.routes = self.routes.only(~is_dropped)

    def add_cuts(self, new: Sequence[Cut]) -> None:
        """Links and triples; counts come with the branch."""
        cuts, visits = Cuts(new), self.routes.visits(self.context.network)
        fixed = np.zeros((len(cuts), self._first_route), np.int8)
        fixed[:, self._depot_columns] = self._link_entries(cuts).T
        matrix = np.hstack((fixed, cuts.coefficients(self.context, self.routes, visits).T))
        starts, columns, values = _sparse(matrix)
        lower = np.full(len(cuts), -np.inf)
        self._highs.addRows(len(cuts), lower, cuts.limits, len(values), starts, columns, values)
        self._highs.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)
        self.cuts = Cuts((*self.cuts, *cuts))

    def drop_cuts(self, is_dropped: np.ndarray) -> None:
        rows = (self._first_cut + np.flatnonzero(is_dropped)).astype(np.int32)
        self._highs.deleteRows(len(rows), rows)
        self.cuts = self.cuts.only(~is_dropped)

    def solve(self, control: Control) -> Duals:
        """The duals. If HiGHS fails they are 0, which is weak but still valid."""
        is_solved = self._run(control)
        if not is_solved and not control.expired():
            self._highs.clearSolver()
            self._highs.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)
            is_solved = self._run(control)
        # New columns leave the basis feasible, which suits the primal simplex.
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        return self._duals(self.scale * row_duals(self._highs)) if is_solved else self.no_duals()

    def _run(self, control: Control) -> bool:
        """These LPs are degenerate, and the primal simplex can stall on one for ever."""
        self._highs.setOptionValue("simplex_iteration_limit", _STEPS_PER_ROW * self._rows)
        if self._rows < _SLOW_ROWS:
            self._highs.run()
        else:
            run_within(self._highs, control)
        return bool(self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def no_duals(self) -> Duals:
        return self._duals(np.zeros(self._rows))

    def _duals(self, duals: np.ndarray) -> Duals:
        limits = np.maximum(-duals, 0)
        delivery, pickup = limits[self._clients :][: 2 * self._depots].reshape(2, -1) / self._unit
        vehicle = limits[self._clients + 2 * self._depots : self._side_rows.start]
        side, cut = limits[self._side_rows], limits[self._first_cut :]
        client = np.minimum(duals[: self._clients], self.context.skip_values(self.weight, side))
        return Duals(self.weight, client, delivery, pickup, vehicle, cut, self.cuts, side)

    def solution(self) -> Solution:
        values = np.array(self._highs.getSolution().col_value)
        values = np.resize(values, self._first_route + len(self.routes))  # it is empty on a failure
        shares = values[self._first_route :]
        used = np.flatnonzero(shares > LP_TOLERANCE)
        opened, unserved = values[self._depot_columns], values[: self._clients]
        unserved[self._named_skips] += values[self._depot_columns.stop : self._first_route]
        routes, shares = self.routes.take(used), shares[used]
        lost = unserved @ self.context.skips.damages
        return Solution(routes, shares, opened, float(shares @ routes.scores["damage"] + lost))

    def _add_fixed_columns(self, depots: Depots) -> None:
        rows = np.r_[: self._clients, self._side_rows, self._first_cut + self.cuts.count_rows]
        broken = np.zeros((len(rows), self._rows))
        broken[np.arange(len(rows)), rows] = np.where(rows < self._clients, 1, -1)
        prices = np.full(len(rows), float(_UNSERVED_PRICE * self._clients))
        skipping, named = self.context.skips.values(self.weight) / self.scale, self._named_skips
        unnamed = np.setdiff1d(np.arange(self._clients), named, assume_unique=True)
        prices[unnamed] = np.minimum(prices[unnamed], skipping[unnamed])
        self._add(broken, prices, np.zeros(len(rows)), np.full(len(rows), np.inf))
        opening = np.zeros((self._depots, self._rows))
        capacities = np.hstack([np.diag(row) for row in self.context.capacities])
        opening[:, self._clients : self._clients + 2 * self._depots] = -capacities / self._unit
        opening[:, self._side_rows] = self.context.side.depots
        opening[:, self._first_cut :] = self._link_entries(self.cuts)
        fees = self.context.fees / self.scale
        self._add(opening, fees, depots.paid.astype(float), depots.allowed.astype(float))
        if len(named):
            skips = np.eye(self._clients, self._rows)[named]
            skips[:, self._side_rows] = self.context.side.skips[named]
            self._add(skips, skipping[named], np.zeros(len(named)), np.full(len(named), np.inf))

    def _link_entries(self, cuts: Cuts) -> np.ndarray:
        entries = np.zeros((self._depots, len(cuts)))
        entries[cuts.links[:, 0], cuts.link_rows] = -1
        return entries

    def _add(
        self, matrix: np.ndarray, costs: np.ndarray, lower: np.ndarray, upper: np.ndarray
    ) -> None:
        add_columns(self._highs, SparseColumns(costs, lower, upper, *_sparse(matrix)))


def _sparse(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where each row of the matrix starts; and the entries' places in their rows, and values."""
    entries = np.flatnonzero(matrix != 0)
    lines, places = np.divmod(entries, matrix.shape[1])
    starts = np.searchsorted(lines, np.arange(len(matrix)))
    return starts.astype(np.int32), places.astype(np.int32), matrix.flat[entries].astype(float)
