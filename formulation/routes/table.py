"""The list of routes, as arrays."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lrpcc.problem.scorer import NodeRoute, Scorer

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

    def node_routes(self, numbers: Iterable[int]) -> list[NodeRoute]:
        chosen = np.fromiter(numbers, np.int64)
        sizes = self.sets["size"][self.set_of[chosen]].tolist()
        return [
            NodeRoute(depot, vehicle, tuple(self.sequences[size][sequence].tolist()))
            for size, (_, _, sequence, depot, vehicle) in zip(
                sizes, self.routes[chosen].tolist(), strict=True
            )
        ]

    def visits(self, numbers: np.ndarray) -> np.ndarray:
        """A 0/1 matrix with a row for each of these routes, and a column for each client."""
        octets = self.masks[self.set_of[numbers]].astype("<u8").view(np.uint8)
        return np.unpackbits(octets, axis=1, count=self.client_count, bitorder="little")


def client_masks(clients: np.ndarray, client_count: int) -> np.ndarray:
    """The mask of each row of client numbers."""
    masks = np.zeros((len(clients), -(-client_count // WORD_BITS)), np.uint64)
    for column in clients.T:
        words, bits = np.divmod(column, WORD_BITS)
        ones = np.uint64(1) << bits.astype(np.uint64)
        for word in range(masks.shape[1]):
            masks[:, word] |= ones * (words == word)
    return masks
