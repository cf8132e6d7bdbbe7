"""A grid of raw cells, and how a message points into it."""

from dataclasses import dataclass

from lrpcc.problem.constants import MAX_PLACES

MAX_CELLS = (MAX_PLACES + 100) ** 2  # in one sheet: the largest matrix, with its edges and a title
MAX_ROWS = 100_000

Row = list[object]


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is row 1 and an empty cell is "". Only a CSV file has a `separator`."""

    name: str
    label: str  # the file, and in a workbook the sheet
    rows: list[Row]
    separator: str | None = None
    ends_in_mid_line: bool = False
    remark: str | None = None  # a doubt about how the file was read

    def at(self, row: int, column: int | None = None, header: str = "") -> str:
        """The place of a row or a cell, given from 0, as the spreadsheet shows it."""
        place = f"{self.label}: row {row + 1}"
        if column is not None:
            place += f", column {column_letters(column)}" + (f" ({header:.60})" if header else "")
        return place


def column_letters(column: int) -> str:
    before, letter = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def is_blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell.strip()


def cell_at(row: Row, column: int) -> object:
    return row[column] if column < len(row) else ""
