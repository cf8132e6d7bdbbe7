"""The LP of the route model over the routes priced in so far."""

from typing import Any

import highspy
import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.pricing import Duals
from lrpcc.formulation.highs import Columns, add_columns, new_highs, row_duals

LP_TOLERANCE = 1e-9

_UNSERVED_PRICE = 10  # times the ceiling; it keeps every LP feasible
_PRIMAL_SIMPLEX = 4


class Master:
    """Rows: clients, deliveries by depot, pickups by depot, then vehicle types.

    Columns: leaving each client unserved, opening each depot, then routes. The objective and the
    capacities are scaled to about 1, whatever the units.
    """

    def __init__(self, context: Context, depots: Depots, weight: float) -> None:
        self.context, self.weight = context, weight
        self._clients, self._depots = context.table.client_count, len(context.fees)
        self.scale = (context.cost_ceiling + weight * context.damage_ceiling) / self._clients
        self._unit = max(1.0, float(context.totals.max()) / self._clients)
        self.routes = np.empty(0, np.int32)
        ones = np.ones(self._clients)
        upper = np.concatenate((ones, np.zeros(2 * self._depots), context.counts))
        lower = np.concatenate((ones, np.full(len(upper) - self._clients, -np.inf)))
        self._rows = len(upper)
        self._highs: Any = new_highs(
            lower, upper, presolve="off", dual_feasibility_tolerance=LP_TOLERANCE
        )
        self._add_fixed_columns(depots)

    def add_routes(self, numbers: np.ndarray) -> None:
        table, places = self.context.table, np.arange(len(numbers))
        routes, loads = table.routes.take(numbers), table.sets.take(table.set_of[numbers])
        depot_rows = self._clients + routes["depot"].astype(int)
        fleet_rows = self._clients + 2 * self._depots + routes["vehicle"].astype(int)
        matrix = np.zeros((len(numbers), self._rows))
        matrix[:, : self._clients] = table.visits(numbers)
        matrix[places, depot_rows] = loads["deliveries"] / self._unit
        matrix[places, depot_rows + self._depots] = loads["pickups"] / self._unit
        matrix[places, fleet_rows] = 1
        values = (routes["cost"] + self.weight * routes["damage"]) / self.scale
        self._add(matrix, values, np.zeros(len(numbers)), np.full(len(numbers), np.inf))
        self.routes = np.concatenate((self.routes, numbers))

    def solve(self) -> Duals:
        """The duals. If HiGHS fails they are 0, which is weak but still valid."""
        self._highs.run()
        # New columns leave the basis feasible, which suits the primal simplex.
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        duals = np.zeros(self._rows)
        if self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            duals = self.scale * row_duals(self._highs)
        tolls = np.maximum(-duals, 0)
        delivery, pickup = tolls[self._clients :][: 2 * self._depots].reshape(2, -1) / self._unit
        vehicle = tolls[self._clients + 2 * self._depots :]
        return Duals(self.weight, duals[: self._clients], delivery, pickup, vehicle)

    def solution(self) -> tuple[np.ndarray, np.ndarray]:
        """The routes in use, and their shares."""
        shares = np.array(self._highs.getSolution().col_value)[self._clients + self._depots :]
        used = np.flatnonzero(shares > LP_TOLERANCE)
        return self.routes[used], shares[used]

    def _add_fixed_columns(self, depots: Depots) -> None:
        unserved = np.eye(self._clients, self._rows)
        prices = np.full(self._clients, float(_UNSERVED_PRICE * self._clients))
        self._add(unserved, prices, np.zeros(self._clients), np.full(self._clients, np.inf))
        opening = np.zeros((self._depots, self._rows))
        capacities = np.hstack([np.diag(row) for row in self.context.capacities])
        opening[:, self._clients : self._clients + 2 * self._depots] = -capacities / self._unit
        fees = self.context.fees / self.scale
        self._add(opening, fees, depots.paid.astype(float), depots.allowed.astype(float))

    def _add(
        self, matrix: np.ndarray, costs: np.ndarray, lower: np.ndarray, upper: np.ndarray
    ) -> None:
        entries = np.flatnonzero(matrix != 0)
        columns, rows = np.divmod(entries, matrix.shape[1])
        starts = np.searchsorted(columns, np.arange(len(matrix)))
        add_columns(self._highs, Columns(costs, lower, upper, starts, rows, matrix.flat[entries]))
