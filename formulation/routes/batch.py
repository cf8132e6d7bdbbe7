"""Some scored routes, side by side: the form in which LPs and searches take them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from lrpcc.problem.evaluator import fits, route_cost, route_damage, trace_route
from lrpcc.problem.jit import kernel, wide
from lrpcc.problem.network import STOP, Network, NodeRoute

SEQUENCE = np.int16  # node numbers, stored small: there are millions of sequences
NO_STOP = -1

SCORES = np.dtype(
    [
        *((name, "f8") for name in ("cost", "damage", "deliveries", "pickups")),
        *((name, "i2") for name in ("depot", "vehicle", "size")),
        ("number", "i4"),  # in the table that it was taken from, if any
    ],
    align=True,
)


@dataclass(frozen=True)
class Routes:
    scores: np.ndarray  # of SCORES
    stops: np.ndarray  # by route, its nodes and reloads, and then NO_STOP

    def __len__(self) -> int:
        return len(self.scores)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        width = max((part.stops.shape[1] for part in parts), default=1)
        stops = np.full((sum(map(len, parts)), width), NO_STOP, SEQUENCE)
        scores, first = np.empty(len(stops), SCORES), 0
        for part in parts:
            scores[first : first + len(part)].view(np.uint8)[:] = part.scores.view(np.uint8)
            stops[first : first + len(part), : part.stops.shape[1]] = part.stops
            first += len(part)
        return cls(scores, stops)

    @classmethod
    def scored(cls, network: Network, depots: object, vehicles: object, stops: np.ndarray) -> Self:
        """By the evaluator, which gives an infinite cost to a route that breaks a rule."""
        scores = np.zeros(len(stops), SCORES)
        scores["depot"], scores["vehicle"] = depots, vehicles
        scores["size"] = (stops != NO_STOP).sum(axis=1)
        _score(network, scores, stops, np.empty(stops.shape[1], STOP))
        return cls(scores, stops)

    @classmethod
    def of(cls, network: Network, routes: Sequence[NodeRoute]) -> Self:
        width = max((len(route.stops) for route in routes), default=1)
        stops = np.full((len(routes), width), NO_STOP, SEQUENCE)
        for row, route in zip(stops, routes, strict=True):
            row[: len(route.stops)] = route.stops
        depots, vehicles = [route.depot for route in routes], [route.vehicle for route in routes]
        return cls.scored(network, depots, vehicles, stops)

    def take(self, numbers: np.ndarray) -> Self:
        return type(self)(self.scores.take(numbers), self.stops.take(numbers, axis=0))

    def only(self, is_kept: np.ndarray) -> Self:
        return self.take(np.flatnonzero(is_kept))

    def distinct(self, known: Self | None = None) -> Self:
        """In order, each route once, and none that is `known`."""
        both = self if known is None else self.joined([known, self])
        keys = np.column_stack((both.scores["depot"], both.scores["vehicle"], both.stops))
        _, firsts = np.unique(keys.view(f"V{keys.itemsize * keys.shape[1]}"), return_index=True)
        return both.take(np.sort(firsts[firsts >= len(both) - len(self)]))

    def node_routes(self) -> list[NodeRoute]:
        fields = (self.scores[name].tolist() for name in ("depot", "vehicle", "size"))
        return [
            NodeRoute(depot, vehicle, tuple(stops[:size]))
            for depot, vehicle, size, stops in zip(*fields, self.stops.tolist(), strict=True)
        ]

    def visits(self, network: Network) -> np.ndarray:
        """A matrix with a row for each route, and a column for each client."""
        visits = np.zeros((len(self), len(network.nodes) + 1), bool)
        visits[np.arange(len(self))[:, None], self.stops] = True
        return visits[:, network.depot_count : -1]


def as_words(flags: np.ndarray) -> np.ndarray:
    """Each row as a mask of 64-bit words."""
    padded = np.zeros((len(flags), -(-flags.shape[1] // 64) * 64), bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1, bitorder="little").view("<u8")


@kernel
def _score(network: Network, scores: np.ndarray, sequences: np.ndarray, room: np.ndarray) -> None:
    for number in range(len(scores)):
        route = scores[number]
        for position in range(route.size):
            room[position] = sequences[number, position]
        vehicle = wide(route.vehicle)
        trace = trace_route(network, wide(route.depot), vehicle, room[: route.size])
        route.cost = (
            route_cost(network, vehicle, trace) if fits(network, vehicle, trace) else np.inf
        )
        route.damage = route_damage(trace)
        route.deliveries, route.pickups = trace.deliveries, trace.pickups
