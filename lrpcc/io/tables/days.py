"""Dates, and one day out of a table of many."""

import datetime as dt
import re
import shlex
from collections import Counter
from contextlib import suppress

from lrpcc.io.tables.findings import Findings, rows_named
from lrpcc.io.tables.mapping import DAY_FIRST, MONTH_FIRST
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.times import DATE, DAY, Moment, read_date, read_moment, split_window
from lrpcc.io.tables.vocabulary import PAIRS
from lrpcc.io.tables.words import CellError, folded, is_nothing, key_of, tidy
from lrpcc.problem.wording import listed

Day = dt.date | str  # text for a name such as Monday, or a date whose order is not known

ALL_DAYS = "all"
ANY_DAY = "\0any"  # for trying a mapping out: the first day, if there are several

_SPELT_DATES = ("%Y%m%d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y", "%Y %m %d")


def is_serial_date(cell: object) -> bool:
    """A spreadsheet's count of days, from the years 2009 to 2064, whose format was lost."""
    return bool(re.fullmatch(r"[45]\d{4}", folded(cell)))


def day_in(cell: object, order: str | None = None) -> Day:
    """The date in a cell, or else its text."""
    if isinstance(cell, dt.date):
        return cell.date() if isinstance(cell, dt.datetime) else cell
    text = folded(cell)[:80]
    if is_serial_date(text):
        return dt.date(1899, 12, 30) + dt.timedelta(int(text))
    with suppress(CellError):
        if date := DATE.match(text):
            return in_order(read_date(date[0]), order)
    if re.search(r"\d\d", text) and len(text) >= 8:
        for form in _SPELT_DATES:
            with suppress(ValueError):
                return dt.datetime.strptime(re.sub("[-,./年月日]", " ", text).strip(), form).date()
    return tidy(cell)


def in_order(day: Day, order: str | None) -> Day:
    if isinstance(day, str) and order and DATE.fullmatch(day):
        first, second, year = map(int, re.split("[-/.]", day))
        date, month = (first, second) if order == DAY_FIRST else (second, first)
        with suppress(ValueError):
            return dt.date(2000 + year % 100, month, date)
    return day


class Calendar:
    """`wanted` is the user's --day, and `order` that of day and month, if known."""

    def __init__(self, wanted: Day | None, order: str | None, findings: Findings) -> None:
        self.wanted, self.order, self.findings = wanted, order, findings
        self.day: Day | None = None  # the one that is planned
        self.picked: Day | None = None  # the same, if the rows of others were left out
        self.days: list[Day] = []  # all that the clients' table holds

    def client_rows(self, table: InputTable, rows: list[int]) -> list[int]:
        """The rows of the day to plan; none if it is not clear which that is."""
        moments = self._moments(table, rows)
        counts: Counter[Day] = Counter(at.date for at in moments if at.date is not None)
        are_dates = all(isinstance(day, dt.date) for day in counts)
        self.days = sorted(counts, key=str) if are_dates else list(counts)
        held = listed([f"{day} ({counts[day]})" for day in self.days], 31)
        is_one_plan = len(counts) < 2 or (not _has_day(table) and _within_a_day(moments))
        if self.wanted == ALL_DAYS or (is_one_plan and self.wanted in (None, ANY_DAY)):
            self.day = self.days[0] if self.days else None
            if len(counts) > 1 and self.wanted is None:
                self.findings.warnings.append(
                    f"{table.sheet.label}: the times lie on several dates, planned as one run: "
                    f"{held}; to plan one alone, use --day {self.days[0]}"
                )
            return rows
        self.day = self.days[0] if self.wanted == ANY_DAY else self._named_day()
        if self.day is None:
            self.findings.faults.append(f"{table.sheet.label}: {self._no_such_day(table, held)}")
            return []
        if undated := [row for row, at in zip(rows, moments, strict=True) if at.date is None]:
            self.findings.warnings.append(
                f"{table.sheet.label}: no date in {rows_named(undated)}, so planned on every day"
            )
        if len(counts) > 1:
            self.picked = self.day
            self.findings.notes.append(f"{table.sheet.label}: took {self.day}, of the days {held}")
        return [row for row, at in zip(rows, moments, strict=True) if at.date in (None, self.day)]

    def _no_such_day(self, table: InputTable, held: str) -> str:
        if not self.days:
            return "--day needs dates, and no column gives them; name one with --column day=HEADER"
        cause = f"holds {len(self.days)} days" if self.wanted is None else f"has no {self.wanted}"
        together = table.flag("day", None) if _has_day(table) else f"--day {ALL_DAYS}"
        return (
            f"{cause}. Its days, with their rows, are {held}. Pick one, as with "
            f"--day {shlex.quote(str(self.days[0]))}, or plan them as one run with {together}"
        )

    def _named_day(self) -> Day | None:
        """The user's words themselves, or else the one day that they can mean."""
        if self.wanted is None:
            return None
        exact = [day for day in self.days if key_of(day) == key_of(self.wanted)]
        orders = [self.order] if self.order else [DAY_FIRST, MONTH_FIRST]
        wanted = {order: day_in(self.wanted, order) for order in orders}
        meant = {
            day for order in orders for day in self.days if in_order(day, order) == wanted[order]
        }
        if not exact and len(meant) == 1:
            exact = list(meant)
        return exact[0] if exact else None

    def other_rows(self, table: InputTable, rows: list[int]) -> list[int]:
        """Depots and vehicles may be listed again for each day."""
        ids = table.cells(table.positions()["id"], rows) if "id" in table.positions() else rows
        if self.day is None or not (_has_day(table) or len(set(ids)) < len(ids)):
            return rows
        days = [moment.date for moment in self._moments(table, rows)]
        if self.day not in days and len(set(days)) == 1:
            return rows
        kept = [row for row, day in zip(rows, days, strict=True) if day in (None, self.day)]
        if len(kept) < len(rows):
            advice = f"; to take all, use {table.flag('day', None)}" * _has_day(table)
            (self.findings.notes if kept else self.findings.faults).append(
                f"{table.sheet.label}: {len(kept)} of {len(rows)} rows are for {self.day}{advice}"
            )
        return kept

    def _moments(self, table: InputTable, rows: list[int]) -> list[Moment]:
        """When each row is due: on the day in its column, or else when its window starts."""
        positions = table.positions()
        names = ["day"] if _has_day(table) else [*PAIRS[table.name]["window"], "window"]
        moments = [Moment(0.0)] * len(rows)
        for name in reversed([name for name in names if name in positions]):
            cells = table.cells(positions[name], rows)
            read = {cell: self._moment(cell, name) for cell in set(cells)}
            moments = [read[cell] or moment for cell, moment in zip(cells, moments, strict=True)]
        return moments

    def _moment(self, cell: object, name: str) -> Moment | None:
        if name == "day":
            return None if is_nothing(cell) else Moment(0.0, date=day_in(cell, self.order))
        with suppress(CellError):
            start = split_window(cell)[0] if name == "window" else cell
            if (moment := read_moment(start, lambda: ".", None)).date:
                return moment._replace(date=in_order(moment.date, self.order))
        return None


def _has_day(table: InputTable) -> bool:
    return "day" in table.positions()


def _within_a_day(moments: list[Moment]) -> bool:
    """Such as one night's windows. Dates of unknown order are refused later."""
    starts = [
        DAY * moment.date.toordinal() + moment.minutes
        for moment in moments
        if isinstance(moment.date, dt.date)
    ]
    return not starts or max(starts) - min(starts) < 0.75 * DAY
