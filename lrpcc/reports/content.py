"""The data that the report's script draws."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lrpcc.analysis.picking import knee
from lrpcc.analysis.rescoring import Rescored
from lrpcc.api.road_shapes import RoadShapes
from lrpcc.io.export.places import display_name, planner_id
from lrpcc.io.export.rule_fields import rounded
from lrpcc.io.export.sentences import order_terms
from lrpcc.io.export.trips import has_trips
from lrpcc.io.maps import OSM_CREDIT
from lrpcc.problem.instance import Client, Instance
from lrpcc.problem.plan import Plan
from lrpcc.problem.schedule import beyond_routes
from lrpcc.problem.scorer import Scorer
from lrpcc.reports.projection import project
from lrpcc.reports.schedules import TOTAL_FIELDS, StoredSchedules


def report_data(
    scorer: Scorer, fronts: Mapping[str, Rescored], shapes: RoadShapes | None = None
) -> dict[str, Any]:
    """Places and vehicles are referred to by their positions, as in `NodeRoute`."""
    instance, schedules = scorer.instance, StoredSchedules(scorer)
    projection, places = project(instance), _places(instance, schedules)
    return {
        "mapKind": projection.kind,
        "places": [
            {**place, "x": rounded(x, 4), "y": rounded(y, 4)}
            for place, (x, y) in zip(places, projection.points.tolist(), strict=True)
        ],
        "vehicles": [
            {
                "id": truck.id,
                "payload": truck.payload_kg,
                "capacities": [load.capacity(truck) for load in schedules.loads],
            }
            for truck in instance.vehicles
        ],
        "loadUnits": [load.unit for load in schedules.loads],
        "rules": [rule.name for rule in schedules.rules],
        "hasTrips": has_trips(instance),
        "fronts": [_front(scorer, label, front, schedules) for label, front in fronts.items()],
        "totalFields": TOTAL_FIELDS,
        "legFields": schedules.leg_fields,
        "routes": schedules.rows,
        "roads": shapes and _roads(scorer, fronts, shapes),
    }


def _roads(scorer: Scorer, fronts: Mapping[str, Rescored], shapes: RoadShapes) -> dict[str, Any]:
    from lrpcc.reports.road_layers import road_layers  # needs the extra

    plans = (plan for front in fronts.values() for plan in front.plans.values())
    legs = shapes.legs(scorer, (route for plan in plans for route in plan.routes))
    return {**road_layers(np.array(shapes.points), legs, shapes.streets()), "credit": OSM_CREDIT}


def _places(instance: Instance, schedules: StoredSchedules) -> list[dict[str, Any]]:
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
            **(_under_rules(client, schedules) if schedules.rules else {}),
        }
        for client in instance.clients
    ]


def _under_rules(client: Client, schedules: StoredSchedules) -> dict[str, Any]:
    return {
        "terms": order_terms(client, schedules.rules),
        "loads": [load.amounts(client) for load in schedules.loads],
        "due": client.due_min,
        "latePrice": client.late_cost_per_min,
        "mostAboard": client.max_aboard_min,
        "skipCost": client.skip_cost,
    }


def _front(
    scorer: Scorer, label: str, front: Rescored, schedules: StoredSchedules
) -> dict[str, Any]:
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
            **schedules.of_plan(plan),
            **_beyond_routes(scorer, plan),
        }
        for number, plan in by_cost
    ]
    return {"label": label, "plans": plans}


def _beyond_routes(scorer: Scorer, plan: Plan) -> dict[str, Any]:
    instance, (opened, totals) = scorer.instance, beyond_routes(scorer, plan)
    depots = [node for node, depot in enumerate(instance.depots) if depot.id in opened]
    own: dict[str, Any] = {"depots": depots, "fees": totals.depot_fees}
    if skipped := set(plan.skipped):
        clients = enumerate(instance.clients, len(instance.depots))
        own["skipped"] = [node for node, client in clients if client.id in skipped]
        own |= {"skipCost": totals.skip_cost, "skipDamage": totals.skipped_damage_kg}
    return own
