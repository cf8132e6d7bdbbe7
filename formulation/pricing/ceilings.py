"""Numbers that no plan reaches, found with no list of routes. "No plan is left" rests on them."""

import numpy as np

from lrpcc.formulation.pricing.graph import Subproblem
from lrpcc.problem.network import Network


def route_ceilings(network: Network, problems: list[Subproblem]) -> tuple[float, float]:
    """A cost and a damage that the routes of no plan pass in total.

    Each client is charged for a truck, for its dearest arcs in and home, and for the longest wait,
    all with a full and cold load.
    """
    costs, damages = np.zeros((2, len(network.nodes)))
    for nodes, arcs, _, rates, limits, places, *_ in problems:
        is_usable = np.isfinite(arcs["minutes"])
        drive = np.where(is_usable, arcs["minutes"], 0)
        per_min = rates.per_min + rates.engine + rates.cooling
        by_arc = (rates.per_km + rates.per_kg_km * limits.payload) * arcs["km"]
        by_arc += rates.per_drag * arcs["drag"] + per_min * drive
        stand = np.maximum(nodes["earliest"] - limits.opens, 0) + nodes["service"]
        cost = rates.fixed + by_arc.max(axis=0) + by_arc[:, -1] + per_min * stand
        spoil = rates.spoilage * (drive.max(axis=0) + drive[:, -1] + stand) + nodes["door"]
        cold = min(limits.payload, limits.cold_deliveries + limits.cold_pickups)
        np.maximum.at(costs, places[:-1], cost[:-1])
        np.maximum.at(damages, places[:-1], cold * spoil[:-1])
    return float(costs.sum()), float(damages.sum())
