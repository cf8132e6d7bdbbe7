"""Reads a mapping from its TOML file."""

import datetime as dt
import re
from collections.abc import Collection, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from lrpcc.io.tables.headers import MAX_COLUMNS
from lrpcc.io.tables.lists import list_cell
from lrpcc.io.tables.mapping import (
    DAY_FIRST,
    LABELS,
    MONTH_FIRST,
    ORDERS,
    PARTS,
    Change,
    FieldSource,
    TableMapping,
)
from lrpcc.io.tables.naming import field_suggestion
from lrpcc.io.tables.settings import SETTINGS, read_constant
from lrpcc.io.tables.table import column_called
from lrpcc.io.tables.units import WEIGHT, Unit, Units, unit_called
from lrpcc.io.tables.values import TEXT_KINDS, is_unset, read_value
from lrpcc.io.tables.vocabulary import FIELDS, MATRIX_FIELDS, RECORD_TABLES
from lrpcc.io.tables.words import CellError, tidy
from lrpcc.io.toml_text import read_toml
from lrpcc.problem.constants import CARGO_KINDS, MAX_NUMBER
from lrpcc.problem.documents import contents_of
from lrpcc.problem.errors import InputError

FORMAT, VERSION = "lrpcc-mapping", 1

_ROW_OPTIONS = ("file", "sheet", "header_row", "decimal", "only", "skip", "ignore")
OPTIONS = {
    **dict.fromkeys(RECORD_TABLES, (*_ROW_OPTIONS, "add_up")),
    "settings": ("file", "sheet"),
    **dict.fromkeys(MATRIX_FIELDS, (*_ROW_OPTIONS, "labels", "order", "unit", "no_road")),
}
_MOST_FAULTS = 50
_COLUMN_KEYS = ("column", "letter", "unit", "unit_column", "values", "value")
_CHOICES = {"dates": (DAY_FIRST, MONTH_FIRST), "labels": LABELS, "order": ORDERS, "decimal": ".,"}


def read_mapping(path: Path) -> TableMapping:
    """Raises `InputError`, listing every fault."""
    try:
        document = read_toml(path)
    except ValueError as error:
        raise InputError(
            f"{path}: not a valid mapping: {error!s:.200}. Text needs plain quotation marks, as in "
            'values = { "deep cold" = "frozen" }'
        ) from None
    mapping, faults = TableMapping(path=path), []
    for part, key, value in _entries(contents_of(document, path, FORMAT, VERSION)):
        try:
            if part == "settings" and key in SETTINGS:
                read_constant(key, _cell(value))
                mapping.part(part).fields[key] = FieldSource(value=value)
            else:
                mapping.change(Change(part, key, _value(part, key, value)))
        except CellError as error:
            faults.append(f"{path}: {f'[{part}] ' if part else ''}{key:.60}: {error}")
            if len(faults) == _MOST_FAULTS:
                break
    if faults:
        raise InputError("\n".join(faults))
    return mapping


def _entries(document: dict[str, Any]) -> Iterator[tuple[str | None, str, Any]]:
    for name, section in document.items():
        if name not in PARTS or not isinstance(section, dict):
            yield None, name, section
            continue
        for key, value in section.items():
            # TOML reads a name such as cooling_kw.frozen as a table.
            if isinstance(value, dict) and any(n.startswith(f"{key}.") for n in _keys(name)):
                yield from ((name, f"{key}.{inner}", item) for inner, item in value.items())
            else:
                yield name, key, value


def _keys(part: str | None) -> list[str]:
    if part is None:
        return [*PARTS, "ignore", "dates"]
    return [*OPTIONS[part], *FIELDS.get(part, SETTINGS)]


def _require_known(key: str, known: Collection[str]) -> None:
    if key not in known:
        hint = field_suggestion(key, known) or f"; known are {', '.join(known)}"
        raise CellError(f"unknown key '{key:.60}'{hint}")


def _value(part: str | None, key: str, value: Any) -> Any:
    if part is None and key in FIELDS["clients"]:
        raise CellError("belongs below a line such as [clients]")
    _require_known(key, _keys(part))
    if part in FIELDS and key in FIELDS[part]:
        return _column(part, key, value)
    if key in _CHOICES:
        if value not in list(_CHOICES[key]):
            raise CellError(f"must be {' or '.join(f'{c!r}' for c in _CHOICES[key])}")
        return value
    match key:
        case "file" | "sheet":
            return _typed(value, str, "text in quotation marks")
        case "ignore":
            return _of_columns(_labels(value))
        case "only" | "skip":
            rows = _typed(value, dict, 'headers with their cells, as in { Type = ["Depot"] }')
            return {header: _labels(cells) for header, cells in _of_columns(rows).items()}
        case "add_up":
            return _typed(value, bool, "true or false")
        case "header_row" if type(value) is int and value >= 0:
            return value
        case "header_row":
            raise CellError("must be a row's number, or 0 for no header")
        case "no_road" if type(value) in (int, float) and abs(value) < 1e300:
            return float(value)
        case "no_road":
            raise CellError("must be a number")
        case "unit":
            return _unit(value, MATRIX_FIELDS[str(part)].units)
    raise CellError(f"must be a section, written [{key}]")


def _typed(value: Any, kind: type, wording: str) -> Any:
    if not isinstance(value, kind):
        raise CellError(f"must be {wording}; found {value!r:.60}")
    return value


def _of_columns(entries: Any) -> Any:
    if len(entries) > MAX_COLUMNS:
        raise CellError(f"has {len(entries):,} entries; the limit is {MAX_COLUMNS}")
    return entries


def _cell(value: Any) -> Any:
    if not isinstance(value, str | int | float | dt.time | dt.date):
        raise CellError(f"must be text, a number or a time; found {value!r:.60}")
    if isinstance(value, int | float) and not abs(value) <= MAX_NUMBER:
        raise CellError(f"must be at most {MAX_NUMBER:g}")
    return value


def _labels(value: Any) -> list[str]:
    return [tidy(_cell(item)) for item in (value if isinstance(value, list) else [value])]


def _unit(value: Any, known: Units) -> Unit:
    """A name, or for a count of cases or pallets, how much each is in our unit."""
    if type(value) in (int, float) and 0 < value <= MAX_NUMBER:
        return Unit(f"{value:g} {'kg ' * (known is WEIGHT)}each", Fraction(str(value)))
    if unit := unit_called(str(value), known):
        return unit
    names = "".join(f'"{name}", ' for name in dict.fromkeys(one.name for one in known.values()))
    raise CellError(f"the unit must be {names}{'or ' * bool(names)}a factor; found {value!r:.60}")


def _column(part: str, field: str, entry: Any) -> FieldSource:
    """Text is a header and anything else a constant, but a cargo kind is a constant too."""
    if isinstance(entry, str) and not (field == "cargo" and entry in CARGO_KINDS):
        return column_called(entry)
    entry = entry if isinstance(entry, dict) else {"value": entry}
    for key in entry:
        _require_known(key, _COLUMN_KEYS)
    header, letter, unit_column = (
        _typed(entry.get(key, ""), str, "text in quotation marks")
        for key in ("column", "letter", "unit_column")
    )
    if not re.fullmatch("[A-Za-z]{0,3}", letter):
        raise CellError(f"a letter is such as F or AB; found {letter!r:.60}")
    named = (
        FieldSource(" ".join(header.split()), letter.upper()) if letter else column_called(header)
    )
    values = _typed(entry.get("values", {}), dict, 'words with their meanings: { TK = "frozen" }')
    if FIELDS[part][field].kind in ("ids", "cargoes"):
        values = {word: _list_as_cell(meant) for word, meant in values.items()}
        entry = {
            key: _list_as_cell(item) if key == "value" else item for key, item in entry.items()
        }
    unit = _unit(entry["unit"], FIELDS[part][field].units) if "unit" in entry else None
    if not named.has_cells and "value" not in entry:
        raise CellError('needs a column, as in { column = "Weight", unit = "t" }, or a value')
    for cell in (*values.values(), entry.get("value", "")):
        _check_constant(part, field, _cell(cell))
    return FieldSource(
        named.header, named.letter, unit, unit_column, values, entry.get("value", "")
    )


def _list_as_cell(value: Any) -> Any:
    if value == []:
        raise CellError("must not be an empty list")
    return list_cell(_labels(value)) if isinstance(value, list) else value


def _check_constant(part: str, field: str, cell: object) -> None:
    entry = FIELDS[part][field]
    if entry.kind not in (*TEXT_KINDS, "pair") and not is_unset(cell, entry):
        read_value(cell, field, entry, lambda: ".", None)
