"""The choices that no other dominates: a set of depots, with a plan for each day."""

import math
from collections import deque
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from lrpcc.seasons.pool import PlanPool, PooledPlan, points_of
from lrpcc.seasons.season import DepotSet
from lrpcc.seasons.sums import MOST_POINTS, FrontSum, covers, efficient, sum_of, thinned


class PlannedChoice(NamedTuple):
    depots: DepotSet
    cost: float
    damage: float
    plans: list[PooledPlan]  # by day


def totals_of(pool: PlanPool, depots: DepotSet) -> tuple[FrontSum, list[list[PooledPlan]]]:
    """The front of a set that has a plan for every day, and the days' fronts that it adds up."""
    season, fronts = pool.season, [pool.front(depots, day) for day in pool.days]
    total = sum_of([day.weight * points_of(fronts[n]) for n, day in enumerate(season.days)])
    fees = np.array([season.weight * season.fees(depots), 0])
    return total._replace(points=total.points + fees), fronts


def choices_of(pool: PlanPool) -> tuple[list[PlannedChoice], float]:
    """From cheapest to freshest, and the most damage that thinning them may have cost."""
    season = pool.season
    # Even before any set has had all days, the days' own plans make a choice together.
    sets = [*filter(pool.is_settled, pool.tried), *pool.own_choices(), season.everything]
    waiting, seen = deque(sorted(dict.fromkeys(sets), key=pool.total)), set(sets)
    choices: list[PlannedChoice] = []
    resolution = 0.0
    while waiting:
        depots = waiting.popleft()
        if math.isinf(cost := pool.total(depots)):
            continue
        # A smaller set with the same figures is the better answer, so only smaller ones rule out.
        known = _points([one for one in choices if one.depots.bit_count() <= depots.bit_count()])
        if covers(known, np.array([[cost, _least_damage(pool, depots)]])):
            continue
        total, fronts = totals_of(pool, depots)
        resolution = max(resolution, total.resolution)
        for point, picks in zip(total.points.tolist(), total.picks.tolist(), strict=True):
            plans = [front[pick] for front, pick in zip(fronts, picks, strict=True)]
            choices.append(PlannedChoice(depots, point[0], point[1], plans))
            if (used := reduce(or_, (plan.depots for plan in plans))) not in seen:
                seen.add(used)
                waiting.append(used)
        choices.sort(key=lambda choice: choice.depots.bit_count())
        choices = [choices[index] for index in efficient(_points(choices))]
    kept, step = thinned(_points(choices), MOST_POINTS)
    searched = math.fsum(day.weight * pool.resolutions[n] for n, day in enumerate(season.days))
    return [choices[index] for index in kept], resolution + step + searched


def _points(choices: list[PlannedChoice]) -> np.ndarray:
    return np.array([(choice.cost, choice.damage) for choice in choices]).reshape(-1, 2)


def _least_damage(pool: PlanPool, depots: DepotSet) -> float:
    days = enumerate(pool.season.days)
    return math.fsum(day.weight * pool.front(depots, number)[-1].damage for number, day in days)
