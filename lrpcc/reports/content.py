"""The data that the report's script draws. A route is stored once, however many plans use it."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from lrpcc.analysis.picking import knee
from lrpcc.analysis.rescoring import Rescored
from lrpcc.api.road_shapes import RoadShapes
from lrpcc.io.export.places import display_name, planner_id
from lrpcc.io.export.rule_fields import rounded
from lrpcc.io.maps import OSM_CREDIT
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.schedule import plan_schedule, route_schedule
from lrpcc.problem.scorer import Scorer
from lrpcc.problem.timetable import Totals
from lrpcc.reports.projection import project

_TOTALS = tuple(part.name for part in fields(Totals))
_LEG_DECIMALS = {"km": 1, "arrival_min": 2, "wait_min": 2, "load_kg": 1, "damage_kg": 3}


class _Pool:
    """Numbers each route on first sight, and keeps its schedule as rows of numbers."""

    def __init__(self, scorer: Scorer) -> None:
        self.rows: list[list[Any]] = []
        self._scorer = scorer
        self._indices: dict[Route, int] = {}
        self._openings: dict[frozenset[str], dict[str, Any]] = {}

    def index(self, route: Route) -> int:
        if route not in self._indices:
            self._indices[route] = len(self.rows)
            self.rows.append(self._row(route))
        return self._indices[route]

    def opening(self, plan: Plan) -> dict[str, Any]:
        """The open depots and their fees, which one route from each depot settles."""
        samples = {route.depot: route for route in plan.routes}
        if (used := frozenset(samples)) not in self._openings:
            schedule = plan_schedule(self._scorer, Plan(tuple(samples.values())))
            depots = enumerate(self._scorer.instance.depots)
            self._openings[used] = {
                "depots": [index for index, depot in depots if depot.id in schedule.open_depots],
                "fees": schedule.totals.depot_fees,
            }
        return self._openings[used]

    def _row(self, route: Route) -> list[Any]:
        schedule = route_schedule(self._scorer, route)
        totals = [rounded(getattr(schedule.totals, name), 4) for name in _TOTALS]
        legs = [
            rounded(getattr(leg, name), decimals)
            for leg in schedule.legs
            for name, decimals in _LEG_DECIMALS.items()
        ]
        return [*self._scorer.numbered(route), rounded(schedule.departure_min), totals, legs]


def report_data(
    scorer: Scorer, fronts: Mapping[str, Rescored], shapes: RoadShapes | None = None
) -> dict[str, Any]:
    """Places and vehicles are referred to by their positions, as in `NodeRoute`."""
    instance, pool = scorer.instance, _Pool(scorer)
    projection = project(instance)
    return {
        "mapKind": projection.kind,
        "places": [
            {**place, "x": rounded(x, 4), "y": rounded(y, 4)}
            for place, (x, y) in zip(_places(instance), projection.points.tolist(), strict=True)
        ],
        "vehicles": [{"id": truck.id, "payload": truck.payload_kg} for truck in instance.vehicles],
        "fronts": [_front(label, front, pool) for label, front in fronts.items()],
        "totalFields": _TOTALS,
        "legFields": list(_LEG_DECIMALS),
        "routes": pool.rows,
        "roads": shapes and _roads(scorer, fronts, shapes),
    }


def _roads(scorer: Scorer, fronts: Mapping[str, Rescored], shapes: RoadShapes) -> dict[str, Any]:
    from lrpcc.reports.road_layers import road_layers  # needs the extra

    plans = (plan for front in fronts.values() for plan in front.plans.values())
    legs = shapes.legs(scorer, (route for plan in plans for route in plan.routes))
    return {**road_layers(np.array(shapes.points), legs, shapes.streets()), "credit": OSM_CREDIT}


def _places(instance: Instance) -> list[dict[str, Any]]:
    depots = [
        {"id": depot.id, "name": display_name(depot), "capacity": depot.capacity_kg}
        for depot in instance.depots
    ]
    return depots + [
        {
            "id": planner_id(client),
            "name": display_name(client),
            "cargo": client.cargo,
            "earliest": client.earliest_min,
            "latest": client.latest_min,
            "service": client.service_min,
            "delivery": client.delivery_kg,
            "pickup": client.pickup_kg,
        }
        for client in instance.clients
    ]


def _front(label: str, front: Rescored, pool: _Pool) -> dict[str, Any]:
    middle = knee(list(front.plans.values())) if front.plans else None
    by_cost = sorted(front.plans.items(), key=lambda item: (item[1].cost, item[1].damage))
    plans = [
        {
            "number": number,
            "cost": round(plan.cost, 6),
            "damage": round(plan.damage, 8),
            "proven": front.proves(plan),
            "bound": plan.lower_bound,
            "gap": plan.gap,
            "knee": plan is middle,
            "routes": [pool.index(route) for route in plan.routes],
            **pool.opening(plan),
        }
        for number, plan in by_cost
    ]
    return {"label": label, "plans": plans}
