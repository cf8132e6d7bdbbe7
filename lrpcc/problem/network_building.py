"""Turns an instance into a `Network`."""

import math

import numpy as np

from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import ARC, NODE, VEHICLE, Network, or_unlimited
from lrpcc.problem.roads import Roads, row_blocks
from lrpcc.problem.rule_data import rule_data_of
from lrpcc.problem.settings import Parameters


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
        rules=rule_data_of(instance),
    )


def _litres_per_kj(constants: Parameters) -> float:
    """λ = φ/(κψ)"""
    return constants.fuel_air_ratio / (
        constants.heating_value_kj_per_g * constants.fuel_g_per_litre
    )


def _litres_per_tractive_joule(constants: Parameters) -> float:
    """λ·γ, with γ = 1/(1000·n_tf·η)"""
    efficiency = constants.drivetrain_efficiency * constants.engine_efficiency
    return _litres_per_kj(constants) / (1000 * efficiency)


def _nodes(instance: Instance) -> np.ndarray:
    nodes = np.zeros(len(instance.places), NODE)
    for node, depot in zip(nodes, instance.depots, strict=False):
        node["earliest"], node["latest"] = depot.opens_min, or_unlimited(depot.closes_min)
        node["capacity"] = or_unlimited(depot.capacity_kg)
        node["fee"], node["always_open"] = depot.fee, depot.always_open
    for node, client in zip(nodes[len(instance.depots) :], instance.clients, strict=True):
        node["earliest"], node["latest"] = client.earliest_min, or_unlimited(client.latest_min)
        node["delivery"], node["pickup"] = client.delivery_kg, client.pickup_kg
        node["service"], node["cargo"] = client.service_min, CARGO_KINDS.index(client.cargo)
    rates = instance.parameters.spoilage_open_per_h
    per_hour = (0.0, rates.chilled, rates.frozen)
    nodes["open_door_loss"] = -np.expm1(-np.outer(nodes["service"] / 60, per_hour))
    return nodes


def _arcs(roads: Roads) -> np.ndarray:
    arcs = np.zeros(roads.km.shape, ARC)
    for rows in row_blocks(len(arcs)):
        km, minutes, block = roads.km[rows], roads.minutes[rows], arcs[rows]
        block["km"], block["minutes"] = km, minutes
        # An arc that takes no time, as in a matrix rounded to minutes, has no known speed: no drag.
        moving = np.isfinite(minutes) & (minutes > 0)
        metres = 1000 * km[moving]
        block["drag"][moving] = metres * (metres / (60 * minutes[moving])) ** 2
    return arcs


def _vehicles(instance: Instance) -> np.ndarray:
    constants = instance.parameters
    litres_per_kw_min = 60 * _litres_per_kj(constants)
    vehicles = np.zeros(len(instance.vehicles), VEHICLE)
    for row, vehicle in zip(vehicles, instance.vehicles, strict=True):
        body = vehicle.body
        row["payload"], row["curb"] = vehicle.payload_kg, body.curb_kg
        row["count"] = min(or_unlimited(vehicle.count), len(instance.clients))
        row["max_duration"] = or_unlimited(vehicle.max_duration_min)
        row["carries"] = sum(1 << CARGO_KINDS.index(kind) for kind in set(vehicle.cargo_kinds))
        row["has_compartments"] = vehicle.compartment_kg is not None
        row["fixed_cost"] = vehicle.fixed_cost
        row["cost_per_km"], row["cost_per_min"] = vehicle.cost_per_km, vehicle.cost_per_min
        friction_kw = body.engine_friction * body.engine_speed * body.engine_displacement
        row["engine_litres_per_min"] = litres_per_kw_min * friction_kw
        cooling_kw = np.array([0.0, body.chilled_kw, body.frozen_kw])
        row["cooling_litres_per_min"] = litres_per_kw_min * cooling_kw / constants.engine_efficiency
        beta = body.drag_coefficient * constants.air_density_kg_per_m3 * body.frontal_area_m2 / 2
        row["litres_per_drag"] = _litres_per_tractive_joule(constants) * beta
    return vehicles
