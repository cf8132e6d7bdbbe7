"""Ids, and the columns by which rows point to a table of places or to a matrix."""

from collections.abc import Collection

from lrpcc.io.tables.findings import Question
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.dates import is_date
from lrpcc.io.tables.guessing.evidence import most, number_in
from lrpcc.io.tables.guessing.loose import PLACE_WORDS, header_words, word_set
from lrpcc.io.tables.mapping import Change, FieldSource
from lrpcc.io.tables.naming import meanings_of
from lrpcc.io.tables.vocabulary import ROW_NOUNS, names_in
from lrpcc.io.tables.words import is_dash, is_total, key_of, tidy
from lrpcc.problem.places import ORDER_IDS

_KEY_WORDS = word_set("id code no nr number ref key index idx name delivery ship sold drop")
_ORDER_IDS = (*names_in(ORDER_IDS), "order", "no order", "id order")


def keys_in(guess: ColumnGuess, at: int | None) -> list[str]:
    cells = [] if at is None else guess.table.cells(at, guess.table.kept(guess.table.body))
    return [key_of(cell) for cell in cells if not is_dash(cell) and not is_total(cell)]


def own_keys(guess: ColumnGuess) -> list[str]:
    return keys_in(guess, guess.taken.get("place", guess.taken.get("id")))


def _words(guess: ColumnGuess, at: int) -> set[str]:
    return set(header_words(guess.table.titles[at]))


def _names_place(guess: ColumnGuess, at: int) -> bool:
    others = _words(guess, at) - _KEY_WORDS
    return bool(others & PLACE_WORDS) and others <= PLACE_WORDS | word_set(ROW_NOUNS[guess.name])


def _names_row(guess: ColumnGuess, at: int) -> bool:
    meanings = meanings_of(guess.table.titles[at], guess.name)
    return any(meaning.field in ("id", "name") for meaning in meanings)


def key_columns(guess: ColumnGuess) -> list[int]:
    """The columns that may point to a place, the likeliest first.

    Numbers are the same by chance so often that a column of them needs a header that says so.
    """
    own = [guess.taken[field] for field in ("id", "name") if field in guess.taken]
    free = guess.free()
    texts = [at for at in free if any(number_in(c) is None for c in guess.table.sample(at)[:9])]
    pointing = [at for at in (*free, *own) if _names_place(guess, at)]
    named = [at for at in free if _names_row(guess, at)]
    stated = [guess.taken["place"]] if "place" in guess.taken else []
    if "place" in guess.part.fields:
        return stated or own
    return list(dict.fromkeys([*pointing, *own, *named, *texts]))


def possible_keys(guesses: list[ColumnGuess]) -> set[str]:
    return {key for guess in guesses for at in key_columns(guess) for key in keys_in(guess, at)}


def listed_keys(guesses: list[ColumnGuess]) -> list[str]:
    """One for each place. A key that two tables share counts twice, unless they are one list."""
    keys = [key for guess in guesses for key in dict.fromkeys(own_keys(guess))]
    is_one_list = len({guess.table.sheet for guess in guesses}) <= 1 or guesses[-1].name == "places"
    return list(dict.fromkeys(keys)) if is_one_list else keys


def _share(guess: ColumnGuess, at: int, labels: Collection[str]) -> float:
    keys = set(keys_in(guess, at))
    return sum(key in labels for key in keys) / len(keys) if keys else 0.0


def _point_with(guess: ColumnGuess, at: int) -> None:
    if at != guess.taken.get("id") and guess.is_open("place"):
        guess.take("place", at)


def match_matrix_key(guess: ColumnGuess, labels: Collection[str]) -> None:
    shares = {at: _share(guess, at, labels) for at in key_columns(guess)}
    fitting = [at for at in shares if shares[at] > 0.5]
    if not fitting or not guess.is_open("place"):
        return
    best = max(fitting, key=lambda at: (_names_place(guess, at), shares[at]))
    if best != guess.taken.get("name"):
        _point_with(guess, best)
    rivals = [
        at for at in fitting if shares[at] == 1 and keys_in(guess, at) != keys_in(guess, best)
    ]
    if rivals and not _names_place(guess, best):
        guess.findings.warnings.append(
            f"{guess.table.at(best)}: taken as the key into the matrix, though "
            f"'{guess.table.title(rivals[0])}' fits too; for that, use "
            f"{guess.table.flag('place', rivals[0])}"
        )
    if rivals:
        guess.ask("place", [best, *rivals])


def match_join(orders: ColumnGuess, places: ColumnGuess, may_rekey: bool = True) -> bool:
    """Whether most orders point into the table of places. Like headers count before all else."""
    own = [places.taken[field] for field in ("id", "name") if field in places.taken]
    is_keyed = "id" in places.stated or not may_rekey
    found = []
    for theirs in own if is_keyed else dict.fromkeys([*own, *key_columns(places)]):
        labels = set(keys_in(places, theirs))
        for order, at in enumerate(key_columns(orders)):
            if (share := _share(orders, at, labels)) > 0.5:
                words = _words(orders, at)
                is_alike = words == _words(places, theirs) and bool(words - _KEY_WORDS)
                is_order = "order" in words or not words - _KEY_WORDS
                found.append(((is_alike, not is_order, share, -order), at, theirs))
    if not found:
        return False
    _, at, theirs = max(found, key=lambda pair: pair[0])
    if theirs not in own:
        places.take("id", theirs)
    if at == orders.taken.get("name") and "name" not in orders.stated:
        orders.release("name")
    _point_with(orders, at)
    return True


def match_id(guess: ColumnGuess) -> None:
    """With no column of ids, the names serve, or else a first column that tells the rows apart."""
    if guess.is_open("id") and "name" in guess.taken and "name" not in guess.stated:
        guess.take("id", guess.release("name"))
    first = next((at for at in range(len(guess.table.titles)) if guess.table.sample(at)), None)
    if guess.is_open("id") and first in guess.free() and first is not None:
        texts = list(map(tidy, guess.table.cells(first)))
        numbers = [number for number in map(number_in, texts) if number is not None]
        is_counting = numbers == [numbers[0] + n for n in range(len(texts))] if numbers else True
        if all(texts) and len(set(texts)) == len(texts) and is_counting and guess.taken:
            guess.take("id", first)
            guess.ask("id", [first, *guess.free()])


def number_rows(guess: ColumnGuess) -> None:
    if guess.is_open("id"):
        guess.part.fields["id"] = FieldSource()
        if not guess.has("place"):
            first = guess.name[0].upper()
            said = f"{guess.name}: no column of ids, so the rows are {first}1, {first}2 and so on"
            guess.findings.notes.append(said)


def match_repeats(guess: ColumnGuess, is_joined: bool) -> None:
    """Several orders of one client and one cargo are told apart by their numbers, or summed."""
    table, key = guess.table, guess.taken.get("id", guess.taken.get("place"))
    others = [guess.taken[field] for field in ("cargo", "day") if field in guess.taken]

    for field in {"earliest_min", "window"} & guess.taken.keys():
        others += [guess.taken[field]] * most(table.sample(guess.taken[field]), is_date)

    def repeats(at: int) -> bool:
        columns = (map(tidy, table.cells(column)) for column in (at, *others))
        rows = [row for row in zip(*columns, strict=True) if row[0] and not is_total(row[0])]
        return len(set(rows)) < len(rows)

    if key is None or guess.part.add_up is not None or not repeats(key):
        return
    numbers = [at for at in guess.free() if " ".join(header_words(table.titles[at])) in _ORDER_IDS]
    if "id" not in guess.stated and numbers and not repeats(numbers[0]):
        if guess.is_open("place"):
            guess.take("place", key)
        if guess.is_open("name") and not is_joined:
            guess.take("name", key)
        guess.take("id", numbers[0])
        return
    options = {word: [Change(guess.name, "add_up", word == "yes")] for word in ("yes", "no")}
    text = f"{table.sheet.label}: '{table.title(key)}' repeats. Add up the rows of one client?"
    guess.findings.questions.append(Question(text, options, "yes", required=not is_joined))
    if is_joined:
        guess.part.add_up = True
        guess.findings.notes.append(f"{guess.name}: the orders for one place are added up")
