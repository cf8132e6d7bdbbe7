"""What a column's cells show, whatever its header says."""

import datetime as dt
import re
from collections.abc import Callable, Sequence

from lrpcc.io.tables.naming import Rank, meanings_of, unit_named
from lrpcc.io.tables.numbers import read_number
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.times import DATE, read_moment
from lrpcc.io.tables.values import could_hold, read_flag
from lrpcc.io.tables.vocabulary import FIELDS
from lrpcc.io.tables.words import CellError, folded, words_of

_CLOCK = re.compile(rf"({DATE.pattern},?[ t]+)?\d\d?(:\d\d| ?[ap]\.?m\b|h\d\d)")


def most(cells: Sequence[object], test: Callable[[object], object]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def number_in(cell: object) -> float | None:
    try:
        return read_number(cell, lambda: ".", {}, None)
    except CellError:
        return None


def minutes_in(cell: object) -> float | None:
    try:
        return read_moment(cell, lambda: ".", None).minutes
    except CellError:
        return None


def flag_in(cell: object) -> bool | None:
    try:
        return read_flag(cell)
    except CellError:
        return None


def is_clock(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_CLOCK.match(folded(cell)))
    return isinstance(cell, dt.time | dt.timedelta | dt.datetime)


def bears_out(table: InputTable, at: int, field: str, rank: Rank) -> bool:
    """Whether the cells suit a field that the header only hints at."""
    cells, entry = table.sample(at), FIELDS[table.name][field]
    if rank == Rank.VAGUE:
        return could_hold(cells, field, entry)
    if entry.kind == "time" and not unit_named(table.titles[at], table.name, field):
        return are_times_of_day(cells) or are_hours(table, at)
    return most(cells[:20], lambda cell: could_hold([cell], field, entry))


def suits_extra(table: InputTable, at: int, field: str) -> bool:
    """Under "Pallet" there may be yes and no, and under "Available from" the day of purchase.
    A limit that is 0 in every row was never filled in."""
    cells, entry = table.sample(at), FIELDS[table.name][field]
    is_limit = entry.kind == "count" or bool(entry.declared and entry.declared.is_limit)
    if is_limit and all(number_in(cell) == 0 for cell in cells):
        return False
    are_days = most(cells, lambda cell: type(cell) is dt.date) and table.name == "vehicles"
    return not are_days and could_hold(cells, field, entry)


def are_hours(table: InputTable, at: int) -> bool:
    """Small numbers under a header such as start_hour."""
    values = [number_in(cell) for cell in table.sample(at)]
    is_named = not {"hour", "hours"}.isdisjoint(words_of(table.titles[at]))
    return is_named and bool(values) and all(value is not None and value <= 30 for value in values)


def are_times_of_day(cells: Sequence[object]) -> bool:
    """A few small numbers may be anything."""
    values = [value for value in map(number_in, cells) if value is not None]
    return most(cells, is_clock) or (2 * len(values) > len(cells) and max(values) > 30)


def cannot_be_latitudes(table: InputTable, at: int) -> bool:
    """With a longitude beside them they are latitudes, if faulty ones."""
    fields = {meaning.field for title in table.titles for meaning in meanings_of(title, table.name)}
    return "lon" not in fields and most(table.sample(at), lambda cell: (minutes_in(cell) or 0) > 90)
