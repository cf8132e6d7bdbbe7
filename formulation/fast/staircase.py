"""The non-dominated points known, as compiled code reads and extends them."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.tolerances import DAMAGE_NOISE
from lrpcc.problem.jit import inlined


class Staircase(NamedTuple):
    """Points by rising cost and falling damage, then spare room; `size[0]` are in use."""

    costs: np.ndarray
    damages: np.ndarray
    size: np.ndarray


def staircase_of(costs: np.ndarray, damages: np.ndarray, spare: int) -> Staircase:
    room = np.empty(spare)
    return Staircase(np.append(costs, room), np.append(damages, room), np.array([len(costs)]))


@inlined
def _first_within(stairs: Staircase, damage: float) -> int:
    low, high = 0, stairs.size[0]
    while low < high:
        middle = (low + high) >> 1
        if stairs.damages[middle] <= damage + DAMAGE_NOISE:
            high = middle
        else:
            low = middle + 1
    return low


@inlined
def cost_within(stairs: Staircase, damage: float) -> float:
    """The least known cost with at most this damage."""
    step = _first_within(stairs, damage)
    return stairs.costs[step] if step < stairs.size[0] else math.inf


@inlined
def add_step(stairs: Staircase, cost: float, damage: float) -> None:
    """Add a point that costs less than `cost_within` its damage; drop those that it dominates."""
    size, end = stairs.size[0], _first_within(stairs, damage - 2 * DAMAGE_NOISE)
    place = end
    while place > 0 and stairs.costs[place - 1] >= cost:
        place -= 1
    shift = place + 1 - end
    for moved in range(size - end):
        step = size - 1 - moved if shift > 0 else end + moved
        stairs.costs[step + shift] = stairs.costs[step]
        stairs.damages[step + shift] = stairs.damages[step]
    stairs.costs[place], stairs.damages[place] = cost, damage
    stairs.size[0] = size + shift
