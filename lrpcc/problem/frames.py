"""Data frames and numpy values as the plain fields of an instance file. pandas is not imported."""

import datetime as dt
import math
from typing import Any

from lrpcc.problem.declarations import TABLES, Declaration
from lrpcc.problem.faults import Fault, FaultError
from lrpcc.problem.id_lists import split_ids
from lrpcc.problem.plain_values import plain

_MISSING_TYPES = ("NAType", "NaTType")


def is_frame(value: object) -> bool:
    return all(hasattr(value, name) for name in ("columns", "index", "to_dict"))


def is_missing(cell: object) -> bool:
    """Whether a cell is NaN, or the NA or NaT of pandas."""
    return math.isnan(cell) if isinstance(cell, float) else type(cell).__name__ in _MISSING_TYPES


def plain_fields(fields: Any) -> Any:
    """The fields with frames as lists, numpy's numbers as Python's, and empty cells left out."""
    fields = plain(fields)
    if not isinstance(fields, dict):
        return fields
    fields |= {name: _table(fields[name], name) for name in TABLES if name in fields}
    _split_lists(fields)
    if isinstance(travel := fields.get("travel"), dict):
        fields["travel"] = {name: _matrix(name, value, fields) for name, value in travel.items()}
    return fields


def _table(rows: Any, table: str) -> Any:
    declared = {one.name: one for one in TABLES[table]}
    if is_frame(rows):
        if "id" not in rows.columns:
            rows = rows.assign(id=rows.index)
        rows = [
            {key: cell for key, cell in row.items() if not _is_empty(declared.get(key), cell)}
            for row in plain(rows.to_dict("records"))
        ]
    if not isinstance(rows, list | tuple):
        return rows
    return [_record(row, declared) if isinstance(row, dict) else row for row in rows]


def _is_empty(field: Declaration | None, cell: Any) -> bool:
    is_infinite = isinstance(cell, float) and cell == math.inf
    return cell is None or (is_infinite and field is not None and field.is_limit)


def _record(row: dict[Any, Any], declared: dict[str, Declaration]) -> dict[Any, Any]:
    record: dict[Any, Any] = {}
    for key, cell in row.items():
        if not is_missing(cell):
            group, dot, name = str(key).partition(".")
            if dot and isinstance(record.setdefault(group, {}), dict):  # as in cooling_kw.frozen
                record[group][name] = cell
            else:
                record[key] = _cell(declared[key].kind, cell) if key in declared else cell
    return record


def _cell(kind: str, cell: Any) -> Any:
    if kind in ("id", "name"):
        return _label(cell)
    if kind in ("time", "duration") and isinstance(cell, dt.time):
        return 60 * cell.hour + cell.minute + cell.second / 60
    if kind in ("time", "duration") and isinstance(cell, dt.timedelta):
        return cell.total_seconds() / 60
    if kind == "cargoes" and isinstance(cell, str):
        return cell.replace(",", " ").split()
    if kind == "ids" and isinstance(cell, int | float):
        return [_label(cell)]
    if kind == "ids" and isinstance(cell, list | tuple):
        return [_label(name) for name in cell]
    return cell


def _split_lists(fields: dict[str, Any]) -> None:
    """A list of ids may be one text, as in a spreadsheet."""
    for table, declarations in TABLES.items():
        for one in (one for one in declarations if one.kind == "ids"):
            listed = _rows(fields, one.listed_table)
            ids = {
                str(r.get("id") if isinstance(r, dict) else getattr(r, "id", "")) for r in listed
            }
            for row in _rows(fields, table):
                if isinstance(row, dict) and isinstance(text := row.get(one.name), str):
                    row[one.name] = split_ids(text, ids.__contains__) or None


def _rows(fields: dict[str, Any], table: str) -> list[Any]:
    return rows if isinstance(rows := fields.get(table), list) else []


def _label(cell: Any) -> Any:
    """One empty cell turns a column of whole numbers into floats."""
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def _matrix(name: str, value: Any, fields: dict[str, Any]) -> Any:
    if is_frame(value):
        return _in_order(name, value, fields)
    if not isinstance(value, list | tuple):
        return value
    return [_matrix_row(row) if isinstance(row, list | tuple) else row for row in value]


def _matrix_row(row: Any) -> list[Any]:
    return [None if is_missing(cell) else cell for cell in row]


def _in_order(name: str, frame: Any, fields: dict[str, Any]) -> Any:
    """A frame is matched to the places by its labels, unless it has only pandas' own numbering."""
    try:
        places = [*fields["depots"], *fields["clients"]]
        ids = [str(row["id"] if isinstance(row, dict) else row.id) for row in places]
    except (KeyError, TypeError, AttributeError):
        return None  # the tables have faults, which are reported
    lines = []
    for side, edge in (("row", frame.index), ("column", frame.columns)):
        at = {str(_label(plain(label))): line for line, label in enumerate(edge)}
        missing = [place for place in ids if place not in at]
        if missing and list(at) == [str(line) for line in range(len(ids))]:
            lines.append(list(range(len(ids))))
        elif missing:
            raise FaultError([Fault(("travel", name), f"has no {side} for '{missing[0]}'")])
        elif len(at) < len(edge) or len(set(ids)) < len(ids):
            raise FaultError([Fault(("travel", name), f"each {side} needs an id of its own")])
        else:
            lines.append([at[place] for place in ids])
    try:
        return frame.iloc[lines[0], lines[1]].to_numpy(dtype=float, na_value=math.nan)
    except (TypeError, ValueError):
        raise FaultError([Fault(("travel", name), "must hold numbers, or NaN")]) from None
