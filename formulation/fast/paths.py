"""Walks the paths of a graph of covers, and keeps those that are feasible and improve the front.

Each route has a row of measures that add up along a path, and each measure has a limit. The least
that a path can still add to a measure is known exactly for every node, so most paths end early.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.covers import DONE, END, FULL, PAUSED
from lrpcc.formulation.fast.staircase import Staircase, add_step, cost_within
from lrpcc.formulation.tolerances import PROOF_SLACK
from lrpcc.problem.jit import inlined, kernel

REDUCED, COST, DAMAGE = range(3)  # the first measures; the rest concern capacities
NO_ROUTE = -1  # ends a row of route numbers

_EDGE_WORK = 3


class Paths(NamedTuple):
    """The graph, as in `Covers`, but with each edge's route as a row of `measures`."""

    starts: np.ndarray
    routes: np.ndarray
    heads: np.ndarray
    measures: np.ndarray
    limits: np.ndarray
    to_go: np.ndarray  # by node, the least of each measure from there to the end


class Trail(NamedTuple):
    """The path so far, by level."""

    nodes: np.ndarray
    cursors: np.ndarray  # the next edge to try
    sums: np.ndarray  # of each measure; cost starts at the fees
    state: np.ndarray  # one STATE


class Finds(NamedTuple):
    """The plans that have improved the staircase; `size[0]` rows of `routes` are in use."""

    stairs: Staircase
    routes: np.ndarray
    size: np.ndarray


@kernel
def measure_to_go(paths: Paths, totals: np.ndarray) -> None:
    """Fill `to_go`, and order each node's edges by the least Σ rc through them, in `totals`."""
    for node in range(len(paths.to_go)):
        least = paths.to_go[node]
        for measure in range(len(least)):
            least[measure] = 0.0 if node == END else math.inf
        for edge in range(paths.starts[node], paths.starts[node + 1]):
            route, head = paths.routes[edge], paths.heads[edge]
            for measure in range(len(least)):
                through = paths.measures[route, measure] + paths.to_go[head, measure]
                least[measure] = min(least[measure], through)
            total, place = paths.measures[route, REDUCED] + paths.to_go[head, REDUCED], edge
            while place > paths.starts[node] and totals[place - 1] > total:
                totals[place], paths.heads[place] = totals[place - 1], paths.heads[place - 1]
                paths.routes[place] = paths.routes[place - 1]
                place -= 1
            totals[place], paths.routes[place], paths.heads[place] = total, route, head


@kernel
def walk_paths(paths: Paths, trail: Trail, finds: Finds) -> int:
    """Go on until `DONE`, `PAUSED`, or `FULL` of finds."""
    state = trail.state[0]
    while state.depth >= 0:
        if state.work > state.pause_at:
            return PAUSED
        if finds.size[0] == len(finds.routes):
            return FULL
        if not _step_down(paths, trail, finds.stairs):
            state.depth -= 1
        elif trail.nodes[state.depth + 1] == END:
            _keep(paths, trail, finds)
        else:
            state.depth += 1
    return DONE


@inlined
def _step_down(paths: Paths, trail: Trail, stairs: Staircase) -> bool:
    """Set up the next level for the next edge that may lead to a useful plan, if there is one."""
    state = trail.state[0]
    depth = state.depth
    sums, limits = trail.sums[depth], paths.limits
    for edge in range(trail.cursors[depth], paths.starts[trail.nodes[depth] + 1]):
        route, rest = paths.measures[paths.routes[edge]], paths.to_go[paths.heads[edge]]
        state.work += _EDGE_WORK
        if sums[REDUCED] + route[REDUCED] + rest[REDUCED] > limits[REDUCED]:
            break
        broken = 0
        for measure in range(len(limits)):
            broken += sums[measure] + route[measure] + rest[measure] > limits[measure]
        if broken:
            continue
        # With only general cargo left the damage is known, and with it the cost to beat.
        if rest[DAMAGE] == 0:
            to_beat = cost_within(stairs, sums[DAMAGE] + route[DAMAGE]) - PROOF_SLACK
            if sums[COST] + route[COST] + rest[COST] >= to_beat:
                continue
        for measure in range(len(limits)):
            trail.sums[depth + 1, measure] = sums[measure] + route[measure]
        trail.cursors[depth], trail.nodes[depth + 1] = edge + 1, paths.heads[edge]
        trail.cursors[depth + 1] = paths.starts[paths.heads[edge]]
        state.work += 2 * _EDGE_WORK
        return True
    return False


@inlined
def _keep(paths: Paths, trail: Trail, finds: Finds) -> None:
    length = trail.state[0].depth + 1
    add_step(finds.stairs, trail.sums[length, COST], trail.sums[length, DAMAGE])
    row = finds.routes[finds.size[0]]
    for level in range(length):
        row[level] = paths.routes[trail.cursors[level] - 1]
    row[length] = NO_ROUTE
    finds.size[0] += 1
