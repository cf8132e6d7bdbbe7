"""A trip leaves with all its deliveries, and its pickups ride home: the limit on any `Load`."""

import numpy as np

from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RuleData
from lrpcc.problem.rule import Drive, Limit, Load

_PEAK, _PICKUPS = range(2)


@inlined
def peak_with(peak: float, delivery: float, pickups: float) -> float:
    """With one more stop: its delivery rides all the way there, and all `pickups` ride on."""
    return max(peak + delivery, pickups)


def limit_on(load: Load, number: int) -> Limit:
    """`number` is its place in the loads of `RuleData`."""

    @inlined
    def extend(rules: RuleData, drive: Drive, state: np.ndarray) -> tuple[float, float]:
        state[_PICKUPS] += rules.loads[drive.head, number, 1]
        peak = peak_with(state[_PEAK], rules.loads[drive.head, number, 0], state[_PICKUPS])
        state[_PEAK] = peak
        if drive.head == drive.depot:
            state[_PEAK] = state[_PICKUPS] = 0.0
        return peak, rules.capacities[drive.vehicle, number]

    wording = f"it needs room for {{used}} {load.unit}, but the truck holds {{allowed}}"
    return Limit(load.name, extend, wording, state_size=2)
