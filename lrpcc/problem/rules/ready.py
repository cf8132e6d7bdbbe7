"""A trip leaves no sooner than the `ready_min` of its clients."""

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Rule

RULE = Rule("ready", client_fields=("ready_min",))


@inlined
def goods_ready(rules: RuleData, trip: np.ndarray) -> float:
    ready = 0.0
    for stop in trip:
        ready = max(ready, rules.clients[stop].ready_min)
    return ready
