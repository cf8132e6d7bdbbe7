"""The numbers of a matrix, from a square or from a list with a row for each road."""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from lrpcc.io.tables import units
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.grids import Grid, lines_by_label, spellings
from lrpcc.io.tables.mapping import Part
from lrpcc.io.tables.numbers import (
    AmbiguousMarkError,
    mark_finder,
    marks_shown,
    read_number,
    usual_marks,
)
from lrpcc.io.tables.record_reader import decimal_question
from lrpcc.io.tables.records import TableRecord, labels_of
from lrpcc.io.tables.rows import record_rows
from lrpcc.io.tables.sheet import Row, Sheet, cell_at, is_blank
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.times import read_duration
from lrpcc.io.tables.values import refuse_error
from lrpcc.io.tables.vocabulary import MATRIX_FIELDS
from lrpcc.io.tables.words import CellError, folded, is_nothing, key_of
from lrpcc.problem.constants import MAX_NUMBER

NO_ROAD = "no road"

Matrix = NDArray[np.float64]
BLANK = -1.0  # while reading: an empty cell, which may yet be mirrored
_MOST_FAULTS = 60


def is_no_road(cell: object) -> bool:
    return isinstance(cell, str) and (is_nothing(cell) or folded(cell) in (NO_ROAD, "x", "inf"))


class MatrixEntries:
    """Reads the numbers of one matrix."""

    def __init__(self, sheet: Sheet, name: str, part: Part, findings: Findings) -> None:
        self.sheet, self.name, self.part, self.findings = sheet, name, part, findings
        self.unit = part.unit
        self.body: list[Row] = []  # the cells that show the decimal mark
        self.mark = mark_finder(
            lambda: set(part.decimal or ""),
            lambda: next(filter(None, map(marks_shown, self.body)), set()),
            lambda: usual_marks(sheet.separator, (cell for row in self.body for cell in row)),
        )
        self.faults: list[str] = []
        self.seen: dict[object, float] = {}

    def read_list(
        self, table: InputTable, places: Sequence[TableRecord]
    ) -> tuple[Matrix, list[int]]:
        rows, at = record_rows(table, self.findings), table.positions()[self.name]
        ours = {label for place in places for label in spellings(place)}
        by_key = {key_of(label): label for label in sorted(ours)}
        starts, ends = (
            [text if text in ours else by_key.get(key_of(text), text) for text in labels]
            for labels in (labels_of(table, side, rows) for side in ("from", "to"))
        )
        numbers = {label: n for n, label in enumerate(dict.fromkeys(starts + ends))}
        lines = lines_by_label({n: label for label, n in numbers.items()}, places, "row")
        slots = {line: slot for slot, line in enumerate(dict.fromkeys(lines))}
        roads, self.body = np.full((len(slots),) * 2, BLANK), [table.cells(at, rows)]
        for row, start, end, cell in zip(rows, starts, ends, self.body[0], strict=True):
            if (
                numbers[start] in slots
                and numbers[end] in slots
                and len(self.faults) < _MOST_FAULTS
            ):
                road = slots[numbers[start]], slots[numbers[end]]
                value = self._value(cell, row, at, table.titles[at])
                if roads[road] not in (BLANK, value) and not math.isnan(value + roads[road]):
                    self.faults.append(
                        f"{self.sheet.at(row)}: a second, different value from '{start}' to "
                        f"'{end}'; keep one, or choose rows with `only` in a mapping"
                    )
                roads[road] = value
        order = [slots[line] for line in lines]
        return roads[np.ix_(order, order)], lines

    def read_grid(self, grid: Grid, rows: list[int], columns: list[int]) -> Matrix:
        matrix, width = np.empty((len(rows), len(columns))), max(columns) + 1
        titles = [] if grid.top is None else self.sheet.rows[grid.top]
        left = -1 if grid.left is None else grid.left
        self.body = [
            self.sheet.rows[n][: max(left, 0)] + self.sheet.rows[n][left + 1 :] for n in rows
        ]
        for at, row in enumerate(rows):
            cells = self.sheet.rows[row]
            cells = cells + [""] * (width - len(cells))
            if titles and any(not is_blank(cell) for cell in cells[len(titles) :]):
                self.faults.append(f"{self.sheet.at(row)}: has more cells than there are ids")
            plain = self._plain([cells[column] for column in columns])
            if plain is None:
                plain = [self._value(cells[n], row, n, str(cell_at(titles, n))) for n in columns]
            matrix[at] = plain
            if len(self.faults) > _MOST_FAULTS:
                break
        self._refuse_ragged(rows, width)
        return matrix

    def _refuse_ragged(self, rows: list[int], width: int) -> None:
        """Short rows are a fault, unless they make a triangle."""
        lengths = {row: len(self.sheet.rows[row]) for row in sorted(rows)}
        if len(lengths) < 3 or len(set(lengths.values())) < len(lengths):
            self.faults += [
                f"{self.sheet.at(row)}: has {length} of {width} cells; write '{NO_ROAD}' for none"
                for row, length in lengths.items()
                if length < width
            ]

    def _plain(self, cells: Row) -> Matrix | list[float] | None:
        """The quick way, for a row of bare numbers in our unit."""
        kinds = set(map(type, cells))
        if (self.unit and self.unit.size != 1) or self.unit == units.TIME["hhmm"]:
            return None
        if kinds == {float} or (kinds == {str} and self.mark() == "."):
            with suppress(ValueError):
                values = np.array(cells, dtype=float)
                values[values == self.part.no_road] = -1  # left to the slow way
                return values if ((values >= 0) & (values <= MAX_NUMBER)).all() else None
        return None

    def _value(self, cell: object, row: int, column: int, title: str) -> float:
        try:
            if isinstance(cell, bool) or cell == 0 or cell not in self.seen:
                self.seen[cell] = self._entry(cell)
            return self.seen[cell]
        except CellError as error:
            self.faults.append(f"{self.sheet.at(row, column, title)}: {error}")
            if isinstance(error, AmbiguousMarkError):
                self.findings.questions.append(decimal_question(self.name, self.sheet))
            return math.nan

    def _entry(self, cell: object) -> float:
        if is_blank(cell):
            return BLANK
        if is_no_road(cell):
            return math.nan
        refuse_error(cell)
        if self.name == "time_min":
            value = read_duration(cell, self.mark, self.unit)
        else:
            value = read_number(cell, self.mark, MATRIX_FIELDS[self.name].units, self.unit)
        if self.part.no_road is not None and value == units.converted(self.part.no_road, self.unit):
            return math.nan
        if not 0 <= value <= MAX_NUMBER:
            raise CellError(f"must be from 0 to {MAX_NUMBER:g}, or '{NO_ROAD}'; found {value:g}")
        return value
