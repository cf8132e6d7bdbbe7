"""Finds every useful plan of one depot set under a line cost + weight·damage = constant.

The line starts just above the LP's bound and rises in steps, so that the plans found on the way
lower the height that it has to reach.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.archive import Archive
from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.covers import DONE, PAUSED, Walk
from lrpcc.formulation.fast.pairing import (
    COVER,
    FULL,
    NO_ROUTE,
    Covers,
    Finds,
    Line,
    list_covers,
    pair_covers,
)
from lrpcc.formulation.fast.pricing import routes_within
from lrpcc.formulation.fast.relaxation import Relaxation
from lrpcc.formulation.fast.staircase import staircase_of
from lrpcc.formulation.fast.walks import Half, Resources
from lrpcc.problem.control import Control

_ROUNDING = 1e-14  # the line must still clear the archive after its own sums have rounded
_FIRST_GAP = 3e-3  # of the LP's cost
_EASY_GROWTH, _HARD_GROWTH = 1.8, 1.25  # of the gap, from one step to the next
_LAST_STRETCH = 1.1
_EASY_WORK = 100_000
_WORK_GROWTH = 3  # the usual rise in work from one step to the next
_OVERRUN = 4  # a step that is given up is lost, so it may take this many times the allowance
_SLICE_WORK = 20_000_000  # between two looks at the clock
_WORK_PER_CANDIDATE = 50
_MOST_CANDIDATES = 1_000_000
_MOST_COVERS = 1_000_000
_MOST_MEMO_BITS = 22
_SPARE_FINDS = 256


class Allowance(NamedTuple):
    work: int
    control: Control


class Search:
    """`gap` is how far above the relaxation's bound nothing is left to find."""

    def __init__(
        self, context: Context, depots: Depots, relaxation: Relaxation, allowance: Allowance
    ) -> None:
        self.context, self.depots, self.relaxation = context, depots, relaxation
        self._allowed, self.control = allowance
        self.work_left = allowance.work
        slots = 1 << min(_MOST_MEMO_BITS, (allowance.work // 128).bit_length())
        self._resources = Resources(context, depots)
        self._halves = [Half(context, self._resources, half, slots) for half in context.halves]
        self._least_of_second = 0.0
        fees = float(context.fees[depots.paid].sum())
        self._line = Line(relaxation.weight, relaxation.bound, fees, context.cost_ceiling, 0.0)

    def raise_line(
        self, gap: float, limits: Callable[[], np.ndarray], archive: Archive
    ) -> tuple[float, int]:
        """Go on from `gap`, adding plans to the archive, until the line clears it at the limits.

        Gives the gap reached, and the work that the next step would need: 0 if there is none.
        """
        growth, step_work = _HARD_GROWTH, 0
        while gap < (needed := self._needed(limits(), archive)):
            if _WORK_GROWTH * step_work > self._allowed:
                return gap, _WORK_GROWTH * step_work
            trial = max(_FIRST_GAP * max(abs(self.relaxation.cost), 1.0), growth * gap)
            trial = needed if needed < _LAST_STRETCH * trial else trial
            self.work_left = _OVERRUN * self._allowed
            if not self._clear(trial, archive):
                return gap, _OVERRUN * self._allowed
            gap, step_work = trial, _OVERRUN * self._allowed - self.work_left
            growth = _EASY_GROWTH if step_work < _EASY_WORK else _HARD_GROWTH
        return gap, 0

    def _needed(self, limits: np.ndarray, archive: Archive) -> float:
        heights = archive.costs_to_prove(limits) + self._line.weight * limits
        return float(heights.max()) * (1 + _ROUNDING) - self._line.bound

    def _clear(self, gap: float, archive: Archive) -> bool:
        """Find all useful plans with Σ rc ≤ gap; whether the work allowed was enough."""
        most = min(_MOST_CANDIDATES, self.work_left // _WORK_PER_CANDIDATE + 1)
        duals, allowed = self.relaxation.duals, self.depots.allowed
        routes = routes_within(self.context.table, duals, allowed, gap, most)
        if routes is None or self.control.expired():
            return False
        partners = self._list_first_half(routes, gap - self._least_of_second)
        if partners is None or not len(partners.sums):
            return partners is not None
        walk = self._halves[1].walk(*routes, gap - float(partners.sums[0]["reduced"]))
        self._line, event = self._line._replace(gap=gap), FULL
        while event == FULL:
            event = self._pair(walk, partners, archive)
        if event == DONE:
            self._least_of_second = float(walk.stack.frames[0]["least"])
        return event == DONE

    def _list_first_half(
        self, routes: tuple[np.ndarray, np.ndarray], budget: float
    ) -> Covers | None:
        """Its covers within the budget, in order of reduced cost; `None` if there are too many."""
        half, rows = self._halves[0], len(self._resources.limits)
        if half.size == 0:
            nothing = np.full((1, 1), NO_ROUTE, np.int32)
            return Covers(np.zeros(1, COVER), np.zeros((1, rows)), nothing, np.ones(1, np.int64))
        room = min(_MOST_COVERS, self.work_left // _WORK_PER_CANDIDATE + 1)
        covers = Covers(
            sums=np.empty(room, COVER),
            usage=np.empty((room, rows)),
            routes=np.empty((room, half.size + 1), np.int32),
            size=np.zeros(1, np.int64),
        )
        walk = half.walk(*routes, budget)
        if self._drive(walk, lambda: list_covers(walk, covers)) != DONE:
            return None
        order = np.argsort(covers.sums["reduced"][: covers.size[0]], kind="stable")
        return Covers(covers.sums[order], covers.usage[order], covers.routes[order], covers.size)

    def _pair(self, walk: Walk, partners: Covers, archive: Archive) -> int:
        room = len(partners.sums) + _SPARE_FINDS
        finds = Finds(
            stairs=staircase_of(archive.costs, archive.damages, room),
            routes=np.empty((room, self.context.table.client_count + 2), np.int32),
            size=np.zeros(1, np.int64),
        )
        event = self._drive(walk, lambda: pair_covers(walk, partners, finds, self._line))
        rows = finds.routes[: finds.size[0]]
        archive.add_routes(row[: np.argmax(row == NO_ROUTE)].copy() for row in rows)
        return event

    def _drive(self, walk: Walk, advance: Callable[[], int]) -> int:
        """Advance in slices until there is an event, or the work or the time runs out."""
        state, event = walk.stack.state[0], PAUSED
        while event == PAUSED and self.work_left > 0 and not self.control.expired():
            state["work"], state["pause_at"] = 0, min(self.work_left, _SLICE_WORK)
            event = advance()
            self.work_left = max(0, self.work_left - int(state["work"]))
        return event
