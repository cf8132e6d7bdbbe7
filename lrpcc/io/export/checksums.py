"""Checksums of the sheets that are not read back, so that an edit there cannot go unnoticed."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from lrpcc.io.export.printouts import NOTES, Printout
from lrpcc.io.export.row_checks import cells_digest, meaning

HIDDEN_SHEET = "lrpcc"

_KEYWORD = "seal"  # starts a row of checksums
_DIGEST_LENGTH = 5
_DIGESTS_IN_A_CELL = 5400  # which holds 32767 letters

_Rows = Sequence[Sequence[object]]


class SheetChanges(NamedTuple):
    """What has become of the sheets other than the list, by their names."""

    edited: dict[str, str]  # with the place of the first change
    missing: list[str]
    unknown: list[str]


def checksum_rows(printouts: Iterable[Printout]) -> Iterator[list[str]]:
    """For each sheet: its name, and a digest of each row that holds anything."""
    for printout in printouts:
        digests = list(_digests([row.cells for row in printout.rows]).values())
        starts = range(0, len(digests), _DIGESTS_IN_A_CELL)
        cells = (" ".join(digests[at : at + _DIGESTS_IN_A_CELL]) for at in starts)
        yield [_KEYWORD, printout.name, *cells]


def inspect_sheets(sheets: Mapping[str, _Rows]) -> SheetChanges:
    """Compare every sheet given with its checksums. One that was only renamed is known again."""
    stored = dict(_checksums(sheets.get(HIDDEN_SHEET, ())))
    found = {name: _digests(rows) for name, rows in sheets.items() if name != HIDDEN_SHEET}
    present = {" ".join(digests.values()) for digests in found.values()}
    exported = set(stored.values())
    changes = SheetChanges({}, [], [])
    for name, digests in found.items():
        if " ".join(digests.values()) in exported:
            continue
        if name in stored:
            changes.edited[name] = f"sheet '{name}'{_first_change(digests, stored[name])}"
        elif digests:
            changes.unknown.append(f"'{name}'")
    lost = (name for name, sums in stored.items() if name not in found and sums not in present)
    changes.missing.extend(f"'{name}'" for name in lost)
    return changes


def _checksums(rows: _Rows) -> Iterator[tuple[str, str]]:
    for row in rows:
        if len(row) >= 3 and row[0] == _KEYWORD and row[2]:
            yield str(row[1]), " ".join(str(cell) for cell in row[2:] if cell)


def _digests(rows: _Rows) -> dict[int, str]:
    """By row number. What stands in the notes column, or right of it, does not count."""
    width = next((list(row).index(NOTES) for row in rows if _is_header(row)), None)
    return {
        number: cells_digest(row[:width], _DIGEST_LENGTH)
        for number, row in enumerate(rows, 1)
        if any(map(meaning, row[:width]))
    }


def _is_header(row: Sequence[object]) -> bool:
    return NOTES in row and row[0] == "Stop"


def _first_change(digests: dict[int, str], stored: str) -> str:
    for number, digest in zip_longest(digests, stored.split()):
        if number is not None and digests[number] != digest:
            return f", row {number}"
    return ""
