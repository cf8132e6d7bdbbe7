"""The LP of the route model for cost + weight·damage, with routes priced in from the table."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.master import LP_TOLERANCE, Master
from lrpcc.formulation.fast.pricing import Duals, best_routes, reduced_costs
from lrpcc.formulation.routes.table import RouteTable
from lrpcc.problem.control import Control

_COLUMNS_PER_CLIENT = 5  # routes brought in by one round of pricing
_POOL_PER_CLIENT = 60  # routes kept at hand from a pass over the table
_MOST_ROUNDS = 200
_ROUNDING = 1e-13  # relative error allowed for in a sum of duals


class Relaxation(NamedTuple):
    """Every plan of these depots has cost + weight·damage ≥ bound + Σ rc over its routes.

    That holds for any duals, and is checked against the whole table: it does not rest on the LP
    solver. The remaining fields describe the LP's solution, and only guide the work.
    """

    duals: Duals
    bound: float
    cost: float
    damage: float
    routes: np.ndarray
    depot_use: np.ndarray

    @property
    def weight(self) -> float:
        return self.duals.weight


def relax(
    context: Context, depots: Depots, weight: float, near: Relaxation | None, control: Control
) -> Relaxation:
    """Solve the LP, from the routes that a `near` one favours. Cut short, its bound is valid."""
    table = context.table
    master = Master(context, depots, weight)
    pool = np.empty(0, np.int32)
    if near is not None:
        pool, reduced = _pool(table, near.duals, depots)
        used = near.routes[depots.allowed[table.routes["depot"][near.routes]]]
        master.add_routes(np.union1d(_lowest(table, pool, reduced), used))
    for _ in range(_MOST_ROUNDS):
        duals = master.solve()
        entering = _entering(master, pool, reduced_costs(table, duals, pool))
        # A pass over the whole table is dear, so it waits until the pool has nothing to offer.
        if not len(entering):
            pool, reduced = _pool(table, duals, depots)
            entering = _entering(master, pool, reduced)
        if not len(entering) or control.expired():
            break
        master.add_routes(entering)
    if len(entering):
        duals = master.solve()
        _, reduced = _pool(table, duals, depots)
    # Each route has a client, so lowering every client's dual this much leaves no rc below 0.
    duals = duals._replace(client=duals.client + reduced.min(initial=0))
    routes, shares = master.solution()
    bound = _dual_bound(context, depots, duals)
    damage = float(shares @ table.routes["damage"][routes])
    depot_use = np.bincount(table.routes["depot"][routes], shares, len(context.fees))
    return Relaxation(duals, bound, bound - duals.weight * damage, damage, routes, depot_use)


def _pool(table: RouteTable, duals: Duals, depots: Depots) -> tuple[np.ndarray, np.ndarray]:
    return best_routes(table, duals, depots.allowed, _POOL_PER_CLIENT * table.client_count)


def _lowest(table: RouteTable, numbers: np.ndarray, reduced: np.ndarray) -> np.ndarray:
    return numbers[np.argsort(reduced, kind="stable")[: _COLUMNS_PER_CLIENT * table.client_count]]


def _entering(master: Master, numbers: np.ndarray, reduced: np.ndarray) -> np.ndarray:
    """The routes that would improve the LP most."""
    gains = np.flatnonzero(reduced < -LP_TOLERANCE * master.scale)
    lowest = _lowest(master.context.table, numbers[gains], reduced[gains])
    return np.setdiff1d(lowest, master.routes)


def _dual_bound(context: Context, depots: Depots, duals: Duals) -> float:
    """Σ π − Σ tolls·limits + Σ_k y_k·(fee − tolls·capacities), with the best y."""
    tolls = duals.delivery_toll * context.capacities[0] + duals.pickup_toll * context.capacities[1]
    net_fees = context.fees - tolls
    opened = depots.paid | (depots.allowed & (net_fees < 0))
    terms = np.concatenate((duals.client, -duals.vehicle_toll * context.counts, net_fees[opened]))
    return float(terms.sum() - _ROUNDING * np.abs(terms).sum())
