"""One cell as the value of one field."""

import re
from collections.abc import Sequence
from contextlib import suppress

from lrpcc.io.tables.naming import cargo_named
from lrpcc.io.tables.numbers import MarkFinder, read_angle, read_number
from lrpcc.io.tables.times import read_duration, read_moment, split_window
from lrpcc.io.tables.units import Unit
from lrpcc.io.tables.vocabulary import CARGO_NAMES, TableField, names_in
from lrpcc.io.tables.words import (
    CellError,
    folded,
    is_nothing,
    is_spreadsheet_error,
    tidy,
    words_of,
)
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.errors import suggestion

TEXT_KINDS = ("id", "ids", "name", "link")

_NO_LIMIT = {"unlimited", "no limit", "never", "any", "anytime", "any time", "all day", "∞"}
_CELSIUS = re.compile(r"([-+]?\d{1,2})(?: ?(?:-|–|to|\.\.) ?([-+]?\d{1,2}))? ?°? ?c")
_POINT = re.compile(r"point ?\( ?(\S+) (\S+?) ?\)")  # of a GIS, with the longitude first
_KEPT_BETWEEN = {"frozen": (-40, -10), "chilled": (-2, 10), "general": (15, 30)}
_TRANSLATE = "; `lrpcc import` asks what each word means"
_FLAGS = {
    **dict.fromkeys(
        ["true", "yes", "y", "x", "1", "ja", "wahr", "oui", "vrai", "si", "sí", "✓", "✔"], True
    ),
    **dict.fromkeys(["false", "no", "n", "0", "nein", "falsch", "non", "faux"], False),
}


def refuse_error(cell: object) -> None:
    if cell == "#UNCOMPUTED!":
        raise CellError(
            "holds a formula with no stored result; open the workbook, recalculate it and save it"
        )
    if is_spreadsheet_error(cell):
        raise CellError(f"holds the spreadsheet error {tidy(cell)}")


def is_unset(cell: object, field: TableField) -> bool:
    """Whether the cell leaves the field at its default."""
    if field.kind == "ids":
        return is_nothing(cell) or folded(cell) in _NO_LIMIT - {"never"} | {"all", "*"}
    is_window = field.kind == "pair" and bool(field.units)
    may_be_open = is_window or field.kind == "time" or (field.declared and field.declared.is_limit)
    return is_nothing(cell) or bool(may_be_open and folded(cell) in _NO_LIMIT)


def read_value(
    cell: object, name: str, field: TableField, mark: MarkFinder, unit: Unit | None
) -> object:
    """The value of any field but a label. A time of day is a `Moment`."""
    match field.kind:
        case "angle":
            return read_angle(cell, "ns" if name == "lat" else "ew")
        case "time":
            return read_moment(cell, mark, unit)
        case "duration":
            return read_duration(cell, mark, unit)
        case "flag":
            return read_flag(cell)
        case "cargo":
            return _cargo(cell)
        case "cargoes":
            return _cargoes(cell)
        case "choice" if field.declared:
            return _choice(cell, field.declared.choices)
    return read_number(cell, mark, field.units, unit)


def could_hold(cells: Sequence[object], name: str, field: TableField) -> bool:
    """Whether any of a column's first cells reads as this field."""
    for cell in [cell for cell in cells[:200] if not is_nothing(cell)]:
        with suppress(CellError):
            if name in ("lat_lon", "lon_lat"):
                read_angle(split_coordinates(cell)[0], "ns")
            elif name == "window":
                read_moment(split_window(cell)[0], lambda: ".", None)
            elif field.kind not in TEXT_KINDS:
                read_value(cell, name, field, lambda: ".", None)
            return True
    return False


def split_coordinates(cell: object) -> tuple[str, str]:
    if point := _POINT.fullmatch(folded(cell)):
        return point[2], point[1]
    text = tidy(cell).strip("()[]")
    for separator in (";", ", ", ",", None):
        if len(parts := text.split(separator)) == 2:
            return parts[0], parts[1]
    raise CellError(f"must be a latitude and a longitude, as in 48.17, 11.55; found '{text:.60}'")


def read_flag(cell: object) -> bool:
    if (word := folded(cell).rstrip(".")) not in _FLAGS:
        raise CellError(f"must be yes or no; found '{tidy(cell):.60}'")
    return _FLAGS[word]


def _choice(cell: object, choices: Sequence[str]) -> str:
    """What is none of them is left for the instance's own check to name."""
    words = tuple(word for word in words_of(cell) if word != "and")
    return next((choice for choice in choices if words_of(choice) == words), tidy(cell))


def cargo_kind(cell: object) -> str | None:
    return cargo_named(cell) or _kept_at(cell)


def _cargo(cell: object) -> str:
    if kind := cargo_kind(cell):
        return kind
    others = [name for names in CARGO_NAMES.values() for name in names_in(names)]
    text = tidy(cell)[:60]
    hint = suggestion(text, CARGO_KINDS) or suggestion(text, others)
    if sum(bool(cargo_named(word)) for word in words_of(cell)) > 1:
        hint = "; for a mixed order, give each kind a row or a weight column of its own"
    raise CellError(f"must be general, chilled or frozen; found '{text}'{hint or _TRANSLATE}")


def _kept_at(cell: object) -> str | None:
    """The kind kept at a temperature such as -18°C or 2-8 °C, if that is beyond doubt."""
    if found := _CELSIUS.fullmatch(folded(cell)):
        degrees = [int(number) for number in found.groups() if number]
        for kind, (low, high) in _KEPT_BETWEEN.items():
            if low <= min(degrees) and max(degrees) <= high:
                return kind
    return None


def _cargoes(cell: object) -> list[str]:
    if words_of(cell) in (("all",), ("any",)):
        return list(CARGO_KINDS)
    parts = [part for part in re.split(r"[,;/+&|\n]| and ", tidy(cell)) if part.strip()]
    names = [name for part in parts for name in ([part] if cargo_named(part) else part.split())]
    return [_cargo(name) for name in names]
