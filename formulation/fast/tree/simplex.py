"""Re-solves a node's LP by a few dual simplex steps from its parent's basis.

Every wanted solution has Σ rc < gap over its columns. Moving the duals by θ along any direction ρ
keeps that true, with each rc less θ·ρ·column and the gap less θ·ρ·limits. So the basis only
suggests directions, and its errors cannot make a bound false.

These LPs take microseconds, far less than one call to a solver.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.tree.columns import Columns, product
from lrpcc.problem.jit import inlined, inner, vectorised, wide

NO_COLUMN = -1  # in the basis: a stand-in that must end at 0

_VIOLATION = 1e-8  # smaller ones count as none
_PIVOT = 1e-7  # smaller entries count as 0
_SAFE_PIVOT = 1e-2
_ZERO = 1e-13
_FAR = 1e200  # stands in for no step, as 0·∞ has no value
_NO_COST = 1e-7  # of the gap
_TIE = 1e-11  # of the gap: added to each rc, so that ties go to the largest pivot
_ROUNDING = 2e-16
_STEPS_PER_ROW = 10

BASIC = np.dtype([("value", "f8"), ("norm", "f8"), ("column", "i8")])


class Lp(NamedTuple):
    """A node's LP. Its columns are the first `node.count` of `live`."""

    node: np.record
    live: np.ndarray
    reduced: np.ndarray  # beside `live`
    rates: np.ndarray  # beside `live`: room for each ρ·column
    basis: np.ndarray  # of BASIC
    inverse: np.ndarray  # by place in the basis, and row


@inner
def solve(columns: Columns, lp: Lp) -> int:
    """Raise the duals, and drop the columns that pass the gap; give the work done.

    A gap of 0 or less shows that nothing wanted is left, unless it `has_overflowed`.
    """
    node, work = lp.node, 0
    for _ in range(_STEPS_PER_ROW * len(lp.basis)):
        leaving = _most_violated(lp)
        if leaving < 0:
            break
        work += node.count + 4 * len(lp.basis)
        direction = lp.inverse[leaving]
        rise, size = _dot(direction, columns.limits)
        if rise * lp.basis[leaving].value <= 0:  # the violation was an error of rounding
            lp.basis[leaving].value = 0
            continue
        entering, step = _ratio_test(columns, lp, direction, 1.0 if rise > 0 else -1.0)
        overshoot = max(_TIE * node.gap, _PIVOT * min(step, 2 * node.gap / abs(rise)))
        if step * abs(rise) > 2 * node.gap:
            entering, step = NO_COLUMN, 2 * node.gap / abs(rise)
        node.gap += _ROUNDING * len(direction) * (node.gap + step * size) - step * abs(rise)
        _move_duals(columns, lp, step, overshoot)
        if node.gap <= 0 or entering == NO_COLUMN or has_overflowed(node):
            break
        _pivot(columns, lp, leaving, entering)
    return work


@inlined
def has_overflowed(node: np.record) -> bool:
    """Whether a ruined basis has made the gap meaningless. NaN fails every comparison."""
    return not abs(node.gap) < _FAR


@inner
def fill_basis(columns: Columns, lp: Lp) -> None:
    """Bring in the columns of no reduced cost, which spares the first LP most of its steps."""
    for place in range(lp.node.count):
        if lp.reduced[place] > _NO_COST * lp.node.gap:
            continue
        column, leaving, largest = wide(lp.live[place]), -1, _SAFE_PIVOT
        for other in range(len(lp.basis)):
            if lp.basis[other].column == NO_COLUMN:
                size = abs(product(columns, column, lp.inverse[other]))
                if size > largest:
                    leaving, largest = other, size
        if leaving >= 0:
            _pivot(columns, lp, leaving, column)


@inlined
def _most_violated(lp: Lp) -> int:
    """The place in the basis to give up, by the steepest edge; −1 if the LP is solved."""
    chosen, steepest = -1, _VIOLATION**2
    for place in range(len(lp.basis)):
        basic = lp.basis[place]
        violation = abs(basic.value) if basic.column == NO_COLUMN else max(-basic.value, 0.0)
        if violation * violation > steepest * basic.norm:
            chosen, steepest = place, violation * violation / basic.norm
    return chosen


@inlined
def _ratio_test(columns: Columns, lp: Lp, direction: np.ndarray, sign: float) -> tuple[int, float]:
    """The first column whose reduced cost falls to 0, and the step at which it does."""
    first, step, tie = -1, _FAR, _TIE * lp.node.gap
    for place in range(np.uint64(lp.node.count)):
        rate = lp.rates[place] = sign * product(columns, wide(lp.live[place]), direction)
        if lp.reduced[place] + tie < step * rate and rate > _PIVOT:
            first, step = wide(place), (lp.reduced[place] + tie) / rate
    if first < 0:
        return NO_COLUMN, math.inf
    return wide(lp.live[first]), lp.reduced[first] / lp.rates[first]


@inlined
def _move_duals(columns: Columns, lp: Lp, step: float, overshoot: float) -> None:
    """An rc may pass below 0, by `overshoot` at most. It is set to 0, and the gap widened."""
    node, lowest = lp.node, 0.0
    kept, gap = np.uint64(0), node.gap + overshoot * len(lp.basis)
    for place in range(np.uint64(node.count)):
        column, reduced = lp.live[place], lp.reduced[place] - step * lp.rates[place]
        if reduced < 0:
            lowest, reduced = min(lowest, reduced), 0.0
        lp.live[kept], lp.reduced[kept] = column, reduced
        kept += np.uint64((reduced <= gap) | (column < columns.first_route))
    node.count = kept
    node.gap -= lowest * len(lp.basis)


@inner
def _pivot(columns: Columns, lp: Lp, leaving: int, entering: int) -> None:
    row, basic = lp.inverse[leaving], lp.basis[leaving]
    scale = 1 / product(columns, entering, row)
    for place in range(len(lp.basis)):
        entry = product(columns, entering, lp.inverse[place])
        if place != leaving and abs(entry) > _ZERO:
            other = lp.basis[place]
            other.norm = _add_to(lp.inverse[place], row, -entry * scale)
            other.value -= entry * scale * basic.value
    for place in range(len(row)):
        row[place] *= scale
    basic.value, basic.norm, basic.column = basic.value * scale, basic.norm * scale**2, entering


@vectorised
def _add_to(row: np.ndarray, other: np.ndarray, times: float) -> float:
    """Add a multiple of another row; give the new squared length."""
    norm = 0.0
    for place in range(len(row)):
        row[place] += times * other[place]
        norm += row[place] * row[place]
    return norm


@vectorised
def _dot(row: np.ndarray, limits: np.ndarray) -> tuple[float, float]:
    """The product, and the size of its terms."""
    total = size = 0.0
    for place in range(len(row)):
        total += row[place] * limits[place]
        size += abs(row[place]) * (1 + abs(limits[place]))
    return total, size
