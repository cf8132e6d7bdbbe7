"""The search for the cheapest plan: race the depot sets, then breed or anneal the best."""

import math

import numpy as np

from lrpcc.heuristics.hybrid.crew import Crew
from lrpcc.heuristics.hybrid.crossover import exchange_routes
from lrpcc.heuristics.hybrid.depot_sets import DepotSets, depots_of
from lrpcc.heuristics.hybrid.plans import routes_of
from lrpcc.heuristics.hybrid.walker import Style, Walker

_ANNEAL = Style(hot=0.5, cold=0.01)
_REHEAT = Style(hot=0.15, cold=0.01)
_POLISH = Style(hot=0.05, cold=0.01)

_SCOUTED, _RACED = 0.02, 0.3  # shares of the budget at which these phases end
_FOUNDING = 0.3  # the share of what is left then that the first population gets
_MOST_SETS, _MOST_RATINGS = 64, 20_000
_FEW_CLIENTS_A_DEPOT = 20  # up to here, annealing can open and close depots by itself
_ENTRANT, _CHILD = 75, 120  # iterations for each client: the least for a depot set; for a child
_BREEDING_FROM = 40  # iterations for each client squared
_POPULATION, _BRED_SETS = 12, 4
_ALIKE = 0.1  # the distance below which a child competes with that plan, and not with the worst


def find_cheapest(crew: Crew, start: Walker, until: float) -> Walker:
    """Search until the budget's progress is `until`, and return the best walker."""
    begin = crew.budget.progress()
    walkers = [start.clone()]
    crew.cool(walkers, _REHEAT, begin + _SCOUTED * (until - begin))
    breeding = crew.budget.until(until) >= _BREEDING_FROM * crew.clients**2
    if crew.tables.network.depot_count > 1:
        raced = begin + _RACED * (until - begin)
        walkers += _entrants(crew, walkers[0], raced)
        walkers = _race(crew, walkers, raced, _BRED_SETS if breeding else 1)
    walkers = _breed(crew, walkers, until) if breeding else _anneal(crew, walkers[0], until)
    return min(walkers, key=Walker.rank)


def _entrants(crew: Crew, scout: Walker, until: float) -> list[Walker]:
    """A walker for each of the best-rated depot sets that there is time for."""
    iterations, layout = crew.budget.until(until), scout.best_layout()
    count = min(_MOST_SETS, max(1, iterations // (_ENTRANT * crew.clients)))
    depot_count = crew.tables.network.depot_count
    steps = min(10 * depot_count**2, _MOST_RATINGS, iterations // 50)
    sets = DepotSets(crew.tables, len(routes_of(layout)))
    ranked = sets.promising(depots_of(layout, depot_count), steps, crew.rng, crew.budget.control)
    return [crew.walker(depots=depots) for depots in ranked[:count]]


def _race(crew: Crew, walkers: list[Walker], until: float, survivors: int) -> list[Walker]:
    """Successive halving: each round has the same budget, and the worse half drops out."""
    rounds = max(1, math.ceil(math.log2(len(walkers) / survivors)))
    for rounds_left in range(rounds, 0, -1):
        now = crew.budget.progress()
        crew.cool(walkers, _ANNEAL, now + (until - now) / rounds_left)
        walkers = sorted(walkers, key=Walker.rank)[: max(survivors, math.ceil(len(walkers) / 2))]
    return walkers


def _anneal(crew: Crew, best: Walker, until: float) -> list[Walker]:
    """One long run: the best use of a budget that is small for the instance."""
    if best.depots is not None and crew.clients <= _FEW_CLIENTS_A_DEPOT * best.depots.sum():
        best.depots = None
    if best.is_warm:
        best.layout = best.best_layout()
    walkers = [best.clone() for _ in range(crew.lanes)]
    crew.cool(walkers, _POLISH if best.is_warm else _ANNEAL, until, join=True)
    return walkers


def _breed(crew: Crew, walkers: list[Walker], until: float) -> list[Walker]:
    """A memetic search: children of two plans are annealed, and replace the likest worse plan."""
    # The better a depot set did in the race, the more of the population it gets.
    founders = [
        walkers[int(len(walkers) * (rank / _POPULATION) ** 2)] for rank in range(_POPULATION)
    ]
    newcomers = [crew.walker(depots=founder.depots) for founder in founders[len(walkers) :]]
    now = crew.budget.progress()
    crew.cool(newcomers, _ANNEAL, now + _FOUNDING * (until - now))
    walkers += newcomers
    while left := crew.budget.until(until):
        count = 2 * crew.lanes
        length = min(_CHILD * crew.clients, math.ceil(left / count))
        children = [_child(crew, walkers) for _ in range(count)]
        crew.run_each([[(child, style, length)] for child, style in children])
        for child, _ in children:
            _admit(walkers, child)
    return walkers


def _child(crew: Crew, population: list[Walker]) -> tuple[Walker, Style]:
    population.sort(key=Walker.rank)
    first, second = crew.rng.choice(len(population), 2, replace=False)
    mother = population[min(first, crew.rng.integers(len(population)))]
    father = population[second]
    near = crew.tables.neighbours[crew.rng.integers(crew.nodes - crew.clients, crew.nodes)]
    count = 1 + crew.rng.integers(min(len(near), 1 + crew.clients // 4))
    child = crew.walker(exchange_routes(mother.best_layout(), father.best_layout(), near[:count]))
    child.depots, child.penalties = mother.depots, mother.penalties
    return child, crew.engine.thawed(_REHEAT, mother)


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
