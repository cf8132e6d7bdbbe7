"""Makes a source of routes for a model with added rows: only the routes and rows that matter."""

import numpy as np
from scipy.sparse import csr_array

from lrpcc.formulation.added_rows import AddedRows
from lrpcc.formulation.errors import NeedsMilp
from lrpcc.formulation.fast.listed import ListedRoutes
from lrpcc.formulation.fast.side_rows import SideRows
from lrpcc.formulation.routes.scoring import ROUTE_DOMINANCE
from lrpcc.formulation.routes.table import RouteTable

_MOST_ROWS = 500  # the tree keeps a dense inverse
_MOST_ENTRIES = 2**25
_WIDEST_DEPOT_RANGE = 1e6  # times a row's unit, which keeps big-M terms within what HiGHS takes


def presolved(added: AddedRows) -> ListedRoutes:
    """Raises `NeedsMilp` if too many rows are left."""
    table, limits = added.table, added.limits
    is_allowed = ~_are_banned(added.matrix, limits)[: len(table)]
    others = np.ones(added.matrix.shape[1] - len(table), bool)
    matrix = added.matrix[:, np.flatnonzero(np.append(is_allowed, others))]
    table = table.only(is_allowed)
    binding = np.flatnonzero(matrix.maximum(0).sum(axis=1) > limits)
    most = min(_MOST_ROWS, _MOST_ENTRIES // matrix.shape[1])
    if len(binding) > most:
        raise NeedsMilp(f"{len(binding):,} inequalities were added, and at most {most} are taken")
    columns, limits = _with_depots_in_use(table, matrix[binding].toarray().T, limits[binding])
    first_depot = len(table) + table.client_count
    units = _units(*np.split(np.abs(columns), [first_depot]))
    routes, skips, depots = np.split(columns / units, (len(table), first_depot))
    is_needed = ~_are_dominated(table, routes)
    table, routes = table.only(is_needed), routes[is_needed]
    # Each client brings at most one route or one skip.
    least = np.minimum(skips, routes.min(axis=0, initial=0)).sum(axis=0)
    return ListedRoutes(table, SideRows(routes, skips, depots, limits / units, least, added.admits))


def _units(sizes: np.ndarray, depot_sizes: np.ndarray) -> np.ndarray:
    """For each row a power of two, which divides exactly, near its largest coefficient."""
    largest, of_depots = sizes.max(axis=0), depot_sizes.max(axis=0)
    largest = np.maximum(largest, of_depots / np.where(largest > 0, _WIDEST_DEPOT_RANGE, 1))
    return 2 ** np.ceil(np.log2(np.where(largest > 0, largest, 1)))


def _are_banned(matrix: csr_array, limits: np.ndarray) -> np.ndarray:
    """By column, whether it breaks a row even beside all of that row's negative terms."""
    entries, is_banned = matrix.tocoo(), np.zeros(matrix.shape[1], bool)
    room = limits - matrix.minimum(0).sum(axis=1)
    is_banned[entries.col[entries.data > np.maximum(room[entries.row], 0)]] = True
    return is_banned


def _with_depots_in_use(
    table: RouteTable, columns: np.ndarray, limits: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """y_k ≤ Σ_{r from k} x_r, where a row would gain by a depot that is paid for but idle."""
    network, first_depot = table.scorer.network, len(table) + table.client_count
    is_optional = ~network.nodes["always_open"][: network.depot_count]
    depots = np.flatnonzero(is_optional & (columns[first_depot:] < 0).any(axis=1))
    in_use = np.zeros((len(columns), len(depots)))
    in_use[: len(table)] -= table.routes["depot"][:, None] == depots
    in_use[first_depot + depots, np.arange(len(depots))] = 1
    return np.hstack((columns, in_use)), np.append(limits, np.zeros(len(depots)))


def _are_dominated(table: RouteTable, coefficients: np.ndarray) -> np.ndarray:
    """Whether a route that is alike in every row, ours and the user's, is no worse."""
    network, routes = table.scorer.network, table.routes
    if not len(table) or not ROUTE_DOMINANCE.holds_for(network):
        return np.zeros(len(table), bool)
    is_counted = network.vehicles["count"] < table.client_count
    types = np.where(is_counted[routes["vehicle"]], routes["vehicle"], -1)
    keys = np.vstack((coefficients.T, types, routes["depot"], table.set_of))
    order = np.lexsort((routes["damage"], routes["cost"], *keys))
    groups = np.append(0, np.diff(keys[:, order]).any(axis=0).cumsum())
    # Each group ranks below all before it, so one running minimum serves them all.
    ranks = np.unique(routes["damage"][order], return_inverse=True)[1] - groups * len(table)
    is_dominated = np.zeros(len(table), bool)
    is_dominated[order[1:]] = ranks[1:] >= np.minimum.accumulate(ranks)[:-1]
    return is_dominated
