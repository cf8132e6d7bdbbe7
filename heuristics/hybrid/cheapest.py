"""The search for the cheapest plan: race the depot sets, then breed or anneal the best."""

import math

import numpy as np

from lrpcc.heuristics.hybrid.crossover import exchange_routes
from lrpcc.heuristics.hybrid.depot_sets import ranked_sets
from lrpcc.heuristics.hybrid.in_parts import cool_in_parts, part_count
from lrpcc.heuristics.hybrid.walker import AnnealingStyle, Walker
from lrpcc.heuristics.hybrid.walker_pool import WalkerPool

_ANNEAL = AnnealingStyle(hot=0.7, cold=0.02, mean_removed=8)
_ANNEAL_SHIFTS = AnnealingStyle(hot=1.0, cold=0.015)  # further rules raise higher barriers
_REHEAT = AnnealingStyle(hot=0.15, cold=0.01)
_POLISH = AnnealingStyle(hot=0.05, cold=0.01)

_SCOUTED, _RACED = 0.02, 0.3  # shares of the budget at which these phases end
_FOUNDING = 0.3  # the share of what is left then that the first population gets
_MOST_SETS = 64
_FEW_CLIENTS_A_DEPOT = 20  # up to here, annealing can open and close depots by itself
_ENTRANT, _CHILD = 40, 120  # iterations for each client: the least for a depot set; for a child
_BREEDING_FROM = 40  # iterations for each client squared
_POPULATION, _BRED_SETS = 12, 4
_ALIKE = 0.1  # the distance below which a child competes with that plan, and not with the worst


def find_cheapest(pool: WalkerPool, start: Walker, until: float) -> Walker:
    """Search until the budget's progress is `until`, and return the best walker."""
    begin = pool.budget.progress()
    walkers = [start.clone()]
    pool.cool(walkers, _REHEAT, begin + _SCOUTED * (until - begin))
    breeding = pool.budget.until(until) >= _BREEDING_FROM * pool.clients**2
    raced = begin + _RACED * (until - begin)
    if entrants := _entrants(pool, walkers[0], raced):
        walkers = _race(pool, walkers + entrants, raced, _BRED_SETS if breeding else 1)
    walkers = _breed(pool, walkers, until) if breeding else _anneal(pool, walkers[0], until)
    return min(walkers, key=Walker.rank)


def _entrants(pool: WalkerPool, scout: Walker, until: float) -> list[Walker]:
    """A walker for each of the best-rated depot sets that there is time for."""
    iterations = pool.budget.until(until)
    count = min(_MOST_SETS, max(1, iterations // (_ENTRANT * pool.clients)))
    ranked = ranked_sets(pool, scout.best_layout(), 0.0, iterations)
    return [pool.walker(depots=depots) for depots in ranked[:count]]


def _race(pool: WalkerPool, walkers: list[Walker], until: float, survivors: int) -> list[Walker]:
    """Successive halving: each round has the same budget, and the worse half drops out."""
    rounds = max(1, math.ceil(math.log2(len(walkers) / survivors)))
    for rounds_left in range(rounds, 0, -1):
        now = pool.budget.progress()
        pool.cool(walkers, _ANNEAL, now + (until - now) / rounds_left)
        walkers = sorted(walkers, key=Walker.rank)[: max(survivors, math.ceil(len(walkers) / 2))]
    return walkers


def _anneal(pool: WalkerPool, best: Walker, until: float) -> list[Walker]:
    """One long run: the best use of a budget that is small for the instance."""
    if best.depots is not None and pool.clients <= _FEW_CLIENTS_A_DEPOT * best.depots.sum():
        best.depots = None
    if best.is_warm:
        best.layout = best.best_layout()
    style = _POLISH if best.is_warm else _ANNEAL if pool.tables.flags is None else _ANNEAL_SHIFTS
    if part_count(pool, best.layout) > 1:
        cool_in_parts(pool, best, style, until)
        return [best]
    walkers = [best.clone() for _ in range(pool.lanes)]
    pool.cool(walkers, style, until, join=True)
    return walkers


def _breed(pool: WalkerPool, walkers: list[Walker], until: float) -> list[Walker]:
    """A memetic search: children of two plans are annealed, and replace the likest worse plan."""
    # The better a depot set did in the race, the more of the population it gets.
    founders = [
        walkers[int(len(walkers) * (rank / _POPULATION) ** 2)] for rank in range(_POPULATION)
    ]
    newcomers = [pool.walker(depots=founder.depots) for founder in founders[len(walkers) :]]
    now = pool.budget.progress()
    pool.cool(newcomers, _ANNEAL, now + _FOUNDING * (until - now))
    walkers += newcomers
    while left := pool.budget.until(until):
        count = 2 * pool.lanes
        length = min(_CHILD * pool.clients, math.ceil(left / count))
        children = [_child(pool, walkers) for _ in range(count)]
        pool.run_each([[(child, style, length)] for child, style in children])
        for child, _ in children:
            _admit(walkers, child)
    return walkers


def _child(pool: WalkerPool, population: list[Walker]) -> tuple[Walker, AnnealingStyle]:
    population.sort(key=Walker.rank)
    first, second = pool.rng.choice(len(population), 2, replace=False)
    mother = population[min(first, pool.rng.integers(len(population)))]
    father = population[second]
    near = pool.tables.neighbours[pool.rng.integers(pool.nodes - pool.clients, pool.nodes)]
    count = 1 + pool.rng.integers(min(len(near), 1 + pool.clients // 4))
    child = pool.walker(exchange_routes(mother.best_layout(), father.best_layout(), near[:count]))
    child.depots, child.penalties = mother.depots, mother.penalties
    return child, pool.annealer.thawed(_REHEAT, mother)


def _admit(population: list[Walker], child: Walker) -> None:
    layout = child.best_layout()
    distances = [_distance(layout, walker.best_layout()) for walker in population]
    rival = int(np.argmin(distances))
    if distances[rival] > _ALIKE:
        rival = max(range(len(population)), key=lambda index: population[index].rank())
    if child.rank() < population[rival].rank():
        population[rival] = child


def _distance(first: np.ndarray, second: np.ndarray) -> float:
    """The share of clients that have another depot, or are not beside their old successor."""
    nodes, ahead = np.arange(len(first)), first["next"]
    apart = (ahead >= 0) & (second["next"] != ahead) & (second["next"][ahead] != nodes)
    return float(np.mean(apart | (first["depot"] != second["depot"])))
