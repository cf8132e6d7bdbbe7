"""Depots and clients."""

from typing import Annotated

from pydantic import StrictBool

from lrpcc.problem.fields import (
    About,
    Amount,
    Cargo,
    Id,
    Ids,
    Latitude,
    Longitude,
    Number,
    Record,
    Text,
)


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
    delivery_m3: Annotated[Amount, About("The volume of the delivery.", "m3")] = 0.0
    pickup_m3: Annotated[Amount, About("The volume of the pickup.", "m3")] = 0.0
    delivery_pallets: Annotated[Amount, About("Pallets delivered; may be a fraction.")] = 0.0
    pickup_pallets: Annotated[Amount, About("Pallets picked up; may be a fraction.")] = 0.0
    depots: Annotated[Ids | None, About("The depots that may serve it.")] = None
    vehicles: Annotated[Ids | None, About("The vehicle types that may serve it.")] = None
    ready_min: Annotated[Amount, About("Its goods are ready at the depot then.", "clock")] = 0.0
    max_aboard_min: Annotated[
        Amount | None, About("The longest from its trip's departure to its service.", "min")
    ] = None
    due_min: Annotated[Amount | None, About("A later arrival has a price.", "clock")] = None
    late_cost_per_min: Annotated[Amount, About("That price.", "per min")] = 0.0
    skip_cost: Annotated[Amount | None, About("It may be left out at this cost.", "money")] = None
