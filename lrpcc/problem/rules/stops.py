"""A shift serves at most `max_stops` clients."""

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Drive, Limit, Rule


@inlined
def _extend(rules: RuleData, drive: Drive, stops: np.ndarray) -> tuple[float, float]:
    stops[0] += drive.head != drive.depot
    return stops[0], rules.vehicles[drive.vehicle].max_stops


_WORDING = "a shift through it has at least {used} stops, but the truck may make {allowed}"

RULE = Rule(
    "stops",
    vehicle_fields=("max_stops",),
    limits=(Limit("stops", _extend, _WORDING),),
    only_limits=True,
)
