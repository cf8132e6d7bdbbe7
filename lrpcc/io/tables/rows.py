"""Tells a table's records from its empty rows, totals, repeated headers and footnotes."""

import math
from collections.abc import Mapping

from lrpcc.io.tables.findings import Findings, rows_named
from lrpcc.io.tables.numbers import read_number
from lrpcc.io.tables.sheet import Row, cell_at, is_blank
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.units import WEIGHT
from lrpcc.io.tables.vocabulary import COORDINATES
from lrpcc.io.tables.words import CellError, is_dash, is_nothing, is_total, tidy

_SUMMED = ("_kg", "count", "lat")  # a sum dragged across the sheet takes in the latitudes too


def record_rows(table: InputTable, findings: Findings) -> list[int]:
    """The numbers, from 0, of the rows that are records and that the mapping keeps."""
    sheet, rows, columns = table.sheet, table.sheet.rows, table.positions()
    last_full = next((n for n in reversed(table.body) if _filled_cells(rows[n]) > 1), len(rows))
    records: list[int] = []
    totals, remarks, sums = [], [], _Sums(columns)
    # Totals are of all the rows, so those that are skipped must be summed too.
    for number in table.kept(table.body) if table.part.only else table.body:
        if _is_totals_row(rows[number], columns, sums):
            totals.append(number)
        elif _is_remark(rows[number], set_apart=_is_set_apart(rows, number, last_full)):
            remarks.append(number)
        else:
            records.append(number)
            sums.add(rows[number])
    if totals:
        findings.notes.append(f"{sheet.label}: skipped {rows_named(totals)} as totals")
    if remarks:
        findings.warnings.append(f"{sheet.label}: skipped {rows_named(remarks)} as remarks")
    return _well_formed(table, table.kept(records), findings)


class _Sums:
    """The running sum of each column of weights, under either decimal mark."""

    def __init__(self, columns: Mapping[str, int]) -> None:
        summed = [at for field, at in columns.items() if field.endswith(_SUMMED)]
        self.sums = {(at, mark): 0.0 for at in summed for mark in ".,"}
        self.rows = 0
        self.waiting: list[Row] = []  # summed only when asked, which most tables never are

    def add(self, row: Row) -> None:
        self.rows += 1
        self.waiting.append(row)

    def are_in(self, row: Row) -> bool:
        for key in self.sums:
            self.sums[key] += sum(self._value(earlier, *key) for earlier in self.waiting)
        self.waiting.clear()
        return any(
            total != 0 and math.isclose(self._value(row, *key), total, rel_tol=1e-3)
            for key, total in self.sums.items()
        )

    @staticmethod
    def _value(row: Row, column: int, mark: str) -> float:
        try:
            return read_number(cell_at(row, column), lambda: mark, WEIGHT, None)
        except CellError:
            return 0.0


def _is_totals_row(row: Row, columns: Mapping[str, int], sums: _Sums) -> bool:
    """A shop may be called Total, so the label alone does not decide."""

    def cell(field: str) -> object:
        return cell_at(row, columns[field]) if field in columns else ""

    key = next((field for field in ("id", "place", "from") if field in columns), "")
    has_id = not is_dash(cell(key))
    if has_id and not is_total(cell(key)):
        return False
    labelled = any(map(is_total, row))
    spot = [cell(field) for field in COORDINATES if field in columns]
    if spot and all(map(is_nothing, spot)):
        return labelled or sums.are_in(row)
    if not all(is_nothing(cell(field)) or is_total(cell(field)) for field in ("name", "cargo")):
        return False
    if labelled:
        return sums.are_in(row) or not (spot or has_id)
    return bool(key) and not spot and sums.rows > 1 and sums.are_in(row)


def _filled_cells(row: Row) -> int:
    return sum(not is_blank(cell) for cell in row)


def _is_set_apart(rows: list[Row], number: int, last_full: int) -> bool:
    """Whether the row lies below the table, past an empty row."""
    return number > last_full and _filled_cells(rows[last_full + 1]) == 0


def _is_remark(row: Row, set_apart: bool) -> bool:
    if _filled_cells(row) != 1:
        return False
    text = next(tidy(cell) for cell in row if not is_blank(cell))
    return set_apart or text.startswith("# ") or len(text.split()) > 3


def _well_formed(table: InputTable, records: list[int], findings: Findings) -> list[int]:
    """The records less those whose cells do not line up with the header."""
    sheet, header, rows = table.sheet, table.header, table.sheet.rows
    width = len(header.titles if header.row < 0 else rows[header.row])
    shifted = {n for n in records if _filled_cells(rows[n][max(width, len(header.titles)) :])}
    for number in sorted(shifted):
        findings.faults.append(
            f"{sheet.at(number)}: has {len(rows[number])} cells, but the header has {width}; "
            f"put quotation marks around any value that holds a '{sheet.separator}'"
        )
    short = [number for number in records if len(rows[number]) < width]
    if sheet.ends_in_mid_line and short == [len(rows) - 1]:
        findings.faults.append(
            f"{sheet.at(short[0])}: has {len(rows[-1])} of {width} cells; is the file cut off?"
        )
    return [number for number in records if number not in shifted]
