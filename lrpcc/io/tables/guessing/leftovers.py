"""Says what became of each column. No rule is dropped without a word."""

import re
from difflib import get_close_matches

from lrpcc.io.tables.findings import ColumnUse, Question
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.dates import is_date
from lrpcc.io.tables.guessing.evidence import flag_in, is_clock, most, number_in
from lrpcc.io.tables.guessing.loose import header_words, loose_fields
from lrpcc.io.tables.mapping import Change
from lrpcc.io.tables.naming import Rank, cargo_named, meanings_of, split_bracket
from lrpcc.io.tables.settings import setting_named, unit_of_setting
from lrpcc.io.tables.units import ALL_SPELLINGS, CURRENCIES, WEIGHT, converted
from lrpcc.io.tables.values import cargo_kind, could_hold
from lrpcc.io.tables.vocabulary import CONSTRAINT_WORDS, COORDINATES, HARMLESS_WORDS
from lrpcc.io.tables.words import folded, tidy, words_of
from lrpcc.io.toml_text import toml_pair

_CANCELLED = re.compile(
    r"cancel(l?ed|ado)|void|inactive|on hold|storniert|annul[eé]e?|closed|unavailable"
    r"|(in |under )?(repair|maintenance|workshop)|out of service"
)
_COLLECTED = re.compile(r"pick.?up|collect(ion)?|return|backhaul|abholung|recogida|coleta|ritiro")
_LEAVE = "nothing of ours: leave it out"
_RARE_FIELDS = re.compile("engine|drag|frontal|cooling|general_|(chilled|frozen)_pickup")


def report(guess: ColumnGuess, others: list[ColumnGuess]) -> None:
    """`others` are on the same sheet, which the first of them speaks for."""
    table, findings = guess.table, guess.findings
    for field, at in sorted(guess.taken.items(), key=lambda item: item[1]):
        unit = guess.part.fields[field].unit
        converted = unit.name if unit and unit.size != 1 else None
        findings.columns.append(
            ColumnUse(guess.name, table.titles[at] or table.title(at), field, converted)
        )
    if guess is not others[0]:
        return
    for at in sorted(set.intersection(*(set(other.unused()) for other in others))):
        if table.titles[at] or table.sample(at):
            findings.columns.append(
                ColumnUse(guess.name, table.titles[at] or table.title(at), None)
            )
        if table.sample(at) and not guess.is_ignored(at) and not _doubt_ignoring(guess, at):
            guess.part.ignore.append(table.title(at))
    for at in guess.used - {*guess.taken.values()}:
        _doubt_pickups(guess, at)


def _doubt_pickups(guess: ColumnGuess, at: int) -> bool:
    """A column that says of each row whether its one weight is brought or fetched."""
    table = guess.table
    if not guess.has("delivery_kg") or guess.has("pickup_kg"):
        return False
    if word := _first_match(_COLLECTED, table.cells(at, table.kept(table.body))):
        guess.findings.warnings.append(
            f"{table.at(at)}: rows that are '{word}' are read as deliveries; if their goods are "
            "fetched, move their weights to a column 'pickup_kg'"
        )
    return bool(word)


def _first_match(pattern: re.Pattern[str], cells: list[object]) -> str | None:
    texts = (folded(cell) for cell in dict.fromkeys(cells) if isinstance(cell, str))
    return next(filter(pattern.fullmatch, texts), None)


def _doubt_ignoring(guess: ColumnGuess, at: int) -> bool:
    table, findings, title = guess.table, guess.findings, guess.table.titles[at]
    meant = [m.field for m in meanings_of(title, guess.name) if m.rank != Rank.VAGUE]
    unfilled = [field for field in guess.fields if guess.is_open(field)]
    misspelt = get_close_matches(
        "_".join(words_of(title)),
        [f for f in unfilled if _is_easily_misspelt(guess, f, title)],
        1,
        0.9,
    )
    is_declined = any(field in guess.part.fields and not guess.has(field) for field in meant)
    if is_declined or meant[:1] in (["id"], ["name"]):
        return False
    if misspelt and not meant:
        findings.faults.append(
            f"{table.at(at)}: unknown column; did you mean '{misspelt[0]}'? Take it with "
            f"{table.flag(misspelt[0], at)}, or leave it out with {table.flag(misspelt[0], None)}"
        )
    elif meant and meant[0] in unfilled:
        findings.warnings.append(
            f"{table.at(at)}: ignored, as its cells ({table.examples(at)}) do not suit {meant[0]}"
        )
    elif meant:
        giver = (
            "another column" if meant[0] in guess.taken or not guess.has(meant[0]) else "a constant"
        )
        findings.warnings.append(f"{table.at(at)}: ignored, as {giver} gives {meant[0]}")
    elif cancelled := _first_match(_CANCELLED, table.cells(at)):
        findings.warnings.append(
            f"{table.at(at)}: ignored, so rows that are '{cancelled}' are planned too; to leave "
            f"them out, write {toml_pair('skip', {table.title(at): cancelled})} "
            f"in a mapping's [{guess.name}]"
        )
        return True
    elif _doubt_pickups(guess, at) or _doubt_fleet(guess, at) or _doubt_setting(guess, at):
        return True
    elif likeness := _likeness(guess, at):
        is_day = likeness == "holds dates" and "day" in unfilled
        advice = table.flag("day" if is_day else "FIELD", at)
        findings.warnings.append(
            f"{table.at(at)}: ignored, but it {likeness} ({table.examples(at)}); "
            f"if it is {'the day of each row' if is_day else 'a field of ours'}, use {advice}"
        )
    else:
        # Numbers under a header in an unknown language may be anything, so `import` asks.
        is_known = not HARMLESS_WORDS.isdisjoint(header_words(title))
        if not is_known and most(table.sample(at), lambda cell: number_in(cell) is not None):
            _ask(guess, at, unfilled, False)
        return False
    _ask(guess, at, [*meant, *misspelt] or unfilled, bool(misspelt and not meant))
    return True


def _is_easily_misspelt(guess: ColumnGuess, field: str, title: str) -> bool:
    """Words such as "Max stop" are a planner's own, and no slip in writing ours."""
    return "_" in field and ("_" in title or not guess.fields[field].is_extra)


def _doubt_fleet(guess: ColumnGuess, at: int) -> bool:
    """Such as "Vehicle capacity", with one number for all the orders."""
    table, title = guess.table, guess.table.titles[at]
    is_of_fleet = guess.name != "vehicles" and {"vehicle", "truck"} & {*header_words(title)}
    if not is_of_fleet or not (meant := meanings_of(title, "vehicles")):
        return False
    (field, _, unit), numbers = meant[0], set(map(number_in, table.sample(at)))
    if field == "id" or len(numbers) > 1 or (number := numbers.pop()) is None:
        return False
    guess.findings.warnings.append(
        f"{table.at(at)}: ignored; if it holds for the fleet, write "
        f"{field} = {tidy(converted(number, unit))} in a mapping's [vehicles]"
    )
    return True


def _doubt_setting(guess: ColumnGuess, at: int) -> bool:
    """Such as "Break after", with one value for all the trucks."""
    title, cells = guess.table.titles[at], set(map(tidy, guess.table.sample(at)))
    name = setting_named(title)
    if guess.name != "vehicles" or name is None or len(cells) > 1:
        return False
    cell, unit = cells.pop(), unit_of_setting(name, title)
    if (number := number_in(cell)) is None and not is_clock(cell):
        return False
    line = toml_pair(name, cell) if number is None else f"{name} = {tidy(converted(number, unit))}"
    guess.findings.warnings.append(
        f"{guess.table.at(at)}: ignored, as {name} is the same for all vehicles; to set it, write "
        f"{line} in a mapping's [settings]"
    )
    return True


def _ask(guess: ColumnGuess, at: int, fields: list[str], is_misspelt: bool) -> None:
    table, cells = guess.table, guess.table.sample(at)
    options = {
        field: [Change(guess.name, field, table.column(at, field))]
        for field in fields
        if (is_misspelt or could_hold(cells[:1], field, guess.fields[field]))
        and (len(fields) == 1 or _is_worth_offering(guess, field, cells))
    }
    options[_LEAVE] = [Change(guess.name, "ignore", [*guess.part.ignore, table.title(at)])]
    text = f"{table.sheet.label}: what is {guess.table.described(at)}?"
    guess.findings.questions.append(
        Question(text, options, fields[0] if is_misspelt else _LEAVE, is_misspelt)
    )


def _is_worth_offering(guess: ColumnGuess, field: str, cells: list[object]) -> bool:
    if field in COORDINATES:
        return not guess.has(*COORDINATES)
    if field == "day":
        return most(cells, is_date)
    is_label = guess.fields[field].kind in ("id", "name", "link")
    return not is_label and not _RARE_FIELDS.match(field)


def _likeness(guess: ColumnGuess, at: int) -> str | None:
    """What makes a column worth a warning, by its cells in any language or by its header."""
    title, cells = guess.table.titles[at], guess.table.sample(at)
    if most(cells, is_clock):
        return "holds times"
    if most(cells, is_date):
        return "holds dates"
    if most(cells, lambda cell: len(folded(cell)) > 1 and folded(cell) in WEIGHT):
        return "holds units"
    if not title:
        return "has values"
    words = header_words(title)
    answers = {flag_in(cell) if str(cell).isalpha() else None for cell in cells}
    if answers == {True, False}:
        return "holds yes and no"
    if guess.name == "vehicles" and any(any(map(cargo_named, words_of(cell))) for cell in cells):
        return "names kinds of cargo"
    is_hinted = HARMLESS_WORDS.isdisjoint(words) and any(map(_hints_at_rule, words))
    has_unit = folded(split_bracket(title)[1]) in ALL_SPELLINGS - CURRENCIES
    if is_hinted or has_unit or loose_fields(title, guess.name) or most(cells, cargo_kind):
        return "may hold a rule"
    return None


def _hints_at_rule(word: str) -> bool:
    return bool(cargo_named(word) or get_close_matches(word, CONSTRAINT_WORDS, 1, 0.82))
