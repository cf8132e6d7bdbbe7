"""Decides which column holds which field, and never between two equal candidates."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import NamedTuple

from lrpcc.io.tables.findings import ColumnUse, Findings
from lrpcc.io.tables.headers import Header
from lrpcc.io.tables.naming import Meaning, Rank, cargo_named, is_weight, meanings_of, unit_named
from lrpcc.io.tables.sheet import Sheet, cell_at, column_letters
from lrpcc.io.tables.units import Unit
from lrpcc.io.tables.values import could_hold, looks_like_rule
from lrpcc.io.tables.vocabulary import CONSTRAINT_WORDS, FIELDS, HARMLESS_WORDS
from lrpcc.io.tables.words import folded, is_nothing, words_of
from lrpcc.problem.errors import InputError, suggestion
from lrpcc.problem.wording import listed

_PAIRS = {"lat_lon": ("lat", "lon"), "window": ("earliest_min", "latest_min")}
_DEPOT_PAIRS = {**_PAIRS, "window": ("opens_min", "closes_min")}


class Column(NamedTuple):
    position: int
    title: str
    unit: Unit | None


def pairs_of(table: str) -> dict[str, tuple[str, str]]:
    """The columns that hold two fields in one cell, and those two."""
    return _DEPOT_PAIRS if table == "depots" else _PAIRS


class Choices:
    """The user's FIELD=HEADER pairs. FIELD may be TABLE.FIELD; no HEADER means no column."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self.given = {field: " ".join(str(header).split()) for field, header in given.items()}
        self.unmet = {field for field, header in self.given.items() if header}
        self.titles_seen: list[str] = []
        known = [field for fields in FIELDS.values() for field in fields]
        qualified = [f"{table}.{field}" for table in FIELDS for field in FIELDS[table]]
        for field in self.given:
            if field not in known and field not in qualified:
                hint = suggestion(str(field), qualified if "." in str(field) else known)
                raise InputError(f"--column: no table has a field '{field}'{hint}")

    def headers(self) -> frozenset[str]:
        return frozenset(map(folded, self.given.values()))

    def key_for(self, table: str, field: str) -> str | None:
        return next((key for key in (f"{table}.{field}", field) if key in self.given), None)

    def faults(self) -> list[str]:
        return [
            f"--column {key}={self.given[key]}: no table with that field has such a column"
            + suggestion(self.given[key], self.titles_seen)
            for key in sorted(self.unmet)
        ]


class ColumnMatcher:
    """Matches one table's headers with its fields."""

    def __init__(self, sheet: Sheet, table: str, header: Header, findings: Findings) -> None:
        self.sheet, self.table, self.header, self.findings = sheet, table, header, findings
        self.titles = header.titles
        self.taken: dict[str, Column] = {}
        self.settled: set[str] = set()  # fields left without a column, by choice or by a fault
        self.disputed: set[int] = set()

    def match(self, choices: Choices) -> dict[str, Column]:
        self._take_choices(choices)
        for rank in Rank:
            # "Customer" heads the names if no other column does, and else the ids.
            for field in reversed(FIELDS[self.table]) if rank == Rank.NOUN else FIELDS[self.table]:
                if self._is_open(field):
                    self._take(field, self._candidates(field, rank))
        if "id" not in self.taken and "id" not in self.settled and "name" in self.taken:
            self.taken["id"] = self.taken.pop("name")
        self._require_columns()
        self._report()
        return self.taken

    def _is_open(self, field: str) -> bool:
        pairs = pairs_of(self.table)
        rivals = [field, *pairs.get(field, ()), *(one for one in pairs if field in pairs[one])]
        return field not in self.settled and self.taken.keys().isdisjoint(rivals)

    def _take_choices(self, choices: Choices) -> None:
        choices.titles_seen += self.titles
        for field in FIELDS[self.table]:
            if (key := choices.key_for(self.table, field)) is None:
                continue
            wanted = folded(choices.given[key])
            if not wanted:
                self.settled.add(field)
            # A row of units adds "(kg)" to what the user sees as the header.
            elif found := self._titled(re.escape(wanted)) or self._titled(
                re.escape(wanted) + r" \(.*\)"
            ):
                choices.unmet.discard(key)
                units = {at: unit_named(self.titles[at], self.table, field) for at in found}
                self._take(field, {at: Meaning(field, Rank.CHOSEN, units[at]) for at in found})

    def _titled(self, pattern: str) -> list[int]:
        return [at for at, title in enumerate(self.titles) if re.fullmatch(pattern, folded(title))]

    def _free(self) -> list[int]:
        used = {column.position for column in self.taken.values()} | self.disputed
        return [at for at in range(len(self.titles)) if at not in used]

    def _candidates(self, field: str, rank: Rank) -> dict[int, Meaning]:
        return {
            at: meaning
            for at in self._free()
            for meaning in meanings_of(self.titles[at], self.table)
            if (meaning.field, meaning.rank) == (field, rank)
            and (
                rank != Rank.VAGUE or could_hold(self._cells(at), field, FIELDS[self.table][field])
            )
        }

    def _cells(self, at: int) -> list[object]:
        return [cell_at(row, at) for row in self.sheet.rows[self.header.first_data_row :]]

    def _take(self, field: str, candidates: dict[int, Meaning]) -> None:
        if len(candidates) == 1:
            [(at, meaning)] = candidates.items()
            self.taken[field] = Column(at, self.titles[at], meaning.unit)
        elif candidates:
            self.settled.add(field)
            self.disputed.update(candidates)
            titles = [self.titles[at] for at in candidates]
            named = " and ".join(f"{column_letters(at)} ('{self.titles[at]}')" for at in candidates)
            alike = len(set(map(folded, titles))) == 1
            remedy = "rename one" if alike else f'choose with --column "{field}={titles[0]}"'
            # Names are only shown, so a plan can do without them.
            said = self.findings.warnings if field == "name" else self.findings.faults
            said.append(
                f"{self.sheet.at(self.header.row)}: columns {named} could each be {field}; {remedy}"
            )

    def _fault(self, cause: str) -> None:
        self.findings.faults.append(f"{self.sheet.at(self.header.row)}: {cause}")

    def _require_columns(self) -> None:
        weights = [field for field in FIELDS[self.table] if is_weight(self.table, field)]
        needs = {"id": ("ids", ["id"])}
        if self.table == "clients":
            needs["delivery_kg"] = ("weights", weights)
        elif self.table == "vehicles":
            needs["payload_kg"] = ("payloads", ["payload_kg"])
        for field, (what, any_of) in needs.items():
            disputed = self.disputed and not self.settled.isdisjoint(any_of)
            if self.taken.keys().isdisjoint(any_of) and not disputed:
                free = [f"'{self.titles[at]:.40}'" for at in self._free() if self.titles[at]]
                self._fault(
                    f"no column of {what}; head one {field}, or name it with "
                    f"--column {field}=HEADER"
                    + (f" (not yet used: {listed(free)})" if free else "")
                )

    def _report(self) -> None:
        for field, column in sorted(self.taken.items(), key=lambda item: item[1].position):
            unit = column.unit.name if column.unit and column.unit.size != 1 else None
            self.findings.columns.append(ColumnUse(self.table, column.title, field, unit))
        for at in self._free():
            has_values = not all(map(is_nothing, self._cells(at)))
            if self.titles[at] or has_values:
                title = self.titles[at] or f"column {column_letters(at)}"
                self.findings.columns.append(ColumnUse(self.table, title, None))
            if has_values:
                self._doubt_ignoring(at)

    def _doubt_ignoring(self, at: int) -> None:
        """A column that may hold a rule is never dropped without a word."""
        title = self.titles[at]
        place, words = self.sheet.at(self.header.row, at, title), words_of(title)
        meant = [m.field for m in meanings_of(title, self.table) if m.rank != Rank.VAGUE]
        unfilled = [field for field in FIELDS[self.table] if self._is_open(field)]
        misspelt = get_close_matches("_".join(words), [f for f in unfilled if "_" in f], 1, 0.9)
        if not self.settled.isdisjoint(meant) or meant[:1] in (["id"], ["name"]):
            return
        if misspelt and not meant:
            self.findings.faults.append(
                f"{place}: unknown column; did you mean '{misspelt[0]}'? Rename it, or "
                f"leave it out with --column {misspelt[0]}="
            )
        elif meant:
            self.findings.warnings.append(f"{place}: ignored, as another column gives {meant[0]}")
        elif not title or _hints_at_rule(words) or looks_like_rule(self._cells(at)):
            self.findings.warnings.append(
                f"{place}: ignored, but it {'may hold a rule' if title else 'has values'}; "
                "if it is a field of ours, name it with --column FIELD=HEADER"
            )


def _hints_at_rule(words: tuple[str, ...]) -> bool:
    return HARMLESS_WORDS.isdisjoint(words) and any(
        cargo_named(word) or get_close_matches(word, CONSTRAINT_WORDS, 1, 0.82) for word in words
    )
