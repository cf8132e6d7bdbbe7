"""Rows that the LP may have beyond the route model's own. Each is Σ coefficient_r·x_r ≤ limit.

A route's coefficient depends only on its depot, its type and its set of clients. So of two routes
that agree in those, the one with no more cost and damage can always stand in for the other.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.context import Context
from lrpcc.formulation.routes.batch import Routes
from lrpcc.problem.constants import CARGO_KINDS

ANY = -1


class Triple(NamedTuple):
    """At most one route visits two of three clients: a subset-row cut (Jepsen et al. 2008)."""

    first: int
    second: int
    third: int


class Link(NamedTuple):
    """Σ_{r from k that visits i} x_r ≤ y_k"""

    depot: int
    client: int


class Count(NamedTuple):
    """A limit on the routes of a depot and a cargo class, each counted by its type."""

    depot: int
    cargo_class: int
    by_vehicle: tuple[int, ...]  # all of one sign: with negative ones, the limit is a least number
    limit: int

    def opposite(self) -> "Count":
        """It holds of just the plans that break this one."""
        return self._replace(by_vehicle=tuple(-n for n in self.by_vehicle), limit=-self.limit - 1)


Cut = Triple | Link | Count


class Cuts:
    """Some cuts in order, and the places and fields of those of each kind."""

    def __init__(self, cuts: Iterable[Cut] = ()) -> None:
        self._cuts = tuple(cuts)
        self.triple_rows, self.link_rows, self.count_rows = (
            np.array([row for row, cut in enumerate(self._cuts) if isinstance(cut, kind)], int)
            for kind in (Triple, Link, Count)
        )
        self.triples = np.array([cut for cut in self if isinstance(cut, Triple)], int).reshape(
            -1, 3
        )
        self.links = np.array([cut for cut in self if isinstance(cut, Link)], int).reshape(-1, 2)
        self.counts = [cut for cut in self if isinstance(cut, Count)]
        self.limits = np.zeros(len(self))
        self.limits[self.triple_rows] = 1
        self.limits[self.count_rows] = [count.limit for count in self.counts]

    def __len__(self) -> int:
        return len(self._cuts)

    def __iter__(self) -> Iterator[Cut]:
        return iter(self._cuts)

    def only(self, is_kept: np.ndarray) -> "Cuts":
        return Cuts(cut for cut, keeps in zip(self, is_kept, strict=True) if keeps)

    def coefficients(self, context: Context, routes: Routes, visits: np.ndarray) -> np.ndarray:
        """A matrix with a row for each route, and a column for each cut."""
        matrix = np.empty((len(routes), len(self)), np.int8)
        first, second, third = (visits[:, clients] for clients in self.triples.T)
        matrix[:, self.triple_rows] = (first & second) | (third & (first | second))
        depots, clients = self.links.T
        matrix[:, self.link_rows] = visits[:, clients] & (routes.scores["depot"][:, None] == depots)
        classes = context.classes[routes.stops[:, 0] - context.network.depot_count]
        kinds = routes.scores["depot"], classes, routes.scores["vehicle"]
        matrix[:, self.count_rows] = self.counted(context)[kinds]
        return matrix

    def counted(self, context: Context) -> np.ndarray:
        """By depot, cargo class and vehicle type, a route's coefficient in each `Count`."""
        shape = len(context.fees), len(CARGO_KINDS), len(context.counts), len(self.counts)
        table = np.zeros(shape, np.int8)
        for place, (*where, by_vehicle, _) in enumerate(self.counts):
            depots, classes = (slice(None) if number == ANY else number for number in where)
            table[depots, classes, :, place] = by_vehicle
        return table
