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
from lrpcc.formulation.fast.tree.rows import Rows
from lrpcc.formulation.tolerances import DAMAGE_NOISE

_FAR = 1e100  # stands in for no limit, as 0·∞ has no value


class LowerBound(NamedTuple):
    """No plan with damage ≤ `limit` and cost + weight·damage < `value` is left to find."""

    weight: float
    value: float
    limit: float = math.inf


@dataclass(eq=False)
class WeightedLp:
    """A relaxation, and the search under it. It serves the limits at which its bound is best."""

    relaxation: Relaxation
    rows: Rows | None = None  # once it has been searched
    listings: Listings | None = None  # while its search is unfinished
    search_needs: int = 0  # the least work worth giving to its next step
    milp_needs: int = 0


@dataclass(eq=False)
class Branch:
    depots: Depots
    bounds: np.ndarray  # a row for each LowerBound
    inherited: list[Relaxation] = field(default_factory=list)
    counts: tuple[Count, ...] = ()
    lps: list[WeightedLp] = field(default_factory=list)

    def add_bounds(self, new: np.ndarray) -> None:
        """Bounds that others of their weight outdo are dropped."""
        bounds = np.vstack((self.bounds, new))
        weights, values, limits = bounds.T
        kept = []
        for weight in np.unique(weights):
            rows = np.flatnonzero(weights == weight)
            rows = rows[np.lexsort((-values[rows], -limits[rows]))]
            highest_before = np.maximum.accumulate(np.append(-np.inf, values[rows][:-1]))
            kept.append(rows[values[rows] > highest_before])
        self.bounds = bounds[np.concatenate(kept)]

    def add_lp(self, relaxation: Relaxation) -> None:
        """Of two with one weight, the later stays only if its triples have raised the bound."""
        self.add_bounds(np.array([LowerBound(relaxation.weight, relaxation.bound)]))
        weights = [lp.relaxation.weight for lp in self.lps]
        if relaxation.weight not in weights:
            self.lps.append(WeightedLp(relaxation))
        elif relaxation.has_triples:
            old = self.lps[place := weights.index(relaxation.weight)]
            old.relaxation = old.relaxation._replace(has_triples=True)
            if relaxation.bound > old.relaxation.bound:
                self.lps[place] = WeightedLp(relaxation)

    def lp_at(self, limits: np.ndarray, wants_heaviest: np.ndarray) -> np.ndarray:
        """For each limit the LP of best bound, or of most weight on damage; −1 if none."""
        if not self.lps:
            return np.full(len(limits), -1)
        lines = [(lp.relaxation.weight, lp.relaxation.bound) for lp in self.lps]
        weights, bounds = np.array(lines).T[:, :, None]
        best = (bounds - weights * limits).argmax(axis=0)
        return np.where(wants_heaviest, weights.argmax(), best)

    def waits(self, work: int) -> np.ndarray:
        """For each LP, whether it needs more work than this; and a last False, for none."""
        needs = [min(lp.search_needs, lp.milp_needs) for lp in self.lps]
        return np.array([*needs, 0]) > work

    def floor(self, limits: np.ndarray) -> np.ndarray:
        """For each damage limit, a cost below which nothing is left to find here."""
        return floor_under(self.bounds, limits)

    def split(self, context: Context, guide: Relaxation) -> list["Branch"]:
        """On a depot while any is undecided, and then on a count of routes."""
        guides = [*self.inherited, *(lp.relaxation for lp in self.lps)]
        if not self.depots.undecided.any():
            count = fractional_count(context, guide.solution)
            assert count is not None
            sides = count, count.opposite()
            return [Branch(self.depots, self.bounds, guides, (*self.counts, one)) for one in sides]
        routes, shares, *_ = guide.solution
        use = np.bincount(routes.scores["depot"], shares, len(context.fees))
        this = np.arange(len(use)) == np.argmax(np.where(self.depots.undecided, use, -1))
        paid, allowed = self.depots
        return [
            Branch(depots, self.bounds, guides)
            for depots in (Depots(paid | this, allowed), Depots(paid, allowed & ~this))
            if context.has_room(depots)
        ]


def floor_under(bounds: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """For each damage limit, the highest cost that any of the bounds proves."""
    is_level = bounds[:, 0] == 0
    weights, values, reaches = bounds[~is_level].T[:, :, None]
    lines = values - weights * np.minimum(limits, _FAR)
    sloping = lines.max(axis=0, initial=-np.inf, where=limits <= reaches + DAMAGE_NOISE)
    _, values, reaches = bounds[is_level][np.argsort(bounds[is_level, 2])].T
    highest_beyond = np.maximum.accumulate(np.append(values, -np.inf)[::-1])[::-1]
    return np.maximum(sloping, highest_beyond[np.searchsorted(reaches, limits - DAMAGE_NOISE)])


def root_branches(source: RouteSource) -> list[Branch]:
    """All plans in one branch; or no branch, if the depots or the routes cannot serve everyone."""
    context = source.context
    everywhere = np.ones(len(context.fees), bool)
    is_free = (context.fees == 0) & ~context.side.depots.any(axis=1)
    depots = Depots(context.always_open | is_free, everywhere)
    if not context.has_room(depots) or not source.serves_everyone():
        return []
    return [Branch(depots, np.array([LowerBound(0.0, 0.0)]))]
