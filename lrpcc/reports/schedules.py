"""A report's schedules as rows of numbers. A shift is stored once, however many plans use it."""

from dataclasses import fields, replace
from typing import Any

from lrpcc.io.export.rule_fields import rounded
from lrpcc.io.export.sentences import loading, shift_limits
from lrpcc.io.export.trips import TripMaker, loads_on, rules_in_use
from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.schedule import shift_schedule
from lrpcc.problem.scorer import Scorer
from lrpcc.problem.timetable import RouteSchedule, Totals

TOTAL_FIELDS = tuple(part.name for part in fields(Totals))

_LEG_DECIMALS = {"km": 1, "arrival_min": 2, "wait_min": 2, "load_kg": 1, "damage_kg": 3}
_RULE_DECIMALS = {"break_min": 2, "late_min": 6}


class StoredSchedules:
    """A row for each trip of each shift: a trip's times depend on the others of its truck."""

    def __init__(self, scorer: Scorer) -> None:
        self.rows: list[list[Any]] = []
        self.rules = rules_in_use(scorer.instance)
        self.loads = loads_on(*scorer.instance.vehicles)
        self._scorer, self._maker = scorer, TripMaker(scorer.instance)
        self._decimals = _LEG_DECIMALS | (_RULE_DECIMALS if self.rules else {})
        self._first_rows: dict[tuple[Route, ...], int] = {}

    @property
    def leg_fields(self) -> list[str]:
        """In a row, each leg has these figures and then its `loads`."""
        return list(self._decimals)

    def of_plan(self, plan: Plan) -> dict[str, list[int]]:
        """The row of each route, truck by truck; and their numbers, if those are not in order."""
        rows: list[int] = []
        routes: list[Route] = []
        for shift in plan.shifts:
            first = self._first_row(tuple(map(_of_no_truck, shift)))
            rows += range(first, first + len(shift))
            routes += shift
        if tuple(routes) == plan.routes:
            return {"routes": rows}
        numbers = {route: number for number, route in enumerate(plan.routes, 1)}
        return {"routes": rows, "numbers": [numbers[route] for route in routes]}

    def _first_row(self, routes: tuple[Route, ...]) -> int:
        if routes not in self._first_rows:
            self._first_rows[routes] = len(self.rows)
            shift = shift_schedule(self._scorer, routes)
            extras = self._under_rules(shift) if self.rules else [[]] * len(shift)
            self.rows += [self._row(one) + more for one, more in zip(shift, extras, strict=True)]
        return self._first_rows[routes]

    def _row(self, driven: RouteSchedule) -> list[Any]:
        totals = [rounded(getattr(driven.totals, name), 4) for name in TOTAL_FIELDS]
        legs = []
        for leg in driven.legs:
            legs += [rounded(getattr(leg, name), places) for name, places in self._decimals.items()]
            legs += [rounded(leg.other_loads[load.name]) for load in self.loads]
        return [*self._scorer.numbered(driven.route), rounded(driven.departure_min), totals, legs]

    def _under_rules(self, shift: list[RouteSchedule]) -> list[list[Any]]:
        """For each trip: its number, the stay at the depot before it, and its loading in words."""
        trips = [self._maker.trip(driven) for driven in shift]
        texts = [loading(trip) for trip in trips]
        if limits := shift_limits(trips, self.rules, self._scorer.instance.rules):
            texts[0] += f" Limits: {limits}."
        return [
            [one.trip, list(map(rounded, (one.break_min, one.reload_min, one.wait_min))), text]
            for one, text in zip(shift, texts, strict=True)
        ]


def _of_no_truck(route: Route) -> Route:
    """Plans may number the same shift differently."""
    return route if route.truck is None else replace(route, truck=None)
