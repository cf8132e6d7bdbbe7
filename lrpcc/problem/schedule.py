"""Works out the timetable of a route or a plan, with the evaluator."""

import math

import numpy as np

from lrpcc.problem.evaluator import LEG, route_litres, trace_legs
from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.scorer import STOP, Scorer
from lrpcc.problem.timetable import Leg, PlanSchedule, RouteSchedule, Totals


def route_schedule(scorer: Scorer, route: Route) -> RouteSchedule:
    """The schedule as driven, whether or not the route keeps the rules."""
    network, prices = scorer.network, scorer.instance.parameters
    depot, vehicle, stops = scorer.numbered(route)
    legs = np.zeros(len(stops) + 1, LEG)
    trace = trace_legs(network, depot, np.array(stops, STOP), legs)
    services = network.nodes["service"][[*stops, depot]].tolist()
    truck = scorer.instance.vehicles[vehicle]
    litres = route_litres(network, vehicle, trace)
    co2_kg = litres * prices.co2_kg_per_litre
    return RouteSchedule(
        route=route,
        departure_min=trace.departure,
        legs=tuple(
            Leg(place, km, drive, arrival, wait, service, max(load, 0.0), cold_load, damage)
            for place, service, (km, drive, arrival, wait, load, cold_load, damage) in zip(
                (*route.clients, route.depot), services, legs.tolist(), strict=True
            )
        ),
        totals=Totals(
            km=trace.km,
            drive_min=float(legs["drive"].sum()),
            wait_min=float(legs["wait"].sum()),
            service_min=math.fsum(services),
            litres=litres,
            co2_kg=co2_kg,
            vehicle_cost=truck.fixed_cost,
            fuel_cost=litres * prices.fuel_price,
            carbon_cost=co2_kg * prices.carbon_price,
            distance_cost=trace.km * truck.cost_per_km,
            time_cost=trace.duration * truck.cost_per_min,
            closed_door_damage_kg=trace.closed_door_damage,
            open_door_damage_kg=trace.open_door_damage,
        ),
    )


def plan_schedule(scorer: Scorer, plan: Plan) -> PlanSchedule:
    """Every route's schedule, and the plan's totals with the fees of its open depots."""
    routes = tuple(route_schedule(scorer, route) for route in plan.routes)
    used = {route.depot for route in plan.routes}
    opened = [depot for depot in scorer.instance.depots if depot.always_open or depot.id in used]
    fees = Totals(depot_fees=math.fsum(depot.fee for depot in opened))
    return PlanSchedule(
        open_depots=tuple(depot.id for depot in opened),
        routes=routes,
        totals=sum((route.totals for route in routes), fees),
    )
