"""The sums that a useful, feasible plan must keep within limits.

With u a plan's use of the capacities and fleet counts, c their limits and λ their tolls,

    cost + weight·damage − bound  =  Σ rc + λ·(c − u)  ≥  Σ rc + δ·(u − c)    for any δ ≥ −λ.

So each δ gives a measure that may not pass the gap. A positive δ shows early that a depot will
overflow, and a negative one that a valuable depot will stay part empty.
"""

import os
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.pricing import Duals, reduced_costs

# Extra tolls, in gaps for one route's worth of a capacity.
_STRENGTHS = eval(os.environ.get("ST", "(0.5, 2.0)"))
_OTHERS = eval(os.environ.get("OT", "(0.5, 2.0)"))
_MOST_MEASURES = 64
_ROUNDING = 1e-13


class Measures(NamedTuple):
    by_route: np.ndarray  # reduced cost, cost, damage, each use, then one for each δ
    limits: np.ndarray


def measures_of(
    context: Context, depots: Depots, duals: Duals, numbers: np.ndarray, gap: float
) -> Measures:
    table = context.table
    routes, sets = table.routes.take(numbers), table.sets.take(table.set_of[numbers])
    from_depot = routes["depot"][:, None] == np.arange(len(context.fees))
    of_type = routes["vehicle"][:, None] == np.arange(len(context.counts))
    loads = [from_depot * sets[flow][:, None] for flow in ("deliveries", "pickups")]

    tight_depots = depots.allowed & (context.capacities < context.totals[:, None])
    binds = np.append(tight_depots, context.counts < table.client_count)
    use = np.hstack((*loads, of_type))[:, binds]
    limits = np.append(context.capacities, context.counts)[binds]
    tolls = np.concatenate((duals.delivery_toll, duals.pickup_toll, duals.vehicle_toll))[binds]
    families = np.repeat((0, 1, 2), (*context.capacities.shape[1:] * 2, len(context.counts)))[binds]
    typical = np.array([sets["deliveries"].mean(), sets["pickups"].mean(), 1.0])[families]
    shifts = _shifts(tolls, families, gap / np.maximum(typical, 1e-9))

    reduced = np.maximum(reduced_costs(table, duals, numbers), 0)
    columns = (reduced, routes["cost"], routes["damage"], use, reduced[:, None] + use @ shifts.T)
    shifted_limits = gap + shifts @ limits + _ROUNDING * (np.abs(shifts) @ limits)
    return Measures(
        np.ascontiguousarray(np.column_stack(columns)),
        np.concatenate(([gap, np.inf, np.inf], limits, shifted_limits)),
    )


def _shifts(tolls: np.ndarray, families: np.ndarray, units: np.ndarray) -> np.ndarray:
    """A row for each δ: tolls lifted, one limit made dearer, or all the others of its family."""
    one = np.eye(len(tolls))
    others = (families[:, None] == families) - one
    shifts = np.vstack(
        [
            -tolls,
            -one * tolls,
            *(strength * units * one for strength in _STRENGTHS),
            *(strength * units * others - one * tolls for strength in _OTHERS),
        ]
    )
    return shifts[shifts.any(axis=1)][:_MOST_MEASURES]
