"""The sums along a path, and the limits that a useful, feasible plan keeps them within."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.pricing import Duals, reduced_costs


class Measures(NamedTuple):
    by_route: np.ndarray  # reduced cost, cost, damage, then the use of each limit that can bind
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
    reduced = np.maximum(reduced_costs(table, duals, numbers), 0)
    return Measures(
        np.ascontiguousarray(np.column_stack((reduced, routes["cost"], routes["damage"], use))),
        np.append([gap, np.inf, np.inf], np.append(context.capacities, context.counts)[binds]),
    )
