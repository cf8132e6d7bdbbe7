"""A route's figures, and the choice of its vehicle."""

import math
from typing import NamedTuple

from lrpcc.heuristics.hybrid.engine.ledger import beyond, release, set_booked
from lrpcc.heuristics.hybrid.engine.limit_penalties import count_excesses, excess_value
from lrpcc.heuristics.hybrid.engine.sweeps import sweep
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Record, Walk
from lrpcc.problem.evaluator import fits, route_cost, route_damage, trace_anyway
from lrpcc.problem.jit import inlined, inner, wide


class TrialRoute(NamedTuple):
    """A route whose stops are the first `size` of `walk.stops`.

    `trips`, `duration` and `walk.peaks` are read only where cost is per arc.
    """

    depot: int
    size: int
    trips: int
    hop_cost: float
    duration: float
    own_vehicle: int  # the type that it already counts against, if any
    only_vehicle: int  # the type that it must take, if any


class RouteScore(NamedTuple):
    """A trial route on its best vehicle. `value` prices all but the depot, and warp if it counts.

    Its excess of each limit is left in `walk.best_excesses`.
    """

    value: float
    vehicle: int
    cost: float
    damage: float
    overload: float
    overtime: float
    overrun: float
    broken: int


@inlined
def score_by_arcs(
    tables: LookupTables, walk: Walk, trial: TrialRoute, flags: Record | None
) -> RouteScore:
    vehicles, prices, only = tables.network.vehicles, walk.prices, trial.only_vehicle
    best = RouteScore(math.inf, 0, 0.0, 0.0, 0.0, 0.0, 0.0, 0)
    for vehicle in range(max(only, 0), len(vehicles) if only == NONE else only + 1):
        truck = vehicles[vehicle]
        value = cost = truck.fixed_cost + tables.fleet[vehicle].hop_rate * trial.hop_cost
        overload, overtime = 0.0, beyond(trial.duration, truck.max_duration)
        for trip in range(trial.trips):
            overload += beyond(walk.peaks[trip], truck.payload)
        value += prices.overload * overload + prices.delay * overtime
        value += tables.forbidden * (walk.in_use[vehicle] >= truck.count)
        if flags is not None and flags.has_limits and value < best.value:
            count_excesses(tables, walk, trial.depot, vehicle, (trial.size, trial.trips))
            value += _limit_value(walk, best.value - value)
        if value < best.value:
            best = RouteScore(value, vehicle, cost, 0.0, overload, overtime, 0.0, 0)
    return best


@inner
def score_by_evaluator(
    tables: LookupTables, walk: Walk, trial: TrialRoute, flags: Record | None
) -> RouteScore:
    """Where each type needs a trace of its own, a route stays on its type if that suits it."""
    network, prices, stops = tables.network, walk.prices, walk.stops[: trial.size]
    types, first = len(network.vehicles), max(trial.own_vehicle, trial.only_vehicle, 0)
    trace = trace_anyway(network, trial.depot, wide(first), stops, walk.excesses)
    missing_roads = int(trial.hop_cost / tables.forbidden + 0.5)
    best = RouteScore(math.inf, 0, 0.0, 0.0, 0.0, 0.0, 0.0, 0)
    for step in range(types if trial.only_vehicle == NONE else 1):
        vehicle = first + step - (types if first + step >= types else 0)
        truck = network.vehicles[vehicle]
        none_left = walk.in_use[vehicle] - (vehicle == trial.own_vehicle) >= truck.count
        refuses = trace.kinds & ~truck.carries != 0
        if best.value < tables.forbidden and (none_left or refuses):
            continue
        if flags is not None and step:
            trace = trace_anyway(network, trial.depot, vehicle, stops, walk.excesses)
        # So that every client who leaves such a route is a gain.
        broken = missing_roads + (trial.size if refuses else trace.misloaded)
        cost = damage = overtime = overrun = 0.0
        if not missing_roads:
            cost, damage = route_cost(network, vehicle, trace), route_damage(trace)
            overtime = beyond(trace.duration, truck.max_duration)
        overload = beyond(trace.peak_load, truck.payload)
        value = cost + prices.damage * damage + prices.delay * overtime + prices.overload * overload
        value += tables.forbidden * (broken + none_left)
        suits = False
        if flags is not None:
            suits, excess = fits(network, vehicle, trace), 0.0
            for limit in range(len(walk.excesses)):
                walk.excesses[limit] = 0.0 if missing_roads else beyond(walk.excesses[limit], 0.0)
                excess += walk.excesses[limit]
            if not suits and not missing_roads:
                overrun = beyond(trace.overrun, 0.0)
            if not suits and broken + overload + overtime + overrun + excess == 0:
                broken, value = 1, value + tables.forbidden  # a rule that has no measure here
            value += prices.delay * overrun
            value += _limit_value(walk, best.value - value)
        if value < best.value:
            best = RouteScore(value, vehicle, cost, damage, overload, overtime, overrun, broken)
        if suits and vehicle == trial.own_vehicle and not none_left:
            break
    return best


@inlined
def _limit_value(walk: Walk, margin: float) -> float:
    """The price of `walk.excesses`. Below the margin, they become the best."""
    value = excess_value(walk.excesses, walk.prices)
    if value < margin:
        for limit in range(len(walk.excesses)):
            walk.best_excesses[limit] = walk.excesses[limit]
    return value


@inner
def settle(
    tables: LookupTables, walk: Walk, slot: int, only_vehicle: int, flags: Record | None
) -> None:
    """Work out a released route's figures from its ring, and book it."""
    route, none = walk.routes[slot], NONE
    swept_as = route.vehicle = route.vehicle if route.is_scored else only_vehicle
    sweep(tables, walk, slot, flags)
    if route.length == 0:
        route.vehicle = NONE
    else:
        trial = TrialRoute(
            route.depot, route.length, route.trips, route.hop_cost, route.duration, none, swept_as
        )
        route.late = route.warp
        if tables.per_arc:
            score = score_by_arcs(tables, walk, trial, flags)
        elif route.is_scored:
            score = RouteScore(0.0, swept_as, route.cost, route.damage, 0.0, 0.0, 0.0, 0)
        else:
            score = score_by_evaluator(tables, walk, trial, flags)
        route.vehicle, route.cost, route.damage = score.vehicle, score.cost, score.damage
        route.overload, route.overtime, route.broken = score.overload, score.overtime, score.broken
        if flags is not None:
            for limit in range(len(walk.excesses)):
                route.excesses[limit] = 0.0 if route.is_scored else walk.best_excesses[limit]
            if not tables.per_arc:
                route.late = score.overrun
                if flags.hours_differ and route.vehicle != max(swept_as, 0):
                    sweep(tables, walk, slot, flags)
        elif not tables.per_arc:
            _note_other_vehicles(tables, walk, route)
    route.is_scored = 0
    set_booked(tables, walk, route, 1, flags)


@inlined
def _note_other_vehicles(tables: LookupTables, walk: Walk, route: Record) -> None:
    """What the types that are free for the route would offer it, and about at what cost."""
    own, own_rates = tables.network.vehicles[route.vehicle], tables.fleet[route.vehicle]
    route.payload, route.max_duration, route.upgrade = own.payload, own.max_duration, math.inf
    for vehicle in range(len(walk.in_use)):
        truck, rates = tables.network.vehicles[vehicle], tables.fleet[vehicle]
        if walk.in_use[vehicle] < truck.count and not route.kinds & ~truck.carries:
            route.payload = max(route.payload, truck.payload)
            route.max_duration = max(route.max_duration, truck.max_duration)
            extra = truck.fixed_cost - own.fixed_cost
            extra += (rates.hop_rate - own_rates.hop_rate) * route.hop_cost
            extra += (rates.engine_rate - own_rates.engine_rate) * route.duration
            if truck.payload > own.payload:
                route.upgrade = min(route.upgrade, max(extra, 0.0))


@inner
def settle_all(tables: LookupTables, walk: Walk, anew: bool) -> None:
    """Settle every released route; or `anew`, let each touched route pick its vehicle again.

    Unless the walk keeps its vehicles, each takes its pick of those that all gave up.
    """
    for index in range(walk.state.touched):
        slot = walk.touched[index]
        route = walk.routes[slot]
        if anew:
            release(tables, walk, slot)
        if not route.booked:
            keeps = walk.state.keeps_vehicles and not anew
            settle(tables, walk, slot, route.vehicle if keeps else NONE, tables.flags)
