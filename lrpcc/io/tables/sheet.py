"""A grid of raw cells, and how a message points into it."""

from dataclasses import dataclass
from pathlib import Path

from lrpcc.problem.constants import MAX_PLACES

MAX_CELLS = (MAX_PLACES + 100) ** 2  # in one sheet: the largest matrix, with its edges and a title
MAX_ROWS = 100_000
MAX_PLAN_ROWS = 2 * MAX_PLACES  # of one day's table, or of an edited list of stops
Row = list[object]


@dataclass(frozen=True, eq=False)
class Sheet:
    """`rows[0]` is row 1 and an empty cell is "". Only a CSV file has a `separator`."""

    name: str
    path: Path
    rows: list[Row]
    separator: str | None = None
    ends_in_mid_line: bool = False
    remark: str | None = None  # a doubt about how the file was read
    hidden: bool = False

    @property
    def label(self) -> str:
        """The file, and in a workbook the sheet."""
        return str(self.path) if self.separator else f"{self.path}, sheet '{self.name}'"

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
