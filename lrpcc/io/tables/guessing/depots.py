"""Depots that have no table of their own: rows among the clients, or columns beside them."""

from dataclasses import replace

from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.depot_rows import (
    DEPOT_WORDS,
    idle_rows,
    labelled_depots,
    unlabelled_depot,
)
from lrpcc.io.tables.guessing.keys import own_keys
from lrpcc.io.tables.guessing.loose import header_words, word_set
from lrpcc.io.tables.mapping import FieldSource, Part, rows_where
from lrpcc.io.tables.naming import Rank, meanings_of
from lrpcc.io.tables.vocabulary import COORDINATES, PAIRS
from lrpcc.io.tables.words import key_of

_ORIGINS = word_set("from pickup store")
_SHARED_FIELDS = ("id", "name", *COORDINATES, "place", "window", "day")


def find_host(
    hosts: list[ColumnGuess], part: Part, clients: ColumnGuess | None
) -> ColumnGuess | None:
    """The table that holds the depots too. Fills in their part as far as that table shows it."""
    is_stated = part.only or any(
        part.fields.get(name, FieldSource()).has_cells for name in COORDINATES
    )
    ordered = set(own_keys(clients)) if clients else set()
    for find in (labelled_depots, unlabelled_depot):
        for host in hosts:
            is_beside = not part.only and bool(_depot_columns(host))
            if not (is_stated or is_beside):
                part.only = find(host, idle_rows(host, set() if host is clients else ordered))
            if is_stated or is_beside or part.only:
                _share_sheet(host, part)
                return host
    return None


def match_shared(guess: ColumnGuess, host: ColumnGuess) -> None:
    """The depots' own columns on the sheet of their host."""
    guess.used.update(host.taken.values(), filter(host.is_ignored, host.unused()))
    if guess.part.only:
        guess.match_names([Rank.OURS, Rank.KNOWN])
        return
    for field, at in _depot_columns(host).items():
        if guess.is_open(field):
            guess.take(field, at)


def _depot_columns(host: ColumnGuess) -> dict[str, int]:
    """Such as depot_lat and depot_lon beside each order."""
    titles, found = host.table.titles, {}
    for at in host.free():
        words = header_words(titles[at])
        if not (DEPOT_WORDS | _ORIGINS).isdisjoint(words):
            rest = " ".join("depot" if word in _ORIGINS else word for word in words)
            found.update({meaning.field: at for meaning in meanings_of(rest, "depots")[:1]})
    return found if found.keys() >= {"lat", "lon"} or found.keys() >= {"x", "y"} else {}


def _share_sheet(host: ColumnGuess, part: Part) -> None:
    """A depot's row gives its place and its hours in the columns of the clients'."""
    part.file, part.sheet = host.part.file, host.part.sheet
    part.header_row, part.decimal = host.part.header_row, host.part.decimal
    if not part.only:
        return
    host.findings.notes.append(f"{host.table.sheet.label}: the depots are {rows_where(part.only)}")
    names = dict(zip(PAIRS[host.name]["window"], PAIRS["depots"]["window"], strict=True))
    for field, at in host.taken.items():
        if field in _SHARED_FIELDS or field in names:
            # Hours that are left at 0 are none.
            is_end = names.get(field) == "closes_min" and "0" in map(key_of, host.table.cells(at))
            column = replace(host.part.fields[field], value="")
            column = replace(column, values={"0": ""} | column.values) if is_end else column
            part.fields.setdefault(names.get(field, field), column)
