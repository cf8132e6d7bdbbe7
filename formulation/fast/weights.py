"""Chooses the next weight at which to solve a branch's LP. It only steers; it proves nothing."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lrpcc.formulation.fast.relaxation import Relaxation

_STEP = 3.0  # between weights, when no LP lies beyond the limit yet
_SAME_WEIGHT = 1e-3


class Scales(NamedTuple):
    typical: float  # cost for each kg of damage
    largest: float  # at which one step of resolution outweighs any cost


def best_at(relaxations: Sequence[Relaxation], limit: float) -> Relaxation:
    return max(relaxations, key=lambda relaxation: bound_at(relaxation, limit))


def bound_at(relaxation: Relaxation, limit: float) -> float:
    return relaxation.bound - relaxation.weight * limit


def lp_ceiling(relaxations: Sequence[Relaxation], limit: float) -> float:
    """The most that any weight could prove at this limit: the chord between two LP solutions."""
    above, below = _bracket(relaxations, limit)
    if below is None or above is None:
        return math.inf if below is None else below.cost
    share = (limit - below.damage) / (above.damage - below.damage)
    return below.cost + share * (above.cost - below.cost)


def next_weight(relaxations: Sequence[Relaxation], limit: float, scales: Scales) -> float | None:
    """A weight that may raise the bound at this limit; `None` if it has been tried."""
    above, below = _bracket(relaxations, limit)
    if above is not None and below is not None:
        weight = (below.cost - above.cost) / (above.damage - below.damage)
    elif below is not None:
        weight = below.weight / _STEP if below.weight > scales.typical / _STEP else 0.0
    else:
        assert above is not None
        # Far out the bound hardly moves, so the steps grow.
        weight = max(
            scales.typical / _STEP, above.weight * max(_STEP, above.weight / scales.typical / 10)
        )
    weight = min(max(weight, 0.0), scales.largest)
    tried = any(math.isclose(weight, other.weight, rel_tol=_SAME_WEIGHT) for other in relaxations)
    return None if tried else weight


def _bracket(
    relaxations: Sequence[Relaxation], limit: float
) -> tuple[Relaxation | None, Relaxation | None]:
    """The LP solutions nearest to the limit: with more damage, and with no more."""
    above = (relaxation for relaxation in relaxations if relaxation.damage > limit)
    below = (relaxation for relaxation in relaxations if relaxation.damage <= limit)
    return (
        max(above, key=lambda relaxation: relaxation.weight, default=None),
        min(below, key=lambda relaxation: relaxation.weight, default=None),
    )
