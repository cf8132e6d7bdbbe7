"""The network as labelling reads it, and the subproblems that pricing falls into.

A subproblem is the routes of one depot, one vehicle type and one cargo class: the kinds that may
share a route. All of its routes pay the same rates.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.routes.classes import cargo_classes
from lrpcc.formulation.routes.twins import Twins, twins_of
from lrpcc.problem.constants import CHILLED, FROZEN, GENERAL, TOLERANCE
from lrpcc.problem.network import Network
from lrpcc.problem.roads import shortest_from

SLACK = 1.001 * TOLERANCE  # sums here round otherwise than the evaluator's, which has the last word

NODE = np.dtype(
    [
        *((name, "f8") for name in ("earliest", "latest", "service", "delivery", "pickup")),
        ("cold_delivery", "f8"),
        ("cold_pickup", "f8"),
        ("door", "f8"),  # the share of the cold load that its open door spoils
        ("twin", "i8"),  # the identical client before it, or −1
        ("first_twin", "i8"),  # of all that are identical to it, itself included
    ]
)
# `spoil` is the share of the cold load that spoils on the drive and in the service at its end.
ARC = np.dtype([(name, "f8") for name in ("km", "minutes", "drag", "spoil")])
# What holds of every route of a subproblem as it leaves a client.
LEAVING = np.dtype(
    [
        ("soonest", "f8"),
        ("put_off", "f8"),  # it can leave this late, or later, with no more waiting
        ("least_busy", "f8"),
        ("least_spoil", "f8"),
        ("km_home", "f8"),  # at least
    ]
)


class Rates(NamedTuple):
    """A vehicle type's prices, with fuel and carbon folded in, and its cargo class's spoilage."""

    fixed: float
    per_km: float
    per_kg_km: float
    per_drag: float
    per_min: float  # of the whole duration
    engine: float  # a minute of driving, or of standing with cold cargo
    cooling: float  # a minute with cold cargo
    spoilage: float  # a1, per minute
    least_spoilage: float  # the least that a minute of waiting adds to 1 − exp(−a1·t)
    most_spoilage: float  # a1 + a2


class Limits(NamedTuple):
    payload: float
    duration: float
    opens: float
    leaves_by: float  # infinite if the departure may be put off
    closes: float
    last_opening: float  # nobody waits after this
    cold_deliveries: float  # the most that one route can have
    pickups: float
    cold_pickups: float


class Subproblem(NamedTuple):
    nodes: np.ndarray  # of NODE: its clients, then the depot
    arcs: np.ndarray  # of ARC, with infinite minutes where no route can go
    leaving: np.ndarray  # of LEAVING, by client
    rates: Rates
    limits: Limits
    places: np.ndarray  # by node, its number in the network
    vehicle: int
    cargo_class: int


def graph_bytes(network: Network) -> int:
    """About what all subproblems take."""
    arcs = int(((np.bincount(cargo_classes(network)) + 1) ** 2).sum())
    return network.depot_count * arcs * (ARC.itemsize + 10 * len(network.vehicles))


def subproblems_of(network: Network) -> Iterator[Subproblem]:
    """Every feasible route belongs to just one of these."""
    classes, twins = cargo_classes(network), twins_of(network)
    cargo = network.nodes["cargo"][network.depot_count :]
    for depot in range(network.depot_count):
        for cargo_class in (CHILLED, GENERAL, FROZEN):
            graphs: dict[bytes, tuple[np.ndarray, ...]] = {}  # types share them where they can
            for vehicle, truck in enumerate(network.vehicles):
                is_carried = (classes == cargo_class) & (truck["carries"] >> cargo & 1 == 1)
                if truck["count"] and is_carried.any():
                    places = np.append(network.depot_count + np.flatnonzero(is_carried), depot)
                    if places.tobytes() not in graphs:
                        graphs[places.tobytes()] = _graph(network, places, twins, cargo_class)
                    nodes, arcs, leaving = graphs[places.tobytes()]
                    rates = _rates(network, truck, cargo_class, nodes, arcs)
                    limits = _limits(network, truck, nodes, depot)
                    yield Subproblem(
                        nodes, arcs, leaving, rates, limits, places, vehicle, cargo_class
                    )


def _graph(
    network: Network, places: np.ndarray, twins: Twins, kind: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    given, nodes = network.nodes[places], np.zeros(len(places), NODE)
    for name in ("earliest", "latest", "service", "delivery", "pickup"):
        nodes[name] = given[name]
    is_cold = given["cargo"] != GENERAL
    nodes["cold_delivery"], nodes["cold_pickup"] = np.where(
        is_cold, (given["delivery"], given["pickup"]), 0
    )
    nodes["door"] = given["open_door_loss"][:, kind]
    local = np.full(len(network.nodes) + 1, -1)
    local[places] = np.arange(len(places))
    nodes["twin"], nodes["first_twin"] = local[twins.before[places]], local[twins.first[places]]

    roads, arcs = network.arcs[np.ix_(places, places)], np.zeros((len(places),) * 2, ARC)
    is_usable = _may_follow(nodes, roads["minutes"])
    for name in ("km", "minutes", "drag"):
        arcs[name] = np.where(is_usable, roads[name], 0)
    arcs["spoil"] = -np.expm1(
        -network.spoilage_per_min[kind] * (arcs["minutes"] + nodes["service"])
    )
    arcs["minutes"][~is_usable] = np.inf
    return nodes, arcs, _leaving(network, nodes, arcs, kind)


def _may_follow(nodes: np.ndarray, minutes: np.ndarray) -> np.ndarray:
    arrival = (nodes["earliest"] + nodes["service"])[:, None] + minutes
    allowed = np.isfinite(minutes) & (arrival <= nodes["latest"] + SLACK)
    np.fill_diagonal(allowed, False)
    firsts = nodes["first_twin"]
    is_next_twin = nodes["twin"] == np.arange(len(nodes))[:, None]
    return allowed & ((firsts[:, None] != firsts) | is_next_twin)


def _leaving(network: Network, nodes: np.ndarray, arcs: np.ndarray, kind: int) -> np.ndarray:
    """By shortest paths, since the direct road may be longer or missing."""
    depot = np.arange(len(nodes)) == len(nodes) - 1
    leaving = np.zeros(len(nodes), LEAVING)
    leaving["least_busy"] = shortest_from(depot, arcs["minutes"] + nodes["service"])
    no_road = np.where(np.isfinite(arcs["minutes"]), 0, np.inf)
    km, spoil = arcs["km"] + no_road, arcs["spoil"] + nodes["door"] + no_road
    for name, lengths in (("least_spoil", spoil), ("km_home", km.T)):
        leaving[name] = np.nan_to_num(shortest_from(depot, lengths), posinf=0)
    opens, ready = nodes[-1]["earliest"], nodes["earliest"] + nodes["service"]
    leaving["soonest"] = leaving["put_off"] = np.maximum(opens + leaving["least_busy"], ready)
    if network.just_in_time:
        # Only the end of a window, here or before, keeps the departure from being put off.
        ends = nodes["latest"][:-1] + nodes["service"][:-1]
        arrivals = (ends.min() + arcs["minutes"][:-1]).min(axis=0)
        put_off = np.minimum(arrivals, nodes["latest"]) + nodes["service"]
        leaving["put_off"] = np.maximum(leaving["soonest"], put_off)
    else:
        elapsed = np.nan_to_num(leaving["soonest"] - opens, posinf=0)
        spoilt = _least_spoilage(network.spoilage_per_min[kind], nodes, arcs) * elapsed
        leaving["least_spoil"] = np.maximum(leaving["least_spoil"], spoilt)
    return leaving[:-1]


def _least_spoilage(spoilage: float, nodes: np.ndarray, arcs: np.ndarray) -> float:
    """The slope of 1 − exp(−a1·t) at the end of the longest leg."""
    drive = arcs["minutes"].max(initial=0, where=np.isfinite(arcs["minutes"]))
    longest = drive + nodes["earliest"].max() + nodes["service"].max()
    return float(spoilage * np.exp(-spoilage * longest))


def _rates(
    network: Network, truck: np.void, kind: int, nodes: np.ndarray, arcs: np.ndarray
) -> Rates:
    price, spoilage = network.litre_price, network.spoilage_per_min[kind]
    is_served = nodes["service"] > 0
    door = (nodes["door"][is_served] / nodes["service"][is_served]).max(initial=0)
    values = (
        truck["fixed_cost"],
        truck["cost_per_km"] + price * network.litres_per_kg_km * truck["curb"],
        price * network.litres_per_kg_km,
        price * truck["litres_per_drag"],
        truck["cost_per_min"],
        price * truck["engine_litres_per_min"],
        price * truck["cooling_litres_per_min"][kind],
        spoilage,
        _least_spoilage(spoilage, nodes, arcs),
        spoilage + door,
    )
    return Rates(*map(float, values))


def _limits(network: Network, truck: np.void, nodes: np.ndarray, depot: int) -> Limits:
    site = network.nodes[depot]
    most_aboard = np.maximum(nodes["delivery"], nodes["pickup"]).sum()
    payload = min(truck["payload"], most_aboard) + SLACK
    opens, closes, duration = site["earliest"], site["latest"], truck["max_duration"]
    if not network.just_in_time:  # then a limit on the duration is one on the return
        closes, duration = min(closes, opens + duration), np.inf
    stops = np.searchsorted(np.sort(nodes["delivery"][:-1]).cumsum(), payload, "right")
    most = [
        min(payload, np.sort(nodes[name])[::-1][:stops].sum())
        for name in ("cold_delivery", "pickup", "cold_pickup")
    ]
    leaves_by = np.inf if network.just_in_time else opens
    values = payload, duration + SLACK, opens, leaves_by, closes + SLACK, nodes["earliest"].max()
    return Limits(*map(float, (*values, *most)))
