"""Asks every subproblem of some depots the same question, on several threads."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeVar

import numpy as np

from lrpcc.formulation.errors import OutOfTime
from lrpcc.formulation.pricing.budget import Budget, Memory
from lrpcc.formulation.pricing.duals import LocalDuals, StopDuals
from lrpcc.formulation.pricing.pricer import Lowest, Pricer
from lrpcc.formulation.pricing.subproblems import subproblems_of
from lrpcc.formulation.routes.batch import Routes
from lrpcc.problem.control import Control
from lrpcc.problem.network import Network

Answer = TypeVar("Answer")

_MANY_NODES = 70  # from here, even a guess is worth a thread
_LEAST_STARTS, _STARTS_PER_ROUTE = 5, 2
_MOST_PRICING_WORK = 2 * 10**9  # for one subproblem


class PricingRequest(NamedTuple):
    """About the routes from the `allowed` depots whose reduced cost is at most `gap`."""

    duals: StopDuals
    allowed: np.ndarray
    gap: float
    control: Control


class Priced(NamedTuple):
    """`Lowest` for all subproblems together."""

    routes: Routes
    least: np.ndarray  # by vehicle type
    shares: np.ndarray  # by node
    work: int


class Pricers:
    """Work is counted for each subproblem apart, so threads cannot change an answer."""

    def __init__(self, network: Network, control: Control, workers: int, budget: int) -> None:
        self.network = network
        self.all: list[Pricer] = []
        for problem in subproblems_of(network):
            if control.expired():
                raise OutOfTime("The time ran out before any route was priced.")
            self.all.append(Pricer(network, problem))
        self._workers, self._memory = workers, Memory(budget)

    def guess(self, request: PricingRequest, near: Routes, steps: int) -> Routes:
        """Those that a tabu search of so many steps finds near some others."""
        sharers = int(request.allowed.sum()) * len(self.network.vehicles)
        starts = _LEAST_STARTS + _STARTS_PER_ROUTE * len(near) // sharers

        def guess(pricer: Pricer, duals: LocalDuals, _: Budget) -> Routes:
            if request.control.expired():
                return Routes.joined([])
            return pricer.guess(duals, request.gap, near, starts, steps)

        workers = self._workers if len(self.network.nodes) >= _MANY_NODES else 1
        answers, _ = self._ask(request, guess, math.inf, workers)
        return Routes.joined(list(answers.values())).distinct()

    def lowest(self, request: PricingRequest, most: int) -> Priced:
        """Up to `most` from each subproblem, with bounds on all."""

        def lowest(pricer: Pricer, duals: LocalDuals, budget: Budget) -> Lowest:
            return pricer.lowest(duals, request.gap, most, budget)

        answers, work = self._ask(request, lowest, _MOST_PRICING_WORK, self._workers)
        least = np.full(len(self.network.vehicles), request.gap)
        shares = np.zeros(len(self.network.nodes))
        for pricer, answer in answers.items():
            np.minimum.at(least, pricer.problem.vehicle, answer.least)
            np.minimum.at(shares, pricer.problem.places[:-1], answer.shares)
        routes = Routes.joined([answer.routes for answer in answers.values()])
        return Priced(routes, least, shares, work)

    def within(self, request: PricingRequest, most: int, work: float) -> tuple[Routes, int] | None:
        """All, or for each one as good; and the work. `None` past `most`, or past the limits."""
        control, counts = request.control.part(), []

        def within(pricer: Pricer, duals: LocalDuals, budget: Budget) -> Routes | None:
            routes = pricer.within(duals, request.gap, budget)
            counts.append(math.inf if routes is None else len(routes))
            if sum(counts) > most:
                control.stop()
            return routes

        answers, spent = self._ask(request._replace(control=control), within, work, self._workers)
        parts = [routes for routes in answers.values() if routes is not None]
        return None if sum(counts) > most else (Routes.joined(parts), spent)

    def _ask(
        self,
        request: PricingRequest,
        answer: Callable[[Pricer, LocalDuals, Budget], Answer],
        work: float,
        workers: int,
    ) -> tuple[dict[Pricer, Answer], int]:
        spent = []

        def ask(pricer: Pricer) -> Answer:
            with self._memory.claim() as has_room:
                budget = Budget(request.control, has_room, work)
                result = answer(pricer, pricer.localised(request.duals), budget)
            spent.append(budget.spent)
            return result

        asked = [pricer for pricer in self.all if request.allowed[pricer.depot]]
        with ThreadPoolExecutor(workers) as pool:
            answers = list((pool.map if workers > 1 else map)(ask, asked))
        return dict(zip(asked, answers, strict=True)), sum(spent)
