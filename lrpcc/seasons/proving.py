"""The proof over all sets. Large sets go first, as their fronts bound those of their subsets."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from lrpcc.problem.control import Control
from lrpcc.problem.instance import Instance
from lrpcc.seasons.choices import totals_of
from lrpcc.seasons.estimates import SetEstimates, sample_order
from lrpcc.seasons.pool import PlanPool
from lrpcc.seasons.runner import DayRequest, DayRunner
from lrpcc.seasons.season import DepotSet
from lrpcc.seasons.sums import covers, efficient, sum_of
from lrpcc.studies.planning import is_quick_to_prove

PROOF_SECONDS = 30.0  # of CPU, for one day and set, in case it stalls all the same

_FEW_CLIENTS, _FEW_WITH_TRIPS = 12, 8  # a day this small is always proven
_SOME_CLIENTS = 20  # and one this small, if its routes are few
_SLOWER = 8  # the proof of such a day takes about so many times as long
_MOST_PROOFS = 2000  # of the smallest days, were no set ruled out by a bound
_SETS_AT_ONCE, _FIRST_DAYS = 8, 2


def is_small(day: Instance) -> bool:
    if any(truck.max_trips > 1 for truck in day.vehicles):
        return len(day.clients) <= _FEW_WITH_TRIPS
    if not _FEW_CLIENTS < len(day.clients) <= _SOME_CLIENTS:
        return len(day.clients) <= _FEW_CLIENTS
    return is_quick_to_prove(day, True, Control())


def is_affordable(pool: PlanPool) -> bool:
    """Whether a season of small days has few enough sets to go through them all."""
    season = pool.season
    sets = sum(not pool.obstacles.rule_out(depots) for depots in season.listed_sets())
    work = sum(1 if len(day.instance.clients) <= _FEW_CLIENTS else _SLOWER for day in season.days)
    return 0 < sets * work <= _MOST_PROOFS


class SeasonProof:
    """Each set ends infeasible, proven on all days, or beaten by a bound; or else `has_gaps`."""

    def __init__(self, runner: DayRunner) -> None:
        self.runner, self.pool, self.season = runner, runner.pool, runner.pool.season
        self.has_gaps = False
        self._days = sample_order(self.pool)
        self._front = np.empty((0, 2))
        self._least: dict[tuple[DepotSet, DepotSet], float] = {}  # with a depot, and without it
        self._asked: dict[DepotSet, list[int]] = {}
        self._closed: set[DepotSet] = set()

    def run(self) -> None:
        estimates = SetEstimates(self.pool)
        sets, cost = estimates.candidates(self.runner.control), estimates.costs()[0]
        if not sets:
            return
        self._settle(self.pool.own_choices(), may_bound=False)  # the answer gives their costs
        likely = [min(sets, key=rating) for rating in (cost, *estimates.trade_offs(cost, sets))]
        self._settle(list(dict.fromkeys([self.season.everything, *likely])))
        sets.sort(key=lambda depots: (-depots.bit_count(), cost(depots)))
        for _, level in groupby(sets, int.bit_count):
            self._settle(list(level))

    def _settle(self, sets: Sequence[DepotSet], may_bound: bool = True) -> None:
        for first in range(0, len(sets), _SETS_AT_ONCE):
            while requests := [
                DayRequest(day, depots, "proof")
                for depots in sets[first : first + _SETS_AT_ONCE]
                for day in self._next_days(depots, may_bound)
            ]:
                self.runner.run(f"Proving, with {len(self._closed)} sets done", requests)

    def _next_days(self, depots: DepotSet, may_bound: bool) -> list[int]:
        """The days to prove before the set is looked at again; none once it is closed."""
        pool, asked = self.pool, self._asked.setdefault(depots, [])
        if depots in self._closed or pool.obstacles.rule_out(depots):
            return []
        unproven = [day for day in self._days if not pool.is_proven(depots, day)]
        if not unproven:
            self._admit(depots)
        elif may_bound and self._is_beaten(depots):
            pool.beaten.add(depots)
        elif days := [day for day in unproven if day not in asked][: max(_FIRST_DAYS, len(asked))]:
            asked += days
            return days
        else:
            self.has_gaps = True
        self._closed.add(depots)
        return []

    def _admit(self, depots: DepotSet) -> None:
        self.pool.tried[depots] = set(self.pool.days)
        points = totals_of(self.pool, depots)[0].points
        both = np.vstack([self._front, points])
        self._front = both[efficient(both)]
        for bit in self.season.optional:
            side = bit, depots & bit
            self._least[side] = min(self._least.get(side, math.inf), points[0, 0])

    def _is_beaten(self, depots: DepotSet) -> bool:
        """Whether the set can add nothing to the front, nor change what any depot is worth."""
        season, bounds = self.season, []
        for number, day in enumerate(season.days):
            bound = self.pool.bound(depots, number)
            bounds.append(np.zeros((1, 2)) if bound is None else day.weight * bound)
        total = sum_of(bounds)
        points = total.points + np.array([season.weight * season.fees(depots), -total.resolution])
        to_beat = (self._least.get((bit, depots & bit), math.inf) for bit in season.optional)
        return points[0, 0] >= max(to_beat, default=0) and covers(self._front, points)
