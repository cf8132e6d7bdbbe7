"""An instance as rows of cells, which read back as exactly that instance."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from lrpcc.io.tables.explanations import default_of
from lrpcc.io.tables.lists import list_cell
from lrpcc.io.tables.matrix_entries import NO_ROAD
from lrpcc.io.tables.settings import DECLARED, SETTINGS
from lrpcc.io.tables.sheet import Row
from lrpcc.io.tables.words import label_cell
from lrpcc.problem.declarations import TABLES, Declaration
from lrpcc.problem.instance import Instance
from lrpcc.problem.wording import clock

_NEVER_OFFERED = ("x", "y", "shop")  # they would only puzzle who fills in a template


def sheets_of(instance: Instance, every_field: bool = False) -> dict[str, Iterable[Row]]:
    """The rows of each sheet. A cell is text, a float, or "" for nothing.

    A field that no row uses has a column only if it is a usual one, or with `every_field`.
    """
    sheets: dict[str, Iterable[Row]] = {
        table: _table(getattr(instance, table), declarations, every_field)
        for table, declarations in TABLES.items()
    }
    sheets["settings"] = _settings(instance, every_field)
    ids = [label_cell(place.id) for place in instance.places]
    for name, matrix in instance.travel.matrices().items():
        sheets[name] = _matrix(matrix, ids)
    return sheets


def _table(records: Sequence[object], fields: list[Declaration], every_field: bool) -> list[Row]:
    columns: list[Row] = []
    for field in fields:
        values = [field.value_in(record) for record in records]
        if field.is_usual or any(value != field.default for value in values):
            columns.append([field.column, *(_cell(field, value) for value in values)])
        elif every_field and field.name not in _NEVER_OFFERED:
            columns.append([field.column, *[""] * len(records)])
    return [list(row) for row in zip(*columns, strict=True)]


def _cell(field: Declaration, value: Any) -> object:
    if value is None or isinstance(value, np.ndarray):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return list_cell(value)
    if isinstance(value, str):
        return label_cell(value)
    # Minute 0 stays a number, since 00:00 at the end of a window means 24:00.
    if field.kind == "time" and float(value).is_integer() and 0 < value < 6000:
        return clock(value)
    return float(value)


def _settings(instance: Instance, every_field: bool) -> list[Row]:
    rows: list[Row] = [["setting", "value", "meaning"]]
    for name, field in DECLARED.items():
        value = field._replace(name=".".join(SETTINGS[name])).value_in(instance)
        if value is not None or field.about.usual or (every_field and not field.is_required):
            if_empty = f" If empty: {default_of(field)}." * (field.default is None)
            rows.append([name, _cell(field, value), field.about.help + if_empty])
    return rows


def _matrix(matrix: np.ndarray, ids: list[str]) -> Iterator[Row]:
    yield ["from \\ to", *ids]
    for label, row in zip(ids, matrix, strict=True):
        yield [label, *(NO_ROAD if math.isnan(entry) else entry for entry in row.tolist())]
