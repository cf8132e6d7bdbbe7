"""Column generation: solves one LP with routes that are priced in, the cheap ways first."""

import math

import numpy as np

from lrpcc.formulation.fast.context import Context
from lrpcc.formulation.fast.cuts import Cut, Cuts, Link
from lrpcc.formulation.fast.duals import Duals
from lrpcc.formulation.fast.master import LP_TOLERANCE, Master
from lrpcc.formulation.fast.relaxation import Relaxation, Request
from lrpcc.formulation.fast.separation import broken_links, broken_triples, fleet_cuts
from lrpcc.formulation.pricing.duals import MOST_TRIPLES
from lrpcc.formulation.pricing.pricers import Pricers, PricingRequest
from lrpcc.formulation.routes.batch import SEQUENCE, Routes
from lrpcc.problem.control import Control

# Routes for each client: brought in at once; kept in the LP, and at hand, when there are too many.
_ENTERING, _KEPT, _AT_HAND = 3, 15, 150
_SHORT_SEARCH, _LONGEST_SEARCH = 3, 20  # steps
_TRIPLE_ROUNDS, _TRIPLES_PER_ROUND = 3, 24
_MOST_SOLVES = 5000

# The bound may stay under the LP's value by a share of the gap that grows with the work of pricing.
_LEAST_SHARE, _MOST_SHARE, _SHARE_PER_WORK = 0.03, 1.5, 1 / 3e9
_WORK_PER_CUBE = 500  # of the clients: about what one pass of exact pricing takes
_LEAST_GAP, _WIDEST_GAP = 3e-4, 0.1  # of the cost
_SMOOTHED_TOLERANCE = 0.3  # the part of it that is given away beforehand
_LEAST_RETREAT = 0.02


class ColumnGeneration:
    def __init__(
        self, context: Context, pricers: Pricers, pool: Routes, request: Request, control: Control
    ) -> None:
        self.context, self.pricers, self.request, self.control = context, pricers, request, control
        self.master = Master(context, request.depots, request.weight, self._first_cuts())
        self._noise = LP_TOLERANCE * self.master.scale
        self._rounds_left = _TRIPLE_ROUNDS if request.wants_triples else 0
        self._solves_left, self._work = _MOST_SOLVES, 0
        near = request.near
        if near and isinstance(near.favoured, Routes):
            pool = Routes.joined([pool, near.favoured]).distinct()
        self._pool = pool.only(request.depots.allowed[pool.scores["depot"]])
        if near:
            self._enter(self._pool, near.duals, math.inf)

    def run(self) -> Relaxation:
        """`best` are the duals of the highest bound so far: they leave no reduced cost negative."""
        best, retreat = self.master.no_duals(), 0.0
        while retreat < 1 and (duals := self._improve_cheaply()) is not None:
            distance, tolerance = self._bound(duals) - self._bound(best), self._tolerance(duals)
            if distance <= tolerance:
                break
            # Part of the way back to `best`, fewer routes are negative (Wentges 1997).
            smoothing = max(retreat, _SMOOTHED_TOLERANCE * tolerance / distance)
            proven, found = self._price(duals.towards(best, smoothing))
            if proven is None:
                retreat = max(_LEAST_RETREAT, 2 * smoothing)
            else:
                best, retreat = max(best, proven, key=self._bound), 0.0
            if self._bound(duals) - self._bound(best) <= self._tolerance(duals):
                break
            is_given_away = smoothing * distance > tolerance
            if not (self._offer(found, duals) or proven is None or is_given_away):
                break
        favoured = self._lowest(self.master.routes, best, 3 * _ENTERING)
        duals, solution = best.without_idle(), self.master.solution()
        relaxation = Relaxation.of(duals, self._bound(duals), solution, favoured)
        return relaxation._replace(has_triples=self.request.wants_triples, work=self._work)

    def _improve_cheaply(self) -> Duals | None:
        """The duals once no cut, route at hand or guess improves the LP; `None` at the end."""
        long_search = min(_LONGEST_SEARCH, _SHORT_SEARCH + self.context.client_count // 5)
        while self._solves_left and not self.control.expired():
            self._solves_left -= 1
            duals = self.master.solve(self.control)
            is_improved = (
                self._enter(self._pool, duals, -self._noise)
                or self._add_links()
                or self._guess(duals, _SHORT_SEARCH, starts=1)
                or self._guess(duals, long_search, starts=2)
                or self._add_triples(duals)
            )
            if not is_improved:
                return duals
        return None

    def _price(self, duals: Duals) -> tuple[Duals | None, Routes]:
        """Exact pricing: duals that leave no reduced cost negative, and the lowest routes."""
        most = 3 * _ENTERING * self.context.client_count
        found, least, shares, work = self.pricers.lowest(self._pricing_request(duals, 0.0), most)
        self._work += work
        if math.isinf(least.min()):
            return None, found
        # Either change makes up for every negative reduced cost.
        choices = (
            duals._replace(vehicle=duals.vehicle - least),
            duals._replace(client=duals.client + shares[len(self.context.fees) :]),
        )
        return max(choices, key=self._bound), found

    def _guess(self, duals: Duals, steps: int, starts: int) -> bool:
        """Search from the LP's best routes, so many for each client, and from clients on none."""
        network, near = self.context.network, self._lowest(self.master.routes, duals, starts)
        alone = network.depot_count + np.flatnonzero(~near.visits(network).any(axis=0))
        near = Routes.joined([near, Routes.scored(network, 0, 0, alone[:, None].astype(SEQUENCE))])
        found = self.pricers.guess(self._pricing_request(duals, -self._noise), near, steps)
        return self._offer(found, duals)

    def _offer(self, routes: Routes, duals: Duals) -> bool:
        """Keep new routes at hand, and bring in those that improve the LP; whether any do."""
        self._pool, clients = Routes.joined([self._pool, routes]), self.context.client_count
        if len(self._pool) > 2 * _AT_HAND * clients:
            self._pool = self._lowest(self._pool, duals, _AT_HAND)
        return self._enter(routes, duals, -self._noise)

    def _enter(self, routes: Routes, duals: Duals, under: float) -> bool:
        new = self._lowest(routes, duals, _ENTERING, under).distinct(self.master.routes)
        if not len(new):
            return False
        if len(self.master.routes) > 2 * (kept := _KEPT * self.context.client_count):
            reduced = duals.reduced_costs(self.context, self.master.routes)
            self.master.drop_routes(reduced > max(np.sort(reduced)[kept], 100 * self._noise))
        self.master.add_routes(new)
        return True

    def _lowest(self, routes: Routes, duals: Duals, each: int, under: float = math.inf) -> Routes:
        """Those of the lowest reduced costs; so many for each client."""
        reduced = duals.reduced_costs(self.context, routes)
        numbers = np.flatnonzero(reduced < under)
        order = np.argsort(reduced[numbers], kind="stable")
        return routes.take(numbers[order[: each * self.context.client_count]])

    def _first_cuts(self) -> Cuts:
        near, undecided = self.request.near, self.request.depots.undecided
        cuts = near.duals.cuts if near else Cuts()
        links = (cut for cut in cuts if isinstance(cut, Link) and undecided[cut.depot])
        return Cuts(dict.fromkeys((*fleet_cuts(self.context), *self.request.counts, *links)))

    def _add_links(self) -> bool:
        if not self.request.depots.undecided.any():
            return False
        return self._add_cuts([*broken_links(self.context, self.master.solution())])

    def _add_triples(self, duals: Duals) -> bool:
        """Those whose duals are 0 make room for them."""
        if not self._rounds_left:
            return False
        self._rounds_left -= 1
        cuts = self.master.cuts
        is_idle = np.isin(np.arange(len(cuts)), cuts.triple_rows) & (duals.cut == 0)
        room = min(MOST_TRIPLES - len(cuts.triples) + int(is_idle.sum()), _TRIPLES_PER_ROUND)
        return self._add_cuts(
            [*broken_triples(self.context, self.master.solution(), room)], is_idle
        )

    def _add_cuts(self, cuts: list[Cut], is_replaced: np.ndarray | None = None) -> bool:
        known = set(self.master.cuts)
        if new := [cut for cut in cuts if cut not in known]:
            if is_replaced is not None:
                self.master.drop_cuts(is_replaced)
            self.master.add_cuts(new)
        return bool(new)

    def _tolerance(self, duals: Duals) -> float:
        value = self._bound(duals)
        work = self._work + _WORK_PER_CUBE * self.context.client_count**3
        cost = abs(value - duals.weight * self.master.solution().damage)
        gaps = np.array([_LEAST_GAP, _WIDEST_GAP]) * min(cost, self.context.cost_ceiling)
        gap = np.clip(abs(self.request.incumbent - value), *gaps)
        return float(gap * min(_MOST_SHARE, _LEAST_SHARE + _SHARE_PER_WORK * work))

    def _bound(self, duals: Duals) -> float:
        return duals.bound(self.context, self.request.depots)

    def _pricing_request(self, duals: Duals, gap: float) -> PricingRequest:
        return PricingRequest(
            duals.by_stop(self.context), self.request.depots.allowed, gap, self.control
        )
