"""Which part of an instance a sheet holds, by its name and by its headers."""

from collections.abc import Collection
from difflib import get_close_matches
from enum import IntEnum
from functools import cached_property

from lrpcc.io.tables.gathering import part_named
from lrpcc.io.tables.guessing.evidence import bears_out
from lrpcc.io.tables.guessing.layouts import is_square, listed_matrices
from lrpcc.io.tables.guessing.loose import header_words, loose_fields, word_set
from lrpcc.io.tables.mapping import Part
from lrpcc.io.tables.naming import Rank, is_weight, meanings_of
from lrpcc.io.tables.settings import holds_settings
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.vocabulary import MATRIX_FIELDS, SHEET_NAMES, names_in
from lrpcc.io.tables.words import folded, words_of

_PARTS_BY_NAME = {name: part for part, names in SHEET_NAMES.items() for name in names_in(names)}
_PARTS_BY_NAME |= {"km": "distance_km", "metres": "distance_km", "minutes": "time_min"}
_SET_ASIDE = word_set("old backup bak copy example sample template readme me instructions result")


class Sureness(IntEnum):
    OWN_NAME = 0
    KNOWN_NAME = 1
    NAME_AND_CELLS = 2
    CELLS = 3


def parts_mentioned(name: str) -> list[str]:
    """By any word of the name, even a misspelt one."""
    words = dict.fromkeys((*words_of(name), *header_words(name)))
    close = (get_close_matches(word, _PARTS_BY_NAME, 1, 0.8) for word in words)
    return [_PARTS_BY_NAME[matches[0]] for matches in close if matches]


class Candidate:
    """A sheet. `title` is its name or its file's; `weights` are headers that the user calls so."""

    def __init__(self, sheet: Sheet, title: str, shown: str, weights: Collection[str]) -> None:
        self.sheet, self.title, self.shown, self.weights = sheet, title, shown, weights
        self._tables: dict[str, InputTable] = {}

    def _table(self, name: str) -> InputTable:
        if name not in self._tables:
            self._tables[name] = InputTable(self.sheet, name, Part(), self.weights)
        return self._tables[name]

    def _fields(self, name: str) -> set[str]:
        titles = self._table(name).titles
        strict = {meaning.field for title in titles for meaning in meanings_of(title, name)[:1]}
        return strict | {field for title in titles for field in loose_fields(title, name)}

    @cached_property
    def has_weights(self) -> bool:
        chosen = not set(self.weights).isdisjoint(map(folded, self._table("clients").titles))
        return chosen or any(is_weight("clients", field) for field in self._fields("clients"))

    @cached_property
    def has_coordinates(self) -> bool:
        fields = self._fields("clients")
        return fields >= {"lat", "lon"} or fields >= {"x", "y"} or self._has_pairs()

    @property
    def is_table(self) -> bool:
        table = self._table("clients")
        return bool(table.body) and len(table.titles) > 1 and self._may_count()

    def _may_count(self) -> bool:
        return _SET_ASIDE.isdisjoint(words_of(self.title))

    def _has_pairs(self) -> bool:
        table = self._table("clients")
        return any(
            "lat_lon" in (meaning.field for meaning in meanings_of(title, "clients"))
            and bears_out(table, at, "lat_lon", Rank.VAGUE)
            for at, title in enumerate(table.titles)
        )

    def _mentions(self, *nouns: str) -> bool:
        return any(set(nouns) & set(header_words(title)) for title in self._table("clients").titles)

    @cached_property
    def matrices(self) -> list[str]:
        """Those that it holds as a list, or may be as a square."""
        listed = [] if self.has_weights else listed_matrices(self.sheet)
        is_table = len(self._fields("clients")) > 1
        return listed or list(MATRIX_FIELDS) * (not is_table and is_square(self.sheet))

    @cached_property
    def claim(self) -> tuple[str | None, Sureness]:
        """Clients with no weights are "places", until it is known whether orders point to them."""
        if part := part_named(self.title):
            is_own = words_of(self.title) == words_of(part)
            if part in ("clients", "places"):
                part = "clients" if self.has_weights else "places"
            return part, Sureness.OWN_NAME if is_own else Sureness.KNOWN_NAME
        if self._may_count():
            if part := self._suited(parts_mentioned(self.title)):
                return part, Sureness.NAME_AND_CELLS
            return self._shown_by_cells(), Sureness.CELLS
        return None, Sureness.CELLS

    def _suited(self, mentioned: list[str]) -> str | None:
        are_clients = "clients" in mentioned or "places" in mentioned
        suits = {
            **{name: name in mentioned and name in self.matrices for name in MATRIX_FIELDS},
            "settings": "settings" in mentioned and holds_settings(self.sheet),
            "vehicles": "vehicles" in mentioned and "payload_kg" in self._fields("vehicles"),
            "clients": are_clients and self.has_weights,
            "depots": "depots" in mentioned and self._has_places("depots"),
            "places": are_clients and self._has_places("places"),
        }
        return next((part for part in suits if suits[part]), None)

    def _has_places(self, name: str) -> bool:
        return self.has_coordinates or "id" in self._fields(name)

    def _shown_by_cells(self) -> str | None:
        if self.matrices:
            return self.matrices[0]
        if self._mentions("route") and self._mentions("stop") and self._mentions("depot"):
            return None  # an exported plan
        vehicles, depots = self._fields("vehicles"), self._fields("depots")
        is_fleet = self._mentions("vehicle", "truck", "plate", "payload") or "count" in vehicles
        if "payload_kg" in vehicles and is_fleet and not self.has_coordinates:
            return "vehicles"
        if self.has_weights:
            return "clients"
        is_depot = self._mentions("depot", "warehouse", "hub", "dc") or "fee" in depots
        if self._has_places("depots") and (is_depot or {"capacity_kg", "lat"} <= depots):
            return "depots"
        if self.has_coordinates:
            return "places"
        if "payload_kg" in vehicles and "id" in vehicles:
            return "vehicles"
        return "settings" if holds_settings(self.sheet) else None


def surest(claims: list[Candidate]) -> list[Candidate]:
    """Of equals, a sheet that can be seen comes before a hidden one."""
    least = min(((one.claim[1], one.sheet.hidden) for one in claims), default=None)
    return [one for one in claims if (one.claim[1], one.sheet.hidden) == least]
