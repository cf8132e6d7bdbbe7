"""The search along the front: weighted annealing finds its corners, exploring fills it in."""

import math
from itertools import islice

import numpy as np

from lrpcc.heuristics.hybrid.depot_sets import depots_of, ranked_sets
from lrpcc.heuristics.hybrid.engine.archive import EliteArchive
from lrpcc.heuristics.hybrid.walker import AnnealingStyle, Walker
from lrpcc.heuristics.hybrid.walker_pool import Job, WalkerPool
from lrpcc.problem.rule_catalogue import LIMITS

_ANNEAL = AnnealingStyle(hot=0.3, cold=0.04, mean_removed=5, graft_chance=0.15)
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
_SWEEP_LENGTH, _JOB_LENGTH = 600, 45  # iterations for each client
_EXPLORED = 1.5  # iterations of exploring for each one of annealing
_EXPLORE_LENGTH = 800  # iterations from one plan
_FEWEST_JOBS = 4
_DEPOT_CHANGE_CHANCE, _NEXT_SET_CHANCE = 0.25, 0.35
_SAME_DEPOTS_CHANCE = 0.7
_FLAT_STRETCH, _END_STRETCH = 0.25, 0.04  # the span in cost, and each end; that in damage is 1
_END_SLOPE = 5.0  # the ends are pushed outwards, by a weight this much more extreme

Rankings = dict[float, list[np.ndarray]]  # by weight, the masks of depots, best first


def trace_front(pool: WalkerPool) -> None:
    """Spend the rest of the budget on the front, which must hold a plan already."""
    rankings = _sweep(pool)
    jobs = max(_FEWEST_JOBS, pool.lanes)
    while left := pool.budget.until(pool.budget.end_for(len(pool.archive.front()) * pool.clients)):
        length = min(_JOB_LENGTH * pool.clients, math.ceil(left / jobs / (1 + _EXPLORED)))
        pool.run_each([_annealing_job(pool, length, rankings) for _ in range(jobs)])
        pool.run_each([_exploring_job(pool, math.ceil(_EXPLORED * length)) for _ in range(jobs)])


def _sweep(pool: WalkerPool) -> Rankings:
    """Climb the ladder of weights, a few rungs at a time.

    Each starts from the best plan known for it, with the depots that are rated best for it.
    """
    budget, slope = pool.budget, _slope_at(pool.archive.front()[:1], 0)
    begin = budget.progress()
    # On a large instance the sweep is most of what there is time for.
    share = _SWEEP_LENGTH * pool.clients / max(1, budget.until(1.0))
    span = (1 - begin) * min(max(share, _LEAST_SWEPT), _MOST_SWEPT)
    flights = np.array_split(_LADDER, math.ceil(len(_LADDER) / max(2, pool.lanes)))
    rankings: Rankings = {}
    iterations = budget.worth(span / len(_LADDER))
    for number, rungs in enumerate(flights, 1):
        front, walkers = pool.archive.front(), []
        for weight in slope * rungs:
            best = int(np.argmin(front["cost"] + weight * front["damage"]))
            walker = _walker(pool.archive.copy(), best, weight)
            rankings[weight] = ranked_sets(pool, walker.layout, weight, iterations)
            walker.depots = next(iter(rankings[weight]), None)
            walkers.append(walker)
        pool.cool(walkers, _ANNEAL, begin + span * number / len(flights))
    return rankings


def _walker(archive: EliteArchive, rank: int, weight: float) -> Walker:
    return Walker(archive.layout(rank), archive, weight, penalties=_PENALTIES)


def _annealing_job(pool: WalkerPool, length: int, rankings: Rankings) -> Job:
    """Anneal from some plan of the front, often with other depots."""
    rank = _spread_ranks(pool, 1)[0]
    weight = _slope_at(pool.archive.front(), rank) * pool.rng.lognormal(0, 0.4)
    walker = _walker(pool.archive.copy(), rank, weight)
    if pool.rng.random() < _DEPOT_CHANGE_CHANCE:
        walker.depots = _other_depots(pool, walker, rankings)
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


def _other_depots(pool: WalkerPool, walker: Walker, rankings: Rankings) -> np.ndarray | None:
    """A set that was rated well for a weight like the walker's, and is not the one that it uses."""
    rung = min(rankings, key=lambda weight: abs(math.log(weight / walker.weight)))
    used = depots_of(walker.layout, pool.tables.network.depot_count)
    others = (depots for depots in rankings[rung] if (depots != used).any())
    return next(islice(others, pool.rng.geometric(_NEXT_SET_CHANCE) - 1, None), None)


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
