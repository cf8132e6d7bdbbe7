"""Fuel (8) and damage (11)-(13), stated apart from the evaluator so each checks the other."""

import math
from typing import NamedTuple

from lrpcc.formulation.arcs.places import Link, Places
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Parameters


class FuelRates(NamedTuple):
    """The factors of (8) for one vehicle type, each times λ, so in litres."""

    engine: float  # k·N·T, for each second
    cooling: dict[str, float]  # P/η, for each second, by cold kind
    weight: float  # γ·ω, for each kg and metre
    drag: float  # γ·β, for each metre and (m/s)²
    curb_kg: float

    def empty_litres(self, km: float, minutes: float) -> float:
        """(8) with no load. An arc that takes no time has no speed, and so no drag."""
        metres, seconds = 1000 * km, 60 * minutes
        speed = metres / seconds if seconds > 0 else 0.0
        return self.engine * seconds + (self.weight * self.curb_kg + self.drag * speed**2) * metres


def fuel_rates(constants: Parameters, vehicle: Vehicle) -> FuelRates:
    body, eta = vehicle.body, constants.engine_efficiency
    theta, g = math.radians(constants.road_angle_deg), constants.gravity_m_per_s2
    lam = constants.fuel_air_ratio / (constants.heating_value_kj_per_g * constants.fuel_g_per_litre)
    gamma = 1 / (1000 * constants.drivetrain_efficiency * eta)
    omega = (
        constants.acceleration_m_per_s2
        + g * math.sin(theta)
        + g * constants.rolling_resistance * math.cos(theta)
    )
    beta = 0.5 * body.drag_coefficient * constants.air_density_kg_per_m3 * body.frontal_area_m2
    return FuelRates(
        engine=lam * body.engine_friction * body.engine_speed * body.engine_displacement,
        cooling={"chilled": lam * body.chilled_kw / eta, "frozen": lam * body.frozen_kw / eta},
        weight=lam * gamma * omega,
        drag=lam * gamma * beta,
        curb_kg=body.curb_kg,
    )


def litre_price(constants: Parameters) -> float:
    """(10): the fuel, and the carbon that it gives off."""
    return constants.fuel_price + constants.carbon_price * constants.co2_kg_per_litre


def closed_door_rate(places: Places, kind: str) -> float:
    """a1, for each minute."""
    return getattr(places.instance.parameters.spoilage_closed_per_h, kind) / 60


def closed_door_share(places: Places, kind: str, link: Link, idle: float) -> float:
    """(11): the share of a cold load that spoils while driving to j, standing idle and serving."""
    minutes = places.minutes(*link) + idle + places.service(link[1])
    return -math.expm1(-closed_door_rate(places, kind) * minutes)


def open_door_share(places: Places, kind: str, j: str) -> float:
    """(12): the share of the cold load staying aboard that spoils through the open door at j."""
    per_hour = getattr(places.instance.parameters.spoilage_open_per_h, kind)
    return -math.expm1(-per_hour * places.service(j) / 60)
