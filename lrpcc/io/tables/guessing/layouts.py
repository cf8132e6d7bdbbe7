"""How a matrix is laid out, and in what unit."""

from collections.abc import Collection

from lrpcc.io.tables.findings import Findings, Question
from lrpcc.io.tables.grids import filled_block, grid_of
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.evidence import minutes_in, most, number_in
from lrpcc.io.tables.guessing.loose import ENDS, STARTS, header_words, loose_fields
from lrpcc.io.tables.mapping import Change, Part
from lrpcc.io.tables.matrix_entries import is_no_road
from lrpcc.io.tables.naming import Rank, meanings_of
from lrpcc.io.tables.records import labels_of
from lrpcc.io.tables.sheet import Row, Sheet, cell_at
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.units import Unit, with_units_joined
from lrpcc.io.tables.vocabulary import MATRIX_FIELDS
from lrpcc.io.tables.words import key_of, words_of

_WIDEST_LIST = 20


def _is_entry(cell: object) -> bool:
    return is_no_road(cell) or minutes_in(cell) is not None


def _is_zero(cell: object) -> bool:
    return is_no_road(cell) or minutes_in(cell) == 0


def _is_narrow(sheet: Sheet) -> bool:
    return 3 <= max(map(len, sheet.rows[:40]), default=0) <= _WIDEST_LIST


def is_square(sheet: Sheet) -> bool:
    rows, columns = filled_block(sheet)
    cells = [cell_at(sheet.rows[row], at) for row in rows[1:20] for at in columns[1:20]]
    if len(rows) < 2 or abs(len(rows) - len(columns)) > 1 or not all(map(_is_entry, cells)):
        return False
    # Each place is no way from itself, so every row but that of the labels has a zero or a gap.
    return all(any(_is_zero(cell_at(sheet.rows[n], at)) for at in columns) for n in rows[1:20])


def _ends_of_roads(table: InputTable) -> list[int]:
    """The columns of a list's two ends, by their headers or else by holding the same labels."""
    words = [set(header_words(title)) for title in table.titles]
    starts = [at for at, own in enumerate(words) if own & STARTS or own & {"von", "i", "1"}]
    ends = [at for at, own in enumerate(words) if own & ENDS or own & {"j", "2"}]
    if len(starts) == len(ends) == 1 and starts != ends:
        return starts + ends
    if len(words) < 3 or len(table.body) <= len(words) + 1:
        return []
    first, second = (set(map(key_of, table.cells(at))) for at in (0, 1))
    return [0, 1] if len(first) < len(table.body) and 2 * len(first & second) > len(first) else []


def listed_matrices(sheet: Sheet) -> list[str]:
    """The matrices that a sheet holds as a list of roads, as far as its headers name them."""
    if not _is_narrow(sheet):
        return []
    found = []
    for name in MATRIX_FIELDS:
        table = InputTable(sheet, name, Part())
        named = {meaning.field for title in table.titles for meaning in meanings_of(title, name)}
        named.update(field for title in table.titles for field in loose_fields(title, name))
        if name in named and _ends_of_roads(table):
            found.append(name)
    return found


def guess_layout(sheet: Sheet, name: str, part: Part, findings: Findings) -> ColumnGuess | None:
    """Fills in the part's `labels` and `unit`. A list's columns are given for the report."""
    if part.labels is None:
        is_long = _is_narrow(sheet) and not is_square(sheet)
        has_ends = is_long and _ends_of_roads(InputTable(sheet, name, part))
        is_list = has_ends or part.fields or name in listed_matrices(sheet)
        part.labels = "list" if is_list else _labelled_edges(sheet)
    guess = _guess_list(sheet, name, part, findings) if part.labels == "list" else None
    part.unit = part.unit or _unit_in_caption(sheet, name, guess is None)
    return guess


def _guess_list(sheet: Sheet, name: str, part: Part, findings: Findings) -> ColumnGuess:
    guess = ColumnGuess(InputTable(sheet, name, part), findings)
    guess.match_names([Rank.OURS, Rank.KNOWN, Rank.LOOSE])
    for field, at in zip(("from", "to"), _ends_of_roads(guess.table), strict=False):
        if guess.is_open(field) and at in guess.free():
            guess.take(field, at)
    numbers = [at for at in guess.free() if most(guess.table.sample(at), _is_entry)]
    if guess.is_open(name) and len(numbers) == 1 and not listed_matrices(sheet):
        guess.take(name, numbers[0])
    for field in filter(guess.is_open, list(guess.fields)):
        cause = f"no column for '{field}'; name it in a mapping's [{name}], as {field} = \"HEADER\""
        guess.fault(field, cause)
        guess.ask(field, guess.free(), required=True)
    part.unit = part.unit or part.fields[name].unit
    return guess


def _unit_in_caption(sheet: Sheet, name: str, is_grid: bool) -> Unit | None:
    """In the name of the file or the sheet, in a title or in the corner; the last counts."""
    rows, columns = filled_block(sheet) if is_grid else ([0], range(0))
    above = sheet.rows[: rows[0]] if rows else []
    corner = [cell_at(sheet.rows[rows[0]], columns[0])] if rows and columns else []
    texts = [sheet.path.stem, sheet.name, *(cell for row in above for cell in row), *corner]
    known = MATRIX_FIELDS[name].units
    words = [word for text in texts for word in with_units_joined(words_of(text))]
    # A lone letter in a workbook's name, as in plan_m.xlsx, is seldom a unit.
    first = words_of(sheet.path.stem) if not sheet.separator else ()
    words = [word for at, word in enumerate(words) if at >= len(first) or len(word) > 1]
    return next((known[word] for word in reversed(words) if word in known and word != "days"), None)


def _labelled_edges(sheet: Sheet) -> str:
    """The diagonal of zeros shows where the entries start."""
    numbers, columns = filled_block(sheet)
    rows = [sheet.rows[number] for number in numbers]

    def starts_at(top: int, left: int) -> bool:
        diagonal = [cell_at(row, at) for row, at in zip(rows[top:], columns[left:], strict=False)]
        is_zero = all(map(_is_zero, diagonal))
        return is_zero and len(rows) - top == len(columns) - left > 1

    if starts_at(1, 0) and all(_is_entry(cell_at(row, columns[0])) for row in rows[1:]):
        return "top"
    if starts_at(0, 1):
        return "left"
    if not starts_at(0, 0):
        return "both"
    across: Row = [cell_at(rows[0], at) for at in columns]
    down = [cell_at(row, columns[0]) for row in rows]
    if not all(map(_is_entry, across + down)):
        return "both"
    labels = [number_in(cell) for cell in across[1:]]
    if minutes_in(across[0]) == 0:
        return (
            "both" if len(labels) > 3 and _is_numbering(list(map(key_of, across[1:]))) else "none"
        )
    are_whole = all(label is not None and label.is_integer() for label in labels)
    is_same = sorted(map(key_of, across[1:])) == sorted(map(key_of, down[1:]))
    return "both" if are_whole and is_same and len(set(labels)) == len(labels) else "none"


def _is_numbering(labels: Collection[str]) -> bool:
    return any(set(labels) == {str(n + first) for n in range(len(labels))} for first in (0, 1))


def _labels(sheet: Sheet, name: str, part: Part, known: Collection[str]) -> list[str]:
    if part.labels == "list":
        table = InputTable(sheet, name, part)
        ends = (text for end in ("from", "to") for text in labels_of(table, end, table.body))
        return list(dict.fromkeys(ends))
    return list(grid_of(sheet, part.labels or "both", known).rows.values())


def matrix_labels(sheet: Sheet, name: str, part: Part, known: Collection[str]) -> set[str]:
    """The keys by which a matrix knows places. One with no labels knows them by number."""
    labels = _labels(sheet, name, part, known)
    return set(map(str, range(len(labels) + 1)) if part.labels == "none" else map(key_of, labels))


def spare_label(sheet: Sheet, name: str, part: Part, keys: set[str]) -> str | None:
    """The label of the only line that is none of these keys', if there is just one."""
    if part.labels == "none":
        is_one_more = len(grid_of(sheet, "none").rows) == len(keys) + 1
        numbers = [str(number) for number in range(len(keys) + 1)]
        spare = [number for number in numbers if number not in keys]
        return (spare[0] if len(spare) == 1 else "depot") if is_one_more else None
    labels = _labels(sheet, name, part, keys)
    spare = [label for label in labels if key_of(label) not in keys]
    return spare[0] if len(spare) == 1 else None


def guess_order(sheet: Sheet, name: str, part: Part, keys: list[str], findings: Findings) -> None:
    """How places find their lines. `keys` are those of the depots and the clients."""
    if part.order is not None or part.labels == "list":
        return
    labels = list(map(key_of, grid_of(sheet, part.labels or "both").rows.values()))
    is_numbered = _is_numbering(labels) and 2 * len(set(labels) & set(keys)) < len(set(keys))
    if part.labels != "none" and not (is_numbered and not all(map(str.isdecimal, keys))):
        part.order = "labels"
        return
    numbers = {int(key) if key.isdecimal() and len(key) < 9 else -1 for key in keys}
    fitting = [
        f"ids from {first}"
        for first in (0, 1)
        if len(numbers) == len(keys) and numbers <= set(range(first, len(labels) + first))
    ]
    part.order = fitting[0] if fitting else "rows"
    said = "the places' ids, " + part.order[4:] if fitting else "the tables' rows, depots first"
    is_sure = len(fitting) == 1
    (findings.notes if is_sure else findings.warnings).append(
        f"{sheet.label}: has no ids along its edges, so its lines are taken in the order of {said}"
    )
    if not is_sure:
        options = {order: [Change(name, "order", order)] for order in (*fitting, "rows")}
        text = f"{sheet.label}: in what order are its lines?"
        findings.questions.append(Question(text, options, part.order))
