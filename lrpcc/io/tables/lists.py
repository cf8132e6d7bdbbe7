"""Cells that list depots or vehicles, and the rows that their names stand for."""

import json
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence

from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.records import TableRecord, labels_of
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.values import is_unset
from lrpcc.io.tables.vocabulary import FIELDS, TableField
from lrpcc.io.tables.words import CellError, key_of, label_cell
from lrpcc.problem.errors import suggestion
from lrpcc.problem.id_lists import split_ids

_LABELS = ("alias", "name", "id")  # the last wins
_PLAIN = re.compile(r"\w[^,;|]*")
_MOST_HINTS = 20  # each is a search through all the rows


def list_cell(ids: Sequence[str]) -> str:
    """The cell that reads back as exactly these ids."""
    text = ", ".join(ids)
    is_plain = all(_PLAIN.fullmatch(one) and label_cell(one) == one for one in ids)
    if is_plain and label_cell(text) == text and not is_unset(text, TableField("ids")):
        return text
    return label_cell(json.dumps(list(ids), ensure_ascii=False))


def keys_of_rows(table: InputTable) -> set[str]:
    """All that a list may call the table's rows, whether or not they are planned."""
    return {key_of(label) for name in _LABELS for label in labels_of(table, name, table.body)} - {
        ""
    }


def names_listed(text: str, keys: Collection[str]) -> list[str]:
    return split_ids(text, lambda name: key_of(name) in keys)


class ListResolver:
    """A name is an id, or else a name or an alias, which several rows may share."""

    def __init__(
        self,
        tables: Mapping[str, InputTable],
        records: Mapping[str, list[TableRecord]],
        findings: Findings,
    ) -> None:
        self.findings, self.records = findings, records
        self.lists = {
            listed: _DistinctLists(tables[listed], records[listed], list(self._cells(listed)))
            for listed in ("depots", "vehicles")
            if listed in records
        }

    def _cells(self, listed: str) -> Iterator[tuple[TableRecord, str]]:
        for table, records in self.records.items():
            for name, field in FIELDS[table].items():
                if field.kind == "ids" and field.declared and field.declared.listed_table == listed:
                    yield from ((record, name) for record in records if name in record.values)

    def naming(self, listed: str) -> dict[TableRecord, set[str]]:
        """For each row, the lists that name it."""
        naming: dict[TableRecord, set[str]] = {}
        for text, rows in self.lists[listed].rows.items() if listed in self.lists else ():
            for row in rows:
                naming.setdefault(row, set()).add(text)
        return naming

    def resolve(self, listed: str, merged: Mapping[TableRecord, TableRecord]) -> None:
        """Turn each list into ids. `merged` gives the record that each listed row has become."""
        lists = self.lists.get(listed)
        ids = lists.as_ids(merged) if lists else {}
        for record, name in self._cells(listed):
            text = record.values.pop(name)
            if lists is None:
                if listed == "vehicles":  # the standard fleet, against which the instance checks it
                    record.values[name] = names_listed(text, ())
            elif text in ids:
                record.values[name] = ids[text]
            elif text in lists.faults:
                source = record.joined if record.joined and name in record.inherited else record
                self.findings.faults.append(
                    f"{record.at(name)}: {lists.faults[text]} To plan without this column, "
                    f"use {source.table.flag(name, None)}"
                )


class _DistinctLists:
    """The distinct lists of one table's rows: for each text, its `rows` or its fault."""

    def __init__(
        self,
        table: InputTable,
        records: list[TableRecord],
        cells: Iterable[tuple[TableRecord, str]],
    ) -> None:
        self.noun = table.name[:-1]
        self.rows: dict[str, list[TableRecord]] = {}
        self.faults: dict[str, str] = {}
        texts = dict.fromkeys(record.values[name] for record, name in cells)
        if not (texts and records) or any("id" in record.faulty for record in records):
            return  # a fault of the listed table is reported, and would only be repeated
        self.exact, self.loose = (_index(records, spelt) for spelt in (str, key_of))
        self.keys = keys_of_rows(table) | self.loose.keys()
        for text in texts:
            try:
                self.rows[text] = self._rows(text)
            except CellError as error:
                self.faults[text] = str(error)

    def _rows(self, text: str) -> list[TableRecord]:
        """A row that is left out, as one of another day, is passed over."""
        rows, names = [], names_listed(text, self.keys)
        for name in names:
            if key_of(name) not in self.keys:
                hint = suggestion(name, self.exact) if len(self.faults) < _MOST_HINTS else ""
                raise CellError(f"no {self.noun} has the id '{name:.60}'{hint or '.'}")
            rows += self.exact.get(name) or self.loose.get(key_of(name), [])
        if not rows:
            raise CellError(f"'{text:.60}' names no {self.noun} that is in the plan.")
        return rows

    def as_ids(self, merged: Mapping[TableRecord, TableRecord]) -> dict[str, list[str]]:
        found = {}
        for text, rows in self.rows.items():
            ids = [merged[row].values["id"] for row in rows]
            found[text] = ids if ids == names_listed(text, self.keys) else list(dict.fromkeys(ids))
        return found


def _index(records: list[TableRecord], spelt: Callable[[str], str]) -> dict[str, list[TableRecord]]:
    index = {}
    for name in _LABELS:
        found: dict[str, list[TableRecord]] = {}
        for record in records:
            if name in record.values:
                found.setdefault(spelt(record.values[name]), []).append(record)
        index.update(found)
    return index
