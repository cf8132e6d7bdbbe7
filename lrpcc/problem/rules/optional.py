"""A client with a `skip_cost` may be left out. Its cold delivery then counts as damage in full."""

from typing import NamedTuple

import numpy as np

from lrpcc.problem.constants import GENERAL
from lrpcc.problem.network import Network
from lrpcc.problem.rule import Rule

RULE = Rule("optional", client_fields=("skip_cost",))


class Skips(NamedTuple):
    """By client, what leaving it out adds to a plan. The cost is infinite if it must be served."""

    costs: np.ndarray
    damages: np.ndarray

    @property
    def is_optional(self) -> np.ndarray:
        return np.isfinite(self.costs)

    def values(self, weight: float) -> np.ndarray:
        """cost + weight·damage"""
        return self.costs + weight * self.damages


def skips_of(network: Network) -> Skips:
    clients = network.nodes[network.depot_count :]
    costs = np.full(len(clients), np.inf)
    if network.rules is not None:
        costs[:] = network.rules.clients["skip_cost"][network.depot_count :]
    is_lost = np.isfinite(costs) & (clients["cargo"] != GENERAL)
    return Skips(costs, np.where(is_lost, clients["delivery"], 0.0))
