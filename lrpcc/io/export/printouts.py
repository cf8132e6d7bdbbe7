"""What the sheets to print are made of."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from lrpcc.io.export.rule_fields import Cell
from lrpcc.io.export.stop_list import SHEET

Look = Literal["title", "text", "hint", "alert", "trip", "header", "row", "shaded", "break", "late"]

SUMMARY = "Summary"
NOTES = "Notes"  # the header of the one column that anyone may write in


class PrintedRow(NamedTuple):
    look: Look
    cells: Sequence[Cell]


class PrintedColumn(NamedTuple):
    """One that `is_optional` is left off a sheet that has nothing in it."""

    header: str
    width: int
    align: Literal["left", "center", "right"] = "right"
    number_format: str = "General"
    is_link: bool = False
    is_optional: bool = False


class Printout(NamedTuple):
    name: str
    columns: Sequence[PrintedColumn]
    rows: list[PrintedRow]


# A row of a table, by header; or a sentence that runs across it.
TableRow = tuple[Look, Mapping[str, Cell] | str]

GAP = PrintedRow("text", [""])
WHERE_TO_EDIT = PrintedRow(
    "hint",
    [f"This sheet is for reading and printing. To change the plan, edit the sheet '{SHEET}'."],
)


def columns_in_use(
    columns: Sequence[PrintedColumn], rows: Sequence[TableRow]
) -> list[PrintedColumn]:
    tables = (cells for _, cells in rows if not isinstance(cells, str))
    filled = {header for cells in tables for header, cell in cells.items() if cell != ""}
    return [column for column in columns if column.header in filled or not column.is_optional]


def laid_out(columns: Sequence[PrintedColumn], rows: Sequence[TableRow]) -> list[PrintedRow]:
    """A sentence is cut into lines, since what runs past the last column is not printed."""
    width = sum(column.width for column in columns if not column.is_link)
    printed = []
    for look, cells in rows:
        if isinstance(cells, str):
            printed += [PrintedRow(look, [line]) for line in textwrap.wrap(cells, width)]
        else:
            printed.append(PrintedRow(look, [cells.get(column.header, "") for column in columns]))
    return printed


def header_row(columns: Sequence[PrintedColumn]) -> PrintedRow:
    return PrintedRow("header", [column.header for column in columns])
