"""Works out the timetable of a shift or a plan, with the evaluator."""

import math
from collections.abc import Sequence

import numpy as np

from lrpcc.problem.evaluator import LEG, RUNNING_TOTALS, trace_legs
from lrpcc.problem.network import STOP, Network
from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.rule_catalogue import LOADS, active_loads
from lrpcc.problem.scorer import Scorer
from lrpcc.problem.timetable import Leg, PlanSchedule, RouteSchedule, Totals


def shift_schedule(scorer: Scorer, trips: Sequence[Route]) -> list[RouteSchedule]:
    """Each trip of one truck as driven, whether or not it keeps the rules."""
    depot, vehicle, stops = scorer.numbered(*trips)
    network = scorer.network
    legs = np.zeros(len(stops) + 1, LEG)
    trace_legs(network, depot, vehicle, np.array(stops, STOP), legs)
    for name in RUNNING_TOTALS:
        legs[name] = np.diff(legs[name], prepend=0)
    parts = np.split(legs, np.cumsum([len(trip.clients) + 1 for trip in trips[:-1]], dtype=int))
    starts = [legs["leaves"][0], *(part["arrival"][-1] for part in parts[:-1])]
    return [
        _trip_schedule(scorer, trip, number, part, float(start))
        for number, (trip, part, start) in enumerate(zip(trips, parts, starts, strict=True), 1)
    ]


def plan_schedule(scorer: Scorer, plan: Plan) -> PlanSchedule:
    """Every route's schedule, and the plan's totals with its fees and its skipped orders."""
    by_route = {
        id(one.route): one for trips in plan.shifts for one in shift_schedule(scorer, trips)
    }
    routes = tuple(by_route[id(route)] for route in plan.routes)
    opened, own = beyond_routes(scorer, plan)
    return PlanSchedule(opened, routes, totals=sum((route.totals for route in routes), own))


def beyond_routes(scorer: Scorer, plan: Plan) -> tuple[tuple[str, ...], Totals]:
    """The open depots; and their fees, with what the skipped orders add."""
    instance = scorer.instance
    used, skipped = {route.depot for route in plan.routes}, set(plan.skipped)
    opened = [depot for depot in instance.depots if depot.always_open or depot.id in used]
    is_skipped = [client.id in skipped for client in instance.clients] if skipped else []
    return tuple(depot.id for depot in opened), Totals(
        depot_fees=math.fsum(depot.fee for depot in opened),
        skip_cost=math.fsum(scorer.skips.costs[is_skipped]),
        skipped_damage_kg=math.fsum(scorer.skips.damages[is_skipped]),
    )


def _trip_schedule(
    scorer: Scorer, route: Route, number: int, legs: np.ndarray, start: float
) -> RouteSchedule:
    """Its time counts from `start`."""
    network, prices = scorer.network, scorer.instance.parameters
    depot, vehicle, stops = scorer.numbered(route)
    nodes, truck = [*stops, depot], scorer.instance.vehicles[vehicle]
    services = network.nodes["service"][nodes]
    due = math.inf if network.rules is None else network.rules.clients["due_min"][nodes]
    late = np.subtract(legs["arrival"], due, np.zeros(len(legs)), where=legs["arrival"] > due)
    sums = {
        name: float(legs[name].sum()) for name in ("km", "drive", "wait", "rest", *RUNNING_TOTALS)
    }
    co2_kg = sums["litres"] * prices.co2_kg_per_litre
    reload_min = truck.reload_min if number > 1 else 0.0
    leaves, break_min = float(legs["leaves"][0]), float(legs["rest"][0])
    wait_min = max(0.0, leaves - start - reload_min - break_min)
    columns = {  # in the order of `Leg`
        "km": legs["km"],
        "drive_min": legs["drive"],
        "arrival_min": legs["arrival"],
        "wait_min": legs["wait"],
        "service_min": services,
        "load_kg": np.maximum(legs["load"], 0),
        "cold_load_kg": legs["cold_load"],
        "damage_kg": legs["closed_door"] + legs["open_door"],
        "break_min": np.append(0, legs["rest"][1:]),
        "late_min": late,
    }
    figures = [column.tolist() for column in columns.values()]
    places = (*route.clients, route.depot)
    return RouteSchedule(
        route=route,
        departure_min=leaves,
        legs=tuple(map(Leg, places, *figures, _other_loads(network, nodes))),
        totals=Totals(
            km=sums["km"],
            drive_min=sums["drive"],
            wait_min=sums["wait"] + wait_min,
            service_min=float(services.sum()),
            litres=sums["litres"],
            co2_kg=co2_kg,
            vehicle_cost=truck.fixed_cost if number == 1 else 0.0,
            fuel_cost=sums["litres"] * prices.fuel_price,
            carbon_cost=co2_kg * prices.carbon_price,
            distance_cost=sums["km"] * truck.cost_per_km,
            time_cost=(float(legs["arrival"][-1]) - start) * truck.cost_per_min,
            closed_door_damage_kg=sums["closed_door"],
            open_door_damage_kg=sums["open_door"],
            break_min=sums["rest"],
            reload_min=reload_min,
            late_min=float(late.sum()),
            late_cost=sums["late_cost"],
        ),
        trip=number,
        reload_min=reload_min,
        break_min=break_min,
        wait_min=wait_min,
    )


def _other_loads(network: Network, nodes: list[int]) -> list[dict[str, float]]:
    """On the way to each node of a trip: the deliveries still to make, and the pickups made."""
    if network.rules is None:
        return [{} for _ in nodes]
    deliveries, pickups = network.rules.loads[nodes].transpose(2, 0, 1)
    aboard = deliveries[::-1].cumsum(axis=0)[::-1] + np.roll(pickups, 1, axis=0).cumsum(axis=0)
    active = active_loads(network)
    return [{LOADS[number].name: row[number] for number in active} for row in aboard.tolist()]
