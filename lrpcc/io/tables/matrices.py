"""Sheets of distances, times or speeds, with ids along both edges."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from lrpcc.io.tables import units
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.numbers import mark_finder, marks_shown, read_number, usual_marks
from lrpcc.io.tables.records import Record
from lrpcc.io.tables.sheet import Row, Sheet, cell_at, is_blank
from lrpcc.io.tables.times import read_duration
from lrpcc.io.tables.values import refuse_error
from lrpcc.io.tables.words import CellError, folded, is_nothing, read_label, words_of
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.wording import listed

MATRIX_UNITS = {"distance_km": units.DISTANCE, "time_min": units.TIME, "speed_kmh": units.SPEED}
NO_ROAD = "no road"

_BLANK = -1.0  # while reading: an empty cell, which may yet be mirrored
_MOST_FAULTS = 60
_ROWS_SEARCHED = 40
_EXPLAINED = "a matrix has the ids of depots and clients along its top row and first column"


def read_matrix(
    sheet: Sheet, name: str, places: Sequence[Record], findings: Findings
) -> NDArray[np.float64] | None:
    """The matrix in the order of `places`; the stops of a mixed order share their shop's line."""
    top, left = _corner(sheet, places)
    guarded = sheet.separator is not None
    rows = [
        n for n in range(top + 1, len(sheet.rows)) if not is_blank(cell_at(sheet.rows[n], left))
    ]
    edges = {
        "row": {n: read_label(cell_at(sheet.rows[n], left), guarded) for n in rows},
        "column": {
            n: read_label(cell, guarded)
            for n, cell in enumerate(sheet.rows[top] if sheet.rows else [])
            if n != left and not is_blank(cell)
        },
    }
    try:
        from_rows, to_columns = (_lines(edges[side], places, side) for side in edges)
    except CellError as error:
        findings.faults.append(f"{sheet.label}: {error}")
        return None
    matrix = _Entries(sheet, name, (top, left), findings).read(from_rows, to_columns)
    if matrix is None:
        return None
    _fill_blanks(matrix, sheet, findings)
    one_shop = np.equal.outer(from_rows, from_rows) & ~np.eye(len(places), dtype=bool)
    matrix[one_shop] = 1.0 if name == "speed_kmh" else 0.0  # any speed covers no distance
    return matrix


def _key(label: str) -> str:
    """A spreadsheet strips the zeros of 007, and people vary the letter case."""
    return re.sub(r"^0+(?=\d+$)", "", folded(label))


def _spellings(place: Record) -> list[str]:
    return [place.values[name] for name in ("id", "shop", "name") if name in place.values]


def _corner(sheet: Sheet, places: Sequence[Record]) -> tuple[int, int]:
    """The row that holds the most ids, and the column of ids below it."""
    known = {_key(label) for place in places for label in _spellings(place)}
    guarded = sheet.separator is not None

    def ids_in(cells: Row) -> int:
        return len(known.intersection(_key(read_label(cell, guarded)) for cell in cells))

    counts = [ids_in(row) for row in sheet.rows[:_ROWS_SEARCHED]] or [0]
    # Where ids are numbers, distances pass for ids; the header still comes first.
    top = next(number for number, count in enumerate(counts) if count >= 0.8 * max(counts))
    header, below = sheet.rows[top] if sheet.rows else [], sheet.rows[top + 1 :]
    no_ids = [n for n, cell in enumerate(header) if not ids_in([cell])][:_ROWS_SEARCHED]
    columns = (n for n in no_ids if 2 * ids_in([cell_at(row, n) for row in below]) >= counts[top])
    return top, next(columns, 0)


def _lines(labels: dict[int, str], places: Sequence[Record], side: str) -> list[int]:
    """For each place, the number of its row or column."""
    ids = [place.values["id"] for place in places]
    if list(labels.values()) == ids:
        return list(labels)
    exact: dict[str, list[int]] = {}
    loose: dict[str, list[int]] = {}
    for line, label in labels.items():
        exact.setdefault(label, []).append(line)
        loose.setdefault(_key(label), []).append(line)
    found = []
    for place in places:
        tries = (exact.get(label) or loose.get(_key(label)) for label in _spellings(place))
        found.append(next(filter(None, tries), []))
    shops = [place.values.get("shop", place.values["id"]) for place in places]
    if missing := [f"'{shop}'" for shop, lines in zip(shops, found, strict=True) if not lines]:
        raise CellError(f"has no {side} for {listed(list(dict.fromkeys(missing)))}; {_EXPLAINED}")
    tables = [place.sheet.label for place in places]
    owners = set(zip((lines[0] for lines in found), shops, tables, strict=True))
    claims = Counter(line for line, _, _ in owners)
    for shop, lines in zip(shops, found, strict=True):
        if len(lines) > 1 or claims[lines[0]] > 1:
            raise CellError(
                f"which {side} is that of '{shop}' is ambiguous; give each depot and client "
                f"an id of its own, and one {side}"
            )
    return [lines[0] for lines in found]


class _Entries:
    """Reads the numbers of one matrix."""

    def __init__(
        self, sheet: Sheet, name: str, corner: tuple[int, int], findings: Findings
    ) -> None:
        self.sheet, self.name, self.findings = sheet, name, findings
        (self.top, self.left), known = corner, MATRIX_UNITS[name]
        caption = f"{sheet.name} {cell_at(sheet.rows[self.top], self.left)}"
        named = [known[w] for w in units.with_units_joined(words_of(caption)) if w in known]
        self.unit = named[-1] if named else None
        if self.unit and self.unit.size != 1:
            findings.notes.append(f"{sheet.label}: converted to {name} from {self.unit.name}")
        body = [row[: self.left] + row[self.left + 1 :] for row in sheet.rows[self.top + 1 :]]
        self.mark = mark_finder(
            lambda: next(filter(None, map(marks_shown, body)), set()),
            lambda: usual_marks(sheet.separator, (cell for row in body for cell in row)),
        )
        self.faults: list[str] = []
        self.seen: dict[object, float] = {}

    def read(self, rows: list[int], columns: list[int]) -> NDArray[np.float64] | None:
        matrix = np.empty((len(rows), len(columns)))
        for at, row in enumerate(rows):
            cells = self.sheet.rows[row]
            cells = cells + [""] * (max(columns) + 1 - len(cells))
            if any(not is_blank(cell) for cell in cells[len(self.sheet.rows[self.top]) :]):
                self.faults.append(f"{self.sheet.at(row)}: has more cells than there are ids")
            picked = [cells[column] for column in columns]
            plain = self._plain(picked)
            matrix[at] = self._one_by_one(row, columns, picked) if plain is None else plain
            if len(self.faults) > _MOST_FAULTS:
                break
        self._refuse_ragged(rows, max(columns) + 1)
        self.findings.faults += self.faults
        return None if self.faults else matrix

    def _refuse_ragged(self, rows: list[int], width: int) -> None:
        """Short rows are a fault, unless they make a triangle."""
        lengths = {row: len(self.sheet.rows[row]) for row in sorted(rows)}
        if len(lengths) < 3 or len(set(lengths.values())) < len(lengths):
            self.faults += [
                f"{self.sheet.at(row)}: has {length} of {width} cells; write '{NO_ROAD}' for none"
                for row, length in lengths.items()
                if length < width
            ]

    def _plain(self, cells: Row) -> NDArray[np.float64] | None:
        """The quick way, for a row of bare numbers in our unit."""
        kinds = set(map(type, cells))
        if (self.unit and self.unit.size != 1) or self.unit == units.TIME["hhmm"]:
            return None
        if kinds == {float} or (kinds == {str} and self.mark() == "."):
            with suppress(ValueError):
                values = np.array(cells, dtype=float)
                return values if ((values >= 0) & (values <= MAX_NUMBER)).all() else None
        return None

    def _one_by_one(self, row: int, columns: list[int], cells: Row) -> list[float]:
        values = []
        for column, cell in zip(columns, cells, strict=True):
            try:
                if isinstance(cell, bool) or cell == 0 or cell not in self.seen:
                    self.seen[cell] = self._entry(cell)
                values.append(self.seen[cell])
            except CellError as error:
                title = str(cell_at(self.sheet.rows[self.top], column))
                self.faults.append(f"{self.sheet.at(row, column, title)}: {error}")
                values.append(math.nan)
        return values

    def _entry(self, cell: object) -> float:
        if is_blank(cell):
            return _BLANK
        if isinstance(cell, str) and (is_nothing(cell) or folded(cell) in (NO_ROAD, "x")):
            return math.nan
        refuse_error(cell)
        if self.name == "time_min":
            value = read_duration(cell, self.mark, self.unit)
        else:
            value = read_number(cell, self.mark, MATRIX_UNITS[self.name], self.unit)
        if not 0 <= value <= MAX_NUMBER:
            raise CellError(f"must be from 0 to {MAX_NUMBER:g}, or '{NO_ROAD}'; found {value:g}")
        return value


def _fill_blanks(matrix: NDArray[np.float64], sheet: Sheet, findings: Findings) -> None:
    """Half a matrix is mirrored. Any other empty cell is no road."""
    blank = matrix == _BLANK
    matrix[blank & np.eye(len(matrix), dtype=bool)] = 0
    np.fill_diagonal(blank, False)
    if not blank.any():
        return
    if blank.sum() == len(matrix) * (len(matrix) - 1) // 2 and not (blank & blank.T).any():
        matrix[blank] = matrix.T[blank]
        findings.notes.append(f"{sheet.label}: half is empty, so each road runs both ways alike")
    else:
        matrix[blank] = math.nan
        findings.warnings.append(f"{sheet.label}: {blank.sum()} empty cells are taken as no road")
