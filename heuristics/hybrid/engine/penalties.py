"""The prices of broken rules: one that the walk seldom keeps gets dearer, and others cheaper."""

from lrpcc.heuristics.hybrid.engine.walk import Record, Walk
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.jit import inner

_LEAST_PRICE, GREATEST_PRICE = 1e-3, 1e5  # as multiples of a penalty's base
_PRICE_STEP = 1.15
# Of the iterations, those in which each should be kept. A plan may have many limits.
_FEASIBLE_SHARE, _WITHIN_LIMIT_SHARE = 0.4, 0.8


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
def adapt(
    walk: Walk, prices: Record, base: Record, count: tuple[int, int], flags: Record | None
) -> bool:
    """Note which rules an iteration kept, given its number and the period of the prices.

    Returns whether a period has ended, and so the prices have changed.
    """
    (iteration, period), totals, state = count, walk.totals, walk.state
    state.on_time += totals.delay < TOLERANCE / 2
    state.within_payload += totals.overload < TOLERANCE / 2
    state.within_depots += totals.excess < TOLERANCE / 2
    if flags is not None:
        for limit in range(len(walk.times_kept)):
            walk.times_kept[limit] += totals.excesses[limit] < TOLERANCE / 2
    if iteration % period:
        return False
    enough = _FEASIBLE_SHARE * period
    prices.delay = _adapted(prices.delay, base.delay, state.on_time >= enough)
    prices.overload = _adapted(prices.overload, base.overload, state.within_payload >= enough)
    prices.excess = _adapted(prices.excess, base.excess, state.within_depots >= enough)
    state.on_time = state.within_payload = state.within_depots = 0
    if flags is not None:
        for limit in range(len(walk.times_kept)):
            often_kept = walk.times_kept[limit] >= _WITHIN_LIMIT_SHARE * period
            prices.limits[limit] = _adapted(prices.limits[limit], base.limits[limit], often_kept)
            walk.times_kept[limit] = 0
    return True


@inner
def _adapted(price: float, base: float, often_kept: bool) -> float:
    if often_kept:
        return max(price / _PRICE_STEP, base * _LEAST_PRICE)
    return min(price * _PRICE_STEP, base * GREATEST_PRICE)
