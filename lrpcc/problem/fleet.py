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
)
from lrpcc.problem.record import Record


class Body(NamedTuple):
    """What the paper's fuel model (8) needs to know of a `Vehicle`: its `body`."""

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


_HOLDS = (
    "capacity, max, load, payload, max load, max capacity, load capacity, cargo, cargo capacity, "
    "limit, no, number, load space, cargo space"
)
_STANDARD = "standard"


class Vehicle(Record):
    """A vehicle type. `None` is no limit, or for the body, the paper's value.

    Give its fields as keywords. A wrong one raises `InputError`.
    """

    id: Annotated[Id, About(
        "The name of the type.",
        names="id, code, plate, type id, plate no, plate number", vague="type, name, model, typ",
    )]  # fmt: skip
    payload_kg: Annotated[Positive, About(
        "The most weight on board.", "kg",
        names="payload, capacity, max load, max payload, load capacity, weight capacity, "
        "max capacity, load payload, weight limit, load limit",
        vague="max weight, load, weight",
    )]  # fmt: skip
    count: Annotated[Count | None, About(
        "How many trucks there are, over all depots.",
        names="count, available, number of vehicles, number available, no available, "
        "no of vehicles, num vehicles, number of trucks, no of trucks, vehicles available, "
        "fleet size, anzahl",
        vague="number, no, num, quantity, qty, unit, units, how many", usual=True,
    )] = None  # fmt: skip
    max_duration_min: Annotated[Amount | None, About(
        "The longest from a shift's first departure to its last return.", "min",
        names="max duration, shift length, max route duration, max route, shift, max shift, "
        "max working",
        vague="duration, max, working", usual=True,
    )] = None  # fmt: skip
    carries: Annotated[tuple[Cargo, ...], Field(min_length=1), About(
        "The kinds of cargo that it may take.",
        names="carries, cargo, temperature, cargo types, cargo kinds, goods", usual=True,
    )] = ("general", "chilled", "frozen")  # fmt: skip
    fixed_cost: Annotated[Amount, About(
        "Paid for each truck that is used.", "money",
        names="fixed cost, hire cost, rent, fixed, cost route, cost trip, hire", vague="cost",
        usual=True,
    )] = 0.0  # fmt: skip
    cost_per_km: Annotated[Amount, About(
        "Paid for distance, on top of fuel.", "per km",
        names="cost, rate, distance cost", usual=True,
    )] = 0.0  # fmt: skip
    cost_per_min: Annotated[Amount, About(
        "Paid for the length of a shift, such as the driver's wage.", "per min",
        names="cost, wage, rate, driver cost", usual=True,
    )] = 0.0  # fmt: skip
    capacity_m3: Annotated[Amount | None, About(
        "The most volume on board.", "m3", names=f"volume, {_HOLDS}",
    )] = None  # fmt: skip
    capacity_pallets: Annotated[Amount | None, About(
        "The most pallets on board.", "pallets", names=f"pallets, {_HOLDS}",
    )] = None  # fmt: skip
    depots: Annotated[Ids | None, About(
        "The depots that it may work from.", "ids of depots", empty="any",
        names="home depot, base, allowed depots, home base, based at, base depot, home depot id, "
        "start depot, home warehouse, assigned depot, heimatdepot",
        vague="depot, depot id, depot code, depot name, warehouse, warehouse id, dc, hub, home, "
        "location, location id, start location, from location, site, branch, station, garage",
    )] = None  # fmt: skip
    max_km: Annotated[Amount | None, About(
        "The longest distance of a shift.", "km",
        names="range, max distance, max km, max range, distance limit, max route distance, "
        "max route km, max mileage, max travel distance, driving range, km limit, reichweite",
    )] = None  # fmt: skip
    max_stops: Annotated[PositiveCount | None, About(
        "The most clients in a shift.",
        names="max stops, max drops, max clients, max customers, max deliveries, max orders, "
        "max visits, max tasks, max stops shift, max stops route, stop limit, max no stops, "
        "max number stops",
    )] = None  # fmt: skip
    starts_min: Annotated[Amount, About(
        "It leaves no sooner.", "clock",
        names="shift start, available from, starts, earliest start, earliest departure, "
        "shift from, shift begin, work start, working from, driver start, window start, tw start",
        vague="start, from, begin, earliest",
    )] = 0.0  # fmt: skip
    ends_min: Annotated[Amount | None, About(
        "It is back by then.", "clock",
        names="shift end, available until, ends, latest end, latest return, available to, back by, "
        "return by, shift to, shift until, work end, working until, driver end, window end, tw end",
        vague="end, to, until, latest",
    )] = None  # fmt: skip
    compartment_kg: Annotated[Compartments | None, About(
        "The most {} cargo on board. A truck with compartments carries just their kinds, in any "
        "mix.", "kg", empty="none",
        names="{} compartment, {} capacity, {} kg, {} payload, max {} kg, {} compartment capacity",
    )] = None  # fmt: skip
    max_trips: Annotated[PositiveCount, About(
        "The most trips in a shift.",
        names="max trips, max rounds, max tours, max runs, max loads, max trips shift, "
        "trips shift, trip limit, max no trips, max number trips",
        vague="trips, rounds, tours, runs, no trips, number trips",
    )] = 1  # fmt: skip
    reload_min: Annotated[Amount, About(
        "The time at the depot between two trips.", "min",
        names="reload, turnaround, reloading, reload duration, turn around, between trips",
    )] = 0.0  # fmt: skip
    curb_kg: Annotated[Amount | None, About(
        "Its weight when empty.", "kg", empty=_STANDARD,
        names="kerb weight, tare, curb, kerb, curb weight, empty weight, leergewicht",
    )] = None  # fmt: skip
    engine_friction: Annotated[Amount | None, About(
        "Fuel model: the engine's friction.", "kJ/rev/litre", empty=_STANDARD,
    )] = None  # fmt: skip
    engine_speed: Annotated[Amount | None, About(
        "Fuel model: the engine's speed.", "rev/s", empty=_STANDARD,
    )] = None  # fmt: skip
    engine_displacement: Annotated[Amount | None, About(
        "Fuel model: the engine's size.", "litres", empty=_STANDARD,
    )] = None  # fmt: skip
    drag_coefficient: Annotated[Amount | None, About(
        "Fuel model: air drag.", empty=_STANDARD,
    )] = None  # fmt: skip
    frontal_area_m2: Annotated[Amount | None, About(
        "Fuel model: the area that meets the air.", "m2", empty=_STANDARD, names="frontal area",
    )] = None  # fmt: skip
    cooling_kw: Annotated[Cooling, About(
        "The power of the refrigerator with {} cargo.", "kW", empty=_STANDARD,
        names="{} cooling kw, {} kw",
    )] = Cooling()  # fmt: skip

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
