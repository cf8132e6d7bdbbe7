"""Seals on the sheets that are not read back, so that an edit there cannot go unnoticed."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from lrpcc.io.export.marks import cells_digest, meaning
from lrpcc.io.export.printouts import NOTES, Printout

SEAL_SHEET = "lrpcc"

_SEAL = "seal"
_DIGEST_LENGTH = 5  # a sheet of 5000 stops then fits the 32767 letters of a cell

_Rows = Sequence[Sequence[object]]


class Findings(NamedTuple):
    """What has become of the sheets other than the list, by their names."""

    edited: dict[str, str]  # with the place of the first change
    missing: list[str]
    unknown: list[str]


def seal_rows(printouts: Iterable[Printout]) -> list[list[str]]:
    """For each sheet: its name, and a digest of each row that holds anything."""
    return [
        [_SEAL, printout.name, " ".join(_digests([line.cells for line in printout.lines]).values())]
        for printout in printouts
    ]


def inspect_sheets(sheets: Mapping[str, _Rows]) -> Findings:
    """Compare every sheet given with its seal. A sheet that was only renamed is known again."""
    seals = dict(_seals(sheets.get(SEAL_SHEET, ())))
    found = {name: _digests(rows) for name, rows in sheets.items() if name != SEAL_SHEET}
    intact = {" ".join(digests.values()) for digests in found.values()}
    sealed = set(seals.values())
    findings = Findings({}, [], [])
    for name, digests in found.items():
        if " ".join(digests.values()) in sealed:
            continue
        if name in seals:
            findings.edited[name] = f"sheet '{name}'{_first_change(digests, seals[name])}"
        elif digests:
            findings.unknown.append(f"'{name}'")
    lost = (name for name, seal in seals.items() if name not in found and seal not in intact)
    findings.missing.extend(f"'{name}'" for name in lost)
    return findings


def _seals(rows: _Rows) -> Iterator[tuple[str, str]]:
    for row in rows:
        if len(row) >= 3 and row[0] == _SEAL and row[2]:
            yield str(row[1]), str(row[2])


def _digests(rows: _Rows) -> dict[int, str]:
    """By row number. What stands in the notes column, or right of it, is not sealed."""
    width = next((list(row).index(NOTES) for row in rows if _is_header(row)), None)
    return {
        number: cells_digest(row[:width], _DIGEST_LENGTH)
        for number, row in enumerate(rows, 1)
        if any(map(meaning, row[:width]))
    }


def _is_header(row: Sequence[object]) -> bool:
    return NOTES in row and row[0] == "Stop"


def _first_change(digests: dict[int, str], seal: str) -> str:
    for number, sealed in zip_longest(digests, seal.split()):
        if number is not None and digests[number] != sealed:
            return f", row {number}"
    return ""
