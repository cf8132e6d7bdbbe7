"""One calendar for the times of all the tables of an instance."""

import datetime as dt
import math
from collections.abc import Iterable

from lrpcc.io.tables.days import Day, day_in, in_order
from lrpcc.io.tables.findings import Findings, Question
from lrpcc.io.tables.mapping import DAY_FIRST, MONTH_FIRST, Change
from lrpcc.io.tables.records import TableRecord
from lrpcc.io.tables.times import DATE, DAY, Moment
from lrpcc.io.tables.vocabulary import PAIRS
from lrpcc.problem.declarations import TABLES
from lrpcc.problem.wording import listed

_ENDS = {
    one.name
    for table in TABLES.values()
    for one in table
    if one.kind == "time" and one.default is None
}


class Timeline:
    """`order` is that of day and month, if known."""

    def __init__(self, order: str | None, findings: Findings) -> None:
        self.order, self.findings = order, findings

    def count_minutes(
        self, clients: list[TableRecord], depots: list[TableRecord], vehicles: list[TableRecord]
    ) -> None:
        """Turn each `Moment` into minutes from the first midnight of any table.

        A time with no date lies on its order's day, or else on the clients' first day.
        """
        for record in (*depots, *vehicles):
            record.values.pop("day", None)  # it has only chosen the row
        records = [*clients, *depots, *vehicles]
        dates, zone = self._dates(records), self._zone(records)
        origin, first = self._first_days(dates, clients, depots, vehicles)
        for record in records:
            own = dates.get(day_in(record.values.pop("day", ""), self.order), first)
            for name, moment in list(record.values.items()):
                if isinstance(moment, Moment):
                    days = (dates.get(moment.date, own) - origin).days
                    is_midnight = moment.on_clock and not moment.minutes
                    ends_day = name in _ENDS and is_midnight and (moment.date is None or not days)
                    minutes = moment.minutes + (0 if moment.zone is None else zone - moment.zone)
                    record.values[name] = minutes + DAY * (days + ends_day)
                    if days < 0 and record.values[name] < 0:
                        self._drop_past(record, name, origin)
        if origin != first:
            self._explain_origin(origin, first, depots, vehicles)

    def _first_days(
        self, dates: dict[Day | None, dt.date], *tables: list[TableRecord]
    ) -> tuple[dt.date, dt.date]:
        """That of the calendar, and that of the clients. Goods may have been ready, and a truck
        on hand, for weeks; so of those only a shift on the eve moves the calendar."""
        clients, depots, vehicles = (
            [dates[day] for day in _days_of(records, self.order, "ready_min") if day in dates]
            for records in tables
        )
        first = min(clients or depots or vehicles, default=max(dates.values(), default=dt.date.min))
        return min([first, *depots, *(day for day in vehicles if (first - day).days <= 1)]), first

    def _drop_past(self, record: TableRecord, name: str, origin: dt.date) -> None:
        del record.values[name]
        if name in _ENDS:
            self.findings.faults.append(f"{record.at(name)}: lies before the plan's day, {origin}")

    def _explain_origin(self, origin: dt.date, first: dt.date, *tables: list[TableRecord]) -> None:
        start = DAY * (first - origin).days
        for records, said in zip(tables, ("depot closes", "vehicle's shift ends"), strict=True):
            ends = [one.values.get(PAIRS[one.table.name]["window"][1], math.inf) for one in records]
            if max(ends, default=math.inf) <= start:
                self.findings.warnings.append(
                    f"{records[0].sheet.label}: every {said} before the clients' day, {first}; "
                    "if its hours hold on any day, write them without dates"
                )
        self.findings.notes.append(
            f"times count from midnight of {origin}, as the hours of a depot or a vehicle start "
            f"then; {first} starts at {start // 60}:00"
        )

    def _zone(self, records: list[TableRecord]) -> int:
        """The zone farthest east that any time names, so that none falls before its midnight."""
        cells = (cell for record in records for cell in record.values.values())
        zones = {cell.zone for cell in cells if isinstance(cell, Moment)}
        zone = max((zone for zone in zones if zone is not None), default=0)
        if zones - {None}:
            said = f"the plan's clock is {dt.timezone(dt.timedelta(minutes=zone))}"
            if None in zones:
                said += ", and times that name no zone are taken as that too"
            (self.findings.warnings if None in zones else self.findings.notes).append(said)
        return zone

    def _dates(self, records: list[TableRecord]) -> dict[Day | None, dt.date]:
        """The date of each day that the times name. If only one is named, any date will do."""
        days = {day: in_order(day, self.order) for day in _days_of(records, self.order)}
        unknown = sorted(day for day in days.values() if isinstance(day, str))
        if len(days) > 1 and any(map(DATE.fullmatch, unknown)):
            self._refuse_order(records[0], sorted(map(str, days)))
        return {day: date for day, date in days.items() if isinstance(date, dt.date)}

    def _refuse_order(self, record: TableRecord, days: list[str]) -> None:
        self.findings.faults.append(
            f"{record.sheet.label}: the times lie on several dates ({listed(days, 4)}), in which "
            "day and month are ambiguous; write dates as 2024-05-31, or start a mapping with "
            f'dates = "{DAY_FIRST}" or dates = "{MONTH_FIRST}"'
        )
        options = {order: [Change(None, "dates", order)] for order in (DAY_FIRST, MONTH_FIRST)}
        text = f"In dates such as {days[0]}, which comes first?"
        self.findings.questions.append(Question(text, options, required=True))


def _days_of(records: Iterable[TableRecord], order: str | None, but: str = "") -> set[Day]:
    cells = [item for record in records for item in record.values.items() if item[0] != but]
    own = {cell for name, cell in cells if name == "day"}
    return {day_in(cell, order) for cell in own} | {
        cell.date for _, cell in cells if isinstance(cell, Moment) and cell.date
    }
