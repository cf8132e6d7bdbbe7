"""The settings sheet: a name and a value in each row."""

from collections.abc import Iterator
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from pydantic import BaseModel

from lrpcc.io.tables import units
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.numbers import MarkFinder, mark_finder, marks_shown, read_number, usual_marks
from lrpcc.io.tables.sheet import Row, Sheet, cell_at, is_blank
from lrpcc.io.tables.values import refuse_error
from lrpcc.io.tables.words import CellError, is_nothing, read_label, tidy, words_of
from lrpcc.problem.errors import suggestion
from lrpcc.problem.instance import Parameters, RoadMap

Address = tuple[str, ...]  # a setting's place among the fields of an instance


def _addresses(record: BaseModel, prefix: Address) -> Iterator[Address]:
    for name, value in record:
        if isinstance(value, BaseModel):
            yield from _addresses(value, (*prefix, name))
        else:
            yield (*prefix, name)


SETTINGS: dict[str, Address] = {
    "name": ("name",),
    "mixing": ("rules", "mixing"),
    "departure": ("rules", "departure"),
    "speed_kmh": ("travel", "speed_kmh"),
    "detour_factor": ("travel", "detour_factor"),
    **{".".join(path[1:]): path for path in _addresses(Parameters(), ("parameters",))},
    **{f"road_map.{name}": ("road_map", name) for name in RoadMap.model_fields},
}
_BY_WORDS = {
    words_of(spelling): name
    for name, address in SETTINGS.items()
    for spelling in (name, ".".join(address))
} | {
    (*kind.split(), "speed", *unit): "speed_kmh"
    for kind in ("", "average", "avg", "vehicle")
    for unit in ((), ("kmh",), ("mph",))
}
_RULES = {
    words_of(rule): rule for rule in ("general+chilled", "none", "just_in_time", "opening")
} | {("general", "and", "chilled"): "general+chilled"}
_MOST_ENTRIES = 200  # more than there are settings, so the rest could only add faults
_HEADINGS = {"setting", "settings", "key", "parameter", "field", "name", "option"}


class Setting(NamedTuple):
    value: Any
    place: str


class _Entry(NamedTuple):
    key: object
    cell: object
    place: str
    beside: object = ""


def holds_settings(sheet: Sheet) -> bool:
    names = {setting_named(cell) for row in sheet.rows[:40] for cell in row[:30]}
    return bool(names - {None, "name", "speed_kmh", "departure"})


def read_constant(name: str, value: object) -> object:
    """A setting that a mapping gives. Raises `CellError`."""
    return _value(name, _Entry(name, value, ""), lambda: ".", None)


def read_settings(sheet: Sheet, findings: Findings) -> dict[Address, Setting]:
    entries = _entries(sheet)
    cells = [entry.cell for entry in entries]
    mark = mark_finder(lambda: marks_shown(cells), lambda: usual_marks(sheet.separator, cells))
    settings: dict[Address, Setting] = {}
    for entry in entries[:_MOST_ENTRIES]:
        try:
            name = setting_named(entry.key)
            if name is None:
                hint = suggestion(tidy(entry.key)[:60], SETTINGS)
                raise CellError(f"unknown setting{hint or '; a template lists them all'}")
            if SETTINGS[name] in settings:
                raise CellError("is set twice")
            if (value := _value(name, entry, mark, sheet.separator)) is not None:
                settings[SETTINGS[name]] = Setting(value, entry.place)
        except CellError as error:
            findings.faults.append(f"{entry.place}: {error}")
    return settings


def setting_named(key: object) -> str | None:
    words = units.with_units_joined(words_of(key))
    return _BY_WORDS.get(tuple(word for word in words if word not in units.CURRENCIES))


def _entries(sheet: Sheet) -> list[_Entry]:
    """The pairs of name and value, whether they run across the sheet or down it."""
    rows = {n: row for n, row in enumerate(sheet.rows) if not all(map(is_blank, row))}
    for number, below in pairwise(rows):
        if sum(bool(setting_named(cell)) for cell in rows[number][:100]) > 1:
            pairs = enumerate(zip_longest(rows[number], rows[below], fillvalue=""))
            return [
                _Entry(key, cell, sheet.at(below, column, tidy(key)))
                for column, (key, cell) in pairs
                if not is_blank(key)
            ]
    return list(_entries_down(sheet, rows))


def _entries_down(sheet: Sheet, rows: dict[int, Row]) -> Iterator[_Entry]:
    first, names, values = _heading(rows)
    for number, row in rows.items():
        key, cell = cell_at(row, names), cell_at(row, values)
        if number >= first and (not is_blank(cell) or _looks_run_together(key)):
            yield _Entry(key, cell, sheet.at(number, values, tidy(key)), cell_at(row, values + 1))


def _heading(rows: dict[int, Row]) -> tuple[int, int, int]:
    """The first row of settings, and the columns of their names and of their values."""
    for number, row in rows.items():
        titles = [" ".join(words_of(cell)) for cell in row[:100]]
        names = [column for column, title in enumerate(titles) if title in _HEADINGS]
        if names and "value" in titles:
            return number + 1, names[0], titles.index("value")
        if names := [column for column, cell in enumerate(row[:100]) if setting_named(cell)]:
            return 0, names[0], names[0] + 1
    return 0, 0, 1


def _looks_run_together(key: object) -> bool:
    """As in "fuel_price = 2" typed into one cell, which is no title to pass over."""
    words = words_of(key)
    return not setting_named(key) and any(
        words[:length] in _BY_WORDS for length in range(1, len(words))
    )


def _value(name: str, entry: _Entry, mark: MarkFinder, separator: str | None) -> object:
    refuse_error(entry.cell)
    if is_blank(entry.cell):
        return None
    if name in ("name", "road_map.file"):
        return read_label(entry.cell, guarded=separator is not None)
    if SETTINGS[name][0] == "rules":
        return _RULES.get(words_of(entry.cell), tidy(entry.cell))
    if is_nothing(entry.cell):
        return None
    if separator == "," and tidy(entry.cell).isdigit() and tidy(entry.beside).isdigit():
        raise CellError("a comma splits the number in two cells; write it with a decimal point")
    known = units.SPEED if name == "speed_kmh" else {}
    unit = known.get(words_of(entry.key)[-1]) or units.unit_called(tidy(entry.beside), known)
    return read_number(entry.cell, mark, known, unit)
