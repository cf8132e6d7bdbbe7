"""Cargo classes: clients of different classes are never on one shift."""

import numpy as np

from lrpcc.problem.constants import CHILLED, GENERAL
from lrpcc.problem.network import Network
from lrpcc.problem.rule_catalogue import Shortcut

CARGO_CLASSES = Shortcut(
    "cargo classes", ("breaks", "due", "hours", "optional", "ready"), any_limit=True
)


def trip_classes(network: Network) -> np.ndarray:
    """By client, the coldest kind that it may share a trip with, compartments aside."""
    cargo = network.nodes["cargo"][network.depot_count :]
    return np.where(network.mixes_chilled & (cargo == GENERAL), CHILLED, cargo)


def cargo_classes(network: Network) -> np.ndarray:
    """By client. Where a shift may have any mix, all are of one class."""
    classes = trip_classes(network)
    return classes if CARGO_CLASSES.holds_for(network) else np.full_like(classes, CHILLED)
