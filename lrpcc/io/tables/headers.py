"""Finds a table's header among titles, group names and rows of units."""

import re
from typing import NamedTuple

from lrpcc.io.tables.naming import is_weight, meanings_of
from lrpcc.io.tables.sheet import Row, Sheet, cell_at, is_blank
from lrpcc.io.tables.units import ALL_SPELLINGS, with_units_joined
from lrpcc.io.tables.vocabulary import MATRIX_FIELDS
from lrpcc.io.tables.words import folded, is_nothing, tidy, words_of

MAX_COLUMNS = 500
_ROWS_SEARCHED = 40


class Header(NamedTuple):
    """`row` is -1 for a table with no header."""

    row: int
    first_data_row: int
    titles: list[str]


def find_header(sheet: Sheet, table: str, chosen: frozenset[str], row: int | None = None) -> Header:
    """The row, or pair of rows, that names the most fields.

    `chosen` are the user's headers, and `row` is the user's choice, from 1; 0 is no header.
    """
    numbers = range(len(sheet.rows)) if row is None else range(len(sheet.rows))[row - 1 : row]
    filled = (number for number in numbers if not all(map(is_blank, sheet.rows[number])))
    candidates = []
    for number, _ in zip(filled, range(_ROWS_SEARCHED), strict=False):
        titles = [" ".join(tidy(cell).split()) for cell in sheet.rows[number][:MAX_COLUMNS]]
        below = sheet.rows[number + 1][:MAX_COLUMNS] if number + 1 < len(sheet.rows) else []
        if _is_row_of_units(below):
            candidates.append(Header(number, number + 2, _with_units(titles, below, table)))
            continue
        candidates.append(Header(number, number + 1, titles))
        if sum(map(bool, titles)) > 1 and not any(map(_has_number, below)):
            candidates.append(Header(number, number + 2, _with_groups(titles, below, table)))
    # Of equals: one row rather than two, the widest, the first.
    best = max(
        candidates,
        key=lambda header: (
            _fields_named(header.titles, table, chosen),
            header.row - header.first_data_row,
            sum(bool(title) and not _has_number(title) for title in header.titles),
        ),
        default=None,
    )
    if best and (
        row or any(_fields_named(best.titles, table, chosen)) or not _is_data(best, table)
    ):
        return best
    return Header(-1, 0, [""] * min(max(map(len, sheet.rows), default=0), MAX_COLUMNS))


def _is_data(header: Header, table: str) -> bool:
    """Two of three cells in a list of roads are ids."""
    titles = list(filter(None, header.titles))
    return (4 if table in MATRIX_FIELDS else 2) * sum(map(_has_number, titles)) >= len(titles)


def _fields_named(titles: list[str], table: str, chosen: frozenset[str]) -> tuple[int, int]:
    """How many fields the titles name, and how many of them with a unit."""
    meanings = [found[0] for title in titles if (found := meanings_of(title, table))]
    by_choice = len(chosen.intersection(map(folded, filter(None, titles)))) if chosen else 0
    with_unit = {meaning.field for meaning in meanings if meaning.unit}
    return len({meaning.field for meaning in meanings}) + by_choice, len(with_unit)


def _has_number(cell: object) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"\s*[-+]?\d", cell))


def _is_row_of_units(row: Row) -> bool:
    cells = [with_units_joined(words_of(cell)) for cell in row if not is_nothing(cell)]
    units = sum(bool(words) and ALL_SPELLINGS.issuperset(words) for words in cells)
    return units > 0 and 3 * units >= len(cells) and not any(map(_has_number, row))


def _with_units(titles: list[str], units: Row, table: str) -> list[str]:
    """A unit that we do not know is passed over, but for a weight: pallets are not kilograms."""
    joined, group = [], ""
    for column, title in enumerate(titles):
        unit = tidy(cell_at(units, column)).strip("()[]")
        # One title may be merged across several units, as "Capacity" is over kg and m3.
        title = group = title or group * (not is_nothing(unit))
        alone, both = meanings_of(title, table), f"{title} ({unit})"
        if not title or is_nothing(unit) or words_of(title)[-1:] == words_of(unit):
            joined.append(title)
        elif meanings_of(both, table) or not alone or unit.lower() in ALL_SPELLINGS:
            joined.append(both)
        else:
            joined.append(both if is_weight(table, alone[0].field) else title)
    return joined


def _with_groups(groups: list[str], below: Row, table: str) -> list[str]:
    """Two rows as one: "Window" above "from" and "to" gives "Window from" and "Window to"."""
    joined, group = [], ""
    for column in range(max(len(groups), len(below))):
        above, title = str(cell_at(list(groups), column)), tidy(cell_at(below, column))
        group = above or group
        both = f"{group} {title}"
        joined.append(both if title and meanings_of(both, table) else title or above)
    return joined
