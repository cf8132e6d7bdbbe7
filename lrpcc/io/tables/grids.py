"""Where a matrix lies on its sheet, and which of its lines is each place's."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from lrpcc.io.tables.records import TableRecord
from lrpcc.io.tables.sheet import Row, Sheet, cell_at, is_blank
from lrpcc.io.tables.words import CellError, key_of, read_label
from lrpcc.problem.wording import listed

_ROWS_SEARCHED = 40
_EXPLAINED = "a matrix has the ids of depots and clients along its top row and first column"


class Grid(NamedTuple):
    """The label of each row and column of entries, by its number on the sheet."""

    rows: dict[int, str]
    columns: dict[int, str]
    top: int | None  # the row of labels
    left: int | None


def filled_block(sheet: Sheet) -> tuple[list[int], range]:
    """The rows and columns that hold anything, less the titles above them."""
    spans: dict[int, tuple[int, int]] = {}
    width = max(map(len, sheet.rows), default=0)
    for number, row in enumerate(sheet.rows):
        first = next((at for at, cell in enumerate(row) if not is_blank(cell)), None)
        if first is not None:
            last = next(at for at in reversed(range(len(row))) if not is_blank(row[at]))
            if spans or not _is_title(row[first : last + 1], width):
                spans[number] = first, last
    firsts, lasts = zip(*spans.values(), strict=True) if spans else ((0,), (-1,))
    return list(spans), range(min(firsts), max(lasts) + 1)


def _is_title(cells: Row, width: int) -> bool:
    """Text alone, or above a wider matrix with one value, as in "Exported", "today"."""
    is_short = len(cells) == 1 or (len(cells) == 2 and width > 3 and key_of(cells[1]) not in "0-")
    return is_short and str(cells[0]).strip()[:1].isalpha()


def grid_of(sheet: Sheet, labels: str, known: Collection[str] = ()) -> Grid:
    """`known` are the keys of the places, by which labels on both edges are told from titles."""

    def label(row: int, column: int) -> str:
        return read_label(cell_at(sheet.rows[row], column), sheet.separator is not None)

    if labels == "both" and known:
        top, left = _corner(sheet, known)
        rows = {n: label(n, left) for n in range(top + 1, len(sheet.rows))}
        columns = {n: label(top, n) for n in range(len(sheet.rows[top])) if n != left}
        rows, columns = ({n: text for n, text in edge.items() if text} for edge in (rows, columns))
        return Grid(rows, columns, top, left)
    numbers, span = filled_block(sheet)
    has_top, has_left = (labels in ("both", edge) and bool(numbers) for edge in ("top", "left"))
    down = [label(n, span[0]) if has_left else "" for n in numbers[has_top:]]
    across = [label(numbers[0], n) if has_top else "" for n in span[has_left:]]
    return Grid(
        dict(zip(numbers[has_top:], down if has_left or not has_top else across, strict=False)),
        dict(zip(span[has_left:], across if has_top or not has_left else down, strict=False)),
        numbers[0] if has_top else None,
        span[0] if has_left else None,
    )


def _corner(sheet: Sheet, known: Collection[str]) -> tuple[int, int]:
    """The row that holds the most ids, and the column of ids below it."""
    guarded = sheet.separator is not None

    def ids_in(cells: Row) -> int:
        return sum(key in known for key in {key_of(read_label(cell, guarded)) for cell in cells})

    counts = [ids_in(row) for row in sheet.rows[:_ROWS_SEARCHED]]
    # Where ids are numbers, distances pass for ids; the header still comes first.
    top = next(number for number, count in enumerate(counts) if count >= 0.8 * max(counts))
    header, below = sheet.rows[top], sheet.rows[top + 1 :]
    no_ids = [n for n, cell in enumerate(header) if not ids_in([cell])][:_ROWS_SEARCHED]
    columns = (n for n in no_ids if 2 * ids_in([cell_at(row, n) for row in below]) >= counts[top])
    return top, next(columns, 0)


def spellings(place: TableRecord) -> list[str]:
    """What a matrix may call a place. An order that names its place is not known by its own id."""
    if place.joined:
        own = [place.joined.values["place"]] if "place" in place.joined.values else []
        return own or spellings(place.joined)
    names = ("place",) if "place" in place.values else ("id", "shop", "name")
    return [place.values[name] for name in names if name in place.values]


def label_of(place: TableRecord) -> str:
    """The same for all the stops at one place."""
    if place.joined or "place" in place.values:
        return spellings(place)[0]
    return str(place.values.get("shop", place.values["id"]))


def lines_by_label(labels: dict[int, str], places: Sequence[TableRecord], side: str) -> list[int]:
    """For each place, the number of its row or column."""
    if list(labels.values()) == [spellings(place)[0] for place in places]:
        return list(labels)
    exact: dict[str, list[int]] = {}
    loose: dict[str, list[int]] = {}
    for line, label in labels.items():
        exact.setdefault(label, []).append(line)
        loose.setdefault(key_of(label), []).append(line)
    found = []
    for place in places:
        tries = (exact.get(label) or loose.get(key_of(label)) for label in spellings(place))
        found.append(next(filter(None, tries), []))
    names = [label_of(place) for place in places]
    if missing := [f"'{name}'" for name, lines in zip(names, found, strict=True) if not lines]:
        raise CellError(f"has no {side} for {listed(list(dict.fromkeys(missing)))}; {_EXPLAINED}")
    # Places that are pointed to may be shared; ids that are merely alike may not.
    owners = {
        (lines[0], key_of(name), "")
        if "place" in place.values
        else (lines[0], name, place.table.name)
        for place, name, lines in zip(places, names, found, strict=True)
    }
    claims = Counter(line for line, _, table in owners if table)
    for name, lines in zip(names, found, strict=True):
        if len(lines) > 1 or claims[lines[0]] > 1:
            raise CellError(
                f"which {side} is that of '{name}' is ambiguous; give each depot and client "
                f"an id of its own, and one {side}"
            )
    return [lines[0] for lines in found]
