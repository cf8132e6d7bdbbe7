"""The files that a user names as tables, and what the name of a sheet or a file says it holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from lrpcc.io.tables.cells import CSV_SUFFIXES, WORKBOOK_SUFFIXES
from lrpcc.io.tables.units import with_units_joined
from lrpcc.io.tables.vocabulary import MATRIX_FIELDS, SHEET_NAMES, names_in
from lrpcc.io.tables.words import words_of
from lrpcc.problem.errors import InputError

FLAGS = {part: f"--{part}" for part in SHEET_NAMES} | {
    "distance_km": "--distances",
    "time_min": "--times",
    "speed_kmh": "--speeds",
}

_SUFFIXES = (*CSV_SUFFIXES, ".txt", *WORKBOOK_SUFFIXES)


@dataclass(frozen=True)
class TableFiles:
    """`paths` are files and folders that may hold any parts; `named` are files by their part."""

    paths: tuple[Path, ...] = ()
    named: Mapping[str, Path] = field(default_factory=dict)

    @property
    def first(self) -> Path | None:
        return self.named.get("clients") or next(iter((*self.paths, *self.named.values())), None)


def part_named(name: str) -> str | None:
    """The part of an instance that a sheet or file of this name holds."""
    words = [word for word in with_units_joined(words_of(name)) if word != "matrix"]
    for part, names in SHEET_NAMES.items():
        units = MATRIX_FIELDS[part].units if part in MATRIX_FIELDS else ()
        if " ".join(word for word in words if word not in units) in names_in(names):
            return part
    return None


def table_files(folder: Path) -> list[Path]:
    try:
        files = sorted(path for path in folder.iterdir() if path.suffix.lower() in _SUFFIXES)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    return [path for path in files if not path.name.startswith((".", "~$"))]
