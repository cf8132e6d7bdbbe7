"""Distances, times or speeds, in the order of the places and with their blanks filled."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.grids import grid_of, label_of, lines_by_label, spellings
from lrpcc.io.tables.mapping import Part
from lrpcc.io.tables.matrix_entries import BLANK, Matrix, MatrixEntries
from lrpcc.io.tables.records import TableRecord
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.words import CellError, key_of

# The position of each place in its tables, by the sheet and the place's key.
Listing = Mapping[tuple[Sheet, str], int]


def read_matrix(
    sheet: Sheet,
    name: str,
    part: Part,
    places: Sequence[TableRecord],
    listing: Listing,
    findings: Findings,
) -> Matrix | None:
    """The matrix in the order of `places`; stops at one place share its line."""
    entries = MatrixEntries(sheet, name, part, findings)
    try:
        if part.labels == "list":
            matrix, lines = entries.read_list(InputTable(sheet, name, part), places)
        else:
            known = {key_of(label) for place in places for label in spellings(place)}
            grid = grid_of(sheet, part.labels or "both", known if part.order == "labels" else ())
            lines, columns = (
                _lines(edge, side, part.order, places, listing)
                for edge, side in ((grid.rows, "row"), (grid.columns, "column"))
            )
            matrix = entries.read_grid(grid, lines, columns)
    except CellError as error:
        entries.faults.append(f"{sheet.label}: {error}")
    findings.faults += entries.faults
    if entries.faults:
        return None
    if part.unit and part.unit.size != 1:
        findings.notes.append(f"{sheet.label}: converted to {name} from {part.unit.name}")
    one_place = np.equal.outer(lines, lines)
    _fill_blanks(matrix, one_place, places, sheet, findings)
    np.fill_diagonal(one_place, False)
    matrix[one_place] = 1.0 if name == "speed_kmh" else 0.0  # any speed covers no distance
    return matrix


def _lines(
    edge: dict[int, str],
    side: str,
    order: str | None,
    places: Sequence[TableRecord],
    listing: Listing,
) -> list[int]:
    if order == "rows":
        if len(edge) != len(listing):
            raise CellError(
                f"has {len(edge)} {side}s for {len(listing)} depots and clients; "
                "put their ids along its top row and first column"
            )
        numbers, rows = list(edge), [place.joined or place for place in places]
        return [numbers[listing[row.sheet, key_of(label_of(row))]] for row in rows]
    if order != "labels":
        first = int(order == "ids from 1")
        edge = {line: str(number) for number, line in enumerate(edge, first)}
    return lines_by_label(edge, places, side)


def _fill_blanks(
    matrix: Matrix,
    one_place: NDArray[np.bool],
    places: Sequence[TableRecord],
    sheet: Sheet,
    findings: Findings,
) -> None:
    """Half a matrix is mirrored. Any other empty cell is no road."""
    blank = matrix == BLANK
    matrix[blank & one_place] = 0
    blank &= ~one_place
    if not blank.any():
        return
    if (one_place | (blank != blank.T)).all():
        matrix[blank] = matrix.T[blank]
        findings.notes.append(f"{sheet.label}: half is empty, so each road runs both ways alike")
    else:
        matrix[blank] = math.nan
        start, end = (label_of(places[at]) for at in divmod(int(blank.argmax()), len(blank)))
        findings.warnings.append(
            f"{sheet.label}: {blank.sum()} empty or missing entries are taken as no road, "
            f"such as from '{start}' to '{end}'"
        )
