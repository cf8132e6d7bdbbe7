"""A complete mapping for people: as a commented TOML file, and as lines for the screen."""

import datetime as dt
import json
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from lrpcc.io.tables.mapping import PARTS, Column, Part, TableMapping, rows_where
from lrpcc.io.tables.mapping_file import FORMAT, OPTIONS, VERSION
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.table import Table, column_called
from lrpcc.io.tables.units import Unit
from lrpcc.io.tables.vocabulary import FIELDS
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


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_key(key)} = {_toml(item)}' for key, item in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, Unit):
        return _toml(float(value.size) if value.name.endswith("each") else value.name)
    if isinstance(value, dt.time | dt.date):
        return value.isoformat()
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(text: str) -> str:
    return text if re.fullmatch(r"[A-Za-z0-9_-]+", text) else _toml(text)


def _entry(field: str, column: Column, table: Table | None) -> Any:
    """A unit that the header names is written only if it converts."""
    is_implied = (
        table
        and column.has_cells
        and column.unit == table.column(table.position(column), field).unit
    )
    is_plain = not column.unit or (is_implied and column.unit.size == 1) or field in PARTS
    entry = {
        "column": column.header,
        "letter": column.letter,
        "unit": "" if is_plain else column.unit,
        "unit_column": column.unit_column,
        "values": column.values or "",
        "value": column.value,
    }
    entry = {key: value for key, value in entry.items() if value != ""}
    is_kind = field == "cargo" and (column.header or column.value) in CARGO_KINDS
    if list(entry) == ["value"] and (is_kind or not isinstance(column.value, str) or not table):
        return column.value
    if list(entry) == ["letter"]:
        return f"column {column.letter}"
    return column.header if list(entry) in ([], ["column"]) and not is_kind else entry


def _table(name: str, part: Part, sheets: Mapping[str, Sheet]) -> Table | None:
    return (
        Table(sheets[name], name, part)
        if name in sheets and part.fields and name in FIELDS
        else None
    )


def _examples(table: Table | None, column: Column, rows: list[int]) -> str:
    return table.examples(table.position(column), rows) if table and column.has_cells else ""


def _rows(table: Table | None, mapping: TableMapping) -> list[int]:
    """Those to take examples from: a depot's row is no example of a client."""
    if table is None:
        return []
    rows, depots = table.kept(table.body), mapping.parts.get("depots", Part())
    if table.name == "clients" and (depots.file, depots.sheet) == (
        table.part.file,
        table.part.sheet,
    ):
        for matches in table.matching(rows, depots.only)[:1]:
            rows = [row for row, is_depot in zip(rows, matches, strict=True) if not is_depot]
    return rows


def _parts(mapping: TableMapping) -> Iterator[tuple[str, Part]]:
    return (
        (name, mapping.parts[name]) for name in PARTS if mapping.parts.get(name, Part()) != Part()
    )


def _fields(name: str, part: Part) -> list[tuple[str, Column]]:
    return [
        (field, part.fields[field])
        for field in FIELDS.get(name, part.fields)
        if field in part.fields
    ]


def _options(name: str, part: Part, folder: Path) -> dict[str, Any]:
    options = {key: getattr(part, key) for key in OPTIONS[name]}
    if Path(part.file).is_absolute():
        options["file"] = Path(os.path.relpath(part.file, folder.resolve())).as_posix()
    if not (part.file or part.sheet):  # a table of constants
        options.update(header_row=None, ignore=None)
    if part.order == "labels":
        options["order"] = None
    return {key: value for key, value in options.items() if value not in (None, "", [], {})}


def mapping_text(mapping: TableMapping, sheets: Mapping[str, Sheet], folder: Path) -> str:
    """Files are named as seen from `folder`."""

    def line(key: str, value: Any, remark: str = "") -> str:
        remark = re.sub("[\x00-\x1f\x7f]", " ", remark or _REMARKS.get(key, ""))
        text = f"{_key(key)} = {_toml(value)}"
        return f"{text:<38}  # {remark}" if remark else text

    lines = [_HEAD + line("format", FORMAT), line("version", VERSION)]
    lines += [line(key, value) for key in ("dates", "ignore") if (value := getattr(mapping, key))]
    for name, part in _parts(mapping):
        table, options = _table(name, part, sheets), _options(name, part, folder)
        rows, ignored = _rows(table, mapping), options.pop("ignore", None)
        lines += ["", f"[{name}]", *(line(key, value) for key, value in options.items())]
        for field, column in _fields(name, part):
            numbered = "the rows are numbered" * (
                field == "id" and column == Column() and "place" not in part.fields
            )
            lines.append(
                line(
                    field, _entry(field, column, table), _examples(table, column, rows) or numbered
                )
            )
        if name == "clients" and not mapping.gives_cargo():
            lines.append(_NO_CARGO)
        lines += [line("ignore", ignored)] if ignored else []
    return "\n".join(lines) + "\n"


def mapping_rows(mapping: TableMapping, sheets: Mapping[str, Sheet]) -> dict[str, list[list[str]]]:
    """Under a heading for each part: the field, its column, its unit, and examples."""
    sections = {}
    for name, part in _parts(mapping):
        table = _table(name, part, sheets)
        rows, lines = _rows(table, mapping), []
        for field, column in _fields(name, part):
            source = column.header or (column.letter and f"column {column.letter}")
            source = source or ("(none)" if column.value == "" else f"always {column.value}")
            unit = column.unit_column and f"in '{column.unit_column}'"
            unit = (
                unit
                or _unit_shown(name, field, part.unit if field == name else column.unit)
                * column.has_cells
            )
            lines.append([field, source, unit, _examples(table, column, rows)])
            lines += [
                ["", f"  '{word}' is {meant or 'empty'}", "", ""]
                for word, meant in column.values.items()
            ]
        if name in FIELDS and not part.fields:
            layout = f"ids: {part.labels}" + f", order: {part.order}" * (part.order != "labels")
            lines.append([name, layout, _unit_shown(name, name, part.unit), ""])
        if table and (part.file or part.sheet) and not part.only:
            twins = [
                _table(n, p, sheets) for n, p in _parts(mapping) if sheets.get(n) is table.sheet
            ]
            used = {at for twin in twins if twin for at in _used(twin)}
            unused = [at for at in range(len(table.titles)) if at not in used and table.sample(at)]
            lines += [["(ignored)", table.title(at), "", table.examples(at)] for at in unused]
        chosen = f", {rows_where(part.only)}" if part.only else ""
        sections[f"{name}: {sheets[name].label if name in sheets else 'the mapping'}{chosen}"] = (
            lines
        )
    return sections


def _used(table: Table) -> list[int]:
    part = table.part
    others = [*part.only, *part.skip, *(column.unit_column for column in part.fields.values())]
    found = [table.position(column_called(title)) for title in others if title]
    return [*table.positions().values(), *found]


def _unit_shown(part: str, field: str, unit: Unit | None) -> str:
    """The unit that is named, or else ours, which bare numbers are taken in."""
    entry = FIELDS[part][field] if part in FIELDS else None
    if unit or not entry or not entry.units:
        return unit.name if unit else ""
    return (
        "clock or min" if entry.kind in ("time", "pair") else next(iter(entry.units.values())).name
    )
