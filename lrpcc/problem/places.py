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
    Text,
)
from lrpcc.problem.record import Record

ORDER_IDS = "order id, order no, order nr, order number, order code, order ref, shipment id"
_OPENS = "opens, open, opening, open from, opens at, window start, window from, tw start"
_CLOSES = "closes, close, closing, open until, open to, closes at, window end, window to, tw end"
_DELIVERED = "delivery, deliveries, deliver, demand, delivery quantity, delivery qty"
_ORDERED = f"{_DELIVERED}, order, ordered, load, quantity, qty, size, no, number, num, count"
_FETCHED = (
    "pickup, returns, pickups, pick up, return, collection, collect, backhaul, pickup quantity, "
    "pickup qty, pickup demand, empties, retoure, retouren, retour, leergut"
)
_BY_WEIGHT = ("delivery_kg", "pickup_kg")


class Place(Record):
    """A depot or a client: at `x`, `y` in km, or at `lat`, `lon` in degrees."""

    id: Annotated[Id, About(
        "Any text that no other row has.",
        names="id, code, identifier, key, kundennummer, kundennr",
        vague=f"no, nr, number, num, nummer, ref, reference, account, {ORDER_IDS}",
    )]  # fmt: skip
    name: Annotated[Text | None, About(
        "Shown beside the id.", empty="none",
        names="name, bezeichnung", vague="company, firma, label",
    )] = None  # fmt: skip
    x: Annotated[Number | None, About(
        "Position on a flat map, in place of lat and lon.", "km", empty="none",
        names="x, x coord, easting, x coordinate, coord x",
    )] = None  # fmt: skip
    y: Annotated[Number | None, About(
        "Position on a flat map.", "km", empty="none",
        names="y, y coord, northing, y coordinate, coord y",
    )] = None  # fmt: skip
    lat: Annotated[Latitude | None, About(
        "Latitude; north is positive. Addresses are not looked up.", "degrees", empty="none",
        names="lat, latitude, breite",
    )] = None  # fmt: skip
    lon: Annotated[Longitude | None, About(
        "Longitude; east is positive.", "degrees", empty="none",
        names="lon, longitude, lng, long, lange",
    )] = None  # fmt: skip


class Depot(Place):
    """A depot that may be opened. `None` is no limit.

    Give its fields as keywords. A wrong one raises `InputError`.
    """

    capacity_kg: Annotated[Amount | None, About(
        "The most that it sends out, and apart from that the most that it takes back.", "kg",
        names="capacity, throughput, max capacity", usual=True,
    )] = None  # fmt: skip
    fee: Annotated[Amount, About(
        "Paid once if the depot is open.", "money",
        names="fee, fixed cost, rent, opening cost, opening fee, setup cost, set up cost",
        vague="cost", usual=True,
    )] = 0.0  # fmt: skip
    opens_min: Annotated[Amount, About(
        "No vehicle leaves sooner.", "clock",
        names=f"{_OPENS}, earliest, ready", vague="from, start", usual=True,
    )] = 0.0  # fmt: skip
    closes_min: Annotated[Amount | None, About(
        "Every vehicle is back by then.", "clock",
        names=f"{_CLOSES}, latest, due, due date", vague="to, end, until", usual=True,
    )] = None  # fmt: skip
    always_open: Annotated[StrictBool, About(
        "Whether the fee is paid even if no route starts here.",
        names="always open, must open, mandatory", usual=True,
    )] = False  # fmt: skip


class Client(Place):
    """One stop. The stops of a mixed order have the same `shop`: the id that the planner gave.

    Give its fields as keywords. A wrong one raises `InputError`.
    """

    shop: Annotated[Id | None, About(
        "The shop's id, if this is one stop of a mixed order. For display only.", empty="none",
        column="stop_of", names="stop of",
    )] = None  # fmt: skip
    delivery_kg: Annotated[Amount, About(
        "The weight to drop.", "kg",
        names=f"weight, demand, kg, {_DELIVERED}, delivery weight, demand weight, order weight, "
        "gross weight, delivery amount",
        vague="quantity, qty, order, net weight, order quantity, drop, load, ordered, amount",
        usual=True,
    )] = 0.0  # fmt: skip
    pickup_kg: Annotated[Amount, About(
        "The weight to take back to the depot.", "kg",
        names=f"{_FETCHED}, pickup weight, return weight, returns weight", usual=True,
    )] = 0.0  # fmt: skip
    cargo: Annotated[Cargo, About(
        "general, chilled or frozen.",
        names="cargo, temperature, goods type, cargo type, cargo kind, temp, temperature zone, "
        "temp zone, temperature class, temperature type, goods, product type, warenart",
        vague="type, kind, category, storage, ware", usual=True,
    )] = "general"  # fmt: skip
    earliest_min: Annotated[Amount, About(
        "A vehicle that comes sooner waits.", "clock",
        names=f"earliest, ready, earliest arrival, earliest start, not before, {_OPENS}, "
        "window open, window begin, start window, tw from, tw open, earliest delivery, "
        "delivery from, deliver from, deliver after",
        vague="from, start, begin, after, early, eat, et, etw", usual=True,
    )] = 0.0  # fmt: skip
    latest_min: Annotated[Amount | None, About(
        "The vehicle must have arrived by then.", "clock",
        names=f"latest, due, due date, deadline, latest arrival, not after, {_CLOSES}, "
        "window close, window until, end window, tw to, tw close, latest delivery, delivery to, "
        "delivery until, deliver by, deliver until, deliver before",
        vague="to, end, until, till, before, late, lat, lt, ltw", usual=True,
    )] = None  # fmt: skip
    service_min: Annotated[Amount, About(
        "The time spent at the stop.", "min",
        names="service, unloading, service duration, unload, dwell, handling, delivery duration, "
        "visit duration, drop duration, standzeit",
        vague="duration, st", usual=True,
    )] = 0.0  # fmt: skip
    delivery_m3: Annotated[Amount, About(
        "The volume to drop.", "m3", names=f"volume, {_ORDERED}", shared_by=("delivery_kg",),
    )] = 0.0  # fmt: skip
    pickup_m3: Annotated[Amount, About(
        "The volume to take back.", "m3", names=_FETCHED, shared_by=("pickup_kg",),
    )] = 0.0  # fmt: skip
    delivery_pallets: Annotated[Amount, About(
        "The pallets to drop; may be a fraction.", "pallets",
        names=f"pallets, {_ORDERED}", shared_by=("delivery_kg",),
    )] = 0.0  # fmt: skip
    pickup_pallets: Annotated[Amount, About(
        "The pallets to take back; may be a fraction.", "pallets",
        names=_FETCHED, shared_by=("pickup_kg",),
    )] = 0.0  # fmt: skip
    depots: Annotated[Ids | None, About(
        "The depots that may serve it.", "ids of depots", empty="any",
        names="allowed depots, allowed depot, permitted depots, eligible depots, only depots, "
        "allowed warehouses, required depot",
        vague="depot, depot id, depot code, warehouse, warehouse id, dc, hub, assigned depot, "
        "home depot, served from, served by, ship from, from depot",
    )] = None  # fmt: skip
    vehicles: Annotated[Ids | None, About(
        "The vehicle types that may serve it.", "ids of vehicles", empty="any",
        names="allowed vehicles, allowed vehicle types, allowed vehicle, allowed vehicle type, "
        "allowed trucks, allowed truck types, permitted vehicles, eligible vehicles, "
        "compatible vehicles, only vehicles, required vehicle, required vehicle type",
        vague="vehicle type, vehicle types, truck type, truck types, trucks, served by",
    )] = None  # fmt: skip
    ready_min: Annotated[Amount, About(
        "Its goods are ready at the depot then: its trip leaves no sooner.", "clock",
        names="goods ready, release, released, goods ready at, ready at depot, order ready, "
        "load ready, goods available, ready to load, ready for loading, ready to ship",
    )] = 0.0  # fmt: skip
    max_aboard_min: Annotated[Amount | None, About(
        "The longest from its trip's departure to the start of its service.", "min",
        names="max aboard, max transit, max on board, max ride, max in vehicle, max in truck, "
        "max on truck, max transit duration, max ride duration, max transport, transit limit",
    )] = None  # fmt: skip
    due_min: Annotated[Amount | None, About(
        "A later arrival has a price. It lies within the window, which stays a hard limit.",
        "clock", empty="none",
        names="soft deadline, promised, soft due, soft latest, soft window end, promised by, "
        "promised delivery, late after",
    )] = None  # fmt: skip
    late_cost_per_min: Annotated[Amount, About(
        "The price of arriving after due_min.", "per min",
        names="late cost, late penalty, lateness cost, lateness penalty, late fee, late price, "
        "delay cost, delay penalty, tardiness cost, tardiness penalty, penalty",
        shared_by=_BY_WEIGHT,
    )] = 0.0  # fmt: skip
    skip_cost: Annotated[Amount | None, About(
        "It may be left out at this cost.", "money", empty="must be served",
        names="skip cost, unserved penalty, prize, skip penalty, unserved cost, drop penalty, "
        "unassigned cost, unassigned penalty, non delivery cost, non delivery penalty, "
        "cost if skipped, cost if not delivered, penalty if not delivered, outsourcing cost",
        shared_by=_BY_WEIGHT,
    )] = None  # fmt: skip
