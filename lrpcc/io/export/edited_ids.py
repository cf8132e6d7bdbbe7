"""The ids in an edited list of stops, as they were before a spreadsheet respelt them."""

import re
from unicodedata import normalize

from lrpcc.io.export.row_checks import RowCheck, digest, zero_padded
from lrpcc.io.export.stop_columns import CHECK
from lrpcc.io.tables.escaping import unescape_cell
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.wording import numbered


def text_of(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def ids_in(
    column: str, rows: dict[int, dict[str, object]], checks: list[RowCheck], findings: Findings
) -> dict[int, str]:
    """A column's ids by row, with what a spreadsheet or the formula guard did to them undone."""
    known = {getattr(check, column) for check in checks}
    texts = {number: text_of(row[column]) for number, row in rows.items()}
    zeros_lost = not any(re.fullmatch(r"0\d+", text.strip()) for text in texts.values())
    ids, padded = {}, []
    for number, text in texts.items():
        if not isinstance(rows[number][column], str | int | float | None):
            findings.faults.append(
                f"row {number}, column {column}: the spreadsheet has made a date or a time of the "
                f"id ({text}); format the cell as text and type the id again"
            )
        typed = unescape_cell(text.strip())
        zeroed = zero_padded(typed) if zeros_lost else []
        own = RowCheck.parse(text_of(rows[number].get(CHECK)))
        candidates = [unescape_cell(text), text, typed, normalize("NFC", typed), *zeroed]
        for digests in ({getattr(own, column)} if own else set(), known):
            if (match := _first_known(candidates, digests)) is not None:
                break
        ids[number] = typed if match is None else match
        if match in zeroed:
            padded.append(number)
    if padded:
        findings.notes.append(
            f"{numbered('row', padded)}: the {column}'s leading zeros were put back"
        )
    return ids


def _first_known(candidates: list[str], digests: set[str]) -> str | None:
    length = len(next(iter(digests), ""))
    return next((text for text in candidates if digest(text, length) in digests), None)
