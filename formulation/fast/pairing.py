"""Makes plans of two halves of the clients that never share a route.

The halves meet only in depot capacities and fleet counts. So the covers of the first are listed
once, and each cover of the second is tried against that list.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.bits import overlap
from lrpcc.formulation.fast.covers import COVERED, DONE, PAUSED, Walk, next_event
from lrpcc.formulation.fast.staircase import Staircase, add_step, cost_within
from lrpcc.formulation.tolerances import PROOF_SLACK
from lrpcc.problem.jit import inlined, kernel

FULL = -1  # an event besides those of the walk: there is no room for another result
NO_ROUTE = -1  # ends a row of route numbers

_PAIR_WORK = 2
_LOOKUP_WORK = 6

COVER = np.dtype([("reduced", "f8"), ("cost", "f8"), ("damage", "f8")])


class Covers(NamedTuple):
    """Covers of the first half; `size[0]` are in use."""

    sums: np.ndarray  # of COVER
    usage: np.ndarray
    routes: np.ndarray
    size: np.ndarray


class Finds(NamedTuple):
    """The plans that have improved the staircase; `size[0]` rows of `routes` are in use."""

    stairs: Staircase
    routes: np.ndarray
    size: np.ndarray


class Line(NamedTuple):
    """cost + weight·damage ≥ bound + Σ rc, where cost includes `fees` and is below `ceiling`."""

    weight: float
    bound: float
    fees: float
    ceiling: float
    gap: float  # the most that Σ rc may be, over both halves


@kernel
def list_covers(walk: Walk, covers: Covers) -> int:
    """Add the walk's covers to the list, until it is `DONE`, `PAUSED` or `FULL`."""
    while covers.size[0] < len(covers.sums):
        event = next_event(walk)
        if event in (DONE, PAUSED):
            return event
        if event != COVERED:
            continue
        place, level = covers.size[0], walk.stack.state[0].depth + 1
        frame, sums = walk.stack.frames[level], covers.sums[place]
        sums.reduced, sums.cost, sums.damage = frame.spent, frame.cost, frame.damage
        for row in range(covers.usage.shape[1]):
            covers.usage[place, row] = walk.stack.usage[level, row]
        _write_routes(walk, covers.routes[place])
        covers.size[0] += 1
    return FULL


@kernel
def pair_covers(walk: Walk, partners: Covers, finds: Finds, line: Line) -> int:
    """Try the walk's covers with each partner in budget, until `DONE`, `PAUSED` or `FULL`.

    Partners come in order of reduced cost, and the walk's budget is what the first one leaves.
    """
    state = walk.stack.state[0]
    _tighten_warm_levels(walk, partners, finds.stairs, line)
    while finds.size[0] + len(partners.sums) <= len(finds.routes):
        event = next_event(walk)
        if event in (DONE, PAUSED):
            return event
        known = finds.size[0]
        if event == COVERED:
            state.work += _pair(walk, partners, finds, line)
        if event != COVERED or finds.size[0] > known:
            _tighten_warm_levels(walk, partners, finds.stairs, line)
    return FULL


@inlined
def _write_routes(walk: Walk, row: np.ndarray) -> int:
    depth = walk.stack.state[0].depth
    for level in range(depth):
        row[level] = walk.candidates.details[walk.stack.frames[level + 1].chosen].route
    row[depth] = NO_ROUTE
    return depth


@inlined
def _fit_together(walk: Walk, level: int, partners: Covers, partner: int) -> bool:
    usage, limits = walk.stack.usage, walk.candidates.limits
    fits = True
    for row in range(len(limits)):
        fits &= usage[level, row] + partners.usage[partner, row] <= limits[row]
    return fits


@inlined
def _pair(walk: Walk, partners: Covers, finds: Finds, line: Line) -> int:
    """Keep each pairing of the current cover that improves the staircase; give the work done."""
    level, work = walk.stack.state[0].depth + 1, 0
    frame = walk.stack.frames[level]
    room = line.gap - frame.spent
    for partner in range(len(partners.sums)):
        sums = partners.sums[partner]
        if sums.reduced > room:
            break
        work += _PAIR_WORK
        if not _fit_together(walk, level, partners, partner):
            continue
        work += _LOOKUP_WORK
        cost, damage = line.fees + frame.cost + sums.cost, frame.damage + sums.damage
        if cost < cost_within(finds.stairs, damage) - PROOF_SLACK:
            add_step(finds.stairs, cost, damage)
            row = finds.routes[finds.size[0]]
            written = _write_routes(walk, row)
            for place in range(partners.routes.shape[1]):
                row[written + place] = partners.routes[partner, place]
            finds.size[0] += 1
    return work


@kernel
def _tighten_warm_levels(walk: Walk, partners: Covers, stairs: Staircase, line: Line) -> None:
    """Once only general cargo is left the damage is known, and with it the cost to beat.

    Without this, the search would list every dearer way to serve the general cargo.
    """
    stack, level = walk.stack, 1
    while level <= stack.state[0].depth and overlap(stack.uncovered[level], walk.candidates.cold):
        level += 1
    if level > stack.state[0].depth:
        return
    frame, needed = stack.frames[level], -math.inf
    for partner in range(len(partners.sums)):
        sums = partners.sums[partner]
        if frame.spent + sums.reduced > line.gap or needed >= frame.budget:
            break
        stack.state[0].work += _LOOKUP_WORK
        if _fit_together(walk, level, partners, partner):
            damage = frame.damage + sums.damage
            to_beat = min(line.ceiling, cost_within(stairs, damage) - PROOF_SLACK)
            needed = max(needed, to_beat + line.weight * damage - line.bound - sums.reduced)
    for deeper in range(level, stack.state[0].depth + 1):
        stack.frames[deeper].budget = min(stack.frames[deeper].budget, needed)
