"""What holds for a whole instance: travel, rules, prices and physical constants."""

from typing import Annotated, Literal

import numpy as np

from lrpcc.problem.fields import About, Amount, Matrix, Positive, Record, Slope, Speed, Text


class Travel(Record):
    """Distances and times. A matrix lists depots, then clients, and holds NaN for no road."""

    distance_km: Matrix | None = None
    time_min: Matrix | None = None
    speed_kmh: Speed = 50.0
    detour_factor: Positive | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Travel) and all(
            np.array_equal(np.asarray(mine, float), np.asarray(theirs, float), equal_nan=True)
            for (_, mine), (_, theirs) in zip(self, other, strict=True)
        )

    def matrices(self) -> dict[str, np.ndarray]:
        """The fields that are matrices, by name."""
        return {name: value for name, value in self if isinstance(value, np.ndarray)}


class RoadMap(Record):
    """The map and the truck that the matrices were made with, so that routes can be drawn on it."""

    file: Text
    weight_t: Positive
    height_m: Positive


class Rules(Record):
    """Which cargo may share a route, and when a vehicle leaves, and when its driver rests."""

    mixing: Literal["general+chilled", "none"] = "general+chilled"
    departure: Literal["just_in_time", "opening"] = "just_in_time"
    break_after_min: Annotated[
        Positive | None, About("The most driving, service and reloading without a break.", "min")
    ] = None
    break_min: Annotated[Amount | None, About("The length of that break.", "min")] = None


class ClosedDoorSpoilage(Record):
    """a1 of (11), per hour."""

    chilled: Amount = 0.001
    frozen: Amount = 0.002


class OpenDoorSpoilage(Record):
    """a2 of (12), per hour."""

    chilled: Amount = 0.002
    frozen: Amount = 0.003


class Parameters(Record):
    """Prices and physical constants: the paper's Table 1."""

    fuel_price: Amount = 7.5
    carbon_price: Amount = 0.05
    co2_kg_per_litre: Amount = 2.32
    spoilage_closed_per_h: ClosedDoorSpoilage = ClosedDoorSpoilage()
    spoilage_open_per_h: OpenDoorSpoilage = OpenDoorSpoilage()
    fuel_air_ratio: Positive = 1.0  # φ
    engine_efficiency: Positive = 0.45  # η
    heating_value_kj_per_g: Positive = 44.0  # κ
    fuel_g_per_litre: Positive = 737.0  # ψ
    drivetrain_efficiency: Positive = 0.45  # n_tf
    acceleration_m_per_s2: Amount = 0.0  # a
    gravity_m_per_s2: Amount = 9.81  # g
    road_angle_deg: Slope = 0.0  # θ
    air_density_kg_per_m3: Amount = 1.2041  # ρ
    rolling_resistance: Amount = 0.01  # Cr
