"""The rows that all trees under one relaxation share, and the corners that a tree is asked for."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.relaxation import Relaxation
from lrpcc.formulation.fast.tree.splits import History
from lrpcc.formulation.tolerances import DAMAGE_NOISE

_PRIOR_GAIN = 0.1  # of a client's dual
_LEAST_DUAL = 1e-3  # of the cost
MARGIN = 2 * DAMAGE_NOISE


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
        clients, duals = context.client_count, relaxation.duals
        routes = max(len(relaxation.solution.routes) / 2, 1)
        self.load_unit = _power_of_two(context.totals.max() / routes)
        self.damage_unit = _power_of_two(relaxation.damage / routes)
        binds = np.append(
            depots.allowed & (context.capacities < context.totals[:, None]),
            context.counts < clients,
        )
        # Depots always get their delivery rows, by which the splits know them.
        binds[: len(context.fees)] = depots.allowed
        limits = np.append(context.capacities / self.load_unit, context.counts)[binds]
        load_duals = np.append(duals.delivery, duals.pickup) * self.load_unit
        limit_duals = np.append(load_duals, duals.vehicle)[binds]
        self.duals = np.concatenate((limit_duals, duals.side, duals.cut))
        room = context.side.room(depots.paid, depots.undecided)
        self.first_side = clients + 2 + len(limits)
        # A cut with negative coefficients is turned round, so its slack is a surplus.
        widest = np.concatenate((limits, room - context.side.least, duals.cuts.limits))
        self.slacks, limits = np.maximum(widest, 1), np.append(limits, room)
        self.first_cut = clients + 2 + len(limits)
        for row, count in zip(duals.cuts.count_rows, duals.cuts.counts, strict=True):
            if (least := min(count.by_vehicle)) < 0:
                self.slacks[len(limits) + row] = least * clients
        limits = np.append(limits, np.abs(duals.cuts.limits))
        self.damage, self.count = clients + 1, clients + 2 + len(limits)
        self.limits = np.zeros((self.count // 8 + 1) * 8)  # in whole vectors, with a spare row
        self.limits[: self.count] = np.concatenate((np.ones(clients + 1), [0], limits))
        rows = np.where(binds, clients + 1 + np.cumsum(binds), len(self.limits) - 1)
        self.delivery, self.pickup, self.vehicle = np.split(rows, len(context.fees) * np.r_[1, 2])
        self.history = self._new_history()

    def gaps(self, corners: Corners) -> np.ndarray:
        """How far each corner lies above the relaxation's bound."""
        weight = self.relaxation.weight - corners.weight
        return corners.costs + weight * (corners.limits + MARGIN) - self.relaxation.bound

    def _new_history(self) -> History:
        shape = self.context.client_count, len(self.limits)
        least = _LEAST_DUAL * abs(self.relaxation.cost)
        prior = _PRIOR_GAIN * (np.abs(self.relaxation.duals.client) + least)
        return History(np.zeros((2, *shape)), np.zeros((2, *shape)), np.zeros(shape), prior)


def _power_of_two(size: float) -> float:
    """A unit near this size, by which numbers divide without rounding."""
    return float(2.0 ** math.frexp(size)[1] / 2)
