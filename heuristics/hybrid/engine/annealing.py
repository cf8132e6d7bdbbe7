"""One run of ruin and recreate: the loop that every part of the search calls."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.archive import Archive, admit, is_dominated
from lrpcc.heuristics.hybrid.engine.checking import check_placement, check_plan
from lrpcc.heuristics.hybrid.engine.dice import below, uniform
from lrpcc.heuristics.hybrid.engine.insertion import best_placement, insert, order_removed
from lrpcc.heuristics.hybrid.engine.layouts import load, store
from lrpcc.heuristics.hybrid.engine.ledger import is_feasible, keep, recount, undo, value
from lrpcc.heuristics.hybrid.engine.moves import apply_move, draw_move
from lrpcc.heuristics.hybrid.engine.references import by_reference
from lrpcc.heuristics.hybrid.engine.removal import remove_strings
from lrpcc.heuristics.hybrid.engine.scoring import settle_all
from lrpcc.heuristics.hybrid.engine.tables import Tables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.jit import inner, kernel

_STRICT = 100.0  # the factor on the penalties when insertion all but refuses to break a rule
_PRICE_STEP = 1.15
_FEASIBLE_SHARE = 0.4  # of the iterations, in which each soft rule should be kept
_LEAST_PRICE, _GREATEST_PRICE = 1e-3, 1e5  # as multiples of a penalty's base
_STRINGS_AFTER_MOVE = 0.5  # the chance that strings are removed around another move too
_WEIGHT_SPREAD = 2.0  # exploring multiplies the weight by up to e to this power, either way


class Run(NamedTuple):
    """What to do. A temperature is a share of the value of the plan's mean arc."""

    iterations: int
    hot: float
    cold: float
    exploring: bool  # move on only to plans that the archive takes, under ever new weights
    mean_removed: float
    blink: float
    strict_chance: float
    price_period: int  # iterations between two changes of the penalties
    checking: bool
    chances: np.ndarray  # of each move
    prices: Record  # the run adapts the penalties in place
    base_prices: Record
    halt: np.ndarray  # another thread sets its one element to end the run


@kernel
def anneal(tables: Tables, walk: Walk, archive: Archive, layout: np.ndarray, run: Run) -> None:
    """Search from the layout, completing it first, and leave the last accepted plan in it.

    Every feasible plan on the way is offered to the archive.
    """
    tables, walk = by_reference(tables), by_reference(walk)
    archive, run = by_reference(archive), by_reference(run)
    walk.state.blink = run.blink
    _put_in_force(walk.prices, run.prices, run.prices.damage, _GREATEST_PRICE)
    load(tables, walk, layout)
    _recreate(tables, walk, run, math.inf)
    _offer(tables, walk, archive)
    keep(walk)
    temperature = run.hot * _mean_arc_value(tables, walk)
    cooling = (run.cold / run.hot) ** (1 / max(run.iterations, 1))
    on_time = within_payload = within_depots = 0
    for iteration in range(1, run.iterations + 1):
        if run.halt[0]:
            break
        _iterate(tables, walk, archive, run, temperature)
        temperature *= cooling
        on_time += walk.totals.delay < TOLERANCE / 2
        within_payload += walk.totals.overload < TOLERANCE / 2
        within_depots += walk.totals.excess < TOLERANCE / 2
        if iteration % run.price_period == 0:
            prices, base = run.prices, run.base_prices
            enough = _FEASIBLE_SHARE * run.price_period
            prices.delay = _adapted(prices.delay, base.delay, on_time >= enough)
            prices.overload = _adapted(prices.overload, base.overload, within_payload >= enough)
            prices.excess = _adapted(prices.excess, base.excess, within_depots >= enough)
            on_time = within_payload = within_depots = 0
            recount(tables, walk)
    store(walk, layout)


@inner
def _iterate(tables: Tables, walk: Walk, archive: Archive, run: Run, temperature: float) -> None:
    dice, before = walk.dice, value(walk.totals, run.prices, tables.forbidden)
    limit = before - temperature * math.log(1 - uniform(dice))
    weight = run.prices.damage
    if run.exploring:
        weight *= math.exp(_WEIGHT_SPREAD * (2 * uniform(dice) - 1))
    strictness = _STRICT if uniform(dice) < run.strict_chance else 1.0
    _put_in_force(walk.prices, run.prices, weight, strictness)

    seed = len(walk.depots) + below(dice, len(walk.routes) - 1)
    apply_move(tables, walk, archive, draw_move(dice, run.chances), seed)
    if walk.state.touched == 0 or uniform(dice) < _STRINGS_AFTER_MOVE:
        settle_all(tables, walk)
        remove_strings(tables, walk, seed, run.mean_removed)
    settle_all(tables, walk)

    accepted = False
    if _recreate(tables, walk, run, limit):
        accepted = _offer(tables, walk, archive)
        if not run.exploring:
            accepted = value(walk.totals, run.prices, tables.forbidden) < limit
    if accepted:
        keep(walk)
    else:
        undo(tables, walk)
    if run.checking:
        check_plan(tables, walk)


@inner
def _recreate(tables: Tables, walk: Walk, run: Run, limit: float) -> bool:
    """Insert the removed clients. Gives up, with `False`, once the value has passed the limit."""
    totals = walk.totals
    order_removed(tables, walk)
    while walk.state.removed:
        # A later client may yet bridge a missing road, so a broken plan is never given up.
        if not totals.broken and value(totals, run.prices, tables.forbidden) > limit:
            return False
        walk.state.removed -= 1
        client = walk.removed[walk.state.removed]
        place = best_placement(tables, walk, client)
        before = value(totals, walk.prices, tables.forbidden), totals.cost, totals.damage
        insert(tables, walk, client, place)
        if run.checking:
            check_placement(tables, walk, place, before)
    return True


@inner
def _offer(tables: Tables, walk: Walk, archive: Archive) -> bool:
    """Whether the archive takes the plan."""
    totals = walk.totals
    if not is_feasible(totals) or is_dominated(archive, totals.cost + totals.fees, totals.damage):
        return False
    recount(tables, walk)
    row = admit(archive, totals.cost + totals.fees, totals.damage) if is_feasible(totals) else NONE
    if row != NONE:
        store(walk, archive.layouts[row])
    return row != NONE


@inner
def _put_in_force(prices: Record, source: Record, weight: float, strictness: float) -> None:
    prices.damage = weight
    prices.delay = strictness * source.delay
    prices.overload = strictness * source.overload
    prices.excess = strictness * source.excess


@inner
def _adapted(price: float, base: float, often_kept: bool) -> float:
    """A rule that the walk seldom keeps gets dearer, and one that it often keeps cheaper."""
    if often_kept:
        return max(price / _PRICE_STEP, base * _LEAST_PRICE)
    return min(price * _PRICE_STEP, base * _GREATEST_PRICE)


@inner
def _mean_arc_value(tables: Tables, walk: Walk) -> float:
    """Fixed costs count for little: few moves change them, however large they are."""
    total, arcs = walk.totals.cost + walk.prices.damage * walk.totals.damage, len(walk.routes) - 1
    for vehicle in range(len(walk.in_use)):
        total -= 0.99 * walk.in_use[vehicle] * tables.network.vehicles[vehicle].fixed_cost
        arcs += walk.in_use[vehicle]
    return max(total / arcs, 1e-12 * tables.forbidden / arcs)
