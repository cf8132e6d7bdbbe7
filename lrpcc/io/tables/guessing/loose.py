"""Headers that hold a name of ours among other words, such as CUSTOMER_DROP_SERVICE_TIME_MIN."""

from functools import cache, lru_cache

from lrpcc.io.tables.languages import in_english
from lrpcc.io.tables.naming import is_weight, split_bracket, unit_named, without_unit
from lrpcc.io.tables.units import (
    CURRENCIES,
    DISTANCE,
    PALLETS,
    TIME,
    VOLUME,
    WEIGHT,
    unit_called,
    with_units_joined,
)
from lrpcc.io.tables.vocabulary import CARGO_NAMES, FIELDS, FILLER, ROW_NOUNS, names_in
from lrpcc.io.tables.words import words_of


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


STARTS = word_set("from start begin open opens opening earliest early first ready after lower lb")
ENDS = word_set("to end until till close closes closing latest late last due before upper ub")
PLACE_WORDS = word_set("location node place site address point matrix to")
TIME_WORDS = word_set("time times window tw slot hour hours hrs min mins minutes arrival")
# Words that make a column something else: a record of the past, a second one, a label.
NOT_A_RULE = word_set(
    "actual real previous prev old created updated modified avg average mean std eta etd "
    "2 3 4 second 2nd alt break lunch id code name no level status flag rank score ratio percent "
    "month monthly year yearly annual week weekly weekend saturday sunday sat sun penalty lead"
)
_OTHER_MEASURES = word_set(
    "volume cube cases case boxes box crates cartons pieces pcs units unit items item "
    "ft m2 kwh fuel tank battery each"
)
_RULED_OUT_BY = {
    "angle": word_set("depot warehouse hub dc driver vehicle"),
    "time": word_set("pickup pick departure depart order driver loading"),
    "duration": STARTS
    | ENDS
    | word_set("travel driving drive waiting wait window loading departure"),
    "money": word_set("variable toll fuel late"),
}
_ALLOWED = {
    "time_min": word_set("travel driving drive avg average mean"),
    "service_min": word_set("avg average mean"),
    "cost_per_km": word_set("unit variable"),
}
_NOT_A_LOAD = word_set(
    "max min limit tare empty curb kerb vehicle truck capacity time pickup pick return returned "
    "returns collected volumetric chargeable"
) | frozenset(CARGO_NAMES)
_OF_A_LOAD = word_set("max storage load loading rated carrying handling gross net usable total")
_AMOUNTS = word_set("quantity qty order ordered amount")
_OF_A_MEASURE = _AMOUNTS | word_set("gross usable loading shipment goods cargo box body count")
_MOST_OTHER_WORDS = 3


def header_words(header: str) -> tuple[str, ...]:
    return in_english(words_of(header))


@lru_cache(maxsize=4096)
def loose_fields(header: str, table: str) -> tuple[str, ...]:
    """The fields whose longest name the header holds."""
    words = frozenset(with_units_joined(header_words(header)))
    lengths = {field: _longest_name(header, words, table, field) for field in FIELDS[table]}
    longest = max(lengths.values())
    return tuple(field for field, length in lengths.items() if length == longest > 0)


@cache
def _names(table: str, field: str) -> list[frozenset[str]]:
    entry = FIELDS[table][field]
    is_matched = entry.kind not in ("id", "ids", "name", "count", "link")
    names = names_in(entry.names) * (is_matched and field not in ("lat_lon", "lon_lat"))
    if entry.units in (VOLUME, PALLETS):
        return [frozenset(without_unit(name.split(), entry)) for name in names]
    # A unit alone is too little to go by among other words, and so is one word of a rare field.
    is_rare = entry.is_extra and not is_weight(table, field)
    names = [name for name in names if name not in entry.units]
    names = [name for name in names if len(word_set(name) - FILLER) > is_rare]
    if field == "time_min":
        return [word_set("time"), *map(word_set, names)]
    vague = [name for name in names_in(entry.vague) if name in STARTS | ENDS | _AMOUNTS]
    return [word_set(name) - FILLER for name in names + vague * (not entry.is_extra)]


def _longest_name(header: str, words: frozenset[str], table: str, field: str) -> int:
    held = [name for name in _names(table, field) if name <= words]
    if not held:
        return 0
    entry, name = FIELDS[table][field], max(held, key=len)
    others = words - name - FILLER - CURRENCIES - word_set(ROW_NOUNS[table]) - entry.units.keys()
    unit, bracket = unit_named(header, table, field), split_bracket(header)[1]
    if entry.units in (VOLUME, PALLETS):
        is_measure = bool(unit or entry.measure_words & words) and words != {"l"}
        return (len(name) + 1) * (is_measure and others - entry.measure_words <= _OF_A_MEASURE)
    ruled_out = (
        NOT_A_RULE
        | _OTHER_MEASURES
        | {*WEIGHT, *DISTANCE, *TIME, *VOLUME, *PALLETS} - {"m", "t", "s", "h"}
    )
    ruled_out |= _RULED_OUT_BY.get("angle" if field in ("x", "y") else entry.kind, frozenset())
    ruled_out -= _ALLOWED.get(field, frozenset())
    if len(others) > _MOST_OTHER_WORDS or not others.isdisjoint(ruled_out):
        return 0
    if is_weight(table, field):
        fits = bool(unit or "weight" in words or (others <= _OF_A_LOAD and not name <= _AMOUNTS))
        fits &= field == "delivery_kg" or not name <= _AMOUNTS
        fits &= not bracket or bool(unit_called(bracket, WEIGHT)) or bracket.lower() in _OF_A_LOAD
        fits &= "time" not in words and (field != "delivery_kg" or others.isdisjoint(_NOT_A_LOAD))
    elif entry.kind in ("time", "duration"):
        fits = bool(unit) or not words.isdisjoint(TIME_WORDS | {"duration"})
        fits |= entry.kind == "time" and name <= word_set("earliest latest deadline")
    elif field == "window":
        fits = others.isdisjoint(STARTS | ENDS)
    else:
        fits = bool(unit) or not entry.needs_unit
    return len(name) * fits + (fits and entry.needs_unit)
