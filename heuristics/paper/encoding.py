"""From a chromosome to the draft, and back."""

import math

import numpy as np

from lrpcc.heuristics.paper.chromosome import BLANK, NEXT_TRIP, SAME_TRIP
from lrpcc.heuristics.paper.draft import Draft, add_route
from lrpcc.heuristics.paper.merging import merged
from lrpcc.problem.jit import kernel, wide
from lrpcc.problem.network import RELOAD, Network


@merged
def load(network: Network, draft: Draft, genes: np.ndarray) -> None:
    """Make the draft the plan of this chromosome."""
    for route in draft.routes[: draft.tally[0].routes]:
        draft.spare[route.vehicle] += 1
    for use in draft.depots:
        use.routes, use.deliveries, use.pickups = 0, 0.0, 0.0
    for order in draft.optional:
        draft.visits[order.client].leave = math.nan
    draft.tally[0].routes = draft.tally[0].stops = 0
    stops, length, first = draft.scratch[0], 0, 0
    for position in range(len(genes)):
        if genes[position].depot == BLANK:
            break
        stops[length], length = genes[position].client, length + 1
        follows = genes[position + 1].depot if position + 1 < len(genes) else BLANK
        if follows == NEXT_TRIP:
            stops[length], length = RELOAD, length + 1
        elif follows != SAME_TRIP:
            depot, vehicle = wide(genes[first].depot), wide(genes[first].vehicle)
            add_route(network, draft, depot, vehicle, stops[:length])
            length, first = 0, position + 1


@kernel
def store(network: Network, draft: Draft, genes: np.ndarray, point: np.ndarray) -> None:
    """Write the draft's chromosome, and its cost and damage with fees and skipped orders."""
    cost, damage, written = 0.0, 0.0, 0
    for depot in range(network.depot_count):
        if draft.depots[depot].routes > 0 or network.nodes[depot].always_open:
            cost += network.nodes[depot].fee
    for route in draft.routes[: draft.tally[0].routes]:
        cost, damage, mark = cost + route.cost, damage + route.damage, route.depot
        for position in range(route.begin, route.end):
            stop = draft.tour[position]
            if stop != RELOAD:
                gene, written = genes[written], written + 1
                gene.client, gene.depot, gene.vehicle = stop, mark, route.vehicle
            mark = NEXT_TRIP if stop == RELOAD else SAME_TRIP
    for order in draft.optional:
        if math.isnan(draft.visits[order.client].leave):
            cost, damage = cost + order.cost, damage + order.damage
            genes[written].depot, written = BLANK, written + 1
    point[0], point[1] = cost, damage
