"""The driver rests `break_min` before any leg that would take the work past `break_after_min`.

Work is driving, service and reloading. A leg is a drive with the work at its end.
"""

import math

from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Rule

RULE = Rule("breaks", settings=("break_after_min", "break_min"))


@inlined
def break_before(rules: RuleData | None, work: float, leg: float) -> tuple[float, float]:
    """The minutes of rest before the leg, and the work since the last break as it begins."""
    if rules is None:
        return 0.0, 0.0
    is_needed = work > 0 and work + leg > rules.break_after_min + TOLERANCE
    return (rules.break_min, 0.0) if is_needed else (0.0, work)


@inlined
def overwork(rules: RuleData | None, work: float) -> float:
    """Above 0 only after a leg that is too long by itself."""
    if rules is None:
        return 0.0
    return work - rules.break_after_min if work > rules.break_after_min else 0.0


@inlined
def least_rest(rules: RuleData, work: float) -> float:
    """The minutes of breaks that so much work needs, however its legs fall."""
    periods = math.ceil(work / (rules.break_after_min + 2 * TOLERANCE))
    return rules.break_min * max(periods - 1, 0)


def most_work(rules: RuleData, minutes: float) -> float:
    """The work that fits in so many minutes, with its breaks."""
    period = rules.break_after_min + 2 * TOLERANCE
    if minutes <= period or math.isinf(minutes):
        return minutes
    whole, left = divmod(minutes, period + rules.break_min)
    return whole * period + min(left, period)
