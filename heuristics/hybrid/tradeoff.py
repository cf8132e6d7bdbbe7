"""The search along the front: weighted annealing finds its corners, exploring fills it in."""

import math

import numpy as np

from lrpcc.heuristics.hybrid.depot_sets import changed, depots_of, least_capacity
from lrpcc.heuristics.hybrid.engine.archive import EliteArchive
from lrpcc.heuristics.hybrid.walker import AnnealingStyle, Walker
from lrpcc.heuristics.hybrid.walker_pool import Job, WalkerPool
from lrpcc.problem.rule_catalogue import LIMITS

_ANNEAL = AnnealingStyle(hot=0.25, cold=0.015, mean_removed=5, graft_chance=0.15)
# Here the temperature only says how far a trial may stray before it is given up.
_EXPLORE = AnnealingStyle(
    hot=2, cold=2, mean_removed=3, blink=0.1, strict_chance=0.9, graft_chance=0.35, exploring=True
)
# A short warm walk, which also reaches plans that lie behind dominated or infeasible ones.
_WANDER = AnnealingStyle(
    hot=0.15, cold=0.04, mean_removed=3, blink=0.1, strict_chance=0.3, graft_chance=0.35
)
_WANDER_CHANCE, _WANDER_CLIENTS = 0.6, 20  # with fewer clients, one step reaches most plans
# To start from: short runs have little time to adapt them.
_PENALTIES = (3.0, 3.0, 1.0, *len(LIMITS) * (3.0,))

# The weights of the first sweep, as multiples of the cheapest plan's cost for each kg of damage.
_LADDER = (0.1, 0.3, 0.6, 1.2, 2.5, 6.0, 20.0, 300.0)
_LEAST_SWEPT, _MOST_SWEPT = 0.1, 0.7  # the sweep's share of what is left
_SWEEP_LENGTH, _JOB_LENGTH = 1000, 45  # iterations for each client
_EXPLORE_LENGTH = 200  # iterations from one plan
_FEWEST_JOBS = 4
_DEPOT_CHANGE_CHANCE, _DEPOT_CHANGE_TRIES = 0.25, 10
_SAME_DEPOTS_CHANCE = 0.7
_FLAT_STRETCH, _END_STRETCH = 0.25, 0.04  # the span in cost, and each end; that in damage is 1
_END_SLOPE = 5.0  # the ends are pushed outwards, by a weight this much more extreme
_TIMED_END = 0.98  # leaves time to score the plans within a time limit


def trace_front(pool: WalkerPool) -> None:
    """Spend the rest of the budget on the front, which must hold a plan already."""
    _sweep(pool)
    jobs = max(_FEWEST_JOBS, pool.lanes)
    end = _TIMED_END if pool.budget.iterations is None else 1.0
    while left := pool.budget.until(end):
        length = min(_JOB_LENGTH * pool.clients, math.ceil(left / jobs / 2))
        for job in (_annealing_job, _exploring_job):
            pool.run_each([job(pool, length) for _ in range(jobs)])


def _sweep(pool: WalkerPool) -> None:
    """Climb the ladder of weights, a few rungs at a time, each from the best plan known for it."""
    budget, slope = pool.budget, _slope_at(pool.archive.front()[:1], 0)
    begin = budget.progress()
    # On a large instance the sweep is most of what there is time for.
    share = _SWEEP_LENGTH * pool.clients / max(1, budget.until(1.0))
    span = (1 - begin) * min(max(share, _LEAST_SWEPT), _MOST_SWEPT)
    flights = np.array_split(_LADDER, math.ceil(len(_LADDER) / max(2, pool.lanes)))
    for number, rungs in enumerate(flights, 1):
        front, walkers = pool.archive.front(), []
        for weight in slope * rungs:
            best = int(np.argmin(front["cost"] + weight * front["damage"]))
            walkers.append(_walker(pool.archive.copy(), best, weight))
        pool.cool(walkers, _ANNEAL, begin + span * number / len(flights))


def _walker(archive: EliteArchive, rank: int, weight: float) -> Walker:
    return Walker(archive.layout(rank), archive, weight, penalties=_PENALTIES)


def _annealing_job(pool: WalkerPool, length: int) -> Job:
    """Anneal from some plan of the front, often with a depot more, fewer or exchanged."""
    rank = _spread_ranks(pool, 1)[0]
    weight = _slope_at(pool.archive.front(), rank) * pool.rng.lognormal(0, 0.4)
    walker = _walker(pool.archive.copy(), rank, weight)
    if pool.rng.random() < _DEPOT_CHANGE_CHANCE:
        walker.depots = _other_depots(pool, walker.layout)
    else:
        _maybe_keep_depots(pool, walker)
    return [(walker, _tempered(pool, _ANNEAL, rank, weight), length)]


def _tempered(pool: WalkerPool, style: AnnealingStyle, rank: int, weight: float) -> AnnealingStyle:
    """A heat between what suits the plan's whole value and what suits its cost alone.

    Under a great weight, the former would scramble the routes that have no cold cargo.
    """
    point = pool.archive.front()[rank]
    cost = point["cost"] or 1.0
    heat = (cost / (cost + weight * point["damage"])) ** pool.rng.random()
    return style._replace(hot=heat * style.hot, cold=heat * style.cold)


def _maybe_keep_depots(pool: WalkerPool, walker: Walker) -> Walker:
    """Where depots are full, a walker that may open more spends its iterations on trying that."""
    if pool.rng.random() < _SAME_DEPOTS_CHANCE:
        used = depots_of(walker.layout, pool.tables.network.depot_count)
        walker.depots = used if used.any() else None
    return walker


def _other_depots(pool: WalkerPool, layout: np.ndarray) -> np.ndarray | None:
    """A set near the layout's that has the capacity, if one is soon found."""
    network = pool.tables.network
    used = depots_of(layout, network.depot_count)
    capacities = network.nodes["capacity"][: network.depot_count]
    demand = least_capacity(network)
    for _ in range(_DEPOT_CHANGE_TRIES):
        depots = changed(used, np.zeros_like(used), pool.rng)
        if depots.any() and capacities[depots].sum() >= demand:
            return depots
    return None


def _exploring_job(pool: WalkerPool, length: int) -> Job:
    """Pareto local search: small changes and grafts on plans from sparse and dense stretches."""
    archive = pool.archive.copy()
    front = archive.front()
    count = math.ceil(length / max(_EXPLORE_LENGTH, pool.clients))
    anywhere = pool.rng.integers(len(front), size=count // 4)
    job = []
    for rank in (*anywhere, *_spread_ranks(pool, count - len(anywhere))):
        walker = _maybe_keep_depots(pool, _walker(archive, rank, _slope_at(front, rank)))
        wanders = pool.rng.random() < _WANDER_CHANCE * min(1, pool.clients / _WANDER_CLIENTS)
        style = _tempered(pool, _WANDER, rank, walker.weight) if wanders else _EXPLORE
        job.append((walker, style, math.ceil(length / count)))
    return job


def _spread_ranks(pool: WalkerPool, count: int) -> np.ndarray:
    """Random plans, each as likely as the stretch of the front that it stands for.

    The steep, cheap part counts for more: its long routes and full depots make it the hard one.
    """
    front = pool.archive.front()
    if len(front) < 3:
        return pool.rng.integers(len(front), size=count)
    by_cost, by_damage = (np.abs(np.diff(front[n])) / np.ptp(front[n]) for n in ("cost", "damage"))
    gaps = by_damage + _FLAT_STRETCH * by_cost
    stretches = np.append(gaps, _END_STRETCH) + np.append(_END_STRETCH, gaps)
    return pool.rng.choice(len(front), count, p=stretches / stretches.sum())


def _slope_at(front: np.ndarray, rank: int) -> float:
    """What a kg less damage costs around this plan of the front."""
    last, reach = len(front) - 1, 1 + len(front) // 30
    if last == 0:
        return float((front[0]["cost"] or 1.0) / (front[0]["damage"] or 1.0))
    cheaper, fresher = front[max(0, rank - reach)], front[min(last, rank + reach)]
    slope = float((fresher["cost"] - cheaper["cost"]) / (cheaper["damage"] - fresher["damage"]))
    return slope / _END_SLOPE if rank == 0 else slope * _END_SLOPE if rank == last else slope
