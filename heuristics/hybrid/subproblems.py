"""A large plan cut into groups of near routes, which are annealed apart (Santini et al. 2023).

Each group is a small instance of its own, so its tables fit in the CPU's cache, and threads can
work on one plan at once.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.layouts import SKIPPED
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.problem.network import Network


class RouteGroup(NamedTuple):
    """All depots and some clients, with their share of what the whole plan leaves free."""

    nodes: np.ndarray
    rooms: np.ndarray  # by depot, for deliveries and for pickups
    counts: np.ndarray  # by vehicle type
    is_paid: np.ndarray  # by depot, whether another group uses it

    def network(self, whole: Network) -> Network:
        nodes, vehicles, rules = whole.nodes[self.nodes], whole.vehicles.copy(), whole.rules
        nodes["always_open"][: whole.depot_count] |= self.is_paid
        vehicles["count"] = self.counts
        if rules is not None:
            by_node = ("clients", "loads", "client_depots", "client_vehicles")
            rules = rules._replace(**{name: getattr(rules, name)[self.nodes] for name in by_node})
        arcs = whole.arcs[np.ix_(self.nodes, self.nodes)]
        return whole._replace(nodes=nodes, arcs=arcs, vehicles=vehicles, rules=rules)

    def take(self, layout: np.ndarray) -> np.ndarray:
        """Its part of the whole plan's layout, in its own numbers."""
        numbers = np.zeros(len(layout), int)
        numbers[self.nodes] = np.arange(len(self.nodes))
        return _renumbered(layout[self.nodes], numbers)

    def put(self, part: np.ndarray, layout: np.ndarray) -> None:
        layout[self.nodes] = _renumbered(part.copy(), self.nodes)


def _renumbered(layout: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    for field in ("first", "next"):
        is_node = layout[field] >= 0
        layout[field][is_node] = numbers[layout[field][is_node]]
    return layout


def split(
    tables: LookupTables, layout: np.ndarray, count: int, rng: np.random.Generator
) -> list[RouteGroup]:
    """Up to that many, of about equal size. If each is feasible, so is the whole."""
    network = tables.network
    depots, clients = np.split(np.arange(len(layout)), [network.depot_count])
    groups = _groups(tables, layout, clients, count, rng)
    loads = np.zeros((len(groups), len(depots), 2))
    trucks = np.zeros((len(groups), len(network.vehicles)), int)
    visits = np.zeros((len(groups), len(depots)))
    for number, group in enumerate(groups):
        served = group[layout["first"][group] != SKIPPED]
        homes, nodes = layout["depot"][served], network.nodes[served]
        np.add.at(loads[number], homes, np.column_stack([nodes["delivery"], nodes["pickup"]]))
        np.add.at(visits[number], homes, 1)
        np.add.at(trucks[number], layout["vehicle"][served[layout["first"][served] == served]], 1)
    # A depot's spare room goes mostly to the groups that use it.
    shares = (visits + 0.1) / (visits + 0.1).sum(axis=0)
    spare = network.nodes["capacity"][depots, None] - loads.sum(axis=0)
    rooms = loads + shares[:, :, None] * spare
    free = network.vehicles["count"] - trucks.sum(axis=0)
    counts = trucks + (free + rng.permutation(len(groups))[:, None]) // len(groups)
    return [
        RouteGroup(np.concatenate([depots, group]), room, own, visits.sum(axis=0) > used)
        for group, room, own, used in zip(groups, rooms, counts.clip(0), visits, strict=True)
    ]


def _groups(
    tables: LookupTables,
    layout: np.ndarray,
    clients: np.ndarray,
    count: int,
    rng: np.random.Generator,
) -> list[np.ndarray]:
    """Halve again and again, by which of two random clients a route is nearer to."""
    firsts = layout["first"][clients]
    _, routes, sizes = np.unique(
        np.where(firsts == SKIPPED, clients, firsts), return_inverse=True, return_counts=True
    )
    if count == 1 or len(sizes) == 1:
        return [clients]
    one, other = tables.hops_from["cost"][rng.choice(clients, 2, replace=False)][:, clients]
    order = np.argsort(np.bincount(routes, one**2 - other**2) / sizes, kind="stable")
    near_count = math.ceil(count / 2)
    cut = np.abs(np.cumsum(sizes[order])[:-1] - len(clients) * near_count / count).argmin() + 1
    is_near = np.isin(routes, order[:cut])
    return _groups(tables, layout, clients[is_near], near_count, rng) + _groups(
        tables, layout, clients[~is_near], count - near_count, rng
    )
