"""Between the engine's layouts and the plans that users see."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from lrpcc.heuristics.hybrid.engine.archive import EliteArchive
from lrpcc.heuristics.hybrid.engine.layouts import LINK, SKIPPED
from lrpcc.heuristics.hybrid.engine.walk import NONE
from lrpcc.problem.evaluator import score_route
from lrpcc.problem.network import RELOAD, STOP, Network, NodeRoute
from lrpcc.problem.plan import Plan
from lrpcc.problem.rules.trips import most_trips
from lrpcc.problem.scorer import Scorer


def layout_of(routes: Iterable[NodeRoute], nodes: int, skipped: Iterable[int] = ()) -> np.ndarray:
    """The layout of routes that share no client. They need not serve or skip every client."""
    layout = np.full(nodes, np.array((NONE, NONE, NONE, NONE, NONE), LINK))
    layout["first"][list(skipped)] = SKIPPED
    for route in routes:
        clients = route.clients
        begin_trips = {client for stop, client in pairwise(route.stops) if stop == RELOAD}
        for client, ahead in zip(clients, (*clients[1:], NONE), strict=False):
            reloads = client in begin_trips and client != clients[0]
            layout[client] = (clients[0], ahead, route.depot, route.vehicle, reloads)
    return layout


def routes_of(layout: np.ndarray) -> list[NodeRoute]:
    successors, reloads = layout["next"].tolist(), layout["reloads"].tolist()
    routes = []
    for first in np.flatnonzero(layout["first"] == np.arange(len(layout))).tolist():
        stops = [first]
        while (client := successors[stops[-1]]) != NONE:
            stops += [RELOAD, client] if reloads[client] else [client]
        entry = layout[first]
        routes.append(NodeRoute(int(entry["depot"]), int(entry["vehicle"]), tuple(stops)))
    return routes


def plans_of(scorer: Scorer, archive: EliteArchive, most: int | None = None) -> list[Plan]:
    """The archive's plans, or its `most` cheapest, each scored and checked afresh."""
    ranks = range(len(archive.front()))[:most]
    plans = (scorer.plan(routes_of(archive.layout(rank))) for rank in ranks)
    return [plan for plan in plans if plan is not None]


def salvaged(scorer: Scorer, plan: Plan) -> np.ndarray:
    """What is left of a plan on an instance that may have changed since it was made.

    Clients that are gone or repeated are dropped, and so are the routes of depots that are gone.
    A shift that its vehicle can no longer drive gets another. If none can, each of its trips gets
    a truck, or is dissolved. The engine inserts whoever is missing, or may no longer be skipped.
    """
    instance, network = scorer.instance, scorer.network
    depots = {depot.id: number for number, depot in enumerate(instance.depots)}
    vehicles = {vehicle.id: number for number, vehicle in enumerate(instance.vehicles)}
    unserved = {client.id: node for node, client in enumerate(instance.clients, len(depots))}
    routes: list[NodeRoute | None] = []
    for shift in plan.shifts:
        numbered = [
            NodeRoute(
                depots[trip.depot],
                vehicles.get(trip.vehicle, NONE),
                tuple(unserved.pop(client) for client in trip.clients if client in unserved),
            )
            for trip in shift
            if trip.depot in depots
        ]
        if trips := [trip for trip in numbered if trip.stops]:
            stops = tuple(stop for trip in trips for stop in (RELOAD, *trip.stops))[1:]
            whole = _drivable(network, trips[0]._replace(stops=stops))
            routes += [whole] if whole else [_drivable(network, trip) for trip in trips]
    left_out = (unserved[client] for client in plan.skipped if client in unserved)
    skipped = [node for node in left_out if scorer.skips.is_optional[node - len(depots)]]
    return layout_of(filter(None, routes), len(instance.places), skipped)


def _drivable(network: Network, route: NodeRoute) -> NodeRoute | None:
    stops, most = np.array(route.stops, STOP), most_trips(network.rules, len(network.vehicles))

    def suits(vehicle: int) -> bool:
        has_the_trips = route.stops.count(RELOAD) < most[vehicle]
        return has_the_trips and math.isfinite(score_route(network, route.depot, vehicle, stops)[0])

    if route.vehicle != NONE and suits(route.vehicle):
        return route
    return route._replace(vehicle=NONE) if any(map(suits, range(len(network.vehicles)))) else None
