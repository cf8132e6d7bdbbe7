"""A plan as a workbook: a summary, the list of stops to edit, and the drivers' sheets."""

import io
import math
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.url import Url, UrlTypes
from xlsxwriter.worksheet import Worksheet

from lrpcc.io.export.printouts import NOTES, Line, Printout, driver_sheet, summary
from lrpcc.io.export.seals import SEAL_SHEET, seal_rows
from lrpcc.io.export.stop_list import COLUMNS, EDITABLE, SHEET, Cell, stop_rows
from lrpcc.io.export.trips import Dispatch
from lrpcc.io.files import replacing
from lrpcc.problem.constants import MAX_PLACES

_A4 = 9
_LINE_HEIGHT = 15  # points
_GREY, _DARK, _YELLOW = "#6B7885", "#16323F", ("#FFF9DB", "#FFEFB0")
_RULED = {"bottom": 1, "bottom_color": "#C5CDD4", "valign": "vcenter", "text_wrap": True}
_LINK = {"font_color": "#0B5CAD", "underline": 1}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": _DARK},
    "text": {},
    "hint": {"italic": True, "font_color": _GREY},
    "header": {**_RULED, "bold": True, "font_color": "#FFFFFF", "bg_color": _DARK},
    "row": _RULED,
    "shaded": {**_RULED, "bold": True, "bg_color": "#E9EEF2"},
}
_HOW_TO_EDIT = (
    "Edit the plan here, in the yellow columns. One row is one stop.",
    "Order: move whole rows, or change the stop numbers (2.5 goes between 2 and 3).",
    "Another route: change the row's route number. Another depot or vehicle: change it on any row "
    "of the route.",
    "Grey columns are worked out and do not follow your edits. `lrpcc validate` checks the saved "
    "file, and `lrpcc export` makes new sheets from it.",
)
_LIST_WIDTHS = {"route": 7, "stop": 7, "client": 18, "name": 28, "check": 30}


class _GeoUrl(Url):
    """XlsxWriter refuses a link with no "://", which a `geo:` link never has."""

    def _parse_url(self) -> None:
        self._link_type, self.text = UrlTypes.URL, self._link


class _Book:
    """Writes cells so that text stays text, whatever it looks like."""

    def __init__(self, content: io.BytesIO) -> None:
        self.workbook = Workbook(content, {"in_memory": True})
        self._formats: dict[tuple[Any, ...], Any] = {}

    def format(self, look: dict[str, Any]) -> Any:
        key = tuple(look.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(look)
        return self._formats[key]

    def sheet(self, name: str) -> Worksheet:
        sheet = self.workbook.add_worksheet(name)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.set_footer("&L&A&RPage &P")
        return sheet

    def put(self, sheet: Worksheet, at: tuple[int, int], cell: Cell, look: dict[str, Any]) -> None:
        style = self.format(look)
        if not isinstance(cell, str):
            sheet.write_number(*at, cell, style)
        elif not cell:
            sheet.write_blank(*at, None, style)
        elif cell.startswith("<r>") and cell.endswith("</r>"):
            # XlsxWriter would take this for ready-made XML; in pieces it is escaped.
            sheet.write_rich_string(*at, cell[0], cell[1], cell[2:], style)
        else:
            sheet.write_string(*at, cell, style)


def write_workbook(dispatch: Dispatch, path: Path) -> None:
    content = io.BytesIO()
    book = _Book(content)
    printouts = [summary(dispatch), *(driver_sheet(dispatch, trip) for trip in dispatch.trips)]
    _add_printout(book, printouts[0])
    stops = _add_stop_list(book, dispatch)
    for printout in printouts[1:]:
        _add_printout(book, printout)
    _add_hidden_sheet(book, stops, dispatch, printouts)
    book.workbook.close()
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())


def _add_printout(book: _Book, printout: Printout) -> None:
    sheet = book.sheet(printout.name)
    sheet.hide_gridlines(2)
    # No password: the lock only steers edits to the list.
    sheet.protect(options={"format_columns": True, "format_rows": True, "format_cells": True})
    for index, column in enumerate(printout.columns):
        sheet.set_column(index, index, column.width)
    for row, line in enumerate(printout.lines):
        sheet.set_row(row, _height(printout, line))
        if line.look == "header":
            sheet.repeat_rows(row)
        for index, (cell, column) in enumerate(zip(line.cells, printout.columns, strict=False)):
            look = _LOOKS[line.look]
            if len(line.cells) > 1:
                look = {**look, "align": column.align, "num_format": column.number_format}
                look["locked"] = column.header != NOTES
            if column.is_link and line.look != "header":
                sheet.write_url(row, index, _GeoUrl(cell), book.format(look | _LINK))
            else:
                book.put(sheet, (row, index), cell, look)
    if printout.columns[-1].is_link:
        sheet.print_area(0, 0, len(printout.lines) - 1, len(printout.columns) - 2)


def _height(printout: Printout, line: Line) -> float:
    """Room for wrapped text, which a spreadsheet does not make in a row of a set height."""
    if len(line.cells) == 1:
        return 26 if line.look == "title" else _LINE_HEIGHT + 1
    pairs = zip(line.cells, printout.columns, strict=False)
    text_lines = max(math.ceil(len(str(cell)) / column.width) for cell, column in pairs)
    return _LINE_HEIGHT * min(text_lines, 8) + 6


def _add_stop_list(book: _Book, dispatch: Dispatch) -> Worksheet:
    sheet = book.sheet(SHEET)
    sheet.set_tab_color("#F2C200")
    for row, text in enumerate(_HOW_TO_EDIT):
        book.put(sheet, (row, 0), text, {"bold": row == 0})
    top = len(_HOW_TO_EDIT) + 1
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    for index, column in enumerate(COLUMNS):
        width = _LIST_WIDTHS.get(column, max(9, len(column) + 2) + 5 * (column in EDITABLE))
        sheet.set_column(index, index, width, book.format(_typed(column)))
        look = _LOOKS["header"] | {"bg_color": _DARK if column in EDITABLE else _GREY}
        book.put(sheet, (top, index), column, look | _typed(column))
    rows = ((trip.number, cells) for trip in dispatch.trips for cells in stop_rows(trip))
    for row, (route, cells) in enumerate(rows, top + 1):
        for index, (column, cell) in enumerate(zip(COLUMNS, cells, strict=True)):
            colour = (
                {"bg_color": _YELLOW[route % 2]} if column in EDITABLE else {"font_color": _GREY}
            )
            book.put(sheet, (row, index), cell, colour | _typed(column))
    sheet.ignore_errors({"number_stored_as_text": f"A1:F{2 * MAX_PLACES}"})
    return sheet


def _typed(column: str) -> dict[str, Any]:
    """Ids are text cells, so that one typed later keeps its leading zeros."""
    is_id = column in ("depot", "vehicle", "client")
    return {"align": "left", "num_format": "@" if is_id else "General"}


def _add_hidden_sheet(
    book: _Book, stops: Worksheet, dispatch: Dispatch, printouts: list[Printout]
) -> None:
    """The printouts' seals, and below them the choices of the list's drop-down menus."""
    sheet = book.workbook.add_worksheet(SEAL_SHEET)
    sheet.hide()
    seals = seal_rows(printouts)
    for row, cells in enumerate(seals):
        for index, cell in enumerate(cells):
            book.put(sheet, (row, index), cell, {})
    row, first_stop = len(seals) + 1, len(_HOW_TO_EDIT) + 2
    menus = {
        "depot": [depot.id for depot in dispatch.instance.depots],
        "vehicle": [vehicle.id for vehicle in dispatch.instance.vehicles],
    }
    for column, ids in menus.items():
        for offset, name in enumerate(ids):
            book.put(sheet, (row + offset, 0), name, {})
        choices = f"='{SEAL_SHEET}'!$A${row + 1}:$A${row + len(ids)}"
        index = COLUMNS.index(column)
        menu = {"validate": "list", "source": choices, "error_type": "warning"}
        stops.data_validation(first_stop, index, first_stop + MAX_PLACES, index, menu)
        row += len(ids)
