"""The list of stops: the whole of a CSV export, and the one sheet of a workbook to edit."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path

from lrpcc.io.export.row_checks import SKIPPED, RowCheck, digest
from lrpcc.io.export.rule_fields import Cell
from lrpcc.io.export.sentences import shift_limits
from lrpcc.io.export.stop_columns import (
    CHECK,
    LIMITS_COLUMN,
    WORKED_OUT,
    editable_columns,
    figures_digest,
    order_figures,
    rule_columns,
    stop_figures,
)
from lrpcc.io.export.trips import Dispatch
from lrpcc.io.files import write_text
from lrpcc.io.tables.escaping import escape_cell

SHEET = "Stops"

_Row = dict[str, Cell]


def list_columns(dispatch: Dispatch) -> list[str]:
    """Where trucks and trips are edited, a route's number is one of the figures."""
    first = dict.fromkeys((*editable_columns(dispatch), "route"))
    return [*first, *WORKED_OUT, *rule_columns(dispatch), CHECK]


def list_rows(dispatch: Dispatch) -> Iterator[_Row]:
    """A row for each stop, and then one for each skipped order."""
    columns, editable = list_columns(dispatch)[:-1], editable_columns(dispatch)
    for cells, place in (*_served(dispatch), *_skipped(dispatch)):
        row = {column: cells.get(column, "") for column in columns}
        figures = figures_digest({name: row[name] for name in columns if name not in editable})
        client, depot, vehicle = (str(row[name]) for name in ("client", "depot", "vehicle"))
        check = RowCheck(*place, digest(client), digest(depot, 4), digest(vehicle, 4), figures)
        yield row | {CHECK: str(check)}


def _served(dispatch: Dispatch) -> Iterator[tuple[_Row, tuple[int, int, int]]]:
    for shift in dispatch.shifts:
        limits = shift_limits(shift, dispatch.rules, dispatch.instance.rules)
        for trip in shift:
            route: _Row = {"route": trip.number, "truck": trip.truck, "trip": trip.schedule.trip}
            route |= {"depot": trip.depot.id, "vehicle": trip.vehicle.id, LIMITS_COLUMN: limits}
            for stop in trip.stops:
                own: _Row = {"stop": stop.number, "client": stop.client.id}
                place = trip.truck, trip.schedule.trip * dispatch.has_trips, stop.number
                yield route | own | stop_figures(dispatch, trip, stop), place


def _skipped(dispatch: Dispatch) -> Iterator[tuple[_Row, tuple[int, int, int]]]:
    for client in dispatch.skipped:
        own: _Row = {editable_columns(dispatch)[0]: SKIPPED, "client": client.id}
        yield own | order_figures(dispatch, client), (0, 0, 0)


def write_csv(dispatch: Dispatch, path: Path) -> None:
    rows = [
        [escape_cell(cell) if isinstance(cell, str) else cell for cell in row.values()]
        for row in list_rows(dispatch)
    ]
    # Readers drop the spaces around a cell unless it is quoted.
    is_padded = any(str(cell) != str(cell).strip() for row in rows for cell in row)
    buffer = io.StringIO()
    writer = csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC if is_padded else csv.QUOTE_MINIMAL)
    writer.writerows([list_columns(dispatch), *rows])
    text = buffer.getvalue()
    # Without the byte-order mark, Excel reads letters beyond ASCII in a legacy code page.
    write_text(path, text, "utf-8" if text.isascii() else "utf-8-sig")
