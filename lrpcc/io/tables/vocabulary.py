"""The columns of each table, and the other names by which planners know them.

Names are lower-case words without accents, units, or the filler of `FILLER`. To teach the reader
a new name, add it here.
"""

from typing import Literal, NamedTuple

from lrpcc.io.tables import units
from lrpcc.io.tables.units import Units

Kind = Literal[
    "id", "name", "number", "count", "angle", "time", "duration", "flag", "cargo", "cargoes", "pair"
]


class Field(NamedTuple):
    """`names` and `vague` are lists with commas.

    A vague name counts only if no other is there and the cells bear it out; for a client's load,
    only with a unit, since a quantity may be of cases.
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
    "kuhl, frisch, frische, frais, refrigere, refrigerado, fresco, 冷藏",
    "frozen": "frozen, fc, freezer, freeze, deep frozen, deep freeze, tk, tiefkuhl, tiefgekuhlt, "
    "gefroren, surgele, congele, congelado, 冷冻",
}
CARGO_FILLER = frozenset({"cargo", "goods", "food", "temperature"})

_PLACE = {
    "id": Field(
        "id",
        "id, code, identifier, key, kundennummer, kundennr, codigo, 编号",
        "no, nr, number, num, nummer, ref, reference, account, order id, order no, order number",
    ),
    "name": Field("name", "name, nom, nombre, nome, naam, bezeichnung, 名称", "company, label"),
    "x": Field("number", "x, x coord, x coordinate, coord x, easting", "", units.DISTANCE),
    "y": Field("number", "y, y coord, y coordinate, coord y, northing", "", units.DISTANCE),
    "lat": Field(
        "angle", "lat, latitude, breite, breitengrad, latitud, широта, 纬度", "", units.DEGREES
    ),
    "lon": Field(
        "angle",
        "lon, lng, long, longitude, lange, langengrad, longitud, долгота, 经度",
        "",
        units.DEGREES,
    ),
    "lat_lon": Field(
        "pair", "lat lon, lat lng, lat long, latitude longitude", "coordinates, location"
    ),
}
_OPENS = "open, opens, opening, open from, opens at, window start, window from, tw start"
_CLOSES = "close, closes, closing, open until, open to, closes at, window end, window to, tw end"
_WINDOW = Field("pair", "window, tw, slot, opening, open, zeitfenster, 时间窗", "", units.TIME)

CLIENT_FIELDS = {
    **_PLACE,
    "stop_of": Field("name", "stop of"),
    "delivery_kg": _weight(
        "delivery, deliveries, deliver, demand, weight, delivery weight, demand weight, "
        "order weight, gross weight, delivery quantity, delivery qty, delivery amount, "
        "gewicht, lieferung, liefermenge, poids, livraison, peso, demanda, вес, 重量, 需求量",
        "quantity, qty, menge, order, net weight, order quantity, drop, load",
    ),
    "pickup_kg": _weight(
        "pickup, pickups, pick up, return, returns, collection, collect, backhaul, pickup weight, "
        "return weight, returns weight, pickup quantity, pickup qty, pickup demand, empties, "
        "abholung, retoure, retouren, retour, leergut, recogida"
    ),
    "cargo": Field(
        "cargo",
        "cargo, cargo type, cargo kind, temperature, temp, temperature zone, temp zone, "
        "temperature class, temperature type, goods, goods type, product type, "
        "temperatur, warenart",
        "type, kind, category, storage, ware",
    ),
    "earliest_min": Field(
        "time",
        f"earliest, ready, earliest arrival, earliest start, not before, {_OPENS}, window open, "
        "window begin, start window, tw from, tw open, earliest delivery, delivery from, "
        "deliver from, deliver after, anlieferung von, "
        "fruhestens, zeitfenster von",
        "from, start, begin, after, von, ab",
        units.TIME,
    ),
    "latest_min": Field(
        "time",
        f"latest, due, due date, deadline, latest arrival, not after, {_CLOSES}, window close, "
        "window until, end window, tw to, tw close, latest delivery, delivery to, delivery until, "
        "deliver by, deliver until, deliver before, anlieferung bis, "
        "spatestens, zeitfenster bis",
        "to, end, until, till, before, bis",
        units.TIME,
    ),
    "window": _WINDOW._replace(names=_WINDOW.names + ", delivery window, delivery slot"),
    "service_min": Field(
        "duration",
        "service, service duration, unloading, unload, dwell, handling, "
        "servicezeit, standzeit, entladezeit, 服务时间",
        "duration, dauer",
        units.TIME,
    ),
    **{f"{kind}_kg": _weight("") for kind in CARGO_NAMES},
    **{f"{kind}_pickup_kg": _weight("") for kind in CARGO_NAMES},
}
DEPOT_FIELDS = {
    **_PLACE,
    "capacity_kg": _weight("capacity, max capacity, throughput, kapazitat, capacite, capacidad"),
    "fee": Field(
        "number", "fee, fixed cost, opening cost, opening fee, rent, fixkosten", "cost, kosten"
    ),
    "opens_min": Field("time", f"{_OPENS}, earliest, ready", "from, start, von", units.TIME),
    "closes_min": Field("time", f"{_CLOSES}, latest, due", "to, end, until, bis", units.TIME),
    "window": _WINDOW,
    "always_open": Field("flag", "always open, must open, mandatory"),
}
VEHICLE_FIELDS = {
    "id": Field("id", "id, code, type id", "type, name, model, typ"),
    "payload_kg": _weight(
        "payload, capacity, max load, max payload, load capacity, nutzlast", "max weight, load"
    ),
    "count": Field(
        "count",
        "count, available, number available, no available, number of vehicles, no of vehicles, "
        "num vehicles, number of trucks, no of trucks, vehicles available, fleet size, anzahl",
        "number, no, num, quantity, qty",
    ),
    "max_duration_min": Field(
        "duration",
        "max duration, max route duration, max route, shift, shift length, max shift, max working",
        "duration, max",
        units.TIME,
    ),
    "carries": Field("cargoes", "carries, cargo, cargo types, cargo kinds, temperature, goods"),
    "fixed_cost": Field("number", "fixed cost, fixed, cost route, cost trip, fixkosten", "cost"),
    "cost_per_km": Field("number", "cost, rate, distance cost", "", units.PER_DISTANCE),
    "cost_per_min": Field("number", "cost, rate, wage, driver cost", "", units.PER_TIME),
    "curb_kg": _weight("curb, kerb, curb weight, kerb weight, empty weight, tare, leergewicht"),
    "engine_friction": Field("number"),
    "engine_speed": Field("number"),
    "engine_displacement": Field("number"),
    "drag_coefficient": Field("number"),
    "frontal_area_m2": Field("number", "frontal area"),
    "cooling_kw.chilled": Field("number", "cooling chilled kw, chilled cooling kw, chilled kw"),
    "cooling_kw.frozen": Field("number", "cooling frozen kw, frozen cooling kw, frozen kw"),
}
FIELDS = {"clients": CLIENT_FIELDS, "depots": DEPOT_FIELDS, "vehicles": VEHICLE_FIELDS}

# What one row of each table is called. Alone, such a word heads the ids or the names.
ROW_NOUNS = {
    "clients": "client customer cust shop store outlet stop site location kunde kunden kd cliente",
    "depots": "depot warehouse hub dc facility site location lager",
    "vehicles": "vehicle truck van fahrzeug",
}
FILLER = frozenset(names_in("total, the, of, in, per, time, times, gps, geo, daily"))

SHEET_NAMES = {
    "clients": "clients, client, customers, customer, orders, deliveries, stops, shops, stores, "
    "kunden, clientes",
    "depots": "depots, depot, warehouses, warehouse, hubs, facilities, lager",
    "vehicles": "vehicles, vehicle, vehicle types, fleet, trucks, fahrzeuge",
    "settings": "settings, setting, parameters, options",
    "distance_km": "distance, distances",
    "time_min": "time, times, travel time, travel times, driving time, driving times, durations",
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
        "km, hour, hours, minutes, depot, vehicle, quantity, qty"
    )
)
HARMLESS_WORDS = frozenset(
    names_in("address, street, note, notes, comment, comments, instructions")
)
