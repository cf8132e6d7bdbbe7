"""The rows of a season's CSV files. A set of depots is a tuple of ids until it is written."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from lrpcc.seasons.choices import PlannedChoice
from lrpcc.seasons.pool import PlanPool, PooledPlan
from lrpcc.seasons.season import DepotSet

TableRow = dict[str, Any]

COLUMNS = {
    "choices": "depots cost damage",
    "front_sets": "depots first_choice last_choice least_cost its_damage least_damage its_cost "
    "trucks truck_types busiest_day proven_days",
    "worth": "depot in_cheapest worth cost_with cost_without best_with best_without remark",
    "unserved": "depots fees day proven reason",
    "single_days": "day weight orders own_depots own_cost season_cost extra_cost unserved_days",
    "sets": "depots fees verdict proven least_cost days_solved",
}

ON_FRONT, BOUNDED, PROVEN_WORSE = "on the front", "ruled out by a bound", "proven no better"
SEARCHED, LOST, NO_PLAN, UNTRIED = (
    "searched, no better",
    "lost the race",
    "no plan found",
    "not tried",
)

_CHEAPER_SETS = 10


def depots_cell(ids: Sequence[str]) -> str:
    """Ids with spaces between them. One that holds a space or a quotation mark is quoted."""
    return " ".join(
        json.dumps(name, ensure_ascii=False) if re.search(r"""[\s"'\\]""", name) else name
        for name in ids
    )


class SeasonTables:
    def __init__(self, pool: PlanPool, choices: Sequence[PlannedChoice]) -> None:
        self.pool, self.season, self.choices = pool, pool.season, choices
        self.on_front: dict[DepotSet, list[int]] = {}
        for index, choice in enumerate(choices):
            self.on_front.setdefault(choice.depots, []).append(index)
        # A set that merely inherits its plans would look dearer than it is.
        known = [*self.on_front, *filter(pool.is_settled, pool.tried)]
        self.totals = {depots: pool.total(depots) for depots in known}
        met = [*self.on_front, *pool.tried, *pool.own_choices(), self.season.everything]
        if choices:
            met += [choices[0].depots & ~bit for bit in self.season.optional]
        self.sets = self.season.listed_sets() or list(dict.fromkeys(met))

    def all(self) -> dict[str, list[TableRow]]:
        ids = self.season.ids
        rows = {
            "choices": [(ids(one.depots), one.cost, one.damage) for one in self.choices],
            "front_sets": list(self._front_sets()),
            "worth": list(self._worth()) if self.choices else [],
            "unserved": list(self._unserved()),
            "single_days": list(self._single_days()),
            "sets": sorted(
                map(self._set, self.sets), key=lambda row: (row[4] is None, row[4], row[1])
            ),
        }
        return {
            name: [dict(zip(COLUMNS[name].split(), row, strict=True)) for row in own]
            for name, own in rows.items()
        }

    def _front_sets(self) -> Iterator[tuple[Any, ...]]:
        """Trucks are those of the set's cheapest choice."""
        for depots, indices in self.on_front.items():
            first, last = self.choices[indices[0]], self.choices[indices[-1]]
            day = busiest_day(first.plans)
            trucks = dict(first.plans[day].trucks)
            yield (
                *(self.season.ids(depots), indices[0] + 1, indices[-1] + 1),
                *(first.cost, first.damage, last.damage, last.cost),
                sum(trucks.values()),
                ", ".join(f"{count} × {name}" for name, count in trucks.items()),
                self.season.days[day].name,
                self._proven_days(depots),
            )

    def _worth(self) -> Iterator[tuple[Any, ...]]:
        """What the cheapest choice without a depot costs more than the cheapest with it."""
        season, totals = self.season, self.totals
        ranked = sorted(totals, key=totals.__getitem__)
        for number, depot in enumerate(season.depots):
            bit = 1 << number
            sides = [next((one for one in ranked if one & bit == side), None) for side in (bit, 0)]
            costs = [None if depots is None else totals[depots] for depots in sides]
            worth, remark = None, ""
            if costs[0] is not None and costs[1] is not None:
                worth = costs[1] - costs[0]
            elif depot.always_open:
                remark = "always open"
            elif self.pool.obstacles.rule_out(season.everything & ~bit):
                remark = "needed, proven"
            else:
                remark = f"no choice found {'with' if costs[0] is None else 'without'} it"
            named = [None if depots is None else season.ids(depots) for depots in sides]
            yield depot.id, bool(self.choices[0].depots & bit), worth, *costs, *named, remark

    def _unserved(self) -> Iterator[tuple[Any, ...]]:
        """Of the sets with lower fees than the cheapest choice, those that miss the fewest days."""
        season, sets = self.season, [self.season.everything]
        if self.choices:
            fees = season.fees(self.choices[0].depots)
            cheaper = [one for one in self.sets if one and season.fees(one) < fees]
            counts = {one: len(self._missed(one)) for one in cheaper}
            sets = sorted(
                filter(counts.get, counts), key=lambda one: (counts[one], season.fees(one))
            )
        for depots in sets[:_CHEAPER_SETS]:
            ids, fees = season.ids(depots), season.weight * season.fees(depots)
            for day, reason in self._missed(depots).items():
                yield ids, fees, season.days[day].name, bool(reason), reason or NO_PLAN

    def _single_days(self) -> Iterator[tuple[Any, ...]]:
        pool, season = self.pool, self.season
        missed = {depots: len(self._missed(depots)) for depots in pool.own_choices()}
        for number, day in enumerate(season.days):
            about = day.name, day.weight, len(day.instance.clients)
            if (depots := pool.own_choice(number)) is None:
                yield *about, *[None] * 5
                continue
            own_cost = pool.least_cost(depots, number) + season.fees(depots)
            total = self.totals.get(depots)
            extra = None if total is None else total - min(self.totals.values())
            yield *about, season.ids(depots), own_cost, total, extra, missed[depots]

    def _set(self, depots: DepotSet) -> tuple[Any, ...]:
        pool, solved = self.pool, len(self.pool.tried.get(depots, ()))
        is_proven = True
        if kinds := {obstacle.kind for obstacle in pool.obstacles.by_day(depots).values()}:
            verdict = f"ruled out by {min(kinds)}"
        elif depots in self.totals:
            is_proven = all(pool.is_proven(depots, day) for day in pool.days)
            verdict = (
                ON_FRONT if depots in self.on_front else PROVEN_WORSE if is_proven else SEARCHED
            )
        elif depots in pool.beaten:
            verdict = BOUNDED
        else:
            is_proven = False
            verdict = NO_PLAN if pool.unplanned(depots) else LOST if solved else UNTRIED
        fees = self.season.weight * self.season.fees(depots)
        return self.season.ids(depots), fees, verdict, is_proven, self.totals.get(depots), solved

    def _proven_days(self, depots: DepotSet) -> int:
        return sum(self.pool.is_proven(depots, day) for day in self.pool.days)

    def _missed(self, depots: DepotSet) -> Mapping[int, str | None]:
        """The days that the set did not serve: with the proof, or `None` if no plan was found."""
        proven = {day: one.reason for day, one in self.pool.obstacles.by_day(depots).items()}
        days = sorted({*proven, *self.pool.unplanned(depots)})
        return {day: proven.get(day) for day in days}


def busiest_day(plans: Sequence[PooledPlan]) -> int:
    """The first day that needs the most trucks."""
    trucks = [sum(count for _, count in plan.trucks) for plan in plans]
    return trucks.index(max(trucks))
