"""The routes within a gap under one relaxation. Those that took work to find are kept."""

import numpy as np

from lrpcc.formulation.fast.context import Depots
from lrpcc.formulation.fast.effort import Allowance
from lrpcc.formulation.fast.relaxation import Listing, Relaxation, RouteSource

# While a listing takes no more than its LP did, the next reaches so much further than it must.
_HEADROOM = 1.7
_MOST_KEPT = 200_000
_PRICING_PASSES = 2  # a listing may take so many times its LP's work, however little is allowed


class Listings:
    def __init__(self, source: RouteSource, depots: Depots, relaxation: Relaxation) -> None:
        self._source, self._depots, self._relaxation = source, depots, relaxation
        self._kept: Listing | None = None
        self._gap, self._work = -np.inf, 0

    def within(self, gap: float, widest: float, most: int, allowance: Allowance) -> Listing | None:
        """`widest` is the most that later calls are expected to ask for."""
        if self._kept is not None and gap <= self._gap:
            return _narrowed(self._kept, gap)._replace(work=0)
        self._kept, duals = None, self._relaxation.duals
        allowance = allowance._replace(
            work=allowance.work + _PRICING_PASSES * self._relaxation.work
        )
        is_cheap = self._work < self._relaxation.work
        reach = max(gap, min(widest, _HEADROOM * gap)) if is_cheap else gap
        listing = self._source.routes_within(duals, self._depots, reach, most, allowance)
        if listing is None:
            return None if reach == gap else self.within(gap, gap, most, allowance)
        self._gap, self._work = reach, listing.work
        if listing.work and len(listing.routes) <= _MOST_KEPT:
            self._kept = listing
        return listing if reach == gap else _narrowed(listing, gap)


def _narrowed(listing: Listing, gap: float) -> Listing:
    is_within = listing.reduced <= gap
    return Listing(listing.routes.only(is_within), listing.reduced[is_within], listing.work)
