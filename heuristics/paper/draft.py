"""The one plan that the operators work on, with the attributes that make them fast.

A draft keeps every rule at all times, except that clients may be unserved while it is built.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.chance import mixed
from lrpcc.heuristics.paper.chromosome import SAME_ROUTE
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.evaluator import Trace, fits, route_cost, route_damage, trace_route
from lrpcc.problem.jit import inlined, inner, kernel, wide
from lrpcc.problem.network import STOP, Network

NO_VEHICLE = -1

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
# `full_depots` counts the moves that were refused for no other reason.
TALLY = np.dtype([("routes", "i8"), ("stops", "i8"), ("work", "i8"), ("full_depots", "i8")])


class Draft(NamedTuple):
    tour: np.ndarray  # the clients of all routes; a route is `tour[begin:end]`
    routes: np.ndarray
    visits: np.ndarray  # by node
    depots: np.ndarray
    spare: np.ndarray  # the vehicles left of each type
    tally: np.ndarray  # one record
    scratch: np.ndarray  # two rows, for the stops of routes under trial
    order: np.ndarray  # room for a permutation
    random: np.ndarray  # the state of `chance`


def empty_draft(network: Network, rng: np.random.Generator) -> Draft:
    places = len(network.nodes)
    return Draft(
        tour=np.zeros(places, STOP),
        routes=np.zeros(places, ROUTE),
        visits=np.full(places, np.nan, VISIT),
        depots=np.zeros(network.depot_count, DEPOT_USE),
        spare=network.vehicles["count"].copy(),
        tally=np.zeros(1, TALLY),
        scratch=np.zeros((2, places), STOP),
        order=np.zeros(places, np.int64),
        random=rng.integers(2**64, size=1, dtype=np.uint64),
    )


@inlined
def traced(network: Network, draft: Draft, depot: int, stops: np.ndarray) -> Trace:
    """The evaluator's trace of a route, counted as work."""
    draft.tally[0].work += WORK_PER_STOP * (len(stops) + 1)
    return trace_route(network, depot, wide(0), stops)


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


@inner
def cheapest_vehicle(network: Network, spare: np.ndarray, trace: Trace) -> tuple[int, float]:
    """The cheapest spare type that fits the route, and the cost; else `NO_VEHICLE`, infinity."""
    best, least = NO_VEHICLE, math.inf
    for vehicle in range(len(spare)):
        if spare[vehicle] > 0 and fits(network, vehicle, trace):
            cost = route_cost(network, vehicle, trace)
            if cost < least:
                best, least = vehicle, cost
    return best, least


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
    trace = traced(network, draft, depot, stops)
    route = draft.routes[draft.tally[0].routes]
    route.begin = draft.tally[0].stops
    route.end = copy_stops(stops, draft.tour, route.begin)
    route.depot, route.vehicle, route.kinds = depot, vehicle, trace.kinds
    route.cost, route.damage = route_cost(network, vehicle, trace), route_damage(trace)
    route.deliveries, route.pickups = trace.deliveries, trace.pickups
    route.key = mixed(mixed(len(stops), depot << 16), vehicle)
    for stop in stops:
        route.key = mixed(route.key, wide(stop))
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


@inner
def load(network: Network, draft: Draft, genes: np.ndarray) -> None:
    """Make the draft the plan of this chromosome."""
    for route in draft.routes[: draft.tally[0].routes]:
        draft.spare[route.vehicle] += 1
    for use in draft.depots:
        use.routes, use.deliveries, use.pickups = 0, 0.0, 0.0
    draft.tally[0].routes = draft.tally[0].stops = 0
    stops, begin = draft.scratch[0], 0
    for end in range(1, len(genes) + 1):
        stops[end - 1] = genes[end - 1].client
        if end == len(genes) or genes[end].depot != SAME_ROUTE:
            depot, vehicle = wide(genes[begin].depot), wide(genes[begin].vehicle)
            add_route(network, draft, depot, vehicle, stops[begin:end])
            begin = end


@inlined
def objectives(network: Network, draft: Draft) -> tuple[float, float]:
    """The draft's cost, with the fees of its open depots, and its damage."""
    cost = damage = 0.0
    for depot in range(network.depot_count):
        if draft.depots[depot].routes > 0 or network.nodes[depot].always_open:
            cost += network.nodes[depot].fee
    for route in draft.routes[: draft.tally[0].routes]:
        cost += route.cost
        damage += route.damage
    return cost, damage


@kernel
def store(network: Network, draft: Draft, genes: np.ndarray, point: np.ndarray) -> None:
    """Write the draft's chromosome and its two objectives."""
    for route in draft.routes[: draft.tally[0].routes]:
        for position in range(route.begin, route.end):
            gene = genes[position]
            gene.client, gene.vehicle = draft.tour[position], route.vehicle
            gene.depot = route.depot if position == route.begin else SAME_ROUTE
    point[0], point[1] = objectives(network, draft)
