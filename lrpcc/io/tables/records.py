"""A table's rows as records that remember their cells."""

from dataclasses import dataclass, field
from typing import Any

from lrpcc.io.tables.mapping import FieldSource
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.table import InputTable, column_called
from lrpcc.io.tables.words import is_nothing, key_of, read_label


@dataclass(eq=False)
class TableRecord:
    """One row's values by field. `faulty` are the fields whose fault is already reported."""

    table: InputTable
    row: int
    columns: dict[str, int]
    values: dict[str, Any] = field(default_factory=dict)
    faulty: set[str] = field(default_factory=set)
    joined: "TableRecord | None" = None  # the row of the table of places that fills its blanks
    inherited: set[str] = field(default_factory=set)  # the fields that came from there

    @property
    def sheet(self) -> Sheet:
        return self.table.sheet

    def at(self, name: str) -> str:
        """The place of a field's cell, with the record's id."""
        parts = (at for part, at in self.columns.items() if part.startswith(f"{name}."))
        at = self.columns.get(name, next(parts, None))
        if self.joined and name in self.joined.columns and (at is None or name in self.inherited):
            return self.joined.at(name)
        place = self.sheet.at(self.row, at, "" if at is None else self.table.titles[at])
        if "id" in self.values:
            place += f", id '{self.values.get('shop', self.values['id']):.60}'"
        return f"{place}, {name}" if at is None else place


def field_cells(table: InputTable, name: str, rows: list[int]) -> list[object]:
    """A field's cells, with the mapping's words, units and constant put in."""
    column = table.part.fields.get(name, FieldSource())
    if not column.has_cells:
        return [column.value] * len(rows)
    cells = table.cells(table.position(column), rows)
    if column.values:
        meant = {key_of(word): value for word, value in column.values.items()}
        cells = [meant.get(key_of(cell), cell) for cell in cells]
    if column.unit_column:
        units = table.cells(table.position(column_called(column.unit_column)), rows)
        cells = [_with_unit(cell, unit) for cell, unit in zip(cells, units, strict=True)]
    if column.value != "":
        cells = [column.value if is_nothing(cell) else cell for cell in cells]
    return cells


def _with_unit(cell: object, unit: object) -> object:
    if is_nothing(cell) or is_nothing(unit):
        return cell
    # An exponent keeps a number cell such as 1.125 from being ambiguous as text.
    return f"{cell:.16e} {unit}" if isinstance(cell, float) else f"{cell} {unit}"


def labels_of(table: InputTable, name: str, rows: list[int]) -> list[str]:
    guarded = table.sheet.separator is not None
    return [read_label(cell, guarded) for cell in field_cells(table, name, rows)]
