"""A client is served within `max_aboard_min` of its trip's departure."""

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Drive, Limit, Rule


@inlined
def _extend(rules: RuleData, drive: Drive, _: np.ndarray) -> tuple[float, float]:
    return drive.trip_min, rules.clients[drive.head].max_aboard_min


_WORDING = "its goods are aboard for at least {used} min, but may be for {allowed} min"
_LIMIT = Limit("aboard", _extend, _WORDING, state_size=0, reads_trip_min=True)

RULE = Rule("aboard", client_fields=("max_aboard_min",), limits=(_LIMIT,), only_limits=True)
