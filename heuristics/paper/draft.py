"""The one plan that the operators work on, with the attributes that make them fast.

A draft keeps every rule at all times, except that clients may be unserved while it is built. Its
routes are whole shifts, with `RELOAD` between their trips.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.shortcuts import shortcuts_for
from lrpcc.heuristics.random_generator import new_generator
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.evaluator import Trace, route_cost, route_damage, trace_route
from lrpcc.problem.jit import inlined, inner, wide
from lrpcc.problem.network import STOP, Network
from lrpcc.problem.rules.optional import skips_of

# Work stands in for time, so that a seed repeats a run. One unit is one window screen.
WORK_PER_STOP = 4  # for scoring a route
SLICE_WORK = 5_000_000  # under a tenth of a second

ROUTE = np.dtype(
    [(name, "i8") for name in ("begin", "end", "depot", "vehicle", "kinds", "key")]
    + [(name, "f8") for name in ("cost", "damage", "deliveries", "pickups")]
)
DEPOT_USE = np.dtype([("routes", "i8"), ("deliveries", "f8"), ("pickups", "f8")])
# The soonest that a vehicle can leave a client, and the latest arrival that keeps all later
# windows. `leave` is NaN for a client on no route.
VISIT = np.dtype([("leave", "f8"), ("deadline", "f8")])
# A client that may be skipped, and what that adds to the plan.
OPTIONAL = np.dtype([("client", "i8"), ("cost", "f8"), ("damage", "f8")])
# `full_depots` counts the moves that were refused for no other reason.
TALLY = np.dtype([("routes", "i8"), ("stops", "i8"), ("work", "i8"), ("full_depots", "i8")])

# Knuth's 64-bit linear congruential generator, as a hash.
_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
_HALF_WORD = np.uint64(32)


class Draft(NamedTuple):
    tour: np.ndarray  # the stops of all routes; a route is `tour[begin:end]`
    routes: np.ndarray
    visits: np.ndarray  # by node
    depots: np.ndarray
    spare: np.ndarray  # the vehicles left of each type
    tally: np.ndarray  # one record
    scratch: np.ndarray  # two rows, for the stops of routes under trial
    order: np.ndarray  # room for a permutation, and a key for each of its members
    optional: np.ndarray
    shortcuts: np.ndarray  # one record
    generator: np.ndarray


def copy_of(draft: Draft, rng: np.random.Generator) -> Draft:
    """With no work done yet, and random numbers of its own."""
    # As bytes, since numpy copies records field by field.
    copy = Draft._make(array.view(np.uint8).copy().view(array.dtype) for array in draft)
    copy.tally["work"] = 0
    return copy._replace(generator=new_generator(rng.bit_generator.random_raw()))


def empty_draft(network: Network, rng: np.random.Generator) -> Draft:
    places, skips = len(network.nodes), skips_of(network)
    orders = np.rec.fromarrays([np.arange(network.depot_count, places), *skips], OPTIONAL)
    return Draft(
        tour=np.zeros(2 * places, STOP),
        routes=np.zeros(places, ROUTE),
        visits=np.full(places, np.nan, VISIT),
        depots=np.zeros(network.depot_count, DEPOT_USE),
        spare=network.vehicles["count"].copy(),
        tally=np.zeros(1, TALLY),
        scratch=np.zeros((2, 2 * places), STOP),
        order=np.zeros(2 * places, np.int64),
        optional=np.array(orders[skips.is_optional], OPTIONAL),
        shortcuts=shortcuts_for(network),
        generator=new_generator(rng.bit_generator.random_raw()),
    )


@inlined
def hash_with(key: int, number: int) -> int:
    """A hash of a sequence, from that of all but its last number."""
    word = np.uint64(key ^ number) * _MULTIPLIER + _INCREMENT
    return int(np.int64(word ^ word >> _HALF_WORD))


@inlined
def traced(network: Network, draft: Draft, depot: int, vehicle: int, stops: np.ndarray) -> Trace:
    """The evaluator's trace of a route, counted as work."""
    draft.tally[0].work += WORK_PER_STOP * (len(stops) + 1)
    return trace_route(network, depot, vehicle, stops)


@inlined
def copy_stops(stops: np.ndarray, into: np.ndarray, at: int) -> int:
    """Copy the stops to `into[at:]`, and give the position after them."""
    for offset in range(len(stops)):
        into[at + offset] = stops[offset]
    return at + len(stops)


@inlined
def has_room(network: Network, draft: Draft, depot: int, deliveries: float, pickups: float) -> bool:
    """Whether the depot can take this much more."""
    use = draft.depots[depot]
    needed = max(use.deliveries + deliveries, use.pickups + pickups)
    return needed <= network.nodes[depot].capacity + TOLERANCE


@inlined
def _count_use(draft: Draft, route: np.record, sign: int) -> None:
    use, tally = draft.depots[route.depot], draft.tally[0]
    use.routes += sign
    use.deliveries += sign * route.deliveries
    use.pickups += sign * route.pickups
    draft.spare[route.vehicle] -= sign
    tally.routes += sign
    tally.stops += sign * (route.end - route.begin)


@inlined
def _time_visits(network: Network, draft: Draft, depot: int, stops: np.ndarray) -> None:
    """For `WINDOW_SCREEN`. Where that is not taken, the times show only who is served."""
    clock, here = network.nodes[depot].earliest, depot
    for stop in stops:
        node = network.nodes[stop]
        clock = max(clock + network.arcs[here, stop].minutes, node.earliest) + node.service
        draft.visits[stop].leave, here = clock, stop
    clock, here = network.nodes[depot].latest, depot
    for position in range(len(stops) - 1, -1, -1):
        stop = stops[position]
        node = network.nodes[stop]
        clock = min(clock - network.arcs[stop, here].minutes - node.service, node.latest)
        draft.visits[stop].deadline, here = clock, stop


@inner
def add_route(network: Network, draft: Draft, depot: int, vehicle: int, stops: np.ndarray) -> None:
    """Append a route that is known to be feasible."""
    trace = traced(network, draft, depot, vehicle, stops)
    route = draft.routes[draft.tally[0].routes]
    route.begin = draft.tally[0].stops
    route.end = copy_stops(stops, draft.tour, route.begin)
    route.depot, route.vehicle, route.kinds = depot, vehicle, trace.kinds
    route.cost, route.damage = route_cost(network, vehicle, trace), route_damage(trace)
    route.deliveries, route.pickups = trace.deliveries, trace.pickups
    route.key = hash_with(hash_with(len(stops), depot << 16), vehicle)
    for stop in stops:
        route.key = hash_with(route.key, wide(stop))
    _count_use(draft, route, wide(1))
    _time_visits(network, draft, depot, stops)


@inner
def remove_route(draft: Draft, index: int) -> None:
    """Leave the route's clients unserved. Later routes move down by one."""
    route, tally = draft.routes[index], draft.tally[0]
    length = route.end - route.begin
    for stop in draft.tour[route.begin : route.end]:
        draft.visits[stop].leave = math.nan
    copy_stops(draft.tour[route.end : tally.stops], draft.tour, route.begin)
    _count_use(draft, route, wide(-1))
    tally.work += tally.routes - index
    for later in range(index, tally.routes):
        draft.routes[later] = draft.routes[later + 1]
        draft.routes[later].begin -= length
        draft.routes[later].end -= length
