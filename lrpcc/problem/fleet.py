"""Vehicle types, and the paper's three (its Table 2)."""

from typing import Annotated, NamedTuple

from pydantic import Field

from lrpcc.problem.fields import (
    About,
    Amount,
    Cargo,
    Count,
    Id,
    Ids,
    Positive,
    PositiveCount,
    Record,
)


class Body(NamedTuple):
    """What the fuel model (8) needs to know of a vehicle."""

    curb_kg: float
    engine_friction: float  # k, kJ/rev/litre
    engine_speed: float  # N, rev/s
    engine_displacement: float  # T, litres
    drag_coefficient: float
    frontal_area_m2: float
    chilled_kw: float
    frozen_kw: float


_PAPER_BODY_BY_PAYLOAD = {
    4000: Body(3500, 0.25, 38.34, 4.5, 0.60, 7.0, 5, 8),
    7500: Body(4500, 0.23, 37.45, 4.5, 0.64, 7.4, 8, 10),
    12500: Body(5500, 0.20, 36.67, 6.9, 0.70, 8.0, 10, 15),
}


class Cooling(Record):
    """The power of the refrigerator, in kW."""

    chilled: Amount | None = None
    frozen: Amount | None = None


class Compartments(Record):
    """The kg that fit, for each kind of cargo that has a compartment."""

    general: Amount | None = None
    chilled: Amount | None = None
    frozen: Amount | None = None


class Vehicle(Record):
    """A vehicle type. `None` is no limit, or for the body, the paper's value."""

    id: Id
    payload_kg: Positive
    count: Count | None = None
    max_duration_min: Amount | None = None
    carries: tuple[Cargo, ...] = Field(default=("general", "chilled", "frozen"), min_length=1)
    fixed_cost: Amount = 0.0
    cost_per_km: Amount = 0.0
    cost_per_min: Amount = 0.0
    curb_kg: Amount | None = None
    engine_friction: Amount | None = None
    engine_speed: Amount | None = None
    engine_displacement: Amount | None = None
    drag_coefficient: Amount | None = None
    frontal_area_m2: Amount | None = None
    cooling_kw: Cooling = Cooling()
    capacity_m3: Annotated[Amount | None, About("The volume that it holds.", "m3")] = None
    capacity_pallets: Annotated[Amount | None, About("The pallets that it holds.")] = None
    depots: Annotated[Ids | None, About("The depots that it may work from.")] = None
    max_km: Annotated[Amount | None, About("The longest distance of a shift.", "km")] = None
    max_stops: Annotated[PositiveCount | None, About("The most clients in a shift.")] = None
    starts_min: Annotated[Amount, About("It leaves no sooner.", "clock")] = 0.0
    ends_min: Annotated[Amount | None, About("It is back by then.", "clock")] = None
    compartment_kg: Annotated[
        Compartments | None, About("It carries just these kinds, in any mix.", "kg")
    ] = None
    max_trips: Annotated[PositiveCount, About("The most trips in a shift.")] = 1
    reload_min: Annotated[Amount, About("At the depot, between two trips.", "min")] = 0.0

    @property
    def cargo_kinds(self) -> tuple[Cargo, ...]:
        """Those that it `carries`, and has a compartment for if it has any."""
        rooms = self.compartment_kg
        return tuple(
            kind for kind in self.carries if rooms is None or getattr(rooms, kind) is not None
        )

    @property
    def body(self) -> Body:
        """The values given, and for the rest those of the paper's type of nearest payload."""
        nearest = min(_PAPER_BODY_BY_PAYLOAD, key=lambda payload: abs(payload - self.payload_kg))
        given = {
            **dict(self),
            "chilled_kw": self.cooling_kw.chilled,
            "frozen_kw": self.cooling_kw.frozen,
        }
        return _PAPER_BODY_BY_PAYLOAD[nearest]._replace(
            **{name: given[name] for name in Body._fields if given[name] is not None}
        )


PAPER_FLEET = (
    Vehicle(id="h1", payload_kg=4000, fixed_cost=100),
    Vehicle(id="h2", payload_kg=7500, fixed_cost=70),
    Vehicle(id="h3", payload_kg=12500, fixed_cost=50),
)
