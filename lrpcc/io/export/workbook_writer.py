"""Cells and their looks, through XlsxWriter."""

import io
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from lrpcc.io.export.rule_fields import Cell

GREY, DARK, RED, PINK = "#6B7885", "#16323F", "#B3261E", "#FDE7E5"

_A4 = 9
_RULED = {"bottom": 1, "bottom_color": "#C5CDD4", "valign": "vcenter", "text_wrap": True}

LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": DARK},
    "text": {},
    "hint": {"italic": True, "font_color": GREY},
    "alert": {"bold": True, "font_color": RED},
    "trip": {"bold": True, "font_color": DARK},
    "header": {**_RULED, "bold": True, "font_color": "#FFFFFF", "bg_color": DARK},
    "row": _RULED,
    "shaded": {**_RULED, "bold": True, "bg_color": "#E9EEF2"},
    "break": {**_RULED, "italic": True, "bg_color": "#E4F3EA"},
    "late": {**_RULED, "bold": True, "font_color": RED, "bg_color": PINK},
}


class WorkbookWriter:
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
