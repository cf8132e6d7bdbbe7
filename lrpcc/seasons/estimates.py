"""Rough ratings of depot sets from distances alone. They pick the entrants, and prove nothing."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from lrpcc.problem.control import Control
from lrpcc.problem.errors import StoppedError
from lrpcc.problem.roads import roads_of
from lrpcc.seasons.pool import PlanPool
from lrpcc.seasons.season import DepotSet

Rating = Callable[[DepotSet], float]

_MOST_ORDERS = 1500
_RADIAL_SHARES = (0.4, 0.15, 0.8)  # of the routes' cost: what grows with the way to the depots
_FRESHNESS_PRICES = (1, 1e3, 0.5, 2, 4)  # in ranges of cost for the whole range of freshness


def sample_order(pool: PlanPool) -> list[int]:
    """The days, such that the first few span the season: the heaviest, then by halved quantiles."""
    days = sorted(pool.days, key=lambda day: -pool.obstacles.loads[day])
    reached = np.cumsum([pool.season.days[day].weight for day in days])
    depth = len(days).bit_length() + 1
    shares = [top / 2**level for level in range(1, depth + 1) for top in range(1, 2**level, 2)]
    spread = np.searchsorted(reached, reached[-1] * np.array(shares))
    return list(dict.fromkeys([days[0], *(days[index] for index in spread), *days]))


class SetEstimates:
    """For a sample of the orders, the way from and to each depot."""

    def __init__(self, pool: PlanPool) -> None:
        self.pool, season = pool, pool.season
        km, spoiling, orders = [], [], 0
        for number in sample_order(pool):
            day = season.days[number]
            instance, roads = day.instance, roads_of(day.instance)
            rows = {depot.id: row for row, depot in enumerate(instance.depots)}
            own, first = [rows[depot.id] for depot in season.depots], len(rows)
            rates = dict(instance.parameters.spoilage_closed_per_h)
            losses = np.array(
                [[one.delivery_kg, one.pickup_kg] for one in instance.clients]
            ) * np.array([[rates.get(one.cargo, 0.0)] for one in instance.clients])
            out, home = _finite(roads.minutes[own, first:]), _finite(roads.minutes.T[own, first:])
            km.append(day.weight * _finite(roads.km[own, first:] + roads.km.T[own, first:]))
            spoiling.append(day.weight * (out * losses[:, 0] + home * losses[:, 1]))
            if (orders := orders + len(instance.clients)) >= _MOST_ORDERS:
                break
        self.distance: Rating = self._nearest(np.hstack(km))
        self.spoilage: Rating = self._nearest(np.hstack(spoiling))

    def _nearest(self, by_depot: np.ndarray) -> Rating:
        numbers, none = self.pool.season.numbers, by_depot.max(axis=0)
        return cache(
            lambda depots: float((by_depot[numbers(depots)].min(0) if depots else none).sum())
        )

    def costs(self) -> list[Rating]:
        """Guesses at a day's cost, the likeliest first, scaled to the days' own plans."""
        pool, season = self.pool, self.pool.season
        own = [(day, depots) for day in pool.days if (depots := pool.own_choice(day)) is not None]
        routes = math.fsum(pool.least_cost(depots, day) for day, depots in own)
        rate = routes / (math.fsum(self.distance(depots) for _, depots in own) or math.inf)

        def guess(share: float) -> Rating:
            return cache(lambda depots: season.fees(depots) + share * rate * self.distance(depots))

        return [guess(share) for share in _RADIAL_SHARES]

    def trade_offs(self, cost: Rating, sets: Sequence[DepotSet]) -> list[Rating]:
        """Ratings that each put another price on freshness; none if these sets do not differ."""
        cheapest = min(sets, key=cost)
        freshest = min(sets, key=lambda depots: (self.spoilage(depots), cost(depots)))
        if (gain := self.spoilage(cheapest) - self.spoilage(freshest)) <= 0:
            return []
        rate = (cost(freshest) - cost(cheapest)) / gain

        def priced(price: float) -> Rating:
            return lambda depots: cost(depots) + price * rate * self.spoilage(depots)

        return [priced(price) for price in _FRESHNESS_PRICES]

    def candidates(self, control: Control) -> list[DepotSet]:
        """The sets that no proof rules out: all, or else those that descents by rating meet."""
        season, is_out = self.pool.season, cache(self.pool.obstacles.rule_out)
        if listed := season.listed_sets():
            return [depots for depots in listed if not is_out(depots)]
        starts = [depots for depots in self.pool.own_choices() if not is_out(depots)][:1]
        met = dict.fromkeys([*starts, season.everything])
        costs = self.costs()
        for rating in [*costs, *self.trade_offs(costs[0], list(met))]:
            best = min(met, key=rating)
            for _ in range(2 * len(season.optional)):
                if control.interrupted:
                    raise StoppedError
                near = [depots for depots in season.neighbours(best) if not is_out(depots)]
                met |= dict.fromkeys(near)
                if (better := min([best, *near], key=rating)) == best:
                    break
                best = better
        return list(met)


def _finite(lengths: np.ndarray) -> np.ndarray:
    """With no direct road there may be another way, so it counts as a long one."""
    is_road = np.isfinite(lengths)
    return np.where(is_road, lengths, 2 * lengths.max(where=is_road, initial=0))


def best_in_turn(sets: Iterable[DepotSet], ratings: Sequence[Rating], most: int) -> list[DepotSet]:
    """Each rating in turn takes its best set among those that are left."""
    sets = sorted(sets, key=int.bit_count)
    queues = [iter(sorted(sets, key=rating)) for rating in ratings]
    taken: dict[DepotSet, None] = {}
    for turn in range(min(most, len(sets))):
        taken[next(one for one in queues[turn % len(queues)] if one not in taken)] = None
    return list(taken)


def rivals(sets: Sequence[DepotSet], cost: Rating, bits: Iterable[DepotSet]) -> list[DepotSet]:
    """For each depot, the cheapest set with it and the cheapest without it."""
    ranked = sorted(sets, key=cost)
    sides = ((one for one in ranked if one & bit == side) for bit in bits for side in (bit, 0))
    return [depots for side in sides if (depots := next(side, None)) is not None]
