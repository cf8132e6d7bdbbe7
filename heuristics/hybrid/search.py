"""The hybrid search from end to end: first plans, the cheapest plan, then the front."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from lrpcc.heuristics.hybrid.annealer import Annealer
from lrpcc.heuristics.hybrid.budget import SearchBudget, default_iterations
from lrpcc.heuristics.hybrid.cheapest import find_cheapest
from lrpcc.heuristics.hybrid.engine.archive import empty_archive, merge
from lrpcc.heuristics.hybrid.engine.tables import tables_of
from lrpcc.heuristics.hybrid.obstacles import obstacles
from lrpcc.heuristics.hybrid.plans import plans_of, routes_of, salvaged
from lrpcc.heuristics.hybrid.tradeoff import trace_front
from lrpcc.heuristics.hybrid.walker import AnnealingStyle, Walker
from lrpcc.heuristics.hybrid.walker_pool import WalkerPool
from lrpcc.problem.constants import GENERAL
from lrpcc.problem.control import Control
from lrpcc.problem.plan import Front, Plan
from lrpcc.problem.scorer import Scorer

CHECKING = False  # whether every move is checked against the evaluator; the tests turn it on

_CHEAPEST_SHARE = 0.2  # of the budget, when the whole front is wanted
_FRONT_STOPS = 150_000  # plans times clients: keeps a front quick to write and to validate
_FEWEST_PLANS, _MOST_PLANS = 50, 5000
_REPEATABLE_LANES = 2
_PACING_ITERATIONS = 200
_SETTLE = AnnealingStyle(hot=0.01, cold=0.01)
_NONE_FOUND = "The search found no feasible plan. That proves nothing: a longer one may."


def hybrid_search(
    scorer: Scorer,
    control: Control,
    *,
    objective: str = "both",
    seed: int = 0,
    iterations: int | None = None,
    workers: int = 1,
    start: Sequence[Plan] = (),
) -> Front:
    """The best front found, or with `objective="cost"` the cheapest plan.

    An iteration is one move with its repair. A seed and a count of them give the same front on
    any number of workers. With neither a count nor a time limit, the size sets the count.
    """
    control.report("Preparing the search")
    annealer, budget = (
        Annealer(tables_of(scorer.network), CHECKING),
        SearchBudget(control, iterations),
    )
    whole_front = objective == "both" and bool((scorer.network.nodes["cargo"] != GENERAL).any())

    def front(notes: Sequence[str] = ()) -> Front:
        plans = plans_of(scorer, pool.archive, None if whole_front else 1)
        limits = {"iterations": budget.iterations, "time_limit": control.time_limit}
        settings = {"objective": objective, "seed": seed, **limits, "workers": workers}
        return scorer.front("heuristic", plans, notes, algorithm="hybrid", **settings)

    def after_batch() -> None:
        control.report("Searching", budget.progress())
        if pool.has_plan():
            control.checkpoint(front)

    with ThreadPoolExecutor(workers, "lrpcc-search") as threads:
        pool = WalkerPool(annealer, budget, threads, seed)
        pool.after_batch = after_batch
        if whole_front:
            capacity = min(_MOST_PLANS, max(_FEWEST_PLANS, _FRONT_STOPS // pool.clients))
            pool.archive = empty_archive(capacity, pool.nodes)
        try:
            first = _first_walker(pool, [salvaged(scorer, plan) for plan in start])
            if iterations is None and math.isinf(control.remaining()):
                budget.iterations = default_iterations(pool.clients, len(routes_of(first.layout)))
            pool.lanes = workers if budget.iterations is None else _REPEATABLE_LANES
            nearest_miss = _search(pool, first, whole_front)
        finally:
            annealer.halt[0] = True
    if pool.has_plan():
        return front()
    walk = annealer.run(nearest_miss, _SETTLE, 0, seed=1)
    return front([_NONE_FOUND, *obstacles(scorer.instance, annealer.tables, walk)])


def _first_walker(pool: WalkerPool, layouts: Sequence[np.ndarray]) -> Walker:
    """Complete the given plans, or else build a greedy one. All are offered; the best goes on.

    This is done in the caller's thread, where compiling can be interrupted, and whatever the
    time limit, so that there is a plan to return.
    """
    walkers = []
    for walker in map(pool.walker, layouts) if layouts else [pool.walker()]:
        walker.is_warm = bool(layouts)
        pool.annealer.run(walker, _SETTLE, 0, int(pool.rng.integers(1, 2**63)))
        merge(pool.archive, walker.archive)
        walkers.append(walker)
        if pool.budget.control.interrupted:
            break
    return min(walkers, key=Walker.rank)


def _search(pool: WalkerPool, first: Walker, whole_front: bool) -> Walker:
    """Fill the pool's archive. Returns the walker that came nearest to the cheapest plan."""
    pool.run(
        [first], _SETTLE, min(_PACING_ITERATIONS, pool.budget.iterations or _PACING_ITERATIONS)
    )
    best = find_cheapest(pool, first, _CHEAPEST_SHARE if whole_front else 1.0)
    while not pool.has_plan() and (now := pool.budget.progress()) < 1:
        best = find_cheapest(pool, best, min(1.0, now + _CHEAPEST_SHARE))
    if whole_front and pool.has_plan():
        trace_front(pool)
    return best
