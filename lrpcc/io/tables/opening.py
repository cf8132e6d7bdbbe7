"""From files to an instance: complete the mapping by guessing, then follow it."""

import datetime as dt
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field

from lrpcc.io.tables.days import ALL_DAYS, ANY_DAY, Calendar
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.gathering import TableFiles
from lrpcc.io.tables.guessing.guess import Guess
from lrpcc.io.tables.mapping import Change, FieldSource, TableMapping
from lrpcc.io.tables.reading import read_tables
from lrpcc.problem.instance import Instance


@dataclass(frozen=True)
class Statement:
    """All that the user has said about the tables."""

    mapping: TableMapping = field(default_factory=TableMapping)
    columns: Mapping[str, str] = field(default_factory=dict)
    cargo: str | None = None
    day: dt.date | str | None = None


def guess_mapping(files: TableFiles, stated: Statement, findings: Findings) -> Guess:
    mapping = deepcopy(stated.mapping)
    if stated.cargo:
        mapping.change(Change("clients", "cargo", FieldSource(value=stated.cargo)))
    is_day_asked = stated.day not in (None, ALL_DAYS, ANY_DAY)
    return Guess(files, mapping, stated.columns, is_day_asked, findings)


def follow_mapping(guess: Guess, files: TableFiles, calendar: Calendar) -> Instance:
    """The instance is named after its folder, or after its first file."""
    path = files.first or (guess.sheets["clients"].path if "clients" in guess.sheets else None)
    name = "instance" if path is None else path.resolve().name if path.is_dir() else path.stem
    if calendar.wanted not in (None, ALL_DAYS, ANY_DAY):
        name += f" {calendar.wanted}"
    return read_tables(guess.sheets, guess.mapping, name, calendar, guess.findings)


def open_tables(files: TableFiles, stated: Statement, findings: Findings) -> Instance:
    guess = guess_mapping(files, stated, findings)
    return follow_mapping(guess, files, Calendar(stated.day, guess.mapping.dates, findings))
