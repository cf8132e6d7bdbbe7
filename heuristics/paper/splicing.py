"""Putting other clients in the place of a stretch of a route."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.draft import Draft, copy_stops
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.jit import inlined
from lrpcc.problem.network import RELOAD, Network, RuleData

_SLACK = 2 * TOLERANCE  # the screen must never be stricter than the evaluator


class Stretch(NamedTuple):
    """`tour[begin:end]`, within one route. It may be empty: a place between two stops."""

    route: int
    begin: int
    end: int


class Gap(NamedTuple):
    """What is left around a stretch: the node before it and the node after, with their times."""

    before: int
    leave: float
    after: int
    deadline: float


@inlined
def gap_around(network: Network, draft: Draft, stretch: Stretch) -> Gap:
    route = draft.routes[stretch.route]
    before = after = route.depot
    leave, deadline = network.nodes[route.depot].earliest, network.nodes[route.depot].latest
    if stretch.begin > route.begin:
        before = draft.tour[stretch.begin - 1]
        leave = draft.visits[before].leave
    if stretch.end < route.end:
        after = draft.tour[stretch.end]
        deadline = draft.visits[after].deadline
    return Gap(before, leave, after, deadline)


@inlined
def may_bridge(network: Network, gap: Gap, filler: np.ndarray) -> bool:
    """`WINDOW_SCREEN`: whether the roads and windows allow these clients in the gap."""
    clock, here = gap.leave, gap.before
    for stop in filler:
        node = network.nodes[stop]
        clock += network.arcs[here, stop].minutes
        if clock > node.latest + _SLACK:
            return False
        clock, here = max(clock, node.earliest) + node.service, stop
    clock += network.arcs[here, gap.after].minutes
    return clock <= gap.deadline + _SLACK and clock < math.inf


@inlined
def splice(
    rules: RuleData | None, draft: Draft, stretch: Stretch, filler: np.ndarray, room: np.ndarray
) -> int:
    """Write the route into `room` with `filler` in the place of the stretch. Give its length.

    A trip that is left with no client is dropped.
    """
    route = draft.routes[stretch.route]
    length = copy_stops(draft.tour[route.begin : stretch.begin], room, 0)
    length = copy_stops(filler, room, length)
    length = copy_stops(draft.tour[stretch.end : route.end], room, length)
    if rules is None:
        return length
    kept = 0
    for stop in room[:length]:
        if stop != RELOAD or (kept > 0 and room[kept - 1] != RELOAD):
            room[kept], kept = stop, kept + 1
    return kept - 1 if kept > 0 and room[kept - 1] == RELOAD else kept


@inlined
def rotated(step: int, offset: int, count: int) -> int:
    """`(step + offset) % count`, without the division."""
    return step + offset - count if step + offset >= count else step + offset
