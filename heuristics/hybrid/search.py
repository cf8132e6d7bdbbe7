"""The hybrid search from end to end: first plans, the cheapest plan, then the front."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from lrpcc.heuristics.hybrid.cheapest import find_cheapest
from lrpcc.heuristics.hybrid.crew import Budget, Crew
from lrpcc.heuristics.hybrid.engine.archive import empty_archive, merge
from lrpcc.heuristics.hybrid.engine.tables import tables_of
from lrpcc.heuristics.hybrid.obstacles import obstacles
from lrpcc.heuristics.hybrid.plans import plans_of, salvaged
from lrpcc.heuristics.hybrid.tradeoff import trace_front
from lrpcc.heuristics.hybrid.walker import Engine, Style, Walker
from lrpcc.problem.constants import GENERAL
from lrpcc.problem.control import Control
from lrpcc.problem.plan import Front, Plan
from lrpcc.problem.scorer import Scorer

CHECKING = False  # whether every move is checked against the evaluator; the tests turn it on

_CHEAPEST_SHARE = 0.2  # of the budget, when the whole front is wanted
_FRONT_STOPS = 150_000  # plans times clients: keeps a front quick to write and to validate
_REPEATABLE_LANES = 2
_FIRST_ITERATIONS = 200
_SETTLE = Style(hot=0.01, cold=0.01)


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
    if iterations is None and math.isinf(control.remaining()):
        iterations = default_iterations(len(scorer.instance.clients))
    engine = Engine(tables_of(scorer.network), CHECKING)
    whole_front = objective == "both" and bool((scorer.network.nodes["cargo"] != GENERAL).any())

    def front(notes: Sequence[str] = ()) -> Front:
        plans = plans_of(scorer, crew.archive, None if whole_front else 1)
        settings = {"objective": objective, "seed": seed, "iterations": iterations}
        settings |= {"time_limit": control.time_limit, "workers": workers}
        return scorer.front("heuristic", plans, notes, algorithm="hybrid", **settings)

    def after_batch() -> None:
        control.report("Searching", crew.budget.progress())
        if len(crew.archive.front()):
            control.checkpoint(front)

    with ThreadPoolExecutor(workers, "lrpcc-search") as pool:
        crew = Crew(engine, Budget(control, iterations), pool, seed)
        crew.lanes = workers if iterations is None else _REPEATABLE_LANES
        crew.after_batch = after_batch
        if whole_front:
            crew.archive = empty_archive(
                min(5000, max(50, _FRONT_STOPS // crew.clients)), crew.nodes
            )
        try:
            nearest_miss = _search(crew, [salvaged(scorer, plan) for plan in start], whole_front)
        finally:
            engine.halt[0] = True
    if len(crew.archive.front()):
        return front()
    walk = engine.run(nearest_miss, _SETTLE, 0, seed=1)
    advice = "The search found no feasible plan. That proves nothing: a longer one may."
    return front([advice, *obstacles(scorer.instance, engine.tables, walk)])


def default_iterations(clients: int) -> int:
    """About a second's worth for a handful of clients, and a minute or two for a thousand."""
    return int(np.interp(clients, (1, 10, 20, 50, 200), (2e3, 1e5, 4e5, 2e6, 5e6)))


def _search(crew: Crew, layouts: Sequence[np.ndarray], whole_front: bool) -> Walker:
    """Fill the crew's archive. Returns the walker that came nearest to the cheapest plan."""
    starts = _first_walkers(crew, layouts)
    best = find_cheapest(crew, starts, _CHEAPEST_SHARE if whole_front else 1.0)[0]
    while not len(crew.archive.front()) and (now := crew.budget.progress()) < 1:
        best = find_cheapest(crew, [best], min(1.0, now + _CHEAPEST_SHARE))[0]
    if whole_front and len(crew.archive.front()):
        trace_front(crew)
    return best


def _first_walkers(crew: Crew, layouts: Sequence[np.ndarray]) -> list[Walker]:
    """The given plans, completed, or else a greedy one; cheapest first.

    They are made in the caller's thread, so that compiling there can be interrupted, and
    whatever the time limit, so that there is a plan to return.
    """
    walkers = [crew.walker(layout) for layout in layouts] or [crew.walker()]
    for walker in walkers:
        crew.engine.run(walker, _SETTLE, 0, int(crew.rng.integers(1, 2**63)))
        merge(crew.archive, walker.archive)
        if crew.budget.control.interrupted:
            break
    walkers.sort(key=Walker.rank)
    # A short run tells the pace.
    crew.run(
        walkers[:1], _SETTLE, min(_FIRST_ITERATIONS, crew.budget.iterations or _FIRST_ITERATIONS)
    )
    return walkers
