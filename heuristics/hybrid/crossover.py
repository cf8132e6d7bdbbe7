"""A child of two plans: selective route exchange (Nagata and Kobayashi 2010)."""

import numpy as np

from lrpcc.heuristics.hybrid.engine.layouts import SKIPPED
from lrpcc.heuristics.hybrid.plans import layout_of, routes_of


def exchange_routes(mother: np.ndarray, father: np.ndarray, clients: np.ndarray) -> np.ndarray:
    """The mother's layout with the father's routes of these clients.

    She gives up as many routes as she gets: those that share most with them. Their other clients
    are left on no route, for the engine to insert.
    """
    wanted = set(clients.tolist())
    given = [route for route in routes_of(father) if not wanted.isdisjoint(route.stops)]
    taken = {client for route in given for client in route.clients}
    own = routes_of(mother)
    own.sort(key=lambda route: -len(taken.intersection(route.stops)) / len(route.stops))
    kept = [
        route._replace(stops=tuple(client for client in route.stops if client not in taken))
        for route in own[len(given) :]
    ]
    skipped = np.flatnonzero(mother["first"] == SKIPPED).tolist()  # unless he serves them
    return layout_of(given + kept, len(mother), skipped)
