"""The list of stops: the whole of a CSV export, and the one sheet of a workbook to edit."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path

from lrpcc.io.export.marks import Mark, cells_digest, digest
from lrpcc.io.export.places import display_name
from lrpcc.io.export.trips import Dispatch, Trip, Visit, running_clock
from lrpcc.io.files import write_text
from lrpcc.io.tables.escaping import escape_cell

Cell = str | float

SHEET = "Stops"
EDITABLE = ("route", "stop", "depot", "vehicle", "client")
WORKED_OUT = (
    "name",
    "cargo",
    "earliest",
    "latest",
    "arrive",
    "start",
    "leave",
    "delivery_kg",
    "pickup_kg",
    "load_after_kg",
    "leg_km",
    "route_leaves",
    "route_returns",
)
CHECK = "check"
COLUMNS = (*EDITABLE, *WORKED_OUT, CHECK)


def figures(trip: Trip, visit: Visit) -> dict[str, Cell]:
    """What is worked out for a stop, by column."""
    client, leg = visit.client, visit.leg
    return {
        "name": display_name(client),
        "cargo": client.cargo,
        "earliest": running_clock(client.earliest_min),
        "latest": running_clock(client.latest_min),
        "arrive": running_clock(leg.arrival_min),
        "start": running_clock(leg.arrival_min + leg.wait_min),
        "leave": running_clock(leg.leave_min),
        "delivery_kg": rounded(client.delivery_kg),
        "pickup_kg": rounded(client.pickup_kg),
        "load_after_kg": rounded(visit.load_after_kg),
        "leg_km": rounded(leg.km, 1),
        "route_leaves": running_clock(trip.departure_min),
        "route_returns": running_clock(trip.home.arrival_min),
    }


def rounded(value: float, decimals: int = 2) -> float:
    """The value as an int where it is whole, so that it prints without a decimal point."""
    value = round(float(value), decimals)
    return int(value) if value.is_integer() else value


def stop_rows(trip: Trip) -> Iterator[list[Cell]]:
    """One row of `COLUMNS` for each stop."""
    depot, vehicle = trip.depot.id, trip.vehicle.id
    for visit in trip.visits:
        by_column = figures(trip, visit)
        cells = [by_column[column] for column in WORKED_OUT]
        client = visit.client.id
        digests = digest(client), digest(depot, 4), digest(vehicle, 4), cells_digest(cells, 4)
        mark = Mark(trip.number, visit.number, *digests)
        yield [trip.number, visit.number, depot, vehicle, client, *cells, str(mark)]


def write_csv(dispatch: Dispatch, path: Path) -> None:
    rows = [
        [escape_cell(cell) if isinstance(cell, str) else cell for cell in row]
        for trip in dispatch.trips
        for row in stop_rows(trip)
    ]
    # Readers drop the spaces around a cell unless it is quoted.
    is_padded = any(str(cell) != str(cell).strip() for row in rows for cell in row)
    buffer = io.StringIO()
    writer = csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC if is_padded else csv.QUOTE_MINIMAL)
    writer.writerows([COLUMNS, *rows])
    text = buffer.getvalue()
    # Without the byte-order mark, Excel reads letters beyond ASCII in a legacy code page.
    write_text(path, text, "utf-8" if text.isascii() else "utf-8-sig")
