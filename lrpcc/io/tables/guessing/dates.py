"""The column that gives each row's day, and the order of day and month."""

import re
from collections.abc import Iterable

from lrpcc.io.tables.days import day_in, is_serial_date
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import is_clock, most
from lrpcc.io.tables.guessing.loose import header_words, word_set
from lrpcc.io.tables.mapping import DAY_FIRST, MONTH_FIRST
from lrpcc.io.tables.naming import meanings_of
from lrpcc.io.tables.vocabulary import FILLER
from lrpcc.io.tables.words import folded, key_of

_DAY_WORDS = word_set("date day weekday")
_OF_DELIVERY = word_set(
    "delivery deliver due ship shipping shipment dispatch route plan planned planning service "
    "visit requested required scheduled"
)
_WEEKDAY = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\.?|mo|di|mi|do|fr|sa|so|\w+tag|mittwoch"
    r"|lunes|martes|mi[eé]rcoles|jueves|viernes|s[aá]bado|domingo|\w+di|dimanche"
    r"|(day ?|d)?\d{1,3}"
)
_UNORDERED = re.compile(r"(\d\d?)[-/](\d\d?)[-/]\d\d")


def is_date(cell: object) -> bool:
    day = day_in(cell)
    return bool(_UNORDERED.match(day)) if isinstance(day, str) else not is_serial_date(cell)


def match_day(guess: ColumnGuess) -> None:
    """A date of delivery comes before a plain date."""
    if not guess.is_open("day"):
        return
    found = {at: others for at, others in _dated(guess).items() if others <= _OF_DELIVERY}
    if guess.name != "clients":
        found = {at: others for at, others in found.items() if not others}
    if candidates := [at for at in found if found[at]] or list(found):
        guess.take("day", min(candidates, key=lambda at: not most(guess.table.sample(at), is_date)))
        if len(candidates) > 1:
            guess.ask("day", candidates)


def match_other_date(guess: ColumnGuess, is_day_asked: bool) -> None:
    """Such as "Order date". Its orders may all be for one day, unless a client has one on each."""
    found = [at for at, others in _dated(guess).items() if others == {"order"}]
    found = found or [at for at in guess.free() if most(guess.table.sample(at), is_date)]
    if len(found) == 1 and guess.is_open("day"):
        days = guess.table.cells(found[0])
        ids = list(map(key_of, guess.table.cells(guess.taken["id"]))) if guess.has("id") else []
        if is_day_asked or len(set(zip(ids, days, strict=False))) > len(set(ids)):
            guess.take("day", found[0])
            guess.ask("day", found)


def _dated(guess: ColumnGuess) -> dict[int, frozenset[str]]:
    """The free columns of days, each with the other words of its header."""
    found = {}
    for at in guess.free():
        title = guess.table.titles[at]
        words = frozenset(header_words(title))
        if words.isdisjoint(_DAY_WORDS) or "per" in words:
            continue
        cells = guess.table.sample(at)
        is_due_time = meanings_of(title, guess.name) and any(map(is_clock, cells))
        named = "date" not in words and most(cells, lambda cell: _WEEKDAY.fullmatch(folded(cell)))
        if named or most(cells, is_serial_date) or (most(cells, is_date) and not is_due_time):
            found[at] = words - _DAY_WORDS - FILLER - {"no", "id", "week"}
    return found


def order_of_dates(guesses: Iterable[ColumnGuess]) -> str | None:
    """One date such as 25/12/2026, in any table, settles all."""
    cells = {
        cell
        for guess in guesses
        for field, at in guess.taken.items()
        if guess.fields[field].kind == "time" or field in ("day", "window")
        for cell in guess.table.cells(at)
    }
    dates = [date for cell in cells if (date := _UNORDERED.match(str(cell).strip()))]
    shown = [
        order
        for group, order in ((1, DAY_FIRST), (2, MONTH_FIRST))
        if any(int(date[group]) > 12 for date in dates)
    ]
    return shown[0] if len(shown) == 1 else None
