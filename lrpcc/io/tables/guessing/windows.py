"""Two columns that are the start and the end of a window, though no header of ours says so."""

import re
from itertools import combinations

from lrpcc.io.tables.findings import Question
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import (
    are_times_of_day,
    is_clock,
    minutes_in,
    most,
    suits_extra,
)
from lrpcc.io.tables.guessing.loose import (
    ENDS,
    NOT_A_RULE,
    STARTS,
    TIME_WORDS,
    header_words,
    loose_fields,
    word_set,
)
from lrpcc.io.tables.mapping import Change, FieldSource
from lrpcc.io.tables.naming import Rank, meanings_of, unit_named
from lrpcc.io.tables.times import DAY
from lrpcc.io.tables.units import DISTANCE, WEIGHT
from lrpcc.io.tables.values import could_hold
from lrpcc.io.tables.vocabulary import PAIRS

_OTHER_PAIRS = {("min", "max"), ("e", "l"), ("et", "lt"), ("", "b"), ("low", "high"), ("1", "2")}
_NOT_A_WINDOW = (NOT_A_RULE - {"2"}) | word_set("pickup departure depart driver service duration")
_SECOND_TIMES = {"ready": ("earliest_min", "ready_min"), "due": ("latest_min", "due_min")}
_OF_A_SHIFT = word_set("shift hours working work window tw available availability")
_OF_A_VISIT = word_set("delivery accept receive receiving visit")
_NOT_TIMES = {*WEIGHT, *DISTANCE} | word_set(
    "weight demand quantity load volume distance odometer cost price invoice stock temperature zip"
)


def match_repeated_header(guess: ColumnGuess) -> None:
    """A window's header over two columns: written twice, or merged across them."""
    titles, free = guess.table.titles, guess.free()
    for at in free:
        if at + 1 in free and _continues(titles[at], titles[at + 1]) and _is_open(guess):
            named = [meaning.field for meaning in meanings_of(titles[at], guess.name)]
            is_window = "window" in (*named, *loose_fields(titles[at], guess.name))
            if is_window and _in_order(guess, at, at + 1):
                _take(guess, at, at + 1)
            elif is_window and titles[at + 1] and _in_order(guess, at + 1, at):
                _take(guess, at + 1, at)


def match_second_times(guess: ColumnGuess) -> None:
    """As in Solomon's files, "Ready" and "Due" end a window, unless other columns give it."""
    if "due_min" not in guess.fields:
        return
    words = {at: _SECOND_TIMES.keys() & header_words(guess.table.titles[at]) for at in guess.free()}
    for word, (end, field) in _SECOND_TIMES.items():
        own = [at for at in guess.candidates(end, Rank.KNOWN) if word in words[at]]
        if len(own) != 1 or not guess.is_open(field) or guess.candidates(field, Rank.KNOWN):
            continue
        others = {
            (name, rank)
            for name in ("window", *PAIRS[guess.name]["window"])
            for rank in (Rank.KNOWN, Rank.VAGUE, Rank.LOOSE)
            for at in guess.candidates(name, rank)
            if not words[at] and could_hold(guess.table.sample(at), name, guess.fields[name])
        }
        named = {name for name, _ in others}
        is_given = guess.has(end, "window") or (end, Rank.KNOWN) in others or "window" in named
        if (is_given or len(named) > 1) and suits_extra(guess.table, own[0], field):
            guess.take(field, own[0], unit=unit_named(guess.table.titles[own[0]], guess.name, end))


def match_shift(guess: ColumnGuess) -> None:
    """Such as "Shift" with 06:00-14:00, where a number would be its length."""
    for at in guess.free() if guess.name == "vehicles" else ():
        words, cells = set(header_words(guess.table.titles[at])), guess.table.sample(at)
        is_shift = words & _OF_A_SHIFT and words.isdisjoint(NOT_A_RULE) and guess.is_open("window")
        if is_shift and could_hold(cells, "window", guess.fields["window"]):
            guess.take("window", at)


def _continues(first: str, second: str) -> bool:
    """A program that saves such a table calls the second "Window.1", or "Unnamed: 5"."""
    return bool(re.fullmatch(rf"|Unnamed: \d+|{re.escape(first)}([._]?[12])?", second))


def match_pair(guess: ColumnGuess) -> None:
    """Headers that differ as first and last do, or else the only two columns of clock times."""
    if not _is_open(guess):
        return
    table = guess.table
    words = {at: set(header_words(table.titles[at])) for at in guess.free()}
    timed = [at for at in words if words[at].isdisjoint(_NOT_A_WINDOW)]
    timed = [at for at in timed if most(table.sample(at), lambda c: minutes_in(c) is not None)][:20]
    clocks = [at for at in timed if most(table.sample(at), is_clock)]
    opposed = [
        pair
        for one, other in combinations(timed, 2)
        for pair in ((one, other), (other, one))
        if _are_opposed(words[pair[0]], words[pair[1]], one in clocks) and _in_order(guess, *pair)
    ]
    if len(opposed) == 1:
        _take(guess, *opposed[0])
        _ask(guess, *opposed[0])
    elif guess.name == "vehicles":  # its other times are durations, as often as not
        return
    elif not opposed and len(clocks) == 2 and _in_order(guess, *clocks):
        _take(guess, *clocks)
        _ask(guess, *clocks)
        flags = " ".join(table.flag(field, None) for field in PAIRS[guess.name]["window"])
        guess.findings.warnings.append(
            f"{table.at()}: '{table.title(clocks[0])}' and '{table.title(clocks[1])}' hold times "
            f"of day, so they are taken as the window; if that is wrong, use {flags}"
        )
    elif not opposed:
        _doubt_minutes(guess, timed)


def _doubt_minutes(guess: ColumnGuess, timed: list[int]) -> None:
    """Two neighbouring columns of numbers that could be minutes of one day, the first the less."""
    table = guess.table
    for first in (at for at in timed if at + 1 in timed and _in_order(guess, at, at + 1)):
        ends = [minutes_in(cell) or 0 for cell in table.sample(first + 1)]
        starts = [minutes_in(cell) or 0 for cell in table.sample(first)]
        if (
            all(minutes % 5 == 0 for minutes in starts + ends)
            and 240 <= min(ends) <= max(ends) <= DAY
        ):
            fields = zip(PAIRS[guess.name]["window"], (first, first + 1), strict=True)
            guess.findings.warnings.append(
                f"{table.at()}: '{table.title(first)}' and '{table.title(first + 1)}' are ignored, "
                f"but if they are the window, use {' '.join(table.flag(*one) for one in fields)}"
            )
            return


def _is_open(guess: ColumnGuess) -> bool:
    return all(map(guess.is_open, PAIRS[guess.name]["window"]))


def _are_opposed(first: set[str], last: set[str], on_clock: bool) -> bool:
    start, end = (" ".join(sorted(own)) for own in (first - last, last - first))
    about_time = on_clock or not (first & last).isdisjoint(TIME_WORDS)
    if start in STARTS and end in ENDS:
        is_plain = start in word_set("first early earliest") or first & last <= _OF_A_VISIT
        return about_time or (is_plain and (first & last).isdisjoint(_NOT_TIMES))
    return (start, end) in _OTHER_PAIRS and (about_time or start in ("e", "et"))


def _in_order(guess: ColumnGuess, first: int, last: int) -> bool:
    rows = guess.table.body[:200]
    starts, ends = (map(minutes_in, guess.table.cells(at, rows)) for at in (first, last))
    spans = [
        end - start for start, end in zip(starts, ends, strict=True) if start is not None and end
    ]
    return (
        are_times_of_day(guess.table.sample(last))
        and 4 * sum(span > 0 for span in spans) >= 3 * len(spans) > 0
    )


def _take(guess: ColumnGuess, *positions: int) -> None:
    start, end = PAIRS[guess.name]["window"]
    titles = [guess.table.titles[at] for at in positions]
    units = [unit_named(title, guess.name, "window") for title in titles]
    guess.take(start, positions[0], unit=units[0])
    guess.take(end, positions[1], unit=units[not _continues(*titles)])


def _ask(guess: ColumnGuess, first: int, last: int) -> None:
    fields = PAIRS[guess.name]["window"]
    options = {
        "yes": [Change(guess.name, field, guess.part.fields[field]) for field in fields],
        "no": [Change(guess.name, field, FieldSource()) for field in fields],
    }
    text = f"are {guess.table.described(first)} and {guess.table.described(last)} the window?"
    guess.findings.questions.append(Question(f"{guess.table.sheet.label}: {text}", options, "yes"))
