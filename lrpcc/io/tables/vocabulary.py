"""The columns of each table: the declared fields, and those that only tables have.

Names are lower-case words without accents or the filler of `FILLER`. A new name for a field goes
in its declaration; a word of another language goes in `languages.py`.
"""

from typing import Literal, NamedTuple

from lrpcc.io.tables import units
from lrpcc.io.tables.units import Units
from lrpcc.problem.declarations import TABLES, Declaration, Kind, declarations_of
from lrpcc.problem.places import Place
from lrpcc.problem.settings import Travel

# Such a word tells the measure, as a unit does, and leaves the unit open.
_MEASURE_WORDS = {"m3": frozenset({"volume", "cube"})}


class TableField(NamedTuple):
    """`names` and `vague` are as in `About`; a vague name of a client's load also needs a unit.

    A "pair" holds two fields in one cell. A "link" ties rows to a place, a day or a list of ids,
    and is no field of an instance.
    """

    kind: Kind | Literal["pair", "link"]
    names: str = ""
    vague: str = ""
    units: Units = {}  # noqa: RUF012
    declared: Declaration | None = None

    @property
    def unit(self) -> str:
        return self.declared.about.unit if self.declared else ""

    @property
    def needs_unit(self) -> bool:
        """Only the unit tells a volume from a weight, or a rate from a sum."""
        return self.unit in ("m3", "pallets", "per km", "per min")

    @property
    def measure_words(self) -> frozenset[str]:
        return _MEASURE_WORDS.get(self.unit, frozenset())

    @property
    def shared_by(self) -> tuple[str, ...]:
        return self.declared.about.shared_by if self.declared else ()

    @property
    def is_extra(self) -> bool:
        """Whether most tables do without it, so that a doubt about its column stops nothing."""
        declared = self.declared
        return bool(declared and not declared.is_usual and declared.name not in Place.model_fields)


def table_field(declared: Declaration) -> TableField:
    about = declared.about
    return TableField(
        declared.kind, about.names, about.vague, units.units_for(about.unit), declared
    )


def names_in(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _declared(table: str) -> dict[str, TableField]:
    return {declared.column: table_field(declared) for declared in TABLES[table]}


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

_LINK = TableField("link")
_OF_A_PLACE = {
    "lat_lon": TableField(
        "pair",
        "lat lon, lat lng, lat long, latitude longitude",
        "coordinates, location, coord, geometry",
    ),
    "lon_lat": TableField("pair", "lon lat, lng lat, long lat, longitude latitude"),
    "place": _LINK,
}
_WINDOW = TableField("pair", "window, tw, slot, opening, open", "", units.TIME)
_WEIGHT = TableField("number", units=units.WEIGHT)

CLIENT_FIELDS = {
    **_declared("clients"),
    **_OF_A_PLACE,
    "window": _WINDOW._replace(names=_WINDOW.names + ", delivery window, delivery slot"),
    "day": _LINK,
    **{f"{kind}_kg": _WEIGHT for kind in CARGO_NAMES},
    **{f"{kind}_pickup_kg": _WEIGHT for kind in CARGO_NAMES},
}
DEPOT_FIELDS = {
    **_declared("depots"),
    **_OF_A_PLACE,
    "window": _WINDOW,
    "day": _LINK,
    "alias": _LINK,
}
VEHICLE_FIELDS = {
    **_declared("vehicles"),
    "window": _WINDOW._replace(names=""),  # known by its cells, as "Shift" may be a duration
    "day": _LINK,
    "alias": _LINK,
}
# A list of the places that orders point to holds what does not change from day to day.
PLACE_FIELDS = {
    name: field
    for name, field in CLIENT_FIELDS.items()
    if field.units not in (units.WEIGHT, units.VOLUME, units.PALLETS)
    and name not in ("day", "stop_of")
}
_ROAD_ENDS = {
    "from": TableField("id", "from, from id, from code, from name, i", "start, id 1, 1"),
    "to": TableField("id", "to, to id, to code, to name, j", "end, id 2, 2"),
}
MATRIX_FIELDS = {
    declared.name: table_field(declared)._replace(declared=None)
    for declared in declarations_of(Travel)
    if declared.about.unit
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
_WINDOWS = {"depots": ("opens_min", "closes_min"), "vehicles": ("starts_min", "ends_min")}
# The columns that hold two fields in one cell, and those two.
PAIRS = {
    table: {
        "lat_lon": ("lat", "lon"),
        "lon_lat": ("lon", "lat"),
        "window": _WINDOWS.get(table, ("earliest_min", "latest_min")),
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
        "range, length, height, width, stops, trips, base, compartment, compartments, penalty, "
        "optional, allowed"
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
