"""The search along the front: weighted annealing finds its corners, exploring fills it in."""

import math

import numpy as np

from lrpcc.heuristics.hybrid.crew import Crew
from lrpcc.heuristics.hybrid.depot_sets import depots_of
from lrpcc.heuristics.hybrid.engine.archive import Archive
from lrpcc.heuristics.hybrid.walker import Style, Walker

_ANNEAL = Style(hot=0.15, cold=0.003, mean_removed=7, graft_chance=0.05)
_EXPLORE = Style(
    hot=2.0,
    cold=2.0,
    mean_removed=3,
    blink=0.1,
    strict_chance=0.9,
    graft_chance=0.35,
    move_factor=1.0,
    exploring=True,
)

# The weights of the first sweep, as multiples of the cheapest plan's cost for each kg of damage.
_LADDER = (0.1, 0.3, 0.6, 1.2, 2.5, 6.0, 20.0, 300.0)
_SWEPT = 0.1
_JOBS = 4
_ANNEAL_LENGTH = 60  # iterations for each client
_EXPLORE_LENGTH = 200
_EXPLORE_SHARE = 0.5
_DEPOT_CHANGE_CHANCE = 0.5

Job = list[tuple[Walker, Style, int]]


def trace_front(crew: Crew) -> None:
    """Spend the rest of the budget on the front, which must hold a plan already."""
    _sweep(crew)
    while left := crew.budget.until(1.0):
        length = min(_ANNEAL_LENGTH * crew.clients, math.ceil(left / _JOBS / 2))
        crew.run_each([_annealing_job(crew, length) for _ in range(_JOBS)])
        if left := crew.budget.until(1.0):
            length = min(
                int(length * _EXPLORE_SHARE / (1 - _EXPLORE_SHARE)), math.ceil(left / _JOBS)
            )
            crew.run_each([_exploring_job(crew, length) for _ in range(_JOBS)])


def _sweep(crew: Crew) -> None:
    """Climb the ladder of weights two rungs at a time, each from the best plan known for it."""
    cheapest = crew.archive.front()[0]
    slope = (cheapest["cost"] or 1.0) / (cheapest["damage"] or 1.0)
    left = crew.budget.until(1.0)
    # On a large instance the sweep is most of what there is time for.
    length = min(max(_SWEPT * left, 1500 * crew.clients), 0.7 * left) / len(_LADDER)
    for rungs in np.reshape(_LADDER, (-1, 2)):
        walkers = [_walker_for(crew.archive, slope * rung) for rung in rungs]
        share = min(1.0, len(rungs) * length / max(1, crew.budget.until(1.0)))
        now = crew.budget.progress()
        crew.cool(walkers, _ANNEAL, now + share * (1 - now))


def _walker_for(archive: Archive, weight: float) -> Walker:
    front = archive.front()
    best = int(np.argmin(front["cost"] + weight * front["damage"]))
    return Walker(archive.layout(best), archive.copy(), weight, penalties=(3.0, 3.0, 3.0))


def _annealing_job(crew: Crew, length: int) -> Job:
    """Anneal from some plan of the front, often with one depot more, fewer or exchanged."""
    archive, rng = crew.archive, crew.rng
    rank = _spread_ranks(crew, 1)[0]
    weight = _slope_at(archive.front(), rank) * math.exp(rng.normal(0, 0.4))
    walker = Walker(archive.layout(rank), archive.copy(), weight, penalties=(3.0, 3.0, 3.0))
    if rng.random() < _DEPOT_CHANGE_CHANCE:
        walker.depots = _changed_depots(crew, walker.layout)
    return [(walker, _ANNEAL, length)]


def _changed_depots(crew: Crew, layout: np.ndarray) -> np.ndarray | None:
    network = crew.tables.network
    used = depots_of(layout, network.depot_count)
    capacities = network.nodes["capacity"][: network.depot_count]
    demand = max(network.nodes["delivery"].sum(), network.nodes["pickup"].sum())
    for _ in range(10):
        depots = used.copy()
        closing, opening = ((1, 1), (1, 1), (1, 0), (0, 1), (2, 2))[crew.rng.integers(5)]
        depots[crew.rng.permutation(np.flatnonzero(used))[:closing]] = False
        depots[crew.rng.permutation(np.flatnonzero(~used))[:opening]] = True
        if depots.any() and capacities[depots].sum() >= demand:
            return depots
    return None


def _exploring_job(crew: Crew, length: int) -> Job:
    """Pareto local search: try small changes and grafts on several plans of the front."""
    archive, front = crew.archive.copy(), crew.archive.front()
    count = math.ceil(length / max(_EXPLORE_LENGTH, crew.clients))
    ranks = [
        *_spread_ranks(crew, count // 2),
        *crew.rng.integers(len(front), size=count - count // 2),
    ]
    return [
        (
            Walker(
                archive.layout(rank), archive, _slope_at(front, rank), penalties=(3.0, 3.0, 3.0)
            ),
            _EXPLORE,
            math.ceil(length / count),
        )
        for rank in ranks
    ]


def _spread_ranks(crew: Crew, count: int) -> np.ndarray:
    """Random plans, each as likely as the stretch of the front that it stands for."""
    front = crew.archive.front()
    if len(front) < 3:
        return crew.rng.integers(len(front), size=count)
    gaps = sum(np.abs(np.diff(front[name])) / np.ptp(front[name]) for name in ("cost", "damage"))
    stretches = np.append(gaps, 0.05) + np.append(0.05, gaps)
    return crew.rng.choice(len(front), count, p=stretches / stretches.sum())


def _slope_at(front: np.ndarray, rank: int) -> float:
    """What a kg less damage costs around this plan of the front."""
    reach = 1 + len(front) // 30
    cheaper, fresher = front[max(0, rank - reach)], front[min(len(front) - 1, rank + reach)]
    if len(front) == 1:
        return float((cheaper["cost"] or 1.0) / (cheaper["damage"] or 1.0))
    slope = (fresher["cost"] - cheaper["cost"]) / (cheaper["damage"] - fresher["damage"])
    return float(slope * (0.2 if rank == 0 else 5.0 if rank == len(front) - 1 else 1.0))
