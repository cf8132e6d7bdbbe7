"""What the search works out once for an instance, and then only reads."""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.problem.constants import GENERAL
from lrpcc.problem.evaluator import Trace, fits, route_cost, route_damage, trace_route
from lrpcc.problem.jit import kernel, wide
from lrpcc.problem.network import STOP, Network
from lrpcc.problem.rules.mixing import may_mix

# An arc. `cost` is the least that any vehicle pays for it, whatever its load and schedule.
HOP = np.dtype([("cost", "f8"), ("minutes", "f8")])
# The route that serves one client alone, on its cheapest vehicle.
SINGLE = np.dtype([("cost", "f8"), ("damage", "f8")])

_NEIGHBOURS = 80
_WAIT_WEIGHT, _LATE_WEIGHT = 0.1, 0.5  # how far a minute of each sets two clients apart
_UNMIXABLE_STRETCH = 3.0


class Tables(NamedTuple):
    """Rows and columns are node numbers: depots, then clients."""

    network: Network
    hops_from: np.ndarray  # HOP, by tail and head
    hops_to: np.ndarray  # the same by head and tail, so that both are read along a row
    singles: np.ndarray  # SINGLE, by client and depot
    neighbours: np.ndarray  # for each client, itself and then the clients nearest to it
    near_depots: np.ndarray  # for each client, the depots from cheapest to dearest
    urgencies: np.ndarray  # each row is one order in which to insert clients: lowest first
    forbidden: float  # the price of a broken hard rule, and the cost of a hop with no road
    per_arc: bool  # whether a route's cost is its fixed cost plus its hops, and nothing spoils


def tables_of(network: Network) -> Tables:
    rates = [_rates(network, vehicle) for vehicle in range(len(network.vehicles))]
    hops = _hops(network, rates)
    has_road = np.isfinite(hops["cost"])
    singles = np.zeros((len(network.nodes), network.depot_count), SINGLE)
    _fill_singles(network, singles, np.zeros(1, STOP))
    dearest = (
        hops["cost"][has_road].max()
        + np.max(singles["cost"], where=np.isfinite(singles["cost"]), initial=0)
        + network.vehicles["fixed_cost"].max()
        + network.nodes["fee"].max()
    )
    forbidden = 1e6 * (float(dearest) or 1.0)
    hops[~has_road] = (forbidden, 0.0)
    # A client that no depot can serve alone still has a nearest depot.
    round_trips = hops["cost"][:, : network.depot_count] + hops["cost"][: network.depot_count].T
    singles["cost"] = np.minimum(singles["cost"], forbidden / 2 + round_trips)
    hops_to = hops if np.array_equal(hops, hops.T) else np.ascontiguousarray(hops.T)
    return Tables(
        network=network,
        hops_from=hops,
        hops_to=hops_to,
        singles=singles,
        neighbours=_neighbours(network, hops, hops_to),
        near_depots=np.argsort(singles["cost"], axis=1, kind="stable").astype(np.int64, order="C"),
        urgencies=_urgencies(network, round_trips.min(axis=1)),
        forbidden=forbidden,
        per_arc=bool(has_road.all()) and _is_per_arc(network, rates),
    )


def _rates(network: Network, vehicle: int) -> dict[str, float]:
    """What a unit of each sum adds to a route's cost. The cost is linear, so a probe shows it."""
    nothing = Trace(True, 1 << GENERAL, 0, *[0.0] * (len(Trace._fields) - 3))
    without_fixed_cost = network._replace(vehicles=network.vehicles[vehicle : vehicle + 1].copy())
    without_fixed_cost.vehicles["fixed_cost"] = 0
    return {
        name: route_cost(without_fixed_cost, 0, nothing._replace(**{name: 1.0}))  # type: ignore[arg-type]
        for name in ("km", "drag", "load_km", "engine_min", "duration")
    }


def _hops(network: Network, rates: list[dict[str, float]]) -> np.ndarray:
    """Time is left out of a hop's cost, since a detour may only replace a wait."""
    arcs = network.arcs
    has_road = np.isfinite(arcs["km"])
    hops = np.zeros(arcs.shape, HOP)
    hops["minutes"] = arcs["minutes"]
    timed = min(rate["engine_min"] + rate["duration"] for rate in rates)
    waits = network.nodes["earliest"].max() > network.nodes["earliest"][: network.depot_count].min()
    cost = min(rate["km"] for rate in rates) * np.where(has_road, arcs["km"], 0)
    cost += min(rate["drag"] for rate in rates) * arcs["drag"]
    if timed and not (waits and cost.any()):
        cost += timed * np.where(has_road, arcs["minutes"], 0)
    hops["cost"] = np.where(has_road, cost, np.inf)
    return hops


def _is_per_arc(network: Network, rates: list[dict[str, float]]) -> bool:
    truck = network.vehicles[0]
    return bool(
        len(rates) == 1
        and not any(rates[0][name] for name in ("load_km", "engine_min", "duration"))
        and math.isinf(truck["max_duration"])
        and truck["carries"] & (1 << GENERAL)
        and (network.nodes["cargo"] == GENERAL).all()
    )


@kernel
def _fill_singles(network: Network, singles: np.ndarray, stops: np.ndarray) -> None:
    for client in range(network.depot_count, len(network.nodes)):
        stops[0] = client
        for depot in range(network.depot_count):
            trace = trace_route(network, depot, wide(0), stops)
            single = singles[client, depot]
            single.cost, single.damage = math.inf, route_damage(trace)
            for vehicle in range(len(network.vehicles)):
                if fits(network, vehicle, trace):
                    single.cost = min(single.cost, route_cost(network, vehicle, trace))


def _neighbours(network: Network, hops_from: np.ndarray, hops_to: np.ndarray) -> np.ndarray:
    """Two clients are near when one can follow the other with little driving, wait or delay."""
    first = network.depot_count
    clients = network.nodes[first:]
    opens, closes, service = clients["earliest"], clients["latest"], clients["service"]
    masks = [1 << kind for kind in range(3)]
    mixable = np.array([[may_mix(network, mine | other) for other in masks] for mine in masks])
    stretch = np.where(mixable, 1.0, _UNMIXABLE_STRETCH)[:, clients["cargo"]]
    sample = hops_from[:: 1 + len(hops_from) // 50]
    sample = sample[sample["minutes"] > 0]
    minute_cost = float(np.median(sample["cost"] / sample["minutes"])) if len(sample) else 0.0

    def remoteness(hops: np.ndarray, tail: int | slice, head: int | slice) -> np.ndarray:
        lag = service[tail] + hops["minutes"]
        wait = np.maximum(opens[head] - closes[tail] - lag, 0)
        late = np.maximum(opens[tail] + lag - closes[head], 0)
        cost = hops["cost"] if minute_cost else hops["cost"] + hops["minutes"]
        return cost + (minute_cost or 1) * (_WAIT_WEIGHT * wait + _LATE_WEIGHT * late)

    neighbours = np.zeros((len(network.nodes), min(_NEIGHBOURS, len(clients))), np.int64)
    for client, cargo in enumerate(clients["cargo"]):
        apart = stretch[cargo] * np.minimum(
            remoteness(hops_from[first + client, first:], client, slice(None)),
            remoteness(hops_to[first + client, first:], slice(None), client),
        )
        apart[client] = -1
        neighbours[first + client] = first + np.argsort(apart, kind="stable")[:_NEIGHBOURS]
    return neighbours


def _urgencies(network: Network, remoteness: np.ndarray) -> np.ndarray:
    """Heavy first, far first and near first, repeated by how often each is drawn; then windows."""
    nodes = network.nodes
    orders = [
        *4 * [-np.maximum(nodes["delivery"], nodes["pickup"])],
        *2 * [-remoteness],
        remoteness,
    ]
    if np.isfinite(nodes["latest"][network.depot_count :]).any():
        orders += 2 * [nodes["latest"] - nodes["earliest"], nodes["earliest"], -nodes["latest"]]
    return np.array(orders)
