"""A penalty for each of `LIMITS`, in arrays indexed by limit."""

import numpy as np

from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import Record, Walk
from lrpcc.problem.jit import inlined
from lrpcc.problem.rule_catalogue import LIMITS
from lrpcc.problem.rules.sites import may_serve

_NAMES = [limit.name for limit in LIMITS]
# The limits of `PER_ARC`, which are counted without the evaluator.
BASES, SITES, TRIPS = (_NAMES.index(name) for name in ("bases", "sites", "trips"))


@inlined
def excess_value(excesses: np.ndarray, prices: Record) -> float:
    value, penalties = 0.0, prices.limits
    for limit in range(len(penalties)):
        value += penalties[limit] * excesses[limit]
    return value


@inlined
def count_excesses(
    tables: LookupTables, walk: Walk, depot: int, vehicle: int, counts: tuple[int, int]
) -> None:
    """Fill `walk.excesses` where cost is per arc, given the number of stops and of trips."""
    rules, (size, trips), barred = tables.network.rules, counts, 0
    if rules is not None:
        if tables.flags.has_sites:
            for position in range(size):
                barred += not may_serve(rules, depot, vehicle, walk.stops[position])
        walk.excesses[SITES] = barred
        walk.excesses[BASES] = 0 if rules.vehicle_depots[vehicle, depot] else size + 1
        walk.excesses[TRIPS] = max(trips - tables.fleet[vehicle].max_trips, 0)
