"""Sets up the arrays of one tree, and reads its results back."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.relaxation import Relaxation
from lrpcc.formulation.fast.tree.columns import COLUMN, Columns
from lrpcc.formulation.fast.tree.corners import FIND, Finds
from lrpcc.formulation.fast.tree.nodes import NODE, STATE, Stack
from lrpcc.formulation.fast.tree.simplex import BASIC, NO_COLUMN
from lrpcc.formulation.fast.tree.splits import WHOLE, History
from lrpcc.formulation.tolerances import DAMAGE_NOISE

_MOST_FINDS = 2048
_CORNER_ROOM = 8 * _MOST_FINDS
_LISTS_DEEP = 12  # room for this many full lists of columns; those further down are short
_MOST_LEVELS = 1000
_INVERSE_ROOM = 2**25  # numbers
_PRIOR_GAIN = 0.1  # of a client's dual
_LEAST_DUAL = 1e-3  # of the cost
_MARGIN = 2 * DAMAGE_NOISE


class Corners(NamedTuple):
    """Each stands for the plans with cost + weight·damage under `costs`, and damage in `limits`.

    A plan found there leaves what beats it by more than `tie`, or is at least `step` fresher.
    """

    costs: np.ndarray
    limits: np.ndarray
    tie: float = 0.0
    step: float = math.inf
    weight: float = 0.0


class Rows:
    """The rows of one depot set's program: their order, limits and units."""

    def __init__(self, context: Context, depots: Depots, relaxation: Relaxation) -> None:
        self.context, self.depots, self.relaxation = context, depots, relaxation
        clients, duals = context.table.client_count, relaxation.duals
        routes = max(len(relaxation.routes) / 2, 1)
        self.load_unit = _power_of_two(context.totals.max() / routes)
        self.damage_unit = _power_of_two(relaxation.damage / routes)
        binds = np.append(
            depots.allowed & (context.capacities < context.totals[:, None]),
            context.counts < clients,
        )
        # Depots always get their delivery rows, by which the splits know them.
        binds[: len(context.fees)] = depots.allowed
        limits = np.append(context.capacities / self.load_unit, context.counts)[binds]
        load_tolls = np.append(duals.delivery_toll, duals.pickup_toll) * self.load_unit
        self.tolls = np.append(load_tolls, duals.vehicle_toll)[binds]
        self.damage, self.count = clients + 1, clients + 2 + len(limits)
        self.limits = np.zeros((self.count // 8 + 1) * 8)  # in whole vectors, with a spare row
        self.limits[: self.count] = np.concatenate((np.ones(clients + 1), [0], limits))
        rows = np.where(binds, clients + 1 + np.cumsum(binds), len(self.limits) - 1)
        self.delivery, self.pickup, self.vehicle = np.split(rows, len(context.fees) * np.r_[1, 2])
        self.history = self._new_history()

    def gaps(self, corners: Corners) -> np.ndarray:
        """How far each corner lies above the relaxation's bound."""
        toll = self.relaxation.weight - corners.weight
        return corners.costs + toll * (corners.limits + _MARGIN) - self.relaxation.bound

    def _new_history(self) -> History:
        shape = self.context.table.client_count, self.count
        least = _LEAST_DUAL * abs(self.relaxation.cost)
        prior = _PRIOR_GAIN * (np.abs(self.relaxation.duals.client) + least)
        return History(np.zeros((2, *shape)), np.zeros((2, *shape)), np.zeros(shape), prior)


class Tree:
    """The search for plans within some corners."""

    def __init__(self, rows: Rows, routes: tuple[np.ndarray, np.ndarray], corners: Corners) -> None:
        self._rows, self._corners = rows, corners
        numbers, reduced = routes
        # Routes of one size together, so that the loop over their clients is predictable.
        order = np.argsort(numbers, kind="stable")
        self._numbers = numbers[order]
        self.columns = _columns(rows, self._numbers, corners)
        gaps = rows.gaps(corners)
        slacks = self.columns.entries[: self.columns.first_route]
        tolls = (rows.relaxation.weight - corners.weight) * rows.damage_unit * slacks["damage"]
        tolls[1:] = rows.tolls * slacks["delivery"][1:]
        reduced = np.concatenate((tolls, reduced[order], gaps.max() - gaps))
        self.stack = _stack(rows, reduced, gaps.max())
        self.finds = Finds(
            points=np.empty(_MOST_FINDS, FIND),
            routes=np.empty((_MOST_FINDS, rows.count), np.int64),
            used=np.zeros(1, np.int64),
            loads=np.empty_like(rows.limits),
            base_cost=float(rows.context.fees[rows.depots.paid].sum()) - corners.tie,
            step=(corners.step - _MARGIN) / rows.damage_unit,
        )

    def plans(self) -> list[np.ndarray]:
        """The plans found, by their routes' numbers in the table."""
        sizes, first = self.finds.points["length"][: self.finds.used[0]], self.columns.first_route
        return [self._numbers[self.finds.routes[n, :size] - first] for n, size in enumerate(sizes)]

    def cleared(self) -> Corners:
        """What is left of the corners, cut as in the search. Once it is done, they hold no plan."""
        unit = self._rows.damage_unit
        costs, limits = self._corners.costs, (self._corners.limits + _MARGIN) / unit
        for cost, damage, _ in self.finds.points[: self.finds.used[0]].tolist():
            if (hit := (cost < costs) & (damage <= limits)).any():
                limits = np.append(limits[~hit], (limits[hit].max(), damage - self.finds.step))
                costs = np.append(costs[~hit], (cost, costs[hit].max()))
        is_kept = limits >= 0
        return self._corners._replace(costs=costs[is_kept], limits=limits[is_kept] * unit - _MARGIN)


def _power_of_two(size: float) -> float:
    """A unit near this size, by which numbers divide without rounding."""
    return float(2.0 ** math.frexp(size)[1] / 2)


def _columns(rows: Rows, numbers: np.ndarray, corners: Corners) -> Columns:
    table = rows.context.table
    routes, sets = table.routes.take(numbers), table.sets.take(table.set_of[numbers])
    first_route, clients = rows.count - rows.damage, table.client_count
    first_corner = first_route + len(numbers)
    entries = np.zeros(first_corner + len(corners.costs) + _CORNER_ROOM, COLUMN)
    for name in ("delivery_row", "pickup_row", "vehicle_row"):
        entries[name] = len(rows.limits) - 1
    slacks, real, ends = np.split(entries, (first_route, first_corner))
    limits = (corners.limits + _MARGIN) / rows.damage_unit
    slacks["damage"][0] = max(limits.max(), 1)
    slacks["delivery_row"][1:] = np.arange(rows.damage + 1, rows.count)
    slacks["delivery"][1:] = np.maximum(rows.limits[rows.damage + 1 : rows.count], 1)
    real["cost"] = routes["cost"] + corners.weight * routes["damage"]
    real["damage"] = routes["damage"] / rows.damage_unit
    real["delivery"] = sets["deliveries"] / rows.load_unit
    real["pickup"] = sets["pickups"] / rows.load_unit
    real["delivery_row"] = rows.delivery[routes["depot"]]
    real["pickup_row"] = rows.pickup[routes["depot"]]
    real["vehicle_row"], real["stops"] = rows.vehicle[routes["vehicle"]], sets["size"]
    ends["cost"][: len(limits)], ends["damage"][: len(limits)] = corners.costs, -limits
    ends["stops"] = 1

    members = np.full((len(entries), entries["stops"].max()), clients, np.uint16)
    is_member = np.arange(members.shape[1]) < real["stops"][:, None]
    members[first_route:first_corner][is_member] = np.nonzero(table.visits(numbers))[1]
    masks = np.zeros((len(entries), table.masks.shape[1]), np.uint64)
    masks[first_route:first_corner] = table.masks[table.set_of[numbers]]
    return Columns(entries, members, masks, rows.limits, clients, first_route, first_corner)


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
