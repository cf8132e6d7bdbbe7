"""A table of clients, depots or vehicles as records that remember their cells."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from lrpcc.io.tables.columns import Choices, Column, ColumnMatcher, pairs_of
from lrpcc.io.tables.findings import Findings, rows_named
from lrpcc.io.tables.headers import MAX_COLUMNS, find_header
from lrpcc.io.tables.numbers import MarkFinder, mark_finder, marks_shown, usual_marks
from lrpcc.io.tables.rows import record_rows
from lrpcc.io.tables.sheet import Sheet, cell_at
from lrpcc.io.tables.times import DAY, Moment, split_window, unit_of_windows
from lrpcc.io.tables.values import is_unset, read_value, refuse_error, split_coordinates
from lrpcc.io.tables.vocabulary import FIELDS
from lrpcc.io.tables.words import CellError, is_dash, is_nothing, read_label, tidy
from lrpcc.problem.constants import MAX_PLACES
from lrpcc.problem.wording import listed


@dataclass
class Record:
    """One row's values by field. `faulty` are the fields whose fault is already reported."""

    sheet: Sheet
    row: int
    columns: dict[str, Column]
    values: dict[str, Any] = field(default_factory=dict)
    faulty: set[str] = field(default_factory=set)

    def at(self, name: str) -> str:
        """The place of a field's cell, with the record's id."""
        column = self.columns.get(name)
        place = self.sheet.at(self.row, *column[:2]) if column else self.sheet.at(self.row)
        if "id" in self.values:
            place += f", id '{self.values.get('shop', self.values['id']):.60}'"
        return place if column else f"{place}, {name}"


def read_records(sheet: Sheet, table: str, choices: Choices, findings: Findings) -> list[Record]:
    """The table's records; none if it has a fault that hides them all."""
    header = find_header(sheet, table, choices.headers())
    if header is None:
        findings.faults.append(f"{sheet.label}: is empty")
        return []
    if any(map(tidy, sheet.rows[header.row][MAX_COLUMNS:])):
        findings.faults.append(f"{sheet.label}: more columns than the limit of {MAX_COLUMNS}")
        return []
    if sum(any(row) for row in sheet.rows) > 2 * MAX_PLACES:
        findings.faults.append(f"{sheet.label}: too many rows; the limit is {MAX_PLACES} places")
        return []
    faults_before = len(findings.faults)
    columns = ColumnMatcher(sheet, table, header, findings).match(choices)
    if "id" not in columns:
        return []
    rows = record_rows(sheet, header, columns, findings)
    if not rows and len(findings.faults) == faults_before:
        findings.faults.append(f"{sheet.at(header.row)}: no {table} below this header")
    records = [Record(sheet, row, columns) for row in rows]
    if records:
        _TableReader(table, records, findings).read(header.row)
    return records


class _TableReader:
    """Reads column by column, since a column's cells settle each other's marks and units."""

    def __init__(self, table: str, records: list[Record], findings: Findings) -> None:
        self.table, self.records, self.findings = table, records, findings
        self.sheet, self.columns = records[0].sheet, records[0].columns
        self.fields = FIELDS[table]
        self.cells = {
            name: [cell_at(self.sheet.rows[record.row], column.position) for record in records]
            for name, column in self.columns.items()
        }

    def read(self, header_row: int) -> None:
        self._read_column("id")
        for pair, halves in pairs_of(self.table).items():
            if pair in self.cells:
                self._split(pair, halves)
        self._settle_window_units(header_row)
        for name in self.cells:
            if name != "id":
                self._read_column(name)
        self._count_from_midnight()

    def _fault(self, record: Record, name: str, cause: object) -> None:
        record.faulty.add(name)
        self.findings.faults.append(f"{record.at(name)}: {cause}")

    def _named(self, *kinds: str) -> list[str]:
        return [name for name in self.cells if self.fields[name].kind in kinds]

    def _split(self, pair: str, halves: tuple[str, str]) -> None:
        split, ends = split_window if pair == "window" else split_coordinates, []
        for record, cell in zip(self.records, self.cells.pop(pair), strict=True):
            try:
                ends.append(("", "") if is_unset(cell, pair) else split(cell))
            except CellError as error:
                self._fault(record, pair, error)
                record.faulty.update(halves)
                ends.append(("", ""))
        for name, cells in zip(halves, zip(*ends, strict=True), strict=True):
            self.columns[name], self.cells[name] = self.columns[pair], list(cells)

    def _settle_window_units(self, header_row: int) -> None:
        names = self._named("time")
        for named in dict.fromkeys(self.columns[name].unit for name in names):
            alike = [name for name in names if self.columns[name].unit == named]
            try:
                unit = unit_of_windows([cell for name in alike for cell in self.cells[name]], named)
            except CellError as error:
                place = self.sheet.at(header_row, *self.columns[alike[-1]][:2])
                self.findings.faults.append(f"{place}: {error}")
                continue
            for name in alike:
                self.columns[name] = self.columns[name]._replace(unit=unit)

    def _mark_for(self, name: str) -> MarkFinder:
        """The column decides, then the other numbers of the table, then its coordinates."""

        def cells_of(*kinds: str) -> Iterator[object]:
            return (cell for other in self._named(*kinds) for cell in self.cells[other])

        # Coordinates are often pasted in with points among numbers that have decimal commas.
        doubted = {"."} if self.sheet.separator == ";" else set()
        return mark_finder(
            lambda: marks_shown(self.cells[name]),
            lambda: marks_shown(cells_of("number", "duration")),
            lambda: marks_shown(cells_of("angle")) - doubted,
            lambda: usual_marks(self.sheet.separator, self.cells[name]),
        )

    def _read_column(self, name: str) -> None:
        entry, mark, unit = self.fields[name], self._mark_for(name), self.columns[name].unit
        for record, cell in zip(self.records, self.cells[name], strict=True):
            try:
                refuse_error(cell)
                if entry.kind in ("id", "name"):
                    self._read_label(record, name, cell)
                elif not is_unset(cell, name):
                    record.values[name] = read_value(cell, name, entry, mark, unit)
            except CellError as error:
                self._fault(record, name, error)
        if name == "cargo":
            blank = zip(self.records, map(is_nothing, self.cells[name]), strict=True)
            if rows := [record.row for record, is_blank in blank if is_blank]:
                doubt = f"no cargo kind in {rows_named(rows)}, so taken as general"
                self.findings.warnings.append(f"{self.sheet.label}: {doubt}")

    def _read_label(self, record: Record, name: str, cell: object) -> None:
        if name == "id" and not tidy(cell):
            raise CellError("is empty; every row needs an id")
        if name == "id" or not is_dash(cell):
            record.values[name] = read_label(cell, guarded=self.sheet.separator is not None)

    def _count_from_midnight(self) -> None:
        """Turn each `Moment` into minutes from the midnight that starts the table's first day."""
        names = self._named("time")
        timed = [(r, name) for r in self.records for name in names if name in r.values]
        first_day = self._first_day([record.values[name] for record, name in timed])
        for record, name in timed:
            moment = record.values[name]
            days = (moment.date - first_day).days if isinstance(moment.date, dt.date) else 0
            minutes = moment.minutes + DAY * days
            ends_at_midnight = name in ("latest_min", "closes_min") and moment.on_clock
            record.values[name] = float(DAY if ends_at_midnight and minutes == 0 else minutes)

    def _first_day(self, moments: list[Moment]) -> dt.date:
        dates = sorted({moment.date for moment in moments if moment.date}, key=str)
        days = [date for date in dates if isinstance(date, dt.date)]
        named = f"{self.sheet.label}: the times lie on several dates ({listed(dates, 4)})"
        if len(dates) > 1 and len(days) < len(dates):
            self.findings.faults.append(
                f"{named}, in which day and month are ambiguous; write dates as 2024-05-31, "
                "or leave them out and write 26:00 for 02:00 the next day"
            )
        elif len(dates) > 1:
            self.findings.warnings.append(f"{named}; they count on from midnight of {days[0]}")
        return min(days, default=dt.date.min)
