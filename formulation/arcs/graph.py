"""The arcs that one model is stated over: all usable ones to solve, the used ones to validate."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lrpcc.formulation.arcs.places import Arc, Link, Places, allowance
from lrpcc.formulation.arcs.windows import Windows

_ROUNDING = 1e-9  # an arc on the very edge of a limit stays in, for the rows to judge


class Graph:
    """Arcs and assignments, with the look-ups that the rows need. What is left out is 0."""

    def __init__(
        self, places: Places, arcs: Iterable[Arc], assignments: Iterable[tuple[str, str]]
    ) -> None:
        self.places = places
        self.clients, self.depots, self.vehicles = places.clients, places.depots, places.vehicles
        self.arcs = list(arcs)
        self.assignments = list(assignments)  # (client, depot)

        self.links: dict[Link, list[Arc]] = {}
        self.into: dict[str, list[Arc]] = {place: [] for place in places.node}
        self.out_of: dict[str, list[Arc]] = {place: [] for place in places.node}
        for arc in self.arcs:
            i, j, _ = arc
            self.links.setdefault((i, j), []).append(arc)
            self.out_of[i].append(arc)
            self.into[j].append(arc)

        self.before: dict[str, list[str]] = {place: [] for place in places.node}
        self.after: dict[str, list[str]] = {place: [] for place in places.node}
        for i, j in self.links:
            self.after[i].append(j)
            self.before[j].append(i)
        self.client_links = [(i, j) for i, j in self.links if {i, j} <= self.clients.keys()]

        self.depots_of: dict[str, list[str]] = {client: [] for client in self.clients}
        self.clients_of: dict[str, list[str]] = {depot: [] for depot in self.depots}
        for client, depot in self.assignments:
            self.depots_of[client].append(depot)
            self.clients_of[depot].append(client)

        self.visits = _visits(self)
        self.windows = Windows(places, self.before)


def _visits(graph: Graph) -> dict[tuple[str, str], tuple[list[Arc], list[Arc]]]:
    """For each client and vehicle type that meet: the arcs in, and the arcs out."""
    visits: dict[tuple[str, str], tuple[list[Arc], list[Arc]]] = defaultdict(lambda: ([], []))
    for arc in graph.arcs:
        i, j, h = arc
        if j in graph.clients:
            visits[j, h][0].append(arc)
        if i in graph.clients:
            visits[i, h][1].append(arc)
    return dict(visits)


def usable_links(places: Places, i: str) -> Iterator[Link]:
    """The links out of a place, less those that no feasible plan can use."""
    ready = places.depots[i].opens_min if i in places.depots else places.clients[i].earliest_min
    for j in places.clients if i in places.depots else places.node:
        closes = places.depots[j].closes_min if j in places.depots else places.clients[j].latest_min
        arrival = ready + places.service(i) + places.minutes(i, j)
        if i != j and arrival < allowance(closes) + _ROUNDING and places.may_follow(i, j):
            yield i, j


def usable_arcs(places: Places, link: Link) -> Iterator[Arc]:
    """The link by each vehicle type that can serve both its ends."""
    i, j = link
    ends = [places.clients[place] for place in link if place in places.clients]
    heaviest = max(
        sum(client.delivery_kg for client in ends),
        sum(client.pickup_kg for client in ends),
        ends[0].pickup_kg + ends[1].delivery_kg if len(ends) == 2 else 0.0,
    )
    for h, vehicle in places.vehicles.items():
        fits = heaviest < allowance(vehicle.payload_kg) + _ROUNDING
        if fits and vehicle.count != 0 and places.carries(h, i) and places.carries(h, j):
            yield i, j, h
