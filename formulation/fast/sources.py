"""Chooses between listing all routes and pricing them, and gets either ready."""

from contextlib import suppress
from typing import NamedTuple

from lrpcc.formulation.errors import ModelTooLarge
from lrpcc.formulation.fast.earlier import Earlier
from lrpcc.formulation.fast.listed import ListedRoutes
from lrpcc.formulation.fast.relaxation import RouteSource
from lrpcc.formulation.pricing.subproblems import LABELS, graph_bytes
from lrpcc.formulation.routes.listing import expected_size, list_routes
from lrpcc.formulation.routes.memory import GIB, default_budget
from lrpcc.problem.control import LOAD_CLOCK, Control
from lrpcc.problem.scorer import Scorer

MANY_CLIENTS = 35  # from here, the first LP is not solved at once

_QUICK_LIST = 200_000  # sequences
_CLIENTS_A_DOUBLING = 7  # so many more make pricing twice as slow, and a longer list worth having
_MOST_PRICED_CLIENTS = 500
_SHORT_LIMIT_S = 30.0
_WEAK_SHARE = 0.2  # of the time left, at most


class Approach(NamedTuple):
    """How an instance's routes are to be had. `budget` is in bytes."""

    scorer: Scorer
    workers: int
    budget: int
    lists: bool
    can_price: bool

    @classmethod
    def of(
        cls, scorer: Scorer, workers: int, budget: int | None, *, may_list: bool = True
    ) -> "Approach":
        """Routes are listed if the list is likely to fit, and to be the quicker way."""
        budget, clients = budget or default_budget(), len(scorer.instance.clients)
        can_price = clients <= _MOST_PRICED_CLIENTS and graph_bytes(scorer.network) <= budget / 2
        can_price = can_price and LABELS.holds_for(scorer.network)
        sequences, size = expected_size(scorer.network)
        is_quick = not can_price or sequences <= _QUICK_LIST * 2 ** (clients / _CLIENTS_A_DOUBLING)
        return cls(scorer, workers, budget, may_list and size <= budget and is_quick, can_price)

    def with_first_bounds(self, earlier: Earlier, control: Control) -> Earlier:
        """Weak bounds, where the time may end before the first LP does, or there will be none."""
        is_large = len(self.scorer.instance.clients) >= MANY_CLIENTS
        is_short = control.remaining() < _SHORT_LIMIT_S
        if not (self.lists or self.can_price):
            return earlier.with_weak_bounds(self.scorer.network, control)
        if (is_large and is_short) if self.lists else (is_large or is_short):
            return earlier.with_weak_bounds(self.scorer.network, control.share(_WEAK_SHARE))
        return earlier

    def source(self, control: Control) -> RouteSource:
        """A list that proves too long gives way to pricing. Raises `ModelTooLarge`, `OutOfTime`."""
        if self.lists:
            with suppress(ModelTooLarge):
                return ListedRoutes(list_routes(self.scorer, control, budget=self.budget))
        if not self.can_price:
            raise ModelTooLarge(
                f"There are too many routes to list in {self.budget / GIB:.3g} GiB, and pricing "
                f"them needs at most {_MOST_PRICED_CLIENTS} clients, and room for their arcs."
            )
        with LOAD_CLOCK:
            from lrpcc.formulation.fast.priced import PricedRoutes

        return PricedRoutes(self.scorer, control, self.workers, self.budget)
