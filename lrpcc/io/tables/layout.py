"""An instance as rows of cells, which read back as exactly that instance."""

import math
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any

import numpy as np

from lrpcc.io.tables.explanations import SETTING_NOTES
from lrpcc.io.tables.matrices import NO_ROAD
from lrpcc.io.tables.settings import SETTINGS
from lrpcc.io.tables.sheet import Row
from lrpcc.io.tables.words import label_cell
from lrpcc.problem.instance import Instance

_OPTIONAL = ("name", "stop_of", "x", "y", "lat", "lon")  # left out when no row has a value
_COLUMNS = {
    "clients": "id name stop_of x y lat lon delivery_kg pickup_kg cargo earliest_min latest_min "
    "service_min",
    "depots": "id name x y lat lon capacity_kg fee opens_min closes_min always_open",
    "vehicles": "id payload_kg count max_duration_min carries fixed_cost cost_per_km cost_per_min "
    "curb_kg engine_friction engine_speed engine_displacement drag_coefficient frontal_area_m2 "
    "cooling_kw.chilled cooling_kw.frozen",
}
_TIMES_OF_DAY = ("earliest_min", "latest_min", "opens_min", "closes_min")


def sheets_of(instance: Instance) -> dict[str, Iterable[Row]]:
    """The rows of each sheet. A cell is text, a float, or "" for nothing."""
    sheets: dict[str, Iterable[Row]] = {
        table: _table(getattr(instance, table), names.split()) for table, names in _COLUMNS.items()
    }
    sheets["settings"] = _settings(instance)
    ids = [label_cell(place.id) for place in instance.places]
    for name, matrix in instance.travel.matrices().items():
        sheets[name] = _matrix(matrix, ids)
    return sheets


def _lookup(record: object, steps: Iterable[str]) -> Any:
    return reduce(getattr, steps, record)


def _table(records: Iterable[object], names: list[str]) -> list[Row]:
    columns = {
        name: [_lookup(record, name.replace("stop_of", "shop").split(".")) for record in records]
        for name in names
    }
    cells = [
        [name, *(_cell(name, value) for value in values)]
        for name, values in columns.items()
        if name not in _OPTIONAL or any(value is not None for value in values)
    ]
    return [list(row) for row in zip(*cells, strict=True)]


def _cell(name: str, value: Any) -> object:
    if value is None or isinstance(value, np.ndarray):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(value)
    if isinstance(value, str):
        return label_cell(value)
    # Minute 0 stays a number, since 00:00 at the end of a window means 24:00.
    if name in _TIMES_OF_DAY and float(value).is_integer() and 0 < value < 6000:
        return f"{int(value) // 60:02}:{int(value) % 60:02}"
    return float(value)


def _settings(instance: Instance) -> list[Row]:
    rows: list[Row] = [["setting", "value", "meaning"]]
    for name, address in SETTINGS.items():
        if getattr(instance, address[0]) is not None:
            rows.append([name, _cell(name, _lookup(instance, address)), SETTING_NOTES[name]])
    return rows


def _matrix(matrix: np.ndarray, ids: list[str]) -> Iterator[Row]:
    yield ["from \\ to", *ids]
    for label, row in zip(ids, matrix, strict=True):
        yield [label, *(NO_ROAD if math.isnan(entry) else entry for entry in row.tolist())]
