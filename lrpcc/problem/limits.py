"""All of `LIMITS` as one compiled function, which the evaluator, listing and pricing call."""

from collections.abc import Callable

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Drive, Limit
from lrpcc.problem.rule_catalogue import LIMITS

_Extension = Callable[[RuleData, Drive, np.ndarray, np.ndarray], float]

STATE_SIZE = sum(limit.state_size for limit in LIMITS)
# The states of all limits, end to end; and the most by which each has been passed.
TALLY = np.dtype([("state", "f8", STATE_SIZE), ("excesses", "f8", len(LIMITS))])


@inlined
def _no_limit(rules: RuleData, drive: Drive, state: np.ndarray, excesses: np.ndarray) -> float:
    return 0.0


def _with_limit(others: _Extension, number: int, limit: Limit) -> _Extension:
    extend = limit.extend
    first = sum(earlier.state_size for earlier in LIMITS[:number])
    end = first + limit.state_size

    @inlined
    def extend_all(rules: RuleData, drive: Drive, state: np.ndarray, excesses: np.ndarray) -> float:
        if rules.active_limits >> number & 1:
            used, allowed = extend(rules, drive, state[first:end])
            excesses[number] = max(excesses[number], used - allowed)
        return max(excesses[number], others(rules, drive, state, excesses))

    return extend_all


def _composed() -> _Extension:
    extension: _Extension = _no_limit
    for number, limit in enumerate(LIMITS):
        extension = _with_limit(extension, number, limit)
    return extension


_extend_all = _composed()


@inlined
def extend_limits(
    rules: RuleData | None, drive: Drive, state: np.ndarray, excesses: np.ndarray
) -> float:
    """Take every active limit one arc further, and give the largest excess so far."""
    if rules is None:
        return 0.0
    return _extend_all(rules, drive, state, excesses)
