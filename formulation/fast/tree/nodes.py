"""Visits the tree's nodes depth-first, on an explicit stack so that it can pause."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.tree.columns import Columns
from lrpcc.formulation.fast.tree.corners import Finds, cut_corners, keep_remaining, keep_rounded
from lrpcc.formulation.fast.tree.simplex import NO_COLUMN, Lp, fill_basis, has_overflowed, solve
from lrpcc.formulation.fast.tree.splits import (
    WHOLE,
    History,
    allows,
    learn,
    split_clients,
    split_corners,
    split_routes,
)
from lrpcc.problem.jit import inlined, inner, kernel, wide

DONE, PAUSED, STUCK = range(3)

NODE = np.dtype(
    [
        ("gap", "f8"),  # every wanted solution here has Σ rc below this
        ("start", "i8"),  # its columns are live[start:][:count]
        ("count", "i8"),
        ("free_column", "i8"),  # for its next corner
        ("finds_seen", "i8"),  # the plans that have cut its corners
        ("kind", "i8"),  # its split
        ("first", "i8"),
        ("second", "i8"),
        ("share", "f8"),
        ("is_yes_next", "?"),
    ],
    align=True,
)
STATE = np.dtype([(name, "i8") for name in ("depth", "work", "pause_at", "nodes")])


class Stack(NamedTuple):
    """By level, with a spare last node. A node's second child takes its place."""

    nodes: np.ndarray
    bases: np.ndarray
    inverses: np.ndarray
    live: np.ndarray  # columns, level after level
    reduced: np.ndarray
    rates: np.ndarray
    state: np.ndarray  # one STATE


@kernel
def visit_nodes(columns: Columns, stack: Stack, finds: Finds, history: History) -> int:
    """Go on until `DONE`, `PAUSED`, or `STUCK`: out of room, or of precision."""
    state = stack.state[0]
    while state.depth >= 0:
        if state.work > state.pause_at:
            return PAUSED
        if not _has_room(columns, stack, finds):
            return STUCK
        stack.nodes[-1] = stack.nodes[state.depth]
        parent, is_yes = stack.nodes[-1], stack.nodes[-1].is_yes_next
        level = state.depth + is_yes
        _inherit(columns, stack, parent, is_yes)
        node, basis, inverse = stack.nodes[level], stack.bases[level], stack.inverses[level]
        live, reduced = stack.live[node.start :], stack.reduced[node.start :]
        lp = Lp(node, live, reduced, stack.rates, basis, inverse)
        if not state.nodes:
            fill_basis(columns, lp)
        cut_corners(columns, lp, finds)
        state.work += parent.count + len(lp.basis) ** 2 // 4 + solve(columns, lp)
        if has_overflowed(lp.node):
            return STUCK
        state.nodes += 1
        learn(history, parent, is_yes, parent.gap - max(lp.node.gap, 0.0))
        is_open = lp.node.gap > 0 and _split(columns, lp, finds, history)
        state.depth = level if is_open else level - 1
    return DONE


@inlined
def _has_room(columns: Columns, stack: Stack, finds: Finds) -> bool:
    depth = stack.state[0].depth
    node = stack.nodes[depth]
    corners = 2 * (finds.used[0] - node.finds_seen)
    return bool(
        depth + 1 < len(stack.bases)
        and node.start + 2 * node.count + corners < len(stack.live)
        and node.free_column + corners < len(columns.entries)
        and finds.used[0] + 1 < len(finds.points)
    )


@inlined
def _inherit(columns: Columns, stack: Stack, parent: np.record, is_yes: bool) -> None:
    """Give the child the parent's LP, less the columns that this side of its split forbids."""
    depth = stack.state[0].depth
    level = depth + is_yes
    stack.nodes[depth].is_yes_next = False
    stack.nodes[level] = parent
    node = stack.nodes[level]
    node.start = kept = parent.start + is_yes * parent.count
    for place in range(np.uint64(parent.start), np.uint64(parent.start + parent.count)):
        column = stack.live[place]
        stack.live[kept], stack.reduced[kept] = column, stack.reduced[place]
        kept += allows(columns, parent, is_yes, wide(column))
    node.count = kept - node.start
    basis, inverse = stack.bases[level], stack.inverses[level]
    for place in range(len(basis)):
        basis[place] = stack.bases[depth, place]
        column = basis[place].column
        if column != NO_COLUMN and not allows(columns, parent, is_yes, column):
            basis[place].column = NO_COLUMN
        if is_yes:
            _copy(inverse[place], stack.inverses[depth, place])


@inlined
def _copy(row: np.ndarray, source: np.ndarray) -> None:
    for place in range(len(row)):
        row[place] = source[place]


@inner
def _split(columns: Columns, lp: Lp, finds: Finds, history: History) -> bool:
    """Decide how to go on from a node whose LP leaves a gap; whether there is any need to."""
    node = lp.node
    if keep_rounded(columns, lp, finds):
        node.kind, node.is_yes_next = WHOLE, False
        return True
    node.is_yes_next = True
    if (
        split_corners(columns, lp, finds.base_cost)
        or split_clients(columns, lp, history)
        or split_routes(columns, lp)
    ):
        return True
    keep_remaining(columns, lp, finds)
    return False
