"""The columns of each table, and the other names by which planners know them.

Names are lower-case words without accents, units, or the filler of `FILLER`. To teach the reader
a new name, add it here; a word of another language goes in `languages.py`.
"""

from typing import Literal, NamedTuple

from lrpcc.io.tables import units
from lrpcc.io.tables.units import Units

Kind = Literal[
    "id", "name", "number", "money", "count", "angle", "time", "duration", "flag", "cargo",
    "cargoes", "pair", "link",
]  # fmt: skip


class Field(NamedTuple):
    """`names` and `vague` are lists with commas.

    A vague name counts only if no other is there and the cells bear it out; for a client's load,
    only with a unit, since a quantity may be of cases. A "link" ties rows to a place or a day,
    and is no field of an instance.
    """

    kind: Kind
    names: str = ""
    vague: str = ""
    units: Units = {}  # noqa: RUF012


def names_in(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _weight(names: str, vague: str = "") -> Field:
    return Field("number", names, vague, units.WEIGHT)


CARGO_NAMES = {
    "general": "general, gc, ambient, dry, normal, room, non refrigerated, unrefrigerated, "
    "trocken, ungekuhlt, sec, ambiant, seco, ambiente, 常温",
    "chilled": "chilled, rc, chill, refrigerated, fresh, cool, cooled, cold, fridge, gekuhlt, "
    "kuhl, frisch, frische, frais, refrigere, refrigerado, fresco, refrigerato, "
    "resfriado, gekoeld, reefer, 冷藏, 冷蔵",
    "frozen": "frozen, fc, freezer, freeze, deep frozen, deep freeze, tk, tiefkuhl, tiefgekuhlt, "
    "gefroren, surgele, congele, congelado, surgelato, diepvries, 冷冻, 冷凍",
}
CARGO_FILLER = frozenset({"cargo", "goods", "food", "temperature"})

ORDER_IDS = "order id, order no, order nr, order number, order code, order ref, shipment id"
_PLACE = {
    "id": Field(
        "id",
        "id, code, identifier, key, kundennummer, kundennr",
        f"no, nr, number, num, nummer, ref, reference, account, {ORDER_IDS}",
    ),
    "name": Field("name", "name, bezeichnung", "company, firma, label"),
    "x": Field("number", "x, x coord, x coordinate, coord x, easting", "", units.DISTANCE),
    "y": Field("number", "y, y coord, y coordinate, coord y, northing", "", units.DISTANCE),
    "lat": Field("angle", "lat, latitude, breite", "", units.DEGREES),
    "lon": Field("angle", "lon, lng, long, longitude, lange", "", units.DEGREES),
    "lat_lon": Field(
        "pair",
        "lat lon, lat lng, lat long, latitude longitude",
        "coordinates, location, coord, geometry",
    ),
    "lon_lat": Field("pair", "lon lat, lng lat, long lat, longitude latitude"),
    "place": Field("link"),
}
_OPENS = "open, opens, opening, open from, opens at, window start, window from, tw start"
_CLOSES = "close, closes, closing, open until, open to, closes at, window end, window to, tw end"
_WINDOW = Field("pair", "window, tw, slot, opening, open, zeitfenster", "", units.TIME)

CLIENT_FIELDS = {
    **_PLACE,
    "day": Field("link"),
    "stop_of": Field("name", "stop of"),
    "delivery_kg": _weight(
        "delivery, deliveries, deliver, demand, weight, delivery weight, demand weight, "
        "order weight, gross weight, delivery quantity, delivery qty, delivery amount",
        "quantity, qty, order, net weight, order quantity, drop, load, ordered, amount",
    ),
    "pickup_kg": _weight(
        "pickup, pickups, pick up, return, returns, collection, collect, backhaul, pickup weight, "
        "return weight, returns weight, pickup quantity, pickup qty, pickup demand, empties, "
        "retoure, retouren, retour, leergut"
    ),
    "cargo": Field(
        "cargo",
        "cargo, cargo type, cargo kind, temperature, temp, temperature zone, temp zone, "
        "temperature class, temperature type, goods, goods type, product type, warenart",
        "type, kind, category, storage, ware",
    ),
    "earliest_min": Field(
        "time",
        f"earliest, ready, earliest arrival, earliest start, not before, {_OPENS}, window open, "
        "window begin, start window, tw from, tw open, earliest delivery, delivery from, "
        "deliver from, deliver after",
        "from, start, begin, after, early, eat, et, etw",
        units.TIME,
    ),
    "latest_min": Field(
        "time",
        f"latest, due, due date, deadline, latest arrival, not after, {_CLOSES}, window close, "
        "window until, end window, tw to, tw close, latest delivery, delivery to, delivery until, "
        "deliver by, deliver until, deliver before",
        "to, end, until, till, before, late, lat, lt, ltw",
        units.TIME,
    ),
    "window": _WINDOW._replace(names=_WINDOW.names + ", delivery window, delivery slot"),
    "service_min": Field(
        "duration",
        "service, service duration, unloading, unload, dwell, handling, delivery duration, "
        "visit duration, drop duration, standzeit",
        "duration, st",
        units.TIME,
    ),
    **{f"{kind}_kg": _weight("") for kind in CARGO_NAMES},
    **{f"{kind}_pickup_kg": _weight("") for kind in CARGO_NAMES},
}
DEPOT_FIELDS = {
    **_PLACE,
    "capacity_kg": _weight("capacity, max capacity, throughput"),
    "fee": Field(
        "money", "fee, fixed cost, opening cost, opening fee, setup cost, set up cost, rent", "cost"
    ),
    "opens_min": Field("time", f"{_OPENS}, earliest, ready", "from, start", units.TIME),
    "closes_min": Field("time", f"{_CLOSES}, latest, due, due date", "to, end, until", units.TIME),
    "window": _WINDOW,
    "always_open": Field("flag", "always open, must open, mandatory"),
    "day": Field("link"),
}
VEHICLE_FIELDS = {
    "id": Field("id", "id, code, type id, plate, plate no, plate number", "type, name, model, typ"),
    "payload_kg": _weight(
        "payload, capacity, max load, max payload, load capacity, weight capacity, max capacity, "
        "load payload, weight limit, load limit",
        "max weight, load, weight",
    ),
    "count": Field(
        "count",
        "count, available, number available, no available, number of vehicles, no of vehicles, "
        "num vehicles, number of trucks, no of trucks, vehicles available, fleet size, anzahl",
        "number, no, num, quantity, qty, unit, units, how many",
    ),
    "max_duration_min": Field(
        "duration",
        "max duration, max route duration, max route, shift, shift length, max shift, max working",
        "duration, max",
        units.TIME,
    ),
    "carries": Field("cargoes", "carries, cargo, cargo types, cargo kinds, temperature, goods"),
    "fixed_cost": Field(
        "money", "fixed cost, fixed, cost route, cost trip, hire cost, hire, rent", "cost"
    ),
    "cost_per_km": Field("money", "cost, rate, distance cost", "", units.PER_DISTANCE),
    "cost_per_min": Field("money", "cost, rate, wage, driver cost", "", units.PER_TIME),
    "curb_kg": _weight("curb, kerb, curb weight, kerb weight, empty weight, tare, leergewicht"),
    "engine_friction": Field("number"),
    "engine_speed": Field("number"),
    "engine_displacement": Field("number"),
    "drag_coefficient": Field("number"),
    "frontal_area_m2": Field("number", "frontal area"),
    "cooling_kw.chilled": Field("number", "cooling chilled kw, chilled cooling kw, chilled kw"),
    "cooling_kw.frozen": Field("number", "cooling frozen kw, frozen cooling kw, frozen kw"),
    "day": Field("link"),
}
# A list of the places that orders point to holds what does not change from day to day.
PLACE_FIELDS = {
    name: field
    for name, field in CLIENT_FIELDS.items()
    if field.units is not units.WEIGHT and name not in ("day", "stop_of")
}
_ROAD_ENDS = {
    "from": Field("id", "from, from id, from code, from name, i", "start, id 1, 1"),
    "to": Field("id", "to, to id, to code, to name, j", "end, id 2, 2"),
}
MATRIX_FIELDS = {
    "distance_km": Field("number", "distance, length, road distance", "", units.DISTANCE),
    "time_min": Field("duration", "duration, travel, driving, drive, fahrzeit", "", units.TIME),
    "speed_kmh": Field("number", "speed", "", units.SPEED),
}
FIELDS = {
    "clients": CLIENT_FIELDS,
    "depots": DEPOT_FIELDS,
    "vehicles": VEHICLE_FIELDS,
    "places": PLACE_FIELDS,
    # A matrix given as a list has a row for each road.
    **{name: {**_ROAD_ENDS, name: field} for name, field in MATRIX_FIELDS.items()},
}
COORDINATES = ("lat", "lon", "x", "y", "lat_lon", "lon_lat")
RECORD_TABLES = ("clients", "depots", "vehicles", "places")
# The columns that hold two fields in one cell, and those two.
PAIRS = {
    table: {
        "lat_lon": ("lat", "lon"),
        "lon_lat": ("lon", "lat"),
        "window": ("opens_min", "closes_min")
        if table == "depots"
        else ("earliest_min", "latest_min"),
    }
    for table in FIELDS
}

# What one row of each table is called. Alone, such a word heads the ids or the names.
_CLIENT_NOUNS = "client customer cust shop store outlet stop site location node kunde kunden kd"
ROW_NOUNS = {
    "clients": f"{_CLIENT_NOUNS} cliente",
    "depots": "depot warehouse hub dc facility site location node lager",
    "vehicles": "vehicle truck van fahrzeug",
    "places": f"{_CLIENT_NOUNS} place point",
    **dict.fromkeys(MATRIX_FIELDS, f"{_CLIENT_NOUNS} place point"),
}
FILLER = frozenset(names_in("total, the, of, in, per, time, times, gps, geo, daily"))

SHEET_NAMES = {
    "clients": "clients, client, customers, customer, orders, order, deliveries, stops, shops, "
    "stores, demand, demands, shipments, kunden, auftrage, clientes, pedidos, commandes, clienti, "
    "ordini, klanten, 客户, 订单",
    "depots": "depots, depot, warehouses, warehouse, hubs, hub, facilities, lager, almacenes, "
    "bodegas, depositos, entrepots, magazzini, 仓库, 配送中心",
    "vehicles": "vehicles, vehicle, vehicle types, fleet, trucks, vans, fahrzeuge, fuhrpark, "
    "flotte, flota, frota, vehiculos, veiculos, vehicules, veicoli, camiones, 车辆",
    "places": "places, locations, location, sites, nodes, addresses, coordinates, points",
    "settings": "settings, setting, parameters, options",
    "distance_km": "distance, distances, dist, entfernungen, distancias, 距离",
    "time_min": "time, times, travel time, travel times, driving time, driving times, durations, "
    "duration, fahrzeiten, tiempos",
    "speed_kmh": "speed, speeds",
}

# Words that make an ignored column worth a warning: ours by another name, or rules that we lack.
CONSTRAINT_WORDS = frozenset(
    names_in(
        "window, tw, earliest, latest, deadline, due, ready, open, opens, opening, close, closes, "
        "closing, start, end, from, until, before, after, time, duration, service, weight, "
        "demand, delivery, pickup, return, returns, load, kg, capacity, payload, max, limit, "
        "temperature, temp, cargo, chilled, frozen, cost, fee, count, shift, speed, volume, m3, "
        "pallets, pallet, priority, skills, break, "
        "km, hour, hours, minutes, depot, vehicle, quantity, qty, date, day, weekday, unit, min, "
        "early, late, slot, arrival, unloading, litres, liters, lbs, tonnes, cases, boxes, rent, "
        "range, length, height, width, stops, trips"
    )
)
HARMLESS_WORDS = frozenset(
    names_in(
        "address, street, note, notes, comment, comments, instructions, phone, tel, telephone, "
        "mobile, zip, postcode, postal, index"
    )
)


def vocabulary_words() -> set[str]:
    fields = [field for table in FIELDS.values() for field in table.values()]
    texts = [*(f"{field.names} {field.vague}" for field in fields), *ROW_NOUNS.values()]
    words = " ".join([*texts, *CARGO_NAMES.values()]).replace(",", " ").split()
    return {*words, *FILLER, *CONSTRAINT_WORDS, *HARMLESS_WORDS, "drop", "off", "ship", "first"}
