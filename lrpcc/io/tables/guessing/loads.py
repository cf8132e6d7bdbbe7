"""Cargo kinds and the units of weights, where cells say more than headers."""

from dataclasses import replace
from difflib import get_close_matches

from lrpcc.io.tables.findings import Question
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import flag_in, most, number_in
from lrpcc.io.tables.guessing.loose import header_words, word_set
from lrpcc.io.tables.mapping import Change, FieldSource
from lrpcc.io.tables.naming import CARGO_BY_NAME, cargo_named, is_weight, split_bracket, unit_named
from lrpcc.io.tables.units import VOLUME, WEIGHT, unit_called
from lrpcc.io.tables.values import cargo_kind
from lrpcc.io.tables.vocabulary import FILLER, vocabulary_words
from lrpcc.io.tables.words import is_nothing, is_total, key_of, tidy
from lrpcc.problem.constants import CARGO_KINDS

_MOST_WORDS = 30
_AMOUNTS = word_set("quantity qty amount order load")
_OF_A_UNIT = word_set("weight quantity qty demand delivery order measure")
_OF_A_FLAG = word_set("is has needs requires required chain unit vehicle truck")


def match_cargo_flag(guess: ColumnGuess) -> None:
    """A column such as "Refrigerated" that holds yes and no, and so no weights."""
    flags = {}
    for at in guess.free():
        words = [word for word in header_words(guess.table.titles[at]) if word not in _OF_A_FLAG]
        if (kind := cargo_named(" ".join(words))) and (cells := guess.table.sample(at)):
            flags[at] = kind if all(flag_in(cell) is not None for cell in cells) else None
    field = "carries" if guess.name == "vehicles" else "cargo"
    if len(flags) == 1 and guess.is_open(field):
        [(at, kind)] = flags.items()
        yes, no = kind, "general"
        if field == "carries":
            yes, no = ", ".join(CARGO_KINDS), "general, chilled" if kind == "frozen" else no
        if kind in ("chilled", "frozen"):
            guess.take(field, at, values=meanings_of_flags(guess, at, yes, no), value=no)
            guess.doubt(field, f"with yes for {yes}")


def meanings_of_flags(guess: ColumnGuess, at: int, yes: object, no: object) -> dict[str, object]:
    return {word: yes if flag_in(word) else no for word in map(tidy, guess.table.sample(at))}


def match_weight_by_unit(guess: ColumnGuess) -> None:
    """For want of any other: the one header with a unit of weight, and no word that we know."""
    if not guess.is_open("delivery_kg") or guess.has(*guess.weights()):
        return
    headers = {at: split_bracket(guess.table.titles[at]) for at in guess.free()}
    found = [at for at, (_, bracket) in headers.items() if unit_called(bracket, WEIGHT)]
    if len(found) == 1 and vocabulary_words().isdisjoint(header_words(headers[found[0]][0])):
        guess.take("delivery_kg", found[0])
        guess.doubt("delivery_kg", "by its unit")


def match_unit_of_volume(guess: ColumnGuess) -> None:
    """A column that names each row's unit belongs to the volumes that name none."""
    samples = {at: guess.table.sample(at) for at in guess.free()}
    found = [
        at
        for at, cells in samples.items()
        if "unit" in header_words(guess.table.titles[at])
        and most(cells, lambda cell: unit_called(tidy(cell), VOLUME))
    ]
    for field in set(guess.taken) - guess.stated if len(found) == 1 else ():
        if guess.fields[field].unit == "m3" and not guess.part.fields[field].unit:
            guess.take(field, guess.taken[field], unit_column=guess.table.title(found[0]))
            guess.used.add(found[0])


def doubt_volumes(guesses: list[ColumnGuess]) -> None:
    """Volumes that all name no unit agree with each other, whatever it is."""
    columns = [
        (one, field) for one in guesses for field in one.taken if one.fields[field].unit == "m3"
    ]
    units = [
        one.part.fields[field].unit or one.part.fields[field].unit_column for one, field in columns
    ]
    for (guess, field), unit in zip(columns, units, strict=True):
        table, at = guess.table, guess.taken[field]
        if (
            any(units)
            and not unit
            and any(number_in(cell) is not None for cell in table.sample(at))
        ):
            guess.findings.warnings.append(
                f"{table.at(at)}: names no unit, so taken as m3; if it is in litres, "
                f"use {table.flag(field, at, 'l')}"
            )
            column = guess.part.fields[field]
            options = {
                name: [Change(guess.name, field, replace(column, unit=VOLUME[name]))]
                for name in ("m3", "l", "ft3")
            }
            text = f"{table.sheet.label}: what is the unit of {table.described(at)}?"
            guess.findings.questions.append(Question(text, options, "m3"))


def match_cargo_cells(guess: ColumnGuess) -> None:
    if guess.is_open("cargo") and not guess.has(*(f"{kind}_kg" for kind in CARGO_KINDS)):
        found = [at for at in guess.free() if _holds_cargo(guess.table.sample(at))]
        if len(found) == 1:
            guess.take("cargo", found[0])
            guess.doubt("cargo", "by its cells")


def _holds_cargo(cells: list[object]) -> bool:
    return most(cells, cargo_kind) and any(cargo_kind(c) in ("chilled", "frozen") for c in cells)


def translate_cargo(guess: ColumnGuess, depots: ColumnGuess | None) -> None:
    """State what each word of the cargo column means, and ask about those that are not known."""
    column = guess.part.fields["cargo"]
    rows = set(guess.table.kept(guess.table.body))
    if depots and depots.part.only and depots.table.sheet is guess.table.sheet:
        rows -= set(depots.table.kept(depots.table.body))
    cells = guess.table.cells(guess.taken["cargo"], sorted(rows))
    words = {key_of(cell): tidy(cell) for cell in dict.fromkeys(cells) if not is_nothing(cell)}
    stated = {*map(key_of, column.values), *CARGO_KINDS}
    kinds = {word: cargo_kind(word) for key, word in words.items() if key not in stated}
    if len(kinds) > _MOST_WORDS:
        return
    known = {word: kind for word, kind in kinds.items() if kind}
    column = guess.part.fields["cargo"] = replace(column, values={**known, **column.values})
    for word in kinds:
        if word not in known and not is_total(word):
            options = {
                kind: [Change(guess.name, "cargo", replace(column, values=column.values | meant))]
                for kind in CARGO_KINDS
                for meant in [{word: kind}]
            }
            text = f"{guess.table.sheet.label}: what cargo is '{word:.60}'?"
            guess.findings.questions.append(Question(text, options, _likely_kind(word), True))


def _likely_kind(text: str) -> str | None:
    """From a slip of the hand, or from the one kind that a longer name mentions."""
    close = get_close_matches(key_of(text)[:60], CARGO_BY_NAME, 1, 0.8)
    words = header_words(text)
    mentioned = {CARGO_BY_NAME[word] for word in close or words if word in CARGO_BY_NAME}
    is_denied = not {"no", "non", "not"}.isdisjoint(words)
    return mentioned.pop() if len(mentioned) == 1 and not is_denied else None


def ask_for_cargo(guess: ColumnGuess) -> None:
    """For tables that say nothing of it."""
    options = {
        f"all is {kind}": [Change(guess.name, "cargo", FieldSource(value=kind))]
        for kind in CARGO_KINDS
    }
    for at in guess.free():
        words = set(map(tidy, guess.table.sample(at)))
        if 0 < len(words) <= 8 and all(word[:1].isalpha() or len(word) == 1 for word in words):
            column = guess.table.column(at, "cargo")
            options[f"{guess.table.described(at)} tells"] = [Change(guess.name, "cargo", column)]
    text = f"{guess.table.sheet.label}: no column gives the cargo. What is carried?"
    guess.findings.questions.append(Question(text, options, "all is general"))


def doubt_constant_cargo(guess: ColumnGuess) -> None:
    by_kind = [guess.taken[name] for kind in CARGO_KINDS if (name := f"{kind}_kg") in guess.taken]
    if by_kind and guess.has("cargo") and "cargo" not in guess.taken:
        guess.findings.warnings.append(
            f"{guess.table.at(by_kind[0])}: a column of one kind keeps it, whatever cargo is "
            "given for all"
        )


def match_unit_column(guess: ColumnGuess) -> None:
    """A column that names each row's unit belongs to the weight that names none."""
    table, field = guess.table, "payload_kg" if guess.name == "vehicles" else "delivery_kg"
    if field not in guess.fields or field in guess.stated:
        return
    words = {at: set(header_words(table.titles[at])) - FILLER for at in guess.free()}
    units = [at for at in words if _names_units(words[at], table.sample(at))]
    amounts = [at for at in words if words[at] and words[at] <= _AMOUNTS]
    if len(units) != 1:
        return
    others = [name for name in guess.taken if is_weight(guess.name, name) and "pickup" not in name]
    if not others and len(amounts) == 1 and guess.is_open(field):
        guess.take(field, amounts[0])
    if field not in guess.taken or unit_named(table.titles[guess.taken[field]], guess.name, field):
        return
    # Beside both a quantity and a weight, "cases" is the unit of the quantity.
    is_of_amount = amounts and guess.taken[field] not in amounts
    if not is_of_amount or all(unit_called(tidy(c), WEIGHT) for c in table.sample(units[0])):
        guess.take(field, guess.taken[field], unit_column=table.title(units[0]))
        guess.used.add(units[0])
        guess.findings.notes.append(
            f"{guess.name}: '{table.title(units[0])}' gives each row's unit of {field}"
        )


def _names_units(words: set[str], cells: list[object]) -> bool:
    if most(cells, lambda cell: len(tidy(cell)) > 1 and unit_called(tidy(cell), WEIGHT)):
        return True
    is_text = most(cells, lambda cell: tidy(cell).isalpha() and len(set(cells)) <= 8)
    return is_text and words - _OF_A_UNIT == {"unit"}
