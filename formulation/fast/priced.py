"""The route source that makes routes by labelling, as the duals ask for them."""

import numpy as np

from lrpcc.formulation.fast.context import Context, Depots
from lrpcc.formulation.fast.duals import Duals
from lrpcc.formulation.fast.effort import Allowance
from lrpcc.formulation.fast.generation import ColumnGeneration
from lrpcc.formulation.fast.relaxation import Listing, Relaxation, Request
from lrpcc.formulation.pricing.ceilings import route_ceilings
from lrpcc.formulation.pricing.pricers import Pricers, PricingRequest
from lrpcc.formulation.routes.batch import Routes
from lrpcc.formulation.routes.memory import default_budget
from lrpcc.problem.control import Control
from lrpcc.problem.scorer import Scorer

_MOST_POOL = 20_000


class PricedRoutes:
    """All branches and weights share one pool: the routes that LPs and plans have used."""

    def __init__(
        self, scorer: Scorer, control: Control, workers: int = 1, budget: int | None = None
    ) -> None:
        self.pricers = Pricers(scorer.network, control, workers, budget or default_budget())
        self._problems = [pricer.problem for pricer in self.pricers.all]
        self.context = Context(scorer, route_ceilings(scorer.network, self._problems))
        self._pool = Routes.joined([])

    def serves_everyone(self) -> bool:
        reached = (one.places[:-1][np.isfinite(one.leaving["soonest"])] for one in self._problems)
        required = len(self.context.fees) + np.flatnonzero(~self.context.skips.is_optional)
        return set().union(*reached) >= set(required)

    def relax(self, request: Request, control: Control) -> Relaxation:
        return ColumnGeneration(self.context, self.pricers, self._pool, request, control).run()

    def routes_within(
        self, duals: Duals, depots: Depots, gap: float, most: int, allowance: Allowance
    ) -> Listing | None:
        request = PricingRequest(
            duals.by_stop(self.context), depots.allowed, gap, allowance.control
        )
        if (answer := self.pricers.within(request, most, allowance.work)) is None:
            return None
        routes, work = answer
        routes = routes.take(np.argsort(routes.scores["size"], kind="stable"))
        return Listing(routes, np.maximum(duals.reduced_costs(self.context, routes), 0), work)

    def remember(self, routes: Routes) -> None:
        pool = Routes.joined([routes, self._pool]).distinct()
        self._pool = pool.take(np.arange(min(len(pool), _MOST_POOL)))
