"""A vehicle type works only from its `depots`."""

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Drive, Limit, Rule


@inlined
def _extend(rules: RuleData, drive: Drive, barred: np.ndarray) -> tuple[float, float]:
    barred[0] += not rules.vehicle_depots[drive.vehicle, drive.depot]
    return barred[0], 0.0


_LIMIT = Limit("bases", _extend, "the truck is not based at that depot")

RULE = Rule("bases", vehicle_fields=("depots",), limits=(_LIMIT,), only_limits=True)
