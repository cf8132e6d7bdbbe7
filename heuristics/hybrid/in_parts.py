"""One long annealing run of a large plan, which is cut into new subproblems at each stage."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from lrpcc.heuristics.hybrid.annealer import Annealer
from lrpcc.heuristics.hybrid.engine.archive import empty_archive
from lrpcc.heuristics.hybrid.engine.tables import tables_of
from lrpcc.heuristics.hybrid.subproblems import RouteGroup, split
from lrpcc.heuristics.hybrid.walker import AnnealingStyle, Walker
from lrpcc.heuristics.hybrid.walker_pool import WalkerPool

_CLIENTS, _ROUTES = 1200, 8  # the least that a subproblem is cut down to for speed alone
_FEWEST_CLIENTS, _FEWEST_ROUTES = 150, 5  # and to keep a thread busy
_STAGE = 100  # iterations for each client
_FEWEST_STAGES, _MOST_STAGES = 6, 200
_REPAIR_ITERATIONS, _REPAIR_PENALTY = 300, 30.0


def part_count(pool: WalkerPool, layout: np.ndarray) -> int:
    """How many subproblems suit the plan: a multiple of the lanes, if it is large enough."""
    routes = int(np.count_nonzero(layout["first"] == np.arange(len(layout))))
    wanted = max(1, min(pool.clients // _CLIENTS, routes // _ROUTES))
    most = min(pool.clients // _FEWEST_CLIENTS, routes // _FEWEST_ROUTES)
    return max(1, min(most, pool.lanes * math.ceil(wanted / pool.lanes)))


def cool_in_parts(pool: WalkerPool, walker: Walker, style: AnnealingStyle, until: float) -> None:
    """As `WalkerPool.cool`, for one walker whose layout is complete."""
    budget, begin = pool.budget, pool.budget.progress()
    while (now := budget.progress()) < until:
        stages = budget.worth(until - begin) / (_STAGE * pool.clients)
        end = min(until, now + (until - begin) / np.clip(stages, _FEWEST_STAGES, _MOST_STAGES))
        shares = (np.array([now, end]) - begin) / (until - begin)
        hot, cold = style.hot * (style.cold / style.hot) ** shares
        parts = split(pool.tables, walker.layout, part_count(pool, walker.layout), pool.rng)
        iterations = max(1, budget.until(end) // len(parts))
        stage, is_last = style._replace(hot=hot, cold=cold), end == until
        task = partial(_anneal_part, pool.annealer, walker, stage, iterations, is_last)
        penalties = pool.run_tasks([partial(task, part) for part in parts], iterations * len(parts))
        walker.penalties = tuple(np.median(penalties, axis=0))
        pool.run([walker], stage, 0)


def _anneal_part(
    whole: Annealer,
    walker: Walker,
    style: AnnealingStyle,
    iterations: int,
    is_last: bool,
    part: RouteGroup,
    seed: int,
) -> tuple[float, ...]:
    """Write the part's new routes, feasible if they can be, into the walker's layout.

    Returns the penalties that it arrived at.
    """
    if whole.halt[0]:
        return walker.penalties
    annealer = Annealer(tables_of(part.network(whole.tables.network)), whole.checking, whole.halt)
    archive = empty_archive(2, len(part.nodes))
    own = replace(walker, layout=part.take(walker.layout), archive=archive, rooms=part.rooms)
    annealer.run(own, style, iterations, seed)
    penalties = own.penalties
    if own.breach > 0:
        own.penalties = tuple(_REPAIR_PENALTY * penalty for penalty in penalties)
        annealer.run(own, style._replace(hot=style.cold), _REPAIR_ITERATIONS, seed)
    falls_back = is_last or own.breach > 0 or whole.halt[0]
    part.put(own.best_layout() if falls_back else own.layout, walker.layout)
    return penalties
