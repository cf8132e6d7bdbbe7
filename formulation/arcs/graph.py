"""The arcs that one model is stated over: all usable ones to solve, the used ones to validate."""

from collections import defaultdict
from collections.abc import Iterable

from lrpcc.formulation.arcs.places import Arc, Link, Places, Reload
from lrpcc.formulation.arcs.windows import Windows


class Graph:
    """Arcs and assignments, with the look-ups that the rows need. What is left out is 0."""

    def __init__(
        self,
        places: Places,
        arcs: Iterable[Arc],
        assignments: Iterable[tuple[str, str]],
        reloads: Iterable[Reload] = (),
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

        self.reloads = list(reloads)
        self.reloads_at: dict[Arc, list[Reload]] = {}  # by the arc home, and by the arc out
        for reload in self.reloads:
            i, k, j, h = reload
            for arc in ((i, k, h), (k, j, h)):
                self.reloads_at.setdefault(arc, []).append(reload)

        self.visits = _visits(self)
        self.windows = Windows(places, self.before, has_reloads=bool(self.reloads))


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
