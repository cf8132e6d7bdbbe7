"""A plan as a workbook: a summary, the list of stops to edit, and the drivers' sheets."""

import io
import textwrap
from pathlib import Path
from typing import Any

from xlsxwriter.url import Url, UrlTypes
from xlsxwriter.worksheet import Worksheet

from lrpcc.io.export.checksums import HIDDEN_SHEET, checksum_rows
from lrpcc.io.export.driver_sheet import driver_sheet
from lrpcc.io.export.printouts import NOTES, PrintedRow, Printout
from lrpcc.io.export.row_checks import SKIPPED
from lrpcc.io.export.stop_columns import LIMITS_COLUMN, editable_columns
from lrpcc.io.export.stop_list import SHEET, list_columns, list_rows
from lrpcc.io.export.summary_sheet import summary_sheet
from lrpcc.io.export.trips import Dispatch
from lrpcc.io.export.workbook_writer import DARK, GREY, LOOKS, PINK, RED, WorkbookWriter
from lrpcc.io.files import replacing
from lrpcc.problem.constants import MAX_PLACES

_LINE_HEIGHT = 15  # points
_HEIGHTS = {"title": 26, "trip": 26}
_YELLOW = "#FFF9DB", "#FFEFB0"
_LINK = {"font_color": "#0B5CAD", "underline": 1}
_LIST_WIDTHS = {"route": 7, "stop": 7, "client": 18, "name": 28, "check": 30}
_LIST_WIDTHS |= {"truck": 9, "trip": 7, LIMITS_COLUMN: 40}


class _GeoUrl(Url):
    """XlsxWriter refuses a link with no "://", which a `geo:` link never has."""

    def _parse_url(self) -> None:
        self._link_type, self.text = UrlTypes.URL, self._link


def write_workbook(dispatch: Dispatch, path: Path) -> None:
    content = io.BytesIO()
    book = WorkbookWriter(content)
    summary = summary_sheet(dispatch)
    drivers = [driver_sheet(dispatch, shift) for shift in dispatch.shifts]
    _add_printout(book, summary)
    stops = _add_stop_list(book, dispatch)
    for printout in drivers:
        _add_printout(book, printout)
    _add_hidden_sheet(book, stops, dispatch, [summary, *drivers])
    book.workbook.close()
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())


def _add_printout(book: WorkbookWriter, printout: Printout) -> None:
    sheet = book.sheet(printout.name)
    sheet.hide_gridlines(2)
    # No password: the lock only steers edits to the list.
    sheet.protect(options={"format_columns": True, "format_rows": True, "format_cells": True})
    for index, column in enumerate(printout.columns):
        sheet.set_column(index, index, column.width)
    for row, line in enumerate(printout.rows):
        sheet.set_row(row, _height(printout, line))
        if line.look == "header":
            sheet.repeat_rows(row)
        for index, (cell, column) in enumerate(zip(line.cells, printout.columns, strict=False)):
            look = LOOKS[line.look]
            if len(line.cells) > 1:
                look = {**look, "align": column.align, "num_format": column.number_format}
                look["locked"] = column.header != NOTES
            if column.is_link and cell and line.look != "header":
                sheet.write_url(row, index, _GeoUrl(cell), book.format(look | _LINK))
            else:
                book.put(sheet, (row, index), cell, look)
    if printout.columns[-1].is_link:
        sheet.print_area(0, 0, len(printout.rows) - 1, len(printout.columns) - 2)


def _height(printout: Printout, line: PrintedRow) -> float:
    """Room for wrapped text, which a spreadsheet does not make in a row of a set height."""
    if len(line.cells) == 1:
        return _HEIGHTS.get(line.look, _LINE_HEIGHT + 1)
    pairs = zip(map(str, line.cells), (column.width for column in printout.columns), strict=False)
    counts = [len(textwrap.wrap(text, width)) for text, width in pairs if len(text) > width]
    return _LINE_HEIGHT * min(max([1, *counts]), 8) + 6


def _how_to_edit(dispatch: Dispatch) -> list[str]:
    first = editable_columns(dispatch)[0]
    if dispatch.has_trips:
        moving = (
            "Another trip: change the row's truck or trip; a truck's trips go by their numbers."
        )
    else:
        moving = "Another route: change the row's route number."
    skipping = f"Skip an optional order: type {SKIPPED} as its {first}. Serve it: type a number."
    return [
        "Edit the plan here, in the yellow columns. One row is one stop.",
        "Order: move whole rows, or change the stop numbers (2.5 goes between 2 and 3).",
        f"{moving} Another depot or vehicle: change it on any row of the {first}.",
        *[skipping] * any(client.skip_cost is not None for client in dispatch.instance.clients),
        "Grey columns are worked out and do not follow your edits. `lrpcc validate` checks the "
        "saved file, and `lrpcc export` makes new sheets from it.",
    ]


def _add_stop_list(book: WorkbookWriter, dispatch: Dispatch) -> Worksheet:
    sheet, advice = book.sheet(SHEET), _how_to_edit(dispatch)
    sheet.set_tab_color("#F2C200")
    for row, text in enumerate(advice):
        book.put(sheet, (row, 0), text, {"bold": row == 0})
    top, editable = len(advice) + 1, editable_columns(dispatch)
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    for index, column in enumerate(list_columns(dispatch)):
        width = _LIST_WIDTHS.get(column, max(9, len(column) + 2) + 5 * (column in editable))
        width += 2 * (index == 0 and bool(dispatch.skipped))
        sheet.set_column(index, index, width, book.format(_typed(column)))
        look = LOOKS["header"] | {"bg_color": DARK if column in editable else GREY}
        book.put(sheet, (top, index), column, look | _typed(column))
    for row, cells in enumerate(list_rows(dispatch), top + 1):
        route = cells["route"]
        yellow = {"bg_color": _YELLOW[isinstance(route, int) and route % 2]}
        is_missed = cells[editable[0]] == SKIPPED or cells.get("late_min")
        grey = {"font_color": RED, "bg_color": PINK} if is_missed else {"font_color": GREY}
        for index, (column, cell) in enumerate(cells.items()):
            colour = yellow if column in editable else grey
            book.put(sheet, (row, index), cell, colour | _typed(column))
    sheet.ignore_errors({"number_stored_as_text": f"A1:H{2 * MAX_PLACES}"})
    return sheet


def _typed(column: str) -> dict[str, Any]:
    """Ids are text cells, so that one typed later keeps its leading zeros."""
    is_id = column in ("depot", "vehicle", "client")
    return {"align": "left", "num_format": "@" if is_id else "General"}


def _add_hidden_sheet(
    book: WorkbookWriter, stops: Worksheet, dispatch: Dispatch, printouts: list[Printout]
) -> None:
    """The printouts' checksums, and below them the choices of the list's drop-down menus."""
    sheet = book.workbook.add_worksheet(HIDDEN_SHEET)
    sheet.hide()
    checksums = list(checksum_rows(printouts))
    for row, cells in enumerate(checksums):
        for index, cell in enumerate(cells):
            book.put(sheet, (row, index), cell, {})
    row, first_stop = len(checksums) + 1, len(_how_to_edit(dispatch)) + 2
    menus = {
        "depot": [depot.id for depot in dispatch.instance.depots],
        "vehicle": [vehicle.id for vehicle in dispatch.instance.vehicles],
    }
    for column, ids in menus.items():
        for offset, name in enumerate(ids):
            book.put(sheet, (row + offset, 0), name, {})
        choices = f"='{HIDDEN_SHEET}'!$A${row + 1}:$A${row + len(ids)}"
        index = editable_columns(dispatch).index(column)
        menu = {"validate": "list", "source": choices, "error_type": "warning"}
        stops.data_validation(first_stop, index, first_stop + MAX_PLACES, index, menu)
        row += len(ids)
