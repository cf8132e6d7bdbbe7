"""Which field a header names, and in what unit."""

import re
from collections.abc import Collection, Iterable
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from lrpcc.io.tables.languages import in_english
from lrpcc.io.tables.units import CURRENCIES, TIME, WEIGHT, Unit, unit_called, with_units_joined
from lrpcc.io.tables.vocabulary import (
    CARGO_FILLER,
    CARGO_NAMES,
    FIELDS,
    FILLER,
    ROW_NOUNS,
    TableField,
    names_in,
)
from lrpcc.io.tables.words import folded, words_of
from lrpcc.problem.errors import suggestion


class Rank(IntEnum):
    """How surely a header means a field; the least is the surest."""

    OURS = 1
    KNOWN = 2
    NOUN = 3  # "Customer" alone
    VAGUE = 4
    LOOSE = 5  # a name of ours among other words


class Meaning(NamedTuple):
    field: str
    rank: Rank
    unit: Unit | None = None


CARGO_BY_NAME = {name: kind for kind, names in CARGO_NAMES.items() for name in names_in(names)}
_PLACES = frozenset({"location", "node", "site", "stop", "place", "point"})
_RATE = re.compile(rf"([$€£¥₹]|{'|'.join(CURRENCIES)})\.? ?(/|per ) ?\w+", re.IGNORECASE)
_BRACKETED = re.compile(r"(.*\S)\s*[(\[（]([^()\[\]]*)[)\]）]")


def cargo_named(cell: object) -> str | None:
    return CARGO_BY_NAME.get(" ".join(word for word in words_of(cell) if word not in CARGO_FILLER))


def split_bracket(header: str) -> tuple[str, str]:
    """A header less the bracket at its end, and what that holds."""
    found = _BRACKETED.fullmatch(header[:200])
    return (found[1], found[2]) if found else (header, "")


def unit_named(header: str, table: str, field: str) -> Unit | None:
    """The unit of this field under this header."""
    for meaning in meanings_of(header, table):
        if meaning.field == field:
            return meaning.unit
    return _last_unit(in_english(words_of(header)), table, field)


def _last_unit(words: tuple[str, ...], table: str, field: str) -> Unit | None:
    known, joined = FIELDS[table][field].units, with_units_joined(words)
    if FIELDS[table][field].kind in ("time", "pair"):
        # In "opening hour" and "min time" these are no units.
        joined = [word for word in joined if word not in ("hour", "hours", "horas", "heures")]
        joined = joined[joined[:1] == ["min"] :]
    return next((known[word] for word in reversed(joined) if word in known), None)


@lru_cache(maxsize=4096)
def meanings_of(header: str, table: str) -> tuple[Meaning, ...]:
    """The fields that the header may name, the likeliest first."""
    words = ("cost",) * bool(_RATE.fullmatch(header)) + words_of(header)  # as in "€/km"
    if not any(map(str.isalpha, "".join(words))):
        return ()
    found = _as_spelt(header, words, table) or _as_spelt("", in_english(words), table)
    body, bracket = split_bracket(header)
    if found or not bracket:
        return found
    # A unit in brackets overrides one in the name, as in "delivery_kg (t)".
    if (inner := meanings_of(bracket, table)) and inner[0].field in ("lat_lon", "lon_lat"):
        return inner  # as in "Position (lon, lat)"
    others = []
    for meaning in meanings_of(body, table):
        entry = FIELDS[table][meaning.field]
        if unit := unit_called(bracket, entry.units):
            others.append(meaning._replace(unit=unit))
        elif entry.kind == "money" and re.fullmatch(r"[A-Z]{3}|\w?\W+", bracket):
            others.append(meaning)
    return tuple(others)


def _as_spelt(header: str, words: tuple[str, ...], table: str) -> tuple[Meaning, ...]:
    """Only `ready_min` itself is that field: "Ready (min)" starts a window, as "Ready" does."""
    found, field = _meanings(words, table), _own_names(table).get(words)
    is_another = bool(found) and found[0].rank == Rank.KNOWN and found[0].field != field
    if field is None or (is_another and FIELDS[table][field].is_extra and folded(header) != field):
        return found
    return (Meaning(field, Rank.OURS, _last_unit(words, table, field)),)


def _meanings(words: tuple[str, ...], table: str) -> tuple[Meaning, ...]:
    nouns = ROW_NOUNS[table].split()
    rest = [word for word in with_units_joined(words) if word not in FILLER | CURRENCIES]
    rest = rest[:-1] if words[-2:] == ("per", "day") else rest
    if table in ("clients", "places") and words[:2] in (("stop", "time"), ("stop", "duration")):
        rest = ["service", *rest[1:]]
    if len(words) == 1 and words[0] in nouns and words[0] != "location":
        return tuple(
            Meaning(field, Rank.NOUN) for field in ("id", "name") if field in FIELDS[table]
        )
    if len(rest) == 2 and rest[0] in nouns and rest[1] in ("no", "nr", "number", "num", "ref"):
        return (Meaning("id", Rank.KNOWN),) if "id" in FIELDS[table] else ()
    rest = rest or ["duration"] * (table == "time_min" and "time" in words)
    rest = [word for word in rest if word not in nouns or rest == ["location"]]
    if table == "vehicles":  # as in "Freezer compartment"
        rest = [CARGO_BY_NAME.get(word, word) for word in rest]
    found = [_as_field(rest, table, field) for field in FIELDS[table]]
    found.append(_weight_of_one_kind(rest) if table == "clients" else None)
    fitting = (meaning for meaning in found if meaning and _suits(meaning, words, table))
    return tuple(sorted(fitting, key=lambda meaning: meaning.rank))


@cache
def _own_names(table: str) -> dict[tuple[str, ...], str]:
    return {words_of(name): name for name, field in FIELDS[table].items() if field.kind != "link"}


def _suits(meaning: Meaning, words: tuple[str, ...], table: str) -> bool:
    """Words that were dropped as filler or as a unit may still rule a field out."""
    if is_weight(table, meaning.field):
        needs_unit = table == "clients" and meaning.rank == Rank.VAGUE and "weight" not in words
        return {"time", "times"}.isdisjoint(words) and bool(meaning.unit or not needs_unit)
    if meaning.rank == Rank.VAGUE and FIELDS[table][meaning.field].kind == "time":
        return _PLACES.isdisjoint(words) or "time" in words  # "To node" ends no window
    return True


def _as_field(words: list[str], table: str, field: str) -> Meaning | None:
    entry = FIELDS[table][field]
    known = entry.units
    named = {known[word] for word in words if word in known}
    if len(named) > 1:
        named -= {TIME["min"]} if TIME["hhmm"] in named else set()
    # Beside "e", a lone "l" ends a window.
    has_unit = words != ["l"] and bool(named or entry.measure_words.intersection(words))
    if len(named) > 1 or (entry.needs_unit and not has_unit):
        return None
    others, unit = without_unit(words, entry), next(iter(named), None)
    name = "".join(others)
    if field == "window" and name in ("open", "opening"):  # "Opening hours" names no unit
        return Meaning(field, Rank.KNOWN) if "hours" in words else None
    if name in ("open", "opening") and "hours" in words:
        return None
    ranks = _ranks(table, field, has_unit)
    rank = ranks.get(name) or ranks.get(" ".join(sorted(others)))
    return None if rank is None else Meaning(field, rank, unit)


def without_unit(words: Iterable[str], field: TableField) -> list[str]:
    return [word for word in words if word not in field.units and word not in field.measure_words]


@cache
def _ranks(table: str, field: str, has_unit: bool) -> dict[str, Rank]:
    """Names are compared without their spaces, so that "pick up" and "PICKUP" are one, and
    with their words in any order. A vague name of a list needs the listed table to bear it out."""
    entry, ranks = FIELDS[table][field], {}
    vague = "" if entry.kind == "ids" else entry.vague
    for names, rank in ((vague, Rank.VAGUE), (entry.names, Rank.KNOWN)):
        for name in names_in(names):
            spelt = [word for word in name.split() if word not in FILLER]
            if (words := without_unit(spelt, entry)) == spelt or has_unit:
                ranks["".join(words)] = rank
                if field not in ("lat_lon", "lon_lat"):  # there the order is the meaning
                    ranks[" ".join(sorted(words))] = rank
    return ranks


def _weight_of_one_kind(words: list[str]) -> Meaning | None:
    """As in "Frozen (kg)" and "Returns chilled"."""
    kinds = {CARGO_BY_NAME[word] for word in words if word in CARGO_BY_NAME}
    if len(kinds) != 1:
        return None
    kind = kinds.pop()
    rest = [word for word in words if word not in CARGO_BY_NAME and word not in CARGO_FILLER]
    if pickup := _as_field(rest, "clients", "pickup_kg"):
        return Meaning(f"{kind}_pickup_kg", Rank.KNOWN, pickup.unit)
    if delivery := _as_field(rest or ["weight"], "clients", "delivery_kg"):
        return Meaning(f"{kind}_kg", Rank.KNOWN, delivery.unit)
    return None


def field_suggestion(word: str, known: Collection[str]) -> str:
    """For the start of several names, such as "delivery", the first is the usual one."""
    begun = [name for name in known if name.startswith(f"{word}_")]
    return suggestion(word, begun[:1]) or suggestion(word, known)


def is_weight(table: str, field: str) -> bool:
    return FIELDS[table][field].units is WEIGHT
