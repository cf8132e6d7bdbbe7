"""Searches one depot set for better plans, at first only under a line that rises in steps.

Low steps are cheap, and the plans that they find leave less for the dear ones to do.
"""

import math

import numpy as np

from lrpcc.formulation.fast.archive import Archive
from lrpcc.formulation.fast.branch import LowerBound, floor_under
from lrpcc.formulation.fast.effort import NEVER, Allowance
from lrpcc.formulation.fast.listings import Listings
from lrpcc.formulation.fast.tree.nodes import DONE, PAUSED, visit_nodes
from lrpcc.formulation.fast.tree.program import Tree
from lrpcc.formulation.fast.tree.rows import Corners, Rows
from lrpcc.formulation.tolerances import DAMAGE_NOISE, PROOF_SLACK

_FIRST_GAP = 5e-3  # of the LP's cost
_EASY_GROWTH, _HARD_GROWTH = 1.8, 1.3  # of the gap, from one step to the next
_FRESHEST_GROWTH = 8.0
_HEADROOM = 1.01  # above the ceiling of costs, for the rounding of such large values
_LAST_STRETCH = 1.15
_EASY_WORK = 500_000
_WORK_GROWTH = 3  # the usual rise in work from one step to the next
_OVERRUN = 4  # a step that is given up is lost, so it may take this many times the allowance
_SLICE_WORK = 5_000_000  # between two looks at the clock
_WORK_PER_ROUTE = 50
_MOST_ROUTES = 2_000_000
_TIE = PROOF_SLACK / 2  # so that what a plan leaves of a corner is more than it has to prove


class Search:
    """Adds the plans that it finds to `archive`, and what it proves to `bounds`.

    Each method gives the work that its next step would need: 0 if there is none.
    """

    def __init__(
        self,
        rows: Rows,
        listings: Listings,
        bounds: np.ndarray,
        archive: Archive,
        allowance: Allowance,
    ) -> None:
        self.rows, self.bounds, self.archive = rows, bounds, archive
        self._listings = listings
        self._allowed, self._control = allowance
        self._first_gap = _FIRST_GAP * max(abs(rows.relaxation.cost), 1.0)
        self._work = 0  # of the last step

    def prove_cheapest(self, limits: np.ndarray, step: float) -> int:
        """Settle these damage limits, and those that lie `step` below the plans found."""
        gap, self._work, lowest = 0.0, 0, limits.min(initial=math.inf)
        is_exhausted = False
        while True:
            floors, needs = floor_under(self.bounds, limits), self.archive.costs_to_prove(limits)
            floors, needs, limits = (array[floors < needs] for array in (floors, needs, limits))
            if not len(limits) or _WORK_GROWTH * self._work > self._allowed:
                return _WORK_GROWTH * self._work if len(limits) else 0
            if is_exhausted:
                return NEVER
            reached = self.rows.gaps(Corners(floors, limits))
            needed = self.rows.gaps(Corners(needs, limits))
            growth = _EASY_GROWTH if 0 < self._work < _EASY_WORK else _HARD_GROWTH
            was_whole = math.isinf(gap)
            gap = max(self._first_gap, growth * max(gap, reached.min()))
            if needed.max() < _LAST_STRETCH * gap:
                gap = math.inf
            costs, is_due = needs - np.maximum(needed - gap, 0), reached < gap
            known = len(self.archive.added)
            cleared = self._clear(Corners(costs[is_due], limits[is_due], _TIE, step), needed.max())
            if cleared is None:
                return _OVERRUN * self._allowed
            is_exhausted = was_whole and math.isinf(gap) and len(self.archive.added) == known
            # Another weight may suit the limits further down.
            limits = np.append(
                limits[~is_due], cleared.limits[cleared.limits >= lowest - DAMAGE_NOISE]
            )

    def prove_freshest(self, limit: float, resolution: float) -> int:
        """Show that no plan is within this limit, or within the one below the freshest found.

        The weight must be so large that the resolution outweighs any cost. The search then
        minimises damage, and passes over the many ways to serve the general cargo.
        """
        relaxation, ceiling = self.rows.relaxation, self.rows.context.cost_ceiling
        tie, self._work = relaxation.weight * resolution - _HEADROOM * ceiling, 0
        while True:
            if (freshest := self.archive.damages.min()) <= limit + DAMAGE_NOISE:
                limit = freshest - resolution
            if limit < 0 or floor_under(self.bounds, np.array([limit])) >= ceiling:
                return 0
            if _WORK_GROWTH * self._work > self._allowed:
                return _WORK_GROWTH * self._work
            weights, values, reaches = self.bounds.T
            is_mine = (weights == relaxation.weight) & (reaches >= limit - DAMAGE_NOISE)
            gap = max(
                self._first_gap, _FRESHEST_GROWTH * (values[is_mine].max() - relaxation.bound)
            )
            value = min(relaxation.bound + gap, _HEADROOM * ceiling + relaxation.weight * limit)
            corner = Corners(np.array([value]), np.array([limit]), tie, weight=relaxation.weight)
            if self._clear(corner) is None:
                return _OVERRUN * self._allowed

    def _clear(self, corners: Corners, widest_gap: float = 0.0) -> Corners | None:
        """What the plans found leave of the corners; `None` if the work allowed was too little."""
        rows, allowed = self.rows, _OVERRUN * self._allowed
        gap = float(rows.gaps(corners).max())
        most = min(allowed // _WORK_PER_ROUTE + 1, _MOST_ROUTES)
        allowance = Allowance(allowed, self._control)
        listing = self._listings.within(gap, widest_gap, most, allowance)
        if listing is None:
            return None
        tree = Tree(rows, listing, corners)
        state, event = tree.stack.state[0], PAUSED
        while event == PAUSED and state["work"] < allowed and not self._control.expired():
            state["pause_at"] = min(allowed, state["work"] + _SLICE_WORK)
            event = visit_nodes(tree.columns, tree.stack, tree.finds, rows.history)
        self._work = int(state["work"]) + listing.work
        self.archive.add_routes(tree.plans())
        if event != DONE:
            return None
        cleared = tree.cleared()
        proven = zip(cleared.costs, cleared.limits, strict=True)
        self.bounds = np.vstack(
            (self.bounds, *(LowerBound(cleared.weight, *one) for one in proven))
        )
        return cleared
