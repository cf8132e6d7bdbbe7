"""Reads the cells of a table's rows into records."""

from collections.abc import Iterator
from dataclasses import replace

from lrpcc.io.tables.findings import Findings, Question, rows_named
from lrpcc.io.tables.mapping import Change
from lrpcc.io.tables.numbers import (
    AmbiguousMarkError,
    MarkFinder,
    mark_finder,
    marks_shown,
    usual_marks,
)
from lrpcc.io.tables.records import TableRecord, field_cells
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.times import AmbiguousTimesError, split_window, unit_of_windows
from lrpcc.io.tables.units import TIME
from lrpcc.io.tables.values import is_unset, read_value, refuse_error, split_coordinates
from lrpcc.io.tables.vocabulary import FIELDS, PAIRS
from lrpcc.io.tables.words import CellError, is_dash, is_nothing, read_label, tidy


def decimal_question(table_name: str, sheet: Sheet) -> Question:
    options = {f"'{mark}'": [Change(table_name, "decimal", mark)] for mark in ".,"}
    return Question(f"{sheet.label}: which is the decimal mark?", options, required=True)


def read_records(table: InputTable, rows: list[int], findings: Findings) -> list[TableRecord]:
    columns = table.positions()
    records = [TableRecord(table, row, columns) for row in rows]
    if records:
        _TableReader(table, records, findings).read()
    return records


class _TableReader:
    """Reads column by column, since a column's cells settle each other's marks and units."""

    def __init__(self, table: InputTable, records: list[TableRecord], findings: Findings) -> None:
        self.table, self.records, self.findings = table, records, findings
        self.sheet, self.positions, self.fields = (
            table.sheet,
            records[0].columns,
            FIELDS[table.name],
        )
        rows = [record.row for record in records]
        given = {n: c for n, c in table.part.fields.items() if c.has_cells or c.value != ""}
        self.cells = {name: field_cells(table, name, rows) for name in given}
        self.units = {name: column.unit for name, column in given.items()}

    def read(self) -> None:
        if "id" in self.cells:
            self._read_column("id")
        for pair, halves in PAIRS[self.table.name].items():
            if pair in self.cells:
                self._split(pair, halves)
        self._settle_window_units()
        for name in self.cells:
            if name != "id":
                self._read_column(name)

    def _fault(self, record: TableRecord, name: str, cause: object) -> None:
        record.faulty.add(name)
        self.findings.faults.append(f"{record.at(name)}: {cause}")

    def _named(self, *kinds: str) -> list[str]:
        return [name for name in self.cells if self.fields[name].kind in kinds]

    def _split(self, pair: str, halves: tuple[str, str]) -> None:
        split, ends = split_window if pair == "window" else split_coordinates, []
        for record, cell in zip(self.records, self.cells.pop(pair), strict=True):
            try:
                ends.append(("", "") if is_unset(cell, self.fields[pair]) else split(cell))
            except CellError as error:
                self._fault(record, pair, error)
                record.faulty.update(halves)
                ends.append(("", ""))
        for name, cells in zip(halves, zip(*ends, strict=True), strict=True):
            self.units[name], self.cells[name] = self.units[pair], list(cells)
            if pair in self.positions:
                self.positions[name] = self.positions[pair]

    def _settle_window_units(self) -> None:
        names = [name for name in self._named("time") if name in self.positions]
        for named in dict.fromkeys(self.units[name] for name in names):
            alike = [name for name in names if self.units[name] == named]
            try:
                unit = unit_of_windows([cell for name in alike for cell in self.cells[name]], named)
            except AmbiguousTimesError as error:
                self._refuse_times(alike, error)
            else:
                self.units.update(dict.fromkeys(alike, unit))

    def _refuse_times(self, names: list[str], error: AmbiguousTimesError) -> None:
        table, stated = self.table, self.table.part.fields
        names = [name for name in names if name in stated] or ["window"]
        place = table.at(self.positions[names[-1]])
        flags = " ".join(
            table.flag(name, self.positions[name], error.likely.name) for name in names
        )
        self.findings.faults.append(
            f"{place}: {error} Write them as 07:30, or name the unit, (min) or "
            f"({error.likely.name}), at the end of the header or as in {flags}"
        )
        options = {
            unit.name: [
                Change(table.name, name, replace(stated[name], unit=unit)) for name in names
            ]
            for unit in (error.likely, TIME["min"])
        }
        self.findings.questions.append(
            Question(f"{place}: {error}", options, error.likely.name, required=True)
        )

    def _mark_for(self, name: str) -> MarkFinder:
        """The column decides, then the other numbers of the table, then its coordinates."""

        def cells_of(*kinds: str) -> Iterator[object]:
            return (cell for other in self._named(*kinds) for cell in self.cells[other])

        # Coordinates are often pasted in with points among numbers that have decimal commas.
        doubted = {"."} if self.sheet.separator == ";" else set()
        return mark_finder(
            lambda: set(self.table.part.decimal or ""),
            lambda: marks_shown(self.cells[name]),
            lambda: marks_shown(cells_of("number", "money", "duration")),
            lambda: marks_shown(cells_of("angle")) - doubted,
            lambda: usual_marks(self.sheet.separator, self.cells[name]),
        )

    def _read_column(self, name: str) -> None:
        entry, mark, unit = self.fields[name], self._mark_for(name), self.units[name]
        for record, cell in zip(self.records, self.cells[name], strict=True):
            try:
                refuse_error(cell)
                if entry.kind in ("id", "name", "link"):
                    self._read_label(record, name, cell)
                elif is_unset(cell, entry):
                    continue
                elif entry.kind == "ids":  # split once the listed table is read
                    self._read_label(record, name, cell)
                else:
                    record.values[name] = read_value(cell, name, entry, mark, unit)
            except CellError as error:
                self._fault(record, name, error)
                if isinstance(error, AmbiguousMarkError):
                    self.findings.questions.append(decimal_question(self.table.name, self.sheet))
        if name == "cargo":
            blank = zip(self.records, map(is_nothing, self.cells[name]), strict=True)
            if rows := [record.row for record, is_blank in blank if is_blank]:
                doubt = f"no cargo kind in {rows_named(rows)}, so taken as general"
                self.findings.warnings.append(f"{self.sheet.label}: {doubt}")

    def _read_label(self, record: TableRecord, name: str, cell: object) -> None:
        if name == "id" and not tidy(cell):
            raise CellError("is empty; every row needs an id")
        if name == "id" or not is_dash(cell):
            record.values[name] = read_label(cell, guarded=self.sheet.separator is not None)
