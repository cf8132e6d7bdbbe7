"""Decides which column holds which field, and never between two equal candidates."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from lrpcc.io.tables.findings import Findings, Question
from lrpcc.io.tables.guessing.evidence import are_hours, bears_out, cannot_be_latitudes, suits_extra
from lrpcc.io.tables.guessing.loose import PLACE_WORDS, header_words, loose_fields, word_set
from lrpcc.io.tables.mapping import Change, FieldSource
from lrpcc.io.tables.naming import Rank, is_weight, meanings_of
from lrpcc.io.tables.sheet import column_letters
from lrpcc.io.tables.table import InputTable, column_called
from lrpcc.io.tables.units import TIME
from lrpcc.io.tables.vocabulary import COORDINATES, FIELDS, PAIRS
from lrpcc.io.tables.words import CellError, folded, words_of

NONE_OF_THESE = "none of these"

_DESTINATION = word_set("delivery drop dropoff to ship consignee")


class ColumnGuess:
    """Fills in the fields of one table's part. `taken` are their positions."""

    def __init__(self, table: InputTable, findings: Findings) -> None:
        self.table, self.findings = table, findings
        self.name, self.part, self.fields = table.name, table.part, FIELDS[table.name]
        self.taken: dict[str, int] = {}
        self.used: set[int] = set()  # otherwise: by a fault, a filter, or another table's field
        self.stated = frozenset(self.part.fields)
        self.part.header = table.header
        self._find_stated()

    def _find_stated(self) -> None:
        for field, column in list(self.part.fields.items()):
            if column.has_cells and (at := self._found(column, field)) is not None:
                unit = column.unit or self.table.column(at, field).unit
                self.taken[field], self.part.fields[field] = at, replace(column, unit=unit)
            if column.unit_column:
                self._use(self._found(column_called(column.unit_column), field))
        for key, filters in (("only", self.part.only), ("skip", self.part.skip)):
            for header in list(filters):
                self._use(at := self._found(column_called(header), key))
                if at is None:
                    del filters[header]

    def _use(self, at: int | None) -> None:
        self.used.update([] if at is None else [at])

    def _found(self, column: FieldSource, key: str) -> int | None:
        try:
            return self.table.position(column)
        except CellError as error:
            self.fault(key, f"for {key} in [{self.name}] of the mapping, {error}")
            if key in self.fields:
                self.ask(key, self.free(), required=True)
            return None

    def fault(self, field: str, cause: str) -> None:
        self.findings.faults.append(f"{self.table.at()}: {cause}")
        self.part.faulty.add(field)
        if field in self.fields:
            self.part.fields[field] = FieldSource()

    def is_open(self, field: str) -> bool:
        """Whether nothing is settled about the field, nor given by the pair that it belongs to."""
        pairs = PAIRS[self.name]
        rivals = [*pairs.get(field, ()), *(one for one in pairs if field in pairs[one])]
        return (
            field in self.fields
            and field not in self.part.fields
            and self.taken.keys().isdisjoint(rivals)
        )

    def has(self, *fields: str) -> bool:
        """Whether any of the fields has a column or a constant."""
        given = (self.part.fields.get(field, FieldSource()) for field in fields)
        return any(column.has_cells or column.value != "" for column in given)

    def weights(self) -> list[str]:
        """The fields of which any one gives a row its load."""
        return [name for name in self.fields if is_weight(self.name, name) and name != "curb_kg"]

    def unused(self) -> list[int]:
        used = {*self.taken.values(), *self.used}
        return [at for at in range(len(self.table.titles)) if at not in used]

    def is_ignored(self, at: int) -> bool:
        return folded(self.table.title(at)) in map(folded, self.part.ignore)

    def free(self) -> list[int]:
        unused, ignored = self.unused(), set(map(folded, self.part.ignore))
        return [at for at in unused if not ignored or folded(self.table.title(at)) not in ignored]

    def take(self, field: str, at: int, **options: Any) -> None:
        self.taken[field] = at
        self.part.fields[field] = replace(self.table.column(at, field), **options)

    def release(self, field: str) -> int:
        del self.part.fields[field]
        return self.taken.pop(field)

    def ask(
        self, field: str, among: Iterable[int], required: bool = False, likely: int | None = None
    ) -> None:
        """Which of these columns holds the field? The guess is the one that it has, if any."""
        options = {
            self.table.described(at): [Change(self.name, field, self.table.column(at, field))]
            for at in among
            if self.table.sample(at) or at == self.taken.get(field, likely)
        }
        likely = self.taken.get(field, likely)
        guess = None if likely is None else self.table.described(likely)
        options[NONE_OF_THESE] = [Change(self.name, field, FieldSource())]
        text = f"{self.table.sheet.label}: which column holds the {self.name}' {field}?"
        self.findings.questions.append(Question(text, options, guess, required))

    def doubt(self, field: str, cause: str) -> None:
        """Warn of a column that was taken on slight evidence."""
        at = self.taken[field]
        self.findings.warnings.append(
            f"{self.table.at(at)}: taken as {field}, {cause}; if that is wrong, "
            f"use {self.table.flag(field, None)}"
        )
        self.ask(field, [at, *self.free()])

    def match_names(self, ranks: Iterable[Rank]) -> None:
        for rank in ranks:
            # "Customer" heads the names if no other column does, and else the ids.
            for field in reversed(self.fields) if rank == Rank.NOUN else self.fields:
                if self.is_open(field) and (candidates := self.candidates(field, rank)):
                    self._choose(field, candidates, rank)

    def match_destination(self) -> None:
        """Beside "Store lat" or "Pickup lat", "Drop lat" is where the order goes."""
        for field in filter(self.is_open, ("lat", "lon") if self.name == "clients" else ()):
            words = {at: header_words(self.table.titles[at]) for at in self.free()}
            loose = self.candidates(field, Rank.LOOSE)
            if bound_for := [at for at in loose if not _DESTINATION.isdisjoint(words[at])]:
                self._choose(field, bound_for, Rank.LOOSE)

    def candidates(self, field: str, rank: Rank) -> list[int]:
        return [at for at in self.free() if self._names(at, field, rank)]

    def _names(self, at: int, field: str, rank: Rank) -> bool:
        title = self.table.titles[at]
        meanings = {meaning[:2] for meaning in meanings_of(title, self.name)}
        if field == "latest_min" and rank == Rank.VAGUE and header_words(title) == ("lat",):
            return cannot_be_latitudes(self.table, at)  # the latest arrival time
        if rank == Rank.LOOSE:
            is_named = not meanings and field in loose_fields(title, self.name)
        else:
            is_named = (field, rank) in meanings
        if is_named and field == "lat":
            is_named = not cannot_be_latitudes(self.table, at)
        if is_named and rank > Rank.OURS and self.fields[field].is_extra:
            is_named = suits_extra(self.table, at, field)
        return is_named and (rank < Rank.VAGUE or bears_out(self.table, at, field, rank))

    def _choose(self, field: str, candidates: list[int], rank: Rank) -> None:
        titles = self.table.titles
        literal = [at for at in candidates if words_of(titles[at]) == words_of(field)]
        candidates = literal if rank == Rank.OURS and literal else candidates  # before translations
        if field == "id":  # beside another id, that of a location points to a place
            own = [at for at in candidates if PLACE_WORDS.isdisjoint(header_words(titles[at]))]
            candidates = own or candidates
        if len(candidates) == 1:
            self.take(field, candidates[0])
            if self.fields[field].kind == "time" and are_hours(self.table, candidates[0]):
                self.take(field, candidates[0], unit=TIME["h"])
            if rank == Rank.LOOSE:
                self.ask(field, [*candidates, *self.free()])
        elif rank != Rank.LOOSE or is_weight(self.name, field) or field in COORDINATES:
            self._dispute(field, candidates)

    def _dispute(self, field: str, candidates: list[int]) -> None:
        self.used.update(candidates)
        named = " and ".join(
            f"{column_letters(at)} ('{self.table.titles[at]}')" for at in candidates
        )
        flags = " or ".join(self.table.flag(field, at) for at in candidates)
        cause = f"columns {named} could each be {field}; choose with {flags}"
        is_needed = field != "name" and not self.fields[field].is_extra
        if not is_needed:
            self.findings.warnings.append(f"{self.table.at()}: {cause}; until then none is used")
            self.part.fields[field] = FieldSource()
        else:
            self.fault(field, cause)
        codes = [
            at for at in candidates if {"id", "code"} & set(header_words(self.table.titles[at]))
        ]
        likely = codes[0] if field == "id" and len(codes) == 1 else None
        self.ask(field, candidates, is_needed, likely)
