"""The list of routes, as arrays."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from lrpcc.formulation.routes.batch import NO_STOP, SCORES, SEQUENCE, Routes
from lrpcc.problem.jit import kernel
from lrpcc.problem.scorer import Scorer

WORD_BITS = 64


@dataclass(frozen=True)
class RouteTable:
    """Scored routes, grouped by client set. A route's number is its index in `routes`."""

    scorer: Scorer
    sets: np.ndarray  # of CLIENT_SET
    masks: np.ndarray  # for each set, words with one bit for each client
    routes: np.ndarray  # of ROUTE
    set_of: np.ndarray  # for each route
    stops: np.ndarray  # all sequences, one after another
    starts: np.ndarray  # by length, where in `stops` its sequences begin

    def __len__(self) -> int:
        return len(self.routes)

    @property
    def client_count(self) -> int:
        return len(self.scorer.instance.clients)

    def take(self, numbers: np.ndarray) -> Routes:
        scores, sets = np.empty(len(numbers), SCORES), self.set_of[numbers]
        width = self.sets["size"][sets.max()] if len(sets) else 1  # sets go by size
        stops = np.full((len(numbers), width), NO_STOP, SEQUENCE)
        _take(self.routes.take(numbers), self.sets, sets, self.stops, self.starts, scores, stops)
        scores["number"] = numbers
        return Routes(scores, stops)

    def only(self, is_kept: np.ndarray) -> Self:
        """The routes are numbered anew. A set's least cost and damage stay, as lower bounds."""
        used, set_of, sizes = np.unique(
            self.set_of[is_kept], return_inverse=True, return_counts=True
        )
        sets = self.sets[used]
        sets["first"], sets["last"] = sizes.cumsum() - sizes, sizes.cumsum()
        routes, set_of = self.routes[is_kept], set_of.astype(self.set_of.dtype)
        return replace(self, sets=sets, masks=self.masks[used], routes=routes, set_of=set_of)


@kernel
def _take(
    routes: np.ndarray,
    all_sets: np.ndarray,
    sets: np.ndarray,
    all_stops: np.ndarray,
    starts: np.ndarray,
    scores: np.ndarray,
    stops: np.ndarray,
) -> None:
    for place in range(len(routes)):
        route, members, taken = routes[place], all_sets[sets[place]], scores[place]
        taken.cost, taken.damage, taken.size = route.cost, route.damage, members.size
        taken.deliveries, taken.pickups = members.deliveries, members.pickups
        taken.depot, taken.vehicle = route.depot, route.vehicle
        first = starts[members.size] + route.sequence * members.size
        for position in range(members.size):
            stops[place, position] = all_stops[first + position]


def client_masks(clients: np.ndarray, client_count: int) -> np.ndarray:
    """The mask of each row of client numbers. A reload, which is negative here, has no bit."""
    masks = np.zeros((len(clients), -(-client_count // WORD_BITS)), np.uint64)
    for column in clients.T:
        words, bits = np.divmod(column, WORD_BITS)
        ones = np.uint64(1) << bits.astype(np.uint64)
        for word in range(masks.shape[1]):
            masks[:, word] |= ones * (words == word)
    return masks
