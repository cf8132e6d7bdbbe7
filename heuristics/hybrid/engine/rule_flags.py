"""Which parts of the engine an instance's rules call for.

A function takes the flags as an argument, so that under the paper's rules, where they are `None`,
numba drops the branches that test them.
"""

from typing import Any

import numpy as np

from lrpcc.heuristics.hybrid.engine.shortcuts import ESTIMATE_CUTOFF, MIXING_SCREEN
from lrpcc.problem.network import Network
from lrpcc.problem.rule_catalogue import active_limits, has_rule
from lrpcc.problem.rules import hours, optional, ready, sites
from lrpcc.problem.rules.trips import most_trips


def flags_of(network: Network) -> Any:
    if network.rules is None:
        return None
    has_trips = most_trips(network.rules, len(network.vehicles)).max() > 1
    flags = {
        "has_limits": bool(active_limits(network)),
        "has_optional": has_rule(network, optional.RULE),
        "has_ready_times": has_rule(network, ready.RULE),
        "has_sites": has_rule(network, sites.RULE),
        "has_trips": has_trips,
        "hours_differ": has_rule(network, hours.RULE)
        or np.ptp(network.rules.vehicles["reload_min"]) > 0,
        "cuts_off": ESTIMATE_CUTOFF.holds_for(network),
        "screens_mixing": MIXING_SCREEN.holds_for(network),
    }
    return np.array([tuple(flags.values())], [(name, "?") for name in flags])[0]
