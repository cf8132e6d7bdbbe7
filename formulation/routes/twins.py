"""Identical clients, which would let every plan be written in many ways.

Twins can swap places in any plan at no change. So they can be renumbered until each route has a run
of consecutive twins, and visits them in order. Only such routes are needed.
"""

from typing import NamedTuple

import numpy as np

from lrpcc.problem.network import Network
from lrpcc.problem.rule_catalogue import REVIEWED_RULES, Shortcut

TWINS = Shortcut("visiting twins in order", REVIEWED_RULES, any_limit=True)


class Twins(NamedTuple):
    """By node."""

    before: np.ndarray  # the identical client before it, or −1
    first: np.ndarray  # of all that are identical to it, itself included

    @classmethod
    def none(cls, nodes: int) -> "Twins":
        return cls(np.full(nodes, -1), np.arange(nodes))


def twins_of(network: Network) -> Twins:
    twins = Twins.none(len(network.nodes))
    if not TWINS.holds_for(network):
        return twins
    tables = () if network.rules is None else network.rules.by_node()
    lasts: dict[tuple[object, ...], list[int]] = {}  # of each group, by its order and its ways home
    for node in range(network.depot_count, len(network.nodes)):
        home = network.arcs[node, : network.depot_count].tolist()
        order = (np.asarray(field).tobytes() for field in network.nodes[node].tolist())
        alike = lasts.setdefault((*order, *home, *(table[node].tobytes() for table in tables)), [])
        for last in alike:
            if _may_swap(network.arcs, node, last):
                twins.before[node], twins.first[node] = last, twins.first[last]
                alike.remove(last)
                break
        alike.append(node)
    return twins


def _may_swap(arcs: np.ndarray, one: int, other: int) -> bool:
    swapped = np.arange(len(arcs))
    swapped[[one, other]] = other, one
    return bool(
        (arcs[one] == arcs[other, swapped]).all() & (arcs[:, one] == arcs[swapped, other]).all()
    )
