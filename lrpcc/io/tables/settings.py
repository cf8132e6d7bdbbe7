"""The settings sheet: a name and a value in each row."""

from collections.abc import Iterator
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from pydantic import BaseModel

from lrpcc.io.tables import units
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.numbers import MarkFinder, mark_finder, marks_shown, read_number, usual_marks
from lrpcc.io.tables.sheet import Sheet, cell_at, is_blank
from lrpcc.io.tables.values import refuse_error
from lrpcc.io.tables.words import CellError, is_nothing, read_label, tidy, words_of
from lrpcc.problem.errors import suggestion
from lrpcc.problem.instance import Parameters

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
}
_BY_WORDS = {
    words_of(spelling): name
    for name, address in SETTINGS.items()
    for spelling in (name, ".".join(address))
} | {("speed",): "speed_kmh", ("speed", "mph"): "speed_kmh"}
_RULES = {
    words_of(rule): rule for rule in ("general+chilled", "none", "just_in_time", "opening")
} | {("general", "and", "chilled"): "general+chilled"}
_HEADINGS = {"setting", "settings", "key", "parameter", "field", "name", "option"}


class Setting(NamedTuple):
    value: Any
    place: str


class _Entry(NamedTuple):
    key: object
    cell: object
    place: str


def read_settings(sheet: Sheet, findings: Findings) -> dict[Address, Setting]:
    entries = _entries(sheet)
    cells = [entry.cell for entry in entries]
    mark = mark_finder(lambda: marks_shown(cells), lambda: usual_marks(sheet.separator, cells))
    settings: dict[Address, Setting] = {}
    for entry in entries:
        try:
            name = _name(entry.key)
            if name is None:
                hint = suggestion(tidy(entry.key)[:60], SETTINGS)
                raise CellError(f"unknown setting{hint or '; a template lists them all'}")
            if SETTINGS[name] in settings:
                raise CellError("is set twice")
            if (value := _value(name, entry, mark, sheet)) is not None:
                settings[SETTINGS[name]] = Setting(value, entry.place)
        except CellError as error:
            findings.faults.append(f"{entry.place}: {error}")
    return settings


def _name(key: object) -> str | None:
    words = units.with_units_joined(words_of(key))
    return _BY_WORDS.get(tuple(word for word in words if word not in units.CURRENCIES))


def _entries(sheet: Sheet) -> list[_Entry]:
    """The pairs below any title and heading, whether they run down the sheet or across it."""
    rows = {n: row for n, row in enumerate(sheet.rows[:1000]) if not all(map(is_blank, row))}
    for number, below in pairwise(rows):
        if sum(bool(_name(cell)) for cell in rows[number][:100]) > 1:
            return [
                _Entry(key, cell, sheet.at(below, column, tidy(key)))
                for column, (key, cell) in enumerate(
                    zip_longest(rows[number], rows[below], fillvalue="")
                )
                if not is_blank(key)
            ]
    entries: list[_Entry] = []
    for number, row in rows.items():
        left = next(column for column, cell in enumerate(row) if not is_blank(cell))
        key, cell = row[left], cell_at(row, left + 1)
        if " ".join(words_of(key)) in _HEADINGS and words_of(cell) in (("value",), ("values",)):
            if not any(_name(entry.key) for entry in entries):
                entries.clear()
        elif not all(map(is_blank, row[left + 1 :])) or _looks_run_together(key):
            entries.append(_Entry(key, cell, sheet.at(number, left + 1, tidy(key))))
    return entries


def _looks_run_together(key: object) -> bool:
    """As in "fuel_price = 2" typed into one cell, which is no title to pass over."""
    words = words_of(key)
    return not _name(key) and any(words[:length] in _BY_WORDS for length in range(1, len(words)))


def _value(name: str, entry: _Entry, mark: MarkFinder, sheet: Sheet) -> object:
    refuse_error(entry.cell)
    if is_blank(entry.cell):
        return None
    if name == "name":
        return read_label(entry.cell, guarded=sheet.separator is not None)
    if SETTINGS[name][0] == "rules":
        return _RULES.get(words_of(entry.cell), tidy(entry.cell))
    if is_nothing(entry.cell):
        return None
    known = units.SPEED if name == "speed_kmh" else {}
    return read_number(entry.cell, mark, known, known.get(words_of(entry.key)[-1]))
