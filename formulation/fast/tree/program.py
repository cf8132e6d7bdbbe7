"""Sets up the arrays of one tree, and reads its results back."""

import math

import numpy as np

from lrpcc.formulation.fast.relaxation import Listing
from lrpcc.formulation.fast.tree.columns import COLUMN, TERM, Columns, fill_ones
from lrpcc.formulation.fast.tree.corners import FIND, Finds
from lrpcc.formulation.fast.tree.nodes import NODE, STATE, Stack
from lrpcc.formulation.fast.tree.rows import MARGIN, Corners, Rows
from lrpcc.formulation.fast.tree.simplex import BASIC, NO_COLUMN
from lrpcc.formulation.fast.tree.splits import WHOLE
from lrpcc.formulation.routes.batch import Routes
from lrpcc.formulation.routes.table import WORD_BITS, client_masks

_MOST_FINDS = 2048
_CORNER_ROOM = 8 * _MOST_FINDS
_LISTS_DEEP = 12  # room for this many full lists of columns; those further down are short
_MOST_LEVELS = 1000
_INVERSE_ROOM = 2**25  # numbers


class Tree:
    """The search for plans within some corners."""

    def __init__(self, rows: Rows, listing: Listing, corners: Corners) -> None:
        self._rows, self._corners, self._routes = rows, corners, listing.routes
        relaxation, optional = rows.relaxation, np.flatnonzero(rows.context.skips.is_optional)
        self.columns = _columns(rows, listing.routes, optional, corners)
        duals = relaxation.duals
        skips = (rows.context.skip_values(duals.weight, duals.side) - duals.client)[optional]
        gaps, damage_slack = rows.gaps(corners), self.columns.entries[0]["damage"]
        weight = (rows.relaxation.weight - corners.weight) * rows.damage_unit
        slacks = np.append(weight * damage_slack, rows.duals * np.abs(rows.slacks))
        reduced = np.concatenate((slacks, listing.reduced, np.maximum(skips, 0), gaps.max() - gaps))
        self.stack = _stack(rows, reduced, gaps.max())
        self.finds = Finds(
            points=np.empty(_MOST_FINDS, FIND),
            routes=np.empty((_MOST_FINDS, rows.count), np.int64),
            used=np.zeros(1, np.int64),
            loads=np.empty_like(rows.limits),
            base_cost=float(rows.context.fees[rows.depots.paid].sum()) - corners.tie,
            step=(corners.step - MARGIN) / rows.damage_unit,
        )

    def plans(self) -> list[Routes]:
        sizes, first = self.finds.points["length"][: self.finds.used[0]], self.columns.first_route
        chosen = (self.finds.routes[n, :size] - first for n, size in enumerate(sizes))
        return [self._routes.take(numbers[numbers < len(self._routes)]) for numbers in chosen]

    def cleared(self) -> Corners:
        """What is left of the corners, cut as in the search. Once it is done, they hold no plan."""
        unit = self._rows.damage_unit
        costs, limits = self._corners.costs, (self._corners.limits + MARGIN) / unit
        for cost, damage, _ in self.finds.points[: self.finds.used[0]].tolist():
            if (hit := (cost < costs) & (damage <= limits)).any():
                limits = np.append(limits[~hit], (limits[hit].max(), damage - self.finds.step))
                costs = np.append(costs[~hit], (cost, costs[hit].max()))
        is_kept = limits >= 0
        return self._corners._replace(costs=costs[is_kept], limits=limits[is_kept] * unit - MARGIN)


def _columns(rows: Rows, listed: Routes, optional: np.ndarray, corners: Corners) -> Columns:
    """Skipping an `optional` client is a route of its own, with no depot and no truck."""
    routes, clients = listed.scores, rows.context.client_count
    first_route = rows.count - rows.damage
    first_skip = first_route + len(routes)
    first_corner = first_skip + len(optional)
    entries = np.zeros(first_corner + len(corners.costs) + _CORNER_ROOM, COLUMN)
    for name in ("delivery_row", "pickup_row", "vehicle_row"):
        entries[name] = len(rows.limits) - 1
    slacks, real, skips, ends = np.split(entries, (first_route, first_skip, first_corner))
    limits = (corners.limits + MARGIN) / rows.damage_unit
    slacks["damage"][0] = max(limits.max(), 1)
    slacks["delivery_row"][1:] = np.arange(rows.damage + 1, rows.count)
    slacks["delivery"][1:] = rows.slacks
    real["cost"] = routes["cost"] + corners.weight * routes["damage"]
    real["damage"] = routes["damage"] / rows.damage_unit
    real["delivery"] = routes["deliveries"] / rows.load_unit
    real["pickup"] = routes["pickups"] / rows.load_unit
    real["delivery_row"] = rows.delivery[routes["depot"]]
    real["pickup_row"] = rows.pickup[routes["depot"]]
    real["vehicle_row"] = rows.vehicle[routes["vehicle"]]
    ends["cost"][: len(limits)], ends["damage"][: len(limits)] = corners.costs, -limits
    skips["cost"] = rows.context.skips.values(corners.weight)[optional]
    skips["damage"] = rows.context.skips.damages[optional] / rows.damage_unit
    skips["ones"] = ends["ones"] = 1

    cuts = rows.relaxation.duals.cuts
    in_cuts = np.empty((len(routes), 0), np.int8)
    if len(cuts):
        in_cuts = np.abs(
            cuts.coefficients(rows.context, listed, listed.visits(rows.context.network))
        )
    width = listed.stops.shape[1] + in_cuts.sum(axis=1).max(initial=0)
    ones = np.full((len(entries), width), clients, np.uint16)
    masks = np.zeros((len(entries), -(-clients // WORD_BITS)), np.uint64)
    ones[first_skip:first_corner, 0] = optional
    masks[first_skip:first_corner] = client_masks(optional[:, None], clients)
    side = rows.context.side
    in_side_rows = np.vstack((side.coefficients(listed), side.skips[optional]))
    terms = _terms(in_side_rows, len(entries), first_route, rows.first_side)
    columns = Columns(entries, ones, terms, masks, rows.limits, clients, first_route, first_corner)
    fill_ones(columns, listed.stops, len(rows.context.fees), in_cuts, rows.first_cut)
    return columns


def _terms(coefficients: np.ndarray, count: int, first_column: int, first_row: int) -> np.ndarray:
    """For `count` columns, of which those from `first_column` have these coefficients."""
    columns, rows = np.nonzero(coefficients)
    places = np.arange(len(columns)) - np.searchsorted(columns, columns)
    terms = np.zeros((count, places.max(initial=-1) + 1), TERM)
    terms["value"][first_column + columns, places] = coefficients[columns, rows]
    terms["row"][first_column + columns, places] = first_row + rows
    return terms


def _stack(rows: Rows, reduced: np.ndarray, gap: float) -> Stack:
    count, shape = len(reduced), (rows.count, len(rows.limits))
    levels = max(2, min(_MOST_LEVELS, _INVERSE_ROOM // math.prod(shape)))
    room = _LISTS_DEEP * count + _MOST_LEVELS * _MOST_LEVELS
    stack = Stack(
        nodes=np.zeros(levels + 1, NODE),
        bases=np.empty((levels, rows.count), BASIC),
        inverses=np.empty((levels, *shape)),
        live=np.empty(room, np.uint32),
        reduced=np.empty(room),
        rates=np.empty(count + _CORNER_ROOM),
        state=np.zeros(1, STATE),
    )
    stack.live[:count], stack.reduced[:count] = np.arange(count), reduced
    basis, root = stack.bases[0], stack.nodes[0]
    basis["value"], basis["norm"], basis["column"] = rows.limits[: rows.count], 1, NO_COLUMN
    stack.inverses[0] = np.eye(*shape)
    root["gap"], root["count"], root["free_column"], root["kind"] = gap, count, count, WHOLE
    return stack
