"""Finds the sheet for each part of an instance: in a workbook, a folder, or files named apart."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from lrpcc.io.tables.cells import CSV_SUFFIXES, WORKBOOK_SUFFIXES, open_sheets
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.matrices import MATRIX_UNITS
from lrpcc.io.tables.sheet import Sheet, is_blank
from lrpcc.io.tables.units import with_units_joined
from lrpcc.io.tables.vocabulary import SHEET_NAMES, names_in
from lrpcc.io.tables.words import words_of
from lrpcc.problem.errors import InputError
from lrpcc.problem.wording import listed

_REQUIRED = ("clients", "depots")
_SUFFIXES = (*CSV_SUFFIXES, ".txt", *WORKBOOK_SUFFIXES)


def part_named(name: str) -> str | None:
    """The part of an instance that a sheet or file of this name holds."""
    words = [word for word in with_units_joined(words_of(name)) if word != "matrix"]
    for part, names in SHEET_NAMES.items():
        rest = " ".join(word for word in words if word not in MATRIX_UNITS.get(part, ()))
        if rest in names_in(names):
            return part
    return None


def table_files(folder: Path) -> list[Path]:
    try:
        files = sorted(path for path in folder.iterdir() if path.suffix.lower() in _SUFFIXES)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    return [path for path in files if not path.name.startswith((".", "~$"))]


def sheets_of_workbook(path: Path, findings: Findings) -> dict[str, Sheet]:
    sheets = open_sheets(path)
    if sheets and sheets[0].separator is not None:
        raise InputError(
            f"{path}: holds one table, but an instance needs clients and depots; name a workbook, "
            "a folder with clients.csv and depots.csv, or use --clients FILE --depots FILE"
        )
    sheets = [sheet for sheet in sheets if _has_cells(sheet)]
    chosen = _choose([sheet.name for sheet in sheets], path, "sheet", findings)
    return {part: sheets[number] for part, number in chosen.items()}


def sheets_of_folder(folder: Path, findings: Findings) -> dict[str, Sheet]:
    files = table_files(folder)
    chosen = _choose([path.name for path in files], folder, "file", findings)
    return sheets_of_files({part: files[number] for part, number in chosen.items()}, findings)


def sheets_of_files(files: Mapping[str, Path], findings: Findings) -> dict[str, Sheet]:
    sheets = {}
    for part, path in files.items():
        try:
            sheets[part] = _sheet_for(part, path, findings)
        except InputError as error:
            findings.faults.append(str(error))
    return sheets


def _has_cells(sheet: Sheet) -> bool:
    return not all(is_blank(cell) for row in sheet.rows for cell in row)


def _sheet_for(part: str, path: Path, findings: Findings) -> Sheet:
    sheets = [sheet for sheet in open_sheets(path) if _has_cells(sheet)]
    fitting = [sheet for sheet in sheets if part_named(sheet.name) == part] or sheets
    if not fitting:
        raise InputError(f"{path}: the file is empty")
    if len(fitting) > 1:
        names = listed([f"'{sheet.name}'" for sheet in fitting])
        raise InputError(f"{path}: which sheet holds the {part}? Name one '{part}'; found {names}")
    if others := [f"'{sheet.name}'" for sheet in sheets if sheet is not fitting[0]]:
        findings.notes.append(f"{path}: for the {part}, passed over the sheets {listed(others)}")
    # A matrix file's name may hold its unit.
    return replace(fitting[0], name=f"{path.stem} {fitting[0].name}")


def _choose(names: Sequence[str], source: Path, noun: str, findings: Findings) -> dict[str, int]:
    """For each part, the position of its name. Our own name wins; two others are a fault."""
    stems = [Path(name).stem if noun == "file" else name for name in names]
    chosen = {}
    for part in SHEET_NAMES:
        fitting = [at for at, stem in enumerate(stems) if part_named(stem) == part]
        fitting = [at for at in fitting if words_of(stems[at]) == words_of(part)] or fitting
        if len(fitting) == 1:
            chosen[part] = fitting[0]
        elif fitting:
            both = " and ".join(f"'{names[at]}'" for at in fitting)
            findings.faults.append(f"{source}: {both} could each be the {part}; rename one")
        elif part in _REQUIRED:
            found = listed([f"'{name}'" for name in names]) or "no tables"
            wanted = f"{part}.csv" if noun == "file" else part
            findings.faults.append(f"{source}: needs a {noun} named '{wanted}'; found {found}")
    ignored = [at for at in range(len(names)) if at not in chosen.values()]
    for at in ignored:
        if like := _resembled_part(stems[at]):
            findings.warnings.append(
                f"{source}: ignored the {noun} '{names[at]}'; it is read only as the one '{like}'"
            )
        elif words_of(stems[at]) not in (("read", "me"), ("readme",)):
            findings.notes.append(f"{source}: ignored the {noun} '{names[at]}'")
    return chosen


def _resembled_part(name: str) -> str | None:
    parts = {known: part for part, names in SHEET_NAMES.items() for known in names_in(names)}
    close = (get_close_matches(word, parts, 1, 0.8) for word in words_of(name))
    return next((parts[matches[0]] for matches in close if matches), None)
