"""Finds every useful plan of one depot set under a line cost + weight·damage = constant.

The line starts just above the LP's bound and rises in steps, so that the plans found on the way
lower the height that it has to reach.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.archive import Archive
from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.covers import DONE, FULL, PAUSED, STATE, grow_graph
from lrpcc.formulation.fast.graphs import Covers, Growth, no_clients
from lrpcc.formulation.fast.measures import measures_of
from lrpcc.formulation.fast.paths import (
    COST,
    NO_ROUTE,
    Finds,
    Paths,
    Trail,
    measure_to_go,
    walk_paths,
)
from lrpcc.formulation.fast.pricing import routes_within
from lrpcc.formulation.fast.relaxation import Relaxation
from lrpcc.formulation.fast.staircase import staircase_of
from lrpcc.formulation.tolerances import DAMAGE_NOISE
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
_WORK_PER_EDGE = 10
_MOST_FINDS = 256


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
            if not self._clear(trial, archive, self.context.halves):
                return gap, _OVERRUN * self._allowed
            gap, step_work = trial, _OVERRUN * self._allowed - self.work_left
            growth = _EASY_GROWTH if step_work < _EASY_WORK else _HARD_GROWTH
        return gap, 0

    def rules_out(self, limit: float) -> bool:
        """Whether the cold cargo alone, within the capacities, must suffer more than this.

        It spares trying every way to serve the general cargo, which damage cannot tell apart.
        """
        found, gap = Archive(self.context), self._needed(np.array([limit]), Archive(self.context))
        self.work_left = _OVERRUN * self._allowed
        cold = [half & self.context.is_cold for half in self.context.halves]
        is_done = np.any(cold) and self._clear(gap, found, cold)
        return bool(is_done and found.damages.min(initial=np.inf) > limit + DAMAGE_NOISE)

    def _needed(self, limits: np.ndarray, archive: Archive) -> float:
        heights = archive.costs_to_prove(limits) + self.relaxation.weight * limits
        return float(heights.max()) * (1 + _ROUNDING) - self.relaxation.bound

    def _clear(self, gap: float, archive: Archive, groups: Sequence[np.ndarray]) -> bool:
        """Find all useful plans with Σ rc ≤ gap; whether the work allowed was enough."""
        table, most = self.context.table, self.work_left // _WORK_PER_CANDIDATE + 1
        duals, allowed = self.relaxation.duals, self.depots.allowed
        routes = routes_within(table, duals, allowed, gap, min(most, _MOST_CANDIDATES))
        if routes is None:
            return False
        covers = no_clients()
        for group in filter(np.any, groups):
            growth = Growth(table, group, routes, gap - covers.least, self.work_left)
            grow = partial(grow_graph, growth.candidates, growth.graph, growth.stack)
            if self._drive(growth.stack.state, grow) != DONE or growth.is_too_large():
                return False
            if (found := growth.covers()) is None:
                return True
            covers = covers.then(found)
        return self._walk(covers, gap, archive)

    def _walk(self, covers: Covers, gap: float, archive: Archive) -> bool:
        numbers, rows = np.unique(covers.routes, return_inverse=True)
        measures = measures_of(self.context, self.depots, self.relaxation.duals, numbers, gap)
        to_go = np.empty((len(covers.starts) - 1, len(measures.limits)))
        paths = Paths(covers.starts, rows.astype(np.int32), covers.heads, *measures, to_go)
        measure_to_go(paths, np.empty(len(rows)))
        self.work_left -= _WORK_PER_EDGE * len(rows)
        trail, event = self._trail_from_root(paths), FULL
        while event == FULL:
            finds = Finds(
                stairs=staircase_of(archive.costs, archive.damages, _MOST_FINDS),
                routes=np.empty((_MOST_FINDS, len(trail.nodes)), np.int32),
                size=np.zeros(1, np.int64),
            )
            event = self._drive(trail.state, partial(walk_paths, paths, trail, finds))
            found = finds.routes[: finds.size[0]]
            archive.add_routes(numbers[row[: np.argmax(row == NO_ROUTE)]] for row in found)
        return event == DONE

    def _trail_from_root(self, paths: Paths) -> Trail:
        levels, root = self.context.table.client_count + 1, len(paths.to_go) - 1
        trail = Trail(
            nodes=np.full(levels, root),
            cursors=np.full(levels, paths.starts[root]),
            sums=np.zeros((levels, len(paths.limits))),
            state=np.zeros(1, STATE),
        )
        trail.sums[0, COST] = self.context.fees[self.depots.paid].sum()
        return trail

    def _drive(self, state: np.ndarray, advance: Callable[[], int]) -> int:
        """Advance in slices until there is an event, or the work or the time runs out."""
        event = PAUSED
        while event == PAUSED and self.work_left > 0 and not self.control.expired():
            state["work"], state["pause_at"] = 0, min(self.work_left, _SLICE_WORK)
            event = advance()
            self.work_left -= int(state[0]["work"])
        return event
