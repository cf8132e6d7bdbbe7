"""Between the engine's layouts and the plans that users see."""

import math
from collections.abc import Iterable

import numpy as np

from lrpcc.heuristics.hybrid.engine.archive import Archive
from lrpcc.heuristics.hybrid.engine.layouts import LINK
from lrpcc.heuristics.hybrid.engine.walk import NONE
from lrpcc.problem.evaluator import score_route
from lrpcc.problem.network import STOP, Network, NodeRoute
from lrpcc.problem.plan import Plan
from lrpcc.problem.scorer import Scorer


def layout_of(routes: Iterable[NodeRoute], nodes: int) -> np.ndarray:
    """The layout of routes that share no client. They need not serve every client."""
    layout = np.full(nodes, np.array((NONE, NONE, NONE, NONE), LINK))
    for depot, vehicle, stops in routes:
        for client, ahead in zip(stops, (*stops[1:], NONE), strict=False):
            layout[client] = (stops[0], ahead, depot, vehicle)
    return layout


def routes_of(layout: np.ndarray) -> list[NodeRoute]:
    successors = layout["next"].tolist()
    routes = []
    for first in np.flatnonzero(layout["first"] == np.arange(len(layout))).tolist():
        stops = [first]
        while successors[stops[-1]] != NONE:
            stops.append(successors[stops[-1]])
        entry = layout[first]
        routes.append(NodeRoute(int(entry["depot"]), int(entry["vehicle"]), tuple(stops)))
    return routes


def plans_of(scorer: Scorer, archive: Archive, most: int | None = None) -> list[Plan]:
    """The archive's plans, or its `most` cheapest, each scored and checked afresh."""
    ranks = range(len(archive.front()))[:most]
    plans = (scorer.plan(routes_of(archive.layout(rank))) for rank in ranks)
    return [plan for plan in plans if plan is not None]


def salvaged(scorer: Scorer, plan: Plan) -> np.ndarray:
    """What is left of a plan on an instance that may have changed since it was made.

    Clients that are gone or repeated are dropped, and so are the routes of depots that are gone.
    A route that its vehicle can no longer drive gets another, or is dissolved if none can. The
    engine inserts whoever is missing.
    """
    instance = scorer.instance
    depots = {depot.id: number for number, depot in enumerate(instance.depots)}
    vehicles = {vehicle.id: number for number, vehicle in enumerate(instance.vehicles)}
    unserved = {client.id: node for node, client in enumerate(instance.clients, len(depots))}
    routes = [
        NodeRoute(
            depots[route.depot],
            vehicles.get(route.vehicle, NONE),
            tuple(unserved.pop(client) for client in route.clients if client in unserved),
        )
        for route in plan.routes
        if route.depot in depots
    ]
    drivable = (_drivable(scorer.network, route) for route in routes if route.stops)
    return layout_of(filter(None, drivable), len(instance.places))


def _drivable(network: Network, route: NodeRoute) -> NodeRoute | None:
    stops = np.array(route.stops, STOP)

    def suits(vehicle: int) -> bool:
        return math.isfinite(score_route(network, route.depot, vehicle, stops)[0])

    if route.vehicle != NONE and suits(route.vehicle):
        return route
    return route._replace(vehicle=NONE) if any(map(suits, range(len(network.vehicles)))) else None
