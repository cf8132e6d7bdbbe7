"""Sets up the arrays of a walk over some candidate routes."""

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.covers import CANDIDATE, FRAME, STATE, Candidates, Memo, Stack, Walk
from lrpcc.formulation.routes.table import client_masks


class Resources:
    """The capacities and counts that can bind, as rows of a usage vector.

    All the others share a last row, which has no limit.
    """

    def __init__(self, context: Context, depots: Depots) -> None:
        tight_depots = depots.allowed & (context.capacities < context.totals[:, None])
        binds = np.append(tight_depots, context.counts < context.table.client_count)
        self.limits = np.append(np.append(context.capacities, context.counts)[binds], np.inf)
        rows = np.where(binds, np.cumsum(binds) - 1, binds.sum())
        count = len(context.fees)
        self.delivery_rows, self.pickup_rows, self.fleet_rows = np.split(rows, [count, 2 * count])


class Half:
    """Some clients that share routes with no others, and the memo of all walks over them."""

    def __init__(
        self, context: Context, resources: Resources, members: np.ndarray, memo_slots: int
    ) -> None:
        self.context, self.resources = context, resources
        self.size = int(members.sum())
        self.mask, self._cold = _mask_of(members), _mask_of(context.is_cold)
        self._memo = Memo(np.zeros((memo_slots, len(self.mask)), np.uint64), np.zeros(memo_slots))

    def walk(self, numbers: np.ndarray, reduced: np.ndarray, budget: float) -> Walk:
        """A walk over those of the sorted routes that serve this half."""
        table = self.context.table
        masks = table.masks[table.set_of[numbers]]
        mine = np.flatnonzero((masks & self.mask).any(axis=1) & (reduced <= budget))
        details = self._details(numbers[mine], reduced[mine])
        candidates = Candidates(
            reduced[mine], masks[mine], details, self.resources.limits, self._cold
        )
        return Walk(candidates, self._stack(len(mine), budget), self._memo)

    def _details(self, numbers: np.ndarray, reduced: np.ndarray) -> np.ndarray:
        table, resources = self.context.table, self.resources
        routes, sets = table.routes.take(numbers), table.sets.take(table.set_of[numbers])
        details = np.empty(len(numbers), CANDIDATE)
        details["route"], details["share"] = numbers, reduced / sets["size"]
        details["cost"], details["damage"] = routes["cost"], routes["damage"]
        for field in ("deliveries", "pickups", "size"):
            details[field] = sets[field]
        details["delivery_row"] = resources.delivery_rows[routes["depot"]]
        details["pickup_row"] = resources.pickup_rows[routes["depot"]]
        details["fleet_row"] = resources.fleet_rows[routes["vehicle"]]
        return details

    def _stack(self, candidates: int, budget: float) -> Stack:
        levels, clients = self.size + 2, self.context.table.client_count
        stack = Stack(
            frames=np.zeros(levels, FRAME),
            uncovered=np.tile(self.mask, (levels, 1)),
            usage=np.zeros((levels, len(self.resources.limits))),
            shares=np.zeros((levels, clients)),
            counts=np.zeros(clients, np.int32),
            pool=np.empty(levels * candidates + 1, np.uint32),
            state=np.zeros(1, STATE),
        )
        stack.pool[:candidates] = np.arange(candidates)
        stack.frames[0]["last"], stack.frames[0]["least"] = candidates, np.inf
        root = stack.frames[1]
        root["budget"], root["cursor"], root["left"] = budget, -1, self.size
        stack.state["depth"] = 1
        return stack


def _mask_of(members: np.ndarray) -> np.ndarray:
    each = client_masks(np.flatnonzero(members)[:, None], len(members))
    return np.bitwise_or.reduce(each, axis=0)
