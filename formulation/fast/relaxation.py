"""The LP of the route model for cost + weight·damage, with routes priced in from the table."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.master import LP_TOLERANCE, Master
from lrpcc.formulation.fast.pricing import Duals, Shortlist, best_routes
from lrpcc.formulation.routes.table import RouteTable
from lrpcc.problem.control import Control

_COLUMNS_PER_CLIENT = 5  # routes brought in by one round of pricing
_SHORTLIST_PER_CLIENT = 60  # client sets kept at hand from a pass over the table
_SHORTLIST_ONE_IN = 100
_BUCKETS_PER_COLUMN = 4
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
    favoured: np.ndarray  # client sets with routes of low reduced cost

    @property
    def weight(self) -> float:
        return self.duals.weight


def relax(
    context: Context, depots: Depots, weight: float, near: Relaxation | None, control: Control
) -> Relaxation:
    """Solve the LP, from the routes that a `near` one favours. Cut short, its bound is valid."""
    table = context.table
    master = Master(context, depots, weight)
    favoured = np.empty(0, np.int32) if near is None else near.favoured
    shortlist, few = Shortlist.of(table, favoured), _COLUMNS_PER_CLIENT * table.client_count
    many = max(_SHORTLIST_PER_CLIENT * table.client_count, len(table.sets) // _SHORTLIST_ONE_IN)
    if near is not None:
        first, _ = best_routes(shortlist, near.duals, depots.allowed, few)
        used = near.routes[depots.allowed[table.routes["depot"][near.routes]]]
        master.add_routes(np.union1d(first, used))
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        duals = master.solve()
        is_last = not rounds_left or control.expired()
        entering = _entering(
            master, *best_routes(shortlist, duals, depots.allowed, _BUCKETS_PER_COLUMN * few)
        )
        # A pass over the whole table is dear, so it waits until the shortlist has nothing to offer.
        if is_last or not len(entering):
            numbers, reduced = best_routes(table, duals, depots.allowed, many)
            favoured = np.union1d(table.set_of[numbers], table.set_of[master.routes])
            shortlist, entering = Shortlist.of(table, favoured), _entering(master, numbers, reduced)
        if is_last or not len(entering):
            break
        master.add_routes(entering)
    # Each route has a client, so lowering every client's dual this much leaves no rc below 0.
    duals = duals._replace(client=duals.client + reduced.min(initial=0))
    routes, shares = master.solution()
    bound = _dual_bound(context, depots, duals)
    damage = float(shares @ table.routes["damage"][routes])
    depot_use = np.bincount(table.routes["depot"][routes], shares, len(context.fees))
    return Relaxation(
        duals, bound, bound - duals.weight * damage, damage, routes, depot_use, favoured
    )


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
