"""The plans that the tree finds, and how each cuts the corners that it lies in."""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.tree.columns import DAMAGE_SLACK, Columns, is_route
from lrpcc.formulation.fast.tree.simplex import NO_COLUMN, Lp
from lrpcc.problem.jit import inlined, inner, wide

FIND = np.dtype([("cost", "f8"), ("damage", "f8"), ("length", "i8")])


class Finds(NamedTuple):
    """The plans found, in order; the first `used[0]` are in use."""

    points: np.ndarray  # of FIND
    routes: np.ndarray  # by plan, the first `length` count
    used: np.ndarray
    loads: np.ndarray  # by row: room for a plan's sums
    base_cost: float  # the fees, less the margin within which costs tie
    step: float  # of damage, from a plan to the corner beyond it; infinite if none is wanted


@inner
def keep_rounded(columns: Columns, lp: Lp, finds: Finds) -> bool:
    """Keep the LP's solution, rounded, if that is a feasible plan within a corner."""
    routes, size = finds.routes[finds.used[0]], 0
    for basic in lp.basis:
        if is_route(columns, basic.column) and basic.value > 0.5:
            routes[size] = basic.column
            size += 1
    return _keep(columns, lp, finds, routes[:size])


@inner
def keep_remaining(columns: Columns, lp: Lp, finds: Finds) -> bool:
    """The same for all the routes left, when no two of them overlap."""
    routes, size = finds.routes[finds.used[0]], 0
    for column in lp.live[: lp.node.count]:
        if is_route(columns, wide(column)):
            routes[size] = column
            size += 1
    return _keep(columns, lp, finds, routes[:size])


@inner
def _keep(columns: Columns, lp: Lp, finds: Finds, routes: np.ndarray) -> bool:
    point = finds.points[finds.used[0]]
    point.cost, point.damage, point.length = finds.base_cost, 0.0, len(routes)
    for column in routes:
        point.cost += columns.entries[column].cost
        point.damage += columns.entries[column].damage
    is_wanted = False
    for place in range(_first_corner(columns, lp), lp.node.count):
        is_wanted |= lies_in(columns.entries[lp.live[place]], point.cost, point.damage)
    is_kept = is_wanted and _is_feasible(columns, routes, finds.loads)
    finds.used[0] += is_kept
    return is_kept


@inlined
def lies_in(corner: np.record, cost: float, damage: float) -> bool:
    return bool(cost < corner.cost and damage <= -corner.damage)


@inner
def cut_corners(columns: Columns, lp: Lp, finds: Finds) -> None:
    """Replace the corners that each new plan lies in by two: cheaper than it, and fresher."""
    node, entries = lp.node, columns.entries
    weight = lp.reduced[DAMAGE_SLACK] / entries[DAMAGE_SLACK].damage
    for number in range(node.finds_seen, finds.used[0]):
        point = finds.points[number]
        kept = _first_corner(columns, lp)
        widest = dearest = NO_COLUMN
        widest_reduced = dearest_reduced = 0.0
        for place in range(kept, node.count):
            column, reduced = wide(lp.live[place]), lp.reduced[place]
            if not lies_in(entries[column], point.cost, point.damage):
                lp.live[kept], lp.reduced[kept] = column, reduced
                kept += 1
                continue
            _leave_basis(lp, column)
            if widest == NO_COLUMN or entries[column].damage < entries[widest].damage:
                widest, widest_reduced = column, reduced
            if dearest == NO_COLUMN or entries[column].cost > entries[dearest].cost:
                dearest, dearest_reduced = column, reduced
        node.count = kept
        if widest == NO_COLUMN:
            continue
        reduced = widest_reduced + entries[widest].cost - point.cost
        _add_corner(columns, lp, point.cost, -entries[widest].damage, reduced)
        limit = point.damage - finds.step
        if limit >= 0:
            reduced = dearest_reduced + weight * (-entries[dearest].damage - limit)
            _add_corner(columns, lp, entries[dearest].cost, limit, reduced)
    node.finds_seen = finds.used[0]


@inlined
def _first_corner(columns: Columns, lp: Lp) -> int:
    place = lp.node.count
    while lp.live[place - 1] >= columns.first_corner:
        place -= 1
    return place


@inlined
def _leave_basis(lp: Lp, column: int) -> None:
    for basic in lp.basis:
        if basic.column == column:
            basic.column = NO_COLUMN


@inlined
def _add_corner(columns: Columns, lp: Lp, cost: float, limit: float, reduced: float) -> None:
    node = lp.node
    if reduced <= node.gap:
        corner = columns.entries[node.free_column]
        corner.cost, corner.damage = cost, -limit
        lp.live[node.count], lp.reduced[node.count] = node.free_column, reduced
        node.count += 1
        node.free_column += 1


@inlined
def _is_feasible(columns: Columns, routes: np.ndarray, loads: np.ndarray) -> bool:
    for row in range(len(loads)):
        loads[row] = 0
    for column in routes:
        entry = columns.entries[column]
        loads[entry.delivery_row] += entry.delivery
        loads[entry.pickup_row] += entry.pickup
        loads[entry.vehicle_row] += 1
        for row in columns.ones[column, : entry.ones]:
            loads[row] += row < columns.client_count  # cuts only guide the search
        for place in range(columns.terms.shape[1]):
            loads[columns.terms[column, place].row] += columns.terms[column, place].value
    # The last row takes whatever has no limit.
    for row in range(len(loads) - 1):
        if loads[row] > columns.limits[row] or (row < columns.client_count and loads[row] == 0):
            return False
    return True
