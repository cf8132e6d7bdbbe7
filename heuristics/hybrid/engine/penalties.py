"""The prices of broken rules: one that the walk seldom keeps gets dearer, and others cheaper."""

from lrpcc.heuristics.hybrid.engine.run import AnnealingRun
from lrpcc.heuristics.hybrid.engine.walk import Record, Walk
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.jit import inner

_LEAST_PRICE, GREATEST_PRICE = 1e-3, 1e5  # as multiples of a penalty's base


@inner
def put_in_force(
    prices: Record, source: Record, weight: float, strictness: float, flags: Record | None
) -> None:
    prices.damage = weight
    prices.delay = strictness * source.delay
    prices.overload = strictness * source.overload
    prices.excess = strictness * source.excess
    if flags is not None:
        for limit in range(len(prices.limits)):
            prices.limits[limit] = strictness * source.limits[limit]


@inner
def adapt(walk: Walk, run: AnnealingRun, iteration: int, flags: Record | None) -> bool:
    """Note which rules the iteration kept. Returns whether the prices have changed."""
    totals, state, period, step = walk.totals, walk.state, run.price_period, run.price_step
    prices, base = run.prices, run.base_prices
    state.on_time += totals.delay < TOLERANCE / 2
    state.within_payload += totals.overload < TOLERANCE / 2
    state.within_depots += totals.excess < TOLERANCE / 2
    if flags is not None:
        for limit in range(len(walk.times_kept)):
            walk.times_kept[limit] += totals.excesses[limit] < TOLERANCE / 2
    if iteration % period:
        return False
    enough, depots_enough = run.feasible_share * period, run.within_depots_share * period
    # Among many routes one is nearly always over a cheap rule, and the walk then finds no plan
    # to keep. So the routes' prices fall slowly, and that of overload never does.
    slowly, never, fast = (step, run.slow_fall), (step, 1.0), (step, step)
    prices.delay = _adapted(prices.delay, base.delay, state.on_time >= enough, slowly)
    prices.overload = _adapted(
        prices.overload, base.overload, state.within_payload >= enough, never
    )
    prices.excess = _adapted(prices.excess, base.excess, state.within_depots >= depots_enough, fast)
    state.on_time = state.within_payload = state.within_depots = 0
    if flags is not None:
        for limit in range(len(walk.times_kept)):
            often_kept = walk.times_kept[limit] >= run.within_limit_share * period
            prices.limits[limit] = _adapted(
                prices.limits[limit], base.limits[limit], often_kept, slowly
            )
            walk.times_kept[limit] = 0
    return True


@inner
def _adapted(price: float, base: float, often_kept: bool, steps: tuple[float, float]) -> float:
    rise, fall = steps
    if often_kept:
        return max(price / fall, base * _LEAST_PRICE)
    return min(price * rise, base * GREATEST_PRICE)
