"""Numbers as people write them: with either decimal mark, thousands marks, and units."""

import math
import re
from collections.abc import Callable, Iterable
from functools import cache

from lrpcc.io.tables.units import CURRENCIES, Unit, Units, converted, unit_called
from lrpcc.io.tables.words import CellError, folded, tidy, words_of

# Gives the decimal mark, if known. It is asked only when a number could be read both ways.
MarkFinder = Callable[[], str | None]

_NUMBER = re.compile(
    r"'?(?:[€$£¥]|eur|usd|chf)? ?(?P<sign>[-+]?) ?(?P<digits>[.,]?\d(?:[\d.,'’ ]*\d)?)[.,]?"
    r"(?P<exponent>e[-+]?\d{1,3})? ?(?P<unit>[^\d]*(?:(?<=[mt^])3)?)"
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = r"[1-9]\d{0,2}(?:([%s'’ ])(?:\d\d\1)*\d{3}(?:\1\d{3})*)"  # pairs as in India: 1,00,000
_WRITTEN_WITH = {
    ".": re.compile(rf"(?:\d*|{_GROUPED % ','})(?:\.\d+)?"),
    ",": re.compile(rf"(?:\d*|{_GROUPED % '.'})(?:,\d+)?"),
}
_OTHER_MARK = {".": ",", ",": "."}
_ANGLE = re.compile(
    r"(?P<before>[nsew]?) ?(?P<sign>[-+]?)(?P<degrees>\d+(?:[.,]\d+)?) ?[°o]? ?"
    r"(?:(?P<minutes>(?<=[°o ])[0-5]?\d(?:[.,]\d+)?) ?['′’] ?"
    r"(?:(?P<seconds>[0-5]?\d(?:[.,]\d+)?) ?(?:\"|′′|''|”))?)? ?(?P<after>[nsew]?)"
)


class AmbiguousMarkError(CellError):
    """A number such as 1.250, in a table that does not show its decimal mark."""


def marks_shown(cells: Iterable[object]) -> set[str]:
    """The decimal marks proven by those cells that can be read in one way only."""
    shown = set()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            number = _NUMBER.fullmatch(folded(cell)[:80])
            if number and len(marks := _possible_marks(number)) == 1:
                shown.add(marks[0])
    return shown


def mark_finder(*witnesses: Callable[[], set[str]]) -> MarkFinder:
    """The first of the witnesses that shows any mark decides, unless it shows both."""

    @cache
    def find() -> str | None:
        shown = next(filter(None, (witness() for witness in witnesses)), set())
        return shown.pop() if len(shown) == 1 else None

    return find


def usual_marks(separator: str | None, cells: Iterable[object]) -> set[str]:
    """Between commas, a point is a decimal point. A comma in quotation marks may be either."""
    return {"."} if separator == "," and not any("," in str(cell) for cell in cells) else set()


def read_number(cell: object, mark: MarkFinder, units: Units, unit: Unit | None) -> float:
    """The number in our unit. One of the `units` in the cell overrides the column's `unit`."""
    if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
        return converted(float(cell), unit)
    number = _NUMBER.fullmatch(folded(cell)) if isinstance(cell, str) and len(cell) < 80 else None
    if not number or not (marks := _possible_marks(number)):
        raise CellError(f"must be a number; found '{tidy(cell):.60}'")
    digits, decimal = number["digits"], marks[0]
    if len(marks) > 1 and _EITHER_WAY.fullmatch(digits):
        decimal = _settled(digits, mark())
    plain = re.sub(rf"[^\d{decimal}]", "", digits).replace(",", ".")
    value = float(number["sign"] + plain + (number["exponent"] or ""))
    return converted(value, _unit_in_cell(number["unit"], units, cell) or unit)


def _possible_marks(number: re.Match[str]) -> list[str]:
    if number["exponent"]:
        return [mark for mark in ".," if re.fullmatch(rf"\d*(\{mark}\d+)?", number["digits"])]
    return [mark for mark, form in _WRITTEN_WITH.items() if form.fullmatch(number["digits"])]


def _settled(digits: str, decimal: str | None) -> str:
    if decimal is None:
        written = digits[-4]
        raise AmbiguousMarkError(
            f"'{digits}' is ambiguous: '{written}' may mark decimals or thousands. One cell "
            f"settles the column: write {digits}0 for decimals, "
            f"or {digits}{_OTHER_MARK[written]}0 for thousands"
        )
    return decimal


def _unit_in_cell(text: str, units: Units, cell: object) -> Unit | None:
    word = re.sub(r"[./ €$£¥-]", "", text)
    if unit := units.get(word) or (word and unit_called(_without_currency(text), units)):
        return unit
    if word and word not in CURRENCIES:
        names = ", ".join(dict.fromkeys(unit.name for unit in units.values()))
        raise CellError(f"must be a number{names and f' (in {names})'}; found '{tidy(cell):.60}'")
    return None


def _without_currency(text: str) -> str:
    return " ".join(word for word in words_of(text) if word not in CURRENCIES)


def read_angle(cell: object, hemispheres: str) -> float:
    """Degrees: 48.17, 48,17° N or 48°10'16" N. `hemispheres` is "ns" or "ew"."""
    angle = _ANGLE.fullmatch(folded(cell)) if isinstance(cell, str) and len(cell) < 80 else None
    if angle is None:
        # No angle reaches a thousand, so a lone mark is a decimal one.
        return read_number(cell, lambda: "," if "," in str(cell) else ".", {"deg": Unit("")}, None)
    side = angle["before"] + angle["after"]
    if side not in ("", *hemispheres):
        raise CellError(f"must lie {' or '.join(hemispheres.upper())}; found '{tidy(cell)}'")
    degrees, minutes, seconds = (
        float((angle[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    size = degrees + minutes / 60 + seconds / 3600
    return -size if angle["sign"] == "-" or side == hemispheres[1] else size
