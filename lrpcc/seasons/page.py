"""A season's page: its answers, the front of totals, and a map for each set on it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from lrpcc.io.export.places import positions_of
from lrpcc.problem.plan import Plan
from lrpcc.reports.page import Series, chart, environment
from lrpcc.reports.projection import flatten, project
from lrpcc.seasons.answers import answer_tables, headline, standing
from lrpcc.seasons.choices import PlannedChoice
from lrpcc.seasons.folder import SeasonFolder
from lrpcc.seasons.outcome import Location
from lrpcc.seasons.season import Season
from lrpcc.seasons.tables import busiest_day, depots_cell

_WIDTH, _HEIGHT, _MARGIN = 570, 400, 30
_MOST_SHOPS, _MOST_MAPS = 3000, 20


def season_page(
    result: Location, season: Season, choices: Sequence[PlannedChoice], folder: SeasonFolder
) -> str:
    by_set: dict[int, list[PlannedChoice]] = {}
    for choice in choices:
        by_set.setdefault(choice.depots, []).append(choice)
    names = {depots: depots_cell(season.ids(depots)) or "no depot" for depots in by_set}
    series = [
        Series(names[depots], [(one.damage, one.cost) for one in own], joined=False)
        for depots, own in by_set.items()
    ]
    # One day for all maps, so that they differ in their depots alone.
    day = busiest_day(choices[0].plans) if choices else 0
    plans = {
        names[depots]: (season.ids(depots), folder.plan(own[0].plans[day].address))
        for depots, own in list(by_set.items())[:_MOST_MAPS]
    }
    return (
        environment("lrpcc.seasons")
        .get_template("season.html")
        .render(
            result=result,
            headline=headline(result),
            standing=list(standing(result)),
            tables=answer_tables(result),
            chart=chart(series, "damage over all days (kg)", "cost over all days"),
            map=_map(season, day, plans),
        )
    )


def _map(
    season: Season, day: int, plans: Mapping[str, tuple[Sequence[str], Plan]]
) -> dict[str, Any]:
    instance = season.days[day].instance
    kind, points = _points(season, day)
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.array([_WIDTH, _HEIGHT]) - 2 * _MARGIN
    scale = 1 / (((high - low) / room).max() or 1)
    centred = (points - (low + high) / 2) * (scale, -scale)
    drawn = np.round(centred + np.array([_WIDTH, _HEIGHT]) / 2, 1).tolist()
    first, last = len(instance.depots), len(instance.places)
    depots = {depot.id: drawn[row] for row, depot in enumerate(instance.depots)}
    clients = {client.id: drawn[row] for row, client in enumerate(instance.clients, first)}
    colours = {name: number % 10 for number, name in enumerate(depots)}
    layers = [
        {
            "name": name,
            "open": ids,
            "routes": [
                (colours[route.depot], depots[route.depot], [clients[one] for one in route.clients])
                for route in plan.routes
            ],
        }
        for name, (ids, plan) in plans.items()
    ]
    return {
        "size": (_WIDTH, _HEIGHT),
        "day": season.days[day].name,
        "km": None if kind == "sketch" else _WIDTH / scale,
        "shops": drawn[first:last] + drawn[last:][:_MOST_SHOPS],
        "depots": [
            (one, depots[one.id], colours[one.id], _label_side(depots[one.id], depots.values()))
            for one in instance.depots
        ],
        "layers": layers or [{"name": "", "open": (), "routes": []}],
    }


def _label_side(spot: Sequence[float], depots: Iterable[Sequence[float]]) -> int:
    """1 for the right, or -1 where the edge or another depot is in the way."""
    is_crowded = any(0 < x - spot[0] < 2 * _MARGIN and abs(y - spot[1]) < 20 for x, y in depots)
    return -1 if is_crowded or spot[0] > 0.75 * _WIDTH else 1


def _points(season: Season, day: int) -> tuple[str, np.ndarray]:
    """In km: the day's places, and then the other days' shops if they have positions."""
    instance = season.days[day].instance
    if (own := positions_of(instance)) is None:
        return project(instance)
    others = (positions_of(other.instance) for other in season.days)
    spots = {spot for one in others if one and one.unit == own.unit for spot in one.points}
    points = np.array(own.points + sorted(spots.difference(own.points)))
    return own.unit, flatten(points, points) if own.unit == "degrees" else points
