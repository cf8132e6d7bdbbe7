"""Numbers that no plan reaches, found with no list of routes. "No plan is left" rests on them."""

import numpy as np

from lrpcc.formulation.pricing.graph import ShiftTerms, Subproblem
from lrpcc.problem.network import Network


def route_ceilings(network: Network, problems: list[Subproblem]) -> tuple[float, float]:
    """A cost and a damage that the routes of no plan pass in total.

    Each client is charged for a truck, for its dearest arcs in and home, and for the longest wait,
    all with a full and cold load; and for a reload, two breaks and the latest arrival.
    """
    costs, damages = np.zeros((2, len(network.nodes)))
    for problem in problems:
        nodes, arcs, _, rates, limits, places, _, terms = problem
        drive = np.where(np.isfinite(arcs["minutes"]), arcs["minutes"], 0)
        stand = np.maximum(nodes["earliest"] - limits.opens, 0) + nodes["service"]
        cooling, spoilage, door, lateness = (
            rates.cooling,
            rates.spoilage,
            nodes["door"],
            np.zeros(1),
        )
        if terms is not None:
            stand += terms.reload_min + 2 * terms.data.break_min + np.ptp(terms.releases)
            cooling, spoilage = sum(terms.cooling), max(terms.spoilage)
            door = terms.clients["doors"].max(axis=1)
            lateness = _late_costs(problem, terms, drive.max(axis=0) + drive[:, -1] + stand)
        per_min = rates.per_min + rates.engine + cooling
        by_arc = (rates.per_km + rates.per_kg_km * limits.payload) * arcs["km"]
        by_arc += rates.per_drag * arcs["drag"] + per_min * drive
        cost = rates.fixed + by_arc.max(axis=0) + by_arc[:, -1] + per_min * stand + lateness
        spoil = spoilage * (drive.max(axis=0) + drive[:, -1] + stand) + door
        cold = min(limits.payload, limits.cold_deliveries + limits.cold_pickups)
        np.maximum.at(costs, places[:-1], cost[:-1])
        np.maximum.at(damages, places[:-1], cold * spoil[:-1])
    return float(costs.sum()), float(damages.sum())


def _late_costs(problem: Subproblem, terms: ShiftTerms, minutes: np.ndarray) -> np.ndarray:
    """By node, at most; `minutes` are the most that each adds to a shift."""
    clients, limits = terms.data.clients[problem.places], problem.limits
    last = np.minimum(problem.nodes["latest"], min(limits.closes, limits.opens + minutes.sum()))
    return clients["late_cost_per_min"] * np.maximum(last + 1 - clients["due_min"], 0)
