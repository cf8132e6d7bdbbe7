"""An instance: its fields are those of the instance file."""

import hashlib
import json
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, StrictBool, model_validator

from lrpcc.problem.checks import check_instance
from lrpcc.problem.constants import MAX_PLACES, MAX_VEHICLE_TYPES
from lrpcc.problem.faults import FaultError, validated
from lrpcc.problem.fields import (
    Amount,
    Cargo,
    Id,
    Latitude,
    Longitude,
    Matrix,
    Number,
    Positive,
    Record,
    Slope,
    Speed,
    Text,
)
from lrpcc.problem.fleet import PAPER_FLEET, Vehicle
from lrpcc.problem.frames import plain_fields


class Place(Record):
    """A depot or a client: at `x`, `y` in km, or at `lat`, `lon` in degrees."""

    id: Id
    name: Text | None = None
    x: Number | None = None
    y: Number | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None


class Depot(Place):
    """A depot that may be opened. `None` is no limit."""

    capacity_kg: Amount | None = None
    fee: Amount = 0.0
    opens_min: Amount = 0.0
    closes_min: Amount | None = None
    always_open: StrictBool = False


class Client(Place):
    """One stop. The stops of a mixed order have the same `shop`: the id that the planner gave."""

    shop: Id | None = None
    delivery_kg: Amount = 0.0
    pickup_kg: Amount = 0.0
    cargo: Cargo = "general"
    earliest_min: Amount = 0.0
    latest_min: Amount | None = None
    service_min: Amount = 0.0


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
    """Which cargo may share a route, and when a vehicle leaves."""

    mixing: Literal["general+chilled", "none"] = "general+chilled"
    departure: Literal["just_in_time", "opening"] = "just_in_time"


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


class Instance(Record):
    """One planning problem. Make it with `from_dict`, and change it with `replace`."""

    name: Text = "instance"
    rules: Rules = Rules()
    depots: tuple[Depot, ...] = Field(min_length=1, max_length=MAX_PLACES)
    clients: tuple[Client, ...] = Field(min_length=1, max_length=MAX_PLACES)
    vehicles: tuple[Vehicle, ...] = Field(
        default=PAPER_FLEET, min_length=1, max_length=MAX_VEHICLE_TYPES
    )
    travel: Travel = Travel()
    parameters: Parameters = Parameters()
    road_map: RoadMap | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if faults := check_instance(self):
            raise FaultError(faults)
        return self

    @classmethod
    def from_dict(cls, fields: dict[str, Any]) -> Self:
        """An instance from the fields of its file. Raises `InputError`, listing every fault.

        A table or a matrix may be a pandas data frame, a number may be numpy's, and NaN in a
        table is an empty cell.
        """
        return validated(cls, plain_fields(fields))

    def replace(self, **changes: Any) -> Self:
        """A checked copy with other values for some top-level fields."""
        return self.from_dict({**dict(self), **changes})

    @property
    def places(self) -> tuple[Place, ...]:
        """Depots, then clients: the order of the matrices and of node numbers."""
        return (*self.depots, *self.clients)

    def fingerprint(self) -> str:
        """A digest of all that decides the front. What is for display is no part of it."""
        labels = {"__all__": {"name", "shop"}}
        apart = {"name": True, "road_map": True, "travel": True}
        fields = self.model_dump(
            exclude={**apart, "depots": labels, "clients": labels}, exclude_defaults=True
        )
        matrices = self.travel.matrices()
        fields["travel"] = {
            name: value for name, value in self.travel if name not in matrices and value is not None
        }
        digest = hashlib.sha256(json.dumps(fields, sort_keys=True).encode())
        for name, matrix in matrices.items():
            digest.update(name.encode() + np.nan_to_num(matrix, nan=-1).astype("<f8").tobytes())
        return digest.hexdigest()[:16]

    def __repr__(self) -> str:
        return (
            f"Instance({self.name!r}: {len(self.clients)} clients, {len(self.depots)} depots, "
            f"{len(self.vehicles)} vehicle types)"
        )

    __str__ = __repr__
