"""The rows of an edited list of stops, cell by cell."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lrpcc.io.export.edited_ids import ids_in, text_of
from lrpcc.io.export.row_checks import SKIPPED, RouteLabel, RowCheck, digest, meaning
from lrpcc.io.export.stop_columns import (
    BY_ROUTE,
    BY_TRUCK,
    CHECK,
    WORKED_OUT,
    figures_digest,
    rule_columns,
)
from lrpcc.io.tables.escaping import unescape_cell
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.sheet import MAX_PLAN_ROWS
from lrpcc.problem.wording import numbered

IDS = ("depot", "vehicle", "client")

_ROWS_ABOVE_HEADER = 100
_POSITION = re.compile(r"[-+]?\d{0,9}[.,]?\d{1,17}")
_FOR_SKIPPED = (SKIPPED, "skip", "leftout")

_Row = dict[str, object]


class EditedStop(NamedTuple):
    """One stop. An empty cell is "" or `None`; a stop that was added has no `origin`."""

    row: int
    route: RouteLabel
    stop: float | None
    depot: str
    vehicle: str
    client: str
    origin: RowCheck | None


def find_header(rows: Sequence[Sequence[object]]) -> int | None:
    """The index of the list's header row, if these rows have one."""
    return next((at for at, row in enumerate(rows[:_ROWS_ABOVE_HEADER]) if _editable(row)), None)


def read_stops(cells: Sequence[Sequence[object]], findings: Findings) -> list[EditedStop]:
    top = find_header(cells) or 0
    editable = _editable(cells[top])
    rows = _rows_by_number(cells, top, editable, findings)
    if len(rows) > MAX_PLAN_ROWS:
        findings.faults.append(f"the list has {len(rows)} rows; the limit is {MAX_PLAN_ROWS}")
        return []
    checks = {number: RowCheck.parse(text_of(row.get(CHECK))) for number, row in rows.items()}
    exported = [check for check in checks.values() if check]
    depots, vehicles, clients = (ids_in(column, rows, exported, findings) for column in IDS)
    _check_figures(rows, checks, editable, findings)
    # Looked up by client, since the yellow cells may have been moved without the rest of the row.
    origins = {check.client: check for check in exported}
    if idle := [number for number in rows if not clients[number]]:
        findings.warnings.append(f"{numbered('row', idle)}: no client, so not read as a stop")
    return [
        EditedStop(
            row=number,
            route=_label(row, number, findings),
            stop=_position(row, "stop", number, findings),
            depot=depots[number],
            vehicle=vehicles[number],
            client=clients[number],
            origin=origins.get(digest(clients[number])),
        )
        for number, row in rows.items()
        if clients[number]
    ]


def _editable(header: Sequence[object]) -> tuple[str, ...]:
    """The columns that hold the plan; none if this is no header."""
    names = {*map(meaning, header), "stop"}
    return next((columns for columns in (BY_TRUCK, BY_ROUTE) if names >= set(columns)), ())


def _rows_by_number(
    cells: Sequence[Sequence[object]], top: int, editable: tuple[str, ...], findings: Findings
) -> dict[int, _Row]:
    known = dict.fromkeys((*editable, "route", *WORKED_OUT, *rule_columns(), CHECK))
    ours = {name.replace("_", ""): name for name in known}
    header = [
        ours.get(meaning(cell).replace("_", ""), text_of(cell).strip()) for cell in cells[top]
    ]
    findings.faults.extend(
        f"row {top + 1}: the column '{name}' appears twice"
        for name in editable
        if header.count(name) > 1
    )
    if others := [name for name in header if name and name not in known]:
        findings.notes.append(f"columns not read: {', '.join(map(repr, others))}")
    if {"truck", "trip"} & set(map(meaning, others)):
        findings.warnings.append(
            "each route is read as a truck of its own; "
            "for several trips, the list needs both the columns truck and trip"
        )
    columns = {name: header.index(name) for name in known if name in header}
    rows = {
        number: {name: row[index] if index < len(row) else None for name, index in columns.items()}
        for number, row in enumerate(cells[top + 1 :], top + 2)
        if any(text_of(cell).strip() for cell in row)
    }
    return {
        number: row
        for number, row in rows.items()
        if any(meaning(row[name]) != name for name in (editable[0], *IDS))  # the header, repeated
    }


def _label(row: _Row, number: int, findings: Findings) -> RouteLabel:
    column = "truck" if "truck" in row else "route"
    text = meaning(row[column])
    if text in _FOR_SKIPPED or meaning(row.get("trip")) in _FOR_SKIPPED:
        return RouteLabel(SKIPPED)
    shift = text.removeprefix(column).lstrip("0") or text
    if column == "route":
        return RouteLabel(shift)
    trip = _position(row, "trip", number, findings)
    return RouteLabel(shift, "" if trip is None else meaning(trip))


def _position(row: _Row, column: str, number: int, findings: Findings) -> float | None:
    """The number of a stop or of a trip."""
    text = text_of(row.get(column)).strip().removesuffix(".")
    if _POSITION.fullmatch(digits := text.lower().removeprefix(column).strip()):
        return float(digits.replace(",", "."))
    if text:
        findings.faults.append(
            f"row {number}, column {column}: must be a number; found '{text:.40}'"
        )
    return None


def _check_figures(
    rows: dict[int, _Row],
    checks: dict[int, RowCheck | None],
    editable: tuple[str, ...],
    findings: Findings,
) -> None:
    """Warn of changes to the worked-out cells, and of values given there for an added stop."""
    changed = []
    for number, row in rows.items():
        cells = {name: cell for name, cell in row.items() if name not in (*editable, CHECK)}
        unguarded = {
            name: unescape_cell(cell) if isinstance(cell, str) else cell
            for name, cell in cells.items()
        }
        if check := checks[number]:
            if check.figures not in (figures_digest(cells), figures_digest(unguarded)):
                changed.append(number)
        elif any(map(meaning, cells.values())):
            changed.append(number)
    if changed:
        findings.warnings.append(
            f"{numbered('row', changed)}: changes to names, times, weights or distances have no "
            f"effect: only {', '.join(editable)} are read; "
            "change an order or a window in the instance"
        )
