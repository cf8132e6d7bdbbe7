"""The settings of one annealing run."""

from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.walk import Record


class AnnealingRun(NamedTuple):
    """What to do. A temperature is a share of the value of the plan's mean arc."""

    iterations: int
    hot: float
    cold: float
    exploring: bool  # move on only to plans that the archive takes, under ever new weights
    burst: int  # iterations in a row around one client, whose hops then stay in the CPU's cache
    mean_removed: float
    blink: float
    strict_chance: float
    repair_chance: float  # that an iteration works on a route that breaks a rule, if any does
    keep_chance: float  # that routes keep their vehicles until the iteration's end
    most_reconsidered: int  # skipped clients in one iteration
    eager_chance: float  # that an iteration's insertions would rather not skip
    picks_anew: bool  # whether routes pick their vehicles again at an iteration's end
    price_period: int  # iterations between two changes of the penalties
    price_step: float
    slow_fall: float  # the step down for windows, durations and limits
    feasible_share: float  # of the iterations, in which each soft rule should be kept
    within_depots_share: float
    within_limit_share: float  # and each of `LIMITS`, which may be many
    checking: bool
    chances: np.ndarray  # of each move
    prices: Record  # the run adapts the penalties in place
    base_prices: Record
    halt: np.ndarray  # another thread sets its one element to end the run
