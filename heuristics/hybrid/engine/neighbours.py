"""For each client, the clients that are nearest to it."""

import numpy as np

from lrpcc.heuristics.hybrid.engine.shortcuts import MIXING_SCREEN
from lrpcc.problem.network import Network
from lrpcc.problem.roads import row_blocks
from lrpcc.problem.rules.mixing import may_mix

_NEIGHBOURS, _CANDIDATES = 80, 500  # the neighbours are among so many that are cheapest to reach
_WAIT_WEIGHT, _LATE_WEIGHT = 0.1, 0.5  # how far a minute of each sets two clients apart
_UNMIXABLE_STRETCH = 3.0


def neighbours_of(network: Network, hops_from: np.ndarray, hops_to: np.ndarray) -> np.ndarray:
    """Two clients are near when one can follow the other with little driving, wait or delay."""
    first = network.depot_count
    clients = network.nodes[first:]
    opens, closes, service = clients["earliest"], clients["latest"], clients["service"]
    masks = [1 << kind for kind in range(3)]
    mixable = np.array([[may_mix(network, mine | other) for other in masks] for mine in masks])
    mixable |= not MIXING_SCREEN.holds_for(network)
    stretch = np.where(mixable, 1.0, _UNMIXABLE_STRETCH)
    cargo = clients["cargo"]
    sample = hops_from[:: 1 + len(hops_from) // 50]
    sample = sample[sample["minutes"] > 0]
    minute_cost = float(np.median(sample["cost"] / sample["minutes"])) if len(sample) else 0.0

    def remoteness(hops: np.ndarray, tail: np.ndarray, head: np.ndarray) -> np.ndarray:
        lag = service[tail] + hops["minutes"]
        wait = np.maximum(opens[head] - closes[tail] - lag, 0)
        late = np.maximum(opens[tail] + lag - closes[head], 0)
        cost = hops["cost"] if minute_cost else hops["cost"] + hops["minutes"]
        return cost + (minute_cost or 1) * (_WAIT_WEIGHT * wait + _LATE_WEIGHT * late)

    count = len(clients)
    neighbours = np.zeros((len(network.nodes), min(_NEIGHBOURS, count)), np.int64)
    for block in row_blocks(count):
        start, mine = block.start, np.arange(count)[block, None]
        rows, others = slice(first + start, first + start + len(mine)), np.arange(count)[None, :]
        out, back = hops_from[rows, first:], hops_to[rows, first:]
        if count > _CANDIDATES:
            nearness = np.where(others == mine, -1, np.minimum(out["cost"], back["cost"]))
            others = np.sort(np.argpartition(nearness, _CANDIDATES)[:, :_CANDIDATES])
            out, back = out[mine - start, others], back[mine - start, others]
        apart = np.minimum(remoteness(out, mine, others), remoteness(back, others, mine))
        apart = np.where(others == mine, -1, apart * stretch[cargo[mine], cargo[others]])
        ranks = np.argsort(apart, kind="stable")[:, :_NEIGHBOURS]
        neighbours[rows] = first + np.take_along_axis(others, ranks, axis=1)
    return neighbours
