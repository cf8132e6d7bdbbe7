"""One run of ruin and recreate: the loop that every part of the search calls."""

import math

import numpy as np

from lrpcc.heuristics.hybrid.engine.archive import EliteArchive, admit, is_dominated
from lrpcc.heuristics.hybrid.engine.checking import check_placement, check_plan
from lrpcc.heuristics.hybrid.engine.insertion import best_placement, insert, order_removed
from lrpcc.heuristics.hybrid.engine.layouts import load, store
from lrpcc.heuristics.hybrid.engine.ledger import (
    anchor_of,
    breaks_a_rule,
    is_feasible,
    keep,
    recount,
    undo,
    value,
)
from lrpcc.heuristics.hybrid.engine.moves import apply_move, draw_move
from lrpcc.heuristics.hybrid.engine.penalties import GREATEST_PRICE, adapt, put_in_force
from lrpcc.heuristics.hybrid.engine.references import by_reference
from lrpcc.heuristics.hybrid.engine.removal import remove_strings
from lrpcc.heuristics.hybrid.engine.rings import is_client
from lrpcc.heuristics.hybrid.engine.run import AnnealingRun
from lrpcc.heuristics.hybrid.engine.scoring import settle, settle_all
from lrpcc.heuristics.hybrid.engine.skips import reconsider_skipped
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.heuristics.random_generator import below, uniform
from lrpcc.problem.jit import inner, kernel

_STRICT = 100.0  # the factor on the penalties when insertion all but refuses to break a rule
_STRINGS_AFTER_MOVE = 0.5  # the chance that strings are removed around another move too
_EAGERNESS = 2.0  # eager insertions multiply the cost of a skip by up to e to this power
_BURST_CLIENTS = 16  # around its centre, among which a burst works
_WEIGHT_SPREAD = 2.0  # exploring multiplies the weight by up to e to this power, either way


@kernel
def anneal(
    tables: LookupTables, walk: Walk, archive: EliteArchive, layout: np.ndarray, run: AnnealingRun
) -> None:
    """Search from the layout, completing it first, and leave the last accepted plan in it.

    Every feasible plan on the way is offered to the archive.
    """
    tables, walk = by_reference(tables), by_reference(walk)
    archive, run = by_reference(archive), by_reference(run)
    walk.state.blink, flags = run.blink, tables.flags
    put_in_force(walk.prices, run.prices, run.prices.damage, GREATEST_PRICE, flags)
    load(tables, walk, layout, flags)
    temperature, cooling = 0.0, (run.cold / run.hot) ** (1 / max(run.iterations, 1))
    # Iteration 0 only completes the plan.
    for iteration in range(run.iterations + 1):
        limit = math.inf
        if iteration:
            if run.halt[0]:
                break
            limit = value(walk.totals, run.prices, tables.forbidden, flags)
            limit -= temperature * math.log(1 - uniform(walk.generator))
            seed = _draw_iteration(tables, walk, run, iteration, flags)
            apply_move(tables, walk, archive, draw_move(walk.generator, run.chances), seed, flags)
            if walk.state.touched == 0 or uniform(walk.generator) < _STRINGS_AFTER_MOVE:
                settle_all(tables, walk, False)
                remove_strings(tables, walk, seed, run.mean_removed)
                reconsider_skipped(tables, walk, seed, run.most_reconsidered, flags)
        settle_all(tables, walk, False)
        accepted = False
        if _recreate(tables, walk, run, limit):
            if run.picks_anew and iteration:
                settle_all(tables, walk, True)
            accepted = _offer(tables, walk, archive)
            if not run.exploring:
                accepted = value(walk.totals, run.prices, tables.forbidden, flags) < limit
        if accepted or not iteration:
            keep(walk)
        else:
            undo(tables, walk, flags)
        if run.checking:
            check_plan(tables, walk, flags)
        if iteration:
            temperature *= cooling
            if adapt(walk, run, iteration, flags):
                recount(tables, walk, flags)
        else:
            temperature = run.hot * _mean_arc_value(tables, walk)
    store(walk, layout)


@inner
def _draw_iteration(
    tables: LookupTables, walk: Walk, run: AnnealingRun, iteration: int, flags: Record | None
) -> int:
    """Draw how this iteration's insertions choose, and return the client that it works around."""
    generator, weight = walk.generator, run.prices.damage
    if run.exploring:
        weight *= math.exp(_WEIGHT_SPREAD * (2 * uniform(generator) - 1))
    strictness = _STRICT if uniform(generator) < run.strict_chance else 1.0
    put_in_force(walk.prices, run.prices, weight, strictness, flags)
    walk.state.keeps_vehicles = run.picks_anew and uniform(generator) < run.keep_chance
    if flags is not None and flags.has_optional:
        is_eager = uniform(generator) < run.eager_chance
        walk.state.eagerness = math.exp(_EAGERNESS * uniform(generator)) if is_eager else 1.0
    if (iteration - 1) % run.burst == 0:
        walk.state.centre = len(walk.depots) + below(generator, len(walk.routes) - 1)
    if not is_feasible(walk.totals, flags) and uniform(generator) < run.repair_chance:
        client = _client_in_breach(walk, flags)
        if client != NONE:
            return client
    near = min(run.burst, _BURST_CLIENTS, tables.neighbours.shape[1])
    return tables.neighbours[walk.state.centre, below(generator, near)]


@inner
def _client_in_breach(walk: Walk, flags: Record | None) -> int:
    """One on a route that breaks a rule, or `NONE`. In a large plan, chance seldom finds it."""
    slots = walk.state.slots
    first = below(walk.generator, slots)
    for step in range(first, first + slots):
        slot = step - slots if step >= slots else step
        route, here = walk.routes[slot], anchor_of(walk, slot)
        if route.length and breaks_a_rule(route, flags):
            for _ in range(1 + below(walk.generator, route.length)):
                here = walk.visits[here].next
            return here if is_client(walk, here) else walk.visits[here].next
    return NONE


@inner
def _recreate(tables: LookupTables, walk: Walk, run: AnnealingRun, limit: float) -> bool:
    """Insert the removed clients. Gives up, with `False`, once the value has passed the limit."""
    totals, flags = walk.totals, tables.flags
    order_removed(tables, walk)
    while walk.state.removed:
        # A later client may yet bridge a missing road, so a broken plan is never given up.
        if not totals.broken and value(totals, run.prices, tables.forbidden, flags) > limit:
            return False
        walk.state.removed -= 1
        client = walk.removed[walk.state.removed]
        place = best_placement(tables, walk, client, flags)
        before = 0.0, totals.cost, totals.damage
        if run.checking:
            before = value(totals, walk.prices, tables.forbidden, flags), before[1], before[2]
        slot = insert(tables, walk, client, place, flags)
        if slot != NONE:
            settle(tables, walk, slot, place.vehicle, flags)
        if run.checking:
            check_placement(tables, walk, place, before)
    return True


@inner
def _offer(tables: LookupTables, walk: Walk, archive: EliteArchive) -> bool:
    """Whether the archive takes the plan."""
    totals, flags = walk.totals, tables.flags
    if not is_feasible(totals, flags):
        return False
    if is_dominated(archive, totals.cost + totals.fees, totals.damage):
        return False
    recount(tables, walk, flags)
    if not is_feasible(totals, flags):
        return False
    row = admit(archive, totals.cost + totals.fees, totals.damage)
    if row != NONE:
        store(walk, archive.layouts[row])
    return row != NONE


@inner
def _mean_arc_value(tables: LookupTables, walk: Walk) -> float:
    """Fixed costs count for little: few moves change them, however large they are."""
    total, arcs = walk.totals.cost + walk.prices.damage * walk.totals.damage, len(walk.routes) - 1
    for vehicle in range(len(walk.in_use)):
        total -= 0.99 * walk.in_use[vehicle] * tables.network.vehicles[vehicle].fixed_cost
        arcs += walk.in_use[vehicle]
    return max(total / arcs, 1e-12 * tables.forbidden / arcs)
