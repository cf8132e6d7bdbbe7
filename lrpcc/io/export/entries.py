"""The rows of an edited list of stops, cell by cell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from unicodedata import normalize

from lrpcc.io.export.marks import Mark, cells_digest, digest, meaning, zero_padded
from lrpcc.io.export.stop_list import CHECK, COLUMNS, EDITABLE, WORKED_OUT
from lrpcc.io.tables.escaping import unescape_cell
from lrpcc.problem.constants import MAX_PLACES
from lrpcc.problem.wording import numbered

NEEDED = ("route", "depot", "vehicle", "client")

_MAX_ROWS = 2 * MAX_PLACES
_ROWS_ABOVE_HEADER = 100
_STOP_NUMBER = re.compile(r"[-+]?\d{0,9}[.,]?\d{1,17}")

_Row = dict[str, object]


@dataclass
class Remarks:
    """What a reader has to tell: faults stop it, warnings and notes do not."""

    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Entry(NamedTuple):
    """One stop. An empty cell is "" or `None`; a stop that was added has no `origin`."""

    row: int
    route: str
    stop: float | None
    depot: str
    vehicle: str
    client: str
    origin: Mark | None


def rows_named(numbers: Sequence[int]) -> str:
    return numbered("row", numbers)


def find_header(rows: Sequence[Sequence[object]]) -> int | None:
    """The index of the list's header row, if these rows have one."""
    headers = (set(map(meaning, row)) for row in rows[:_ROWS_ABOVE_HEADER])
    return next((index for index, names in enumerate(headers) if names >= set(NEEDED)), None)


def read_entries(cells: Sequence[Sequence[object]], remarks: Remarks) -> list[Entry]:
    rows = _rows_by_number(cells, remarks)
    if len(rows) > _MAX_ROWS:
        remarks.faults.append(f"the list has {len(rows)} rows; the limit is {_MAX_ROWS}")
        return []
    marks = {number: Mark.parse(_text(row.get(CHECK))) for number, row in rows.items()}
    exported = [mark for mark in marks.values() if mark]
    depots, vehicles, clients = (_ids(column, rows, exported, remarks) for column in NEEDED[1:])
    _check_figures(rows, marks, remarks)
    # Looked up by client, since the yellow cells may have been moved without the rest of the row.
    origins = {mark.client: mark for mark in exported}
    if idle := [number for number in rows if not clients[number]]:
        remarks.warnings.append(f"{rows_named(idle)}: no client, so not read as a stop")
    return [
        Entry(
            row=number,
            route=meaning(row["route"]).removeprefix("route").lstrip("0") or meaning(row["route"]),
            stop=_stop_number(row.get("stop"), number, remarks),
            depot=depots[number],
            vehicle=vehicles[number],
            client=clients[number],
            origin=origins.get(digest(clients[number])),
        )
        for number, row in rows.items()
        if clients[number]
    ]


def _rows_by_number(cells: Sequence[Sequence[object]], remarks: Remarks) -> dict[int, _Row]:
    top = find_header(cells) or 0
    ours = {name.replace("_", ""): name for name in COLUMNS}
    header = [ours.get(meaning(cell).replace("_", ""), _text(cell).strip()) for cell in cells[top]]
    remarks.faults.extend(
        f"row {top + 1}: the column '{name}' appears twice"
        for name in EDITABLE
        if header.count(name) > 1
    )
    if others := [f"'{name}'" for name in header if name and name not in COLUMNS]:
        remarks.notes.append(f"columns not read: {', '.join(others)}")
    columns = {name: header.index(name) for name in COLUMNS if name in header}
    rows = {
        number: {name: row[index] if index < len(row) else None for name, index in columns.items()}
        for number, row in enumerate(cells[top + 1 :], top + 2)
        if any(_text(cell).strip() for cell in row)
    }
    return {
        number: row
        for number, row in rows.items()
        if any(meaning(row[name]) != name for name in NEEDED)  # the header, repeated
    }


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def _ids(column: str, rows: dict[int, _Row], marks: list[Mark], remarks: Remarks) -> dict[int, str]:
    """A column's ids by row, with what a spreadsheet or the formula guard did to them undone."""
    known = {getattr(mark, column) for mark in marks}
    texts = {number: _text(row[column]) for number, row in rows.items()}
    zeros_lost = not any(re.fullmatch(r"0\d+", text.strip()) for text in texts.values())
    ids, padded = {}, []
    for number, text in texts.items():
        if not isinstance(rows[number][column], str | int | float | None):
            remarks.faults.append(
                f"row {number}, column {column}: the spreadsheet has made a date or a time of the "
                f"id ({text}); format the cell as text and type the id again"
            )
        typed = unescape_cell(text.strip())
        zeroed = zero_padded(typed) if zeros_lost else []
        own = Mark.parse(_text(rows[number].get(CHECK)))
        candidates = [unescape_cell(text), text, typed, normalize("NFC", typed), *zeroed]
        for digests in ({getattr(own, column)} if own else set(), known):
            if (match := _first_known(candidates, digests)) is not None:
                break
        ids[number] = typed if match is None else match
        if match in zeroed:
            padded.append(number)
    if padded:
        remarks.notes.append(f"{rows_named(padded)}: the {column}'s leading zeros were put back")
    return ids


def _first_known(candidates: list[str], digests: set[str]) -> str | None:
    length = len(next(iter(digests), ""))
    return next((text for text in candidates if digest(text, length) in digests), None)


def _stop_number(cell: object, row: int, remarks: Remarks) -> float | None:
    text = _text(cell).strip().removesuffix(".")
    if _STOP_NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    if text:
        remarks.faults.append(f"row {row}, column stop: must be a number; found '{text:.40}'")
    return None


def _check_figures(rows: dict[int, _Row], marks: dict[int, Mark | None], remarks: Remarks) -> None:
    """Warn of changes to the worked-out cells, and of values given there for an added stop."""
    changed = []
    for number, row in rows.items():
        cells = [row.get(column) for column in WORKED_OUT]
        unguarded = [unescape_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        if mark := marks[number]:
            if mark.figures not in (cells_digest(cells, 4), cells_digest(unguarded, 4)):
                changed.append(number)
        elif any(map(meaning, cells)):
            changed.append(number)
    if changed:
        remarks.warnings.append(
            f"{rows_named(changed)}: changes to names, times, weights or distances have no effect: "
            f"only {', '.join(EDITABLE)} are read; change an order or a window in the instance"
        )
