"""The ways in which the operators spare the evaluator, each with the rules that it holds under."""

import numpy as np

from lrpcc.problem.network import Network
from lrpcc.problem.rule_catalogue import Shortcut

# These only delay a truck, or add to the cost.
_ONE_TRIP_OF_ONE_CARGO = ("breaks", "due", "hours", "optional", "ready")

# A truck that leaves at opening time and never rests is late: so is any.
WINDOW_SCREEN = Shortcut("window screen", (*_ONE_TRIP_OF_ONE_CARGO, "compartments"), any_limit=True)
# Kinds of cargo that may not mix cannot share a shift.
MIXING_SCREEN = Shortcut("mixing screen", _ONE_TRIP_OF_ONE_CARGO, any_limit=True)
# Of the rest of a plan, a move between two shifts depends only on the fleet and the depots.
PAIR_CACHE = Shortcut(
    "pair cache", (*_ONE_TRIP_OF_ONE_CARGO, "compartments", "trips"), any_limit=True
)

_BY_FIELD = {"windows": WINDOW_SCREEN, "mixing": MIXING_SCREEN, "pairs": PAIR_CACHE}
_TAKEN = np.dtype([(field, "?") for field in _BY_FIELD])


def shortcuts_for(network: Network) -> np.ndarray:
    """One record, which says of each whether it is taken."""
    taken = tuple(shortcut.holds_for(network) for shortcut in _BY_FIELD.values())
    return np.array([taken], _TAKEN)
