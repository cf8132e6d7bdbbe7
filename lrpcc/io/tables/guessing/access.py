"""Columns that list depots or vehicles. The listed table must bear out what a header suggests."""

from collections.abc import Mapping

from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import most, number_in
from lrpcc.io.tables.guessing.loose import header_words, word_set
from lrpcc.io.tables.lists import keys_of_rows, names_listed
from lrpcc.io.tables.values import is_unset
from lrpcc.io.tables.vocabulary import ROW_NOUNS, names_in
from lrpcc.io.tables.words import key_of, tidy
from lrpcc.problem.fleet import PAPER_FLEET

_OF_A_LABEL = word_set("id code no nr number name type class")


def match_lists(tables: Mapping[str, ColumnGuess]) -> None:
    for guess in tables.values():
        for field, entry in guess.fields.items():
            if entry.kind == "ids" and entry.declared:
                listed = tables.get(entry.declared.listed_table)
                if field in guess.taken:
                    _check_column(guess, field, listed)
                elif listed and guess.is_open(field):
                    _match_vague(guess, field, listed)


def _check_column(guess: ColumnGuess, field: str, listed: ColumnGuess | None) -> None:
    """With nothing to choose from, a column that names no row is about something else."""
    table, at = guess.table, guess.taken[field]
    names, known, alias = _evidence(guess, field, at, listed)
    if listed and alias is not None:
        listed.take("alias", alias)
    has_choice = listed is not None and len(listed.table.kept(listed.table.body)) > 1
    is_count = listed is None and most(table.sample(at), lambda cell: number_in(cell) is not None)
    is_meant = field in guess.stated or (table.titles[at] == field and not is_count)
    if names and not (known or has_choice or is_meant):
        guess.release(field)


def _match_vague(guess: ColumnGuess, field: str, listed: ColumnGuess) -> None:
    """An order's "Depot" may be a rule, or only what was done so far."""
    nouns = word_set(ROW_NOUNS[guess.name]) - {"location", "site"}
    vague = {word_set(name) for name in names_in(guess.fields[field].vague)}
    is_of_order = guess.name != "vehicles"
    for at in guess.free():
        if frozenset(header_words(guess.table.titles[at])) - nouns not in vague:
            continue
        names, known, alias = _evidence(guess, field, at, listed)
        if known and (known == names or not is_of_order):
            guess.take(field, at)
            if alias is not None:
                listed.take("alias", alias)
            if is_of_order:
                guess.doubt(field, "so that no other may serve the order")
            return


def _evidence(
    guess: ColumnGuess, field: str, at: int, listed: ColumnGuess | None
) -> tuple[set[str], set[str], int | None]:
    """The names in a column, those that are known, and the listed table's column that it takes to
    know them, such as "Type" beside number plates."""
    cells = dict.fromkeys(guess.table.cells(at, guess.table.kept(guess.table.body)))
    texts = [tidy(cell) for cell in cells if not is_unset(cell, guess.fields[field])]
    keys = keys_of_rows(listed.table) if listed else {vehicle.id for vehicle in PAPER_FLEET}

    def with_keys(more: set[str]) -> tuple[set[str], set[str]]:
        names = {key_of(name) for text in texts for name in names_listed(text, more)}
        return names, names & more

    best, alias = with_keys(keys), None
    if listed and listed.is_open("alias") and best[0] != best[1]:
        for other in _label_columns(listed):
            found = with_keys(keys | set(map(key_of, listed.table.cells(other))))
            if len(found[1]) > len(best[1]):
                best, alias = found, other
    return *best, alias


def _label_columns(listed: ColumnGuess) -> list[int]:
    """Numbers are the same by chance so often that a column of them needs a header that says so."""
    table = listed.table
    return [
        at
        for at in listed.free()
        if not _OF_A_LABEL.isdisjoint(header_words(table.titles[at]))
        or most(table.sample(at), lambda cell: number_in(cell) is None)
    ]
