"""What holds for a whole instance: travel, rules, prices and physical constants."""

from typing import Annotated, Literal

import numpy as np

from lrpcc.problem.fields import About, Amount, Matrix, Positive, Slope, Speed, Text
from lrpcc.problem.record import Record


class Travel(Record):
    """Distances and times. A matrix lists depots, then clients, and holds NaN for no road."""

    distance_km: Annotated[Matrix | None, About(
        "A matrix of distances.", "km", empty="from the positions",
        names="distance, km, length, road distance",
    )] = None  # fmt: skip
    time_min: Annotated[Matrix | None, About(
        "A matrix of driving times.", "min", empty="from the speed",
        names="duration, min, travel, driving, drive, fahrzeit",
    )] = None  # fmt: skip
    speed_kmh: Annotated[Speed, About(
        "The driving speed, as a number or a matrix. Unused if time_min is given.", "km/h",
        names="speed, average speed, kmh, avg speed, vehicle speed", usual=True,
    )] = 50.0  # fmt: skip
    detour_factor: Annotated[Positive | None, About(
        "Road km for each straight km. It never multiplies a matrix.",
        empty="1.3 with lat and lon, 1 with x and y", usual=True,
    )] = None  # fmt: skip

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Travel) and all(
            np.array_equal(np.asarray(mine, float), np.asarray(theirs, float), equal_nan=True)
            for (_, mine), (_, theirs) in zip(self, other, strict=True)
        )

    def __hash__(self) -> int:
        return hash(tuple(np.shape(value) or value for _, value in self))

    def matrices(self) -> dict[str, np.ndarray]:
        """The fields that are matrices, by name."""
        return {name: value for name, value in self if isinstance(value, np.ndarray)}


class RoadMap(Record):
    """The map and the truck that the matrices were made with, so that routes can be drawn on it."""

    file: Annotated[Text, About("The map that the matrices came from. Routes are drawn on it.")]
    weight_t: Annotated[Positive, About("The weight of the truck that they are for.", "t")]
    height_m: Annotated[Positive, About("The height of that truck.", "m")]


class Rules(Record):
    """Which cargo may share a route, and when a vehicle leaves, and when its driver rests."""

    mixing: Annotated[Literal["general+chilled", "none"], About(
        "general+chilled lets those two kinds share a trip; none keeps all kinds apart.",
    )] = "general+chilled"  # fmt: skip
    departure: Annotated[Literal["just_in_time", "opening"], About(
        "just_in_time leaves later to cut waiting; opening leaves as soon as it may.",
    )] = "just_in_time"  # fmt: skip
    break_after_min: Annotated[Positive | None, About(
        "The most driving, service and reloading without a break.", "min",
        names="break after, break every, rest after, max work without break, pause nach",
    )] = None  # fmt: skip
    break_min: Annotated[Amount | None, About(
        "The length of that break. Give both or neither.", "min", empty="none",
        names="break, break length, break duration, rest, rest duration, pause",
    )] = None  # fmt: skip


class ClosedDoorSpoilage(Record):
    """The hourly rates at which goods spoil while the door is closed: a1 of the paper's (11)."""

    chilled: Amount = 0.001
    frozen: Amount = 0.002


class OpenDoorSpoilage(Record):
    """The hourly rates at which goods spoil while the door is open: a2 of the paper's (12)."""

    chilled: Amount = 0.002
    frozen: Amount = 0.003


class Parameters(Record):
    """Prices and physical constants: the paper's Table 1."""

    fuel_price: Annotated[Amount, About("The price of a litre.", "money")] = 7.5
    carbon_price: Annotated[Amount, About("The price of a kg of CO2.", "money")] = 0.05
    co2_kg_per_litre: Annotated[Amount, About("The CO2 from a litre of fuel.")] = 2.32
    spoilage_closed_per_h: Annotated[
        ClosedDoorSpoilage, About("a1: the hourly rate at which {} goods spoil, door closed.")
    ] = ClosedDoorSpoilage()
    spoilage_open_per_h: Annotated[
        OpenDoorSpoilage, About("a2: the hourly rate at which {} goods spoil, door open.")
    ] = OpenDoorSpoilage()
    fuel_air_ratio: Annotated[Positive, About("Fuel model, φ: mass of fuel to air.")] = 1.0
    engine_efficiency: Annotated[
        Positive, About("Fuel model, η: the share of the fuel's energy that the engine yields.")
    ] = 0.45
    heating_value_kj_per_g: Annotated[Positive, About("Fuel model, κ: the fuel's energy.")] = 44.0
    fuel_g_per_litre: Annotated[Positive, About("Fuel model, ψ: the fuel's density.")] = 737.0
    drivetrain_efficiency: Annotated[
        Positive, About("Fuel model, n_tf: the share of the engine's work that reaches the road.")
    ] = 0.45
    acceleration_m_per_s2: Annotated[Amount, About("Fuel model, a: mean acceleration.")] = 0.0
    gravity_m_per_s2: Annotated[Amount, About("Fuel model, g: gravity.")] = 9.81
    road_angle_deg: Annotated[Slope, About("Fuel model, θ: every road's slope, 0 to 45.")] = 0.0
    air_density_kg_per_m3: Annotated[Amount, About("Fuel model, ρ: the air's density.")] = 1.2041
    rolling_resistance: Annotated[Amount, About("Fuel model, Cr: rolling resistance.")] = 0.01
