"""Short digests of what was exported, by which a reader tells what has been edited since.

A spreadsheet respells cells when it saves them (8:30 AM, 1.234,5), so a digest is taken of what
a cell means rather than of its letters.
"""

import hashlib
import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from typing import NamedTuple, Self

SKIPPED = "skipped"  # in place of a route

_CLOCK = re.compile(r"(\d{1,12}):(\d\d)(?::00(?:[.,]0+)?)?(?:([ap])\.?m\.?)?")
_NUMBER = re.compile(r"[-+]?\d{1,20}(?:[.,]\d{1,20})?(?:e[-+]\d\d)?")
# Exported numbers have at most two decimals, so a mark before three digits parts thousands.
_THOUSANDS_MARK = re.compile(r"(?<=\d)[.,'’](?=\d{3}(?!\d))")
_CHECK = re.compile(r"r(\d{1,6})(?:t(\d{1,6}))?s(\d{1,6})-(\w{8})-(\w{4})(\w{4})(\w{4})")
_EXCEL_DAY_ZERO = datetime(1899, 12, 31)
_LONGEST_PADDED_ID = 24


class RouteLabel(NamedTuple):
    """What the list calls a route: its number, or its truck's with a `trip`. Empty cells are ""."""

    shift: str
    trip: str | None = None

    @property
    def noun(self) -> str:
        return "route" if self.trip is None else "truck"

    @property
    def is_whole(self) -> bool:
        return "" not in self

    def __str__(self) -> str:
        if self.shift == SKIPPED:
            return SKIPPED
        return f"{self.noun} {self.shift}" + ("" if self.trip is None else f", trip {self.trip}")


class RowCheck(NamedTuple):
    """The `check` cell of a stop: where it stood, and digests of what its row held.

    `shift` is 0 for a skipped order, and `trip` is 0 in a list that goes by route.
    """

    shift: int
    trip: int
    stop: int
    client: str
    depot: str
    vehicle: str
    figures: str

    @classmethod
    def parse(cls, text: str) -> Self | None:
        if not (found := _CHECK.fullmatch(text.strip().lower())):
            return None
        return cls(int(found[1]), int(found[2] or 0), int(found[3]), *found.groups()[3:])

    @property
    def route(self) -> RouteLabel:
        return RouteLabel(str(self.shift or SKIPPED), str(self.trip) if self.trip else None)

    @property
    def place(self) -> tuple[float, int, int]:
        """Sorts as the rows were exported."""
        return self.shift or math.inf, self.trip, self.stop

    def __str__(self) -> str:
        place = f"r{self.shift}{f't{self.trip}' * bool(self.trip)}s{self.stop}"
        return f"{place}-{self.client}-{self.depot}{self.vehicle}{self.figures}"


def digest(text: str, length: int = 8) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:length]


def cells_digest(cells: Iterable[object], length: int = 8) -> str:
    """A digest of what the cells mean. Empty cells at the end do not count."""
    return digest("\t".join(map(meaning, cells)).rstrip("\t"), length)


def zero_padded(text: str) -> list[str]:
    """The ids that a cell may have been before a spreadsheet dropped its leading zeros."""
    widths = range(len(text) + 1, _LONGEST_PADDED_ID + 1) if text.isdecimal() else ()
    return [text.zfill(width) for width in widths]


def meaning(cell: object) -> str:
    """One spelling for all the ways to write the same number, time or text."""
    if isinstance(cell, datetime):
        cell = cell.replace(tzinfo=None) - _EXCEL_DAY_ZERO
    elif isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        return f"minute {round(cell.total_seconds() / 60)}"
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return f"{cell:.12g}"
    letters = "" if cell is None else unicodedata.normalize("NFKC", str(cell)).casefold()
    text = "".join(letter for letter in letters if letter.isprintable() and letter != " ")
    if clock := _CLOCK.fullmatch(text):
        hours = int(clock[1]) % 12 + 12 * (clock[3] == "p") if clock[3] else int(clock[1])
        return f"minute {60 * hours + int(clock[2])}"
    if _NUMBER.fullmatch(number := _THOUSANDS_MARK.sub("", text)):
        return f"{float(number.replace(',', '.')):.12g}"
    return text
