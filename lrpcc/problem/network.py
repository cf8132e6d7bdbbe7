"""An instance as the arrays that compiled code reads. Nodes are depots first, then clients."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lrpcc.problem.constants import CARGO_KINDS, CHILLED, GENERAL

if TYPE_CHECKING:
    from lrpcc.problem.instance import Instance, Parameters
    from lrpcc.problem.roads import Roads

# A depot's opening hours are its `earliest` and `latest`. No limit is infinity.
NODE = np.dtype(
    [
        ("delivery", "f8"),
        ("pickup", "f8"),
        ("earliest", "f8"),
        ("latest", "f8"),
        ("service", "f8"),
        ("cargo", "i8"),
        ("open_door_loss", "f8", 3),  # 1 − exp(−a2·service), by the route's cold kind
        ("capacity", "f8"),
        ("fee", "f8"),
        ("always_open", "?"),
    ],
    align=True,
)
ARC = np.dtype([("km", "f8"), ("minutes", "f8"), ("drag", "f8")], align=True)  # drag is D·v², SI
VEHICLE = np.dtype(
    [
        ("payload", "f8"),
        ("count", "i8"),  # no limit is one for each client
        ("max_duration", "f8"),
        ("carries", "i8"),  # a mask of cargo kinds
        ("fixed_cost", "f8"),
        ("cost_per_km", "f8"),
        ("cost_per_min", "f8"),
        ("curb", "f8"),
        ("engine_litres_per_min", "f8"),  # λ·k·N·T
        ("cooling_litres_per_min", "f8", 3),  # λ·P/η, by the route's cold kind
        ("litres_per_drag", "f8"),  # λ·γ·β
    ],
    align=True,
)


class Network(NamedTuple):
    """All that the evaluator needs, in kg, km and minutes."""

    nodes: np.ndarray
    arcs: np.ndarray
    vehicles: np.ndarray
    depot_count: int
    litre_price: float  # fuel and carbon together
    litres_per_kg_km: float  # λ·γ·ω
    spoilage_per_min: tuple[float, float, float]  # a1, by the route's cold kind
    just_in_time: bool
    mixes_chilled: bool


def network_of(instance: Instance, roads: Roads) -> Network:
    """Fold the constants of (8) into one rate for each thing that burns fuel."""
    constants = instance.parameters
    angle = math.radians(constants.road_angle_deg)
    omega = constants.acceleration_m_per_s2 + constants.gravity_m_per_s2 * (
        math.sin(angle) + constants.rolling_resistance * math.cos(angle)
    )
    closed = constants.spoilage_closed_per_h
    return Network(
        nodes=_nodes(instance),
        arcs=_arcs(roads),
        vehicles=_vehicles(instance),
        depot_count=len(instance.depots),
        litre_price=constants.fuel_price + constants.co2_kg_per_litre * constants.carbon_price,
        litres_per_kg_km=1000 * _litres_per_tractive_joule(constants) * omega,
        spoilage_per_min=(0.0, closed.chilled / 60, closed.frozen / 60),
        just_in_time=instance.rules.departure == "just_in_time",
        mixes_chilled=instance.rules.mixing == "general+chilled",
    )


def cargo_classes(network: Network) -> np.ndarray:
    """By client, the coldest kind that it may share a route with."""
    cargo = network.nodes["cargo"][network.depot_count :]
    return np.where(network.mixes_chilled & (cargo == GENERAL), CHILLED, cargo)


def _litres_per_kj(constants: Parameters) -> float:
    """λ = φ/(κψ)"""
    return constants.fuel_air_ratio / (
        constants.heating_value_kj_per_g * constants.fuel_g_per_litre
    )


def _litres_per_tractive_joule(constants: Parameters) -> float:
    """λ·γ, with γ = 1/(1000·n_tf·η)"""
    efficiency = constants.drivetrain_efficiency * constants.engine_efficiency
    return _litres_per_kj(constants) / (1000 * efficiency)


def _or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit


def _nodes(instance: Instance) -> np.ndarray:
    nodes = np.zeros(len(instance.places), NODE)
    for node, depot in zip(nodes, instance.depots, strict=False):
        node["earliest"], node["latest"] = depot.opens_min, _or_unlimited(depot.closes_min)
        node["capacity"] = _or_unlimited(depot.capacity_kg)
        node["fee"], node["always_open"] = depot.fee, depot.always_open
    for node, client in zip(nodes[len(instance.depots) :], instance.clients, strict=True):
        node["earliest"], node["latest"] = client.earliest_min, _or_unlimited(client.latest_min)
        node["delivery"], node["pickup"] = client.delivery_kg, client.pickup_kg
        node["service"], node["cargo"] = client.service_min, CARGO_KINDS.index(client.cargo)
    rates = instance.parameters.spoilage_open_per_h
    per_hour = (0.0, rates.chilled, rates.frozen)
    nodes["open_door_loss"] = -np.expm1(-np.outer(nodes["service"] / 60, per_hour))
    return nodes


def _arcs(roads: Roads) -> np.ndarray:
    arcs = np.zeros(roads.km.shape, ARC)
    arcs["km"], arcs["minutes"] = roads.km, roads.minutes
    # An arc that takes no time, as in a matrix rounded to minutes, has no known speed: no drag.
    moving = np.isfinite(roads.minutes) & (roads.minutes > 0)
    metres = 1000 * roads.km[moving]
    arcs["drag"][moving] = metres * (metres / (60 * roads.minutes[moving])) ** 2
    return arcs


def _vehicles(instance: Instance) -> np.ndarray:
    constants = instance.parameters
    litres_per_kw_min = 60 * _litres_per_kj(constants)
    vehicles = np.zeros(len(instance.vehicles), VEHICLE)
    for row, vehicle in zip(vehicles, instance.vehicles, strict=True):
        body = vehicle.body
        row["payload"], row["curb"] = vehicle.payload_kg, body.curb_kg
        row["count"] = min(_or_unlimited(vehicle.count), len(instance.clients))
        row["max_duration"] = _or_unlimited(vehicle.max_duration_min)
        row["carries"] = sum(1 << CARGO_KINDS.index(kind) for kind in set(vehicle.carries))
        row["fixed_cost"] = vehicle.fixed_cost
        row["cost_per_km"], row["cost_per_min"] = vehicle.cost_per_km, vehicle.cost_per_min
        friction_kw = body.engine_friction * body.engine_speed * body.engine_displacement
        row["engine_litres_per_min"] = litres_per_kw_min * friction_kw
        cooling_kw = np.array([0.0, body.chilled_kw, body.frozen_kw])
        row["cooling_litres_per_min"] = litres_per_kw_min * cooling_kw / constants.engine_efficiency
        beta = body.drag_coefficient * constants.air_density_kg_per_m3 * body.frontal_area_m2 / 2
        row["litres_per_drag"] = _litres_per_tractive_joule(constants) * beta
    return vehicles
