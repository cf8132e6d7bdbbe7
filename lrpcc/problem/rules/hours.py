"""A truck leaves no sooner than `starts_min`, and is back by `ends_min`."""

import math

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Rule

RULE = Rule("hours", vehicle_fields=("starts_min", "ends_min"))


@inlined
def working_hours(rules: RuleData | None, vehicle: int) -> tuple[float, float]:
    if rules is None:
        return 0.0, math.inf
    truck = rules.vehicles[vehicle]
    return truck["starts_min"], truck["ends_min"]
