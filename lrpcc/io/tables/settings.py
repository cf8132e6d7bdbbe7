"""The settings sheet: a name and a value in each row."""

from collections.abc import Iterator
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from lrpcc.io.tables import units
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.naming import without_unit
from lrpcc.io.tables.numbers import MarkFinder, mark_finder, marks_shown, usual_marks
from lrpcc.io.tables.sheet import Row, Sheet, cell_at, is_blank
from lrpcc.io.tables.times import Moment
from lrpcc.io.tables.values import is_unset, read_value, refuse_error
from lrpcc.io.tables.vocabulary import FILLER, names_in, table_field
from lrpcc.io.tables.words import CellError, read_label, tidy, words_of
from lrpcc.problem.declarations import SETTING_GROUPS
from lrpcc.problem.errors import suggestion

Address = tuple[str, ...]  # a setting's place among the fields of an instance

DECLARED = {
    one.name: one
    for group in SETTING_GROUPS.values()
    for one in group
    if one.name not in ("distance_km", "time_min")
}
SETTINGS: dict[str, Address] = {
    one.name: tuple(f"{group}.{one.name}".strip(".").split("."))
    for group, declarations in SETTING_GROUPS.items()
    for one in declarations
    if one.name in DECLARED
}
_FIELDS = {name: table_field(declared) for name, declared in DECLARED.items()}
_BY_WORDS = {
    words_of(spelling): name
    for name, address in SETTINGS.items()
    for spelling in (name, ".".join(address))
}
_OTHER_NAMES = {
    name: {tuple(without_unit(other.split(), field)) for other in names_in(field.names)} - {()}
    for name, field in _FIELDS.items()
    if field.names
}
_MOST_ENTRIES = 200  # more than there are settings, so the rest could only add faults
_HEADINGS = {"setting", "settings", "key", "parameter", "field", "name", "option"}


class Setting(NamedTuple):
    value: Any
    place: str


class _SettingCell(NamedTuple):
    key: object
    cell: object
    place: str
    beside: object = ""


def holds_settings(sheet: Sheet) -> bool:
    names = {setting_named(cell) for row in sheet.rows[:40] for cell in row[:30]}
    return bool(names - {None, "name", "speed_kmh", "departure", "break_min", "break_after_min"})


def read_constant(name: str, value: object) -> object:
    """A setting that a mapping gives. Raises `CellError`."""
    return _value(name, _SettingCell(name, value, ""), lambda: ".", None)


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
    words = [w for w in units.with_units_joined(words_of(key)) if w not in units.CURRENCIES]
    plain = [word for word in words if word not in FILLER]
    others = (n for n in _OTHER_NAMES if tuple(without_unit(plain, _FIELDS[n])) in _OTHER_NAMES[n])
    return _BY_WORDS.get(tuple(words)) or next(others, None)


def unit_of_setting(name: str, key: object) -> units.Unit | None:
    return _FIELDS[name].units.get(units.with_units_joined(words_of(key))[-1])


def _entries(sheet: Sheet) -> list[_SettingCell]:
    """The pairs of name and value, whether they run across the sheet or down it."""
    rows = {n: row for n, row in enumerate(sheet.rows) if not all(map(is_blank, row))}
    for number, below in pairwise(rows):
        if sum(bool(setting_named(cell)) for cell in rows[number][:100]) > 1:
            pairs = enumerate(zip_longest(rows[number], rows[below], fillvalue=""))
            return [
                _SettingCell(key, cell, sheet.at(below, column, tidy(key)))
                for column, (key, cell) in pairs
                if not is_blank(key)
            ]
    return list(_entries_down(sheet, rows))


def _entries_down(sheet: Sheet, rows: dict[int, Row]) -> Iterator[_SettingCell]:
    first, names, values = _heading(rows)
    for number, row in rows.items():
        key, cell = cell_at(row, names), cell_at(row, values)
        if number >= first and (not is_blank(cell) or _looks_run_together(key)):
            yield _SettingCell(
                key, cell, sheet.at(number, values, tidy(key)), cell_at(row, values + 1)
            )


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
        words[:at] in _BY_WORDS or (words[at].isdecimal() and setting_named(" ".join(words[:at])))
        for at in range(1, len(words))
    )


def _value(name: str, entry: _SettingCell, mark: MarkFinder, separator: str | None) -> object:
    refuse_error(entry.cell)
    if is_blank(entry.cell):
        return None
    field = _FIELDS[name]
    if field.kind == "name":
        return read_label(entry.cell, guarded=separator is not None)
    if field.kind != "choice" and is_unset(entry.cell, field):  # "none" is a choice
        return None
    if separator == "," and tidy(entry.cell).isdigit() and tidy(entry.beside).isdigit():
        raise CellError("a comma splits the number in two cells; write it with a decimal point")
    unit = unit_of_setting(name, entry.key) or units.unit_called(tidy(entry.beside), field.units)
    value = read_value(entry.cell, name, field, mark, unit)
    return value.minutes if isinstance(value, Moment) else value
