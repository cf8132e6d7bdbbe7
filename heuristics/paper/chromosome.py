"""A plan as the population stores it (section 4.2): its clients in one row, route after route."""

from collections.abc import Iterable

import numpy as np

from lrpcc.problem.network import STOP, NodeRoute

# The gene of a route's first client holds its depot and vehicle type.
GENE = np.dtype([("client", STOP), ("depot", "i2"), ("vehicle", "i2")], align=True)
SAME_ROUTE = -1  # the depot of every other gene


def encode(routes: Iterable[NodeRoute]) -> np.ndarray:
    genes = [
        (client, SAME_ROUTE if position else route.depot, route.vehicle)
        for route in routes
        for position, client in enumerate(route.stops)
    ]
    return np.array(genes, GENE)


def decode(genes: np.ndarray) -> list[NodeRoute]:
    starts = np.flatnonzero(genes["depot"] != SAME_ROUTE).tolist()
    clients, depots, vehicles = (genes[field].tolist() for field in ("client", "depot", "vehicle"))
    return [
        NodeRoute(depots[start], vehicles[start], tuple(clients[start:end]))
        for start, end in zip(starts, [*starts[1:], len(genes)], strict=True)
    ]
