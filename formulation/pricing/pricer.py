"""The three questions that are asked of a subproblem, each answered with scored routes."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.pricing.backward import all_suffixes
from lrpcc.formulation.pricing.budget import Budget
from lrpcc.formulation.pricing.completion import Completions, completions_of, no_completions
from lrpcc.formulation.pricing.duals import LocalDuals, StopDuals
from lrpcc.formulation.pricing.forward import EACH_SET, LEAST, PARETO, Query, label_forward
from lrpcc.formulation.pricing.graph import Subproblem
from lrpcc.formulation.pricing.neighbours import Neighbours, neighbours_of
from lrpcc.formulation.pricing.tabu import local_minima
from lrpcc.formulation.routes.batch import NO_STOP, SEQUENCE, Routes
from lrpcc.problem.network import RELOAD, Network

_ABSENT = -2
_TINY = 1e-9  # so that a missing road is dear even where time is free
_COARSE_NEIGHBOURS, _FINE_NEIGHBOURS = 3, 8
_TRIPS_NEIGHBOURS = 12  # with fewer, a second trip serves the clients of the first again
_GUESSED_HEADS = 10
_ROUNDING = 1e-12  # of the terms of a reduced cost: how far labels and the evaluator may differ
_COARSE_SHARE = 4  # times its own work: how much forward labelling a coarse bound is tried for
_LEAST_COARSE_WORK = 5_000_000
_FINE_SHARE = 3  # times the work so far
_TRIPS_SHARE = 0.7  # of all the work allowed


class Lowest(NamedTuple):
    routes: Routes
    least: float  # no reduced cost is lower; −∞ if that is not known
    shares: np.ndarray  # by client, at most 0: no reduced cost is under the sum of its clients'


class Pricer:
    """It keeps no state between questions, so threads may share it."""

    def __init__(self, network: Network, problem: Subproblem) -> None:
        self.network, self.problem = network, problem
        self.depot = int(problem.places[-1])
        self._neighbours = neighbours_of(problem, _COARSE_NEIGHBOURS)
        self._local = np.full(len(network.nodes) + 1, _ABSENT, SEQUENCE)
        self._local[problem.places], self._local[NO_STOP] = range(len(problem.places)), NO_STOP
        self._local[RELOAD] = len(problem.places)

    def localised(self, duals: StopDuals) -> LocalDuals:
        problem = self.problem
        route = float(duals.route[self.depot, duals.classes[problem.places[0]], problem.vehicle])
        client, members = duals.stop[self.depot, problem.places], duals.members[problem.places]
        return LocalDuals(duals.weight, route, client, duals.triple, members)

    def guess(self, duals: LocalDuals, gap: float, near: Routes, most: int, steps: int) -> Routes:
        """Routes under `gap`, by a search from the `most` of those `near` that suit this best."""
        starts = self._local[near.stops]
        reloads = (near.stops == RELOAD).sum(axis=1)
        starts = starts[(starts != _ABSENT).all(axis=1) & (reloads <= self.problem.limits.reloads)]
        heads = self._likely_heads(duals)
        stops, reduced = local_minima(self.problem, duals, heads, starts, most, steps)
        return _feasible(self._scored(stops[reduced < gap]))

    def lowest(self, duals: LocalDuals, gap: float, most: int, budget: Budget) -> Lowest:
        """The `most` lowest routes under `gap`, and what is known of all."""
        prefixes, kept = self._label((EACH_SET, LEAST), duals, gap, budget)
        ends = self._ends(prefixes)
        ends = ends[np.argsort(prefixes["reduced"][ends], kind="stable")]
        reduced = prefixes["reduced"][ends] - self._margin(duals)
        least = -math.inf if kept is None else float(reduced.min(initial=gap))
        stops = self._stops(prefixes, ends if kept == EACH_SET else ends[:most])
        clients = len(self.problem.leaving)
        shares = np.full(clients + 2, min(least, 0.0))  # the last takes reloads and padding
        if kept == EACH_SET:
            shares[:], sizes = 0, ((stops != NO_STOP) & (stops < clients)).sum(axis=1)
            np.minimum.at(shares, stops, (reduced / sizes)[:, None])
        return Lowest(_feasible(self._scored(stops[:most])), least, shares[:clients])

    def within(self, duals: LocalDuals, gap: float, budget: Budget) -> Routes | None:
        """All routes up to `gap`, or for each one as good; `None` if the budget is too small."""
        prefixes, kept = self._label((PARETO, PARETO), duals, gap, budget)
        if kept is None:
            return None
        routes = self._scored(self._stops(prefixes, self._ends(prefixes)))
        # One that the evaluator refuses may have dominated a feasible one.
        return routes if np.isfinite(routes.scores["cost"]).all() else None

    def _label(
        self, tries: tuple[int, int], duals: LocalDuals, gap: float, budget: Budget
    ) -> tuple[np.ndarray, int | None]:
        """The prefixes, and what the try that was finished has kept; `None` if neither was.

        The first has coarse bounds: enough, unless routes are long, or wait, or near their limit.
        Shifts of several trips are all of that, so they get their finest bounds at once.
        """
        problem, gap = self.problem, gap + self._margin(duals)

        def bounds(neighbours: Neighbours, is_coarse: bool, work: float) -> Completions | None:
            suffixes = all_suffixes(problem, duals, neighbours, is_coarse, budget.part(work))
            return None if suffixes is None else completions_of(problem, suffixes, neighbours)

        def forward(
            kept: int, completions: Completions, work: float
        ) -> tuple[np.ndarray, int | None]:
            query = Query(kept, gap, completions)
            prefixes, is_finished = label_forward(problem, duals, query, budget.part(work))
            return prefixes, kept if is_finished else None

        if problem.limits.reloads:
            near = neighbours_of(problem, _TRIPS_NEIGHBOURS)
            if (fine := bounds(near, False, _TRIPS_SHARE * budget.work)) is not None:
                return forward(tries[1], fine, math.inf)
        coarse = bounds(self._neighbours, True, math.inf) or no_completions()
        first = forward(tries[0], coarse, _COARSE_SHARE * budget.spent + _LEAST_COARSE_WORK)
        if first[1] is not None or budget.control.expired():
            return first
        del first
        fine = bounds(neighbours_of(problem, _FINE_NEIGHBOURS), False, _FINE_SHARE * budget.spent)
        return forward(tries[1], fine or coarse, math.inf)

    def _margin(self, duals: LocalDuals) -> float:
        return _ROUNDING * float(np.abs(duals.client).sum() + abs(duals.route) + duals.triple.sum())

    def _likely_heads(self, duals: LocalDuals) -> np.ndarray:
        """By client, those that are near it, either way, and worth much."""
        problem, nodes = self.problem, self.problem.nodes[:-1]
        rates, arcs = problem.rates, problem.arcs[:-1, :-1]
        wait = nodes["earliest"] - (nodes["latest"] + nodes["service"])[:, None]
        per_min = rates.per_min + rates.engine + _TINY
        per_min += duals.weight * rates.spoilage * problem.limits.cold_deliveries / 4
        costs = rates.per_km * arcs["km"] + per_min * np.maximum(arcs["minutes"], wait)
        costs = np.minimum(costs, costs.T) + per_min * nodes["service"] - duals.client[:-1] / 2
        heads = np.argsort(costs, axis=1, kind="stable")[:, :_GUESSED_HEADS]
        if not problem.limits.reloads:
            return heads.copy()
        dearest = np.argsort(-duals.client[:-1], kind="stable")[:_GUESSED_HEADS]
        heads = np.vstack((heads, dearest, dearest))  # after the depot, and after a reload
        return np.column_stack((heads, np.full(len(heads), len(problem.nodes))))

    def _ends(self, prefixes: np.ndarray) -> np.ndarray:
        """The numbers of the prefixes that are routes."""
        is_home = prefixes["node"] == len(self.problem.leaving)
        return np.flatnonzero(is_home & (prefixes["stops"] > 0) & ~prefixes["is_dominated"])

    def _stops(self, prefixes: np.ndarray, ends: np.ndarray) -> np.ndarray:
        sizes, numbers = prefixes["stops"][ends] - 1, ends.copy()
        stops = np.full((len(ends), sizes.max(initial=1)), NO_STOP, SEQUENCE)
        for position in reversed(range(stops.shape[1])):
            rows = np.flatnonzero(sizes > position)
            numbers[rows] = prefixes["parent"][numbers[rows]]
            stops[rows, position] = prefixes["node"][numbers[rows]]
        return stops

    def _scored(self, local_stops: np.ndarray) -> Routes:
        local_stops = local_stops[:, : (local_stops != NO_STOP).sum(axis=1).max(initial=1)]
        stops = np.append(self.problem.places, [RELOAD, NO_STOP]).astype(SEQUENCE)[local_stops]
        stops = np.ascontiguousarray(stops)
        return Routes.scored(self.network, self.depot, self.problem.vehicle, stops)


def _feasible(routes: Routes) -> Routes:
    return routes.only(np.isfinite(routes.scores["cost"]))
