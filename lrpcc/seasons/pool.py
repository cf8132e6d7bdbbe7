"""All that the runs have found. A plan serves every set that holds the depots it uses."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lrpcc.seasons.day_run import Aim, DayResult
from lrpcc.seasons.folder import PlanAddress
from lrpcc.seasons.obstacles import Obstacle, Obstacles
from lrpcc.seasons.season import DepotSet, Season, is_within
from lrpcc.seasons.sums import covers, efficient, tightest


class PooledPlan(NamedTuple):
    """Its routes stay on disk. `cost` is without fees."""

    cost: float
    damage: float
    depots: DepotSet  # those that it uses, and those that are always open
    trucks: tuple[tuple[str, int], ...]  # by type
    address: PlanAddress


def points_of(plans: Sequence[PooledPlan]) -> np.ndarray:
    return np.array([plan[:2] for plan in plans], float).reshape(-1, 2)


class PlanPool:
    """Days are known by their index. `tried` has the days that each set was solved on."""

    def __init__(self, season: Season) -> None:
        self.season, self.obstacles = season, Obstacles(season)
        self.days = range(len(season.days))
        self.tried: dict[DepotSet, set[int]] = {}
        self.beaten: set[DepotSet] = set()  # by a bound
        self.resolutions = [0.0 for _ in self.days]
        self._plans: list[dict[DepotSet, list[PooledPlan]]] = [defaultdict(list) for _ in self.days]
        # Proven fronts: of a set, without fees; or under `None` the day's own, with them.
        self._proven: list[dict[DepotSet | None, np.ndarray]] = [{} for _ in self.days]

    def add(self, day: int, depots: DepotSet | None, aim: Aim, result: DayResult) -> None:
        season = self.season
        if aim == "reach":
            self.obstacles.add_reach(day, result.out_of_reach)
            return
        if result.status == "infeasible":
            failing = season.everything if depots is None else depots
            self.obstacles.add(failing, day, Obstacle("rules", result.reason))
        if depots is not None:
            self.tried.setdefault(depots, set()).add(day)
        self.resolutions[day] = max(self.resolutions[day], result.resolution)
        plans = []
        for number, plan in enumerate(result.plans):
            used = season.forced | season.set_of(route.depot for route in plan.routes)
            trucks = tuple(sorted(Counter(trips[0].vehicle for trips in plan.shifts).items()))
            address = PlanAddress(result.key, number)
            plans.append(
                PooledPlan(plan.cost - season.fees(used), plan.damage, used, trucks, address)
            )
            self._plans[day][used].append(plans[-1])
        for used in {plan.depots for plan in plans}:
            self._plans[day][used] = _front(self._plans[day][used])
        if result.status == "optimal":
            own = [(plan.cost, plan.damage) for plan in result.plans]
            points = np.array(own) if depots is None else points_of(plans)
            self._proven[day][depots] = points[efficient(points)]

    def front(self, depots: DepotSet, day: int) -> list[PooledPlan]:
        """Of equal plans, the one with fewest depots."""
        usable = sorted(self._usable(depots, day), key=lambda own: own[0].depots.bit_count())
        return _front([plan for own in usable for plan in own])

    def least_cost(self, depots: DepotSet, day: int) -> float:
        """Without fees; infinite with no plan."""
        return min((own[0].cost for own in self._usable(depots, day)), default=math.inf)

    def total(self, depots: DepotSet) -> float:
        """The cost of the set's cheapest choice; infinite if some day has no plan."""
        fees, days = self.season.fees(depots), self.season.days
        return math.fsum(
            days[day].weight * (fees + self.least_cost(depots, day)) for day in self.days
        )

    def own_choice(self, day: int) -> DepotSet | None:
        """The depots of the cheapest plan for this day alone."""
        plans, fees = self._plans[day], self.season.fees
        return min(plans, key=lambda used: plans[used][0].cost + fees(used), default=None)

    def own_choices(self) -> list[DepotSet]:
        """Those of all days, the commonest first."""
        weights: dict[DepotSet, float] = defaultdict(float)
        for day in self.days:
            if (depots := self.own_choice(day)) is not None:
                weights[depots] += self.season.days[day].weight
        return sorted(weights, key=lambda depots: -weights[depots])

    def unplanned(self, depots: DepotSet) -> list[int]:
        """The days that the set was solved on, and yet has no plan for."""
        tried = sorted(self.tried.get(depots, ()))
        return [day for day in tried if math.isinf(self.least_cost(depots, day))]

    def is_settled(self, depots: DepotSet) -> bool:
        """Whether the set was solved on every day, and has a plan for each."""
        return len(self.tried.get(depots, ())) == len(self.days) and not self.unplanned(depots)

    def bound(self, depots: DepotSet, day: int) -> np.ndarray | None:
        """A front, without fees, that matches or beats every plan of the set, if one is proven.

        Fewer depots allow fewer plans, and a plan pays at most the fees of the whole set.
        """
        bounds = [
            points - (self.season.fees(depots), 0) if proven is None else points
            for proven, points in self._proven[day].items()
            if proven is None or is_within(depots, proven)
        ]
        return tightest(bounds) if bounds else None

    def is_proven(self, depots: DepotSet, day: int) -> bool:
        """Whether the set's whole front on this day is known."""
        if depots in self._proven[day]:
            return True
        bound = self.bound(depots, day)
        return bound is not None and covers(points_of(self.front(depots, day)), bound)

    def _usable(self, depots: DepotSet, day: int) -> Iterable[list[PooledPlan]]:
        return (own for used, own in self._plans[day].items() if is_within(used, depots))


def _front(plans: Sequence[PooledPlan]) -> list[PooledPlan]:
    return [plans[index] for index in efficient(points_of(plans))]
