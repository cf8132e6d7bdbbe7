"""Times of day and durations, in their many spellings."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import NamedTuple

from lrpcc.io.tables.numbers import MarkFinder, read_number
from lrpcc.io.tables.units import TIME, Unit
from lrpcc.io.tables.words import CellError, folded, tidy

DAY = 1440
CLOCK = TIME["hhmm"]

_SPREADSHEET_DAY_0 = dt.date(1899, 12, 31)  # so that 24:00 in a time cell is 1900-01-01
DATE = re.compile(r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}")
_DATED = re.compile(rf"({DATE.pattern}),?[ t]+(.+)")
_ZONED = re.compile(r"(.+:\d\d(?:\.\d+)?) ?(?:z|utc|([-+])(0\d|1[0-4]):?([0-5]\d))")
# Seconds or milliseconds, in the years 2014 to 2036. A round number stands for "never".
_UNIX = re.compile(r"(?!\d\d(?:0+|9+)$)((?:1[4-9]|20)\d{8})(\d{3})?")
_NEXT_DAY = re.compile(r"(.+:.+?) ?\(?(\+1 ?d?|next day)\)?")
_HALF_DAY = re.compile(r"(\d{1,2})(?:[:.]?([0-5]\d))?(?::([0-5]\d))? ?([ap])\.? ?m?\.?")
_WITH_COLON = re.compile(r"(\d{1,6}) ?: ?([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?(?:h|hrs?|uhr)?")
_SPELT_OUT = re.compile(r"(\d{1,3}) ?(?:h|hrs?|hours?|std)\.? ?([0-5]?\d) ?(?:m|mins?|minutes?)?")
_DOTTED_UHR = re.compile(r"(\d{1,2})(?:\.([0-5]\d))? ?uhr")
_DIGITS_ONLY = re.compile(r"(\d{1,2}?)(?:[.,]?([0-5]\d))?")
_NAMED = {"noon": 720.0, "midday": 720.0, "midnight": 0.0}
_RANGE = re.compile(r" ?(?:(?<=\D)-|-(?=\D)|[–—~]| to | bis | until ) ?")
_READINGS = {
    "fractions of a day": TIME["days"],
    "hours": TIME["h"],
    "hours and minutes run together": CLOCK,
    "seconds": TIME["s"],
}


class Moment(NamedTuple):
    """Minutes from midnight, and the date if the cell names one."""

    minutes: float
    on_clock: bool = True
    date: dt.date | str | None = None  # text when the order of day and month is not known
    zone: int | None = None  # minutes ahead of UTC, if the cell says


class AmbiguousTimesError(CellError):
    """Bare numbers that look like times in the unit `likely`, rather than minutes."""

    def __init__(self, example: float, reading: str) -> None:
        super().__init__(
            f"times such as {example:g} are ambiguous: minutes from midnight, or {reading}?"
        )
        self.likely = _READINGS[reading]


def read_duration(cell: object, mark: MarkFinder, unit: Unit | None) -> float:
    moment = read_moment(cell, mark, unit or TIME["min"])
    if moment.date is not None:
        raise CellError(f"must be a duration, not a date; found '{tidy(cell):.60}'")
    return moment.minutes


def read_moment(cell: object, mark: MarkFinder, unit: Unit | None) -> Moment:
    if isinstance(cell, dt.timedelta | dt.time | dt.date):
        return _time_cell(cell)
    text = folded(cell)[:80]
    if dated := _DATED.fullmatch(text):
        clock, zone = _split_zone(dated[2])
        moment = _on_date(read_date(dated[1]), _required(_clock_minutes(clock, unit), cell))
        return moment._replace(zone=zone)
    if unit is None and (unix := _UNIX.fullmatch(text)):
        return _time_cell(dt.datetime.fromtimestamp(int(unix[1]), dt.UTC))._replace(zone=0)
    if later := _NEXT_DAY.fullmatch(text):
        return Moment(DAY + _required(_clock_minutes(later[1], unit), cell))
    if (minutes := _clock_minutes(text, unit)) is not None:
        return Moment(minutes)
    if unit == CLOCK or not re.fullmatch(r"[-+]?[\d.,' ]+(e[-+]?\d+)?[^\d]*", text):
        _required(None, cell)
    return Moment(read_number(cell, mark, TIME, unit), on_clock=False)


def _split_zone(clock: str) -> tuple[str, int | None]:
    """Only with seconds or as UTC is it a zone: 08:00-10:00 is a window."""
    zoned = _ZONED.fullmatch(clock)
    if not zoned or (zoned[2] == "-" and zoned[1].count(":") < 2):
        return clock, None
    minutes = 60 * int(zoned[3] or 0) + int(zoned[4] or 0)
    return zoned[1], -minutes if zoned[2] == "-" else minutes


def _required(minutes: float | None, cell: object) -> float:
    if minutes is None:
        raise CellError(f"must be minutes, or a time such as 07:30; found '{tidy(cell):.60}'")
    return minutes


def _time_cell(cell: dt.timedelta | dt.time | dt.date) -> Moment:
    """To the second: a spreadsheet keeps a time as an inexact fraction of a day."""
    if isinstance(cell, dt.timedelta):
        return Moment(round(cell.total_seconds()) / 60)
    if isinstance(cell, dt.datetime):
        return _on_date(cell.date(), _time_cell(cell.time()).minutes)
    if isinstance(cell, dt.date):
        return _on_date(cell, 0.0)
    return Moment(60 * cell.hour + cell.minute + round(cell.second + cell.microsecond / 1e6) / 60)


def _on_date(date: dt.date | str, minutes: float) -> Moment:
    if isinstance(date, str) or date.year > 1904:
        return Moment(minutes, date=date)
    first_day = dt.date(1904, 1, 1) if date.year == 1904 else _SPREADSHEET_DAY_0
    return Moment(minutes + DAY * max(0, (date - first_day).days))


def read_date(text: str) -> dt.date | str:
    """The text itself if the order of day and month is not known."""
    first, month, last = map(int, re.split("[-./]", text))
    if (first, month, last) == (1, 1, 1900):
        return dt.date(1900, 1, 1)
    if first <= 31 and "." not in text:
        return text
    try:
        return (
            dt.date(first, month, last) if first > 31 else dt.date(2000 + last % 100, month, first)
        )
    except ValueError:
        raise CellError(f"'{text}' is no date") from None


def _clock_minutes(text: str, unit: Unit | None) -> float | None:
    if text in _NAMED:
        return _NAMED[text]
    if (time := _HALF_DAY.fullmatch(text)) and int(time[1]) <= 12:
        hours = int(time[1]) % 12 + (12 if time[4] == "p" else 0)
        return 60 * hours + int(time[2] or 0) + int(time[3] or 0) / 60
    if time := _WITH_COLON.fullmatch(text):
        minutes = 60 * int(time[1]) + int(time[2]) + float(time[3] or 0) / 60
        return minutes / 60 if unit == TIME["mmss"] and not time[3] else minutes
    time = _SPELT_OUT.fullmatch(text) or _DOTTED_UHR.fullmatch(text)
    if time is None and unit == CLOCK:
        # A number cell drops the zero of 7.30.
        time = _DIGITS_ONLY.fullmatch(text + "0" if re.fullmatch(r"\d+[.,]\d", text) else text)
    return time and 60.0 * int(time[1]) + int(time[2] or 0)


def split_window(cell: object) -> tuple[str, str]:
    """The two ends of a window such as 08:00-12:00."""
    text = folded(cell)[:200]
    if bracketed := re.fullmatch(r"[(\[]([^,;-]*)[,;-]([^,;-]*)[)\]]", text):
        text = "-".join(end.strip("'\" ") for end in bracketed.groups())
    ends = text.split("-") if text.count("-") == 1 else _RANGE.split(text)
    if len(ends) != 2:
        advice = "; a mapping's `values` can say what a word stands for" * text.isalpha()
        raise CellError(
            f"must be one window, such as 08:00-12:00; found '{tidy(cell):.60}'{advice}"
        )
    start, end = (part.strip() for part in ends)
    first, last = re.fullmatch(r"(\d|1[0-2])([:.]\d\d)?", start), _HALF_DAY.fullmatch(end)
    if first and last:
        # In "1-3 pm" both are after noon; in "9-3 pm" the first is not.
        start += " pm" if last[4] == "p" and int(first[1]) % 12 <= int(last[1]) % 12 else " am"
    return start, end


def unit_of_windows(cells: Sequence[object], named: Unit | None) -> Unit | None:
    """The unit of the bare numbers among a table's times of day, where their form shows it.

    Raises `AmbiguousTimesError` if no unit is `named` and they do not look like minutes.
    """
    texts = [text for cell in cells if re.fullmatch(r"\d{1,6}([.,]\d+)?", text := folded(cell))]
    values = [float(text.replace(",", ".")) for text in texts]
    if not any(values) or named not in (None, TIME["min"], TIME["h"]):
        return named
    padded = any(re.match(r"0[1-9]", text) for text in texts)
    if padded and all(re.fullmatch(r"[0-2]\d[.,]?[0-5]\d", text) for text in texts):
        return CLOCK
    dotted = all(re.fullmatch(r"\d\d?[.,](00|15|30|45)", text) for text in texts)
    if dotted and named != TIME["min"] and max(values) >= 1:
        return CLOCK
    if named is None and (reading := _other_reading(values)):
        raise AmbiguousTimesError(max(values), reading)
    return named


def _other_reading(values: Sequence[float]) -> str | None:
    if max(values) <= 1:
        return "fractions of a day"
    if max(values) <= 30:
        return "hours"
    if min(filter(None, values)) >= 3600 and 21_600 <= max(values) <= 172_800:
        return "seconds" if len(set(values)) > 2 or max(values) % 300 == 0 else None
    quarters_as_hhmm = all(value % 100 in (0, 15, 30, 45, 59) and value <= 3000 for value in values)
    late_as_hhmm = DAY < max(values) <= 2400 and all(
        value % 100 in range(0, 60, 5) for value in values
    )
    if late_as_hhmm or (quarters_as_hhmm and max(values) >= 600):
        return "hours and minutes run together"
    return None
