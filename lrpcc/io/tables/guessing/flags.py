"""The user's --column FIELD=HEADER pairs, as entries of a mapping."""

from collections.abc import Mapping
from dataclasses import replace

from lrpcc.io.tables.mapping import FieldSource
from lrpcc.io.tables.naming import field_suggestion, is_weight, split_bracket
from lrpcc.io.tables.sheet import column_letters
from lrpcc.io.tables.table import InputTable, column_called
from lrpcc.io.tables.units import unit_called
from lrpcc.io.tables.vocabulary import FIELDS, RECORD_TABLES
from lrpcc.io.tables.words import folded
from lrpcc.problem.errors import InputError, suggestion


class ColumnFlags:
    """FIELD may be TABLE.FIELD. HEADER may end in a unit, be "column F", or be empty for none."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self.given = {field: " ".join(str(header).split()) for field, header in given.items()}
        self.unmet = {field for field, header in self.given.items() if header}
        self.titles_seen: dict[str, list[str]] = {field: [] for field in self.given}
        known = [field for table in RECORD_TABLES for field in FIELDS[table]]
        qualified = [f"{table}.{field}" for table in RECORD_TABLES for field in FIELDS[table]]
        for field in self.given:
            if field not in known and field not in qualified:
                hint = field_suggestion(str(field), qualified if "." in str(field) else known)
                raise InputError(f"--column: no table has a field '{field}'{hint}")

    def _key(self, table: str, field: str) -> str | None:
        return next((key for key in (f"{table}.{field}", field) if key in self.given), None)

    def headers(self, only_weights: bool = False) -> frozenset[str]:
        weights = [field for field in FIELDS["clients"] if is_weight("clients", field)]
        keys = [self._key("clients", field) for field in weights] if only_weights else self.given
        texts = [self.given[key] for key in keys if key]
        return frozenset(folded(one) for text in texts for one in (text, split_bracket(text)[0]))

    def apply(self, table: InputTable) -> None:
        for field in FIELDS[table.name]:
            if (key := self._key(table.name, field)) is None:
                continue
            self.titles_seen[key] += table.titles
            column = (
                self._column(table, field, self.given[key]) if self.given[key] else FieldSource()
            )
            if column is not None:
                self.unmet.discard(key)
                table.part.fields[field] = column

    def _column(self, table: InputTable, field: str, text: str) -> FieldSource | None:
        body, bracket = split_bracket(text)
        unit = unit_called(bracket, FIELDS[table.name][field].units)
        for name, given in ((text, None), (body, unit))[: 1 + bool(unit)]:
            wanted = column_called(name)
            found = table.titled(name) or [
                at
                for at, title in enumerate(table.titles)
                # A row of units adds "(kg)" to what the user sees as the header.
                if column_letters(at) == wanted.letter
                or folded(split_bracket(title)[0]) == folded(name)
            ]
            if found:
                column = table.column(found[0], field) if len(found) == 1 else wanted
                return replace(column, unit=given or column.unit)
        return None

    def faults(self) -> list[str]:
        return [
            f"--column {key}={self.given[key]}: no table with that field has such a column"
            + suggestion(self.given[key], filter(None, self.titles_seen[key]))
            for key in sorted(self.unmet)
        ]
