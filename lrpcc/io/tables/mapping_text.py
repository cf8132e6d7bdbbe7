"""A complete mapping as a commented TOML file."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from lrpcc.io.tables.mapping import FieldSource, TableMapping
from lrpcc.io.tables.mapping_file import FORMAT, OPTIONS, VERSION
from lrpcc.io.tables.mapping_view import PartView, part_views
from lrpcc.io.tables.naming import unit_named
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.units import Unit
from lrpcc.io.toml_text import toml_comment, toml_pair
from lrpcc.problem.constants import CARGO_KINDS

_HEAD = """\
# How lrpcc reads these tables. Give it to any command with --mapping. A field is one of:
#   "Header"    "column F"    { column = "Header", unit = "t" }    { value = 10 }    "" (none)
# What is not stated here is guessed again at each run.
"""
_REMARKS = {
    "only": "the rows to take",
    "skip": "the rows to leave out",
    "add_up": "whether rows with one id are summed",
    "ignore": "not read",
    "labels": 'where the ids are: "both" edges, "top", "left", "none", or a "list" of roads',
    "order": 'how places find their lines: "labels", "rows", "ids from 0" or "ids from 1"',
    "header_row": "0 is no header",
}
_NO_CARGO = '# cargo = "chilled"  # or "frozen": without it all is general, and nothing spoils'


def _line(key: str, value: Any, remark: str = "") -> str:
    text, remark = toml_pair(key, value), remark or _REMARKS.get(key, "")
    return f"{text:<38}  {toml_comment(remark)}" if remark else text


def _unit(unit: Unit) -> str | float:
    return float(unit.size) if unit.name.endswith("each") else unit.name


def _entry(view: PartView, field: str, column: FieldSource) -> Any:
    """In its shortest form."""
    entry = {
        "column": column.header,
        "letter": column.letter,
        "unit": _unit(column.unit) if column.unit and _must_name_unit(view, field, column) else "",
        "unit_column": column.unit_column,
        "values": column.values or "",
        "value": column.value,
    }
    entry = {key: value for key, value in entry.items() if value != ""}
    is_kind = field == "cargo" and (column.header or column.value) in CARGO_KINDS
    is_header = isinstance(column.value, str) and not is_kind and view.name != "settings"
    if list(entry) == ["value"] and not is_header:
        return column.value
    if list(entry) == ["letter"]:
        return f"column {column.letter}"
    return column.header if list(entry) in ([], ["column"]) and not is_kind else entry


def _must_name_unit(view: PartView, field: str, column: FieldSource) -> bool:
    """Not ours if the header names it, nor that of a list of roads, which its section gives."""
    is_ours = column.unit is not None and column.unit.size == 1
    is_named = column.unit == unit_named(column.header, view.name, field)
    return field != view.name and not (is_ours and is_named)


def _options(view: PartView, folder: Path) -> dict[str, Any]:
    part = view.part
    options = {key: getattr(part, key) for key in OPTIONS[view.name]}
    if Path(part.file).is_absolute():
        with suppress(ValueError):  # on another drive
            options["file"] = Path(os.path.relpath(part.file, folder.resolve())).as_posix()
    if not (part.file or part.sheet):  # a table of constants
        options.update(header_row=None, ignore=None)
    if part.unit:
        options["unit"] = _unit(part.unit)
    if part.order == "labels":
        options["order"] = None
    return {key: value for key, value in options.items() if value not in (None, "", [], {})}


def mapping_text(mapping: TableMapping, sheets: Mapping[str, Sheet], folder: Path) -> str:
    """Files are named as seen from `folder`."""
    lines = [_HEAD + _line("format", FORMAT), _line("version", VERSION)]
    lines += [_line(key, value) for key in ("dates", "ignore") if (value := getattr(mapping, key))]
    for view in part_views(mapping, sheets):
        options = _options(view, folder)
        ignored = options.pop("ignore", None)
        lines += ["", f"[{view.name}]", *(_line(key, value) for key, value in options.items())]
        for field, column in view.fields():
            lines.append(_line(field, _entry(view, field, column), view.examples(column)))
        if view.name == "clients" and not mapping.gives_cargo():
            lines.append(_NO_CARGO)
        if ignored:
            lines.append(_line("ignore", ignored))
    return "\n".join(lines) + "\n"
