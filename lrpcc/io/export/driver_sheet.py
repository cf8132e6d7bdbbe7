"""A driver's sheet: the whole shift of one truck."""

from collections.abc import Iterator, Sequence

from lrpcc.io.export.places import display_name, planner_id
from lrpcc.io.export.printouts import (
    GAP,
    NOTES,
    WHERE_TO_EDIT,
    PrintedColumn,
    PrintedRow,
    Printout,
    TableRow,
    columns_in_use,
    header_row,
    laid_out,
)
from lrpcc.io.export.rule_fields import rounded
from lrpcc.io.export.sentences import lateness, loading, shift_limits, skipping
from lrpcc.io.export.shift_rows import load_headers, shift_rows
from lrpcc.io.export.trips import Dispatch, Trip, loads_on
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.wording import MINUTES_A_DAY, clock

_COLUMNS = (
    PrintedColumn("Place", 32, "left"),
    PrintedColumn("Id", 12, "left"),
    PrintedColumn("Cargo", 9, "left"),
    PrintedColumn("Goods ready", 10, "center", is_optional=True),
    PrintedColumn("Window", 21, "center"),
    PrintedColumn("Due", 10, "center", is_optional=True),
    PrintedColumn("km", 7, number_format="#,##0.0"),
    PrintedColumn("Arrive", 10, "center"),
    PrintedColumn("Late min", 6, is_optional=True),
    PrintedColumn("Wait min", 6),
    PrintedColumn("Aboard min", 11, is_optional=True),
    PrintedColumn("Leave", 10, "center"),
    PrintedColumn("Unload kg", 9),
    PrintedColumn("Load kg", 9),
    PrintedColumn("On board kg", 9),
)
_LAST_COLUMNS = (
    PrintedColumn(NOTES, 20, "center"),
    # Last, so that it can be left off paper.
    PrintedColumn("Map", 26, "left", is_link=True, is_optional=True),
)


def driver_sheet(dispatch: Dispatch, shift: Sequence[Trip]) -> Printout:
    first, table = shift[0], list(shift_rows(shift))
    name = f"Truck {first.truck}" if dispatch.has_trips else f"Route {first.number}"
    stop = PrintedColumn("Stop", 6 if len(shift) == 1 else 8, "center")  # room for "Reload"
    columns = columns_in_use(
        (stop, *_COLUMNS, *_load_columns(first.vehicle), *_LAST_COLUMNS), table
    )
    rows = [
        PrintedRow("title", [f"{name}: {first.vehicle.id} from {display_name(first.depot)}"]),
        *laid_out(columns, list(_heading(dispatch, shift))),
        GAP,
        header_row(columns),
        *laid_out(columns, table),
        GAP,
        PrintedRow("hint", [f"{dispatch.instance.name}. {dispatch.remarks[0]}"]),
        WHERE_TO_EDIT,
    ]
    return Printout(name, columns, rows)


def _load_columns(vehicle: Vehicle) -> Iterator[PrintedColumn]:
    for load in loads_on(vehicle):
        for header in load_headers(load, vehicle):
            yield PrintedColumn(header, 11, is_optional=True)


def _heading(dispatch: Dispatch, shift: Sequence[Trip]) -> Iterator[TableRow]:
    leaves, returns = shift[0].departure_min, shift[-1].home.arrival_min
    times = f"Leave at {clock(leaves, 'watch')}, back at {clock(returns, 'watch')}"
    yield "text", f"{times}, {rounded(sum(trip.totals.km for trip in shift), 1):,.1f} km."
    if len(shift) == 1:
        yield "text", loading(shift[0])
    if limits := shift_limits(shift, dispatch.rules, dispatch.instance.rules):
        yield "text", f"Limits: {limits}."
    if returns > MINUTES_A_DAY:
        yield "text", "+1d marks a time on the next day."
    stops = [stop for trip in shift for stop in trip.stops]
    yield from (("alert", f"Late: {lateness(stop)}") for stop in stops if stop.leg.is_late)
    # A shop that gets only a part of its order will ask the driver for the rest.
    shops = {planner_id(stop.client) for stop in stops}
    for client in dispatch.skipped:
        if planner_id(client) in shops:
            yield "alert", f"Skipped: {skipping(client)}"
