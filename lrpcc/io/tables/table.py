"""A sheet with its header: finds a mapping's columns, and gives their cells."""

import re
import shlex
from collections.abc import Iterable
from functools import cached_property
from itertools import islice

from lrpcc.io.tables.headers import MAX_COLUMNS, find_header
from lrpcc.io.tables.mapping import FieldSource, Part
from lrpcc.io.tables.naming import unit_named
from lrpcc.io.tables.sheet import Sheet, cell_at, column_letters
from lrpcc.io.tables.words import CellError, folded, is_dash, is_nothing, key_of, tidy
from lrpcc.problem.errors import suggestion
from lrpcc.problem.wording import listed

_BY_LETTER = re.compile(r"column ([a-z]{1,3})", re.IGNORECASE)
_POSITIONS = {column_letters(at): at for at in range(MAX_COLUMNS)}
_SAMPLED = 200


def column_called(text: str) -> FieldSource:
    """A header, or a letter as in "column F"."""
    text = " ".join(text.split())
    letter = _BY_LETTER.fullmatch(text)
    return FieldSource(letter=letter[1].upper()) if letter else FieldSource(text)


class InputTable:
    """`name` is its part, as in "clients"; `chosen` are headers that the user has named."""

    def __init__(self, sheet: Sheet, name: str, part: Part, chosen: Iterable[str] = ()) -> None:
        self.sheet, self.name, self.part = sheet, name, part
        headers = frozenset(map(folded, (*part.headers(), *chosen)))
        self.header = part.header or find_header(sheet, name, headers, part.header_row)
        self.titles = self.header.titles

    @cached_property
    def body(self) -> list[int]:
        """The rows below the header that are neither empty nor the header again."""
        rows, top = self.sheet.rows, self.header.row
        below = range(self.header.first_data_row, len(rows))
        return [
            n for n in below if not all(map(is_dash, rows[n])) and (top < 0 or rows[n] != rows[top])
        ]

    def at(self, column: int | None = None) -> str:
        """The place of the header, or of one of its cells."""
        title = "" if column is None else self.titles[column]
        return self.sheet.at(max(self.header.row, 0), column, title)

    def cells(self, at: int, rows: Iterable[int] | None = None) -> list[object]:
        return [cell_at(self.sheet.rows[n], at) for n in (self.body if rows is None else rows)]

    def sample(self, at: int) -> list[object]:
        """The first cells of a column that are not empty."""
        cells = (cell_at(self.sheet.rows[n], at) for n in self.body)
        return list(islice((cell for cell in cells if not is_nothing(cell)), _SAMPLED))

    def examples(self, at: int, rows: Iterable[int] | None = None) -> str:
        cells = self.sample(at) if rows is None else self.cells(at, islice(rows, _SAMPLED))
        cells = [round(cell, 6) if isinstance(cell, float) else cell for cell in cells]
        texts = dict.fromkeys(" ".join(tidy(cell).split())[:24] for cell in cells)
        shown = [text for text in texts if text][:3]
        return (" | " if "," in "".join(shown) else ", ").join(shown)

    def described(self, at: int) -> str:
        return f"'{self.title(at)}' ({self.examples(at)})"

    def titled(self, header: str) -> list[int]:
        return self._by_title.get(folded(header), [])

    @cached_property
    def _by_title(self) -> dict[str, list[int]]:
        positions: dict[str, list[int]] = {}
        for at, title in enumerate(self.titles):
            positions.setdefault(folded(title), []).append(at)
        return positions

    def title(self, at: int) -> str:
        """What names this column and no other: its header, or else its letter."""
        title = self.titles[at]
        is_clear = title and len(self.titled(title)) == 1 and not _BY_LETTER.fullmatch(title)
        return title if is_clear else f"column {column_letters(at)}"

    def column(self, at: int, field: str) -> FieldSource:
        title = self.titles[at]
        letter = "" if self.title(at) == title else column_letters(at)
        return FieldSource(title, letter, unit_named(title, self.name, field))

    def flag(self, field: str, at: int | None, unit: str = "") -> str:
        """The option that takes this column, or none, for the field."""
        title = "" if at is None else self.title(at) + (unit and f" ({unit})")
        return f"--column {shlex.quote(f'{self.name}.{field}={title}')}"

    def position(self, column: FieldSource) -> int:
        """Raises `CellError` if the table has no such column."""
        if column.letter:
            at = _POSITIONS.get(column.letter, MAX_COLUMNS)
            if at >= len(self.titles):
                raise CellError(f"has no column {column.letter}")
            if column.header and at not in self.titled(column.header):
                raise CellError(
                    f"column {column.letter} is headed '{self.titles[at]}', not '{column.header}'"
                )
            return at
        found = self.titled(column.header)
        if len(found) > 1:
            letters = " or ".join(f'"column {column_letters(at)}"' for at in found)
            raise CellError(f"'{column.header}' heads several columns; name one as {letters}")
        if not found:
            named = set(map(folded, (*self.part.headers(), *self.part.ignore)))
            others = [title for title in self.titles if title and folded(title) not in named]
            hint = suggestion(column.header, others)
            hint = hint or (f"; not yet used: {listed([repr(t) for t in others])}" * bool(others))
            raise CellError(f"no column is headed '{column.header}'{hint}")
        return found[0]

    def positions(self) -> dict[str, int]:
        """By field, for a part that guessing has checked."""
        fields = self.part.fields.items()
        return {name: self.position(column) for name, column in fields if column.has_cells}

    def matching(self, rows: list[int], cells_by_header: dict[str, list[str]]) -> list[list[bool]]:
        """For each header, whether each row holds one of its cells."""
        return [
            [key_of(cell) in keys for cell in self.cells(self.position(column_called(title)), rows)]
            for title, cells in cells_by_header.items()
            for keys in [set(map(key_of, cells))]
        ]

    def kept(self, rows: list[int]) -> list[int]:
        """The rows that the part's `only` and `skip` leave."""
        if not (self.part.only or self.part.skip):
            return rows
        only, skip = (self.matching(rows, cells) for cells in (self.part.only, self.part.skip))
        return [
            row
            for at, row in enumerate(rows)
            if all(matches[at] for matches in only) and not any(matches[at] for matches in skip)
        ]
