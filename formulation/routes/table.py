"""The list of routes, as arrays."""

from dataclasses import dataclass

import numpy as np

from lrpcc.formulation.routes.batch import NO_STOP, SCORES, SEQUENCE, Routes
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
    sequences: list[np.ndarray]  # by length

    def __len__(self) -> int:
        return len(self.routes)

    @property
    def client_count(self) -> int:
        return len(self.scorer.instance.clients)

    def take(self, numbers: np.ndarray) -> Routes:
        routes, sets = self.routes.take(numbers), self.sets.take(self.set_of[numbers])
        scores = np.empty(len(numbers), SCORES)
        for name in ("cost", "damage", "depot", "vehicle"):
            scores[name] = routes[name]
        for name in ("deliveries", "pickups", "size"):
            scores[name] = sets[name]
        stops = np.full((len(numbers), sets["size"].max(initial=1)), NO_STOP, SEQUENCE)
        for size in range(1, stops.shape[1] + 1):
            if len(rows := np.flatnonzero(scores["size"] == size)):
                stops[rows, :size] = self.sequences[size].take(routes["sequence"][rows], axis=0)
        return Routes(scores, stops)


def client_masks(clients: np.ndarray, client_count: int) -> np.ndarray:
    """The mask of each row of client numbers."""
    masks = np.zeros((len(clients), -(-client_count // WORD_BITS)), np.uint64)
    for column in clients.T:
        words, bits = np.divmod(column, WORD_BITS)
        ones = np.uint64(1) << bits.astype(np.uint64)
        for word in range(masks.shape[1]):
            masks[:, word] |= ones * (words == word)
    return masks
