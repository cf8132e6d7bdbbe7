"""A plan as the population stores it (section 4.2): its clients in one row, route after route."""

from collections.abc import Iterable

import numpy as np

from lrpcc.problem.network import RELOAD, STOP, NodeRoute

# The gene of a shift's first client holds its depot and vehicle type.
GENE = np.dtype([("client", STOP), ("depot", "i2"), ("vehicle", "i2")], align=True)
# Any other has one of these for a depot. The row ends with a blank for each skipped client.
SAME_TRIP, NEXT_TRIP, BLANK = -1, -2, -3


def encode(routes: Iterable[NodeRoute], clients: int) -> np.ndarray:
    genes = []
    for route in routes:
        depot = route.depot
        for stop in route.stops:
            if stop != RELOAD:
                genes.append((stop, depot, route.vehicle))
            depot = NEXT_TRIP if stop == RELOAD else SAME_TRIP
    return np.array(genes + [(0, BLANK, 0)] * (clients - len(genes)), GENE)


def decode(genes: np.ndarray) -> list[NodeRoute]:
    routes: list[tuple[int, int, list[int]]] = []
    for client, depot, vehicle in genes[genes["depot"] != BLANK].tolist():
        if depot >= 0:
            routes.append((depot, vehicle, []))
        routes[-1][2].extend((RELOAD, client) if depot == NEXT_TRIP else (client,))
    return [NodeRoute(depot, vehicle, tuple(stops)) for depot, vehicle, stops in routes]
