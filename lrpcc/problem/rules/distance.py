"""Range: a shift is at most `max_km` long."""

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Drive, Limit, Rule


@inlined
def _extend(rules: RuleData, drive: Drive, km: np.ndarray) -> tuple[float, float]:
    km[0] += drive.km
    return km[0], rules.vehicles[drive.vehicle].max_km


_WORDING = "a shift through it is at least {used} km long, but the truck's range is {allowed} km"

RULE = Rule(
    "range",
    vehicle_fields=("max_km",),
    limits=(Limit("range", _extend, _WORDING),),
    only_limits=True,
)
