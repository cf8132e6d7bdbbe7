"""Two layers of clients: one for routes that are cooled from start to end, one for the rest.

A client with both a cold delivery and a cold pickup keeps cold cargo aboard for its whole route,
so the engine runs through every stop and wait of it. Such a client is in the cooled layer only.
Any other client that may share its route has a node in each layer.
"""

from typing import NamedTuple

import numpy as np

from lrpcc.problem.constants import CARGO_KINDS, GENERAL
from lrpcc.problem.network import Network
from lrpcc.problem.rules.mixing import may_mix

_MOST_NODES = 2500  # past this there is one layer, since memory grows with the square


class Layers(NamedTuple):
    network: Network  # with the second nodes after the instance's own
    origin: np.ndarray  # by node, the instance's node
    is_cooled: np.ndarray  # by node; a depot serves both layers, and is marked False

    @property
    def cooled_arcs(self) -> np.ndarray:
        return self.is_cooled[:, None] | self.is_cooled


def mixing_table(network: Network) -> np.ndarray:
    """By mask of cargo kinds, whether they may share a route."""
    return np.array([may_mix(network, kinds) for kinds in range(1 << len(CARGO_KINDS))])


def layers_of(network: Network) -> Layers:
    nodes = network.nodes
    cools = (nodes["cargo"] != GENERAL) & (nodes["delivery"] > 0) & (nodes["pickup"] > 0)
    cools &= len(nodes) <= _MOST_NODES
    kinds = 1 << nodes["cargo"]
    may_join = mixing_table(network)[kinds[:, None] | np.unique(kinds[cools])].any(axis=1)
    may_join[: network.depot_count] = False
    twice = np.flatnonzero(may_join & ~cools)
    origin = np.append(np.arange(len(nodes)), twice)
    return Layers(
        network._replace(nodes=nodes[origin], arcs=network.arcs[np.ix_(origin, origin)]),
        origin,
        np.append(cools, np.ones(len(twice), bool)),
    )
