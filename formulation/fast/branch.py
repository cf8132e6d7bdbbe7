"""One branch of the tree of depot sets, and what is proven of its plans."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.cuts import Count
from lrpcc.formulation.fast.listings import Listings
from lrpcc.formulation.fast.relaxation import Relaxation, RouteSource
from lrpcc.formulation.fast.separation import fractional_count
from lrpcc.formulation.fast.tree.planting import Rows
from lrpcc.formulation.tolerances import DAMAGE_NOISE

_FAR = 1e100  # stands in for no limit, as 0·∞ has no value


class Fence(NamedTuple):
    """No plan with damage ≤ `limit` and cost + weight·damage < `height` is left to find."""

    weight: float
    height: float
    limit: float = math.inf


@dataclass(eq=False)
class Window:
    """A relaxation, and the search under it. It serves the limits at which its bound is best."""

    relaxation: Relaxation
    rows: Rows | None = None  # once it has been searched
    listings: Listings | None = None  # while its search is unfinished
    search_needs: int = 0  # the least work worth giving to its next step
    milp_needs: int = 0


@dataclass(eq=False)
class Branch:
    depots: Depots
    fences: np.ndarray  # a row for each Fence
    inherited: list[Relaxation] = field(default_factory=list)
    counts: tuple[Count, ...] = ()
    windows: list[Window] = field(default_factory=list)

    def add_fences(self, new: np.ndarray) -> None:
        """Fences that others of their weight outdo are dropped."""
        fences = np.vstack((self.fences, new))
        weights, heights, limits = fences.T
        kept = []
        for weight in np.unique(weights):
            rows = np.flatnonzero(weights == weight)
            rows = rows[np.lexsort((-heights[rows], -limits[rows]))]
            highest_before = np.maximum.accumulate(np.append(-np.inf, heights[rows][:-1]))
            kept.append(rows[heights[rows] > highest_before])
        self.fences = fences[np.concatenate(kept)]

    def add_window(self, relaxation: Relaxation) -> None:
        """Of two with one weight, the later stays only if its triples have raised the bound."""
        self.add_fences(np.array([Fence(relaxation.weight, relaxation.bound)]))
        weights = [window.relaxation.weight for window in self.windows]
        if relaxation.weight not in weights:
            self.windows.append(Window(relaxation))
        elif relaxation.has_triples:
            old = self.windows[place := weights.index(relaxation.weight)]
            old.relaxation = old.relaxation._replace(has_triples=True)
            if relaxation.bound > old.relaxation.bound:
                self.windows[place] = Window(relaxation)

    def window_at(self, limits: np.ndarray, wants_heaviest: np.ndarray) -> np.ndarray:
        """For each limit the window of best bound, or of most weight on damage; −1 if none."""
        if not self.windows:
            return np.full(len(limits), -1)
        lines = [(window.relaxation.weight, window.relaxation.bound) for window in self.windows]
        weights, bounds = np.array(lines).T[:, :, None]
        best = (bounds - weights * limits).argmax(axis=0)
        return np.where(wants_heaviest, weights.argmax(), best)

    def waits(self, work: int) -> np.ndarray:
        """For each window, whether it needs more work than this; and a last False, for none."""
        needs = [min(window.search_needs, window.milp_needs) for window in self.windows]
        return np.array([*needs, 0]) > work

    def floor(self, limits: np.ndarray) -> np.ndarray:
        """For each damage limit, a cost below which nothing is left to find here."""
        return floor_under(self.fences, limits)

    def split(self, context: Context, guide: Relaxation) -> list["Branch"]:
        """On a depot while any is undecided, and then on a count of routes."""
        guides = [*self.inherited, *(window.relaxation for window in self.windows)]
        if not self.depots.undecided.any():
            count = fractional_count(context, guide.solution)
            assert count is not None
            sides = count, count.opposite()
            return [Branch(self.depots, self.fences, guides, (*self.counts, one)) for one in sides]
        routes, shares, *_ = guide.solution
        use = np.bincount(routes.scores["depot"], shares, len(context.fees))
        this = np.arange(len(use)) == np.argmax(np.where(self.depots.undecided, use, -1))
        paid, allowed = self.depots
        return [
            Branch(depots, self.fences, guides)
            for depots in (Depots(paid | this, allowed), Depots(paid, allowed & ~this))
            if context.has_room(depots)
        ]


def floor_under(fences: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """For each damage limit, the highest cost that any of the fences proves."""
    is_level = fences[:, 0] == 0
    weights, heights, reaches = fences[~is_level].T[:, :, None]
    lines = heights - weights * np.minimum(limits, _FAR)
    sloping = lines.max(axis=0, initial=-np.inf, where=limits <= reaches + DAMAGE_NOISE)
    _, heights, reaches = fences[is_level][np.argsort(fences[is_level, 2])].T
    highest_beyond = np.maximum.accumulate(np.append(heights, -np.inf)[::-1])[::-1]
    return np.maximum(sloping, highest_beyond[np.searchsorted(reaches, limits - DAMAGE_NOISE)])


def root_branches(source: RouteSource) -> list[Branch]:
    """All plans in one branch; or no branch, if the depots or the routes cannot serve everyone."""
    context = source.context
    everywhere = np.ones(len(context.fees), bool)
    depots = Depots(context.always_open | (context.fees == 0), everywhere)
    if not context.has_room(depots) or not source.serves_everyone():
        return []
    return [Branch(depots, np.array([Fence(0.0, 0.0)]))]
