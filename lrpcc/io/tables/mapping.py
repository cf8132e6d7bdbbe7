"""The mapping: which cells hold which field. Guessing completes one, and reading follows it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from lrpcc.io.tables.headers import Header
from lrpcc.io.tables.units import Unit
from lrpcc.io.tables.vocabulary import FIELDS, SHEET_NAMES
from lrpcc.problem.constants import CARGO_KINDS

PARTS = tuple(SHEET_NAMES)
DAY_FIRST, MONTH_FIRST = "day first", "month first"
LABELS = ("both", "top", "left", "none", "list")  # which edges of a matrix name its places
ORDERS = ("labels", "rows", "ids from 0", "ids from 1")  # how a place finds its line


@dataclass(frozen=True)
class FieldSource:
    """Where one field comes from. With no `header`, `letter` or `value`, it is left unset."""

    header: str = ""
    letter: str = ""
    unit: Unit | None = None
    unit_column: str = ""  # the header of a column that names each row's unit
    values: dict[str, Any] = field(default_factory=dict)  # what each of their words stands for
    value: Any = ""  # for every row, or for the empty cells of the column

    @property
    def has_cells(self) -> bool:
        return bool(self.header or self.letter)


@dataclass
class Part:
    """One table, matrix or sheet of settings. `None` and what is empty are yet to be guessed."""

    file: str = ""
    sheet: str = ""
    header_row: int | None = None  # from 1; 0 for no header
    decimal: str | None = None
    only: dict[str, list[str]] = field(default_factory=dict)  # by header, the cells of the rows
    skip: dict[str, list[str]] = field(default_factory=dict)
    add_up: bool | None = None  # whether rows with one id are summed
    fields: dict[str, FieldSource] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)
    faulty: set[str] = field(default_factory=set)  # fields whose fault guessing has reported
    # As guessing found it. Sought again, with the guessed columns known, another row might win.
    header: Header | None = field(default=None, compare=False)
    # Of a matrix:
    labels: str | None = None
    order: str | None = None
    unit: Unit | None = None
    no_road: float | None = None

    def headers(self) -> list[str]:
        named = (column.header for column in self.fields.values())
        return list(filter(None, (*named, *self.only, *self.skip)))


def rows_where(cells_by_header: dict[str, list[str]]) -> str:
    """An `only` or a `skip` in words."""
    tests = (f"'{header}' is {' or '.join(cells)}" for header, cells in cells_by_header.items())
    return f"where {' and '.join(tests)}"


class Change(NamedTuple):
    """A new value for a field or an option of a part, or with no part, of the mapping."""

    part: str | None
    key: str
    value: Any


@dataclass
class TableMapping:
    parts: dict[str, Part] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)  # sheets and files
    dates: str | None = None
    path: Path | None = None  # of its file, beside which the parts' files are looked for

    def part(self, name: str) -> Part:
        return self.parts.setdefault(name, Part())

    def gives_cargo(self) -> bool:
        fields = {name for part in self.parts.values() for name in part.fields}
        return not fields.isdisjoint(["cargo", *(f"{kind}_kg" for kind in CARGO_KINDS)])

    def change(self, change: Change) -> None:
        name, key, value = change
        if name is None:
            setattr(self, key, value)
        elif key in FIELDS.get(name, ()):
            self.part(name).fields[key] = value
        else:
            setattr(self.part(name), key, value)
