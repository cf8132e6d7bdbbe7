"""For each arc, a cost and a damage whose sums along any route never pass the route's own.

An arc into client j is charged for j's delivery, over the shortest way there through that arc.
An arc out of client i is charged for i's pickup, over the shortest way home through that arc.
"""

from typing import NamedTuple

import numpy as np

from lrpcc.formulation.weak.layers import Layers, mixing_table
from lrpcc.problem.constants import CHILLED, GENERAL, TOLERANCE
from lrpcc.problem.network import Network
from lrpcc.problem.shortest_paths import shortest_from


class Charges(NamedTuple):
    """Square arrays over the layers' nodes. `cost` is infinite on an arc that no route can use."""

    cost: np.ndarray
    damage: np.ndarray
    idling: np.ndarray  # where its sum along a route is positive, the route costs that much more


class _Ways(NamedTuple):
    """By node, the shortest way from any depot, and to any."""

    out: np.ndarray
    home: np.ndarray


def charges_of(layers: Layers) -> Charges:
    network = layers.network
    nodes, depots = network.nodes, network.depot_count
    has_road = np.isfinite(network.arcs["km"])
    km, minutes = (np.where(has_road, network.arcs[field], 0) for field in ("km", "minutes"))
    km_ways, time_ways = (_ways(network.arcs[field], depots) for field in ("km", "minutes"))
    is_connected = np.isfinite(km_ways.out + km_ways.home)
    km_ways, time_ways = (_Ways(*np.where(is_connected, ways, 0)) for ways in (km_ways, time_ways))

    # However late the vehicle leaves i, it waits at least this long at j.
    latest_leave = nodes["latest"] + TOLERANCE + nodes["service"]
    latest_leave[:depots] = np.inf if network.just_in_time else nodes["earliest"][:depots]
    wait = np.maximum(0, nodes["earliest"] - latest_leave[:, None] - minutes)
    wait[:, :depots] = 0
    stand = wait + nodes["service"]

    delivery, pickup = nodes["delivery"], nodes["pickup"][:, None]
    load_km = delivery * (km_ways.out[:, None] + km) + pickup * (km + km_ways.home)
    cost = _least_cost(layers, km, minutes, stand)
    cost += network.litre_price * network.litres_per_kg_km * load_km
    is_usable = has_road & _may_follow(layers, minutes) & is_connected & is_connected[:, None]
    cost[~is_usable] = np.inf
    damage = _least_damage(network, time_ways, minutes + stand)
    return Charges(cost, damage, _idling(layers, minutes, stand))


def _ways(lengths: np.ndarray, depots: int) -> _Ways:
    is_depot = np.arange(len(lengths)) < depots
    return _Ways(shortest_from(is_depot, lengths), shortest_from(is_depot, lengths.T))


def _may_follow(layers: Layers, minutes: np.ndarray) -> np.ndarray:
    network = layers.network
    nodes, depots = network.nodes, network.depot_count
    earliest_leave = nodes["earliest"] + nodes["service"]
    allowed = earliest_leave[:, None] + minutes <= nodes["latest"] + 2 * TOLERANCE
    allowed[depots:, depots:] &= mixing_table(network)[_kinds(network)[depots:, depots:]]
    allowed[depots:, depots:] &= layers.is_cooled[depots:, None] == layers.is_cooled[depots:]
    allowed[:depots, :depots] = False
    np.fill_diagonal(allowed, False)
    return allowed


def _kinds(network: Network) -> np.ndarray:
    """The mask of the cargo kinds at each arc's ends."""
    kinds = (1 << network.nodes["cargo"]).astype(np.uint8)
    kinds[: network.depot_count] = 0
    return kinds[:, None] | kinds


def _cold_kinds(network: Network) -> np.ndarray:
    """For each arc, the kind that is cooled on it, if it is known to have cold cargo."""
    kinds = np.maximum(network.nodes["cargo"], CHILLED).astype(np.uint8)
    return np.maximum(kinds[:, None], kinds)


def _least_cost(
    layers: Layers, km: np.ndarray, minutes: np.ndarray, stand: np.ndarray
) -> np.ndarray:
    """The cost of the cheapest type that could drive each arc, its load aside."""
    network = layers.network
    nodes, kinds, cold_kind = network.nodes, _kinds(network), _cold_kinds(network)
    is_cold = nodes["cargo"] != GENERAL
    surely_cold = (is_cold & (nodes["delivery"] > 0)) | (is_cold & (nodes["pickup"] > 0))[:, None]
    surely_cold |= layers.cooled_arcs
    running = minutes + surely_cold * stand
    load = nodes["delivery"] + nodes["pickup"][:, None]
    least = np.full(km.shape, np.inf)
    for truck in network.vehicles[network.vehicles["count"] > 0]:
        cooling = surely_cold * truck["cooling_litres_per_min"][cold_kind]
        litres = (truck["engine_litres_per_min"] + cooling) * running
        litres += network.litres_per_kg_km * truck["curb"] * km
        litres += truck["litres_per_drag"] * network.arcs["drag"]
        cost = network.litre_price * litres + truck["cost_per_km"] * km
        cost += truck["cost_per_min"] * (minutes + stand)
        cost[: network.depot_count] += truck["fixed_cost"]
        is_able = (kinds & truck["carries"] == kinds) & (load <= truck["payload"] + 2 * TOLERANCE)
        np.minimum(least, cost, out=least, where=is_able)
    return least


def _idling(layers: Layers, minutes: np.ndarray, stand: np.ndarray) -> np.ndarray:
    """A cooled route pays from its departure to its return, whatever waits its arcs miss.

    So: the earliest return, less the latest departure and the minutes charged, at the least price.
    """
    network = layers.network
    nodes, depots = network.nodes, network.depot_count
    missed = -(minutes + stand)
    missed[:, :depots] += (nodes["earliest"] + nodes["service"])[:, None] + minutes[:, :depots]
    if network.just_in_time:
        last_chance = nodes["latest"] + TOLERANCE - minutes[:depots]
        missed[:depots] -= np.minimum(last_chance, nodes["earliest"].max())
    else:
        missed[:depots] -= nodes["earliest"][:depots, None]
    fleet = network.vehicles
    litres = fleet["engine_litres_per_min"][:, None] + fleet["cooling_litres_per_min"]
    prices = (network.litre_price * litres + fleet["cost_per_min"][:, None]).min(axis=0)
    return layers.cooled_arcs * prices[_cold_kinds(network)] * missed


def _least_damage(network: Network, ways: _Ways, leg_minutes: np.ndarray) -> np.ndarray:
    """A kilogram loses at least 1 − exp(−a·T) over legs that take T in all."""
    nodes, depots = network.nodes, network.depot_count
    elapsed = ways.out.copy()
    if not network.just_in_time:
        elapsed = np.maximum(elapsed, nodes["earliest"] - nodes["earliest"][:depots].max())
    elapsed += nodes["service"]
    rate = np.array(network.spoilage_per_min)[nodes["cargo"]]  # 0 for general cargo
    # [stop, owner]: what the owner's goods lose while the door is open at the stop
    open_door = nodes["open_door_loss"][:, nodes["cargo"]]
    delivery_loss = open_door - np.expm1(-rate * (elapsed[:, None] + leg_minutes))
    pickup_loss = open_door.T - np.expm1(-rate[:, None] * (leg_minutes + ways.home))
    return nodes["delivery"] * delivery_loss + nodes["pickup"][:, None] * pickup_loss
