"""The search among depot sets: they race on more and more days, and the best get all days."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from lrpcc.seasons.day_run import Aim
from lrpcc.seasons.estimates import Rating, SetEstimates, best_in_turn, rivals, sample_order
from lrpcc.seasons.runner import DayRequest, DayRunner
from lrpcc.seasons.season import DepotSet

# Sets, days, and the share of a full search.
_ROUNDS = ((48, 2, 1 / 16), (24, 4, 1 / 8), (12, 8, 1 / 8))
_NEIGHBOUR_ROUNDS = ((16, 2, 1 / 16), (6, 4, 1 / 8), (3, 8, 1 / 8))
_FINALS = ((5, 1 / 4), (3, 1.0))  # the cheapest sets that get every day, and their share
_OWN_CHOICES = 5
_RETRIED, _RETRY_EFFORT = 3, 4  # sets with no plan for some day, and how much longer they get


class DepotRace:
    """`small` are the days to prove. `save` is called whenever there is a better answer."""

    def __init__(self, runner: DayRunner, small: Sequence[int], save: Callable[[], None]) -> None:
        self.runner, self.pool, self.season = runner, runner.pool, runner.pool.season
        self.small, self.save = small, save
        self.estimates, self.days = SetEstimates(self.pool), sample_order(self.pool)

    def run(self) -> None:
        sets, guesses = self.estimates.candidates(self.runner.control), self.estimates.costs()
        if not sets:
            return
        ratings = _alternating(guesses, self.estimates.trade_offs(guesses[0], sets))
        entrants = best_in_turn(sets, ratings, _ROUNDS[0][0])
        entrants += rivals(sets, guesses[0], self.season.optional) + self._own_choices()
        self._race("Racing sets", entrants, _ROUNDS, for_freshness=True)
        for _ in self.season.optional:
            if not self._leader_changes(guesses):
                break
        for number, (count, effort) in enumerate(_FINALS, 1):
            self.save()
            self._final(f"Pass {number} of {len(_FINALS)}", count, effort)

    def _race(
        self,
        stage: str,
        sets: list[DepotSet],
        rounds: Sequence[tuple[int, int, float]],
        for_freshness: bool,
    ) -> None:
        for number, (count, days, effort) in enumerate(rounds, 1):
            if number > 1 and (sets := self._standing(sets)):
                cost = self._projection()
                others = self.estimates.trade_offs(cost, sets) if for_freshness else []
                sets = best_in_turn(sets, _alternating([cost], others), count)
            label = f"{stage}, round {number} of {len(rounds)}"
            self._solve(label, sets, "cheapest", effort, self.days[:days])
            sets = list(dict.fromkeys(sets + self._retry(label, effort)))
            # So that a run which ends here has a good answer.
            self._solve(label, self._cheapest(1), "cheapest", effort)

    def _leader_changes(self, guesses: Sequence[Rating]) -> bool:
        """Race the leader against those of its neighbours that the estimates passed over."""
        leaders = self._cheapest(1)
        new = [
            depots
            for leader in leaders
            for depots in self.season.neighbours(leader)
            if depots not in self.pool.tried and not self.pool.obstacles.rule_out(depots)
        ]
        if not new:
            return False
        entrants = leaders + best_in_turn(new, guesses, _NEIGHBOUR_ROUNDS[0][0])
        self._race("Racing the leader's neighbours", entrants, _NEIGHBOUR_ROUNDS, False)
        return self._cheapest(1) != leaders

    def _final(self, stage: str, count: int, effort: float) -> None:
        """The sets that the answer compares get the same effort, so that none is favoured."""
        standing, cost = self._standing(self.pool.tried), self._projection()
        sets = self._cheapest(count) + rivals(standing, cost, self.season.optional)
        self._solve(f"{stage}, cheapest plans", sets + self._own_choices(), "cheapest", effort)
        self._solve(f"{stage}, second tries", self._retry(stage, effort), "cheapest", effort)
        if not any(map(self.pool.is_settled, self.pool.tried)):
            self._solve(f"{stage}, all depots", [self.season.everything], "cheapest", effort)
            self._retry(stage, effort)
        if standing := self._standing(self.pool.tried):
            ratings = self.estimates.trade_offs(self._projection(), standing)
            sets = self._cheapest(2) + [min(standing, key=rating) for rating in ratings]
            self._solve(f"{stage}, fronts", sets, "front", effort)

    def _retry(self, stage: str, effort: float) -> list[DepotSet]:
        """A tight set may be the cheapest, and only hard to plan. Gives those now planned."""
        pool, cost = self.pool, self._projection()
        to_beat = min(map(cost, self._standing(pool.tried)), default=math.inf)
        failing = [one for one in pool.tried if pool.unplanned(one) and cost(one) < to_beat]
        failing = [one for one in failing if not pool.obstacles.rule_out(one)]
        # With no plan at all, the larger sets are the likelier to get one.
        order = cost if math.isfinite(to_beat) else lambda depots: -depots.bit_count()
        failing = sorted(failing, key=order)[:_RETRIED]
        self.runner.run(
            f"{stage}, second tries",
            [
                DayRequest(day, depots, "cheapest", _RETRY_EFFORT * effort)
                for depots in failing
                for day in pool.unplanned(depots)
            ],
        )
        return self._standing(failing)

    def _solve(
        self,
        stage: str,
        sets: Sequence[DepotSet],
        aim: Aim,
        effort: float,
        days: Sequence[int] | None = None,
    ) -> None:
        if effort == 1:
            proofs = [DayRequest(day, depots, "proof") for depots in sets for day in self.small]
            self.runner.run(stage, proofs)
        days = days or self.days
        self.runner.run(stage, [DayRequest(day, one, aim, effort) for one in sets for day in days])

    def _standing(self, sets: Iterable[DepotSet]) -> list[DepotSet]:
        """Those that have a plan for each day that they were solved on."""
        pool = self.pool
        return [one for one in sets if not (pool.unplanned(one) or pool.obstacles.rule_out(one))]

    def _cheapest(self, count: int) -> list[DepotSet]:
        return best_in_turn(self._standing(self.pool.tried), [self._projection()], count)

    def _own_choices(self) -> list[DepotSet]:
        return self._standing(self.pool.own_choices())[:_OWN_CHOICES]

    def _projection(self) -> Rating:
        """A set's cost for the season, from how its days so far compare with their best plans."""
        pool, season = self.pool, self.season
        weights = [day.weight for day in season.days]
        best = [weights[day] * pool.least_cost(season.everything, day) for day in pool.days]
        whole = math.fsum(filter(math.isfinite, best))

        @cache
        def cost(depots: DepotSet) -> float:
            costs = {day: pool.least_cost(depots, day) for day in pool.tried.get(depots, ())}
            days = [day for day in costs if math.isfinite(costs[day])]
            own = math.fsum(weights[day] * costs[day] for day in days)
            least = math.fsum(best[day] for day in days)
            routes = own * whole / least if least > 0 else own + whole
            return season.weight * season.fees(depots) + routes

        return cost


def _alternating(costs: Sequence[Rating], others: Sequence[Rating]) -> list[Rating]:
    """Cost takes every other turn."""
    pairs = ((costs[turn % len(costs)], other) for turn, other in enumerate(others))
    return [rating for pair in pairs for rating in pair] or list(costs)
